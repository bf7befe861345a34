//! The characters of small order of a class group, and how much of a residual each explains.

use super::metric::least;
use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Character, ClassGroup, Int, Vector, moebius};
use num_integer::Integer;
use std::sync::OnceLock;

const MAX_ORDER: usize = 60;
/// Characters examined for each row: few rows cannot choose among many.
const PER_ROW: usize = 6;

/// One character for each kernel, listed order by order when first needed.
pub struct Spectrum {
    group: ClassGroup,
    by_order: Vec<OnceLock<Vec<Vec<u16>>>>,
}

impl Spectrum {
    pub fn new(group: &ClassGroup) -> Spectrum {
        Spectrum {
            group: group.clone(),
            by_order: (0..=MAX_ORDER).map(|_| OnceLock::new()).collect(),
        }
    }

    /// For each coordinate, how many coefficients a character of this order may have.
    fn choices(&self, order: usize) -> Vec<usize> {
        let torsion = self
            .group
            .torsion
            .iter()
            .map(|modulus| order.gcd(&(modulus.residue(order as u64) as usize)));
        std::iter::repeat_n(order, self.group.rank).chain(torsion).collect()
    }

    fn forms(&self, order: usize) -> &[Vec<u16>] {
        self.by_order[order].get_or_init(|| {
            let (choices, modulus) = (self.choices(order), order as u16);
            let scaled = |digits: Vec<i64>| {
                digits
                    .iter()
                    .zip(&choices)
                    .map(|(&digit, count)| (digit as usize * order / count) as u16)
                    .collect()
            };
            let units: Vec<u16> = (2..modulus).filter(|unit| unit.gcd(&modulus) == 1).collect();
            let is_canonical = |form: &Vec<u16>| {
                let is_first = |unit: &u16| {
                    form.iter().copied().le(form.iter().map(|entry| entry * unit % modulus))
                };
                units.iter().all(is_first)
                    && form.iter().fold(modulus, |common, entry| common.gcd(entry)) == 1
            };
            lexicographic(choices.iter().map(|&count| (0, count as i64 - 1)).collect())
                .map(scaled)
                .filter(is_canonical)
                .collect()
        })
    }

    /// The characters that correlate best with a residual, out of about `budget` of the lowest orders.
    pub fn strongest(
        &self,
        classes: &[&[i64]],
        residual: &[f64],
        budget: usize,
        count: usize,
    ) -> Vec<Character> {
        let mut scores = Vec::new();
        let mut room = budget.min(PER_ROW * classes.len()) as f64;
        for order in 2..=MAX_ORDER.min(classes.len() / 2) {
            room -= self.choices(order).iter().map(|&count| count as f64).product::<f64>()
                / (order - 1) as f64;
            if room < 0.0 {
                break;
            }
            let powers = self.powers(order, classes, residual);
            scores.extend(
                powers.into_iter().enumerate().map(|(index, power)| (-power, (order, index))),
            );
        }
        let character = |(order, index): (usize, usize)| {
            let form: Vector =
                self.forms(order)[index].iter().map(|&entry| Int::from(u32::from(entry))).collect();
            Character::new(&form, &order.into())
        };
        least(scores.into_iter(), count).into_iter().map(character).collect()
    }

    /// For each character of an order, the mean squared Fourier coefficient of it and its conjugates.
    fn powers(&self, order: usize, classes: &[&[i64]], residual: &[f64]) -> Vec<f64> {
        let width = self.group.width();
        let column = |axis: usize| {
            classes.iter().map(|class| class[axis].rem_euclid(order as i64) as u16).collect()
        };
        let columns: Vec<Vec<u16>> = (0..width).map(column).collect();
        let residues: Vec<u8> = (0..width * order * order).map(|sum| (sum % order) as u8).collect();
        let divisors = (1..=order).filter(|&divisor| order.is_multiple_of(divisor));
        let weights: Vec<(usize, f64)> = divisors
            .map(|divisor| (divisor, (moebius(order / divisor) * divisor as i64) as f64))
            .collect();
        let conjugates: f64 = weights.iter().map(|weight| weight.1).sum();
        let mut sums = vec![0u16; classes.len()];
        let mut power = |form: &Vec<u16>| {
            sums.fill(0);
            for (&factor, column) in form.iter().zip(&columns) {
                // Sixteen products below 60² fit in sixteen bits.
                sums.iter_mut()
                    .zip(column)
                    .for_each(|(sum, entry)| *sum = sum.wrapping_add(entry.wrapping_mul(factor)));
            }
            let mut bins = [0.0; MAX_ORDER];
            sums.iter()
                .zip(residual)
                .for_each(|(&sum, value)| bins[usize::from(residues[usize::from(sum)])] += value);
            let energy = |divisor: usize| {
                (0..divisor)
                    .map(|start| bins[start..order].iter().step_by(divisor).sum::<f64>().powi(2))
                    .sum::<f64>()
            };
            weights.iter().map(|&(divisor, weight)| weight * energy(divisor)).sum::<f64>()
                / conjugates
        };
        self.forms(order).iter().map(&mut power).collect()
    }
}
