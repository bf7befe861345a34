//! Which folder of a survey belongs to which table.
//!
//! A folder is claimed by creating its `source.txt`, which only one process can do. The file holds
//! the table's path as seen from the survey, so that the two can move together.

use crate::cli::Failure;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::{fs, iter};

pub const CLAIM: &str = "source.txt";
pub const SUMMARY: &str = "summary.csv";
pub const INDEX: &str = "index.html";
/// Leaves room for two parts and a number within the 255 bytes of a file name.
const LONGEST_PART: usize = 120;

/// For each table its folder: `<stem>`, or where that is shared, `<parent>-<stem>` and a number.
pub fn claim(out: &Path, tables: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let base = out.canonicalize().map_err(|cause| Failure::at(out, cause))?;
    let real: Vec<PathBuf> = tables.iter().map(|table| real_path(table)).collect();
    let mut parents = BTreeMap::<String, Vec<Option<&Path>>>::new();
    for table in &real {
        parents.entry(stem(table)).or_default().push(table.parent());
    }
    let folder_of = |table: &PathBuf| {
        let (stem, owner) = (stem(table), format!("{}\n", relative(&base, table).display()));
        let parent = table.parent().and_then(Path::file_name).map(tidy);
        let long = parent.map_or(stem.clone(), |parent| format!("{parent}-{stem}"));
        let is_ours = |name: &str| {
            fs::read(out.join(name).join(CLAIM)).is_ok_and(|text| text == owner.as_bytes())
        };
        if let Some(name) = [&stem, &long].into_iter().find(|name| is_ours(name)) {
            return Ok(out.join(name));
        }
        let is_shared = parents[&stem].iter().any(|&parent| parent != table.parent());
        let numbered = (2_u64..).map(|number| format!("{long}-{number}"));
        let names = (!is_shared).then_some(stem).into_iter().chain([long.clone()]).chain(numbered);
        for name in names.filter(|name| ![SUMMARY, INDEX].contains(&name.to_lowercase().as_str())) {
            let folder = out.join(&name);
            if take(&folder, &owner).map_err(|cause| Failure::at(&folder, cause))? || is_ours(&name)
            {
                return Ok(folder);
            }
        }
        unreachable!("the numbers do not run out")
    };
    real.iter().map(folder_of).collect()
}

/// Claims a folder, unless it is claimed already or is a file.
fn take(folder: &Path, owner: &str) -> io::Result<bool> {
    let claim = folder.join(CLAIM);
    if folder.is_file() || claim.exists() {
        return Ok(false);
    }
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    file.write_all(owner.as_bytes())?;
    match file.persist_noclobber(claim) {
        Ok(_) => Ok(true),
        Err(failure) if failure.error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
        Err(failure) => Err(failure.error),
    }
}

/// The absolute path, with links followed in its folders. The file keeps its name and may be absent.
fn real_path(table: &Path) -> PathBuf {
    let absolute = std::path::absolute(table).unwrap_or_else(|_| table.to_owned());
    let folder = absolute.parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(absolute.file_name()).map_or(absolute.clone(), |(folder, name)| folder.join(name))
}

/// The way from one real path to another.
pub fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = iter::zip(from.components(), to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(to.components().skip(shared)).collect()
}

/// `a.csv` and `a.csv.gz` both have the stem `a`.
fn stem(table: &Path) -> String {
    let is_packed = table.extension().is_some_and(|ending| ending == "gz");
    let unpacked = if is_packed { table.with_extension("") } else { table.to_owned() };
    tidy(unpacked.file_stem().unwrap_or_default())
}

/// A name for a folder that is visible, short enough, and not `..`.
fn tidy(name: &OsStr) -> String {
    let name = name.to_string_lossy().replace(char::is_control, "_");
    match name.trim_start_matches('.') {
        "" => "table".to_owned(),
        name => name[..name.floor_char_boundary(LONGEST_PART)].to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stems_stay_inside_the_survey() {
        for (path, name) in
            [("x/a.csv.gz", "a"), ("a.b.m2", "a.b"), ("...csv", "table"), (".a.csv", "a")]
        {
            assert_eq!(stem(Path::new(path)), name);
        }
        assert_eq!(
            relative(Path::new("/a/b/out"), Path::new("/a/t.csv")),
            Path::new("../../t.csv")
        );
    }
}
