//! Cohomology on a complete intersection X, from Hilbert functions of ideals of its ring R.
//!
//! Take A so that R gives the sections of D + A, and general sections g, h, k of A. Their Koszul
//! complexes show that H⁰(D) is the kernel of (g, h): R(D + A)² → R(D + 2A), and that H¹(D) is the
//! homology of R(D + A)³ → R(D + 2A)³ → R(D + 3A). The last map of each has the cokernel
//! R/(g, h) or R/(g, h, k), and one Gröbner basis serves all classes that share A.

use super::groebner::Ideal;
use super::ring::{Degree, MAX_AMBIENT_DIMENSION, MAX_FACTORS, Ring};
use crate::algebra::{Int, Polynomial, Vector, vector};
use crate::cohomology::field::{self, Random};
use crate::limit::Limit;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

/// Past this many coefficients in all Gröbner bases, about 1 GB, they are forgotten.
const MAX_HELD: usize = 1 << 28;
const DEGREES_PER_ORDER: u64 = 8;
/// So that sums of a few degrees fit a machine word.
const MAX_DEGREE: u64 = 1 << 58;

/// The number of sections, their degree A, and the bound on the degrees that are asked for.
type IdealKey = (usize, Degree, Degree);

type SharedIdeal = Arc<Mutex<Ideal>>;

/// A complete intersection in a product of projective spaces.
#[derive(Clone, Debug)]
pub struct Product {
    pub dimensions: Vec<usize>,
    /// The degree of each in every factor.
    pub equations: Vec<Vec<i64>>,
    /// The forms that give the degree of a class in each factor.
    pub forms: Vec<Vector>,
    /// In those degrees.
    pub euler: Polynomial,
}

pub struct Intersection {
    product: Product,
    /// From these degrees on, no term of the Koszul complex has higher cohomology.
    threshold: Vec<i64>,
    /// The terms of the Koszul complex: a number of equations, with their degree.
    terms: BTreeSet<(usize, Vec<i64>)>,
    seed: u64,
    /// Each with its size when it was last used.
    ideals: Mutex<FxHashMap<IdealKey, (SharedIdeal, usize)>>,
}

fn shifted(degree: &[i64], times: i64, step: &[i64]) -> Vec<i64> {
    degree.iter().zip(step).map(|(entry, step)| entry + times * step).collect()
}

fn packed(degree: &[i64]) -> Option<Degree> {
    let mut packed = [0; MAX_FACTORS];
    for (slot, &entry) in packed.iter_mut().zip(degree) {
        *slot = entry.try_into().ok()?;
    }
    Some(packed)
}

/// With many factors the work lies in the number of degrees below the one that is wanted, and not
/// in their matrices. This estimates that number, in the units of the budget.
fn degree_count(degree: &[i64], shift: &[i64], sections: usize) -> u64 {
    let top = shifted(degree, sections as i64, shift).into_iter().zip(shift);
    let counts = top.map(|(top, &shift)| if shift > 0 { top.unsigned_abs() + 1 } else { 2 });
    counts.fold(1, u64::saturating_mul) / DEGREES_PER_ORDER
}

impl Intersection {
    /// Nothing if its monomials do not fit a key.
    pub fn new(product: Product, seed: u64) -> Option<Intersection> {
        let Product { dimensions, equations, .. } = &product;
        (dimensions.len() <= MAX_FACTORS
            && dimensions.iter().sum::<usize>() <= MAX_AMBIENT_DIMENSION)
            .then_some(())?;
        let mut terms = BTreeSet::from([(0, vec![0; dimensions.len()])]);
        for equation in equations {
            let longer =
                |(count, degree): (usize, Vec<i64>)| (count + 1, shifted(&degree, 1, equation));
            terms.extend(terms.clone().into_iter().map(longer));
        }
        let excess = |(at, &dimension): (usize, &usize)| {
            equations.iter().map(|equation| equation[at]).sum::<i64>() - dimension as i64
        };
        let threshold = dimensions.iter().enumerate().map(excess).collect();
        Some(Intersection { product, threshold, terms, seed, ideals: Mutex::default() })
    }

    fn degree(&self, class: &[Int]) -> Option<Vec<i64>> {
        let entry = |form: &Vector| {
            vector::dot(form, class).to_i64().filter(|x| x.unsigned_abs() <= MAX_DEGREE)
        };
        self.product.forms.iter().map(entry).collect()
    }

    fn euler(&self, degree: &[i64]) -> Int {
        self.product.euler.at(&vector::from_i64(degree)).to_integer()
    }

    /// The terms of the first Koszul page that are not zero, by Bott's formula: the number of
    /// equations, and the index of the group of X that the term can reach.
    fn page<'a>(&'a self, degree: &'a [i64]) -> impl Iterator<Item = (usize, i64)> + 'a {
        self.terms.iter().filter_map(move |(count, twist)| {
            let mut index = -(*count as i64);
            for ((entry, twist), &dimension) in
                degree.iter().zip(twist).zip(&self.product.dimensions)
            {
                let (entry, top) = (entry - twist, dimension as i64);
                (entry >= 0 || entry < -top).then_some(())?;
                index += if entry < 0 { top } else { 0 };
            }
            Some((*count, index))
        })
    }

    /// The least A for which D + A has no higher cohomology and polynomials give its sections,
    /// and D + 2A reaches the threshold.
    fn shift(&self, degree: &[i64]) -> Vec<i64> {
        let mut shift: Vec<i64> =
            shifted(&self.threshold, -1, degree).iter().map(|&x| x.max(0)).collect();
        for at in 0..shift.len() {
            if shift[at] >= 2 {
                shift[at] -= 1;
                let raised = shifted(degree, 1, &shift);
                let is_spanned =
                    self.page(&raised).all(|(count, index)| index < 0 || (count, index) == (0, 0));
                shift[at] += i64::from(!is_spanned);
            }
        }
        shift
    }

    /// The ideal of the equations and of some general sections of a degree.
    fn ideal(&self, (sections, shift, bound): IdealKey) -> Option<Ideal> {
        // Bases are several times smaller when the sections are powers of the last variables.
        let is_late: Vec<bool> = shift.iter().map(|&entry| entry > 0).collect();
        let ring = Ring::new(&self.product.dimensions, &is_late);
        let (mut ideal, mut random) = (Ideal::new(ring.clone(), bound), Random::new(self.seed));
        let mut add = |degree: Degree, admits: &dyn Fn(usize, usize) -> bool| {
            let monomials = ring.holds(&degree).then(|| ring.monomials(&degree, admits))?;
            let mut terms: Vec<_> =
                monomials.into_iter().map(|key| (key, random.residue())).collect();
            let scale = field::inverse(terms.iter().min()?.1);
            terms.iter_mut().for_each(|term| term.1 = field::times(term.1, scale));
            ideal.add_generator(degree, terms);
            Some(())
        };
        self.product
            .equations
            .iter()
            .try_for_each(|equation| add(packed(equation)?, &|_, _| true))?;
        // The equations are general, so the coordinates are. A line has no third one.
        for section in 0..sections {
            add(shift, &|factor, number| {
                self.product.dimensions[factor].checked_sub(section).is_none_or(|own| own == number)
            })?;
        }
        Some(ideal)
    }

    /// The dimension of R modulo some sections of A, in the degree D + sections · A.
    fn cokernel(
        &self,
        degree: &[i64],
        shift: &[i64],
        sections: usize,
        limit: &Limit,
    ) -> Option<Int> {
        (degree_count(degree, shift, sections) <= limit.budget).then_some(())?;
        let top = shifted(degree, sections as i64, shift);
        let bound =
            |(&top, &shift): (&i64, &i64)| if shift > 0 { top.max(0) } else { u16::MAX.into() };
        let bound: Vec<i64> = top.iter().zip(shift).map(bound).collect();
        let key = (sections, packed(shift)?, packed(&bound)?);
        let ideals = || self.ideals.lock().unwrap_or_else(PoisonError::into_inner);
        let known = ideals().get(&key).map(|entry| entry.0.clone());
        let shared = match known {
            Some(shared) => shared,
            None => {
                let fresh = Arc::new(Mutex::new(self.ideal(key)?));
                ideals().entry(key).or_insert((fresh, 0)).0.clone()
            }
        };
        let mut ideal = shared.lock().unwrap_or_else(PoisonError::into_inner);
        let dimension = ideal.quotient_dimension(&top, limit);
        let mut ideals = ideals();
        ideals.entry(key).and_modify(|entry| entry.1 = ideal.size());
        if ideals.values().map(|entry| entry.1).sum::<usize>() > MAX_HELD {
            ideals.retain(|other, _| *other == key);
        }
        dimension
    }

    /// The largest dimension of R/(g, h) on the way to D + 2A, if h0 were χ or 0 there.
    fn estimate(&self, degree: &[i64], shift: &[i64]) -> u64 {
        let depth: i64 =
            shift.iter().fold(0, |sum: i64, &entry| sum.saturating_add(entry)).min(1 << 20);
        // The basis ends near the degree of the largest minors of the equations' coefficients.
        let last = |at: usize| -> i64 {
            let is_shifted =
                |equation: &[i64]| equation.iter().zip(shift).any(|(&q, &a)| q > 0 && a > 0);
            self.product
                .equations
                .iter()
                .map(|q| q[at] * if is_shifted(q) { depth } else { 1 })
                .sum()
        };
        let size = |quarters: i64| {
            let entry = |at: usize| match shift[at] {
                0 => (degree[at].min(last(at)) * quarters / 4).max(self.threshold[at]),
                _ => degree[at],
            };
            let lower: Vec<i64> = (0..degree.len()).map(entry).collect();
            let euler = |times| self.euler(&shifted(&lower, times, shift));
            euler(2) - euler(1) * Int::from(2) + euler(0).max(Int::ZERO)
        };
        let largest = (2..=4).map(size).fold(Int::ONE, Int::max);
        largest.to_i64().map_or(u64::MAX, i64::unsigned_abs).max(degree_count(degree, shift, 2))
    }

    /// An estimate of the order of the largest matrix that h0 needs.
    pub fn cost(&self, class: &[Int]) -> u64 {
        self.degree(class).map_or(u64::MAX, |degree| self.estimate(&degree, &self.shift(&degree)))
    }

    /// Nothing past the limit.
    pub fn h0(&self, class: &[Int], limit: &Limit) -> Option<Int> {
        let degree = self.degree(class)?;
        let shift = self.shift(&degree);
        let euler = |times| self.euler(&shifted(&degree, times, &shift));
        Some(euler(1) * Int::from(2) - euler(2) + self.cokernel(&degree, &shift, 2, limit)?)
    }

    /// h1 − h0. Nothing past the limit.
    pub fn excess(&self, class: &[Int], limit: &Limit) -> Option<Int> {
        let degree = self.degree(class)?;
        let shift = self.shift(&degree);
        let euler = |times| self.euler(&shifted(&degree, times, &shift));
        Some(
            (euler(2) - euler(1)) * Int::from(3) - euler(3)
                + self.cokernel(&degree, &shift, 3, limit)?,
        )
    }
}
