//! Rule `overdetermined`: the rows leave a formula no freedom, and have tested it.

use super::rows::{RowId, Rows};
use super::support::Support;
use super::tested::TestedChamber;
use super::thresholds::{FOR_OUTERMOST_SUSPECT, PREDICTIONS};
use crate::algebra::{Chart, Form, Quasipolynomial, Vector, vector};
use crate::model::{Basis, Doubt, Evidence};
use crate::mori::{ChamberFormula, FormulaShape, across};
use std::collections::BTreeSet;

/// What some rows lack before they over-determine a formula, with `extra` more predictions than usual.
pub fn shortfall(support: &Support, extra: usize) -> Option<Doubt> {
    let needed = PREDICTIONS + support.chosen_periods + extra;
    if support.missing > 0 {
        Some(Doubt::FreeCoefficients { free: support.missing })
    } else if support.predicted < needed {
        Some(Doubt::FewPredictions { predicted: support.predicted, needed })
    } else if !support.redundant {
        Some(Doubt::SingleRow)
    } else if !support.spread {
        Some(Doubt::Sublattice)
    } else {
        None
    }
}

/// The evidence of so many rows, and what it lacks.
pub fn evidence(support: &Support, rows: usize, doubt: Option<Doubt>) -> Evidence {
    let basis = if doubt.is_none() { Basis::Rows } else { Basis::Undetermined };
    let (unknowns, predicted, doubts) =
        (support.unknowns, support.predicted, doubt.into_iter().collect());
    Evidence { rows, unknowns, predicted, doubts, ..Evidence::on(basis) }
}

/// What a claim's own rows say for its formula.
pub fn by_own_rows(rows: &Rows, claim: &TestedChamber, parity_is_given: bool) -> Evidence {
    let (formula, tests) = (&*claim.formula, claim.tests(rows));
    let measure = |shape: FormulaShape, tests: &[RowId]| {
        Support::of_formula(formula.function(), shape, tests.len(), |place| {
            rows.class(tests[place])
        })
    };
    let support = measure(formula.shape, &tests);
    let tests_growth = |normal: &Vector| {
        inner_layers(rows, formula, &tests, normal, support.chosen_periods > 0)
            .is_none_or(|inner| measure(formula.shape, &inner).missing == 0)
    };
    // Under parity a long period lets mirrored rows predict each other, whatever their values.
    let tests_parity = || {
        let is_presumed = formula.shape.parity && !parity_is_given && support.chosen_periods > 0;
        !is_presumed
            || measure(FormulaShape { parity: false, ..formula.shape }, &tests).missing == 0
    };
    let doubt = shortfall(&support, for_suspects(rows, claim, &support)).or_else(|| {
        let is_tested = claim.cone.facets().iter().all(tests_growth) && tests_parity();
        (!is_tested).then_some(Doubt::FewLayers)
    });
    evidence(&support, tests.len(), doubt)
}

/// The further predictions asked of a formula for the rows that it overrules.
pub fn for_suspects(rows: &Rows, claim: &TestedChamber, support: &Support) -> usize {
    // They are counted like predictions: once for each line along the exceptional classes.
    let (missed, predicted) = (claim.missed.len(), support.predicted);
    let lines =
        (missed * (predicted + support.unknowns)).div_ceil(claim.given.len().max(1)).min(missed);
    // One wrong value among few rows is bad luck, and more are more likely a missing term.
    let overruled = lines.min(1) + PREDICTIONS * lines.saturating_sub(1);
    let is_outermost = |&row: &RowId| {
        let is_beyond = |&other: &RowId| {
            claim.cone.contains(&vector::sub(&rows.exact(other), &rows.exact(row)))
        };
        !claim.given.iter().rev().any(is_beyond)
    };
    let could_matter = predicted < PREDICTIONS + overruled + 2 * FOR_OUTERMOST_SUSPECT;
    overruled
        + FOR_OUTERMOST_SUSPECT * usize::from(could_matter && claim.missed.iter().any(is_outermost))
}

/// The rows without the layers farthest from an outer facet, where those must be predicted.
///
/// Rows along a layer cannot test growth across layers: on four layers of a product, any sequence
/// is a cubic. At a wall, or under parity, the vanishing of the volume is such a test already.
/// That fails with long periods, which can imitate a term of any degree on as many layers.
fn inner_layers(
    rows: &Rows,
    formula: &ChamberFormula,
    tests: &[RowId],
    normal: &Vector,
    has_chosen_periods: bool,
) -> Option<Vec<RowId>> {
    if formula.shape.parity && !has_chosen_periods || !formula.vanishes_on(normal) {
        return None;
    }
    let form = Form::new(normal)?;
    let (mut layers, ample) = (BTreeSet::new(), formula.overshoot() as usize + 1 + PREDICTIONS);
    for &row in tests {
        layers.insert(form.at(rows.class(row)));
        if layers.len() > ample {
            return None;
        }
    }
    let is_tested_outside =
        formula.shape.parity || vanishes_just_outside(formula.function(), normal);
    let spare = if is_tested_outside { 1 } else { PREDICTIONS };
    let cut = layers.iter().nth_back(spare - 1).copied().unwrap_or(0);
    Some(tests.iter().copied().filter(|&row| form.at(rows.class(row)) < cut).collect())
}

/// Whether a formula is zero on the first layer beyond a facet, as it is on a variety of Fano type.
fn vanishes_just_outside(function: &Quasipolynomial, normal: &Vector) -> bool {
    let group = function.group();
    let step = vector::resized(&vector::neg(&across(normal)), group.width());
    let shifted = Quasipolynomial::from_fn(group, function.period().clone(), |class| {
        function.piece(&vector::add(class, &step)).translate(&step)
    });
    Chart::new(group, std::slice::from_ref(normal)).restrict(&shifted).is_zero()
}
