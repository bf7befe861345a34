//! `probe --variety` on one variety, alone or as a job of a survey.

use super::Failure;
use super::survey::{Job, Solved};
use super::variety::VarietyArguments;
use crate::api;
use crate::fit::FitOptions;
use crate::geometry::Listed;
use crate::model::Model;
use crate::probe::{Budget, Event, Journal, Probed, Stop, journal_name, probe_variety};
use sha2::{Digest, Sha256};
use std::fmt;
use std::path::{Path, PathBuf};

pub struct VarietyJob<'a> {
    pub file: &'a Path,
    /// Whether the file holds other varieties too.
    pub is_list: bool,
    pub listed: Listed,
    pub definition: &'a VarietyArguments,
    pub options: &'a FitOptions,
    pub budget: &'a Budget,
    pub same_variety: bool,
}

/// How a run on a variety ended.
pub enum Closing {
    Toric,
    Probed { stop: Stop, calls: usize, rows: usize },
}

impl fmt::Display for Closing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Closing::Toric => {
                write!(out, "A toric variety needs no values: its Cox ring gives the whole model.")
            }
            Closing::Probed { stop, calls, rows } => {
                writeln!(out, "Stopped because {stop}.")?;
                write!(out, "Classes computed in this run: {calls}. Values in table.csv: {rows}.")
            }
        }
    }
}

impl VarietyJob<'_> {
    /// Goes on from the values in a folder, and keeps the new ones there.
    pub fn probe(
        &self,
        folder: &Path,
        observe: &mut dyn FnMut(Event),
    ) -> Result<(Model, Closing), Failure> {
        let (geometry, settings) = (self.listed.geometry.clone()?, self.definition.settings());
        let (variety, start) = geometry.defined_variety()?;
        if variety.is_toric {
            return Ok((geometry.forward()?, Closing::Toric));
        }
        let entry = if self.is_list { format!(", {},", self.listed.name) } else { String::new() };
        let name =
            journal_name(&variety, &format!("{}{entry}", geometry.source().sha256), settings);
        let group = (start.rank(), start.torsion());
        let mut journal =
            Journal::open(folder, group, &name, self.same_variety, Some(start.clone()))?;
        let terms = (self.options.clone(), self.budget);
        let Probed { mut model, stop, calls } =
            probe_variety(&variety, settings, &mut journal, terms, observe)?;
        model.provenance.inputs.insert(0, geometry.source().clone());
        Ok((api::finished(model), Closing::Probed { stop, calls, rows: journal.rows() }))
    }
}

impl Job for VarietyJob<'_> {
    fn path(&self) -> PathBuf {
        let entry = || self.file.with_file_name(format!("{}.entry", self.listed.name));
        if self.is_list { entry() } else { self.file.to_owned() }
    }

    fn name(&self) -> String {
        self.listed.name.clone()
    }

    fn fingerprint(&self) -> Option<String> {
        let (version, file) =
            (env!("CARGO_PKG_VERSION"), self.listed.geometry.as_ref().ok()?.source());
        let mut selection = self.definition.choice.selection();
        selection.entry = None;
        let terms =
            (version, &file.sha256, &self.listed.name, selection, self.definition.settings());
        Some(format!("{:x}", Sha256::digest(format!("{terms:?}"))))
    }

    fn solve(&self, folder: &Path) -> Result<Solved, Failure> {
        let (model, closing) = self.probe(folder, &mut |_| {})?;
        let stop = match closing {
            Closing::Probed { stop, .. } => Some(stop).filter(|&stop| stop != Stop::ClosedOff),
            Closing::Toric => None,
        };
        let is_interrupted = matches!(stop, Some(Stop::CallsSpent | Stop::TimeSpent));
        let notices = stop.iter().map(|stop| format!("stopped because {stop}")).collect();
        Ok(Solved { model, notices, is_interrupted })
    }
}
