//! The model that is being described, with its notation.

use crate::model::{Chamber, ChamberId, ChamberReading, Model};
use crate::report::notation::Notation;

/// Describes the parts of one model.
pub struct Wording<'a> {
    pub model: &'a Model,
    pub notation: Notation,
    /// The most items that a list within a sentence may show.
    pub limit: usize,
}

impl<'a> Wording<'a> {
    pub fn new(model: &'a Model, limit: usize) -> Wording<'a> {
        Wording { model, notation: Notation::new(&model.variables), limit }
    }

    pub fn chambers(&self) -> impl Iterator<Item = (ChamberId, &'a Chamber)> + use<'a> {
        (0..).map(ChamberId).zip(&self.model.chambers)
    }

    pub(super) fn reading(&self, id: ChamberId) -> Option<&'a ChamberReading> {
        self.model.birational.chambers.get(id.0)
    }
}
