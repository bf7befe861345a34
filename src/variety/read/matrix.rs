//! A matrix with little or nothing to say what it is.

use crate::algebra::{Cone, Int, Vector};
use crate::variety::charges::{Charges, as_points, width};
use crate::variety::configuration::Configuration;
use crate::variety::definition::{Definition, Shape};
use crate::variety::polytope::{Lattice, Reflexive, polytope_rays};
use num_traits::{One, Signed, Zero};
use std::collections::BTreeSet;

const KEYS: &str = "say what it is in a TOML file, as `configuration = [[...]]` or `hypersurface.weights = [[...]]`";
/// Where nothing says in which lattice a polytope lies, a reading with more toric divisors than
/// this is taken for the less likely one.
const FEW_DIVISORS: usize = 16;

/// What the user, the notation or a name says of a matrix.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Open,
    Polytope(Lattice),
    /// With the dimensions in its first column.
    Configuration,
    /// Charges by rows.
    Weights,
}

impl Meaning {
    /// Unless it is settled, what the name of a variable says.
    pub fn or_named(self, name: &str) -> Meaning {
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        match self {
            Meaning::Open if has(&["newton"]) => Meaning::Polytope(Lattice::M),
            Meaning::Open if has(&["weight", "charge", "glsm"]) => Meaning::Weights,
            settled => settled,
        }
    }
}

pub fn define(rows: &[Vector], meaning: Meaning) -> Result<Definition, String> {
    width(rows)?;
    let definition = match meaning {
        Meaning::Polytope(lattice) => return polytope(rows, lattice),
        Meaning::Configuration => return configuration(rows),
        Meaning::Weights => with_origin(rows).map_or_else(|| weights(rows), Ok)?,
        Meaning::Open if surrounds_origin(rows)? => return polytope_or_charges(rows),
        Meaning::Open => with_origin(rows).map_or_else(|| configuration_or_weights(rows), Ok)?,
    };
    let is_weights = matches!(definition.shape, Shape::Hypersurface(_));
    Ok(definition.doubted(is_weights.then(|| degree_among_weights(rows)).flatten()))
}

/// The hypersurface of the hull of some points.
pub fn polytope(rows: &[Vector], lattice: Lattice) -> Result<Definition, String> {
    Ok(Definition::hypersurface(&polytope_rays(rows, lattice)?)?.read_as(match lattice {
        Lattice::M => "The matrix is read as its Newton polytope, in the lattice M; see --lattice.",
        Lattice::N => {
            "The matrix is read as the polytope of its rays, in the lattice N; see --lattice."
        }
    }))
}

/// Whether a polytope is a likely one of rays.
pub fn has_few_divisors(rays: &Reflexive) -> bool {
    rays.rays(&[]).is_ok_and(|rays| rays.len() <= FEW_DIVISORS)
}

/// The doubt on a polytope that is read in one lattice, and may as well lie in the other.
pub fn may_be_mirror(read_in: Lattice) -> String {
    let other = if read_in == Lattice::M { "N" } else { "M" };
    format!(
        "Nothing says where the polytope lies, and it is read in the lattice {read_in:?}. In {other} \
        it gives the mirror variety; choose with --lattice {read_in:?} or --lattice {other}."
    )
}

fn configuration(rows: &[Vector]) -> Result<Definition, String> {
    let definition = Definition::new(Shape::Intersection(Configuration::new(rows)?))?;
    Ok(definition
        .read_as("The matrix is read as a configuration, with the dimensions in its first column."))
}

fn weights(rows: &[Vector]) -> Result<Definition, String> {
    let definition = Definition::new(Shape::Hypersurface(Charges::from_weights(&[], rows)?))?;
    Ok(definition.read_as("The matrix is read as weights, with the charges as rows."))
}

/// Charges with a first or last column for the canonical class, so that each row sums to 0.
fn with_origin(rows: &[Vector]) -> Option<Definition> {
    rows.iter().all(|row| sum(row).is_zero()).then_some(())?;
    let without = |skipped: usize, words| {
        let rest = rows.iter().map(|row| [&row[..skipped], &row[skipped + 1..]].concat());
        Some(weights(&rest.collect::<Vec<_>>()).ok()?.read_as(words))
    };
    let first = "The matrix is read as charges by rows, whose first column is that of the origin.";
    let last = "The matrix is read as charges by rows, whose last column is that of the origin.";
    without(0, first).or_else(|| without(rows[0].len() - 1, last))
}

fn sum(numbers: &[Int]) -> Int {
    numbers.iter().cloned().sum()
}

/// Points lie all around the origin, which the columns of charges and degrees never do.
fn surrounds_origin(rows: &[Vector]) -> Result<bool, String> {
    let points = as_points(rows)?;
    let may_be = points[0].len() <= 5 && points.iter().flatten().any(|entry| entry.is_negative());
    Ok(may_be && (points.len() > 40 || !Cone::from_rays(points[0].len(), &points).is_pointed()))
}

/// With the column of the origin, charges surround it too. Nobody lists a point twice, though.
fn polytope_or_charges(rows: &[Vector]) -> Result<Definition, String> {
    let points = as_points(rows)?;
    let has_twins = points.iter().collect::<BTreeSet<_>>().len() < points.len();
    let (definition, charges) = match (polytope(rows, Lattice::N), with_origin(rows)) {
        (Ok(definition), charges) if !has_twins || charges.is_none() => (definition, charges),
        (_, Some(charges)) => return Ok(charges),
        (failure, None) => return failure,
    };
    let as_charges = charges.map(|_| {
        "The matrix is read as a polytope; --lattice N confirms that. If it has charges and a column \
        for the origin, leave that column out."
            .to_owned()
    });
    let mirror =
        has_few_divisors(&Reflexive::read(rows)?.dual()).then(|| may_be_mirror(Lattice::N));
    Ok(definition.doubted(as_charges).doubted(mirror))
}

/// Of the readings that give a variety, a Calabi–Yau one is preferred. Two such are refused.
fn configuration_or_weights(rows: &[Vector]) -> Result<Definition, String> {
    let whole = configuration(rows);
    if whole.as_ref().is_ok_and(Definition::is_calabi_yau) {
        return whole;
    }
    let degrees =
        Configuration::calabi_yau(rows).map(Shape::Intersection).and_then(Definition::new);
    let calabi_yau = match (degrees, weights(rows)) {
        (Ok(_), Ok(_)) => {
            return Err(format!("the matrix can be a configuration or weights; {KEYS}"));
        }
        (Ok(degrees), _) => {
            degrees.read_as("The matrix is read as the degrees of a Calabi-Yau configuration.")
        }
        (_, Ok(weights)) => weights,
        (Err(_), Err(weights)) => {
            return whole.map_err(|whole| {
                format!(
                    "the matrix is no configuration ({whole}) and no weights ({weights}); {KEYS}"
                )
            });
        }
    };
    // People seldom mean a variety whose anticanonical class is not nef.
    let is_rival = Configuration::new(rows).is_ok_and(|whole| {
        !whole.equations.is_empty() && whole.canonical().iter().all(|&entry| entry <= 0)
    });
    Ok(calabi_yau.doubted(is_rival.then(|| {
        "The matrix is read as a Calabi-Yau variety. If its first column has the dimensions of \
        projective spaces, set that apart by a bar, as in `4 | 2 2`."
            .to_owned()
    })))
}

/// A doubt, if an entry of each row of weights may be a degree.
fn degree_among_weights(rows: &[Vector]) -> Option<String> {
    let last = rows[0].len() - 1;
    let is_degree_at = |at: usize| {
        let is_half = |row: &Vector| row[at].is_positive() && sum(row) == &row[at] + &row[at];
        rows.iter().all(|row| is_half(row) && !row.iter().any(Int::is_negative))
    };
    let system = |at: usize| {
        let line = |row: &Vector| {
            let numbers = [&row[at..=at], &row[..at], &row[at + 1..]].concat();
            numbers.iter().map(Int::to_string).collect::<Vec<_>>().join(" ")
        };
        rows.iter().map(line).collect::<Vec<_>>().join("  ")
    };
    let other = match (rows, [0, last].into_iter().find(|&at| is_degree_at(at))) {
        (_, Some(at)) => {
            let place = if at == 0 { "first" } else { "last" };
            format!("If the {place} is a degree, as for PALP, write the one line `{}`", system(at))
        }
        ([row], None) if row[1..].iter().all(|weight| *weight < row[0]) && !row[0].is_one() => {
            let (degree, weights) = (&row[0], &row[1..]);
            let classes: Vec<String> = weights.iter().map(Int::to_string).collect();
            match weights.iter().all(Int::is_one) {
                true => format!("If the first is a degree, write `{} | {degree}`", last - 1),
                false => format!(
                    "If the first is a degree, write `toric.weights = [[{}]]` and `equations = [[{degree}]]` in a TOML file",
                    classes.join(", ")
                ),
            }
        }
        _ => return None,
    };
    Some(format!(
        "Every number of a row is read as a weight. {other}. To confirm this reading, write \
        `hypersurface.weights = [[...]]` in a TOML file."
    ))
}
