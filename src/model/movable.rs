//! The paper's Algorithm 1: integral Zariski subtraction, repeated until the class is movable.

use super::{ChamberId, Ending, Model};
use crate::algebra::{Automorphism, Descent, Int, Vector, transform, vector};
use crate::mori::MAX_SUBTRACTIONS;
use crate::mori::Zariski;
use num_traits::Signed;

/// A confirmed chamber that holds a class, or that holds its image under an automorphism.
struct Holder {
    id: ChamberId,
    frame: Option<Automorphism>,
}

impl Model {
    /// The movable class that iterated integral Zariski subtraction reaches. It has the same h0.
    ///
    /// There is none for a hole or any other class that is not effective, nor where the way
    /// leaves the confirmed chambers.
    pub fn movable(&self, class: &[Int]) -> Option<Vec<Int>> {
        let mut class = Some(class.to_vec()).filter(|_| class.len() == self.class_group.width())?;
        (self.subtract(&mut class, None, |_| {}) == Ending::Movable).then_some(class)
    }

    /// Runs Algorithm 1 in place, and shows the class after each step to `on_step`.
    ///
    /// `holder` may name a confirmed chamber that holds the class, to save the search.
    pub(crate) fn subtract(
        &self,
        class: &mut Vector,
        holder: Option<ChamberId>,
        mut on_step: impl FnMut(&[Int]),
    ) -> Ending {
        let mut known = holder.map(|id| Holder { id, frame: None });
        *class = self.class_group.reduce(std::mem::take(class));
        for _ in 0..MAX_SUBTRACTIONS {
            let Holder { id, frame } = match known.take().map_or_else(|| self.holder(class), Ok) {
                Ok(holder) => holder,
                Err(Ending::Unknown) if let Some(lattice) = &self.k3 => {
                    return lattice.subtract(class, on_step);
                }
                Err(Ending::Unknown) if let Some(mori) = &self.mori => {
                    return mori.subtract(class, on_step);
                }
                Err(ending) => return ending,
            };
            if self.chamber(id).exceptional.is_empty() {
                return Ending::Movable;
            }
            let reading = self.birational.chambers.get(id.0);
            let Some(map) = reading.and_then(|reading| reading.subtraction.as_ref()) else {
                return Ending::Unknown;
            };
            let step = match frame {
                None => Zariski::subtract(&map.coefficients, class),
                Some(frame) => {
                    let mut image = transform(&frame.images, class);
                    let step = Zariski::subtract(&map.coefficients, &mut image);
                    *class = transform(&frame.inverse, &image);
                    step
                }
            };
            *class = self.class_group.reduce(std::mem::take(class));
            if step.moved {
                on_step(class);
            }
            if !step.rounded {
                return self.ending_at_origin(class).unwrap_or(Ending::Movable);
            }
        }
        Ending::Unknown
    }

    /// Of the numerically trivial classes, only zero is effective.
    fn ending_at_origin(&self, class: &[Int]) -> Option<Ending> {
        let (free, residues) = class.split_at(self.class_group.rank);
        let ending =
            || if vector::is_zero(residues) { Ending::Movable } else { Ending::NotEffective };
        vector::is_zero(free).then(ending)
    }

    fn holder(&self, class: &[Int]) -> Result<Holder, Ending> {
        if let Some(ending) = self.ending_at_origin(class) {
            return Err(ending);
        }
        if let Some(listed) = self.listed_holder(class) {
            return listed.map(|id| Holder { id, frame: None });
        }
        let symmetry = self.symmetry.as_ref().ok_or(Ending::Unknown)?;
        let mut frame = Automorphism::identity(symmetry.size());
        let visit = |image: &[Int]| self.listed_holder(image);
        match symmetry.moves().descend(&self.class_group, class, Some(&mut frame), visit) {
            Descent::Found(listed) => listed.map(|id| Holder { id, frame: Some(frame) }),
            Descent::NotEffective => Err(Ending::NotEffective),
            Descent::Stuck => Err(Ending::Unknown),
        }
    }

    fn listed_holder(&self, class: &[Int]) -> Option<Result<ChamberId, Ending>> {
        if self.outer_forms().any(|form| vector::dot(form, class).is_negative()) {
            return Some(Err(Ending::NotEffective));
        }
        self.confirmed().find(|(_, chamber)| chamber.cone.contains(class)).map(|(id, _)| Ok(id))
    }
}
