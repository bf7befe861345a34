//! From chambers and formulae to the birational geometry that they show.

mod cells;
mod chamber;
mod cones;
mod divisors;
mod face;
mod group;
mod higher;
mod holes;
mod layers;
mod nef;
mod numerics;
mod phases;
mod shared;
mod subtraction;
mod transient;
mod wall;

pub use cones::{effective_cone, movable_cone};
pub use divisors::{DivisorImage, RigidDivisor};
pub use group::{Coxeter, isomorphic_chambers};
pub use higher::{Cohomology, Groups};
pub use holes::{HoleFamily, Holes};
pub use nef::read_euler_characteristics;
pub use numerics::{Fibre, anticanonical, contracted_surface, fibre, may_be_smooth};

use crate::model::{Birational, Model};
use rayon::prelude::*;
use shared::{CHAMBERS_PER_TASK, is_movable};

/// Reads the geometry off the model's chambers and faces, and stores it in the model.
pub fn annotate(model: &mut Model) {
    let dimension = model.dimension.unwrap_or(1);
    let zariski: Vec<_> = model.chambers.iter().map(subtraction::coefficients).collect();
    let readings = model.chambers.par_iter().zip(&zariski).with_min_len(CHAMBERS_PER_TASK);
    let readings = readings.map(|(chamber, own)| {
        let map = own.as_ref().and_then(|own| subtraction::read(model, &zariski, chamber, own));
        chamber::read(model, dimension, chamber, map)
    });
    let chambers: Vec<_> = readings.collect();
    model.birational = Birational {
        walls: wall::read_all(model, dimension, &chambers),
        chambers,
        faces: model.faces.iter().map(face::read).collect(),
        effective_cone: effective_cone(model),
        movable_cone: movable_cone(model),
        nef: model.birational.nef,
        limits: limits(model),
    };
    // Transient classes are followed by Algorithm 1, which needs the coefficients in place.
    let transients = transient::read_all(model);
    for (reading, transient) in model.birational.chambers.iter_mut().zip(transients) {
        if let Some(subtraction) = &mut reading.subtraction {
            subtraction.transient = transient;
        }
    }
}

fn limits(model: &Model) -> Vec<String> {
    let is_fitted = model.rows.is_some() && model.mori.is_none();
    let movable = model.chambers.iter().filter(|chamber| is_movable(chamber)).count();
    let is_periodic = model.chambers.iter().any(|chamber| chamber.period_index() > 1);
    let sentences = [
        (is_fitted, "Finitely many values cannot rule out a further wall outside the table."),
        (true, "Two chambers may share a formula; the wall between them is invisible to h0."),
        (
            is_fitted
                && model.birational.nef.is_none()
                && (movable > 1 || model.symmetry.is_some()),
            "h0 cannot tell which movable chamber is the nef cone of the variety itself; \
             name it with --nef.",
        ),
        (
            is_periodic,
            "A period shows that a model is singular, but not which singularities it has.",
        ),
        (
            model.symmetry.is_some() && model.mori.is_none(),
            "Beyond the table, a value found by symmetry assumes that the symmetry goes on.",
        ),
    ];
    let applicable = sentences.into_iter().filter(|(applies, _)| *applies);
    applicable.map(|(_, sentence)| sentence.to_owned()).collect()
}
