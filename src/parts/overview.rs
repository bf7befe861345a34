//! What a model says as a whole: its group, warnings, suspect rows, K3 lattice and pictures.

use super::chamber::Evidence;
use crate::algebra::Int;
use crate::model::{self, Model, ModelError};
use crate::report::plot::{self, Figure, Slice};

impl Model {
    /// The number of free coordinates.
    pub fn rank(&self) -> usize {
        self.class_group.rank
    }

    /// The orders of the torsion coordinates.
    pub fn torsion(&self) -> &[Int] {
        &self.class_group.torsion
    }

    /// Sentences that a reader must see.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The rows whose values contradict a confirmed formula.
    pub fn suspect_rows(&self) -> impl ExactSizeIterator<Item = Suspect<'_>> {
        self.suspects().iter().map(Suspect)
    }

    /// On a K3 surface, the lattice that gives h0 of every class.
    pub fn k3_lattice(&self) -> Option<K3Lattice<'_>> {
        self.k3.as_ref().map(K3Lattice)
    }

    /// The pictures of the report, the main one first.
    ///
    /// Each slice adds pictures of the span of two or three classes, and is written as on the
    /// command line: `1,0,0,2:C3:b`. The error says why one cannot be drawn.
    pub fn pictures(&self, slices: &[&str]) -> Result<Vec<Picture>, ModelError> {
        let checked =
            |text: &&str| text.parse().and_then(|slice: Slice| slice.span(self).map(|_| slice));
        let slices = slices.iter().map(checked).collect::<Result<Vec<_>, _>>();
        let slices = slices.map_err(|cause| ModelError::new("pictures", cause))?;
        Ok(plot::figures(self, None, &slices).into_iter().map(Picture).collect())
    }
}

/// A row that contradicts a confirmed formula.
#[derive(Clone, Copy, Debug)]
pub struct Suspect<'a>(&'a model::Suspect);

impl<'a> Suspect<'a> {
    /// Its class.
    pub fn class(self) -> &'a [Int] {
        &self.0.class
    }

    /// The value in the table.
    pub fn h0(self) -> &'a Int {
        &self.0.h0
    }

    /// The value that the model gives.
    pub fn predicted(self) -> &'a Int {
        &self.0.predicted
    }
}

/// The Picard lattice of a K3 surface, with an ample class.
#[derive(Clone, Copy, Debug)]
pub struct K3Lattice<'a>(&'a model::K3Lattice);

impl<'a> K3Lattice<'a> {
    /// The intersection numbers of the basis classes.
    pub fn form(self) -> &'a [Vec<Int>] {
        &self.0.form
    }

    /// An ample class.
    pub fn ample(self) -> &'a [Int] {
        &self.0.ample
    }

    /// The (−2)-curves of the lowest degrees.
    pub fn curves(self) -> &'a [Vec<Int>] {
        &self.0.curves
    }

    /// Whether those are all the curves, and cut out a polyhedral nef cone.
    pub fn is_polyhedral(self) -> bool {
        self.0.polyhedral
    }

    /// Why the lattice is believed.
    pub fn evidence(self) -> Evidence<'a> {
        Evidence(&self.0.evidence)
    }
}

/// One picture of a model.
#[derive(Clone, Debug)]
pub struct Picture(Figure);

impl Picture {
    /// The name that the report gives its file, such as `chambers.svg` or `slice-1.svg`.
    pub fn file_name(&self) -> &str {
        &self.0.file_name
    }

    /// What it shows, as plain text.
    pub fn caption(&self) -> &str {
        &self.0.caption
    }

    /// A whole SVG file.
    pub fn svg(&self) -> &str {
        &self.0.svg
    }
}
