//! What the two kinds of probe share: their options, their journal and their result.

use crate::fit::FitOptions;
use crate::model::Model;
use crate::probe::{Budget, Event, Journal, ProbeError, Stop, spell};
use crate::table::Table;
use std::fmt;
use std::path::PathBuf;

/// Hints and limits for a probe. The default has no limit, and writes no file.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct ProbeOptions {
    /// The hints, and the monitor. Its time limit is that of the whole probe.
    pub fit: FitOptions,
    /// The most classes that this run asks for.
    pub max_calls: Option<usize>,
    /// A folder that gets each value at once, and whose values a later probe goes on from.
    /// It has the files of the command `probe`.
    pub folder: Option<PathBuf>,
    /// Tells the values of one oracle in the folder from those of another. A variety names itself.
    pub name: Option<String>,
    /// Whether to go on from the values in the folder although they are under another name.
    pub same_variety: bool,
    /// Whether to ask an oracle again for the classes that it could not answer.
    pub retry: bool,
}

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
    /// It asked for as many classes as it may.
    CallsSpent,
    /// Its time is up.
    TimeSpent,
}

impl Ending {
    pub(super) fn of(stop: Stop, model: &Model) -> Ending {
        match stop.beside(model) {
            Stop::NotBorneOut => Ending::NotBorneOut,
            Stop::ClosedOff => Ending::ClosedOff,
            Stop::NothingHelps => Ending::NothingHelps,
            Stop::TooDear => Ending::TooDear,
            Stop::CallsSpent => Ending::CallsSpent,
            Stop::TimeSpent => Ending::TimeSpent,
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
            Ending::CallsSpent => "the budget of calls is spent",
            Ending::TimeSpent => "the time is up",
        })
    }
}

impl ProbeOptions {
    pub(super) fn budget(&self) -> Budget {
        Budget { calls: self.max_calls, time: self.fit.time_limit }
    }

    /// Shows the events of a probe on the monitor.
    pub(super) fn observer(&self) -> impl FnMut(Event) + use<> {
        let (monitor, mut round) = (self.fit.monitor.clone(), 0);
        move |event| match (event, &monitor) {
            (Event::Planned { model, batch, calls }, Some(monitor)) => {
                let (planned, confirmed) = (calls + batch, model.confirmed().count());
                round += 1;
                monitor
                    .show_round(format!("round {round}, {planned} calls, confirmed {confirmed}"));
            }
            (Event::Waiting { class, .. }, Some(monitor)) => {
                monitor.show_step(format!("asking ({})", spell(class, ", ")));
            }
            _ => {}
        }
    }

    /// Runs a probe on a journal that starts from `values`, and leaves all its values there.
    pub(super) fn with_journal(
        &self,
        values: &mut Table,
        name: Option<&str>,
        work: impl FnOnce(&mut Journal) -> Result<Probed, ProbeError>,
    ) -> Result<Probed, ProbeError> {
        let mut journal = self.journal(values, name)?;
        let outcome = work(&mut journal);
        *values = journal.table()?;
        values.add_missing(journal.unanswered());
        let rewritten = journal.rewrite();
        let probed = outcome?;
        // The last fit was cut short, so its model says less than the values do.
        if self.fit.is_interrupted() {
            return Err(ProbeError::Interrupted);
        }
        rewritten.map(|()| probed)
    }

    fn journal(&self, values: &Table, name: Option<&str>) -> Result<Journal, ProbeError> {
        let mut journal = match (&self.folder, name.filter(|name| !name.trim().is_empty())) {
            (None, _) => Journal::in_memory(values),
            (Some(folder), Some(name)) => {
                let group = (values.rank(), values.torsion());
                Journal::check_names(values)?;
                Journal::open(folder, group, name, self.same_variety, Some(values.clone()))?
            }
            (Some(_), None) => {
                let cause = "an oracle needs a name to keep its values in a folder, so that they \
                    are never mixed with those of another";
                return Err(ProbeError::Refused(cause.into()));
            }
        };
        if self.retry {
            journal.forget_unanswered()?;
        } else {
            journal.adopt_unanswered(values);
        }
        Ok(journal)
    }
}
