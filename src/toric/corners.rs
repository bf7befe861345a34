//! The vertices of a polytope, found one from another by the pivots of the simplex method.
//!
//! The heights are a first list, moved ever less towards each later list and then towards each ray
//! in turn. That makes the polytope simple, so its vertices are the cones of a simplicial fan.

use super::lattice::dot;
use crate::algebra::{Int, Vector};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use num_traits::{Signed, Zero};
use rustc_hash::FxHashSet;
use std::cmp::Ordering;

/// With modest rays, the pairing of an edge and a ray then fits a machine word.
const MAX_EDGE: i64 = 1 << 34;
const MAX_CORNERS: usize = 200_000;
/// A bound on the relative error of a short sum of floats.
const ROUNDING: f64 = 1e-13;

/// A vertex of the polytope, or a largest cone of its normal fan.
#[derive(Clone, Debug)]
pub struct Corner {
    pub rays: Vec<usize>,
    /// Each edge pairs to `index` with its own ray, and to zero with the others.
    pub edges: Vec<Vec<i64>>,
    /// The index of the lattice that the rays span.
    pub index: i64,
}

/// An edge of the polytope, or a torus-invariant curve.
#[derive(Clone, Debug)]
pub struct Wall {
    pub corner: usize,
    /// The place in the corner of the ray that is not on the wall.
    pub leaving: usize,
    /// The ray on the other side.
    pub entering: usize,
}

impl Corner {
    /// Some basis among rays that span the space.
    pub fn any(rays: &[Vec<i64>]) -> Result<Corner, Stop> {
        let dimension = rays[0].len();
        let unit = |axis| (0..dimension).map(|other| i64::from(axis == other)).collect();
        let edges = (0..dimension).map(unit).collect();
        let start = Corner { rays: vec![0; dimension], edges, index: 1 };
        (0..dimension).try_fold(start, |corner, place| {
            let entering = rays.iter().position(|ray| dot(&corner.edges[place], ray) != 0);
            corner.exchanged(place, entering.ok_or(OUT_OF_REACH)?, rays)
        })
    }

    fn exchanged(&self, place: usize, entering: usize, rays: &[Vec<i64>]) -> Result<Corner, Stop> {
        let rate = |edge: &Vec<i64>| i128::from(dot(edge, &rays[entering]));
        let (own, pivot) = (&self.edges[place], rate(&self.edges[place]));
        let small = |entry: i128| {
            let entry = i64::try_from(entry * pivot.signum()).ok();
            entry.filter(|entry| entry.abs() <= MAX_EDGE).ok_or(OUT_OF_REACH)
        };
        let turned = |(at, edge): (usize, &Vec<i64>)| {
            let rate = rate(edge);
            let entry = |(&entry, &along): (&i64, &i64)| match at == place {
                true => entry.into(),
                false => {
                    (pivot * i128::from(entry) - rate * i128::from(along)) / i128::from(self.index)
                }
            };
            edge.iter().zip(own).map(entry).map(small).collect()
        };
        let mut members = self.rays.clone();
        members[place] = entering;
        let edges = self.edges.iter().enumerate().map(turned).collect::<Result<_, _>>()?;
        Ok(Corner { rays: members, edges, index: small(pivot)? })
    }

    /// The exponent of a ray at this vertex, times the index.
    pub fn slack(&self, rays: &[Vec<i64>], heights: &[Int], ray: usize) -> Int {
        let share =
            |(&own, edge): (&usize, &Vec<i64>)| &heights[own] * Int::from(dot(edge, &rays[ray]));
        &heights[ray] * Int::from(self.index)
            - self.rays.iter().zip(&self.edges).map(share).sum::<Int>()
    }
}

struct Polytope<'a> {
    rays: &'a [Vec<i64>],
    heights: &'a [Vector],
    /// The first heights, roughly.
    rough: Vec<f64>,
}

impl Polytope<'_> {
    /// The sign of a combination of the slacks of some rays.
    fn sign(&self, corner: &Corner, terms: &[(usize, i64)]) -> Ordering {
        let listed = self.heights.iter().map(|heights| {
            let term = |&(ray, weight)| corner.slack(self.rays, heights, ray) * Int::from(weight);
            terms.iter().map(term).sum::<Int>()
        });
        let place = |(place, &own): (usize, &usize)| {
            let rate = |&(ray, weight): &(usize, i64)| {
                Int::from(-dot(&corner.edges[place], &self.rays[ray])) * Int::from(weight)
            };
            (own, terms.iter().map(rate).sum::<Int>())
        };
        let nudged = std::iter::once_with(|| {
            let own = terms.iter().map(|&(ray, weight)| (ray, Int::from(weight)));
            let all = corner.rays.iter().enumerate().map(place).chain(own);
            all.filter(|term| !term.1.is_zero()).min().map_or(Int::ZERO, |term| term.1)
        });
        listed.chain(nudged).find(|sum| !sum.is_zero()).unwrap_or_default().cmp(&Int::ZERO)
    }

    /// Bounds on the first slack of a ray, given its pairings with the edges.
    fn rough_slack(&self, corner: &Corner, ray: usize, rates: &[i64]) -> (f64, f64) {
        let mut sum = self.rough[ray] * corner.index as f64;
        let mut size = sum.abs();
        for (&own, &rate) in corner.rays.iter().zip(rates) {
            let term = self.rough[own] * rate as f64;
            (sum, size) = (sum - term, size + term.abs());
        }
        match size.is_finite() {
            true => (sum - size * ROUNDING, sum + size * ROUNDING),
            false => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// Some vertex, by the dual simplex method with Bland's rule; nothing if there is none.
    fn first_corner(&self, limit: &Limit) -> Result<Option<Corner>, Stop> {
        let mut corner = Corner::any(self.rays)?;
        let start = corner.rays.clone();
        loop {
            limit.check()?;
            let is_violated = |ray: &usize| {
                !corner.rays.contains(ray) && self.sign(&corner, &[(*ray, 1)]).is_lt()
            };
            let Some(entering) = (0..self.rays.len()).find(is_violated) else {
                return Ok(Some(corner));
            };
            let rate =
                |place: usize, ray: usize| Int::from(dot(&corner.edges[place], &self.rays[ray]));
            let price = |place: usize| start.iter().map(|&ray| rate(place, ray)).sum::<Int>();
            let places =
                (0..corner.rays.len()).filter(|&place| rate(place, entering).is_positive());
            let leaving = places.min_by(|&a, &b| {
                let order = (price(a) * rate(b, entering)).cmp(&(price(b) * rate(a, entering)));
                order.then(corner.rays[a].cmp(&corner.rays[b]))
            });
            let Some(leaving) = leaving else { return Ok(None) };
            corner = corner.exchanged(leaving, entering, self.rays)?;
        }
    }

    /// The ray that ends an edge. Floats only rule out those that are far from the first.
    fn blocking(
        &self,
        corner: &Corner,
        rates: &[i64],
        slacks: &[(f64, f64)],
        place: usize,
    ) -> Option<usize> {
        let fall = |ray: usize| -rates[ray * corner.rays.len() + place];
        let falling = || (0..self.rays.len()).filter(|&ray| fall(ray) > 0);
        let reach =
            falling().map(|ray| slacks[ray].1 / fall(ray) as f64).fold(f64::INFINITY, f64::min);
        let near = falling().filter(|&ray| slacks[ray].0 / fall(ray) as f64 <= reach);
        near.min_by(|&a, &b| self.sign(corner, &[(a, fall(b)), (b, -fall(a))]))
    }
}

/// All vertices and edges, for modest rays that span the space positively and at least one list of
/// heights. There are none if the polytope is empty.
pub fn corners(
    rays: &[Vec<i64>],
    heights: &[Vector],
    limit: &Limit,
) -> Result<(Vec<Corner>, Vec<Wall>), Stop> {
    let polytope = Polytope { rays, heights, rough: heights[0].iter().map(Int::to_f64).collect() };
    let sorted = |mut rays: Vec<usize>| {
        rays.sort_unstable();
        rays
    };
    let (mut corners, mut walls) = (Vec::from_iter(polytope.first_corner(limit)?), Vec::new());
    let mut seen: FxHashSet<_> = corners.iter().map(|corner| sorted(corner.rays.clone())).collect();
    let mut done = 0;
    while let Some(corner) = corners.get(done).cloned() {
        limit.check()?;
        let rates: Vec<i64> =
            rays.iter().flat_map(|ray| corner.edges.iter().map(|edge| dot(edge, ray))).collect();
        let rows = rates.chunks(corner.rays.len()).enumerate();
        let slacks: Vec<_> =
            rows.map(|(ray, rates)| polytope.rough_slack(&corner, ray, rates)).collect();
        for leaving in 0..corner.rays.len() {
            let side = [&corner.rays[..leaving], &corner.rays[leaving + 1..]].concat();
            if !seen.insert(sorted(side.clone())) {
                continue;
            }
            let entering =
                polytope.blocking(&corner, &rates, &slacks, leaving).ok_or(OUT_OF_REACH)?;
            walls.push(Wall { corner: done, leaving, entering });
            if seen.insert(sorted([side, vec![entering]].concat())) {
                corners.push(corner.exchanged(leaving, entering, rays)?);
            }
        }
        if corners.len() > MAX_CORNERS {
            return Err(OUT_OF_REACH);
        }
        done += 1;
    }
    Ok((corners, walls))
}
