//! The values and counts that the certifier will ask for, once the walls are found.

use super::knowledge::{Passage, SMALL_BUDGET};
use super::{Halt, Walk};
use crate::algebra::{Automorphism, Cone, Int, Vector, transform, vector};
use crate::certify::{WalkClaims, certify_walk, clearing_rule, is_fibred, keeps_surfaces};
use crate::model::MoriData;
use crate::mori::{ChamberData, FibredFace, Gluing, OuterWall, Verdict};
use num_traits::{One, Signed, Zero};

/// The lowest rays of a closed domain whose doubles are computed if that is quick, as a last test.
const TESTED_RAYS: usize = 24;
/// The values on faces get this share of the budget, since the big classes do not need them.
const FACE_SHARE: u64 = 3;
/// The counts towards a class whose value contradicts the walls, before it is given up.
const ATTEMPTS_AT_CONTRADICTION: u32 = 6;

/// An outcome in which only an interruption is an error.
pub(super) fn if_cheap<T>(outcome: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match outcome {
        Err(Halt::Interrupted) => Err(Halt::Interrupted),
        other => Ok(other.ok()),
    }
}

impl Walk<'_> {
    pub(super) fn is_refuted(&self, map: &Automorphism) -> bool {
        self.refuted.iter().any(|own| own.images == map.images || own.inverse == map.images)
    }

    /// Whether a map that keeps all numbers also keeps the ruled surfaces. Where it is quick, it is
    /// also tried on the toric divisors, and on the roots that have no section. Only the final test,
    /// which is given the rays, spends the whole budget and fails for want of a value.
    pub(super) fn keeps_sections(
        &mut self,
        map: &Automorphism,
        rays: Option<&[Vector]>,
    ) -> Result<bool, Halt> {
        if self.facts.genera.as_ref().is_some_and(|own| own.is_empty()) {
            return Ok(true);
        }
        let ruled = self.data.irregular_divisors(&self.facts.primes);
        let flops = self
            .data
            .walls
            .iter()
            .filter(|wall| matches!(wall.verdict, Verdict::SymmetricFlop { .. }));
        let others: Vec<Vector> =
            flops.filter_map(|wall| wall.root()).chain(self.facts.primes.clone()).collect();
        let moved = |class: &Vector| {
            [&map.images, &map.inverse].map(|own| (class.clone(), transform(own, class)))
        };
        let mut is_kept = true;
        for (class, image) in others.iter().flat_map(moved).filter(|own| own.0 != own.1) {
            let [before, after] =
                [class, image].map(|own| if_cheap(self.value(&own, SMALL_BUDGET)));
            is_kept &= before?.zip(after?).is_none_or(|(before, after)| before == after);
        }
        let is_final = rays.is_some_and(|rays| !keeps_surfaces(&self.data, map, rays, &self.facts));
        for (_, image) in ruled.iter().flat_map(moved).filter(|own| !ruled.contains(&own.1)) {
            let budget = if is_final { u64::MAX } else { SMALL_BUDGET };
            is_kept = is_kept
                && if_cheap(self.value(&image, budget))?.map_or(!is_final, |own| own.is_one());
        }
        self.refuted.extend((!is_kept).then(|| map.clone()));
        Ok(is_kept)
    }

    /// Drops the symmetries that do not keep the ruled surfaces found so far.
    pub(super) fn test_symmetries(&mut self, rays: Option<&[Vector]>) -> Result<(), Halt> {
        for map in self.data.maps().cloned().collect::<Vec<_>>() {
            if !self.keeps_sections(&map, rays)? {
                let is_own = |wall: &&OuterWall| matches!(&wall.verdict, Verdict::SymmetricFlop { map: own, .. } if *own == map);
                let beside = |wall: &OuterWall| {
                    vector::add(
                        &vector::scale(&Int::from(1 << 20), &wall.point),
                        &self.data.general_ample(),
                    )
                };
                let flop =
                    self.data.walls.iter().find(is_own).map(|wall| (wall.clone(), beside(wall)));
                let ChamberData { gluings, monodromies, .. } = &mut self.data;
                monodromies.extend(gluings.extract_if(.., |own| own.map == map));
                if let Some((wall, point)) = flop {
                    self.data.walls.retain(|own| *own != wall);
                    self.recall();
                    if let Some(Passage::Open) = if_cheap(self.pass(&wall.curve, wall.point))? {
                        self.data.monodromies.push(Gluing { map, point });
                    }
                }
                self.recall();
            }
        }
        Ok(())
    }

    /// Drops the walls and gluings that bound a domain nowhere.
    pub(super) fn keep_facets(&mut self, domain: &Cone) {
        let mut facets = domain.facets().to_vec();
        let mut is_facet = |form: &Vector| {
            facets.iter().position(|own| own == form).map(|at| facets.swap_remove(at)).is_some()
        };
        self.data.walls.retain(|wall| is_facet(&wall.curve));
        let is_needed = |own: &Gluing| {
            is_facet(&self.data.rise(&own.map.images)) | is_facet(&self.data.rise(&own.map.inverse))
        };
        let (needed, others): (Vec<_>, Vec<_>) =
            self.data.gluings.iter().cloned().partition(is_needed);
        self.data.gluings = needed;
        self.data.monodromies.extend(others);
    }

    /// Computes what the formulae of the faces need, the cheap values first.
    pub(super) fn measure_faces(&mut self, classes: &[Vector]) -> Result<(), Halt> {
        let faces = FibredFace::all(&self.data, classes);
        for budget in [SMALL_BUDGET, self.limit.budget / FACE_SHARE] {
            for face in &faces {
                while let Some(class) =
                    face.formula(&self.data, &self.facts).err().and_then(|lack| lack.value)
                    && if_cheap(self.value(&class, budget))?.is_some()
                {}
            }
        }
        Ok(())
    }

    /// Seeks a rule that clears a class, within a budget.
    pub(super) fn clear(&mut self, class: &Vector, budget: u64) -> Result<bool, Halt> {
        if clearing_rule(&self.data, class, &self.facts).is_none() && !self.flip_towards(class)? {
            let square = self.data.at(class).square(class);
            match vector::dot(&square, class).is_zero() {
                true => drop(if_cheap(self.count(&square, class, budget))?),
                false => drop(if_cheap(self.value(&vector::add(class, class), budget))?),
            }
        }
        Ok(clearing_rule(&self.data, class, &self.facts).is_some())
    }

    /// Judges the walls between some classes, and those of fibrations through them.
    pub(super) fn judge_between(&mut self, classes: &[Vector]) -> Result<(), Halt> {
        let revision = self.revision;
        for (curve, point) in self.data.inner_walls(classes, &self.facts) {
            if revision == self.revision {
                if_cheap(self.pass(&curve, point))?;
            }
        }
        self.test_fibrations(classes)
    }

    /// Shows that the walls of fibrations are true, from some classes on them.
    pub(super) fn test_fibrations(&mut self, classes: &[Vector]) -> Result<(), Halt> {
        for wall in self.data.walls.clone().iter().filter(|wall| wall.verdict == Verdict::Fibration)
        {
            let on_wall: Vec<Vector> = classes
                .iter()
                .filter(|own| vector::dot(&wall.curve, own).is_zero())
                .cloned()
                .collect();
            for (budget, class) in [0, SMALL_BUDGET, self.budget]
                .into_iter()
                .flat_map(|budget| on_wall.iter().map(move |own| (budget, own)))
            {
                if is_fibred(&self.data, wall, &on_wall, &self.facts) {
                    break;
                }
                let square = self.data.at(class).square(class);
                if !self.flip_towards(class)? && !vector::is_zero(&square) {
                    if_cheap(self.count(&square, class, budget))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn claims(&self, classes: Vec<Vector>, closed: bool) -> WalkClaims {
        let mut data = ChamberData { flops: Vec::new(), ..self.data.clone() };
        data.monodromies.retain(|_| self.has_carried);
        WalkClaims { data, classes, closed }
    }

    /// What the certifier makes of some classes. If a value refutes the walls, curves are counted
    /// towards it and there is no result yet.
    pub(super) fn submit(
        &mut self,
        classes: &[Vector],
        closed: bool,
    ) -> Result<Option<MoriData>, Halt> {
        let refuting = match certify_walk(&self.claims(classes.to_vec(), closed), &self.facts) {
            Ok((mori, _)) => return Ok(Some(mori)),
            Err(refuting) => refuting,
        };
        let lowest = refuting
            .iter()
            .min_by_key(|own| (self.attempts.get(*own), vector::dot(&self.data.height, own)));
        let class = lowest.filter(|own| {
            self.attempts.get(*own).is_none_or(|&own| own < ATTEMPTS_AT_CONTRADICTION)
        });
        let class = class.ok_or(Halt::Contradiction)?;
        let goal = match self.data.land(class) {
            crate::mori::Landing::Domain(end) if !vector::is_zero(&end) => end,
            _ => class.clone(),
        };
        self.count_further(class, &goal).map(|()| None)
    }

    /// The tests of a domain whose rays, the lowest first, have all been reached. There is no
    /// result if they showed something new.
    pub(super) fn test_domain(&mut self, rays: &[Vector]) -> Result<Option<MoriData>, Halt> {
        let revision = self.revision;
        self.budget = u64::MAX;
        self.judge_between(rays)?;
        if revision == self.revision {
            if self.data.maps().any(|map| !keeps_surfaces(&self.data, map, rays, &self.facts)) {
                self.measure_faces(rays)?;
            }
            self.test_symmetries(Some(rays))?;
        }
        if revision != self.revision {
            return Ok(None);
        }
        let big = rays.iter().filter(|ray| self.data.at(ray).cube(ray).is_positive());
        let doubles: Vec<Vector> =
            big.take(TESTED_RAYS).map(|ray| vector::scale(&Int::from(2), ray)).collect();
        // These only add to what is known, so the time may run out in them.
        let _ = doubles
            .iter()
            .try_for_each(|own| if_cheap(self.value(own, SMALL_BUDGET)).map(drop))
            .and_then(|()| self.measure_faces(rays));
        self.facts.values.append(&mut self.earlier);
        self.submit(rays, true)
    }
}
