//! The fans of a threefold's toric variety, reached one flip at a time.
//!
//! An anticanonical hypersurface changes only by flops among the fans that use every ray and give it
//! no stratum of codimension two. Riemann–Roch in two neighbours then counts the curves between them.

use super::member::Member;
use crate::algebra::combinatorics::subsets;
use crate::algebra::{Int, Rational, Vector, linear, vector};
use crate::limit::{Limit, Stop};
use crate::mori::{Curves, across};
use crate::toric::{Fan, dot};
use num_traits::{Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub struct Fans {
    member: Arc<Member>,
    /// The height on each ray, as a form on the classes.
    heights: Vec<Vector>,
    /// The flopped curves of each flip that was met, by its primitive class.
    flips: BTreeMap<Vector, Vec<Curves>>,
}

/// Where some flips lead.
pub struct Flipped {
    pub fan: Fan,
    pub curves: Vec<Curves>,
    /// The curve of the next wall, unless the goal is nef in that fan.
    pub wall: Option<Vector>,
}

impl Fans {
    pub fn new(member: Arc<Member>) -> Fans {
        let lattice = &member.koszul.ambient.lattice;
        let lifts: Vec<Vector> =
            linear::identity(member.group.rank).iter().map(|own| lattice.divisor(own)).collect();
        Fans {
            heights: linear::transpose(&lifts, lattice.rays.len()),
            member,
            flips: BTreeMap::new(),
        }
    }

    /// A divisor in each basis class.
    pub fn lifts(&self) -> Vec<Vector> {
        linear::transpose(&self.heights, self.member.group.rank)
    }

    /// The fan in which the first class is nef, and ample after ever smaller steps towards the others.
    /// The member's own choice settles what they leave open.
    pub fn of<'a>(
        &self,
        classes: impl IntoIterator<Item = &'a Vector>,
        limit: &Limit,
    ) -> Result<Fan, Stop> {
        let lattice = &self.member.koszul.ambient.lattice;
        let divisors = classes.into_iter().map(|class| lattice.divisor(class));
        Fan::of(
            &lattice.rays,
            &divisors.chain(self.member.choice.clone()).collect::<Vec<_>>(),
            limit,
        )
    }

    fn curve(&self, fan: &Fan, wall: usize) -> Vector {
        let (corner, entering) = (&fan.cones[fan.walls[wall].corner], fan.walls[wall].entering);
        let mut curve = vector::scale(&corner.index.into(), &self.heights[entering]);
        for (&ray, edge) in corner.rays.iter().zip(&corner.edges) {
            vector::add_multiple(
                &mut curve,
                &(-dot(edge, &fan.rays[entering])).into(),
                &self.heights[ray],
            );
        }
        vector::primitive(curve)
    }

    /// The primitive classes of the torus-invariant curves, which span the cone of curves.
    pub fn curves(&self, fan: &Fan) -> Vec<Vector> {
        Vec::from_iter(
            (0..fan.walls.len()).map(|wall| self.curve(fan, wall)).collect::<BTreeSet<_>>(),
        )
    }

    /// The products of three toric divisors on the threefold, by localisation at the fixed points.
    pub fn triples(&self, fan: &Fan) -> BTreeMap<[usize; 3], Int> {
        let mut sums = BTreeMap::<[usize; 3], Rational>::new();
        for cone in &fan.cones {
            // A common factor of the weights cancels.
            let weights: Vector =
                cone.edges.iter().map(|edge| dot(edge, &fan.direction).into()).collect();
            let equation = |heights: &[i64]| -> Int {
                cone.rays
                    .iter()
                    .zip(&weights)
                    .map(|(&ray, weight)| weight * Int::from(heights[ray]))
                    .sum()
            };
            let above: Int =
                self.member.koszul.equations.iter().map(|own| equation(&own.heights)).product();
            let below = weights.iter().cloned().product::<Int>() * Int::from(cone.index);
            for places in subsets(cone.rays.len() + 2, 3) {
                let places = [places[0], places[1] - 1, places[2] - 2];
                let mut triple = places.map(|place| cone.rays[place]);
                triple.sort_unstable();
                let product: Int = places.iter().map(|&place| weights[place].clone()).product();
                *sums.entry(triple).or_insert_with(Rational::zero) +=
                    Rational::new(product * &above, below.clone());
            }
        }
        // A fraction is rounded up, so that it is seen not to be zero.
        sums.into_iter().map(|(triple, sum)| (triple, sum.ceil().to_integer())).collect()
    }

    pub fn gives_flop(&self, fan: &Fan) -> bool {
        let equation = &self.member.koszul.equations[0];
        let is_held = |(ray, near): (usize, &crate::toric::Rays)| {
            near.is_clear()
                || near.ones().any(|other| equation.faces[ray].is_disjoint(&equation.faces[other]))
        };
        !fan.neighbours().iter().enumerate().any(is_held)
    }

    fn euler(&self, fan: &Fan, class: &[Int], limit: &Limit) -> Result<Int, Stop> {
        let koszul = &self.member.koszul;
        let heights = koszul.ambient.lattice.divisor(class);
        Ok(fan.euler(&heights, limit)?
            - fan.euler(&vector::sub(&heights, &koszul.equations[0].divisor()), limit)?)
    }

    /// The curves in a class and its double whose flop changes χ as a flip does.
    fn flopped(
        &self,
        curve: &Vector,
        [near, far]: [&Fan; 2],
        limit: &Limit,
    ) -> Result<Vec<Curves>, Stop> {
        let (step, double) = (vector::neg(&across(curve)), vector::add(curve, curve));
        let gain =
            |class: &Vector| Ok(self.euler(far, class, limit)? - self.euler(near, class, limit)?);
        let conics = gain(&step)?;
        let lines = gain(&vector::add(&step, &step))? - &conics * Int::from(10);
        let both = [
            Curves { class: curve.clone(), count: lines },
            Curves { class: double, count: conics },
        ];
        Ok(both.into_iter().filter(|own| !own.count.is_zero()).collect())
    }

    /// Follows the segment from a general ample class to a goal for as long as the walls are flops.
    /// If a class must stay nef, the segment starts from a huge multiple of it.
    pub fn follow(
        &mut self,
        nef: Option<&Vector>,
        [start, goal]: [&Vector; 2],
        limit: &Limit,
    ) -> Result<Flipped, Stop> {
        let lattice = self.member.koszul.ambient.lattice.clone();
        let (mut fan, mut curves) = (self.of(nef.into_iter().chain([start]), limit)?, Vec::new());
        let heights =
            [nef.unwrap_or(&Vector::new()), start, goal].map(|class| lattice.divisor(class));
        loop {
            let [fixed, near, far] =
                heights.each_ref().map(|own| fan.degrees(own).collect::<Vector>());
            let ahead =
                (0..far.len()).filter(|&wall| far[wall].is_negative() && fixed[wall].is_zero());
            let Some(wall) = ahead.min_by(|&a, &b| (&near[b] * &far[a]).cmp(&(&near[a] * &far[b])))
            else {
                return Ok(Flipped { fan, curves, wall: None });
            };
            let (curve, mut next) = (self.curve(&fan, wall), None);
            if self.member.is_anticanonical() {
                let point = vector::slide(&curve, goal, start);
                next = Some(self.of(nef.into_iter().chain([&point, goal]), limit)?)
                    .filter(|own| self.gives_flop(own));
            }
            let Some(next) = next else { return Ok(Flipped { fan, curves, wall: Some(curve) }) };
            if !self.flips.contains_key(&curve) {
                let flopped = self.flopped(&curve, [&fan, &next], limit)?;
                self.flips.insert(curve.clone(), flopped);
            }
            // Curves of class 3C or more would show as a negative count.
            if self.flips[&curve].iter().any(|own| own.count.is_negative()) {
                return Ok(Flipped { fan, curves, wall: Some(curve) });
            }
            curves.extend(self.flips[&curve].iter().cloned());
            fan = next;
        }
    }
}
