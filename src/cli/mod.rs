//! The command line: one module for each command, and the exit status.

mod class;
mod compare;
mod completions;
mod cones;
mod convert;
mod divisors;
mod eval;
mod example;
mod explain;
mod export;
mod failure;
mod fit;
mod forward;
mod hints;
mod holes;
mod input;
mod pointer;
mod probe;
mod progress;
mod report;
mod results;
mod suggest;
mod summarize;
mod tabulate;
mod terminal;
mod variety;
mod verify;

use clap::Parser;
use failure::Failure;
use std::ffi::OsString;
use std::process::ExitCode;

const CLOSING_HELP: &str = "\
To try it:  moriscope example | moriscope fit -

Exit status: 0 on success, also when regions stay unresolved; 1 when `compare` finds a
contradiction, `verify` finds a claim that does not stand, or a table of a survey fails; 2 for bad
input or usage.

The method is that of \"Global Sections and Birational Geometry of Calabi-Yau Type Varieties\"
by Andrei Constantin, Andre Lukas and Elijah Sheridan.";

/// Exact Mori chambers and formulae from a table of h0 values
#[derive(Parser)]
#[command(name = "moriscope", version, after_help = CLOSING_HELP)]
enum Command {
    Fit(fit::Arguments),
    Eval(eval::Arguments),
    Divisors(divisors::Arguments),
    Holes(holes::Arguments),
    Cones(cones::Arguments),
    Verify(verify::Arguments),
    Convert(convert::Arguments),
    Suggest(suggest::Arguments),
    Probe(probe::Arguments),
    Forward(forward::Arguments),
    Tabulate(tabulate::Arguments),
    Explain(explain::Arguments),
    Compare(compare::Arguments),
    Report(report::Arguments),
    Export(export::Arguments),
    Summarize(summarize::Arguments),
    Example(example::Arguments),
    Completions(completions::Arguments),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    main_with(std::env::args_os().collect())
}

/// The same for a process, such as Python's, whose own arguments are others. It is called once.
pub fn main_with(arguments: Vec<OsString>) -> ExitCode {
    let outcome = match Command::parse_from(pointer::ARGUMENTS.get_or_init(|| arguments)) {
        Command::Fit(arguments) => fit::run(arguments),
        Command::Eval(arguments) => eval::run(arguments),
        Command::Divisors(arguments) => divisors::run(arguments),
        Command::Holes(arguments) => holes::run(arguments),
        Command::Cones(arguments) => cones::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Suggest(arguments) => suggest::run(arguments),
        Command::Probe(arguments) => probe::run(arguments),
        Command::Forward(arguments) => forward::run(arguments),
        Command::Tabulate(arguments) => tabulate::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Compare(arguments) => compare::run(arguments),
        Command::Report(arguments) => report::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Summarize(arguments) => summarize::run(arguments),
        Command::Example(arguments) => example::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    };
    outcome.unwrap_or_else(terminal::fail)
}
