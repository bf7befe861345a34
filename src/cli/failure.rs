//! Why a command stopped short.

use std::fmt;
use std::io;
use std::path::Path;

/// The end of a command that could not do its work. `?` makes one from any error.
#[derive(Debug)]
pub enum Failure {
    /// Bad input or usage, or a file that cannot be written.
    Message(String),
    /// The reader of standard output has left, as `head` does. That is no fault.
    ClosedPipe,
}

impl Failure {
    pub fn new(message: impl fmt::Display) -> Failure {
        Failure::Message(message.to_string())
    }

    /// A failure that names the file or folder at fault.
    pub fn at(path: &Path, cause: impl fmt::Display) -> Failure {
        Failure::Message(format!("{}: {cause}", path.display()))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Message(message) => formatter.write_str(message),
            Failure::ClosedPipe => formatter.write_str("the output was closed"),
        }
    }
}

impl<E: std::error::Error + 'static> From<E> for Failure {
    fn from(error: E) -> Failure {
        if is_closed_pipe(&error) { Failure::ClosedPipe } else { Failure::new(error) }
    }
}

fn is_closed_pipe(error: &(dyn std::error::Error + 'static)) -> bool {
    let cause = match error.downcast_ref().map(csv::Error::kind) {
        Some(csv::ErrorKind::Io(cause)) => Some(cause),
        _ => error.downcast_ref::<io::Error>(),
    };
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
