//! Integral Zariski subtraction on one chamber.

use super::formula::Character;
use crate::algebra::Int;
use crate::model;
use crate::mori::Zariski;

/// One step of the paper's Algorithm 1, `D ↦ D − Σ ⌈λ_i(D)⌉ E_i`.
/// [`Model::movable`](crate::Model::movable) runs the whole algorithm.
///
/// ```
/// use moriscope::{Geometry, Int};
///
/// let blown_up_plane = "toric.degrees = [[1, 0], [1, -1], [1, -1], [0, 1]]";
/// let model = Geometry::parse("f1.toml", blown_up_plane)?.forward()?;
/// let step = model.minimal_models().find_map(|each| each.subtraction()).unwrap().value;
/// // aH + bE loses bE.
/// let only = step.coefficients().next().unwrap();
/// assert_eq!([only.class(), only.form()], [&[Int::ZERO, Int::ONE]; 2]);
/// assert_eq!((only.denominator(), step.lattice().len()), (&Int::ONE, 0));
/// # Ok::<(), moriscope::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Subtraction<'a>(pub(super) &'a model::Subtraction);

impl<'a> Subtraction<'a> {
    /// One for each exceptional class of the chamber, in the same order.
    pub fn coefficients(self) -> impl ExactSizeIterator<Item = ZariskiCoefficient<'a>> {
        self.0.coefficients.iter().map(ZariskiCoefficient)
    }

    /// Independent characters whose common kernel is `Λ_C`, where every `λ_i` is an integer.
    pub fn lattice(self) -> impl ExactSizeIterator<Item = Character<'a>> {
        self.0.lattice.iter().map(Character)
    }

    /// For each coset of `Λ_C`, its residues, and the class that the steps after the first take
    /// off far from the chamber's boundary. One step less that class is the paper's map Φ.
    pub fn further(self) -> impl ExactSizeIterator<Item = (&'a [Int], &'a [Int])> {
        self.0.cosets.iter().map(|coset| (&coset.residues[..], &coset.further[..]))
    }
}

/// The coefficient `λ(D) = form·D / denominator` of an exceptional class in the negative part of `D`.
#[derive(Clone, Copy, Debug)]
pub struct ZariskiCoefficient<'a>(&'a Zariski);

impl<'a> ZariskiCoefficient<'a> {
    /// The exceptional class, with its torsion residues.
    pub fn class(self) -> &'a [Int] {
        &self.0.class
    }

    /// The primitive form of the chamber's one facet that misses the class.
    pub fn form(self) -> &'a [Int] {
        &self.0.form
    }

    /// The value of the form on the class, which is positive.
    pub fn denominator(self) -> &'a Int {
        &self.0.denominator
    }
}
