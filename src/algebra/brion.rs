//! Brion's formula: what one vertex adds to the number of monomials of a degree.
//!
//! Give the monomial `x^n` the weight `exp(t ξ·n)`. The sum over a polytope is the sum over the
//! tangent cones of its vertices, and the count is the constant term in `t`. At a basis `B` the
//! other exponents are free, but their degree must match modulo `B`; so the cone's sum is a
//! product of geometric series in the group ring of `Cl/⟨B⟩`. No root of unity is needed.

use super::combinatorics::factorial;
use super::secondary_fan::{Basis, SecondaryFan};
use super::{ClassGroup, Int, Period, Polynomial, Quasipolynomial, Rational, Vector, vector};
use num_integer::Integer;
use num_traits::Zero;

/// One vertex's share of a Hilbert function: on each coset, a polynomial in one linear form.
#[derive(Debug)]
pub struct Term {
    form: Vector,
    cosets: Period,
    /// For each coset, the coefficients of the rising powers of the form.
    coefficients: Vec<Vec<Rational>>,
}

/// A sum of exponentials `± exp(w t)`, as its first derivatives at 0.
type Moments = Vector;

/// The sum times `exp(rate t)`.
fn shifted(moments: &Moments, rate: &Int) -> Moments {
    let mut result = moments.clone();
    for pass in 1..result.len() {
        for order in (pass..result.len()).rev() {
            let step = rate * &result[order - 1];
            result[order] += step;
        }
    }
    result
}

/// Small weights `ξ`, one for each generator, that no edge of any tangent cone is blind to.
pub fn generic_weights(fan: &SecondaryFan) -> Vector {
    let mut state = 1_u64;
    let mut range = 2 * fan.generators().len() as u64;
    loop {
        let draw = |_| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            Int::from((state >> 24) % range)
        };
        let weights: Vector = fan.generators().iter().map(draw).collect();
        let sees = |basis| rates(fan, basis, &weights).1.iter().all(|edge| !edge.1.is_zero());
        if fan.bases().iter().all(sees) {
            return weights;
        }
        range = range.saturating_add(range / 4 + 1);
    }
}

/// The weight of a vertex as a form in the degree, and for each other generator the rate at
/// which the weight grows along its edge. All are scaled alike, to be integers.
fn rates<'a>(
    fan: &'a SecondaryFan,
    basis: &Basis,
    weights: &[Int],
) -> (Vector, Vec<(&'a Vector, Int)>) {
    let height = |(&at, normal): (&usize, &Vector)| vector::dot(normal, &fan.generators()[at]);
    let heights: Vector = basis.members.iter().zip(&basis.normals).map(height).collect();
    let scale = heights.iter().fold(Int::ONE, |scale, height| scale.lcm(height));
    let share = |(&at, height): (&usize, &Int)| &weights[at] * (&scale / height);
    let shares: Vector = basis.members.iter().zip(&heights).map(share).collect();
    let form = vector::combination(fan.group().rank, &shares, &basis.normals);
    let others = fan.generators().iter().enumerate().filter(|(at, _)| !basis.members.contains(at));
    let edges = others
        .map(|(at, degree)| (degree, &scale * &weights[at] - vector::dot(&form, degree)))
        .collect();
    (form, edges)
}

impl Term {
    /// The term of a basis, which generates the subgroup `cosets`.
    pub fn new(
        fan: &SecondaryFan,
        (basis, cosets): (&Basis, &Period),
        relations: &[Vector],
        weights: &[Int],
    ) -> Term {
        let (form, edges) = rates(fan, basis, weights);
        Term::of_cone(form, &edges, cosets, relations)
    }

    /// The term of a vertex whose weight is a form in the degree. Each edge has its degree, and the
    /// rate at which the weight grows along it.
    pub fn of_cone(
        form: Vector,
        edges: &[(&Vector, Int)],
        cosets: &Period,
        relations: &[Vector],
    ) -> Term {
        let poles = edges.len();
        let mut numerator = vec![vector::zero(poles + 1); cosets.index()];
        numerator[0][0] = Int::ONE;
        for relation in relations {
            let (back, rate) =
                (cosets.coset(&vector::neg(relation)), -vector::dot(&form, relation));
            let less = |(coset, own): (usize, &Moments)| {
                vector::sub(own, &shifted(&numerator[cosets.sum(coset, back)], &rate))
            };
            numerator = numerator.iter().enumerate().map(less).collect();
        }
        let mut laps = Vec::new();
        for (degree, rate) in edges {
            let order = cosets.order_of(degree);
            numerator = times_one_lap(cosets, &numerator, cosets.coset(degree), order, rate);
            laps.push(rate * Int::from(order));
        }
        let denominator = reciprocal(&laps);
        // The constant term of `exp(t form·D) numerator(t) denominator(t) / t^poles`.
        let coefficient = |moments: &Moments, power: usize| -> Rational {
            let part = |order: usize| {
                &denominator[poles - power - order] * &moments[order] / factorial(order)
            };
            (0..=poles - power).map(part).sum::<Rational>() / factorial(power)
        };
        let polynomial = |moments: &Moments| {
            let vanishing = moments.iter().take_while(|moment| moment.is_zero()).count();
            (0..poles + 1 - vanishing).map(|power| coefficient(moments, power)).collect()
        };
        Term {
            form,
            cosets: cosets.clone(),
            coefficients: numerator.iter().map(polynomial).collect(),
        }
    }

    pub fn degree(&self) -> usize {
        self.coefficients.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
    }

    pub fn at(&self, class: &[Int]) -> Rational {
        let height = vector::dot(&self.form, class);
        let falling = self.coefficients[self.cosets.coset(class)].iter().rev();
        falling.fold(Rational::zero(), |value, coefficient| value * &height + coefficient)
    }

    pub fn formula(&self, group: &ClassGroup) -> Quasipolynomial {
        let (rank, linear) = (group.rank, Polynomial::linear(&self.form));
        let one = Polynomial::constant(rank, Int::ONE);
        let powers: Vec<Polynomial> = std::iter::successors(Some(one), |last| Some(last * &linear))
            .take(self.degree() + 1)
            .collect();
        Quasipolynomial::from_fn(group, self.cosets.clone(), |class| {
            let parts = powers.iter().zip(&self.coefficients[self.cosets.coset(class)]);
            parts.fold(Polynomial::zero(rank), |sum, (power, factor)| &sum + &power.scaled(factor))
        })
    }
}

/// The product with `Σ exp(i rate t) [i step]` over `0 ≤ i < order`, by a sliding window.
fn times_one_lap(
    cosets: &Period,
    sum: &[Moments],
    step: usize,
    order: usize,
    rate: &Int,
) -> Vec<Moments> {
    let lap = rate * Int::from(order);
    let mut product = vec![Moments::new(); sum.len()];
    for start in 0..sum.len() {
        if !product[start].is_empty() {
            continue;
        }
        let cycle = std::iter::successors(Some(start), |&at| Some(cosets.sum(at, step)));
        let mut window = vector::zero(sum[0].len());
        for (count, coset) in cycle.take(2 * order).enumerate() {
            window = vector::add(&shifted(&window, rate), &sum[coset]);
            if count >= order {
                window = vector::sub(&window, &shifted(&sum[coset], &lap));
                product[coset] = window.clone();
            }
        }
    }
    product
}

/// The first Taylor coefficients of `∏ t / (1 − exp(rate t))`.
fn reciprocal(rates: &[Int]) -> Vec<Rational> {
    let mut series = vec![Rational::zero(); rates.len() + 1];
    series[0] = Int::ONE.into();
    for rate in rates {
        let taylor =
            |order: usize| Rational::new(-rate.pow(order as u32 + 1), factorial(order + 1));
        let divisor: Vec<Rational> = (0..series.len()).map(taylor).collect();
        for order in 0..series.len() {
            let known: Rational = (0..order).map(|low| &series[low] * &divisor[order - low]).sum();
            series[order] = (&series[order] - known) / &divisor[0];
        }
    }
    series
}
