//! Geometries, and the cohomology of the varieties that they define.

use crate::convert::{Classes, Value, values};
use crate::errors::{GEOMETRY, INPUT};
use crate::model::Model;
use crate::mori_data::explanation;
use crate::parts::Object;
use crate::table::Table;
use crate::work;
use moriscope::{Int, ListOptions, Reference, VarietyOptions};
use pyo3::prelude::*;
use std::sync::Arc;
use std::time::Duration;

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

/// The time limit in seconds, and the budget in place of the variety's.
type Limits = (Option<f64>, Option<u64>);

impl Variety {
    /// `answer` on a list of classes.
    fn on_list<T: Send + 'static>(
        &self,
        classes: Classes,
        (seconds, budget): Limits,
        progress: &Bound<'_, PyAny>,
        answer: fn(&moriscope::Variety, &[Vec<Int>], &ListOptions) -> T,
    ) -> PyResult<T> {
        let (variety, mut options) = (self.0.clone(), ListOptions::default());
        let time_limit = seconds.map(Duration::try_from_secs_f64).transpose();
        options.time_limit = time_limit.map_err(|cause| INPUT.of(progress.py(), cause))?;
        options.budget = budget;
        work::watched(progress, move |monitor| {
            options.monitor = Some(monitor.clone());
            let listed = classes.map((variety.variables().len(), usize::MAX), monitor, |class| {
                Some(class.to_vec())
            });
            answer(&variety, &listed.into_iter().flatten().collect::<Vec<_>>(), &options)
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

    fn variables(&self) -> Vec<String> {
        self.0.variables().to_vec()
    }

    fn torsion(&self) -> Vec<u32> {
        self.0.torsion().to_vec()
    }

    fn divisor(&self, py: Python<'_>, text: &str) -> PyResult<Vec<Value>> {
        self.0.class(text).map(values).map_err(|cause| INPUT.of(py, cause))
    }

    fn values(
        &self,
        classes: Classes,
        limits: Limits,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Option<Value>>> {
        self.on_list(classes, limits, progress, |variety, classes, options| {
            variety.h0_of_list(classes, options).into_iter().map(|h0| h0.map(Value::from)).collect()
        })
    }

    fn explain<'py>(
        &self,
        point: Classes,
        limits: Limits,
        progress: &Bound<'py, PyAny>,
    ) -> Object<'py> {
        let found = self.on_list(point, limits, progress, |variety, classes, options| {
            variety.explain(classes.first()?, options)
        })?;
        let py = progress.py();
        explanation(py, &found.ok_or_else(|| INPUT.of(py, "the class has the wrong length"))?)
    }

    fn groups(
        &self,
        classes: Classes,
        limits: Limits,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Option<Vec<Value>>>> {
        self.on_list(classes, limits, progress, |variety, classes, options| {
            let whole =
                |groups: Vec<Option<Int>>| groups.into_iter().collect::<Option<_>>().map(values);
            variety.cohomology_of_list(classes, options).into_iter().map(whole).collect()
        })
    }
}
