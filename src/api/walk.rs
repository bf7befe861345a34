//! The model of a smooth Calabi–Yau threefold from a walk of its movable cone, and its recheck.

use super::probe::ProbeOptions;
use super::variety::Variety;
use crate::algebra::{Int, Vector, vector};
use crate::certify::{Audit, Rows, against_rows, certify_walk};
use crate::fit::summarise;
use crate::known::listed;
use crate::limit::Limit;
use crate::model::{
    ChamberId, Clearance, Finding, Model, MoriData, Provenance, Standing, Stated, Subject,
    Verification, write_atomically,
};
use crate::mori::Curves;
use crate::probe::{Ending, Journal, ProbeError, Probed};
use crate::table::Table;
use crate::variety::Smooth;
use crate::walk::{Halt, Walk};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;
use std::time::Instant;

/// The shares of a time limit by which the search, the clearing of rays and the listing end.
const SCHEDULE: [f64; 3] = [0.75, 0.9, 0.97];

/// What an unfinished walk leaves in its folder, beside its values.
#[derive(Default, Serialize, Deserialize)]
struct Counts {
    curves: Vec<Curves>,
    /// How often curves were counted towards each ray.
    attempts: Vec<(Vector, u32)>,
}

impl Counts {
    fn load(path: &Path, ample: &Vector) -> Result<Counts, ProbeError> {
        let text = match std::fs::read_to_string(path) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                return Ok(Counts::default());
            }
            other => other.map_err(|cause| ProbeError::at(path, cause))?,
        };
        let damaged = |cause: &dyn std::fmt::Display| {
            ProbeError::at(path, format!("{cause}; delete this file to count again"))
        };
        let counts: Counts = serde_json::from_str(&text).map_err(|cause| damaged(&cause))?;
        let suits = |own: &Curves| {
            own.class.len() == ample.len() && vector::dot(&own.class, ample) > 0.into()
        };
        counts
            .curves
            .iter()
            .all(suits)
            .then_some(counts)
            .ok_or_else(|| damaged(&"these are not curves of the variety"))
    }

    fn save(walk: &Walk, path: &Path) -> std::io::Result<()> {
        let curves = walk
            .facts
            .counts
            .iter()
            .map(|(class, count)| Curves { class: class.clone(), count: count.clone() });
        let counts = Counts {
            curves: curves.collect(),
            attempts: walk.attempts.clone().into_iter().collect(),
        };
        write_atomically(path, &serde_json::to_vec(&counts)?)
    }
}

impl Variety {
    /// The model that some data give, with its chambers if they are few.
    fn model_of(
        &self,
        mori: MoriData,
        provenance: Provenance,
        walk: &mut Walk,
        limit: &Limit,
    ) -> Model {
        let empty = Model {
            dimension: Some(3),
            calabi_yau: true,
            ..Model::empty(provenance, self.member.variables.clone(), self.member.group.clone())
        };
        let mut model =
            listed(&empty, &mori, limit).unwrap_or(Model { complete: mori.closed, ..empty });
        let mut is_nef = BTreeMap::new();
        for chamber in &mut model.chambers {
            let is_proved = |ray: &Vector| {
                chamber.exceptional.iter().any(|own| vector::primitive(own.clone()) == *ray)
                    || *is_nef.entry(ray.clone()).or_insert_with(|| walk.is_nef_in_fan(ray, limit))
            };
            chamber.evidence.proved = chamber.cone.rays().iter().all(is_proved);
        }
        let nef = self.geometry.ample().unwrap_or(mori.nef.clone());
        Model { mori: Some(MoriData { nef, ..mori }), ..model }
    }

    /// Walks the movable cone. The model has no birational layer yet.
    pub(super) fn probe_by_walls(
        &self,
        smooth: &Smooth,
        journal: &mut Journal,
        options: &ProbeOptions,
    ) -> Result<Probed, ProbeError> {
        let (start, budget) = (Instant::now(), self.engine.settings().budget);
        let [searching, clearing, listing] = SCHEDULE.map(|share| Limit {
            budget,
            deadline: options
                .fit
                .time_limit
                .and_then(|time| start.checked_add(time.mul_f64(share))),
            monitor: options.fit.monitor.clone(),
        });
        let (monitor, path, known) =
            (options.fit.monitor(), journal.counts_path(), journal.table()?);
        monitor.show_round("walking the movable cone".to_owned());
        let mut walk = Walk::new(smooth, &self.engine, searching);
        let counts = path
            .as_ref()
            .map(|path| Counts::load(path, &smooth.ample))
            .transpose()?
            .unwrap_or_default();
        walk.learn(counts.curves);
        walk.attempts.extend(counts.attempts);
        walk.earlier =
            known.rows().map(|(class, value)| (vector::from_i64(class), value.clone())).collect();
        walk.calls_left = options.max_calls.unwrap_or(usize::MAX);

        // With this value, the folder's table is one that `verify` reads even if no other is needed.
        walk.facts.values.insert(vector::zero(smooth.ample.len()), Int::ONE);

        let outcome = walk.close();
        let ending = match outcome {
            Ok(_) => Ending::ClosedOff,
            Err(Halt::Budget) => Ending::TooDear,
            Err(Halt::Memory) => Ending::TooLarge,
            Err(Halt::Contradiction) => Ending::Contradicted,
            Err(Halt::Interrupted) if walk.calls_left == 0 => Ending::CallsSpent,
            Err(Halt::Interrupted) => Ending::TimeSpent,
        };
        monitor.show_round("confirming what was found".to_owned());
        let mori = outcome.unwrap_or_else(|_| walk.salvage(clearing.deadline));

        let values = walk
            .facts
            .values
            .iter()
            .filter_map(|(class, value)| Some((vector::to_i64(class)?, value)));
        let fresh: Vec<_> = values.filter(|(class, _)| known.find(class).is_none()).collect();
        let calls = fresh.len();
        fresh
            .into_iter()
            .try_for_each(|(class, value)| journal.record(class, Some(value.clone())))?;
        journal.rewrite()?;
        if let Some(path) = &path {
            let saved = match mori.closed {
                true if path.exists() => std::fs::remove_file(path),
                true => Ok(()),
                false => Counts::save(&walk, path),
            };
            saved.map_err(|cause| ProbeError::at(path, cause))?;
        }

        monitor.show_round("listing the chambers".to_owned());
        let table = journal.saved_table()?;
        let (rows, provenance) =
            (Rows::new(&table), Provenance::new(table.sources().to_vec(), Vec::new()));
        let mut model = self.model_of(mori, provenance, &mut walk, &listing);
        model.rows =
            Some(summarise(&model, &rows, &Audit::new(&model, &rows, &vec![false; rows.len()])));
        Ok(Probed { model, ending, calls })
    }

    /// Computes again all that a model's Mori chamber data rest on, and all that follows from them.
    /// Nothing unless this is a smooth Calabi–Yau threefold.
    pub(super) fn verify_walk(&self, stated: &Stated, table: &Table) -> Option<Verification> {
        let (smooth, rows) = (self.smooth()?, Rows::new(table));
        let (model, stored) = match stated.model.as_ref()? {
            Ok(model) => (model, model.mori.as_ref()?),
            Err(error) => {
                let standing = Standing::Refused(error.to_string());
                let findings =
                    vec![Finding { subject: Subject::File, is_relied_on: true, standing }];
                let empty = Model::empty(
                    stated.provenance.clone(),
                    table.variables().to_vec(),
                    rows.group.clone(),
                );
                return Some(against_rows(&empty, &rows, &[], (findings, BTreeMap::new())));
            }
        };
        let limit = Limit::of(crate::cohomology::Settings::LARGE_BUDGET);
        let mut walk = Walk::new(smooth, &self.engine, limit.clone());
        let judged =
            walk.replay(stored).ok().and_then(|claims| certify_walk(&claims, &walk.facts).ok());
        let Some((mori, mut findings)) = judged else {
            let findings = vec![Finding::plain(Subject::Rays, false)];
            return Some(against_rows(model, &rows, &[], (findings, BTreeMap::new())));
        };
        let (own, theirs) = (&mori.data, &stored.data);
        let classes =
            |mori: &MoriData| mori.rays.iter().map(|ray| ray.class.clone()).collect::<Vec<_>>();
        let parts = [
            (
                Subject::Threefold,
                (&own.threefold, &own.ample, &own.height)
                    == (&theirs.threefold, &theirs.ample, &theirs.height),
            ),
            (Subject::Flops, own.flops == theirs.flops),
            (Subject::Rays, classes(&mori) == classes(stored)),
            (Subject::Bases, theirs.bases.iter().all(|base| own.bases.contains(base))),
        ];
        findings.extend(parts.map(|(subject, holds)| Finding::plain(subject, holds)));
        let stands = findings.iter().all(Finding::holds);
        let mut cleared = BTreeMap::new();
        mori.rays
            .iter()
            .for_each(|ray| *cleared.entry(Clearance::Walked(ray.rule)).or_default() += 1);

        let derived = match model.chambers.is_empty() {
            true => Model {
                complete: mori.closed,
                ..Model::empty(model.provenance.clone(), Vec::new(), rows.group.clone())
            },
            false => self.model_of(stored.clone(), model.provenance.clone(), &mut walk, &limit),
        };
        let chambers = model.chambers.iter().enumerate().map(|(at, own)| {
            (
                Subject::Chamber(ChamberId(at)),
                derived.chambers.get(at).is_some_and(|other| {
                    (&own.cone, &own.formula, &own.exceptional, &own.facets)
                        == (&other.cone, &other.formula, &other.exceptional, &other.facets)
                }),
            )
        });
        let faces = model
            .faces
            .iter()
            .enumerate()
            .map(|(at, own)| (Subject::Face(at), derived.faces.contains(own)));
        let whole = [
            (Subject::EffectiveCone, model.outer_forms().eq(derived.outer_forms())),
            (Subject::Symmetry, model.symmetry == derived.symmetry),
            (Subject::File, model.complete == derived.complete && model.k3.is_none()),
        ];
        findings.extend(
            chambers
                .chain(faces)
                .chain(whole)
                .map(|(subject, holds)| Finding::plain(subject, stands && holds)),
        );
        Some(against_rows(model, &rows, &[], (findings, cleared)))
    }
}
