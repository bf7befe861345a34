//! The certifier: from a table and plain claims to a model, with a status and evidence for each.
//!
//! It is the only code that confirms what rests on values. It looks at every row, computes in
//! exact integers, and knows nothing of how the claims were found. `docs/method.md` has its rules
//! under the same names:
//!
//! | rule | asks | in |
//! |---|---|---|
//! | `lawful` | that some variety could have the chamber | `theory::ChamberFormula::breach`, `chambers` |
//! | `overdetermined` | that rows fix the formula, with predictions to spare | `overdetermined` |
//! | `walls` | that each facet is a lawful jump with witnesses, or an empty edge | `walls`, `facets` |
//! | `reach` | that no unseen wall can cut off a ray | `reach` |
//! | `suspects` | that contradictions are wrong values, not walls or periods | `suspects` |
//! | `symmetry` | that a group keeps the whole table | `symmetry` |
//! | `lattice` | that a K3 lattice gives the whole table | `lattice` |
//! | `faces` | the same of formulae on the boundary | `faces` |
//! | `dimension` | that no variety of another dimension is as likely | here |
//!
//! All of their numbers are in `thresholds`.

mod ansatz;
mod audit;
mod chambers;
mod claims;
pub mod derived;
mod established;
mod faces;
mod facets;
mod lattice;
mod limit_rays;
mod listing;
mod overdetermined;
mod reach;
mod rows;
mod support;
mod suspects;
mod symmetry;
mod tested;
#[cfg(test)]
mod tests;
mod thresholds;
mod tiling;
mod torsion;
mod verify;
mod walls;
mod warrant;

pub use ansatz::{Ansatz, Block};
pub use audit::{Audit, suspect};
pub use claims::{ChamberClaim, Claims, FaceClaim, LatticeClaim, Proved, SymmetryClaim};
pub use faces::rows_on;
pub use overdetermined::shortfall;
pub use rows::{RowId, Rows, scattered, spread};
pub use support::Support;
pub use thresholds::{tolerated, witnesses};
pub use torsion::{kept_and_changed, with_torsion};
pub use verify::verify;
pub use warrant::Warrant;

use crate::algebra::{Automorphism, Form};
use crate::model::{Basis, Chamber, ChamberId, Doubt, Evidence, Face, Model, Status};
use crate::mori::{BoundaryFace, ChamberFormula, FormulaShape};
use crate::parallel;
use established::Established;
use std::collections::BTreeSet;
use std::sync::Arc;
use suspects::ErrorRate;
use tested::TestedChamber;

/// A model, and how the rows fare against it.
pub struct Verdict {
    pub model: Model,
    pub audit: Audit,
    pub shape: FormulaShape,
    /// A chamber for each claim, in their order, whether or not the model lists it.
    pub judged: Vec<Chamber>,
    /// Whether each of those is the image of another.
    pub is_image: Vec<bool>,
    /// The rows that contradict a determined formula in its cone.
    pub missed: Vec<RowId>,
    /// The claimed maps that carry a formula, but are not shown to carry its divisors.
    pub refuted_maps: Vec<Automorphism>,
    rate: ErrorRate,
}

/// Judges the claims on chambers, symmetries and the lattice. `blank` is the model that knows nothing.
pub fn certify(
    rows: &Rows,
    claims: &Claims,
    blank: &Model,
    is_overdue: &(dyn Fn() -> bool + Sync),
) -> Verdict {
    let claimed = parallel::map(&with_images(claims), rows.len() / 4, |claim| {
        if is_overdue() {
            TestedChamber::unchecked(claim.clone())
        } else {
            TestedChamber::new(rows, claim.clone())
        }
    });
    let walls = walls::between(rows, &claimed, is_overdue);
    let lattice = claims
        .lattice
        .as_ref()
        .and_then(|claim| lattice::confirm(rows, claim, claims.proved.as_deref(), is_overdue));
    let judge = |symmetries: &[SymmetryClaim]| {
        let mut established =
            Established::new(rows, &claimed, &walls, claims.parity_is_given, is_overdue);
        claims.proved.iter().for_each(|proved| established.add_proved(proved, &claims.counted));
        if let Some(confirmed) = &lattice {
            let is_nef = |claim: &TestedChamber| {
                *claim.formula.function() == confirmed.euler
                    && claim.cone.contains(&confirmed.lattice.ample)
            };
            established.add_lattice(&confirmed.lattice, claimed.iter().position(is_nef));
        }
        established.spread(is_overdue);
        let (gluings, refuted_maps) = symmetry::gluings(&mut established, symmetries);
        if !gluings.is_empty() {
            established.add_images(
                &gluings.iter().map(|each| each.generator.map().clone()).collect::<Vec<_>>(),
            );
            established.spread(is_overdue);
        }
        let mut model = blank.clone();
        (model.dimension, model.calabi_yau) = (Some(claims.shape.degree), claims.shape.parity);
        model.k3 = lattice.as_ref().map(|confirmed| confirmed.lattice.clone());
        let rate;
        (model.chambers, rate) = chambers::judge(&established, model.k3.as_ref(), is_overdue);
        claims.proved.iter().for_each(|proved| {
            chambers::mark_proved(&mut model.chambers, &established, proved, model.k3.as_ref())
        });
        listing::join(&mut model);
        model.symmetry = symmetry::group(&model, &gluings);
        if claims.has_rival_dimension && !(claims.shape.parity && model.is_closed_off()) {
            doubt_dimension(&mut model);
        }
        if !model.is_closed_off() {
            model.effective_bounds = listing::effective_bounds(&model, rows, &|| !is_overdue());
        }
        let mut is_checked = vec![false; rows.len()];
        let given = model.confirmed().map(|(id, _)| &claimed[id.0].given);
        let by_lattice =
            lattice.iter().filter(|_| model.k3.is_some()).map(|confirmed| &confirmed.agreeing);
        given.chain(by_lattice).flatten().for_each(|row| is_checked[row.index()] = true);
        let audit = Audit::new(&model, rows, &is_checked);
        let lists = [&audit.by_symmetry[..], &audit.against_symmetry, &audit.open];
        let is_kept = match &model.symmetry {
            Some(group) => symmetry::keeps_table(rows, group, lists, rate),
            None => gluings.is_empty(),
        };
        let judged = model.chambers.clone();
        let is_image = |id: usize| {
            model.symmetry.as_ref().is_some_and(|group| !group.domain.contains(&ChamberId(id)))
        };
        let is_image = (0..judged.len()).map(is_image).collect();
        let determined =
            claimed.iter().enumerate().filter(|(id, _)| established.is_determined(*id));
        let missed = determined.flat_map(|(_, claim)| &claim.missed).copied().collect();
        is_kept.then(|| {
            list(
                Verdict {
                    judged,
                    is_image,
                    missed,
                    refuted_maps,
                    model,
                    audit,
                    shape: claims.shape,
                    rate,
                },
                rows,
                &claimed,
            )
        })
    };
    judge(&claims.symmetries)
        .or_else(|| judge(&[]))
        .expect("without symmetries nothing is left to keep")
}

impl Status {
    /// What no rule has doubted is confirmed.
    fn after(evidence: &Evidence) -> Status {
        if evidence.doubts.is_empty() {
            Status::Confirmed(Warrant::CERTIFIED)
        } else {
            Status::Candidate
        }
    }
}

/// The claimed chambers, and the image of each symmetry's source if that is not among them.
fn with_images(claims: &Claims) -> Vec<ChamberClaim> {
    let mut chambers = claims.chambers.clone();
    for SymmetryClaim { map, source } in &claims.symmetries {
        let Some(own) =
            claims.chambers.get(*source).filter(|own| map.acts_on(own.formula.function().group()))
        else {
            continue;
        };
        let function = map.formula(own.formula.function());
        if chambers.iter().all(|other| *other.formula.function() != function) {
            let formula = Arc::new(ChamberFormula::new(&function, claims.shape, Vec::new()));
            chambers.push(ChamberClaim { cone: map.cone(&own.cone), formula });
        }
    }
    chambers
}

/// Rule `dimension`. Up to its anticanonical class, a variety of Fano type has the values of its
/// Calabi–Yau hypersurface, so beside such a rival only a whole Calabi–Yau is believed.
fn doubt_dimension(model: &mut Model) {
    for chamber in &mut model.chambers {
        (chamber.status, chamber.inner) = (Status::Candidate, None);
        chamber.evidence.doubts.push(Doubt::Dimension);
    }
    (model.effective_facets, model.symmetry, model.complete) = Default::default();
}

/// Adds the images that have rows, drops the candidates that say nothing, and sorts the rest.
fn list(mut verdict: Verdict, rows: &Rows, claimed: &[TestedChamber]) -> Verdict {
    let model = &mut verdict.model;
    let mut beyond = verdict.audit.by_symmetry.clone();
    let candidates =
        model.chambers.iter().zip(claimed).filter(|(chamber, _)| !chamber.is_confirmed());
    beyond.extend(candidates.flat_map(|(_, claim)| &claim.given));
    beyond.sort_unstable();
    beyond.dedup();
    let mut carried = listing::images_with_rows(model, rows, &beyond);
    model.chambers.append(&mut carried);
    let chambers = model.chambers.clone();
    let named = model
        .symmetry
        .iter()
        .flat_map(|group| &group.generators)
        .flat_map(|each| [each.source.0, each.beside.0]);
    let named: Vec<usize> = named.collect();
    let domain = model.symmetry.as_ref().map(|group| group.domain.clone());
    let listed_as = |id: usize| {
        let own = &chambers[id];
        let has_inner_row = || {
            Form::all(own.cone.facets())
                .is_some_and(|facets| rows.within(&facets, 1).next().is_some())
        };
        let is_covered = || {
            let middle = own.cone.interior_point();
            chambers
                .iter()
                .any(|other| other.is_confirmed() && other.cone.contains_strictly(&middle))
        };
        let is_same = |other: &Chamber| other.formula == own.formula;
        if let Some(image) = chambers[claimed.len()..].iter().position(is_same) {
            Some(claimed.len() + image)
        } else if named.contains(&id) {
            Some(id)
        } else if matches!(own.evidence.doubts[..], [Doubt::FreeCoefficients { .. }]) {
            // Its numbers are one choice of many.
            None
        } else if domain.as_ref().is_some_and(|domain| !domain.contains(&ChamberId(id))) {
            has_inner_row().then_some(id)
        } else {
            let is_determined = own.evidence.basis != Basis::Undetermined;
            (own.is_confirmed()
                || own.inner.is_some()
                || !is_covered() && (is_determined || !claimed[id].given.is_empty()))
            .then_some(id)
        }
    };
    let listed_ids: Vec<Option<usize>> = (0..chambers.len()).map(listed_as).collect();
    if let Some(group) = &mut model.symmetry {
        // A candidate that gives way to an image is represented by that image's original.
        let member = |id: &ChamberId| match listed_ids[id.0]? {
            listed_as if listed_as == id.0 => Some(*id),
            image => chambers[image].evidence.basis.source(),
        };
        group.domain =
            Vec::from_iter(group.domain.iter().filter_map(member).collect::<BTreeSet<_>>());
    }
    listing::renumber(model, |id| listed_ids[id]);
    listing::join(model);
    if let Some(group) = &mut model.symmetry {
        group.rows_predicted = verdict.audit.by_symmetry.len();
    }
    verdict
}

impl Verdict {
    /// The verdict on a claim for a face of a confirmed chamber, given the rows `on` it.
    pub fn judge_face(
        &self,
        rows: &Rows,
        on: &[RowId],
        face: (ChamberId, &BoundaryFace),
        claim: FaceClaim,
    ) -> Face {
        faces::judge(rows, on, face, claim, self.rate)
    }
}
