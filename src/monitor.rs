//! How another thread follows long work, and stops it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A handle on a running fit or probe. Its clones are the same handle.
///
/// ```
/// use moriscope::{FitOptions, Int, Monitor, Table, fit};
///
/// let plane = (0..20).map(|a| (vec![a], Int::from((a + 1) * (a + 2) / 2)));
/// let table = Table::from_rows(vec!["a".into()], vec![], plane)?;
/// let (monitor, mut options) = (Monitor::default(), FitOptions::default());
/// options.monitor = Some(monitor.clone());
/// assert!(fit(&table, &options).is_complete());
///
/// monitor.interrupt();
/// assert!(!fit(&table, &options).is_complete());
/// # Ok::<(), moriscope::TableError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    is_interrupted: AtomicBool,
    /// The round of a probe, and the step within it or within a fit.
    words: Mutex<[String; 2]>,
}

impl Monitor {
    /// Asks the work to stop soon. A fit then ends as at its time limit, and a probe with an error.
    pub fn interrupt(&self) {
        self.0.is_interrupted.store(true, Ordering::Relaxed);
    }

    /// Whether the work was asked to stop.
    pub fn is_interrupted(&self) -> bool {
        self.0.is_interrupted.load(Ordering::Relaxed)
    }

    /// How far the work is, as one line for people.
    pub fn status(&self) -> String {
        let [round, step] = &*self.words();
        let gap = if round.is_empty() || step.is_empty() { "" } else { "; " };
        format!("{round}{gap}{step}")
    }

    pub(crate) fn show_round(&self, text: String) {
        *self.words() = [text, String::new()];
    }

    pub(crate) fn show_step(&self, text: String) {
        self.words()[1] = text;
    }

    fn words(&self) -> MutexGuard<'_, [String; 2]> {
        self.0.words.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
