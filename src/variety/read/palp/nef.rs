//! The complete intersections of `nef.x`.

use super::line::Partition;
use crate::algebra::{Int, Polytopes, Vector, vector};
use crate::variety::charges::{Charges, as_points};
use crate::variety::configuration::Configuration;
use crate::variety::definition::{Definition, Shape};
use crate::variety::polytope::{MAX_POINTS, Reflexive};
use crate::variety::read::intersection::mismatch;
use num_traits::One;

/// That of a fourfold with three equations.
const MAX_DIMENSION: usize = 7;

/// Equations of these degrees in the space of one weight system, as in `6 1 1 1 1 1 1 d=2 4`.
pub fn of_degrees(weights: &[Vector], degrees: &[Int]) -> Result<Definition, String> {
    match weights {
        [only] if only.iter().cloned().sum::<Int>() == degrees.iter().cloned().sum() => {
            let equations = degrees.iter().map(|degree| vec![degree.clone()]).collect();
            intersection(Charges::from_weights(&[], weights)?, equations)
        }
        _ => Err("`d=` takes degrees that add up to that of one weight system".into()),
    }
}

/// The points in N that a partition numbers, and their hull.
pub fn polytope(rows: &[Vector]) -> Result<(Vec<Vector>, Reflexive), String> {
    let points = as_points(rows)?;
    Reflexive::up_to_dimension(&points, MAX_DIMENSION).map(|hull| (points, hull))
}

/// `in_n` is the [`polytope`], if it was printed.
pub fn of_partition(
    weights: &[Vector],
    in_n: Option<(Vec<Vector>, Reflexive)>,
    partition: &Partition,
) -> Result<Definition, String> {
    let (charges, mut equations) = match (in_n, weights) {
        (Some((points, hull)), _) => equations_on(&points, &hull, &partition.parts)?,
        // In a projective space the order of the vertices does not matter.
        (None, [only]) if only.iter().all(Int::is_one) => {
            let degrees = partition.parts.iter().map(|part| vec![part.len().into()]);
            (Charges::from_weights(&[], weights)?, degrees.collect())
        }
        _ => return Err("the partition numbers points that are not given; add -Lp to nef.x".into()),
    };
    let rest = vector::sub(&charges.total(&charges.degrees), &charges.total(&equations));
    equations.push(charges.group.reduce(rest));
    let definition = intersection(charges, equations)?;
    let stated = partition.euler_number.iter().map(|number| ("euler".to_owned(), number.clone()));
    let doubt = match &definition.shape {
        Shape::Intersection(configuration) => mismatch(configuration, &stated.collect()),
        _ => None,
    };
    Ok(definition.doubted(doubt))
}

/// The toric variety of a polytope in N, and the class of the equation of each part.
fn equations_on(
    points: &[Vector],
    polytope: &Reflexive,
    parts: &[Vector],
) -> Result<(Charges, Vec<Vector>), String> {
    let rays = polytope.rays(points)?;
    let charges = Charges::from_rays(&rays)?;
    let normals: Option<Vec<_>> = polytope.vertices().iter().map(|v| vector::to_i64(v)).collect();
    let sections = normals.and_then(|normals| Polytopes::new(&normals));
    let class = |part: &Vector| {
        let point = |at: &Int| points.get(usize::try_from(at.to_i64()?).ok()?);
        let chosen: Vec<&Vector> = part.iter().map(point).collect::<Option<_>>()?;
        let offsets: Vec<i64> =
            polytope.vertices().iter().map(|vertex| chosen.contains(&vertex).into()).collect();
        let monomials = sections.as_ref()?.points(&offsets, MAX_POINTS)?;
        // The divisor is nef, so its monomials give its coefficient on every ray.
        let order = |ray: &Vector| {
            monomials.iter().map(|monomial| -vector::dot(&vector::from_i64(monomial), ray)).max()
        };
        let orders: Vector = rays.iter().map(order).collect::<Option<_>>()?;
        Some(vector::combination(charges.group.width(), &orders, &charges.degrees))
    };
    let equations = parts.iter().map(class).collect::<Option<_>>();
    let equations =
        equations.ok_or("the partition is none of the points in the matrix above it")?;
    Ok((charges, equations))
}

/// In a product of projective spaces, it is a configuration.
fn intersection(charges: Charges, equations: Vec<Vector>) -> Result<Definition, String> {
    let rank = charges.group.rank;
    let coordinates =
        |axis| charges.degrees.iter().filter(|&class| *class == vector::unit(rank, axis)).count();
    if (0..rank).map(coordinates).sum::<usize>() < charges.degrees.len() {
        return Definition::new(Shape::Equations(charges, equations));
    }
    let row = |axis: usize| {
        let degrees = equations.iter().map(|equation| equation[axis].clone());
        [Int::from(coordinates(axis)) - Int::ONE].into_iter().chain(degrees).collect()
    };
    Definition::new(Shape::Intersection(Configuration::new(
        &(0..rank).map(row).collect::<Vec<_>>(),
    )?))
}
