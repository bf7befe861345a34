//! The facts behind stored Mori chamber data, computed again from the definition with no search.

use super::evidence::if_cheap;
use super::{Halt, Walk};
use crate::algebra::{Vector, vector};
use crate::certify::WalkClaims;
use crate::model::{MoriData, RayRule};
use crate::mori::{ChamberData, Lack};
use num_traits::Signed;
use std::collections::BTreeSet;

impl Walk<'_> {
    /// Counts a class, unless the flips on the way to a class beyond its wall show its curves.
    fn recount(
        &mut self,
        curve: &Vector,
        beyond: &Vector,
        maps: &BTreeSet<Vec<Vector>>,
    ) -> Result<(), Halt> {
        if !self.facts.counts.contains_key(curve) {
            self.flip_towards(beyond)?;
        }
        if self.carry_to(curve, maps)? {
            return Ok(());
        }
        for point in [self.data.crossing(curve, beyond), beyond.clone()] {
            if !self.facts.counts.contains_key(curve) {
                if_cheap(self.count(curve, &point, u64::MAX))?;
            }
        }
        Ok(())
    }

    /// Supplies what the verdict on a wall lacks, as far as the budget allows.
    fn rejudge(
        &mut self,
        curve: &Vector,
        point: &Vector,
        maps: &BTreeSet<Vec<Vector>>,
    ) -> Result<(), Halt> {
        while let Err(lack) = self.data.at(point).judge(curve, point, &self.facts) {
            let is_supplied = lack != Lack::default()
                && (!self.facts.nef.contains(point) && self.flip_towards(point)?
                    || lack
                        .count
                        .as_ref()
                        .map_or(Ok(false), |class| self.carry_to(class, maps))?
                    || if_cheap(self.supply(&lack, point))?.is_some());
            if !is_supplied {
                break;
            }
        }
        Ok(())
    }

    /// Computes every count and value that stored data rest on, and gives their claims.
    pub fn replay(&mut self, stored: &MoriData) -> Result<WalkClaims, Halt> {
        let classes: Vec<Vector> = stored.rays.iter().map(|ray| ray.class.clone()).collect();
        let ends = [stored.data.points_of_evidence(), classes.clone()].concat();
        let maps = stored.data.count_keeping();
        self.budget = u64::MAX;
        let mut curves: Vec<&Vector> = stored.data.flops.iter().map(|own| &own.class).collect();
        curves.sort_by_key(|curve| vector::dot(curve, &self.data.ample));
        for curve in curves {
            if let Some(beyond) = ends.iter().find(|own| vector::dot(curve, own).is_negative()) {
                self.recount(curve, beyond, &maps)?;
            }
        }
        for wall in &stored.data.walls {
            self.rejudge(&wall.curve, &wall.point, &maps)?;
        }
        let ChamberData { walls, gluings, monodromies, .. } = stored.data.clone();
        (self.data.walls, self.data.gluings) = (walls, gluings);
        (self.data.monodromies, self.has_carried) = (monodromies, true);
        let claims = self.claims(classes, stored.closed);
        for (curve, point) in self.data.inner_walls(&claims.classes, &self.facts) {
            self.rejudge(&curve, &point, &maps)?;
        }
        self.test_fibrations(&claims.classes)?;
        for ray in stored.rays.iter().filter(|ray| !stored.closed && ray.rule != RayRule::Vertex) {
            self.clear(&ray.class, u64::MAX)?;
        }
        self.measure_faces(&claims.classes)?;
        for map in stored.data.maps() {
            self.keeps_sections(map, Some(&claims.classes))?;
        }
        Ok(claims)
    }
}
