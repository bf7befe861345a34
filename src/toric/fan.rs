//! A projective simplicial fan: its cones and curves, and Euler characteristics in it.

use super::Rays;
use super::corners::{Corner, Wall, corners};
use super::lattice::dot;
use crate::algebra::{ClassGroup, Int, Period, Vector, VertexTerm, linear, vector};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use num_integer::Integer;
use num_traits::Signed;
use std::collections::BTreeSet;
use std::sync::OnceLock;

/// Shares of an integer are added with so many binary places that their errors stay below a half.
const PLACES: u32 = 20;

#[derive(Debug)]
pub struct Fan {
    pub rays: Vec<Vec<i64>>,
    /// The largest cones. They need not use every ray.
    pub cones: Vec<Corner>,
    pub walls: Vec<Wall>,
    /// A vector that lies on no wall's hyperplane.
    pub direction: Vec<i64>,
    /// Each cone's share in χ.
    terms: Vec<OnceLock<Option<VertexTerm>>>,
}

fn generic_direction(cones: &[Corner], dimension: usize) -> Vec<i64> {
    let (mut state, mut range) = (1_u64, 8);
    loop {
        let draw = |_| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            ((state >> 24) % (2 * range)) as i64 - range as i64
        };
        let direction: Vec<i64> = (0..dimension).map(draw).collect();
        if cones.iter().flat_map(|cone| &cone.edges).all(|edge| dot(edge, &direction) != 0) {
            return direction;
        }
        range = (range + range / 2).min(1 << 22);
    }
}

impl Fan {
    /// The fan in which the first divisor is nef, and is ample after ever smaller steps towards each
    /// later one and then each ray. It has no cones if that class is not effective.
    ///
    /// So the fan across a wall is that of a point of the wall, followed by a class beyond it.
    pub fn of(rays: &[Vec<i64>], divisors: &[Vector], limit: &Limit) -> Result<Fan, Stop> {
        let (cones, walls) = corners(rays, divisors, limit)?;
        Ok(Fan {
            rays: rays.to_vec(),
            direction: generic_direction(&cones, rays[0].len()),
            terms: cones.iter().map(|_| OnceLock::new()).collect(),
            cones,
            walls,
        })
    }

    pub fn dimension(&self) -> usize {
        self.direction.len()
    }

    /// For each ray, those that share a cone with it. It is among them if the fan uses it.
    pub fn neighbours(&self) -> Vec<Rays> {
        let mut neighbours = vec![Rays::with_capacity(self.rays.len()); self.rays.len()];
        for cone in &self.cones {
            cone.rays.iter().for_each(|&ray| neighbours[ray].extend(cone.rays.iter().copied()));
        }
        neighbours
    }

    /// Whether it uses every ray.
    pub fn is_fine(&self) -> bool {
        self.neighbours().iter().all(|near| !near.is_clear())
    }

    pub fn is_projective_space(&self) -> bool {
        self.rays.len() == self.dimension() + 1 && self.cones.iter().all(|cone| cone.index == 1)
    }

    /// Whether some curve meets two divisors negatively, as those do that a flip replaces.
    pub fn has_flip(&self) -> bool {
        self.walls.iter().any(|wall| {
            let edges = self.cones[wall.corner].edges.iter();
            edges.filter(|edge| dot(edge, &self.rays[wall.entering]) > 0).count() > 1
        })
    }

    /// A positive multiple of the degree of a divisor on each curve.
    pub fn degrees<'a>(&'a self, heights: &'a [Int]) -> impl Iterator<Item = Int> + 'a {
        let degree =
            |wall: &Wall| self.cones[wall.corner].slack(&self.rays, heights, wall.entering);
        self.walls.iter().map(degree)
    }

    pub fn is_nef(&self, heights: &[Int]) -> bool {
        !self.degrees(heights).any(|degree| degree.is_negative())
    }

    /// Whether a nef divisor is big: the edges of its polytope span the space.
    pub fn is_big(&self, heights: &[Int]) -> bool {
        let long = self.walls.iter().zip(self.degrees(heights)).filter(|pair| pair.1.is_positive());
        let edge =
            |(wall, _): (&Wall, _)| vector::from_i64(&self.cones[wall.corner].edges[wall.leaving]);
        linear::rank(&Vec::from_iter(long.map(edge).collect::<BTreeSet<_>>())) == self.dimension()
    }

    /// The divisor of the same class whose first vertex is next to the origin.
    pub fn centred(&self, heights: &[Int]) -> Vector {
        let Corner { rays, edges, index } = &self.cones[0];
        let coordinate = |axis: usize| {
            let shares =
                rays.iter().zip(edges).map(|(&ray, edge)| &heights[ray] * Int::from(edge[axis]));
            -shares.sum::<Int>().div_floor(&(*index).into())
        };
        let shift: Vector = (0..self.dimension()).map(coordinate).collect();
        heights
            .iter()
            .zip(&self.rays)
            .map(|(height, ray)| height + vector::dot_i64(&shift, ray))
            .collect()
    }

    fn term(&self, cone: &Corner) -> Option<VertexTerm> {
        let dimension = self.dimension();
        let column =
            |axis: usize| cone.rays.iter().map(|&ray| self.rays[ray][axis].into()).collect();
        let characters: Vec<Vector> = (0..dimension).map(column).collect();
        let cosets = Period::generated_by(&ClassGroup::new(dimension, &[]), &characters)?;
        let rates: Vector =
            cone.edges.iter().map(|edge| dot(edge, &self.direction).into()).collect();
        let units = linear::identity(dimension);
        let edges: Vec<_> = units.iter().zip(rates.clone()).collect();
        Some(VertexTerm::of_cone(vector::neg(&rates), &edges, &cosets, &[]))
    }

    /// χ of any divisor, by Brion's formula. For a nef one that is its number of sections.
    pub fn euler(&self, heights: &[Int], limit: &Limit) -> Result<Int, Stop> {
        // Exact fractions would have a common denominator of thousands of digits.
        let (unit, mut sum) = (Int::from(2).pow(PLACES), Int::ZERO);
        for (cone, term) in self.cones.iter().zip(&self.terms) {
            limit.check()?;
            let term = term.get_or_init(|| self.term(cone)).as_ref().ok_or(OUT_OF_REACH)?;
            let share =
                term.at(&cone.rays.iter().map(|&ray| heights[ray].clone()).collect::<Vector>());
            sum += (share.numer() * &unit).div_floor(share.denom());
        }
        Ok(Integer::div_ceil(&sum, &unit))
    }
}
