//! What every section of a report is written from.

use super::markup::Typesetting;
use crate::model::{ChamberId, Model};
use crate::report::wording::Wording;

pub struct Page<'a> {
    pub words: Wording<'a>,
    pub model: &'a Model,
    pub setting: Typesetting,
}

impl Page<'_> {
    /// The confirmed chambers that give the others: the movable ones, up to the symmetries.
    pub fn leading_chambers(&self) -> Vec<ChamberId> {
        let is_image =
            |id| self.model.symmetry.as_ref().is_some_and(|own| !own.domain.contains(&id));
        let movable = self.model.confirmed().filter(|(_, own)| own.exceptional.is_empty());
        movable.map(|(id, _)| id).filter(|&id| !is_image(id)).collect()
    }
}
