//! Lines of delimited text, and the cells in them.

use super::literal::LINE_COMMENTS;
use crate::table::error::TableError;
use crate::table::value::SPREADSHEET_ERRORS;
use csv_core::{ReadFieldResult, ReadRecordResult, Reader, ReaderBuilder, Terminator};

/// The separator that stands for any run of blanks.
pub const BLANKS: u8 = b' ';
pub const MAX_COLUMNS: usize = 10_000;
const TEXT_AFTER_QUOTE: &str = "text follows a closing quote";

/// A place in a text, at the start of a line.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub rest: &'a str,
    pub line: u32,
}

/// Whether a line is blank, a comment, or a rule drawn between rows.
pub fn is_filler(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '"']).trim_end();
    let is_error_cell = SPREADSHEET_ERRORS.iter().any(|code| line.starts_with(code));
    (LINE_COMMENTS.iter().any(|mark| line.starts_with(mark)) && !is_error_cell)
        || line.bytes().all(|byte| b" \t,;|:+-=_\"\x1a".contains(&byte))
        || (line.starts_with("(*") && line.ends_with("*)") && !line[2..].contains("(*"))
        || (line.starts_with('[') && line.ends_with(" columns]"))
}

impl<'a> Cursor<'a> {
    pub fn peek_line(&self) -> &'a str {
        &self.rest[..memchr::memchr(b'\n', self.rest.as_bytes()).unwrap_or(self.rest.len())]
    }

    pub fn skip_line(&mut self) {
        self.rest = self.rest.get(self.peek_line().len() + 1..).unwrap_or_default();
        self.line = self.line.saturating_add(1);
    }

    /// Moves to the next line that has content, and tells whether there is one.
    pub fn skip_filler(&mut self) -> bool {
        while !self.rest.is_empty() && is_filler(self.peek_line()) {
            self.skip_line();
        }
        !self.rest.is_empty()
    }

    fn at_line_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('\n')
    }
}

/// Splits rows with csv-core, and adds what people expect beyond CSV: brackets keep a cell
/// together, blanks may pad or separate cells, and a comment may end a row.
pub struct Splitter {
    pub separator: u8,
    /// One for each character that separates.
    readers: Vec<Reader>,
    /// Leaves quotes in their cells, which then are no plain integers.
    plain: Reader,
    buffer: [u8; 1024],
    ends: [usize; 256],
}

impl Splitter {
    pub fn new(separator: u8) -> Splitter {
        let reader = |delimiter, quoting| {
            let mut builder = ReaderBuilder::new();
            builder.delimiter(delimiter).terminator(Terminator::Any(b'\n')).quoting(quoting).build()
        };
        let mut readers = vec![reader(separator, true)];
        readers.extend((separator == BLANKS).then(|| reader(b'\t', true)));
        let plain = reader(separator, false);
        Splitter { separator, readers, plain, buffer: [0; _], ends: [0; _] }
    }

    /// Reads a line of nothing but small integers, as many as `numbers` holds, or stays put.
    ///
    /// Nearly all the time spent on a large table is spent here.
    #[inline]
    pub fn plain_row(&mut self, cursor: &mut Cursor, numbers: &mut [i64]) -> bool {
        // csv-core would pass over an empty line, which must be counted.
        if cursor.at_line_end() {
            return false;
        }
        let (result, length, _, fields) =
            self.plain.read_record(cursor.rest.as_bytes(), &mut self.buffer, &mut self.ends);
        if result != ReadRecordResult::Record {
            self.plain.reset();
            return false;
        }
        let (mut start, mut numbers) = (0, numbers.iter_mut());
        for &end in &self.ends[..fields] {
            if end > start || self.separator != BLANKS {
                match (numbers.next(), small_integer(&self.buffer[start..end])) {
                    (Some(number), Some(value)) => *number = value,
                    _ => return false,
                }
            }
            start = end;
        }
        if numbers.next().is_some() {
            return false;
        }
        *cursor = Cursor { rest: &cursor.rest[length..], line: cursor.line.saturating_add(1) };
        true
    }

    /// Splits the next row into trimmed cells. In a quoted cell, a quote is still doubled.
    pub fn row<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        cells: &mut Vec<&'a str>,
    ) -> Result<(), TableError> {
        cells.clear();
        let (separator, first_line) = (self.separator, cursor.line);
        let padding = |c: char| c != char::from(separator) && matches!(c, ' ' | '\t' | '\r');
        if cursor.rest.trim_start_matches(' ').starts_with('|')
            && cursor.peek_line() == cursor.rest
            && !cursor.rest.trim_end().ends_with('|')
        {
            let cause = "the input is truncated: the last row has no closing bar";
            return Err(TableError::at(first_line, cause));
        }
        loop {
            cursor.rest = cursor.rest.trim_start_matches(|c| padding(c) || c == ' ');
            if separator == BLANKS && cursor.rest.starts_with('|') {
                // The bars around a Macaulay2 matrix.
                cursor.rest = &cursor.rest[1..];
                continue;
            }
            if cursor.rest.starts_with("# ") || (separator == BLANKS && cursor.at_line_end()) {
                break;
            }
            let is_quoted = cursor.rest.starts_with('"');
            cells.push(if is_quoted { self.quoted(cursor)? } else { self.bare(cursor) }.trim());
            if cells.len() > MAX_COLUMNS {
                let cause = format!("the row has more cells than the limit of {MAX_COLUMNS}");
                return Err(TableError::at(first_line, cause));
            }
            cursor.rest = cursor.rest.trim_start_matches(padding);
            if cursor.at_line_end() || cursor.rest.starts_with("# ") {
                break;
            } else if cursor.rest.as_bytes()[0] == separator {
                cursor.rest = &cursor.rest[1..];
            } else if separator != BLANKS {
                return Err(TableError::at(cursor.line, TEXT_AFTER_QUOTE));
            }
        }
        cursor.skip_line();
        Ok(())
    }

    /// The field at the start of a text, as it is written there.
    fn field<'a>(&mut self, mut text: &'a str) -> &'a str {
        if text.starts_with('\n') {
            return "";
        }
        for reader in &mut self.readers {
            reader.reset();
            let mut length = 0;
            while length < text.len() {
                let (result, read, _) =
                    reader.read_field(&text.as_bytes()[length..], &mut self.buffer);
                length += read;
                if let ReadFieldResult::Field { .. } = result {
                    text = &text[..length - 1];
                }
            }
        }
        text
    }

    /// csv-core takes any text for a field, so `"12"3` is refused here and not read as 123.
    fn quoted<'a>(&mut self, cursor: &mut Cursor<'a>) -> Result<&'a str, TableError> {
        let field = &self.field(cursor.rest)[1..];
        let inside = field.rsplit_once('"').map(|(inside, _)| inside);
        let is_whole = |inside: &&str| !inside.split("\"\"").any(|piece| piece.contains('"'));
        let Some(inside) = inside.filter(is_whole) else {
            let is_open = field.len() + 1 == cursor.rest.len();
            let unclosed = "the input is truncated: a quote is never closed";
            return Err(TableError::at(
                cursor.line,
                if is_open { unclosed } else { TEXT_AFTER_QUOTE },
            ));
        };
        cursor.line = cursor.line.saturating_add(inside.matches('\n').count() as u32);
        cursor.rest = &cursor.rest[inside.len() + 2..];
        Ok(inside)
    }

    fn bare<'a>(&mut self, cursor: &mut Cursor<'a>) -> &'a str {
        let (mut end, mut depth) = (0, 0usize);
        loop {
            // Within brackets, a quote must not carry the cell over the end of the line.
            let field = self.field(&cursor.rest[end..]).split('\n').next().unwrap_or_default();
            for byte in field.bytes() {
                depth += usize::from(b"{[(".contains(&byte));
                depth = depth.saturating_sub(usize::from(b"}])".contains(&byte)));
            }
            end += field.len();
            if depth == 0 || matches!(cursor.rest.as_bytes().get(end), None | Some(b'\n')) {
                break;
            }
            end += 1;
        }
        let (cell, rest) = cursor.rest.split_at(cursor.rest[..end].find(" # ").unwrap_or(end));
        cursor.rest = rest;
        cell
    }
}

#[inline]
fn small_integer(cell: &[u8]) -> Option<i64> {
    bare_integer(cell).or_else(|| {
        let cell = cell.trim_ascii();
        // Fifteen digits are exact even in a float.
        bare_integer(cell.strip_suffix(b".0").filter(|whole| whole.len() <= 15).unwrap_or(cell))
    })
}

#[inline]
fn bare_integer(cell: &[u8]) -> Option<i64> {
    let is_negative = *cell.first()? == b'-';
    let digits = &cell[usize::from(is_negative)..];
    // Eighteen digits cannot overflow, and the size of a longer number is not used.
    let (mut size, mut is_plain) = (0i64, (1..=18).contains(&digits.len()));
    for digit in digits {
        is_plain &= digit.is_ascii_digit();
        size = size.wrapping_mul(10).wrapping_add(i64::from(digit & 15));
    }
    is_plain.then_some(if is_negative { size.wrapping_neg() } else { size })
}
