//! Lattice automorphisms that keep h0.

use crate::algebra::Int;
use crate::model::{self, ChamberId, Model, QuadraticRay};

impl Model {
    /// Nothing unless automorphisms of h0 carry a chamber across one of its walls.
    pub fn symmetry(&self) -> Option<Symmetry<'_>> {
        self.symmetry.as_ref().map(Symmetry)
    }
}

/// A group of automorphisms of the class group that keep h0.
///
/// ```
/// use moriscope::{Geometry, Int, ProbeOptions, Variety, VarietyOptions};
///
/// let geometry = Geometry::parse("p1p3.toml", "configuration = [[1, 2], [3, 4]]")?;
/// let variety = Variety::new(&geometry, &VarietyOptions::default())?;
/// let model = variety.probe(&mut variety.empty_table(), &ProbeOptions::default())?.model;
///
/// // The equation is quadratic in P¹, so its two roots can be swapped.
/// let symmetry = model.symmetry().unwrap();
/// let flop = symmetry.generators().next().unwrap();
/// assert_eq!(flop.images(), [[-1, 4], [0, 1]].map(|image| image.map(Int::from)));
/// assert!(flop.is_reflection() && !symmetry.is_infinite());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Symmetry<'a>(&'a model::Symmetry);

impl<'a> Symmetry<'a> {
    /// The automorphisms that generate it.
    pub fn generators(self) -> impl ExactSizeIterator<Item = Generator<'a>> {
        self.0.generators.iter().map(Generator)
    }

    /// A fundamental domain: chambers of which the generators make no two alike.
    pub fn domain(self) -> &'a [ChamberId] {
        &self.0.domain
    }

    /// Whether the images of the domain fill the big cone.
    pub fn fills(self) -> bool {
        self.0.fills
    }

    /// Whether the group was shown to be infinite, and with it the number of chambers.
    pub fn is_infinite(self) -> bool {
        self.0.infinite
    }

    /// In rank 2, the irrational rays at which the chambers accumulate.
    pub fn limit_rays(self) -> impl ExactSizeIterator<Item = LimitRay<'a>> {
        self.0.limit_rays.iter().map(LimitRay)
    }
}

/// An automorphism that carries a chamber to the far side of a wall.
#[derive(Clone, Copy, Debug)]
pub struct Generator<'a>(&'a model::Generator);

impl<'a> Generator<'a> {
    /// The images of the basis vectors. They cover the torsion only if the table shows its action.
    pub fn images(self) -> &'a [Vec<Int>] {
        &self.0.map().images
    }

    /// The same for its inverse.
    pub fn inverse(self) -> &'a [Vec<Int>] {
        &self.0.map().inverse
    }

    /// The chamber that it carries.
    pub fn source(self) -> ChamberId {
        self.0.source
    }

    /// The chamber whose neighbour that becomes; most often the source itself.
    pub fn beside(self) -> ChamberId {
        self.0.beside
    }

    /// The form of the wall between the two, positive on [`beside`](Generator::beside).
    pub fn wall(self) -> &'a [Int] {
        &self.0.wall
    }

    /// Whether it fixes every class of the wall, as an isomorphic flop does.
    pub fn is_reflection(self) -> bool {
        self.0.reflection
    }
}

/// The ray through `rational + √radicand · irrational`.
#[derive(Clone, Copy, Debug)]
pub struct LimitRay<'a>(&'a QuadraticRay);

impl<'a> LimitRay<'a> {
    /// The part without the root.
    pub fn rational(self) -> &'a [Int] {
        &self.0.rational
    }

    /// The coefficient of the root.
    pub fn irrational(self) -> &'a [Int] {
        &self.0.irrational
    }

    /// Positive, and not a square.
    pub fn radicand(self) -> &'a Int {
        &self.0.radicand
    }
}
