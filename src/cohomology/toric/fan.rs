//! A simplicial fan, and the reduced cohomology of the parts that sets of its rays span.

use crate::algebra::modular::{Echelon, Residue};
use crate::algebra::{Int, SecondaryFan, Vector, linear, vector};
use crate::cohomology::field::PRIME;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A set of rays, one bit each.
pub type Rays = u32;

/// Bases of the homology and cohomology of a part of the fan, in one degree.
#[derive(Debug)]
pub struct Homology {
    /// The cones that chains are made of, sorted.
    cones: Vec<Rays>,
    cycles: Vec<Vector>,
    cocycles: Vec<Vector>,
}

impl Homology {
    pub fn rank(&self) -> usize {
        self.cycles.len()
    }

    /// The map from this cohomology to that of a smaller part: its entries other than zero, each
    /// after its source and its target.
    pub fn restriction(&self, part: &Homology) -> Vec<(usize, usize, u32)> {
        let mut entries = Vec::new();
        for (source, cocycle) in self.cocycles.iter().enumerate() {
            let value =
                |cone| self.cones.binary_search(cone).map_or(Int::ZERO, |at| cocycle[at].clone());
            let restricted: Vector = part.cones.iter().map(value).collect();
            for (target, cycle) in part.cycles.iter().enumerate() {
                let pairing = vector::dot(&restricted, cycle).residue(PRIME.into()) as u32;
                entries.extend((pairing != 0).then_some((source, target, pairing)));
            }
        }
        entries
    }
}

#[derive(Debug)]
pub struct Fan {
    /// The cones of every dimension, the origin too, sorted.
    cones: Vec<Rays>,
    /// For each ray, those that share a cone with it.
    neighbours: Vec<Rays>,
    candidates: OnceLock<Vec<Rays>>,
    homologies: Mutex<FxHashMap<(usize, Rays), Arc<Homology>>>,
}

fn members(rays: Rays) -> impl Iterator<Item = usize> {
    (0..Rays::BITS as usize).filter(move |ray| rays >> ray & 1 == 1)
}

/// The coefficient of one cone in the boundary of another that has one more ray.
fn incidence(cone: Rays, side: Rays) -> Int {
    if side & !cone != 0 {
        return Int::ZERO;
    }
    let earlier = (side & ((cone ^ side) - 1)).count_ones();
    Int::from(if earlier.is_multiple_of(2) { 1 } else { -1 })
}

/// A basis of the kernel of some forms, modulo some of its vectors.
fn kernel_modulo(forms: &[Vector], trivial: &[Vector], length: usize) -> Vec<Vector> {
    let mut span = Echelon::new(length);
    let mut is_new =
        |chain: &Vector| span.insert(chain.iter().map(Residue::from).collect()).is_none();
    trivial.iter().for_each(|chain| _ = is_new(chain));
    linear::kernel(forms, length).into_iter().filter(is_new).collect()
}

impl Fan {
    /// The fan of a cone of the secondary fan: its largest cones are the complements of the bases.
    pub fn new(secondary: &SecondaryFan, vertices: &[usize]) -> Fan {
        let count = secondary.generators().len();
        let (mut cones, mut neighbours) = (BTreeSet::from([0]), vec![0; count]);
        for basis in vertices.iter().map(|&at| &secondary.bases()[at]) {
            let cone: Rays =
                basis.members.iter().fold((1 << count) - 1, |cone, ray| cone ^ 1 << ray);
            members(cone).for_each(|ray| neighbours[ray] |= cone);
            let smaller = |&side: &Rays| side.checked_sub(1).map(|less| less & cone);
            cones.extend(std::iter::successors(Some(cone), smaller));
        }
        let cones = cones.into_iter().collect();
        Fan { cones, neighbours, candidates: OnceLock::new(), homologies: Mutex::default() }
    }

    /// Whether some rays span a cone.
    pub fn has(&self, rays: Rays) -> bool {
        self.cones.binary_search(&rays).is_ok()
    }

    /// Fans with the same neighbours have the same H¹.
    pub fn neighbours(&self) -> &[Rays] {
        &self.neighbours
    }

    /// The rank of the reduced H⁰ of a part: one less than the number of its components.
    pub fn separations(&self, mut rays: Rays) -> usize {
        let mut components = 0_usize;
        while rays != 0 {
            let mut reached: Rays = 1 << rays.trailing_zeros();
            while reached != 0 {
                let ray = reached.trailing_zeros() as usize;
                rays &= !(1 << ray);
                reached = (reached | self.neighbours[ray]) & rays;
            }
            components += 1;
        }
        components.saturating_sub(1)
    }

    /// The parts that can have cohomology: the unions of primitive collections whose complements,
    /// by Alexander duality, are such unions too. Any other part is a cone over one of its rays.
    pub fn candidates(&self) -> &[Rays] {
        self.candidates.get_or_init(|| {
            let all: Rays = (1 << self.neighbours.len()) - 1;
            let is_primitive = |&rays: &Rays| {
                !self.has(rays) && members(rays).all(|ray| self.has(rays ^ 1 << ray))
            };
            let primitive: Vec<Rays> = (1..=all).filter(is_primitive).collect();
            let is_union = |rays: Rays| {
                let within = primitive.iter().filter(|&collection| collection & !rays == 0);
                within.fold(0, |union, collection| union | collection) == rays
            };
            (1..all).filter(|&rays| is_union(rays) && is_union(all ^ rays)).collect()
        })
    }

    /// What a monomial that is negative on these rays adds to H^index, for a positive index.
    pub fn homology(&self, index: usize, rays: Rays) -> Arc<Homology> {
        let mut known = self.homologies.lock().unwrap_or_else(PoisonError::into_inner);
        let compute = || {
            let of_size = |size: usize| {
                let fits =
                    move |cone: &Rays| cone & !rays == 0 && cone.count_ones() as usize == size;
                self.cones.iter().copied().filter(fits)
            };
            let cones: Vec<Rays> = of_size(index).collect();
            let coboundary = |side| cones.iter().map(|&cone| incidence(cone, side)).collect();
            let boundary = |cone| cones.iter().map(|&side| incidence(cone, side)).collect();
            let coboundaries: Vec<Vector> = of_size(index - 1).map(coboundary).collect();
            let boundaries: Vec<Vector> = of_size(index + 1).map(boundary).collect();
            let cycles = kernel_modulo(&coboundaries, &boundaries, cones.len());
            let cocycles = kernel_modulo(&boundaries, &coboundaries, cones.len());
            Arc::new(Homology { cones, cycles, cocycles })
        };
        known.entry((index, rays)).or_insert_with(compute).clone()
    }
}
