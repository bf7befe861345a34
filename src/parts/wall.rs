//! The walls between chambers, and what happens across them.

use crate::algebra::{Int, Rational};
use crate::model::{self, ChamberId, Marked, Model};

impl Model {
    /// The facets that two listed chambers share.
    pub fn walls(&self) -> impl ExactSizeIterator<Item = Wall<'_>> {
        self.birational.walls.iter().map(Wall)
    }
}

/// A facet that two listed chambers share.
#[derive(Clone, Copy, Debug)]
pub struct Wall<'a>(&'a model::WallReading);

impl<'a> Wall<'a> {
    /// One side. Of a divisorial wall, it is that on which the divisor is not yet contracted.
    pub fn from(self) -> ChamberId {
        self.0.from
    }

    /// The other side.
    pub fn to(self) -> ChamberId {
        self.0.to
    }

    /// The primitive form that vanishes on it and is positive on [`from`](Wall::from).
    /// On a flop it is the class `C` of the curves.
    pub fn normal(self) -> &'a [Int] {
        &self.0.normal
    }

    /// The primitive extremal rays.
    pub fn rays(self) -> &'a [Vec<Int>] {
        &self.0.rays
    }

    /// How often the normal divides the difference of the two volumes; 0 if they are equal.
    pub fn jump_order(self) -> Marked<usize> {
        self.0.jump_order.clone()
    }

    /// The birational map across it.
    pub fn kind(self) -> Marked<WallKind<'a>> {
        self.0.kind.view(|kind| match kind {
            model::WallKind::Small { flop } => WallKind::Small { flop: flop.as_ref().map(Flop) },
            model::WallKind::Divisorial { divisor, image_dimension } => {
                WallKind::Divisorial { divisor, image_dimension: *image_dimension }
            }
            model::WallKind::Unclear => WallKind::Unclear,
        })
    }
}

/// The birational map across a wall.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum WallKind<'a> {
    /// Both sides have the same exceptional classes.
    Small {
        /// The curves, on a Calabi–Yau threefold.
        flop: Option<Flop<'a>>,
    },
    /// One more divisor is contracted.
    Divisorial {
        /// Its class.
        divisor: &'a [Int],
        /// The dimension of its image.
        image_dimension: usize,
    },
    /// The two sides fit neither pattern.
    Unclear,
}

/// The jumps across a flop of `n_k` curves of class `k·C`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flop<'a>(&'a model::FlopReading);

impl<'a> Flop<'a> {
    /// `Σ n_k k³`: `D³` falls by this times `(D·C)³`.
    pub fn cubic_sum(self) -> &'a Rational {
        &self.0.cubic_sum
    }

    /// `Σ n_k k`: `c2·D` rises by twice this times `D·C`.
    pub fn linear_sum(self) -> &'a Rational {
        &self.0.linear_sum
    }

    /// `[n_1, n_2]`, if both models can be smooth and degrees 1 and 2 can give the two sums.
    pub fn counts(self) -> Option<&'a [Int; 2]> {
        self.0.counts.as_ref()
    }

    /// Whether there are such counts, and none with higher degrees give the same sums.
    pub fn is_unique(self) -> bool {
        self.0.unique
    }
}
