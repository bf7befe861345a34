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

use super::series::{Series, Truncation};
use crate::algebra::modular::Residue;
use crate::algebra::{Int, Polynomial, Vector, linear, vector};
use num_integer::Integer;

/// The classes of the coordinates of a toric variety, and of the equations of X in it.
#[derive(Clone)]
pub struct Embedding {
    pub coordinates: Vec<Vector>,
    pub equations: Vec<Vector>,
}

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

/// The product A·x·y of two divisor classes with a fixed ample one.
pub struct Pairing(Vec<Vec<Residue>>);

impl Pairing {
    pub fn new(volume: &Polynomial, ample: &[Int]) -> Pairing {
        let (slope, scale) = (volume.derivative(ample), Residue::from(6).inverse());
        let scale = scale * Residue::from(slope.denominator()).inverse();
        let row = |axis: &Vector| residues(&slope.gradient(axis)).map(|x| x * scale).collect();
        Pairing(linear::identity(ample.len()).iter().map(row).collect())
    }

    fn of(&self, left: &[Residue], right: &[Residue]) -> Residue {
        dot(left, &self.0.iter().map(|row| dot(row, right)).collect::<Vec<_>>())
    }
}

fn residues(entries: &[Int]) -> impl Iterator<Item = Residue> {
    entries.iter().map(Residue::from)
}

fn dot(left: &[Residue], right: &[Residue]) -> Residue {
    left.iter().zip(right).fold(Residue::ZERO, |sum, (&one, &other)| sum + one * other)
}

impl Embedding {
    /// The invariant of each class of a truncation.
    pub fn invariants(&self, truncation: &Truncation, pairing: &Pairing) -> Option<Vec<Residue>> {
        let (mirror_map, mut sum) = self.periods(truncation, pairing)?;
        let mut invariants = vec![Residue::ZERO; truncation.len()];
        for at in 1..truncation.len() {
            let (class, weight) = (truncation.class(at), sum[at]);
            if weight != Residue::ZERO {
                let along: Vec<Residue> = class.iter().map(|&entry| entry.into()).collect();
                let exponent = |other: usize| dot(&mirror_map[other], &along);
                truncation.add_exponential(&mut sum, -weight, at, exponent);
            }
            invariants[at] = weight * truncation.inverse_degree(at);
            let length = class.iter().fold(0, |common: i64, entry| common.gcd(entry));
            for cover in (2..=length).filter(|cover| length % cover == 0) {
                let part: Vec<i64> = class.iter().map(|entry| entry / cover).collect();
                let share = Residue::from(cover.checked_pow(3)?).inverse();
                invariants[at] = invariants[at] - invariants[truncation.position(&part)?] * share;
            }
        }
        Some(invariants)
    }

    /// The coefficients of α, each a divisor class, and the series A·(β − α²/2).
    fn periods(
        &self,
        truncation: &Truncation,
        pairing: &Pairing,
    ) -> Option<(Vec<Vec<Residue>>, Series)> {
        let (rank, all) = (pairing.0.len(), 0..truncation.len());
        let degrees = |at: usize| {
            let factors = self.equations.iter().chain(&self.coordinates);
            factors.map(move |class| vector::dot_i64(class, truncation.class(at)).to_i64())
        };
        let degrees: Vec<Vec<i64>> =
            all.clone().map(|at| degrees(at).collect()).collect::<Option<_>>()?;
        let factorials = Factorials::up_to(degrees.iter().flatten().map(|m| m.abs()).max()?);
        let terms: Vec<_> =
            degrees.iter().map(|degrees| self.term(degrees, &factorials, pairing)).collect();
        let constant: Series = terms.iter().map(|term| term.0).collect();
        let divided = |part: Series| truncation.quotient(&part, &constant);
        let linear: Vec<Series> = (0..rank)
            .map(|axis| divided(terms.iter().map(|term| term.1[axis]).collect()))
            .collect();
        let mirror_map: Vec<Vec<Residue>> =
            all.map(|at| linear.iter().map(|series| series[at]).collect()).collect();
        let mut sum = divided(terms.iter().map(|term| term.2).collect());
        let half = Residue::from(2).inverse();
        for (series, row) in linear.iter().zip(&pairing.0) {
            let paired: Series = mirror_map.iter().map(|class| dot(row, class)).collect();
            for (at, sum) in sum.iter_mut().enumerate() {
                *sum = *sum - half * truncation.convolve(at, series, &paired);
            }
        }
        Some((mirror_map, sum))
    }

    /// The parts of degree 0, 1 and 2 of one term of I, the last multiplied by A. `degrees` are
    /// those of its curve class on the equations, then on the coordinates.
    fn term(
        &self,
        degrees: &[i64],
        factorials: &Factorials,
        pairing: &Pairing,
    ) -> (Residue, Vec<Residue>, Residue) {
        let zero = vec![Residue::ZERO; pairing.0.len()];
        let (mut scale, mut slope, mut bend) = (Residue::ONE, zero.clone(), Residue::ZERO);
        let mut negative: Vec<Vec<Residue>> = Vec::new();
        let factors = self.equations.iter().chain(&self.coordinates);
        for (at, (class, &degree)) in factors.zip(degrees).enumerate() {
            let (class, is_equation): (Vec<_>, _) =
                (residues(class).collect(), at < self.equations.len());
            // For a degree −1 − s the factor is D (D − 1) ⋯ (D − s).
            let size = if degree < 0 { -1 - degree } else { degree } as usize;
            let sign = if is_equation { Residue::ONE } else { -Residue::ONE };
            let ([first, second], value) = (factorials.harmonic[size], factorials.values[size]);
            scale = scale * value[usize::from(!is_equation && degree >= 0)];
            slope.iter_mut().zip(&class).for_each(|(sum, &x)| *sum = *sum + sign * first * x);
            bend = bend - sign * second * pairing.of(&class, &class);
            if degree < 0 {
                scale = if size.is_multiple_of(2) { scale } else { -scale };
                negative.push(class);
            }
        }
        let scaled = |class: &[Residue]| class.iter().map(|&entry| scale * entry).collect();
        match &negative[..] {
            [] => {
                let square = (pairing.of(&slope, &slope) + bend) * Residue::from(2).inverse();
                (scale, scaled(&slope), scale * square)
            }
            [class] => (Residue::ZERO, scaled(class), scale * pairing.of(class, &slope)),
            [one, other] => (Residue::ZERO, zero, scale * pairing.of(one, other)),
            _ => (Residue::ZERO, zero, Residue::ZERO),
        }
    }
}
