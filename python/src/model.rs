//! A model: its parts, its values, its text and its files.

use crate::convert::{Classes, Value, Whole, ints, values};
use crate::errors::{FILE, INPUT, MODEL};
use crate::parts::{self, Class, Object, list};
use crate::work;
use moriscope::parts::Formula;
use moriscope::{ExportFormat, report};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use std::sync::Arc;

/// The classes that one thread answers at a time.
const CLASSES_PER_TASK: usize = 4096;

const FORMATS: [(&str, ExportFormat); 5] = [
    ("latex", ExportFormat::Latex),
    ("tikz", ExportFormat::Tikz),
    ("python", ExportFormat::Python),
    ("macaulay2", ExportFormat::Macaulay2),
    ("wolfram", ExportFormat::Wolfram),
];

#[pyclass(frozen, module = "moriscope._native")]
pub struct Model(pub Arc<moriscope::Model>);

impl From<moriscope::Model> for Model {
    fn from(model: moriscope::Model) -> Model {
        Model(model.into())
    }
}

impl Model {
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        task: impl FnOnce(&moriscope::Model) -> T + Send + 'static,
    ) -> PyResult<T> {
        let model = self.0.clone();
        work::quietly(py, move || task(&model))
    }

    /// Formulae are counted through the chambers, the faces, and the bases of the Mori chamber data.
    fn formula(&self, py: Python<'_>, number: usize) -> PyResult<Formula<'_>> {
        let of_chambers = self.0.chambers().iter().map(|chamber| chamber.formula());
        let of_bases = self.0.mori_data().into_iter().flat_map(|own| own.bases()).map(|own| own.2);
        let mut all = of_chambers.chain(self.0.faces().map(|face| face.formula())).chain(of_bases);
        all.nth(number).ok_or_else(|| INPUT.of(py, "the model has no such formula"))
    }

    fn free_variables(&self) -> &[String] {
        &self.0.variables()[..self.0.rank()]
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python<'_>, name: String, text: String) -> PyResult<Model> {
        let model = work::quietly(py, move || moriscope::Model::from_json(&name, &text))?;
        model.map(Model::from).map_err(|cause| MODEL.of(py, cause))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> (&'static str, String) {
        ("a pickled model", self.json(py))
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Model> {
        let model = work::quietly(py, move || moriscope::Model::load(path))?;
        model.map(Model::from).map_err(|cause| MODEL.of(py, cause))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(path)).map_err(|cause| FILE.of(py, cause))
    }

    fn json(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_json())
    }

    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn torsion(&self) -> Class<'_> {
        Class(self.0.torsion())
    }

    fn dimension(&self) -> Option<usize> {
        self.0.dimension()
    }

    fn is_calabi_yau(&self) -> bool {
        self.0.is_calabi_yau()
    }

    fn is_closed_off(&self) -> bool {
        self.0.is_closed_off()
    }

    fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    fn nef(&self) -> Option<usize> {
        self.0.nef().map(|id| id.0)
    }

    fn chambers<'py>(this: &Bound<'py, Model>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        list(this.get().0.chambers().iter().enumerate().map(|(index, chamber)| {
            parts::chamber(index, chamber, parts::make(this.py(), "Formula", (this, index))?)
        }))
    }

    fn faces<'py>(this: &Bound<'py, Model>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let model = &this.get().0;
        list(model.faces().enumerate().map(|(index, face)| {
            let number = model.chambers().len() + index;
            parts::face(index, face, parts::make(this.py(), "Formula", (this, number))?)
        }))
    }

    fn mori_data<'py>(this: &Bound<'py, Model>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (py, model) = (this.py(), &this.get().0);
        let first = model.chambers().len() + model.faces().count();
        let formula = |index: usize| parts::make(py, "Formula", (this, first + index));
        model.mori_data().map(|data| crate::mori_data::mori_data(py, data, formula)).transpose()
    }

    fn minimal_model<'py>(&self, py: Python<'py>, index: usize) -> Object<'py> {
        let lacking =
            || INPUT.of(py, format!("the model holds no birational data for C{}", index + 1));
        let own = self.0.minimal_models().nth(index).ok_or_else(lacking)?;
        parts::minimal_model(py, own, self.free_variables())
    }

    fn walls<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        list(self.0.walls().map(|wall| parts::wall(py, wall)))
    }

    fn effective_cone<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0.effective_cone().map(|hull| parts::hull(py, hull)).transpose()
    }

    fn movable_cone<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0.movable_cone().map(|hull| parts::hull(py, hull)).transpose()
    }

    fn symmetry<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0.symmetry().map(|group| parts::symmetry(py, group)).transpose()
    }

    fn k3_lattice<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0.k3_lattice().map(|lattice| parts::k3_lattice(py, lattice)).transpose()
    }

    fn divisors<'py>(&self, py: Python<'py>, size: u64) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let found = self.with(py, move |model| model.rigid_divisors(size))?;
        let found = found.ok_or_else(|| INPUT.of(py, "too many divisors are within that size"))?;
        list(found.iter().map(|divisor| parts::divisor(py, divisor)))
    }

    fn holes<'py>(&self, py: Python<'py>) -> Object<'py> {
        parts::holes(py, &self.with(py, moriscope::Model::holes)?)
    }

    fn are_holes(
        &self,
        classes: Classes,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Option<bool>>> {
        let model = self.0.clone();
        work::watched(progress, move |monitor| {
            let shape = (model.variables().len(), CLASSES_PER_TASK);
            classes.map(shape, monitor, |class| model.is_hole(class))
        })
    }

    /// h0, h1, ... and then χ.
    fn groups(
        &self,
        classes: Classes,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Option<Vec<Option<Value>>>>> {
        let model = self.0.clone();
        work::watched(progress, move |monitor| {
            let (cohomology, shape) =
                (model.cohomology(), (model.variables().len(), CLASSES_PER_TASK));
            classes.map(shape, monitor, |class| {
                let groups = cohomology.of(class);
                let all = groups.dimensions.into_iter().chain([groups.euler]);
                Some(all.map(|own| own.map(Value::from)).collect())
            })
        })
    }

    fn suspects<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        list(self.0.suspect_rows().map(|row| parts::suspect(py, row)))
    }

    /// h0, and why it is given or withheld.
    fn evaluate(&self, point: Vec<Whole>) -> (Option<Value>, String) {
        let evaluation = self.0.evaluate(&ints(point));
        let reason = evaluation.reason().to_string();
        (evaluation.h0.map(Value::from), reason)
    }

    fn movable(&self, point: Vec<Whole>) -> Option<Vec<Value>> {
        self.0.movable(&ints(point)).map(values)
    }

    fn values(
        &self,
        classes: Classes,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Option<Value>>> {
        let model = self.0.clone();
        work::watched(progress, move |monitor| {
            let shape = (model.variables().len(), CLASSES_PER_TASK);
            classes.map(shape, monitor, |class| model.evaluate(class).h0.map(Value::from))
        })
    }

    fn formula_at<'py>(&self, py: Python<'py>, number: usize, point: Vec<Whole>) -> Object<'py> {
        let value = self.formula(py, number)?.at(&ints(point));
        parts::fraction(py, &value.ok_or_else(|| INPUT.of(py, "the class has the wrong length"))?)
    }

    fn formula_period<'py>(
        &self,
        py: Python<'py>,
        number: usize,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        list(self.formula(py, number)?.period().map(|each| parts::character(py, each)))
    }

    fn formula_cosets<'py>(&self, py: Python<'py>, number: usize) -> Object<'py> {
        let cosets = PyDict::new(py);
        for coset in self.formula(py, number)?.cosets() {
            let polynomial = parts::polynomial(py, coset.polynomial(), self.free_variables())?;
            cosets.set_item(Class(&coset.residues()), polynomial)?;
        }
        Ok(cosets.into_any())
    }

    fn formula_text(&self, py: Python<'_>, number: usize) -> PyResult<String> {
        Ok(self.formula(py, number)?.text(self.0.variables()).unwrap_or_default())
    }

    fn formula_latex(&self, py: Python<'_>, number: usize) -> PyResult<String> {
        Ok(self.formula(py, number)?.latex(self.0.variables()).unwrap_or_default())
    }

    fn with_nef(&self, py: Python<'_>, choice: &str) -> PyResult<Model> {
        let mut model = moriscope::Model::clone(&self.0);
        model.name_nef(choice).map(|()| model.into()).map_err(|cause| INPUT.of(py, cause))
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, report::summary)
    }

    /// The name, the caption and the SVG of each.
    fn pictures(&self, py: Python<'_>, slices: Vec<String>) -> PyResult<Vec<[String; 3]>> {
        let pictures = self.with(py, move |model| {
            model.pictures(&slices.iter().map(String::as_str).collect::<Vec<_>>())
        })?;
        let pictures = pictures.map_err(|cause| INPUT.of(py, cause))?;
        let texts = pictures.iter().map(|each| [each.file_name(), each.caption(), each.svg()]);
        Ok(texts.map(|texts| texts.map(str::to_owned)).collect())
    }

    fn report(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        let name = folder.display().to_string();
        let written =
            self.with(py, move |model| report::write(model, None, &Default::default(), &folder))?;
        written.map_err(|cause| FILE.of(py, format_args!("{name}: {cause}")))
    }

    fn export(&self, py: Python<'_>, to: &str) -> PyResult<String> {
        let Some(&(_, format)) = FORMATS.iter().find(|(name, _)| name.eq_ignore_ascii_case(to))
        else {
            let names = FORMATS.map(|(name, _)| name).join(", ");
            return Err(INPUT.of(py, format_args!("{to:?} is none of the formats {names}")));
        };
        self.with(py, move |model| model.export(format))
    }
}
