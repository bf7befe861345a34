//! The segment from an ample class to a goal, and the walls on it.
//!
//! Floats order the walls and watch the volume. Every wall is then judged exactly.

use super::knowledge::Passage;
use super::{Halt, Walk};
use crate::algebra::{Int, Vector, vector};
use crate::mori::Curves;
use num_traits::Signed;

/// A number is negative if it is below this share of its value at the start.
const TOLERANCE: f64 = -1e-7;
/// The places between two walls at which the numbers are looked at.
const SAMPLES: usize = 4;
/// The largest entry of a normal that is recognised from floats.
const MAX_ENTRY: i64 = 200;
/// The size of the integer class that stands for a point of the segment.
const RESOLUTION: f64 = 1e7;

/// Where a segment ends.
pub(super) enum End {
    Goal,
    /// At a wall that now bounds the domain.
    Bound,
    /// The numbers are impossible at this class, so a wall before it was missed.
    Astray(Vector),
}

/// The classes `(1 − t) start + t goal`, both of height 1.
struct Segment {
    ends: [Vec<f64>; 2],
    /// The curve classes start², start·goal and goal², on the flop that has been reached.
    products: [Vec<f64>; 3],
    /// Effective classes, each with its degree on start².
    effective: Vec<(Vector, Vec<f64>, f64)>,
    volume: f64,
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn scaled(entries: &[Int], factor: f64) -> Vec<f64> {
    entries.iter().map(|entry| entry.to_f64() * factor).collect()
}

fn largest(entries: &[f64]) -> f64 {
    entries.iter().fold(0.0, |most, entry| entry.abs().max(most))
}

/// The short integer vector in a direction, if there is one.
fn recognised(direction: &[f64]) -> Option<Vector> {
    let multiple = |top: i64| {
        let entries = direction.iter().map(move |entry| entry * top as f64 / largest(direction));
        let is_whole = entries.clone().all(|entry| (entry - entry.round()).abs() < 1e-4);
        is_whole.then(|| entries.map(|entry| Int::from(entry.round() as i64)).collect())
    };
    (1..=MAX_ENTRY).find_map(multiple)
}

impl Segment {
    fn new(walk: &Walk, goal: &Vector) -> Segment {
        let (data, start) = (&walk.data, walk.data.general_ample());
        let ends = [&start, goal].map(|end| (end, 1.0 / vector::dot(&data.height, end).to_f64()));
        let product = |[a, b]: [usize; 2]| {
            scaled(&data.threefold.product(ends[a].0, ends[b].0), ends[a].1 * ends[b].1)
        };
        let (products, ends) =
            ([[0, 0], [0, 1], [1, 1]].map(product), ends.map(|(end, factor)| scaled(end, factor)));
        let measured = |class: &Vector| {
            let rough = vector::to_f64(class);
            (class.clone(), rough.clone(), dot(&products[0], &rough))
        };
        let effective = walk.facts.primes.iter().chain(data.divisors()).map(measured).collect();
        Segment { volume: dot(&products[0], &ends[0]), effective, products, ends }
    }

    fn point(&self, t: f64) -> Vec<f64> {
        self.ends[0].iter().zip(&self.ends[1]).map(|(a, b)| (1.0 - t) * a + t * b).collect()
    }

    fn class(&self, t: f64) -> Vector {
        let point = self.point(t);
        point
            .iter()
            .map(|entry| Int::from((entry * RESOLUTION / largest(&point)).round() as i64))
            .collect()
    }

    fn square(&self, t: f64) -> Vec<f64> {
        let weights = [(1.0 - t) * (1.0 - t), 2.0 * t * (1.0 - t), t * t];
        let entry = |axis: usize| {
            self.products.iter().zip(weights).map(|(own, weight)| weight * own[axis]).sum()
        };
        (0..self.ends[0].len()).map(entry).collect()
    }

    fn time_of(&self, curve: &[Int]) -> f64 {
        let [near, far] = self.ends.each_ref().map(|end| dot(&vector::to_f64(curve), end));
        near / (near - far)
    }

    fn flop(&mut self, Curves { class, count }: &Curves) {
        let class = vector::to_f64(class);
        let [near, far] = self.ends.each_ref().map(|end| dot(&class, end));
        for (product, weight) in self.products.iter_mut().zip([near * near, near * far, far * far])
        {
            product
                .iter_mut()
                .zip(&class)
                .for_each(|(entry, own)| *entry -= count.to_f64() * weight * own);
        }
    }

    /// What is negative at a time: the volume, or the degree of an effective class.
    fn breach(&self, t: f64, tolerance: f64) -> Option<Option<&Vector>> {
        let square = self.square(t);
        let divisor =
            self.effective.iter().find(|(_, own, first)| dot(&square, own) < tolerance * first);
        let is_small = dot(&square, &self.point(t)) < tolerance * self.volume;
        divisor.map(|own| Some(&own.0)).or(is_small.then_some(None))
    }

    /// The first time between two at which something turns negative, and what does.
    fn first_breach(&self, from: f64, to: f64) -> Option<(f64, Option<Vector>)> {
        let mut times = (1..=SAMPLES).map(|at| from + (to - from) * at as f64 / SAMPLES as f64);
        let (mut before, mut after) = (from, times.find(|&t| self.breach(t, TOLERANCE).is_some())?);
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = (before + after) / 2.0;
            *if self.breach(middle, 0.0).is_some() { &mut after } else { &mut before } = middle;
        }
        Some((after, self.breach(after, 0.0)?.cloned()))
    }
}

impl Walk<'_> {
    /// The counted classes that are negative on a goal, each with its wall, in the order of the walls.
    fn walls_before(&self, goal: &Vector, segment: &Segment) -> Vec<(f64, Vector, Curves)> {
        let timed = |curves: Curves| {
            let curve = vector::primitive(curves.class.clone());
            (segment.time_of(&curve), curve, curves)
        };
        let mut walls: Vec<_> = self.data.at(goal).curves.into_iter().map(timed).collect();
        walls.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.2.cmp(&b.2)));
        walls
    }

    /// A verdict that is past the budget waits for a later attempt, as if a wall had been missed.
    fn pass_if_cheap(&mut self, curve: &Vector, goal: &Vector) -> Result<Passage, Halt> {
        if self.small.contains_key(curve) {
            return Ok(Passage::Open);
        }
        match self.pass(curve, self.data.crossing(curve, goal)) {
            Err(Halt::Budget | Halt::Memory) => Ok(Passage::Unlawful),
            outcome => outcome,
        }
    }

    /// Where a number turns negative, the hyperplane on which it vanishes may be a wall that no count has shown.
    fn at_breach(
        &mut self,
        goal: &Vector,
        segment: &Segment,
        (time, divisor): (f64, Option<Vector>),
    ) -> Result<End, Halt> {
        let normal = match divisor {
            None => segment.square(time),
            Some(divisor) => {
                let model = self.data.at(&segment.class(time * (1.0 - 1e-6)));
                let ends = [&self.data.general_ample(), goal].map(|end| {
                    scaled(
                        &model.product(end, &divisor),
                        1.0 / vector::dot(&self.data.height, end).to_f64(),
                    )
                });
                ends[0].iter().zip(&ends[1]).map(|(a, b)| (1.0 - time) * a + time * b).collect()
            }
        };
        let crosses = |curve: &Vector| {
            vector::dot(curve, &self.data.ample).is_positive()
                && vector::dot(curve, goal).is_negative()
        };
        if let Some(curve) = recognised(&normal)
            .filter(crosses)
            .filter(|own| (segment.time_of(own) - time).abs() < 1e-6)
            && let Passage::Bound = self.pass_if_cheap(&curve, goal)?
        {
            return Ok(End::Bound);
        }
        Ok(End::Astray(segment.class((1.02 * time).min(1.0))))
    }

    fn follow_once(&mut self, goal: &Vector) -> Result<End, Halt> {
        let (mut segment, mut passed) = (Segment::new(self, goal), 0.0);
        for (time, curve, curves) in self.walls_before(goal, &segment) {
            if let Some(breach) = segment.first_breach(passed, time) {
                return self.at_breach(goal, &segment, breach);
            }
            match self.pass_if_cheap(&curve, goal)? {
                Passage::Bound => return Ok(End::Bound),
                Passage::Open if !curves.count.is_negative() => segment.flop(&curves),
                _ => return Ok(End::Astray(segment.class((1.02 * time).min(1.0)))),
            }
            passed = time;
        }
        match segment.first_breach(passed, 1.0) {
            Some(breach) => self.at_breach(goal, &segment, breach),
            None => Ok(End::Goal),
        }
    }

    /// Walks towards a goal of positive height, as far as the counted curves show the way.
    pub(super) fn follow(&mut self, goal: &Vector) -> Result<End, Halt> {
        loop {
            self.limit.check()?;
            let revision = self.revision;
            let end = self.follow_once(goal)?;
            if matches!(end, End::Bound) || revision == self.revision {
                return Ok(end);
            }
        }
    }
}
