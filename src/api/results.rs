//! The output folder of one model.

use crate::compare::Comparison;
use crate::model::Model;
use crate::report::{self, REPORT, ReportOptions};
use std::path::Path;
use std::{fs, io};

pub const MODEL: &str = "model.json";

/// Writes a model, and its report if that is wanted. No report or picture of another model stays
/// beside them.
pub fn save(
    model: &Model,
    comparison: Option<&Comparison>,
    folder: &Path,
    with_report: bool,
) -> io::Result<()> {
    save_as(model, comparison, folder, with_report.then(ReportOptions::default).as_ref())
}

/// The same with a report if there are options for one.
pub fn save_as(
    model: &Model,
    comparison: Option<&Comparison>,
    folder: &Path,
    report: Option<&ReportOptions>,
) -> io::Result<()> {
    let (mut outdated, text) = (Vec::new(), model.to_json());
    let mut files = report.map_or(Vec::new(), |options| report::files(model, comparison, options));
    let earlier = fs::read(folder.join(MODEL));
    if report.is_some() || earlier.is_ok_and(|earlier| earlier != text.as_bytes()) {
        outdated = report::pictures(folder);
        outdated.push(folder.join(REPORT));
    }
    files.push((MODEL.to_owned(), text));
    report::replace(folder, &files, &outdated)
}
