//! Lattice automorphisms that keep h0, and how they bring a class into the known chambers.

use super::ChamberId;
use crate::algebra::{Automorphism, Int, Moves, Vector};
use serde::{Deserialize, Serialize};

/// A group of automorphisms that keep h0 on every row of the table, suspects aside.
///
/// It answers for a class `D` that the listed chambers, faces and effective facets leave open:
///
/// 1. If `height·D ≤ 0`, then h0 is 0.
/// 2. Of the images of `D` under the generators and their inverses, take the first of least
///    height. If it is no lower than `D`, try the images under `products`: the first that the
///    listed results give is the answer. Failing that, take the lowest of those, and if it is no
///    lower than `D` either, then h0 is unknown.
/// 3. If the listed results give h0 of the image, that is the answer. Otherwise go to 1 with the
///    image as `D`.
///
/// In a class group with torsion, a face's formula counts only if the generators' action on the
/// torsion is known.
///
/// The height is an integer that falls in each round, so this ends. Near a cusp it can take as
/// many rounds as the coordinates are large. Any product of moves keeps h0, so a program may
/// skip ahead by powers of its recent moves, or give up after many rounds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Symmetry {
    pub generators: Vec<Generator>,
    /// Products of generators that bring into the domain what no generator lowers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub products: Vec<Automorphism>,
    /// A form in the free coordinates, positive on every effective class that is not torsion.
    pub height: Vector,
    /// A fundamental domain: chambers of which the generators make no two alike.
    pub domain: Vec<ChamberId>,
    /// Whether the images of the domain fill the big cone, so that nothing unseen is left.
    pub fills: bool,
    /// Whether the group was shown to be infinite, and with it the number of chambers.
    pub infinite: bool,
    /// In rank 2, the irrational rays at which the chambers accumulate.
    pub limit_rays: Vec<QuadraticRay>,
    /// Rows with sections, outside the domain, whose values the group predicts.
    pub rows_predicted: usize,
}

/// An automorphism that carries a chamber to the far side of a wall.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Generator {
    /// What it does to the free coordinates.
    #[serde(flatten)]
    pub free: Automorphism,
    /// What it does to the whole class group, where that has torsion and the table shows it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub with_torsion: Option<Automorphism>,
    /// The chamber that it carries.
    pub source: ChamberId,
    /// The chamber whose neighbour that becomes; most often `source` itself.
    pub beside: ChamberId,
    /// The wall between the two, positive on `beside`.
    pub wall: Vector,
    /// Whether it fixes every class of the wall, as an isomorphic flop does.
    pub reflection: bool,
    /// Rows beyond the wall that it predicts, and that the formula of `beside` gets wrong.
    pub witnesses: usize,
}

/// The ray through `rational + √radicand · irrational`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QuadraticRay {
    pub rational: Vector,
    pub irrational: Vector,
    /// Positive, and not a square.
    pub radicand: Int,
}

impl Generator {
    pub fn map(&self) -> &Automorphism {
        self.with_torsion.as_ref().unwrap_or(&self.free)
    }
}

impl Symmetry {
    pub fn maps(&self) -> impl Iterator<Item = &Automorphism> {
        self.generators.iter().map(Generator::map)
    }

    /// The number of coordinates that the maps act on.
    pub fn size(&self) -> usize {
        self.maps().next().map_or(self.height.len(), |map| map.images.len())
    }

    /// Its generators and products, which lower a class.
    pub fn moves(&self) -> Moves<'_> {
        Moves { height: &self.height, generators: self.maps().collect(), products: &self.products }
    }
}
