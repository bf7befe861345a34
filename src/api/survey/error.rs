//! Why a survey as a whole cannot go on.

use crate::geometry::GeometryError;
use std::path::{Path, PathBuf};

/// Why a survey cannot go on. A table or a variety that fails is no such cause: it gets its line
/// in the summary.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SurveyError {
    /// A file or a folder cannot be used.
    #[error("{}: {cause}", path.display())]
    File {
        /// Which one.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The list of varieties cannot be split into entries.
    #[error(transparent)]
    List(#[from] GeometryError),
    /// The request makes no sense.
    #[error("{0}")]
    Refused(String),
    /// The [`Monitor`](crate::Monitor) asked it to stop. What was done is in the summary.
    #[error("the survey was interrupted")]
    Interrupted,
}

impl SurveyError {
    pub(super) fn at(path: &Path, cause: impl ToString) -> SurveyError {
        SurveyError::File { path: path.to_owned(), cause: cause.to_string() }
    }
}
