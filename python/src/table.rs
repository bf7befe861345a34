//! Tables, and the calls that start from one.

use crate::convert::{Hints, Value, Whole};
use crate::errors::{self, FILE, TABLE};
use crate::model::Model;
use crate::work;
use moriscope::{ReadOptions, TableError};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

#[pyclass(frozen, module = "moriscope._native")]
pub struct Table(pub Arc<moriscope::Table>);

/// The keywords of `Table`, as a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    names: Vec<String>,
    origin: Option<Vec<i64>>,
    rank: Option<usize>,
    columns: Vec<String>,
    h0_column: Option<String>,
    part: Option<String>,
    separator: Option<char>,
    decimal_mark: Option<char>,
    encoding: Option<String>,
}

impl From<Reading> for ReadOptions {
    fn from(given: Reading) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.names, options.origin, options.rank) = (given.names, given.origin, given.rank);
        (options.columns, options.h0_column) = (given.columns, given.h0_column);
        (options.part, options.encoding) = (given.part, given.encoding);
        (options.separator, options.decimal_mark) = (given.separator, given.decimal_mark);
        options
    }
}

type Row = (Vec<i64>, Whole);

fn made(
    py: Python<'_>,
    make: impl FnOnce() -> Result<moriscope::Table, TableError> + Send + 'static,
) -> PyResult<Table> {
    work::quietly(py, make)?.map(|table| Table(table.into())).map_err(|cause| TABLE.of(py, cause))
}

#[pymethods]
impl Table {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, reading: Reading) -> PyResult<Table> {
        made(py, move || moriscope::Table::read(path, &reading.into()))
    }

    #[staticmethod]
    fn parse(py: Python<'_>, name: String, data: &[u8], reading: Reading) -> PyResult<Table> {
        let bytes = data.to_vec();
        made(py, move || moriscope::Table::parse(&name, &bytes, &reading.into()))
    }

    #[staticmethod]
    fn empty(py: Python<'_>, rank: usize, torsion: Vec<u32>) -> PyResult<Table> {
        made(py, move || moriscope::Table::empty(rank, &torsion))
    }

    #[new]
    fn new(
        py: Python<'_>,
        variables: Vec<String>,
        torsion: Vec<u32>,
        rows: Vec<Row>,
        unanswered: Vec<Vec<i64>>,
    ) -> PyResult<Table> {
        made(py, move || {
            let rows = rows.into_iter().map(|(class, value)| (class, value.0));
            let mut table = moriscope::Table::from_rows(variables, torsion, rows)?;
            table.add_unanswered(unanswered).map(|()| table)
        })
    }

    fn merge(&self, py: Python<'_>, other: &Table) -> PyResult<Table> {
        let both = [self.0.clone(), other.0.clone()];
        made(py, move || moriscope::Table::merge(both.map(Arc::unwrap_or_clone)))
    }

    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn torsion(&self) -> &[u32] {
        self.0.torsion()
    }

    fn notices(&self) -> &[String] {
        self.0.notices()
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn rows(&self) -> Vec<(&[i64], Value)> {
        self.0.rows().map(|(class, value)| (class, Value::from(value.clone()))).collect()
    }

    fn unanswered(&self) -> Vec<&[i64]> {
        self.0.unanswered().collect()
    }

    fn csv(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        py.detach(|| self.0.write_csv(&mut bytes)).map_err(|cause| FILE.of(py, cause))?;
        Ok(bytes)
    }

    fn fit(&self, hints: Hints, progress: &Bound<'_, PyAny>) -> PyResult<Model> {
        let (table, mut options) = (self.0.clone(), hints.options(progress.py())?);
        work::watched(progress, move |monitor| {
            options.monitor = Some(monitor.clone());
            moriscope::fit(&table, &options).into()
        })
    }

    fn suggest(
        &self,
        count: usize,
        bounds: Option<Vec<(i64, i64)>>,
        hints: Hints,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<(Vec<i64>, String)>> {
        let (table, mut options) = (self.0.clone(), hints.options(progress.py())?);
        let chosen = work::watched(progress, move |monitor| {
            options.monitor = Some(monitor.clone());
            moriscope::suggest(&table, count, bounds.as_deref(), &options)
        })?;
        let chosen = chosen.map_err(|error| errors::of_probe(progress.py(), error))?;
        Ok(chosen.into_iter().map(|each| (each.class, each.reason)).collect())
    }

    /// Whether the model stands, and the text of the command `verify`.
    fn verify(&self, model: &Model, progress: &Bound<'_, PyAny>) -> PyResult<(bool, String)> {
        let (model, table) = (model.0.clone(), self.0.clone());
        let found = work::watched(progress, move |_| {
            moriscope::verify(&model, &table).map(|found| (found.stands(), found.to_string()))
        })?;
        found.map_err(|cause| TABLE.of(progress.py(), cause))
    }
}
