//! Two models against each other by their values, where one holds Mori chamber data for a list.

use super::comparer::Comparer;
use super::samples;
use crate::algebra::{Vector, vector};
use crate::geometry::Change;
use crate::model::Model;
use rayon::prelude::*;

/// The most classes that are taken from the parts of one side.
const MOST_CLASSES: usize = 10_000;

fn telling_classes(model: &Model) -> Vec<Vector> {
    let kinds = [samples::exceptional, samples::mori_data, samples::small, samples::chambers];
    let parts = kinds.into_iter().flat_map(|kind| kind(model));
    parts.flat_map(|part| part.classes).take(MOST_CLASSES).collect()
}

impl Comparer<'_> {
    /// `change` takes the other's basis to the model's.
    pub fn values_of(&mut self, other: &Model, change: &Change) {
        let (model, name) = (self.model, "values of h0".to_owned());
        if model.leading_data().or(other.leading_data()).is_none() {
            return;
        }
        let mut classes =
            [telling_classes(model), change.classes(&telling_classes(other))].concat();
        classes.sort();
        classes.dedup();
        let both = |class: Vector| {
            Some((model.evaluate(&class).h0?, other.evaluate(&change.preimage(&class)).h0?, class))
        };
        let trials: Vec<_> = classes.into_par_iter().filter_map(both).collect();
        let unequal = trials.iter().filter(|(ours, theirs, _)| ours != theirs);
        match unequal.min_by_key(|(.., class)| vector::dot(class, class)) {
            Some((ours, theirs, class)) => {
                let detail = format!("the model has h0 = {ours}; the other side, {theirs}");
                self.differ(name, detail, Some(class.clone()));
            }
            None if trials.is_empty() => self.open(name, "no class tried has both".into()),
            None => self.agree(name, format!("values compared: {}", trials.len())),
        }
    }
}
