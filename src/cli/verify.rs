//! `verify`: the certifier alone, on a saved model.

use super::input::Input;
use super::results::model_file;
use super::{Failure, progress, terminal};
use crate::api::verify_text;
use crate::geometry;
use std::path::PathBuf;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  moriscope verify model.json table.csv             judge the model afresh
  moriscope verify model.json table.csv later.csv   also test it on rows computed later";

/// Judge a saved model against a table afresh, with no search; exit 1 if something confirmed does not stand
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A model.json or its folder
    #[arg(value_parser = model_file())]
    model: PathBuf,
    /// Tables of the model's variety, which are merged; `-` reads standard input
    #[arg(required = true, value_name = "TABLE")]
    tables: Vec<PathBuf>,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let (name, text) = geometry::read_text(&arguments.model)?;
    let table = arguments.input.read_merged(&arguments.tables)?;
    let verification = progress::watched(|_| verify_text(&name, &text, &table))?;
    terminal::conclude(verification.to_string(), verification.stands())
}
