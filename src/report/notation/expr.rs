//! The expression tree. It records how a formula is written, and does no algebra.

use super::Name;
use crate::algebra::{Int, Rational};
use num_traits::{One, Signed};

/// An expression of up to this many characters is never broken across lines.
const SHORT: usize = 45;

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// Never negative: signs belong to sums.
    Number(Int),
    Name(Name),
    /// At least one term.
    Sum(Vec<Term>),
    Product(Vec<Expr>),
    Fraction(Box<Expr>, Int),
    Power(Box<Expr>, Box<Expr>),
    Floor(Box<Expr>),
    Ceiling(Box<Expr>),
    Root(Int),
    /// The residue in `0..n`.
    Residue(Box<Expr>, Int),
    /// A function with its arguments.
    Call(Name, Vec<Expr>),
    Tuple(Vec<Expr>),
    /// Expressions, symbols and words side by side.
    Row(Vec<Expr>),
    Symbol(Symbol),
    Words(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub negative: bool,
    pub size: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Plus,
    Minus,
    Equals,
    AtLeast,
    AtMost,
    Above,
    Below,
    Dot,
    After,
    Congruent,
    MapsTo,
    Comma,
    Dots,
}

impl Symbol {
    pub(super) fn character(self) -> char {
        match self {
            Symbol::Plus => '+',
            Symbol::Minus => '−',
            Symbol::Equals => '=',
            Symbol::AtLeast => '≥',
            Symbol::AtMost => '≤',
            Symbol::Above => '>',
            Symbol::Below => '<',
            Symbol::Dot => '·',
            Symbol::After => '∘',
            Symbol::Congruent => '≡',
            Symbol::MapsTo => '↦',
            Symbol::Comma => ',',
            Symbol::Dots => '…',
        }
    }
}

impl Term {
    /// A rational multiple of a product.
    pub fn new(coefficient: &Rational, factors: Vec<Expr>) -> Term {
        let size = coefficient.abs();
        let number = Expr::Number(size.numer().clone()).over(size.denom());
        let leading = (!size.is_one() || factors.is_empty()).then_some(number);
        let size = Expr::product(leading.into_iter().chain(factors).collect());
        Term { negative: coefficient.is_negative(), size }
    }

    pub(super) fn sign(&self) -> Symbol {
        if self.negative { Symbol::Minus } else { Symbol::Plus }
    }
}

impl Expr {
    /// One of our own symbols, such as `D`.
    pub fn letter(letter: char) -> Expr {
        Expr::Name(Name::new(&letter.to_string()))
    }

    pub fn integer(value: &Int) -> Expr {
        Expr::rational(&value.clone().into())
    }

    pub fn rational(value: &Rational) -> Expr {
        Expr::sum(vec![Term::new(value, Vec::new())])
    }

    pub fn sum(mut terms: Vec<Term>) -> Expr {
        match &terms[..] {
            [] => Expr::Number(Int::ZERO),
            [only] if !only.negative => terms.remove(0).size,
            _ => Expr::Sum(terms),
        }
    }

    pub(super) fn product(mut factors: Vec<Expr>) -> Expr {
        if factors.len() == 1 { factors.remove(0) } else { Expr::Product(factors) }
    }

    /// The expression divided by a positive integer.
    pub fn over(self, denominator: &Int) -> Expr {
        match self {
            _ if denominator.is_one() => self,
            Expr::Sum(mut terms) if terms.len() == 1 => {
                let Term { negative, size } = terms.remove(0);
                Expr::Sum(vec![Term { negative, size: size.over(denominator) }])
            }
            _ => Expr::Fraction(Box::new(self), denominator.clone()),
        }
    }

    pub fn power(self, exponent: usize) -> Expr {
        match exponent {
            1 => self,
            _ => Expr::Power(Box::new(self), Box::new(Expr::Number(exponent.into()))),
        }
    }

    /// Two expressions with a symbol between them.
    pub fn related(self, symbol: Symbol, right: Expr) -> Expr {
        Expr::Row(vec![self, Expr::Symbol(symbol), right])
    }

    pub fn equals(self, right: Expr) -> Expr {
        self.related(Symbol::Equals, right)
    }

    pub(super) fn into_terms(self) -> Vec<Term> {
        match self {
            Expr::Sum(terms) => terms,
            size => vec![Term { negative: false, size }],
        }
    }

    /// The expression cut where a line may break: before each outer sign, and after each comma.
    pub fn pieces(&self) -> Vec<Expr> {
        match self {
            Expr::Sum(terms) => {
                let later = |term: &Term| {
                    let size = Expr::Sum(vec![Term { negative: false, size: term.size.clone() }]);
                    Expr::Row(vec![Expr::Symbol(term.sign()), size])
                };
                let first = Expr::Sum(terms[..1].to_vec());
                [first].into_iter().chain(terms[1..].iter().map(later)).collect()
            }
            Expr::Row(parts) => {
                let mut lines = vec![Vec::new()];
                for part in parts {
                    for (index, piece) in part.pieces().into_iter().enumerate() {
                        lines.extend((index > 0).then(Vec::new));
                        lines.last_mut().expect("it starts with one").push(piece);
                    }
                    lines.extend((*part == Expr::Symbol(Symbol::Comma)).then(Vec::new));
                }
                lines.into_iter().map(Expr::Row).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// As [`Expr::pieces`], but a short expression stays whole.
    pub fn breaks(&self) -> Vec<Expr> {
        if self.length() <= SHORT { vec![self.clone()] } else { self.pieces() }
    }

    /// The number of characters in the plain text.
    pub(super) fn length(&self) -> usize {
        self.to_string().chars().count()
    }

    /// Whether it needs brackets as one factor among several.
    pub(super) fn is_loose(&self) -> bool {
        matches!(self, Expr::Sum(_) | Expr::Residue(..) | Expr::Row(_))
    }

    /// Whether it needs no brackets as the base of a power.
    pub(super) fn is_atom(&self) -> bool {
        use Expr::{Call, Ceiling, Floor, Name, Number, Tuple};
        matches!(self, Number(_) | Name(_) | Floor(_) | Ceiling(_) | Call(..) | Tuple(_))
    }

    /// Whether it begins or ends with a name that would run into its neighbour in a product.
    pub(super) fn is_word(&self) -> bool {
        match self {
            Expr::Name(name) => name.is_word(),
            Expr::Power(base, _) => base.is_word(),
            _ => false,
        }
    }
}
