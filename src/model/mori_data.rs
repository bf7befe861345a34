//! Confirmed Mori chamber data, from which Algorithm 1 gives h0 with no list of chambers.

use super::{Ending, Reason};
use crate::algebra::{Int, Vector, is_spanned, linear, vector};
use crate::certify::Warrant;
use crate::mori::{ChamberData, Landing, Verdict};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use serde::{Deserialize, Serialize};

/// Every period of a chamber is taken to divide the least common multiple of the numbers up to this.
const LONGEST_PERIOD: i64 = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MoriData {
    pub status: Warrant,
    #[serde(flatten)]
    pub data: ChamberData,
    /// A class that is ample on the variety itself.
    pub nef: Vector,
    /// Whether `rays` are all the rays of the domain. If not, only their cone is confirmed.
    pub closed: bool,
    pub rays: Vec<ClearedRay>,
}

/// A class of the domain on the way to which no wall was missed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClearedRay {
    pub class: Vector,
    pub rule: RayRule,
}

/// The rules that clear a ray, the strongest first. `certify::walked` says why each does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RayRule {
    Fan,
    Vertex,
    Fibre,
    Value,
    Closure,
}

impl MoriData {
    /// Whether a class of the domain lies in its confirmed part.
    pub fn confirms(&self, class: &[Int]) -> bool {
        let rays =
            || self.rays.iter().filter_map(|ray| vector::to_i64(&ray.class)).collect::<Vec<_>>();
        self.closed || is_spanned(&rays(), class)
    }

    /// h0 of a class by Algorithm 1 as it stands, which needs a formula on the face where it may end.
    fn plainly(&self, class: &[Int]) -> (Option<Int>, Reason) {
        match self.data.land(class) {
            Landing::NotEffective => (Some(Int::ZERO), Reason::NoSections),
            Landing::Domain(end) if vector::is_zero(&end) => (Some(Int::ONE), Reason::MoriData),
            Landing::Domain(end) if self.confirms(&end) => match self.data.sections(&end) {
                None => (None, Reason::UnresolvedFace),
                value => (value, Reason::MoriData),
            },
            Landing::Lost if self.is_beyond_cusp(class) => (Some(Int::ZERO), Reason::NoSections),
            _ => (None, Reason::Unresolved),
        }
    }

    /// Steps run out where they circle a ray of volume zero. Its product with a movable class is a
    /// moving curve, so a class that is negative on it has no section.
    fn is_beyond_cusp(&self, class: &[Int]) -> bool {
        let (data, mut last) = (&self.data, class.to_vec());
        data.reduce(class, |_, class| last.clone_from_slice(class));
        self.rays.iter().any(|ClearedRay { class: ray, .. }| {
            let model = data.at(ray);
            let curve = model.product(ray, &last);
            model.cube(ray).is_zero()
                && self.rays.iter().any(|own| vector::dot(&curve, &own.class).is_negative())
        })
    }

    /// A multiple of every class on which the chambers' formulae have no period.
    pub fn steady_multiple() -> Int {
        (1..=LONGEST_PERIOD).fold(Int::ONE, |multiple, next| multiple.lcm(&next.into()))
    }

    /// On a big class, h0 of the multiples in one coset is a cubic (the paper's main theorem). So large
    /// multiples, which stay big under subtraction, give the value of one that does not.
    fn by_multiples(&self, class: &[Int]) -> Option<Int> {
        let step = MoriData::steady_multiple();
        let at = |times: i64| {
            self.plainly(&vector::scale(&(Int::ONE + &step * Int::from(times)), class)).0
        };
        let values: Vector = (1..=5).map(at).collect::<Option<_>>()?;
        let weighted = |weights: [i64; 5]| vector::dot_i64(&values, &weights);
        let is_big_cubic =
            weighted([1, -4, 6, -4, 1]).is_zero() && weighted([-1, 3, -3, 1, 0]).is_positive();
        is_big_cubic.then(|| weighted([4, -6, 4, -1, 0]))
    }

    pub fn evaluate(&self, class: &[Int]) -> (Option<Int>, Reason) {
        match self.plainly(class) {
            (None, Reason::UnresolvedFace) if let Some(h0) = self.by_multiples(class) => {
                (Some(h0), Reason::MoriData)
            }
            answer => answer,
        }
    }

    /// Runs Algorithm 1 in place. Its subtractions are shown as one step.
    pub fn subtract(&self, class: &mut Vector, mut on_step: impl FnMut(&[Int])) -> Ending {
        match self.data.movable(class) {
            (Landing::NotEffective, ..) => Ending::NotEffective,
            (Landing::Domain(end), movable, _) if self.confirms(&end) => {
                if movable != *class {
                    *class = movable;
                    on_step(class);
                }
                Ending::Movable
            }
            _ => Ending::Unknown,
        }
    }

    /// The triple intersection numbers of the basis classes.
    pub fn intersection_numbers(&self) -> Vec<Vec<Vector>> {
        let (units, threefold) = (linear::identity(self.data.rank()), &self.data.threefold);
        let matrix = |one: &Vector| units.iter().map(|two| threefold.product(one, two)).collect();
        units.iter().map(matrix).collect()
    }

    /// The curve of each wall that is no mirror, with its divisor unless it is a fibration.
    pub fn bounds(&self) -> impl Iterator<Item = (&Vector, Option<&Vector>)> {
        self.data.walls.iter().filter_map(|wall| match &wall.verdict {
            Verdict::SymmetricFlop { .. } => None,
            Verdict::Contraction { divisor, .. } => Some((&wall.curve, Some(divisor))),
            Verdict::Fibration | Verdict::Flop => Some((&wall.curve, None)),
        })
    }

    /// The curve of each wall that is a mirror, with the counts of its class and of its double.
    pub fn symmetric_flops(&self) -> impl Iterator<Item = (&Vector, &[Int; 2])> {
        self.data.walls.iter().filter_map(|wall| match &wall.verdict {
            Verdict::SymmetricFlop { counts, .. } => Some((&wall.curve, counts)),
            _ => None,
        })
    }

    /// Whether its parts have the lengths and signs that evaluation relies on.
    pub(super) fn suits(&self, group: &crate::algebra::ClassGroup) -> bool {
        let ChamberData { threefold, ample, height, flops, walls, gluings, monodromies, bases } =
            &self.data;
        let on_walls = walls.iter().flat_map(|wall| [&wall.curve, &wall.point]);
        let mut vectors = ([ample, height, &self.nef].into_iter().chain(on_walls))
            .chain(self.data.divisors())
            .chain(flops.iter().map(|own| &own.class))
            .chain(gluings.iter().chain(monodromies).map(|own| &own.point))
            .chain(bases.iter().flat_map(|own| &own.equations))
            .chain(self.rays.iter().map(|own| &own.class));
        let is_beyond = |wall: &crate::mori::OuterWall| match &wall.verdict {
            Verdict::Contraction { divisor, .. } => vector::dot(&wall.curve, divisor).is_negative(),
            verdict => *verdict != Verdict::Flop,
        };
        group.torsion.is_empty()
            && threefold.rank() == group.rank
            && vectors.all(|own| own.len() == group.rank)
            && self
                .data
                .maps()
                .chain(monodromies.iter().map(|own| &own.map))
                .all(|map| map.acts_on(group))
            && bases.iter().all(|own| own.formula.group() == group)
            && walls.iter().all(is_beyond)
    }
}
