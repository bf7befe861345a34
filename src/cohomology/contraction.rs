//! A contraction of the cochains of a simplicial complex onto their cohomology, modulo the prime.
//!
//! A face with q rays has degree q, the empty one too. For the part of a fan on which a monomial is
//! negative, the cohomology in degree q is what that monomial adds to H^q of the toric variety.
//!
//! Reducing the coboundaries gives a basis with one member that ends in each face: a coboundary, a
//! cochain that has it as its coboundary, or a cocycle that stands for a class.

use super::field::{self, PRIME};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Faces, by rising number, with values other than zero.
pub type Cochain = Vec<(u32, u32)>;

/// The faces of a whole fan, numbered by rising degree.
#[derive(Debug)]
pub struct Faces {
    /// The rays of each, rising.
    pub rays: Vec<Vec<usize>>,
    /// For each face, those with one more ray: their number, that ray, and the sign.
    cofaces: Vec<Vec<(u32, usize, u32)>>,
}

impl Faces {
    /// All faces of some cones, unless they are more than `limit`.
    pub fn of(cones: impl Iterator<Item = Vec<usize>>, limit: usize) -> Option<Faces> {
        let without = |face: &[usize], place: usize| [&face[..place], &face[place + 1..]].concat();
        let mut level: Vec<Vec<usize>> = cones.collect();
        level.iter_mut().for_each(|cone| cone.sort_unstable());
        let mut rays = Vec::new();
        while !level.is_empty() {
            level.sort_unstable_by(|a, b| b.cmp(a));
            level.dedup();
            let sides = level.iter().flat_map(|face| (0..face.len()).map(|at| without(face, at)));
            let sides = sides.collect();
            rays.append(&mut level);
            level = sides;
            (rays.len() <= limit).then_some(())?;
        }
        rays.reverse();
        let numbers: FxHashMap<&[usize], usize> = rays.iter().map(Vec::as_slice).zip(0..).collect();
        let mut cofaces = vec![Vec::new(); rays.len()];
        for (face, number) in rays.iter().zip(0..) {
            for (place, &ray) in face.iter().enumerate() {
                let sign = if place % 2 == 0 { 1 } else { PRIME - 1 };
                cofaces[numbers[&without(face, place)[..]]].push((number, ray, sign));
            }
        }
        Some(Faces { rays, cofaces })
    }

    /// The faces that have one more ray than a given one.
    pub fn above(&self, face: usize) -> impl Iterator<Item = usize> + '_ {
        self.cofaces[face].iter().map(|coface| coface.0 as usize)
    }
}

/// A member of the basis, with the value 1 on its last face.
enum BasisVector {
    Coboundary { cochain: Cochain, of: Cochain },
    Class { cochain: Cochain, number: usize },
}

pub struct Contraction {
    /// By their last face. Any other face of the part is itself a member of the third kind.
    members: FxHashMap<u32, BasisVector>,
    /// For each degree, the last faces of its classes.
    classes: Vec<Vec<u32>>,
}

/// What a cochain is made of.
#[derive(Default)]
pub struct Split {
    /// The classes of its degree, by their numbers, with their coefficients.
    pub classes: Vec<(usize, u32)>,
    /// The same combination of their cocycles.
    pub projection: Cochain,
    /// The cochain of the degree below whose coboundary it holds.
    pub homotopy: Cochain,
}

type Sum = BTreeMap<u32, u32>;

fn add_multiple(sum: &mut Sum, factor: u32, cochain: &[(u32, u32)]) {
    for &(face, value) in cochain {
        let old = sum.get(&face).copied().unwrap_or(0);
        match field::reduce(field::wide(factor, value) + u64::from(old)) {
            0 => sum.remove(&face),
            new => sum.insert(face, new),
        };
    }
}

pub fn scaled(cochain: impl IntoIterator<Item = (u32, u32)>, factor: u32) -> Cochain {
    cochain.into_iter().map(|(face, value)| (face, field::times(value, factor))).collect()
}

impl Contraction {
    /// Of the part that some rays span, up to a degree.
    pub fn new(faces: &Faces, has: impl Fn(usize) -> bool, top: usize) -> Contraction {
        let (mut members, mut classes) = (FxHashMap::default(), vec![Vec::new(); top + 1]);
        let low = faces.rays.iter().zip(0..).take_while(|(rays, _)| rays.len() <= top);
        for (rays, face) in low.filter(|(rays, _)| rays.iter().all(|&ray| has(ray))) {
            if members.contains_key(&face) {
                continue;
            }
            let inside = faces.cofaces[face as usize].iter().filter(|coface| has(coface.1));
            let mut coboundary: Sum = inside.map(|&(coface, _, sign)| (coface, sign)).collect();
            let mut source = Sum::from([(face, 1)]);
            loop {
                let Some((&last, &value)) = coboundary.last_key_value() else {
                    let (cochain, number) =
                        (source.into_iter().collect(), classes[rays.len()].len());
                    members.insert(face, BasisVector::Class { cochain, number });
                    classes[rays.len()].push(face);
                    break;
                };
                let Some(BasisVector::Coboundary { cochain, of }) = members.get(&last) else {
                    let scale = field::inverse(value);
                    let (cochain, of) = (scaled(coboundary, scale), scaled(source, scale));
                    members.insert(last, BasisVector::Coboundary { cochain, of });
                    break;
                };
                add_multiple(&mut coboundary, field::negate(value), cochain);
                add_multiple(&mut source, field::negate(value), of);
            }
        }
        Contraction { members, classes }
    }

    /// The rank of the cohomology in each degree.
    pub fn ranks(&self) -> Vec<usize> {
        self.classes.iter().map(Vec::len).collect()
    }

    pub fn cocycle(&self, degree: usize, number: usize) -> Cochain {
        let (BasisVector::Class { cochain, .. } | BasisVector::Coboundary { cochain, .. }) =
            &self.members[&self.classes[degree][number]];
        cochain.clone()
    }

    /// For a cochain of the part, in one degree.
    pub fn split(&self, cochain: &[(u32, u32)]) -> Split {
        let mut rest: Sum = cochain.iter().copied().collect();
        let (mut classes, mut projection, mut homotopy) = (Vec::new(), Sum::new(), Sum::new());
        while let Some((&last, &value)) = rest.last_key_value() {
            match self.members.get(&last) {
                None => _ = rest.pop_last(),
                Some(BasisVector::Coboundary { cochain, of }) => {
                    add_multiple(&mut rest, field::negate(value), cochain);
                    add_multiple(&mut homotopy, value, of);
                }
                Some(BasisVector::Class { cochain, number }) => {
                    add_multiple(&mut rest, field::negate(value), cochain);
                    add_multiple(&mut projection, value, cochain);
                    classes.push((*number, value));
                }
            }
        }
        Split {
            classes,
            projection: projection.into_iter().collect(),
            homotopy: homotopy.into_iter().collect(),
        }
    }
}
