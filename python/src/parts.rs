//! The library's views of a model, as the package's classes. The order of the arguments is that of
//! their fields.

use crate::convert::Value;
use moriscope::parts::{self, Base, Beyond, Mark, Marked, MinimalModel, WallKind};
use moriscope::{Chamber, Int, Rational};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

pub type Object<'py> = PyResult<Bound<'py, PyAny>>;

/// Integers, which become a tuple.
pub struct Class<'a>(pub &'a [Int]);

impl<'py> IntoPyObject<'py> for Class<'_> {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        PyTuple::new(py, self.0.iter().map(number))
    }
}

pub fn number(number: &Int) -> Value {
    Value::from(number.clone())
}

pub fn classes(all: &[Vec<Int>]) -> Vec<Class<'_>> {
    all.iter().map(|class| Class(class)).collect()
}

pub fn list<'py>(objects: impl Iterator<Item = Object<'py>>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    objects.collect()
}

pub fn make<'py>(py: Python<'py>, class: &str, fields: impl PyCallArgs<'py>) -> Object<'py> {
    py.import("moriscope")?.getattr(class)?.call1(fields)
}

pub fn fraction<'py>(py: Python<'py>, value: &Rational) -> Object<'py> {
    py.import("fractions")?.call_method1("Fraction", (number(value.numer()), number(value.denom())))
}

pub fn character<'py>(py: Python<'py>, character: parts::Character) -> Object<'py> {
    make(py, "Character", (Class(character.form()), number(character.order())))
}

/// `free` has the names of the free coordinates.
pub fn polynomial<'py>(py: Python<'py>, own: parts::Polynomial, free: &[String]) -> Object<'py> {
    let terms = PyDict::new(py);
    for (exponents, coefficient) in own.terms() {
        terms.set_item(PyTuple::new(py, exponents)?, fraction(py, &coefficient)?)?;
    }
    make(py, "Polynomial", (PyTuple::new(py, free)?, terms))
}

fn evidence<'py>(py: Python<'py>, own: parts::Evidence) -> Object<'py> {
    let (basis, source) = (own.basis().name(), own.basis().source().map(|id| id.0));
    let (rows, unknowns, predicted) = (own.rows(), own.unknowns(), own.predicted());
    make(py, "Evidence", (basis, source, rows, unknowns, predicted, own.is_proved(), own.doubts()))
}

fn facet<'py>(py: Python<'py>, facet: parts::Facet) -> Object<'py> {
    let beyond = match facet.beyond() {
        Beyond::Chamber(id) => id.0.into_pyobject(py)?.into_any(),
        other => other.name().into_pyobject(py)?.into_any(),
    };
    make(py, "Facet", (Class(facet.normal()), beyond, facet.basis().name(), facet.witnesses()))
}

pub fn chamber<'py>(index: usize, own: &Chamber, formula: Bound<'py, PyAny>) -> Object<'py> {
    let py = formula.py();
    let fields = (
        index,
        own.is_confirmed(),
        classes(own.rays()),
        classes(own.exceptional()),
        own.period_index(),
        formula,
        list(own.facets().map(|each| facet(py, each)))?,
        evidence(py, own.evidence())?,
        own.inner_rays().map(classes),
    );
    make(py, "Chamber", fields)
}

/// What the properties of a `Chamber` say of its minimal model, by their names.
pub fn minimal_model<'py>(py: Python<'py>, own: MinimalModel, free: &[String]) -> Object<'py> {
    let marked = |each: Marked<parts::Polynomial>| polynomial(py, each.value, free);
    let coefficient = |each: parts::ZariskiCoefficient| {
        let fields = (Class(each.class()), Class(each.form()), number(each.denominator()));
        make(py, "ZariskiCoefficient", fields)
    };
    let zariski = own.subtraction().map(|step| list(step.value.coefficients().map(coefficient)));
    let contraction = own.contraction().value;
    let torsion = list(contraction.torsion().map(|each| character(py, each)))?;
    let named = PyDict::new(py);
    named.set_item("volume", marked(own.volume())?)?;
    named.set_item("intersection_numbers", marked(own.intersection_numbers())?)?;
    named.set_item("second_chern_class", own.second_chern().map(marked).transpose()?)?;
    named.set_item("pushforward", (classes(contraction.free()), torsion))?;
    named.set_item("zariski", zariski.transpose()?)?;
    Ok(named.into_any())
}

pub fn face<'py>(index: usize, face: parts::Face, formula: Bound<'py, PyAny>) -> Object<'py> {
    let py = formula.py();
    let base = face.base().map(|base| match base.value {
        Base::Point => "point".to_owned(),
        Base::Hirzebruch(degree) => format!("F{degree}"),
        other => other.to_string(),
    });
    let fields = (
        index,
        face.is_confirmed(),
        classes(face.rays()),
        face.is_closed(),
        formula,
        face.iitaka_dimension().map(|dimension| dimension.value),
        base,
        evidence(py, face.evidence())?,
    );
    make(py, "Face", fields)
}

fn flop<'py>(py: Python<'py>, flop: parts::Flop) -> Object<'py> {
    let (cubic, linear) = (fraction(py, flop.cubic_sum())?, fraction(py, flop.linear_sum())?);
    make(py, "Flop", (cubic, linear, flop.counts().map(|counts| Class(counts)), flop.is_unique()))
}

pub fn wall<'py>(py: Python<'py>, wall: parts::Wall) -> Object<'py> {
    let (kind, divisor, image_dimension, curves) = match wall.kind().value {
        WallKind::Small { flop } => ("small", None, None, flop),
        WallKind::Divisorial { divisor, image_dimension } => {
            ("divisorial", Some(Class(divisor)), Some(image_dimension), None)
        }
        _ => ("unclear", None, None, None),
    };
    let fields = (
        (wall.from().0, wall.to().0),
        Class(wall.normal()),
        classes(wall.rays()),
        kind,
        wall.kind().mark != Mark::Candidate,
        wall.jump_order().value,
        divisor,
        image_dimension,
        curves.map(|curves| flop(py, curves)).transpose()?,
    );
    make(py, "Wall", fields)
}

pub fn hull<'py>(py: Python<'py>, hull: Marked<parts::Hull>) -> Object<'py> {
    make(
        py,
        "Hull",
        (classes(hull.value.rays()), hull.value.is_whole(), classes(&hull.value.facets())),
    )
}

pub fn divisor<'py>(py: Python<'py>, own: &parts::RigidDivisor) -> Object<'py> {
    let images = list(own.contractions.iter().map(|each| {
        let [genus, degree] = [&each.genus, &each.degree].map(|own| own.as_ref().map(number));
        make(
            py,
            "DivisorImage",
            (each.chamber.map(|id| id.0), Class(&each.curve), each.dimension, genus, degree),
        )
    }))?;
    let (sheaf, on) = (own.structure_sheaf.as_deref().map(Class), own.groups_on.map(|id| id.0));
    let fields = (
        Class(&own.class),
        own.exceptional,
        sheaf,
        on,
        images,
        &own.toric,
        own.orbit,
        own.by_symmetry,
    );
    make(py, "RigidDivisor", fields)
}

pub fn holes<'py>(py: Python<'py>, holes: &parts::Holes) -> Object<'py> {
    let family =
        |own: &parts::HoleFamily| make(py, "HoleFamily", (Class(&own.least), classes(&own.steps)));
    make(py, "Holes", (list(holes.families.iter().map(family))?, holes.whole))
}

pub fn symmetry<'py>(py: Python<'py>, group: parts::Symmetry) -> Object<'py> {
    let generators = list(group.generators().map(|each| {
        let (images, inverse) = (classes(each.images()), classes(each.inverse()));
        let (source, beside, wall) = (each.source().0, each.beside().0, Class(each.wall()));
        make(py, "Generator", (images, inverse, source, beside, wall, each.is_reflection()))
    }))?;
    let rays = list(group.limit_rays().map(|ray| {
        make(
            py,
            "LimitRay",
            (Class(ray.rational()), Class(ray.irrational()), number(ray.radicand())),
        )
    }))?;
    let domain: Vec<usize> = group.domain().iter().map(|id| id.0).collect();
    make(py, "Symmetry", (generators, domain, group.fills(), group.is_infinite(), rays))
}

pub fn k3_lattice<'py>(py: Python<'py>, own: parts::K3Lattice) -> Object<'py> {
    let (form, ample, curves) = (classes(own.form()), Class(own.ample()), classes(own.curves()));
    make(py, "K3Lattice", (form, ample, curves, own.is_polyhedral(), evidence(py, own.evidence())?))
}

pub fn suspect<'py>(py: Python<'py>, row: parts::Suspect) -> Object<'py> {
    make(py, "Suspect", (Class(row.class()), number(row.h0()), number(row.predicted())))
}
