//! Arithmetic modulo the prime 2^61 − 1. It proposes; exact integers decide.

use super::{Int, Polynomial};
use std::ops::{Add, Mul, Neg, Sub};

pub const PRIME: u64 = (1 << 61) - 1;

/// A residue in `0..PRIME`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Residue(u64);

impl Residue {
    pub const ZERO: Residue = Residue(0);
    pub const ONE: Residue = Residue(1);

    /// The `index`-th of a fixed sequence of residues without small relations.
    pub fn generic(index: u64) -> Residue {
        let mixed = index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Residue((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) % PRIME)
    }

    /// The residue as a number in `0..PRIME`.
    pub fn least(self) -> Int {
        (self.0 as i64).into()
    }

    /// The integer nearest to zero with this residue.
    pub fn nearest(self) -> i64 {
        if self.0 > PRIME / 2 { self.0 as i64 - PRIME as i64 } else { self.0 as i64 }
    }

    /// A sum of products, with few reductions.
    #[inline]
    pub fn sum_of_products(pairs: impl Iterator<Item = (Residue, Residue)>) -> Residue {
        let fold = |wide: u128| (wide & u128::from(PRIME)) + (wide >> 61);
        let folded = pairs.map(|(one, other)| fold(u128::from(one.0) * u128::from(other.0)));
        Residue::folded(fold(fold(folded.fold(0, u128::wrapping_add))) as u64)
    }

    #[inline]
    fn folded(value: u64) -> Residue {
        Residue(value.min(value.wrapping_sub(PRIME)))
    }

    /// The inverse, or zero for zero.
    pub fn inverse(self) -> Residue {
        let (remainder, weight) = self.euclid(1);
        if remainder == 0 { Residue::ZERO } else { weight.into() }
    }

    /// Small fractions with these residues, as numerators over one denominator, if any are found.
    pub fn to_fractions(residues: &[Residue]) -> Option<(Vec<Int>, Int)> {
        const NUMERATOR: i64 = 1 << 38;
        const DENOMINATOR: i64 = 1 << 20;
        let mut denominator = Int::ONE;
        // Small entries reveal the denominator, which then clears entries too large to lift alone.
        for &residue in residues {
            let (_, factor) = (residue * Residue::from(&denominator)).euclid(NUMERATOR);
            if factor.abs() < DENOMINATOR {
                denominator *= Int::from(factor.abs());
            }
        }
        let lift = |&residue: &Residue| {
            let nearest = (residue * Residue::from(&denominator)).nearest();
            (nearest.abs() < 1 << 56).then(|| Int::from(nearest))
        };
        Some((residues.iter().map(lift).collect::<Option<_>>()?, denominator))
    }

    /// The first remainder up to `bound` in Euclid's algorithm, and the multiple of `self` it is.
    fn euclid(self, bound: i64) -> (i64, i64) {
        let (mut earlier, mut later) = ((PRIME as i64, 0), (self.0 as i64, 1));
        while later.0 > bound {
            let quotient = earlier.0 / later.0;
            (earlier, later) =
                (later, (earlier.0 - quotient * later.0, earlier.1 - quotient * later.1));
        }
        later
    }

    /// The value of a polynomial's numerator.
    pub fn of_polynomial(polynomial: &Polynomial, point: &[Residue]) -> Residue {
        polynomial.numerators().iter().fold(Residue::ZERO, |sum, (monomial, value)| {
            sum + monomial
                .factors()
                .fold(Residue::from(value), |product, index| product * point[index])
        })
    }
}

impl From<i64> for Residue {
    #[inline]
    fn from(value: i64) -> Residue {
        Residue(value.rem_euclid(PRIME as i64) as u64)
    }
}

impl From<&Int> for Residue {
    #[inline]
    fn from(value: &Int) -> Residue {
        Residue(value.residue(PRIME))
    }
}

impl Add for Residue {
    type Output = Residue;
    #[inline]
    fn add(self, other: Residue) -> Residue {
        Residue::folded(self.0 + other.0)
    }
}

impl Neg for Residue {
    type Output = Residue;
    #[inline]
    fn neg(self) -> Residue {
        Residue::folded(PRIME - self.0)
    }
}

impl Sub for Residue {
    type Output = Residue;
    #[inline]
    fn sub(self, other: Residue) -> Residue {
        Residue::folded(self.0 + PRIME - other.0)
    }
}

impl Mul for Residue {
    type Output = Residue;
    #[inline]
    fn mul(self, other: Residue) -> Residue {
        let wide = u128::from(self.0) * u128::from(other.0);
        Residue::folded((wide as u64 & PRIME) + (wide >> 61) as u64)
    }
}

/// A row echelon form that grows a row at a time. Columns past the unknowns are carried along.
pub struct Echelon {
    unknowns: usize,
    rows: Vec<(usize, Vec<Residue>)>,
}

impl Echelon {
    pub fn new(unknowns: usize) -> Echelon {
        Echelon { unknowns, rows: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    fn reduce(&self, row: &mut [Residue]) {
        for (pivot, earlier) in &self.rows {
            let factor = row[*pivot];
            if factor != Residue::ZERO {
                row[*pivot..]
                    .iter_mut()
                    .zip(&earlier[*pivot..])
                    .for_each(|(entry, &other)| *entry = *entry - factor * other);
            }
        }
    }

    /// Whether a row is a combination of those added.
    pub fn spans(&self, mut row: Vec<Residue>) -> bool {
        self.reduce(&mut row);
        row.iter().all(|&entry| entry == Residue::ZERO)
    }

    /// Adds an independent row. For a dependent one, returns what is left of its carried columns.
    pub fn insert(&mut self, mut row: Vec<Residue>) -> Option<Vec<Residue>> {
        self.reduce(&mut row);
        let Some(pivot) = row[..self.unknowns].iter().position(|&entry| entry != Residue::ZERO)
        else {
            return Some(row.split_off(self.unknowns));
        };
        let scale = row[pivot].inverse();
        row.iter_mut().for_each(|entry| *entry = *entry * scale);
        self.rows.push((pivot, row));
        None
    }

    /// The solution with the first carried column as right-hand side, if it is unique.
    pub fn solution(&self) -> Option<Vec<Residue>> {
        self.solution_for(|carried| carried[0])
    }

    /// The same with a right-hand side that is a linear function of the carried columns.
    pub fn solution_for(&self, side: impl Fn(&[Residue]) -> Residue) -> Option<Vec<Residue>> {
        let mut values = vec![Residue::ZERO; self.unknowns];
        for (pivot, row) in self.rows.iter().rev() {
            values[*pivot] = values
                .iter()
                .zip(row)
                .fold(side(&row[self.unknowns..]), |rest, (&value, &entry)| rest - value * entry);
        }
        (self.rank() == self.unknowns).then_some(values)
    }
}
