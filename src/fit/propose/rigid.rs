//! Exceptional classes as the table shows them: extremal, with one section in every multiple.

use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{ClassGroup, Cone, Int, Vector, vector};
use crate::table::Table;
use num_traits::{One, Zero};

/// An extremal ray of the effective cone on which no class has two sections.
pub struct RigidRay {
    pub ray: Vector,
    /// The classes whose multiples could be just the effective ones on the ray, smallest first.
    /// There are several only when the table has gaps.
    pub classes: Vec<Vec<i64>>,
}

/// Multiples of a ray beyond this one, and torsion groups beyond this order, are not examined.
const MAX_MULTIPLE: i64 = 64;

pub fn rigid_rays(table: &Table, group: &ClassGroup, hull: &Cone) -> Vec<RigidRay> {
    let residues = table.torsion().iter().map(|&order| (0, i64::from(order) - 1));
    let twists: Vec<Vec<i64>> =
        lexicographic(residues.collect()).take(MAX_MULTIPLE as usize).collect();
    let rays = if hull.is_pointed() && group.rank > 1 { hull.rays() } else { &[] };
    rays.iter().filter_map(|ray| examine(table, group, ray, &twists)).collect()
}

fn examine(
    table: &Table,
    group: &ClassGroup,
    ray: &Vector,
    twists: &[Vec<i64>],
) -> Option<RigidRay> {
    let step = vector::to_i64(ray)?;
    let mut classes = Vec::new();
    for multiple in 1..=MAX_MULTIPLE {
        for twist in twists {
            let class: Vec<i64> =
                step.iter().map(|entry| entry * multiple).chain(twist.iter().copied()).collect();
            let value = table.find(&class).map(|row| table.value(row));
            if value.is_some_and(|value| *value > Int::ONE) {
                return None;
            }
            classes.push((multiple, class, value));
        }
    }
    let (first, ..) = classes.iter().find(|(.., value)| value.is_some_and(Int::is_one))?;
    let explains = |size: i64, generator: &[i64]| {
        classes.iter().all(|(multiple, class, value)| {
            let Some(value) = value else { return true };
            let reached = || {
                group.reduce(vector::scale(&(multiple / size).into(), &vector::from_i64(generator)))
            };
            (multiple % size == 0 && reached() == vector::from_i64(class)) != value.is_zero()
        })
    };
    let generators =
        classes.iter().filter(|(size, class, _)| size <= first && explains(*size, class));
    let classes: Vec<Vec<i64>> = generators.map(|(_, class, _)| class.clone()).collect();
    (!classes.is_empty()).then(|| RigidRay { ray: ray.clone(), classes })
}
