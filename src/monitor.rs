//! How another thread follows long work, and stops it.

use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A handle on a running fit, probe or survey. Its clones are the same handle.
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
pub struct Monitor {
    is_interrupted: Arc<AtomicBool>,
    /// The round of a probe, and the step within it or within a fit.
    words: Arc<Mutex<[String; 2]>>,
    /// Prints the remarks that cannot wait for the result.
    print: Option<fn(&str)>,
}

impl Monitor {
    /// Asks the work to stop soon. A fit then ends as at its time limit, and a probe with an error.
    pub fn interrupt(&self) {
        self.is_interrupted.store(true, Ordering::Relaxed);
    }

    /// Whether the work was asked to stop.
    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }

    /// How far the work is, as one line for people.
    pub fn status(&self) -> String {
        let [round, step] = &*self.words();
        let gap = if round.is_empty() || step.is_empty() { "" } else { "; " };
        format!("{round}{gap}{step}")
    }

    pub(crate) fn printing(print: fn(&str)) -> Monitor {
        Monitor { print: Some(print), ..Monitor::default() }
    }

    /// For one of many jobs: it is interrupted with this one, and keeps its status to itself.
    pub(crate) fn for_job(&self) -> Monitor {
        Monitor { words: Arc::default(), ..self.clone() }
    }

    pub(crate) fn note(&self, text: impl Display) {
        if let Some(print) = self.print {
            print(&text.to_string());
        }
    }

    pub(crate) fn warn(&self, text: impl Display) {
        self.note(format_args!("warning: {text}"));
    }

    pub(crate) fn show_round(&self, text: String) {
        *self.words() = [text, String::new()];
    }

    pub(crate) fn show_step(&self, text: String) {
        self.words()[1] = text;
    }

    fn words(&self) -> MutexGuard<'_, [String; 2]> {
        self.words.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
