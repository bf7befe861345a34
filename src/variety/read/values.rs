//! The varieties in nested values: matrices, records with a key `Conf`, and lists of either.

use super::entry::{Entry, ReadError, is_separator};
use super::intersection::ListedIntersection;
use super::matrix::{self, Meaning};
use super::notation::{Plain, factor};
use crate::algebra::{Int, Vector};
use crate::table::{Kind, Passage, Value, passages};
use crate::variety::polytope::Lattice;

const UNKNOWN: &str = "expected a geometry: JSON or TOML keys, a matrix of integers, PALP text, an \
    entry of the CICY list, a CIPro association or a cohomCalg input file";

/// A value under one of these names belongs to a geometry file, and is no matrix to guess at.
const KEYS: [&str; 12] = [
    "ample",
    "chambers",
    "cox",
    "degrees",
    "dimension",
    "effective",
    "exceptional",
    "generators",
    "hypersurface",
    "relations",
    "symmetries",
    "toric",
];

pub fn read(plain: &Plain, lattice: Option<Lattice>) -> Result<Vec<Entry>, ReadError> {
    let meaning = match lattice.or(plain.lattice) {
        Some(lattice) => Meaning::Polytope(lattice),
        None if plain.has_dimensions => Meaning::Configuration,
        None => Meaning::Open,
    };
    // In a single row, no other shows that an entry is missing.
    let bare = plain.text.trim_matches(is_separator);
    if !bare.contains(['\n', '[', '{', '(']) && (bare.contains(",,") || bare.contains(";;")) {
        return Err(ReadError { line: None, cause: "the row has an empty cell".into() });
    }
    let mut entries = Vec::new();
    for passage in passages(plain.text.as_bytes(), &|word| factor(word).is_some())? {
        let (skipped, whole) = (passage.skipped.clone(), whole(passage));
        if let (Some(size), Some(rows)) = (plain.size, rows(&whole))
            && size != [rows.len(), rows[0].len()]
        {
            let cause = format!("the title announces {} rows of {} entries", size[0], size[1]);
            return Err(ReadError::at(whole.line as usize, cause));
        }
        let doubt = |entry: Entry| {
            let doubts = skipped.iter().map(|notice| format!("In reading the matrix, {notice}."));
            doubts.fold(entry, Entry::doubted)
        };
        let found = match &fields(&whole)[..] {
            [(name, value)] if is_assignment(&whole, name) => {
                recognise(value, meaning.or_named(name))
            }
            _ => recognise(&whole, meaning),
        };
        entries.extend(found?.into_iter().map(doubt));
    }
    if entries.is_empty() {
        return Err(ReadError { line: None, cause: UNKNOWN.into() });
    }
    Ok(entries)
}

/// All the values of a passage as one list. A line of numbers is one row, and so is a flat list.
fn whole(passage: Passage) -> Value {
    let mut values = Vec::new();
    for line in passage.rows {
        match line.cells.iter().all(Value::is_scalar) {
            true => values.push(Value::list(line.line, line.cells)),
            false => values.extend(line.cells),
        }
    }
    Value::list(values.first().map_or(1, |first| first.line), values)
}

fn is_reserved(key: &str) -> bool {
    key.split('.').any(|part| KEYS.contains(&part))
}

/// Whether all the values are one, under a name that is the user's own.
fn is_assignment(whole: &Value, name: &str) -> bool {
    whole.items().is_some_and(|items| items.len() == 1) && !is_reserved(name)
}

fn recognise(value: &Value, meaning: Meaning) -> Result<Vec<Entry>, ReadError> {
    let (line, fields) = (value.line as usize, fields(value));
    let unknown = || ReadError::at(line, UNKNOWN);
    if fields.iter().any(|(key, _)| is_reserved(key)) {
        return Err(unknown());
    }
    if let Some(entry) = record(&fields, line).or_else(|| fourfold_record(value)) {
        return Ok(vec![entry]);
    }
    if let Some(rows) = rows(value) {
        return Ok(vec![Entry::new(line, move || matrix::define(&rows, meaning))]);
    }
    if let Some(rows) = rows_with_factors(value) {
        return Ok(vec![Entry::new(line, move || matrix::define(&rows, Meaning::Configuration))]);
    }
    let items = value.items().ok_or_else(unknown)?;
    let is_integer = |item: &Value| item.integer().is_some();
    if items.iter().all(Value::is_scalar) && items.iter().any(is_integer) {
        let place = items.iter().take_while(|item| is_integer(item)).count() + 1;
        return Err(ReadError::at(line, format!("entry {place} of the row is no integer")));
    }
    if fields.is_empty() {
        let each: Result<Vec<_>, _> = items.iter().map(|item| recognise(item, meaning)).collect();
        return Ok(each?.into_iter().flatten().collect());
    }
    // Records under one key, beside such keys as a title. A matrix there may be a mistyped geometry.
    let lists: Vec<&Value> =
        fields.iter().map(|field| field.1).filter(|own| !own.is_scalar()).collect();
    match lists[..] {
        [records] if fields.len() == items.len() && are_records(records) => {
            recognise(records, meaning)
        }
        _ => Err(unknown()),
    }
}

fn are_records(value: &Value) -> bool {
    let has_degrees = |item: &Value| fields(item).iter().any(|(key, _)| key == "conf");
    has_degrees(value) || value.items().is_some_and(|items| items.iter().all(has_degrees))
}

/// The keys of a record in lower case, with their values.
fn fields(record: &Value) -> Vec<(String, &Value)> {
    let items = record.items().unwrap_or_default().iter();
    let pairs = items.filter_map(|item| match &item.kind {
        Kind::Pair(pair) => Some((pair[0].text()?.to_lowercase(), &pair[1])),
        _ => None,
    });
    pairs.collect()
}

fn row(value: &Value) -> Option<Vector> {
    let row = value.items()?.iter().map(Value::integer).collect::<Option<Vector>>();
    row.filter(|row| !row.is_empty())
}

/// The rows of a matrix of integers; there is at least one.
pub fn rows(value: &Value) -> Option<Vec<Vector>> {
    rows_by(value, row)
}

/// The same where each row opens with the name of a projective space, which gives its dimension.
fn rows_with_factors(value: &Value) -> Option<Vec<Vector>> {
    rows_by(value, |row| {
        let (space, degrees) = row.items()?.split_first()?;
        let dimension = Int::from(factor(space.text()?)?);
        [Some(dimension)].into_iter().chain(degrees.iter().map(Value::integer)).collect()
    })
}

/// A single row is a matrix too.
fn rows_by(value: &Value, row: fn(&Value) -> Option<Vector>) -> Option<Vec<Vector>> {
    let rows = row(value).map(|only| vec![only]);
    let rows = rows.or_else(|| value.items()?.iter().map(row).collect());
    rows.filter(|rows| !rows.is_empty())
}

/// A record with the key `Conf`, as CIPro's associations and the forms of the CICY list are.
fn record(fields: &[(String, &Value)], line: usize) -> Option<Entry> {
    let field = |name: &str| fields.iter().find(|(key, _)| key == name).map(|(_, value)| *value);
    let degrees = field("conf")?;
    let degrees = rows(degrees).ok_or("`Conf` is not a matrix of integers");
    let dimensions = field("dimps").map(|value| rows(value).unwrap_or_default().concat());
    let numbers = fields.iter().filter_map(|(key, value)| Some((key.clone(), value.integer()?)));
    let listed = degrees.map(|degrees| ListedIntersection {
        degrees,
        dimensions,
        numbers: numbers.collect(),
    });
    let number = field("num").and_then(Value::integer).map(|number| number.to_string());
    Some(Entry {
        number,
        ..Entry::new(line, move || listed.as_ref().map_err(|&cause| cause)?.define())
    })
}

/// An entry of the list of fourfolds: its number, the numbers of factors and of equations, the
/// degrees, the Euler number, whether it is a product, h11, h21, h31, and more.
fn fourfold_record(value: &Value) -> Option<Entry> {
    let items = value.items()?;
    let [number, factors, equations, degrees, ..] = items else { return None };
    let (number, _, _) = (number.integer()?, factors.integer()?, equations.integer()?);
    let places = [("numps", 1), ("numpol", 2), ("euler", 4), ("h11", 6), ("h21", 7), ("h31", 8)];
    let stated = |(key, at): (&str, usize)| Some((key.to_owned(), items.get(at)?.integer()?));
    let numbers = places.into_iter().filter_map(stated).collect();
    let listed = ListedIntersection { degrees: rows(degrees)?, dimensions: None, numbers };
    let entry = Entry::new(value.line as usize, move || listed.define());
    Some(Entry { number: Some(number.to_string()), ..entry })
}
