//! One variety of a file that may hold many.

use crate::algebra::Vector;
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

/// The integers of a text, between blanks, commas and brackets, unless it holds anything else.
pub fn integers(text: &str) -> Option<Vector> {
    let words = text.split(|c: char| c.is_whitespace() || ",(){}[]".contains(c));
    words.filter(|word| !word.is_empty()).map(|word| word.parse().ok()).collect()
}
