//! The last known state of some work, shown on a clock, so that no long step is silent.

use super::progress::Ticker;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(200);

/// Runs work that tells its state now and then.
pub fn with_state<T>(work: impl FnOnce(&(dyn Fn(String) + Sync)) -> T) -> T {
    let (state, ticker) = (Mutex::new(String::from("preparing")), Ticker::start());
    let state = || state.lock().unwrap_or_else(PoisonError::into_inner);
    std::thread::scope(|scope| {
        // Dropping the sender ends the clock.
        let (_running, clock) = mpsc::channel::<()>();
        scope.spawn(move || {
            while clock.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
                ticker.tick(|| state().clone());
            }
        });
        work(&|news| *state() = news)
    })
}
