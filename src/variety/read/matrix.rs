//! A matrix with nothing to say what it is.

use crate::algebra::{Cone, Vector};
use crate::variety::charges::{Charges, as_points};
use crate::variety::configuration::Configuration;
use crate::variety::definition::{Definition, Shape};
use crate::variety::polytope::{Lattice, polytope_rays};
use num_traits::Signed;

const KEYS: &str = "say what it is in a TOML file, as `configuration = [[...]]` or `hypersurface.weights = [[...]]`";

/// Points lie all around the origin, which the columns of charges and degrees never do.
fn is_polytope(rows: &[Vector]) -> Result<bool, String> {
    let points = as_points(rows)?;
    let may_be = points[0].len() <= 5 && points.iter().flatten().any(|entry| entry.is_negative());
    Ok(may_be && (points.len() > 40 || !Cone::from_rays(points[0].len(), &points).is_pointed()))
}

/// Of the readings that give a variety, a Calabi–Yau one is preferred. Two such are refused.
pub fn define(rows: &[Vector], lattice: Option<Lattice>) -> Result<Definition, String> {
    if lattice.is_some() || is_polytope(rows)? {
        let definition =
            Definition::hypersurface(&polytope_rays(rows, lattice.unwrap_or(Lattice::N))?)?;
        return Ok(definition.read_as(match lattice {
            Some(Lattice::M) => "The matrix is read as its Newton polytope, in the lattice M.",
            _ => "The matrix is read as the polytope of its rays, in the lattice N; see --lattice.",
        }));
    }
    let reading = |shape: Result<Shape, String>, words| {
        Ok::<_, String>(Definition::new(shape?)?.read_as(words))
    };
    let whole = reading(
        Configuration::new(rows).map(Shape::Intersection),
        "The matrix is read as a configuration, with the dimensions in its first column.",
    );
    if whole.as_ref().is_ok_and(Definition::is_calabi_yau) {
        return whole;
    }
    let degrees = reading(
        Configuration::calabi_yau(rows).map(Shape::Intersection),
        "The matrix is read as the degrees of a Calabi-Yau configuration.",
    );
    let weights = reading(
        Charges::from_weights(&[], rows).map(Shape::Hypersurface),
        "The matrix is read as weights, with the charges as rows.",
    );
    match (degrees, weights) {
        (Ok(_), Ok(_)) => Err(format!("the matrix can be a configuration or weights; {KEYS}")),
        (Ok(definition), _) | (_, Ok(definition)) => Ok(definition),
        (Err(_), Err(weights)) => whole.map_err(|whole| {
            format!("the matrix is no configuration ({whole}) and no weights ({weights}); {KEYS}")
        }),
    }
}
