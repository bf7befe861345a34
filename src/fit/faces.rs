//! The search on the boundary of the effective cone, one face after another.

use super::options::Watch;
use super::propose;
use crate::algebra::Compiled;
use crate::certify::{FaceClaim, RowId, Rows, Verdict, rows_on};
use crate::model::Face;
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
            let chamber = verdict.model.chamber(*id);
            let formula = chamber.chamber_formula(verdict.shape);
            let face = BoundaryFace::new(&formula, &chamber.cone, cone.clone());
            let (mut best, mut doubtful): (Option<Face>, Vec<RowId>) = (None, Vec::new());
            // Where the classes on its edges follow other formulae, it may still have one inside.
            for closed in
                [true, false].into_iter().take(dimension.min(2)).take_while(|_| !watch.is_overdue())
            {
                let on = rows_on(rows, &verdict.audit.open, &face, closed);
                for formula in propose::faces::formulae(rows, &face, &on, closed) {
                    let judged =
                        verdict.judge_face(rows, &on, (*id, &face), FaceClaim { closed, formula });
                    if judged.is_confirmed() {
                        return (Some(judged), Vec::new());
                    }
                    let compiled = Compiled::new(&judged.formula);
                    let missed =
                        on.iter().filter(|&&row| !compiled.gives(rows.class(row), rows.value(row)));
                    doubtful.extend(
                        Some(missed.collect::<Vec<_>>())
                            .filter(|missed| missed.len() == 1)
                            .into_iter()
                            .flatten(),
                    );
                    best = best.or(Some(judged).filter(|face| face.evidence.rows == on.len()));
                }
            }
            (best, doubtful)
        });
        for (face, doubtful) in judged {
            verdict.model.faces.extend(face);
            verdict.missed.extend(doubtful);
        }
        open = verdict.model.open_faces();
        open.retain(|(_, cone)| cone.dimension() < dimension);
    }
    verdict.audit.update(&verdict.model, rows);
}
