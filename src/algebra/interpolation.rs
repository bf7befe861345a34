//! Polynomials in the basis of binomials, and from their values.

use super::{Int, Monomial, Polynomial, Rational, Vector, vector};
use num_traits::Zero;

impl Polynomial {
    /// `x (x − 1) ⋯ (x − some + 1) / some!` for one variable plus a shift.
    pub fn binomial(variables: usize, axis: usize, shift: i64, some: usize) -> Polynomial {
        let factor = |at: i64| {
            Polynomial::affine(&vector::unit(variables, axis), (shift - at).into(), (at + 1).into())
        };
        (0..some as i64)
            .fold(Polynomial::constant(variables, Int::ONE), |product, at| &product * &factor(at))
    }

    /// The polynomial of a degree that has the values of a function on non-negative points, if it has them all.
    pub fn interpolate(
        variables: usize,
        degree: usize,
        value: impl Fn(&Vector) -> Option<Rational>,
    ) -> Option<Polynomial> {
        let mut corners = (0..=degree).flat_map(|degree| Monomial::all(variables, degree));
        corners.try_fold(Polynomial::zero(variables), |known, corner| {
            let point: Vector = (0..variables).map(|axis| corner.exponent(axis).into()).collect();
            let Some(rest) = Some(value(&point)? - known.at(&point)).filter(|own| !own.is_zero())
            else {
                return Some(known);
            };
            // This product of binomials is 1 at its own corner, and 0 at all earlier ones.
            let axes = (0..variables).filter(|&axis| corner.exponent(axis) > 0);
            let factors =
                axes.map(|axis| Polynomial::binomial(variables, axis, 0, corner.exponent(axis)));
            let bump = factors
                .fold(Polynomial::constant(variables, Int::ONE), |product, own| &product * &own);
            Some(&known + &bump.scaled(&rest))
        })
    }
}
