//! What a model remembers of its table: the counts, the suspects, and some rows to draw.

use super::propose::metric::{Whitening, floats, least};
use super::propose::smallest;
use crate::certify::{Audit, RowId, Rows, suspect};
use crate::model::{Model, Row, RowSummary};
use num_traits::Zero;

/// The most unresolved rows that a model lists.
const LISTED: usize = 500;

pub fn summarise(model: &Model, rows: &Rows, audit: &Audit) -> RowSummary {
    let mut bounds = vec![if rows.len() == 0 { (0, 0) } else { (i64::MAX, i64::MIN) }; rows.rank()];
    for row in rows.all() {
        bounds
            .iter_mut()
            .zip(rows.class(row))
            .for_each(|(bounds, &at)| *bounds = (bounds.0.min(at), bounds.1.max(at)));
    }
    let stored = |some: Vec<RowId>| {
        some.into_iter()
            .map(|row| Row { class: rows.exact(row), h0: rows.value(row).clone() })
            .collect()
    };
    let unresolved: Vec<RowId> =
        audit.open.iter().copied().filter(|&row| !rows.value(row).is_zero()).collect();
    RowSummary {
        total: rows.len(),
        bounds,
        explained: audit.explained,
        suspects: audit.contradicting.iter().filter_map(|&row| suspect(model, rows, row)).collect(),
        unresolved_count: unresolved.len(),
        unresolved: stored(smallest(rows, &unresolved, LISTED)),
        next: Vec::new(),
        euler: None,
        sample: stored(for_pictures(rows)),
    }
}

/// The rows nearest the origin, in the table's order. Above rank 2, zeros would crowd out the rest.
fn for_pictures(rows: &Rows) -> Vec<RowId> {
    let mut chosen = if rows.rank() <= 2 {
        let spread = rows.all().step_by(rows.len() / 5000 * 2 + 1);
        let whitening = Whitening::of_classes(rows.rank(), spread.map(|row| rows.class(row)));
        least(rows.all().map(|row| (whitening.squared_length(floats(rows.class(row))), row)), 1500)
    } else {
        smallest(
            rows,
            &rows.all().filter(|&row| !rows.value(row).is_zero()).collect::<Vec<_>>(),
            400,
        )
    };
    chosen.sort_unstable();
    chosen
}
