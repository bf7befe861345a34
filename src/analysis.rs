//! The whole way from a table to an annotated model.

use crate::fit::{self, FitOptions};
use crate::model::Model;
use crate::table::Table;
use crate::{birational, report};

/// Finds the chambers and formulae that a table shows, and reads the geometry off them.
pub fn fit(table: &Table, options: &FitOptions) -> Model {
    finished(fit::infer(table, options))
}

/// A fitted model with its birational layer, and with its doubts put into words.
pub fn finished(mut model: Model) -> Model {
    birational::annotate(&mut model);
    report::explain(&mut model);
    model
}
