//! The Gopakumar–Vafa invariants of a smooth Calabi–Yau threefold, by mirror symmetry.
//!
//! Let X be cut out of a toric variety with divisors Dᵢ by equations of nef classes Qⱼ. Givental's
//! series is a sum over the curve classes n, with values in the cohomology of X:
//!
//! `I = Σ zⁿ ∏ⱼ (Qⱼ + 1) ⋯ (Qⱼ + Qⱼ·n) / ∏ᵢ (Dᵢ + 1) ⋯ (Dᵢ + Dᵢ·n)`.
//!
//! Write I = I₀ (1 + α + β + …) by degree. The mirror theorem says that `β − α²/2 = Σ Nₙ qⁿ n`, with
//! `qⁿ = zⁿ exp(α·n)` and Nₙ the Gromov–Witten invariants. Taking the multiple covers off leaves
//! the Gopakumar–Vafa invariants. All is computed modulo a prime, so a count that is not zero is
//! truly not zero, and its value is a proposal.

use super::series::Truncation;
use crate::algebra::modular::Residue;
use crate::algebra::{Int, Vector, linear, vector};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use crate::mori::Flopped;
use num_integer::Integer;
use rayon::prelude::*;

const TERMS_PER_CHECK: usize = 1024;
const PAIRS_WORTH_THREADS: u64 = 200_000;

/// The expansion `(x + 1) ⋯ (x + m) = m! exp(Hₘ x − Sₘ x²/2 + …)` for every m up to some bound.
struct Factorials {
    /// m! and its inverse.
    values: Vec<[Residue; 2]>,
    /// Hₘ and Sₘ, the sums of 1/k and of 1/k².
    harmonic: Vec<[Residue; 2]>,
}

impl Factorials {
    fn up_to(most: i64) -> Factorials {
        let (mut values, mut harmonic) = (vec![[Residue::ONE; 2]], vec![[Residue::ZERO; 2]]);
        for (last, step) in (1..=most).map(Residue::from).enumerate() {
            let inverse = step.inverse();
            values.push([values[last][0] * step, values[last][1] * inverse]);
            harmonic.push([harmonic[last][0] + inverse, harmonic[last][1] + inverse * inverse]);
        }
        Factorials { values, harmonic }
    }
}

/// The class of an equation or of a toric coordinate.
struct Factor {
    class: Vector,
    residues: Vec<Residue>,
    /// Its square, times A.
    square: Residue,
    is_equation: bool,
}

/// What Givental's series needs of one threefold.
pub struct Mirror {
    factors: Vec<Factor>,
    /// The products A·x·y of two basis classes with a fixed ample one.
    pairing: Vec<Vec<Residue>>,
}

fn residues(entries: &[Int]) -> Vec<Residue> {
    entries.iter().map(Residue::from).collect()
}

fn dot(left: &[Residue], right: &[Residue]) -> Residue {
    Residue::sum_of_products(left.iter().copied().zip(right.iter().copied()))
}

fn is_zero(entries: &[Residue]) -> bool {
    entries.iter().all(|&entry| entry == Residue::ZERO)
}

impl Mirror {
    /// The equations must be nef on the toric variety.
    pub fn new(
        model: &Flopped,
        ample: &[Int],
        (coordinates, equations): (&[Vector], &[Vector]),
    ) -> Mirror {
        let factor = |(at, class): (usize, &Vector)| Factor {
            square: Residue::from(&vector::dot(&model.square(class), ample)),
            residues: residues(class),
            class: class.clone(),
            is_equation: at < equations.len(),
        };
        let units = linear::identity(ample.len());
        Mirror {
            factors: equations.iter().chain(coordinates).enumerate().map(factor).collect(),
            pairing: units.iter().map(|unit| residues(&model.product(unit, ample))).collect(),
        }
    }

    fn paired(&self, class: &[Residue]) -> Vec<Residue> {
        self.pairing.iter().map(|row| dot(row, class)).collect()
    }

    /// The invariant of each class of a truncation whose degrees are taken with A.
    pub fn invariants(&self, truncation: &Truncation, limit: &Limit) -> Result<Vec<Residue>, Stop> {
        let Truncation { classes, sums, .. } = truncation;
        let (mirror_map, mut sum) = self.periods(truncation, limit)?;
        let is_term: Vec<bool> = mirror_map.iter().map(|own| !is_zero(own)).collect();
        let (half, mut splits) = (Residue::from(2).inverse(), vec![Vec::new(); classes.len()]);
        for at in (0..classes.len()).filter(|&at| is_term[at]) {
            limit.check()?;
            let paired = self.paired(&mirror_map[at]);
            for [other, whole] in sums[at].iter().map(|pair| pair.map(|own| own as usize)) {
                splits[whole].push([at as u32, other as u32]);
                if other >= at && is_term[other] {
                    let product = dot(&paired, &mirror_map[other]);
                    sum[whole] = sum[whole] - if other == at { half * product } else { product };
                }
            }
        }
        let inverses: Vec<Residue> =
            classes.iter().map(|own| Residue::from(own.0).inverse()).collect();
        // The terms of qⁿ. If θ multiplies each term by its degree, θ exp(f) = θf · exp(f).
        let terms = |[slope, power]: &mut [Vec<Residue>; 2], at: usize| {
            let along: Vec<Residue> = classes[at].1.iter().map(|&entry| entry.into()).collect();
            let mut found = Vec::with_capacity(sums[at].len());
            for block in sums[at][1..].chunks(TERMS_PER_CHECK) {
                limit.check()?;
                for other in block.iter().map(|pair| pair[0] as usize) {
                    slope[other] = dot(&mirror_map[other], &along) * classes[other].0.into();
                    let products =
                        splits[other].iter().map(|&[a, b]| (slope[a as usize], power[b as usize]));
                    power[other] = Residue::sum_of_products(products) * inverses[other];
                    found.push(power[other]);
                }
            }
            Ok(found)
        };
        let scratch = || [Residue::ZERO, Residue::ONE].map(|first| vec![first; classes.len()]);
        let lowest = classes.get(1).map_or(1, |own| own.0);
        let mut start = 1;
        // Classes that differ by less than the lowest degree do not bear on each other.
        for layer in classes[1..].chunk_by(|a, b| a.0 / lowest == b.0 / lowest) {
            let own: Vec<usize> = (start..start + layer.len())
                .filter(|&at| sum[at] != Residue::ZERO && sums[at].len() > 1)
                .collect();
            let tasks = if truncation.pairs < PAIRS_WORTH_THREADS {
                1
            } else {
                4 * rayon::current_num_threads()
            };
            let found = own.par_chunks(own.len().div_ceil(tasks).max(1)).map(|some| {
                let mut scratch = scratch();
                some.iter().map(|&at| terms(&mut scratch, at)).collect::<Result<Vec<_>, Stop>>()
            });
            for (&at, terms) in
                own.iter().zip(found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten())
            {
                let weight = sum[at];
                for (&[_, whole], term) in sums[at][1..].iter().zip(terms) {
                    sum[whole as usize] = sum[whole as usize] - weight * term;
                }
            }
            start += layer.len();
        }
        let mut invariants: Vec<Residue> =
            sum.iter().zip(&inverses).map(|(&weight, &own)| weight * own).collect();
        for (at, (_, class)) in classes.iter().enumerate() {
            let length = class.iter().fold(0, |common: i64, entry| common.gcd(entry));
            for cover in (2..=length).filter(|cover| length % cover == 0) {
                let part: Vec<i64> = class.iter().map(|entry| entry / cover).collect();
                let covered =
                    truncation.position(&part).map_or(Residue::ZERO, |own| invariants[own]);
                invariants[at] = invariants[at] - covered * Residue::from(cover.pow(3)).inverse();
            }
        }
        Ok(invariants)
    }

    /// The coefficients of α, each a divisor class, and those of A·β.
    fn periods(
        &self,
        truncation: &Truncation,
        limit: &Limit,
    ) -> Result<(Vec<Vec<Residue>>, Vec<Residue>), Stop> {
        let degrees = |(_, class): &(i64, Vec<i64>)| {
            self.factors.iter().map(|own| vector::dot_i64(&own.class, class).to_i64()).collect()
        };
        let degrees: Option<Vec<Vec<i64>>> = truncation.classes.iter().map(degrees).collect();
        let degrees = degrees.ok_or(OUT_OF_REACH)?;
        let factorials =
            Factorials::up_to(degrees.iter().flatten().fold(0, |most, m| m.abs().max(most)));
        let (constant, mut rest): (Vec<_>, Vec<_>) =
            degrees.iter().map(|own| self.term(own, &factorials)).unzip();
        // The division by I₀, whose first term is 1.
        for (at, sums) in truncation.sums.iter().enumerate() {
            limit.check()?;
            let Some(own) = Some(rest[at].clone()).filter(|own| !is_zero(own)) else { continue };
            for &[other, whole] in
                sums[1..].iter().filter(|own| constant[own[0] as usize] != Residue::ZERO)
            {
                for (entry, &part) in rest[whole as usize].iter_mut().zip(&own) {
                    *entry = *entry - constant[other as usize] * part;
                }
            }
        }
        let second = rest.iter_mut().filter_map(Vec::pop).collect();
        Ok((rest, second))
    }

    /// The part of degree 0 of one term of I. Then that of degree 1, followed by that of degree 2
    /// times A. `degrees` are those of its curve class on the factors.
    fn term(&self, degrees: &[i64], factorials: &Factorials) -> (Residue, Vec<Residue>) {
        let (factors, mut slope) =
            (self.factors.iter().zip(degrees), vec![Residue::ZERO; self.pairing.len()]);
        let negative: Vec<&Factor> =
            factors.clone().filter(|own| *own.1 < 0).map(|own| own.0).collect();
        let (mut scale, mut bend) = (Residue::ONE, Residue::ZERO);
        for (factor, &degree) in factors.filter(|own| *own.1 != 0 && negative.len() <= 2) {
            // For a degree −1 − s the factor is D (D − 1) ⋯ (D − s).
            let size = if degree < 0 { -1 - degree } else { degree } as usize;
            let sign = if factor.is_equation { Residue::ONE } else { -Residue::ONE };
            let ([first, second], value) = (factorials.harmonic[size], factorials.values[size]);
            scale = scale * value[usize::from(!factor.is_equation && degree >= 0)];
            scale = if degree < 0 && !size.is_multiple_of(2) { -scale } else { scale };
            slope
                .iter_mut()
                .zip(&factor.residues)
                .for_each(|(sum, &x)| *sum = *sum + sign * first * x);
            bend = bend - sign * second * factor.square;
        }
        let zero = vec![Residue::ZERO; slope.len()];
        let (constant, linear, quadratic) = match negative[..] {
            [] => (
                scale,
                &slope,
                (dot(&self.paired(&slope), &slope) + bend) * Residue::from(2).inverse(),
            ),
            [one] => (Residue::ZERO, &one.residues, dot(&self.paired(&one.residues), &slope)),
            [one, other] => {
                (Residue::ZERO, &zero, dot(&self.paired(&one.residues), &other.residues))
            }
            _ => (Residue::ZERO, &zero, Residue::ZERO),
        };
        (constant, linear.iter().chain([&quadratic]).map(|&entry| scale * entry).collect())
    }
}
