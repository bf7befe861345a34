//! What the parsers make of a cell or a literal, before it is known to be a class or a value.

use super::error::{TableError, quote};
use super::rows::beyond_limit;
use crate::algebra::Int;

/// The most values that are held at once, as those of a literal or a matrix are.
pub const MAX_VALUES: usize = 20_000_000;
pub const TOO_MANY_VALUES: &str =
    "more values than the limit of 20 million; write one row a line, as CSV";

/// Whether a part of a file holds numbers enough to rival the largest part as its table.
pub fn is_comparable(size: usize, largest: usize) -> bool {
    3 * size > largest
}

#[derive(Clone, Debug)]
pub struct Value {
    pub line: u32,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Integer(Int),
    /// A whole number in exponent notation, with the number of significant digits written.
    Scientific(i64, u32),
    /// A number too large for its type, such as a float beyond 2^53.
    Inexact,
    /// A number that no table may hold, with the reason.
    Invalid(Box<str>),
    /// A string, a symbol or an expression. It is empty for an empty cell.
    Text(Box<str>),
    List(Vec<Value>),
    /// A key and its value.
    Pair(Box<[Value; 2]>),
}

/// The cells of one row of a table.
pub struct Row {
    pub line: u32,
    pub cells: Vec<Value>,
}

impl Row {
    /// The numbers in some of the columns, one after another.
    pub fn scalars(&self, columns: &[usize]) -> Result<Vec<&Value>, TableError> {
        let mut scalars = Vec::with_capacity(columns.len());
        columns.iter().try_for_each(|&column| self.cells[column].flatten(&mut scalars))?;
        Ok(scalars)
    }
}

impl Value {
    pub fn blank(line: u32) -> Value {
        Value { line, kind: Kind::Text("".into()) }
    }

    pub fn list(line: u32, items: Vec<Value>) -> Value {
        Value { line, kind: Kind::List(items) }
    }

    /// The only item, or else the list of all.
    pub fn one_or_list(line: u32, items: Vec<Value>) -> Value {
        <[Value; 1]>::try_from(items).map_or_else(|items| Value::list(line, items), |[only]| only)
    }

    pub fn items(&self) -> Option<&[Value]> {
        if let Kind::List(items) = &self.kind { Some(items) } else { None }
    }

    /// The items of a list. Anything else is its own only item.
    pub fn into_items(self) -> Vec<Value> {
        if let Kind::List(items) = self.kind { items } else { vec![self] }
    }

    /// The items of a list, each as a row.
    pub fn into_rows(self) -> Vec<Row> {
        let row = |row: Value| Row { line: row.line, cells: row.into_items() };
        self.into_items().into_iter().map(row).collect()
    }

    /// A matrix with the labels of its rows and columns written into it. A label that is no list,
    /// such as `None`, stands for no labels.
    pub fn with_margins(self, left: Value, top: Value) -> Value {
        let (line, mut rows) = (self.line, self.into_rows());
        let has_left = left.items().is_some();
        if has_left {
            let mut labels = left.into_items().into_iter();
            for row in &mut rows {
                row.cells.insert(0, labels.next().unwrap_or(Value::blank(row.line)));
            }
        }
        if top.items().is_some() {
            let corner = has_left.then(|| Value::blank(line));
            rows.insert(
                0,
                Row { line, cells: corner.into_iter().chain(top.into_items()).collect() },
            );
        }
        Value::list(line, rows.into_iter().map(|row| Value::list(row.line, row.cells)).collect())
    }

    pub fn text(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.kind { Some(text) } else { None }
    }

    pub fn integer(&self) -> Option<Int> {
        match &self.kind {
            Kind::Integer(value) => Some(value.clone()),
            Kind::Scientific(value, _) => Some((*value).into()),
            _ => None,
        }
    }

    pub fn is_scalar(&self) -> bool {
        !matches!(self.kind, Kind::List(_) | Kind::Pair(_))
    }

    pub fn is_blank(&self) -> bool {
        self.text() == Some("")
    }

    /// Whether this is text that does not stand for a missing value.
    pub fn is_prose(&self) -> bool {
        self.text().is_some_and(|text| !means_missing(text))
    }

    /// Appends the scalars of a vector, written flat or as a column `{{1}, {2}}`.
    pub fn flatten<'a>(&'a self, scalars: &mut Vec<&'a Value>) -> Result<(), TableError> {
        let items = match self.items() {
            Some([only]) => return only.flatten(scalars),
            Some(items) => items,
            None => std::slice::from_ref(self),
        };
        for item in items {
            match item.items().unwrap_or(std::slice::from_ref(item)) {
                [scalar] if scalar.is_scalar() => scalars.push(scalar),
                _ => {
                    let cause = "expected a list of numbers, but found a nested one; the \
                                 cohomology of a sum of line bundles is no table";
                    return Err(TableError::at(item.line, cause));
                }
            }
        }
        Ok(())
    }

    /// The value as a coordinate of a class.
    pub fn coordinate(&self) -> Result<Int, TableError> {
        self.integer().ok_or_else(|| self.refusal("a coordinate"))
    }

    /// The value as a coordinate in a table, where it must be a machine integer.
    pub fn small_coordinate(&self) -> Result<i64, TableError> {
        let value = self.coordinate()?;
        value.to_i64().ok_or_else(|| TableError::at(self.line, beyond_limit(value)))
    }

    /// Why this cannot serve as `what`.
    pub fn refusal(&self, what: &str) -> TableError {
        let cause = match &self.kind {
            Kind::Invalid(reason) => format!("{what} {reason}"),
            Kind::Inexact => format!("{what} is a float too large to be exact"),
            Kind::Text(text) if text.is_empty() => format!("{what} is empty"),
            Kind::Text(text) if is_ellipsis(text) => ABBREVIATED.to_owned(),
            Kind::Text(text) => format!("{what} is not a number: {}", quote(text)),
            _ => format!("{what} is not a number"),
        };
        TableError::at(self.line, cause)
    }
}

pub const ABBREVIATED: &str = "the table is truncated: the program left rows out when it printed it; write it to a file instead";

/// What NumPy, pandas, Julia and Mathematica print in place of the rows that they leave out.
pub fn is_ellipsis(text: &str) -> bool {
    text == ".." || ["...", "<<", "Skeleton["].iter().any(|mark| text.starts_with(mark))
}

pub const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#VALUE!", "#NUM!", "#DIV/0!", "#REF!", "#NAME?", "#NULL!"];

/// Whether a text says that a value was not computed.
pub fn means_missing(text: &str) -> bool {
    const WORDS: [&str; 27] = [
        "",
        "?",
        "??",
        "???",
        "-",
        "--",
        "nan",
        "-nan",
        "na",
        "n/a",
        "n.a.",
        "<na>",
        "null",
        "none",
        "nil",
        "nothing",
        "missing",
        "unknown",
        "undefined",
        "indeterminate",
        "not computed",
        "timeout",
        "failed",
        "$aborted",
        "$failed",
        "$timedout",
        "np.nan",
    ];
    WORDS.iter().chain(&SPREADSHEET_ERRORS).any(|word| word.eq_ignore_ascii_case(text))
        || has_unknowns(text)
}

/// Whether a text is an expression in unknowns, such as `a_3+12`, `2 x` or `Missing["reason"]`.
fn has_unknowns(text: &str) -> bool {
    let (mut found, mut rest) = (false, text);
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || " +-*^/(){},_".contains(c));
        let letters = rest.chars().take_while(|&c| c.is_alphabetic() || c == '$');
        let (name, after) = rest.split_at(letters.map(char::len_utf8).sum());
        if name.is_empty() {
            return found && rest.is_empty();
        }
        if after.starts_with('[') {
            return after.contains(']');
        }
        // A longer name without an index or an operator is a word, not an unknown.
        let indexed = after.starts_with(|c: char| c == '_' || c.is_ascii_digit());
        if name.chars().count() > 1 && !indexed && (found || !text.contains(['+', '*', '^'])) {
            return false;
        }
        (found, rest) = (true, after);
    }
}
