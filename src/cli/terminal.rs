//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use super::Failure;
use crate::table::inert_cell;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The width of the status line that is on the screen.
static STATUS_WIDTH: AtomicUsize = AtomicUsize::new(0);

/// Writes a result to standard output, as it is.
pub fn print(text: impl Display) -> Result<(), Failure> {
    status("");
    let mut output = io::stdout().lock();
    output.write_all(text.to_string().as_bytes())?;
    Ok(output.flush()?)
}

/// Writes a table to standard output. Only its header may hold users' text.
pub fn print_csv(
    header: impl IntoIterator<Item = String>,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> Result<(), Failure> {
    let header = header.into_iter().map(|name| inert_cell(&name).into_owned()).collect();
    let mut writer = csv::Writer::from_writer(io::stdout().lock());
    for row in [header].into_iter().chain(rows) {
        writer.write_record(&row).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(cause) => cause,
            _ => io::Error::other("a row is not as long as the header"),
        })?;
    }
    Ok(writer.flush()?)
}

/// Prints a result, and gives status 0 if all is well and else 1, even if the reader has left.
pub fn conclude(text: impl Display, is_well: bool) -> Result<ExitCode, Failure> {
    match print(text) {
        Ok(()) | Err(Failure::ClosedPipe) => Ok(ExitCode::from(u8::from(!is_well))),
        Err(failure) => Err(failure),
    }
}

/// Tells the user of a failure, and gives the exit status.
pub fn fail(failure: Failure) -> ExitCode {
    match failure {
        Failure::ClosedPipe => ExitCode::SUCCESS,
        Failure::Message(message) => {
            note(format_args!("error: {message}"));
            ExitCode::from(2)
        }
    }
}

/// Writes a line to standard error.
pub fn note(text: impl Display) {
    status("");
    tell(&format!("{}\n", harmless(text)));
}

/// Writes a warning to standard error.
pub fn warn(text: impl Display) {
    note(format_args!("warning: {text}"));
}

/// Shows a line on a terminal until anything else is written.
pub fn status(text: &str) {
    let line: String = harmless(text).chars().take(79).collect();
    let previous = STATUS_WIDTH.swap(line.chars().count(), Ordering::Relaxed);
    if previous > 0 || !line.is_empty() {
        tell(&format!("\r{:previous$}\r{line}", ""));
    }
}

/// Text without the control characters that a terminal would obey.
pub fn harmless(text: impl Display) -> String {
    text.to_string().replace(|c: char| c.is_control() && c != '\n', " ")
}

fn tell(text: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = io::stderr().write_all(text.as_bytes());
}
