//! The classes most worth computing next.

use super::bounds;
use crate::fit::{Effort, FitOptions, Fitter};
use crate::probe::{self, Limits, ProbeError, length};
use crate::table::Table;
use std::collections::BTreeSet;

/// More than this many classes are never listed.
const MAX_COUNT: usize = 1_000_000;

/// A class worth computing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// Its free coordinates, then its torsion residues.
    pub class: Vec<i64>,
    /// What its value would settle, in words.
    pub reason: String,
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
    let ranges = bounds.map(|bounds| bounds::ranges(table, bounds)).transpose()?;
    let fit = Fitter::new(options.clone(), None).fit(table, Effort::Whole);
    let unanswered: BTreeSet<&[i64]> = table.missing_classes().collect();
    let price = |class: &[i64]| {
        let is_wanted = !options.is_interrupted() && !unanswered.contains(class);
        is_wanted.then(|| length(class, table.rank()))
    };
    let limits = Limits { ranges: ranges.as_deref(), price: &price, negligible: 0.0 };
    let count = count.min(MAX_COUNT);
    let chosen = probe::suggest(table, &fit, &limits, count, count);
    if options.is_interrupted() {
        return Err(ProbeError::Interrupted);
    }
    Ok(chosen
        .into_iter()
        .map(|each| Suggestion { class: each.class, reason: each.reason })
        .collect())
}
