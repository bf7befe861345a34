//! h0 on a K3 surface, from its quadratic form and one ample class.
//!
//! A (−2)-curve that meets D negatively is a fixed component, so it is subtracted until D is nef.
//! Then h0 is 2 + D²/2, or k + 1 for k times a primitive class of square 0. This holds whether the
//! nef cone is polyhedral, is round, or has infinitely many facets.

use super::{Basis, Ending, Evidence};
use crate::algebra::{
    ClassGroup, Hyperbolic, Int, Polynomial, Quasipolynomial, Rational, Vector, vector,
};
use crate::mori::first_curves;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use serde::{Deserialize, Serialize};

/// A class of a fibre's components can need about as many steps as its coordinates are large.
pub const MAX_CURVE_STEPS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct K3Lattice {
    /// The intersection numbers of the basis classes.
    pub form: Vec<Vector>,
    pub ample: Vector,
    /// The (−2)-curves whose product with `ample` is at most `degree`, by rising product.
    pub curves: Vec<Vector>,
    pub degree: Int,
    /// Whether those are all the curves, and cut out a polyhedral nef cone.
    pub polyhedral: bool,
    pub evidence: Evidence,
}

impl K3Lattice {
    /// The lattice with its first curves, unless it is not that of a K3 surface with this ample class.
    pub fn new(form: &[Vector], ample: &[Int]) -> Option<K3Lattice> {
        let space = Some(Hyperbolic { form, inner: ample }).filter(Hyperbolic::is_valid)?;
        let (curves, degree, polyhedral) = first_curves(space)?;
        let (form, ample, evidence) =
            (form.to_vec(), ample.to_vec(), Evidence::on(Basis::Undetermined));
        Some(K3Lattice { form, ample, curves, degree, polyhedral, evidence })
    }

    pub fn space(&self) -> Hyperbolic<'_> {
        Hyperbolic { form: &self.form, inner: &self.ample }
    }

    /// `D²` in the coordinates of `D`.
    pub fn square(&self) -> Polynomial {
        let rank = self.form.len();
        (0..rank).fold(Polynomial::zero(rank), |sum, axis| {
            let own = Polynomial::linear(&vector::unit(rank, axis));
            &sum + &(&own * &Polynomial::linear(&self.form[axis]))
        })
    }

    /// Riemann–Roch: 2 + D²/2.
    pub fn euler(&self) -> Quasipolynomial {
        let half = self.square().scaled(&Rational::new(Int::ONE, 2.into()));
        let two = Polynomial::constant(self.form.len(), 2.into());
        Quasipolynomial::polynomial(&ClassGroup::new(self.form.len(), &[]), &half + &two)
    }

    pub(super) fn suits(&self, group: &ClassGroup) -> bool {
        let space = self.space();
        let is_curve = |curve: &Vector| {
            curve.len() == group.rank
                && space.square(curve) == Int::from(-2)
                && space.degree(curve).is_positive()
        };
        group.torsion.is_empty()
            && self.ample.len() == group.rank
            && space.is_valid()
            && self.curves.iter().all(is_curve)
    }

    pub fn h0(&self, class: &[Int]) -> Option<Int> {
        let mut nef = class.to_vec();
        match self.subtract(&mut nef, |_| {}) {
            Ending::Unknown => None,
            Ending::NotEffective => Some(Int::ZERO),
            Ending::Movable => Some(match self.space().square(&nef) {
                square if square.is_zero() => vector::content(&nef) + Int::ONE,
                square => square / Int::from(2) + Int::from(2),
            }),
        }
    }

    /// Subtracts curves in place, and shows the class after each step to `on_step`.
    pub fn subtract(&self, class: &mut Vector, mut on_step: impl FnMut(&[Int])) -> Ending {
        let (space, mut met) = (self.space(), Vec::new());
        for _ in 0..MAX_CURVE_STEPS {
            if !space.degree(class).is_positive() {
                return if vector::is_zero(class) { Ending::Movable } else { Ending::NotEffective };
            }
            let dual = space.dual(class);
            let is_fixed = |curve: &&Vector| vector::dot(&dual, curve).is_negative();
            if let Some(curve) = self.curves.iter().chain(&met).find(is_fixed) {
                let times = vector::dot(&dual, curve).div_floor(&Int::from(2));
                vector::add_multiple(class, &times, curve);
                on_step(class);
            } else if let Some(curve) = self.unlisted_curve(class) {
                met.push(curve);
            } else if space.square(class).is_negative() {
                return Ending::NotEffective;
            } else {
                return Ending::Movable;
            }
        }
        Ending::Unknown
    }

    /// A curve that is negative on a class on which no listed one is, if that class needs one.
    fn unlisted_curve(&self, class: &[Int]) -> Option<Vector> {
        let space = self.space();
        let (degree, square) = (space.degree(class), space.square(class));
        // By the Hodge index theorem, a curve in the way has degree² ≤ 2 degree² / |square|.
        let is_near = degree <= self.degree
            || degree.pow(2) * Int::from(2) <= self.degree.pow(2) * square.abs();
        if self.polyhedral || is_near { None } else { space.wall_towards(class) }
    }
}
