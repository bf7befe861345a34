//! The rays that a list of degrees defines, and the way from a class to a divisor.

use crate::algebra::{ClassGroup, Cone, Int, Polytopes, Vector, linear, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

/// The largest entry of a ray, and the largest exponent of a monomial that is listed.
const MAX_ENTRY: u64 = 1 << 22;
/// With more inequalities than this beyond the dimension, it pays to drop the redundant ones.
const FEW_INEQUALITIES: usize = 12;
/// Above this dimension, the facets and vertices of a polytope may be too many to find.
const LOW_DIMENSION: usize = 5;

#[inline]
pub fn dot(left: &[i64], right: &[i64]) -> i64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// The entries as machine words, if they are so small that sums of their products are too.
pub fn modest(entries: &[Int]) -> Option<Vec<i64>> {
    vector::to_i64(entries).filter(|small| small.iter().all(|x| x.unsigned_abs() <= MAX_ENTRY))
}

/// The points m with `⟨m, ray⟩ + height ≥ 0` for each ray, unless they are more than `limit`.
pub fn lattice_points(rays: &[Vec<i64>], heights: &[i64], limit: usize) -> Option<Vec<Vec<i64>>> {
    let dimension = rays[0].len();
    if rays.len() <= dimension + FEW_INEQUALITIES || dimension > LOW_DIMENSION {
        return Polytopes::new(rays)?.points(heights, limit);
    }
    let lifted = rays.iter().zip(heights).map(|(ray, &height)| [ray, &[height][..]].concat());
    let lifted =
        lifted.map(|form| vector::from_i64(&form)).chain([vector::unit(dimension + 1, dimension)]);
    let cone = Cone::from_inequalities(dimension + 1, lifted);
    if cone.rays().is_empty() {
        return Some(Vec::new());
    }
    let split = |form: Vector| Some((modest(&form[..dimension])?, form[dimension].to_i64()?));
    let (normals, offsets): (Vec<_>, Vec<_>) =
        cone.inequalities().map(split).collect::<Option<_>>()?;
    Polytopes::new(&normals)?.points(&offsets, limit)
}

/// The points of a list but those that lie halfway between their two neighbours in it.
fn line_ends(points: &[Vec<i64>]) -> Vec<&Vec<i64>> {
    let is_between = |at: usize| {
        let Some([before, own, after]) = points.get(at.wrapping_sub(1)..=at + 1) else {
            return false;
        };
        before != own && (0..own.len()).all(|axis| before[axis] + after[axis] == 2 * own[axis])
    };
    (0..points.len()).filter(|&at| !is_between(at)).map(|at| &points[at]).collect()
}

/// The cone over the hull of modest points, unless it has more than `most` vertices. Only vertices
/// are ever added: for each facet so far, the point that lies farthest beyond it.
pub fn hull(points: &[Vec<i64>], most: usize) -> Option<Cone> {
    let (points, dimension) = (line_ends(points), points.first()?.len());
    let mut vertices = BTreeSet::from([*points.iter().min()?]);
    loop {
        let lifted = vertices.iter().map(|point| vector::from_i64(&[point, &[1][..]].concat()));
        let (cone, known) = (Cone::from_rays(dimension + 1, lifted), vertices.len());
        for form in cone.inequalities() {
            let (depth, point) =
                points.iter().map(|&point| (vector::dot_i64(&form, point), point)).min()?;
            vertices.extend((depth + &form[dimension]).is_negative().then_some(point));
            (vertices.len() <= most).then_some(())?;
        }
        if vertices.len() == known {
            return Some(cone);
        }
    }
}

/// Some of the points of a lexicographic list, in its order, among which are all vertices of their hull.
pub fn extreme_points(points: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let dimension = points[0].len();
    let vertices = (dimension <= LOW_DIMENSION).then(|| hull(points, usize::MAX)).flatten();
    let vertices = vertices
        .and_then(|cone| cone.rays().iter().map(|ray| vector::to_i64(&ray[..dimension])).collect());
    let mut extreme: Vec<Vec<i64>> =
        vertices.unwrap_or_else(|| line_ends(points).into_iter().cloned().collect());
    extreme.sort();
    extreme
}

/// The rays in a basis of the characters, each given by its exponents, in which they are short.
/// The last coordinate is the one in which they are shortest, and so polytopes longest.
pub fn short_rays(mut characters: Vec<Vector>) -> Option<Vec<Vec<i64>>> {
    let norm = |character: &Vector| vector::dot(character, character);
    let mut is_shorter = true;
    while std::mem::take(&mut is_shorter) {
        for at in 0..characters.len() {
            for other in (0..characters.len()).filter(|&other| other != at) {
                let (step, length) = (characters[other].clone(), norm(&characters[other]));
                let twice = vector::dot(&characters[at], &step) * Int::from(2);
                let times = (&twice + &length).div_floor(&(&length * Int::from(2)));
                if !times.is_zero() && twice != length {
                    vector::add_multiple(&mut characters[at], &-times, &step);
                    is_shorter = true;
                }
            }
        }
    }
    characters.sort_by_cached_key(|character| -norm(character));
    linear::transpose(&characters, characters.first()?.len())
        .iter()
        .map(|ray| modest(ray))
        .collect()
}

#[derive(Clone, Debug)]
pub struct Lattice {
    pub group: ClassGroup,
    /// The exponents of the Hermite basis of the characters.
    pub characters: Vec<Vector>,
    /// In a basis in which they are short.
    pub rays: Vec<Vec<i64>>,
    /// A divisor for each basis vector of the class group, as its heights other than zero.
    lifts: Vec<Vec<(usize, Int)>>,
}

impl Lattice {
    /// For degrees that generate the group. Nothing if the rays are too long.
    pub fn new(group: &ClassGroup, degrees: &[Vector]) -> Option<Lattice> {
        let (width, count) = (group.width(), degrees.len());
        let tagged =
            degrees.iter().zip(linear::identity(count)).map(|(d, unit)| [&d[..], &unit].concat());
        let zeros = group.relations().into_iter().map(|zero| vector::resized(&zero, width + count));
        let reduced = linear::hermite(tagged.chain(zeros).collect());
        let mut lifts: Vec<Vector> = reduced.iter().map(|row| row[width..].to_vec()).collect();
        let characters = lifts.split_off(width);
        let sparse =
            |lift: Vector| lift.into_iter().enumerate().filter(|term| !term.1.is_zero()).collect();
        Some(Lattice {
            group: group.clone(),
            rays: short_rays(characters.clone())?,
            lifts: lifts.into_iter().map(sparse).collect(),
            characters,
        })
    }

    /// Some divisor of a class. Its residues may be left out.
    pub fn divisor(&self, class: &[Int]) -> Vector {
        let mut heights = vector::zero(self.rays.len());
        for (times, lift) in class.iter().zip(&self.lifts).filter(|term| !term.0.is_zero()) {
            lift.iter().for_each(|(ray, height)| heights[*ray] += times * height);
        }
        heights
    }
}
