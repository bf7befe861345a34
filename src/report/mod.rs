//! A model as people read it: the terminal summary, report.html, plots and exports.

pub(crate) mod export;
mod html;
pub(crate) mod notation;
pub(crate) mod plot;
mod summary;
mod verification;
mod wording;

pub(crate) use html::index::{IndexRow, index_page};
pub use summary::summary;
pub(crate) use wording::ray_rule;
pub(crate) use wording::{describe_holes, divisor_cells, explain};

use crate::compare::Comparison;
use crate::model::Model;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

pub(crate) const REPORT: &str = "report.html";

/// What the user may choose about a report.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// Planar slices to draw beside the standard pictures.
    pub(crate) slices: Vec<plot::Slice>,
    /// The heading, in place of the names of the inputs.
    pub(crate) title: Option<String>,
    /// Whether the folder above holds the index of a survey, to link to.
    pub(crate) is_in_survey: bool,
}

/// Writes `report.html` and its pictures into a folder. If that fails, the folder is as it was.
///
/// Pictures that only an earlier report there had are removed.
pub fn write(
    model: &Model,
    comparison: Option<&Comparison>,
    options: &ReportOptions,
    dir: &Path,
) -> io::Result<()> {
    replace(dir, &files(model, comparison, options), &pictures(dir))
}

/// The names and contents of the pictures and the report.
pub(crate) fn files(
    model: &Model,
    comparison: Option<&Comparison>,
    options: &ReportOptions,
) -> Vec<(String, String)> {
    let figures = plot::figures(model, comparison, &options.slices);
    let page = html::page(model, comparison, &figures, options);
    let pictures = figures.into_iter().map(|figure| (figure.file_name, figure.svg));
    pictures.chain([(REPORT.to_owned(), page)]).collect()
}

/// Puts files into a folder and removes the outdated ones that they do not replace.
///
/// All are written in full under other names before the first takes its place, so a full disk
/// loses nothing.
pub(crate) fn replace(
    dir: &Path,
    files: &[(String, String)],
    outdated: &[PathBuf],
) -> io::Result<()> {
    fs::create_dir_all(dir)?;
    let named = |name: &str, cause: io::Error| {
        io::Error::new(cause.kind(), format!("cannot write {name}: {cause}"))
    };
    let write_beside = |name: &str, content: &str| {
        if dir.join(name).is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // `File::create_new` honours the umask, where a temporary file would be private.
        let mut file = tempfile::Builder::new().make_in(dir, |path| fs::File::create_new(path))?;
        file.as_file_mut().write_all(content.as_bytes())?;
        Ok(file.into_temp_path())
    };
    let mut written = Vec::new();
    for (name, content) in files {
        written.push((name, write_beside(name, content).map_err(|cause| named(name, cause))?));
    }
    for (name, file) in written {
        file.persist(dir.join(name)).map_err(|failure| named(name, failure.error))?;
    }
    let is_left =
        |path: &&PathBuf| path.is_file() && !files.iter().any(|(name, _)| path.ends_with(name));
    outdated.iter().filter(is_left).try_for_each(fs::remove_file)
}

/// The SVG files that the folder's report names and holds word for word. A renamed or edited
/// copy is the user's own.
pub(crate) fn pictures(dir: &Path) -> Vec<PathBuf> {
    let page = fs::read_to_string(dir.join(REPORT)).unwrap_or_default();
    let is_figure = |path: &PathBuf| {
        let shown = |svg: String| page.contains(&format!("<figure>\n{svg}<figcaption>"));
        page.contains(&format!("<!--{}-->", path.display()))
            && fs::read_to_string(dir.join(path)).is_ok_and(shown)
    };
    let names = fs::read_dir(dir).into_iter().flatten().flatten().map(|entry| entry.file_name());
    names.map(PathBuf::from).filter(is_figure).map(|name| dir.join(name)).collect()
}
