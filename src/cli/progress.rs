//! Progress on standard error: one line that changes on a terminal, and a line now and then in a log.

use super::terminal;
use crate::fit::{FitOptions, Progress};
use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows nothing.
const QUIET: Duration = Duration::from_secs(1);
const ON_TERMINAL: Duration = Duration::from_millis(200);

/// Shows the state of long work, however often it is told.
pub struct Ticker {
    start: Instant,
    due: Mutex<Duration>,
}

impl Ticker {
    pub fn start() -> Ticker {
        Ticker { start: Instant::now(), due: Mutex::new(QUIET) }
    }

    pub fn tick(&self, state: impl FnOnce() -> String) {
        let mut due = self.due.lock().unwrap_or_else(PoisonError::into_inner);
        let elapsed = self.start.elapsed();
        if elapsed < *due {
            return;
        }
        let line = format!("[{} s] {}", elapsed.as_secs(), state());
        if io::stderr().is_terminal() {
            *due = elapsed + ON_TERMINAL;
            terminal::status(&line);
        } else {
            // Ever longer pauses keep the log of a week's run short.
            *due = elapsed + (elapsed / 4).clamp(2 * QUIET, 600 * QUIET);
            terminal::note(line);
        }
    }
}

/// The same options, with the progress of the fit shown.
pub fn shown(options: FitOptions) -> FitOptions {
    let ticker = Ticker::start();
    let show = move |progress: Progress| ticker.tick(|| progress.to_string());
    FitOptions { progress: Some(Arc::new(show)), ..options }
}
