//! The sheets of an .xlsx or .ods workbook.

use super::sheet::TextRow;
use super::source::tidy;
use crate::table::error::{TableError, printable};
use crate::table::value::{MAX_VALUES, TOO_MANY_VALUES};
use calamine::{Data, Ods, Range, Reader, Sheet, SheetVisible, Xlsx};
use std::fmt::Display;
use std::io::Cursor;

/// Both formats are zip archives.
pub const MAGIC: &[u8] = b"PK\x03\x04";
/// Spreadsheets keep fifteen digits of a number, and put zeros for the rest.
const LARGEST_EXACT: f64 = 1e15;

pub struct Worksheet {
    pub name: String,
    pub is_hidden: bool,
    pub rows: Vec<TextRow>,
}

/// The sheets that are not empty.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Worksheet>, TableError> {
    let refusal = |cause: &dyn Display| {
        TableError::new(printable(&format!(
            "the file is a zip archive, but no whole .xlsx or .ods workbook ({cause}); unpack it, \
             or save the table as CSV"
        )))
    };
    if memchr::memmem::find(&bytes[..bytes.len().min(200)], b"opendocument").is_some() {
        return sheets_of(Ods::new(Cursor::new(bytes)).map_err(|cause| refusal(&cause))?);
    }
    match Xlsx::new(Cursor::new(bytes)) {
        Ok(workbook) => sheets_of(workbook),
        Err(cause) => sheets_of(Ods::new(Cursor::new(bytes)).map_err(|_| refusal(&cause))?),
    }
}

fn sheets_of<'a>(
    mut workbook: impl Reader<Cursor<&'a [u8]>, Error: Display>,
) -> Result<Vec<Worksheet>, TableError> {
    let (mut sheets, mut cells) = (Vec::new(), 0);
    for Sheet { name, visible, .. } in workbook.sheets_metadata().to_vec() {
        let range = workbook.worksheet_range(&name).map_err(|cause| {
            TableError::new(printable(&format!("cannot read the sheet {name}: {cause}")))
        })?;
        cells += range.width() * range.height();
        if cells > MAX_VALUES {
            return Err(TableError::new(TOO_MANY_VALUES));
        }
        if !range.is_empty() {
            let is_hidden = visible != SheetVisible::Visible;
            sheets.push(Worksheet { name, is_hidden, rows: rows(&range) });
        }
    }
    Ok(sheets)
}

fn rows(range: &Range<Data>) -> Vec<TextRow> {
    let first = range.start().map_or(1, |(row, _)| row.saturating_add(1));
    let row =
        |(cells, line): (&[Data], u32)| TextRow { line, cells: cells.iter().map(text).collect() };
    range.rows().zip(first..u32::MAX).map(row).collect()
}

fn text(cell: &Data) -> String {
    match cell {
        Data::Float(number) if number.abs() >= LARGEST_EXACT => "inf".into(),
        // With an exponent, the point cannot pass for a separator of thousands.
        Data::Float(number) if number.fract() != 0.0 => format!("{number:e}"),
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "a date or time".into(),
        Data::String(text) => tidy(text.as_bytes()).trim().into(),
        other => other.to_string(),
    }
}
