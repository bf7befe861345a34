//! The classes of a box or of a file, a bounded number at a time.

use crate::algebra::{Int, Vector};
use crate::table::{ClassBox, Points, TableError};
use crate::variety::Written;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

/// The most coordinates of the classes that are ordered by cost together.
const BATCH: usize = 1 << 18;

/// Which classes are wanted.
pub enum Classes {
    Box(ClassBox),
    /// As the user typed them.
    Written(Vec<Written>),
    File(Box<Points>),
}

pub type Batches<'a> = Box<dyn Iterator<Item = Result<Vec<Written>, TableError>> + 'a>;

fn reader(path: &Path) -> io::Result<Box<dyn BufRead>> {
    Ok(match path.to_str() {
        Some("-") => Box::new(io::stdin().lock()),
        _ => Box::new(BufReader::with_capacity(1 << 16, std::fs::File::open(path)?)),
    })
}

fn is_content(line: &str) -> bool {
    !line.trim().is_empty() && !line.trim_start().starts_with('#')
}

/// The first line of a file or of standard input, which is left to be read. A named pipe shows none.
fn first_line(path: &Path) -> Option<String> {
    (path.is_file() || path.to_str() == Some("-")).then_some(())?;
    let mut reader = reader(path).ok()?;
    String::from_utf8_lossy(reader.fill_buf().ok()?)
        .lines()
        .find(|line| is_content(line))
        .map(String::from)
}

/// Whether a file has a column for each of so many toric divisors: it names them, or has just so many.
pub fn has_toric_columns(path: &Path, count: usize) -> bool {
    first_line(path).is_some_and(|line| {
        let cells: Vec<&str> =
            line.split([',', ' ', '\t']).filter(|cell| !cell.is_empty()).collect();
        let is_number = |cell: &&str| cell.parse::<Int>().is_ok();
        cells.contains(&format!("D{count}").as_str())
            || cells.len() == count && cells.iter().all(is_number)
    })
}

/// The classes of a file whose first line is a sum of divisors, such as `D3+2D7-K`.
pub fn sums(path: &Path) -> Option<Result<Vec<Written>, String>> {
    matches!(first_line(path)?.parse(), Ok(Written::Sum(_))).then(|| {
        let mut classes = Vec::new();
        for (line, number) in reader(path).map_err(|cause| cause.to_string())?.lines().zip(1..) {
            let at = |cause: &dyn std::fmt::Display| {
                format!("{}, line {number}: {cause}", path.display())
            };
            let line = line.map_err(|cause| at(&cause))?;
            classes.extend(
                is_content(&line)
                    .then(|| line.parse())
                    .transpose()
                    .map_err(|cause: &str| at(&cause))?,
            );
        }
        Ok(classes)
    })
}

/// The class in a place of the lexicographic order of some ranges.
fn in_box(ranges: &[(i64, i64)], mut place: u64) -> Vector {
    let mut class = vec![Int::ZERO; ranges.len()];
    for (entry, &(low, high)) in class.iter_mut().zip(ranges).rev() {
        let length = high.abs_diff(low) + 1;
        (place, *entry) = (place / length, (low + (place % length) as i64).into());
    }
    class
}

impl Classes {
    /// How many they are, unless only reading them tells.
    pub fn count(&self) -> Option<u64> {
        match self {
            Classes::Box(region) => region.size(),
            Classes::Written(classes) => Some(classes.len() as u64),
            Classes::File(_) => None,
        }
    }

    /// In their order. A box has every residue of each order of torsion.
    pub fn batches<'a>(self, torsion: &[u32]) -> Batches<'a> {
        let count = self.count().unwrap_or(0);
        match self {
            Classes::Written(classes) => Box::new(std::iter::once(Ok(classes))),
            Classes::Box(region) => {
                let residues = torsion.iter().map(|&order| (0, i64::from(order) - 1));
                let ranges: Vec<_> = region.bounds().iter().copied().chain(residues).collect();
                let step = BATCH.div_ceil(ranges.len());
                Box::new((0..count).step_by(step).map(move |start| {
                    let places = start..count.min(start + step as u64);
                    Ok(places.map(|place| Written::Numbers(in_box(&ranges, place))).collect())
                }))
            }
            Classes::File(mut blocks) => Box::new(std::iter::from_fn(move || {
                let (mut batch, mut size) = (Vec::new(), 0);
                while size < BATCH {
                    match blocks.next() {
                        None => break,
                        Some(Err(error)) => return Some(Err(error)),
                        Some(Ok(block)) => {
                            size += block.classes().map(<[Int]>::len).sum::<usize>();
                            batch.extend(
                                block.classes().map(|class| Written::Numbers(class.to_vec())),
                            );
                        }
                    }
                }
                (!batch.is_empty()).then_some(Ok(batch))
            })),
        }
    }
}
