//! The search on the boundary of the effective cone, one face after another.

use super::options::Watch;
use super::propose;
use crate::algebra::{Compiled, Cone};
use crate::certify::{RowId, Rows, Verdict, rows_on};
use crate::model::{ChamberId, Face};
use crate::mori::BoundaryFace;
use crate::parallel;

/// Gives the faces of the confirmed chambers their formulae, larger faces first.
pub fn add_faces(rows: &Rows, verdict: &mut Verdict, watch: &Watch) {
    let mut open = verdict.model.open_faces();
    while let Some(dimension) =
        open.first().map(|(_, cone)| cone.dimension()).filter(|_| !watch.is_overdue())
    {
        let batch: Vec<_> = open.iter().filter(|(_, cone)| cone.dimension() == dimension).collect();
        let judged = parallel::map(&batch, 2000 + verdict.audit.open.len(), |(id, cone)| {
            best_face(rows, verdict, (*id, cone), watch)
        });
        for (face, doubtful) in judged {
            verdict.model.faces.extend(face);
            verdict.missed.extend(doubtful);
        }
        open = verdict.model.open_faces();
        open.retain(|(_, cone)| cone.dimension() < dimension);
    }
    verdict.audit_faces(rows);
}

/// The first formula that is confirmed on a face. Failing that, a lawful one that gives its rows,
/// and the rows that alone stand in some formula's way.
fn best_face(
    rows: &Rows,
    verdict: &Verdict,
    (id, cone): (ChamberId, &Cone),
    watch: &Watch,
) -> (Option<Face>, Vec<RowId>) {
    let (chamber, boundary) = (verdict.model.chamber(id), verdict.boundary(rows));
    let formula = chamber.chamber_formula(verdict.shape);
    let face = BoundaryFace::new(&formula, &chamber.cone, cone.clone());
    let on = rows_on(rows, &verdict.audit.open, &face, true);
    let inner = rows_on(rows, &on, &face, false);
    let known = [BoundaryFace::of_chamber, BoundaryFace::over_point, BoundaryFace::of_k3_fibre];
    let known = known.into_iter().filter_map(|formula| formula(&face));
    let inherited = boundary.inherited(&face).map(|(formula, _)| formula);
    // Where the classes on its edges follow other formulae, it may still have one inside.
    let samples = [(&on, true), (&inner, false)].into_iter().take(cone.dimension().min(2));
    let fitted =
        samples.flat_map(|(some, closed)| propose::faces::formulae(rows, &face, some, closed));
    let (mut best, mut doubtful) = (None, Vec::new());
    for formula in known.chain(inherited).chain(fitted).take_while(|_| !watch.is_overdue()) {
        let judged = boundary.judge(&on, (id, &face), formula);
        if judged.is_confirmed() {
            return (Some(judged), Vec::new());
        }
        let compiled = Compiled::new(&judged.formula);
        let is_missed = |row: &&RowId| !compiled.gives(rows.class(**row), rows.value(**row));
        let missed: Vec<RowId> =
            if judged.closed { &on } else { &inner }.iter().filter(is_missed).copied().collect();
        if missed.is_empty() && !judged.evidence.is_unlawful() {
            best = best.or(Some(judged));
        } else if missed.len() == 1 {
            doubtful.extend(missed);
        }
    }
    (best, doubtful)
}
