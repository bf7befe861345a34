//! The first page of the Koszul spectral sequence: the cohomology on the toric variety of a divisor
//! less each sum of equations.

use super::nerve::Nerve;
use super::support::{Part, Support};
use crate::algebra::{Int, Vector, vector};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use crate::toric::{Ambient, Fan, Rays};
use num_traits::Zero;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const MAX_TERMS: usize = 1 << 21;

/// A set of equations, one bit each.
pub type Subset = u32;

/// What one factor gives to a term: monomials with one set of negative rays, in one degree.
#[derive(Debug)]
pub struct Piece {
    part: Arc<Part>,
    /// Whether each exponent e of the part stands for −1 − e.
    is_dual: bool,
    pub negative: Rays,
    pub degree: usize,
    /// The classes that each monomial has.
    pub rank: usize,
}

/// A tensor product of one piece for each factor.
#[derive(Debug)]
pub struct Term {
    pub equations: Subset,
    /// The group of the variety that it can reach: its degrees, less one for each equation.
    pub index: i64,
    pub pieces: Vec<Arc<Piece>>,
    pub size: Int,
}

#[derive(Debug)]
pub struct Page {
    pub terms: Vec<Term>,
}

/// The terms of a differential that have something to map to, and those that they map to.
pub struct Map<'a> {
    pub sources: Vec<&'a Term>,
    pub targets: Vec<&'a Term>,
}

impl Piece {
    /// The exponents of the monomials, one list after another.
    pub fn exponents(&self, fan: &Fan) -> Result<Vec<i32>, Stop> {
        let mut exponents = self.part.exponents(fan)?;
        if self.is_dual {
            exponents.iter_mut().for_each(|exponent| *exponent = -1 - *exponent);
        }
        Ok(exponents)
    }

    fn dual(&self, dimension: usize) -> Piece {
        let mut negative = self.negative.clone();
        negative.toggle_range(..);
        let (part, degree) = (self.part.clone(), dimension - self.degree);
        Piece { part, is_dual: !self.is_dual, negative, degree, rank: self.rank }
    }
}

impl Term {
    /// Whether multiplying by some of its equations can lead to another term.
    fn reaches(&self, other: &Term) -> bool {
        let mut pairs = self.pieces.iter().zip(&other.pieces);
        other.equations & !self.equations == 0
            && other.equations != self.equations
            && pairs.all(|(own, other)| {
                other.degree <= own.degree && other.negative.is_subset(&own.negative)
            })
    }
}

pub fn total<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Int {
    terms.into_iter().map(|term| term.size.clone()).sum()
}

impl<'a> Map<'a> {
    pub fn between(
        mut sources: Vec<&'a Term>,
        mut targets: Vec<&'a Term>,
        limit: &Limit,
    ) -> Result<Map<'a>, Stop> {
        sources.retain(|source| {
            limit.check().is_ok() && targets.iter().any(|target| source.reaches(target))
        });
        targets.retain(|target| {
            limit.check().is_ok() && sources.iter().any(|source| source.reaches(target))
        });
        limit.check().map(|()| Map { sources, targets })
    }

    /// The dimensions of its two sides.
    pub fn sizes(&self) -> [Int; 2] {
        [&self.sources, &self.targets].map(|terms| total(terms.iter().copied()))
    }
}

/// Decides one equation after another. A factor is looked at once its last equation is decided, and
/// most sets of equations end early, at a factor without cohomology.
struct Search<'a, N> {
    ambient: &'a Ambient,
    supports: &'a [Support<N>],
    equations: &'a [Vector],
    limit: &'a Limit,
    heights: Vector,
    /// For each factor, the equations that have its coordinates.
    involved: Vec<Subset>,
    pieces: FxHashMap<(usize, Subset), Vec<Arc<Piece>>>,
    terms: &'a mut Vec<Term>,
}

impl<N: Nerve> Search<'_, N> {
    fn has_pieces(&mut self, at: usize, chosen: Subset) -> Result<bool, Stop> {
        let (factor, own) = (&self.ambient.factors[at], chosen & self.involved[at]);
        if let Some(pieces) = self.pieces.get(&(at, own)) {
            return Ok(!pieces.is_empty());
        }
        let equations =
            self.equations.iter().enumerate().filter(|(number, _)| own >> number & 1 == 1);
        let heights = equations.fold(factor.part(&self.heights), |heights, (_, equation)| {
            vector::sub(&heights, &factor.part(equation))
        });
        let mut pieces = Vec::new();
        for part in self.supports[at].parts(&heights, self.limit)?.iter() {
            for (degree, &rank) in part.ranks.iter().enumerate().filter(|pair| *pair.1 > 0) {
                let (part, negative) = (part.clone(), part.negative.clone());
                pieces.push(Arc::new(Piece { part, is_dual: false, negative, degree, rank }));
            }
        }
        Ok(!self.pieces.entry((at, own)).or_insert(pieces).is_empty())
    }

    fn decide(&mut self, decided: u32, chosen: Subset) -> Result<(), Stop> {
        for at in 0..self.involved.len() {
            let is_due = Subset::BITS - self.involved[at].leading_zeros() == decided;
            if is_due && !self.has_pieces(at, chosen)? {
                return Ok(());
            }
        }
        if decided as usize == self.equations.len() {
            return self.multiply(chosen, &mut Vec::new());
        }
        self.limit.check()?;
        self.decide(decided + 1, chosen)?;
        self.decide(decided + 1, chosen | 1 << decided)
    }

    fn multiply(&mut self, equations: Subset, chosen: &mut Vec<Arc<Piece>>) -> Result<(), Stop> {
        if let Some(involved) = self.involved.get(chosen.len()) {
            return self.pieces[&(chosen.len(), equations & involved)]
                .clone()
                .into_iter()
                .try_for_each(|piece| {
                    chosen.push(piece);
                    self.multiply(equations, chosen).map(|()| _ = chosen.pop())
                });
        }
        let degree: usize = chosen.iter().map(|piece| piece.degree).sum();
        self.terms.push(Term {
            equations,
            index: degree as i64 - i64::from(equations.count_ones()),
            size: chosen.iter().map(|piece| &piece.part.count * Int::from(piece.rank)).product(),
            pieces: chosen.clone(),
        });
        if self.terms.len() <= MAX_TERMS { Ok(()) } else { Err(OUT_OF_REACH) }
    }
}

impl Page {
    /// Each equation is given by the exponents of one of its monomials.
    pub fn new<N: Nerve>(
        (ambient, supports): (&Ambient, &[Support<N>]),
        equations: &[Vector],
        heights: &[Int],
        limit: &Limit,
    ) -> Result<Page, Stop> {
        let involved = |members: &[usize]| -> Subset {
            let has = |equation: &Vector| members.iter().any(|&ray| !equation[ray].is_zero());
            equations
                .iter()
                .enumerate()
                .map(|(at, equation)| Subset::from(has(equation)) << at)
                .sum()
        };
        let mut terms = Vec::new();
        for twist in &ambient.twists {
            let mut search = Search {
                heights: vector::add(heights, twist),
                involved: ambient.factors.iter().map(|factor| involved(&factor.members)).collect(),
                pieces: FxHashMap::default(),
                terms: &mut terms,
                ambient,
                supports,
                equations,
                limit,
            };
            search.decide(0, 0)?;
        }
        Ok(Page { terms })
    }

    pub fn at(&self, index: i64) -> Vec<&Term> {
        self.terms.iter().filter(|term| term.index == index).collect()
    }

    /// The alternating sum of the dimensions at some indices, which counts `even` positively.
    pub fn alternating(&self, indices: impl std::ops::RangeBounds<i64>, even: i64) -> Int {
        let signed = |term: &Term| {
            if (term.index - even) % 2 == 0 { term.size.clone() } else { -&term.size }
        };
        self.terms.iter().filter(|term| indices.contains(&term.index)).map(signed).sum()
    }

    /// The page of the Serre dual class, on a variety with this many equations.
    pub fn dual(&self, ambient: &Ambient, equations: usize) -> Page {
        let mut duals = FxHashMap::default();
        let mut term = |term: &Term| {
            let mut piece = |piece: &Arc<Piece>, dimension| {
                let dual = duals.entry(Arc::as_ptr(piece));
                Arc::clone(dual.or_insert_with(|| Arc::new(piece.dual(dimension))))
            };
            let pieces = term.pieces.iter().zip(&ambient.factors);
            Term {
                equations: term.equations ^ ((1 << equations) - 1),
                index: (ambient.dimension() - equations) as i64 - term.index,
                pieces: pieces.map(|(own, factor)| piece(own, factor.fan.dimension())).collect(),
                size: term.size.clone(),
            }
        };
        Page { terms: self.terms.iter().map(&mut term).collect() }
    }
}
