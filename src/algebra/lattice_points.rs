//! The lattice points of the polytopes that share their facet normals.
//!
//! Fourier–Motzkin elimination, done once, bounds each coordinate by the earlier ones.

use num_integer::Integer;
use rustc_hash::FxHashSet;

/// With these bounds, no sum of up to 128 products outgrows a machine word.
const MAX_WEIGHT: i64 = 1 << 28;
const MAX_COORDINATE: i64 = 1 << 24;
const MAX_BOUNDS: usize = 20_000;

/// A positive combination of the inequalities.
#[derive(Clone, Debug)]
struct Bound {
    normal: Vec<i64>,
    weights: Vec<i64>,
    /// The inequalities that take part.
    support: u128,
}

/// The polytopes `normal[i] · m + offset[i] ≥ 0`, for any offsets.
#[derive(Clone, Debug)]
pub struct Polytopes {
    /// For each coordinate, the bounds in which it is the last.
    levels: Vec<Vec<Bound>>,
}

impl Bound {
    /// The combination of a lower and an upper bound that is free of a coordinate.
    fn without(axis: usize, lower: &Bound, upper: &Bound) -> Option<Bound> {
        let (up, down) = (lower.normal[axis], -upper.normal[axis]);
        let mix = |left: &[i64], right: &[i64]| -> Vec<i64> {
            left.iter().zip(right).map(|(a, b)| down * a + up * b).collect()
        };
        let mut normal = mix(&lower.normal, &upper.normal);
        let mut weights = mix(&lower.weights, &upper.weights);
        let common = weights.iter().fold(0, |common: i64, weight| common.gcd(weight));
        normal.iter_mut().chain(&mut weights).for_each(|entry| *entry /= common);
        Bound { normal, weights, support: lower.support | upper.support }.checked()
    }

    fn checked(self) -> Option<Bound> {
        let mut entries = self.normal.iter().chain(&self.weights);
        entries.all(|entry| (-MAX_WEIGHT..=MAX_WEIGHT).contains(entry)).then_some(self)
    }
}

impl Polytopes {
    /// Nothing if the polytopes are unbounded, or the normals are too many or too large.
    pub fn new(normals: &[Vec<i64>]) -> Option<Polytopes> {
        let (count, dimension) = (normals.len(), normals.first()?.len());
        let given = |(at, normal): (usize, &Vec<i64>)| {
            let weights = (0..count).map(|other| i64::from(other == at)).collect();
            let support = 1_u128.checked_shl(at as u32)?;
            Bound { normal: normal.clone(), weights, support }.checked()
        };
        let mut bounds: Vec<Bound> =
            normals.iter().enumerate().map(given).collect::<Option<_>>()?;
        let mut levels = Vec::new();
        for axis in (0..dimension).rev() {
            let level: Vec<Bound> =
                bounds.extract_if(.., |bound| bound.normal[axis] != 0).collect();
            let side = |sign| level.iter().filter(move |bound| bound.normal[axis].signum() == sign);
            side(1).next().and(side(-1).next())?;
            let mut seen: FxHashSet<u128> = bounds.iter().map(|bound| bound.support).collect();
            for lower in side(1).filter(|_| axis > 0) {
                for upper in side(-1) {
                    // Chernikov's rule: a combination of more inequalities follows from others.
                    let support = lower.support | upper.support;
                    if support.count_ones() as usize <= dimension - axis + 1 && seen.insert(support)
                    {
                        bounds.push(Bound::without(axis, lower, upper)?);
                    }
                }
                (bounds.len() <= MAX_BOUNDS).then_some(())?;
            }
            levels.insert(0, level);
        }
        Some(Polytopes { levels })
    }

    /// Visits each line along the last axis: its first point and its number of points.
    /// Stops with nothing after `steps` partial points, or at coordinates that are too large.
    pub fn lines(
        &self,
        offsets: &[i64],
        mut steps: u64,
        mut visit: impl FnMut(&[i64], u64) -> Option<()>,
    ) -> Option<()> {
        offsets.iter().all(|offset| offset.unsigned_abs() <= MAX_COORDINATE as u64).then_some(())?;
        let constants =
            |level: &Vec<Bound>| level.iter().map(|b| dot(&b.weights, offsets)).collect();
        let constants: Vec<Vec<i64>> = self.levels.iter().map(constants).collect();
        let last = self.levels.len() - 1;
        let (mut point, mut ends, mut axis) = (vec![0; last + 1], vec![0; last + 1], 0);
        loop {
            steps = steps.checked_sub(1)?;
            let (mut low, mut high) = (i64::MIN, i64::MAX);
            for (bound, constant) in self.levels[axis].iter().zip(&constants[axis]) {
                let room = constant + dot(&bound.normal[..axis], &point);
                match bound.normal[axis] {
                    1 => low = low.max(-room),
                    -1 => high = high.min(room),
                    slope if slope > 0 => low = low.max(-room.div_euclid(slope)),
                    slope => high = high.min(room.div_euclid(-slope)),
                }
            }
            if low <= high {
                (-MAX_COORDINATE <= low && high <= MAX_COORDINATE).then_some(())?;
                (point[axis], ends[axis]) = (low, high);
                if axis < last {
                    axis += 1;
                    continue;
                }
                visit(&point, high.abs_diff(low) + 1)?;
            }
            let Some(open) = (0..axis).rfind(|&at| point[at] < ends[at]) else { return Some(()) };
            point[open] += 1;
            axis = open + 1;
        }
    }

    /// The lattice points in lexicographic order, unless there are more than `limit`.
    pub fn points(&self, offsets: &[i64], limit: usize) -> Option<Vec<Vec<i64>>> {
        let mut points = Vec::new();
        // A thin polytope has many lines without a point.
        let steps = (limit as u64).saturating_mul(64).max(1 << 22);
        self.lines(offsets, steps, |first, length| {
            (points.len() + length as usize <= limit).then_some(())?;
            let (last, rest) = first.split_last()?;
            points.extend((0..length as i64).map(|step| [rest, &[last + step]].concat()));
            Some(())
        })?;
        Some(points)
    }
}

#[inline]
fn dot(left: &[i64], right: &[i64]) -> i64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn lists_the_points_that_a_search_of_the_cube_finds(
            cuts in prop::collection::vec((prop::collection::vec(-3_i64..4, 3), -2_i64..9), 0..6)
        ) {
            let side = |at: usize| (0..3).map(|axis| i64::from(axis == at / 2) * [1, -1][at % 2]).collect();
            let cuts = cuts.into_iter().filter(|cut| cut.0 != [0; 3]);
            let (normals, offsets): (Vec<Vec<i64>>, Vec<i64>) =
                (0..6).map(|at| (side(at), 3)).chain(cuts).unzip();
            let cube = (0..343).map(|at| vec![at / 49 - 3, at / 7 % 7 - 3, at % 7 - 3]);
            let is_inside =
                |point: &Vec<i64>| normals.iter().zip(&offsets).all(|(n, c)| dot(n, point) + c >= 0);
            let expected: Vec<Vec<i64>> = cube.filter(is_inside).collect();
            prop_assert_eq!(Polytopes::new(&normals).unwrap().points(&offsets, 343), Some(expected));
        }
    }

    #[test]
    fn refuses_a_quadrant() {
        assert!(Polytopes::new(&[vec![1, 0], vec![0, 1]]).is_none());
    }
}
