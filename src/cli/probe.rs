//! `probe`: building the table by asking an oracle.

use super::hints::{Hints, duration};
use super::input::Input;
use super::progress::{self, Ticker};
use super::results::Destination;
use super::survey::Survey;
use super::variety::VarietyArguments;
use super::variety_job::VarietyJob;
use super::{Failure, terminal};
use crate::fit::{FitOptions, Fitter};
use crate::geometry::Geometry;
use crate::model::Model;
use crate::probe::{self, Budget, Event, Journal, OracleOptions, Processes, Source, Stop, spell};
use crate::table::{ClassBox, Table, default_names};
use crate::{api, report};
use clap::value_parser;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

const EXAMPLE: &str = "\
Examples:
  moriscope probe --variety polytope.txt --out found
  moriscope probe --oracle \"python3 pycicy_oracle.py '[[1,2],[3,4]]'\" --box=-5:5,-2:14 --out p1p3

Each answer is saved in DIR/table.csv at once. After an interruption, run the same command again.
`moriscope example --help` lists ready oracles for cohomCalg, Macaulay2, pyCICY and CIPro.";

/// An oracle that has not answered after this long may be holding its answer in a buffer.
const LONG_FIRST_ANSWER: Duration = Duration::from_secs(30);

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

/// The least and greatest value of every coordinate of a box, torsion included.
pub fn ranges(region: &ClassBox) -> Vec<(i64, i64)> {
    let residues = region.torsion().iter().map(|&order| (0, i64::from(order) - 1));
    region.bounds().iter().copied().chain(residues).collect()
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let options = arguments.hints.apply()?;
    let budget = Budget { calls: arguments.max_calls, time: arguments.time_limit };
    match (&arguments.variety, &arguments.oracle, &arguments.region) {
        (Some(path), ..) => of_variety(&arguments, path, options, &budget),
        (None, Some(oracle), Some(region)) => {
            of_oracle(&arguments, oracle, region, options, &budget)
        }
        _ => Err(Failure::new("give --variety, or --oracle and --box")),
    }
}

fn of_variety(
    arguments: &Arguments,
    path: &Path,
    options: FitOptions,
    budget: &Budget,
) -> Result<ExitCode, Failure> {
    let Arguments { destination, definition, same_variety, .. } = arguments;
    let listed = Geometry::read_all(path, &definition.choice.selection())?;
    let is_list = listed.len() > 1 || definition.choice.selection().entry.is_some();
    let job = |listed| VarietyJob {
        file: path,
        is_list,
        listed,
        definition,
        options: &options,
        budget,
        same_variety: *same_variety,
    };
    let jobs: Vec<VarietyJob> = listed.into_iter().map(job).collect();
    match &jobs[..] {
        [job] if !arguments.survey => {
            let (model, closing) = job.probe(&destination.out, &mut observer())?;
            show(&model, destination, closing)
        }
        _ => Survey { destination: destination.clone(), force: arguments.force }.run(&jobs),
    }
}

fn of_oracle(
    arguments: &Arguments,
    oracle: &str,
    region: &ClassBox,
    options: FitOptions,
    budget: &Budget,
) -> Result<ExitCode, Failure> {
    let Arguments { destination, timeout, .. } = arguments;
    let (start, group) = (starting_table(arguments, region)?, (region.rank(), region.torsion()));
    let mut journal =
        Journal::open(&destination.out, group, oracle, arguments.same_variety, start)?;
    if arguments.retry {
        journal.forget_unanswered()?;
    }
    if journal.rows() > 0 {
        terminal::note(format_args!("Going on from {} known values.", journal.rows()));
    }
    let jobs = arguments.jobs.into();
    let mut oracles =
        Processes::new(OracleOptions { command: oracle.to_owned(), jobs, timeout: *timeout });
    let (clock, mut fitter) = (Instant::now(), Fitter::new(options, None));
    let outcome = probe::run(
        &mut oracles,
        &mut journal,
        Some(&ranges(region)),
        &mut fitter,
        budget,
        &mut observer(),
    );
    let calls = oracles.calls();
    drop(oracles);
    journal.rewrite()?;
    match outcome {
        Ok(stop) => {
            terminal::note(format_args!("The probe took {:.1?}.", clock.elapsed()));
            conclude(&journal, fitter, destination, stop, calls)
        }
        Err(error) if journal.rows() == 0 => Err(error.into()),
        Err(error) => Err(Failure::new(format_args!(
            "{error}\nThe {} values so far are safe in {}, and the same command goes on from them.",
            journal.rows(),
            journal.table_path().display()
        ))),
    }
}

fn starting_table(arguments: &Arguments, region: &ClassBox) -> Result<Option<Table>, Failure> {
    if arguments.table.is_empty() {
        let names = arguments.input.options().names;
        if names.is_empty() {
            return Ok(None);
        }
        return named_table(names, region).map(Some);
    }
    let table = arguments.input.read_merged(&arguments.table)?;
    region.check_group(table.rank(), table.torsion()).map_err(Failure::new)?;
    Ok(Some(table))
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

/// Shows the events of a probe on standard error.
fn observer() -> impl FnMut(Event) {
    let ticker = Ticker::start();
    let (mut round, mut confirmed, mut planned, mut hinted) = (0, 0, 0, false);
    move |event| match event {
        Event::Planned { model, batch, calls } => {
            (round, confirmed, planned) = (round + 1, model.confirmed().count(), calls + batch);
        }
        Event::Waiting { calls, class, time } => {
            if round == 1 && time > LONG_FIRST_ANSWER && !std::mem::replace(&mut hinted, true) {
                terminal::note(
                    "Still waiting. Does the oracle flush its output after each answer?",
                );
            }
            ticker.tick(|| {
                let class = spell(class, ", ");
                format!("round {round}, call {calls} of {planned}, confirmed {confirmed}; asking ({class})")
            });
        }
        Event::Warning(text) => terminal::warn(text),
    }
}

/// Fits the table as it stands on disk.
fn conclude(
    journal: &Journal,
    mut fitter: Fitter,
    destination: &Destination,
    stop: Stop,
    calls: usize,
) -> Result<ExitCode, Failure> {
    let (rows, unanswered) = (journal.rows(), journal.unanswered().len());
    if rows == 0 && !matches!(stop, Stop::CallsSpent | Stop::TimeSpent) {
        return Err(Failure::new("the oracle gave no value for any class that it was asked"));
    }
    for (class, answers) in journal.changed_answers() {
        let (class, answers) = (spell(class, ", "), answers.join(", then "));
        terminal::warn(format_args!(
            "for ({class}) the oracle answered {answers}; repeated.csv has the record"
        ));
    }
    fitter.options = progress::shown(fitter.options.clone());
    let model = api::finished(fitter.conclude(&journal.saved_table()?));
    let counts = format_args!(
        "Oracle calls in this run: {calls}. Values in table.csv: {rows}. Unanswered: {unanswered}."
    );
    show(&model, destination, format_args!("Stopped because {}.\n{counts}", stop.beside(&model)))
}

fn show(
    model: &Model,
    destination: &Destination,
    closing: impl std::fmt::Display,
) -> Result<ExitCode, Failure> {
    destination.save(model)?;
    destination.announce();
    terminal::print(format_args!("{}\n{closing}\n", report::summary(model)))?;
    Ok(ExitCode::SUCCESS)
}
