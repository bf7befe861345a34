//! Tells the format of a file, and cuts it into the parts that may each be a table.

use super::detect::detect;
use super::foreign::ForeignError;
use super::sheet::{Content, Sheet, TextRow};
use super::split::Cursor;
use super::transcript::Excerpt;
use super::workbook::Worksheet;
use super::{cohomcalg, latex, literal, npy, source, transcript, workbook};
use crate::table::error::TableError;
use crate::table::options::{Format, ReadOptions};
use std::borrow::Cow;

pub struct Document<'a> {
    pub parts: Vec<Part<'a>>,
    pub foreign_error: Option<ForeignError>,
}

/// An output of a session, a sheet of a workbook, a LaTeX table, or a whole file.
pub struct Part<'a> {
    /// What `--part` calls it. Empty for a whole file.
    pub name: String,
    /// Where it starts, or 0 in a file without lines.
    pub line: u32,
    /// Whether it is a sheet that the workbook does not show.
    pub is_hidden: bool,
    form: Form<'a>,
}

enum Form<'a> {
    /// Delimited text or a literal.
    Text(Cow<'a, str>),
    CohomCalg(Cow<'a, str>),
    Cells(Vec<TextRow>),
    Npy(&'a [u8]),
}

/// Whether a file that starts so is in one of the formats that are not text.
pub fn is_binary_table(head: &[u8]) -> bool {
    head.starts_with(workbook::MAGIC) || head.starts_with(npy::MAGIC)
}

/// Whether a text that starts so can be read line by line.
pub fn is_delimited(opening: &str, options: &ReadOptions) -> bool {
    let start = Cursor { rest: opening, line: 1 };
    options.format.unwrap_or_else(|| detect(start).0) == Format::Delimited
        && !latex::is_table(opening)
        && transcript::outputs(opening).is_none()
}

impl<'a> Document<'a> {
    pub fn open(bytes: &'a [u8], options: &ReadOptions) -> Result<Document<'a>, TableError> {
        let whole = |form| vec![Part { name: String::new(), line: 1, is_hidden: false, form }];
        if bytes.starts_with(npy::MAGIC) {
            return Ok(Document { parts: whole(Form::Npy(bytes)), foreign_error: None });
        }
        if bytes.starts_with(workbook::MAGIC) {
            let part = |Worksheet { name, is_hidden, rows }| Part {
                name,
                line: 0,
                is_hidden,
                form: Form::Cells(rows),
            };
            let parts = workbook::sheets(bytes)?.into_iter().map(part).collect();
            return Ok(Document { parts, foreign_error: None });
        }
        let text = source::decode(bytes, options)?;
        if options.format.map_or_else(|| cohomcalg::is_output(&text), |it| it == Format::CohomCalg)
        {
            return Ok(Document { parts: whole(Form::CohomCalg(text)), foreign_error: None });
        }
        let outputs = transcript::outputs(&text);
        let foreign_error = ForeignError::find(&text, outputs.is_some());
        let excerpt = |Excerpt { name, line, text }| Part {
            name,
            line,
            is_hidden: false,
            form: Form::Text(text.into()),
        };
        let mut parts: Vec<Part> = if let Some(outputs) = outputs {
            outputs.into_iter().map(excerpt).collect()
        } else if options.format != Some(Format::Literal) && latex::is_table(&text) {
            let part = |rows: Vec<TextRow>| Part {
                name: String::new(),
                line: rows[0].line,
                is_hidden: false,
                form: Form::Cells(rows),
            };
            latex::tables(&text)?.into_iter().map(part).collect()
        } else {
            whole(Form::Text(text))
        };
        if options.origin.as_ref().is_some_and(|origin| origin.len() == 2)
            && let [Part { form: Form::Text(text), line, .. }] = &parts[..]
            && let Some(matrices) = transcript::matrices(text, *line)
        {
            parts = matrices.into_iter().map(excerpt).collect();
        }
        if parts.len() > 1 {
            for (part, number) in parts.iter_mut().filter(|part| part.name.is_empty()).zip(1..) {
                part.name = format!("{number}");
            }
        }
        Ok(Document { parts, foreign_error })
    }
}

impl Part<'_> {
    /// Its text, if it is delimited text or a literal.
    pub fn text(&self) -> Option<&str> {
        if let Form::Text(text) = &self.form { Some(text) } else { None }
    }

    /// Roughly how many numbers it holds.
    pub fn size(&self) -> usize {
        let numbers = |text: &str| {
            text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).count()
        };
        match &self.form {
            Form::Text(text) | Form::CohomCalg(text) => numbers(text),
            Form::Cells(rows) => {
                rows.iter().flat_map(|row| &row.cells).map(|cell| numbers(cell)).sum()
            }
            Form::Npy(bytes) => bytes.len(),
        }
    }

    pub fn content(
        &self,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Content<'_>, TableError> {
        match &self.form {
            Form::Text(text) => {
                text_content(Cursor { rest: text, line: self.line }, options, notices)
            }
            Form::CohomCalg(text) => {
                let rows = cohomcalg::rows(text, notices)?;
                Ok(Content::Cells(Sheet { lists_classes: true, ..Sheet::new(None, rows) }))
            }
            Form::Cells(rows) => Sheet::from_cells(rows, options, notices).map(Content::Cells),
            Form::Npy(bytes) => npy::content(bytes),
        }
    }
}

fn text_content<'a>(
    text: Cursor<'a>,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Content<'a>, TableError> {
    let ((detected, mut start), mut top) = (detect(text), text);
    let has_content = top.skip_filler();
    if options.format.unwrap_or(detected) == Format::Delimited {
        let mut sheet = Sheet::from_text(text, options, notices)?;
        sheet.is_matrix = transcript::is_matrix_row(top.peek_line());
        return Ok(Content::Cells(sheet));
    }
    if has_content && top.line < start.line {
        notices.push(format!("skipped the text above line {}", start.line));
    }
    let lines = literal::parse(start.rest, start.line)?;
    start.skip_filler();
    let is_matrix = ["matrix", "map("].iter().any(|head| start.rest.trim_start().starts_with(head));
    Ok(match &lines[..] {
        [only] if is_matrix && only.cells.len() == 1 => {
            let rows =
                lines.into_iter().flat_map(|row| row.cells).flat_map(|matrix| matrix.into_rows());
            Content::Cells(Sheet { is_matrix, ..Sheet::new(None, rows.collect()) })
        }
        _ => Content::Nested(lines),
    })
}
