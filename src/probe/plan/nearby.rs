//! The smallest classes of a polyhedron, found by walking its lattice points from one of them.

use super::coverage::length;
use crate::algebra::{ClassGroup, Ellipsoid, Form, Int, Vector, linear, vector};
use num_integer::Integer;
use num_traits::Signed;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A class outside the box counts as so many times larger for each step that it is outside.
const OUTSIDE: f64 = 8.0;

/// The classes `start + x`, for x in a subspace, on which some forms have at least given values.
pub struct Polyhedron {
    pub start: Vector,
    /// The forms that vanish on the subspace.
    pub equations: Vec<Vector>,
    pub bounds: Vec<(Vector, Int)>,
    /// A vector of the subspace on which every bounding form is positive.
    pub inward: Vector,
}

impl Polyhedron {
    pub fn contains(&self, class: &[i64]) -> bool {
        self.equations
            .iter()
            .all(|form| vector::dot_i64(form, class) == vector::dot(form, &self.start))
            && self.bounds.iter().all(|(form, least)| vector::dot_i64(form, class) >= *least)
    }

    /// The same test for many classes, in machine words where the numbers allow.
    pub fn membership(&self) -> impl Fn(&[i64]) -> bool {
        let small = |(form, least): &(Vector, Int)| Some((Form::new(form)?, least.to_i64()?));
        let bounds: Vec<(Form, i64)> = self.bounds.iter().filter_map(small).collect();
        move |class| {
            bounds.iter().all(|(form, least)| form.at(class) >= (*least).into())
                && self.contains(class)
        }
    }

    /// About `count` of its smallest classes, drawn towards a box if there is one.
    pub fn smallest(
        &self,
        group: &ClassGroup,
        ranges: Option<&[(i64, i64)]>,
        count: usize,
    ) -> Vec<Vec<i64>> {
        let shortfall = |(form, least): &(Vector, Int)| {
            let slope = Some(vector::dot(form, &self.inward)).filter(Int::is_positive)?;
            Some((least - vector::dot(form, &self.start)).div_ceil(&slope))
        };
        let mut first = self.start.clone();
        vector::add_multiple(
            &mut first,
            &self.bounds.iter().filter_map(shortfall).max().unwrap_or_default(),
            &self.inward,
        );
        let (Some(first), steps) =
            (vector::to_i64(&vector::resized(&first, group.width())), self.steps(group))
        else {
            return Vec::new();
        };
        let orders = vector::to_i64(&group.torsion).unwrap_or_default();
        let key = |class: &[i64]| {
            let excess =
                |(at, (low, high)): (&i64, &(i64, i64))| (low - at).max(at - high).max(0) as f64;
            let outside: f64 = class.iter().zip(ranges.unwrap_or_default()).map(excess).sum();
            Reverse(((length(class, group.rank) + OUTSIDE * outside).to_bits(), class.to_vec()))
        };
        let (mut pending, mut seen) =
            (BinaryHeap::from([key(&first)]), FxHashSet::from_iter([first]));
        let mut found = Vec::new();
        while let Some(Reverse((_, class))) = pending.pop().filter(|_| found.len() < count) {
            for (step, sign) in steps.iter().flat_map(|step| [(step, 1), (step, -1)]) {
                let mut next: Vec<i64> = class
                    .iter()
                    .zip(step)
                    .map(|(at, step)| at.saturating_add(sign * step))
                    .collect();
                next[group.rank..]
                    .iter_mut()
                    .zip(&orders)
                    .for_each(|(residue, order)| *residue = residue.rem_euclid(*order));
                if self.contains(&next) && seen.insert(next.clone()) {
                    pending.push(key(&next));
                }
            }
            found.push(class);
        }
        found.retain(|class| self.contains(class));
        found
    }

    /// Short vectors of the subspace: in the coordinates, and as the bounding forms measure them.
    fn steps(&self, group: &ClassGroup) -> Vec<Vec<i64>> {
        let basis = linear::kernel(&self.equations, group.rank);
        let reduced = |forms: &[Vector]| {
            let levels: Vec<Vector> = basis
                .iter()
                .map(|step| forms.iter().map(|form| vector::dot(form, step)).collect())
                .collect();
            let gram: Vec<Vector> = levels
                .iter()
                .map(|one| levels.iter().map(|other| vector::dot(one, other)).collect())
                .collect();
            let short = Ellipsoid::new(&gram).map_or(Vec::new(), |metric| metric.basis().to_vec());
            short
                .iter()
                .map(|weights| vector::combination(group.rank, weights, &basis))
                .collect::<Vec<_>>()
        };
        let mut steps =
            reduced(&self.bounds.iter().map(|(form, _)| form.clone()).collect::<Vec<_>>());
        let pairs = steps.iter().enumerate().flat_map(|(at, one)| {
            steps[..at]
                .iter()
                .flat_map(move |other| [vector::add(one, other), vector::sub(one, other)])
        });
        steps = pairs
            .chain(steps.clone())
            .chain(reduced(&linear::identity(group.rank)))
            .chain([self.inward.clone()])
            .collect();
        steps.extend((group.rank..group.width()).map(|axis| vector::unit(group.width(), axis)));
        steps
            .iter()
            .filter_map(|step| vector::to_i64(&vector::resized(step, group.width())))
            .collect()
    }
}
