//! `divisors`: the rigid prime divisors of a model, as CSV.

use super::results::NamedModel;
use super::{Failure, terminal};
use crate::report::divisor_cells;
use std::process::ExitCode;

/// Print the rigid prime divisors of a model, as CSV
///
/// After the class come the groups of its structure sheaf and the model on which they are taken,
/// what it contracts to, the toric divisors of that class, and its orbit under the symmetries.
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    model: NamedModel,
    /// Of infinitely many, list those with no coordinate beyond this, and some of each orbit
    #[arg(long, value_name = "N", default_value_t = 10)]
    size: u64,
}

pub fn run(Arguments { model, size }: Arguments) -> Result<ExitCode, Failure> {
    let model = model.load()?;
    let cause = format!("too many divisors have coordinates up to {size}; give a smaller --size");
    let divisors = model.rigid_divisors(size).ok_or(Failure::new(cause))?;
    if !model.is_closed_off() {
        terminal::warn("the model does not close off the effective cone, so there may be more");
    } else if model.has_endless_chambers() && !divisors.is_empty() {
        terminal::note(format_args!("Those with a coordinate beyond {size} are not all listed."));
    }
    let groups = (0..model.dimension().unwrap_or(0)).map(|degree| format!("h{degree}_O"));
    let others = ["groups_on", "contracts_to", "chamber", "toric", "orbit", "reason"];
    let header = model.variables().iter().cloned().chain(groups).chain(others.map(String::from));
    let rows = divisors.iter().map(|divisor| divisor_cells(&model, divisor));
    terminal::print_csv(header, rows)?;
    Ok(ExitCode::SUCCESS)
}
