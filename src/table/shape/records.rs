//! Values with named fields: one row, a set of columns, a CIPro geometry, or a wrapper of a table.

use super::forms::{MAX_VECTOR, dimensions, is_cell, is_names, is_vector, pair, size};
use crate::table::error::{TableError, printable, quote};
use crate::table::header::{Role, holds_h0, may_hold_cohomology, role};
use crate::table::options::ReadOptions;
use crate::table::value::{Kind, Value, is_comparable};

pub type Field = (String, Value);

pub enum Record {
    Row(Vec<Field>),
    Columns(Vec<Field>),
    /// CIPro's line bundles, their cohomology, and their indices or a blank.
    Bundles([Value; 3]),
    Wrapper(Vec<Field>),
}

pub fn is_record(items: &[Value]) -> bool {
    !items.is_empty()
        && items.iter().all(|item| pair(item).is_some_and(|[key, _]| key.text().is_some()))
}

pub fn fields(items: Vec<Value>) -> Vec<Field> {
    let field = |item: Value| {
        let Kind::Pair(pair) = item.kind else { return None };
        let [key, value] = *pair;
        Some((printable(key.text()?), value))
    };
    items.into_iter().filter_map(field).collect()
}

pub fn may_be_coordinate((name, value): &Field) -> bool {
    role(name) == Role::Other && (value.integer().is_some() || is_vector(value))
}

pub fn take_field(fields: &mut Vec<Field>, is_wanted: impl Fn(&str) -> bool) -> Option<Value> {
    let place = fields.iter().position(|(name, _)| is_wanted(name))?;
    Some(fields.remove(place).1)
}

/// What a record is if it is one of our other files, whose lists of rays would pass for rows.
pub fn other_document(items: &[Value]) -> Option<&'static str> {
    let keys: Vec<&str> = items.iter().filter_map(|item| pair(item)?[0].text()).collect();
    let has = |key: &&str| keys.contains(key);
    if ["format", "provenance", "chambers"].iter().all(has) {
        return Some("a model");
    }
    let has_table = keys.iter().any(|key| holds_h0(key) || ["data", "rows", "table"].contains(key));
    let defines_variety = ["cox", "hypersurface", "configuration", "chambers"].iter().any(has);
    (has(&"dimension") && defines_variety && !has_table && !items.iter().any(holds_entries))
        .then_some("a geometry")
}

/// Whether a field under a key that no geometry has is long enough to be a table.
fn holds_entries(field: &Value) -> bool {
    const KNOWN: [&str; 5] = ["cox", "hypersurface", "configuration", "chambers", "symmetries"];
    pair(field).is_some_and(|[key, value]| {
        !key.text().is_some_and(|key| KNOWN.contains(&key)) && size(value) > 100
    })
}

impl Record {
    /// `is_alone` says that it is not one of several records, as a row would be.
    pub fn new(
        line: u32,
        mut fields: Vec<Field>,
        is_alone: bool,
        options: &ReadOptions,
    ) -> Result<Record, TableError> {
        let chosen = options.h0_column.as_deref();
        let is_h0 = |name: &str| chosen.map_or_else(|| holds_h0(name), |chosen| chosen == name);
        if let Some(bundles) = take_field(&mut fields, |name| name.eq_ignore_ascii_case("LBS")) {
            let cause = "the record has \"LBS\" but no \"CohLBS\"; name the key of the cohomology with --h0-column";
            let cohomology = take_field(&mut fields, is_h0).ok_or(TableError::at(line, cause))?;
            let index = take_field(&mut fields, |name| role(name) == Role::Euler);
            return Ok(Record::Bundles([bundles, cohomology, index.unwrap_or(Value::blank(line))]));
        }
        // A key such as "values" may also hold the whole table, or one column of it.
        let is_table = |value: &Value| {
            let items = value.items().unwrap_or_default();
            let is_as_long =
                |(_, other): &&Field| other.items().map(<[_]>::len) == Some(items.len());
            !items.iter().all(is_cell) && fields.iter().filter(is_as_long).count() < 2
        };
        let h0 = fields.iter().find(|(name, _)| is_h0(name));
        let h0 = h0.or_else(|| fields.iter().find(|(name, _)| may_hold_cohomology(name)));
        let Some((name, h0)) = h0.filter(|(_, h0)| !is_table(h0)) else {
            let is_row = !is_alone && fields.iter().all(|(_, value)| is_cell(value));
            return Ok(if is_row { Record::Row(fields) } else { Record::Wrapper(fields) });
        };
        let length = h0.items().map_or(0, <[_]>::len);
        let is_column = |value: &Value| value.items().is_some_and(|items| items.len() == length);
        let has_classes = fields
            .iter()
            .any(|(_, value)| is_column(value) && matches!(dimensions(value), Some((_, 2..))));
        let are_columns = fields.iter().filter(|(_, value)| is_column(value)).count() > 1
            && (role(name) == Role::Cohomology(0) || length > MAX_VECTOR || has_classes);
        Ok(if are_columns && length > 1 && is_alone {
            fields.retain(|(_, value)| value.items().is_some_and(|items| items.len() == length));
            Record::Columns(fields)
        } else if matches!(dimensions(h0), Some((_, 2..))) {
            Record::Wrapper(fields)
        } else {
            Record::Row(fields)
        })
    }
}

/// The table in a record that is no row. Size decides only against what is much smaller.
pub fn unwrap(
    line: u32,
    mut fields: Vec<Field>,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Value, TableError> {
    let list = |fields: &[Field]| {
        fields.iter().take(24).map(|(name, _)| quote(name)).collect::<Vec<_>>().join(", ")
    };
    // Pandas, with `orient="split"`.
    let columns = take_field(&mut fields, |name| name == "columns").filter(is_vector);
    let index = take_field(&mut fields, |name| name == "index").filter(is_vector);
    let with_labels = |table: Value| match (columns, index) {
        (Some(names), _) if is_names(&names) => table.with_margins(Value::blank(line), names),
        (Some(top), Some(left)) => table.with_margins(left, top),
        _ => table,
    };
    if let Some(table) = take_field(&mut fields, |name| options.part.as_deref() == Some(name)) {
        return Ok(with_labels(table));
    }
    let keys = list(&fields);
    fields.retain(|(_, value)| !is_cell(value) || (options.origin.is_some() && !value.is_scalar()));
    let several = fields.len() > 1;
    if fields.iter().any(|(name, _)| role(name) == Role::Cohomology(0)) {
        fields.retain(|(name, _)| role(name) == Role::Cohomology(0));
    }
    let largest = fields.iter().map(|(_, value)| size(value)).max().unwrap_or(0);
    fields.retain(|(_, value)| is_comparable(size(value), largest));
    if fields.len() > 1 {
        let cause =
            format!("each of {} could hold the table; choose one with --part", list(&fields));
        return Err(TableError::at(line, cause));
    }
    let Some((name, table)) = fields.pop() else {
        let cause =
            format!("no key is named h0 (the keys are {keys}); choose one with --h0-column");
        return Err(TableError::at(line, cause));
    };
    let notice = format!("read the table under the key {}; --part overrides this", quote(&name));
    if several && notices.last() != Some(&notice) {
        notices.push(notice);
    }
    Ok(with_labels(table))
}
