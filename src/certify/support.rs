//! How firmly rows pin a formula down. Interpolation always succeeds; only predictions count.
//!
//! Ranks are taken modulo a prime, which can only lower them. So what counts as determined here
//! is determined over the rationals.

use super::ansatz::Ansatz;
use super::rows::scattered;
use super::thresholds::{DIFFERENCES_TRIED, equations_tried};
use crate::algebra::modular::{Echelon, Residue};
use crate::algebra::{Form, Int, Quasipolynomial, linear, vector};
use crate::mori::FormulaShape;
use rustc_hash::FxHashSet;

/// How the rows that a formula gives constrain it within an ansatz.
#[derive(Clone, Copy, Debug, Default)]
pub struct Support {
    pub unknowns: usize,
    /// Distinct equations beyond the independent ones.
    pub predicted: usize,
    /// Independent equations still lacking.
    pub missing: usize,
    /// Whether the loss of any one equation would leave the formula determined.
    pub redundant: bool,
    /// Whether the rows leave no subgroup's cosets unseen, where a period could hide.
    pub spread: bool,
    /// Periods above 2, each of which was picked from many to suit the rows.
    pub chosen_periods: usize,
}

impl Support {
    /// The support for a formula in its own ansatz: its periods, and its invariant directions.
    pub fn of_formula<'a>(
        formula: &Quasipolynomial,
        shape: FormulaShape,
        count: usize,
        class: impl Fn(usize) -> &'a [i64],
    ) -> Support {
        let forms = linear::kernel(&formula.invariant_lattice(), formula.group().rank);
        let ansatz = Ansatz::around(formula, shape, forms, |_| true);
        Support::measure(&ansatz, count, class)
    }

    /// Measures the support of `count` classes.
    pub fn measure<'a>(
        ansatz: &Ansatz,
        count: usize,
        class: impl Fn(usize) -> &'a [i64],
    ) -> Support {
        let unknowns = ansatz.unknowns();
        let distinct = distinct_equations(ansatz, count, &class);
        let mut system = Echelon::new(unknowns);
        let mut checked = vec![false; unknowns];
        // Giving up early can only understate the support.
        for index in scattered(distinct.len()).take(equations_tried(unknowns)) {
            if checked.iter().all(|&done| done) {
                break;
            }
            let mut equation = ansatz.equation(class(distinct[index]));
            equation.resize(2 * unknowns, Residue::ZERO);
            let slot = system.rank();
            if slot < unknowns {
                equation[unknowns + slot] = Residue::ONE;
            }
            if let Some(weights) = system.insert(equation) {
                checked
                    .iter_mut()
                    .zip(&weights[..slot])
                    .for_each(|(done, &weight)| *done |= weight != Residue::ZERO);
            }
        }
        let characters = ansatz.characters();
        Support {
            unknowns,
            predicted: distinct.len() - system.rank(),
            missing: unknowns - system.rank(),
            redundant: checked.iter().all(|&done| done),
            spread: generate_everything(ansatz, scattered(count).map(class)),
            chosen_periods: characters
                .iter()
                .filter(|character| character.order > Int::from(2))
                .count(),
        }
    }
}

/// The first of each set of classes on which all of the ansatz's functions agree.
fn distinct_equations<'a>(
    ansatz: &Ansatz,
    count: usize,
    class: impl Fn(usize) -> &'a [i64],
) -> Vec<usize> {
    let group = ansatz.group();
    if ansatz.forms().len() == group.width() {
        return (0..count).collect();
    }
    let forms: Vec<Form> = ansatz.forms().iter().filter_map(|form| Form::new(form)).collect();
    let characters = ansatz.characters();
    let mut seen = FxHashSet::default();
    // A collision of keys can only understate the count.
    let key = |class: &[i64]| {
        let free = forms.iter().map(|form| form.at(class) as u64);
        let residues = characters.iter().map(|character| {
            vector::dot_i64(&character.form, class)
                .residue(character.order.to_i64().unwrap_or(1) as u64)
        });
        free.chain(residues)
            .fold(0, |key: u64, part| key.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(part))
    };
    (0..count).filter(|&index| seen.insert(key(class(index)))).collect()
}

/// Whether the differences of the classes generate the group.
fn generate_everything<'a>(ansatz: &Ansatz, mut classes: impl Iterator<Item = &'a [i64]>) -> bool {
    let whole = linear::identity(ansatz.group().width());
    let Some(base) = classes.next().map(vector::from_i64) else { return false };
    let mut lattice = ansatz.group().relations();
    classes.take(DIFFERENCES_TRIED).any(|class| {
        lattice.push(vector::sub(&vector::from_i64(class), &base));
        lattice = linear::hermite(std::mem::take(&mut lattice));
        lattice == whole
    })
}
