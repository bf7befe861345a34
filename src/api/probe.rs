//! What the two kinds of probe share: their options, their journal and their progress.

use crate::fit::FitOptions;
use crate::probe::{Budget, Event, Journal, ProbeError, Probed, spell};
use crate::table::Table;
use std::path::PathBuf;
use std::time::Duration;

/// An oracle that has not answered after this long may be holding its answer in a buffer.
const LONG_FIRST_ANSWER: Duration = Duration::from_secs(30);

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

impl ProbeOptions {
    pub(super) fn budget(&self) -> Budget {
        Budget { calls: self.max_calls, time: self.fit.time_limit }
    }

    /// Shows the events of a probe on the monitor.
    pub(super) fn observer(&self) -> impl FnMut(Event) + use<> {
        let monitor = self.fit.monitor();
        let (mut round, mut planned, mut hinted) = (0, None, false);
        move |event| match event {
            Event::Planned { model, batch, calls } => {
                (round, planned) = (round + 1, Some(calls + batch));
                let confirmed = model.confirmed().count();
                monitor.show_round(format!("round {round}, confirmed {confirmed}"));
            }
            Event::Waiting { calls, class, time } => {
                if round == 1 && time > LONG_FIRST_ANSWER && !std::mem::replace(&mut hinted, true) {
                    monitor
                        .note("Still waiting. Does the oracle flush its output after each answer?");
                }
                // A variety's first classes are computed before there is any plan.
                let total = planned.map(|total| format!(" of {total}")).unwrap_or_default();
                monitor.show_step(format!("call {calls}{total}, asking ({})", spell(class, ", ")));
            }
            Event::Warning(text) => monitor.warn(text),
        }
    }

    /// The journal that starts from `values`. In a folder, it goes on from the values under `name`,
    /// and from those under any name that `is_alias` accepts.
    pub(super) fn journal(
        &self,
        values: &Table,
        name: &str,
        is_alias: &dyn Fn(&str) -> bool,
    ) -> Result<Journal, ProbeError> {
        let mut journal = match &self.folder {
            None => Journal::in_memory(values),
            Some(_) if name.trim().is_empty() => {
                let cause = "an oracle needs a name to keep its values in a folder, so that they \
                    are never mixed with those of another";
                return Err(ProbeError::Refused(cause.into()));
            }
            Some(folder) => {
                Journal::open(folder, values, name, &|other| self.same_variety || is_alias(other))?
            }
        };
        if self.retry {
            journal.forget_unanswered()?;
        } else {
            journal.adopt_unanswered(values);
        }
        Ok(journal)
    }

    /// Leaves all the values of a probe in `values` and in its folder, however it ended.
    pub(super) fn close(
        &self,
        journal: Journal,
        values: &mut Table,
        outcome: Result<Probed, ProbeError>,
    ) -> Result<Probed, ProbeError> {
        *values = journal.table()?;
        values.add_missing(journal.unanswered());
        let rewritten = journal.rewrite();
        if let (Err(_), Ok(()), Some(path), rows @ 1..) =
            (&outcome, &rewritten, journal.table_path(), journal.rows())
        {
            self.fit.monitor().note(format_args!(
                "The {rows} values so far are safe in {}, and the same command goes on from them.",
                path.display()
            ));
        }
        let probed = outcome?;
        // The last fit was cut short, so its model says less than the values do.
        if self.fit.is_interrupted() {
            return Err(ProbeError::Interrupted);
        }
        rewritten.map(|()| probed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::monitor::Monitor;

    #[test]
    fn calls_before_the_first_plan_have_no_total() {
        let monitor = Monitor::default();
        let options =
            ProbeOptions { fit: FitOptions::default().watched_by(&monitor), ..Default::default() };
        options.observer()(Event::Waiting { calls: 5024, class: &[1, 2], time: Duration::ZERO });
        assert_eq!(monitor.status(), "call 5024, asking (1, 2)");
    }
}
