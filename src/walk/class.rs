//! The walk towards one class, at any rank. Only the walls on the way to it matter.

use super::evidence::if_cheap;
use super::knowledge::SMALL_BUDGET;
use super::{Halt, Walk};
use crate::algebra::{Int, MAX_VARIABLES, Vector, spanning_rays, vector};
use crate::model::MoriData;
use crate::mori::Landing;
use num_traits::Signed;
use std::collections::BTreeMap;

/// A class of larger volume is not tested by its own multiples.
const MAX_TESTED_VOLUME: i64 = 1_000_000;

impl Walk<'_> {
    /// Computes the first multiples of a class as far as a budget allows. The double shows every
    /// missed flop, and only the triple shows a missed plane.
    fn test_multiples(&mut self, class: &Vector, budget: u64) -> Result<(), Halt> {
        let class = vector::primitive(class.clone());
        if self.data.at(&class).cube(&class).abs() <= MAX_TESTED_VOLUME.into() {
            for times in [2, 3].map(Int::from) {
                if if_cheap(self.value(&vector::scale(&times, &class), budget))?.is_none() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Classes that the walk has reached, whose cone holds a class of the domain, or nothing if it
    /// has learnt something on the way.
    fn surround(
        &mut self,
        class: &Vector,
        blocked: &mut BTreeMap<Vector, Halt>,
    ) -> Result<Option<Vec<Vector>>, Halt> {
        let (class, revision) = (vector::primitive(class.clone()), self.revision);
        let is_nef = self.flip_towards(&class)?;
        if !is_nef && !self.attempts.contains_key(&class) {
            if_cheap(self.count_further(&class, &class))?;
        }
        if !self.round(std::slice::from_ref(&class), blocked)? || revision != self.revision {
            return Ok(None);
        }
        if is_nef {
            return Ok(Some(vec![class]));
        }
        self.test_multiples(&class, self.limit.budget / 2)?;
        if self.clear(&class, SMALL_BUDGET)?
            || self.facts.values.contains_key(&vector::add(&class, &class))
        {
            return Ok(Some(vec![class]));
        }
        let rays = spanning_rays(
            &[self.data.inequalities(), self.data.outer_bounds()].concat(),
            &class,
            &|| self.limit.check().is_ok(),
        );
        let rays = rays.ok_or(Halt::Interrupted)?;
        Ok(self.round(&rays, blocked)?.then_some(rays))
    }

    /// Walks until confirmed data give h0 of a class.
    pub fn reach(&mut self, class: &Vector) -> Result<MoriData, Halt> {
        let mut blocked = BTreeMap::new();
        loop {
            self.limit.check()?;
            self.test_symmetries(None)?;
            let (revision, mut is_moved) = (self.revision, false);
            let landing = self.data.reduce(class, |step, _| {
                is_moved |= matches!(step, crate::mori::Reduction::Moved(_))
            });
            let classes = match landing {
                Landing::Lost => return Err(Halt::Budget),
                Landing::Domain(end) if !vector::is_zero(&end) => {
                    match self.surround(&end, &mut blocked)? {
                        Some(classes) => classes,
                        None => continue,
                    }
                }
                _ => Vec::new(),
            };
            self.budget = u64::MAX;
            self.judge_between(&classes)?;
            if is_moved {
                self.test_symmetries(Some(&classes))?;
                // A symmetry that does not keep h0 shows only on the class itself.
                self.test_multiples(class, SMALL_BUDGET)?;
            }
            if self.data.rank() <= MAX_VARIABLES {
                self.measure_faces(&classes)?;
            }
            if revision != self.revision {
                continue;
            }
            match self.submit(&classes, false)? {
                Some(mori) if mori.evaluate(class).0.is_some() => return Ok(mori),
                // Its cone needs rays that only the whole domain clears.
                Some(_) if self.data.rank() <= MAX_VARIABLES => return self.close(),
                Some(_) => return Err(Halt::Budget),
                None => {}
            }
        }
    }

    /// Follows the fans to some points of walls and to a landing, so that what they prove is known.
    /// Whether they reach the landing.
    pub fn prove(&mut self, points: Vec<Vector>, landing: &Landing) -> bool {
        points.iter().for_each(|point| _ = self.flip_towards(point));
        match landing {
            Landing::Domain(end) => {
                vector::is_zero(end)
                    || self.flip_towards(&vector::primitive(end.clone())) == Ok(true)
            }
            _ => false,
        }
    }

    /// The classes whose curves the flips of a fan show.
    pub fn toric_flops(&self) -> &std::collections::BTreeSet<Vector> {
        &self.flipped
    }
}
