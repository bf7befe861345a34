//! The fan of a Stanley–Reisner ideal, as a class that is ample in it. Only its own cones are listed.

use crate::algebra::{Form, Vector, linear, vector};
use crate::limit::Limit;
use crate::toric::{Fan, Lattice};
use crate::variety::charges::Charges;
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};

/// The most cones of one dimension.
const MAX_CONES: usize = 200_000;

/// A set of rays, rising.
type Face = Vec<usize>;

/// The sets of so many rays that hold no generator of the ideal.
fn faces(rays: usize, ideal: &[Vec<usize>], size: usize) -> Option<Vec<Face>> {
    let mut by_last: Vec<Vec<&[usize]>> = vec![Vec::new(); rays];
    for generator in ideal {
        by_last[*generator.iter().max()?].push(generator);
    }
    let mut faces = vec![Face::new()];
    for _ in 0..size {
        let mut longer = Vec::new();
        for face in &faces {
            let first = face.last().map_or(0, |last| last + 1);
            for (next, ending) in by_last.iter().enumerate().skip(first) {
                let is_held = |ray: &usize| *ray == next || face.contains(ray);
                if !ending.iter().any(|generator| generator.iter().all(is_held)) {
                    longer.push([face, &[next][..]].concat());
                }
            }
            (longer.len() <= MAX_CONES).then_some(())?;
        }
        faces = longer;
    }
    Some(faces)
}

/// The curve of each wall, by its degrees on the toric divisors: the relation among the rays of
/// the two cones that meet there.
fn curves(rays: &[Vec<i64>], cones: &[Face]) -> Option<BTreeSet<Vec<i64>>> {
    let mut walls = BTreeMap::<Face, Vec<usize>>::new();
    for cone in cones {
        for (place, &ray) in cone.iter().enumerate() {
            walls.entry([&cone[..place], &cone[place + 1..]].concat()).or_default().push(ray);
        }
    }
    let curve = |(wall, apexes): (Face, Vec<usize>)| {
        (apexes.len() == 2).then_some(())?;
        let members = [apexes, wall].concat();
        let own: Vec<Vector> = members.iter().map(|&ray| vector::from_i64(&rays[ray])).collect();
        let relation = linear::kernel(&linear::transpose(&own, rays[0].len()), own.len()).pop()?;
        let mut degrees = vec![0; rays.len()];
        for (ray, degree) in members.into_iter().zip(&relation) {
            degrees[ray] = (degree * relation[0].signum()).to_i64()?;
        }
        Some(degrees)
    };
    walls.into_iter().map(curve).collect()
}

/// Nothing unless the ideal is that of a projective simplicial fan that uses every ray.
pub fn ample_class(charges: &Charges, ideal: &[Vec<usize>]) -> Option<Vector> {
    let rays = Lattice::new(&charges.group, &charges.degrees)?.rays;
    let cones = faces(rays.len(), ideal, charges.dimension())?;
    let degree = Form::positive_on(&Vec::from_iter(curves(&rays, &cones)?), rays.len())?;
    let heights = vector::from_i64(degree.coefficients());
    let fan = Fan::of(&rays, std::slice::from_ref(&heights), &Limit::default()).ok()?;
    let found = fan.cones.iter().map(|cone| BTreeSet::from_iter(cone.rays.iter().copied()));
    let is_same =
        BTreeSet::from_iter(found) == cones.into_iter().map(BTreeSet::from_iter).collect();
    let class = vector::combination(charges.group.rank, &heights, &charges.degrees);
    (is_same && fan.is_fine()).then(|| vector::primitive(class))
}
