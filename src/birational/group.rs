//! What the symmetries say of the movable chambers, and their Coxeter group.

use crate::algebra::{Automorphism, Cone, Int, Vector, linear, orbit, transform, vector};
use crate::model::{ChamberId, Generator, Model, Symmetry};
use num_traits::Signed;
use std::collections::BTreeSet;

/// A larger orbit is treated as an infinite one.
const MAX_FINITE_ORBIT: usize = 2000;

/// The confirmed movable chambers, in sets that short products of the generators make alike.
pub fn isomorphic_chambers(model: &Model) -> Vec<Vec<ChamberId>> {
    let generators = model.symmetry.iter().flat_map(|symmetry| &symmetry.generators);
    let maps: Vec<_> = generators.map(|generator| generator.free.clone()).collect();
    let mut left: Vec<_> =
        model.confirmed().filter(|(_, own)| own.exceptional.is_empty()).collect();
    let mut sets = Vec::new();
    while let Some((_, first)) = left.first() {
        let images = orbit([first.rays().to_vec()], &maps, |map, rays| {
            let mut rays: Vec<Vector> =
                rays.iter().map(|ray| transform(&map.images, ray)).collect();
            rays.sort();
            rays
        });
        let is_image = |rays: &[Vector]| images.iter().any(|image| image == rays);
        let (alike, others): (Vec<_>, Vec<_>) =
            left.iter().partition(|(_, own)| is_image(own.rays()));
        sets.push(alike.into_iter().map(|(id, _)| id).collect());
        left = others;
    }
    sets
}

/// The symmetries of a model: those of its chambers, or else of its Mori chamber data.
pub struct Group<'a> {
    pub maps: Vec<&'a Automorphism>,
    /// Positive on effective classes, if there are maps.
    pub height: &'a [Int],
    is_infinite: bool,
}

impl Group<'_> {
    pub fn of(model: &Model) -> Group<'_> {
        match (&model.symmetry, model.unlisted_data()) {
            (_, Some(mori)) => Group {
                maps: mori.data.maps().collect(),
                height: &mori.data.height,
                is_infinite: false,
            },
            (Some(own), _) => Group {
                maps: own.maps().chain(&own.products).collect(),
                height: &own.height,
                is_infinite: own.infinite,
            },
            _ => Group { maps: Vec::new(), height: &[], is_infinite: false },
        }
    }

    /// All images of some vectors, if they are shown to be finitely many.
    pub fn finite_orbit<'v>(
        &self,
        seeds: impl IntoIterator<Item = &'v Vector>,
        carry: impl Fn(&Automorphism, &Vector) -> Vector,
    ) -> Option<BTreeSet<Vector>> {
        let mut pending: Vec<Vector> = seeds.into_iter().cloned().collect();
        let mut orbit = BTreeSet::from_iter(pending.clone());
        let most = orbit.len() + MAX_FINITE_ORBIT;
        while !pending.is_empty() {
            let images = pending.iter().flat_map(|own| self.maps.iter().map(|map| carry(map, own)));
            pending = images.filter(|image| orbit.insert(image.clone())).take(most).collect();
            (!self.is_infinite && orbit.len() <= most).then_some(())?;
        }
        Some(orbit)
    }
}

impl Model {
    /// Whether it has symmetries, in its list of chambers or in its Mori chamber data.
    pub(crate) fn has_symmetries(&self) -> bool {
        !Group::of(self).maps.is_empty()
    }

    /// Whether no list can hold all its chambers, as far as the group's orbits tell.
    pub(crate) fn has_endless_chambers(&self) -> bool {
        let (group, units) = (Group::of(self), linear::identity(self.class_group.rank));
        group.finite_orbit(&units, |map, own| transform(&map.images, own)).is_none()
            || self.k3.as_ref().is_some_and(|own| !own.polyhedral)
    }
}

/// The order of the product of each two generators of a Coxeter group; `None` is infinite.
pub struct Coxeter(pub Vec<Vec<Option<u8>>>);

impl Coxeter {
    /// The group, if the generators are the reflections in the facets of one cone.
    ///
    /// By Vinberg's theorem, they are then a Coxeter system if their Cartan matrix is one.
    pub fn of(symmetry: &Symmetry) -> Option<Coxeter> {
        let (generators, rank) = (&symmetry.generators, symmetry.height.len());
        let inside = Cone::from_inequalities(rank, generators.iter().map(|own| &own.wall));
        if generators.is_empty() || !inside.is_full_dimensional() {
            return None;
        }
        // A positive multiple of the root r in s(D) = D − (wall·D) r.
        let root = |own: &Generator| {
            let root = vector::sub(&own.wall, &transform(&own.free.images, &own.wall));
            (own.reflection && own.free.images == own.free.inverse).then_some(root)
        };
        let roots: Vec<Vector> = generators.iter().map(root).collect::<Option<_>>()?;
        let cartan = |i: usize, j: usize| vector::dot(&generators[i].wall, &roots[j]);
        let order = |i: usize, j: usize| {
            let (there, back) = (cartan(i, j), cartan(j, i));
            if i == j {
                return there.is_positive().then_some(Some(1));
            }
            if there.is_positive() || there.signum() != back.signum() {
                return None;
            }
            let (product, unit) = (there * back * Int::from(4), cartan(i, i) * cartan(j, j));
            let mut finite = (0..).zip([2, 3, 4, 6]);
            let found = finite.find(|&(times, _): &(i64, u8)| product == &unit * Int::from(times));
            Some(found.map(|(_, order)| order))
        };
        let row = |i| (0..roots.len()).map(|j| order(i, j)).collect();
        (0..roots.len()).map(row).collect::<Option<_>>().map(Coxeter)
    }

    /// The usual name of each connected part of the diagram, if each has one.
    pub fn names(&self) -> Option<Vec<String>> {
        let (mut left, mut names) = (Vec::from_iter(0..self.0.len()), Vec::new());
        while let Some(first) = left.pop() {
            let mut part = vec![first];
            let joins =
                |part: &[usize], node: usize| part.iter().any(|&own| self.0[own][node] != Some(2));
            while let Some(place) = left.iter().position(|&node| joins(&part, node)) {
                part.push(left.remove(place));
            }
            names.push(self.name(&part)?);
        }
        names.sort();
        Some(names)
    }

    fn name(&self, part: &[usize]) -> Option<String> {
        let size = part.len();
        let edges = |node: usize| {
            let orders = part.iter().map(move |&other| self.0[node][other]);
            orders.filter(|order| !matches!(order, Some(1 | 2)))
        };
        let labels: Vec<Option<u8>> = part.iter().flat_map(|&node| edges(node)).collect();
        let count = |label| labels.iter().filter(|&&own| own == label).count() / 2;
        let is_chain = part.iter().all(|&node| edges(node).count() <= 2);
        let ends_in_four = part.iter().any(|&node| edges(node).eq([Some(4)]));
        let (all, simple) = (labels.len() / 2, count(Some(3)));
        Some(match size {
            2 if count(None) == 1 => "affine A1".to_owned(),
            2 if count(Some(6)) == 1 => "G2".to_owned(),
            3.. if 2 * count(None) == size * (size - 1) => format!("universal of rank {size}"),
            _ if !is_chain => return None,
            _ if simple == all && all == size => format!("affine A{}", size - 1),
            _ if simple == all => format!("A{size}"),
            _ if simple + 1 == all && ends_in_four => format!("B{size}"),
            _ => return None,
        })
    }
}
