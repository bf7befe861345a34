//! The error message of another program, in a file that should have held its results.

use crate::table::error::{TableError, quote_line};

/// So much of each end of a text is searched.
const SEARCHED_BYTES: usize = 1 << 16;

/// What shells, schedulers and Macaulay2 write somewhere in the line.
const PHRASES: [&str; 7] = [
    ": error: ",
    ":error: ",
    "command not found",
    "No such file or directory",
    "Segmentation fault",
    "Permission denied",
    "*** JOB ",
];

pub struct ForeignError {
    pub line: u32,
    message: String,
    /// In a session, an error may belong to a slip that the user then corrected.
    is_in_session: bool,
}

impl ForeignError {
    pub fn find(text: &str, is_in_session: bool) -> Option<ForeignError> {
        let head = text.floor_char_boundary(SEARCHED_BYTES);
        let tail = text.ceil_char_boundary(text.len().saturating_sub(SEARCHED_BYTES));
        let spans = if tail <= head { [0..text.len(), 0..0] } else { [0..head, tail..text.len()] };
        spans.into_iter().find_map(|span| {
            let (place, message) =
                text[span.clone()].lines().enumerate().find(|(_, line)| is_error(line.trim()))?;
            let line =
                memchr::memchr_iter(b'\n', &text.as_bytes()[..span.start]).count() + place + 1;
            Some(ForeignError {
                line: line as u32,
                message: quote_line(message.trim()),
                is_in_session,
            })
        })
    }

    /// For a file that gave a table all the same.
    pub fn notice(&self) -> String {
        format!("line {} holds another program's error: {}", self.line, self.message)
    }

    pub fn refusal(&self) -> TableError {
        TableError::at(
            self.line,
            format!("the file holds another program's error: {}", self.message),
        )
    }

    /// In place of our own error, which is kept where it may have a cause of its own.
    pub fn explain(&self, ours: &TableError) -> TableError {
        let error = self.refusal();
        let is_apart =
            |line: u32| line > self.line + 2 || (self.is_in_session && line != self.line);
        if ours.line().is_some_and(is_apart)
            || (self.is_in_session && ours.to_string().contains("--"))
        {
            error.and(format!("besides, {ours}"))
        } else {
            error
        }
    }
}

fn is_error(line: &str) -> bool {
    if !line.starts_with(|c: char| c.is_alphabetic() || "./$".contains(c)) {
        return false;
    }
    let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
    let label = first.strip_suffix(':').or(rest.is_empty().then_some(first)).unwrap_or_default();
    let is_name = label.chars().all(|c| c.is_alphanumeric() || "._$:".contains(c));
    // `ValueError:` in Python, `ERROR:` in Julia, `Part::partw:` in the Wolfram Language.
    let is_label = label.to_ascii_lowercase().ends_with("error")
        || (label.contains("::") && first.ends_with(':'))
        || ["Killed", "Terminated", "KeyboardInterrupt"].contains(&label);
    (is_name && is_label) || PHRASES.iter().any(|phrase| line.contains(phrase))
}
