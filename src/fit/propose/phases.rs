//! What the toric phases of a known variety give the walk to start from.

use super::seed::Seed;
use super::walk::Knowledge;
use crate::algebra::vector;
use crate::fit::certify::Proved;
use crate::fit::theory::{Crossing, Formula, Shape};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The flops between the phases, and a seed for each phase that those do not lead to.
pub fn knowledge(proved: &Proved, shape: Shape) -> Knowledge {
    let mut formulae = FxHashMap::default();
    let (mut sides, mut knowledge) = (FxHashMap::default(), Knowledge::default());
    for (cone, euler) in &proved.phases {
        let is_new = !formulae.contains_key(euler);
        let formula = formulae
            .entry(euler)
            .or_insert_with(|| Arc::new(Formula::new(euler, shape, Vec::new())))
            .clone();
        for normal in cone.facets() {
            let middle = cone.middle_of(normal);
            let far: Option<&Arc<Formula>> = sides.get(&(middle.clone(), vector::neg(normal)));
            if let Some(Crossing::Flop(flop)) =
                far.and_then(|far| Crossing::between(&formula, far, normal))
            {
                knowledge.flops.insert(flop);
            }
            sides.insert((middle, normal.clone()), formula.clone());
        }
        if is_new && (knowledge.seeds.is_empty() || !formula.is_smooth_threefold()) {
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
