//! What a walk has found so far, and how it finds more: counts, values and verdicts.

use super::Halt;
use crate::algebra::{Automorphism, Int, Vector, vector};
use crate::cohomology::Engine;
use crate::limit::{Limit, Stop};
use crate::mori::{ChamberData, Curves, Facts, Lack, OuterWall, Verdict};
use crate::variety::{CurveCounter, Smooth};
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// The counts that a wall can have. Other classes lie inside the cone of curves, and are forgotten.
const WALL_COUNTS: RangeInclusive<i64> = -4..=2000;
/// The pairs of classes that the first count towards a goal multiplies. Each further one takes four times as many.
const FIRST_PAIRS: u64 = 2000;
/// A budget within which a value or a count takes no time to speak of.
pub(super) const SMALL_BUDGET: u64 = 200;
/// The reached classes that narrow a count.
const NEIGHBOURS: usize = 100;
/// Without a deadline, a walk may do the work of this many counts of the largest size.
const LARGEST_COUNTS: u64 = 8;

pub struct Walk<'a> {
    /// Its flops are all counted classes that may cross the domain, judged or not.
    pub(super) data: ChamberData,
    pub facts: Facts,
    /// The values of an earlier run. They spare the dear computations, and test the result.
    pub earlier: BTreeMap<Vector, Int>,
    /// How many more values may be computed.
    pub calls_left: usize,
    pub(super) counter: CurveCounter<'a>,
    pub(super) engine: &'a Engine,
    pub(super) limit: Limit,
    /// The walls that were judged to be flops, each with the point where that was done.
    pub(super) small: FxHashMap<Vector, Vector>,
    /// How often curves were counted for each goal's sake.
    pub attempts: BTreeMap<Vector, u32>,
    /// The budget of a verdict. It rises with the attempts, so that cheap progress comes first.
    pub(super) budget: u64,
    /// The classes whose value, and those whose count, is past a budget, with that budget.
    dear: [FxHashMap<Vector, u64>; 2],
    /// Maps that keep all numbers but not h0.
    pub(super) refuted: Vec<Automorphism>,
    /// The classes that were reached with lawful numbers, each with whether it was a vertex.
    pub(super) reached: BTreeMap<Vector, bool>,
    /// The classes whose curves the flips of a fan showed.
    pub(super) flipped: BTreeSet<Vector>,
    /// The walls at which flips ended. They are judged although they have not been counted.
    toric_walls: BTreeSet<Vector>,
    /// The effort of the last search for gluings, and the counts that were made since.
    pub(super) last_gluing: u32,
    pub(super) counts_since_gluing: usize,
    /// Whether any count was carried along a map.
    pub(super) has_carried: bool,
    /// Rises whenever a count or a wall changes.
    pub(super) revision: usize,
}

/// What lies at a wall.
pub(super) enum Passage {
    Open,
    /// It bounds the domain, and has been added to the data.
    Bound,
    /// No threefold has these numbers, so an earlier wall was missed.
    Unlawful,
}

fn could_be_wall(curves: &Curves) -> bool {
    curves.count.to_i64().is_some_and(|count| WALL_COUNTS.contains(&count))
}

impl<'a> Walk<'a> {
    pub fn new(smooth: &'a Smooth, engine: &'a Engine, limit: Limit) -> Walk<'a> {
        let data = ChamberData::new(smooth.threefold.clone(), smooth.ample.clone());
        Walk {
            counter: CurveCounter::new(smooth, data.general_ample()),
            facts: Facts {
                primes: smooth.primes.clone(),
                genera: smooth.genera(engine),
                ..Facts::default()
            },
            earlier: BTreeMap::new(),
            calls_left: usize::MAX,
            data,
            engine,
            limit,
            small: FxHashMap::default(),
            attempts: BTreeMap::new(),
            budget: SMALL_BUDGET,
            dear: Default::default(),
            refuted: Vec::new(),
            reached: BTreeMap::new(),
            flipped: BTreeSet::new(),
            toric_walls: BTreeSet::new(),
            last_gluing: 0,
            counts_since_gluing: 0,
            has_carried: false,
            revision: 0,
        }
    }

    /// Sets the budget of all further work.
    pub fn allow(&mut self, budget: u64) {
        self.limit.budget = budget;
    }

    /// Whether the definition proves that a class is nef on a flop.
    pub fn is_nef_in_fan(&mut self, class: &Vector, limit: &Limit) -> bool {
        self.facts.nef.contains(class) || self.counter.is_nef_in_fan(class, limit) == Ok(true)
    }

    /// The budget whose largest count is as large as that of an attempt.
    pub(super) fn budget_of(attempts: u32) -> u64 {
        (2 * FIRST_PAIRS.isqrt()).saturating_mul(2_u64.saturating_pow(attempts)).max(SMALL_BUDGET)
    }

    /// Does some work for a class within a budget, unless that budget has been too small before.
    fn within<T>(
        &mut self,
        (kind, class, budget): (usize, &Vector, u64),
        work: impl FnOnce(&mut Self, &Limit) -> Result<T, Stop>,
    ) -> Result<T, Halt> {
        let limit = Limit { budget: budget.min(self.limit.budget), ..self.limit.clone() };
        limit.check()?;
        if self.dear[kind].get(class).is_some_and(|&tried| tried >= limit.budget) {
            return Err(Halt::Budget);
        }
        let outcome = work(self, &limit);
        if let Err(Stop::Beyond(_)) = outcome {
            self.dear[kind].insert(class.clone(), limit.budget);
        }
        Ok(outcome?)
    }

    /// Takes in counts, and forgets the verdicts that were made without them.
    pub fn learn(&mut self, counted: impl IntoIterator<Item = Curves>) {
        for Curves { class, count } in counted {
            let earlier = self.facts.counts.insert(class.clone(), count.clone());
            if earlier.as_ref() == Some(&count) {
                continue;
            }
            if earlier.is_some() || self.toric_walls.remove(&class) {
                self.data.flops.retain(|own| own.class != class);
            }
            if !count.is_zero() {
                let stands = |point: &Vector| vector::dot(&class, point).is_positive();
                self.small.retain(|_, point| stands(point));
                self.reached.retain(|own, _| !vector::dot(&class, own).is_negative());
                let walls = self.data.walls.len();
                self.data.walls.retain(|wall| !vector::dot(&class, &wall.point).is_negative());
                if self.data.walls.len() < walls {
                    self.recall();
                    continue;
                }
            }
            self.revision += 1;
            self.data.flops.push(Curves { class, count });
        }
    }

    /// Brings back the classes that did not cross the domain, since it has grown.
    pub(super) fn recall(&mut self) {
        let curves =
            |(class, count): (&Vector, &Int)| Curves { class: class.clone(), count: count.clone() };
        let uncounted = self.toric_walls.iter().map(|class| (class, &Int::ZERO));
        self.data.flops = self.facts.counts.iter().chain(uncounted).map(curves).collect();
        self.revision += 1;
    }

    /// The reached classes nearest to a goal. A curve that was missed is not negative on a vertex
    /// among them, and seldom on another, so those are heeded in every other attempt.
    fn reached_near(&self, goal: &Vector, attempts: u32) -> Vec<Vector> {
        let model = self.data.at(goal);
        let (height, toward) = (&self.data.height, model.product(goal, &self.data.ample));
        let distance = |class: &Vector| {
            vector::dot(&toward, class).to_f64() / vector::dot(height, class).to_f64()
        };
        let heeded =
            self.reached.iter().filter(|own| attempts > 0 && (*own.1 || attempts % 2 == 1));
        let mut near: Vec<(f64, &Vector)> = heeded.map(|own| (distance(own.0), own.0)).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        near.into_iter().take(NEIGHBOURS).map(|own| own.1.clone()).collect()
    }

    /// Counts the curves that are negative on a goal, further than before for the sake of this class.
    pub(super) fn count_further(&mut self, class: &Vector, goal: &Vector) -> Result<(), Halt> {
        let attempts = self.attempts.get(class).copied().unwrap_or(0);
        let allowed = LARGEST_COUNTS.saturating_mul(self.limit.budget.saturating_pow(2));
        if self.limit.deadline.is_none() && self.counter.work > allowed {
            return Err(Halt::Budget);
        }
        let revision = self.revision;
        if attempts == 0 && self.flip_towards(goal).map(|_| revision != self.revision)? {
            return Ok(());
        }
        let pairs =
            FIRST_PAIRS.checked_mul(4_u64.saturating_pow(attempts)).filter(|&own| own < 1 << 32);
        let counted = self.counter.towards(
            goal,
            &self.reached_near(goal, attempts),
            pairs.ok_or(Halt::Memory)?,
            &self.limit,
        )?;
        self.attempts.insert(class.clone(), attempts + 1);
        self.counts_since_gluing += 1;
        self.learn(counted.into_iter().filter(could_be_wall));
        Ok(())
    }

    pub(super) fn count(
        &mut self,
        class: &Vector,
        point: &Vector,
        budget: u64,
    ) -> Result<(), Halt> {
        let counted =
            self.within((1, class, budget), |walk, limit| walk.counter.up_to(class, point, limit))?;
        self.learn(counted.into_iter().filter(|own| could_be_wall(own) || own.class == *class));
        self.facts.tops.insert(class.clone());
        Ok(())
    }

    /// Takes in the flips of the fan on the way to a class. Whether they reach it.
    pub(super) fn flip_towards(&mut self, class: &Vector) -> Result<bool, Halt> {
        if !self.facts.nef.contains(class) {
            let (curves, wall) = self.counter.flips(class, &self.limit)?;
            self.flipped.extend(curves.iter().map(|own| own.class.clone()));
            self.learn(curves);
            match wall {
                None => drop(self.facts.nef.insert(class.clone())),
                Some(curve)
                    if !self.facts.counts.contains_key(&curve)
                        && self.toric_walls.insert(curve.clone()) =>
                {
                    self.data.flops.push(Curves { class: curve, count: Int::ZERO });
                    self.revision += 1;
                }
                Some(_) => {}
            }
        }
        Ok(self.facts.nef.contains(class))
    }

    /// h0 of a class. It becomes one of the facts.
    pub(super) fn value(&mut self, class: &Vector, budget: u64) -> Result<Int, Halt> {
        if let Some(value) = self.facts.values.get(class) {
            return Ok(value.clone());
        }
        // Cheap values are computed again, so that a second run takes the steps of the first.
        let earlier = self.earlier.get(class).cloned();
        let value = self.within((0, class, budget), |walk, limit| match &earlier {
            Some(value) if limit.budget > SMALL_BUDGET => Ok(value.clone()),
            None if walk.calls_left == 0 => Err(Stop::Interrupted),
            _ => walk.engine.h0_within(class, limit),
        })?;
        self.calls_left -= usize::from(earlier.is_none());
        self.facts.values.insert(class.clone(), value.clone());
        Ok(value)
    }

    /// Supplies a fan for the point of a wall, or else one of the things that its verdict lacks, the cheaper first.
    pub(super) fn supply(&mut self, lack: &Lack, point: &Vector) -> Result<(), Halt> {
        if !self.facts.nef.contains(point) && self.flip_towards(point)? {
            return Ok(());
        }
        let mut outcome = Err(Halt::Budget);
        for budget in [SMALL_BUDGET, self.budget] {
            if let (Err(Halt::Budget | Halt::Memory), Some(class)) = (outcome, &lack.count) {
                outcome = self.count(class, point, budget);
            }
            if let (Err(Halt::Budget | Halt::Memory), Some(class)) = (outcome, &lack.value) {
                outcome = self.value(class, budget).map(drop);
            }
        }
        outcome
    }

    /// Judges the wall of a primitive class at a general point of it, unless that has been done.
    pub(super) fn pass(&mut self, curve: &Vector, point: Vector) -> Result<Passage, Halt> {
        if self.small.contains_key(curve) {
            return Ok(Passage::Open);
        }
        if self.data.walls.iter().any(|wall| wall.curve == *curve) {
            return Ok(Passage::Bound);
        }
        let mut uncounted = vec![vector::add(curve, curve), curve.clone()];
        let verdict = loop {
            self.limit.check()?;
            uncounted.retain(|class| !self.facts.counts.contains_key(class));
            match self.data.at(&point).judge(curve, &point, &self.facts) {
                // Its numbers may agree by chance, so both counts are made where that is quick.
                Ok(Verdict::SymmetricFlop { .. }) if let Some(class) = uncounted.pop() => {
                    let _ = self.count(&class, &point, SMALL_BUDGET);
                }
                Ok(verdict) => break verdict,
                Err(lack) if lack == Lack::default() => return Ok(Passage::Unlawful),
                Err(lack) => self.supply(&lack, &point)?,
            }
        };
        match &verdict {
            Verdict::SymmetricFlop { counts, map } if self.refuted.contains(map) => {
                let classes = [curve.clone(), vector::add(curve, curve)];
                for (class, count) in classes.iter().zip(counts) {
                    if !count.is_zero() && !self.facts.counts.contains_key(class) {
                        self.count(class, &point, self.budget)?;
                    }
                }
            }
            Verdict::Flop => {}
            _ => {
                // A wall that was met beyond this one was not the first on its way.
                let walls = self.data.walls.len();
                self.data.walls.retain(|wall| vector::dot(curve, &wall.point).is_positive());
                if self.data.walls.len() < walls {
                    self.recall();
                }
                self.reached.retain(|own, _| !vector::dot(curve, own).is_negative());
                self.data.walls.push(OuterWall { curve: curve.clone(), point, verdict });
                self.revision += 1;
                return Ok(Passage::Bound);
            }
        }
        self.small.insert(curve.clone(), point);
        Ok(Passage::Open)
    }
}
