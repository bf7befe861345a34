//! What one walk hands to the next.

use crate::algebra::{Automorphism, Quasipolynomial, Vector};
use crate::fit::propose::seed::Seed;
use crate::mori::Flop;
use std::collections::BTreeSet;

/// What a walk has learnt, and starts from.
#[derive(Clone, Default)]
pub struct Knowledge {
    pub seeds: Vec<Seed>,
    pub flops: BTreeSet<Flop>,
    /// The curves of the flops between proved phases.
    pub proved: BTreeSet<Vector>,
    /// Flops whose hyperplanes were seen to pass through a chamber.
    pub(super) refuted: BTreeSet<Flop>,
    /// Classes that a movable chamber contracts.
    pub exceptional: Vec<Vector>,
    pub(super) maps: Vec<Automorphism>,
    /// Maps that carry a formula, but are not shown to carry its divisors.
    pub refuted_maps: Vec<Automorphism>,
    pub(super) forbids_symmetries: bool,
    /// The number of flops that were known when a group last failed, or got a new trial.
    flops_at_failure: usize,
}

impl Knowledge {
    pub fn of(seeds: Vec<Seed>) -> Knowledge {
        Knowledge { seeds, ..Knowledge::default() }
    }

    /// What is worth keeping for a larger table: the seeds that were borne out, and the flops and classes.
    pub fn kept(self, is_determined: impl Fn(&Quasipolynomial) -> bool) -> Knowledge {
        let seeds =
            self.seeds.into_iter().filter(|seed| is_determined(seed.formula.function())).collect();
        Knowledge {
            seeds,
            flops: self.flops,
            proved: self.proved,
            exceptional: self.exceptional,
            ..Knowledge::default()
        }
    }

    pub fn forbid_symmetries(&mut self) {
        (self.forbids_symmetries, self.maps) = (true, Vec::new());
        self.flops_at_failure = self.flops_at_failure.max(self.flops.len());
    }

    /// Lifts the ban if walls were found since, for the group may have failed only for want of them.
    pub fn allows_symmetries_anew(&mut self) -> bool {
        let is_lifted = self.forbids_symmetries && self.flops.len() > self.flops_at_failure;
        if is_lifted {
            (self.forbids_symmetries, self.flops_at_failure) = (false, self.flops.len());
        }
        is_lifted
    }

    pub(super) fn size(&self) -> [usize; 4] {
        [self.refuted.len(), self.flops.len(), self.exceptional.len(), self.maps.len()]
    }
}
