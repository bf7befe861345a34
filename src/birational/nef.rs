//! The Euler characteristics of a table are those of the variety itself, which a flop changes. So they
//! tell which movable chamber is its nef cone, and that chamber's formula then tests each of them.

use super::phases::{Phase, Phases, Place, Side};
use crate::algebra::{Compiled, Int, vector};
use crate::certify::{scattered, tolerated};
use crate::model::Model;
use crate::mori::{ChamberFormula, FormulaShape};
use crate::table::Table;
use num_traits::Signed;
use std::collections::BTreeSet;

/// The rows on which the chambers are told apart.
const SAMPLE: usize = 2000;
/// The rows that must speak for a chamber against each neighbour.
const WITNESSES: usize = 3;

/// Names the nef cone if the table's χ shows it, and records how its rows fare.
pub fn read_euler_characteristics(model: &mut Model, table: &Table) {
    let known = |row: usize| Some((row, table.euler_characteristic(row)?));
    let sample = scattered(table.len()).filter_map(known).take(SAMPLE);
    let sample: Vec<_> =
        sample.map(|(row, chi)| (vector::from_i64(table.class(row)), chi)).collect();
    if sample.is_empty() {
        return;
    }
    let phases = Phases::of(model);
    let shown = phases.list.iter().filter(|phase| is_shown(model, &phases, phase, &sample));
    let nef = match shown.collect::<Vec<_>>()[..] {
        [only] => Some(only),
        _ => None,
    };
    let formula = nef.map(|own| own.euler.clone()).or(model.k3.as_ref().map(|own| own.euler()));
    let (mut nef, formula) = (nef.and_then(|own| own.id), formula.as_ref().map(Compiled::new));
    let (mut count, mut given, mut wrong) = (0, 0, Vec::new());
    for (row, chi) in (0..table.len()).filter_map(known) {
        count += 1;
        match &formula {
            Some(formula) if formula.gives(table.class(row), chi) => given += 1,
            Some(formula) => wrong.push((row, chi, formula.formula())),
            None => {}
        }
    }
    if wrong.len() > tolerated(given) {
        (nef, given, wrong) = (None, 0, Vec::new());
    }
    model.birational.nef = nef;
    let Some(rows) = &mut model.rows else { return };
    let reported: BTreeSet<_> = rows.suspects.iter().map(|row| &row.class).collect();
    let check = rows.euler.insert(Default::default());
    (check.rows, check.given, check.nef) = (count, given, nef);
    for (row, chi, formula) in wrong {
        let (class, place) = (vector::from_i64(table.class(row)), table.location(row));
        let source = table.sources().get(place.source as usize).filter(|_| place.line > 0);
        let location = source.map(|source| (source.name.clone(), place.line));
        if let Some(predicted) = formula.integer_at(&class).filter(|_| !reported.contains(&class)) {
            check.add_suspect(class, [chi.clone(), predicted], location);
        }
    }
}

/// Whether a phase gives the rows but for a few, and gives enough that no neighbour does.
fn is_shown(model: &Model, phases: &Phases, phase: &Phase, rows: &[(Vec<Int>, &Int)]) -> bool {
    let (mut given, mut missed) = (Vec::new(), Vec::new());
    for (class, chi) in rows {
        let is_given = phase.euler.integer_at(class).as_ref() == Some(*chi);
        if is_given { &mut given } else { &mut missed }.push(class);
        if missed.len() > tolerated(rows.len()) {
            return false;
        }
    }
    let shape = FormulaShape::of_chamber(model.dimension.unwrap_or(1), model.calabi_yau);
    let overshoot = Int::from(ChamberFormula::new(&phase.euler, shape, Vec::new()).overshoot());
    let mut open = phase.sides.iter().filter(|(_, side)| !side.ends_movable_cone());
    given.len() >= WITNESSES
        && open.all(|(normal, side)| {
            let tells_apart = |class: &&&Vec<Int>| match side {
                Side::Small(Place::Listed(far), map) => {
                    let image = map.as_ref().map(|map| map.class(class, &model.class_group));
                    phases.list[*far].euler.at(image.as_ref().unwrap_or(class))
                        != phase.euler.at(class)
                }
                _ => vector::dot(normal, class).abs() > overshoot,
            };
            let needed = WITNESSES * (1 + missed.iter().filter(tells_apart).count());
            given.iter().filter(tells_apart).nth(needed - 1).is_some()
        })
}
