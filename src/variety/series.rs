//! The finite sets of curve classes to which power series are cut.

use crate::limit::{Limit, Stop};
use crate::toric::dot;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most pairs of classes with a sum in the set. They take about a gigabyte.
const MAX_PAIRS: u64 = 80_000_000;

/// Some classes of a semigroup, which with a sum of two of its classes hold both parts.
pub struct Truncation {
    /// By rising degree, each after its degree. The origin is first.
    pub classes: Vec<(i64, Vec<i64>)>,
    positions: FxHashMap<u128, u32>,
    /// For each class, the position of every class that can be added to it, rising, and of the sum.
    pub sums: Vec<Vec<[u32; 2]>>,
    pub pairs: u64,
}

/// A linear hash. Two classes share one far more rarely than a count vanishes modulo the prime.
fn key(class: &[i64]) -> u128 {
    const ODD: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
    class
        .iter()
        .fold(0, |key: u128, &entry| key.wrapping_add_signed(entry.into()).wrapping_mul(ODD))
}

impl Truncation {
    pub fn position(&self, class: &[i64]) -> Option<usize> {
        self.positions.get(&key(class)).map(|&at| at as usize)
    }

    /// The first `most` sums of generators in the order of a cost, which must not fall when a
    /// generator is added. Classes without a cost are left out. The grading is positive on generators.
    pub fn new(
        (generators, grading): (&[Vec<i64>], &[i64]),
        cost: impl Fn(&[i64]) -> Option<i128>,
        most: usize,
        limit: &Limit,
    ) -> Result<Truncation, Stop> {
        let keys: Vec<u128> = generators.iter().map(|own| key(own)).collect();
        let (mut classes, mut seen) = (vec![(0, vec![0; grading.len()])], FxHashSet::default());
        let (mut pending, mut sum) = (BinaryHeap::new(), Vec::new());
        while classes.len() < most {
            limit.check()?;
            let last = classes.len() - 1;
            let (class, own) = (&classes[last].1, key(&classes[last].1));
            for step in (0..keys.len()).filter(|&step| seen.insert(own.wrapping_add(keys[step]))) {
                sum.clear();
                sum.extend(class.iter().zip(&generators[step]).map(|(a, b)| a + b));
                pending
                    .extend(cost(&sum).map(|cost| Reverse((cost, dot(grading, &sum), last, step))));
            }
            let Some(Reverse((_, degree, part, step))) = pending.pop() else { break };
            classes.push((
                degree,
                classes[part].1.iter().zip(&generators[step]).map(|(a, b)| a + b).collect(),
            ));
        }
        classes.sort_unstable();
        let positions: FxHashMap<u128, u32> =
            classes.iter().map(|own| key(&own.1)).zip(0..).collect();
        let steps = |(_, class): &(i64, Vec<i64>)| -> Vec<Option<u32>> {
            let own = key(class);
            keys.iter().map(|&step| positions.get(&own.wrapping_add(step)).copied()).collect()
        };
        let next: Vec<_> = classes.iter().map(steps).collect();

        // What can be added to a class can be added to any part of it.
        let mut sums = vec![Vec::new(); classes.len()];
        sums[0] = (0..classes.len() as u32).map(|at| [at, at]).collect();
        let (mut pairs, room) = (0, limit.budget.saturating_pow(2).saturating_mul(2));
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
