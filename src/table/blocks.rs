//! The values of a file that is no table of h0, such as a matrix, in any syntax that a table may have.

use super::error::TableError;
use super::options::ReadOptions;
use super::syntax::literal;
use super::syntax::parts::{Document, Part};
use super::syntax::sheet::Content;
use super::value::{Row, Value};

/// One output of a session, one LaTeX table or sheet, or a whole file.
pub struct Block {
    /// The cells of each row, or the values that start on each line.
    pub rows: Vec<Row>,
    /// What was passed over as a title or a header, in words.
    pub skipped: Vec<String>,
}

/// The blocks that hold anything. Words that `is_label` accepts are cells, and never titles.
pub fn blocks(bytes: &[u8], is_label: &dyn Fn(&str) -> bool) -> Result<Vec<Block>, TableError> {
    let document = Document::open(bytes, &ReadOptions::default())?;
    let blocks = document.parts.iter().map(|part| block(part, is_label));
    blocks.filter(|block| !block.as_ref().is_ok_and(|block| block.rows.is_empty())).collect()
}

/// The parser of literals skips nothing, so it comes first.
fn block(part: &Part, is_label: &dyn Fn(&str) -> bool) -> Result<Block, TableError> {
    let literal = part.text().map(|text| literal::parse(text, part.line));
    let literal = literal.map(|rows| rows.map(|rows| Block { rows, skipped: Vec::new() }));
    let has_prose = |block: &Block| {
        let mut cells = block.rows.iter().flat_map(|row| &row.cells);
        cells.any(|cell| cell.text().is_some_and(|word| !is_label(word)))
    };
    match literal {
        Some(Ok(block)) if !has_prose(&block) => Ok(block),
        Some(other) => cells(part).ok().filter(|block| !block.rows.is_empty()).map_or(other, Ok),
        None => cells(part),
    }
}

fn cells(part: &Part) -> Result<Block, TableError> {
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
    Ok(Block { rows, skipped })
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
    let [block] = &blocks(bytes, &|_| false)?[..] else {
        return Err(TableError::new("it needs just one sheet with numbers"));
    };
    let line = |row: &Row| row.cells.iter().map(spell).collect::<Vec<_>>().join(" ") + "\n";
    Ok(block.rows.iter().map(line).collect())
}
