//! `holes`: the classes of the effective cone that have no section.

use super::results::model_file;
use super::{Failure, terminal};
use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Int, vector};
use crate::model::Model;
use crate::report::describe_holes;
use crate::table::ClassBox;
use std::path::PathBuf;
use std::process::ExitCode;

/// The most classes of a box, each of which is evaluated.
const MAX_CLASSES: u64 = 100_000_000;

/// Describe the classes of the effective cone that have no section
#[derive(clap::Args)]
pub struct Arguments {
    /// A model.json from `fit`, `probe` or `forward`, or its folder
    #[arg(value_parser = model_file())]
    model: PathBuf,
    /// Print the holes in this box as CSV, in place of their families
    #[arg(long = "box", value_name = "LO:HI,..", allow_hyphen_values = true)]
    region: Option<ClassBox>,
}

pub fn run(Arguments { model, region }: Arguments) -> Result<ExitCode, Failure> {
    let model = Model::load(model)?;
    let Some(region) = region else {
        terminal::print(describe_holes(&model))?;
        return Ok(ExitCode::SUCCESS);
    };
    let orders = model.torsion().iter().map(|order| order.to_i64().and_then(|n| n.try_into().ok()));
    let orders: Vec<u32> = orders.map(|order| order.unwrap_or(u32::MAX)).collect();
    region.check_group(model.rank(), &orders).map_err(Failure::new)?;
    if region.size().is_none_or(|size| size > MAX_CLASSES) {
        return Err(Failure::new(
            "the box has more than 100 million classes; without --box, `holes` describes all",
        ));
    }
    let classes = lexicographic(region.ranges().collect());
    let mut withheld = 0_u64;
    let holes = classes.map(|class| vector::from_i64(&class)).filter(|class| {
        let verdict = model.is_hole(class);
        withheld += u64::from(verdict.is_none());
        verdict == Some(true)
    });
    let rows = holes.map(|class| class.iter().map(Int::to_string).collect());
    terminal::print_csv(model.variables().iter().cloned(), rows)?;
    if withheld > 0 {
        terminal::warn(format_args!(
            "the model withholds h0 of {withheld} of the box's classes, which may be holes too"
        ));
    }
    Ok(ExitCode::SUCCESS)
}
