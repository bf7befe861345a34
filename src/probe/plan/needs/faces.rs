//! The classes that settle the boundary of the effective cone.

use super::{Need, Needs, SATURATION};
use crate::algebra::{Cone, Vector, vector};
use crate::model::ChamberId;
use crate::probe::plan::coverage::length;
use std::collections::BTreeSet;

impl Needs<'_> {
    /// Classes on the faces where `eval` withholds h0.
    pub fn of_faces(&self) -> Vec<Need> {
        let mut faces = self.model().open_faces();
        let largest = faces.clone();
        faces.retain(|(_, cone)| {
            !largest.iter().any(|(_, other)| {
                other != cone && cone.rays().iter().all(|ray| other.contains(ray))
            })
        });
        let need = |(id, cone): &(ChamberId, Cone)| {
            let contracted: Vec<Vector> = self
                .model()
                .chamber(*id)
                .exceptional
                .iter()
                .filter(|class| cone.contains(class))
                .cloned()
                .collect();
            // Classes that differ by an exceptional one repeat an equation.
            let (quotient, region) =
                (self.model().class_group.quotient(&contracted), Needs::inside(cone, 0));
            let known = self.known(&region);
            let mut seen: BTreeSet<Vector> =
                known.map(|class| quotient.project(&vector::from_i64(class))).collect();
            let (count, base) = ((seen.len() / 2).max(3), cone.dimension() - contracted.len());
            let mut classes = self.cheapest(&region, 3 * (count + seen.len()), |class| {
                length(class, self.rank()) > 0.0
            });
            let moving = cone.rays().iter().filter(|ray| {
                !contracted
                    .iter()
                    .any(|class| vector::primitive(class[..ray.len()].to_vec()) == **ray)
            });
            let moving = Cone::from_rays(self.rank(), moving.collect::<Vec<_>>());
            if !contracted.is_empty() && !moving.rays().is_empty() {
                classes.extend(self.cheapest(
                    &Needs::inside(&moving, 0),
                    count + seen.len(),
                    |class| length(class, self.rank()) > 0.0,
                ));
            }
            let is_saturated = seen.len() > SATURATION * 3 * (base + 1);
            classes.retain(|class| {
                !is_saturated && seen.insert(quotient.project(&vector::from_i64(class)))
            });
            classes.truncate(count);
            let rays: Vec<String> = cone.rays().iter().map(|ray| vector::show(ray)).collect();
            (!classes.is_empty()).then(|| Need {
                classes,
                reason: format!("settles the boundary face spanned by {}", rays.join(", ")),
            })
        };
        faces.iter().filter_map(need).collect()
    }
}
