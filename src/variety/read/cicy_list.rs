//! The text of the CICY list: `Num : 7887`, further such lines, and then the rows of degrees.
//! Other lists have those in a line `Conf : {{2}, {4}}`.

use super::entry::{Entry, ReadError, integers, is_separator};
use super::intersection::ListedIntersection;
use super::values::rows;
use crate::algebra::Vector;
use crate::table::parse_inline;

/// The key in lower case, and the value.
fn field(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.split_once(':')?;
    Some((key.trim_matches(is_separator).to_lowercase(), value.trim_matches(is_separator)))
}

pub fn is_list(text: &str) -> bool {
    // JSON may have such a line too, but opens with a bracket.
    !text.trim_start().starts_with(['{', '['])
        && text.lines().any(|line| field(line).is_some_and(|(key, _)| key == "num"))
}

pub fn read(text: &str) -> Result<Vec<Entry>, ReadError> {
    let mut records: Vec<(u64, usize, ListedIntersection)> = Vec::new();
    for (text, line) in text.lines().map(|text| text.trim_matches(is_separator)).zip(1..) {
        if text.is_empty() || text.starts_with('#') {
            continue;
        }
        let field = field(text);
        let field = field.as_ref().map(|(key, value)| (key.as_str(), *value));
        if let Some(("num", number)) = field {
            let number =
                number.parse().map_err(|_| ReadError::at(line, "`Num` is not a number"))?;
            records.push((number, line, ListedIntersection::default()));
            continue;
        }
        let Some((_, _, record)) = records.last_mut() else { continue };
        match field {
            Some(("conf", "")) => {}
            Some(("conf", value)) => record.degrees.extend(matrix(value, line)?),
            Some(("dimps", value)) => record.dimensions = Some(matrix(value, line)?.concat()),
            Some((key, value)) => {
                record.numbers.extend(value.parse().ok().map(|number| (key.to_owned(), number)));
            }
            None if text.matches(['{', '[']).count() > 1
                && text.matches(['}', ']']).count() > 1 =>
            {
                record.degrees.extend(matrix(text, line)?);
            }
            None => record.degrees.push(
                integers(text)
                    .ok_or(ReadError::at(line, "expected a row of degrees, as {1, 1}"))?,
            ),
        }
    }
    let entry = |(number, line, record): (u64, usize, ListedIntersection)| Entry {
        number: Some(number.to_string()),
        ..Entry::new(line, move || record.define())
    };
    Ok(records.into_iter().map(entry).collect())
}

fn matrix(text: &str, line: usize) -> Result<Vec<Vector>, ReadError> {
    let value = parse_inline(text, line as u32)?;
    let single = value.integer().map(|only| vec![vec![only]]);
    single.or_else(|| rows(&value)).ok_or(ReadError::at(line, "expected integers, as {{2}, {4}}"))
}
