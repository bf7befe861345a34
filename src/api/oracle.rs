//! A probe that asks a closure.

use super::bounds;
use super::probe::{Ending, ProbeOptions, Probed};
use crate::algebra::Int;
use crate::fit::Fitter;
use crate::probe::{self, Function, ProbeError, Source, Stop, spell};
use crate::table::Table;
use std::error::Error;

/// Builds a table by asking an oracle for as few values as it can, and fits it.
///
/// `oracle` gets a class, with its torsion residues last, and gives h0, or nothing where it cannot
/// tell. `bounds` has the least and greatest value of each free coordinate that it may be asked.
///
/// `values` names the coordinates, and need have no rows. Afterwards it holds every answer, also
/// after an error, so the same call goes on from there.
///
/// ```
/// use moriscope::{Ending, Int, ProbeOptions, Table, probe};
///
/// // Plane curves of degree a with multiplicity at least −b at one point.
/// let curves = |a: i64, b: i64| (0.max(-b)..=a).map(|order| order + 1).sum::<i64>();
/// let oracle = |class: &[i64]| Ok(Some(Int::from(curves(class[0], class[1]))));
///
/// let mut values = Table::empty(2, &[])?;
/// let found = probe(oracle, &[(-20, 20); 2], &mut values, &ProbeOptions::default())?;
/// assert_eq!((found.ending, found.model.chambers().len()), (Ending::ClosedOff, 2));
/// assert!(values.len() < 41 * 41 / 10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn probe(
    mut oracle: impl FnMut(&[i64]) -> Result<Option<Int>, Box<dyn Error + Send + Sync>>,
    bounds: &[(i64, i64)],
    values: &mut Table,
    options: &ProbeOptions,
) -> Result<Probed, ProbeError> {
    let ranges = bounds::ranges(values, bounds)?;
    let mut source = Function::new(&mut oracle, options.fit.monitor.clone().unwrap_or_default());
    options.with_journal(values, options.name.as_deref(), |journal| {
        let (mut fitter, budget) = (Fitter::new(options.fit.clone(), None), options.budget());
        let observe = &mut options.observer();
        let stop = probe::run(&mut source, journal, Some(&ranges), &mut fitter, &budget, observe)?;
        let is_cut_short = matches!(stop, Stop::CallsSpent | Stop::TimeSpent);
        if journal.rows() == 0 && !is_cut_short && !options.fit.is_interrupted() {
            return Err(match source.calls() {
                0 => ProbeError::Refused("the box has no class that is left to ask".into()),
                _ => ProbeError::Oracle(
                    "the oracle gave no value for any class that it was asked".into(),
                ),
            });
        }
        journal.rewrite()?;
        let mut model = super::fit::finished(fitter.conclude(&journal.saved_table()?));
        model.warnings.extend(journal.changed_answers().map(|(class, answers)| {
            format!("For ({}) the oracle answered {}.", spell(class, ", "), answers.join(", then "))
        }));
        Ok(Probed { ending: Ending::of(stop, &model), model, calls: source.calls() })
    })
}
