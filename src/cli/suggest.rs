//! `suggest`: the classes most worth computing next.

use super::hints::Hints;
use super::input::Input;
use super::{Failure, progress, terminal};
use crate::api::{SUGGESTED, Wanted, fit_and_suggest};
use crate::probe::{Suggestion, spell};
use crate::table::{ClassBox, inert_cell};
use clap::value_parser;
use std::path::PathBuf;
use std::process::ExitCode;

const EXAMPLE: &str = "\
Example, with any oracle of `probe`:
  moriscope suggest table.csv --to lines > classes.txt
  ./oracle < classes.txt | paste -d' ' classes.txt - > more.txt
  moriscope fit --merge table.csv more.txt";

/// Print the classes most worth computing next, each with its reason
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Arguments {
    /// Tables of one variety, which are merged; `-` reads standard input
    #[arg(required = true, value_name = "TABLE")]
    tables: Vec<PathBuf>,
    /// Print at most this many classes
    #[arg(long, value_name = "N", default_value_t = SUGGESTED as u32, value_parser = value_parser!(u32).range(1..=1_000_000))]
    count: u32,
    /// Stay within this box: lo:hi for each free coordinate, modN for each torsion one
    #[arg(long = "box", value_name = "lo:hi,...", allow_hyphen_values = true)]
    region: Option<ClassBox>,
    /// The form of the list
    #[arg(long, value_name = "FORM", value_enum, default_value_t = ListForm::Csv)]
    to: ListForm,
    /// Also suggest classes that the table lists without a value
    #[arg(long)]
    retry: bool,
    #[command(flatten)]
    hints: Hints,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ListForm {
    /// The coordinates and the reason, with a header
    Csv,
    /// One class a line, as an oracle reads them
    Lines,
    /// A list of lists
    Macaulay2,
    /// A list of lists
    Wolfram,
    /// A list of lists, which is also JSON
    Python,
    /// `ambientcohom` requests, to append to an input file
    Cohomcalg,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let options = arguments.hints.apply()?;
    let table = arguments.input.read_merged(&arguments.tables)?;
    let region = arguments.region.as_ref();
    if let Some(region) = region {
        region.check_group(table.rank(), table.torsion()).map_err(Failure::new)?;
    }
    let wanted = Wanted::new(&table, arguments.count as usize, region.map(ClassBox::bounds))?;
    let wanted = Wanted { retry: arguments.retry, ..wanted };
    let (model, suggestions) =
        progress::watched(|monitor| fit_and_suggest(&table, &wanted, &options.watched_by(monitor)));
    if suggestions.is_empty() {
        terminal::note(match (model.is_closed_off(), region) {
            (true, _) if !model.open_faces().is_empty() => {
                "Nothing to suggest: no class that can be asked would settle the open boundary faces."
            }
            (true, _) => "Nothing to suggest: the effective cone is closed off.",
            (false, Some(_)) => "Nothing to suggest: no class in the box would help.",
            (false, None) => "Nothing to suggest: no class was found that would help.",
        });
    }
    terminal::print(arguments.to.write(table.variables(), &suggestions)?)?;
    Ok(ExitCode::SUCCESS)
}

impl ListForm {
    fn write(self, variables: &[String], suggestions: &[Suggestion]) -> Result<String, Failure> {
        let each = |before: &str, between: &str, after: &str| -> Vec<String> {
            let classes = suggestions.iter().map(|suggestion| spell(&suggestion.class, between));
            classes.map(|class| format!("{before}{class}{after}")).collect()
        };
        Ok(match self {
            ListForm::Csv => with_reasons(variables, suggestions)?,
            ListForm::Lines => each("", " ", "\n").concat(),
            ListForm::Macaulay2 | ListForm::Wolfram => {
                format!("{{{}}}\n", each("{", ", ", "}").join(",\n "))
            }
            ListForm::Python => format!("[{}]\n", each("[", ", ", "]").join(",\n ")),
            ListForm::Cohomcalg => each("ambientcohom O(", ",", ");\n").concat(),
        })
    }
}

fn with_reasons(variables: &[String], suggestions: &[Suggestion]) -> Result<String, Failure> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let names = variables.iter().map(|name| inert_cell(name).into_owned());
    writer.write_record(names.chain(["reason".to_owned()]))?;
    for Suggestion { class, reason } in suggestions {
        let reason = inert_cell(reason).into_owned();
        writer.write_record(class.iter().map(i64::to_string).chain([reason]))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}
