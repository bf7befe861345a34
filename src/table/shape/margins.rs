//! A grid of values with one coordinate down its left margin and the other along its top or bottom.

use super::collect::Collector;
use crate::algebra::Int;
use crate::table::error::{TableError, count, quote};
use crate::table::header::holds_h0;
use crate::table::names::{default_names, partner};
use crate::table::options::ReadOptions;
use crate::table::rows::{MAX_COORDINATE, Table};
use crate::table::syntax::sheet::Sheet;
use crate::table::value::{Kind, Row, Value};
use std::collections::BTreeSet;

/// How many effective classes are added to all the others, to see whether a grid behaves as h0.
const SUMMANDS: usize = 8;
const TESTED_ROWS: usize = 200;

pub struct Margins {
    /// The coordinate of each column.
    columns: Vec<i64>,
    /// How many rows at the top and at the bottom hold no values.
    label_rows: [usize; 2],
    row_name: Option<String>,
    column_name: Option<String>,
    /// What turns pandas' numbers for the rows and columns into coordinates.
    shift: [i64; 2],
}

/// The coordinate in a cell such as `-1` or `b = -1`, and the name that it gives.
fn label(cell: &Value) -> Option<(i64, Option<&str>)> {
    let (number, name) = match cell.text() {
        Some(text) => text
            .split_once('=')
            .and_then(|(name, number)| Some((number.trim().parse().ok()?, Some(name.trim()))))?,
        None => (cell.integer()?.to_i64()?, None),
    };
    (-MAX_COORDINATE..=MAX_COORDINATE).contains(&number).then_some((number, name))
}

/// How many blank cells a row starts with.
fn indent(row: &Row) -> usize {
    row.cells.iter().take_while(|cell| cell.is_blank()).count()
}

fn is_monotone(labels: &[i64]) -> bool {
    labels.is_sorted_by(|a, b| a < b) || labels.is_sorted_by(|a, b| a > b)
}

fn is_progression(labels: &[i64]) -> bool {
    let [first, second, ..] = *labels else { return false };
    let step = second - first;
    labels.windows(2).all(|two| two[1] - two[0] == step)
        && (step.abs() == 1 || (step != 0 && labels.len() > 2))
}

/// A line of labels: the text of its corner if it has one, the labels, and the name that they give.
fn column_labels(cells: &[Value]) -> Option<(Option<String>, Vec<i64>, Option<String>)> {
    let end = cells.iter().rposition(|cell| !cell.is_blank())? + 1;
    let (corner, labels) =
        cells[..end].split_at(cells.iter().position(|cell| label(cell).is_some())?);
    let name = label(labels.first()?)?.1.map(str::to_owned);
    let labels: Vec<i64> = labels.iter().map(|cell| Some(label(cell)?.0)).collect::<Option<_>>()?;
    let words: Vec<&str> = corner.iter().map(Value::text).collect::<Option<_>>()?;
    let text = words.concat();
    let is_missing_value = ["?", "nan"].contains(&text.to_lowercase().as_str());
    let text =
        if ["Null", "None", "null", "-"].contains(&text.as_str()) { String::new() } else { text };
    (is_progression(&labels) && !is_missing_value)
        .then(|| ((!corner.is_empty()).then_some(text), labels, name))
}

fn as_name(text: &str) -> Option<String> {
    let name = text.trim_matches([' ', '$']);
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    (is_name && !holds_h0(name)).then(|| name.to_owned())
}

impl Margins {
    /// The margins of a sheet, if it is a grid.
    pub fn find(sheet: &Sheet, options: &ReadOptions) -> Result<Option<Margins>, TableError> {
        if !options.columns.is_empty() || options.h0_column.is_some() {
            return Ok(None);
        }
        let Some((mut margins, body)) = Margins::labels(sheet) else { return Ok(None) };
        let left = indent(&body[0]);
        let width = left + 1 + margins.columns.len();
        let whole_rows = body.iter().take_while(|row| row.cells.len() >= width);
        let rows: Vec<i64> = whole_rows.map_while(|row| Some(label(&row.cells[left])?.0)).collect();
        if rows.len() < 2 || !is_monotone(&rows) {
            return Ok(None);
        }
        let (first, line) = ([rows[0], margins.columns[0]], body[0].line);
        let may_be_numbering = margins.row_name.is_none()
            && margins.column_name.is_none()
            && margins.columns.starts_with(&[0, 1])
            && rows.iter().all(|&row| row >= 0);
        match options.origin.as_deref() {
            Some(origin) if origin == first => {}
            Some(&[a, b]) if may_be_numbering && rows.starts_with(&[0, 1]) => {
                margins.shift = [a, b]
            }
            Some(_) => {
                let cause =
                    "the margins of this grid give other coordinates than --origin; leave it out";
                return Err(TableError::at(line, cause));
            }
            None if !may_be_numbering => {}
            None if options.rank.is_some_and(|rank| rank != 2)
                || !behaves_as_h0(&rows, body, left) =>
            {
                return Ok(None);
            }
            None if margins.columns.len() == 2 && options.rank.is_none() => {
                return Err(TableError::at(
                    line,
                    format!(
                        "the margins are ambiguous: if they are coordinates, say so with --origin={},0; \
                     if they only number the rows and columns, give --rank 1",
                        rows[0]
                    ),
                ));
            }
            None => {}
        }
        Ok(Some(margins))
    }

    /// The labels of the columns with the names around them, and the rows that are left.
    fn labels<'a>(sheet: &'a Sheet) -> Option<(Margins, &'a [Row])> {
        let header = sheet.header.as_deref().unwrap_or_default();
        let header_cells: Vec<Value> = header
            .iter()
            .map(|name| Value { line: 0, kind: Kind::Text(name.as_str().into()) })
            .collect();
        let (top, below) = sheet.rows.split_first()?;
        let (bottom, above) = sheet.rows.split_last()?;
        // Between blanks an empty corner is no cell, so the line is just one short.
        let has_corner = |(corner, labels, _): &(Option<String>, Vec<i64>, _)| {
            corner.is_some()
                || (labels.len() > 2
                    && below.first().is_some_and(|next| next.cells.len() == labels.len() + 1))
        };
        let (mut label_rows, (corner, columns, name), mut body) = if let Some(labels) =
            column_labels(&header_cells)
        {
            ([0, 0], labels, &sheet.rows[..])
        } else if header.iter().filter(|name| !name.is_empty()).collect::<BTreeSet<_>>().len() > 2 {
            return None;
        } else if let Some(labels) = column_labels(&top.cells).filter(has_corner) {
            ([1, 0], labels, below)
        } else {
            let is_axis = |(corner, labels, _): &(Option<String>, Vec<i64>, _)| {
                corner.is_some() && labels.len() > 2
            };
            ([0, 1], column_labels(&bottom.cells).filter(is_axis)?, above)
        };
        let corner = corner.unwrap_or_default();
        let (mut row_name, mut column_name) = match corner.split_once(['\\', '/']) {
            Some((rows, columns)) => (as_name(rows), as_name(columns.trim_start_matches('\\'))),
            None => (as_name(&corner), None),
        };
        // Pandas puts the name of the columns in the corner, and that of the rows below it.
        if let Some([own, rest @ ..]) = body.first().map(|row| &row.cells[indent(row)..])
            && let Some(own) =
                own.text().and_then(as_name).filter(|_| rest.iter().all(Value::is_blank))
        {
            column_name = row_name.replace(own);
            label_rows[0] += 1;
            body = &body[1..];
        }
        let left = indent(body.first()?);
        let row_name = row_name
            .or_else(|| as_name(label(body[0].cells.get(left)?)?.1?))
            .or_else(|| as_name(header.first()?));
        let column_name =
            column_name.or_else(|| as_name(&name?)).or_else(|| as_name(header.get(1)?));
        Some((Margins { columns, label_rows, row_name, column_name, shift: [0, 0] }, body))
    }

    /// The names of the rows' coordinate and the columns'.
    fn names(&self) -> [String; 2] {
        match (self.row_name.clone(), self.column_name.clone()) {
            (Some(rows), Some(columns)) => [rows, columns],
            (Some(rows), None) => [rows.clone(), partner(&rows)],
            (None, Some(columns)) => [partner(&columns), columns],
            (None, None) => [0, 1].map(|axis| default_names(2, &[]).swap_remove(axis)),
        }
    }

    pub fn read(
        self,
        rows: Vec<Row>,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<Table, TableError> {
        let mut names = self.names();
        let shown = if options.names.len() == 2 { &options.names[..] } else { &names[..] };
        notices.push(format!(
            "read a grid, with {} down its rows and {} along its columns; --names renames them",
            quote(&shown[0]),
            quote(&shown[1])
        ));
        // A paper that draws b against a still lists a first.
        let is_swapped =
            options.names.is_empty() && partner(&names[0]) == names[1] && names[0] > names[1];
        names.rotate_left(usize::from(is_swapped));
        let is_named = self.row_name.is_some() || self.column_name.is_some();
        let mut collector = Collector::new(&names, is_named, options)?;
        let body = &rows[self.label_rows[0]..rows.len() - self.label_rows[1]];
        let left = body.first().map_or(0, indent);
        for row in body {
            let (line, blank) = (row.line, Value::blank(row.line));
            let cell = row.cells.get(left).unwrap_or(&blank);
            let Some((a, _)) = label(cell) else {
                if column_labels(&row.cells).is_some_and(|(_, labels, _)| labels == self.columns) {
                    return Err(TableError::at(
                        line,
                        "a second grid starts here; keep only that of h0 in the file",
                    ));
                }
                return Err(cell.refusal("the coordinate of this row"));
            };
            let (values, width) = (&row.cells[left + 1..], self.columns.len());
            if values.len() < width || !values[width..].iter().all(Value::is_blank) {
                let found = count(values.len(), "value");
                let cause =
                    format!("the grid is ragged or truncated: this row has {found}, not {width}");
                return Err(TableError::at(line, cause));
            }
            for (&b, value) in self.columns.iter().zip(values) {
                let mut class = [(a, self.shift[0]), (b, self.shift[1])].map(|(label, shift)| {
                    Value { line, kind: Kind::Integer(Int::from(label) + Int::from(shift)) }
                });
                class.rotate_left(usize::from(is_swapped));
                let mut cohomology = Vec::new();
                value.flatten(&mut cohomology)?;
                collector.add(&[&class[0], &class[1]], &cohomology, None, line)?;
            }
        }
        collector.finish_grid(notices)
    }
}

/// Whether values under the columns 0, 1, ... could be h0: none is negative, h0(0) = 1, and
/// h0(A + B) >= h0(A) + h0(B) - 1 for effective A and B. Rows of classes seldom pass this.
fn behaves_as_h0(rows: &[i64], body: &[Row], left: usize) -> bool {
    let rows = &rows[..rows.len().min(TESTED_ROWS)];
    let value = |a: i64, b: usize| {
        body[rows.iter().position(|&row| row == a)?].cells.get(left + 1 + b)?.integer()
    };
    let entries = || {
        let all = rows.iter().zip(body).flat_map(|(&a, row)| {
            row.cells[left + 1..].iter().zip(0..).map(move |(cell, b)| (a, b, cell))
        });
        all.filter_map(|(a, b, cell)| Some((a, b, cell.integer()?)))
    };
    let mut effective: Vec<_> = entries().filter(|(.., h0)| *h0 > Int::ZERO).collect();
    effective.sort_unstable_by_key(|&(a, b, _)| a + b as i64);
    let adds_up = |(a, b, first): &(i64, usize, Int), (c, d, second): &(i64, usize, Int)| {
        value(a + c, b + d).is_none_or(|sum| sum + Int::ONE >= first + second)
    };
    entries().all(|(.., h0)| h0 >= Int::ZERO)
        && value(0, 0).is_none_or(|h0| h0 == Int::ONE)
        && effective
            .iter()
            .take(SUMMANDS)
            .all(|first| effective.iter().all(|second| adds_up(first, second)))
}

/// Labels that make no grid must not pass for a row of values.
pub fn refuse_uneven_labels(sheet: &Sheet, options: &ReadOptions) -> Result<(), TableError> {
    let (None, [top, next, ..]) = (&sheet.header, &sheet.rows[..]) else { return Ok(()) };
    let Some((corner, cells)) = top.cells.split_first() else { return Ok(()) };
    let labels: Vec<i64> = cells.iter().filter_map(|cell| Some(label(cell)?.0)).collect();
    let is_corner = corner.text().is_some_and(|text| text.is_empty() || text.contains('\\'));
    if is_corner
        && labels.len() > 2
        && (is_monotone(&labels) || options.origin.is_some())
        && next.cells.first().and_then(label).is_some()
    {
        let cause = "this looks like the top of a grid, which needs labels in equal steps, and two \
            or more full rows labelled in order; if it is a row whose first value is missing, write `?`";
        return Err(TableError::at(top.line, cause));
    }
    Ok(())
}

/// With a number in its corner, a grid with margins cannot be told from a bare matrix.
pub fn refuse_number_in_corner(rows: &[Row]) -> Result<(), TableError> {
    let Some((top, below)) = rows.split_first() else { return Ok(()) };
    let counts = |cells: &mut dyn Iterator<Item = Option<&Value>>| {
        let labels: Option<Vec<i64>> = cells.map(|cell| Some(label(cell?)?.0)).collect();
        labels.is_some_and(|labels| {
            labels.len() > 2 && is_progression(&labels) && (labels[0] - labels[1]).abs() == 1
        })
    };
    if counts(&mut top.cells.iter().skip(1).map(Some))
        && counts(&mut below.iter().map(|row| row.cells.first()))
    {
        let cause = "the rows are ambiguous: if the first row and column are coordinates, leave their \
            corner empty; if all entries are values, give the class of the first with --origin; if \
            each row is a class and its values, give --rank";
        return Err(TableError::at(top.line, cause));
    }
    Ok(())
}
