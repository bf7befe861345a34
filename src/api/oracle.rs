//! A probe that asks an oracle: a closure, or a command of the shell.

use super::bounds;
use super::fit::finished;
use super::probe::ProbeOptions;
use crate::algebra::Int;
use crate::fit::Fitter;
use crate::probe::{
    self, Function, Journal, OracleOptions, ProbeError, Probed, Processes, ValueSource, spell,
};
use crate::table::Table;
use std::error::Error;
use std::time::Instant;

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
    let source = Function::new(&mut oracle, options.fit.monitor());
    ask(Box::new(source), options.name.as_deref().unwrap_or_default(), bounds, values, options)
}

/// The same with a command, which also names the values in a folder.
pub fn probe_command(
    oracle: OracleOptions,
    bounds: &[(i64, i64)],
    values: &mut Table,
    options: &ProbeOptions,
) -> Result<Probed, ProbeError> {
    let name = oracle.command.clone();
    ask(Box::new(Processes::new(oracle)), &name, bounds, values, options)
}

fn ask(
    source: Box<dyn ValueSource + '_>,
    name: &str,
    bounds: &[(i64, i64)],
    values: &mut Table,
    options: &ProbeOptions,
) -> Result<Probed, ProbeError> {
    let ranges = bounds::ranges(values, bounds)?;
    let mut journal = options.journal(values, name, &|_| false)?;
    let outcome = find_chambers(source, &ranges, &mut journal, options);
    options.close(journal, values, outcome)
}

fn find_chambers(
    mut source: Box<dyn ValueSource + '_>,
    ranges: &[(i64, i64)],
    journal: &mut Journal,
    options: &ProbeOptions,
) -> Result<Probed, ProbeError> {
    let (monitor, clock) = (options.fit.monitor(), Instant::now());
    if journal.rows() > 0 {
        monitor.note(format_args!("Going on from {} known values.", journal.rows()));
    }
    let (mut fitter, budget) = (Fitter::new(options.fit.clone(), None), options.budget());
    let observe = &mut options.observer();
    let ending = probe::run(&mut *source, journal, Some(ranges), &mut fitter, &budget, observe)?;
    let calls = source.calls();
    // The oracle's processes need not outlast the final fit.
    drop(source);
    monitor.note(format_args!("The probe took {:.1?}.", clock.elapsed()));
    if journal.rows() == 0 && !ending.is_cut_short() && !monitor.is_interrupted() {
        return Err(match calls {
            0 => ProbeError::Refused("the box has no class that is left to ask".into()),
            _ => ProbeError::Oracle(
                "the oracle gave no value for any class that it was asked".into(),
            ),
        });
    }
    journal.rewrite()?;
    let mut model = finished(fitter.conclude(&journal.saved_table()?));
    for (class, answers) in journal.changed_answers() {
        let (class, answers) = (spell(class, ", "), answers.join(", then "));
        monitor.warn(format_args!(
            "for ({class}) the oracle answered {answers}; repeated.csv has the record"
        ));
        model.warnings.push(format!("For ({class}) the oracle answered {answers}."));
    }
    Ok(Probed::new(model, ending, calls))
}
