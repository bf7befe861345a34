//! Automorphisms of a class group.

use super::{ClassGroup, Cone, Int, Quasipolynomial, Rational, Vector, linear, vector};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::hash::Hash;

/// The most images that are added to some seeds. The nearest suffice, since only those meet a
/// fundamental domain.
const MAX_ORBIT: usize = 400;
/// The shortest products of generators, by which chambers are told to be alike.
pub const SHORT_WORDS: usize = 50;

/// A map and its inverse, each as the images of the basis vectors.
///
/// If they list the free coordinates alone, torsion residues are kept as they are.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Automorphism {
    pub images: Vec<Vector>,
    pub inverse: Vec<Vector>,
}

/// The image of a class or a ray. Its torsion residues are not reduced.
pub fn transform(images: &[Vector], class: &[Int]) -> Vector {
    let mut image = vector::combination(class.len(), class, images);
    let moved = images.len().min(class.len());
    image[moved..].clone_from_slice(&class[moved..]);
    image
}

/// The form that takes on each class the value that `form` has on its image.
pub fn pull_back(images: &[Vector], form: &[Int]) -> Vector {
    images.iter().map(|image| vector::dot(form, image)).collect()
}

/// The map that applies `first`, then `second`.
pub fn compose(first: &[Vector], second: &[Vector]) -> Vec<Vector> {
    first.iter().map(|image| transform(second, image)).collect()
}

/// The seeds, then their nearest images under some maps and their inverses.
pub fn orbit<T: Clone + Eq + Hash>(
    seeds: impl IntoIterator<Item = T>,
    maps: &[Automorphism],
    carry: impl Fn(&Automorphism, &T) -> T,
) -> Vec<T> {
    let moves: Vec<Automorphism> =
        maps.iter().flat_map(|map| [map.clone(), map.inverted()]).collect();
    let mut seen = FxHashSet::default();
    let mut orbit: Vec<T> = seeds.into_iter().filter(|seed| seen.insert(seed.clone())).collect();
    let (most, mut next) = (orbit.len() + MAX_ORBIT, 0);
    while next < orbit.len() && orbit.len() < most {
        let images: Vec<T> = moves.iter().map(|map| carry(map, &orbit[next])).collect();
        orbit.extend(images.into_iter().filter(|image| seen.insert(image.clone())));
        next += 1;
    }
    orbit
}

/// The identity, then the shortest products of some maps and their inverses.
pub fn words(maps: &[Automorphism], group: &ClassGroup) -> Vec<Automorphism> {
    let identity = Automorphism::identity(maps.first().map_or(group.rank, |map| map.images.len()));
    orbit([identity], maps, |map, word| word.then(map, group))
}

impl Automorphism {
    pub fn identity(size: usize) -> Automorphism {
        Automorphism { images: linear::identity(size), inverse: linear::identity(size) }
    }

    /// The one that sends a rational basis to given vectors, if there is one.
    pub fn sending(before: &[Vector], after: &[Vector]) -> Option<Automorphism> {
        let rank = before.len();
        let image = |unit: &Vector| {
            let weights = linear::coordinates(before, unit)?;
            let entry = |axis: usize| {
                let terms = weights.iter().zip(after).map(|(weight, own)| weight * &own[axis]);
                let sum = terms.sum::<Rational>();
                sum.is_integer().then(|| sum.to_integer())
            };
            (0..rank).map(entry).collect()
        };
        let images: Vec<Vector> =
            linear::identity(rank).iter().map(image).collect::<Option<_>>()?;
        Some(Automorphism { inverse: linear::unimodular_inverse(&images)?, images })
    }

    pub fn inverted(&self) -> Automorphism {
        Automorphism { images: self.inverse.clone(), inverse: self.images.clone() }
    }

    pub fn then(&self, next: &Automorphism, group: &ClassGroup) -> Automorphism {
        let product = |first: &[Vector], second: &[Vector]| {
            compose(first, second).into_iter().map(|image| group.reduce(image)).collect()
        };
        Automorphism {
            images: product(&self.images, &next.images),
            inverse: product(&next.inverse, &self.inverse),
        }
    }

    /// Whether both maps are homomorphisms of the group, and undo each other.
    pub fn acts_on(&self, group: &ClassGroup) -> bool {
        let size = self.images.len();
        let is_map = |rows: &[Vector]| {
            let keeps = |zero: &Vector| vector::is_zero(&group.reduce(transform(rows, zero)));
            rows.len() == size
                && rows.iter().all(|row| row.len() == size)
                && group.relations().iter().all(keeps)
        };
        [group.rank, group.width()].contains(&size)
            && is_map(&self.images)
            && is_map(&self.inverse)
            && self.then(&self.inverted(), group).images == linear::identity(size)
    }

    pub fn class(&self, class: &[Int], group: &ClassGroup) -> Vector {
        group.reduce(transform(&self.images, class))
    }

    /// The form that takes on each image the value that `form` has on the original.
    pub fn form(&self, form: &[Int]) -> Vector {
        pull_back(&self.inverse[..form.len()], form)
    }

    pub fn cone(&self, cone: &Cone) -> Cone {
        cone.mapped(|ray| transform(&self.images, ray), |normal| self.form(normal))
    }

    /// The function that takes on each image the value that `formula` has on the original.
    pub fn formula(&self, formula: &Quasipolynomial) -> Quasipolynomial {
        let group = formula.group();
        let back = compose(&linear::identity(group.width()), &self.inverse);
        formula.pull_back(group, &back).expect("an automorphism keeps the index")
    }
}
