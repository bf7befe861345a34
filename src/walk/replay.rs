//! The facts behind stored Mori chamber data, computed again from the definition with no search.

use super::evidence::if_cheap;
use super::{Halt, Walk};
use crate::algebra::{Vector, vector};
use crate::certify::WalkClaims;
use crate::model::{MoriData, RayRule};
use crate::mori::{ChamberData, Lack};
use num_traits::Signed;

impl Walk<'_> {
    /// Counts a class, unless the flips on the way to a class beyond its wall show its curves.
    fn recount(&mut self, curve: &Vector, beyond: &Vector) -> Result<(), Halt> {
        if !self.facts.counts.contains_key(curve) {
            self.flip_towards(beyond)?;
        }
        for point in [self.data.crossing(curve, beyond), beyond.clone()] {
            if !self.facts.counts.contains_key(curve) {
                if_cheap(self.count(curve, &point, u64::MAX))?;
            }
        }
        Ok(())
    }

    /// Computes every count and value that stored data rest on, and gives their claims.
    pub fn replay(&mut self, stored: &MoriData) -> Result<WalkClaims, Halt> {
        let classes: Vec<Vector> = stored.rays.iter().map(|ray| ray.class.clone()).collect();
        let ends = [stored.data.points_of_evidence(), classes.clone()].concat();
        // A count covers all classes below it, so the highest come first.
        let mut curves: Vec<&Vector> = stored.data.flops.iter().map(|own| &own.class).collect();
        curves.sort_by_key(|curve| -vector::dot(curve, &self.data.ample));
        for curve in curves {
            if let Some(beyond) = ends.iter().find(|own| vector::dot(curve, own).is_negative()) {
                self.recount(curve, beyond)?;
            }
        }
        self.budget = u64::MAX;
        for wall in &stored.data.walls {
            while let Err(lack) =
                self.data.at(&wall.point).judge(&wall.curve, &wall.point, &self.facts)
                && lack != Lack::default()
                && if_cheap(self.supply(&lack, &wall.point))?.is_some()
            {}
        }
        let ChamberData { walls, gluings, .. } = stored.data.clone();
        (self.data.walls, self.data.gluings) = (walls, gluings);
        let claims = self.claims(classes, stored.closed);
        for map in stored.data.maps() {
            self.keeps_sections(map)?;
        }
        self.judge_between(&claims.classes)?;
        for ray in stored.rays.iter().filter(|ray| !stored.closed && ray.rule != RayRule::Vertex) {
            self.clear(&ray.class, u64::MAX)?;
        }
        self.measure_faces(&claims.classes)?;
        Ok(claims)
    }
}
