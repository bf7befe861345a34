//! The formula, the facets and the evidence of a chamber, and the faces of the effective cone.

use super::formula::Formula;
use crate::algebra::Int;
use crate::model::{self, Base, Basis, Beyond, Chamber, FaceReading, FacetBasis, Marked, Model};
use serde::Serialize;

impl Chamber {
    /// h0 of the big classes of the closed cone.
    pub fn formula(&self) -> Formula<'_> {
        Formula(&self.formula)
    }

    /// The facets of the cone.
    pub fn facets(&self) -> impl ExactSizeIterator<Item = Facet<'_>> {
        self.facets.iter().map(Facet)
    }

    /// Why the formula is believed.
    pub fn evidence(&self) -> Evidence<'_> {
        Evidence(&self.evidence)
    }

    /// For a candidate, the rays of a cone inside it on which the formula is certain.
    pub fn inner_rays(&self) -> Option<&[Vec<Int>]> {
        self.inner.as_ref().map(|cone| cone.rays())
    }
}

/// One facet of a chamber.
#[derive(Clone, Copy, Debug)]
pub struct Facet<'a>(&'a model::Facet);

impl<'a> Facet<'a> {
    /// The primitive form that vanishes on it, and is positive inside the chamber.
    pub fn normal(self) -> &'a [Int] {
        &self.0.normal
    }

    /// What lies on the far side.
    pub fn beyond(self) -> Beyond {
        self.0.beyond
    }

    /// How it was established, if it was.
    pub fn basis(self) -> FacetBasis {
        self.0.basis
    }

    /// The rows on the far side that bear it out.
    pub fn witnesses(self) -> usize {
        self.0.witnesses
    }
}

/// Why a formula is believed.
///
/// ```
/// use moriscope::{FitOptions, Int, Table, fit};
///
/// let plane = (0..20).map(|a| (vec![a], Int::from((a + 1) * (a + 2) / 2)));
/// let model = fit(&Table::from_rows(vec!["a".into()], vec![], plane)?, &FitOptions::default());
/// let evidence = model.chambers()[0].evidence();
/// assert!(evidence.predicted() > evidence.unknowns() && evidence.doubts().is_empty());
/// # Ok::<(), moriscope::TableError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Evidence<'a>(pub(super) &'a model::Evidence);

impl<'a> Evidence<'a> {
    /// Where the formula comes from.
    pub fn basis(self) -> Basis {
        self.0.basis
    }

    /// The rows in the closed cone that the formula gives.
    pub fn rows(self) -> usize {
        self.0.rows
    }

    /// The coefficients that had to be fitted.
    pub fn unknowns(self) -> usize {
        self.0.unknowns
    }

    /// The independent rows that it gives without having been fitted to them.
    pub fn predicted(self) -> usize {
        self.0.predicted
    }

    /// Whether the variety's definition proves the whole chamber, with no value of h0.
    pub fn is_proved(self) -> bool {
        self.0.proved
    }

    /// What keeps it from being confirmed, in words.
    pub fn doubts(self) -> &'a [String] {
        &self.0.open
    }
}

/// A cone in the boundary of the effective cone, with one formula.
///
/// ```
/// use moriscope::Geometry;
/// use moriscope::parts::Base;
///
/// let model = Geometry::parse("f0.toml", "toric.degrees = [[1, 0], [1, 0], [0, 1], [0, 1]]")?;
/// let model = model.forward()?;
/// // The two rulings of P¹ × P¹.
/// assert!(model.faces().map(|face| face.base().unwrap().value).eq([Base::ProjectiveSpace(1); 2]));
/// # Ok::<(), moriscope::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Face<'a> {
    face: &'a model::Face,
    reading: Option<&'a FaceReading>,
}

impl<'a> Face<'a> {
    /// Whether the model gives values by its formula.
    pub fn is_confirmed(self) -> bool {
        self.face.is_confirmed()
    }

    /// The primitive extremal rays, sorted.
    pub fn rays(self) -> &'a [Vec<Int>] {
        self.face.cone.rays()
    }

    /// Whether the formula holds on the closed cone, and not only on its relative interior.
    pub fn is_closed(self) -> bool {
        self.face.closed
    }

    /// It is written on the whole class group, and means nothing off the face.
    pub fn formula(self) -> Formula<'a> {
        Formula(&self.face.formula)
    }

    /// Why the formula is believed.
    pub fn evidence(self) -> Evidence<'a> {
        Evidence(&self.face.evidence)
    }

    /// The degree of the formula on the face; nothing if no class of it has sections.
    pub fn iitaka_dimension(self) -> Option<Marked<usize>> {
        let Marked { mark, value } = self.reading?.iitaka_dimension;
        Some(Marked { mark, value: value? })
    }

    /// A familiar variety with the same h0, which may be the base of the face's fibration.
    pub fn base(self) -> Option<Marked<Base>> {
        self.reading?.base.clone()
    }
}

impl Model {
    /// The faces of the effective cone that have a formula, confirmed ones and candidates alike.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = Face<'_>> {
        let with_reading =
            |(at, face)| Face { face, reading: self.birational.faces.get::<usize>(at) };
        self.faces.iter().enumerate().map(with_reading)
    }
}

/// The name that `model.json` has for a choice, as in `"rows"` or `{"jump": 3}`.
fn stored_name(choice: impl Serialize) -> String {
    let stored = serde_json::to_value(choice).expect("a choice is plain data");
    let tag = stored.as_object().and_then(|tagged| tagged.keys().next()).map(String::as_str);
    tag.or(stored.as_str()).unwrap_or_default().to_owned()
}

impl Basis {
    /// Its name in `model.json`.
    pub fn name(self) -> String {
        stored_name(self)
    }
}

impl FacetBasis {
    /// Its name in `model.json`.
    pub fn name(self) -> String {
        stored_name(self)
    }
}

impl Beyond {
    /// Its name in `model.json`.
    pub fn name(self) -> String {
        stored_name(self)
    }
}
