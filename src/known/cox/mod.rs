//! The chambers of a complete-intersection Cox ring, from the degrees alone.
//!
//! Its Hilbert series is `∏ (1 − t^relation) / ∏ (1 − t^generator)`. The coefficients follow one
//! quasipolynomial on each cone of the secondary fan of the generators; cones that share it make
//! a Mori chamber. With no relations this is a toric variety, and nothing is assumed.

mod boundary;

use super::stage::{Stage, Watcher};
use crate::algebra::{Cone, HilbertError, HilbertFunction, Reach, Vertices, vector};
use crate::certify::derived::{self, ChamberPart};
use crate::geometry::{Ring, limits};
use crate::model::Model;
use boundary::UNPROVED;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

const MAX_CONES: usize = 20_000;
const ONLY_AS_RIGHT: &str = "The result is only as right as the Cox ring supplied: its relations \
    are taken to be a regular sequence, and its generators to be prime and to be all there are.";

/// The cones of the secondary fan. It stops as soon as their formulae would be too large together.
fn cones(
    function: &HilbertFunction,
    dimension: usize,
    watch: Watcher,
) -> Result<Vec<(Cone, Vertices)>, String> {
    let (mut cones, mut cosets) = (Vec::new(), 0);
    for (cone, vertices) in function.fan().cones() {
        cosets += function.period(&vertices)?.index();
        cones.push((cone, vertices));
        if cones.len() > MAX_CONES {
            return Err(format!("the secondary fan has more than {MAX_CONES} cones"));
        }
        if !limits::can_list(cosets, function.fan().group().rank, dimension) {
            let (cause, count) = (HilbertError::TooPeriodic, cones.len());
            return Err(format!("{cause}: {cosets} cosets on the first {count} cones"));
        }
        watch(Stage::Cones { found: cones.len() });
    }
    Ok(cones)
}

/// Fills an empty model with the chambers and faces of a ring.
pub fn forward(
    ring: &Ring,
    model: &mut Model,
    dimension: usize,
    watch: Watcher,
) -> Result<(), String> {
    let function = ring.hilbert_function(dimension)?;
    let cones = cones(&function, dimension, watch)?;
    let (done, all) = (AtomicUsize::new(0), cones.len());
    let part = |(cone, vertices): (Cone, Vertices)| {
        watch(Stage::Formulae { done: done.fetch_add(1, Ordering::Relaxed), all });
        let fixed = function.fan().fixed_generators(&vertices).into_iter();
        let exceptional = fixed.map(|at| ring.generators[at].clone()).collect();
        Ok(ChamberPart { formula: function.formula(&vertices)?, exceptional, cone })
    };
    let parts: Vec<Result<ChamberPart, String>> = cones.into_par_iter().map(part).collect();
    let parts: Vec<ChamberPart> = parts.into_iter().collect::<Result<_, _>>()?;
    watch(Stage::Walls);
    let no_variety = |cause| format!("these are not the degrees of a Cox ring: {cause}");
    derived::fill(model, &parts, dimension).map_err(no_variety)?;
    if let Some(wall) = model.unseen_wall() {
        let wall = vector::show_all(&wall);
        return Err(no_variety(format!("the chambers do not close up at the wall of {wall}")));
    }
    if !ring.relations.is_empty() {
        model.warnings.push(ONLY_AS_RIGHT.to_owned());
    }
    if !ring.is_almost_free() {
        let warning = "Without one of the generators the others do not generate the class \
                group, so this is no Cox ring: the formulae count its elements, but the \
                exceptional classes may not be those of a variety.";
        model.warnings.push(warning.to_owned());
    }
    watch(Stage::Faces);
    match function.reach() {
        Reach::Closed => model.faces = derived::restricted_faces(model),
        Reach::Interior => model.faces = boundary::faces(ring, model, &parts, dimension)?,
        Reach::Unproved => {
            for chamber in &mut model.chambers {
                (chamber.status, chamber.evidence) = boundary::unproved();
            }
            model.complete = false;
            model.warnings.push(format!(
                "The chambers are only candidates: {UNPROVED}, as on a variety of general \
                     type. `tabulate` still counts exactly."
            ));
        }
    }
    Ok(())
}
