//! `compare`: a model against a geometry or another model.

use super::class::TypedClass;
use super::results::{folder, model_file};
use super::variety::tell_doubts;
use super::{Failure, terminal};
use crate::algebra::Vector;
use crate::compare::{Reference, compare};
use crate::geometry::{self, Geometry};
use crate::model::{Model, write_atomically};
use crate::report::{self, REPORT, ReportOptions};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Say what a model and a known geometry agree on, and where they differ
#[derive(clap::Args)]
pub struct Arguments {
    /// A model.json or its folder
    #[arg(value_parser = model_file())]
    model: PathBuf,
    /// A JSON or TOML geometry, whole or partial, or another model.json; `-` reads standard input
    #[arg(value_parser = model_file())]
    geometry: PathBuf,
    /// The images of the geometry's basis vectors in the model's basis, as "1,0;2,1"
    #[arg(long, value_name = "IMAGES", allow_hyphen_values = true, value_parser = images)]
    basis: Option<Images>,
    /// Write comparison.json here, and a report with both decompositions
    #[arg(long, value_name = "DIR", value_parser = folder())]
    out: Option<PathBuf>,
    /// Write no report.html
    #[arg(long, requires = "out")]
    no_report: bool,
}

#[derive(Clone)]
struct Images(Vec<Vector>);

fn images(text: &str) -> Result<Images, &'static str> {
    let image = |image: &str| image.parse().ok().map(|TypedClass(class)| class);
    let images = text.split(';').map(image).collect::<Option<_>>().map(Images);
    images.ok_or("write integers with `,` between coordinates and `;` between images")
}

/// Whether a text is JSON with the key that every model has and no geometry may.
fn is_model(text: &str) -> bool {
    #[derive(serde::Deserialize)]
    struct Keys {
        format: Option<serde::de::IgnoredAny>,
    }
    let keys = serde_json::from_str::<Keys>(text.trim_start_matches('\u{feff}'));
    keys.is_ok_and(|keys| keys.format.is_some())
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    if arguments.model == Path::new("-") && arguments.geometry == arguments.model {
        return Err(Failure::new("only one of the two files can come from standard input"));
    }
    let (name, text) = geometry::read_text(&arguments.model)?;
    let model = Model::from_json(&name, &text)?;
    let (name, text) = geometry::read_text(&arguments.geometry)?;
    let basis = arguments.basis.as_ref().map(|images| images.0.as_slice());
    let comparison = if is_model(&text) {
        compare(&model, Reference::Model(&Model::from_json(&name, &text)?), basis)?
    } else {
        compare(
            &model,
            Reference::Geometry(&Geometry::parse(&name, &text).inspect(tell_doubts)?),
            basis,
        )?
    };
    if let Some(folder) = &arguments.out {
        let (path, in_folder) =
            (folder.join("comparison.json"), |cause| Failure::at(folder, cause));
        std::fs::create_dir_all(folder).map_err(in_folder)?;
        write_atomically(&path, comparison.to_json().as_bytes()).map_err(in_folder)?;
        let mut written = path.display().to_string();
        if !arguments.no_report {
            report::write(&model, Some(&comparison), &ReportOptions::default(), folder)
                .map_err(in_folder)?;
            written += &format!(" and {}", folder.join(REPORT).display());
        }
        terminal::note(format_args!("Wrote {written}"));
    }
    terminal::conclude(&comparison, comparison.is_consistent())
}
