//! The search: from a table to claims. It may use floats, primes, samples and any hint, since it
//! confirms nothing. A poor search leaves regions unresolved.
//!
//! `neighbourhoods`, `ring`, `euler` and `jump` find formulae to start from. `walk` goes on from
//! those wall by wall, and `search` decides what to try next.

mod beyond;
mod euler;
pub mod faces;
mod frame;
mod interpolate;
mod jump;
mod k3;
mod least_squares;
pub mod metric;
mod neighbourhoods;
mod normals;
mod proposal;

mod pursuit;
mod rigid;
mod ring;
mod sample;
mod search;
mod seed;
mod series;
mod spectrum;
mod walk;

pub use ring::Ring;
pub use sample::smallest;
pub use search::{Attempt, Setting};
pub use walk::Knowledge;

use super::options::Effort;
use crate::certify::{RowId, Rows, spread};
use crate::model::{Doubt, Limit};
use crate::mori::FormulaShape;
use crate::parallel;
use neighbourhoods::Neighbourhoods;
use sample::Sample;
use search::Search;

/// The search starts on the smallest rows, and takes more only while something is open.
const FIRST_SAMPLE: usize = 12_000;
/// Rows added from the open regions in a later round, and the most rounds.
const LATER_SAMPLE: usize = 60_000;
const ROUNDS: usize = 4;

/// What the search made of a table.
#[derive(Default)]
pub struct Outcome {
    pub best: Option<Attempt>,
    /// The ring that gives the smallest rows, if a small one does.
    pub ring: Option<Ring>,
    /// A lower bound on the dimension, from the growth of the values.
    pub least_dimension: usize,
    pub limit: Option<Limit>,
}

/// Searches in some shapes. With less than thorough effort, it stays with the cheap levels and the smallest rows.
///
/// It goes on from `known`, what an earlier search of fewer rows found, if that still bears fruit.
pub fn search(
    rows: &Rows,
    shapes: &[FormulaShape],
    setting: Setting,
    effort: Effort,
    mut known: Option<(FormulaShape, Knowledge)>,
) -> Outcome {
    let mut outcome = Outcome::default();
    let mut is_stalled = false;
    for round in 1..=ROUNDS {
        let earlier = outcome.best.take_if(|earlier| earlier.coverage > 0.2);
        let (size, extra) = match &earlier {
            Some(earlier) => (FIRST_SAMPLE, wanted_rows(rows, earlier)),
            None => (FIRST_SAMPLE + (round - 1) * LATER_SAMPLE, Vec::new()),
        };
        let sample = match Sample::new(rows, size, &extra, setting.watch) {
            Ok(sample) => sample,
            Err(limit) => {
                return Outcome { best: earlier.or(outcome.best), limit: Some(limit), ..outcome };
            }
        };
        let is_final = sample.is_whole()
            || is_stalled
            || round == ROUNDS
            || round > 1 && sample.len() < LATER_SAMPLE;
        let (neighbourhoods, ring) = parallel::join(
            sample.len() * sample.rigid.len(),
            || Neighbourhoods::new(&sample),
            || (round == 1 && setting.proved.is_none()).then(|| Ring::read(&sample)).flatten(),
        );
        // The formulae of a ring are dear, so an earlier ring with the same degrees keeps its place.
        let ring = ring.map(|ring| {
            setting.ring.filter(|earlier| earlier.has_degrees_of(&ring)).cloned().unwrap_or(ring)
        });
        // As a table grows, its smallest rows can outgrow the box in which a series is read.
        let ring = ring.or_else(|| setting.ring.filter(|_| !sample.is_whole()).cloned());
        (outcome.ring, outcome.least_dimension) = (outcome.ring.or(ring), sample.least_dimension());
        let setting = Setting { ring: outcome.ring.as_ref(), ..setting };
        // The dearest levels wait until the sample has stopped growing.
        let mut search = Search::new(
            &sample,
            neighbourhoods,
            setting,
            if is_final { effort } else { effort.min(Effort::Quick) },
        );
        let count = |attempt: Option<&Attempt>| {
            attempt.map_or(0, |attempt| attempt.verdict.model.chambers.len())
        };
        let before = count(earlier.as_ref());
        outcome.best = match earlier {
            Some(earlier) => Some(search.resume(earlier.verdict.shape, earlier.knowledge)),
            None => {
                let resumed =
                    known.take().map(|(shape, knowledge)| search.resume(shape, knowledge));
                match resumed {
                    Some(kept) if kept.has_formula() || setting.proved.is_some() => Some(kept),
                    kept => search.best_of(shapes).or(kept),
                }
            }
        };
        is_stalled = round > 1 && count(outcome.best.as_ref()) <= before;
        if is_final
            || effort <= Effort::Quick
            || setting.watch.is_late()
            || outcome.best.as_ref().is_some_and(is_done)
        {
            break;
        }
    }
    outcome
}

/// Whether more rows in the sample could change no claim.
fn is_done(attempt: &Attempt) -> bool {
    let model = &attempt.verdict.model;
    let mut doubts = model.chambers.iter().flat_map(|chamber| &chamber.evidence.doubts);
    model.is_closed_off()
        || attempt.is_closed && !doubts.any(|doubt| matches!(doubt, Doubt::Contradicted { .. }))
}

/// The rows that the next sample should hold: those with sections that nothing confirmed gives.
fn wanted_rows(rows: &Rows, attempt: &Attempt) -> Vec<RowId> {
    let open: Vec<RowId> =
        attempt.verdict.audit.open.iter().copied().filter(|&row| rows.is_effective(row)).collect();
    spread(&open, LATER_SAMPLE).collect()
}
