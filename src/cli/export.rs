//! `export`: a model as LaTeX, TikZ or a function in another language.

use super::results::NamedModel;
use super::{Failure, terminal};
use crate::report::export::{ExportFormat, TexOptions, export};
use crate::report::plot::Slice;
use std::process::ExitCode;

/// Print a model as LaTeX, as TikZ, as a function h0 in Python, Macaulay2 or Wolfram, or as a Cox ring
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    model: NamedModel,
    /// What to print
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: ExportFormat,
    /// For latex and tikz: leave out the preamble, so that the result can be \input
    #[arg(long)]
    fragment: bool,
    /// For tikz: also draw the span of two or three classes, as in 1,0,0,2:C3:b; may be repeated
    #[arg(long = "slice", value_name = "CLASSES", allow_hyphen_values = true)]
    slices: Vec<Slice>,
}

pub fn run(Arguments { model, to, fragment, slices }: Arguments) -> Result<ExitCode, Failure> {
    if fragment && !matches!(to, ExportFormat::Latex | ExportFormat::Tikz) {
        return Err(Failure::new("--fragment goes with --to latex or --to tikz"));
    }
    if !slices.is_empty() && to != ExportFormat::Tikz {
        return Err(Failure::new("--slice goes with --to tikz"));
    }
    let model = model.load()?;
    if to == ExportFormat::Geometry && model.cox.is_none() {
        return Err(Failure::new(
            "the model holds no guess at the Cox ring: no short series gave its rows",
        ));
    }
    slices.iter().try_for_each(|slice| slice.span(&model).map(drop))?;
    model.warnings.iter().for_each(terminal::warn);
    terminal::print(export(&model, to, &TexOptions { fragment, slices: &slices }))?;
    Ok(ExitCode::SUCCESS)
}
