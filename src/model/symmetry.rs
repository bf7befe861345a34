//! Lattice automorphisms that keep h0, and how they bring a class into the known chambers.

use super::ChamberId;
use crate::algebra::{Automorphism, ClassGroup, Int, Vector, transform, vector};
use num_traits::Signed;
use serde::{Deserialize, Serialize};

/// After this many moves, a descent tries powers of their product. Short cycles divide it.
pub const MOVES_PER_LEAP: usize = 24;
/// A descent gives up after this many moves.
pub const MAX_MOVES: usize = 200_000;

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

/// A map, or its inverse.
#[derive(Clone, Copy)]
struct Move<'a> {
    map: &'a Automorphism,
    is_inverse: bool,
}

impl<'a> Move<'a> {
    fn images(self) -> &'a [Vector] {
        if self.is_inverse { &self.map.inverse } else { &self.map.images }
    }

    fn whole(self) -> Automorphism {
        if self.is_inverse { self.map.inverted() } else { self.map.clone() }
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

    /// Each generator, and its inverse where that differs, as the images of the basis vectors.
    pub fn moves(&self) -> impl Iterator<Item = &[Vector]> {
        self.both_ways().map(Move::images)
    }

    fn both_ways(&self) -> impl Iterator<Item = Move<'_>> {
        let moves =
            self.maps().flat_map(|map| [false, true].map(|is_inverse| Move { map, is_inverse }));
        moves.filter(|each| !each.is_inverse || each.map.images != each.map.inverse)
    }

    /// Lowers a class move by move until `visit` accepts an image of it.
    ///
    /// The moves are multiplied onto `frame`, if there is one.
    pub fn descend<T>(
        &self,
        group: &ClassGroup,
        class: &[Int],
        mut frame: Option<&mut Automorphism>,
        mut visit: impl FnMut(&[Int]) -> Option<T>,
    ) -> Descent<T> {
        let mut carry = |step: Move, class: &mut Vector| {
            *class = group.reduce(transform(step.images(), class));
            if let Some(frame) = &mut frame {
                **frame = frame.then(&step.whole(), group);
            }
        };
        let products = || self.products.iter().map(|map| Move { map, is_inverse: false });
        let (mut class, mut recent) = (class.to_vec(), Vec::new());
        for _ in 0..MAX_MOVES {
            if !vector::dot(&self.height, &class).is_positive() {
                return Descent::NotEffective;
            }
            let mut step = self.lowering(self.both_ways(), &class);
            if step.is_none() {
                let seen = |step: Move| visit(&step.map.class(&class, group));
                if let Some((step, found)) = products()
                    .zip(products().map(seen))
                    .find_map(|(step, found)| Some((step, found?)))
                {
                    carry(step, &mut class);
                    return Descent::Found(found);
                }
                step = self.lowering(products(), &class);
            }
            let Some(step) = step else { break };
            carry(step, &mut class);
            recent.push(step);
            if recent.len() == MOVES_PER_LEAP {
                // The run is repeated once, twice, four times and so on, while that lowers the class.
                let start = Automorphism::identity(self.size());
                let mut map =
                    recent.drain(..).fold(start, |run, step| run.then(&step.whole(), group));
                while vector::dot(&self.height, &class).is_positive()
                    && let Some(leap) =
                        self.lowering([Move { map: &map, is_inverse: false }], &class)
                {
                    carry(leap, &mut class);
                    map = map.then(&map, group);
                }
            }
            if let Some(found) = visit(&class) {
                return Descent::Found(found);
            }
        }
        Descent::Stuck
    }

    /// The first of some moves that lowers a class most, if any lowers it.
    fn lowering<'a>(
        &self,
        moves: impl IntoIterator<Item = Move<'a>>,
        class: &[Int],
    ) -> Option<Move<'a>> {
        let height_after = |step: Move| -> Int {
            let terms = class.iter().zip(step.images());
            terms.map(|(weight, image)| weight * vector::dot(&self.height, image)).sum()
        };
        let heights = moves.into_iter().map(|step| (height_after(step), step));
        let (lowest, step) = heights.min_by(|left, right| left.0.cmp(&right.0))?;
        (lowest < vector::dot(&self.height, class)).then_some(step)
    }
}

/// Where a descent ends.
pub enum Descent<T> {
    Found(T),
    /// An image has no positive height.
    NotEffective,
    /// No move lowers the class further.
    Stuck,
}
