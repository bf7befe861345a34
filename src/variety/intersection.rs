//! The phases of a general complete intersection in a product of projective spaces.
//!
//! It is smooth. Where −K is nef, Kawamata–Viehweg vanishing gives h0 = χ on the big classes of the
//! ambient nef cone, and on those of its neighbours across flops.

use super::configuration::Configuration;
use super::flops::flop;
use super::structure::Structure;
use crate::algebra::{Cone, Polynomial, Quasipolynomial, Vector, linear, vector};
use crate::cohomology::{Phase, Reflection};

/// χ is in the hyperplane classes.
pub fn intersection(
    configuration: &Configuration,
    euler: &Polynomial,
) -> Result<Structure, String> {
    let (group, rank) = (configuration.group(), configuration.dimensions.len());
    let units = linear::identity(rank);
    let (mut models, mut divisors, mut reflections) = (Vec::new(), units.clone(), Vec::new());
    if configuration.canonical().iter().all(|&entry| entry <= 0) {
        models.push((units.clone(), euler.clone()));
        for factor in 0..rank {
            let Some(flop) = flop(configuration, euler, factor) else { continue };
            models
                .push(([&units[..factor], &[flop.ray], &units[factor + 1..]].concat(), flop.euler));
            divisors.extend(flop.divisors);
            reflections.extend(flop.reflection);
        }
    }

    // From the hyperplane classes to the basis that is in use.
    let inverse = linear::unimodular_inverse(&configuration.hyperplanes)
        .ok_or("the hyperplane classes are no basis")?;
    let forms = linear::transpose(&inverse, rank);
    let class = |degree: &Vector| vector::combination(rank, degree, &configuration.hyperplanes);
    let cone = |rays: &[Vector]| Cone::from_rays(rank, rays.iter().map(class));
    let formula = |euler: &Polynomial| Quasipolynomial::polynomial(&group, euler.on_span(&inverse));
    let reflection = |Reflection { form, root }| Reflection {
        form: vector::combination(rank, &form, &forms),
        root: class(&root),
    };
    Ok(Structure {
        euler: formula(euler),
        nef: cone(&units),
        phases: models
            .iter()
            .map(|(rays, euler)| Phase { cone: cone(rays), euler: formula(euler) })
            .collect(),
        divisors: divisors.iter().map(class).collect(),
        reflections: reflections.into_iter().map(reflection).collect(),
        omitted: None,
    })
}
