//! Wolfram, Python and Macaulay2 values: matrices, and records with a key `Conf`, as CIPro's
//! associations and the Wolfram form of the CICY list are.

use super::entry::{Entry, ReadError};
use super::matrix;
use crate::algebra::Vector;
use crate::table::{Kind, Value, parse_literals};
use crate::variety::configuration::Configuration;
use crate::variety::definition::{Definition, Shape};
use crate::variety::polytope::Lattice;

const UNKNOWN: &str = "expected a geometry: JSON or TOML keys, a matrix of integers, PALP text, an \
    entry of the CICY list, a CIPro association or a cohomCalg input file";

fn field<'a>(record: &'a Value, name: &str) -> Option<&'a Value> {
    record.items()?.iter().find_map(|item| match &item.kind {
        Kind::Pair(pair) if pair[0].text() == Some(name) => Some(&pair[1]),
        _ => None,
    })
}

fn row(value: &Value) -> Option<Vector> {
    value
        .items()?
        .iter()
        .map(Value::integer)
        .collect::<Option<Vector>>()
        .filter(|row| !row.is_empty())
}

fn rows(value: &Value) -> Option<Vec<Vector>> {
    row(value).map(|only| vec![only]).or_else(|| value.items()?.iter().map(row).collect())
}

/// `Conf` has the degrees alone. Without `DimPs`, the dimensions are those of a Calabi–Yau.
fn record(record: &Value, degrees: &Value) -> Entry {
    let (degrees, dimensions) = (rows(degrees), field(record, "DimPs").map(rows));
    let define = move || {
        let degrees = degrees.as_ref().ok_or("`Conf` is not a matrix of integers")?;
        let configuration = match &dimensions {
            None => Configuration::calabi_yau(degrees)?,
            Some(dimensions) => {
                let dimensions = dimensions
                    .as_ref()
                    .map(|rows| rows.concat())
                    .filter(|list| list.len() == degrees.len());
                let dimensions =
                    dimensions.ok_or("`DimPs` needs one integer for each row of `Conf`")?;
                let whole = dimensions
                    .into_iter()
                    .zip(degrees)
                    .map(|(dimension, row)| [&[dimension], &row[..]].concat());
                Configuration::new(&whole.collect::<Vec<_>>())?
            }
        };
        Definition::new(Shape::Intersection(configuration))
    };
    let number = field(record, "Num").and_then(Value::integer).map(|number| number.to_string());
    Entry { number, ..Entry::new(record.line as usize, define) }
}

/// The varieties of a record or a matrix, or of a list of them.
fn collect(
    value: &Value,
    lattice: Option<Lattice>,
    entries: &mut Vec<Entry>,
) -> Result<(), ReadError> {
    let line = value.line as usize;
    if let Some(degrees) = field(value, "Conf") {
        entries.push(record(value, degrees));
    } else if let Some(rows) = rows(value) {
        entries.push(Entry::new(line, move || matrix::define(&rows, lattice)));
    } else {
        let items = value.items().ok_or(ReadError::at(line, UNKNOWN))?;
        items.iter().try_for_each(|item| collect(item, lattice, entries))?;
    }
    Ok(())
}

pub fn read(text: &str, lattice: Option<Lattice>) -> Result<Vec<Entry>, ReadError> {
    // People set the dimensions of a configuration apart by a bar.
    let text = if text.contains("<|") { text.to_owned() } else { text.replace('|', " ") };
    let lines = parse_literals(&text, 1).map_err(|error| {
        let line = error.line().map(|line| line as usize);
        let cause = error.to_string().replacen(&format!("line {}: ", line.unwrap_or(0)), "", 1);
        ReadError { line, cause }
    })?;
    // A line of numbers is one row, and so is a flat list.
    let mut values = Vec::new();
    for line in lines {
        match line.cells.iter().all(|cell| cell.integer().is_some()) {
            true => values.push(Value::list(line.line, line.cells)),
            false => values.extend(line.cells),
        }
    }
    let first = values.first().ok_or(ReadError { line: None, cause: UNKNOWN.into() })?.line;
    let (whole, mut entries) = (Value::list(first, values), Vec::new());
    let assigned = match whole.items() {
        Some([Value { kind: Kind::Pair(pair), .. }]) => &pair[1],
        _ => &whole,
    };
    collect(assigned, lattice, &mut entries)?;
    Ok(entries)
}
