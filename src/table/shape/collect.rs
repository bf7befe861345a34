//! Checks the rows that a reader finds, sets aside the missing values, and makes the table.

use super::layout::Layout;
use crate::algebra::Int;
use crate::table::error::{NO_ROWS, TableError, count, quote};
use crate::table::names::torsion_order;
use crate::table::options::ReadOptions;
use crate::table::rows::{Higher, Location, MAX_WIDTH, Table, check_group, normalise};
use crate::table::unsorted::{Unsorted, show_class};
use crate::table::value::{Kind, Row, Value, means_missing};
use num_traits::Signed;

const MAX_ROWS: usize = 50_000_000;
/// The value that programs write for "not computed".
const NOT_COMPUTED: i64 = -1;

type Class = [i64; MAX_WIDTH];

/// The lines on which one kind of thing happened.
#[derive(Default)]
struct LineCount {
    total: usize,
    first_lines: Vec<u32>,
}

impl LineCount {
    fn add(&mut self, line: u32) {
        self.total += 1;
        if self.first_lines.len() < 6 && self.first_lines.last() != Some(&line) {
            self.first_lines.push(line);
        }
    }

    fn report(&self, verb: &str, why: &str) -> Option<String> {
        let lines: Vec<String> = self.first_lines.iter().take(5).map(u32::to_string).collect();
        let noun = if lines.len() == 1 { "line" } else { "lines" };
        let more = if self.first_lines.len() > 5 { ", ..." } else { "" };
        let rows = count(self.total, "row");
        (self.total > 0).then(|| format!("{verb} {rows} {why} ({noun} {}{more})", lines.join(", ")))
    }
}

/// A value such as `1.23e+05`, whose last digits are not written and may have been rounded away.
struct Padded {
    class: Vec<i64>,
    value: i64,
    written: u32,
    higher: Option<Higher>,
    line: u32,
}

/// The rows of one file, as they arrive.
pub struct Collector {
    variables: Vec<String>,
    is_named: bool,
    torsion: Vec<u32>,
    /// For each variable its place in the input, where torsion need not come last.
    places: Vec<usize>,
    rows: Unsorted,
    /// How many cohomology groups the rows list, once one has listed several.
    groups: Option<usize>,
    /// The most significant digits seen in exponent notation.
    precision: u32,
    padded: Vec<Padded>,
    missing: LineCount,
    inexact: LineCount,
    bad_higher: LineCount,
}

impl Collector {
    /// For classes with the coordinates that a reader found, which the user may name otherwise.
    pub fn new(
        found: &[String],
        is_named: bool,
        options: &ReadOptions,
    ) -> Result<Collector, TableError> {
        let is_renamed = !options.names.is_empty();
        let names = if is_renamed { &options.names } else { found };
        for (flag, stated) in [("--names", Some(names.len())), ("--rank", options.rank)] {
            if let Some(stated) = stated.filter(|&stated| stated != found.len()) {
                let found = count(found.len(), "coordinate");
                return Err(TableError::new(format!(
                    "the classes have {found}, but {flag} gives {stated}"
                )));
            }
        }
        let mut places: Vec<usize> = (0..names.len()).collect();
        places.sort_by_key(|&place| torsion_order(&names[place]).is_some());
        let variables: Vec<String> = places.iter().map(|&place| names[place].clone()).collect();
        let order = |name: &String| {
            let too_large =
                |_| TableError::new(format!("the torsion order of {} is too large", quote(name)));
            Some(torsion_order(name)?.parse().map_err(too_large))
        };
        let torsion = variables.iter().filter_map(order).collect::<Result<Vec<u32>, _>>()?;
        check_group(&variables, &torsion).map_err(TableError::new)?;
        Ok(Collector {
            variables,
            is_named: is_named || is_renamed,
            torsion,
            places,
            rows: Unsorted::default(),
            groups: None,
            precision: 0,
            padded: Vec::new(),
            missing: LineCount::default(),
            inexact: LineCount::default(),
            bad_higher: LineCount::default(),
        })
    }

    pub fn reserve(&mut self, rows: usize) {
        let rows = rows.min(MAX_ROWS / self.places.len());
        self.rows.coordinates.reserve_exact(rows * self.places.len());
        self.rows.values.reserve_exact(rows);
        self.rows.locations.reserve_exact(rows);
    }

    /// Adds a row whose cells are all machine integers.
    #[inline]
    pub fn add_plain(
        &mut self,
        layout: &Layout,
        numbers: &[i64],
        line: u32,
    ) -> Result<(), TableError> {
        let dimensions = || layout.cohomology.iter().map(|&column| numbers[column]);
        if dimensions().any(|dimension| dimension < 0) {
            let cells =
                numbers.iter().map(|&number| Value { line, kind: Kind::Integer(number.into()) });
            return self.add_row(layout, &Row { line, cells: cells.collect() });
        }
        let mut class = Class::default();
        let class = &mut class[..self.places.len()];
        for (coordinate, &place) in class.iter_mut().zip(&self.places) {
            *coordinate = numbers[layout.class[place]];
        }
        self.check(class, line)?;
        let alternating = || dimensions().rev().fold(Int::ZERO, |sum, next| Int::from(next) - sum);
        let euler = layout.euler.map(|column| numbers[column].into());
        let euler = euler.or_else(|| (layout.cohomology.len() > 1).then(alternating));
        let top = dimensions().skip(1).next_back().map(Int::from);
        self.rows.push(
            class,
            numbers[layout.cohomology[0]].into(),
            euler.map(|euler| Higher { euler, top }),
            Location { source: 0, line },
        );
        Ok(())
    }

    pub fn add_row(&mut self, layout: &Layout, row: &Row) -> Result<(), TableError> {
        let class = layout.class_of(row)?;
        let euler = layout.euler.and_then(|column| match row.scalars(&[column]).ok()?[..] {
            [only] => exact(only),
            _ => None,
        });
        self.add(&class, &row.scalars(&layout.cohomology)?, euler, row.line)
    }

    /// Adds a class, with its coordinates in the input's order, and h0, h1, ... of it.
    pub fn add(
        &mut self,
        coordinates: &[&Value],
        cohomology: &[&Value],
        euler: Option<Int>,
        line: u32,
    ) -> Result<(), TableError> {
        let mut class = Class::default();
        let class = &mut class[..self.places.len()];
        for (coordinate, &place) in class.iter_mut().zip(&self.places) {
            *coordinate = coordinates[place].small_coordinate()?;
        }
        self.check(class, line)?;
        let sum = self.alternating_sum(cohomology, line)?;
        let top = sum.as_ref().and_then(|_| exact(cohomology.last()?));
        let higher = euler.or(sum).map(|euler| Higher { euler, top });
        let blank = Value::blank(line);
        let h0 = cohomology.first().copied().unwrap_or(&blank);
        let what = || format!("h0 of {}", show_class(class));
        if let Kind::Scientific(value, written) = h0.kind {
            self.precision = self.precision.max(written);
            if value > 0 && written < digits(value) {
                self.padded.push(Padded { class: class.to_vec(), value, written, higher, line });
                return Ok(());
            }
        }
        match (h0.integer(), &h0.kind) {
            (Some(value), _) if !value.is_negative() => {
                self.rows.push(class, value, higher, Location { source: 0, line });
                return Ok(());
            }
            (Some(value), _) if value.to_i64() == Some(NOT_COMPUTED) => self.missing.add(line),
            (Some(value), _) => {
                let cause = format!(
                    "{} is negative: {}; only -1 stands for a missing value",
                    what(),
                    quote(&value.to_string())
                );
                return Err(TableError::at(h0.line, cause));
            }
            (None, Kind::Inexact) => self.inexact.add(line),
            (None, Kind::Text(text)) if means_missing(text) => self.missing.add(line),
            (None, _) => return Err(h0.refusal(&what())),
        }
        self.rows.missing.extend_from_slice(class);
        Ok(())
    }

    #[inline]
    fn check(&self, class: &mut [i64], line: u32) -> Result<(), TableError> {
        if self.rows.values.len() + self.padded.len() + self.missing.total + self.inexact.total
            >= MAX_ROWS
        {
            return Err(TableError::at(line, "more rows than the limit of 50 million"));
        }
        normalise(class, &self.torsion).map_err(|cause| TableError::at(line, cause))
    }

    /// h0 - h1 + h2 - ..., if there are several groups and all are known.
    fn alternating_sum(
        &mut self,
        cohomology: &[&Value],
        line: u32,
    ) -> Result<Option<Int>, TableError> {
        let [_, higher @ ..] = cohomology else { return Ok(None) };
        if higher.is_empty() {
            return Ok(None);
        }
        let expected = *self.groups.get_or_insert(cohomology.len());
        if cohomology.len() != expected {
            let cause = format!(
                "the row is ragged: it lists {} cohomology groups, not {expected}",
                cohomology.len()
            );
            return Err(TableError::at(line, cause));
        }
        let is_bad = |value: &&Value| {
            value.is_prose()
                || matches!(value.kind, Kind::Invalid(_))
                || value.integer().is_some_and(|value| value < NOT_COMPUTED.into())
        };
        if higher.iter().any(is_bad) {
            self.bad_higher.add(line);
        }
        let dimension = |value: &Value| exact(value).filter(|value| !value.is_negative());
        Ok(cohomology.iter().rev().try_fold(Int::ZERO, |sum, value| Some(dimension(value)? - sum)))
    }

    /// Keeps the padded values, unless the file shows that it rounds numbers of their length.
    ///
    /// It does if such a number uses three digits or more, as `1.23457e+06` does, while no number
    /// has digits enough to write it in full.
    fn settle_padded(&mut self) {
        let is_long = |row: &Padded| digits(row.value) > self.precision;
        let rounds = self.padded.iter().any(|row| is_long(row) && row.written >= 3);
        for row in std::mem::take(&mut self.padded) {
            if rounds && is_long(&row) {
                self.inexact.add(row.line);
                self.rows.missing.extend(row.class);
            } else {
                let location = Location { source: 0, line: row.line };
                self.rows.push(&row.class, row.value.into(), row.higher, location);
            }
        }
    }

    /// The table, and in `notices` what was skipped.
    pub fn finish(mut self, notices: &mut Vec<String>) -> Result<Table, TableError> {
        self.settle_padded();
        let skipped = self.missing.total + self.inexact.total;
        if self.rows.values.is_empty() {
            return Err(TableError::new(match skipped {
                0 => NO_ROWS.to_owned(),
                _ => format!("{NO_ROWS} with a value: h0 is missing in {}", count(skipped, "row")),
            }));
        }
        notices.extend(self.missing.report("skipped", "whose value is missing"));
        notices.extend(self.inexact.report("skipped", "whose value is too large to be exact"));
        notices.extend(
            self.bad_higher.report("kept only h0 of", "whose higher cohomology is no dimension"),
        );
        let table = self.rows.into_table(self.variables, self.torsion, Vec::new())?;
        Ok(Table { is_named: self.is_named, ..table })
    }

    /// As `finish`, where the classes come from places in a grid, and so may all be shifted.
    pub fn finish_grid(self, notices: &mut Vec<String>) -> Result<Table, TableError> {
        let table = self.finish(notices)?;
        if let Some(h0) = table.at_zero().filter(|&h0| *h0 != Int::ONE) {
            notices.push(format!(
                "the zero class gets the value {}, where h0 is 1: the origin may be wrong, or the values not h0",
                quote(&h0.to_string())
            ));
        }
        Ok(table)
    }
}

fn digits(value: i64) -> u32 {
    value.unsigned_abs().checked_ilog10().map_or(1, |power| power + 1)
}

/// The integer in a cell, unless its last digits may have been rounded away.
fn exact(value: &Value) -> Option<Int> {
    match value.kind {
        Kind::Scientific(number, written) if written < digits(number) => None,
        _ => value.integer(),
    }
}
