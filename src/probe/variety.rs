//! From the definition of a variety to its whole decomposition, with no other program.

use super::journal::Journal;
use super::outcome::Probed;
use super::ranks::{Ranks, landmarks, proved};
use super::session::{Budget, ValueSource, run};
use super::{Event, ProbeError};
use crate::cohomology::Settings;
use crate::fit::{FitOptions, Fitter};
use crate::variety::Variety;

/// Starts from what the definition proves, and computes values on the walls that it leaves open.
/// The model has no birational layer yet.
pub fn probe_variety(
    variety: &Variety,
    settings: Settings,
    journal: &mut Journal,
    (options, budget): (FitOptions, &Budget),
    observe: &mut dyn FnMut(Event),
) -> Result<Probed, ProbeError> {
    let options = FitOptions {
        dimension: Some(variety.dimension),
        calabi_yau: variety.is_calabi_yau,
        ..options
    };
    let (mut ranks, mut fitter) =
        (Ranks::new(variety, settings), Fitter::new(options, Some(proved(variety))));
    ranks.monitor = fitter.options.monitor.clone().unwrap_or_default();
    // A larger budget may now reach them.
    journal.forget_unanswered()?;
    let known = journal.table()?;
    let mut first = landmarks(variety, &ranks);
    first.retain(|class| known.find(class).is_none());
    ranks.ask(first, None, journal, observe)?;
    let ending = run(&mut ranks, journal, None, &mut fitter, budget, observe)?;
    journal.rewrite()?;
    let model = fitter.conclude(&journal.saved_table()?);
    Ok(Probed::new(model, ending, ranks.calls()))
}
