//! How far each statement of a model can be trusted.

use serde::{Deserialize, Serialize};
use std::fmt;

/// How far a statement can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Mark {
    /// An exact identity or computation on confirmed formulae.
    Verified,
    /// What the theory makes of confirmed formulae; h0 alone does not prove it.
    Interpretation,
    /// It rests on a chamber or face that is only a candidate.
    Candidate,
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Mark::Verified => "exactly verified",
            Mark::Interpretation => "interpretation",
            Mark::Candidate => "rests on a candidate",
        })
    }
}

/// A statement with its mark.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Marked<T> {
    /// How far it can be trusted.
    pub mark: Mark,
    /// The statement.
    pub value: T,
}

impl<T> Marked<T> {
    /// Something of the statement, with the same mark.
    pub(crate) fn view<'a, U>(&'a self, part: impl FnOnce(&'a T) -> U) -> Marked<U> {
        Marked { mark: self.mark, value: part(&self.value) }
    }
}
