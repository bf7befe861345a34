//! The contraction of one prime divisor E, on a wall where E·D^(d−1) vanishes.
//!
//! Beyond that wall E is a fixed component, so h0 there is the near formula after E is subtracted
//! (the paper's section "Subtraction"). The numbers of E are known only on a smooth Calabi–Yau
//! threefold, from Wilson's classification of its contractions.

use super::formula::{ChamberFormula, vanishes_on};
use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Int, Monomial, Polynomial, Quasipolynomial, Vector, linear, vector};
use num_traits::{One, Signed};

/// The largest multiple of its ray that is tried as an exceptional class, and the most classes in all.
const MAX_MULTIPLE: i64 = 4;
const MAX_CONTRACTIBLE: usize = 64;

/// −E·C for a line of P². It is less for the least curve of any other contracted surface.
pub(super) const PLANE_HEIGHT: i64 = 3;

/// A surface that a smooth Calabi–Yau threefold contracts.
pub enum ContractedSurface {
    /// It goes to a point; `χ(E) = 1`, and `E³` is its degree.
    DelPezzo { degree: Int },
    /// It goes to a curve; `χ(E) = 1 − g`, and `E³ ≤ 8(1 − g)`.
    Ruled { genus: Int },
}

impl ContractedSurface {
    /// The surface in a class, if its numbers are those of one that goes to a point, or to a curve.
    pub fn new(
        (formula, volume): (&Quasipolynomial, &Polynomial),
        class: &[Int],
        to_point: bool,
    ) -> Option<ContractedSurface> {
        let cube = Some(volume.at(class)).filter(|cube| cube.is_integer())?.to_integer();
        ContractedSurface::with_numbers(cube, formula.integer_at(class)?, to_point)
    }

    /// The same from E³ and χ(E).
    pub fn with_numbers(cube: Int, euler: Int, to_point: bool) -> Option<ContractedSurface> {
        if to_point {
            (euler.is_one() && (Int::ONE..=9.into()).contains(&cube))
                .then_some(ContractedSurface::DelPezzo { degree: cube })
        } else {
            (euler <= Int::ONE && cube <= &euler * Int::from(8))
                .then(|| ContractedSurface::Ruled { genus: Int::ONE - euler })
        }
    }
}

impl ChamberFormula {
    /// Whether `class·D^(d−1) = 0` on a hyperplane of big classes, with the class beyond it.
    pub fn contracts(&self, inward: &[Int], class: &[Int]) -> bool {
        vector::dot(inward, class).is_negative()
            && vanishes_on(&self.volume.derivative(class), inward)
            && !self.vanishes_on(inward)
    }

    /// The formula beyond the wall on which a class is contracted (the paper's subtraction theorem).
    pub fn contracted(&self, inward: &[Int], class: &Vector) -> Option<ChamberFormula> {
        let function = self.function().after_subtraction(&vector::neg(inward), class)?;
        let exceptional = self.exceptional.iter().chain([class]).cloned().collect();
        Some(ChamberFormula::new(&function, self.shape, exceptional))
    }

    /// Whether an exceptional class can lie so many layers beyond its wall.
    pub fn allows_height(&self, height: &Int) -> bool {
        !self.is_periodless_threefold() || *height <= PLANE_HEIGHT.into()
    }

    /// Whether a class has the numbers of a divisor contracted on this wall. On a smooth threefold
    /// that is a del Pezzo surface, or is ruled over a curve of genus 1 − χ.
    pub fn can_be_exceptional(&self, inward: &[Int], class: &[Int]) -> bool {
        if !self.is_periodless_threefold() {
            return true;
        }
        let to_point = vanishes_on(&self.volume.derivative(class).derivative(class), inward);
        let most = Int::from(if to_point { PLANE_HEIGHT } else { PLANE_HEIGHT - 1 });
        -vector::dot(inward, class) <= most
            && ContractedSurface::new((self.function(), &self.volume), class, to_point).is_some()
    }

    /// The classes that a movable chamber could contract on a hyperplane, smallest first.
    pub fn contractible(&self, inward: &[Int]) -> Vec<Vector> {
        let rank = inward.len();
        if !self.is_movable() {
            return Vec::new();
        }
        let span = linear::kernel(&[inward.to_vec()], rank);
        let points = Monomial::simplex(&span, rank, self.shape.degree - 1);
        let slopes = linear::hermite(points.iter().map(|at| self.volume.gradient(at)).collect());
        let [ray] = &linear::kernel(&slopes, rank)[..] else { return Vec::new() };
        let ray = vector::scale(&-vector::dot(inward, ray).signum(), ray);
        let orders = vector::to_i64(&self.function().group().torsion).unwrap_or_default();
        let ranges = [(1, MAX_MULTIPLE)].into_iter().chain(orders.iter().map(|n| (0, n - 1)));
        let classes = lexicographic(ranges.collect()).take(MAX_CONTRACTIBLE).map(|each| {
            [vector::scale(&each[0].into(), &ray), vector::from_i64(&each[1..])].concat()
        });
        classes
            .filter(|class| self.contracts(inward, class) && self.can_be_exceptional(inward, class))
            .collect()
    }
}
