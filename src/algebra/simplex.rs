//! Whether a cone with many generators holds a point, by the simplex method in integers.

use super::{Form, Int, Vector, linear, vector};
use num_traits::{Signed, Zero};

/// Pivots allowed for each coordinate. The method needs a few; the bound only rules out cycles.
const PIVOTS: usize = 40;

/// Whether `target` was shown to be a non-negative combination of the generators.
pub fn is_spanned(generators: &[Vec<i64>], target: &[Int]) -> bool {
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
            return true;
        }
        let Some(prices) = Form::new(&vector::primitive(prices)) else { return false };
        let gains = generators.iter().map(|generator| (prices.at(generator), generator));
        let Some((1.., entering)) = gains.max_by_key(|(gain, _)| *gain) else { return false };
        let column: Vector = rows.iter().map(|row| vector::dot_i64(row, entering)).collect();
        let ratio = |row: usize| {
            let room = super::Rational::new(vector::dot(&rows[row], target), column[row].clone());
            (room, !is_artificial[row])
        };
        let limiting = (0..size).filter(|&row| column[row].is_positive());
        let Some(leaving) = limiting.min_by_key(|&row| ratio(row)) else { return false };
        let pivot = rows[leaving].clone();
        for row in (0..size).filter(|&row| row != leaving) {
            for (entry, other) in rows[row].iter_mut().zip(&pivot) {
                *entry = (&*entry * &column[leaving] - &column[row] * other) / &determinant;
            }
        }
        (is_artificial[leaving], determinant) = (false, column[leaving].clone());
    }
    false
}
