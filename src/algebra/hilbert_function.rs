//! The coefficients of `∏ (1 − t^relation) / ∏ (1 − t^generator)`: one quasipolynomial on each cone
//! of the secondary fan of the generators, which is the sum of the terms of its vertices.

use super::brion::{self, Term};
use super::combinatorics::binomial;
use super::secondary_fan::SecondaryFan;
use super::{Character, Int, Period, Polynomial, Quasipolynomial, Rational, Vector, vector};
use num_traits::{Signed, Zero};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

/// The most multiplications that the series of all bases may take.
const MAX_SERIES_STEPS: u64 = 1_000_000_000;
/// The most coefficients of all terms together, and of one formula.
const MAX_COEFFICIENTS: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum HilbertError {
    #[error("the formulae have too many cosets and terms to list")]
    TooPeriodic,
    #[error(
        "no relations of these degrees are a regular sequence: they leave too large a dimension"
    )]
    NotRegular,
}

impl From<HilbertError> for String {
    fn from(error: HilbertError) -> String {
        error.to_string()
    }
}

/// Where the quasipolynomials are proved to give the coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Unproved,
    /// Inside the cone of the generators.
    Interior,
    /// On its boundary too.
    Closed,
}

/// A basis's term is computed when it is first needed.
#[derive(Debug)]
pub(crate) struct HilbertFunction {
    fan: Arc<SecondaryFan>,
    relations: Vec<Vector>,
    dimension: usize,
    weights: Vector,
    terms: Vec<(Period, OnceLock<Term>, OnceLock<Quasipolynomial>)>,
}

impl HilbertFunction {
    /// The generators span a pointed cone, and the formulae have degree `dimension` at most.
    pub fn new(
        fan: Arc<SecondaryFan>,
        relations: Vec<Vector>,
        dimension: usize,
    ) -> Result<HilbertFunction, HilbertError> {
        let term = |basis| Some((fan.period(basis)?, OnceLock::new(), OnceLock::new()));
        let terms: Option<Vec<_>> = fan.bases().iter().map(term).collect();
        let terms = terms.ok_or(HilbertError::TooPeriodic)?;
        let cosets: usize = terms.iter().map(|term| term.0.index()).sum();
        let edges = (fan.generators().len() - fan.group().rank) as u64;
        if cosets as u64 * edges.pow(3) > MAX_SERIES_STEPS {
            return Err(HilbertError::TooPeriodic);
        }
        let weights = brion::generic_weights(&fan);
        let function = HilbertFunction { fan, relations, dimension, weights, terms };
        function.afford(cosets).map(|()| function)
    }

    pub fn fan(&self) -> &SecondaryFan {
        &self.fan
    }

    fn afford(&self, cosets: usize) -> Result<(), HilbertError> {
        let terms = binomial(self.fan.group().rank + self.dimension, self.dimension);
        let is_modest = terms.saturating_mul(cosets as u64) <= MAX_COEFFICIENTS;
        if is_modest { Ok(()) } else { Err(HilbertError::TooPeriodic) }
    }

    fn term(&self, at: usize) -> &Term {
        let (cosets, term, _) = &self.terms[at];
        let basis = (&self.fan.bases()[at], cosets);
        term.get_or_init(|| Term::new(&self.fan, basis, &self.relations, &self.weights))
    }

    fn term_formula(&self, at: usize) -> &Quasipolynomial {
        self.terms[at].2.get_or_init(|| self.term(at).formula(self.fan.group()))
    }

    /// Checks that no term has too high a degree. It must pass before a formula is asked for,
    /// unless the relations are known to be a regular sequence.
    pub fn check_degree(&self) -> Result<(), HilbertError> {
        let fits = |at| self.term(at).degree() <= self.dimension;
        let is_regular = (0..self.terms.len()).into_par_iter().all(fits);
        if is_regular { Ok(()) } else { Err(HilbertError::NotRegular) }
    }

    /// The value of the formula of a cone that holds a class; 0 if none does. See [`Reach`].
    pub fn at(&self, class: &[Int]) -> Int {
        let vertices = self.fan.vertices_near(&[class]).into_iter();
        vertices.map(|at| self.term(at).at(class)).sum::<Rational>().to_integer()
    }

    /// A period of a cone's formula.
    pub fn period(&self, vertices: &[usize]) -> Result<Period, HilbertError> {
        let characters: BTreeSet<_> =
            vertices.iter().flat_map(|&at| self.term_formula(at).period().characters()).collect();
        let group = self.fan.group();
        let refine = |period: Period, character: &Character| {
            period.meet(&Period::kernel_of(group, std::slice::from_ref(character))?, group)
        };
        let period = characters.into_iter().try_fold(Period::trivial(group), refine);
        period.ok_or(HilbertError::TooPeriodic)
    }

    /// The formula of a cone.
    pub fn formula(&self, vertices: &[usize]) -> Result<Quasipolynomial, HilbertError> {
        let (group, period) = (self.fan.group(), self.period(vertices)?);
        self.afford(period.index())?;
        // Terms with one period are added first, on their own few cosets.
        let mut sums: Vec<(&Period, Vec<Polynomial>)> = Vec::new();
        for term in vertices.iter().map(|&at| self.term_formula(at)) {
            match sums.iter_mut().find(|sum| sum.0 == term.period()) {
                Some((_, pieces)) => {
                    pieces
                        .iter_mut()
                        .zip(term.pieces())
                        .for_each(|(sum, piece)| *sum = &*sum + piece);
                }
                None => sums.push((term.period(), term.pieces().to_vec())),
            }
        }
        Ok(Quasipolynomial::from_fn(group, period, |class| {
            let pieces = sums.iter().map(|(period, pieces)| &pieces[period.coset(class)]);
            pieces.fold(Polynomial::zero(group.rank), |sum, piece| &sum + piece)
        }))
    }

    /// A cone's quasipolynomial counts monomials on the whole cone less the open zonotope of the
    /// generators (Szenes and Vergne). The relations shift the count by their sums, so it is
    /// right wherever the zonotope has room for those sums across every wall.
    pub fn reach(&self) -> Reach {
        let generators = self.fan.generators();
        let across = |normal: &Vector| {
            let extent = |degrees: &[Vector]| -> Int {
                degrees.iter().map(|degree| vector::dot(normal, degree).max(Int::ZERO)).sum()
            };
            let room = extent(generators) - extent(&self.relations);
            let is_outer = generators.iter().all(|x| !vector::dot(normal, x).is_negative());
            match room {
                _ if room.is_positive() => Reach::Closed,
                _ if room.is_zero() && is_outer => Reach::Interior,
                _ => Reach::Unproved,
            }
        };
        self.fan.walls().into_iter().map(across).min().unwrap_or(Reach::Closed)
    }
}
