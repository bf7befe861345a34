//! What the toric phases of a known variety give the walk to start from.

use super::knowledge::Knowledge;
use crate::algebra::combinatorics::{binomial, subsets};
use crate::algebra::{Adjacency, Int, Vector, linear, vector};
use crate::certify::Proved;
use crate::fit::propose::seed::Seed;
use crate::mori::{ChamberFormula, Crossing, FormulaShape};
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// With more ways to span a hyperplane, the list is too long to be a hint.
const MAX_SUBSETS: u64 = 3000;

/// The normals of the hyperplanes that some classes span, those of least degree on them first.
pub fn spanned(classes: &[Vector], rank: usize) -> Vec<Vector> {
    let mut rays: Vec<Vector> =
        classes.iter().map(|class| vector::primitive(class[..rank].to_vec())).collect();
    rays.sort();
    rays.dedup();
    if binomial(rays.len(), rank - 1) > MAX_SUBSETS {
        return Vec::new();
    }
    let normal = |subset: Vec<usize>| {
        let span: Vec<Vector> = subset.into_iter().map(|at| rays[at].clone()).collect();
        let [normal] = <[Vector; 1]>::try_from(linear::kernel(&span, rank)).ok()?;
        let degree: Int = rays.iter().map(|ray| vector::dot(&normal, ray).abs()).sum();
        Some((degree, vector::leading_positive(normal)))
    };
    let normals: std::collections::BTreeSet<_> =
        subsets(rays.len(), rank - 1).into_iter().filter_map(normal).collect();
    normals.into_iter().map(|(_, normal)| normal).collect()
}

impl Knowledge {
    /// The flops between the proved cones, and a seed for each cone that those do not lead to.
    pub fn from_proved(proved: &Proved, shape: FormulaShape) -> Knowledge {
        let (mut formulae, mut knowledge) = (FxHashMap::default(), Knowledge::default());
        let adjacency = Adjacency::new(proved.phases.iter().map(|(cone, euler)| (euler, cone)));
        for (cone, euler) in &proved.phases {
            let is_new = !formulae.contains_key(euler);
            let fresh = || Arc::new(ChamberFormula::new(euler, shape, Vec::new()));
            let formula = formulae.entry(euler).or_insert_with(fresh).clone();
            for normal in cone.facets() {
                let far = adjacency.beyond(cone, normal).and_then(|far| formulae.get(far));
                if let Some(Crossing::Flop(flop)) =
                    far.and_then(|far| Crossing::between(&formula, far, normal))
                {
                    knowledge.proved.insert(flop.curve.clone());
                    knowledge.flops.insert(flop);
                }
            }
            if is_new && (knowledge.seeds.is_empty() || !formula.is_periodless_threefold()) {
                knowledge.seeds.push(Seed {
                    formula,
                    core: vec![cone.interior_point()],
                    bounds: Vec::new(),
                });
            }
        }
        knowledge.exceptional.clone_from(&proved.divisors);
        knowledge
    }
}
