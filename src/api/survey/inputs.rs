//! The tables of a survey: files as named, and folders searched to any depth.

use super::error::SurveyError;
use super::folders::{CLAIM, SUMMARY};
use crate::api::results::MODEL;
use crate::table::{ReadOptions, why_no_table};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// What lies beside tables and never is one. Tables themselves go by any ending.
const OTHER_ENDINGS: [&str; 14] = [
    "bib", "html", "ipynb", "jpg", "md", "nb", "pdf", "png", "py", "sbatch", "sh", "svg", "toml",
    "yaml",
];
const OTHER_NAMES: [&str; 5] = [MODEL, SUMMARY, "geometry.json", "Makefile", "README"];

/// A larger file is read as a table without a look at it first.
const EXAMINED_BYTES: u64 = 1 << 20;
const SKIPPED_SHOWN: usize = 20;

/// Each table once, in the order named, and by name within a folder; and what was passed over, in words.
pub fn list(
    paths: &[PathBuf],
    out: &Path,
    reading: &ReadOptions,
) -> Result<(Vec<PathBuf>, Vec<String>), SurveyError> {
    let mut search = TableSearch {
        out: out.canonicalize().ok(),
        reading: reading.clone(),
        ..TableSearch::default()
    };
    for path in paths {
        if path.as_os_str() == "-" {
            return Err(SurveyError::Refused(
                "a survey takes files, not `-`; for one variety, add --merge".into(),
            ));
        }
        search.add(path.clone())?;
    }
    let mut notes = Vec::new();
    if let [first, ..] = &search.passed_over[..] {
        let (count, first) = (search.passed_over.len(), first.display());
        notes.push(format!("Files passed over by their names: {count}, such as {first}"));
    }
    for (path, kind) in search.no_tables.iter().take(SKIPPED_SHOWN) {
        notes.push(format!("Passed over {}, which is no table ({kind})", path.display()));
    }
    if let Some(more @ 1..) = search.no_tables.len().checked_sub(SKIPPED_SHOWN) {
        notes.push(format!("Passed over {more} more files that are no tables"));
    }
    Ok((search.tables, notes))
}

#[derive(Default)]
struct TableSearch {
    out: Option<PathBuf>,
    reading: ReadOptions,
    /// Real paths, so that links lead neither round in circles nor to a table twice.
    seen: BTreeSet<PathBuf>,
    tables: Vec<PathBuf>,
    passed_over: Vec<PathBuf>,
    /// Passed over for their content, each with what it is.
    no_tables: Vec<(PathBuf, &'static str)>,
}

impl TableSearch {
    fn add(&mut self, path: PathBuf) -> Result<(), SurveyError> {
        if !self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
            return Ok(());
        }
        if !path.is_dir() {
            self.tables.push(path);
            return Ok(());
        }
        let inside = fs::read_dir(&path)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let inside: BTreeSet<PathBuf> = inside.map_err(|cause| SurveyError::at(&path, cause))?;
        for path in inside {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            if name.starts_with('.') || self.holds_results(&path) {
                continue;
            }
            let is_other = OTHER_NAMES.contains(&&*name) || OTHER_ENDINGS.contains(&&*ending);
            // Reading a named pipe could wait for ever. A broken link is kept, to fail aloud.
            if !path.is_dir() && (is_other || path.exists() && !path.is_file()) {
                self.passed_over.push(path);
            } else if let Some(kind) = self.why_no_table(&path) {
                self.no_tables.push((path, kind));
            } else {
                self.add(path)?;
            }
        }
        Ok(())
    }

    fn why_no_table(&self, path: &Path) -> Option<&'static str> {
        path.metadata().ok().filter(|file| file.is_file() && file.len() <= EXAMINED_BYTES)?;
        let is_latex = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("tex"));
        why_no_table(&fs::read(path).ok()?, is_latex, &self.reading)
    }

    fn holds_results(&self, path: &Path) -> bool {
        path.is_dir() && (path.join(CLAIM).exists() || path.canonicalize().ok() == self.out)
    }
}
