//! From a file to its geometries: JSON or TOML keys, or the text of another program.

use super::description::Description;
use super::error::{Fault, GeometryError, GeometryText};
use super::file::Geometry;
use super::schema;
use super::varieties::{self, Selection};
use crate::table::{ReadOptions, Source, binary_as_text, decode, is_binary_table};
use crate::variety::{self, Entry, ReadError};
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

/// The longest geometry or model file that is read.
const MAX_BYTES: u64 = 1 << 28;
/// The longest line that names a variety in a survey.
const LONGEST_LINE: usize = 100;

/// One variety of a file. A fault in it leaves the others usable.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    /// In a list, the stem of the file and the number of the entry, as `cicylist-7887`.
    pub name: String,
    pub geometry: Result<Geometry, GeometryError>,
    /// Its text, if that is one short line.
    line: Option<String>,
}

impl Listed {
    /// The variety on one line: as the file has it, or else by its matrix.
    pub fn definition(&self) -> Option<String> {
        self.line.clone().or_else(|| {
            self.geometry.as_ref().ok()?.description.definition.as_ref().map(varieties::in_brief)
        })
    }
}

/// The name and the text of a file, or of standard input if the path is `-`. It may be packed
/// with gzip, and in any encoding that a table may have.
pub fn read_text(path: &Path) -> Result<(String, String), GeometryError> {
    let (name, mut bytes) = (path.display().to_string(), Vec::new());
    let input: std::io::Result<Box<dyn Read>> = match name.as_str() {
        "-" => Ok(Box::new(std::io::stdin())),
        _ => std::fs::File::open(path).map(|file| Box::new(file) as _),
    };
    let length = input.and_then(|input| input.take(MAX_BYTES).read_to_end(&mut bytes));
    if length.map_err(|cause| GeometryError::new(&name, None, cause))? as u64 == MAX_BYTES {
        return Err(GeometryError::new(&name, None, "the file is larger than 256 MB"));
    }
    decoded(&name, bytes).map(|text| (name, text))
}

fn decoded(name: &str, bytes: Vec<u8>) -> Result<String, GeometryError> {
    if is_binary_table(&bytes) {
        return binary_as_text(&bytes).map_err(|cause| GeometryError::new(name, None, cause));
    }
    match String::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') => Ok(text),
        Ok(text) => tidied(name, text.as_bytes()),
        Err(error) => tidied(name, error.as_bytes()),
    }
}

/// Plain text, with ASCII in place of typographic signs.
fn tidied(name: &str, bytes: &[u8]) -> Result<String, GeometryError> {
    let text = decode(bytes, &ReadOptions::default()).map(String::from);
    text.map_err(|cause| GeometryError::new(name, None, cause))
}

/// Empties the lines that are comments in any table, but that JSON and TOML do not allow.
fn without_fences(text: &str) -> String {
    let is_kept =
        |line: &str| !["```", "//"].iter().any(|mark| line.trim_start().starts_with(mark));
    text.split_inclusive('\n').map(|line| if is_kept(line) { line } else { "\n" }).collect()
}

/// Whether a text is a JSON object or a TOML table, and no record of CIPro's.
fn has_keys(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    let is_key = |key: &str| {
        key.split('.').map(|part| part.trim().trim_matches(['"', '\''])).all(|word| {
            word.starts_with(char::is_alphabetic)
                && word.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
        })
    };
    if let Some(inside) = text.trim_start().strip_prefix('{') {
        let is_record = text.contains("\"Conf\"") && !text.contains("\"dimension\"");
        return inside.trim_start().starts_with(['"', '}']) && !is_record;
    }
    match first.strip_prefix('[') {
        Some(header) => header.trim_start_matches('[').split(']').next().is_some_and(is_key),
        None => first.split_once('=').is_some_and(|(key, value)| {
            is_key(key) && !["{{", "<|"].iter().any(|open| value.trim_start().starts_with(open))
        }),
    }
}

fn source(name: &str, text: &str) -> Source {
    let file = Path::new(name).file_name().map_or(name.into(), |file| file.to_string_lossy());
    Source { name: file.into(), sha256: format!("{:x}", Sha256::digest(text)) }
}

/// The text as it stands comes first, since a name may hold typographic signs on purpose.
fn of_keys(
    name: &str,
    text: &str,
    plain: &str,
    selection: &Selection,
) -> Result<Geometry, GeometryError> {
    let read = |text| {
        let document = GeometryText::new(name, text);
        document.read::<schema::File>().map(|file| (document, file))
    };
    let (document, file) =
        read(text).or_else(|error| if plain == text { Err(error) } else { read(plain) })?;
    if selection.lattice.is_some() || selection.entry.as_ref().is_some_and(|entry| entry != "1") {
        let cause = "--entry and --lattice are for lists and matrices; this file names one geometry by its keys";
        return Err(GeometryError::new(name, None, cause));
    }
    let description =
        varieties::definition(&file).and_then(|definition| Description::new(file, definition));
    let description = description
        .and_then(|whole| selection.apply(whole))
        .map_err(|fault| document.blame(fault))?;
    Ok(Geometry { document, source: source(name, text), description })
}

/// The entries that are selected, each with its name.
fn entries(
    name: &str,
    plain: &str,
    selection: &Selection,
) -> Result<Vec<(String, Entry)>, GeometryError> {
    let entries = variety::read(plain, selection.lattice);
    let entries =
        entries.map_err(|ReadError { line, cause }| GeometryError::new(name, line, cause))?;
    let file = Path::new(name.trim_end_matches(".gz")).file_stem().filter(|_| name != "-");
    let (stem, count) =
        (file.map_or("variety".into(), |stem| stem.to_string_lossy()), entries.len());
    let mut named = Vec::new();
    for (entry, position) in entries.into_iter().zip(1_usize..) {
        let number = entry.number.clone().unwrap_or(position.to_string());
        if selection.entry.as_ref().is_none_or(|wanted| *wanted == number) {
            let is_alone = count == 1 && entry.number.is_none();
            named.push((
                if is_alone { stem.to_string() } else { format!("{stem}-{number}") },
                entry,
            ));
        }
    }
    if named.is_empty() {
        let wanted = selection
            .entry
            .as_ref()
            .map_or(String::new(), |entry| format!(" {entry} among its {count}"));
        return Err(GeometryError::new(name, None, format!("the file has no entry{wanted}")));
    }
    Ok(named)
}

/// With `is_single`, a file with several selected varieties is refused before any is checked.
fn list(
    name: &str,
    text: &str,
    selection: &Selection,
    is_single: bool,
) -> Result<Vec<Listed>, GeometryError> {
    let plain = without_fences(&tidied(name, text.as_bytes())?);
    if plain.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#')) {
        return Err(GeometryError::new(name, None, "the file is empty, or has only comments"));
    }
    // An assignment in Python, or a list of records in JSON, looks like keys at first.
    let is_foreign = || {
        GeometryText::new(name, &plain).read::<schema::File>().is_err()
            && variety::read(&plain, selection.lattice).is_ok()
    };
    if has_keys(&plain) && !is_foreign() {
        let geometry = of_keys(name, text, &plain, selection)?;
        return Ok(vec![Listed {
            name: geometry.name().to_owned(),
            geometry: Ok(geometry),
            line: None,
        }]);
    }
    let (entries, source) = (entries(name, &plain, selection)?, source(name, text));
    if is_single && entries.len() > 1 {
        let cause = format!("the file has {} varieties; choose one with --entry", entries.len());
        return Err(GeometryError::new(name, None, cause));
    }
    let (lines, count): (Vec<&str>, _) = (plain.lines().collect(), entries.len());
    let starts: BTreeSet<usize> = entries.iter().map(|(_, entry)| entry.line).collect();
    let has_text = |line: Option<&&str>| {
        line.is_some_and(|own| !own.trim().is_empty() && !own.starts_with('#'))
    };
    let check = |(own, entry): (String, Entry)| {
        let (document, file) = (
            GeometryText::entry(name, entry.line),
            schema::File { name: Some(own.clone()), ..Default::default() },
        );
        let definition = (entry.define)().map_err(|cause| Fault::new("", cause));
        let description = definition
            .and_then(|definition| selection.apply(Description::new(file, Some(definition))?));
        let geometry = match description {
            Ok(description) => Ok(Geometry { document, source: source.clone(), description }),
            Err(fault) => Err(document.blame(fault)),
        };
        let ends_there = |line: &usize| !has_text(lines.get(*line)) || starts.contains(&(line + 1));
        let line =
            Some(entry.line).filter(ends_there).and_then(|line| lines.get(line.checked_sub(1)?));
        let line = line.filter(|line| line.len() <= LONGEST_LINE && starts.len() == count);
        Listed {
            name: own,
            geometry,
            line: line.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")),
        }
    };
    Ok(entries.into_par_iter().map(check).collect())
}

impl Geometry {
    /// Reads a file with one geometry, or standard input if the path is `-`. It has JSON or TOML
    /// keys, or defines a variety as PALP, the CICY list, CIPro or cohomCalg do.
    pub fn read(path: impl AsRef<Path>) -> Result<Geometry, GeometryError> {
        Geometry::read_selected(path.as_ref(), &Selection::default())
    }

    /// Reads the text of such a file; `name` stands for it in errors.
    pub fn parse(name: &str, text: &str) -> Result<Geometry, GeometryError> {
        list(name, text, &Selection::default(), true)?.swap_remove(0).geometry
    }

    /// The same from its bytes, which may be packed with gzip. From a list, `entry` takes the
    /// variety with that `Num` in the CICY list, and else that at this position from 1.
    pub fn from_bytes(
        name: &str,
        bytes: Vec<u8>,
        entry: Option<u64>,
    ) -> Result<Geometry, GeometryError> {
        let selection =
            Selection { entry: entry.map(|entry| entry.to_string()), ..Selection::default() };
        list(name, &decoded(name, bytes)?, &selection, true)?.swap_remove(0).geometry
    }

    /// The one geometry that a selection leaves of a file.
    pub(crate) fn read_selected(
        path: &Path,
        selection: &Selection,
    ) -> Result<Geometry, GeometryError> {
        let (name, text) = read_text(path)?;
        list(&name, &text, selection, true)?.swap_remove(0).geometry
    }

    /// All the geometries that a selection leaves of a file, in its order; there is at least one.
    pub(crate) fn read_all(
        path: &Path,
        selection: &Selection,
    ) -> Result<Vec<Listed>, GeometryError> {
        let (name, text) = read_text(path)?;
        list(&name, &text, selection, false)
    }
}
