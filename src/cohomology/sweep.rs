//! The lines of monomials that can have cohomology, however many rays there are.
//!
//! Let a character move along the last axis. Its cohomology changes only where it crosses the
//! hyperplane of a ray whose link has cohomology there, and it has none far away. The same holds
//! within that hyperplane, for the axis before, and so on down to the vertices of the divisor, one
//! for each largest cone. So the vertices bound the first coordinate on each wall; for each of its
//! values the walls that reach it bound the second coordinate on each smaller face; and so on. That
//! region is far smaller than the hull of the vertices.
//!
//! The hyperplanes lie halfway between the exponents −1 and 0.

use super::contraction::Faces;
use crate::algebra::{Vector, linear, vector};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use crate::toric::{Fan, dot};
use num_traits::{Signed, Zero};

/// With these bounds and modest heights, a position fits a machine word.
const MAX_WEIGHT: u64 = 1 << 30;
const MAX_COORDINATE: i64 = 1 << 22;
/// Any budget allows so many steps, and else its square.
const LEAST_STEPS: u64 = 1 << 20;
const STEPS_PER_CHECK: u64 = 1 << 14;

/// Where the hyperplanes of a face's rays meet, on the first axis that is not yet fixed.
#[derive(Debug)]
struct Meeting {
    /// `scale · position + slopes · earlier coordinates + weights · (heights + ½) = 0`.
    scale: i64,
    slopes: Vec<i64>,
    weights: Vec<(usize, i64)>,
    /// The faces with one ray less whose hyperplanes meet in a point on the next axis.
    sides: Vec<u32>,
}

#[derive(Debug)]
pub struct Sweep {
    dimension: usize,
    /// By the number of the face; nothing if its hyperplanes do not meet in one point.
    meetings: Vec<Option<Meeting>>,
    cones: Vec<u32>,
}

/// Takes the first point of a line along the last axis, and the last coordinate of its last point.
/// It says how many steps its own work is worth.
pub type Visit<'a> = dyn FnMut(&[i64], i64) -> Result<u64, Stop> + 'a;

struct Run<'a> {
    sweep: &'a Sweep,
    /// `weights · (2 heights + 1)` of each face.
    offsets: Vec<i64>,
    /// The least and greatest coordinate on each face; empty between uses.
    ranges: Vec<(i64, i64)>,
    point: Vec<i64>,
    steps: u64,
    next_check: u64,
    limit: &'a Limit,
}

const EMPTY: (i64, i64) = (i64::MAX, i64::MIN);

fn meeting(fan: &Fan, face: &[usize]) -> Result<Option<Meeting>, Stop> {
    let axis = fan.dimension() - face.len();
    let column =
        |axis: usize| face.iter().map(|&ray| fan.rays[ray][axis].into()).collect::<Vector>();
    let later: Vec<Vector> = (axis + 1..fan.dimension()).map(column).collect();
    let [weights] = &linear::kernel(&later, face.len())[..] else { return Ok(None) };
    let scale = vector::dot(weights, &column(axis));
    if scale.is_zero() {
        return Ok(None);
    }
    let weights = vector::scale(&scale.signum(), weights);
    let slopes: Vector = (0..=axis).map(|axis| vector::dot(&weights, &column(axis))).collect();
    let small = |entries: &Vector| {
        let entries = vector::to_i64(entries);
        entries.filter(|all| all.iter().all(|x| x.unsigned_abs() <= MAX_WEIGHT)).ok_or(OUT_OF_REACH)
    };
    let (slopes, weights) = (small(&slopes)?, face.iter().copied().zip(small(&weights)?).collect());
    Ok(Some(Meeting {
        scale: slopes[axis],
        slopes: slopes[..axis].to_vec(),
        weights,
        sides: Vec::new(),
    }))
}

impl Sweep {
    pub fn new(fan: &Fan, faces: &Faces) -> Result<Sweep, Stop> {
        let of_face =
            |face: &Vec<usize>| if face.is_empty() { Ok(None) } else { meeting(fan, face) };
        let mut meetings = faces.rays.iter().map(of_face).collect::<Result<Vec<_>, _>>()?;
        for side in 0..meetings.len() {
            for face in faces.above(side) {
                let is_used = side == 0 || meetings[side].is_some();
                if let Some(meeting) = meetings[face].as_mut().filter(|_| is_used) {
                    meeting.sides.push(side as u32);
                }
            }
        }
        let cones =
            (meetings.len() - fan.cones.len()..meetings.len()).map(|face| face as u32).collect();
        Ok(Sweep { dimension: fan.dimension(), meetings, cones })
    }

    /// Visits lines that hold every monomial with cohomology of a divisor with modest heights.
    pub fn lines(&self, heights: &[i64], limit: &Limit, visit: &mut Visit) -> Result<(), Stop> {
        let offset = |meeting: &Option<Meeting>| {
            let weights = meeting.iter().flat_map(|meeting| &meeting.weights);
            weights.map(|&(ray, weight)| weight * (2 * heights[ray] + 1)).sum()
        };
        let mut run = Run {
            sweep: self,
            offsets: self.meetings.iter().map(offset).collect(),
            ranges: vec![EMPTY; self.meetings.len()],
            point: vec![0; self.dimension],
            steps: 0,
            next_check: 0,
            limit,
        };
        run.along(0, &self.cones, visit)
    }
}

impl Run<'_> {
    fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps >= self.next_check {
            self.next_check = self.steps.saturating_add(STEPS_PER_CHECK);
            self.limit.check()?;
        }
        let is_within = self.steps <= self.limit.budget.saturating_pow(2).max(LEAST_STEPS);
        if is_within { Ok(()) } else { Err(Stop::Beyond(2 * self.steps.isqrt())) }
    }

    /// The ranges on an axis of the sides of some faces, by their starts.
    fn ranges(&mut self, axis: usize, faces: &[u32]) -> Vec<(i64, i64, u32)> {
        let mut sides = Vec::new();
        for &face in faces {
            let Some(meeting) = &self.sweep.meetings[face as usize] else { continue };
            let twice =
                -self.offsets[face as usize] - 2 * dot(&meeting.slopes, &self.point[..axis]);
            let below = twice.div_euclid(2 * meeting.scale);
            let above = below + i64::from(below * 2 * meeting.scale != twice);
            for &side in &meeting.sides {
                let range = &mut self.ranges[side as usize];
                sides.extend((*range == EMPTY).then_some(side));
                *range = (range.0.min(above), range.1.max(below));
            }
        }
        let taken = |side: u32| {
            let (low, high) = std::mem::replace(&mut self.ranges[side as usize], EMPTY);
            (low <= high).then_some((low, high, side))
        };
        let mut ranges: Vec<_> = sides.into_iter().filter_map(taken).collect();
        ranges.sort_unstable();
        ranges
    }

    fn along(&mut self, axis: usize, faces: &[u32], visit: &mut Visit) -> Result<(), Stop> {
        let ranges = self.ranges(axis, faces);
        if ranges.iter().any(|&(low, high, _)| low < -MAX_COORDINATE || high > MAX_COORDINATE) {
            return Err(OUT_OF_REACH);
        }
        if axis + 1 == self.sweep.dimension {
            let Some(&(low, high, _)) = ranges.first() else { return Ok(()) };
            self.point[axis] = low;
            return visit(&self.point, high).and_then(|steps| self.spend(steps));
        }
        self.spend(ranges.iter().map(|&(low, high, _)| high.abs_diff(low) + 1).sum())?;
        let (mut waiting, mut open, mut value) = (ranges.iter().peekable(), Vec::new(), i64::MIN);
        loop {
            open.retain(|&(high, _)| high >= value);
            if open.is_empty() {
                let Some(next) = waiting.peek() else { return Ok(()) };
                value = next.0;
            }
            while let Some(&(_, high, side)) = waiting.next_if(|range| range.0 == value) {
                open.push((high, side));
            }
            self.point[axis] = value;
            self.along(axis + 1, &open.iter().map(|range| range.1).collect::<Vec<_>>(), visit)?;
            value += 1;
        }
    }
}
