//! The cohomology groups of a toric variety, as sums over sets of rays.

use super::fan::{Fan, Homology, Rays};
use super::laurent::Laurent;
use crate::algebra::Int;
use crate::cohomology::koszul::Koszul;
use num_traits::Zero;
use std::sync::Arc;

/// A toric variety: its Cox ring and one simplicial fan.
#[derive(Clone, Debug)]
pub struct Ambient {
    pub laurent: Arc<Laurent>,
    pub fan: Arc<Fan>,
}

/// One cohomology group of one class.
pub struct Group<'a> {
    pub class: &'a [Int],
    pub dimension: Int,
    /// The sets of rays on which its monomials are negative.
    pub parts: Vec<(Rays, Arc<Homology>)>,
}

impl Ambient {
    pub fn sections(&self, class: &[Int]) -> Option<Int> {
        self.laurent.count(class, 0)
    }

    /// H^index, for an index above 0 and below the dimension.
    pub fn group<'a>(&self, class: &'a [Int], index: usize) -> Option<Group<'a>> {
        let (mut dimension, mut parts) = (Int::ZERO, Vec::new());
        for rays in self.laurent.possible(class, self.fan.candidates()) {
            let homology = self.fan.homology(index, rays);
            let count =
                if homology.rank() > 0 { self.laurent.count(class, rays)? } else { Int::ZERO };
            if !count.is_zero() {
                dimension += count * Int::from(homology.rank());
                parts.push((rays, homology));
            }
        }
        Some(Group { class, dimension, parts })
    }
}

impl Koszul for Ambient {
    fn cost(&self, _: &[Int]) -> u64 {
        0
    }

    fn h0(&self, class: &[Int], _: u64) -> Option<Int> {
        self.sections(class)
    }

    fn next_group(&self, class: &[Int], lower: &[Int], _: u64) -> Option<Int> {
        Some(self.group(class, lower.len())?.dimension)
    }
}
