//! The flags for the output folder of a model or a survey.

use super::{Failure, progress, terminal};
use crate::api::{self, MODEL, Survey, SurveyError, Surveyed};
use crate::compare::Comparison;
use crate::model::Model;
use crate::monitor::Monitor;
use crate::report::REPORT;
use clap::builder::{PathBufValueParser, TypedValueParser};
use std::path::PathBuf;
use std::process::ExitCode;

/// Where a model and its report go.
#[derive(clap::Args)]
pub struct Destination {
    /// The folder for the results
    #[arg(long, value_name = "DIR", default_value = "moriscope-out", value_parser = folder())]
    pub out: PathBuf,
    /// Write no report.html
    #[arg(long)]
    pub no_report: bool,
}

impl Destination {
    pub fn save(&self, model: &Model, comparison: Option<&Comparison>) -> Result<(), Failure> {
        let saved = api::save(model, comparison, &self.out, !self.no_report);
        saved.map_err(|cause| Failure::at(&self.out, cause))
    }

    /// Runs a survey in the folder, and prints how it went.
    pub fn survey(
        &self,
        force: bool,
        run: impl FnOnce(&Survey, &Monitor) -> Result<Surveyed, SurveyError>,
    ) -> Result<ExitCode, Failure> {
        let survey = Survey { with_reports: !self.no_report, force, ..Survey::new(&self.out) };
        let surveyed = progress::watched(|monitor| run(&survey, monitor))?;
        terminal::conclude(terminal::harmless(&surveyed), surveyed.failed == 0)
    }

    /// Tells the user where the results are.
    pub fn announce(&self) {
        let [model, report] = [MODEL, REPORT].map(|name| self.out.join(name));
        let also =
            if self.no_report { String::new() } else { format!(" and {}", report.display()) };
        terminal::note(format_args!("Wrote {}{also}", model.display()));
    }
}

/// Reads the name of an output folder, so that a file in its place is refused before any work.
pub fn folder() -> impl TypedValueParser<Value = PathBuf> {
    let check =
        |path: PathBuf| if path.is_file() { Err("it is a file, not a folder") } else { Ok(path) };
    PathBufValueParser::new().try_map(check)
}

/// Reads the name of a model: its file, or the output folder that holds it.
pub fn model_file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|path| if path.is_dir() { path.join(MODEL) } else { path })
}

/// A saved model, for a command whose answer depends on which chamber is the nef cone.
#[derive(clap::Args)]
pub struct NamedModel {
    /// A model.json from `fit`, `probe` or `forward`, or its folder
    #[arg(value_parser = model_file())]
    model: PathBuf,
    /// Name the nef cone of the variety itself, for higher groups: a chamber, as C2, or an ample class
    #[arg(long, value_name = "CHAMBER", allow_hyphen_values = true)]
    nef: Option<String>,
}

impl NamedModel {
    pub fn load(&self) -> Result<Model, Failure> {
        let mut model = Model::load(&self.model)?;
        if let Some(choice) = &self.nef {
            api::name_nef(&mut model, choice).map_err(Failure::new)?;
        }
        Ok(model)
    }
}
