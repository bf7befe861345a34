//! How much one computation may take, and why it stopped short.

use crate::monitor::Monitor;
use std::time::Instant;

/// Why a value was not reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    /// It needs a budget of about this much, or more.
    Beyond(u64),
    /// The time ran out, or the work was asked to stop.
    Interrupted,
}

/// No budget would do: a number or a list outgrows what is kept.
pub const OUT_OF_REACH: Stop = Stop::Beyond(u64::MAX);

/// Every long loop looks at the clock and the monitor through [`Limit::check`].
#[derive(Clone, Debug, Default)]
pub struct Limit {
    /// The order of the largest dense matrix. Lists and searches are bounded by its square.
    pub budget: u64,
    pub deadline: Option<Instant>,
    pub monitor: Option<Monitor>,
}

impl Limit {
    /// A budget with no clock.
    pub fn of(budget: u64) -> Limit {
        Limit { budget, ..Limit::default() }
    }

    pub fn check(&self) -> Result<(), Stop> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let is_stopped = is_late || self.monitor.as_ref().is_some_and(Monitor::is_interrupted);
        if is_stopped { Err(Stop::Interrupted) } else { Ok(()) }
    }

    pub fn admit(&self, order: u64) -> Result<(), Stop> {
        if order <= self.budget { Ok(()) } else { Err(Stop::Beyond(order)) }
    }
}
