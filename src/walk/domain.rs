//! The whole movable cone: every ray that the walls so far cut out is a goal, until all are reached.

use super::segment::End;
use super::{Halt, Walk};
use crate::algebra::{Cone, Int, Vector, vector};
use crate::certify::{WalkClaims, certify_walk, clearing_rule};
use crate::model::MoriData;
use crate::mori::{ChamberData, Facts};
use num_traits::Signed;
use std::collections::BTreeMap;
use std::time::Instant;

/// The most rays of the domain.
const MAX_RAYS: usize = 30_000;
/// The most rays that an unfinished walk keeps.
const MAX_SALVAGED: usize = 3000;
/// The rays that get the most attempts. Four times as many get one fewer, and so on.
const NEAR_RAYS: usize = 4;
/// A symmetry is sought on the way to a goal once curves were counted this often for it.
const COUNTS_BEFORE_GLUING: u32 = 1;

fn is_within(bounds: &[Vector], class: &[Int]) -> bool {
    !bounds.iter().any(|form| vector::dot(form, class).is_negative())
}

impl Walk<'_> {
    fn domain(&self) -> Result<Cone, Halt> {
        let goes_on = |rays: usize| rays <= MAX_RAYS && self.limit.check().is_ok();
        let dual = Cone::try_from_rays(
            self.data.rank(),
            [self.data.inequalities(), self.data.outer_bounds()].concat(),
            &goes_on,
        );
        self.limit.check()?;
        dual.map(Cone::dual).ok_or(Halt::Memory)
    }

    pub(super) fn holds(&self, class: &[Int]) -> bool {
        is_within(&self.data.inequalities(), class)
    }

    /// Walks to a ray of the domain, and checks its numbers there.
    pub(super) fn visit(&mut self, ray: &Vector) -> Result<End, Halt> {
        if !vector::dot(&self.data.height, ray).is_positive() {
            // The boundary of the effective cone comes long before.
            let nearer = vector::add(&vector::scale(&Int::from(1 << 10), ray), &self.data.ample);
            return Ok(self.follow(&nearer)?.short_of(nearer));
        }
        match self.follow(ray)? {
            End::Goal if !self.data.is_lawful(&self.data.at(ray), ray) => {
                Ok(End::Astray(ray.clone()))
            }
            End::Goal => {
                self.reached.insert(ray.clone(), self.data.is_vertex(ray));
                Ok(self.data.unequal_image(ray).map_or(End::Goal, End::Astray))
            }
            end => Ok(end),
        }
    }

    /// Forgets the counted classes that are negative nowhere in a cone, nor at a point of evidence.
    fn prune(&mut self, rays: &[Vector]) {
        let evidence = self.data.points_of_evidence();
        let crosses = |class: &Vector| {
            evidence.iter().chain(rays).any(|own| vector::dot(class, own).is_negative())
        };
        self.data.flops.retain(|own| crosses(&own.class));
    }

    /// Visits rays, and makes one effort for those that are not reached and have had the fewest.
    /// Whether all were reached; an error if none that is not can be helped.
    pub(super) fn round(
        &mut self,
        rays: &[Vector],
        blocked: &mut BTreeMap<Vector, Halt>,
    ) -> Result<bool, Halt> {
        let (revision, mut astray, mut bounds) =
            (self.revision, Vec::new(), self.data.inequalities());
        let mut halt = None;
        self.budget = Walk::budget_of(0);
        for ray in rays {
            if !is_within(&bounds, ray) {
                continue;
            }
            match self.visit(ray) {
                Ok(End::Goal) => {}
                Ok(End::Bound) => bounds = self.data.inequalities(),
                Ok(End::Astray(_)) if blocked.contains_key(ray) => {
                    halt = halt.or(blocked.get(ray).copied())
                }
                Ok(End::Astray(goal)) => astray.push((ray, goal)),
                Err(Halt::Interrupted) => return Err(Halt::Interrupted),
                Err(cause) => halt = Some(cause),
            }
        }
        if let Some(monitor) = &self.limit.monitor {
            let (walls, open) = (self.data.walls.len(), astray.len());
            monitor.show_round(format!("outer walls {walls}, rays {}, open {open}", rays.len()));
        }
        if revision != self.revision {
            return Ok(false);
        }
        match astray.is_empty() {
            true => halt.map_or(Ok(true), Err),
            false => self.help(astray, blocked).map(|()| false),
        }
    }

    /// Makes one effort for some rays, each with the place where its way goes astray. Near places get
    /// more attempts than far ones, which may lie beyond a symmetry that has not been found yet.
    fn help(
        &mut self,
        mut astray: Vec<(&Vector, Vector)>,
        blocked: &mut BTreeMap<Vector, Halt>,
    ) -> Result<(), Halt> {
        let degree = |goal: &Vector| {
            self.data
                .at(goal)
                .curves
                .iter()
                .map(|own| vector::dot(&own.class, &self.data.ample))
                .max()
        };
        astray.sort_by_cached_key(|(_, goal)| degree(goal));
        let turn = |(place, (ray, _)): (usize, &(&Vector, Vector))| {
            self.attempts.get(*ray).copied().unwrap_or(0) + (1 + place / NEAR_RAYS).ilog2() / 2
        };
        let turns: Vec<u32> = astray.iter().enumerate().map(turn).collect();
        let effort = turns.iter().copied().min().unwrap_or(0);
        let (rays, goals): (Vec<&Vector>, Vec<Vector>) = astray.into_iter().unzip();
        self.budget = Walk::budget_of(effort);
        if effort >= COUNTS_BEFORE_GLUING {
            if self.carry(&goals, effort)? {
                return Ok(());
            }
            if effort != self.last_gluing || self.counts_since_gluing > NEAR_RAYS {
                self.glue(rays.clone(), effort)?;
            }
        }
        let mut bounds = self.data.inequalities();
        for (ray, _) in rays.into_iter().zip(turns).filter(|own| own.1 == effort) {
            if !is_within(&bounds, ray) {
                continue;
            }
            let outcome = self.visit(ray).and_then(|end| match end {
                End::Astray(goal) => {
                    self.count_further(ray, &goal)?;
                    self.visit(ray).map(drop)
                }
                _ => Ok(()),
            });
            match outcome {
                Err(Halt::Interrupted) => return Err(Halt::Interrupted),
                Err(cause) => drop(blocked.insert(ray.clone(), cause)),
                Ok(()) => bounds = self.data.inequalities(),
            }
        }
        Ok(())
    }

    /// Walks until every ray of the domain is reached, and the certifier has judged the result.
    pub fn close(&mut self) -> Result<MoriData, Halt> {
        let mut blocked = BTreeMap::new();
        loop {
            self.test_symmetries(None)?;
            let domain = self.domain()?;
            let mut rays = domain.rays().to_vec();
            rays.sort_by_cached_key(|ray| vector::dot(&self.data.height, ray));
            self.prune(&rays);
            if self.round(&rays, &mut blocked)? {
                self.keep_facets(&domain);
                match self.test_domain(&rays)? {
                    Some(mori) if mori.closed => return Ok(mori),
                    Some(_) => return Err(Halt::Budget),
                    None => {}
                }
            }
        }
    }

    /// Clears what it can of the classes that an unfinished walk has reached, the cheapest first.
    fn clear_reached(&mut self) -> Result<(), Halt> {
        let mut budget = 0;
        loop {
            self.test_symmetries(None)?;
            let mut open = self.reached_in_domain();
            self.budget = budget.max(Walk::budget_of(0));
            self.judge_between(&open)?;
            open.retain(|class| clearing_rule(&self.data, class, &self.facts).is_none());
            for class in &open {
                self.clear(class, budget)?;
            }
            if budget == Walk::budget_of(0) {
                self.measure_faces(&self.reached_in_domain())?;
            }
            if budget >= self.limit.budget / 4 || open.is_empty() && budget > 0 {
                return Ok(());
            }
            budget = (2 * budget).max(Walk::budget_of(0));
        }
    }

    fn reached_in_domain(&self) -> Vec<Vector> {
        let bounds = self.data.inequalities();
        let mut classes: Vec<Vector> =
            self.reached.keys().filter(|own| is_within(&bounds, own)).cloned().collect();
        classes.sort_by_cached_key(|class| vector::dot(&self.data.height, class));
        classes.truncate(MAX_SALVAGED);
        classes
    }

    /// What is confirmed of an unfinished walk. It goes on until a deadline, but seeks no new wall.
    pub fn salvage(&mut self, deadline: Option<Instant>) -> MoriData {
        self.limit.deadline = deadline;
        self.recall();
        let nef = self.counter.nef_rays();
        self.facts.nef.extend(nef.iter().cloned());
        self.reached.extend(nef.iter().map(|ray| (ray.clone(), true)));
        let _ = self.clear_reached();
        self.facts.values.append(&mut self.earlier);
        let whole = certify_walk(&self.claims(self.reached_in_domain(), false), &self.facts);
        whole.map(|own| own.0).unwrap_or_else(|_| {
            // Where a value refutes the walls, only the definition's own nef cone is left.
            let data = ChamberData::new(self.data.threefold.clone(), self.data.ample.clone());
            let facts = Facts { nef: nef.iter().cloned().collect(), ..Facts::default() };
            let bare = certify_walk(&WalkClaims { data, classes: nef, closed: false }, &facts);
            bare.expect("no value is there to refute it").0
        })
    }
}

impl End {
    /// The same, where the goal is known not to be movable.
    fn short_of(self, goal: Vector) -> End {
        if let End::Goal = self { End::Astray(goal) } else { self }
    }
}
