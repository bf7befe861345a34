//! The rules in their order: from claims to a model, and how the rows fare against it.

use super::audit::Audit;
use super::canonical::{excludes_calabi_yau_type, is_of_fano_type};
use super::chambers::{self, Judged};
use super::claims::{ChamberClaim, Claims, SymmetryClaim};
use super::established::Established;
use super::faces::{Boundary, Hypotheses};
use super::lattice::{self, ConfirmedLattice};
use super::rows::{RowId, Rows};
use super::suspects::ErrorRate;
use super::tested::TestedChamber;
use super::walls::{self, TestedWall};
use super::{listing, symmetry};
use crate::algebra::{Automorphism, Vector};
use crate::model::{Chamber, ChamberId, Clearance, Doubt, Model, Reason, Status};
use crate::mori::{ChamberFormula, FormulaShape};
use crate::parallel;
use std::collections::BTreeMap;
use std::sync::Arc;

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
    /// The rays that no unseen wall can cut off, each with the reason.
    pub cleared: BTreeMap<Vector, Clearance>,
    rate: ErrorRate,
    hypotheses: Hypotheses,
}

/// The claims, each with the rows that test it.
struct Trial<'a> {
    rows: &'a Rows<'a>,
    claims: &'a Claims,
    claimed: Vec<TestedChamber>,
    walls: Vec<TestedWall>,
    lattice: Option<ConfirmedLattice>,
    is_overdue: &'a (dyn Fn() -> bool + Sync),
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
    let lattice = claims.lattice.as_ref();
    let lattice = lattice
        .and_then(|claim| lattice::confirm(rows, claim, claims.proved.as_deref(), is_overdue));
    let mut trial = Trial { rows, claims, claimed, walls, lattice, is_overdue };
    let mut verdict = trial.judge_with_fallback(blank);
    if trial
        .lattice
        .take_if(|lattice| !lattice.has_all_walls && !verdict.model.closes_up())
        .is_some()
    {
        verdict = trial.judge_with_fallback(blank);
    }
    listing::tidy(&mut verdict.model, rows, &trial.claimed, &verdict.audit.by_symmetry);
    verdict
}

impl Trial<'_> {
    fn judge_with_fallback(&self, blank: &Model) -> Verdict {
        let verdict = self.judge(blank, &self.claims.symmetries).or_else(|| self.judge(blank, &[]));
        verdict.expect("without symmetries nothing is left to fail")
    }

    /// The verdict with some symmetries, unless they fail as a group.
    fn judge(&self, blank: &Model, symmetries: &[SymmetryClaim]) -> Option<Verdict> {
        let Trial { rows, claims, is_overdue, .. } = *self;
        let mut established = self.establish();
        let (gluings, refuted_maps) = symmetry::gluings(&mut established, symmetries);
        if !gluings.is_empty() {
            established.add_images(
                &gluings.iter().map(|each| each.generator.map().clone()).collect::<Vec<_>>(),
            );
            established.spread(is_overdue);
        }
        let k3 = self.lattice.as_ref().map(|confirmed| confirmed.lattice.clone());
        let walled = self.lattice.as_ref().filter(|own| own.has_all_walls).map(|own| &own.lattice);
        let Judged { mut chambers, rate, cleared } =
            chambers::judge(&established, walled, is_overdue);
        if let Some(proved) = &claims.proved {
            chambers::mark_proved(&mut chambers, &established, proved, k3.as_ref());
        }
        let (dimension, calabi_yau) = (Some(claims.shape.degree), claims.shape.parity);
        let mut model = Model { dimension, calabi_yau, chambers, k3, ..blank.clone() };
        listing::join(&mut model);
        model.symmetry = symmetry::group(&model, &gluings);
        // Up to its anticanonical class, a variety of Fano type has the values of its Calabi–Yau
        // hypersurface, so beside such a rival only a whole Calabi–Yau is believed.
        if claims.has_rival_dimension && !(calabi_yau && model.is_closed_off()) {
            withdraw_all(&mut model, Doubt::Dimension);
        } else if excludes_calabi_yau_type(&model) {
            withdraw_all(&mut model, Doubt::NotCalabiYauType);
        }
        if !model.is_closed_off() {
            model.effective_bounds = listing::effective_bounds(&model, rows, &|| !is_overdue());
        }
        let audit = self.audit(&model);
        let is_kept = match &model.symmetry {
            Some(group) => symmetry::keeps_table(&model, group, rows, &audit, &rate),
            None => gluings.is_empty(),
        };
        is_kept.then_some(())?;
        let is_image = |id| {
            model.symmetry.as_ref().is_some_and(|group| !group.domain.contains(&ChamberId(id)))
        };
        let determined =
            self.claimed.iter().enumerate().filter(|(id, _)| established.is_determined(*id));
        Some(Verdict {
            judged: model.chambers.clone(),
            is_image: (0..model.chambers.len()).map(is_image).collect(),
            missed: determined.flat_map(|(_, claim)| &claim.missed).copied().collect(),
            hypotheses: self.hypotheses(&model, &rate),
            shape: claims.shape,
            refuted_maps,
            cleared,
            model,
            audit,
            rate,
        })
    }

    /// What follows from the rows, the variety's definition and the lattice, with no symmetry.
    fn establish(&self) -> Established<'_> {
        let Trial { rows, claims, is_overdue, .. } = *self;
        let mut established =
            Established::new(rows, &self.claimed, &self.walls, claims.parity_is_given, is_overdue);
        if let Some(proved) = &claims.proved {
            established.add_proved(proved);
        }
        if let Some(ConfirmedLattice { lattice, euler, .. }) = &self.lattice {
            let is_nef = |claim: &TestedChamber| {
                claim.formula.function() == euler && claim.cone.contains(&lattice.ample)
            };
            established.add_lattice(lattice, self.claimed.iter().position(is_nef));
        }
        established.spread(is_overdue);
        established
    }

    fn audit(&self, model: &Model) -> Audit {
        let mut is_checked = vec![false; self.rows.len()];
        let given = model.confirmed().map(|(id, _)| &self.claimed[id.0].given);
        let by_lattice =
            self.lattice.iter().filter(|_| model.k3.is_some()).map(|own| &own.agreeing);
        given.chain(by_lattice).flatten().for_each(|row| is_checked[row.index()] = true);
        Audit::new(model, self.rows, &is_checked)
    }

    fn hypotheses(&self, model: &Model, rate: &ErrorRate) -> Hypotheses {
        let proved = self.claims.proved.as_deref();
        let holds_on_boundary = || {
            let mut lists = [Vec::new(), Vec::new()];
            for claim in model.confirmed().map(|(id, _)| &self.claimed[id.0]) {
                claim
                    .boundary
                    .iter()
                    .for_each(|&row| lists[usize::from(claim.agrees(self.rows, row))].push(row));
            }
            for list in &mut lists {
                list.sort_unstable();
                list.dedup();
            }
            rate.also_excuses(self.rows, &lists[0], &lists[1])
        };
        // A definition that proves no cone does not show that the variety is of Calabi–Yau type.
        let is_in_theory = proved.is_none_or(|proved| !proved.phases.is_empty());
        Hypotheses {
            is_of_fano_type: is_in_theory && is_of_fano_type(model) && holds_on_boundary(),
            is_regular: proved.is_some_and(|proved| proved.is_whole_group),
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

fn withdraw_all(model: &mut Model, doubt: Doubt) {
    model.chambers.iter_mut().for_each(|chamber| chamber.withdraw(doubt.clone()));
    (model.effective_facets, model.symmetry, model.complete) = Default::default();
}

impl Verdict {
    /// What judges the formulae on faces, which must come to it larger ones first.
    pub fn boundary<'a>(&'a self, rows: &'a Rows) -> Boundary<'a> {
        Boundary { rows, rate: &self.rate, hypotheses: self.hypotheses, larger: &self.model.faces }
    }

    /// Holds the open rows against the faces, and withdraws those that fail on their images.
    pub fn audit_faces(&mut self, rows: &Rows) {
        let mut audit = self.audit.updated(&self.model, rows);
        let missed = &audit.against_symmetry;
        if missed.len() > self.audit.against_symmetry.len()
            && !self.rate.also_excuses(rows, missed, &audit.by_symmetry)
        {
            for &row in missed {
                if let Reason::Face(index) = self.model.evaluate(&rows.exact(row)).reason {
                    self.model.faces[index].status = Status::Candidate;
                    self.model.faces[index].evidence.doubts.push(Doubt::Contradicted { rows: 1 });
                }
            }
            audit = self.audit.updated(&self.model, rows);
        }
        self.audit = audit;
    }
}
