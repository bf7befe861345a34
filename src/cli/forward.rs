//! `forward`: from a known geometry to a model.

use super::results::Destination;
use super::variety::Choice;
use super::{Failure, progress, terminal};
use crate::report;
use std::path::PathBuf;
use std::process::ExitCode;

/// Derive the chambers and formulae of a known geometry, with no table
#[derive(clap::Args)]
pub struct Arguments {
    /// A toric variety, a Cox ring or Mori chamber data; `-` reads standard input
    geometry: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    choice: Choice,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let geometry = arguments.choice.read(&arguments.geometry)?;
    let model = progress::watched(|monitor| {
        let model = geometry.forward_watched(&|stage| monitor.show_step(stage.to_string()))?;
        monitor.show_step(format!("writing {} chambers", model.chambers().len()));
        arguments.destination.save(&model, None).map(|()| model)
    })?;
    geometry.reading().iter().for_each(terminal::note);
    arguments.destination.announce();
    terminal::print(report::summary(&model))?;
    Ok(ExitCode::SUCCESS)
}
