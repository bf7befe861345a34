//! `summary.csv` and `index.html`, made afresh from the records on disk.

use super::error::SurveyError;
use super::folders::{INDEX, LOCK, SUMMARY, claimed, relative};
use super::record::JobRecord;
use crate::model::write_atomically;
use crate::report::{IndexRow, REPORT, index_page};
use crate::table::inert_cell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

const COLUMNS: [&str; 20] = [
    "table",
    "folder",
    "status",
    "rank",
    "torsion",
    "dimension",
    "calabi_yau",
    "chambers",
    "candidates",
    "periods",
    "rows",
    "unresolved_rows",
    "suspects",
    "volume",
    "c2",
    "message",
    "flops",
    "exceptional",
    "group",
    "definition",
];

/// The page has fewer columns, so that it fits a screen.
const HEADINGS: [&str; 8] =
    ["table", "status", "rank", "dim", "chambers", "periods", "volume", "c₂·D"];

/// The content of a survey's `summary.csv`. It prints as the count of each status, and where the
/// files are.
#[derive(Clone, Debug)]
pub struct SurveySummary {
    folder: PathBuf,
    rows: Vec<[String; COLUMNS.len()]>,
}

impl SurveySummary {
    /// For each table or variety in the survey's folder, the name and the cell of every column.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Vec<(&'static str, &str)>> {
        self.rows
            .iter()
            .map(|row| COLUMNS.into_iter().zip(row.iter().map(String::as_str)).collect())
    }
}

impl fmt::Display for SurveySummary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut statuses = BTreeMap::new();
        for [_, _, status, ..] in &self.rows {
            *statuses.entry(status).or_insert(0) += 1;
        }
        let counts: Vec<_> =
            statuses.iter().map(|(status, count)| format!("{count} {status}")).collect();
        let [summary, index] = [SUMMARY, INDEX].map(|name| self.folder.join(name));
        writeln!(formatter, "In the survey: {}.", counts.join(", "))?;
        writeln!(formatter, "See {} and {}", summary.display(), index.display())
    }
}

/// Writes the summary of a folder, and of some other surveys, into that folder.
pub fn write(out: &Path, others: &[PathBuf]) -> Result<SurveySummary, SurveyError> {
    let in_out = |cause| SurveyError::at(out, cause);
    // Under the lock, the last process to write has seen the records of all before it. Where the
    // file system has no locks, `summarize` makes good what a race has left out.
    let lock = fs::File::create(out.join(LOCK)).map_err(in_out)?;
    let _ = lock.lock();
    let base = out.canonicalize().map_err(in_out)?;
    let mut records = BTreeMap::new();
    for survey in others.iter().map(PathBuf::as_path).chain([out]) {
        for folder in claimed(survey)? {
            records.insert(relative(&base, &folder), JobRecord::load(&folder));
        }
    }
    let (mut rows, mut lines) = (Vec::new(), Vec::new());
    for (folder, record) in records {
        let name = folder.to_string_lossy().into_owned();
        let record = record.unwrap_or_else(|| JobRecord::pending(&folder));
        let cell = |column| if column == "folder" { &name } else { record.cell(column) }.to_owned();
        rows.push(COLUMNS.map(cell));
        let has_report = record.has_model() && out.join(folder).join(REPORT).is_file();
        lines
            .push(IndexRow { folder: has_report.then_some(name), cells: in_brief(&record).into() });
    }
    let mut headings = HEADINGS.to_vec();
    let definitions = rows.iter().map(|[.., definition]| definition);
    if definitions.clone().any(|own| !own.is_empty()) {
        headings.splice(..1, ["entry", "variety"]);
        lines.iter_mut().zip(definitions).for_each(|(line, own)| line.cells.insert(1, own.clone()));
    }
    for (name, bytes) in
        [(SUMMARY, spreadsheet(&rows)), (INDEX, index_page(&headings, &lines).into())]
    {
        let path = out.join(name);
        write_atomically(&path, &bytes).map_err(|cause| SurveyError::at(&path, cause))?;
    }
    Ok(SurveySummary { folder: out.to_owned(), rows })
}

/// The cells under [`HEADINGS`].
fn in_brief(record: &JobRecord) -> [String; HEADINGS.len()] {
    let plain = |column| record.cell(column).to_owned();
    let remark = |before: &str, column| match record.cell(column) {
        "" | "0" | "no" => String::new(),
        "yes" => before.to_owned(),
        cell => format!("{before}{cell}"),
    };
    [
        plain("table"),
        plain("status") + &remark("; suspects: ", "suspects") + &remark("; ", "message"),
        plain("rank") + &remark("; torsion: ", "torsion"),
        plain("dimension") + &remark(", CY", "calabi_yau"),
        plain("chambers") + &remark("; candidates: ", "candidates"),
        plain("periods"),
        plain("volume"),
        plain("c2"),
    ]
}

fn spreadsheet(rows: &[[String; COLUMNS.len()]]) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in [&COLUMNS.map(str::to_owned)].into_iter().chain(rows) {
        let one_line = row.iter().map(|cell| cell.replace(char::is_control, " "));
        let cells = one_line.map(|cell| inert_cell(cell.trim_start()).into_owned());
        writer.write_record(cells).expect("memory takes any record");
    }
    writer.into_inner().expect("memory takes any record")
}
