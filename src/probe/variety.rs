//! From the definition of a variety to its whole decomposition, with no other program.

use super::journal::Journal;
use super::outcome::Probed;
use super::ranks::{Ranks, curves, landmarks, proved};
use super::session::{Budget, ValueSource, run};
use super::{Event, ProbeError};
use crate::cohomology::Settings;
use crate::fit::{FitOptions, Fitter};
use crate::model::Origin;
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
    let (mut ranks, mut fitter) = (
        Ranks::new(variety, settings),
        Fitter::new(options, Some(proved(variety))).with_curves(curves(variety)),
    );
    ranks.monitor = fitter.options.monitor.clone().unwrap_or_default();
    // A larger budget may now reach them.
    journal.forget_unanswered()?;
    let known = journal.table()?;
    let mut first = landmarks(variety, &ranks);
    first.retain(|class| known.find(class).is_none());
    ranks.ask(first, None, journal, observe)?;
    let ending = run(&mut ranks, journal, None, &mut fitter, budget, observe)?;
    journal.rewrite()?;
    let mut model = fitter.conclude(&journal.saved_table()?);
    model.warnings = variety.caveats.iter().map(ToString::to_string).collect();
    let (description, caveats) = (variety.description.clone(), model.warnings.len());
    model.provenance.variety = Some(Origin {
        description,
        caveats,
        seed: settings.seed,
        prime: ranks.prime(),
        definition: None,
    });
    Ok(Probed::new(model, ending, ranks.calls()))
}
