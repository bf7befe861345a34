//! A short lattice point deep inside a cone that is given by inequalities.

use super::{Int, Vector, vector};
use nalgebra::{DMatrix, DVector};
use num_traits::Signed;

/// Each round makes the bound of 1 firmer by this factor.
const STIFFENING: f64 = 1.5;
const ROUNDS: usize = 80;

/// A point on which each form is at least about `scale`, and their squares have about the least
/// sum. The forms must span the dual space. Floats propose it, and integers show that it is inside.
pub fn balanced_point(forms: &[Vector], scale: f64) -> Option<Vector> {
    let (rank, rough): (_, Vec<Vec<f64>>) =
        (forms.first()?.len(), forms.iter().map(|own| vector::to_f64(own)).collect());
    let (mut point, mut stiffness) = (DVector::<f64>::zeros(rank), 1.0);
    let level = |form: &[f64], point: &DVector<f64>| {
        form.iter().zip(point).map(|(a, b)| a * b).sum::<f64>()
    };
    let mut is_tight = vec![true; forms.len()];
    for _ in 0..ROUNDS {
        let (mut normal, mut side) = (DMatrix::zeros(rank, rank), DVector::zeros(rank));
        for (form, &is_tight) in rough.iter().zip(&is_tight) {
            let pull = if is_tight { stiffness } else { 0.0 };
            let terms = || form.iter().enumerate().filter(|term| *term.1 != 0.0);
            for (row, entry) in terms() {
                side[row] += pull * entry;
                terms().for_each(|(column, other)| {
                    normal[(row, column)] += (1.0 + pull) * entry * other
                });
            }
        }
        point = normal.cholesky()?.solve(&side);
        is_tight = rough.iter().map(|form| level(form, &point) < 1.0).collect();
        if rough.iter().all(|form| level(form, &point) > 0.98) {
            break;
        }
        stiffness *= STIFFENING;
    }
    let rounded = |factor: i32| -> Vector {
        let factor = scale * STIFFENING.powi(factor);
        point.iter().map(|entry| Int::from((entry * factor).round() as i64)).collect()
    };
    (0..ROUNDS as i32 / 2)
        .map(rounded)
        .find(|own| forms.iter().all(|form| vector::dot(form, own).is_positive()))
}
