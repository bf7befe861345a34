//! The classes that may still be asked, smallest first, and those chosen so far.

use super::coverage::{Coverage, length};
use crate::algebra::{Vector, vector};
use crate::fit::floats;
use crate::table::{MAX_COORDINATE, Table};
use std::collections::BTreeSet;

/// Classes listed for an empty table, more for each of its rows, and the most ever.
const LISTED: (usize, usize, usize) = (8_000, 60, 300_000);

/// A class worth computing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// Its free coordinates, then its torsion residues.
    pub class: Vec<i64>,
    /// What its value would settle, in words.
    pub reason: String,
}

/// Which classes may be asked, and at what cost.
pub struct Limits<'a> {
    /// The least and greatest value of every coordinate, torsion included, if there is a box.
    pub ranges: Option<&'a [(i64, i64)]>,
    /// Nothing for a class that is not to be asked.
    pub price: &'a dyn Fn(&[i64]) -> Option<f64>,
    /// The cost below which classes are not worth putting off.
    pub negligible: f64,
}

impl Limits<'_> {
    /// The cost of a class, unless it is known, out of bounds or not to be asked.
    pub fn cost(&self, table: &Table, class: &[i64]) -> Option<f64> {
        let is_inside = class
            .iter()
            .zip(self.ranges.unwrap_or_default())
            .all(|(at, (low, high))| (low..=high).contains(&at));
        let is_new = is_inside
            && class.iter().all(|at| at.unsigned_abs() <= MAX_COORDINATE as u64)
            && table.find(class).is_none();
        is_new.then(|| (self.price)(class))?
    }
}

pub struct Spot {
    pub class: Vec<i64>,
    pub exact: Vector,
    pub size: f64,
}

impl Spot {
    pub fn direction(&self, coverage: &Coverage) -> Vec<f64> {
        coverage.direction(floats(&self.class))
    }
}

/// The smallest classes of a box in order. They are kept from one plan to the next.
#[derive(Default)]
pub struct Listing {
    ranges: Vec<(i64, i64)>,
    limit: usize,
    spots: Vec<Spot>,
}

impl Listing {
    fn cover(&mut self, ranges: &[(i64, i64)], table: &Table) {
        let (rank, limit) = (table.rank(), (LISTED.0 + LISTED.1 * table.len()).min(LISTED.2));
        if self.ranges == ranges && limit <= self.limit + self.limit / 2 {
            return;
        }
        let spot = |class: Vec<i64>| Spot {
            exact: vector::from_i64(&class),
            size: length(&class, rank),
            class,
        };
        let mut spots: Vec<Spot> =
            innermost(ranges, limit).map(spot).filter(|spot| spot.size > 0.0).collect();
        // Among equals, positive coordinates are the likelier to have sections.
        spots.sort_by_cached_key(|spot| {
            (spot.size.to_bits(), -spot.class[..rank].iter().sum::<i64>())
        });
        *self = Listing { ranges: ranges.to_vec(), limit, spots };
    }
}

pub struct Pool<'a> {
    table: &'a Table,
    limits: &'a Limits<'a>,
    /// The least and greatest value of every coordinate, torsion included.
    pub ranges: Vec<(i64, i64)>,
    spots: Vec<&'a Spot>,
    taken: BTreeSet<Vec<i64>>,
    largest_taken: f64,
    chosen: Vec<Suggestion>,
}

impl<'a> Pool<'a> {
    /// Without a box, the classes up to half as large again as the table's.
    pub fn new(
        coverage: &Coverage<'a>,
        limits: &'a Limits<'a>,
        listing: &'a mut Listing,
        chosen: Vec<Suggestion>,
    ) -> Pool<'a> {
        let table = coverage.table;
        let around_table = |axis: usize| {
            let levels = (0..table.len()).map(|row| table.class(row)[axis]);
            let (low, high) = levels.fold((0, 0), |(low, high), at| (at.min(low), at.max(high)));
            ((low + low / 2 - 3).max(-MAX_COORDINATE), (high + high / 2 + 4).min(MAX_COORDINATE))
        };
        let residues = table.torsion().iter().map(|&order| (0, i64::from(order) - 1));
        let ranges = limits.ranges.map_or_else(
            || (0..table.rank()).map(around_table).chain(residues).collect(),
            <[_]>::to_vec,
        );
        listing.cover(&ranges, table);
        let spots =
            listing.spots.iter().filter(|spot| limits.cost(table, &spot.class).is_some()).collect();
        let mut pool = Pool {
            table,
            limits,
            ranges,
            spots,
            taken: BTreeSet::new(),
            largest_taken: 0.0,
            chosen: Vec::new(),
        };
        for Suggestion { class, reason } in chosen {
            pool.take(class, &reason);
        }
        pool
    }

    pub fn is_inside(&self, class: &[i64]) -> bool {
        class.iter().zip(&self.ranges).all(|(at, (low, high))| (low..=high).contains(&at))
    }

    fn is_free(&self, class: &[i64]) -> bool {
        self.limits.cost(self.table, class).is_some() && !self.taken.contains(class)
    }

    /// The classes not yet chosen, smallest first.
    pub fn spots(&self) -> impl Iterator<Item = &'a Spot> {
        self.spots
            .iter()
            .copied()
            .filter(|spot| spot.size > self.largest_taken || !self.taken.contains(&spot.class))
    }

    /// Chooses a class, unless it is known, chosen already or out of bounds.
    pub fn take(&mut self, class: Vec<i64>, reason: &str) -> bool {
        let is_free = self.is_free(&class);
        if is_free {
            self.largest_taken = self.largest_taken.max(length(&class, self.table.rank()));
            self.taken.insert(class.clone());
            self.chosen.push(Suggestion { class, reason: reason.to_owned() });
        }
        is_free
    }

    pub fn take_all(&mut self, classes: Vec<Vec<i64>>, reason: &str) {
        for class in classes {
            self.take(class, reason);
        }
    }

    /// Chooses the `count` smallest classes that pass a test.
    pub fn take_smallest(
        &mut self,
        count: usize,
        reason: &str,
        mut test: impl FnMut(&Spot) -> bool,
    ) {
        let classes: Vec<Vec<i64>> = self
            .spots()
            .filter(|spot| test(spot))
            .take(count)
            .map(|spot| spot.class.clone())
            .collect();
        self.take_all(classes, reason);
    }

    pub fn chosen(&self) -> usize {
        self.chosen.len()
    }

    pub fn into_chosen(self) -> Vec<Suggestion> {
        self.chosen
    }
}

/// The classes of the largest part of a box, centred on its smallest class, that has at most `limit`.
fn innermost(ranges: &[(i64, i64)], limit: usize) -> impl Iterator<Item = Vec<i64>> + use<> {
    let clipped = |radius: i64| {
        let clip = |&(low, high): &(i64, i64)| {
            (low.max(0.clamp(low, high) - radius), high.min(0.clamp(low, high) + radius))
        };
        ranges.iter().map(clip).collect::<Vec<_>>()
    };
    let fits = |radius: i64| {
        clipped(radius).iter().map(|(low, high)| (high - low + 1) as f64).product::<f64>()
            <= limit as f64
    };
    let radius =
        (0..20).rev().fold(
            1,
            |radius, bit| if fits(radius + (1 << bit)) { radius + (1 << bit) } else { radius },
        );
    crate::algebra::combinatorics::lexicographic(clipped(radius)).take(limit)
}
