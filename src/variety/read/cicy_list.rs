//! The text of the CICY list: `Num : 7887`, further such lines, and then the rows of degrees.

use super::entry::{Entry, ReadError, integers};
use crate::algebra::Vector;
use crate::variety::configuration::Configuration;
use crate::variety::definition::{Definition, Shape};

#[derive(Default)]
struct Record {
    number: String,
    line: usize,
    /// `NumPs` and `NumPol`.
    size: [Option<usize>; 2],
    rows: Vec<Vector>,
}

impl Record {
    fn define(&self) -> Result<Definition, String> {
        let found = [self.rows.len(), self.rows.first().map_or(0, Vec::len)];
        if self
            .size
            .iter()
            .zip(found)
            .any(|(stated, found)| stated.is_some_and(|stated| stated != found))
        {
            return Err(format!(
                "the matrix is {} by {}, which is not NumPs by NumPol",
                found[0], found[1]
            ));
        }
        Definition::new(Shape::Intersection(Configuration::calabi_yau(&self.rows)?))
    }
}

fn field(line: &str) -> Option<(&str, &str)> {
    line.split_once(':').map(|(key, value)| (key.trim(), value.trim()))
}

pub fn is_list(text: &str) -> bool {
    text.lines().any(|line| field(line).is_some_and(|(key, _)| key == "Num"))
}

pub fn read(text: &str) -> Result<Vec<Entry>, ReadError> {
    let mut records: Vec<Record> = Vec::new();
    for (text, line) in text.lines().map(str::trim).zip(1..) {
        match (field(text), records.last_mut()) {
            (Some(("Num", number)), _) => {
                let number = number
                    .parse::<u64>()
                    .map_err(|_| ReadError::at(line, "`Num` is not a number"))?;
                records.push(Record { number: number.to_string(), line, ..Record::default() });
            }
            (Some(("NumPs", count)), Some(record)) => record.size[0] = count.parse().ok(),
            (Some(("NumPol", count)), Some(record)) => record.size[1] = count.parse().ok(),
            (None, Some(record)) if !text.is_empty() && !text.starts_with('#') => {
                record.rows.push(
                    integers(text)
                        .ok_or(ReadError::at(line, "expected a row of degrees, as {1, 1}"))?,
                );
            }
            _ => {}
        }
    }
    let entry = |record: Record| Entry {
        number: Some(record.number.clone()),
        ..Entry::new(record.line, move || record.define())
    };
    Ok(records.into_iter().map(entry).collect())
}
