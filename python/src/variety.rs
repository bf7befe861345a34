//! Geometries, and the cohomology of the varieties that they define.

use crate::convert::{Classes, Value, values};
use crate::errors::GEOMETRY;
use crate::model::Model;
use crate::table::Table;
use crate::work::{self, Callbacks};
use moriscope::{Int, Reference, VarietyOptions};
use pyo3::prelude::*;
use std::sync::Arc;

#[pyclass(frozen, module = "moriscope._native")]
pub struct Geometry(Arc<moriscope::Geometry>);

#[pymethods]
impl Geometry {
    #[new]
    fn new(py: Python<'_>, name: String, data: &[u8], entry: Option<u64>) -> PyResult<Geometry> {
        let bytes = data.to_vec();
        let read = work::quietly(py, move || moriscope::Geometry::from_bytes(&name, bytes, entry))?;
        read.map(|geometry| Geometry(geometry.into())).map_err(|cause| GEOMETRY.of(py, cause))
    }

    fn forward(&self, progress: &Bound<'_, PyAny>) -> PyResult<Model> {
        let geometry = self.0.clone();
        let model = work::watched(progress, move |_| geometry.forward())?;
        model.map(Model::from).map_err(|cause| GEOMETRY.of(progress.py(), cause))
    }

    /// Whether no item differs, and the text of the command `compare`.
    fn compare(&self, model: &Model, progress: &Bound<'_, PyAny>) -> PyResult<(bool, String)> {
        let (model, geometry) = (model.0.clone(), self.0.clone());
        let found = work::watched(progress, move |_| {
            let found = moriscope::compare(&model, Reference::Geometry(&geometry), None);
            found.map(|found| (found.is_consistent(), found.to_string()))
        })?;
        found.map_err(|cause| GEOMETRY.of(progress.py(), cause))
    }
}

#[pyclass(frozen, module = "moriscope._native")]
pub struct Variety(pub Arc<moriscope::Variety>);

impl Variety {
    /// `answer` on each class. The progress gets the number that are done.
    fn each<T: Send + 'static>(
        &self,
        classes: Classes,
        progress: &Bound<'_, PyAny>,
        answer: fn(&moriscope::Variety, &[Int]) -> Option<T>,
    ) -> PyResult<Vec<Option<T>>> {
        let (variety, callbacks) =
            (self.0.clone(), Callbacks { progress: Some(progress), oracle: None });
        work::run(progress.py(), callbacks, move |link| {
            // Ranks differ so much in cost that only single classes keep the threads busy.
            classes.map((variety.empty_table().variables().len(), 1), &link.monitor, |class| {
                let value = answer(&variety, class);
                link.count_class();
                value
            })
        })
    }
}

#[pymethods]
impl Variety {
    #[new]
    fn new(
        geometry: &Geometry,
        seed: Option<u64>,
        budget: Option<u64>,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Variety> {
        let (geometry, mut options) = (geometry.0.clone(), VarietyOptions::default());
        options.seed = seed.unwrap_or(options.seed);
        options.budget = budget.unwrap_or(options.budget);
        let variety =
            work::watched(progress, move |_| moriscope::Variety::new(&geometry, &options))?;
        variety.map(|own| Variety(own.into())).map_err(|cause| GEOMETRY.of(progress.py(), cause))
    }

    fn description(&self) -> String {
        self.0.to_string()
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn is_calabi_yau(&self) -> bool {
        self.0.is_calabi_yau()
    }

    fn prime(&self) -> u32 {
        self.0.prime()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn empty_table(&self) -> Table {
        Table(self.0.empty_table().into())
    }

    fn values(
        &self,
        classes: Classes,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Option<Value>>> {
        self.each(classes, progress, |variety, class| variety.h0(class).map(Value::from))
    }

    fn groups(
        &self,
        classes: Classes,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Option<Vec<Value>>>> {
        self.each(classes, progress, |variety, class| variety.cohomology(class).map(values))
    }
}
