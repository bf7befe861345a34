//! How some full-dimensional pointed cones meet.

use super::{Automorphism, Cone, Int, Vector, transform, vector};
use num_traits::Signed;
use rustc_hash::FxHashMap;

/// The facets of some cones, each known by its middle and its inward normal.
pub struct Adjacency<Id>(FxHashMap<(Vector, Vector), Id>);

impl<Id: Copy> Adjacency<Id> {
    pub fn new<'a>(cones: impl IntoIterator<Item = (Id, &'a Cone)>) -> Adjacency<Id> {
        let facets = |(id, cone): (Id, &'a Cone)| {
            cone.facets().iter().map(move |normal| ((cone.middle_of(normal), normal.clone()), id))
        };
        Adjacency(cones.into_iter().flat_map(facets).collect())
    }

    /// The cone that has the same facet as a given one, from the other side.
    pub fn beyond(&self, cone: &Cone, normal: &Vector) -> Option<Id> {
        self.0.get(&(cone.middle_of(normal), vector::neg(normal))).copied()
    }

    /// The first of some maps that carries the far side of a facet to one of the cones, and that cone.
    pub fn beyond_after<'m>(
        &self,
        cone: &Cone,
        normal: &Vector,
        maps: impl IntoIterator<Item = &'m Automorphism>,
    ) -> Option<(&'m Automorphism, Id)> {
        let (middle, outward) = (cone.middle_of(normal), vector::neg(normal));
        maps.into_iter().find_map(|map| {
            Some((map, *self.0.get(&(transform(&map.images, &middle), map.form(&outward)))?))
        })
    }
}

/// The pairs of positions whose cones have a common inner point, each with the smaller one first.
pub fn overlapping(cones: &[&Cone]) -> Vec<(usize, usize)> {
    // Nearly every pair is parted by some facet's hyperplane, which sets of bits show at once.
    let mut normals: Vec<Vector> = cones
        .iter()
        .flat_map(|cone| cone.facets())
        .cloned()
        .map(vector::leading_positive)
        .collect();
    normals.sort_unstable();
    normals.dedup();
    let bits = |ray: &Vector| -> Vec<[u64; 2]> {
        let word = |some: &[Vector]| {
            some.iter().map(|normal| vector::dot(normal, ray)).fold([0, 0], |[up, down], level| {
                [
                    up << 1 | u64::from(!level.is_negative()),
                    down << 1 | u64::from(!level.is_positive()),
                ]
            })
        };
        normals.chunks(64).map(word).collect()
    };
    let mut of_rays = FxHashMap::default();
    let mut sides = vec![vec![[u64::MAX; 2]; normals.len().div_ceil(64)]; cones.len()];
    for (cone, words) in cones.iter().zip(&mut sides) {
        for ray in cone.rays() {
            for (word, own) in words.iter_mut().zip(of_rays.entry(ray).or_insert_with(|| bits(ray)))
            {
                *word = [word[0] & own[0], word[1] & own[1]];
            }
        }
    }
    let overlap = |&(first, second): &(usize, usize)| {
        let mut words = sides[first].iter().zip(&sides[second]);
        words.all(|(one, other)| one[0] & other[1] == 0 && one[1] & other[0] == 0)
            && cones[first].intersect(cones[second]).is_full_dimensional()
    };
    let pairs = (0..cones.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    pairs.filter(overlap).collect()
}

/// The region of an arrangement of hyperplanes that holds a point on none of them, unless it holds
/// a line or has more than `most` rays.
pub fn cone_around<'a>(
    point: &[Int],
    forms: impl Iterator<Item = &'a Vector>,
    most: usize,
) -> Option<Cone> {
    let mut levels: Vec<(Int, &Vector)> =
        forms.map(|form| (vector::dot(form, point), form)).collect();
    // The nearest are the likeliest facets.
    levels.sort_by_cached_key(|(level, _)| level.abs());
    let oriented = levels.iter().map(|(level, form)| vector::scale(&level.signum(), form));
    let dual = Cone::try_from_rays(point.len(), oriented, &|rays| rays <= most)?;
    Some(dual.dual()).filter(|cone| cone.is_pointed() && cone.is_full_dimensional())
}
