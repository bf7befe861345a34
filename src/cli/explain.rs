//! `explain`: the minimal model program of one class.

use super::hints::duration;
use super::variety::VarietyArguments;
use super::{Failure, progress, terminal};
use crate::api::{ListOptions, Variety};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  moriscope explain variety.toml --class=-1000,5000
  echo '102 3 6 8 34 51' | moriscope explain - --class 40D3+25D7";

/// Show the flops and fixed divisors between an ample class and a class, and its volume and h0
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A polytope, degrees or a configuration matrix; `-` reads standard input
    variety: PathBuf,
    /// Its coordinates as `5,-2`, or a sum of toric divisors as `D3+2D7`
    #[arg(long, value_name = "CLASS", allow_hyphen_values = true)]
    class: String,
    /// Give up after this long (90, 10m, 3h)
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    definition: VarietyArguments,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let geometry = arguments.definition.choice.read(&arguments.variety)?;
    let variety = progress::watched(|_| Variety::new(&geometry, &arguments.definition.options()))?;
    let class = variety.class(&arguments.class)?;
    let explanation = progress::watched(|monitor| {
        let options = ListOptions {
            time_limit: arguments.time_limit,
            budget: None,
            monitor: Some(monitor.clone()),
        };
        variety.explain(&class, &options)
    });
    let explanation =
        explanation.ok_or(Failure::new("--class has the wrong number of coordinates"))?;
    variety.warnings().iter().skip(geometry.doubts().len()).for_each(terminal::warn);
    terminal::print(format_args!("{variety}\n\n{explanation}"))?;
    Ok(ExitCode::SUCCESS)
}
