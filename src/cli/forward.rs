//! `forward`: from a known geometry to a model.

use super::results::Destination;
use super::state::with_state;
use super::{Failure, terminal};
use crate::geometry::Geometry;
use crate::report;
use std::path::PathBuf;
use std::process::ExitCode;

/// Derive the chambers and formulae of a known geometry, with no table
#[derive(clap::Args)]
pub struct Arguments {
    /// A JSON or TOML file with a Cox ring or Mori chamber data; `-` reads standard input
    geometry: PathBuf,
    #[command(flatten)]
    destination: Destination,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let geometry = Geometry::read(&arguments.geometry)?;
    let model = with_state(|tell| {
        let model = geometry.forward_watched(&|stage| tell(stage.to_string()))?;
        tell(format!("writing {} chambers", model.chambers().len()));
        arguments.destination.save(&model).map(|()| model)
    })?;
    arguments.destination.announce();
    terminal::print(report::summary(&model))?;
    Ok(ExitCode::SUCCESS)
}
