//! Surveys of many tables or varieties.

use crate::convert::Hints;
use crate::table::Reading;
use crate::{errors, work};
use moriscope::{FitOptions, ProbeOptions, SurveyError, Surveyed, VarietyOptions};
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "moriscope._native")]
pub struct Survey(moriscope::Survey);

/// How many were fitted, skipped and failed; the notes on files that were passed over; the rows.
type Done = ([usize; 3], Vec<String>, Vec<Vec<(&'static str, String)>>);

impl Survey {
    fn run(
        &self,
        hints: Hints,
        progress: &Bound<'_, PyAny>,
        task: impl FnOnce(&moriscope::Survey, FitOptions) -> Result<Surveyed, SurveyError>
        + Send
        + 'static,
    ) -> PyResult<Done> {
        let (survey, mut options) = (self.0.clone(), hints.options(progress.py())?);
        let done = work::watched(progress, move |monitor| {
            options.monitor = Some(monitor.clone());
            task(&survey, options)
        })?;
        let Surveyed { fitted, skipped, failed, passed_over, summary, .. } =
            done.map_err(|error| errors::of_survey(progress.py(), error))?;
        let owned = |(column, cell): (&'static str, &str)| (column, cell.to_owned());
        let rows = summary.rows().map(|row| row.into_iter().map(owned).collect());
        Ok(([fitted, skipped, failed], passed_over, rows.collect()))
    }
}

#[pymethods]
impl Survey {
    #[new]
    fn new(folder: PathBuf, with_reports: bool, force: bool) -> Survey {
        let mut survey = moriscope::Survey::new(folder);
        (survey.with_reports, survey.force) = (with_reports, force);
        Survey(survey)
    }

    fn fit(
        &self,
        paths: Vec<PathBuf>,
        reading: Reading,
        hints: Hints,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Done> {
        self.run(hints, progress, move |survey, options| {
            survey.fit(&paths, &reading.into(), &options)
        })
    }

    fn probe(
        &self,
        list: PathBuf,
        seed: Option<u64>,
        budget: Option<u64>,
        max_calls: Option<usize>,
        hints: Hints,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Done> {
        let (mut computing, mut options) = (VarietyOptions::default(), ProbeOptions::default());
        computing.seed = seed.unwrap_or(computing.seed);
        computing.budget = budget.unwrap_or(computing.budget);
        self.run(hints, progress, move |survey, fit| {
            (options.fit, options.max_calls) = (fit, max_calls);
            survey.probe(&list, &computing, &options)
        })
    }
}
