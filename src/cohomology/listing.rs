//! The monomials of a product of pieces, one by one.

use super::equation::{ORDERS, Polynomials, Weights, add_weights};
use super::key::{self, Key};
use super::page::{Piece, Term};
use crate::limit::Stop;
use crate::toric::Ambient;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

pub struct Listing {
    /// Those of each monomial on the chosen factors, one factor after another.
    exponents: Vec<i32>,
    width: usize,
    pub keys: Vec<Key>,
    pub weights: Vec<Weights>,
}

impl Listing {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn exponents(&self, at: usize) -> &[i32] {
        &self.exponents[at * self.width..][..self.width]
    }

    fn times(&self, other: &Listing) -> Listing {
        let (count, width) = (self.len() * other.len(), self.width + other.width);
        let (mut keys, mut weights) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut exponents = Vec::with_capacity(count * width);
        for left in 0..self.len() {
            for right in 0..other.len() {
                exponents.extend_from_slice(self.exponents(left));
                exponents.extend_from_slice(other.exponents(right));
                keys.push(self.keys[left] + other.keys[right]);
                weights.push(std::array::from_fn(|at| {
                    self.weights[left][at] + other.weights[right][at]
                }));
            }
        }
        Listing { exponents, width, keys, weights }
    }
}

/// Many terms share a piece, which is listed once.
pub struct Lister<'a> {
    ambient: &'a Ambient,
    polynomials: &'a Polynomials,
    coordinates: Vec<Key>,
    pieces: FxHashMap<*const Piece, Rc<Listing>>,
}

impl<'a> Lister<'a> {
    pub fn new(ambient: &'a Ambient, polynomials: &'a Polynomials) -> Lister<'a> {
        let coordinate = |ray| key::of_monomial([(ray, 1)].into_iter());
        let coordinates = (0..ambient.lattice.rays.len()).map(coordinate).collect();
        Lister { ambient, polynomials, coordinates, pieces: FxHashMap::default() }
    }

    fn piece(&mut self, factor: usize, piece: &Arc<Piece>) -> Result<Rc<Listing>, Stop> {
        if let Some(listing) = self.pieces.get(&Arc::as_ptr(piece)) {
            return Ok(listing.clone());
        }
        let factor = &self.ambient.factors[factor];
        let (exponents, width) = (piece.exponents(&factor.fan)?, factor.members.len());
        let named = |exponents: &[i32]| {
            let (mut key, mut weights) = (Key::default(), [0.0; ORDERS]);
            for (&ray, &exponent) in factor.members.iter().zip(exponents) {
                key += self.coordinates[ray] * std::num::Wrapping(i128::from(exponent) as u128);
                add_weights(&mut weights, exponent, &self.polynomials.weights[ray]);
            }
            (key, weights)
        };
        let (keys, weights) = exponents.chunks(width).map(named).unzip();
        let listing = Rc::new(Listing { exponents, width, keys, weights });
        self.pieces.insert(Arc::as_ptr(piece), listing.clone());
        Ok(listing)
    }

    /// The monomials of a term on some of the factors.
    pub fn list(&mut self, term: &Term, factors: &[usize]) -> Result<Listing, Stop> {
        let (keys, weights) = (vec![Key::default()], vec![[0.0; ORDERS]]);
        let one = Listing { exponents: Vec::new(), width: 0, keys, weights };
        factors
            .iter()
            .try_fold(one, |product, &at| Ok(product.times(&*self.piece(at, &term.pieces[at])?)))
    }
}
