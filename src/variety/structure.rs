//! What a definition proves about the chambers of its general member.

use super::caveat::Caveat;
use crate::algebra::{ClassGroup, Cone, Quasipolynomial, Vector};
use crate::cohomology::{Phase, Reflection};

pub struct Structure {
    /// Of the variety itself, and not of a small modification.
    pub euler: Quasipolynomial,
    /// Classes that are nef on the variety itself.
    pub nef: Cone,
    pub phases: Vec<Phase>,
    /// Reduced divisors that are prime, or sums of primes that monodromy permutes.
    pub divisors: Vec<Vector>,
    pub reflections: Vec<Reflection>,
    /// If there are more phases than these.
    pub omitted: Option<Caveat>,
}

/// The rank of the classes modulo those that are numerically trivial, and so leave the volume alone.
pub fn numerical_rank(euler: &Quasipolynomial) -> usize {
    let group = ClassGroup::new(euler.group().rank, &[]);
    let volume = Quasipolynomial::polynomial(&group, euler.volume(euler.degree()));
    group.rank - volume.invariant_lattice().len()
}
