//! What no chamber of any variety can do.

use super::ChamberFormula;
use crate::algebra::{Cone, Int, Polynomial, Vector, is_positive_definite, vector};
use num_traits::Signed;
use serde::{Deserialize, Serialize};

/// What the theory asks of every chamber.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Law {
    /// The formula has the dimension as its degree, integer values, no period in its top two
    /// degrees, and on a Calabi–Yau the right parity.
    Shape,
    /// The exceptional classes are rays of the chamber, and do not change the formula.
    Invariance,
    /// The volume is positive inside, and does not fall along an effective class.
    Volume,
    /// The Hessian of the volume has one positive direction, by the Hodge index theorem.
    Signature,
    /// On a smooth Calabi–Yau threefold, c2 is not negative on nef classes.
    SecondChern,
    /// No wall passes through it, and no other chamber overlaps it.
    Overlap,
}

impl ChamberFormula {
    /// The first law that it breaks as the formula of a pointed cone.
    pub fn breach(&self, cone: &Cone) -> Option<Law> {
        let (function, inside) = (self.function(), cone.interior_point());
        let is_ray = |class: &Vector| {
            cone.rays().contains(&vector::primitive(class[..inside.len()].to_vec()))
        };
        let chern = || function.pieces()[0].homogeneous_part(1);
        let is_never_negative =
            |form: &Polynomial| cone.rays().iter().all(|ray| !form.numerator_at(ray).is_negative());
        if !self.has_shape() {
            Some(Law::Shape)
        } else if !self
            .exceptional
            .iter()
            .all(|class| function.is_invariant(class) && is_ray(class))
        {
            Some(Law::Invariance)
        } else if !self.is_big(&inside) || !is_never_negative(&self.volume) {
            Some(Law::Volume)
        } else if !self.has_signature_at(&inside) {
            Some(Law::Signature)
        } else if self.is_periodless_threefold() && !is_never_negative(&chern()) {
            Some(Law::SecondChern)
        } else {
            None
        }
    }

    pub fn has_shape(&self) -> bool {
        let (function, degree) = (self.function(), self.shape.degree);
        let is_steady = |piece: &Polynomial| {
            let difference = piece - &function.pieces()[0];
            difference.is_zero() || Some(difference.degree()) <= self.shape.periodic_degree
        };
        function.degree() == degree
            && function.pieces().iter().all(is_steady)
            && (!self.shape.parity || function.has_parity(degree))
            && function.is_integer_valued()
    }

    /// Whether the volume's Hessian has signature (1, ρ − 1), in the class group of the model.
    pub fn has_signature_at(&self, point: &[Int]) -> bool {
        let quotient = self.function().group().quotient(&self.exceptional);
        let basis = &quotient.lifts[..quotient.free.len()];
        if self.shape.degree == 1 || basis.len() + self.exceptional.len() != point.len() {
            return basis.len() == 1 && self.is_movable();
        }
        let whole = Polynomial::new(point.len(), self.volume.numerators().to_vec(), Int::ONE);
        let rows: Vec<Vector> =
            basis.iter().map(|axis| whole.derivative(axis).gradient(point)).collect();
        let along: Vector = rows.iter().map(|row| vector::dot(row, point)).collect();
        let square = vector::dot(&whole.derivative(point).gradient(point), point);
        let entry = |i: usize, j: usize| {
            &along[i] * &along[j] * Int::from(2) - &square * vector::dot(&rows[i], &basis[j])
        };
        let size = basis.len();
        let majorant: Vec<Vector> =
            (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
        square.is_positive() && is_positive_definite(&majorant)
    }
}
