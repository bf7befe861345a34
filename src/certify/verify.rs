//! The certifier alone, on the claims of a saved model. No search is made, and no status, evidence
//! or count of the file is believed.

use super::Proved;
use super::{ChamberClaim, Claims, LatticeClaim, SymmetryClaim, Verdict, certify, rows_on};
use std::collections::BTreeMap;

use super::audit::suspect;
use super::rows::Rows;
use crate::algebra::{Cone, Descent, Int, MAX_DEGREE, Quasipolynomial, Vector, transform, vector};
use crate::model::{
    Basis, Beyond, Chamber, ChamberId, Clearance, Finding, Model, Note, Standing, Stated,
    StatedChamber, StatedFace, Subject, Verification,
};
use crate::mori::{BoundaryFace, ChamberFormula, FormulaShape};
use crate::table::Table;
use num_traits::Signed;
use serde::Deserialize;
use std::sync::Arc;

/// What stands of a model, judged on a table of the same class group, and on what its variety's
/// definition proves.
pub fn verify(stated: &Stated, table: &Table, proved: Option<Proved>) -> Verification {
    let rows = Rows::new(table);
    let shape = FormulaShape::of_chamber(
        stated.dimension.unwrap_or(1).clamp(1, MAX_DEGREE),
        stated.calabi_yau,
    );
    let read: Vec<Result<ChamberClaim, Standing>> =
        stated.chambers.iter().map(|chamber| claim(chamber, &rows, shape)).collect();
    let claimed = claimed(stated, &read);
    let place = |id: ChamberId| claimed.iter().position(|&other| other == id.0);
    let generators = stated.symmetry.iter().flat_map(|group| &group.generators);
    let claims = Claims {
        parity_is_given: stated.provenance.options.iter().any(|flag| flag == "--calabi-yau"),
        has_rival_dimension: stated
            .notes
            .iter()
            .any(|note| matches!(note, Note::RivalDimension { beyond: Some(_), .. })),
        chambers: claimed.iter().filter_map(|&id| read[id].clone().ok()).collect(),
        symmetries: generators
            .filter_map(|each| {
                Some(SymmetryClaim { map: each.free.clone(), source: place(each.source)? })
            })
            .collect(),
        lattice: stated.k3.as_ref().map(|lattice| LatticeClaim {
            form: lattice.form.clone(),
            ample: lattice.ample.clone(),
        }),
        proved: proved.map(Arc::new),
        shape,
    };
    let blank =
        Model::empty(stated.provenance.clone(), table.variables().to_vec(), rows.group.clone());
    let mut verdict = certify(&rows, &claims, &blank, &|| false);
    let mut findings = Vec::new();
    for (id, (chamber, claim)) in stated.chambers.iter().zip(read).enumerate() {
        let judged = place(ChamberId(id)).and_then(|place| verdict.judged.get(place));
        let standing = claim
            .map_or_else(|flaw| flaw, |claim| of_chamber(&verdict.model, &claim, judged, &claimed));
        let is_relied_on = chamber.status.is_confirmed();
        if let Some(rays) = &chamber.inner_rays {
            let inner = verdict
                .model
                .chambers
                .iter()
                .filter(|own| formula(&chamber.formula, &rows).as_ref() == Some(&own.formula));
            let holds = inner
                .filter_map(Chamber::certain_cone)
                .any(|cone| rays.iter().all(|ray| cone.contains(ray)));
            findings.push(Finding::plain(Subject::InnerCone(ChamberId(id)), holds));
        }
        if !is_relied_on && chamber.evidence.open.is_empty() {
            findings.push(Finding::plain(Subject::Status(ChamberId(id)), false));
        }
        findings.push(Finding { subject: Subject::Chamber(ChamberId(id)), is_relied_on, standing });
    }
    for (index, face) in
        stated.faces.iter().enumerate().filter(|(_, face)| face.status.is_confirmed())
    {
        findings.push(Finding {
            subject: Subject::Face(index),
            is_relied_on: true,
            standing: of_face(&rows, &mut verdict, face),
        });
    }
    findings.extend(of_whole(stated, &verdict.model));
    // The rows are held against the file as `eval` would read it.
    let model = if let Some(Ok(stored)) = &stated.model { stored } else { &verdict.model };
    let mut cleared = BTreeMap::new();
    verdict.cleared.values().for_each(|&reason| *cleared.entry(reason).or_default() += 1);
    against_rows(model, &rows, &stated.suspect, (findings, cleared))
}

/// Some findings, with what the rows of a table say of a model that lists some of them as suspects.
pub fn against_rows(
    model: &Model,
    rows: &Rows,
    suspects: &[Vector],
    (findings, cleared): (Vec<Finding>, BTreeMap<Clearance, usize>),
) -> Verification {
    let audit = super::Audit::new(model, rows, &vec![false; rows.len()]);
    let (known, contradicting) =
        (audit.contradicting.iter().filter_map(|&row| suspect(model, rows, row)))
            .partition::<Vec<_>, _>(|row| suspects.contains(&row.class));
    Verification {
        findings,
        cleared,
        rows: rows.len(),
        given: audit.explained,
        suspects: known.len(),
        contradicting,
    }
}

fn formula(value: &serde_json::Value, rows: &Rows) -> Option<Quasipolynomial> {
    Quasipolynomial::deserialize(value).ok().filter(|function| *function.group() == rows.group)
}

fn cone(rays: &[Vector], rank: usize) -> Option<Cone> {
    let cone = rays.iter().all(|ray| ray.len() == rank).then(|| Cone::from_rays(rank, rays))?;
    (cone.is_pointed()
        && cone.rays().len() == rays.len()
        && rays.iter().all(|ray| cone.rays().contains(ray)))
    .then_some(cone)
}

fn claim(
    chamber: &StatedChamber,
    rows: &Rows,
    shape: FormulaShape,
) -> Result<ChamberClaim, Standing> {
    let function = formula(&chamber.formula, rows).ok_or(Standing::NoFormula)?;
    let is_class = |class: &Vector| class.len() == rows.group.width();
    let cone = cone(&chamber.rays, rows.rank())
        .filter(|cone| cone.is_full_dimensional() && chamber.exceptional.iter().all(is_class));
    if function.period().index() != chamber.period_index {
        return Err(Standing::OtherPeriod(function.period().index()));
    }
    Ok(ChamberClaim {
        cone: cone.ok_or(Standing::NoCone)?,
        formula: Arc::new(ChamberFormula::new(&function, shape, chamber.exceptional.clone())),
    })
}

/// The chambers that are put before the certifier: all but the images that do not adjoin the domain.
fn claimed(stated: &Stated, read: &[Result<ChamberClaim, Standing>]) -> Vec<usize> {
    let domain = stated.symmetry.as_ref().map_or(&[][..], |group| &group.domain);
    let is_in_domain = |id: usize| domain.contains(&ChamberId(id));
    let generators = || stated.symmetry.iter().flat_map(|group| &group.generators);
    let is_source = |id: usize| generators().any(|each| each.source.0 == id);
    let is_wanted = |&id: &usize| {
        let chamber = &stated.chambers[id];
        let adjoins = chamber
            .facets
            .iter()
            .any(|facet| matches!(facet.beyond, Beyond::Chamber(other) if is_in_domain(other.0)));
        let is_image =
            matches!(chamber.evidence.basis, Basis::Symmetry(_)) && chamber.status.is_confirmed();
        read[id].is_ok()
            && (!is_image
                || is_in_domain(id)
                || is_source(id)
                || adjoins && chamber.exceptional.is_empty())
    };
    let mut ids: Vec<usize> = (0..read.len()).filter(is_wanted).collect();
    ids.sort_by_key(|&id| !is_in_domain(id));
    ids
}

fn of_chamber(
    model: &Model,
    claim: &ChamberClaim,
    judged: Option<&Chamber>,
    claimed: &[usize],
) -> Standing {
    let is_claim = |chamber: &Chamber| {
        chamber.cone == claim.cone
            && chamber.formula == *claim.formula.function()
            && chamber.exceptional == claim.formula.exceptional
    };
    let evidence = |chamber: &Chamber| {
        let mut evidence = chamber.evidence.clone();
        match evidence.basis.source().map(|source| claimed.get(source.0)) {
            Some(None) => evidence.basis = Basis::Theory,
            source => evidence
                .basis
                .source_mut()
                .into_iter()
                .zip(source.flatten())
                .for_each(|(old, &new)| *old = ChamberId(new)),
        }
        evidence
    };
    let listed = model.confirmed().any(|(_, chamber)| is_claim(chamber));
    match judged {
        Some(judged) if judged.is_confirmed() => Standing::Stands(Some(evidence(judged))),
        _ if listed
            || model
                .image_at(&claim.cone.interior_point())
                .is_some_and(|image| is_claim(&image)) =>
        {
            Standing::Image
        }
        Some(judged) => Standing::Open(judged.evidence.doubts.clone()),
        None => Standing::Open(Vec::new()),
    }
}

fn of_face(rows: &Rows, verdict: &mut Verdict, face: &StatedFace) -> Standing {
    let (Some(formula), Some(cone)) = (formula(&face.formula, rows), cone(&face.rays, rows.rank()))
    else {
        return Standing::NoFormula;
    };
    let has_it = |(_, chamber): &(ChamberId, &Chamber)| {
        face.rays.iter().all(|ray| chamber.rays().contains(ray))
            && !chamber.is_big(&cone.interior_point(), verdict.shape.degree)
    };
    let judged = verdict.model.confirmed().filter(has_it).map(|(id, chamber)| {
        let own = chamber.chamber_formula(verdict.shape);
        let site = BoundaryFace::new(&own, &chamber.cone, cone.clone());
        let on = rows_on(rows, &verdict.audit.open, &site, true);
        verdict.boundary(rows).judge(&on, (id, &site), formula.clone())
    });
    let Some(mut judged) = judged.min_by_key(|face| !face.is_confirmed()) else {
        return Standing::NoChamber;
    };
    if !judged.is_confirmed() {
        return Standing::Open(judged.evidence.doubts);
    }
    verdict.model.faces.push(judged.clone());
    if face.closed && !judged.closed {
        return Standing::UntestedEdges;
    }
    if judged.evidence.basis.source().is_some() {
        judged.evidence.basis = Basis::Theory;
    }
    Standing::Stands(Some(judged.evidence))
}

/// The findings on what the file says of the effective cone, the symmetries and the lattice.
fn of_whole(stated: &Stated, model: &Model) -> Vec<Finding> {
    let (rank, mut findings) = (model.class_group.rank, Vec::new());
    let outer: Vec<&Vector> =
        stated.effective_facets.iter().chain(&stated.effective_bounds).collect();
    let known = Cone::from_rays(rank, model.outer_forms());
    let is_outer = |form: &[Int]| {
        let mut rays = model.confirmed().flat_map(|(_, chamber)| chamber.rays());
        form.len() == rank
            && (known.contains(form)
                || model.is_closed_off() && rays.all(|ray| !vector::dot(form, ray).is_negative()))
    };
    findings.extend(
        (!outer.is_empty()).then(|| {
            Finding::plain(Subject::EffectiveCone, outer.iter().all(|form| is_outer(form)))
        }),
    );
    if let Some(lattice) = &stated.k3 {
        let holds = model.k3.as_ref().is_some_and(|own| {
            (&own.curves, &own.degree, own.polyhedral)
                == (&lattice.curves, &lattice.degree, lattice.polyhedral)
        });
        findings.push(Finding::plain(Subject::Lattice, holds));
    }
    if let Some(group) = &stated.symmetry {
        let holds = matches!(stated.model, Some(Ok(_)))
            && model.symmetry.as_ref().is_some_and(|own| {
                let inside = model
                    .chambers
                    .iter()
                    .find_map(Chamber::certain_cone)
                    .map(Cone::interior_point)
                    .unwrap_or_default();
                let is_member = |images: &[Vector]| {
                    let back = |class: &[Int]| {
                        model.evaluate(&vector::resized(class, model.class_group.width())).h0
                    };
                    let moved = transform(images, &inside);
                    let returns = own.moves().descend(&model.class_group, &moved, None, |class| {
                        (class == inside).then_some(())
                    });
                    matches!(returns, Descent::Found(()))
                        || back(&moved).is_some_and(|value| Some(value) == back(&inside))
                };
                group.maps().all(|map| own.maps().any(|other| other == map))
                    && group.products.iter().all(|map| is_member(&map.images))
                    && (!group.fills || model.is_closed_off())
                    && model.confirmed().all(|(_, chamber)| {
                        chamber
                            .rays()
                            .iter()
                            .all(|ray| vector::dot(&group.height, ray).is_positive())
                    })
            });
        findings.push(Finding::plain(Subject::Symmetry, holds));
    }
    if stated.complete {
        let adds_up =
            matches!(&stated.model, Some(Ok(stored)) if stored.k3.is_some() || stored.closes_up());
        findings.push(Finding::plain(Subject::Completeness, model.is_closed_off() && adds_up));
    }
    if let Some(Err(error)) = &stated.model {
        findings.push(Finding {
            subject: Subject::File,
            is_relied_on: true,
            standing: Standing::Refused(error.to_string()),
        });
    }
    findings
}
