//! The faces of the confirmed chambers that lie in the boundary of the effective cone.

use super::{ChamberId, Model};
use crate::algebra::{Cone, Vector, vector};
use std::collections::BTreeSet;

/// The most faces that are looked at.
const MAX_FACES: usize = 200_000;

impl Model {
    /// The faces on which h0 is withheld, larger ones first, each with a chamber that has it.
    ///
    /// `eval`, `suggest` and the report all ask this, so they cannot disagree.
    pub(crate) fn open_faces(&self) -> Vec<(ChamberId, Cone)> {
        let (group, dimension) = (&self.class_group, self.dimension.unwrap_or(0));
        let is_covered = |rays: &[Vector]| {
            let mut closed = self.faces.iter().filter(|face| face.closed && face.is_confirmed());
            closed.any(|face| rays.iter().all(|ray| face.cone.contains(ray)))
        };
        let (mut seen, mut open) = (BTreeSet::new(), Vec::new());
        for (id, chamber) in self.confirmed().filter(|_| self.k3.is_none()) {
            let mut pending = vec![chamber.rays().to_vec()];
            while let Some(rays) = pending.pop().filter(|_| seen.len() < MAX_FACES) {
                for normal in chamber.cone.facets() {
                    let on_facet = |ray: &&Vector| vector::dot(normal, ray) == 0.into();
                    let face: Vec<Vector> = rays.iter().filter(on_facet).cloned().collect();
                    let is_all_big = face.iter().all(|ray| chamber.is_big(ray, dimension));
                    if is_all_big || !seen.insert(face.clone()) {
                        continue;
                    }
                    let middle = face
                        .iter()
                        .fold(vector::zero(group.rank), |sum, ray| vector::add(&sum, ray));
                    if !chamber.is_big(&middle, dimension) {
                        if is_covered(&face) {
                            continue;
                        }
                        if self.evaluate(&vector::resized(&middle, group.width())).h0.is_none() {
                            open.push((id, Cone::from_rays(group.rank, &face)));
                        }
                    }
                    pending.push(face);
                }
            }
        }
        open.sort_by_key(|(_, cone)| std::cmp::Reverse(cone.dimension()));
        open
    }
}
