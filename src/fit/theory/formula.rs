//! The formula of one chamber: the Euler characteristic of that chamber's model.

use super::Shape;
use crate::algebra::{
    Compiled, Cone, Int, Monomial, Polynomial, Quasipolynomial, Rational, Vector,
    is_positive_definite, linear, vector,
};
use crate::model::Law;
use crate::table::lexicographic;
use num_traits::{Signed, Zero};
use std::cmp::Ordering;

/// The largest multiple of its ray that is tried as an exceptional class, and the most classes in all.
const MAX_MULTIPLE: i64 = 4;
const MAX_CONTRACTIBLE: usize = 64;

/// A quasipolynomial with the classes that its model contracts.
pub struct Formula {
    pub compiled: Compiled,
    pub shape: Shape,
    /// D^d.
    pub volume: Polynomial,
    /// Sorted.
    pub exceptional: Vec<Vector>,
    compiled_volume: Compiled,
}

impl Formula {
    pub fn new(function: &Quasipolynomial, shape: Shape, mut exceptional: Vec<Vector>) -> Formula {
        exceptional.sort();
        let volume = function.volume(shape.degree);
        let compiled_volume =
            Compiled::new(&Quasipolynomial::polynomial(function.group(), volume.clone()));
        Formula { compiled: Compiled::new(function), shape, volume, exceptional, compiled_volume }
    }

    pub fn function(&self) -> &Quasipolynomial {
        self.compiled.formula()
    }

    pub fn is_movable(&self) -> bool {
        self.exceptional.is_empty()
    }

    /// Whether it is that of a smooth Calabi–Yau threefold, whose walls have few unknowns.
    pub fn is_smooth_threefold(&self) -> bool {
        self.shape.parity
            && self.shape.degree == 3
            && self.is_movable()
            && self.function().period().index() == 1
    }

    #[inline]
    pub fn gives(&self, class: &[i64], value: &Int) -> bool {
        self.compiled.gives(class, value)
    }

    #[inline]
    pub fn volume_sign(&self, class: &[i64]) -> Ordering {
        self.compiled_volume.sign(class)
    }

    pub fn is_big(&self, class: &[Int]) -> bool {
        self.volume.numerator_at(class).is_positive()
    }

    /// The most layers beyond a wall on which the formula can still be right.
    ///
    /// O(−s) has no cohomology on P^k for s ≤ k, and a contraction's fibres have k < d.
    /// On a singular model the fibres are weighted, by at most the period.
    pub fn overshoot(&self) -> i64 {
        let last = self.function().period().characters().last();
        let exponent = last.and_then(|character| character.order.to_i64()).unwrap_or(1);
        (exponent * self.shape.degree as i64 - 1).max(1)
    }

    pub fn vanishes_on(&self, normal: &[Int]) -> bool {
        vanishes_on(&self.volume, normal)
    }

    /// Whether `class·D^(d−1) = 0` on a hyperplane of big classes, with the class beyond it.
    pub fn contracts(&self, inward: &[Int], class: &[Int]) -> bool {
        vector::dot(inward, class).is_negative()
            && vanishes_on(&self.volume.derivative(class), inward)
            && !self.vanishes_on(inward)
    }

    /// The formula beyond the wall on which a class is contracted (the paper's subtraction theorem).
    pub fn contracted(&self, inward: &[Int], class: &Vector) -> Option<Formula> {
        let function = self.function().after_subtraction(&vector::neg(inward), class)?;
        let exceptional = self.exceptional.iter().chain([class]).cloned().collect();
        Some(Formula::new(&function, self.shape, exceptional))
    }

    /// Whether a class has the numbers of a divisor contracted on this wall. On a smooth threefold
    /// that is a del Pezzo surface, or is ruled over a curve of genus 1 − χ.
    pub fn can_be_exceptional(&self, inward: &[Int], class: &[Int]) -> bool {
        if !self.is_smooth_threefold() {
            return true;
        }
        let whole = |number: i64| Rational::from(Int::from(number));
        let (euler, cube) = (self.function().at(class), self.volume.at(class));
        let to_point = vanishes_on(&self.volume.derivative(class).derivative(class), inward);
        let height = -vector::dot(inward, class);
        if to_point {
            euler == whole(1) && (whole(1)..=whole(9)).contains(&cube) && height <= Int::from(3)
        } else {
            euler <= whole(1) && cube <= euler * whole(8) && height <= Int::from(2)
        }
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
        } else if self.is_smooth_threefold() && !is_never_negative(&chern()) {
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

/// Whether a form is zero on a hyperplane.
fn vanishes_on(form: &Polynomial, normal: &[Int]) -> bool {
    let basis = linear::kernel(&[normal.to_vec()], normal.len());
    let points = Monomial::simplex(&basis, normal.len(), form.degree());
    points.iter().all(|point| form.numerator_at(point).is_zero())
}
