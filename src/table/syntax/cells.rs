//! The value of a cell, and whether `1.234` and `15,000` hold thousands.

use super::literal::parse_inline;
use super::number::{Marks, Numeral, invalid, is_digits, other_mark, scalar};
use super::split::BLANKS;
use crate::table::error::{TableError, quote};
use crate::table::header::names_class;
use crate::table::options::ReadOptions;
use crate::table::value::{ABBREVIATED, Kind, Row, Value, is_ellipsis};

/// Shows the cells of each row of the file to a visitor.
pub type AllRows<'a> = &'a dyn Fn(&mut dyn FnMut(&[&str]));

/// Reads cells, and remembers what the file has shown of its decimal mark.
pub struct CellReader {
    separator: u8,
    header: Option<Vec<String>>,
    /// The column that holds whole classes, which need no brackets there.
    class_column: Option<usize>,
    declared: Option<char>,
    /// Looked for when a cell first needs it. The inner `None` means that the file leaves it open.
    inferred: Option<Option<char>>,
    pub notice: Option<String>,
}

impl CellReader {
    pub fn new(
        separator: u8,
        header: Option<Vec<String>>,
        options: &ReadOptions,
    ) -> Result<CellReader, TableError> {
        let declared = options.decimal_mark;
        if let Some(mark) = declared.filter(|mark| !matches!(mark, '.' | ',')) {
            return Err(TableError::new(format!("the decimal mark is `.` or `,`, not {mark:?}")));
        }
        let class_column = header.iter().flatten().position(|name| names_class(name));
        Ok(CellReader { separator, header, class_column, declared, inferred: None, notice: None })
    }

    /// The values in the wanted columns of a line, unless it repeats the header.
    pub fn row(
        &mut self,
        line: u32,
        cells: &[&str],
        is_wanted: &dyn Fn(usize) -> bool,
        body: AllRows,
    ) -> Result<Option<Row>, TableError> {
        if cells.first().is_some_and(|cell| is_ellipsis(cell)) {
            return Err(TableError::at(line, ABBREVIATED));
        }
        if self.header.as_ref().is_some_and(|header| header.iter().eq(cells.iter())) {
            return Ok(None);
        }
        let value = |(column, cell): (usize, &&str)| {
            if !is_wanted(column) {
                Value::blank(line)
            } else if self.class_column == Some(column) && cell.contains([',', ' ']) {
                list(cell, line)
            } else {
                self.value(cell, line, body)
            }
        };
        Ok(Some(Row { line, cells: cells.iter().enumerate().map(value).collect() }))
    }

    /// The value of a cell. The rows in `body` settle a mark that the cell leaves open.
    fn value(&mut self, cell: &str, line: u32, body: AllRows) -> Value {
        if opens_list(cell).is_some() {
            return bracketed(cell, line);
        }
        let mark = match Numeral::split(cell).map_or(Marks::None, |numeral| numeral.marks()) {
            _ if self.declared.is_some() => self.declared,
            Marks::None => Some('.'),
            Marks::Decimal(mark) => Some(mark),
            Marks::Open(mark) => self.settle(cell, mark, body),
        };
        let kind = mark.map(|mark| scalar(cell, mark)).unwrap_or_else(|| {
            invalid(format!(
                "is fractional or ambiguous: {} may have decimals or thousands; \
                 say which with --decimal-mark . or --decimal-mark ,",
                quote(cell)
            ))
        });
        Value { line, kind }
    }

    fn settle(&mut self, cell: &str, mark: char, body: AllRows) -> Option<char> {
        if self.inferred.is_none() {
            let decimal = infer_decimal_mark(mark, self.separator, body);
            if decimal == Some(other_mark(mark)) {
                self.notice = Some(format!(
                    "read `{mark}` as a thousands separator, as in {}; --decimal-mark overrides this",
                    quote(cell)
                ));
            }
            self.inferred = Some(decimal);
        }
        self.inferred.flatten()
    }
}

fn bracketed(cell: &str, line: u32) -> Value {
    let inside = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    if inside.and_then(Numeral::split).is_some() && !cell.contains([',', ' ']) {
        let reason =
            format!("is ambiguous: {} is negative in a spreadsheet; use a minus sign", quote(cell));
        return Value { line, kind: invalid(reason) };
    }
    list(cell, line)
}

/// The list in a cell, or its text if it holds none.
fn list(cell: &str, line: u32) -> Value {
    parse_inline(cell, line).unwrap_or_else(|_| Value { line, kind: Kind::Text(cell.into()) })
}

/// Whether a cell holds a number or a list of them, whatever the decimal mark is.
pub fn is_numeric(cell: &str) -> bool {
    match Numeral::split(cell) {
        Some(numeral) => ['.', ','].into_iter().any(|mark| numeral.read(mark).is_some()),
        None => {
            let is_rule = || cell.contains("->") || cell.contains("=>");
            opens_list(cell)
                .is_some_and(|inside| inside.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
                && (cell.ends_with(['}', ']', ')']) || is_rule())
        }
    }
}

/// What follows the opening brackets of a cell such as `{1, 2}` or `O(1, 2)`.
fn opens_list(cell: &str) -> Option<&str> {
    let (name, _) = cell.split_once(['{', '[', '('])?;
    ["", "array", "O", "O_X", "OO_X"]
        .contains(&name.trim_end())
        .then(|| cell[name.len()..].trim_start_matches(['{', '[', '(', ' ']))
}

/// The decimal mark of a file in which `mark` stands before three last digits.
fn infer_decimal_mark(mark: char, separator: u8, body: AllRows) -> Option<char> {
    let mut shown = Vec::new();
    let (mut fractions, mut long_plain, mut rows_without) = (0usize, false, false);
    body(&mut |cells| {
        let mut open = false;
        for cell in cells {
            match Numeral::split(cell).filter(|_| is_numeric(cell)).map(|numeral| numeral.marks()) {
                Some(Marks::Decimal(decimal)) if !shown.contains(&decimal) => shown.push(decimal),
                Some(Marks::Open(_)) => {
                    open = true;
                    fractions += usize::from(!cell.ends_with("000"));
                }
                Some(Marks::None) => long_plain |= cell.len() > 3 && is_digits(cell),
                _ => {}
            }
        }
        rows_without |= !open;
    });
    // Programs write decimal points; only spreadsheets, with their own separators, group by points.
    let written_by_program = mark == '.' && (separator == b',' || separator == BLANKS);
    match shown[..] {
        [decimal] => Some(decimal),
        [_, _, ..] => None,
        [] if fractions == 0 && (!rows_without || written_by_program) => Some(mark),
        [] if mark == ',' && separator == b',' => Some('.'),
        [] if long_plain => Some(mark),
        [] if fractions > usize::from(mark == '.') && !written_by_program => Some(other_mark(mark)),
        [] => None,
    }
}
