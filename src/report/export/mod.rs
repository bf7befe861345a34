//! A model as LaTeX, as TikZ, or as a function `h0` in another language. All output is ASCII.

mod cases;
mod geometry;
mod header;
mod latex;
mod program;
mod prose;
#[cfg(test)]
mod tests;

use super::plot::{self, Slice};
use super::wording::NO_PICTURE;
use crate::model::Model;
use header::provenance;
use program::{Language, program};

/// What [`Model::export`] can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ExportFormat {
    /// A LaTeX document with the formulae by cases, and tables of the chambers and walls
    Latex,
    /// A LaTeX document with the pictures, drawn in TikZ
    Tikz,
    /// A Python module that defines an exact function h0
    Python,
    /// A Macaulay2 file that defines an exact function h0
    Macaulay2,
    /// A Wolfram Language file that defines an exact function h0
    Wolfram,
    /// A geometry file for `forward`, with the guessed degrees of the Cox ring
    Geometry,
}

/// The choices for the two TeX formats.
#[derive(Default)]
pub struct TexOptions<'a> {
    /// Whether to leave out the preamble, so that the result can be `\input`.
    pub fragment: bool,
    pub slices: &'a [Slice],
}

impl Model {
    /// The model as a whole file in another format.
    ///
    /// The three programming languages define a function `h0` that agrees with
    /// [`Model::evaluate`], and that signals where it has no answer.
    ///
    /// ```
    /// use moriscope::{ExportFormat, Geometry};
    ///
    /// let plane = "dimension = 2\ncox.generators = [[1], [1], [1]]";
    /// let model = Geometry::parse("plane.toml", plane)?.forward()?;
    /// assert!(model.export(ExportFormat::Latex).contains(r"\frac{1}{2} (a + 1) (a + 2)"));
    /// assert!(model.export(ExportFormat::Python).contains("def h0(a: int) -> int:"));
    /// # Ok::<(), moriscope::GeometryError>(())
    /// ```
    pub fn export(&self, format: ExportFormat) -> String {
        export(self, format, &TexOptions::default())
    }
}

pub fn export(model: &Model, format: ExportFormat, options: &TexOptions) -> String {
    let (packages, body) = match format {
        ExportFormat::Python => return program(model, Language::Python),
        ExportFormat::Macaulay2 => return program(model, Language::Macaulay2),
        ExportFormat::Wolfram => return program(model, Language::Wolfram),
        ExportFormat::Geometry => return geometry::geometry(model),
        ExportFormat::Latex => (latex::PACKAGES, latex::body(model)),
        ExportFormat::Tikz => ("amsmath,amssymb,tikz", figures(model, options.slices)),
    };
    let header: String = provenance(model).iter().map(|line| format!("% {line}\n")).collect();
    if options.fragment {
        return format!("{header}% It needs \\usepackage{{{packages}}}.\n{body}");
    }
    format!(
        "{header}\\documentclass{{article}}\n\\usepackage[a4paper,margin=2cm]{{geometry}}\n\
         \\usepackage{{{packages}}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

fn figures(model: &Model, slices: &[Slice]) -> String {
    let figure = |(picture, caption): &(String, String)| {
        format!(
            "\\begin{{figure}}[htbp]\n\\centering\n{picture}\n\\caption{{{caption}}}\n\\end{{figure}}\n"
        )
    };
    match &plot::tikz_pictures(model, slices)[..] {
        [] if model.unlisted_data().is_some() => format!("{NO_PICTURE}\n"),
        [] => "The model has no chamber to draw.\n".to_owned(),
        pictures => pictures.iter().map(figure).collect::<Vec<_>>().join("\n"),
    }
}
