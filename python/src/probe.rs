//! Probes, and the values that outlive one that was cut short.

use crate::convert::Hints;
use crate::errors;
use crate::model::Model;
use crate::table::Table;
use crate::variety::Variety;
use crate::work::{self, Callbacks, Link};
use moriscope::{ProbeError, ProbeOptions, Probed};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

/// The values of a probe. Work that was left to stop by itself holds the lock until it has stored its own.
#[pyclass(frozen, module = "moriscope._native")]
pub struct Values(Arc<Mutex<moriscope::Table>>);

/// The terms of one run, as a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Terms {
    hints: Hints,
    max_calls: Option<usize>,
    folder: Option<PathBuf>,
    name: Option<String>,
    same_variety: bool,
    retry: bool,
}

type Outcome = Result<Probed, ProbeError>;
/// The model, why the probe stopped, and its calls.
type Found = (Model, String, usize);

impl Values {
    fn run(
        &self,
        py: Python<'_>,
        terms: Terms,
        callbacks: Callbacks,
        probe: impl FnOnce(&Link<Outcome>, &mut moriscope::Table, &ProbeOptions) -> Outcome
        + Send
        + 'static,
    ) -> PyResult<Found> {
        let (values, mut options) = (self.0.clone(), ProbeOptions::default());
        (options.fit, options.max_calls) = (terms.hints.options(py)?, terms.max_calls);
        (options.folder, options.name) = (terms.folder, terms.name);
        (options.same_variety, options.retry) = (terms.same_variety, terms.retry);
        let outcome = work::run(py, callbacks, move |link| {
            options.fit.monitor = Some(link.monitor.clone());
            probe(link, &mut values.lock().unwrap_or_else(PoisonError::into_inner), &options)
        })?;
        let probed = outcome.map_err(|error| errors::of_probe(py, error))?;
        Ok((probed.model.into(), probed.ending.to_string(), probed.calls))
    }
}

#[pymethods]
impl Values {
    #[new]
    fn new(start: &Table) -> Values {
        Values(Arc::new(Mutex::new(moriscope::Table::clone(&start.0))))
    }

    fn table(&self, progress: &Bound<'_, PyAny>) -> PyResult<Table> {
        let values = self.0.clone();
        work::watched(progress, move |_| {
            Table(values.lock().unwrap_or_else(PoisonError::into_inner).clone().into())
        })
    }

    fn ask(
        &self,
        oracle: &Bound<'_, PyAny>,
        bounds: Vec<(i64, i64)>,
        terms: Terms,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Found> {
        let callbacks = Callbacks { progress: Some(progress), oracle: Some(oracle) };
        self.run(oracle.py(), terms, callbacks, move |link, values, options| {
            moriscope::probe(|class| link.ask(class), &bounds, values, options)
        })
    }

    fn compute(
        &self,
        variety: &Variety,
        terms: Terms,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Found> {
        let (variety, callbacks) =
            (variety.0.clone(), Callbacks { progress: Some(progress), oracle: None });
        self.run(progress.py(), terms, callbacks, move |_, values, options| {
            variety.probe(values, options)
        })
    }
}
