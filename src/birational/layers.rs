//! What one step of the D-minimal model program does to h2, on a threefold.
//!
//! Let f contract the curves on which D is negative, and let D' be the class after the step. Then
//! f_*O(D) = f_*O(D'), and D' has no higher direct images by Kawamata–Viehweg vanishing. So the
//! Leray sequence compares their groups through R¹f_*O(D) and R²f_*O(D).
//!
//! - Across a small wall R¹ lies on points, and maps to H²(D') with a rank that no number tells.
//! - If a divisor goes to a point, R¹ vanishes by local duality, and h1 stays.
//! - If a divisor E goes to a curve, R¹ is built of the groups of D, D − E, ... on E. A layer with
//!   no H¹ there keeps h1, and one with no H² acts as a small wall does.

use crate::algebra::{Int, Polynomial, Quasipolynomial, Rational, Vector, vector};
use crate::mori::{ContractedSurface, across};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// The subtraction of some copies of a divisor.
pub struct Layers {
    pub count: Int,
    /// h1 of the layers on the divisor, in all. It bounds what h2 can lose.
    pub first_group: Int,
}

/// A conic bundle E over a smooth curve, in a smooth Calabi–Yau threefold.
///
/// On E a class x has a degree t on the fibres, and a number s such that x² = 2ts. Both are linear.
pub struct Ruling {
    genus: Int,
    /// t, as a form. It is −2 on E.
    degree: Vector,
    /// s on the basis classes.
    shift: Vec<Rational>,
    /// The least s/t of a class that is known to be nef on E.
    slope: Rational,
    /// Whether some class has t = 1, which makes E a smooth P¹-bundle.
    is_bundle: bool,
    /// Whether E is the Hirzebruch surface F1.
    is_blown_up_plane: bool,
}

impl Ruling {
    /// The divisor that a wall contracts to a curve, given χ, the volume and some nef classes.
    pub fn of(
        numbers @ (_, volume): (&Quasipolynomial, &Polynomial),
        nef: &[Vector],
        normal: &[Int],
        divisor: &[Int],
    ) -> Option<Ruling> {
        let ContractedSurface::Ruled { genus } = ContractedSurface::new(numbers, divisor, false)?
        else {
            return None;
        };
        let height = (-vector::dot(normal, divisor)).to_i64().filter(|own| [1, 2].contains(own))?;
        let degree = vector::scale(&(2 / height).into(), normal);
        // K_E is E, with t = −2 and square E³; the derivative gives 6 E·E·x.
        let (with_canonical, cube) =
            (volume.derivative(divisor).derivative(divisor), volume.at(divisor));
        let shift = |(axis, t): (usize, &Int)| {
            let product = with_canonical.at(&vector::unit(normal.len(), axis)) / Int::from(6);
            -(&cube * t / Int::from(4) + product) / Int::from(2)
        };
        let shift = degree.iter().enumerate().map(shift).collect();
        let (slope, is_bundle) = (Rational::zero(), height == 2);
        let mut own = Ruling { genus, degree, shift, slope, is_bundle, is_blown_up_plane: false };
        let rays = nef.iter().filter(|ray| own.t(ray).is_positive());
        own.slope = rays.map(|ray| own.s(ray) / own.t(ray)).min()?;
        if is_bundle && own.genus.is_zero() {
            // The nef cone of F_e ends at the slope e/2, and e is the parity of a section's square.
            let section = own.s(&across(normal));
            let least = &section - section.floor();
            if own.slope < &least + Int::ONE {
                (own.is_blown_up_plane, own.slope) = (!least.is_zero(), least);
            }
        }
        Some(own)
    }

    fn t(&self, class: &[Int]) -> Int {
        vector::dot(&self.degree, class)
    }

    fn s(&self, class: &[Int]) -> Rational {
        self.shift.iter().zip(class).map(|(shift, entry)| shift * entry).sum()
    }

    /// The first layers of a class that is negative on the fibres, as far as they are of one kind.
    pub fn layers(
        &self,
        formula: &Quasipolynomial,
        divisor: &[Int],
        class: &[Int],
    ) -> Option<Layers> {
        let euler = |count: &Int| {
            let rest = vector::sub(class, &vector::scale(count, divisor));
            Some(formula.integer_at(class)? - formula.integer_at(&rest)?)
        };
        let (all, minus) = ((-self.t(class)).div_ceil(&2.into()), vector::neg(class));
        // How long `start + k · step` stays positive, or also zero.
        let run = |start: Rational, step: Rational, or_zero: bool| match () {
            _ if start.is_negative() || start.is_zero() && !or_zero => Int::ZERO,
            _ if !step.is_negative() => all.clone(),
            _ if or_zero => all.clone().min((start / -step).to_integer() + Int::ONE),
            _ => all.clone().min((start / -step).ceil().to_integer()),
        };
        // H¹ vanishes if −D is ample on E, or nef and big on a smooth E.
        let ample = |class: &[Int]| self.s(class) - &self.slope * self.t(class);
        let count = run(ample(&minus), ample(divisor), self.is_bundle && self.slope.is_positive());
        if count.is_positive() {
            return Some(Layers { count, first_group: Int::ZERO });
        }
        // H² is dual to the sections of E − D, of which there are none if a nef class says so.
        let dual = vector::add(divisor, &minus);
        let negative = |class: &[Int]| -self.s(class) - &self.slope * self.t(class);
        let count = run(negative(&dual), negative(divisor), false);
        if count.is_positive() {
            return Some(Layers { first_group: -euler(&count)?, count });
        }
        // E − D pushes forward to a bundle of this rank on the curve, with the same χ.
        let (rank, chi) = (self.t(&dual) + Int::ONE, euler(&Int::ONE)?);
        let first_group = if rank.is_zero() || rank == Int::ONE && chi >= self.genus {
            Int::ZERO
        } else if self.is_blown_up_plane {
            // It is the sum of O(a), O(a + 1), ..., and `top` is h0 of the last.
            let top = (&chi + &rank * (&rank - Int::ONE) / Int::from(2)) / rank;
            &top * (&top + Int::ONE) / Int::from(2) - chi
        } else {
            return None;
        };
        Some(Layers { count: Int::ONE, first_group })
    }
}
