//! The text of PALP and of the lists of Kreuzer and Skarke.
//!
//! `poly.x` prints for each polytope a line with its weights and its numbers of points, as in
//! `5 1 1 1 1 1 M:126 5 N:6 5 H:1,101`, and then matrices, each under its size and a title. Any of
//! these may be missing. `nef.x` adds a line for each nef partition.

mod line;
mod nef;
mod record;

use super::entry::{Entry, ReadError, integers, is_separator};
use crate::algebra::Vector;
use crate::variety::polytope::Lattice;
use line::{Header, PalpLine, Title};
use record::{Matrix, PalpRecord};
use std::sync::Arc;

/// Nothing if the text is not of this kind. Lines of prose are skipped, as the lists have some.
pub fn read(text: &str, lattice: Option<Lattice>) -> Option<Result<Vec<Entry>, ReadError>> {
    let text = text.to_lowercase();
    let tidy = |line| str::trim_matches(line, |c| is_separator(c) && c != '|');
    let lines = text.lines().map(tidy).zip(1..);
    let lines: Vec<(&str, usize)> = lines.filter(|(text, _)| !text.is_empty()).collect();
    let opening = opening(&lines)?;
    Some(records(&lines, opening).map(|(records, unread)| {
        let entries = records.into_iter().flat_map(|record| entries(record, lattice));
        let doubts: Vec<String> = opening.doubt().into_iter().chain(unread).collect();
        entries.map(|entry| doubts.iter().cloned().fold(entry, Entry::doubted)).collect()
    }))
}

/// What a text of this kind opens with.
#[derive(Clone, Copy, PartialEq)]
enum Opening {
    Polytope,
    Weights,
    /// Weight systems with commas or the like, which PALP does not write.
    SeparatedWeights,
}

impl Opening {
    fn doubt(self) -> Option<String> {
        (self == Opening::SeparatedWeights).then(|| {
            "Each line is read as a weight system, with its degree first. If all its numbers are \
            weights, write `hypersurface.weights = [[...]]` in a TOML file."
                .to_owned()
        })
    }
}

fn opening(lines: &[(&str, usize)]) -> Option<Opening> {
    let all = lines.iter().map(|(text, _)| *text);
    let mut numeric = all.clone().filter(|text| line::is_numeric(text) || line::has_counts(text));
    let (first, second) = (numeric.clone().next()?, numeric.clone().nth(1).unwrap_or_default());
    let has_blanks_only = !first.split(':').next()?.contains([',', ';', '|', '"']);
    let is_nested =
        |text: &str| text.starts_with(['[', '{', '(']) || text.ends_with(['[', '{', '(']);
    if !has_blanks_only && all.filter(|text| !text.starts_with('#')).any(is_nested) {
        return None;
    }
    match PalpLine::parse(first) {
        // No other matrix has a first line that is shorter than its second.
        PalpLine::Header(Header { title: Title::None, counts, .. }) if counts.is_empty() => {
            (integers(second).is_none_or(|row| row.len() != 2) && !second.is_empty())
                .then_some(Opening::Polytope)
        }
        PalpLine::Header(_) => Some(Opening::Polytope),
        PalpLine::General(general) if has_blanks_only || !general.counts.is_empty() => {
            Some(Opening::Weights)
        }
        PalpLine::General(_) => numeric
            .all(|text| matches!(PalpLine::parse(text), PalpLine::General(_)))
            .then_some(Opening::SeparatedWeights),
        _ => None,
    }
}

/// The polytopes of the lines, and a doubt if some line with numbers belongs to none.
fn records(
    lines: &[(&str, usize)],
    opening: Opening,
) -> Result<(Vec<PalpRecord>, Option<String>), ReadError> {
    let (mut records, mut unread) = (Vec::<PalpRecord>::new(), None);
    // Below a rule PALP lists relations between the points above it, which may look like weights.
    // The same holds of a trace.
    let (mut lines, mut is_below_rule) = (lines.iter().copied(), false);
    while let Some((text, number)) = lines.next() {
        match PalpLine::parse(text) {
            PalpLine::Header(Header { size, title, counts }) => {
                let matrix = Matrix { title, rows: rows(size, number, &mut lines)? };
                match records.last_mut().filter(|last| counts.is_empty() && last.takes(title)) {
                    Some(last) => last.matrices.push(matrix),
                    None => records.push(PalpRecord::of_matrix(number, counts, matrix)),
                }
                is_below_rule = false;
            }
            PalpLine::General(general) if !is_below_rule || !general.counts.is_empty() => {
                records.push(PalpRecord::of_line(number, general));
                is_below_rule = false;
            }
            PalpLine::Partition(partition) if let Some(last) = records.last_mut() => {
                last.partitions.push((number, partition));
            }
            PalpLine::Rule => {
                is_below_rule = records.last().is_some_and(|last| !last.matrices.is_empty())
            }
            PalpLine::Trace => is_below_rule = true,
            _ if is_below_rule || records.last().is_some_and(PalpRecord::is_of_nef_x) => {}
            PalpLine::Numbers if opening == Opening::Polytope => {
                return Err(ReadError::at(number, "expected the size of a matrix, as `4 5`"));
            }
            PalpLine::Numbers => records.push(PalpRecord::unreadable(number)),
            _ if line::may_hold_data(text) => {
                unread.get_or_insert(format!("Line {number} has numbers, but is skipped as text."));
            }
            _ => {}
        }
    }
    Ok((records, unread))
}

/// PALP takes the entries of a matrix in any lines, and ignores what follows the last.
fn rows<'a>(
    [height, width]: [usize; 2],
    header: usize,
    lines: &mut impl Iterator<Item = (&'a str, usize)>,
) -> Result<Vec<Vector>, ReadError> {
    let (mut entries, mut last) = (Vec::new(), header);
    let total = height.saturating_mul(width);
    let mut lengths = Vec::new();
    while entries.len() < total {
        let Some((text, number)) = lines.find(|(text, _)| !text.starts_with('#')) else { break };
        let (numbers, rest) = line::split_numbers(text);
        last = number;
        lengths.push(numbers.len());
        entries.extend(numbers);
        if !rest.is_empty() && entries.len() < total {
            break;
        }
    }
    // A short row would draw the entries of all later ones into the wrong places.
    let is_even = lengths.split_last().is_some_and(|(last, others)| {
        others.iter().all(|length| *length == lengths[0] && length >= last)
    });
    if entries.len() != total || !is_even {
        let cause = format!("the matrix of line {header} needs {height} rows of {width} integers");
        return Err(ReadError::at(last, cause));
    }
    Ok(entries.chunks(width).map(<[_]>::to_vec).collect())
}

/// The hypersurface of a record, or one complete intersection for each of its nef partitions.
fn entries(record: PalpRecord, lattice: Option<Lattice>) -> Vec<Entry> {
    if record.partitions.is_empty() {
        return vec![Entry::new(record.line, move || record.define(lattice))];
    }
    let record = Arc::new(record);
    let entry = |(line, partition): &(usize, line::Partition)| {
        let (record, partition) = (record.clone(), partition.clone());
        Entry::new(*line, move || record.define_partition(&partition))
    };
    record.partitions.iter().map(entry).collect()
}
