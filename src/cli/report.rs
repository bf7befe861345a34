//! `report`: the summary, report.html and the pictures of a saved model.

use super::results::{folder, model_file};
use super::variety::tell_doubts;
use super::{Failure, terminal};
use crate::api::{JobRecord, name_nef};
use crate::compare::{self, Reference};
use crate::geometry::{self, Geometry};
use crate::model::Model;
use crate::report::plot::Slice;
use crate::report::{self, REPORT, ReportOptions};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Redraw the report and the pictures of a saved model, and print its summary
#[derive(clap::Args)]
pub struct Arguments {
    /// A model.json or its folder; `-` reads standard input
    #[arg(value_parser = model_file())]
    model: PathBuf,
    /// The folder for report.html and the SVG files [default: the model's folder]
    #[arg(long, value_name = "DIR", value_parser = folder())]
    out: Option<PathBuf>,
    /// Draw the span of two or three classes, as 1,0,0,2:C3:b; may be repeated
    #[arg(long = "slice", value_name = "CLASSES", allow_hyphen_values = true)]
    slices: Vec<Slice>,
    /// Name the nef cone of the variety itself: a chamber, as C2, or an ample class, as 5,2
    #[arg(long, value_name = "CHAMBER", allow_hyphen_values = true)]
    nef: Option<String>,
    /// Add the comparison with a geometry in the same basis; `compare --out` does more
    #[arg(long, value_name = "GEOMETRY")]
    compare: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let Arguments { model: path, out, slices, nef, compare } = arguments;
    if path == Path::new("-") && out.is_none() {
        return Err(Failure::new("name a folder with --out when the model is on standard input"));
    }
    let (name, text) = geometry::read_text(&path)?;
    let mut model = Model::from_json(&name, &text)?;
    if let Some(choice) = nef {
        name_nef(&mut model, &choice).map_err(Failure::new)?;
    }
    for slice in &slices {
        slice.span(&model)?;
    }
    let other = compare.map(|path| Geometry::read(&path)).transpose()?.inspect(tell_doubts);
    let comparison = other.map(|other| compare::compare(&model, Reference::Geometry(&other), None));
    let comparison = comparison.transpose()?;

    let beside_model = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let out = out.unwrap_or_else(|| beside_model.unwrap_or(Path::new(".")).to_owned());
    let options = ReportOptions {
        slices,
        ..JobRecord::load(&out).map(|own| own.report_options()).unwrap_or_default()
    };
    report::write(&model, comparison.as_ref(), &options, &out)
        .map_err(|cause| Failure::at(&out, cause))?;
    terminal::note(format_args!("Wrote {}", out.join(REPORT).display()));
    if comparison.is_some_and(|comparison| !comparison.is_consistent()) {
        terminal::warn("the comparison finds a contradiction; the report shows it");
    }
    terminal::print(report::summary(&model))?;
    Ok(ExitCode::SUCCESS)
}
