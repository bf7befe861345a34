//! What the user may tell the fit, and what it tells the user while it runs.

use crate::monitor::Monitor;
use std::fmt;
use std::time::{Duration, Instant};

/// Hints and limits for a fit. The default infers everything and has no limit.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct FitOptions {
    /// The dimension of the variety, from 1 to 7.
    pub dimension: Option<usize>,
    /// Whether the variety is known to be Calabi–Yau.
    pub calabi_yau: bool,
    /// When this much time has passed, the search stops and the partial result is returned.
    pub time_limit: Option<Duration>,
    /// Lets another thread follow the work and interrupt it.
    pub monitor: Option<Monitor>,
}

/// The state of a running fit.
#[derive(Clone, Copy, Debug)]
pub enum Progress {
    /// The cone of the rows with sections is being found, and has so many facets so far.
    Hull {
        facets: usize,
    },
    Search {
        formulae: usize,
        unexplained_rows: usize,
    },
    Certifying {
        chambers: usize,
    },
}

impl fmt::Display for Progress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Progress::Hull { facets } => write!(out, "facets of the cone of the rows: {facets}"),
            Progress::Search { formulae, unexplained_rows } => {
                write!(out, "formulae found: {formulae}, rows unexplained: {unexplained_rows}")
            }
            Progress::Certifying { chambers } => {
                write!(out, "chambers being certified: {chambers}")
            }
        }
    }
}

impl FitOptions {
    /// The caller's monitor, or one that nobody watches.
    pub(crate) fn monitor(&self) -> Monitor {
        self.monitor.clone().unwrap_or_default()
    }

    pub(crate) fn watched_by(&self, monitor: &Monitor) -> FitOptions {
        FitOptions { monitor: Some(monitor.clone()), ..self.clone() }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.monitor.as_ref().is_some_and(Monitor::is_interrupted)
    }

    /// The options as they would be typed.
    pub(crate) fn flags(&self) -> Vec<String> {
        let dimension = self.dimension.map(|dimension| format!("--dim {dimension}"));
        let calabi_yau = self.calabi_yau.then(|| "--calabi-yau".to_owned());
        let time_limit =
            self.time_limit.map(|limit| format!("--time-limit {}", limit.as_secs_f64()));
        [dimension, calabi_yau, time_limit].into_iter().flatten().collect()
    }
}

/// After the time limit the search stops at once, and the certifier has this much longer.
const GRACE: Duration = Duration::from_millis(700);

/// The clock and the progress callback of one fit.
pub struct Watch<'a> {
    options: &'a FitOptions,
    start: Instant,
}

impl<'a> Watch<'a> {
    pub fn start(options: &'a FitOptions) -> Watch<'a> {
        Watch { options, start: Instant::now() }
    }

    pub fn is_late(&self) -> bool {
        self.options.is_interrupted()
            || self.options.time_limit.is_some_and(|limit| self.start.elapsed() >= limit)
    }

    pub fn is_overdue(&self) -> bool {
        let elapsed = || self.start.elapsed().saturating_sub(GRACE);
        self.options.is_interrupted()
            || self
                .options
                .time_limit
                .is_some_and(|limit| !elapsed().is_zero() && elapsed() >= limit)
    }

    pub fn report(&self, progress: Progress) {
        if let Some(monitor) = &self.options.monitor {
            monitor.show_step(progress.to_string());
        }
    }
}

/// How hard one fit tries.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Only the searches that fit no period.
    Least,
    /// Enough to choose the next classes: the cheap searches, and faces only once the chambers are known.
    Quick,
    /// The same with every search, and for a known variety with the faces.
    Thorough,
    /// A model to be kept.
    Whole,
}
