//! The table itself: distinct classes in lexicographic order, each with its h0.

use super::error::quote;
use crate::algebra::Int;
use serde::{Deserialize, Serialize};

/// The most coordinates, free and torsion together, that a class may have.
pub const MAX_WIDTH: usize = 16;
/// The largest absolute value of a coordinate in a table.
pub const MAX_COORDINATE: i64 = 1_000_000_000_000;

/// An input that rows came from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// The file's name, without its folder.
    pub name: String,
    /// The SHA-256 of its bytes, in hexadecimal.
    pub sha256: String,
}

/// Where a row was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Location {
    /// Index into the table's sources.
    pub source: u32,
    /// Line number from 1, or 0 for a row that no file holds.
    pub line: u32,
}

/// The Euler characteristic of a row, and its last group if it lists them all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Higher {
    pub euler: Int,
    pub top: Option<Int>,
}

/// Values of h0 on finitely many divisor classes.
///
/// Rows are distinct and sorted by class, so nothing downstream depends on the input's order.
/// Torsion residues lie in `0..n` and values are not negative.
#[derive(Clone, Debug)]
pub struct Table {
    /// Names of the free coordinates, then of the torsion coordinates (with their `_mod<n>`).
    pub(super) variables: Vec<String>,
    /// Whether the names are the input's or the user's, and not made up by the reader.
    pub(super) is_named: bool,
    pub(super) torsion: Vec<u32>,
    pub(super) coordinates: Vec<i64>,
    pub(super) values: Vec<Int>,
    /// Per row, as far as it reaches, what the input gave of the higher groups.
    pub(super) higher: Vec<Option<Higher>>,
    pub(super) locations: Vec<Location>,
    pub(super) sources: Vec<Source>,
    /// Sorted classes that are no rows, one after another.
    pub(super) missing: Vec<i64>,
    pub(super) notices: Vec<String>,
}

/// Checks the names and torsion orders of a table.
pub(super) fn check_group(variables: &[String], torsion: &[u32]) -> Result<(), String> {
    check_width(variables.len())?;
    if variables.len() <= torsion.len() {
        return Err("a class needs at least one free coordinate".into());
    }
    if let Some(order) = torsion.iter().find(|&&order| order < 2) {
        return Err(format!("a torsion coordinate has order at least 2, not {order}"));
    }
    for (place, name) in variables.iter().enumerate() {
        if name.is_empty() {
            return Err(format!("coordinate {} has no name", place + 1));
        }
        if variables[..place].contains(name) {
            return Err(format!("two coordinates are named {}", quote(name)));
        }
    }
    Ok(())
}

pub(super) fn check_width(width: usize) -> Result<(), String> {
    match width {
        0..=MAX_WIDTH => Ok(()),
        _ => Err(format!("a class has {width} coordinates, and the limit is {MAX_WIDTH}")),
    }
}

/// Reduces the residues at the end of a class, and checks the size of its coordinates.
#[inline]
pub(super) fn normalise(class: &mut [i64], torsion: &[u32]) -> Result<(), String> {
    for (residue, &order) in class.iter_mut().rev().zip(torsion.iter().rev()) {
        *residue = residue.rem_euclid(order.into());
    }
    match class.iter().find(|x| x.unsigned_abs() > MAX_COORDINATE as u64) {
        Some(coordinate) => Err(beyond_limit(coordinate)),
        None => Ok(()),
    }
}

pub(super) fn beyond_limit(coordinate: impl std::fmt::Display) -> String {
    format!("the coordinate {} is beyond the limit of 10^12", quote(&coordinate.to_string()))
}

impl Table {
    /// Warnings about the input, and the readings chosen where it allowed several.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Records classes whose value was sought and not found. Their residues must be reduced.
    pub(crate) fn add_missing(&mut self, classes: impl IntoIterator<Item = impl AsRef<[i64]>>) {
        let added: Vec<_> = classes.into_iter().collect();
        let unknown = added.iter().map(AsRef::as_ref).filter(|class| self.find(class).is_none());
        let mut all: Vec<&[i64]> = self.unanswered().chain(unknown).collect();
        all.sort_unstable();
        all.dedup();
        self.missing = all.concat();
    }

    /// The names of the coordinates: the free ones, then the torsion ones.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The orders of the torsion coordinates.
    pub fn torsion(&self) -> &[u32] {
        &self.torsion
    }

    /// The number of free coordinates.
    pub fn rank(&self) -> usize {
        self.variables.len() - self.torsion.len()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// Each class with its value, in the order of the classes.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&[i64], &Int)> {
        self.coordinates.chunks_exact(self.variables.len()).zip(&self.values)
    }

    /// The classes whose value was sought and not found, sorted. They are not asked for again.
    pub fn unanswered(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        self.missing.chunks_exact(self.variables.len())
    }

    /// The class of a row: free coordinates, then torsion residues.
    #[inline]
    pub(crate) fn class(&self, row: usize) -> &[i64] {
        let width = self.variables.len();
        &self.coordinates[row * width..(row + 1) * width]
    }

    #[inline]
    pub(crate) fn value(&self, row: usize) -> &Int {
        &self.values[row]
    }

    pub(crate) fn euler_characteristic(&self, row: usize) -> Option<&Int> {
        Some(&self.higher(row)?.euler)
    }

    pub(super) fn higher(&self, row: usize) -> Option<&Higher> {
        self.higher.get(row)?.as_ref()
    }

    pub(crate) fn location(&self, row: usize) -> Location {
        self.locations[row]
    }

    pub(crate) fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// The value at the zero class, which is 1 in every table of h0.
    pub(super) fn at_zero(&self) -> Option<&Int> {
        self.find(&vec![0; self.variables.len()]).map(|row| self.value(row))
    }

    /// The row that holds a class, whose torsion residues must be reduced.
    pub(crate) fn find(&self, class: &[i64]) -> Option<usize> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = (low + high) / 2;
            match self.class(middle).cmp(class) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => return Some(middle),
            }
        }
        None
    }
}
