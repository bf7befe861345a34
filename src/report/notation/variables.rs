//! Forms and polynomials in the variables of one table.

use super::expr::{Expr, Symbol, Term};
use super::name::Name;
use crate::algebra::{Character, Int, Monomial, Polynomial, Rational, Vector, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Writes forms, polynomials and formulae in one list of variables.
#[derive(Clone, Debug)]
pub struct Notation {
    pub(super) names: Vec<Name>,
}

impl Notation {
    pub fn new(variables: &[String]) -> Notation {
        let names: Vec<Name> = variables.iter().map(|name| Name::new(name)).collect();
        let distinct = |name: &Name| {
            let alike = |other: &Name| other != name && other.resembles(name);
            if names.iter().any(alike) { name.spelt_out() } else { name.clone() }
        };
        Notation { names: names.iter().map(distinct).collect() }
    }

    pub fn variable(&self, axis: usize) -> Expr {
        Expr::Name(self.names[axis].clone())
    }

    /// The general class, `(a, b)`.
    pub fn coordinates(&self) -> Expr {
        Expr::Tuple((0..self.names.len()).map(|axis| self.variable(axis)).collect())
    }

    /// `form · x`.
    pub fn linear(&self, form: &[Int]) -> Expr {
        self.affine(form, &Int::ZERO)
    }

    /// `form · x + constant`, with a positive term first where there is one.
    pub fn affine(&self, form: &[Int], constant: &Int) -> Expr {
        let variables = (0..).zip(form).map(|(axis, entry)| (entry, vec![self.variable(axis)]));
        let mut terms: Vec<Term> = variables
            .chain([(constant, Vec::new())])
            .filter(|(entry, _)| !entry.is_zero())
            .map(|(entry, factors)| Term::new(&entry.clone().into(), factors))
            .collect();
        if let Some(positive) = terms.iter().position(|term| !term.negative) {
            terms[..=positive].rotate_right(1);
        }
        Expr::sum(terms)
    }

    /// The hyperplane on which a form vanishes: `b = 3a/7`, or `a + c = 2b`.
    pub fn equation(&self, form: &[Int]) -> Expr {
        let used: Vec<usize> = (0..form.len()).filter(|&axis| !form[axis].is_zero()).collect();
        if let [.., last] = used[..]
            && used.len() <= 2
        {
            let form = vector::primitive(form.to_vec());
            let rest = vector::scale(&-form[last].signum(), &form[..last]);
            let solved = self.linear(&rest).over(&form[last].abs());
            return self.variable(last).related(Symbol::Equals, solved);
        }
        self.balanced(&vector::leading_positive(form.to_vec()), Symbol::Equals)
    }

    /// The half-space on which a form is not negative: `3a ≥ 7b`.
    pub fn inequality(&self, form: &[Int]) -> Expr {
        self.balanced(form, Symbol::AtLeast)
    }

    /// The positive terms of a form, a symbol, and the others; but a lone zero goes last.
    pub fn balanced(&self, form: &[Int], symbol: Symbol) -> Expr {
        let left: Vector = form.iter().map(|entry| entry.clone().max(Int::ZERO)).collect();
        let right = self.linear(&vector::sub(&left, form));
        match symbol {
            Symbol::AtLeast if vector::is_zero(&left) => {
                right.related(Symbol::AtMost, self.linear(&left))
            }
            Symbol::Above if vector::is_zero(&left) => {
                right.related(Symbol::Below, self.linear(&left))
            }
            _ => self.linear(&left).related(symbol, right),
        }
    }

    /// The value of a character: `(a − b) mod 2`.
    pub fn residue(&self, character: &Character) -> Expr {
        let form = small_form(&character.form, &character.order);
        Expr::Residue(Box::new(self.linear(&form)), character.order.clone())
    }

    /// The terms by falling degree.
    pub fn polynomial(&self, polynomial: &Polynomial) -> Expr {
        let term =
            |(monomial, value): &(Monomial, Rational)| Term::new(value, self.powers(*monomial));
        Expr::sum(polynomial.terms().iter().map(term).collect())
    }

    pub(super) fn powers(&self, monomial: Monomial) -> Vec<Expr> {
        let mut axes: Vec<usize> = monomial.factors().collect();
        axes.dedup();
        axes.iter().map(|&axis| self.variable(axis).power(monomial.exponent(axis))).collect()
    }

    /// Names that no variable has: the first of `letters` that are free, or one with subscripts.
    pub fn fresh(&self, letters: &str, count: usize) -> Vec<Name> {
        let is_free = |name: &Name| !self.names.iter().any(|other| other.resembles(name));
        let plain = letters.chars().map(|letter| Name::new(&letter.to_string()));
        let plain: Vec<Name> = plain.filter(is_free).take(count).collect();
        if plain.len() == count {
            return plain;
        }
        let letter = letters.chars().next().unwrap_or('x');
        (1..).map(|index| Name::indexed(letter, index)).filter(is_free).take(count).collect()
    }
}

/// The congruent form with the smallest entries. Ties alternate in sign, as in `a − b mod 2`.
pub(super) fn small_form(form: &[Int], modulus: &Int) -> Vector {
    let mut tie_is_negative = false;
    let nearest = |entry: &Int| {
        let residue = entry.mod_floor(modulus);
        let below = &residue - modulus;
        let negative = -&below < residue || (-&below == residue && tie_is_negative);
        if !residue.is_zero() {
            tie_is_negative = !negative;
        }
        if negative { below } else { residue }
    };
    form.iter().map(nearest).collect()
}
