//! `fit`: from a table to a model, or from many tables to a survey.

use super::hints::{Hints, duration};
use super::input::Input;
use super::results::Destination;
use super::variety::tell_doubts;
use super::{Failure, pointer, progress, terminal};
use crate::api::Recipe;
use crate::compare::{self, Reference};
use crate::fit::FitOptions;
use crate::geometry::Geometry;
use crate::report;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  moriscope fit table.csv                       writes moriscope-out/model.json and report.html
  moriscope fit --merge table.csv more.txt      several files, one variety
  moriscope fit tables/ --out survey            a folder for each table, and survey/summary.csv";

/// Find the chambers and formulae that a table of h0 values shows
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A table of h0 values, or `-` for standard input. Several tables, or a folder, make a survey
    #[arg(required = true, value_name = "TABLE")]
    tables: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    hints: Hints,
    /// Read the files as one table of one variety
    #[arg(long)]
    merge: bool,
    /// Fail if a row contradicts the confirmed formulae
    #[arg(long)]
    strict: bool,
    /// End the search after this long, with the partial result (90, 10m, 3h); in a survey, per table
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Name the nef cone of the variety itself: a chamber, as C2, or an ample class, as 5,2
    #[arg(long, value_name = "CHAMBER", allow_hyphen_values = true)]
    nef: Option<String>,
    /// Compare the result with a known geometry, in the summary and the report; exit 1 if they differ
    #[arg(long, value_name = "GEOMETRY")]
    compare: Option<PathBuf>,
    /// Lay out the results as a survey even for one table, as the jobs of a cluster need
    #[arg(long, conflicts_with = "merge", help_heading = "Surveys")]
    survey: bool,
    /// Fit again the tables that are done with the same input and options
    #[arg(long, help_heading = "Surveys")]
    force: bool,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let Arguments { tables, destination, input, merge, strict, nef, compare, force, .. } =
        arguments;
    let options = FitOptions { time_limit: arguments.time_limit, ..arguments.hints.apply()? };
    let recipe = |monitor: &_| Recipe { options: options.watched_by(monitor), strict, nef };
    if arguments.survey || !merge && (tables.len() > 1 || tables[0].is_dir()) {
        if compare.is_some() {
            return Err(Failure::new("--compare is for one variety, not for a survey"));
        }
        return destination.survey(force, |survey, monitor| {
            survey.fit_by(&tables, &input.options(), &recipe(monitor))
        });
    }
    let known = compare.map(Geometry::read).transpose()?.inspect(tell_doubts);
    let table = input.read_merged(&tables)?;
    let model = progress::watched(|monitor| recipe(monitor).fit(&table)).map_err(Failure::new)?;
    drop(table);
    let comparison = known.map(|known| compare::compare(&model, Reference::Geometry(&known), None));
    // The fit is worth keeping even if the geometry turns out not to hold together.
    destination.save(&model, comparison.as_ref().and_then(|result| result.as_ref().ok()))?;
    destination.announce();
    let comparison = comparison.transpose()?;

    let mut text = report::summary(&model);
    text.extend(comparison.iter().map(|comparison| format!("\n{comparison}")));
    if !model.is_closed_off() || !model.open_faces().is_empty() {
        let command = pointer::suggest_command(&tables);
        text += &format!("\nFor a list of classes to compute next, as CSV:\n  {command}\n");
    }
    terminal::conclude(text, comparison.is_none_or(|comparison| comparison.is_consistent()))
}
