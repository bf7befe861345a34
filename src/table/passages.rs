//! The values of a file that is no table of h0, such as a matrix, in any syntax that a table may have.

use super::error::TableError;
use super::options::ReadOptions;
use super::syntax::literal;
use super::syntax::parts::{Document, Part};
use super::syntax::sheet::Content;
use super::value::{Row, Value};

/// One output of a session, one LaTeX table or sheet, or a whole file.
pub struct Passage {
    /// The cells of each row, or the values that start on each line.
    pub rows: Vec<Row>,
    /// What was passed over as a title or a header, in words.
    pub skipped: Vec<String>,
}

/// The passages that hold anything. Words that `is_label` accepts are cells, and never titles.
pub fn passages(bytes: &[u8], is_label: &dyn Fn(&str) -> bool) -> Result<Vec<Passage>, TableError> {
    let document = Document::open(bytes, &ReadOptions::default())?;
    let passages = document.parts.iter().map(|part| passage(part, is_label));
    passages
        .filter(|passage| !passage.as_ref().is_ok_and(|passage| passage.rows.is_empty()))
        .collect()
}

/// The parser of literals skips nothing, so it comes first.
fn passage(part: &Part, is_label: &dyn Fn(&str) -> bool) -> Result<Passage, TableError> {
    let literal = part.text().map(|text| literal::parse(text, part.line));
    let literal = literal.map(|rows| rows.map(|rows| Passage { rows, skipped: Vec::new() }));
    let has_prose = |passage: &Passage| {
        let mut cells = passage.rows.iter().flat_map(|row| &row.cells);
        cells.any(|cell| cell.text().is_some_and(|word| !is_label(word)))
    };
    match literal {
        Some(Ok(passage)) if !has_prose(&passage) => Ok(passage),
        Some(other) => {
            cells(part).ok().filter(|passage| !passage.rows.is_empty()).map_or(other, Ok)
        }
        None => cells(part),
    }
}

fn cells(part: &Part) -> Result<Passage, TableError> {
    let mut skipped = Vec::new();
    let mut rows = match part.content(&ReadOptions::default(), &mut skipped)? {
        Content::Nested(rows) => rows,
        Content::Cells(sheet) => {
            skipped
                .extend(sheet.header.as_ref().map(|_| "skipped the names of the columns".into()));
            sheet.into_rows(&mut skipped)?
        }
    };
    // A spreadsheet pads its rows.
    while !rows.is_empty() && rows.iter().all(|row| row.cells.first().is_some_and(Value::is_blank))
    {
        rows.iter_mut().for_each(|row| drop(row.cells.remove(0)));
    }
    for row in &mut rows {
        while row.cells.pop_if(|cell| cell.is_blank()).is_some() {}
    }
    Ok(Passage { rows, skipped })
}

/// The cells of a NumPy array or of a workbook with one sheet, as lines of text.
pub fn binary_as_text(bytes: &[u8]) -> Result<String, TableError> {
    fn spell(value: &Value) -> String {
        match (value.integer(), value.items()) {
            (Some(number), _) => number.to_string(),
            (_, Some(items)) => {
                format!("[{}]", items.iter().map(spell).collect::<Vec<_>>().join(", "))
            }
            _ => value.text().filter(|text| !text.is_empty()).unwrap_or("?").to_owned(),
        }
    }
    let [passage] = &passages(bytes, &|_| false)?[..] else {
        return Err(TableError::new("it needs just one sheet with numbers"));
    };
    let line = |row: &Row| row.cells.iter().map(spell).collect::<Vec<_>>().join(" ") + "\n";
    Ok(passage.rows.iter().map(line).collect())
}
