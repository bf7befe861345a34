//! The classes most worth computing next.

use super::bounds;
use crate::fit::{Effort, Fit, FitOptions, Fitter};
use crate::model::Model;
use crate::probe::{self, Limits, ProbeError, Suggestion, length};
use crate::table::Table;
use std::collections::BTreeSet;

/// The classes that are listed by default, and the most that a model stores.
pub const SUGGESTED: usize = 20;
/// More than this many classes are never listed.
const MAX_COUNT: usize = 1_000_000;

/// How many classes to list, and which may be among them.
pub struct Wanted {
    pub count: usize,
    /// With so many, no further ground is explored. That only cuts the same list short.
    pub enough: usize,
    /// The least and greatest value of every coordinate, torsion included.
    pub ranges: Option<Vec<(i64, i64)>>,
    /// Whether the classes that the table lists without a value may be.
    pub retry: bool,
}

impl Wanted {
    pub fn new(
        table: &Table,
        count: usize,
        bounds: Option<&[(i64, i64)]>,
    ) -> Result<Wanted, ProbeError> {
        let ranges = bounds.map(|bounds| bounds::ranges(table, bounds)).transpose()?;
        let count = count.min(MAX_COUNT);
        Ok(Wanted { count, enough: count, ranges, retry: false })
    }

    pub(super) fn choose(
        &self,
        table: &Table,
        fit: &Fit,
        is_late: &dyn Fn() -> bool,
    ) -> Vec<Suggestion> {
        let given_up: BTreeSet<&[i64]> = table.unanswered().filter(|_| !self.retry).collect();
        let price = |class: &[i64]| {
            (!is_late() && !given_up.contains(class)).then(|| length(class, table.rank()))
        };
        let limits = Limits { ranges: self.ranges.as_deref(), price: &price, negligible: 0.0 };
        probe::suggest(table, fit, &limits, self.count, self.enough)
    }
}

/// At most `count` classes that would settle what a table leaves open, the most useful first.
///
/// `bounds` may give the least and greatest value of each free coordinate. Classes that the table
/// lists [without a value](Table::unanswered) are not suggested.
///
/// ```
/// use moriscope::{FitOptions, Int, Table, suggest};
///
/// let plane = |last: i64| {
///     let rows = (-2..=last).map(|a| (vec![a], Int::from((a + 1) * (a + 2) / 2)));
///     Table::from_rows(vec!["a".into()], vec![], rows)
/// };
/// let next = suggest(&plane(2)?, 3, Some(&[(0, 50)]), &FitOptions::default())?;
/// assert!(next.len() == 3 && next.iter().all(|each| (3..=50).contains(&each.class[0])));
/// assert_eq!(suggest(&plane(20)?, 3, None, &FitOptions::default())?, []);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn suggest(
    table: &Table,
    count: usize,
    bounds: Option<&[(i64, i64)]>,
    options: &FitOptions,
) -> Result<Vec<Suggestion>, ProbeError> {
    let (_, chosen) = fit_and_suggest(table, &Wanted::new(table, count, bounds)?, options);
    if options.is_interrupted() { Err(ProbeError::Interrupted) } else { Ok(chosen) }
}

/// The same with the model, which tells why a list is empty. It has no birational layer.
pub fn fit_and_suggest(
    table: &Table,
    wanted: &Wanted,
    options: &FitOptions,
) -> (Model, Vec<Suggestion>) {
    let fit = Fitter::new(options.clone(), None).fit(table, Effort::Whole);
    let chosen = wanted.choose(table, &fit, &|| options.is_interrupted());
    (fit.model, chosen)
}
