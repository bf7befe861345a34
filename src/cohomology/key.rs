//! Names for the basis vectors of a Koszul complex, which add when monomials multiply.
//!
//! A key is a random linear form in the exponents, modulo 2^128. Two of them agree by chance once in
//! 2^100 times, far more rarely than random coefficients are special.

use super::field::Random;
use std::num::Wrapping;

pub type Key = Wrapping<u128>;

fn multiple(kind: u64, number: usize, times: i64) -> Key {
    let mut random = Random::new(kind + 4 * number as u64);
    let unit = u128::from(random.word()) << 64 | u128::from(random.word());
    Wrapping(unit) * Wrapping(i128::from(times) as u128)
}

/// Of rays with their exponents.
pub fn of_monomial(exponents: impl Iterator<Item = (usize, i32)>) -> Key {
    exponents.map(|(ray, exponent)| multiple(0, ray, exponent.into())).sum()
}

/// Of a set of equations, one bit each.
pub fn of_equations(subset: u32) -> Key {
    multiple(1, 0, subset.into())
}

/// Of one among the classes that a monomial has on a factor.
pub fn of_class(factor: usize, number: usize) -> Key {
    multiple(2, factor, number as i64)
}
