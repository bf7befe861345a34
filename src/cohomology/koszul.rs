//! What the engine asks of a variety's Koszul complex.

use crate::algebra::Int;

/// Cohomology from ranks alone. A method gives nothing if a matrix would pass the budget.
pub trait Koszul: Send + Sync {
    /// An estimate of the order of the matrix that `h0` needs; 0 if it needs none.
    fn cost(&self, class: &[Int]) -> u64;

    fn h0(&self, class: &[Int], budget: u64) -> Option<Int>;

    /// The group that follows the `lower` ones, which start at h0, up to the middle dimension.
    fn next_group(&self, class: &[Int], lower: &[Int], budget: u64) -> Option<Int>;

    /// The dimension of the sections that the first page shows to come from polynomials.
    fn polynomial_sections(&self, _class: &[Int], _budget: u64) -> Option<Int> {
        None
    }

    /// Whether the higher groups of a class are dearer than those of its Serre dual.
    fn is_dearer(&self, _class: &[Int], _dual: &[Int]) -> bool {
        false
    }
}
