//! The Laurent monomials of a divisor that have cohomology, on a toric variety that is no product.
//!
//! Where few sets of rays can have cohomology, the monomials that are negative on each set are the
//! points of a polytope, which are counted at any size. Where many can, a [`Sweep`] finds them.

use super::contraction::Faces;
use super::nerve::{Nerve, Sphere};
use super::sweep::Sweep;
use crate::algebra::combinatorics::choose;
use crate::algebra::{Int, Polytopes, Vector};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use crate::toric::{Fan, Rays, dot, modest};
use num_traits::{Signed, Zero};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Up to this many sets of rays, their polytopes are quicker than a sweep.
const FEW_SETS: usize = 200;
/// The most sets that are tried for a divisor that is too large to sweep.
const MOST_SETS: usize = 1 << 16;
/// Above this rank the sets are too many even to count.
const MAX_RANK: usize = 12;
/// The steps of counting by hand before Brion's formula is the quicker way.
const STEPS_BY_HAND: u64 = 30_000;
/// The cohomology of a set of rays takes about one step of a sweep for each so many rays of the fan.
const RAYS_PER_STEP: usize = 8;
/// The most numbers that are kept for one divisor, and for all together.
const MAX_KEPT: usize = 1 << 24;

/// The monomials that are negative on one set of rays.
#[derive(Debug)]
struct Orthant {
    negative: Rays,
    ranks: Vec<usize>,
    /// The rays, with the negative ones turned round.
    normals: Vec<Vec<i64>>,
    polytopes: OnceLock<Option<Polytopes>>,
}

#[derive(Debug)]
enum Points {
    Inside(Arc<Orthant>),
    /// Lines along the last axis: the first point of each, and then its length.
    Lines(Vec<i64>),
}

/// The monomials of one divisor that are negative on one set of rays. There is at least one.
#[derive(Debug)]
pub struct Part {
    pub negative: Rays,
    /// What each of them adds to H⁰, H¹, ...
    pub ranks: Vec<usize>,
    pub count: Int,
    heights: Arc<Vector>,
    points: Points,
}

pub type Parts = Arc<Vec<Arc<Part>>>;

/// A factor's fan, with what all divisors share.
#[derive(Debug)]
pub struct Space {
    pub fan: Arc<Fan>,
    pub sphere: Arc<Sphere>,
    sweep: OnceLock<Result<Sweep, Stop>>,
}

/// The nerve is the fan's own sphere, or has all its faces and more.
#[derive(Debug)]
pub struct Support<N> {
    pub space: Arc<Space>,
    pub nerve: Arc<N>,
    /// If they are few, and if they are not too many.
    orthants: [OnceLock<Option<Vec<Arc<Orthant>>>>; 2],
    /// With about how many numbers they hold.
    known: Mutex<(FxHashMap<Vector, Parts>, usize)>,
}

impl Space {
    pub fn new(fan: Arc<Fan>) -> Space {
        Space { sphere: Arc::new(Sphere::new(fan.clone())), fan, sweep: OnceLock::new() }
    }

    pub fn faces(&self) -> Result<&Faces, Stop> {
        self.sphere.faces()
    }

    fn sweep(&self) -> Result<&Sweep, Stop> {
        let sweep = self.sweep.get_or_init(|| Sweep::new(&self.fan, self.faces()?));
        sweep.as_ref().map_err(|stop| *stop)
    }
}

impl Orthant {
    fn polytopes(&self) -> Option<&Polytopes> {
        self.polytopes.get_or_init(|| Polytopes::new(&self.normals)).as_ref()
    }

    fn offsets(&self, heights: &[Int]) -> Vector {
        let offset = |(ray, height): (usize, &Int)| {
            if self.negative[ray] { -height - Int::ONE } else { height.clone() }
        };
        heights.iter().enumerate().map(offset).collect()
    }

    fn count(&self, fan: &Fan, heights: &[Int], limit: &Limit) -> Result<Int, Stop> {
        let (offsets, dimension) = (self.offsets(heights), fan.dimension());
        if fan.is_projective_space() {
            let degree: Int = offsets.into_iter().sum();
            let top = &degree + Int::from(dimension);
            return Ok(if degree.is_negative() { Int::ZERO } else { choose(&top, dimension) });
        }
        let mut count = 0;
        let by_hand = modest(&offsets).and_then(|offsets| {
            self.polytopes()?.lines(&offsets, STEPS_BY_HAND, |_, length| {
                count += length;
                Some(())
            })
        });
        match by_hand {
            Some(()) => Ok(count.into()),
            None => Fan::of(&self.normals, std::slice::from_ref(&offsets), limit)?
                .euler(&offsets, limit),
        }
    }
}

impl Part {
    /// The exponents of the monomials, one list after another.
    pub fn exponents(&self, fan: &Fan) -> Result<Vec<i32>, Stop> {
        let count = self.count.to_i64().map(|count| count as usize);
        let count =
            count.filter(|&count| count <= 4 * MAX_KEPT / fan.rays.len()).ok_or(OUT_OF_REACH)?;
        let points = match &self.points {
            Points::Inside(orthant) => modest(&orthant.offsets(&self.heights))
                .and_then(|offsets| orthant.polytopes()?.points(&offsets, count)),
            Points::Lines(lines) => {
                let last = fan.dimension() - 1;
                let on_line = |line: &[i64]| -> Vec<Vec<i64>> {
                    let point = |step| [&line[..last], &[line[last] + step]].concat();
                    (0..line[last + 1]).map(point).collect()
                };
                Some(lines.chunks(last + 2).flat_map(on_line).collect())
            }
        };
        let (points, heights) = points.zip(modest(&self.heights)).ok_or(OUT_OF_REACH)?;
        let exponents = points.iter().flat_map(|point| {
            fan.rays.iter().zip(&heights).map(move |(ray, height)| dot(point, ray) + height)
        });
        // There must be room to add the exponents of every equation.
        let small =
            |exponent: i64| i32::try_from(exponent).ok().filter(|x| x.unsigned_abs() < 1 << 30);
        exponents.map(small).collect::<Option<_>>().ok_or(OUT_OF_REACH)
    }
}

impl<N: Nerve> Support<N> {
    pub fn new(space: Arc<Space>, nerve: Arc<N>) -> Support<N> {
        Support { space, nerve, orthants: Default::default(), known: Mutex::default() }
    }

    /// The sets with cohomology, unless more than `most` would have to be tried.
    fn list_orthants(&self, most: usize) -> Option<Vec<Arc<Orthant>>> {
        let rays = &self.space.fan.rays;
        (rays.len() <= (self.space.fan.dimension() + MAX_RANK).min(64)).then_some(())?;
        let (mut unions, mut seen) = (vec![0_u64], FxHashSet::from_iter([0]));
        for collection in self.nerve.primitive_collections() {
            let grown = unions.iter().map(|set| set | collection).filter(|&set| seen.insert(set));
            unions.extend(grown.collect::<Vec<_>>());
            (unions.len() <= most).then_some(())?;
        }
        let mut orthants = Vec::new();
        for set in unions {
            let mut negative = Rays::with_capacity(rays.len());
            negative.extend((0..rays.len()).filter(|ray| set >> ray & 1 == 1));
            let ranks = self.nerve.ranks(&negative).ok()?;
            if ranks.iter().any(|&rank| rank > 0) {
                let sign = |ray: usize| if negative[ray] { -1 } else { 1 };
                let normal = |ray: usize| rays[ray].iter().map(|entry| entry * sign(ray)).collect();
                let normals = (0..rays.len()).map(normal).collect();
                orthants.push(Arc::new(Orthant {
                    negative,
                    ranks,
                    normals,
                    polytopes: OnceLock::new(),
                }));
            }
        }
        Some(orthants)
    }

    pub(super) fn by_orthants(
        &self,
        heights: &Arc<Vector>,
        is_last_resort: bool,
        limit: &Limit,
    ) -> Option<Result<Vec<Part>, Stop>> {
        let most = if is_last_resort { MOST_SETS } else { FEW_SETS };
        let orthants =
            self.orthants[usize::from(is_last_resort)].get_or_init(|| self.list_orthants(most));
        let part = |orthant: &Arc<Orthant>| {
            limit.check()?;
            let count = orthant.count(&self.space.fan, heights, limit)?;
            Ok((!count.is_zero()).then(|| Part {
                negative: orthant.negative.clone(),
                ranks: orthant.ranks.clone(),
                heights: heights.clone(),
                points: Points::Inside(orthant.clone()),
                count,
            }))
        };
        Some(orthants.as_ref()?.iter().map(part).filter_map(Result::transpose).collect())
    }

    pub(super) fn by_sweep(&self, heights: &Arc<Vector>, limit: &Limit) -> Result<Vec<Part>, Stop> {
        let (rays, small) = (&self.space.fan.rays, modest(heights).ok_or(OUT_OF_REACH)?);
        let mut places = FxHashMap::<Rays, Option<usize>>::default();
        let (mut found, mut kept) = (Vec::<(Rays, Vec<usize>, Vec<i64>)>::new(), 0);
        let (mut negative, mut crossings) = (Rays::with_capacity(rays.len()), Vec::new());
        self.space.sweep()?.lines(&small, limit, &mut |first, end| {
            let last = first.len() - 1;
            let length = end - first[last] + 1;
            crossings.clear();
            for (at, (ray, height)) in rays.iter().zip(&small).enumerate() {
                let (exponent, slope) = (dot(first, ray) + height, ray[last]);
                negative.set(at, exponent < 0);
                if (exponent < 0) != (exponent + slope * (length - 1) < 0) {
                    let distance = if exponent < 0 { -1 - exponent } else { exponent };
                    crossings.push((distance / slope.abs() + 1, at));
                }
            }
            crossings.sort_unstable();
            let (mut start, known) = (0, places.len());
            for &(step, ray) in crossings.iter().chain(&[(length, 0)]) {
                if step > start {
                    if !places.contains_key(&negative) {
                        let ranks = self.nerve.ranks(&negative)?;
                        let place = ranks.iter().any(|&rank| rank > 0).then_some(found.len());
                        found.extend(place.map(|_| (negative.clone(), ranks, Vec::new())));
                        places.insert(negative.clone(), place);
                        kept += negative.as_slice().len();
                    }
                    if let Some(place) = places[&negative] {
                        found[place].2.extend(
                            first[..last].iter().chain(&[first[last] + start, step - start]),
                        );
                        kept += last + 2;
                    }
                }
                negative.toggle(ray);
                start = step;
            }
            let steps = (places.len() - known) * (rays.len() / RAYS_PER_STEP);
            if kept <= MAX_KEPT { Ok(steps as u64) } else { Err(OUT_OF_REACH) }
        })?;
        let width = self.space.fan.dimension() + 1;
        let part = |(negative, ranks, lines): (Rays, Vec<usize>, Vec<i64>)| Part {
            count: lines.chunks(width).map(|line| line[width - 1]).sum::<i64>().into(),
            points: Points::Lines(lines),
            heights: heights.clone(),
            negative,
            ranks,
        };
        Ok(found.into_iter().map(part).collect())
    }

    /// The parts of a divisor that have cohomology.
    pub fn parts(&self, heights: &[Int], limit: &Limit) -> Result<Parts, Stop> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let heights = Arc::new(self.space.fan.centred(heights));
        if let Some(parts) = known().0.get(&*heights) {
            return Ok(parts.clone());
        }
        let parts = self.by_orthants(&heights, false, limit).unwrap_or_else(|| {
            self.by_sweep(&heights, limit).or_else(|stop| {
                limit.check()?;
                self.by_orthants(&heights, true, limit).unwrap_or(Err(stop))
            })
        })?;
        let size = |part: &Part| match &part.points {
            Points::Lines(lines) => lines.len() + 32,
            Points::Inside(_) => 32,
        };
        let size = 2 * heights.len() + parts.iter().map(size).sum::<usize>();
        let parts: Parts = Arc::new(parts.into_iter().map(Arc::new).collect());
        let mut known = known();
        if known.1 + size > MAX_KEPT {
            *known = Default::default();
        }
        known.0.insert(heights.to_vec(), parts.clone());
        known.1 += size;
        Ok(parts)
    }
}
