//! The rank of one differential of a first page.

use super::equation::{Polynomials, Weights, add_weights};
use super::key::Key;
use super::listing::Lister;
use super::matrix::Matrix;
use super::page::Map;
use super::support::Space;
use super::transfer::{Entry, Transfer};
use crate::limit::{Limit, Stop};
use crate::toric::Ambient;
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Differential<'a> {
    pub ambient: &'a Ambient,
    pub spaces: &'a [Arc<Space>],
    pub polynomials: &'a Polynomials,
    pub limit: &'a Limit,
}

/// A basis vector of the source, with its image.
struct Column<'a> {
    key: Key,
    weights: Weights,
    image: &'a [&'a Entry],
    /// Of its monomial on the inert factors.
    inert: Key,
}

impl Column<'_> {
    fn entries(&self) -> impl Iterator<Item = (Key, u32)> {
        self.image.iter().map(|entry| (entry.key + self.inert, entry.value))
    }
}

impl Differential<'_> {
    fn columns(
        &self,
        map: &Map,
        mut visit: impl FnMut(Column) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        if map.sources.is_empty() {
            return Ok(());
        }
        let mut transfer = Transfer::new(self.ambient, self.spaces, self.polynomials, map);
        let mut lister = Lister::new(self.ambient, self.polynomials);
        for term in &map.sources {
            let active = lister.list(term, &transfer.active)?;
            let negative = lister.list(term, &transfer.negative)?;
            let positive = lister.list(term, &transfer.positive)?;
            // With the weights of its equations, no differential raises a weight.
            let mut leads = Weights::default();
            let own = self
                .polynomials
                .leads
                .iter()
                .enumerate()
                .filter(|(at, _)| term.equations >> at & 1 == 1);
            own.for_each(|(_, lead)| add_weights(&mut leads, 1, lead));
            for (class, cocycles) in transfer.classes(term)? {
                for first in 0..active.len() {
                    let monomial = (active.exponents(first), active.keys[first]);
                    let whole = transfer.image(term.equations, monomial, &cocycles, self.limit)?;
                    for second in 0..negative.len() {
                        let exponents = negative.exponents(second);
                        let survives = |entry: &&Entry| {
                            entry.raises.iter().all(|&(at, by)| exponents[at] + by < 0)
                        };
                        let image: Vec<&Entry> = whole.iter().filter(survives).collect();
                        for third in 0..positive.len() {
                            let inert = negative.keys[second] + positive.keys[third];
                            let parts = [
                                &leads,
                                &active.weights[first],
                                &negative.weights[second],
                                &positive.weights[third],
                            ];
                            let weights = std::array::from_fn(|order| {
                                parts.iter().map(|part| part[order]).sum()
                            });
                            visit(Column {
                                key: class + active.keys[first] + inert,
                                weights,
                                image: &image,
                                inert,
                            })?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The rank of a map, which is at most `bound`. The map `before` it gives relations among its columns.
    pub fn rank(&self, map: &Map, before: Option<&Map>, bound: usize) -> Result<usize, Stop> {
        let (mut matrix, mut numbers) = (Matrix::default(), FxHashMap::default());
        self.columns(map, |column| {
            numbers.extend(before.map(|_| (column.key, matrix.width() as u32)));
            matrix.push(column.weights, column.entries(), self.limit)
        })?;
        if let Some(before) = before {
            // What has no column maps to zero, and so may be left out of a relation.
            self.columns(before, |column| {
                matrix.relations.push(
                    column.entries().filter_map(|(key, _)| numbers.get(&key).copied()).collect(),
                );
                Ok(())
            })?;
        }
        matrix.rank(bound, self.limit)
    }
}
