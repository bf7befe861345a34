//! Combined weight systems (Kreuzer and Skarke): the Newton polytope of all monomials whose degree
//! is that of the product of the coordinates.

use super::charges::width;
use super::polytope::{MAX_POINTS, Reflexive};
use crate::algebra::{Int, Polytopes, Vector, linear, vector};
use num_integer::Integer;

/// The rays of the dual polytope; those of the coordinates come first. Each quotient is an order,
/// and the powers of its root of unity that act on the coordinates.
pub fn weight_system_rays(
    weights: &[Vector],
    quotients: &[(Int, Vector)],
) -> Result<Vec<Vector>, String> {
    let count = width(weights)?;
    let mut forms = weights.to_vec();
    for (at, (order, phases)) in quotients.iter().enumerate() {
        let total: Int = phases.iter().cloned().sum();
        if *order < Int::from(2) || phases.len() != count || !total.is_multiple_of(order) {
            return Err(format!(
                "/Z{order} needs {count} numbers whose sum is a multiple of {order}"
            ));
        }
        forms.push(
            [phases.clone(), vector::scale(order, &vector::unit(quotients.len(), at))].concat(),
        );
    }
    let characters = linear::kernel(&forms, count + quotients.len());
    if !(3..=5).contains(&characters.len()) {
        return Err(format!(
            "the weights give a polytope of dimension {}, and 3 to 5 are supported",
            characters.len()
        ));
    }
    let coordinates = linear::transpose(&characters, count);
    let normals: Option<Vec<_>> = coordinates.iter().map(|ray| vector::to_i64(ray)).collect();
    let points =
        normals.and_then(|normals| Polytopes::new(&normals)?.points(&vec![1; count], MAX_POINTS));
    let points = points.ok_or("the weights give too many monomials")?;
    let newton =
        Reflexive::new(&points.iter().map(|point| vector::from_i64(point)).collect::<Vec<_>>())?;
    newton.dual().rays(&coordinates)
}
