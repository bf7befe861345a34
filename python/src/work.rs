//! Long work on threads of its own, while Python's thread watches for Ctrl-C, shows the progress
//! and runs the oracle.
//!
//! Each call has a new pool, since a pool that outlived a `fork` would have no threads in the child.

use crate::convert::Whole;
use crate::errors::INTERNAL;
use moriscope::{Int, Monitor};
use pyo3::prelude::*;
use std::any::Any;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(50);
/// After an exception, the work has this long to stop. Else it is left to stop by itself.
const FAREWELL: Duration = Duration::from_millis(500);
/// That of a main thread, on which the command line does the same work.
const STACK_BYTES: usize = 8 << 20;

enum Message<T> {
    Question(Vec<i64>, Sender<Option<Int>>),
    Done(Result<T, Box<dyn Any + Send>>),
}

/// What the work has of Python's thread.
pub struct Link<T> {
    pub monitor: Monitor,
    messages: Sender<Message<T>>,
}

impl<T> Link<T> {
    /// Waits for the oracle's answer. An exception stays with Python's thread, which raises it.
    pub fn ask(&self, class: &[i64]) -> Result<Option<Int>, Box<dyn Error + Send + Sync>> {
        let (reply, answer) = mpsc::channel();
        self.messages.send(Message::Question(class.to_vec(), reply)).map_err(|_| "nobody waits")?;
        Ok(answer.recv()?)
    }
}

/// The functions that Python's thread calls for the work.
#[derive(Clone, Copy, Default)]
pub struct Callbacks<'a, 'py> {
    /// Gets the status, many times a second.
    pub progress: Option<&'a Bound<'py, PyAny>>,
    pub oracle: Option<&'a Bound<'py, PyAny>>,
}

/// Work that needs no oracle, and has no progress to show.
pub fn quietly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    run(py, Callbacks::default(), |_| work())
}

/// Work that tells its monitor how far it is.
pub fn watched<T: Send + 'static>(
    progress: &Bound<'_, PyAny>,
    work: impl FnOnce(&Monitor) -> T + Send + 'static,
) -> PyResult<T> {
    let callbacks = Callbacks { progress: Some(progress), oracle: None };
    run(progress.py(), callbacks, |link| work(&link.monitor))
}

pub fn run<T: Send + 'static>(
    py: Python<'_>,
    callbacks: Callbacks,
    work: impl FnOnce(&Link<T>) -> T + Send + 'static,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|cause| INTERNAL.of(py, cause))?;
    let ((messages, mut inbox), monitor) = (mpsc::channel(), Monitor::default());
    let link = Link { monitor: monitor.clone(), messages };
    let status = || monitor.status();
    pool.spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&link)));
        // After an exception there may be nobody left to tell.
        let _ = link.messages.send(Message::Done(outcome));
    });
    serve(py, &mut inbox, status, callbacks).inspect_err(|_| {
        monitor.interrupt();
        py.detach(move || while let Ok(Message::Question(..)) = inbox.recv_timeout(FAREWELL) {});
    })
}

fn serve<T: Send>(
    py: Python<'_>,
    inbox: &mut Receiver<Message<T>>,
    status: impl Fn() -> String,
    callbacks: Callbacks,
) -> PyResult<T> {
    let mut shown = Instant::now();
    loop {
        // A receiver may cross to another thread only by a unique reference.
        let lent = &mut *inbox;
        match py.detach(move || lent.recv_timeout(TICK)) {
            Ok(Message::Done(outcome)) => return outcome.map_err(|panic| of_panic(py, &*panic)),
            Ok(Message::Question(class, reply)) => {
                let oracle =
                    callbacks.oracle.ok_or_else(|| INTERNAL.of(py, "there is no oracle"))?;
                let value: Option<Whole> = oracle.call1((class,))?.extract()?;
                // The work waits for it, unless it has panicked, and then it says so next.
                let _ = reply.send(value.map(|value| value.0));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(INTERNAL.of(py, "the work vanished")),
        }
        py.check_signals()?;
        if let Some(progress) = callbacks.progress.filter(|_| shown.elapsed() >= TICK) {
            progress.call1((status(),))?;
            shown = Instant::now();
        }
    }
}

fn of_panic(py: Python<'_>, panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    INTERNAL.of(py, format_args!("{cause}; this is a fault of moriscope"))
}
