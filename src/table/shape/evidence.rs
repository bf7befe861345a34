//! Where the class ends and the cohomology begins, in rows of bare numbers.
//!
//! Five columns may be a class of rank 4 and h0, or one of rank 1 and h0 to h3. A reading is ruled
//! out if it gives many classes two values, makes a dimension negative, leaves a coordinate missing,
//! or has few vanishing cohomology groups. What remains must also look like a table.

use crate::algebra::Int;
use crate::table::error::TableError;
use crate::table::rows::MAX_WIDTH;
use crate::table::value::{Kind, Row};
use num_traits::Signed;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// The most cohomology groups that a row is taken to hold without being told.
const MAX_GROUPS: usize = 6;
/// Fewer rows than this form patterns by chance.
const FEW_ROWS: usize = 5;
const MISSING: i64 = i64::MIN;

/// Distinct rows of equal length, in the order of the input.
struct Numbers(Vec<Vec<i64>>);

impl Numbers {
    /// Nothing, if a row is too short or holds what is neither an integer nor a missing value.
    fn new(sample: &[Row], columns: &[usize]) -> Option<Numbers> {
        let saturated = |value: Int| {
            value.to_i64().unwrap_or(if value.is_negative() { MISSING + 1 } else { i64::MAX })
        };
        let number = |row: &Row, column: usize| {
            let cell = row.cells.get(column)?;
            let is_faulty = cell.is_prose() || matches!(cell.kind, Kind::Invalid(_));
            (!is_faulty).then(|| cell.integer().map_or(MISSING, saturated))
        };
        let numbers = |row| columns.iter().map(|&column| number(row, column)).collect();
        let mut rows: Vec<Vec<i64>> = sample.iter().map(numbers).collect::<Option<_>>()?;
        let mut seen = FxHashSet::default();
        rows.retain(|row| seen.insert(row.clone()));
        Some(Numbers(rows))
    }

    fn column(&self, column: usize) -> impl Iterator<Item = i64> {
        self.0.iter().map(move |row| row[column])
    }

    /// Whether these columns tell the rows apart, but for the odd class that is listed twice.
    fn is_key(&self, columns: Range<usize>) -> bool {
        let keys: FxHashSet<&[i64]> = self.0.iter().map(|row| &row[columns.clone()]).collect();
        let repeats = self.0.len() - keys.len();
        repeats * 5 <= self.0.len()
    }

    /// Whether there is a row for at least one in `part` points of the box around these columns.
    fn fills_box(&self, columns: Range<usize>, part: u64) -> bool {
        let side = |column| {
            let (low, high) = (self.column(column).min(), self.column(column).max());
            high.unwrap_or(0).abs_diff(low.unwrap_or(0)).saturating_add(1)
        };
        columns.map(side).fold(1, u64::saturating_mul) <= part * self.0.len() as u64
    }

    fn allows(&self, rank: usize, width: usize) -> bool {
        let is_dimension = |&value: &i64| value >= -1 || value == MISSING;
        let vanishing = self.0.iter().filter(|row| row[rank..].contains(&0));
        self.0
            .iter()
            .all(|row| !row[..rank].contains(&MISSING) && row[rank..].iter().all(is_dimension))
            && (rank + 1 == width || 2 * vanishing.count() > self.0.len())
            && self.is_key(0..rank)
    }

    /// Whether the first `rank` columns run over a box, and the next one behaves as h0 does.
    fn shows_cohomology(&self, rank: usize) -> bool {
        let origin = self.0.iter().find(|row| row[..rank].iter().all(|&x| x == 0));
        self.0.len() >= FEW_ROWS
            && self.fills_box(0..rank, 2)
            && self.column(rank).max() > Some(2)
            && self.column(rank).min() < self.column(rank).max()
            && origin.is_none_or(|row| row[rank] == 1)
    }

    /// Values on a grid of classes are mostly monotone along both axes; a list of classes is not.
    fn is_monotone(&self) -> bool {
        let grows =
            |above: &Vec<i64>, below: &Vec<i64>| above.iter().zip(below).all(|(a, b)| a <= b);
        (self.0.len() > 1 || self.0.iter().any(|row| row.len() > 3))
            && self.0.iter().flatten().all(|&value| value >= 0)
            && self.0.iter().all(|row| row.is_sorted() || row.iter().rev().is_sorted())
            && self.0.is_sorted_by(grows)
    }

    fn starts_with_row_numbers(&self) -> bool {
        let counts_from = |start: i64| self.column(0).eq((start..).take(self.0.len()));
        self.0.len() >= FEW_ROWS && (counts_from(0) || counts_from(1))
    }
}

/// How many of the columns are coordinates. The reading is announced, or the file is refused.
pub fn coordinate_columns(
    sample: &[Row],
    columns: &[usize],
    notices: &mut Vec<String>,
) -> Result<usize, TableError> {
    let width = columns.len();
    let refuse = |doubt: String| {
        let cause = format!("{width} columns without a header are ambiguous: {doubt}");
        Err(TableError::at(sample[0].line, cause))
    };
    let matrix = "if they are a matrix of values, give the class of its first entry with --origin";
    let last = width - 1;
    if last > MAX_WIDTH + MAX_GROUPS {
        return refuse(format!("a class has at most {MAX_WIDTH} coordinates; {matrix}"));
    }
    // Under this reading, a faulty row is refused when its turn comes.
    let Some(numbers) = Numbers::new(sample, columns) else { return Ok(last) };
    let allowed: Vec<usize> = (width.saturating_sub(MAX_GROUPS).max(1)..width)
        .filter(|&rank| numbers.allows(rank, width))
        .collect();
    let rank = match allowed[..] {
        [1, ..] if numbers.shows_cohomology(1) => 1,
        _ if last > 1 && numbers.starts_with_row_numbers() => {
            return refuse(format!(
                "the first may number the rows; choose the coordinates with --columns, or say how \
                 many there are with --rank; {matrix}"
            ));
        }
        [least, ..] if least < last && numbers.shows_cohomology(least) => least,
        [least, ..] if least < last => {
            return refuse(format!(
                "the class may have {last} coordinates and be followed by h0 (--rank {last}), or \
                 {least} and be followed by h0 to h{} (--rank {least}); {matrix}",
                last - least
            ));
        }
        _ => last,
    };
    let is_scattered = rank > 2
        && numbers.0.iter().flatten().all(|&value| value >= 0)
        && !numbers.fills_box(0..rank, 20)
        && (rank > MAX_GROUPS || numbers.is_key(0..rank - 1));
    if rank == last && width > 2 && (is_scattered || numbers.is_monotone()) {
        return refuse(format!(
            "if each row is a class and h0, say so with --rank {last}; {matrix}"
        ));
    }
    let h0_leads = numbers.0.len() >= FEW_ROWS
        && numbers.column(0).all(|value| value >= 0)
        && numbers.fills_box(1..width, 1)
        && numbers.is_key(1..width)
        && !numbers.fills_box(0..last, 4);
    if rank == last && h0_leads {
        return refuse(format!(
            "h0 may come first (--h0-column 1) or last (--h0-column {})",
            columns[last] + 1
        ));
    }
    let class = match rank {
        1 => format!("column {}", columns[0] + 1),
        _ => format!("columns {} to {}", columns[0] + 1, columns[rank - 1] + 1),
    };
    let values = match last - rank {
        0 => "the next as h0".to_owned(),
        higher => format!("the rest as h0 to h{higher}"),
    };
    notices
        .push(format!("no header: read {class} as the class and {values}; --rank overrides this"));
    Ok(rank)
}
