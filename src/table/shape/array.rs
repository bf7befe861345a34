//! A bare matrix of values, whose classes follow from the class of its first entry.

use super::collect::Collector;
use super::forms::{dimensions, pair};
use super::records::{self, fields, is_record};
use crate::algebra::Int;
use crate::table::error::{TableError, count};
use crate::table::names::default_names;
use crate::table::options::ReadOptions;
use crate::table::rows::{Table, check_width};
use crate::table::value::{Kind, Row, Value};

/// Reads the lines of a file as an array with one axis for each coordinate of `origin`.
pub fn read(
    lines: Vec<Row>,
    origin: &[i64],
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Table, TableError> {
    check_width(origin.len()).map_err(TableError::new)?;
    let collector = Collector::new(&default_names(origin.len(), &[]), false, options)?;
    let is_matrix = |row: &&Row| matches!(&row.cells[..], [only] if matches!(dimensions(only), Some((2.., 2..))));
    if let Some(second) = lines.iter().filter(is_matrix).nth(1).filter(|_| origin.len() == 2) {
        let cause = "a second matrix starts here; keep only that of h0, or, if each is a row of \
                     cohomologies, enclose them all in brackets";
        return Err(TableError::at(second.line, cause));
    }
    let first_line = lines.first().map_or(0, |row| row.line);
    let rows = lines.into_iter().map(|row| Value::one_or_list(row.line, row.cells)).collect();
    let mut array = Value::one_or_list(first_line, rows);
    while pair(&array).is_some() || array.items().is_some_and(is_record) {
        let line = array.line;
        array = records::unwrap(line, fields(array.into_items()), options, notices)?;
    }
    let mut grid = ArrayReader {
        collector,
        origin,
        lengths: vec![None; origin.len()],
        class: Vec::new(),
        has_lists: false,
    };
    grid.visit(&array)?;
    if grid.has_lists {
        notices.push("read each innermost list as h0, h1, ... of one class".into());
    }
    grid.collector.finish_grid(notices)
}

struct ArrayReader<'a> {
    collector: Collector,
    origin: &'a [i64],
    lengths: Vec<Option<usize>>,
    /// The coordinates that the enclosing lists have fixed.
    class: Vec<Value>,
    has_lists: bool,
}

impl ArrayReader<'_> {
    fn visit(&mut self, array: &Value) -> Result<(), TableError> {
        let (axis, line) = (self.class.len(), array.line);
        let mismatch = || {
            let axes = count(self.origin.len(), "coordinate");
            TableError::at(
                line,
                format!(
                    "this is no array of values with one axis for each of the {axes} of --origin"
                ),
            )
        };
        if axis == self.origin.len() {
            let mut cohomology = Vec::new();
            array.flatten(&mut cohomology).map_err(|_| mismatch())?;
            // A longer list, or one in which nothing vanishes, is one more axis.
            let vanishes = |value: &&Value| value.integer().is_none_or(|value| value <= Int::ZERO);
            if cohomology.len() > 7
                || (cohomology.len() > 2 && !cohomology.iter().any(vanishes) && axis == 1)
            {
                return Err(mismatch());
            }
            self.has_lists |= cohomology.len() > 1;
            return self.collector.add(
                &self.class.iter().collect::<Vec<_>>(),
                &cohomology,
                None,
                line,
            );
        }
        let items = array.items().ok_or_else(mismatch)?;
        let expected = *self.lengths[axis].get_or_insert(items.len());
        if items.len() != expected {
            let found = count(items.len(), "value");
            return Err(TableError::at(
                line,
                format!("the matrix is ragged or truncated: this row has {found}, not {expected}"),
            ));
        }
        for (offset, item) in items.iter().enumerate() {
            let coordinate = Int::from(self.origin[axis]) + Int::from(offset);
            self.class.push(Value { line, kind: Kind::Integer(coordinate) });
            self.visit(item)?;
            self.class.pop();
        }
        Ok(())
    }
}
