//! The finite sets of curve classes to which power series are cut.

use crate::limit::{Limit, Stop};
use crate::toric::dot;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most pairs of classes with a sum in the set. They take under a gigabyte.
const MAX_PAIRS: u64 = 40_000_000;

/// Some classes of a semigroup, which with a sum of two of its classes hold both parts.
pub struct Truncation {
    /// By rising degree, each after its degree. The origin is first.
    pub classes: Vec<(i64, Vec<i64>)>,
    pub positions: FxHashMap<Vec<i64>, u32>,
    /// For each class, the position of every class that can be added to it, rising, and of the sum.
    pub sums: Vec<Vec<[u32; 2]>>,
    pub pairs: u64,
}

impl Truncation {
    /// The first `most` sums of generators in the order of a cost, which must not fall when a
    /// generator is added. Classes without a cost are left out. The grading is positive on generators.
    pub fn new(
        (generators, grading): (&[Vec<i64>], &[i64]),
        cost: impl Fn(&[i64]) -> Option<i128>,
        most: usize,
        limit: &Limit,
    ) -> Result<Truncation, Stop> {
        let add = |one: &[i64], other: &[i64]| -> Vec<i64> {
            one.iter().zip(other).map(|(a, b)| a + b).collect()
        };
        let (mut classes, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = BinaryHeap::from([Reverse((0, 0, vec![0; grading.len()]))]);
        while let Some(Reverse((_, degree, class))) = pending.pop().filter(|_| classes.len() < most)
        {
            limit.check()?;
            for sum in generators.iter().map(|generator| add(&class, generator)) {
                if seen.insert(sum.clone()) {
                    pending.extend(cost(&sum).map(|cost| Reverse((cost, dot(grading, &sum), sum))));
                }
            }
            classes.push((degree, class));
        }
        classes.sort_unstable();
        let positions: FxHashMap<Vec<i64>, u32> =
            classes.iter().map(|(_, class)| class.clone()).zip(0..).collect();
        let steps = |(_, class): &(i64, Vec<i64>)| -> Vec<Option<u32>> {
            generators.iter().map(|own| positions.get(&add(class, own)).copied()).collect()
        };
        let next: Vec<_> = classes.iter().map(steps).collect();

        // What can be added to a class can be added to any part of it.
        let mut sums = vec![Vec::new(); classes.len()];
        sums[0] = (0..classes.len() as u32).map(|at| [at, at]).collect();
        let (mut pairs, room) = (0, limit.budget.saturating_pow(2) / 2);
        for at in 0..classes.len() {
            limit.check()?;
            pairs += sums[at].len() as u64;
            for (step, larger) in next[at].iter().enumerate() {
                let Some(larger) = larger.filter(|&own| sums[own as usize].is_empty()) else {
                    continue;
                };
                let moved = |&[other, sum]: &[u32; 2]| Some([other, next[sum as usize][step]?]);
                sums[larger as usize] = sums[at].iter().filter_map(moved).collect();
            }
            if pairs > room.min(MAX_PAIRS) {
                return Err(Stop::Beyond(if pairs > MAX_PAIRS {
                    u64::MAX
                } else {
                    2 * limit.budget
                }));
            }
        }
        Ok(Truncation { classes, positions, sums, pairs })
    }
}
