//! The flops across the walls of the nef cone of a product of projective spaces.
//!
//! Let a factor Pⁿ, with hyperplane class H, have degrees that add up to n + 1, and write q for the
//! degree of an equation in the other factors. All classes here are in the hyperplane basis.
//!
//! - With n + 1 equations, they are a square matrix times the coordinates. The flop has the
//!   transposed matrix, in a projective bundle with coordinates of the classes Σq − H − q.
//! - With n equations, one is a quadric, and forgetting the factor is a double cover. Its
//!   involution takes H to 2Σq − q(quadric) − H.
//! - With fewer, the wall bounds the effective cone.
//!
//! The coefficients are general sections of free systems, so they drop rank in the expected
//! codimension, and neither map contracts a divisor.

use super::configuration::Configuration;
use crate::algebra::combinatorics::{choose, sum};
use crate::algebra::{Int, Polynomial, Vector, linear, vector};
use crate::cohomology::Reflection;
use std::collections::BTreeMap;

/// Above this rank, interpolating the χ of a flop takes too long.
const MAX_INTERPOLATED_RANK: usize = 8;

pub struct Flop {
    /// With the other hyperplane classes it spans a cone of nef classes of the flop.
    pub ray: Vector,
    pub euler: Polynomial,
    /// Classes of divisors that are coordinates on the flop.
    pub divisors: Vec<Vector>,
    /// If the flop has the same configuration.
    pub reflection: Option<Reflection>,
}

/// χ of the transposed equations, by their Koszul complex pushed down to the other factors.
fn transposed_euler(configuration: &Configuration, factor: usize, twists: &[Vector]) -> Polynomial {
    let (rank, dimension) = (configuration.dimensions.len(), configuration.dimension());
    let mut base = configuration.clone();
    base.dimensions[factor] = 0;
    base.equations.retain(|equation| equation[factor] == 0);
    let (below, total) = (base.euler(), sum(rank, twists));
    // For each depth a, the coefficient of tᵃ in (1 − t)^(n + 1) / ∏ (1 − t O(q)).
    let mut layers = vec![BTreeMap::new(); dimension + 2];
    for (depth, layer) in layers.iter_mut().enumerate() {
        layer.insert(
            vector::zero(rank),
            Int::from(-1).pow(depth as u32) * choose(&twists.len().into(), depth),
        );
    }
    for twist in twists {
        for depth in 1..layers.len() {
            for (degree, weight) in layers[depth - 1].clone() {
                *layers[depth].entry(vector::add(&degree, twist)).or_default() += weight;
            }
        }
    }
    // The point's entry for the factor is its depth less one.
    let value = |point: &Vector| {
        let depth = point[factor].to_i64().unwrap_or(0) as usize + 1;
        let rest = vector::sub(point, &vector::scale(&depth.into(), &total));
        layers[depth]
            .iter()
            .map(|(degree, weight)| below.at(&vector::add(&rest, degree)) * weight)
            .sum()
    };
    let image = |axis: usize| match vector::unit(rank, axis) {
        unit if axis == factor => Polynomial::affine(&vector::neg(&unit), Int::from(-1), Int::ONE),
        unit => Polynomial::linear(&unit),
    };
    Polynomial::interpolate(rank, dimension, |point| Some(value(point)))
        .expect("every point has a value")
        .substitute(rank, &(0..rank).map(image).collect::<Vec<_>>())
}

/// The flop across the wall where the degree in a factor is zero, if there is one of these kinds.
pub fn flop(configuration: &Configuration, euler: &Polynomial, factor: usize) -> Option<Flop> {
    let (rank, dimension) = (configuration.dimensions.len(), configuration.dimensions[factor]);
    let equations: Vec<_> = configuration.equations.iter().filter(|q| q[factor] > 0).collect();
    (configuration.canonical()[factor] == 0 && equations.len() >= dimension).then_some(())?;
    let twist = |q: &&Vec<i64>| {
        (0..rank).map(|at| Int::from(if at == factor { 0 } else { q[at] })).collect()
    };
    let twists: Vec<Vector> = equations.iter().map(twist).collect();
    let (hyperplane, total) = (vector::unit(rank, factor), sum(rank, &twists));
    let less = |twist: &Vector| vector::sub(&vector::sub(&total, &hyperplane), twist);
    let ray = match equations.iter().position(|q| q[factor] == 2) {
        Some(quadric) => vector::add(&total, &less(&twists[quadric])),
        None if twists.iter().all(|twist| *twist == twists[0]) => less(&twists[0]),
        None => {
            let least: Vector = linear::transpose(&twists, rank)
                .into_iter()
                .flat_map(|q| q.into_iter().min())
                .collect();
            return (rank <= MAX_INTERPOLATED_RANK).then(|| Flop {
                ray: less(&least),
                euler: transposed_euler(configuration, factor, &twists),
                divisors: twists.iter().map(less).collect(),
                reflection: None,
            });
        }
    };
    let reflection = Reflection { root: vector::sub(&hyperplane, &ray), form: hyperplane };
    let images: Vec<Vector> =
        linear::identity(rank).iter().map(|unit| reflection.image(unit)).collect();
    Some(Flop {
        euler: euler.on_span(&images),
        divisors: vec![ray.clone()],
        ray,
        reflection: Some(reflection),
    })
}
