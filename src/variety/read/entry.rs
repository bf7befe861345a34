//! One variety of a file that may hold many.

use crate::algebra::Vector;
use crate::table::TableError;
use crate::variety::definition::Definition;

type Define = Box<dyn Fn() -> Result<Definition, String> + Send + Sync>;

/// It is checked only when it is asked for, since a list may hold thousands.
pub struct Entry {
    /// The number that the file gives it, if any.
    pub number: Option<String>,
    pub line: usize,
    pub define: Define,
}

impl Entry {
    pub fn new(
        line: usize,
        define: impl Fn() -> Result<Definition, String> + Send + Sync + 'static,
    ) -> Entry {
        Entry { number: None, line, define: Box::new(define) }
    }

    /// The same with one more doubt on its definition.
    pub fn doubted(self, doubt: String) -> Entry {
        let define = self.define;
        Entry { define: Box::new(move || Ok(define()?.doubted(Some(doubt.clone())))), ..self }
    }
}

/// Why a file cannot be split into entries.
#[derive(Debug)]
pub struct ReadError {
    pub line: Option<usize>,
    pub cause: String,
}

impl ReadError {
    pub fn at(line: usize, cause: impl ToString) -> ReadError {
        ReadError { line: Some(line), cause: cause.to_string() }
    }
}

impl From<TableError> for ReadError {
    fn from(error: TableError) -> ReadError {
        let line = error.line().map(|line| line as usize);
        let cause = error.to_string().replacen(&format!("line {}: ", line.unwrap_or(0)), "", 1);
        ReadError { line, cause }
    }
}

/// Whether a character may stand between two numbers, in a file as it was saved by any program.
pub fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;|\"".contains(character)
}

/// The integers of a text, between separators and brackets, unless it holds anything else.
pub fn integers(text: &str) -> Option<Vector> {
    let words = text.split(|c: char| is_separator(c) || "(){}[]".contains(c));
    words.filter(|word| !word.is_empty()).map(|word| word.parse().ok()).collect()
}
