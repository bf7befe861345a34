//! Formulae, their periods and their polynomials.

use crate::algebra::{self, Int, Rational};
use crate::report::notation::{self, Notation};

/// A quasipolynomial: one polynomial on each coset of a subgroup of finite index.
///
/// ```
/// use moriscope::{Geometry, Int};
///
/// let weighted_plane = "toric.weights = [[1, 1, 2]]";
/// let model = Geometry::parse("p112.toml", weighted_plane)?.forward()?;
/// let formula = model.chambers()[0].formula();
/// assert!(formula.period().map(|character| character.order()).eq([&Int::from(2)]));
///
/// // h0 is (a + 2)²/4 for even a, and (a + 1)(a + 3)/4 for odd a.
/// let constant = |coset: moriscope::parts::Coset| coset.polynomial().coefficient(&[0]).to_string();
/// assert!(formula.cosets().map(constant).eq(["1", "3/4"]));
/// assert_eq!(formula.at(&[Int::from(5)]), Some(Int::from(12).into()));
/// # Ok::<(), moriscope::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Formula<'a>(pub(super) &'a algebra::Quasipolynomial);

impl<'a> Formula<'a> {
    /// Independent characters whose residues name the cosets. A polynomial has none.
    pub fn period(self) -> impl ExactSizeIterator<Item = Character<'a>> {
        self.0.period().characters().iter().map(Character)
    }

    /// The cosets of the coarsest period, the subgroup itself first.
    pub fn cosets(self) -> impl ExactSizeIterator<Item = Coset<'a>> {
        (0..self.0.pieces().len()).map(move |number| Coset { formula: self.0, number })
    }

    /// The value on any class, also where it is not h0; nothing if the class has the wrong length.
    pub fn at(self, class: &[Int]) -> Option<Rational> {
        (class.len() == self.0.group().width()).then(|| self.0.at(class))
    }

    /// The formula as the summary prints it; nothing unless each coordinate has one name.
    pub fn text(self, variables: &[String]) -> Option<String> {
        self.written(variables).map(|formula| formula.to_string())
    }

    /// The same for LaTeX's math mode.
    pub fn latex(self, variables: &[String]) -> Option<String> {
        let formula = self.written(variables)?;
        let mut text = formula.body.latex();
        for (index, definition) in formula.definitions().iter().enumerate() {
            text += if index == 0 { ", \\quad\\text{where } " } else { ";\\quad " };
            text += &definition.latex();
        }
        Some(text)
    }

    fn written(self, variables: &[String]) -> Option<notation::WrittenFormula> {
        (variables.len() == self.0.group().width())
            .then(|| Notation::new(variables).formula(self.0))
    }
}

/// One coset of a formula's period.
#[derive(Clone, Copy, Debug)]
pub struct Coset<'a> {
    formula: &'a algebra::Quasipolynomial,
    number: usize,
}

impl<'a> Coset<'a> {
    /// The values of the period's characters on it.
    pub fn residues(self) -> Vec<Int> {
        self.formula.period().residues(self.number)
    }

    /// The formula on it.
    pub fn polynomial(self) -> Polynomial<'a> {
        Polynomial(&self.formula.pieces()[self.number])
    }
}

/// The homomorphism `class ↦ form·class mod order`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Character<'a>(pub(super) &'a algebra::Character);

impl<'a> Character<'a> {
    /// One weight for each coordinate, torsion included.
    pub fn form(self) -> &'a [Int] {
        &self.0.form
    }

    /// The modulus.
    pub fn order(self) -> &'a Int {
        &self.0.order
    }
}

/// A polynomial in the free coordinates, with rational coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Polynomial<'a>(pub(super) &'a algebra::Polynomial);

impl Polynomial<'_> {
    /// The exponents and the coefficient of each term that is not zero, by falling degree.
    pub fn terms(self) -> impl ExactSizeIterator<Item = (Vec<usize>, Rational)> + use<> {
        let rank = self.0.variables();
        self.0.terms().into_iter().map(move |(monomial, coefficient)| {
            ((0..rank).map(|axis| monomial.exponent(axis)).collect(), coefficient)
        })
    }

    /// The coefficient of the term with these exponents, or 0 if there is none.
    pub fn coefficient(self, exponents: &[usize]) -> Rational {
        let term = self.terms().find(|(own, _)| own == exponents);
        term.map_or(Int::ZERO.into(), |(_, coefficient)| coefficient)
    }
}
