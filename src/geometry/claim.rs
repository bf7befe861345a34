//! What a geometry file states of one chamber.

use crate::algebra::{Cone, Int, Polynomial, Quasipolynomial, Vector};
use crate::model::Chamber;

/// As much as is known of one chamber.
#[derive(Clone, Debug, Default)]
pub struct Claim {
    pub name: String,
    pub cone: Option<Cone>,
    /// Sorted.
    pub exceptional: Option<Vec<Vector>>,
    pub period_index: Option<usize>,
    pub volume: Option<Polynomial>,
    /// The linear form c2·D of a Calabi–Yau threefold.
    pub c2: Option<Polynomial>,
    pub formula: Option<Quasipolynomial>,
}

/// `c2·D`, as Riemann–Roch on a Calabi–Yau threefold reads it off a formula.
pub fn second_chern(formula: &Quasipolynomial) -> Polynomial {
    formula.pieces()[0].homogeneous_part(1).scaled(&Int::from(12).into())
}

impl Claim {
    /// Whether a derived chamber bears out all that is claimed.
    pub fn is_met_by(&self, chamber: &Chamber, dimension: usize) -> bool {
        let formula = &chamber.formula;
        self.cone.as_ref().is_none_or(|cone| *cone == chamber.cone)
            && self.exceptional.as_ref().is_none_or(|classes| *classes == chamber.exceptional)
            && self.period_index.is_none_or(|index| index == chamber.period_index())
            && self.volume.as_ref().is_none_or(|volume| *volume == formula.volume(dimension))
            && self.c2.as_ref().is_none_or(|c2| *c2 == second_chern(formula))
            && self.formula.as_ref().is_none_or(|own| own == formula)
    }
}
