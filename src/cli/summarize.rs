//! `summarize`: one summary for one or several surveys.

use super::results::folder;
use super::{Failure, terminal};
use crate::api::Survey;
use std::path::PathBuf;
use std::process::ExitCode;

/// Write summary.csv and index.html afresh for a survey, or merge those of several
#[derive(clap::Args)]
pub struct Arguments {
    /// The output folder of a `fit` on many tables
    #[arg(required = true, value_name = "SURVEY")]
    surveys: Vec<PathBuf>,
    /// The folder for the summary; needed for several surveys [default: the survey's own]
    #[arg(long, value_name = "DIR", value_parser = folder())]
    out: Option<PathBuf>,
}

pub fn run(Arguments { surveys, out }: Arguments) -> Result<ExitCode, Failure> {
    let out = match (out, &surveys[..]) {
        (Some(out), _) => out,
        (None, [only]) => only.clone(),
        (None, _) => return Err(Failure::new("name a folder for the merged summary with --out")),
    };
    terminal::print(terminal::harmless(Survey::new(out).summarize(&surveys)?))?;
    Ok(ExitCode::SUCCESS)
}
