//! The terms of a polynomial in the Cox ring.

use super::key::Key;

#[derive(Clone, Debug)]
pub struct Monomial {
    /// Rays with their exponents, which are positive.
    pub exponents: Vec<(usize, i32)>,
    pub key: Key,
    pub coefficient: u32,
}
