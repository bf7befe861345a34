//! What a reader must be told about a fit as a whole.

use super::options::FitOptions;
use super::propose::{Attempt, Ring};
use crate::algebra::{Int, vector};
use crate::certify::{RowId, Rows, scattered, spread};
use crate::model::{Doubt, Facet, FacetBasis, Note};
use num_traits::{One, Zero};

/// Rows on which a guess at the apex is tried.
const APEX_TRIALS: usize = 60;

/// Why no search is worth making, if the table shows that at once.
pub fn of_table(rows: &Rows) -> Option<Note> {
    sublattice(rows).or_else(|| shifted_apex(rows).filter(|_| rows.rank() > 1))
}

fn sublattice(rows: &Rows) -> Option<Note> {
    let (table, group) = (rows.table, &rows.group);
    let base =
        vector::from_i64(table.class(table.len().checked_sub(group.width() + 4).map(|_| 0)?));
    let (mut quotient, mut differences) = (group.quotient(&[]), Vec::new());
    for row in scattered(table.len()) {
        let difference = vector::sub(&vector::from_i64(table.class(row)), &base);
        if !quotient.kills(&difference) {
            differences.push(difference);
            quotient = group.quotient(&differences);
        }
        if quotient.lifts.is_empty() {
            return None;
        }
    }
    Some(match quotient.free.first() {
        Some(form) => Note::Sublattice { form: form.clone(), modulus: None },
        None => Note::Sublattice {
            form: quotient.torsion[0].form.clone(),
            modulus: Some(quotient.torsion[0].order.clone()),
        },
    })
}

/// The apex of the classes with sections, if the origin is not it and another class is.
///
/// Sums of effective classes are effective. So with the apex at p, x + y − p has sections whenever
/// x and y have, and 2p − x has none.
fn shifted_apex(rows: &Rows) -> Option<Note> {
    rows.find(&[]).filter(|&origin| {
        !rows.value(origin).is_one() || rows.all().any(|row| is_opposite(rows, row))
    })?;
    let effective: Vec<RowId> = rows.all().filter(|&row| !rows.value(row).is_zero()).collect();
    let mut smallest = effective.clone();
    smallest.sort_by_key(|&row| {
        (rows.value(row), rows.ray(row).iter().map(|entry| entry.unsigned_abs()).sum::<u64>())
    });
    let tried: Vec<RowId> =
        smallest.iter().copied().take(APEX_TRIALS).chain(spread(&effective, APEX_TRIALS)).collect();
    let is_apex = |&apex: &RowId| {
        let mut sums =
            tried.iter().flat_map(|&x| tried.iter().map(move |&y| (x, y))).filter_map(|(x, y)| {
                rows.find(&vector::sub(
                    &vector::add(&rows.exact(x), &rows.exact(y)),
                    &rows.exact(apex),
                ))
            });
        let mut mirrored =
            tried.iter().filter_map(|&x| rows.beside(2, rows.class(apex), -1, rows.class(x)));
        rows.value(apex).is_one()
            && mirrored.all(|row| row == apex || rows.value(row).is_zero())
            && sums.all(|row| !rows.value(row).is_zero())
    };
    let apex =
        smallest.into_iter().take(10 * APEX_TRIALS).find(is_apex).map(|row| rows.exact(row))?;
    (!vector::is_zero(&apex)).then_some(Note::ShiftedApex { apex })
}

/// Whether a class with small coordinates and its negative both have sections.
fn is_opposite(rows: &Rows, row: RowId) -> bool {
    rows.value(row).is_one()
        && rows.is_effective(row)
        && rows.ray(row).iter().all(|entry| entry.abs() <= 1)
        && rows
            .beside(0, rows.class(row), -1, rows.class(row))
            .is_some_and(|other| *rows.value(other) > Int::ZERO)
}

/// That another dimension would do as well as the inferred one, if it would.
pub fn rival_dimension(best: &Attempt, ring: Option<&Ring>, options: &FitOptions) -> Option<Note> {
    let shape = best.verdict.shape;
    let mut doubts =
        best.verdict.model.chambers.iter().flat_map(|chamber| &chamber.evidence.doubts);
    let answers =
        best.verdict.model.chambers.iter().any(|chamber| chamber.certain_cone().is_some())
            || best.confirmed() > 0;
    if options.dimension.is_some() || !answers && !doubts.any(|doubt| *doubt == Doubt::Dimension) {
        return None;
    }
    match ring.filter(|ring| {
        ring.shape.degree > shape.degree && (ring.shape.parity || !options.calabi_yau)
    }) {
        Some(ring) => Some(Note::RivalDimension {
            dimension: ring.shape.degree,
            beyond: Some(ring.anticanonical.clone()),
        }),
        // A table whose ring is not seen may still stop short of the Calabi–Yau's equation, unless it has flops that repeat.
        None => {
            let model = &best.verdict.model;
            let is_endless = model.symmetry.as_ref().is_some_and(|group| group.infinite)
                || model.k3.as_ref().is_some_and(|lattice| !lattice.polyhedral);
            let is_presumed = shape.parity
                && !options.calabi_yau
                && !is_endless
                && ring.is_none_or(|ring| ring.shape != shape);
            is_presumed
                .then_some(Note::RivalDimension { dimension: shape.degree + 1, beyond: None })
        }
    }
}

/// Which flags the table contradicts, given what it shows without them.
pub fn contradicted_flags(options: &FitOptions, unhinted: &Attempt) -> Option<Note> {
    let shape = unhinted.verdict.shape;
    let dimension = options
        .dimension
        .filter(|&given| given != shape.degree)
        .map(|given| format!("--dim {given}"));
    let calabi_yau = (options.calabi_yau && !shape.parity).then(|| "--calabi-yau".to_owned());
    let flags: Vec<String> = [dimension, calabi_yau].into_iter().flatten().collect();
    (!flags.is_empty() && unhinted.confirmed() > 0).then_some(Note::FlagsContradicted {
        dimension: shape.degree,
        calabi_yau: shape.parity,
        flags,
    })
}

/// Why nothing was confirmed, where the chambers' own doubts do not say it.
pub fn misfit(rows: &Rows, best: Option<&Attempt>) -> Option<Note> {
    let chambers = best.map_or(&[][..], |best| &best.verdict.model.chambers);
    let Some(largest) = chambers.iter().max_by_key(|chamber| chamber.evidence.rows) else {
        return Some(shifted_apex(rows).unwrap_or(Note::NoFormula));
    };
    let is_contradicted = matches!(largest.evidence.doubts[..], [Doubt::Contradicted { .. }])
        && largest.evidence.rows >= 50;
    let is_unseen = |&axis: &usize| {
        let is_plane = |facet: &Facet| {
            facet.basis == FacetBasis::Open && facet.normal == vector::unit(rows.rank(), axis)
        };
        let is_open = largest.facets.iter().any(is_plane)
            || largest.rays().iter().any(|ray| ray[axis] < Int::ZERO);
        is_open && rows.all().all(|row| rows.class(row)[axis] >= 0)
    };
    let axes: Vec<usize> = (0..rows.rank()).filter(is_unseen).collect();
    is_contradicted
        .then_some(Note::Contradicted)
        .or((!axes.is_empty()).then_some(Note::NoNegativeEntries { axes }))
}
