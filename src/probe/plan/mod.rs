//! Which classes to compute next.
//!
//! Once a formula is known, the certifier's doubts say what is lacking, and `needs` turns them into
//! classes. Before that, and wherever those do not help, the plan explores: how far the effective
//! cone extends, a cluster around an unexplained row, and untouched ground.

mod cluster;
mod coverage;
mod frontier;
mod nearby;
mod needs;
mod pool;

pub use coverage::length;
pub use pool::{Limits, Listing, Suggestion};

use crate::fit::Fit;
use crate::table::Table;
use coverage::Coverage;
use needs::{Need, Needs};
use pool::Pool;

/// Generators of the effective cone up to this size are sought before any formula asks for them.
const GENERATOR_SIZE: f64 = 3.9;

/// What a plan is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// An oracle, each of whose answers counts alike.
    Oracle,
    /// An engine that knows its costs, and whose variety has given the first formulae.
    Engine,
    /// A list to be computed elsewhere.
    List,
}

/// The classes that the certifier's doubts call for, cheapest need first. Empty if there are none.
pub fn wanted(table: &Table, fit: &Fit, limits: &Limits, purpose: Purpose) -> Vec<Suggestion> {
    if fit.is_outside_theory() {
        return Vec::new();
    }
    let needs = Needs { table, fit, limits, scouts: purpose == Purpose::Oracle };
    let is_closed = fit.model.is_closed_off();
    let mut found: Vec<Need> = if is_closed { Vec::new() } else { needs.of_chambers() };
    if fit.has_faces && (is_closed || found.is_empty() || purpose == Purpose::List) {
        found.extend(needs.of_faces());
    }
    if is_closed && purpose != Purpose::List {
        found.extend(needs.of_corners());
        found.extend(if purpose == Purpose::Oracle { needs.of_images() } else { Vec::new() });
    }
    found.extend(if purpose == Purpose::List { Vec::new() } else { needs.of_divisors() });
    let dearest = |need: &Need| {
        need.classes.iter().filter_map(|class| limits.cost(table, class)).fold(0.0, f64::max)
    };
    let mut priced: Vec<(f64, Need)> =
        found.into_iter().map(|need| (dearest(&need), need)).collect();
    priced.sort_by(|left, right| left.0.total_cmp(&right.0));
    // What the cheap needs show often makes the dear ones needless.
    let most = priced
        .first()
        .filter(|_| purpose == Purpose::Engine)
        .map_or(f64::MAX, |(least, _)| (2.0 * least).max(limits.negligible));
    let mut seen = std::collections::BTreeSet::new();
    let chosen = priced.into_iter().take_while(|(cost, _)| *cost <= most);
    let classes = chosen.flat_map(|(_, Need { classes, reason })| {
        classes.into_iter().map(move |class| Suggestion { class, reason: reason.clone() })
    });
    classes.filter(|each| seen.insert(each.class.clone())).collect()
}

/// A few times `step` classes that explore what a model leaves open, after those `chosen` already.
pub fn explore(
    table: &Table,
    fit: &Fit,
    limits: &Limits,
    listing: &mut Listing,
    chosen: Vec<Suggestion>,
    step: usize,
) -> Vec<Suggestion> {
    if fit.is_outside_theory() {
        return chosen;
    }
    let coverage = Coverage::new(table, &fit.model);
    let mut pool = Pool::new(&coverage, limits, listing, chosen);
    let (start, is_flat) = (pool.chosen(), !coverage.hull.is_full_dimensional());
    frontier::widen(
        &coverage,
        &mut pool,
        step,
        if is_flat { f64::INFINITY } else { GENERATOR_SIZE },
    );
    if is_flat && pool.chosen() > start {
        return pool.into_chosen();
    }
    let widened = pool.chosen();
    if !fit.model.chambers.is_empty() || coverage.unexplained.len() > 2 * coverage.rank() {
        cluster::around_unexplained(&coverage, &mut pool, step);
    }
    let is_idle = pool.chosen() - widened < step / 2;
    frontier::fill_gaps(&coverage, &mut pool, if is_idle { step } else { step / 4 });
    if is_idle {
        frontier::widen(&coverage, &mut pool, step / 4, coverage.working_size());
    }
    // Long periods are found fastest from the generators of the ring, which the smallest classes show.
    if table.len() > 3 * coverage.coefficients() && !fit.model.calabi_yau {
        frontier::leftovers(&coverage, &mut pool, 2 * step);
        if fit.model.chambers.is_empty() {
            frontier::past_holes(&coverage, &mut pool, step / 2, GENERATOR_SIZE);
        }
    }
    if pool.chosen() == start {
        frontier::leftovers(&coverage, &mut pool, 2 * step);
        frontier::widen(&coverage, &mut pool, step, f64::INFINITY);
    }
    pool.into_chosen()
}

/// At most `count` classes for a list. It is empty only if `eval` withholds nothing, or no class can help.
///
/// It explores no further once it has `enough`, which only cuts the same list short.
pub fn suggest(
    table: &Table,
    fit: &Fit,
    limits: &Limits,
    count: usize,
    enough: usize,
) -> Vec<Suggestion> {
    let (mut chosen, mut listing, mut before) =
        (wanted(table, fit, limits, Purpose::List), Listing::default(), None);
    while !fit.model.is_closed_off()
        && chosen.len() < enough
        && before.replace(chosen.len()) != Some(chosen.len())
    {
        chosen = explore(table, fit, limits, &mut listing, chosen, count.div_ceil(4));
    }
    chosen.truncate(count);
    chosen
}
