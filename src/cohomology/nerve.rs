//! What a monomial adds to the cohomology of a toric variety: the cohomology of the part of a
//! simplicial complex that is spanned by the rays on which it is negative.

use super::contraction::{Contraction, Faces};
use crate::limit::{OUT_OF_REACH, Stop};
use crate::toric::{Fan, Rays, dot};
use std::sync::{Arc, OnceLock};

const MAX_FACES: usize = 1 << 20;

pub trait Nerve {
    /// What a monomial that is negative on these rays adds to H⁰, H¹, ...
    fn ranks(&self, negative: &Rays) -> Result<Vec<usize>, Stop>;

    /// The least sets of rays that are no face, one bit for each of at most 64 rays. Any part that
    /// is no union of them is a cone over one of its rays, and adds nothing.
    fn primitive_collections(&self) -> Vec<u64>;
}

/// A graph on the rays, which settles H⁰ and H¹ alone.
#[derive(Debug)]
pub struct Graph {
    /// Each ray is its own neighbour.
    pub neighbours: Vec<Rays>,
}

impl Graph {
    /// The components of a part, in the order of their first rays.
    pub fn components(&self, part: &Rays) -> Vec<Rays> {
        let (mut rest, mut components) = (part.clone(), Vec::new());
        while let Some(first) = rest.minimum() {
            let (mut reached, mut visited) =
                (self.neighbours[first].clone(), Rays::with_capacity(part.len()));
            reached.intersect_with(part);
            while let Some(next) = reached.difference(&visited).next().filter(|_| reached != rest) {
                visited.insert(next);
                reached.union_with(&self.neighbours[next]);
                reached.intersect_with(part);
            }
            rest.difference_with(&reached);
            components.push(reached);
        }
        components
    }
}

impl Nerve for Graph {
    fn ranks(&self, negative: &Rays) -> Result<Vec<usize>, Stop> {
        let count = self.components(negative).len();
        Ok(vec![usize::from(count == 0), count.saturating_sub(1)])
    }

    fn primitive_collections(&self) -> Vec<u64> {
        let apart = |(ray, near): (usize, &Rays)| {
            near.zeroes()
                .filter(|&far| far < ray)
                .map(|far| 1 << ray | 1 << far)
                .collect::<Vec<_>>()
        };
        self.neighbours.iter().enumerate().flat_map(apart).collect()
    }
}

/// The sphere that a fan triangulates, with the shelling that its generic direction gives.
///
/// Each cone brings the faces that hold its *first face*. Within a part these cancel in pairs,
/// unless the part meets the cone in just that face, which is then critical.
#[derive(Debug)]
pub struct Sphere {
    fan: Arc<Fan>,
    graph: Graph,
    /// For each ray, the cones that are not critical if it is outside the part, and if it is inside.
    spoilt: Vec<[Rays; 2]>,
    /// The size of each cone's first face.
    degrees: Vec<usize>,
    faces: OnceLock<Option<Faces>>,
}

impl Sphere {
    /// For a fan that uses every ray.
    pub fn new(fan: Arc<Fan>) -> Sphere {
        let none = Rays::with_capacity(fan.cones.len());
        let mut spoilt = vec![[none.clone(), none]; fan.rays.len()];
        let mut degrees = vec![0; fan.cones.len()];
        for (at, cone) in fan.cones.iter().enumerate() {
            for (&ray, edge) in cone.rays.iter().zip(&cone.edges) {
                let is_first = dot(edge, &fan.direction) < 0;
                spoilt[ray][usize::from(!is_first)].insert(at);
                degrees[at] += usize::from(is_first);
            }
        }
        Sphere {
            graph: Graph { neighbours: fan.neighbours() },
            fan,
            spoilt,
            degrees,
            faces: OnceLock::new(),
        }
    }

    pub fn faces(&self) -> Result<&Faces, Stop> {
        let cones = self.fan.cones.iter().map(|cone| cone.rays.clone());
        self.faces.get_or_init(|| Faces::of(cones, MAX_FACES)).as_ref().ok_or(OUT_OF_REACH)
    }
}

impl Nerve for Sphere {
    fn ranks(&self, negative: &Rays) -> Result<Vec<usize>, Stop> {
        let (dimension, mut spoilt) =
            (self.fan.dimension(), Rays::with_capacity(self.degrees.len()));
        for (ray, cones) in self.spoilt.iter().enumerate() {
            spoilt.union_with(&cones[usize::from(negative[ray])]);
        }
        let mut critical = vec![0; dimension + 1];
        spoilt.zeroes().for_each(|cone| critical[self.degrees[cone]] += 1);
        if critical.windows(2).all(|pair| pair.contains(&0)) {
            return Ok(critical);
        }
        if dimension > 4 {
            return Ok(Contraction::new(self.faces()?, |ray| negative[ray], dimension).ranks());
        }
        // Components give H¹, those of the complement its dual, and the critical faces give χ.
        let (mut ranks, mut rest) = (vec![0; dimension + 1], negative.clone());
        rest.toggle_range(..);
        ranks[1] = self.graph.components(negative).len() - 1;
        ranks[dimension - 1] = self.graph.components(&rest).len() - 1;
        if let [c0, c1, c2, c3, c4] = critical[..] {
            ranks[2] = c0 + c2 + c4 + ranks[1] + ranks[3] - c1 - c3;
        }
        Ok(ranks)
    }

    /// They are the least sets that meet the complement of every cone.
    fn primitive_collections(&self) -> Vec<u64> {
        let mut least = vec![0_u64];
        for cone in &self.fan.cones {
            let inside = cone.rays.iter().fold(0, |set, ray| set | 1 << ray);
            let missing: Vec<u64> = least.extract_if(.., |set| *set & !inside == 0).collect();
            let outside = (0..self.fan.rays.len()).filter(|ray| inside >> ray & 1 == 0);
            let grown = outside.flat_map(|ray| missing.iter().map(move |set| set | 1 << ray));
            let grown: Vec<u64> =
                grown.filter(|set| least.iter().all(|old| old & !set != 0)).collect();
            least.extend(grown);
        }
        least
    }
}
