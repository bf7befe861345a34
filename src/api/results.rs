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
    let (mut files, mut outdated, text) = (Vec::new(), Vec::new(), model.to_json());
    if with_report {
        files = report::files(model, comparison, &ReportOptions::default());
    }
    let earlier = fs::read(folder.join(MODEL));
    if with_report || earlier.is_ok_and(|earlier| earlier != text.as_bytes()) {
        outdated = report::pictures(folder);
        outdated.push(folder.join(REPORT));
    }
    files.push((MODEL.to_owned(), text));
    report::replace(folder, &files, &outdated)
}
