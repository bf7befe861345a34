//! The flop of a smooth Calabi–Yau threefold.
//!
//! The flopped threefold is smooth too, so h0 on its nef cone is again Riemann–Roch (the paper's
//! section "Subtraction"). Only D³ and c2·D change, by sums over the flopped curves.

use super::ChamberFormula;
use crate::algebra::{Automorphism, Int, Polynomial, Quasipolynomial, Rational, Vector, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A flopped curve is at most this multiple of its primitive class (Katz and Morrison).
const MAX_LENGTH: usize = 6;

/// The flop of n_k curves of class kC on a smooth Calabi–Yau threefold.
///
/// At s layers beyond the wall, from either side, χ gains Σ n_k ((ks)³ − ks) / 6.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flop {
    /// C or −C, whichever has a positive leading entry.
    pub curve: Vector,
    /// Σ n_k k³.
    cubic: Int,
    /// Σ n_k k.
    linear: Int,
}

impl Flop {
    /// The flop that adds so much on the first two layers, if numbers n_k ≥ 0 do.
    pub fn from_layers(normal: &[Int], first: &Int, second: &Int) -> Option<Flop> {
        let cubic = second - first - first;
        let linear = &cubic - first * Int::from(6);
        let is_lawful =
            linear.is_positive() && !first.is_negative() && least_linear(first) <= linear;
        is_lawful.then(|| Flop { curve: vector::leading_positive(normal.to_vec()), cubic, linear })
    }

    /// The flop with given gains at two different depths.
    pub fn through(
        normal: &[Int],
        (near, small): (i128, &Int),
        (far, large): (i128, &Int),
    ) -> Option<Flop> {
        // The gain at depth s is s·g + (s³ − s)/6 · Σ n_k k³, where g is that on the first layer.
        let [near, far] = [near, far].map(Int::from);
        let bulk = |depth: &Int| (depth.pow(3) - depth) / Int::from(6);
        let whole = |above: Int, below: Int| {
            (!below.is_zero() && above.is_multiple_of(&below)).then(|| above / below)
        };
        let cubic = whole(&near * large - &far * small, &near * bulk(&far) - &far * bulk(&near))?;
        let first = whole(small - &cubic * bulk(&near), near)?;
        Flop::from_layers(normal, &first, &(cubic + &first + &first))
    }

    pub fn gain(&self, depth: &Int) -> Int {
        (&self.cubic * depth.pow(3) - &self.linear * depth) / Int::from(6)
    }

    /// The formula beyond the wall.
    pub fn crossed(&self, near: &ChamberFormula, inward: &[Int]) -> Quasipolynomial {
        let depth = Polynomial::linear(&vector::neg(inward));
        let sixth = |sum: &Int| Rational::new(sum.clone(), 6.into());
        let cube = (&(&depth * &depth) * &depth).scaled(&sixth(&self.cubic));
        let far = &(&near.function().pieces()[0] + &cube) - &depth.scaled(&sixth(&self.linear));
        Quasipolynomial::polynomial(near.function().group(), far)
    }

    pub fn carried(&self, map: &Automorphism) -> Flop {
        Flop { curve: vector::leading_positive(map.form(&self.curve)), ..self.clone() }
    }

    /// The flop that turns one formula into the other across a wall, if one does.
    pub(super) fn between(
        near: &ChamberFormula,
        far: &ChamberFormula,
        inward: &[Int],
    ) -> Option<Flop> {
        let step = vector::neg(&across(inward));
        let gain = |point: &[Int]| {
            Some(far.function().integer_at(point)? - near.function().integer_at(point)?)
        };
        let flop = Flop::from_layers(inward, &gain(&step)?, &gain(&vector::add(&step, &step))?)?;
        (flop.crossed(near, inward) == *far.function()).then_some(flop)
    }
}

/// The least Σ n_k k for a given Σ n_k (k³ − k) / 6, or a lower bound where that is large.
fn least_linear(first_layer: &Int) -> Int {
    let gain = |length: usize| (length.pow(3) - length) / 6;
    let Some(total) = first_layer.to_i64().filter(|&total| total <= 200) else {
        return (first_layer * Int::from(MAX_LENGTH)).div_ceil(&gain(MAX_LENGTH).into());
    };
    let mut least = vec![0];
    for sum in 1..=total as usize {
        let with = |length: usize| Some(least[sum.checked_sub(gain(length))?] + length);
        least.extend((2..=MAX_LENGTH).filter_map(with).min());
    }
    least[total as usize].into()
}

/// A vector on which a primitive form is 1.
pub fn across(normal: &[Int]) -> Vector {
    let (mut step, mut level) = (vector::zero(normal.len()), Int::ZERO);
    for (axis, entry) in normal.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
        let bezout = level.extended_gcd(entry);
        step = vector::scale(&bezout.x, &step);
        (step[axis], level) = (bezout.y, bezout.gcd);
    }
    vector::scale(&level.signum(), &step)
}
