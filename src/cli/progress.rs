//! Progress on standard error: one line that changes on a terminal, and a line now and then in a log.

use super::terminal;
use crate::monitor::Monitor;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows nothing.
const QUIET: Duration = Duration::from_secs(1);
const ON_TERMINAL: Duration = Duration::from_millis(200);

/// Runs work with a monitor whose remarks are printed at once. Its status is shown on a clock, so
/// that no long step is silent.
pub fn watched<T>(work: impl FnOnce(&Monitor) -> T) -> T {
    let monitor = &Monitor::printing(|text| terminal::note(text));
    std::thread::scope(|scope| {
        // Dropping the sender ends the clock.
        let (_running, clock) = mpsc::channel();
        scope.spawn(move || show(monitor, &clock));
        work(monitor)
    })
}

fn show(monitor: &Monitor, clock: &mpsc::Receiver<()>) {
    let (start, mut pause) = (Instant::now(), QUIET);
    while clock.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
        let (elapsed, status) = (start.elapsed(), monitor.status());
        let status = if status.is_empty() { "preparing" } else { &status };
        let line = format!("[{} s] {status}", elapsed.as_secs());
        if io::stderr().is_terminal() {
            pause = ON_TERMINAL;
            terminal::status(&line);
        } else {
            // Ever longer pauses keep the log of a week's run short.
            pause = (elapsed / 4).clamp(2 * QUIET, 600 * QUIET);
            terminal::note(line);
        }
    }
}
