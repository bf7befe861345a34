//! Rule `suspects`: a contradiction passes for a wrong value only if no wall and no period explains it.
//!
//! Wrong values fall at random. Contradictions that lie together, at the table's edge or on its
//! smallest classes are how a false claim shows itself.

use super::rows::{RowId, Rows};
use super::tested::TestedChamber;
use super::thresholds::{
    ERROR_RATE_MARGIN, FALLS, LONGEST_RECURRENCE, NEAREST, RECURRING, RISES_PER_FALL, tolerated,
};
use crate::algebra::{Character, Int, Period, linear};
use num_traits::Zero;
use std::collections::BTreeMap;

/// Whether a row lies halfway between two agreeing ones, so that no wall can cut it off from both.
fn is_surrounded(rows: &Rows, row: RowId, agreeing: &[RowId]) -> bool {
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

/// What the rows that contradict one claim look like.
#[derive(Clone, Copy, Default)]
pub struct Contradictions {
    pub count: usize,
    /// Those that agreeing rows surround, and that lie apart. They can only be wrong values.
    pub lone: usize,
    /// Those that could show a fault of the claim. Two surrounded neighbours count as one.
    pub doubtful: usize,
}

/// How often the table is wrong, judged by its lone contradictions.
#[derive(Clone, Default)]
pub struct ErrorRate {
    pub wrong: usize,
    agreeing: usize,
    /// The fewest sections of a big row that agrees. A vanishing theorem fails first on smaller ones.
    least: Option<Int>,
}

impl ErrorRate {
    /// The rate among some claims, each given by the rows that it misses and those that it gives.
    pub fn new(rows: &Rows, claims: &[(&[RowId], &[RowId])]) -> ErrorRate {
        let has_misses = claims.iter().any(|(missed, _)| !missed.is_empty());
        let agreeing = claims.iter().filter(|_| has_misses).flat_map(|(_, agreeing)| *agreeing);
        let least = agreeing.map(|&row| rows.value(row)).min().cloned();
        claims.iter().fold(
            ErrorRate { least, ..ErrorRate::default() },
            |rate, (missed, agreeing)| {
                rate.with(rate.sort(rows, missed, agreeing, |_| false), agreeing.len())
            },
        )
    }

    /// The rate after one more claim.
    pub fn with(&self, sorted: Contradictions, agreeing: usize) -> ErrorRate {
        ErrorRate {
            wrong: self.wrong + sorted.lone,
            agreeing: self.agreeing + agreeing,
            least: self.least.clone(),
        }
    }

    /// Sorts the contradictions. `is_cleared` tells those that no unseen wall can cut off.
    pub fn sort(
        &self,
        rows: &Rows,
        missed: &[RowId],
        agreeing: &[RowId],
        is_cleared: impl Fn(RowId) -> bool,
    ) -> Contradictions {
        let (mut sorted, mut paired) =
            (Contradictions { count: missed.len(), ..Default::default() }, 0);
        for &row in missed {
            let is_smallest = self.least.as_ref().is_some_and(|least| rows.value(row) < least);
            let is_together =
                rows.neighbours(row).any(|other| missed.binary_search(&other).is_ok());
            match (is_surrounded(rows, row, agreeing), is_together) {
                (true, false) => sorted.lone += 1,
                (true, true) => paired += 1,
                (false, false) if !is_smallest && is_cleared(row) => {}
                (false, _) => sorted.doubtful += 1,
            }
        }
        Contradictions { doubtful: sorted.doubtful + usize::div_ceil(paired, 2), ..sorted }
    }

    /// Whether some contradictions pass for wrong values beside so many agreeing rows.
    pub fn excuses(&self, rows: &Rows, sorted: Contradictions, agreeing: usize) -> bool {
        let expected = (ERROR_RATE_MARGIN * self.wrong * agreeing).div_ceil(self.agreeing.max(1));
        let most = if rows.are_exact { 0 } else { tolerated(agreeing) };
        sorted.count <= most && sorted.doubtful <= expected
    }

    /// Whether the contradictions of a claim that the rate does not count yet pass for wrong values.
    pub fn also_excuses(&self, rows: &Rows, missed: &[RowId], agreeing: &[RowId]) -> bool {
        missed.len() <= tolerated(agreeing.len()) && {
            let sorted = self.sort(rows, missed, agreeing, |_| false);
            self.with(sorted, agreeing.len()).excuses(rows, sorted, agreeing.len())
        }
    }
}

/// Whether a row with sections cannot be right, since adding effective classes loses them all.
pub fn is_impossible(rows: &Rows, row: RowId, effective: &[RowId]) -> bool {
    let sum = |step: RowId| {
        rows.beside(1, rows.class(row), 1, rows.class(step)).map(|sum| rows.value(sum))
    };
    let (falls, rises): (Vec<&Int>, Vec<&Int>) =
        effective.iter().filter_map(|&step| sum(step)).partition(|sum| sum.is_zero());
    falls.len() >= FALLS && RISES_PER_FALL * falls.len() > rises.len()
        || !falls.is_empty() && sum(row).is_some_and(Int::is_zero)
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
        each.len() >= RECURRING || each.len() >= 2 && each.iter().all(|error| *error == each[0])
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
            errors.get(&coset).filter(|each| agreeing[coset] == each.len().div_ceil(RECURRING))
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
