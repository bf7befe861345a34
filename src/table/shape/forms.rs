//! What a nested value looks like: a vector, a matrix, a list of names.

use crate::table::value::{Kind, Value};

/// Lists longer than this hold classes, not the coordinates or cohomology groups of one class.
pub const MAX_VECTOR: usize = 7;

pub fn is_vector(value: &Value) -> bool {
    value.items().is_some_and(|items| !items.is_empty() && items.iter().all(Value::is_scalar))
}

/// The numbers of rows and columns, if a value is a matrix.
pub fn dimensions(value: &Value) -> Option<(usize, usize)> {
    let rows = value.items()?;
    let length = |row: &Value| row.items().filter(|_| is_vector(row)).map(<[_]>::len);
    let columns = length(rows.first()?)?;
    rows.iter().all(|row| length(row) == Some(columns)).then_some((rows.len(), columns))
}

/// Whether a value could be one cell of a row: a number, a vector or a column.
pub fn is_cell(value: &Value) -> bool {
    value.is_scalar() || is_vector(value) || matches!(dimensions(value), Some((_, 1)))
}

pub fn pair(value: &Value) -> Option<&[Value; 2]> {
    if let Kind::Pair(pair) = &value.kind { Some(pair) } else { None }
}

/// The number of scalars in a value.
pub fn size(value: &Value) -> usize {
    match &value.kind {
        Kind::List(items) => items.iter().map(size).sum(),
        Kind::Pair(pair) => size(&pair[1]),
        _ => 1,
    }
}

/// The items at each place of several lists of one length.
pub fn transpose(lists: Vec<Value>) -> Vec<Vec<Value>> {
    let mut places: Vec<Vec<Value>> = Vec::new();
    for list in lists {
        let items = list.into_items();
        places.resize_with(items.len().max(places.len()), Vec::new);
        places.iter_mut().zip(items).for_each(|(place, item)| place.push(item));
    }
    places
}

pub fn is_names(value: &Value) -> bool {
    value
        .items()
        .is_some_and(|items| !items.is_empty() && items.iter().all(|item| item.text().is_some()))
}
