//! Choosing the classes worth computing, and asking an oracle for them.

mod function;
mod journal;
mod oracle;
mod outcome;
mod plan;
mod processes;
mod ranks;
mod session;
mod variety;

pub use function::Function;
pub use journal::{Journal, ORACLE};
pub use outcome::{Ending, Probed};
pub use plan::{Limits, Suggestion, length, suggest};
pub use processes::{OracleOptions, Processes};
pub use ranks::proved;
pub use session::{Budget, ValueSource, run};
pub use variety::probe_variety;

use crate::model::Model;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Why a probe cannot go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProbeError {
    /// The folder cannot be used.
    #[error("{}: {cause}", path.display())]
    File {
        /// The folder, or a file in it.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The values to go on from are no table, or contradict each other.
    #[error(transparent)]
    Table(#[from] crate::table::TableError),
    /// The request makes no sense, as when a range is empty.
    #[error("{0}")]
    Refused(String),
    /// The oracle's answers cannot be values of h0, or it gives none.
    #[error("{0}")]
    Oracle(String),
    /// The oracle gave an error of its own.
    #[error("the oracle failed on ({})", spell(class, ", "))]
    Failed {
        /// The class that it was asked.
        class: Vec<i64>,
        /// Its error.
        source: Box<dyn std::error::Error + Send + Sync>,
    },
    /// The [`Monitor`](crate::Monitor) asked it to stop.
    #[error("the probe was interrupted")]
    Interrupted,
}

impl ProbeError {
    pub(crate) fn at(path: &Path, cause: impl ToString) -> ProbeError {
        ProbeError::File { path: path.to_owned(), cause: cause.to_string() }
    }
}

/// What a running probe tells its user.
pub enum Event<'a> {
    /// The rows so far have been fitted, and this many classes are asked next.
    Planned {
        model: &'a Model,
        batch: usize,
        /// The questions put before it.
        calls: usize,
    },
    /// The questions put so far, and the oldest one that is still open.
    Waiting {
        calls: usize,
        class: &'a [i64],
        time: Duration,
    },
    Warning(String),
}

/// The coordinates of a class, with a separator between them.
pub fn spell(class: &[i64], separator: &str) -> String {
    class.iter().map(i64::to_string).collect::<Vec<_>>().join(separator)
}
