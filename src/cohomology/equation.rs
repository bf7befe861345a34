//! The equations of a variety: their monomials, and seeded coefficients for them.

use super::field::Random;
use super::polynomial::Monomial;
use super::{key, normal_form};
use crate::algebra::{Int, Vector, vector};
use crate::limit::{OUT_OF_REACH, Stop};
use crate::toric::{Ambient, Rays, dot, extreme_points, lattice_points, modest};

const MAX_MONOMIALS: usize = 500_000;
/// The most exponents of all monomials of an equation together.
const MAX_EXPONENTS: usize = 1 << 25;
/// The orders of monomials that are tried on a large matrix.
pub const ORDERS: usize = 8;
/// The ratio of the weights of two successive coordinates.
const DECAY: f64 = 0.37;

/// A monomial's weight in each order. Weights only propose pivots, so floats will do.
pub type Weights = [f64; ORDERS];

/// All monomials of one class.
#[derive(Clone, Debug)]
pub struct Equation {
    /// The exponents of the first.
    pub heights: Vec<i64>,
    /// The others' quotients by the first, which is among them, in lexicographic order.
    pub characters: Vec<Vec<i64>>,
    /// Some of those, in their order, among which are the vertices of the Newton polytope.
    pub corners: Vec<Vector>,
    /// For each ray, the corners that lack its coordinate.
    pub faces: Vec<Rays>,
}

impl Equation {
    pub fn new(ambient: &Ambient, class: &[Int]) -> Result<Equation, String> {
        let (rays, heights) =
            (&ambient.lattice.rays, ambient.centred(&ambient.lattice.divisor(class)));
        let listed = modest(&heights)
            .and_then(|heights| Some((lattice_points(rays, &heights, MAX_MONOMIALS)?, heights)));
        let (mut characters, heights) =
            listed.ok_or(format!("has more than {MAX_MONOMIALS} monomials"))?;
        let first = characters.first().ok_or("has no monomials")?.clone();
        for character in &mut characters {
            character.iter_mut().zip(&first).for_each(|(entry, origin)| *entry -= origin);
        }
        let heights: Vec<i64> =
            rays.iter().zip(heights).map(|(ray, height)| height + dot(ray, &first)).collect();
        let corners = extreme_points(&characters);
        let face = |(ray, height): (&Vec<i64>, &i64)| {
            let mut face = Rays::with_capacity(corners.len());
            face.extend((0..corners.len()).filter(|&at| dot(ray, &corners[at]) + height == 0));
            face
        };
        Ok(Equation {
            faces: rays.iter().zip(&heights).map(face).collect(),
            corners: corners.iter().map(|corner| vector::from_i64(corner)).collect(),
            heights,
            characters,
        })
    }

    /// The corners that are left where the coordinates of some rays vanish.
    pub fn face(&self, rays: &[usize]) -> Vec<&Vector> {
        let is_left = |at: &usize| rays.iter().all(|&ray| self.faces[ray][*at]);
        (0..self.corners.len()).filter(is_left).map(|at| &self.corners[at]).collect()
    }

    pub fn divisor(&self) -> Vector {
        vector::from_i64(&self.heights)
    }

    fn exponents(&self, rays: &[Vec<i64>], character: &[i64]) -> Vec<i64> {
        rays.iter().zip(&self.heights).map(|(ray, height)| height + dot(ray, character)).collect()
    }
}

/// One member of the family.
#[derive(Debug)]
pub struct Polynomials {
    pub equations: Vec<Vec<Monomial>>,
    /// Of each coordinate.
    pub weights: Vec<Weights>,
    /// Of the heaviest monomial of each equation.
    pub leads: Vec<Weights>,
}

pub fn add_weights(sum: &mut Weights, times: i32, weights: &Weights) {
    sum.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += f64::from(times) * weight);
}

/// Orders that are nearly lexicographic or reverse lexicographic, in shuffled coordinates.
fn coordinate_weights(count: usize) -> Vec<Weights> {
    let mut random = Random::new(0);
    let mut places: Vec<i32> = (0..count as i32).collect();
    let shuffles: [Vec<i32>; ORDERS / 2] = std::array::from_fn(|_| {
        let own = places.clone();
        places.sort_by_cached_key(|_| random.residue());
        own
    });
    let weight =
        |ray: usize, order: usize| [-1.0, 1.0][order % 2] * DECAY.powi(shuffles[order / 2][ray]);
    (0..count).map(|ray| std::array::from_fn(|order| weight(ray, order))).collect()
}

impl Polynomials {
    /// A normal form takes a search, which only large matrices repay.
    pub fn new(
        ambient: &Ambient,
        equations: &[Equation],
        seed: u64,
        is_normal_form: bool,
    ) -> Result<Polynomials, Stop> {
        let (rays, mut random) = (&ambient.lattice.rays, Random::new(seed));
        let mut polynomial = |equation: &Equation| {
            (equation.characters.len() * rays.len() <= MAX_EXPONENTS).then_some(())?;
            let monomial = |character: &Vec<i64>| {
                let all = equation.exponents(rays, character).into_iter().enumerate();
                let small = |(ray, exponent)| {
                    Some((ray, i32::try_from(exponent).ok().filter(|&x| x < 1 << 24)?))
                };
                let exponents: Vec<_> =
                    all.filter(|term| term.1 > 0).map(small).collect::<Option<_>>()?;
                Some(Monomial {
                    key: key::of_monomial(exponents.iter().copied()),
                    coefficient: random.residue(),
                    exponents,
                })
            };
            equation.characters.iter().map(monomial).collect::<Option<Vec<_>>>()
        };
        let mut equations: Vec<_> =
            equations.iter().map(&mut polynomial).collect::<Option<_>>().ok_or(OUT_OF_REACH)?;
        let mut weights = coordinate_weights(rays.len());
        let tuned =
            is_normal_form.then(|| normal_form::simplify(&mut equations, rays.len())).flatten();
        weights.iter_mut().zip(tuned.into_iter().flatten()).for_each(|(all, tuned)| all[0] = tuned);
        let lead = |monomials: &Vec<Monomial>| {
            monomials.iter().fold([f64::NEG_INFINITY; ORDERS], |heaviest, monomial| {
                let mut own = [0.0; ORDERS];
                monomial
                    .exponents
                    .iter()
                    .for_each(|&(ray, times)| add_weights(&mut own, times, &weights[ray]));
                std::array::from_fn(|order| heaviest[order].max(own[order]))
            })
        };
        Ok(Polynomials { leads: equations.iter().map(lead).collect(), equations, weights })
    }
}
