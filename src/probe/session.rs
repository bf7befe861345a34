//! The closed loop: fit, plan, ask the whole batch, and again.
//!
//! A plan depends on the batches of answers, never on the order within one, so the number of
//! oracles does not change the result.

use super::journal::Journal;
use super::outcome::Ending;
use super::plan::{self, Limits, Listing, Purpose};
use super::{Event, ProbeError};
use crate::fit::{Effort, Fit, Fitter};
use crate::table::Table;
use num_traits::Zero;
use std::time::{Duration, Instant};

/// Batches in a row after which a plan also explores, if they confirmed nothing new.
const PATIENCE: usize = 6;
/// Where the claims already fill the effective cone, exploring ends after this many rows have
/// confirmed nothing.
const FRUITLESS_ROWS: usize = 1000;
/// Where so many rows have given no formula, fits of periods take most of the time and seldom
/// succeed, so they are left out of most batches.
const FUTILE_ROWS: usize = 70;
/// How often a probe that is stuck fits its table afresh.
const FRESH_STARTS: usize = 3;

/// What one run may spend.
#[derive(Default)]
pub struct Budget {
    pub calls: Option<usize>,
    pub time: Option<Duration>,
}

/// Something that gives values of h0.
pub trait ValueSource {
    fn purpose(&self) -> Purpose;

    /// Asks every class, and records each answer. At the deadline, open questions are dropped.
    fn ask(
        &mut self,
        classes: Vec<Vec<i64>>,
        deadline: Option<Instant>,
        journal: &mut Journal,
        observe: &mut dyn FnMut(Event),
    ) -> Result<(), ProbeError>;

    /// The number of classes asked so far.
    fn calls(&self) -> usize;

    /// How dear a class is likely to be; nothing if it is not worth asking.
    fn cost(&self, class: &[i64]) -> Option<f64>;

    /// The cost below which classes are not worth putting off.
    fn negligible(&self) -> f64 {
        0.0
    }

    /// Whether it has done all the work that it may, given the size of one more fit.
    fn is_spent(&mut self, _chambers: usize) -> bool {
        false
    }

    fn finish(&mut self, _: &mut Journal, _: &mut dyn FnMut(Event)) -> Result<(), ProbeError> {
        Ok(())
    }
}

/// How the batches so far have paid off.
#[derive(Default)]
struct Payoff {
    most_confirmed: usize,
    most_claimed: usize,
    /// The size of the table when a chamber was last confirmed.
    fruitful_rows: usize,
    /// The batches since then, or since the claims last doubled.
    fruitless: usize,
}

impl Payoff {
    fn record(&mut self, fit: &Fit, rows: usize) {
        let confirmed = fit.model.confirmed().count();
        self.fruitless += 1;
        if confirmed > self.most_confirmed {
            (self.most_confirmed, self.fruitful_rows, self.fruitless) = (confirmed, rows, 0);
        }
        // A wealth of new claims deserves the classes that it asks for before any exploring.
        if fit.claimed.len() > 2 * self.most_claimed {
            (self.most_claimed, self.fruitless) = (fit.claimed.len(), 0);
        }
    }
}

/// Asks until there is a reason to stop. The answers are in the journal, also after an error.
///
/// `ranges` bounds each coordinate, torsion included.
pub fn run(
    source: &mut dyn ValueSource,
    journal: &mut Journal,
    ranges: Option<&[(i64, i64)]>,
    fitter: &mut Fitter,
    budget: &Budget,
    observe: &mut dyn FnMut(Event),
) -> Result<Ending, ProbeError> {
    let deadline = budget.time.and_then(|time| Instant::now().checked_add(time));
    let is_late = || deadline.is_some_and(|deadline| Instant::now() >= deadline);
    let (purpose, mut listing) = (source.purpose(), Listing::default());
    let (mut payoff, mut effort, mut fresh_starts) = (Payoff::default(), Effort::Quick, 0);
    let ending = loop {
        if is_late() {
            break Ending::TimeSpent;
        }
        let table = journal.table()?;
        fitter.options.time_limit =
            deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let fit = fitter.fit(&table, effort);
        // A fit that was cut short must neither choose classes nor say that none would help.
        if is_late() {
            break Ending::TimeSpent;
        }
        let (confirmed, is_closed) = (fit.model.confirmed().count(), fit.model.is_closed_off());
        payoff.record(&fit, table.len());
        let Payoff { fruitful_rows, fruitless, .. } = payoff;
        if source.is_spent(fit.claimed.len()) {
            break if is_closed { Ending::ClosedOff } else { Ending::TooDear };
        }
        let unanswerable = journal.unanswered();
        let cost = |class: &[i64]| source.cost(class).filter(|_| !unanswerable.contains(class));
        let limits = Limits { ranges, price: &cost, negligible: source.negligible() };
        let mut chosen = plan::wanted(&table, &fit, &limits, purpose);
        let is_filled = confirmed > 0 && fit.claims_close_up();
        let is_explored = is_filled && table.len() > fruitful_rows + FRUITLESS_ROWS;
        let explores = purpose == Purpose::Oracle
            && !(is_closed || is_explored)
            && (chosen.is_empty() || fruitless > PATIENCE);
        if explores {
            // Small batches waste fewest calls; growing ones bound the number of fits.
            let step = 4 + table.len() / 16 + table.len().saturating_sub(300) / 8;
            let step = if is_filled { step.min(FRUITLESS_ROWS / 4) } else { step };
            chosen = plan::explore(&table, &fit, &limits, &mut listing, chosen, step);
        }
        let mut batch = if purpose == Purpose::Oracle {
            worth_repeating(&table, &fit, journal, explores)
        } else {
            Vec::new()
        };
        batch.extend(chosen.into_iter().map(|suggestion| suggestion.class));
        let (was_thorough, was_fresh) = (effort > Effort::Quick, effort == Effort::Whole);
        let stays_thorough = was_thorough && purpose == Purpose::Engine;
        effort = if batch.is_empty()
            || stays_thorough
            || explores && fruitless % PATIENCE == PATIENCE - 1
        {
            Effort::Thorough
        } else if fit.claimed.is_empty() && table.len() > FUTILE_ROWS && fruitless % PATIENCE != 2 {
            Effort::Least
        } else {
            Effort::Quick
        };
        match purpose {
            _ if !batch.is_empty() => {}
            _ if is_closed => break Ending::ClosedOff,
            _ if fit.is_outside_theory() => break Ending::NothingHelps,
            Purpose::Engine if was_thorough => {
                // The budget is to blame only if some class would be asked for without it.
                let any = |class: &[i64]| Some(plan::length(class, table.rank()));
                let wanted = plan::wanted(&table, &fit, &Limits { price: &any, ..limits }, purpose);
                break if wanted.is_empty() { Ending::NothingHelps } else { Ending::TooDear };
            }
            _ if was_fresh || was_thorough && fresh_starts == FRESH_STARTS => {
                break Ending::NothingHelps;
            }
            // What was kept may rest on a wrong answer or on a guess from few rows.
            _ if was_thorough => {
                fitter.forget();
                (effort, fresh_starts) = (Effort::Whole, fresh_starts + 1);
                continue;
            }
            _ => continue,
        }
        batch.truncate(
            budget.calls.map_or(usize::MAX, |calls| calls.saturating_sub(source.calls())),
        );
        if batch.is_empty() {
            break Ending::CallsSpent;
        }
        observe(Event::Planned { model: &fit.model, batch: batch.len(), calls: source.calls() });
        source.ask(batch, deadline, journal, observe)?;
    };
    fitter.options.time_limit = None;
    source.finish(journal, observe).map(|()| ending)
}

/// The classes to ask again, as one wrong answer would explain what the fit shows.
///
/// Those are the values that contradict a formula. If the search is stuck with many rows, they are
/// also the smallest with sections, each of which alone decides a generator of the Cox ring.
fn worth_repeating(table: &Table, fit: &Fit, journal: &Journal, is_stuck: bool) -> Vec<Vec<i64>> {
    let (rank, mut classes) = (table.rank(), journal.disputed());
    classes.extend(fit.doubtful.iter().cloned());
    let coefficients = num_integer::binomial(rank + fit.model.dimension.unwrap_or(3), rank);
    if is_stuck && table.len() > 10 * coefficients {
        let mut small: Vec<&[i64]> = (0..table.len())
            .filter(|&row| !table.value(row).is_zero())
            .map(|row| table.class(row))
            .collect();
        small.sort_by(|left, right| plan::length(left, rank).total_cmp(&plan::length(right, rank)));
        classes.extend(small.into_iter().take(2 * coefficients).map(<[i64]>::to_vec));
    }
    classes.into_iter().filter(|class| journal.may_repeat(class)).collect()
}
