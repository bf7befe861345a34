//! Rows in the order of the input, and how they become a sorted table of distinct classes.

use super::error::{TableError, count, printable};
use super::names::default_names;
use super::rows::{Higher, Location, Source, Table, check_group, check_width, normalise};
use crate::algebra::Int;
use num_traits::Signed;

impl Table {
    /// A table from classes and values held in memory.
    ///
    /// The last variables are the torsion coordinates, one for each order in `torsion`. Rows may
    /// come in any order, and may repeat with the same value.
    ///
    /// ```
    /// use moriscope::{Int, Table};
    /// let plane = (0..10).map(|a| (vec![a], Int::from((a + 1) * (a + 2) / 2)));
    /// let table = Table::from_rows(vec!["a".into()], vec![], plane)?;
    /// assert_eq!((table.rank(), table.len()), (1, 10));
    /// # Ok::<(), moriscope::TableError>(())
    /// ```
    pub fn from_rows(
        variables: Vec<String>,
        torsion: Vec<u32>,
        rows: impl IntoIterator<Item = (Vec<i64>, Int)>,
    ) -> Result<Table, TableError> {
        check_group(&variables, &torsion).map_err(TableError::new)?;
        let mut unsorted = Unsorted::default();
        for (mut class, value) in rows {
            if class.len() != variables.len() {
                let (class, expected) = (show_class(&class), count(variables.len(), "coordinate"));
                return Err(TableError::new(format!("the class {class} should have {expected}")));
            }
            if value.is_negative() {
                let class = show_class(&class);
                return Err(TableError::new(format!("h0 of {class} is negative: {value}")));
            }
            normalise(&mut class, &torsion).map_err(TableError::new)?;
            unsorted.push(&class, value, None, Location::default());
        }
        unsorted.into_table(variables, torsion, Vec::new())
    }

    /// A table without rows, whose coordinates are named `a`, `b`, ... and `t1_mod<n>`, ...
    pub fn empty(rank: usize, torsion: &[u32]) -> Result<Table, TableError> {
        check_width(rank.saturating_add(torsion.len())).map_err(TableError::new)?;
        Table::from_rows(default_names(rank, torsion), torsion.to_vec(), [])
    }

    /// Adds to the [unanswered](Table::unanswered) classes those of a list that have no value.
    pub fn add_unanswered(
        &mut self,
        classes: impl IntoIterator<Item = Vec<i64>>,
    ) -> Result<(), TableError> {
        let rows = classes.into_iter().map(|class| (class, Int::ZERO));
        let checked = Table::from_rows(self.variables.clone(), self.torsion.clone(), rows)?;
        self.add_missing(checked.rows().map(|(class, _)| class));
        Ok(())
    }
}

/// Rows as they were read. Classes list their free coordinates first, with residues reduced.
#[derive(Default)]
pub(super) struct Unsorted {
    pub coordinates: Vec<i64>,
    pub values: Vec<Int>,
    /// May be shorter than `values`: the rows beyond its end have no Euler characteristic.
    pub higher: Vec<Option<Higher>>,
    pub locations: Vec<Location>,
    /// Classes without a value, one after another.
    pub missing: Vec<i64>,
}

impl Unsorted {
    #[inline]
    pub fn push(&mut self, class: &[i64], value: Int, higher: Option<Higher>, location: Location) {
        if higher.is_some() {
            self.higher.resize(self.values.len(), None);
            self.higher.push(higher);
        }
        self.coordinates.extend_from_slice(class);
        self.values.push(value);
        self.locations.push(location);
    }

    /// Sorts the rows and drops repeats. A class with two different values is refused.
    pub fn into_table(
        mut self,
        variables: Vec<String>,
        torsion: Vec<u32>,
        sources: Vec<Source>,
    ) -> Result<Table, TableError> {
        let width = variables.len();
        if !self.coordinates.chunks_exact(width).is_sorted_by(|a, b| a < b) {
            self = self.sorted(width, &sources)?;
        }
        let Unsorted { coordinates, values, higher, locations, missing } = self;
        let mut table = Table {
            variables,
            is_named: true,
            torsion,
            coordinates,
            values,
            higher,
            locations,
            sources,
            missing: Vec::new(),
            notices: Vec::new(),
        };
        table.add_missing(missing.chunks_exact(width));
        Ok(table)
    }

    fn sorted(mut self, width: usize, sources: &[Source]) -> Result<Unsorted, TableError> {
        if !self.higher.is_empty() {
            self.higher.resize(self.values.len(), None);
        }
        let bounds = Bounds::around(&self.coordinates, width);
        let order = match bounds.cells().filter(|&cells| cells <= 4 * self.values.len() as u64) {
            Some(cells) => self.sort_in_box(&bounds, cells as usize, sources)?,
            None => self.sort_scattered(&bounds, sources)?,
        };
        self.values = gather(self.values, &order);
        self.higher = gather(self.higher, &order);
        self.locations = gather(self.locations, &order);
        Ok(self)
    }

    /// Sorts classes that fill much of their box, as most tables do: each goes straight to its
    /// cell. Returns the row that each sorted class came from.
    fn sort_in_box(
        &mut self,
        bounds: &Bounds,
        cells: usize,
        sources: &[Source],
    ) -> Result<Vec<u32>, TableError> {
        const EMPTY: u32 = u32::MAX;
        let width = bounds.0.len();
        let mut rows = vec![EMPTY; cells];
        // A loop of their own lets the processor overlap the cache misses of the next one.
        let places: Vec<u32> =
            self.coordinates.chunks_exact(width).map(|class| bounds.cell(class) as u32).collect();
        for (row, place) in (0..).zip(places) {
            match rows[place as usize] {
                EMPTY => rows[place as usize] = row,
                first => self.absorb(first as usize, row as usize, width, sources)?,
            }
        }
        self.coordinates.clear();
        let mut class: Vec<i64> = bounds.0.iter().map(|&(low, _)| low).collect();
        rows.retain(|&row| {
            if row != EMPTY {
                self.coordinates.extend_from_slice(&class);
            }
            bounds.advance(&mut class);
            row != EMPTY
        });
        Ok(rows)
    }

    /// Sorts any classes, and returns the row that each sorted class came from.
    fn sort_scattered(
        &mut self,
        bounds: &Bounds,
        sources: &[Source],
    ) -> Result<Vec<u32>, TableError> {
        let (width, count) = (bounds.0.len(), self.values.len() as u64);
        let place = |row: u32| row as usize * width..(row as usize + 1) * width;
        let mut order: Vec<u32> = (0..count as u32).collect();
        if bounds.cells().and_then(|cells| cells.checked_mul(count)).is_some() {
            let key =
                |&row: &u32| bounds.cell(&self.coordinates[place(row)]) * count + u64::from(row);
            let mut keys: Vec<u64> = order.iter().map(key).collect();
            keys.sort_unstable();
            order = keys.iter().map(|key| (key % count) as u32).collect();
        } else {
            order.sort_by_key(|&row| &self.coordinates[place(row)]);
        }
        let (mut kept, mut coordinates) = (Vec::new(), Vec::with_capacity(self.coordinates.len()));
        for row in order {
            match kept.last() {
                Some(&first) if coordinates.ends_with(&self.coordinates[place(row)]) => {
                    self.absorb(first as usize, row as usize, width, sources)?;
                }
                _ => {
                    coordinates.extend_from_slice(&self.coordinates[place(row)]);
                    kept.push(row);
                }
            }
        }
        self.coordinates = coordinates;
        Ok(kept)
    }

    /// Checks a later row of the same class against the first, which inherits what it adds.
    #[cold]
    fn absorb(
        &mut self,
        first: usize,
        repeat: usize,
        width: usize,
        sources: &[Source],
    ) -> Result<(), TableError> {
        if self.values[first] != self.values[repeat] {
            let class = &self.coordinates[first * width..][..width];
            return Err(self.conflict(class, first, repeat, sources));
        }
        if self.higher.get(first) == Some(&None) {
            self.higher.swap(first, repeat);
        }
        Ok(())
    }

    fn conflict(
        &self,
        class: &[i64],
        first: usize,
        second: usize,
        sources: &[Source],
    ) -> TableError {
        let (earlier, later) = (self.locations[first], self.locations[second]);
        let name = |location: Location| sources.get(location.source as usize).map(|s| &s.name);
        let elsewhere = match name(earlier) {
            _ if earlier.line == 0 => "in an earlier row".to_owned(),
            Some(file) if earlier.source != later.source => {
                format!("in {}, line {}", printable(file), earlier.line)
            }
            _ => format!("on line {}", earlier.line),
        };
        let (class, old, new) = (show_class(class), &self.values[first], &self.values[second]);
        let cause = format!("the class {class} has h0 = {new} here, but h0 = {old} {elsewhere}");
        let error = TableError::at(later.line, cause);
        match name(later) {
            Some(file) if later.line > 0 && sources.len() > 1 => error.in_file(file),
            _ => error,
        }
    }
}

pub(super) fn show_class(class: &[i64]) -> String {
    format!("({})", class.iter().map(i64::to_string).collect::<Vec<_>>().join(", "))
}

fn gather<T: Clone>(items: Vec<T>, order: &[u32]) -> Vec<T> {
    if items.is_empty() {
        return items;
    }
    order.iter().map(|&row| items[row as usize].clone()).collect()
}

/// The least and greatest value of each coordinate.
struct Bounds(Vec<(i64, i64)>);

impl Bounds {
    fn around(coordinates: &[i64], width: usize) -> Bounds {
        let mut bounds = vec![(i64::MAX, i64::MIN); width];
        for class in coordinates.chunks_exact(width) {
            for ((low, high), &x) in bounds.iter_mut().zip(class) {
                (*low, *high) = (x.min(*low), x.max(*high));
            }
        }
        Bounds(bounds)
    }

    /// The number of classes in the box, if it fits a machine word.
    fn cells(&self) -> Option<u64> {
        self.0.iter().map(|&(low, high)| high.abs_diff(low) + 1).try_fold(1, u64::checked_mul)
    }

    /// How many classes of the box come before this one.
    #[inline]
    fn cell(&self, class: &[i64]) -> u64 {
        let digits = class.iter().zip(&self.0);
        digits.fold(0, |cell, (x, &(low, high))| cell * (high.abs_diff(low) + 1) + x.abs_diff(low))
    }

    /// Moves to the next class of the box.
    #[inline]
    fn advance(&self, class: &mut [i64]) {
        for (x, &(low, high)) in class.iter_mut().zip(&self.0).rev() {
            *x = if *x < high { *x + 1 } else { low };
            if *x > low {
                break;
            }
        }
    }
}
