//! What a probe found, and why it asked no more.

use crate::model::Model;
use std::fmt;

/// What a probe found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Probed {
    /// The fit of all the values.
    pub model: Model,
    /// Why no more was asked.
    pub ending: Ending,
    /// The classes asked for in this run.
    pub calls: usize,
}

impl Probed {
    /// `ending` was judged on a quick fit, and `model` is the last, full one.
    pub(crate) fn new(model: Model, ending: Ending, calls: usize) -> Probed {
        let is_refuted = ending == Ending::ClosedOff && !model.is_closed_off();
        Probed { model, ending: if is_refuted { Ending::NotBorneOut } else { ending }, calls }
    }
}

/// Why a probe asked no more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// No big class is left open.
    ClosedOff,
    /// The quick fits between the rounds left no big class open, but the last, full one does.
    NotBorneOut,
    /// Further classes within the bounds do not help.
    NothingHelps,
    /// The classes that would help are past the variety's budget.
    TooDear,
    /// The next step would outgrow the memory that it is given, whatever the budget.
    TooLarge,
    /// A computed value contradicts the walls of a variety, and no further curve explains it.
    Contradicted,
    /// It asked for as many classes as it may.
    CallsSpent,
    /// Its time is up.
    TimeSpent,
}

impl Ending {
    /// Whether the same probe, run again, would get further.
    pub(crate) fn is_cut_short(self) -> bool {
        matches!(self, Ending::CallsSpent | Ending::TimeSpent)
    }

    /// The reason, and how to get further where the values are kept in a folder.
    pub(crate) fn with_advice(self) -> String {
        match self {
            Ending::TooDear => format!("{self}; a larger --budget goes on from here"),
            _ if self.is_cut_short() => format!("{self}; the same command goes on from here"),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Ending::ClosedOff => "the effective cone is closed off",
            Ending::NotBorneOut => "a quick fit left nothing open, though the full one does",
            Ending::NothingHelps => "further classes in the box do not help",
            Ending::TooDear => "the classes that would help are past the budget",
            Ending::TooLarge => "the next step would take too much memory",
            Ending::Contradicted => "a computed value contradicts the walls that were found",
            Ending::CallsSpent => "the budget of calls is spent",
            Ending::TimeSpent => "the time is up",
        })
    }
}
