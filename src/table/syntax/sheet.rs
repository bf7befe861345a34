//! What every syntax comes down to: rows of cells, or a nested value.

use super::cells::CellReader;
use super::delimited::Dialect;
use super::heading::{self, Line, OPENING_LINES};
use super::split::Cursor;
use crate::table::error::TableError;
use crate::table::options::ReadOptions;
use crate::table::value::{MAX_VALUES, Row, SPREADSHEET_ERRORS, TOO_MANY_VALUES, Value};

/// How many cells of a text show what its columns hold, with a header and without one.
const NAMED_SAMPLE: usize = 1000;
const UNNAMED_SAMPLE: usize = 200_000;

pub enum Content<'a> {
    Cells(Sheet<'a>),
    /// The values of a literal, grouped by the line they start on.
    Nested(Vec<Row>),
}

pub struct Sheet<'a> {
    pub header: Option<Vec<String>>,
    /// All the rows, or the first ones of `text`.
    pub rows: Vec<Row>,
    /// Delimited text from its first row on. It may be too long to hold as values.
    pub text: Option<(Box<Dialect>, Cursor<'a>)>,
    /// Whether the program printed it as a matrix, which is more often values than classes.
    pub is_matrix: bool,
    /// Whether the syntax itself says that each row is a class and its values.
    pub lists_classes: bool,
}

/// A row of a workbook or a LaTeX table.
pub struct TextRow {
    pub line: u32,
    pub cells: Vec<String>,
}

impl<'a> Sheet<'a> {
    pub fn new(header: Option<Vec<String>>, rows: Vec<Row>) -> Sheet<'a> {
        Sheet { header, rows, text: None, is_matrix: false, lists_classes: false }
    }

    pub fn from_text(
        text: Cursor<'a>,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Sheet<'a>, TableError> {
        let (mut dialect, header, body) = Dialect::detect(text, options, notices)?;
        let budget = if header.is_some() { NAMED_SAMPLE } else { UNNAMED_SAMPLE };
        let rows = dialect.rows(body, budget)?;
        notices.extend(dialect.take_notice());
        Ok(Sheet { text: Some((Box::new(dialect), body)), ..Sheet::new(header, rows) })
    }

    pub fn from_cells(
        rows: &[TextRow],
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Sheet<'a>, TableError> {
        let is_comment = |cell: &str| {
            cell.len() > 1 && cell.starts_with('#') && !SPREADSHEET_ERRORS.contains(&cell)
        };
        let has_content = |row: &&TextRow| {
            row.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| !is_comment(cell))
        };
        let lines: Vec<Line> = (rows.iter().filter(has_content))
            .map(|row| Line::new(row.line, row.cells.iter().map(String::as_str).collect()))
            .collect();
        let opening = &lines[..lines.len().min(OPENING_LINES)];
        let (header, first) = heading::find(opening, |_| None, options, notices)?;
        let body = if first < opening.len() { &lines[first..] } else { &[] };
        // Cells that are typed, not printed by a program, may group their thousands.
        let mut cell_reader = CellReader::new(b';', header.clone(), options)?;
        let all = |visit: &mut dyn FnMut(&[&str])| body.iter().for_each(|line| visit(&line.cells));
        let mut rows = Vec::new();
        for line in body {
            rows.extend(cell_reader.row(line.number, &line.cells, &|_| true, &all)?);
        }
        notices.extend(cell_reader.notice.take());
        Ok(Sheet::new(header, rows))
    }

    /// Reads the rest of the text, for a layout in which rows do not stand alone.
    pub fn into_rows(self, notices: &mut Vec<String>) -> Result<Vec<Row>, TableError> {
        let Some((mut dialect, body)) = self.text else { return Ok(self.rows) };
        let mut rows = dialect.rows(body, MAX_VALUES)?;
        if rows.iter().map(|row| row.cells.len()).sum::<usize>() >= MAX_VALUES {
            return Err(TableError::new(TOO_MANY_VALUES));
        }
        notices.extend(dialect.take_notice());
        if dialect.is_framed() {
            for row in &mut rows {
                row.cells.pop_if(|cell| cell.is_blank());
                if row.cells.first().is_some_and(Value::is_blank) {
                    row.cells.remove(0);
                }
            }
        }
        Ok(rows)
    }

    pub fn remove_first_row(&mut self) {
        self.rows.remove(0);
        if let (Some((_, body)), Some(next)) = (&mut self.text, self.rows.first()) {
            while body.line < next.line {
                body.skip_line();
            }
        }
    }
}
