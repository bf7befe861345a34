//! The shortest way found to write a quasipolynomial.

use super::periodic::{PeriodicTerm, periodic_terms};
use super::{Expr, Name, Notation, Symbol, Term};
use crate::algebra::{
    Character, Int, MAX_VARIABLES, Monomial, Polynomial, Quasipolynomial, Quotient, Sector, Vector,
    linear_factors, vector,
};
use num_traits::{Signed, Zero};
use std::fmt;

/// Finding the sectors takes the square of the cosets, and nobody could read the result.
const MAX_COSETS: usize = 1000;

/// An expression, with the meaning of each name that it introduces.
#[derive(Clone, Debug, PartialEq)]
pub struct WrittenFormula {
    pub body: Expr,
    /// Coordinates on the contracted model, as forms in the table's variables.
    pub(super) coordinates: Vec<(Name, Expr)>,
    /// Periodic functions, by their values at 0, 1, ...
    pub(super) tables: Vec<(Name, Vector)>,
    /// What a table's argument is called.
    argument: Name,
}

impl WrittenFormula {
    /// The clauses that follow "where": `u = a − b`, or `p(r) = 2, −1, −1 for r ≡ 0, 1, 2 mod 3`.
    pub fn definitions(&self) -> Vec<Expr> {
        let coordinate = |(name, form): &(Name, Expr)| {
            Expr::Name(name.clone()).related(Symbol::Equals, form.clone())
        };
        let tables = self.tables.iter().map(|(name, values)| self.table(name, values));
        self.coordinates.iter().map(coordinate).chain(tables).collect()
    }

    fn table(&self, name: &Name, values: &[Int]) -> Expr {
        let listed = |entries: Vec<Expr>| {
            let with_comma = |entry| [Expr::Symbol(Symbol::Comma), entry];
            Expr::Row(entries.into_iter().flat_map(with_comma).skip(1).collect())
        };
        let (argument, order) = (Expr::Name(self.argument.clone()), values.len());
        let middle = if order == 3 { Expr::Number(Int::ONE) } else { Expr::Symbol(Symbol::Dots) };
        let last = Expr::Residue(Box::new(Expr::Number((order - 1).into())), order.into());
        Expr::Row(vec![
            Expr::Call(name.clone(), vec![argument.clone()]),
            Expr::Symbol(Symbol::Equals),
            listed(values.iter().map(Expr::integer).collect()),
            Expr::Words("for"),
            argument
                .related(Symbol::Congruent, listed(vec![Expr::Number(Int::ZERO), middle, last])),
        ])
    }
}

/// The body, then the definitions, on one line.
impl fmt::Display for WrittenFormula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.body.fmt(out)?;
        self.definitions().iter().enumerate().try_for_each(|(index, definition)| {
            write!(out, "{} {definition}", if index == 0 { ", where" } else { ";" })
        })
    }
}

impl Notation {
    /// A quasipolynomial, in the contracted model's coordinates where that is shorter.
    pub fn formula(&self, function: &Quasipolynomial) -> WrittenFormula {
        let cosets = function.period().index();
        if cosets > MAX_COSETS {
            let [before, after] = ["a formula with", "cosets, too many to show"].map(Expr::Words);
            let body = Expr::Row(vec![before, Expr::Number(cosets.into()), after]);
            return WrittenFormula { body, ..self.sum_of(&[]) };
        }
        let sectors = match function.pieces() {
            [_] => vec![Sector {
                character: Character::new(&[], &Int::ONE),
                parts: function.pieces().to_vec(),
            }],
            _ => function.sectors(),
        };
        let direct = self.sum_of(&sectors);
        let quotient = function.group().quotient(&function.invariant_lattice());
        if quotient.free.iter().all(|form| unit_axis(form).is_some()) {
            return direct;
        }
        let contracted = self.contracted(&sectors, &quotient);
        let length = |formula: &WrittenFormula| formula.to_string().chars().count();
        if length(&contracted) < length(&direct) { contracted } else { direct }
    }

    /// A polynomial, treated as [`Notation::formula`] treats a quasipolynomial.
    pub fn short_polynomial(&self, polynomial: &Polynomial) -> WrittenFormula {
        let group = crate::algebra::ClassGroup::new(polynomial.variables(), &[]);
        self.formula(&Quasipolynomial::polynomial(&group, polynomial.clone()))
    }

    /// The sectors in the free coordinates of a quotient whose kernel leaves them unchanged.
    fn contracted(&self, sectors: &[Sector], quotient: &Quotient) -> WrittenFormula {
        let (rank, lifts) = (quotient.free.len(), &quotient.lifts);
        let mut fresh = self.fresh("uvwxyz", rank).into_iter();
        let (mut names, mut coordinates) = (Vec::new(), Vec::new());
        for form in &quotient.free {
            names.push(match unit_axis(form) {
                Some(axis) => self.names[axis].clone(),
                None => {
                    let name = fresh.next().expect("one was made for each form");
                    coordinates.push((name.clone(), self.linear(form)));
                    name
                }
            });
        }
        // The table's own variables follow, for characters that see the quotient's torsion.
        names.extend(self.names.iter().cloned());
        let descend = |Sector { character, parts }: &Sector| Sector {
            character: if lifts[rank..].iter().all(|lift| character.at(lift).is_zero()) {
                character.pull_back(&lifts[..rank])
            } else {
                let form = [vector::zero(rank), character.form.clone()].concat();
                Character::new(&form, &character.order)
            },
            parts: parts.iter().map(|part| part.on_span(&lifts[..rank])).collect(),
        };
        let sectors: Vec<Sector> = sectors.iter().map(descend).collect();
        WrittenFormula { coordinates, ..Notation { names }.sum_of(&sectors) }
    }

    fn sum_of(&self, sectors: &[Sector]) -> WrittenFormula {
        let (mut terms, mut periodic) = (Vec::new(), Vec::<PeriodicTerm>::new());
        for Sector { character, parts } in sectors {
            match &parts[..] {
                [only] if sectors.len() == 1 => terms = self.shortest(only).into_terms(),
                [only] => terms = self.polynomial(only).into_terms(),
                _ => periodic.extend(periodic_terms(character, parts)),
            }
        }
        let mut patterns: Vec<Vector> = Vec::new();
        for values in periodic.iter().filter_map(PeriodicTerm::table) {
            patterns.extend((!patterns.contains(values)).then(|| values.clone()));
        }
        let tables: Vec<_> = self.fresh("pq", patterns.len()).into_iter().zip(patterns).collect();
        terms.extend(periodic.iter().map(|periodic_term| periodic_term.written(self, &tables)));
        let argument = self.fresh("rs", 1).remove(0);
        WrittenFormula { body: Expr::sum(terms), coordinates: Vec::new(), tables, argument }
    }

    fn shortest(&self, polynomial: &Polynomial) -> Expr {
        let forms = self.factored(polynomial).into_iter().chain([self.polynomial(polynomial)]);
        forms.min_by_key(Expr::length).expect("one is always there")
    }

    /// The polynomial as a product of affine factors, such as `1/2 (a + 1)(a + 2)`, if it is one.
    fn factored(&self, polynomial: &Polynomial) -> Option<Expr> {
        let (rank, degree) = (polynomial.variables(), polynomial.degree());
        if degree < 2 || rank >= MAX_VARIABLES || polynomial.numerators().len() < 3 {
            return None;
        }
        let raise = |(monomial, value): &(Monomial, Int)| {
            let missing = monomial.degree()..degree;
            (missing.fold(*monomial, |term, _| term.times(Monomial::variable(rank))), value.clone())
        };
        let raised = polynomial.numerators().iter().map(raise).collect();
        let homogeneous = Polynomial::new(rank + 1, raised, polynomial.denominator().clone());
        let positive_at_zero =
            |form: Vector| if form[rank].is_negative() { vector::neg(&form) } else { form };
        let mut forms: Vec<_> =
            linear_factors(&homogeneous).into_iter().map(positive_at_zero).collect();
        forms.sort_by_key(|form| {
            (
                form[..rank].iter().filter(|entry| !entry.is_zero()).count(),
                vector::neg(&form[..rank]),
            )
        });
        let (mut product, mut factors) = (Polynomial::constant(rank, Int::ONE), Vec::new());
        for form in forms {
            let (count, linear, constant) =
                (homogeneous.multiplicity(&form), &form[..rank], &form[rank]);
            let factor = Polynomial::affine(linear, constant.clone(), Int::ONE);
            product = (0..count).fold(product, |product, _| &product * &factor);
            factors.push(self.affine(linear, constant).power(count));
        }
        let scale = &polynomial.terms()[0].1 / &product.terms()[0].1;
        (product.scaled(&scale) == *polynomial).then(|| Expr::sum(vec![Term::new(&scale, factors)]))
    }
}

/// The variable that a form picks out, if it is a single variable.
fn unit_axis(form: &[Int]) -> Option<usize> {
    let axis = form.iter().position(|entry| !entry.is_zero())?;
    (form == vector::unit(form.len(), axis)).then_some(axis)
}
