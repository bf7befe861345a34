//! Formulae on the boundary of the effective cone.
//!
//! Only the generators and relations in a face of that cone have a part in its degrees, so each
//! face is a smaller ring of the same kind.

use crate::algebra::{Chart, Cone, HilbertFunction, Quasipolynomial, Reach, Vector, vector};
use crate::certify::derived::{self, ChamberPart};
use crate::geometry::Ring;
use crate::geometry::limits::faces_of;
use crate::model::{Evidence, Face, Model, Status};
use num_traits::Zero;
use std::collections::BTreeMap;

pub const UNPROVED: &str =
    "the relations are so large that small classes may not follow the formula";

pub fn unproved() -> (Status, Evidence) {
    (Status::Candidate, Evidence { open: vec![UNPROVED.to_owned()], ..Evidence::from_geometry() })
}

/// A formula for each face of a chamber in the boundary, but for those that a larger one covers.
pub fn faces(
    ring: &Ring,
    model: &Model,
    cells: &[ChamberPart],
    dimension: usize,
) -> Result<Vec<Face>, String> {
    // The faces of chambers, by the facets of the effective cone that hold them.
    let mut by_support = BTreeMap::<_, BTreeMap<Vec<Vector>, &Quasipolynomial>>::new();
    for chamber in &model.chambers {
        for rays in faces_of(&chamber.cone)? {
            let holds = |form: &&Vector| rays.iter().all(|ray| vector::dot(form, ray).is_zero());
            let support: Vec<Vector> =
                model.effective_facets.iter().filter(holds).cloned().collect();
            if !support.is_empty() {
                let of_support = by_support.entry((support.len(), support)).or_default();
                of_support.entry(rays).or_insert(&chamber.formula);
            }
        }
    }
    let mut faces: Vec<Face> = Vec::new();
    for ((_, support), cones) in by_support {
        let mut cones: Vec<_> = cones.into_iter().collect();
        cones.retain(|(rays, _)| !faces.iter().any(|face| face.covers(rays)));
        if cones.is_empty() {
            continue;
        }
        cones.sort_by_key(|(rays, _)| std::cmp::Reverse(rays.len()));
        let chart = Chart::new(&ring.group, &support);
        let smaller = ring.on_face(&chart, &support);
        let function = smaller.hilbert_function(dimension)?;
        let reach = function.reach();
        for (rays, formula) in cones {
            if !faces.iter().any(|face| face.covers(&rays)) {
                let parts = cells.iter().filter(|cell| cell.formula == *formula);
                faces.push(face(
                    &function,
                    reach,
                    &chart,
                    Cone::from_rays(ring.group.rank, rays),
                    parts,
                )?);
            }
        }
    }
    Ok(faces)
}

/// The face of a chamber that is made of `cells`; each cell that has a part of it is heard.
fn face<'a>(
    function: &HilbertFunction,
    reach: Reach,
    chart: &Chart,
    cone: Cone,
    cells: impl Iterator<Item = &'a ChamberPart>,
) -> Result<Face, String> {
    let mut versions = Vec::new();
    for cell in cells {
        let rays = cell.cone.rays().iter().filter(|ray| cone.contains(ray));
        let part = Cone::from_rays(cell.formula.group().rank, rays);
        if part.dimension() == cone.dimension() {
            let vertices =
                function.fan().vertices_near(&[&chart.coordinates(&part.interior_point())]);
            let formula = chart.extend(&function.formula(&vertices)?);
            versions.push(derived::face(cone.clone(), &formula, reach == Reach::Closed));
        }
    }
    versions.dedup();
    let is_proved = reach != Reach::Unproved && versions.len() == 1;
    let mut face = versions.pop().ok_or("the cones of the secondary fan leave a gap")?;
    if !is_proved {
        (face.status, face.evidence) = unproved();
        face.closed = false;
    }
    Ok(face)
}
