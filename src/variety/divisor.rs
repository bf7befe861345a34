//! A class as a user writes it: by its coordinates, or by toric divisors.

use crate::algebra::{Int, Vector};
use std::str::FromStr;

/// The terms of a sum of divisors: each a coefficient, and a divisor counted from 0 or else K.
pub type Sum = Vec<(Int, Option<usize>)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Written {
    /// Coordinates, or a coefficient for each toric divisor.
    Numbers(Vector),
    Sum(Sum),
}

/// The terms of `2D2 - D6 + K`. A hyperplane class H stands for its toric divisors.
pub fn sum(text: &str) -> Option<Sum> {
    let term = |term: &str| {
        let (coefficient, divisor) = match term.strip_suffix('K') {
            Some(coefficient) => (coefficient, None),
            None => {
                let (coefficient, number) = term.split_once(['D', 'H'])?;
                (coefficient, Some(number.trim().parse::<usize>().ok()?.checked_sub(1)?))
            }
        };
        let coefficient = match coefficient.trim().trim_end_matches('*').trim() {
            "" => Int::ONE,
            "-" => -Int::ONE,
            digits => digits.replacen("- ", "-", 1).parse().ok()?,
        };
        Some((coefficient, divisor))
    };
    let signed = text.trim().to_uppercase().replace('_', "").replace(['-', '−'], "+-");
    signed.strip_prefix('+').unwrap_or(&signed).split('+').map(str::trim).map(term).collect()
}

impl FromStr for Written {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Written, &'static str> {
        let entries = text.trim().trim_matches(['(', ')']).split(',');
        let numbers = entries.map(|entry| entry.trim().parse().ok()).collect::<Option<_>>();
        let written = numbers.map(Written::Numbers).or_else(|| sum(text).map(Written::Sum));
        written.ok_or("write integers with `,` between them, or divisors as D3+2D7-K")
    }
}
