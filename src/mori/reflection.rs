//! The automorphisms that could lay one movable chamber against a facet of another, or of itself.
//!
//! A flop to an isomorphic variety keeps h0 (the paper's Example 1). The volume and its slopes are
//! continuous across the wall, which leaves such a map no freedom once it is known on the wall.

use super::{ChamberFormula, Crossing};
use crate::algebra::{
    Automorphism, Cone, Int, Monomial, Polynomial, Vector, linear, transform, vector,
};

use num_traits::{One, Signed};

/// The most ways of matching the rays of two facets that are tried.
const MAX_MATCHINGS: usize = 720;

/// A facet of a movable chamber.
pub struct MovableFacet<'a> {
    normal: &'a Vector,
    volume: &'a Polynomial,
    /// The facet's rays, each after the formula's value on it, which an automorphism keeps.
    rays: Vec<(Option<Int>, Vector)>,
}

impl<'a> MovableFacet<'a> {
    pub fn new(formula: &'a ChamberFormula, cone: &Cone, normal: &'a Vector) -> Self {
        let labelled = |ray: Vector| (formula.function().integer_at(&ray), ray);
        let mut rays: Vec<_> = cone.rays_on(normal).into_iter().map(labelled).collect();
        rays.sort();
        MovableFacet { normal, volume: &formula.volume, rays }
    }

    /// The automorphism that fixes this facet's span, if there can be one.
    pub fn reflection(&self) -> Option<Automorphism> {
        let span = linear::kernel(std::slice::from_ref(self.normal), self.normal.len());
        self.carrying(&span, self, &span)
    }

    /// The automorphisms that put the facet `source` on this one, with its chamber beyond.
    pub fn pairings<'b>(
        &'b self,
        source: &'b MovableFacet,
    ) -> impl Iterator<Item = Automorphism> + 'b {
        let labels = |side: &'b MovableFacet| side.rays.iter().map(|(label, _)| label);
        let (mut span, mut matchings) = (Vec::new(), Vec::new());
        if labels(self).eq(labels(source)) {
            matchings.push(Vec::new());
            for (label, ray) in &source.rays {
                span.push(ray.clone());
                if linear::rank(&span) < span.len() {
                    span.pop();
                } else {
                    let longer = matchings.iter().flat_map(|start| self.continued(start, label));
                    matchings = longer.take(MAX_MATCHINGS).collect();
                }
            }
        }
        let all = matchings.into_iter().filter_map(move |onto| self.carrying(&onto, source, &span));
        all.filter(|generator| {
            let is_ours = |image: Vector| self.rays.iter().any(|(_, ray)| *ray == image);
            source.rays.iter().all(|(_, ray)| is_ours(transform(&generator.images, ray)))
        })
    }

    /// A list of this facet's rays, continued by each further ray that has a label.
    fn continued(&self, start: &[Vector], label: &Option<Int>) -> Vec<Vec<Vector>> {
        let fresh = self.rays.iter().filter(|(own, ray)| own == label && !start.contains(ray));
        fresh.map(|(_, ray)| [start, std::slice::from_ref(ray)].concat()).collect()
    }

    /// The automorphism that sends `span`, a basis of the facet `source`, to `onto`, and across
    /// which the two volumes join smoothly.
    fn carrying(
        &self,
        onto: &[Vector],
        source: &MovableFacet,
        span: &[Vector],
    ) -> Option<Automorphism> {
        let rank = self.normal.len();
        if self.volume.on_span(onto) != source.volume.on_span(span) {
            return None;
        }
        // `inward` goes to the unknown `outward`, at the opposite level, with the same slopes.
        let inward = source.normal;
        let slope = source.volume.derivative(inward);
        let mut equations = vec![[&self.normal[..], &[vector::dot(inward, inward)]].concat()];
        let degree = self.volume.degree().checked_sub(1)?;
        let [images, points] = [onto, span].map(|basis| Monomial::simplex(basis, rank, degree));
        for (there, here) in images.iter().zip(&points) {
            let there = self.volume.gradient(there);
            let here = slope.numerator_at(here);
            let mut equation = vector::scale(slope.denominator(), &there);
            equation.push(-here * self.volume.denominator());
            equations.push(equation);
        }
        let [solution] = &linear::kernel(&linear::hermite(equations), rank + 1)[..] else {
            return None;
        };
        let (scale, outward) = solution.split_last().filter(|(scale, _)| scale.abs().is_one())?;
        let before = [span, std::slice::from_ref(inward)].concat();
        let after = [onto, &[vector::scale(scale, outward)]].concat();
        Automorphism::sending(&before, &after)
    }
}

/// The reflection in a facet of a movable chamber, if it gives a formula that could lie beyond.
pub fn lawful_reflection(
    near: &ChamberFormula,
    cone: &Cone,
    normal: &Vector,
) -> Option<Automorphism> {
    let map = MovableFacet::new(near, cone, normal).reflection()?;
    let far = ChamberFormula::new(&map.formula(near.function()), near.shape, Vec::new());
    Crossing::between(near, &far, normal).map(|_| map)
}
