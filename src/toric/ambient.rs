//! A toric variety as a finite quotient of a product of varieties that are no products.
//!
//! A product has as many cones as its factors have together multiplied, so its fan is never built.

use super::corners::Corner;
use super::fan::Fan;
use super::lattice::{Lattice, dot, short_rays};
use crate::algebra::{ClassGroup, Int, Period, Vector, linear, vector};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Factor {
    /// The positions of its rays among all, rising.
    pub members: Vec<usize>,
    pub fan: Arc<Fan>,
    /// The divisors that chose it.
    pub choice: Vec<Vector>,
}

#[derive(Clone, Debug)]
pub struct Ambient {
    pub lattice: Arc<Lattice>,
    pub factors: Vec<Factor>,
    /// The exponents of one character in each coset of those that the factors have. The monomials of
    /// a divisor are those of the product, for its sum with each of these.
    pub twists: Vec<Vector>,
}

impl Factor {
    /// The entries on its own rays.
    pub fn part<T: Clone>(&self, all: &[T]) -> Vec<T> {
        self.members.iter().map(|&ray| all[ray].clone()).collect()
    }
}

/// The finest partition of the rays whose parts span independent subspaces.
fn summands(rays: &[Vec<i64>]) -> Result<Vec<Vec<usize>>, Stop> {
    let basis = Corner::any(rays)?;
    let mut parts: Vec<Vec<usize>> = Vec::new();
    for edge in &basis.edges {
        let mut part: Vec<usize> =
            (0..rays.len()).filter(|&ray| dot(edge, &rays[ray]) != 0).collect();
        let met: Vec<_> =
            parts.extract_if(.., |other| other.iter().any(|ray| part.contains(ray))).collect();
        part.extend(met.concat());
        part.sort_unstable();
        part.dedup();
        parts.push(part);
    }
    parts.sort();
    Ok(parts)
}

impl Ambient {
    /// With the fan that some divisors choose, as in [`Fan::of`].
    pub fn new(lattice: Arc<Lattice>, divisors: &[Vector], limit: &Limit) -> Result<Ambient, Stop> {
        let (rays, dimension) = (&lattice.rays, lattice.characters.len());
        let exponents = |character: &Vector| -> Vector {
            rays.iter().map(|ray| vector::dot_i64(character, ray)).collect()
        };
        let (mut factors, mut own) = (Vec::new(), Vec::new());
        for members in summands(rays)? {
            let others = (0..rays.len()).filter(|ray| members.binary_search(ray).is_err());
            let others: Vec<Vector> = others.map(|ray| vector::from_i64(&rays[ray])).collect();
            let characters = linear::kernel(&others, dimension);
            let part =
                |all: &Vector| members.iter().map(|&ray| all[ray].clone()).collect::<Vector>();
            let rays = short_rays(characters.iter().map(|m| part(&exponents(m))).collect());
            let divisors: Vec<Vector> = divisors.iter().map(part).collect();
            let fan = Arc::new(Fan::of(&rays.ok_or(OUT_OF_REACH)?, &divisors, limit)?);
            factors.push(Factor { members, fan, choice: divisors });
            own.extend(characters);
        }
        let cosets =
            Period::generated_by(&ClassGroup::new(dimension, &[]), &own).ok_or(OUT_OF_REACH)?;
        let twists = cosets.representatives().map(|character| exponents(&character)).collect();
        Ok(Ambient { lattice, factors, twists })
    }

    pub fn dimension(&self) -> usize {
        self.lattice.characters.len()
    }

    pub fn is_fine(&self) -> bool {
        self.factors.iter().all(|factor| factor.fan.is_fine())
    }

    pub fn is_nef(&self, heights: &[Int]) -> bool {
        self.factors.iter().all(|factor| factor.fan.is_nef(&factor.part(heights)))
    }

    /// A divisor of the same class whose heights are as small as the class allows, roughly.
    pub fn centred(&self, heights: &[Int]) -> Vector {
        let mut centred = heights.to_vec();
        for factor in &self.factors {
            let own = factor.fan.centred(&factor.part(heights));
            factor.members.iter().zip(own).for_each(|(&ray, height)| centred[ray] = height);
        }
        centred
    }

    /// χ of a divisor on the complete intersection of some others, by their Koszul complex.
    pub fn euler(&self, heights: &[Int], equations: &[Vector], limit: &Limit) -> Result<Int, Stop> {
        if let Some((first, rest)) = equations.split_first() {
            let below = self.euler(&vector::sub(heights, first), rest, limit)?;
            return Ok(self.euler(heights, rest, limit)? - below);
        }
        let twisted = |twist: &Vector| -> Result<Int, Stop> {
            let heights = vector::add(heights, twist);
            self.factors
                .iter()
                .map(|factor| factor.fan.euler(&factor.part(&heights), limit))
                .product()
        };
        self.twists.iter().map(twisted).sum()
    }
}
