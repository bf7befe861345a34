//! Lowering a class by automorphisms, until it lies in a fundamental domain.

use super::{Automorphism, ClassGroup, Int, Vector, transform, vector};
use num_traits::Signed;

/// After this many moves, a descent tries powers of their product. Short cycles divide it.
pub const MOVES_PER_LEAP: usize = 24;
/// A descent gives up after this many moves.
pub const MAX_MOVES: usize = 200_000;

/// The maps that a descent may use.
pub struct Moves<'a> {
    /// A form that is positive on every class of interest, and so on all its images.
    pub height: &'a [Int],
    /// Each is used with its inverse.
    pub generators: Vec<&'a Automorphism>,
    /// These are tried where no generator lowers a class.
    pub products: &'a [Automorphism],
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

impl<'a> Moves<'a> {
    /// Each generator, and its inverse where that differs, as the images of the basis vectors.
    pub fn images(&self) -> impl Iterator<Item = &'a [Vector]> {
        self.both_ways().map(Move::images)
    }

    fn both_ways(&self) -> impl Iterator<Item = Move<'a>> {
        let moves = self
            .generators
            .iter()
            .flat_map(|&map| [false, true].map(|is_inverse| Move { map, is_inverse }));
        moves.filter(|each| !each.is_inverse || each.map.images != each.map.inverse)
    }

    /// Whether a generator or its inverse lowers a class.
    pub fn lowers(&self, class: &[Int]) -> bool {
        self.lowering(self.both_ways(), class).is_some()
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
            if !vector::dot(self.height, &class).is_positive() {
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
                let start = Automorphism::identity(step.images().len());
                let mut map =
                    recent.drain(..).fold(start, |run, step| run.then(&step.whole(), group));
                while vector::dot(self.height, &class).is_positive()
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
    fn lowering<'b>(
        &self,
        moves: impl IntoIterator<Item = Move<'b>>,
        class: &[Int],
    ) -> Option<Move<'b>> {
        let height_after = |step: Move| -> Int {
            let terms = class.iter().zip(step.images());
            terms.map(|(weight, image)| weight * vector::dot(self.height, image)).sum()
        };
        let heights = moves.into_iter().map(|step| (height_after(step), step));
        let (lowest, step) = heights.min_by(|left, right| left.0.cmp(&right.0))?;
        (lowest < vector::dot(self.height, class)).then_some(step)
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
