//! The ways in which the formulae on the two sides of a wall can differ.

use super::{ChamberFormula, Flop, FormulaShape};
use crate::algebra::{Chart, Int, Monomial, Quotient, Vector, vector};

/// What happens on the way from one chamber to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Crossing {
    Contraction(Vector),
    Extraction(Vector),
    Flop(Flop),
    /// Any other small modification.
    Flip,
}

impl Crossing {
    /// What lies between two formulae, if the theory allows them on the sides of this wall.
    pub fn between(
        near: &ChamberFormula,
        far: &ChamberFormula,
        inward: &[Int],
    ) -> Option<Crossing> {
        if near.exceptional.len() > far.exceptional.len() {
            return Crossing::between(far, near, &vector::neg(inward)).map(Crossing::reversed);
        }
        if !near.exceptional.iter().all(|class| far.exceptional.contains(class)) {
            return None;
        }
        let mut fresh = far.exceptional.iter().filter(|class| !near.exceptional.contains(class));
        match (fresh.next(), fresh.next()) {
            (Some(class), None) => {
                let subtracted = || near.function().after_subtraction(&vector::neg(inward), class);
                (near.contracts(inward, class) && subtracted().as_ref() == Some(far.function()))
                    .then(|| Crossing::Contraction(class.clone()))
            }
            (None, _) if near.is_periodless_threefold() || far.is_periodless_threefold() => {
                let both = near.is_periodless_threefold() && far.is_periodless_threefold();
                both.then(|| Flop::between(near, far, inward).map(Crossing::Flop))?
            }
            (None, _) => {
                // The locus that changes has codimension 2 or more, so its image has 3 or more.
                let jump = &far.volume - &near.volume;
                let wall = || Chart::new(near.function().group(), &[inward.to_vec()]);
                let agree =
                    |wall: Chart| wall.restrict(near.function()) == wall.restrict(far.function());
                (!jump.is_zero() && jump.multiplicity(inward) >= 3 && agree(wall()))
                    .then_some(Crossing::Flip)
            }
            _ => None,
        }
    }

    pub fn reversed(self) -> Crossing {
        match self {
            Crossing::Contraction(class) => Crossing::Extraction(class),
            Crossing::Extraction(class) => Crossing::Contraction(class),
            small => small,
        }
    }
}

/// A basis of the linear forms that starts with a wall's primitive normal.
pub fn wall_coordinates(normal: &[Int]) -> Vec<Vector> {
    [vec![normal.to_vec()], Quotient::of_lattice(vec![normal.to_vec()], normal.len()).lifts]
        .concat()
}

/// Whether a monomial in wall coordinates can occur in a jump of some degree along the wall
/// and order of vanishing on it. The top degree vanishes twice.
pub fn is_jump_term(monomial: Monomial, shape: FormulaShape, along: usize, order: usize) -> bool {
    let (across, degree) = (monomial.exponent(0), monomial.degree());
    degree - across <= along && across >= if degree == shape.degree { 2 } else { order }
}
