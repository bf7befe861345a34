//! The whole way from a table to an annotated model.

use super::suggest::{SUGGESTED, Wanted};
use crate::algebra::vector;
use crate::fit::{Effort, Fit, FitOptions, Fitter};
use crate::model::{Model, NextClass, Note};
use crate::probe::Suggestion;
use crate::table::Table;
use crate::{birational, report};
use std::time::Instant;

/// Each round of exploring reads every row, so on a larger table it would cost more than the fit.
const ROWS_WORTH_EXPLORING: usize = 1000;

/// Finds the chambers and formulae that a table shows, and reads the geometry off them.
pub fn fit(table: &Table, options: &FitOptions) -> Model {
    let start = Instant::now();
    let mut fit = Fitter::new(options.clone(), None).fit(table, Effort::Whole);
    let is_late = || {
        options.is_interrupted() || options.time_limit.is_some_and(|limit| start.elapsed() >= limit)
    };
    let is_open = !fit.model.is_closed_off() && !is_late();
    let mut duals = is_open.then(|| table.with_duals()).flatten();
    if let Some(larger) = &duals {
        let time_limit = options.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        let again = Fitter::new(FitOptions { time_limit, ..options.clone() }, None)
            .fit(larger, Effort::Whole);
        let merit = |own: &Fit| (own.model.is_closed_off(), own.model.confirmed().count());
        match merit(&again) > merit(&fit) {
            true => fit = again,
            false => duals = None,
        }
    }
    fit.model
        .notes
        .extend(duals.iter().map(|own| Note::DualRows { added: own.len() - table.len() }));
    let table = duals.as_ref().unwrap_or(table);
    let next = next_classes(table, &fit, &is_late);
    let mut model = fit.model;
    if let Some(rows) = &mut model.rows {
        rows.next = next;
    }
    birational::read_euler_characteristics(&mut model, table);
    finished(model)
}

/// A fitted model with its birational layer, and with its doubts put into words.
pub fn finished(mut model: Model) -> Model {
    birational::annotate(&mut model);
    report::explain(&mut model);
    model
}

/// The start of what `suggest` prints, if the table is too small and the time suffices.
fn next_classes(table: &Table, fit: &Fit, is_late: &dyn Fn() -> bool) -> Vec<NextClass> {
    // After these no search was made or ended, and the warning says what to do instead.
    let has_other_cause = fit.model.notes.iter().any(|note| {
        matches!(note, Note::Stopped(_) | Note::ShiftedApex { .. } | Note::Sublattice { .. })
    });
    if fit.model.is_closed_off() || has_other_cause || is_late() {
        return Vec::new();
    }
    let enough = if table.len() <= ROWS_WORTH_EXPLORING { SUGGESTED } else { 1 };
    let wanted = Wanted { count: SUGGESTED, enough, ranges: None, retry: false };
    let chosen = wanted.choose(table, fit, is_late);
    let stored =
        |Suggestion { class, reason }| NextClass { class: vector::from_i64(&class), reason };
    if is_late() { Vec::new() } else { chosen.into_iter().map(stored).collect() }
}
