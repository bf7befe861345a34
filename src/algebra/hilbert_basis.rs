//! The lattice points that generate all others of a cone.

use super::{ClassGroup, Cone, Period, Vector, vector};
use num_integer::Integer;
use num_traits::Signed;
use std::collections::BTreeSet;

/// The most simplicial cones, and the most points in all their parallelepipeds.
const MAX_PIECES: usize = 50_000;

/// The classes whose weights on the edges of a full simplex lie in [0, 1), unless they are too many.
pub fn parallelepiped(group: &ClassGroup, edges: &[Vector]) -> Option<Vec<Vector>> {
    let lattice = Period::generated_by(group, edges)?;
    if lattice.index() == 1 {
        return Some(vec![vector::zero(group.width())]);
    }
    let simplex = Cone::from_rays(group.rank, edges);
    let dual =
        |edge: &Vector| simplex.facets().iter().find(|form| vector::dot(form, edge).is_positive());
    let duals: Vec<&Vector> = edges.iter().map(dual).collect::<Option<_>>()?;
    let least = |mut class: Vector| {
        for (edge, form) in edges.iter().zip(&duals) {
            let whole_part = vector::dot(form, &class).div_floor(&vector::dot(form, edge));
            vector::add_multiple(&mut class, &-whole_part, edge);
        }
        group.reduce(class)
    };
    Some(lattice.representatives().map(least).collect())
}

/// Triangulates a face by pulling its first ray. Faces are sets of rays, and `sides` includes its facets.
fn triangulate(
    (face, dimension): (u128, u32),
    sides: &BTreeSet<u128>,
    pulled: u128,
    simplices: &mut Vec<u128>,
) -> Option<()> {
    if face.count_ones() == dimension {
        simplices.push(face | pulled);
        return (simplices.len() <= MAX_PIECES).then_some(());
    }
    let proper: BTreeSet<u128> =
        sides.iter().map(|side| side & face).filter(|&side| side != face).collect();
    let is_facet = |side: &u128| !proper.iter().any(|other| other != side && other & side == *side);
    let (facets, apex): (BTreeSet<u128>, _) =
        (proper.iter().copied().filter(is_facet).collect(), 1 << face.trailing_zeros());
    let mut far = facets.iter().filter(|&facet| facet & apex == 0);
    far.try_for_each(|&facet| {
        triangulate((facet, dimension - 1), &facets, pulled | apex, simplices)
    })
}

/// The Hilbert basis of a pointed cone of full dimension, unless the cone is too complicated.
pub fn hilbert_basis(cone: &Cone) -> Option<Vec<Vector>> {
    let rays = Some(cone.rays()).filter(|rays| rays.len() < u128::BITS as usize)?;
    let on = |normal: &Vector| {
        (0..rays.len())
            .filter(|&at| vector::dot(normal, &rays[at]) == 0.into())
            .map(|at| 1 << at)
            .sum()
    };
    let (whole, mut simplices) = (((1 << rays.len()) - 1, cone.dimension() as u32), Vec::new());
    triangulate(whole, &cone.facets().iter().map(on).collect(), 0, &mut simplices)?;
    let mut points = BTreeSet::from_iter(rays.iter().cloned());
    let lattice = ClassGroup::new(cone.dimension(), &[]);
    for simplex in simplices {
        let own = (0..rays.len()).filter(|at| simplex >> at & 1 == 1).map(|at| rays[at].clone());
        points.extend(parallelepiped(&lattice, &own.collect::<Vec<_>>())?);
        (points.len() <= MAX_PIECES).then_some(())?;
    }
    let degree = super::combinatorics::sum(cone.dimension(), cone.facets());
    let mut points: Vec<Vector> = points.into_iter().filter(|own| !vector::is_zero(own)).collect();
    points.sort_by_cached_key(|point| vector::dot(&degree, point));
    let mut basis: Vec<Vector> = Vec::new();
    for point in points {
        if !basis.iter().any(|lower| cone.contains(&vector::sub(&point, lower))) {
            basis.push(point);
        }
    }
    Some(basis)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn basis(rays: &[&[i64]]) -> BTreeSet<Vec<i64>> {
        let cone = Cone::from_rays(rays[0].len(), rays.iter().map(|ray| vector::from_i64(ray)));
        hilbert_basis(&cone).unwrap().iter().filter_map(|own| vector::to_i64(own)).collect()
    }

    #[test]
    fn a_cone_over_a_polygon_is_generated_by_its_points() {
        let square = basis(&[&[1, 1, 1], &[1, -1, 1], &[-1, 1, 1], &[-1, -1, 1]]);
        let points = (-1..=1).flat_map(|x| (-1..=1).map(move |y| vec![x, y, 1]));
        assert_eq!(square, points.collect());
    }

    /// 7/3 = [3, 2, 2] in Hirzebruch–Jung's continued fraction.
    #[test]
    fn a_plane_cone_follows_its_continued_fraction() {
        let expected = [[0, 1], [1, 0], [3, -1], [5, -2], [7, -3]].map(Vec::from);
        assert_eq!(basis(&[&[0, 1], &[7, -3]]), expected.into());
    }
}
