//! The output folder of one model.

use super::{Failure, terminal};
use crate::compare::Comparison;
use crate::model::Model;
use crate::report::{self, REPORT, ReportOptions};
use clap::builder::{PathBufValueParser, TypedValueParser};
use std::path::{Path, PathBuf};
use std::{fs, io};

pub const MODEL: &str = "model.json";

/// Where a model and its report go.
#[derive(clap::Args, Clone)]
pub struct Destination {
    /// The folder for the results
    #[arg(long, value_name = "DIR", default_value = "moriscope-out", value_parser = folder())]
    pub out: PathBuf,
    /// Write no report.html
    #[arg(long)]
    pub no_report: bool,
}

impl Destination {
    /// Writes the model and its report. No report or picture of another model stays beside them.
    pub fn save(&self, model: &Model) -> Result<(), Failure> {
        self.save_compared(model, None)
    }

    /// As `save`, with a comparison in the report.
    pub fn save_compared(
        &self,
        model: &Model,
        comparison: Option<&Comparison>,
    ) -> Result<(), Failure> {
        let (mut files, mut outdated, text) = (Vec::new(), Vec::new(), model.to_json());
        if !self.no_report {
            files = report::files(model, comparison, &ReportOptions::default());
        }
        let earlier = fs::read(self.out.join(MODEL));
        if !self.no_report || earlier.is_ok_and(|earlier| earlier != text.as_bytes()) {
            outdated = report::pictures(&self.out);
            outdated.push(self.out.join(REPORT));
        }
        files.push((MODEL.to_owned(), text));
        report::replace(&self.out, &files, &outdated).map_err(|cause| Failure::at(&self.out, cause))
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

/// Removes a file, if it is there.
pub fn remove(path: &Path) -> Result<(), Failure> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(Failure::at(path, cause)),
        _ => Ok(()),
    }
}
