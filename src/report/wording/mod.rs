//! What there is to say of a model. The summary and the report lay out the same sentences.

mod boundary;
mod chamber;
mod doubt;
mod finding;
mod subtraction;
mod symmetry;
mod text;

pub use boundary::{face_cone, facet_evidence, familiar, wall_counts, wall_type};
pub use chamber::{evidence, family};
pub use doubt::{doubt, explain};
pub(crate) use text::text;
pub use text::{Fact, Span, Text, class, classes, counted, joined, place, some_of, tally};

use super::notation::Notation;
use crate::model::{Chamber, ChamberId, ChamberReading, Model};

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

    fn reading(&self, id: ChamberId) -> Option<&'a ChamberReading> {
        self.model.birational.chambers.get(id.0)
    }
}

/// `a point`, `a curve`, ..., with an adjective after the article.
fn variety(adjective: &str, dimension: usize) -> String {
    match ["point", "curve", "surface", "threefold", "fourfold"].get(dimension) {
        Some(noun) => format!("a {adjective}{noun}"),
        None => format!("a {adjective}variety of dimension {dimension}"),
    }
}
