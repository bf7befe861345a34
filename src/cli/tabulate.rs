//! `tabulate`: from a known geometry to its table.

use super::state::with_state;
use super::variety::VarietyArguments;
use super::{Failure, terminal};
use crate::algebra::vector;
use crate::table::ClassBox;
use crate::tabulate::{Omissions, Request};
use std::path::PathBuf;
use std::process::ExitCode;

/// Print the table of h0 values of a variety or a known geometry, as plain CSV
#[derive(clap::Args)]
pub struct Arguments {
    /// A hypersurface, a configuration, a toric variety, a Cox ring or Mori chamber data; `-` reads standard input
    geometry: PathBuf,
    /// The classes: lo:hi for each free coordinate, then modN for each torsion one
    #[arg(long = "box", value_name = "lo:hi,...", allow_hyphen_values = true)]
    region: ClassBox,
    /// Give every cohomology group: h0, h1, ...
    #[arg(long)]
    all: bool,
    /// Compute each row again, with the next seed and by Serre duality; exit 1 if any differs
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    variety: VarietyArguments,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let geometry = arguments.variety.choice.read(&arguments.geometry)?;
    let request = Request {
        all_groups: arguments.all,
        check: arguments.check,
        settings: arguments.variety.settings(),
    };
    let tabulation = with_state(|_| geometry.tabulate(&arguments.region, request))?;
    if let Some(ranks) = tabulation.ranks() {
        let (variety, engine) = (&ranks.variety, &ranks.engine);
        variety.caveats.iter().for_each(terminal::warn);
        terminal::note(&variety.description);
        if arguments.all && variety.phases().len() > 1 {
            let rays: Vec<String> =
                variety.nef().rays().iter().map(|ray| vector::show(ray)).collect();
            terminal::note(format_args!(
                "Higher cohomology is that of the phase where {} are nef.",
                rays.join(", ")
            ));
        }
        if !variety.is_toric {
            let (prime, seed) = (engine.prime(), engine.settings().seed);
            terminal::note(format_args!(
                "Values that no theorem gives are ranks modulo {prime}, for random equations of seed {seed}."
            ));
        }
    } else {
        geometry.reading().iter().for_each(terminal::note);
    }
    let Omissions { unanswered, unchecked, contradicted, first_contradicted } =
        with_state(|tell| {
            let count = |done| tell(format!("classes: {done} of {}", tabulation.rows));
            count(0);
            tabulation.write(std::io::stdout(), count)
        })?;
    terminal::status("");
    if unanswered > 0 {
        let cause = match tabulation.ranks() {
            Some(_) => format!("their matrices pass --budget {}", request.settings.budget),
            None => "the geometry does not determine their h0".to_owned(),
        };
        terminal::warn(format_args!("classes left out, as {cause}: {unanswered}"));
    }
    if unchecked > 0 {
        terminal::warn(format_args!(
            "rows not checked, as the second computation passes the budget: {unchecked}"
        ));
    }
    if let Some(class) = first_contradicted {
        terminal::warn(format_args!(
            "classes left out, as two computations differ: {contradicted}, the first at {}; try another --seed",
            vector::show(&class)
        ));
    }
    Ok(ExitCode::from(u8::from(contradicted > 0)))
}
