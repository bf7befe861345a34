//! Which rational curves of a smooth Calabi–Yau threefold are counted, and on which of its flops.
//!
//! A flop keeps every count, and only turns the class of its own curves around. So any model that
//! the mirror theorem covers can count the curves of all the others. The count of a class needs
//! those of all classes below it, so the model nearest to the goal is taken, and only the classes
//! below those that are negative on the goal.

use super::fans::{Fans, Flipped};
use super::member::Kind;
use super::mirror::Mirror;
use super::series::Truncation;
use super::smooth::Smooth;
use crate::algebra::{Cone, Int, MAX_VARIABLES, Vector, balanced_point, hilbert_basis, vector};
use crate::limit::{Limit, OUT_OF_REACH, Stop};
use crate::mori::{Curves, Flopped};
use crate::toric::{Fan, dot, modest};
use num_traits::{Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The degree of the lowest curves. It is large so that rounding leaves the degrees balanced.
const UNIT_DEGREE: f64 = 16.0;
/// A goal is rounded to entries of about this size.
const RESOLUTION: f64 = 1e6;
/// The most rays of the cone of sought classes.
const MAX_RAYS: usize = 1000;
const MAX_CLASSES: usize = 400_000;

/// A model in whose toric variety the equations are nef.
struct Phase {
    /// They generate all classes in Givental's series.
    generators: Vec<Vec<i64>>,
    grading: Vec<i64>,
    /// Nef classes, which are negative on no generator.
    nef: Vec<Vec<i64>>,
    mirror: Mirror,
}

impl Phase {
    /// Nef classes, each with a weight. On a class that lies below a sought one of degree d, no
    /// weighted value is above that of the first, the grading, on the sought class.
    fn gauges(&self, goal: &Vector, reached: &[Vector]) -> Vec<(Vec<i64>, i128)> {
        let rough = vector::to_f64(goal);
        let scale = RESOLUTION / rough.iter().fold(1.0, |most: f64, entry| most.max(entry.abs()));
        let goal: Vec<i64> = rough.iter().map(|entry| (entry * scale).round() as i64).collect();
        let slope = |own: &Vec<i64>| -dot(&goal, own) as f64 / dot(&self.grading, own) as f64;
        let steepest = self.generators.iter().map(slope).fold(0.0, f64::max);
        if steepest == 0.0 {
            return vec![(self.grading.clone(), 1)];
        }
        // Where the segment from the grading to the goal leaves the nef cone, or just before.
        let exit = goal
            .iter()
            .zip(&self.grading)
            .map(|(far, near)| far + steepest.ceil() as i64 * near)
            .collect();
        let mut shares = vec![(self.grading.clone(), 1.0), (exit, steepest.ceil())];
        let forms = self
            .nef
            .iter()
            .map(|own| vector::from_i64(own))
            .chain([vector::neg(&vector::from_i64(&goal))]);
        let sought =
            Cone::try_from_rays(goal.len(), forms.chain(reached.iter().cloned()), &|rays| {
                rays <= MAX_RAYS
            });
        if let Some(sought) = sought
            .filter(|own| !reached.is_empty() && !self.nef.is_empty() && !own.facets().is_empty())
        {
            shares.extend(self.nef.iter().map(|own| (own.clone(), 0.0)));
            for (form, share) in &mut shares {
                let ratio = |ray: &Vector| {
                    vector::dot_i64(ray, form).to_f64()
                        / vector::dot_i64(ray, &self.grading).to_f64()
                };
                *share = sought.facets().iter().map(ratio).fold(1.0 / RESOLUTION, f64::max);
            }
        }
        shares
            .into_iter()
            .map(|(form, share)| (form, (RESOLUTION * RESOLUTION / share) as i128))
            .collect()
    }
}

/// Gopakumar–Vafa invariants of genus zero. They are taken modulo a prime far above the count of any wall.
pub struct CurveCounter<'a> {
    smooth: &'a Smooth,
    /// A general ample class.
    start: Vector,
    fans: Fans,
    /// By the curves that are flopped on the way to each.
    phases: BTreeMap<Vec<Curves>, Rc<Phase>>,
    /// For two toric divisors, the rays of the curve classes that are negative on no other.
    supports: BTreeMap<[usize; 2], Vec<Vector>>,
    /// The pairs of classes that were multiplied so far.
    pub work: u64,
}

impl<'a> CurveCounter<'a> {
    pub fn new(smooth: &'a Smooth, start: Vector) -> CurveCounter<'a> {
        let (fans, (phases, supports, work)) =
            (Fans::new(smooth.member.clone()), Default::default());
        CurveCounter { smooth, start, fans, phases, supports, work }
    }

    /// The flops that flips of the fan show on the way to a class, and the curve of the wall at which they end, if they do.
    pub fn flips(
        &mut self,
        goal: &Vector,
        limit: &Limit,
    ) -> Result<(Vec<Curves>, Option<Vector>), Stop> {
        if let Kind::Product(..) = self.smooth.member.kind {
            let phase = self.phase_near(goal, limit)?.0;
            let wall = phase.generators.iter().find(|own| vector::dot_i64(goal, own).is_negative());
            return Ok((Vec::new(), wall.map(|own| vector::from_i64(own))));
        }
        let Flipped { curves, wall, .. } = self.fans.follow(None, [&self.start, goal], limit)?;
        Ok((curves, wall))
    }

    /// Whether a class is nef in a fan that gives a flop, or on the product that holds the threefold.
    pub fn is_nef_in_fan(&mut self, class: &Vector, limit: &Limit) -> Result<bool, Stop> {
        match self.smooth.member.is_anticanonical() {
            true => self.fans.of([class, &self.start], limit).map(|fan| self.fans.gives_flop(&fan)),
            false => self.flips(class, limit).map(|own| own.1.is_none()),
        }
    }

    /// Classes that are nef on the threefold itself, and span a cone of full dimension in a low rank.
    pub fn nef_rays(&mut self) -> Vec<Vector> {
        let phase = self.phase_near(&self.start.clone(), &Limit::default());
        let rays = phase.iter().flat_map(|own| &own.0.nef).map(|ray| vector::from_i64(ray));
        rays.chain([self.smooth.ample.clone()]).collect()
    }

    /// A term of the series is negative on at most two toric divisors, and those meet on the threefold.
    fn cone_of_terms(&mut self, fan: &Fan, model: &Flopped, ample: &Vector) -> Cone {
        let (degrees, mut rays) = (&self.smooth.member.charges.degrees, BTreeSet::new());
        for (one, near) in fan.neighbours().iter().enumerate() {
            let curve = model.product(&degrees[one], ample);
            for other in near
                .ones()
                .filter(|&own| own > one && !vector::dot(&curve, &degrees[own]).is_zero())
            {
                let rest = degrees.iter().enumerate().filter(|own| ![one, other].contains(&own.0));
                let support =
                    || Cone::from_inequalities(ample.len(), rest.map(|own| own.1)).rays().to_vec();
                let support = self.supports.entry([one, other]).or_insert_with(support);
                rays.extend(support.iter().map(|ray| (vector::dot(ample, ray), ray.clone())));
            }
        }
        Cone::from_rays(ample.len(), rays.into_iter().map(|(_, ray)| ray))
    }

    /// The phase, and the curves that are flopped on the way to it.
    fn phase_near(
        &mut self,
        goal: &Vector,
        limit: &Limit,
    ) -> Result<(Rc<Phase>, Vec<Curves>), Stop> {
        let (member, rank) = (&self.smooth.member, goal.len());
        let (mut curves, mut fan) = (Vec::new(), None);
        if let Kind::General { .. } = member.kind {
            let equations = member.charges.total(&member.equations);
            let flipped = self.fans.follow(Some(&equations), [&self.start, goal], limit)?;
            (curves, fan) = (flipped.curves, Some(flipped.fan));
            curves.sort();
        }
        if let Some(phase) = self.phases.get(&curves) {
            return Ok((phase.clone(), curves));
        }
        let model = Flopped { threefold: &self.smooth.threefold, curves: curves.clone() };
        let (generators, nef) = match fan {
            None => (
                Cone::from_inequalities(rank, &self.smooth.primes).rays().to_vec(),
                self.smooth.primes.clone(),
            ),
            // In a high rank the invariant curves stand in for the generators, of which they may lack some.
            Some(fan) if rank > MAX_VARIABLES => (self.fans.curves(&fan), Vec::new()),
            Some(fan) => {
                let ample =
                    balanced_point(&self.fans.curves(&fan), UNIT_DEGREE).ok_or(OUT_OF_REACH)?;
                let cone = self.cone_of_terms(&fan, &model, &ample);
                (hilbert_basis(&cone).ok_or(OUT_OF_REACH)?, cone.facets().to_vec())
            }
        };
        let grading = balanced_point(&generators, UNIT_DEGREE).ok_or(OUT_OF_REACH)?;
        let small = |classes: &[Vector]| {
            classes.iter().map(|own| modest(own).ok_or(OUT_OF_REACH)).collect::<Result<Vec<_>, _>>()
        };
        let phase = Rc::new(Phase {
            mirror: Mirror::new(&model, &grading, (&member.charges.degrees, &member.equations)),
            generators: small(&generators)?,
            grading: modest(&grading).ok_or(OUT_OF_REACH)?,
            nef: small(&nef)?,
        });
        self.phases.insert(curves.clone(), phase.clone());
        Ok((phase, curves))
    }

    /// The count of each class of a truncation but zero. A class is turned to be positive on the start.
    fn count(
        &mut self,
        phase: &Phase,
        truncation: &Truncation,
        limit: &Limit,
    ) -> Result<Vec<Curves>, Stop> {
        self.work += truncation.pairs;
        let invariants = phase.mirror.invariants(truncation, limit)?;
        let curves =
            |((_, class), count): (&(i64, Vec<i64>), crate::algebra::modular::Residue)| Curves {
                class: vector::scale(
                    &vector::dot_i64(&self.start, class).signum(),
                    &vector::from_i64(class),
                ),
                count: count.nearest().into(),
            };
        Ok(truncation.classes.iter().zip(invariants).skip(1).map(curves).collect())
    }

    /// Counts the lowest classes that are negative on a goal and on none of some other classes, and all
    /// below them, until about so many pairs have been multiplied. Generators are listed even if their count is 0.
    pub fn towards(
        &mut self,
        goal: &Vector,
        reached: &[Vector],
        pairs: u64,
        limit: &Limit,
    ) -> Result<Vec<Curves>, Stop> {
        let (phase, mut found) = self.phase_near(goal, limit)?;
        let gauges = phase.gauges(goal, reached);
        let cost = |class: &[i64]| {
            let level = |(form, weight): &(Vec<i64>, i128)| i128::from(dot(form, class)) * weight;
            gauges.iter().map(level).max()
        };
        let mut most = 2 * pairs.isqrt() as usize;
        let truncation = loop {
            let own = Truncation::new((&phase.generators, &phase.grading), cost, most, limit)?;
            if 2 * own.pairs >= pairs || most >= MAX_CLASSES {
                break own;
            }
            // The pairs grow a little more slowly than the square of the classes.
            most = (most * (150 * pairs / own.pairs).isqrt() as usize / 10).min(MAX_CLASSES);
        };
        let generators: BTreeSet<Vector> = phase
            .generators
            .iter()
            .map(|own| vector::leading_positive(vector::from_i64(own)))
            .collect();
        let is_listed = |own: &Curves| {
            !own.count.is_zero()
                || generators.contains(&vector::leading_positive(own.class.clone()))
        };
        found.extend(self.count(&phase, &truncation, limit)?.into_iter().filter(is_listed));
        Ok(found)
    }

    /// The count of one class, which comes last, and of those below it that have curves. They are
    /// taken on the model nearest to a point.
    pub fn up_to(
        &mut self,
        class: &Vector,
        point: &Vector,
        limit: &Limit,
    ) -> Result<Vec<Curves>, Stop> {
        let (phase, mut found) = self.phase_near(point, limit)?;
        let top = modest(&vector::scale(&vector::dot_i64(class, &phase.grading).signum(), class))
            .ok_or(OUT_OF_REACH)?;
        let forms = || phase.nef.iter().chain([&phase.grading]);
        let cost = |own: &[i64]| {
            forms()
                .all(|form| dot(form, own) <= dot(form, &top))
                .then(|| dot(&phase.grading, own).into())
        };
        let most = MAX_CLASSES.min(limit.budget.saturating_mul(20).max(1) as usize);
        let truncation = Truncation::new((&phase.generators, &phase.grading), cost, most, limit)?;
        if truncation.classes.len() == most {
            return Err(Stop::Beyond(2 * limit.budget));
        }
        found.extend(
            self.count(&phase, &truncation, limit)?.into_iter().filter(|own| !own.count.is_zero()),
        );
        let count =
            found.iter().find(|own| own.class == *class).map_or(Int::ZERO, |own| own.count.clone());
        found.push(Curves { class: class.clone(), count });
        Ok(found)
    }
}
