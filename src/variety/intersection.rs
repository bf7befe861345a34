//! The phases of a general complete intersection in a product of projective spaces.
//!
//! It is smooth. Where −K is nef, Kawamata–Viehweg vanishing gives h0 = χ on the big classes of the
//! ambient nef cone, and on those of its neighbours across flops.

use super::caveat::Caveat;
use super::configuration::Configuration;
use super::flops::flop;
use super::mirror::Embedding;
use super::picard::Picard;
use super::structure::{Structure, numerical_rank};
use crate::algebra::{Cone, Polynomial, Quasipolynomial, Vector, linear, vector};
use crate::cohomology::product::Intersection;
use crate::cohomology::{Engine, Koszul, Phase, Reflection, Settings, Shortcuts};
use num_traits::One;
use std::sync::Arc;

/// The budget of the few values that the caveats need, which every reading of a variety pays for.
const BUDGET: u64 = 600;

fn caveats(configuration: &Configuration, euler: &Polynomial) -> Result<Vec<Caveat>, String> {
    let (group, settings) =
        (configuration.group(), Settings { budget: BUDGET, ..Settings::default() });
    if euler.degree() < configuration.dimension() {
        return Err(
            "this configuration gives no variety: general equations have no common zero".into()
        );
    }
    let Configuration { dimensions, equations, .. } = configuration.clone();
    let koszul = Intersection::new(
        dimensions,
        equations,
        linear::identity(group.rank),
        euler.clone(),
        settings.seed,
    );
    let origin = vector::zero(group.rank);
    if let Some(count) = koszul.h0(&origin, settings.budget).filter(|count| !count.is_one()) {
        return Err(format!(
            "this configuration gives no variety: its general member has {count} components"
        ));
    }
    let (euler, canonical) =
        (Quasipolynomial::polynomial(&group, euler.clone()), configuration.canonical());
    let own = Phase {
        cone: Cone::from_rays(group.rank, linear::identity(group.rank)),
        euler: euler.clone(),
    };
    let is_nef = canonical.iter().all(|&entry| entry <= 0);
    let phases = if is_nef { vec![own] } else { Vec::new() };
    let shortcuts = Arc::new(Shortcuts::new(&group, configuration.dimension(), &phases, &[], &[]));
    let independent = numerical_rank(&euler);
    let engine = Engine::new(
        shortcuts,
        Box::new(koszul),
        euler.clone(),
        vector::from_i64(&canonical),
        settings,
    );
    let mut caveats = Vec::from_iter((!is_nef).then_some(Caveat::AnticanonicalNotNef));
    caveats.extend(Picard { configuration, euler: &euler, engine: &engine, independent }.caveat());
    Ok(caveats)
}

pub fn intersection(configuration: &Configuration) -> Result<Structure, String> {
    let (group, euler) = (configuration.group(), configuration.euler());
    let (rank, caveats) = (group.rank, caveats(configuration, &euler)?);
    let units = linear::identity(rank);
    let (mut models, mut divisors, mut reflections) = (Vec::new(), units.clone(), Vec::new());
    if !caveats.contains(&Caveat::AnticanonicalNotNef) {
        models.push((units.clone(), euler.clone()));
        for factor in 0..rank {
            let Some(flop) = flop(configuration, &euler, factor) else { continue };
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
    let Configuration { dimensions, equations, hyperplanes } = configuration.clone();
    let coordinates = hyperplanes.into_iter().zip(&dimensions);
    let embedding = Embedding {
        coordinates: coordinates.flat_map(|(class, last)| vec![class; last + 1]).collect(),
        equations: equations.iter().map(|degree| class(&vector::from_i64(degree))).collect(),
    };
    Ok(Structure {
        embedding,
        euler: formula(&euler),
        nef: cone(&units),
        canonical: class(&vector::from_i64(&configuration.canonical())),
        phases: models
            .iter()
            .map(|(rays, euler)| Phase { cone: cone(rays), euler: formula(euler) })
            .collect(),
        divisors: divisors.iter().map(class).collect(),
        reflections: reflections.into_iter().map(reflection).collect(),
        koszul: Box::new(move |seed| {
            Box::new(Intersection::new(
                dimensions.clone(),
                equations.clone(),
                forms.clone(),
                euler.clone(),
                seed,
            ))
        }),
        caveats,
    })
}
