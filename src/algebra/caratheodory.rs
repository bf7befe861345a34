//! A few rays of a cone that span one of its points, found without listing the others.

use super::{Int, Vector, linear, vector};
use num_traits::{Signed, Zero};

/// Moves a point of a cone against a direction until one more form vanishes, if one does.
fn slid(forms: &[Vector], point: &Vector, direction: &Vector) -> Option<Vector> {
    let levels =
        forms.iter().map(|form| (vector::dot(form, point), vector::dot(form, direction), form));
    let falling = levels.filter(|own| own.1.is_positive());
    let first = falling.min_by(|a: &(Int, Int, _), b| (&a.0 * &b.1).cmp(&(&b.0 * &a.1)))?;
    Some(vector::slide(first.2, point, direction))
}

/// At most as many extremal rays of a pointed cone as its dimension, of which a point of it is a
/// positive combination. Nothing if `goes_on` refuses.
pub fn spanning_rays(
    forms: &[Vector],
    point: &Vector,
    goes_on: &dyn Fn() -> bool,
) -> Option<Vec<Vector>> {
    let (mut rest, mut rays) = (vector::primitive(point.clone()), Vec::new());
    while !vector::is_zero(&rest) {
        let mut ray = rest.clone();
        loop {
            goes_on().then_some(())?;
            let tight: Vec<Vector> =
                forms.iter().filter(|form| vector::dot(form, &ray).is_zero()).cloned().collect();
            let is_across = |own: &Vector| linear::rank(&[own.clone(), ray.clone()]) == 2;
            let Some(direction) = linear::kernel(&tight, ray.len()).into_iter().find(is_across)
            else {
                break;
            };
            ray = slid(forms, &ray, &direction)
                .or_else(|| slid(forms, &ray, &vector::neg(&direction)))?;
        }
        rest = slid(forms, &rest, &ray)?;
        rays.push(ray);
    }
    Some(rays)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Cone;

    #[test]
    fn the_rays_are_extremal_and_span_the_point() {
        let cube =
            (0..8).map(|bits: i64| vector::from_i64(&[bits & 1, bits >> 1 & 1, bits >> 2, 1]));
        let cone = Cone::from_rays(4, cube);
        for point in [[3, 5, 7, 11], [0, 4, 9, 9], [2, 2, 2, 2]].map(|own| vector::from_i64(&own)) {
            let rays = spanning_rays(cone.facets(), &point, &|| true).unwrap();
            assert!(rays.len() <= 4 && rays.iter().all(|ray| cone.rays().contains(ray)));
            assert!(Cone::from_rays(4, &rays).contains_strictly(&point));
        }
    }
}
