//! Every row of the table against what the model answers for it.

use super::rows::{RowId, Rows};
use crate::algebra::Form;
use crate::model::{Model, Suspect};
use crate::parallel;
use num_traits::Zero;

/// Its lists are ascending.
#[derive(Clone, Default)]
pub struct Audit {
    /// The number of rows that the model gives.
    pub explained: usize,
    /// Those of them with sections that only a symmetry gives.
    pub by_symmetry: Vec<RowId>,
    pub contradicting: Vec<RowId>,
    /// Those of them that only a symmetry contradicts.
    pub against_symmetry: Vec<RowId>,
    /// The rows whose values the model withholds.
    pub open: Vec<RowId>,
}

impl Audit {
    /// `is_checked` marks the rows that confirmed results were already seen to give.
    pub fn new(model: &Model, rows: &Rows, is_checked: &[bool]) -> Audit {
        let outer =
            Form::all(&model.outer_forms().cloned().collect::<Vec<_>>()).unwrap_or_default();
        let weight = if model.symmetry.is_some() { 16 } else { 1 + rows.len() / 50_000 };
        let parts = parallel::weighted_chunks(rows.len(), weight, |range| {
            let mut part = Audit::default();
            for row in Rows::between(range) {
                let is_outside = || outer.iter().any(|form| form.at(rows.class(row)) < 0);
                if is_checked[row.index()] || rows.value(row).is_zero() && is_outside() {
                    part.explained += 1;
                } else {
                    part.add(model, rows, row);
                }
            }
            part
        });
        parts.into_iter().fold(Audit::default(), |mut whole, part| {
            whole.explained += part.explained;
            whole.by_symmetry.extend(part.by_symmetry);
            whole.contradicting.extend(part.contradicting);
            whole.against_symmetry.extend(part.against_symmetry);
            whole.open.extend(part.open);
            whole
        })
    }

    fn add(&mut self, model: &Model, rows: &Rows, row: RowId) {
        let answer = model.evaluate(&rows.exact(row));
        match answer.h0 {
            Some(value) if value == *rows.value(row) => {
                self.explained += 1;
                self.by_symmetry.extend((answer.by_symmetry && !value.is_zero()).then_some(row));
            }
            Some(_) => {
                self.contradicting.push(row);
                self.against_symmetry.extend(answer.by_symmetry.then_some(row));
            }
            None => self.open.push(row),
        }
    }

    /// The same with the open rows looked at again, after the model has grown.
    pub fn updated(&self, model: &Model, rows: &Rows) -> Audit {
        let mut audit = Audit { open: Vec::new(), ..self.clone() };
        self.open.iter().for_each(|&row| audit.add(model, rows, row));
        for list in [&mut audit.contradicting, &mut audit.by_symmetry, &mut audit.against_symmetry]
        {
            list.sort_unstable();
        }
        audit
    }
}

/// A row with the value that the model gives it, and where it was read.
pub fn suspect(model: &Model, rows: &Rows, row: RowId) -> Option<Suspect> {
    let (class, place) = (rows.exact(row), rows.table.location(row.index()));
    let source = rows.table.sources().get(place.source as usize).filter(|_| place.line > 0);
    let location = source.map(|source| (source.name.clone(), place.line));
    Some(Suspect {
        predicted: model.evaluate(&class).h0?,
        class,
        h0: rows.value(row).clone(),
        location,
    })
}
