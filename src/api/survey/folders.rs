//! Which folder of a survey belongs to which table.
//!
//! A folder is claimed by creating its `source.txt`, which only one process can do. The file holds
//! the table's path as seen from the survey, so that the two can move together.

use super::error::SurveyError;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::{fs, iter};

pub const CLAIM: &str = "source.txt";
pub const LOCK: &str = ".lock";
pub const SUMMARY: &str = "summary.csv";
pub const INDEX: &str = "index.html";
/// Leaves room for two parts and a number within the 255 bytes of a file name.
const LONGEST_PART: usize = 120;

/// The folders of one survey, as the tables of one run claim them.
pub struct Folders<'a> {
    out: &'a Path,
    real_out: PathBuf,
    /// For each stem, the folders that hold a table with it.
    parents: BTreeMap<String, BTreeSet<PathBuf>>,
}

impl<'a> Folders<'a> {
    pub fn new(out: &'a Path, tables: &[PathBuf]) -> Result<Folders<'a>, SurveyError> {
        let real_out = fs::create_dir_all(out).and_then(|()| out.canonicalize());
        let mut parents = BTreeMap::<String, BTreeSet<PathBuf>>::new();
        for table in tables.iter().map(|table| real_path(table)) {
            parents.entry(stem(&table)).or_default().extend(table.parent().map(Path::to_owned));
        }
        Ok(Folders {
            out,
            real_out: real_out.map_err(|cause| SurveyError::at(out, cause))?,
            parents,
        })
    }

    /// What `source.txt` says of a table.
    pub fn source(&self, table: &Path) -> String {
        format!("{}\n", relative(&self.real_out, &real_path(table)).display())
    }

    /// The folder of a table: `<stem>`, or where that is shared, `<parent>-<stem>` and a number.
    /// One that `suits` turns down is passed over.
    pub fn claim(
        &self,
        table: &Path,
        suits: &dyn Fn(&Path) -> io::Result<bool>,
    ) -> Result<PathBuf, SurveyError> {
        let (source, table) = (self.source(table), real_path(table));
        let (stem, parent) = (stem(&table), table.parent().and_then(Path::file_name).map(tidy));
        let long = parent.map_or(stem.clone(), |parent| format!("{parent}-{stem}"));
        let is_ours = |folder: &Path| {
            fs::read(folder.join(CLAIM)).is_ok_and(|text| text == source.as_bytes())
        };
        let earlier = [&stem, &long].into_iter().filter(|name| is_ours(&self.out.join(name)));
        let plain = (self.parents[&stem].len() == 1).then_some(&stem);
        let numbered = (2_u64..).map(|number| format!("{long}-{number}"));
        let names = earlier.chain(plain).chain([&long]).cloned().chain(numbered);
        for name in names.filter(|name| ![SUMMARY, INDEX].contains(&name.to_lowercase().as_str())) {
            let folder = self.out.join(&name);
            let is_had = || -> io::Result<bool> {
                Ok((create_once(&folder, CLAIM, &source)? || is_ours(&folder)) && suits(&folder)?)
            };
            if is_had().map_err(|cause| SurveyError::at(&folder, cause))? {
                return Ok(folder);
            }
        }
        unreachable!("the numbers do not run out")
    }
}

/// The real paths of the folders that tables have claimed in a survey, in order.
pub fn claimed(survey: &Path) -> Result<Vec<PathBuf>, SurveyError> {
    let inside = survey.canonicalize().and_then(fs::read_dir);
    let inside = inside.and_then(|inside| inside.map(|entry| Ok(entry?.path())).collect());
    let inside: BTreeSet<PathBuf> = inside.map_err(|cause| SurveyError::at(survey, cause))?;
    Ok(inside.into_iter().filter(|folder| folder.join(CLAIM).is_file()).collect())
}

/// Writes a file whole, unless it is there already or its folder is a file. Only one process can.
pub fn create_once(folder: &Path, name: &str, text: &str) -> io::Result<bool> {
    let path = folder.join(name);
    if folder.is_file() || path.exists() {
        return Ok(false);
    }
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    file.write_all(text.as_bytes())?;
    match file.persist_noclobber(path) {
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
