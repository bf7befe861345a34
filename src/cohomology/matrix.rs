//! A sparse matrix whose columns are monomials, and the order of them that gives the most pivots.

use super::elimination::{Echelon, Row};
use super::equation::{ORDERS, Weights};
use super::field;
use super::key::Key;
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use rustc_hash::FxHashMap;

/// Below this order, a search for a better order of the columns costs more than it saves.
const LEAST_REORDERED: usize = 300;
/// Any budget allows so many entries, and none more than the most: about 1 GB in all.
const LEAST_ENTRIES: u64 = 1 << 24;
const MOST_ENTRIES: u64 = 1 << 26;
/// A row or a column takes about as much memory as this many entries.
const ENTRIES_PER_LINE: usize = 8;
const NONE: u32 = u32::MAX;

/// It is built column by column, and its rows arise as they are met.
#[derive(Default)]
pub struct Matrix {
    weights: Vec<Weights>,
    /// Where each column's entries end.
    ends: Vec<usize>,
    /// Rows with values other than zero.
    entries: Vec<(u32, u32)>,
    rows: FxHashMap<Key, u32>,
    /// The columns that take part in each of some linear relations.
    pub relations: Vec<Vec<u32>>,
}

/// The columns that are kept, in their order, and how many of them lead no row.
struct Arrangement {
    columns: Vec<u32>,
    free: usize,
}

impl Matrix {
    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// Adds a column, which names no row twice.
    pub fn push(
        &mut self,
        weights: Weights,
        entries: impl Iterator<Item = (Key, u32)>,
        limit: &Limit,
    ) -> Result<(), Stop> {
        for (key, value) in entries {
            let next = self.rows.len() as u32;
            self.entries.push((*self.rows.entry(key).or_insert(next), value));
        }
        self.weights.push(weights);
        self.ends.push(self.entries.len());
        match (self.entries.len() + ENTRIES_PER_LINE * (self.rows.len() + self.width())) as u64 {
            size if size > MOST_ENTRIES => Err(OUT_OF_REACH),
            size if size > LEAST_ENTRIES.max(limit.budget.saturating_pow(2)) => {
                Err(Stop::Beyond(2 * size.isqrt()))
            }
            _ if self.width().is_multiple_of(1024) => limit.check(),
            _ => Ok(()),
        }
    }

    fn column(&self, at: u32) -> &[(u32, u32)] {
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.entries[start..self.ends[at as usize]]
    }

    /// The last column of a relation depends on earlier ones, so it is left out.
    fn arrangement(&self, order: usize) -> Arrangement {
        let weight = |column: &u32| self.weights[*column as usize][order];
        let mut columns: Vec<u32> = (0..self.width() as u32).collect();
        columns.sort_by(|a, b| weight(a).total_cmp(&weight(b)));
        let (mut places, mut is_kept) = (vec![0; columns.len()], vec![true; columns.len()]);
        columns.iter().enumerate().for_each(|(place, &column)| places[column as usize] = place);
        for relation in &self.relations {
            let last = relation.iter().max_by_key(|&&column| places[column as usize]);
            last.into_iter().for_each(|&column| is_kept[column as usize] = false);
        }
        columns.retain(|&column| is_kept[column as usize] && !self.column(column).is_empty());
        let mut is_met = vec![false; self.rows.len()];
        let is_free = |column: &&u32| {
            let met = |all: bool, entry: &(u32, u32)| {
                all & std::mem::replace(&mut is_met[entry.0 as usize], true)
            };
            self.column(**column).iter().fold(true, met)
        };
        Arrangement { free: columns.iter().filter(is_free).count(), columns }
    }

    /// The rank, which is known to be at most `bound`. What pivots leave must be within the budget.
    pub fn rank(self, bound: usize, limit: &Limit) -> Result<usize, Stop> {
        let mut best = self.arrangement(0);
        for order in 1..ORDERS {
            if best.free >= LEAST_REORDERED {
                limit.check()?;
                best = std::cmp::min_by_key(best, self.arrangement(order), |own| own.free);
            }
        }
        limit.admit(best.free as u64)?;
        let mut starts = vec![0; self.rows.len() + 1];
        let entries = || {
            best.columns.iter().zip(0..).flat_map(|(&column, place)| {
                self.column(column).iter().map(move |&(row, value)| (row as usize, place, value))
            })
        };
        entries().for_each(|(row, ..)| starts[row + 1] += 1);
        (1..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let (mut next, count) = (starts.clone(), starts[self.rows.len()]);
        let (mut columns, mut values) = (vec![0; count], vec![0; count]);
        for (row, place, value) in entries() {
            (columns[next[row]], values[next[row]]) = (place, value);
            next[row] += 1;
        }
        drop(self);
        // Of the rows with one lead, the shortest is the pivot.
        let (length, mut leaders) = (
            |row: u32| starts[row as usize + 1] - starts[row as usize],
            vec![NONE; best.columns.len()],
        );
        let filled = || (0..starts.len() as u32 - 1).filter(|&row| length(row) > 0);
        for row in filled() {
            let leader = &mut leaders[columns[starts[row as usize]] as usize];
            *leader = if *leader != NONE && length(*leader) <= length(row) { *leader } else { row };
        }
        let pivots: Vec<u32> = leaders.iter().copied().filter(|&row| row != NONE).collect();
        let leads: Vec<u32> = pivots.iter().map(|&row| values[starts[row as usize]]).collect();
        for (&row, scale) in pivots.iter().zip(field::inverses(&leads)) {
            let own = &mut values[starts[row as usize]..][..length(row)];
            own.iter_mut().for_each(|value| *value = field::times(*value, scale));
        }
        let whole = |row: u32| {
            let range = starts[row as usize]..starts[row as usize + 1];
            Row::of(&columns[range.clone()], &values[range])
        };
        let others = filled().filter(|&row| leaders[columns[starts[row as usize]] as usize] != row);
        let (pivots, others): (Vec<Row>, Vec<Row>) =
            (pivots.into_iter().map(whole).collect(), others.map(whole).collect());
        let terms = (bound, rayon::current_num_threads());
        Ok(Echelon::new(leaders.len(), &pivots, &others, terms, &|| limit.check())?.rank)
    }
}
