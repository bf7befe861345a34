//! The ways in which the formulae on the two sides of a wall can differ.

use super::{Formula, Shape};
use crate::algebra::{
    Automorphism, Chart, Int, Monomial, Polynomial, Quasipolynomial, Quotient, Rational, Vector,
    vector,
};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// The flopped curves of a smooth threefold are at most this multiple of their primitive class.
const MAX_LENGTH: usize = 6;
/// A larger count is taken for that of curves which move, and so cannot be flopped.
const MAX_CURVES: i64 = 1000;

/// What happens on the way from one chamber to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Crossing {
    Contraction(Vector),
    Extraction(Vector),
    Flop(Flop),
    /// Any other small modification.
    Flip,
}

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

    /// The flop of so many curves in each multiple of a class, if they are few and short enough.
    pub fn of_curves(class: &[Int], counts: &[Int]) -> Option<Flop> {
        let is_few = |count: &Int| (Int::ZERO..=MAX_CURVES.into()).contains(count);
        let sum = |power| (1_i64..).zip(counts).map(|(k, n)| n * Int::from(k.pow(power))).sum();
        let curve = vector::leading_positive(class.to_vec());
        let is_short = counts.iter().skip(MAX_LENGTH).all(Int::is_zero);
        (is_short && counts.iter().all(is_few) && !vector::is_zero(counts)).then(|| Flop {
            curve,
            cubic: sum(3),
            linear: sum(1),
        })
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
    pub fn crossed(&self, near: &Formula, inward: &[Int]) -> Quasipolynomial {
        let depth = Polynomial::linear(&vector::neg(inward));
        let sixth = |sum: &Int| Rational::new(sum.clone(), 6.into());
        let cube = (&(&depth * &depth) * &depth).scaled(&sixth(&self.cubic));
        let far = &(&near.function().pieces()[0] + &cube) - &depth.scaled(&sixth(&self.linear));
        Quasipolynomial::polynomial(near.function().group(), far)
    }

    pub fn carried(&self, map: &Automorphism) -> Flop {
        Flop { curve: vector::leading_positive(map.form(&self.curve)), ..self.clone() }
    }

    fn between(near: &Formula, far: &Formula, inward: &[Int]) -> Option<Flop> {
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

impl Crossing {
    /// What lies between two formulae, if the theory allows them on the sides of this wall.
    pub fn between(near: &Formula, far: &Formula, inward: &[Int]) -> Option<Crossing> {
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
            (None, _) if near.is_smooth_threefold() || far.is_smooth_threefold() => {
                let both = near.is_smooth_threefold() && far.is_smooth_threefold();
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

/// Whether a monomial in wall coordinates can occur in a jump of some degree along the wall
/// and order of vanishing on it. The top degree vanishes twice.
pub fn is_jump_term(monomial: Monomial, shape: Shape, along: usize, order: usize) -> bool {
    let (across, degree) = (monomial.exponent(0), monomial.degree());
    degree - across <= along && across >= if degree == shape.degree { 2 } else { order }
}
