//! The secondary fan of a list of degrees (Cox, Little and Schenck, Toric Varieties, chapter 14).
//!
//! The monomials of one degree are the lattice points of a polytope. Its vertices are the bases
//! among the generators whose cone holds the degree, so they are constant on a cone of the fan.

use super::combinatorics::{binomial, subsets};
use super::{ClassGroup, Cone, Int, Period, Vector, linear, vector};
use num_traits::{Signed, Zero};
use std::collections::{BTreeSet, VecDeque};

/// Generators whose degrees are a basis over the rationals.
#[derive(Clone, Debug)]
pub struct Basis {
    /// Their positions, rising.
    pub members: Vec<usize>,
    /// For each member, the primitive form that is positive on it and zero on the others.
    pub normals: Vec<Vector>,
}

/// A full-dimensional cone of the fan, as the positions of the bases that hold it.
pub type Vertices = Vec<usize>;

#[derive(Clone, Debug)]
pub struct SecondaryFan {
    group: ClassGroup,
    generators: Vec<Vector>,
    bases: Vec<Basis>,
}

impl Basis {
    fn new(generators: &[Vector], members: Vec<usize>) -> Option<Basis> {
        let degrees: Vec<Vector> = members.iter().map(|&at| generators[at].clone()).collect();
        let normal = |at: usize| {
            let others = [&degrees[..at], &degrees[at + 1..]].concat();
            let form = linear::kernel(&others, members.len()).pop()?;
            let height = vector::dot(&form, &degrees[at]);
            (!height.is_zero()).then(|| vector::scale(&height.signum(), &form))
        };
        let normals = (0..members.len()).map(normal).collect::<Option<_>>()?;
        Some(Basis { members, normals })
    }
}

impl SecondaryFan {
    /// The fan, unless there are more than `limit` ways to choose as many generators as the rank.
    pub fn new(group: &ClassGroup, generators: &[Vector], limit: u64) -> Option<SecondaryFan> {
        if binomial(generators.len(), group.rank) > limit {
            return None;
        }
        let choices = subsets(generators.len(), group.rank).into_iter();
        let bases = choices.filter_map(|members| Basis::new(generators, members)).collect();
        Some(SecondaryFan { group: group.clone(), generators: generators.to_vec(), bases })
    }

    pub fn group(&self) -> &ClassGroup {
        &self.group
    }

    pub fn generators(&self) -> &[Vector] {
        &self.generators
    }

    pub fn bases(&self) -> &[Basis] {
        &self.bases
    }

    /// The subgroup that a basis generates, unless it has too many cosets to list.
    pub fn period(&self, basis: &Basis) -> Option<Period> {
        let degree = |&at: &usize| self.generators[at].clone();
        Period::generated_by(&self.group, &basis.members.iter().map(degree).collect::<Vec<_>>())
    }

    /// The normals of the hyperplanes that generators span, towards each side that has one.
    pub fn walls(&self) -> BTreeSet<&Vector> {
        self.bases.iter().flat_map(|basis| &basis.normals).collect()
    }

    /// The cone of a degree next to the first point, moved ever less towards each later one and
    /// then towards each generator. That degree lies on no wall. Empty outside the fan.
    pub fn vertices_near(&self, points: &[&[Int]]) -> Vertices {
        let is_positive = |normal: &Vector| {
            let path = points.iter().copied().chain(self.generators.iter().map(Vec::as_slice));
            let mut heights = path.map(|point| vector::dot(normal, point));
            heights.find(|height| !height.is_zero()).is_some_and(|height| height.is_positive())
        };
        (0..self.bases.len()).filter(|&at| self.bases[at].normals.iter().all(is_positive)).collect()
    }

    pub fn cone(&self, vertices: &[usize]) -> Cone {
        let normals: BTreeSet<&Vector> =
            vertices.iter().flat_map(|&at| &self.bases[at].normals).collect();
        Cone::from_inequalities(self.group.rank, normals)
    }

    /// The positions of the generators that divide every monomial of a large degree in a cone.
    pub fn fixed_generators(&self, vertices: &[usize]) -> Vec<usize> {
        let is_fixed = |generator: &usize| {
            vertices.iter().all(|&at| self.bases[at].members.contains(generator))
        };
        (0..self.generators.len()).filter(is_fixed).collect()
    }

    /// The cones that can be reached from one through those that are admitted, nearest first.
    pub fn cones_from(
        &self,
        start: Vertices,
        admits: impl Fn(&[usize]) -> bool,
    ) -> impl Iterator<Item = (Cone, Vertices)> {
        let mut seen = BTreeSet::from([start.clone()]);
        let (mut pending, mut crossed) = (VecDeque::from([start]), BTreeSet::new());
        std::iter::from_fn(move || {
            let vertices = pending.pop_front()?;
            let cone = self.cone(&vertices);
            for normal in cone.facets() {
                let middle = cone.middle_of(normal);
                if crossed.insert(middle.clone()) {
                    let next = self.vertices_near(&[&middle, &vector::neg(normal)]);
                    if !next.is_empty() && seen.insert(next.clone()) && admits(&next) {
                        pending.push_back(next);
                    }
                }
            }
            Some((cone, vertices))
        })
    }

    /// Every full-dimensional cone of the fan.
    pub fn cones(&self) -> impl Iterator<Item = (Cone, Vertices)> {
        self.cones_from(self.vertices_near(&[]), |_| true)
    }
}
