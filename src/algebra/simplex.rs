//! Whether a cone with many generators holds a point, by the simplex method in integers.

use super::{Form, Int, Vector, linear, vector};
use num_traits::{Signed, Zero};

/// Pivots allowed for each coordinate. The method needs a few; the bound only rules out cycles.
const PIVOTS: usize = 40;

/// Whether `target` was shown to be a non-negative combination of the generators.
pub fn is_spanned(generators: &[Vec<i64>], target: &[Int]) -> bool {
    separate(generators, target) == Some(Farkas::Spanned)
}

impl Form {
    /// One that is positive on each of some vectors of a length, if any is found.
    pub fn positive_on(vectors: &[Vec<i64>], length: usize) -> Option<Form> {
        // There is one just if the origin is no mean of them.
        let lifted: Vec<Vec<i64>> = vectors.iter().map(|own| [own, &[1][..]].concat()).collect();
        match separate(&lifted, &vector::unit(length + 1, length))? {
            Farkas::Spanned => None,
            Farkas::Separated(form) => Form::new(&vector::neg(&form[..length])),
        }
    }
}

/// The two cases of Farkas' lemma.
#[derive(PartialEq)]
enum Farkas {
    Spanned,
    /// By a form that is positive on the target, and on no generator.
    Separated(Vector),
}

/// Nothing if the pivots or the machine integers run out.
fn separate(generators: &[Vec<i64>], target: &[Int]) -> Option<Farkas> {
    let size = target.len();
    // Each row is one of the inverse basis, times its determinant. All start as artificial.
    let mut rows: Vec<Vector> = linear::identity(size);
    for (row, entry) in rows.iter_mut().zip(target).filter(|(_, entry)| entry.is_negative()) {
        *row = vector::scale(&entry.signum(), row);
    }
    let (mut is_artificial, mut determinant) = (vec![true; size], Int::ONE);
    for _ in 0..PIVOTS * size {
        let artificial = rows.iter().zip(&is_artificial).filter(|(_, is)| **is);
        let prices = artificial.fold(vector::zero(size), |sum, (row, _)| vector::add(&sum, row));
        if vector::dot(&prices, target).is_zero() {
            return Some(Farkas::Spanned);
        }
        let prices = Form::new(&vector::primitive(prices))?;
        let gains = generators.iter().map(|generator| (prices.at(generator), generator));
        let Some((1.., entering)) = gains.max_by_key(|(gain, _)| *gain) else {
            return Some(Farkas::Separated(vector::from_i64(prices.coefficients())));
        };
        let column: Vector = rows.iter().map(|row| vector::dot_i64(row, entering)).collect();
        let ratio = |row: usize| {
            let room = super::Rational::new(vector::dot(&rows[row], target), column[row].clone());
            (room, !is_artificial[row])
        };
        let limiting = (0..size).filter(|&row| column[row].is_positive());
        let leaving = limiting.min_by_key(|&row| ratio(row))?;
        let pivot = rows[leaving].clone();
        for row in (0..size).filter(|&row| row != leaving) {
            for (entry, other) in rows[row].iter_mut().zip(&pivot) {
                *entry = (&*entry * &column[leaving] - &column[row] * other) / &determinant;
            }
        }
        (is_artificial[leaving], determinant) = (false, column[leaving].clone());
    }
    None
}
