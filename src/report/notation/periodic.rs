//! One periodic sector as signs `(−1)^a`, residues `(b + 1) mod 3` or short tables.

use super::variables::small_form;
use super::{Expr, Name, Notation, Term};
use crate::algebra::{Character, Int, Monomial, Polynomial, Rational, Vector, vector};
use num_integer::Integer;
use num_traits::{One, Signed};

/// A polynomial times a function of one residue.
pub(super) struct PeriodicTerm {
    character: Character,
    /// The function's value at each residue; primitive.
    values: Vector,
    amplitude: Polynomial,
}

/// Splits the polynomials of each residue into terms, one for each pattern of coefficients.
pub(super) fn periodic_terms(character: &Character, parts: &[Polynomial]) -> Vec<PeriodicTerm> {
    let order = parts.len();
    let unit = simplest_unit(character, order);
    let character = Character::new(&vector::scale(&unit.into(), &character.form), &character.order);
    let denominator = parts.iter().fold(Int::ONE, |lcm, part| lcm.lcm(part.denominator()));
    let mut monomials: Vec<Monomial> =
        parts.iter().flat_map(Polynomial::numerators).map(|term| term.0).collect();
    monomials.sort_by_key(|&monomial| std::cmp::Reverse((monomial.degree(), monomial)));
    monomials.dedup();
    let mut periodic_terms: Vec<PeriodicTerm> = Vec::new();
    for monomial in monomials {
        let mut scaled = vector::zero(order);
        for (residue, part) in parts.iter().enumerate() {
            scaled[residue * unit % order] =
                (part.coefficient(monomial) * &denominator).to_integer();
        }
        let values = vector::leading_positive(vector::primitive(scaled.clone()));
        let factor = vector::dot(&scaled, &values) / vector::dot(&values, &values);
        let term =
            Polynomial::new(parts[0].variables(), vec![(monomial, factor)], denominator.clone());
        match periodic_terms.iter_mut().find(|periodic_term| periodic_term.values == values) {
            Some(periodic_term) => periodic_term.amplitude = &periodic_term.amplitude + &term,
            None => periodic_terms.push(PeriodicTerm {
                character: character.clone(),
                values,
                amplitude: term,
            }),
        }
    }
    periodic_terms
}

/// The multiplier that gives the character its smallest coefficients, positive if possible.
fn simplest_unit(character: &Character, order: usize) -> usize {
    let cost = |&unit: &usize| {
        let form = small_form(&vector::scale(&unit.into(), &character.form), &character.order);
        let negatives = form.iter().filter(|entry| entry.is_negative()).count();
        (form.iter().map(Signed::abs).sum::<Int>(), negatives)
    };
    (1..order).filter(|unit| unit.gcd(&order) == 1).min_by_key(cost).unwrap_or(1)
}

impl PeriodicTerm {
    /// The values, if they can only be written as a table.
    pub(super) fn table(&self) -> Option<&Vector> {
        (self.values.len() > 2 && self.sawtooth().is_none()).then_some(&self.values)
    }

    /// The `sign` and `shift` for which the value at `r` is `sign (((r + shift) mod n) − ⌊n/2⌋)`.
    fn sawtooth(&self) -> Option<(i64, usize)> {
        let order = self.values.len();
        let shift = order / 2 + order - self.values.iter().position(|value| *value == Int::ZERO)?;
        let fits = |&sign: &i64| {
            let tooth = |residue: usize| ((residue + shift) % order) as i64 - (order / 2) as i64;
            (0..order).all(|residue| self.values[residue] == Int::from(sign * tooth(residue)))
        };
        [1, -1].into_iter().find(fits).map(|sign| (sign, shift % order))
    }

    /// The term as it is written. `tables` must name its table, if it has one.
    pub(super) fn written(&self, notation: &Notation, tables: &[(Name, Vector)]) -> Term {
        let order = &self.character.order;
        let form = small_form(&self.character.form, order);
        let argument = notation.linear(&form);
        if let Some((name, _)) = tables.iter().find(|(_, values)| *values == self.values) {
            let (scale, mut factors) = self.factored_amplitude(notation);
            factors.push(Expr::Call(name.clone(), vec![argument]));
            return Term::new(&scale, factors);
        }
        let (mut scale, mut factors) = self.factored_amplitude(notation);
        if let Some((sign, shift)) = self.sawtooth() {
            let residue =
                Expr::Residue(Box::new(notation.affine(&form, &shift.into())), order.clone());
            let middle = Rational::from(-Int::from(self.values.len() / 2));
            let terms = vec![Term::new(&One::one(), vec![residue]), Term::new(&middle, vec![])];
            factors.push(Expr::Sum(terms));
            scale *= Int::from(sign);
        } else {
            let minus_one = Expr::integer(&-Int::ONE);
            factors.insert(0, Expr::Power(Box::new(minus_one), Box::new(argument)));
        }
        Term::new(&scale, factors)
    }

    /// The amplitude as a number times a monomial or a primitive integer polynomial.
    fn factored_amplitude(&self, notation: &Notation) -> (Rational, Vec<Expr>) {
        let terms = self.amplitude.terms();
        if let [(monomial, value)] = &terms[..] {
            return (value.clone(), notation.powers(*monomial));
        }
        let numerators: Vector =
            self.amplitude.numerators().iter().map(|term| term.1.clone()).collect();
        let content = vector::content(&numerators) * terms[0].1.numer().signum();
        let scale = Rational::new(content, self.amplitude.denominator().clone());
        let primitive = notation.polynomial(&self.amplitude.scaled(&scale.recip()));
        (scale, vec![primitive])
    }
}
