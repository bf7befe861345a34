//! Finds the rows in a parsed literal: pairs, rules, records, nested tables and line bundle sums.

use super::forms::{MAX_VECTOR, dimensions, is_cell, is_names, is_vector, pair, size, transpose};
use super::records::{self, Field, Record, fields, is_record, may_be_coordinate, take_field};
use crate::table::error::{TableError, printable, quote};
use crate::table::header::{Role, holds_h0, may_hold_cohomology, role};
use crate::table::options::ReadOptions;
use crate::table::rows::check_width;
use crate::table::syntax::sheet::Sheet;
use crate::table::value::{Kind, MAX_VALUES, Row, TOO_MANY_VALUES, Value, means_missing};

const MAX_KEYS: usize = 200;
/// A file that gives cause for more notices than this gets no more.
const MAX_NOTICES: usize = 20;
const SUMMED: &str = "this is the cohomology of a sum of several line bundles, which is no table; \
                      ask CIPro for each bundle's own with \"CohSum\" -> False";

/// The rows of a literal, with the names of their cells if it has any.
pub fn rows(
    lines: Vec<Row>,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<Sheet<'static>, TableError> {
    let is_record_line = |row: &&Row| {
        is_record(&row.cells) || row.cells.iter().any(|cell| cell.items().is_some_and(is_record))
    };
    let has_records = lines.iter().filter(is_record_line).count() > 1;
    let mut finder = RowFinder { header: None, rows: Vec::new(), has_records, options, notices };
    for Row { line, cells } in lines {
        let is_one_row = |cells: &[Value]| {
            cells.iter().all(is_cell)
                && (cells.len() == 2
                    || options.states_columns()
                    || cells.iter().any(Value::is_scalar))
        };
        match <[Value; 1]>::try_from(cells) {
            Ok([class]) if finder.lacks_value(&class) => {
                finder.rows.push(Row { line, cells: vec![class, Value::blank(line)] });
            }
            Ok([only]) => finder.visit(only)?,
            Err(cells) if is_one_row(&cells) => finder.visit_cells(line, cells)?,
            Err(cells) => finder.visit(Value::list(line, cells))?,
        }
    }
    finder.split_false_pairs();
    Ok(Sheet::new(finder.header, finder.rows))
}

/// The rows of a single matrix whose first row is labels, with a corner or one short. Any other
/// value is handed back.
pub fn labelled_matrix(mut lines: Vec<Row>) -> Result<Vec<Row>, Vec<Row>> {
    let [Row { cells, .. }] = &mut lines[..] else { return Err(lines) };
    let [matrix] = &mut cells[..] else { return Err(lines) };
    let matrix = match &mut matrix.kind {
        Kind::Pair(assignment) if assignment[0].text().is_some() => &mut assignment[1],
        Kind::Pair(_) => return Err(lines),
        _ => matrix,
    };
    let has_labels = |rows: &[Value]| {
        let (top, next) = (rows.first()?.items()?, rows.get(1)?.items()?);
        let (corner, labels) = top.split_first()?;
        let has_corner = corner.text().is_some()
            || (corner.is_scalar() && top.len() > 2 && top.len() + 1 == next.len());
        Some(has_corner && labels.len() > 1 && labels.iter().all(|label| label.integer().is_some()))
    };
    if matrix.items().and_then(has_labels) != Some(true) {
        return Err(lines);
    }
    Ok(std::mem::replace(matrix, Value::blank(0)).into_rows())
}

struct RowFinder<'a> {
    header: Option<Vec<String>>,
    rows: Vec<Row>,
    /// Whether several records stand side by side, as rows do.
    has_records: bool,
    options: &'a ReadOptions,
    notices: &'a mut Vec<String>,
}

impl RowFinder<'_> {
    /// Whether a vector alone on its line is like the class of the row before.
    fn lacks_value(&self, class: &Value) -> bool {
        let before = self.rows.last().map(|row| &row.cells[0]);
        is_vector(class)
            && before.is_some_and(|before| is_vector(before) && size(before) == size(class))
    }

    fn visit(&mut self, value: Value) -> Result<(), TableError> {
        let line = value.line;
        let items = match value.kind {
            Kind::List(items) => items,
            Kind::Pair(pair) => return self.visit_rule(Vec::new(), *pair),
            // A whole row that failed says nothing about its class.
            Kind::Text(_) if !value.is_prose() => {
                if self.notices.len() < MAX_NOTICES && !value.is_blank() {
                    self.notices.push(format!("skipped an entry without a class (line {line})"));
                }
                return Ok(());
            }
            _ => return Err(TableError::at(line, "expected a row with a class and its value")),
        };
        if is_record(&items) {
            if let Some(kind) = records::other_document(&items) {
                let cause = format!("this is {kind}; give the table of h0 values instead");
                return Err(TableError::at(line, cause));
            }
            return self.visit_record(line, fields(items));
        }
        self.has_records |=
            items.iter().filter(|item| item.items().is_some_and(is_record)).nth(1).is_some();
        match &items[..] {
            [] => Ok(()),
            // What `Timing` and `AbsoluteTiming` return.
            [Value { kind: Kind::Invalid(_), .. }, result] if !is_cell(result) => {
                items.into_iter().skip(1).try_for_each(|result| self.visit(result))
            }
            [first, second]
                if dimensions(first).is_some()
                    && (is_vector(second) || dimensions(second).is_some())
                    && !(is_cell(first) && is_cell(second)) =>
            {
                self.visit_matrices(items)
            }
            [first, second]
                if is_cell(first)
                    && is_cell(second)
                    && first.text().is_none()
                    && !is_names(first) =>
            {
                self.visit_cells(line, items)
            }
            _ if items.iter().all(is_cell) && is_row(&items) => self.visit_cells(line, items),
            _ => items.into_iter().try_for_each(|item| self.visit(item)),
        }
    }

    fn visit_cells(&mut self, line: u32, cells: Vec<Value>) -> Result<(), TableError> {
        let names: Option<Vec<String>> =
            cells.iter().map(|cell| cell.text().map(printable)).collect();
        match names {
            Some(names) if self.rows.is_empty() && self.header.is_none() => {
                self.header = Some(names)
            }
            Some(_) if names == self.header => {}
            _ => self.rows.push(Row { line, cells }),
        }
        Ok(())
    }

    /// `class => value`, where the value may itself be rules on the further coordinates.
    fn visit_rule(
        &mut self,
        mut outer: Vec<Value>,
        [key, mut value]: [Value; 2],
    ) -> Result<(), TableError> {
        let line = key.line;
        if let Some(name) = key.text().filter(|_| outer.is_empty()) {
            // What follows the value in a line such as `O(1,2): h0 = 12, h1 = 0`.
            let is_aside =
                matches!(role(name), Role::Cohomology(1..) | Role::Euler) && value.is_scalar();
            return if is_aside && !self.rows.is_empty() { Ok(()) } else { self.visit(value) };
        }
        if pair(&value).is_some() {
            value = Value::list(line, vec![value]);
        } else if is_vector(&key) && value.items().is_some_and(is_by_degree) {
            let notice =
                "read the keys 0, 1, ... under each class as the degrees of its cohomology";
            if self.rows.is_empty() {
                self.notices.push(notice.into());
            }
            let dimension = |rule: &Value| pair(rule).map(|[_, dimension]| dimension.clone());
            value = Value::list(line, value.into_items().iter().filter_map(dimension).collect());
        }
        if value.items().is_some_and(is_record) {
            let mut fields = fields(value.into_items());
            // A record with coordinates of its own stands under a row number.
            if key.is_scalar()
                && outer.is_empty()
                && fields
                    .iter()
                    .any(|field| may_be_coordinate(field) && !may_hold_cohomology(&field.0))
            {
                self.has_records = true;
                return self.visit_record(line, fields);
            }
            let h0 = take_field(&mut fields, holds_h0)
                .or_else(|| take_field(&mut fields, may_hold_cohomology));
            value = h0.ok_or(TableError::at(line, "the record of this class has no key h0"))?;
        }
        if value.items().and_then(<[_]>::first).and_then(pair).is_none() {
            let class =
                if outer.is_empty() { key } else { Value::list(line, [outer, vec![key]].concat()) };
            let class = if class.is_scalar() { Value::list(line, vec![class]) } else { class };
            return self.visit_bundles(class, value);
        }
        for part in key.into_items() {
            // Each row below gets a copy, so only small integers pass.
            part.small_coordinate()?;
            outer.push(part);
        }
        check_width(outer.len()).map_err(|cause| TableError::at(line, cause))?;
        value.into_items().into_iter().try_for_each(|item| match item.kind {
            Kind::Pair(pair) => self.visit_rule(outer.clone(), *pair),
            _ => Err(TableError::at(item.line, "expected a key and its value")),
        })
    }

    fn visit_record(&mut self, line: u32, fields: Vec<Field>) -> Result<(), TableError> {
        let is_alone = !self.has_records && self.rows.is_empty();
        match Record::new(line, fields, is_alone, self.options)? {
            Record::Row(fields) => self.add_record(line, fields),
            Record::Columns(fields) => {
                let (names, columns) = fields.into_iter().unzip();
                self.header.get_or_insert(names);
                self.visit_columns(columns)
            }
            Record::Bundles([bundles, cohomology, indices]) => {
                let h0 = self.options.h0_column.as_deref().unwrap_or("CohLBS");
                self.header.get_or_insert_with(|| ["LBS", h0, "IndLBS"].map(String::from).into());
                let (first, mut indices) = (self.rows.len(), indices.into_items());
                self.visit_bundles(bundles, cohomology)?;
                // One index for several bundles is that of their sum.
                if indices.len() != self.rows.len() - first {
                    indices = vec![Value::blank(line); self.rows.len() - first];
                }
                self.rows[first..]
                    .iter_mut()
                    .zip(indices)
                    .for_each(|(row, index)| row.cells.push(index));
                Ok(())
            }
            Record::Wrapper(fields) => {
                let table = records::unwrap(line, fields, self.options, self.notices)?;
                self.visit(table)
            }
        }
    }

    /// A record as a row under the keys of the first record. Absent keys give empty cells.
    fn add_record(&mut self, line: u32, mut fields: Vec<Field>) -> Result<(), TableError> {
        if fields.len() > MAX_KEYS {
            let cause = format!("the record has more keys than the limit of {MAX_KEYS}");
            return Err(TableError::at(line, cause));
        }
        let header = self
            .header
            .get_or_insert_with(|| fields.iter().map(|(name, _)| name.clone()).collect());
        if self.rows.len() * header.len() > MAX_VALUES {
            return Err(TableError::at(line, TOO_MANY_VALUES));
        }
        let cell = |name: &String| {
            take_field(&mut fields, |key| key == name).unwrap_or(Value::blank(line))
        };
        let cells = header.iter().take(MAX_KEYS).map(cell).collect();
        // A number under a new key may be a coordinate that the first record lacks.
        if let Some((name, _)) =
            fields.iter().find(|field| may_be_coordinate(field) || holds_h0(&field.0))
        {
            let cause = format!("the row is ragged: the first record has no key {}", quote(name));
            return Err(TableError::at(line, cause));
        }
        self.rows.push(Row { line, cells });
        Ok(())
    }

    /// CIPro's line bundles, one to a column, and their cohomology, one degree to a row.
    fn visit_bundles(&mut self, bundles: Value, cohomology: Value) -> Result<(), TableError> {
        let line = bundles.line;
        let Some((_, number @ 2..)) =
            dimensions(&bundles).filter(|&(rank, _)| rank > 1 || dimensions(&cohomology).is_some())
        else {
            self.rows.push(Row { line, cells: vec![bundles, cohomology] });
            return Ok(());
        };
        let values = match dimensions(&cohomology) {
            _ if cohomology.text().is_some_and(means_missing) => {
                vec![vec![Value::blank(cohomology.line)]; number]
            }
            Some((_, columns)) if columns == number => transpose(cohomology.into_items()),
            Some((_, columns @ 2..)) => {
                let cause =
                    format!("there are {number} line bundles, but cohomology for {columns}");
                return Err(TableError::at(line, cause));
            }
            _ => return Err(TableError::at(line, SUMMED)),
        };
        for (class, values) in transpose(bundles.into_items()).into_iter().zip(values) {
            let line = values[0].line;
            self.rows.push(Row {
                line,
                cells: vec![Value::list(line, class), Value::list(line, values)],
            });
        }
        Ok(())
    }

    /// A matrix and a second matrix or vector: a sum, classes beside values, or just more nesting.
    fn visit_matrices(&mut self, mut both: Vec<Value>) -> Result<(), TableError> {
        let (rows, columns) = dimensions(&both[0]).unwrap_or_default();
        let length = both[1].items().map_or(0, <[_]>::len);
        let other_columns = dimensions(&both[1]).map(|(_, columns)| columns);
        // In a nested table, the rows of one block share their first coordinate.
        let is_block = |matrix: &Value| {
            let mut firsts =
                matrix.items().into_iter().flatten().map(|row| row.items()?.first()?.integer());
            let first = firsts.next();
            firsts.all(|other| Some(other) == first)
        };
        let alike = other_columns == Some(columns);
        let two_pairs = rows == 2 && length == 2;
        if alike
            && (two_pairs || (columns <= 2 * MAX_VECTOR && rows > 1 && both.iter().all(is_block)))
        {
            return both.into_iter().try_for_each(|item| self.visit(item));
        }
        if rows == length
            && (rows > MAX_VECTOR || other_columns.is_some_and(|other| other > 1 && !alike))
        {
            return self.visit_columns(both);
        }
        let (cohomology, bundles) = (both.swap_remove(1), both.swap_remove(0));
        if rows == length && alike && self.rows.is_empty() {
            self.notices.push(
                "read two matrices as line bundles and cohomology, one bundle to a column".into(),
            );
        }
        self.visit_bundles(bundles, cohomology)
    }

    fn visit_columns(&mut self, columns: Vec<Value>) -> Result<(), TableError> {
        let length = |column: &Value| column.items().map(<[_]>::len);
        if let Some(odd) = columns.iter().find(|column| length(column) != length(&columns[0])) {
            return Err(TableError::at(odd.line, "the columns are ragged: they differ in length"));
        }
        for cells in transpose(columns) {
            // Pandas writes a column as an object from row numbers to cells.
            let label = |cell: &Value| {
                pair(cell).map(|[key, _]| (key.integer(), key.text().map(str::to_owned)))
            };
            if let Some(odd) = cells.iter().find(|cell| label(cell) != label(&cells[0])) {
                return Err(TableError::at(
                    odd.line,
                    "the columns list their rows in different orders",
                ));
            }
            let unlabelled = |cell: Value| {
                if let Kind::Pair(pair) = cell.kind {
                    let [_, value] = *pair;
                    value
                } else {
                    cell
                }
            };
            let cells: Vec<Value> = cells.into_iter().map(unlabelled).collect();
            self.rows.push(Row { line: cells[cells.len() - 1].line, cells });
        }
        Ok(())
    }

    /// Two flat rows in a list look like a class and its cohomology. They are rows if all such
    /// pairs agree up to their last coordinate, or if the file holds nothing else.
    fn split_false_pairs(&mut self) {
        let is_two_rows = |row: &Row| match &row.cells[..] {
            [first, second] if is_vector(first) && is_vector(second) => {
                let (first, second) =
                    (first.items().unwrap_or_default(), second.items().unwrap_or_default());
                let shared = first
                    .iter()
                    .zip(second)
                    .take_while(|(a, b)| a.integer() == b.integer())
                    .count();
                first.len() == second.len()
                    && (self.rows.len() == 1 || (shared > 0 && shared + 2 >= first.len()))
            }
            _ => false,
        };
        if self.header.is_none() && self.rows.iter().all(is_two_rows) {
            let vectors = std::mem::take(&mut self.rows).into_iter().flat_map(|row| row.cells);
            self.rows =
                vectors.map(|row| Row { line: row.line, cells: row.into_items() }).collect();
        }
    }
}

/// Whether rules are `0: h0, 1: h1, ...`.
fn is_by_degree(rules: &[Value]) -> bool {
    let has_degree = |(rule, degree): (&Value, i64)| {
        pair(rule)
            .is_some_and(|[key, value]| key.integer() == Some(degree.into()) && value.is_scalar())
    };
    (2..=MAX_VECTOR).contains(&rules.len()) && rules.iter().zip(0..).all(has_degree)
}

/// Whether cells make one row, and are not rows with some that failed between them.
fn is_row(cells: &[Value]) -> bool {
    let lists = cells.iter().filter(|cell| !cell.is_scalar()).count();
    lists == 0 || (lists <= 2 && cells.iter().any(|cell| cell.is_scalar() && cell.text().is_none()))
}
