//! The text of PALP and of the lists of Kreuzer and Skarke: polytopes, and combined weight systems.
//!
//! A polytope is a line with the size of its matrix, and then the matrix. A weight system is one
//! line. Either may go on with the numbers of points, as in `M:126 5 N:6 5 H:1,101`.

use super::entry::{Entry, ReadError, integers};
use crate::algebra::{Int, Vector};
use crate::variety::definition::Definition;
use crate::variety::polytope::{Lattice, Reflexive, polytope_rays};
use crate::variety::weight_system::weight_system_rays;
use num_traits::{Signed, Zero};

/// The integers that a line starts with, and the rest of it.
fn split_numbers(mut line: &str) -> (Vector, &str) {
    let mut numbers = Vec::new();
    loop {
        line = line.trim_start();
        let word = line.split([' ', '\t', '=', '/']).next().unwrap_or("");
        let Ok(number) = word.parse() else { return (numbers, line) };
        numbers.push(number);
        line = &line[word.len()..];
    }
}

/// The weights of each system of a line, if all have the sum of their weights as their degree.
fn systems(line: &str) -> Option<Vec<Vector>> {
    let (mut numbers, rest) = split_numbers(line);
    if rest.starts_with("=d") {
        numbers.rotate_right(1);
    }
    let system = |chunk: &[Int]| {
        let is_system =
            chunk[0].is_positive() && chunk[1..].iter().cloned().sum::<Int>() == chunk[0];
        (is_system && !chunk.iter().any(Int::is_negative)).then(|| chunk[1..].to_vec())
    };
    let lengths =
        (4..=numbers.len().min(33)).rev().filter(|&length| numbers.len().is_multiple_of(length));
    let mut readings =
        lengths.filter_map(|length| numbers.chunks(length).map(system).collect::<Option<Vec<_>>>());
    readings.find(|systems| {
        (0..systems[0].len()).all(|at| systems.iter().any(|weights| !weights[at].is_zero()))
    })
}

fn weight_system(line: &str) -> Result<Definition, String> {
    let weights =
        systems(line).ok_or("a weight system is a degree, then weights whose sum it is")?;
    let quotient = |text: &str| {
        let (order, phases) = text.split_once(':')?;
        Some((order.trim().parse().ok()?, split_numbers(phases).0))
    };
    let quotients = line.split("/Z").skip(1).map(quotient).collect::<Option<Vec<_>>>();
    let quotients = quotients.ok_or("a quotient is written as /Z5: 0 1 2 3 4")?;
    Definition::hypersurface(&weight_system_rays(&weights, &quotients)?)
}

/// The rows and columns that a line announces. No other matrix has such a first line.
fn matrix_size(line: &str) -> Option<[usize; 2]> {
    let size = |number: &Int| usize::try_from(number.to_i64()?).ok().filter(|&size| size >= 3);
    match &split_numbers(line).0[..] {
        [rows, columns] => Some([size(rows)?, size(columns)?]),
        _ => None,
    }
}

/// PALP takes a matrix to lie in M. The numbers of points, or a rank beyond reach, can show otherwise.
fn polytope(header: &str, rows: &[Vector], chosen: Option<Lattice>) -> Result<Definition, String> {
    let stated = |key: &str| split_numbers(header.split_once(key)?.1).0.first().cloned();
    let hull = Reflexive::read(rows)?;
    let lattice = chosen.unwrap_or_else(|| {
        let is_in_n = match (stated("M:"), stated("N:")) {
            (None, None) => hull.dual().rays(&[]).is_err() && hull.rays(&[]).is_ok(),
            (m, n) => hull.points().is_some_and(|points| n == Some(points.len().into()) && n != m),
        };
        if is_in_n { Lattice::N } else { Lattice::M }
    });
    Ok(Definition::hypersurface(&polytope_rays(rows, lattice)?)?.read_as(match lattice {
        Lattice::M => "The matrix is read as its Newton polytope, in the lattice M; see --lattice.",
        Lattice::N => {
            "The matrix is read as the polytope of its rays, in the lattice N; see --lattice."
        }
    }))
}

/// Nothing if the text is not of this kind. Lines of prose are skipped, as the lists have some.
pub fn read(text: &str, lattice: Option<Lattice>) -> Option<Result<Vec<Entry>, ReadError>> {
    let is_numeric =
        |(line, _): &(&str, usize)| line.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let mut lines = text.lines().map(str::trim).zip(1..).filter(is_numeric);
    let (first, second) = (lines.clone().next()?.0, lines.clone().nth(1).map_or("", |line| line.0));
    let is_matrix =
        matrix_size(first).is_some() && (first.contains(':') || split_numbers(second).0.len() > 2);
    (is_matrix || systems(first).is_some()).then_some(())?;
    let mut entries = Vec::new();
    while let Some((header, line)) = lines.next() {
        let header = header.to_owned();
        let Some([height, width]) = matrix_size(&header) else {
            if is_matrix && systems(&header).is_none() {
                return Some(Err(ReadError::at(line, "expected the size of a matrix, as `4 5`")));
            }
            entries.push(Entry::new(line, move || weight_system(&header)));
            continue;
        };
        let mut rows = Vec::new();
        while rows.len() < height {
            let (text, at) = lines.next().unwrap_or(("", line));
            let Some(row) = integers(text).filter(|row| row.len() == width) else {
                let cause =
                    format!("the matrix of line {line} needs {height} rows of {width} integers");
                return Some(Err(ReadError::at(at, cause)));
            };
            rows.push(row);
        }
        entries.push(Entry::new(line, move || polytope(&header, &rows, lattice)));
    }
    Some(Ok(entries))
}
