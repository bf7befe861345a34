//! Whether a group of symmetries is infinite, and where its chambers accumulate.

use crate::algebra::{Automorphism, Int, Vector, compose, linear, vector};
use crate::model::QuadraticRay;
use num_integer::Integer;
use num_traits::Signed;

/// The powers of an element that are looked at before its order is left undecided.
const MAX_ORDER: usize = 120;
/// Squares of numbers up to this are taken out of a radicand.
const MAX_ROOT: i64 = 10_000;

/// An element of infinite order among the generators, their products in pairs, and the product
/// of all. A group of reflections is infinite exactly when the last has infinite order.
pub fn element_of_infinite_order(generators: &[Automorphism]) -> Option<Vec<Vector>> {
    let singles = generators.iter().map(|generator| generator.images.clone());
    let pairs = generators.iter().enumerate().flat_map(|(index, first)| {
        generators[..index].iter().map(|second| compose(&first.images, &second.images))
    });
    let all = singles.clone().reduce(|product, next| compose(&product, &next));
    singles.chain(pairs).chain(all).find(|element| has_infinite_order(element))
}

/// In finite order the eigenvalues are roots of unity, and only the identity has them all 1.
fn has_infinite_order(element: &[Vector]) -> bool {
    let (identity, rank) = (linear::identity(element.len()), Int::from(element.len()));
    let powers = std::iter::successors(Some(element.to_vec()), |last| Some(compose(last, element)));
    powers.take(MAX_ORDER).take_while(|power| *power != identity).any(|power| trace(&power) >= rank)
}

fn trace(matrix: &[Vector]) -> Int {
    matrix.iter().enumerate().map(|(index, row)| row[index].clone()).sum()
}

/// In rank 2, the eigenvectors of an element of infinite order, on the side of positive height.
pub fn limit_rays(element: &[Vector], height: &[Int]) -> Vec<QuadraticRay> {
    // The square has determinant 1, and the same eigenvectors.
    let square = compose(element, element);
    let [first, second] = square.as_slice() else { return Vec::new() };
    let matrix = if &element[0][0] * &element[1][1] > &element[0][1] * &element[1][0] {
        [&element[0], &element[1]]
    } else {
        [first, second]
    };
    let (sum, gap) = (&matrix[0][0] + &matrix[1][1], &matrix[1][1] - &matrix[0][0]);
    let discriminant = &sum * &sum - Int::from(4);
    if !discriminant.is_positive() {
        return Vec::new();
    }
    let (root, radicand) = split_square(discriminant);
    let ray = |root: Int| {
        let lowest = vector::primitive(vec![&matrix[1][0] * Int::from(2), gap.clone(), root]);
        let (rational, irrational) = (lowest[..2].to_vec(), vec![Int::ZERO, lowest[2].clone()]);
        let (whole, surd) = (vector::dot(height, &rational), vector::dot(height, &irrational));
        let sign = if &whole * &whole > &surd * &surd * &radicand { whole } else { surd }.signum();
        QuadraticRay {
            rational: vector::scale(&sign, &rational),
            irrational: vector::scale(&sign, &irrational),
            radicand: radicand.clone(),
        }
    };
    let mut rays = vec![ray(-&root), ray(root)];
    rays.sort_by(|left, right| left.rational.cmp(&right.rational));
    rays
}

/// `(root, rest)` with `number = root² · rest`.
fn split_square(mut rest: Int) -> (Int, Int) {
    let mut root = Int::ONE;
    for factor in (2..=MAX_ROOT).map(Int::from) {
        let square = &factor * &factor;
        if square > rest {
            break;
        }
        while rest.is_multiple_of(&square) {
            (root, rest) = (root * &factor, rest / &square);
        }
    }
    (root, rest)
}
