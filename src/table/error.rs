//! Why an input is no table.

use std::fmt;

pub(super) const NO_ROWS: &str = "the table has no rows";

/// A refusal to read a table, with the file, the line and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableError {
    file: Option<String>,
    line: Option<u32>,
    cause: String,
}

impl TableError {
    pub(super) fn new(cause: impl Into<String>) -> TableError {
        TableError { file: None, line: None, cause: cause.into() }
    }

    /// Line 0 stands for no line.
    pub(super) fn at(line: u32, cause: impl Into<String>) -> TableError {
        TableError { line: (line > 0).then_some(line), ..TableError::new(cause) }
    }

    /// Adds advice, or a further fact.
    pub(super) fn and(mut self, more: impl fmt::Display) -> TableError {
        self.cause = format!("{}; {more}", self.cause);
        self
    }

    /// Names the file, unless one is named already.
    pub(super) fn in_file(mut self, file: &str) -> TableError {
        self.file.get_or_insert_with(|| printable(file));
        self
    }

    /// The line at fault, counted from 1, if the cause lies in one line.
    pub fn line(&self) -> Option<u32> {
        self.line
    }
}

impl fmt::Display for TableError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(formatter, "{file}, line {line}: ")?,
            (Some(file), None) => write!(formatter, "{file}: ")?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (None, None) => {}
        }
        formatter.write_str(&self.cause)
    }
}

impl std::error::Error for TableError {}

impl From<std::io::Error> for TableError {
    fn from(error: std::io::Error) -> TableError {
        error.downcast().unwrap_or_else(|other| TableError::new(format!("cannot read it: {other}")))
    }
}

pub(super) fn in_file(notices: &[String], name: &str) -> Vec<String> {
    notices.iter().map(|notice| format!("{}: {notice}", printable(name))).collect()
}

/// Text from an input, without the control characters that a terminal would obey.
pub(super) fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// A short quotation from an input, for a message.
pub(super) fn quote(text: &str) -> String {
    shortened(text, 40)
}

/// A quotation long enough for another program's message.
pub(super) fn quote_line(text: &str) -> String {
    shortened(text, 200)
}

fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("`{}...`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

/// "1 row", "2 rows".
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
