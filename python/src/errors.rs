//! The package's exceptions, which are defined in Python.

use moriscope::{ProbeError, SurveyError};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use std::fmt::Display;

/// The name of a class of `moriscope._errors`.
#[derive(Clone, Copy)]
pub struct Kind(&'static str);

pub const INPUT: Kind = Kind("InputError");
pub const TABLE: Kind = Kind("TableError");
pub const GEOMETRY: Kind = Kind("GeometryError");
pub const MODEL: Kind = Kind("ModelError");
pub const ORACLE: Kind = Kind("OracleError");
pub const FILE: Kind = Kind("FileError");
pub const INTERNAL: Kind = Kind("InternalError");

impl Kind {
    /// Only a thread that holds the GIL makes errors, so that abandoned work never touches Python.
    pub fn of(self, py: Python<'_>, cause: impl Display) -> PyErr {
        let errors = py.import("moriscope._errors");
        let made =
            errors.and_then(|errors| errors.call_method1("of_core", (self.0, cause.to_string())));
        made.map_or_else(|failure| failure, PyErr::from_value)
    }
}

pub fn of_probe(py: Python<'_>, error: ProbeError) -> PyErr {
    let kind = match error {
        ProbeError::Interrupted => return PyKeyboardInterrupt::new_err(()),
        ProbeError::File { .. } => FILE,
        ProbeError::Table(_) => TABLE,
        ProbeError::Oracle(_) | ProbeError::Failed { .. } => ORACLE,
        _ => INPUT,
    };
    kind.of(py, error)
}

pub fn of_survey(py: Python<'_>, error: SurveyError) -> PyErr {
    let kind = match error {
        SurveyError::Interrupted => return PyKeyboardInterrupt::new_err(()),
        SurveyError::File { .. } => FILE,
        SurveyError::List(_) => GEOMETRY,
        _ => INPUT,
    };
    kind.of(py, error)
}
