//! Files that lie beside tables and plainly are none. In doubt, a file counts as a table, so that
//! one with a fault is refused aloud and not passed over.

use super::header::holds_h0;
use super::options::ReadOptions;
use super::rows::Table;
use super::shape::records::{is_record, other_document};
use super::syntax::parts::{Document, is_binary_table};
use super::syntax::sheet::Content;
use super::syntax::source;
use super::value::{Kind, Value};

/// Settings and lists of rays have fewer rows of numbers than this.
const FEWEST_ROWS: usize = 12;
const TABLE_KEYS: [&str; 5] = ["h", "data", "rows", "table", "results"];

/// What a file is, if it is plainly no table. Most files named as LaTeX are none.
pub(crate) fn why_no_table(
    bytes: &[u8],
    is_latex: bool,
    options: &ReadOptions,
) -> Option<&'static str> {
    if is_binary_table(bytes) {
        return None;
    }
    let Ok(text) = source::decode(bytes, options) else {
        return source::is_binary(bytes).then_some("binary");
    };
    if is_latex {
        let is_table =
            !text.contains("\\documentclass") && Table::parse("", bytes, options).is_ok();
        return (!is_table).then_some("LaTeX, but not one readable table alone");
    }
    let document = Document::open(bytes, options).ok()?;
    let ([part], None) = (&document.parts[..], &document.foreign_error) else { return None };
    if !text.trim().is_empty() && !text.contains(|c: char| c.is_ascii_digit()) {
        return Some("no numbers");
    }
    if !text.trim_start().starts_with(['{', '[']) {
        return None;
    }
    let Ok(Content::Nested(lines)) = part.content(options, &mut Vec::new()) else { return None };
    let whole = Value::list(0, lines.into_iter().flat_map(|row| row.cells).collect());
    let first = whole.items()?.first()?;
    if let Some(kind) = first.items().and_then(other_document) {
        return Some(kind);
    }
    if has_keys(first) {
        return (!may_hold_rows(&whole, options))
            .then_some("no key for h0, and no rows of numbers");
    }
    let is_short = whole.items()?.len() == 1 && first.items()?.len() < FEWEST_ROWS;
    let has_negative_value = || {
        let last = |row: &Value| row.items()?.last()?.integer();
        first.items().into_iter().flatten().filter_map(last).any(|last| last < 0.into())
    };
    let is_other = is_short && (has_negative_value() || Table::parse("", bytes, options).is_err());
    (is_other && is_matrix(first)).then_some("a small matrix")
}

/// Whether a value is a record, or a list of them.
fn has_keys(value: &Value) -> bool {
    let is_one = |value: &Value| value.items().is_some_and(is_record);
    is_one(value) || value.items().and_then(<[_]>::first).is_some_and(is_one)
}

fn is_matrix(value: &Value) -> bool {
    let is_row = |row: &Value| row.items().is_some_and(|row| row.iter().all(Value::is_scalar));
    value.items().is_some_and(|rows| !rows.is_empty() && rows.iter().all(is_row))
}

fn may_hold_rows(value: &Value, options: &ReadOptions) -> bool {
    match &value.kind {
        Kind::Pair(pair) => {
            let [key, value] = &**pair;
            let is_stated = |key| {
                [&options.h0_column, &options.part].iter().any(|it| it.as_deref() == Some(key))
            };
            let names_table = |key| {
                holds_h0(key) || is_stated(key) || (TABLE_KEYS.contains(&key) && !value.is_scalar())
            };
            (key.text().is_none_or(names_table) && integers(value) > 0)
                || may_hold_rows(value, options)
        }
        Kind::List(items) => {
            let rows = items.iter().filter(|item| item.items().is_some() && integers(item) > 1);
            rows.count() >= FEWEST_ROWS || items.iter().any(|item| may_hold_rows(item, options))
        }
        _ => false,
    }
}

fn integers(value: &Value) -> usize {
    match &value.kind {
        Kind::List(items) => items.iter().map(integers).sum(),
        Kind::Pair(pair) => integers(&pair[1]),
        _ => usize::from(value.integer().is_some()),
    }
}
