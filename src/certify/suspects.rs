//! Rule `suspects`: a contradiction passes for a wrong value only if no wall and no period explains it.

use super::rows::{RowId, Rows};
use super::tested::TestedChamber;
use super::thresholds::{ERROR_RATE_MARGIN, LONGEST_RECURRENCE, tolerated};
use crate::algebra::{Character, Int, Period, linear};
use std::collections::BTreeMap;

/// The agreeing rows on each side of a contradiction, in the table's order, that are tried as partners.
const NEAREST: usize = 400;

/// Whether a row lies halfway between two agreeing ones, so that no wall can cut it off from both.
pub fn is_surrounded(rows: &Rows, row: RowId, agreeing: &[RowId]) -> bool {
    let (class, rank) = (rows.class(row), rows.rank());
    let (before, after) = agreeing.split_at(agreeing.partition_point(|&other| other < row));
    let mut partners = before.iter().rev().take(NEAREST).map(|&other| rows.class(other));
    partners.any(|partner| {
        partner[rank..] == class[rank..]
            && rows
                .beside(2, class, -1, partner)
                .is_some_and(|far| after.binary_search(&far).is_ok())
    })
}

/// How often the table is wrong, judged by the contradictions that agreeing rows surround.
#[derive(Clone, Copy, Default)]
pub struct ErrorRate {
    pub wrong: usize,
    pub agreeing: usize,
}

impl ErrorRate {
    pub fn add(&mut self, rows: &Rows, missed: &[RowId], agreeing: &[RowId]) {
        self.wrong += missed.iter().filter(|&&row| is_surrounded(rows, row, agreeing)).count();
        self.agreeing += agreeing.len();
    }

    /// Whether so many contradictions that nothing surrounds are to be expected beside some rows.
    pub fn excuses(self, contradictions: usize, agreeing: usize) -> bool {
        let expected = (ERROR_RATE_MARGIN * self.wrong * agreeing).div_ceil(self.agreeing.max(1));
        contradictions <= expected.min(tolerated(agreeing))
    }
}

/// Whether a claim's contradictions are few, and follow no period.
pub fn could_be_wrong_values(rows: &Rows, claim: &TestedChamber) -> bool {
    claim.missed.len() <= tolerated(claim.given.len())
        && (claim.missed.len() < 2
            || !(1..=LONGEST_RECURRENCE).any(|modulus| recur(rows, claim, modulus)))
}

/// Whether most contradictions fill cosets, in which few rows agree. Then the formula lacks a term.
fn recur(rows: &Rows, claim: &TestedChamber, modulus: i64) -> bool {
    let Some(period) = finer_period(claim, modulus) else { return false };
    let mut errors: BTreeMap<usize, Vec<Option<Int>>> = BTreeMap::new();
    for &row in &claim.missed {
        let error = claim.formula.compiled.at(rows.class(row)).map(|value| value - rows.value(row));
        errors.entry(period.coset_i64(rows.class(row))).or_default().push(error);
    }
    errors.retain(|_, each| {
        each.len() >= 4 || each.len() >= 2 && each.iter().all(|error| *error == each[0])
    });
    let (mut filled, mut agreeing) =
        (errors.values().map(Vec::len).sum::<usize>(), vec![0; period.index()]);
    for &row in &claim.given {
        if 2 * filled <= claim.missed.len() {
            break;
        }
        let coset = period.coset_i64(rows.class(row));
        agreeing[coset] += 1;
        if let Some(each) =
            errors.get(&coset).filter(|each| agreeing[coset] == each.len().div_ceil(4))
        {
            filled -= each.len();
        }
    }
    2 * filled > claim.missed.len()
}

/// The formula's period, refined modulo a number but still blind to the exceptional classes.
fn finer_period(claim: &TestedChamber, modulus: i64) -> Option<Period> {
    let function = claim.formula.function();
    let group = function.group();
    let orders =
        std::iter::repeat_n(Int::from(modulus), group.rank).chain(group.torsion.iter().cloned());
    let axes = linear::identity(group.width());
    let characters: Vec<Character> =
        axes.iter().zip(orders).map(|(form, order)| Character::new(form, &order)).collect();
    let period = Period::kernel_of(group, &characters)?.meet(function.period(), group)?;
    Period::generated_by(group, &[period.basis(), &claim.formula.exceptional].concat())
}
