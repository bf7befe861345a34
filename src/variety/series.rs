//! Power series in curve classes, modulo a prime, with the terms of a finite set of classes.

use crate::algebra::modular::Residue;
use crate::algebra::{Int, vector};
use rustc_hash::FxHashMap;

/// A coefficient for each class of a truncation, in its order.
pub type Series = Vec<Residue>;

/// Some classes of a cone, which with a sum of two classes of that cone hold both parts.
pub struct Truncation {
    /// By rising degree, each after its degree. The origin is first.
    classes: Vec<(i64, Vec<i64>)>,
    positions: FxHashMap<Vec<i64>, usize>,
    /// For each class, the pairs of positions that add up to it.
    splits: Vec<Vec<[u32; 2]>>,
    /// For each class, the position of every class that can be added to it, rising, and of the sum.
    sums: Vec<Vec<[u32; 2]>>,
    inverse_degrees: Vec<Residue>,
}

impl Truncation {
    /// Degrees are taken with a class that is positive on the cone.
    pub fn new(classes: Vec<Vec<i64>>, ample: &[Int]) -> Option<Truncation> {
        let graded = |class: Vec<i64>| Some((vector::dot_i64(ample, &class).to_i64()?, class));
        let mut classes: Vec<_> = classes.into_iter().map(graded).collect::<Option<_>>()?;
        classes.sort_unstable();
        let positions: FxHashMap<Vec<i64>, usize> =
            classes.iter().map(|(_, class)| class.clone()).zip(0..).collect();
        let (top, mut sum) = (classes.last()?.0, Vec::new());
        let mut splits = vec![Vec::new(); classes.len()];
        let mut sums = splits.clone();
        for ((degree, class), at) in classes.iter().zip(0..) {
            let others = classes.iter().take_while(|(other, _)| degree + other <= top);
            for ((_, other), place) in others.zip(0..) {
                sum.clear();
                sum.extend(class.iter().zip(other).map(|(one, other)| one + other));
                if let Some(&whole) = positions.get(&sum) {
                    splits[whole].push([at, place]);
                    sums[at as usize].push([place, whole as u32]);
                }
            }
        }
        let inverse_degrees = classes.iter().map(|each| Residue::from(each.0).inverse()).collect();
        Some(Truncation { classes, positions, splits, sums, inverse_degrees })
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn class(&self, at: usize) -> &[i64] {
        &self.classes[at].1
    }

    pub fn inverse_degree(&self, at: usize) -> Residue {
        self.inverse_degrees[at]
    }

    pub fn position(&self, class: &[i64]) -> Option<usize> {
        self.positions.get(class).copied()
    }

    /// One coefficient of a product.
    pub fn convolve(&self, at: usize, left: &[Residue], right: &[Residue]) -> Residue {
        let terms = self.splits[at].iter().map(|&[a, b]| left[a as usize] * right[b as usize]);
        terms.fold(Residue::ZERO, |sum, term| sum + term)
    }

    /// The divisor's constant term must be 1.
    pub fn quotient(&self, dividend: &[Residue], divisor: &[Residue]) -> Series {
        let mut quotient = vec![Residue::ZERO; self.len()];
        for at in 0..self.len() {
            quotient[at] = dividend[at] - self.convolve(at, &quotient, divisor);
        }
        quotient
    }

    /// Adds `factor · z^class · exp(f)`, given the coefficients of f, which has no constant term.
    pub fn add_exponential(
        &self,
        target: &mut [Residue],
        factor: Residue,
        at: usize,
        exponent: impl Fn(usize) -> Residue,
    ) {
        // With θ the operator that multiplies each term by its degree, θ exp(f) = θf · exp(f).
        let room = self.sums[at].last().map_or(0, |[place, _]| *place as usize + 1);
        let (mut slope, mut power) = (vec![Residue::ZERO; room], vec![Residue::ZERO; room]);
        for [place, sum] in self.sums[at].iter().map(|pair| pair.map(|each| each as usize)) {
            slope[place] = exponent(place) * self.classes[place].0.into();
            power[place] = match place {
                0 => factor,
                _ => self.convolve(place, &slope, &power) * self.inverse_degrees[place],
            };
            target[sum] = target[sum] + power[place];
        }
    }
}
