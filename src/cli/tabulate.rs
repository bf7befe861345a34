//! `tabulate`: from a variety or a known geometry to its values.

use super::hints::duration;
use super::input::PointsInput;
use super::progress::watched;
use super::variety::VarietyArguments;
use super::{Failure, terminal};
use crate::algebra::vector;
use crate::api::{TabulateError, Tabulation};
use crate::limit::Limit;
use crate::monitor::Monitor;
use crate::table::ClassBox;
use crate::tabulate::{Classes, Omissions, Ranks, Request, Wanted};
use crate::variety::Written;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// What a shell reports of a command that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

/// Print the cohomology of line bundles on a variety, or h0 on a known geometry, as plain CSV
///
/// A list gets one row for each class, in the order given, with an empty cell for a value that was
/// not reached. A box leaves such a row out. The cheapest classes are computed first, and a time
/// limit or Ctrl-C keeps all that is done.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("wanted").required(true))]
pub struct Arguments {
    /// A hypersurface, a configuration, a toric variety, a Cox ring or Mori chamber data; `-` reads standard input
    geometry: PathBuf,
    /// The classes: lo:hi for each free coordinate, then modN for each torsion one
    #[arg(long = "box", value_name = "lo:hi,...", allow_hyphen_values = true, group = "wanted")]
    region: Option<ClassBox>,
    /// The classes, as a table without h0 or as one sum of divisors a line; `-` reads standard input
    #[arg(long = "classes", value_name = "FILE", group = "wanted")]
    list: Option<PathBuf>,
    /// A class as 5,2 or as D3+2D7-K, or a coefficient for each toric divisor; may be repeated
    #[arg(long = "class", value_name = "CLASS", allow_hyphen_values = true, group = "wanted")]
    typed: Vec<Written>,
    /// Give every cohomology group: h0, h1, ...
    #[arg(long)]
    all: bool,
    /// Compute each row again, with the next seed; exit 1 if any differs
    #[arg(long)]
    check: bool,
    /// Stop after this long; without --budget, matrices may then be as large as memory allows
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    variety: VarietyArguments,
    #[command(flatten)]
    input: PointsInput,
}

fn introduce(Ranks { member, engine, .. }: &Ranks, wanted: Wanted) {
    member.caveats.iter().for_each(terminal::warn);
    terminal::note(&member.description);
    (wanted == Wanted::AllGroups)
        .then(|| member.describe_fan())
        .flatten()
        .iter()
        .for_each(terminal::note);
    if !member.is_toric {
        let (prime, seed) = (engine.prime(), engine.settings().seed);
        terminal::note(format_args!(
            "Values that no theorem gives are ranks modulo {prime}, for random equations of seed {seed}."
        ));
    }
}

/// The first Ctrl-C ends the work and keeps what is done. The second ends the program.
fn stop_on_ctrl_c(monitor: Monitor) {
    // If a handler cannot be set, Ctrl-C ends the program at once.
    let _ = ctrlc::set_handler(move || match monitor.is_interrupted() {
        true => std::process::exit(INTERRUPTED.into()),
        false => monitor.interrupt(),
    });
}

fn report(omissions: &Omissions, cause: &str) {
    let Omissions { unanswered, late, unchecked, contradicted, first_contradicted } = omissions;
    if *unanswered > 0 {
        terminal::warn(format_args!("classes left out, as {cause}: {unanswered}"));
    }
    if *late > 0 {
        terminal::warn(format_args!("classes left out, as the time ran out: {late}"));
    }
    if *unchecked > 0 {
        terminal::warn(format_args!(
            "rows not checked, as the second computation passes a limit: {unchecked}"
        ));
    }
    if let Some(class) = first_contradicted {
        terminal::warn(format_args!(
            "classes left out, as two computations differ: {contradicted}, the first at {}; try another --seed",
            vector::show(class)
        ));
    }
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let deadline = arguments.time_limit.and_then(|time| Instant::now().checked_add(time));
    if arguments
        .list
        .as_ref()
        .is_some_and(|path| path.as_os_str() == "-" && *path == arguments.geometry)
    {
        return Err(Failure::new(
            "standard input can hold the geometry or the classes, but not both",
        ));
    }
    let geometry = arguments.variety.choice.read(&arguments.geometry)?;
    let classes = match (arguments.region, &arguments.list) {
        (Some(region), _) => Classes::Box(region),
        (_, Some(path)) => {
            let opened = Classes::open(path, &geometry, &arguments.input.options());
            let (classes, notices) = opened.map_err(Failure::new)?;
            notices.iter().for_each(terminal::warn);
            classes
        }
        _ => Classes::Written(arguments.typed),
    };
    let wanted = if arguments.all { Wanted::AllGroups } else { Wanted::Sections };
    let settings = arguments.variety.settings(arguments.time_limit.is_some());
    let request = Request { wanted, check: arguments.check, settings };
    let tabulation = watched(|_| Tabulation::new(&geometry, classes, request))?;
    let cause = match tabulation.ranks() {
        Some(ranks) => {
            introduce(ranks, wanted);
            format!("they need more than --budget {}", settings.budget)
        }
        None => {
            geometry.reading().iter().for_each(terminal::note);
            "the geometry does not determine their h0".to_owned()
        }
    };
    let (written, is_interrupted) = watched(|monitor| {
        stop_on_ctrl_c(monitor.clone());
        let limit = Limit { budget: settings.budget, deadline, monitor: Some(monitor.clone()) };
        (tabulation.write(std::io::stdout(), &limit), monitor.is_interrupted())
    });
    terminal::status("");
    let omissions = written.map_err(|error| match error {
        TabulateError::Output(cause) => Failure::from(cause),
        other => Failure::new(other),
    })?;
    report(&omissions, &cause);
    Ok(ExitCode::from(if is_interrupted {
        INTERRUPTED
    } else {
        u8::from(omissions.contradicted > 0)
    }))
}
