//! A monomial ideal that grows, with the Hilbert function of its quotient up to a bound.
//!
//! A new generator m takes `t^m` times the series of the colon ideal `(I : m)` from the series.

use super::ring::{Degree, Exponents, MAX_FACTORS, Ring, divides};
use crate::algebra::Int;
use crate::algebra::combinatorics::choose;
use rustc_hash::FxHashMap;

pub struct MonomialIdeal {
    /// Nothing is recorded of degrees that are not at most this.
    bound: Degree,
    pub generators: Vec<Exponents>,
    /// The numerator of the Hilbert series.
    numerator: FxHashMap<Degree, i64>,
}

pub fn sum(left: &Degree, right: &Degree) -> Degree {
    std::array::from_fn(|at| left[at].saturating_add(right[at]))
}

/// The monomials that no other one divides.
fn minimal(monomials: impl Iterator<Item = Exponents>) -> Vec<Exponents> {
    let mut kept: Vec<Exponents> = Vec::new();
    for monomial in monomials {
        if !kept.iter().any(|other| divides(other, &monomial)) {
            kept.retain(|other| !divides(&monomial, other));
            kept.push(monomial);
        }
    }
    kept
}

impl MonomialIdeal {
    pub fn new(bound: Degree) -> MonomialIdeal {
        let numerator = [([0; MAX_FACTORS], 1)].into_iter().collect();
        MonomialIdeal { bound, generators: Vec::new(), numerator }
    }

    /// Adds a monomial. Gives the least monomials that multiply it into the ideal as it was,
    /// within the bound.
    pub fn insert(&mut self, ring: &Ring, monomial: Exponents) -> Vec<Exponents> {
        let degree = ring.degree(&monomial);
        let quotient =
            |other: &Exponents| std::array::from_fn(|at| other[at].saturating_sub(monomial[at]));
        // The latest generators are the nearest, so their quotients rule out most others.
        let mut colon = minimal(self.generators.iter().rev().map(quotient));
        colon.retain(|factor| divides(&sum(&degree, &ring.degree(factor)), &self.bound));
        self.add_numerator(ring, colon.clone(), degree, -1);
        self.generators.push(monomial);
        colon
    }

    /// Adds `sign t^shift` times the numerator of an ideal, by splitting along a common variable.
    fn add_numerator(&mut self, ring: &Ring, mut ideal: Vec<Exponents>, shift: Degree, sign: i64) {
        if !divides(&shift, &self.bound) {
            return;
        }
        ideal.retain(|monomial| divides(&sum(&shift, &ring.degree(monomial)), &self.bound));
        let uses = |at: usize| ideal.iter().filter(|monomial| monomial[at] > 0).count();
        let commonest = (0..ring.variables.len()).map(|at| (uses(at), at)).max();
        if let Some((2.., at)) = commonest {
            let variable: Exponents = std::array::from_fn(|other| u8::from(other == at));
            let lowered = |monomial: &Exponents| {
                std::array::from_fn(|at| monomial[at].saturating_sub(variable[at]))
            };
            let colon = minimal(ideal.iter().map(lowered));
            self.add_numerator(ring, colon, sum(&shift, &ring.degree(&variable)), sign);
            ideal.retain(|monomial| monomial[at] == 0);
            ideal.push(variable);
            return self.add_numerator(ring, ideal, shift, sign);
        }
        let mut terms = vec![(shift, sign)];
        for degree in ideal.iter().map(|monomial| ring.degree(monomial)) {
            let shifted = terms.iter().map(|(low, value)| (sum(low, &degree), -value));
            terms.extend(shifted.filter(|term| divides(&term.0, &self.bound)).collect::<Vec<_>>());
            terms.sort_unstable();
            terms.dedup_by(|later, earlier| {
                earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
                later.0 == earlier.0
            });
        }
        terms
            .into_iter()
            .for_each(|(degree, value)| *self.numerator.entry(degree).or_default() += value);
    }

    /// The number of monomials of a degree within the bound that lie outside the ideal.
    pub fn count_outside(&self, ring: &Ring, degree: &[i64]) -> Int {
        if degree.iter().any(|&entry| entry < 0) {
            return Int::ZERO;
        }
        let top: Degree = std::array::from_fn(|at| {
            degree.get(at).map_or(0, |&x| x.try_into().unwrap_or(u16::MAX))
        });
        let term = |(shift, &value): (&Degree, &i64)| {
            let factors = ring.dimensions.iter().zip(degree).zip(shift);
            let count = |((&dimension, &entry), &low): ((&usize, &i64), &u16)| {
                let rest = entry - i64::from(low);
                (rest > 0).then(|| choose(&(rest + dimension as i64).into(), dimension))
            };
            factors.filter_map(count).product::<Int>() * Int::from(value)
        };
        self.numerator
            .iter()
            .filter(|(shift, value)| **value != 0 && divides(shift, &top))
            .map(term)
            .sum()
    }
}
