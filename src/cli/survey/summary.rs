//! `summary.csv` and `index.html`, made afresh from the entries on disk.

use super::entry::Entry;
use super::folders::{CLAIM, INDEX, SUMMARY, relative};
use crate::cli::{Failure, terminal};
use crate::model::write_atomically;
use crate::report::{IndexRow, REPORT, index_page};
use crate::table::inert_cell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

const COLUMNS: [&str; 19] = [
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
];

/// The page has fewer columns, so that it fits a screen.
const HEADINGS: [&str; 8] =
    ["table", "status", "rank", "dim", "chambers", "periods", "volume", "c₂·D"];

/// Writes the summary of some surveys into a folder, and describes it in two lines.
pub fn write(surveys: &[PathBuf], out: &Path) -> Result<String, Failure> {
    let in_out = |cause| Failure::at(out, cause);
    // Under the lock, the last process to write has seen the entries of all before it. Where the
    // file system has no locks, `summarize` makes good what a race has left out.
    let lock = fs::File::create(out.join(".lock")).map_err(in_out)?;
    let _ = lock.lock();
    let base = out.canonicalize().map_err(in_out)?;
    let mut entries = BTreeMap::new();
    for survey in surveys {
        for folder in folders(survey).map_err(|cause| Failure::at(survey, cause))? {
            entries.insert(relative(&base, &folder), Entry::load(&folder));
        }
    }
    let (mut rows, mut lines, mut statuses) = (Vec::new(), Vec::new(), BTreeMap::new());
    for (folder, entry) in entries {
        let name = folder.to_string_lossy().into_owned();
        let entry = entry.unwrap_or_else(|| Entry::pending(&folder));
        *statuses.entry(entry.cell("status").to_owned()).or_insert(0) += 1;
        let cell = |column| if column == "folder" { &name } else { entry.cell(column) }.to_owned();
        rows.push(COLUMNS.map(cell));
        let has_report = entry.has_model() && out.join(folder).join(REPORT).is_file();
        lines.push(IndexRow { folder: has_report.then_some(name), cells: in_brief(&entry).into() });
    }
    let [summary, index] = [SUMMARY, INDEX].map(|name| out.join(name));
    write_atomically(&summary, &spreadsheet(&rows)?)
        .map_err(|cause| Failure::at(&summary, cause))?;
    let page = index_page(&HEADINGS, &lines);
    write_atomically(&index, page.as_bytes()).map_err(|cause| Failure::at(&index, cause))?;
    let counts: Vec<_> =
        statuses.iter().map(|(status, count)| format!("{count} {status}")).collect();
    let (counts, summary, index) = (counts.join(", "), summary.display(), index.display());
    Ok(terminal::harmless(format_args!("In the survey: {counts}.\nSee {summary} and {index}\n")))
}

/// The real paths of the folders that tables have claimed in a survey.
pub fn folders(survey: &Path) -> io::Result<Vec<PathBuf>> {
    let inside = fs::read_dir(survey.canonicalize()?)?.map(|entry| Ok(entry?.path()));
    let mut folders = inside.collect::<io::Result<Vec<_>>>()?;
    folders.retain(|folder| folder.join(CLAIM).is_file());
    Ok(folders)
}

/// The cells under [`HEADINGS`].
fn in_brief(entry: &Entry) -> [String; HEADINGS.len()] {
    let plain = |column| entry.cell(column).to_owned();
    let remark = |before: &str, column| match entry.cell(column) {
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

fn spreadsheet(rows: &[[String; COLUMNS.len()]]) -> Result<Vec<u8>, Failure> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(COLUMNS)?;
    for row in rows {
        let one_line = row.iter().map(|cell| cell.replace(char::is_control, " "));
        writer.write_record(one_line.map(|cell| inert_cell(cell.trim_start()).into_owned()))?;
    }
    Ok(writer.into_inner()?)
}
