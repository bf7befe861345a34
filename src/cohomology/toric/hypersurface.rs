//! The Koszul sequence of an anticanonical hypersurface X of a toric variety V:
//!
//! `h0(X, D) = h0(V, D) − h0(V, D − X) + dim ker(H¹(V, D − X) → H¹(V, D))`.
//!
//! Fans that change X only in codimension two give the same h0, so the one with the smallest
//! matrix is taken.

use super::ambient::{Ambient, Group};
use super::fan::{Fan, Rays};
use super::laurent::{Exponents, Laurent};
use super::multiplication::{self, Equation};
use crate::algebra::{Int, Vector, vector};
use crate::cohomology::field::Random;
use crate::cohomology::koszul::Koszul;
use num_traits::Zero;
use std::collections::BTreeSet;
use std::sync::Arc;

pub struct Hypersurface {
    /// With the fan whose higher cohomology is computed.
    ambient: Ambient,
    anticanonical: Vector,
    equation: Equation,
    /// One fan for each H¹, with the rank that each set of rays adds to it.
    fans: Vec<(Arc<Fan>, Vec<u8>)>,
    /// The sets of rays that add to H¹ in some fan.
    separated: Vec<Rays>,
}

/// The sets of rays on which monomials of a class are negative, with their numbers.
type Counts = Vec<(Rays, Int)>;

impl Hypersurface {
    /// The first fan defines the variety, and the others its small modifications.
    pub fn new(
        laurent: Arc<Laurent>,
        all: &[Arc<Fan>],
        anticanonical: Vector,
        monomials: Vec<Exponents>,
        seed: u64,
    ) -> Hypersurface {
        let (mut random, mut seen) = (Random::new(seed), BTreeSet::new());
        let coefficients = monomials.iter().map(|_| random.residue()).collect();
        let sets = || 0..1 << laurent.rays().len();
        let distinct = all.iter().filter(|fan| seen.insert(fan.neighbours()));
        let fans: Vec<(Arc<Fan>, Vec<u8>)> = distinct
            .map(|fan| (fan.clone(), sets().map(|rays| fan.separations(rays) as u8).collect()))
            .collect();
        let is_separated = |&rays: &Rays| fans.iter().any(|(_, ranks)| ranks[rays as usize] > 0);
        Hypersurface {
            separated: sets().filter(is_separated).collect(),
            equation: Equation { monomials, coefficients },
            ambient: Ambient { laurent, fan: all[0].clone() },
            anticanonical,
            fans,
        }
    }

    fn counts(&self, class: &[Int], sets: Vec<Rays>) -> Option<Counts> {
        let count = |rays| Some((rays, self.ambient.laurent.count(class, rays)?));
        let counts: Counts = sets.into_iter().map(count).collect::<Option<_>>()?;
        Some(counts.into_iter().filter(|(_, count)| !count.is_zero()).collect())
    }

    /// H¹ of the source and of the target, in the fan where the smaller of the two is least.
    fn first_groups<'a>(&self, source: &'a [Int], target: &'a [Int]) -> Option<[Group<'a>; 2]> {
        let possible = |class| self.ambient.laurent.possible(class, &self.separated);
        let sets = possible(source);
        let vanishes =
            |(_, ranks): &(_, Vec<u8>)| sets.iter().all(|&rays| ranks[rays as usize] == 0);
        let counts = match self.fans.iter().any(vanishes) {
            true => [Vec::new(), Vec::new()],
            false => [self.counts(source, sets)?, self.counts(target, possible(target))?],
        };
        let dimension = |counts: &Counts, ranks: &[u8]| -> Int {
            counts
                .iter()
                .map(|(rays, count)| count * Int::from(u32::from(ranks[*rays as usize])))
                .sum()
        };
        let (fan, ranks) = self.fans.iter().min_by_key(|(_, ranks)| {
            let [source, target] = counts.each_ref().map(|counts| dimension(counts, ranks));
            (source.clone().min(target.clone()), source + target)
        })?;
        Some([(source, &counts[0]), (target, &counts[1])].map(|(class, counts)| {
            let sets = counts.iter().map(|count| count.0).filter(|&rays| ranks[rays as usize] > 0);
            let parts = sets.map(|rays| (rays, fan.homology(1, rays))).collect();
            Group { class, dimension: dimension(counts, ranks), parts }
        }))
    }

    fn kernel(&self, source: &Group, target: &Group, budget: u64) -> Option<Int> {
        let rank =
            multiplication::rank(&self.ambient.laurent, &self.equation, source, target, budget)?;
        Some(&source.dimension - rank)
    }
}

impl Koszul for Hypersurface {
    fn cost(&self, class: &[Int]) -> u64 {
        let below = vector::sub(class, &self.anticanonical);
        let order = self
            .first_groups(&below, class)
            .and_then(|[a, b]| a.dimension.min(b.dimension).to_i64());
        order.map_or(u64::MAX, i64::unsigned_abs)
    }

    fn h0(&self, class: &[Int], budget: u64) -> Option<Int> {
        let below = vector::sub(class, &self.anticanonical);
        let [source, target] = self.first_groups(&below, class)?;
        let kernel = self.kernel(&source, &target, budget)?;
        Some(self.ambient.sections(class)? - self.ambient.sections(&below)? + kernel)
    }

    /// The long exact sequence, cut off at the kernel on the next groups of V.
    fn next_group(&self, class: &[Int], lower: &[Int], budget: u64) -> Option<Int> {
        let (ambient, below) = (&self.ambient, vector::sub(class, &self.anticanonical));
        let mut cokernel = ambient.sections(class)? - ambient.sections(&below)?;
        for (index, known) in (1..).zip(lower) {
            let kernel = known - cokernel;
            cokernel = ambient.group(class, index)?.dimension
                - ambient.group(&below, index)?.dimension
                + kernel;
        }
        let index = lower.len() + 1;
        Some(
            cokernel
                + self.kernel(
                    &ambient.group(&below, index)?,
                    &ambient.group(class, index)?,
                    budget,
                )?,
        )
    }
}
