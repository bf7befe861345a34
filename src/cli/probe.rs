//! `probe`: building the table from a variety's definition, or by asking an oracle.

use super::hints::{Hints, duration};
use super::input::Input;
use super::results::Destination;
use super::variety::{VarietyArguments, tell_doubts};
use super::{Failure, progress, terminal};
use crate::api::{ProbeOptions, Variety, probe_command};
use crate::fit::FitOptions;
use crate::geometry::Geometry;
use crate::model::Model;
use crate::monitor::Monitor;
use crate::probe::{Journal, OracleOptions, Probed};
use crate::report;
use crate::table::{ClassBox, Table, default_names};
use clap::value_parser;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

const EXAMPLE: &str = "\
Examples:
  moriscope probe --variety polytope.txt --out found
  moriscope probe --oracle \"python3 pycicy_oracle.py '[[1,2],[3,4]]'\" --box=-5:5,-2:14 --out p1p3

Each answer is saved in DIR/table.csv at once. After an interruption, run the same command again.
`moriscope example --help` lists ready oracles for cohomCalg, Macaulay2, pyCICY and CIPro.";

/// Find the chambers of a variety from its definition, or by asking a program for as few values as possible
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Arguments {
    /// A polytope, degrees or a configuration matrix; h0 is then computed here, with no oracle and no box. A file with many makes a survey
    #[arg(long, value_name = "FILE", required_unless_present = "oracle")]
    #[arg(conflicts_with_all = ["oracle", "region", "table", "jobs", "timeout", "retry", "dim", "calabi_yau"])]
    variety: Option<PathBuf>,
    /// A shell command that stays alive, reads one class a line (coordinates separated by spaces)
    /// and answers each with one line: h0, or `?`
    #[arg(long, value_name = "COMMAND", value_parser = command, requires = "region")]
    oracle: Option<String>,
    /// The classes that may be asked: lo:hi for each free coordinate, modN for each torsion one
    #[arg(long = "box", value_name = "lo:hi,...", allow_hyphen_values = true)]
    region: Option<ClassBox>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    hints: Hints,
    /// Start from the rows of this table; may be given several times
    #[arg(long, value_name = "FILE")]
    table: Vec<PathBuf>,
    /// Run this many oracles at once; the result does not depend on it
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// Give up a class after this long, and start the oracle again (90, 10m, 3h)
    #[arg(long, value_name = "TIME", value_parser = duration)]
    timeout: Option<Duration>,
    /// Ask for at most this many classes in this run
    #[arg(long, value_name = "N")]
    max_calls: Option<usize>,
    /// Stop asking after this long, and fit what there is
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Let the classes that got `?`, or were given up, be asked again
    #[arg(long)]
    retry: bool,
    /// Go on from the answers in DIR although the oracle's command has changed
    #[arg(long)]
    same_variety: bool,
    /// Lay out the results as a survey even for one variety, as the jobs of a cluster need
    #[arg(long, conflicts_with = "oracle", help_heading = "Surveys")]
    survey: bool,
    /// Take up again the varieties that are done with the same input and options
    #[arg(long, conflicts_with = "oracle", help_heading = "Surveys")]
    force: bool,
    #[command(flatten)]
    definition: VarietyArguments,
    #[command(flatten)]
    input: Input,
}

fn command(text: &str) -> Result<String, &'static str> {
    if text.trim().is_empty() { Err("the command is empty") } else { Ok(text.to_owned()) }
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let fit = FitOptions { time_limit: arguments.time_limit, ..arguments.hints.apply()? };
    let options = |monitor: &Monitor| ProbeOptions {
        fit: fit.watched_by(monitor),
        max_calls: arguments.max_calls,
        folder: Some(arguments.destination.out.clone()),
        name: None,
        same_variety: arguments.same_variety,
        retry: arguments.retry,
    };
    match (&arguments.variety, &arguments.oracle, &arguments.region) {
        (Some(path), ..) => of_variety(&arguments, path, &options),
        (None, Some(oracle), Some(region)) => of_oracle(&arguments, oracle, region, &options),
        _ => Err(Failure::new("give --variety, or --oracle and --box")),
    }
}

fn of_variety(
    arguments: &Arguments,
    path: &Path,
    options: &dyn Fn(&Monitor) -> ProbeOptions,
) -> Result<ExitCode, Failure> {
    let Arguments { destination, definition, .. } = arguments;
    let (selection, computing) = (definition.choice.selection(), definition.options());
    let mut listed = Geometry::read_all(path, &selection)?;
    if arguments.survey || listed.len() > 1 {
        return destination.survey(arguments.force, |survey, monitor| {
            survey.probe_listed(path, listed, &selection, &computing, &options(monitor))
        });
    }
    let geometry = listed.swap_remove(0).geometry.inspect(tell_doubts)?;
    let variety = progress::watched(|_| Variety::new(&geometry, &computing))?;
    let mut values = variety.empty_table();
    let Probed { model, ending, calls } =
        progress::watched(|monitor| variety.probe(&mut values, &options(monitor)))?;
    let closing = if variety.is_toric() {
        "A toric variety needs no values: its Cox ring gives the whole model.".to_owned()
    } else {
        format!(
            "Stopped because {}.\nClasses computed in this run: {calls}. Values in table.csv: {}.",
            ending.with_advice(),
            values.len()
        )
    };
    show(&model, destination, &closing)
}

fn of_oracle(
    arguments: &Arguments,
    command: &str,
    region: &ClassBox,
    options: &dyn Fn(&Monitor) -> ProbeOptions,
) -> Result<ExitCode, Failure> {
    let (jobs, timeout) = (arguments.jobs.into(), arguments.timeout);
    let oracle = OracleOptions { command: command.to_owned(), jobs, timeout };
    let mut values = starting_table(arguments, region)?;
    let Probed { model, ending, calls } = progress::watched(|monitor| {
        probe_command(oracle, region.bounds(), &mut values, &options(monitor))
    })?;
    let closing = format!(
        "Stopped because {}.\nOracle calls in this run: {calls}. Values in table.csv: {}. Unanswered: {}.",
        ending.with_advice(),
        values.len(),
        values.unanswered().len()
    );
    show(&model, &arguments.destination, &closing)
}

fn starting_table(arguments: &Arguments, region: &ClassBox) -> Result<Table, Failure> {
    if arguments.table.is_empty() {
        let names = arguments.input.options().names;
        if names.is_empty() {
            return Ok(Table::empty(region.rank(), region.torsion())?);
        }
        return named_table(names, region);
    }
    let table = arguments.input.read_merged(&arguments.table)?;
    region.check_group(table.rank(), table.torsion()).map_err(Failure::new)?;
    Ok(table)
}

/// A table without rows, so that `--names` serves a probe that starts from nothing.
fn named_table(names: Vec<String>, region: &ClassBox) -> Result<Table, Failure> {
    let mut variables = default_names(region.rank(), region.torsion());
    if names.len() != region.rank() {
        let rank = region.rank();
        return Err(Failure::new(format_args!(
            "--names needs one name for each range of the box: {rank}"
        )));
    }
    variables.splice(..names.len(), names);
    let table = Table::from_rows(variables, region.torsion().to_vec(), [])?;
    let cause = "--names: in a table, these would not be read as free coordinates";
    Journal::check_names(&table).map(|()| table).map_err(|_| Failure::new(cause))
}

fn show(model: &Model, destination: &Destination, closing: &str) -> Result<ExitCode, Failure> {
    destination.save(model, None)?;
    destination.announce();
    terminal::print(format_args!("{}\n{closing}\n", report::summary(model)))?;
    Ok(ExitCode::SUCCESS)
}
