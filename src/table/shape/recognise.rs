//! The one place that tells the layout of a table, whatever the syntax it was written in.
//!
//! A new layout is a test here, and either a way to rearrange it into rows or a reader that hands
//! classes to the `Collector`.

use super::collect::Collector;
use super::forms::{is_cell, pair, size, transpose};
use super::layout::Layout;
use super::margins::{self, Margins};
use super::{array, dependent, nested};
use crate::table::error::{TableError, printable};
use crate::table::header::holds_h0;
use crate::table::options::ReadOptions;
use crate::table::rows::Table;
use crate::table::syntax::delimited::Cells;
use crate::table::syntax::sheet::{Content, Sheet};
use crate::table::value::{Row, Value};

const BARE_MATRIX: &str = "a matrix has no coordinates: give the class of its first entry with \
                           --origin, or, if each row is a class and its values, give --rank";
const HAS_HEADER: &str = "--origin is for a bare matrix of values, but this file has a header";
/// So many rows show what the columns hold.
const SAMPLE_ROWS: usize = 100_000;

pub fn table(
    content: Content,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Table, TableError> {
    let mut sheet = match (content, &options.origin) {
        (Content::Cells(sheet), _) if sheet.lists_classes => {
            return by_rows(sheet, options, notices);
        }
        (Content::Cells(sheet), None) if holds_entries(&sheet) && !options.states_columns() => {
            if sheet.header.is_some() {
                notices.push(format!("skipped the text above line {}", sheet.rows[0].line));
            }
            let entries = |row: Row| {
                let cells = row.cells.into_iter().filter(|cell| !cell.is_blank()).collect();
                Row { line: row.line, cells: vec![Value::list(row.line, cells)] }
            };
            nested::rows(
                sheet.into_rows(notices)?.into_iter().map(entries).collect(),
                options,
                notices,
            )?
        }
        (Content::Cells(sheet), _) => sheet,
        (Content::Nested(lines), origin) => match (nested::labelled_matrix(lines), origin) {
            (Ok(rows), _) => Sheet::new(None, rows),
            (Err(lines), Some(origin)) => return array::read(lines, origin, options, notices),
            (Err(lines), None) => nested::rows(lines, options, notices)?,
        },
    };
    if let Some(margins) = Margins::find(&sheet, options)? {
        return margins.read(sheet.into_rows(notices)?, options, notices);
    }
    if let Some(origin) = &options.origin {
        if sheet.header.is_some() {
            return Err(TableError::new(HAS_HEADER));
        }
        margins::refuse_uneven_labels(&sheet, options)?;
        return array::read(sheet.into_rows(notices)?, origin, options, notices);
    }
    if runs_across(&sheet) {
        sheet = turned(sheet.into_rows(notices)?)?;
    }
    remove_column_numbers(&mut sheet, notices);
    if sheet.header.is_none() && !options.states_columns() {
        margins::refuse_uneven_labels(&sheet, options)?;
        margins::refuse_number_in_corner(&sheet.rows)?;
        if let Some(first) = sheet.rows.first().filter(|_| sheet.is_matrix) {
            return Err(TableError::at(first.line, BARE_MATRIX));
        }
    }
    by_rows(sheet, options, notices)
}

/// Each row is a class and its values.
fn by_rows(
    sheet: Sheet,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Table, TableError> {
    let sample = &sheet.rows[..sheet.rows.len().min(SAMPLE_ROWS)];
    let layout = Layout::of_table(sheet.header.as_deref(), sample, options, notices)?;
    let mut collector = Collector::new(&layout.names, layout.is_named, options)?;
    if let Some((mut dialect, body)) = sheet.text {
        let lines = memchr::memchr_iter(b'\n', body.rest.as_bytes()).count();
        collector.reserve(lines.min(body.rest.len() / 6) + 1);
        dialect.stream(body, layout.plain_width(), &|column| layout.needs(column), |cells| {
            match cells {
                Cells::Integers(numbers, line) => collector.add_plain(&layout, numbers, line),
                Cells::Values(row) => collector.add_row(&layout, row),
            }
        })?;
        notices.extend(dialect.take_notice());
    } else {
        sheet.rows.iter().try_for_each(|row| collector.add_row(&layout, row))?;
    }
    let table = collector.finish(notices)?;
    let is_stated =
        options.rank.is_some() || !options.columns.is_empty() || !options.names.is_empty();
    if is_stated { Ok(table) } else { dependent::settle(table, &layout, notices) }
}

/// Whether each cell holds a class with its value, as when Mathematica exports a nested table or
/// a list of rules, or Macaulay2 draws a `netList` of options.
fn holds_entries(sheet: &Sheet) -> bool {
    // Above a single column of rules, a title passes for a header.
    let is_rule = |row: &&Row| matches!(&row.cells[..], [only] if pair(only).is_some());
    let Some(first) = sheet.rows.first().filter(|row| sheet.header.is_none() || is_rule(row))
    else {
        return false;
    };
    let cells: Vec<&Value> = first.cells.iter().filter(|cell| !cell.is_blank()).collect();
    let is_class_and_values =
        |row: &Row| match &row.cells.iter().filter(|cell| !cell.is_blank()).collect::<Vec<_>>()[..]
        {
            [class, values] => {
                is_cell(class)
                    && is_cell(values)
                    && (size(class) != size(values) || sheet.rows.len() == 1)
            }
            _ => false,
        };
    !cells.is_empty()
        && !cells.iter().any(|cell| cell.is_scalar())
        && !sheet.rows.iter().any(is_class_and_values)
}

/// Whether the names stand at the left and each column is a class, as in a paper's `k & 1 & 2`.
fn runs_across(sheet: &Sheet) -> bool {
    let names: Option<Vec<&str>> = sheet.rows.iter().map(|row| row.cells.first()?.text()).collect();
    sheet.header.is_none()
        && names.is_some_and(|names| names.len() > 1 && names.into_iter().any(holds_h0))
}

fn turned(rows: Vec<Row>) -> Result<Sheet<'static>, TableError> {
    if let Some(odd) = rows.iter().find(|row| row.cells.len() != rows[0].cells.len()) {
        return Err(TableError::at(odd.line, "the row is ragged or truncated"));
    }
    let mut columns =
        transpose(rows.into_iter().map(|row| Value::list(row.line, row.cells)).collect())
            .into_iter();
    let name = |cell: Value| printable(cell.text().unwrap_or_default());
    let header = columns.next().map(|names| names.into_iter().map(name).collect());
    let filled = columns.filter(|cells| !cells.iter().all(Value::is_blank));
    Ok(Sheet::new(
        header,
        filled.map(|cells| Row { line: cells[cells.len() - 1].line, cells }).collect(),
    ))
}

/// Pandas numbers the columns that have no name, and the rows too.
pub fn remove_column_numbers(sheet: &mut Sheet, notices: &mut Vec<String>) {
    let (None, [top, next, later, ..]) = (&sheet.header, &sheet.rows[..]) else { return };
    let has_corner = top.cells.first().is_some_and(Value::is_blank);
    let mut numbers = top.cells[usize::from(has_corner)..].iter().zip(0i64..);
    let key = |row: &Row| row.cells.iter().map(Value::integer).collect::<Vec<_>>();
    if top.cells.len() > 2
        && numbers.all(|(cell, number)| cell.integer() == Some(number.into()))
        && (has_corner || (sheet.text.is_some() && key(top) > key(next) && key(next) < key(later)))
    {
        let has_index = has_corner || next.cells.len() == top.cells.len() + 1;
        let grid = if has_index { "; --origin reads the rest as a grid of values" } else { "" };
        notices.push(format!("read line {} as column numbers, not as a row{grid}", top.line));
        sheet.remove_first_row();
        for row in sheet.rows.iter_mut().filter(|_| has_index) {
            row.cells.iter_mut().take(1).for_each(|index| *index = Value::blank(row.line));
        }
    }
}
