//! How an automorphism of the free coordinates fares on a table, and how it acts on the torsion.

use super::rows::{RowId, Rows};
use super::thresholds::{MAX_TWISTS, TWIST_ROWS};
use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Automorphism, ClassGroup, Vector, vector};

/// How many of some rows have an image in the table with the same value, and with another.
pub fn kept_and_changed(rows: &Rows, some: &[RowId], map: &Automorphism) -> (usize, usize) {
    let pairs = some.iter().filter_map(|&row| {
        let image = rows.find(&map.class(&rows.exact(row), &rows.group))?;
        (image != row).then(|| rows.value(image) == rows.value(row))
    });
    pairs.fold((0, 0), |(kept, changed), is_kept| {
        (kept + usize::from(is_kept), changed + usize::from(!is_kept))
    })
}

/// The one automorphism of the whole class group over `free` that changes the fewest values.
pub fn with_torsion(rows: &Rows, free: &Automorphism) -> Option<Automorphism> {
    // A big class has the same h0 in every torsion class of a smooth model, so small values tell most.
    let mut telling: Vec<RowId> = rows.all().filter(|&row| rows.is_effective(row)).collect();
    telling.sort_by_key(|&row| rows.value(row));
    telling.truncate(TWIST_ROWS);
    let group = &rows.group;
    let mut scored: Vec<(usize, Vec<Vector>)> = (twists(&free.images, group)?.into_iter())
        .map(|images| {
            let map = Automorphism { inverse: Vec::new(), images };
            (kept_and_changed(rows, &telling, &map).1, map.images)
        })
        .collect();
    let inverses = twists(&free.inverse, group)?;
    let invert = |images: &Vec<Vector>| {
        let mut maps = inverses
            .iter()
            .map(|inverse| Automorphism { images: images.clone(), inverse: inverse.clone() });
        maps.find(|map| map.acts_on(group))
    };
    scored.sort();
    let mut maps = scored.iter().filter_map(|(changed, images)| Some((changed, invert(images)?)));
    let (fewest, best) = maps.next()?;
    maps.next().is_none_or(|(changed, _)| changed > fewest).then_some(best)
}

/// All matrices on the whole group with a given free part.
fn twists(free: &[Vector], group: &ClassGroup) -> Option<Vec<Vec<Vector>>> {
    let orders = vector::to_i64(&group.torsion)?;
    let ranges =
        orders.iter().map(|&order| (0, order - 1)).cycle().take(orders.len() * group.width());
    let whole = |residues: Vec<i64>| {
        let row = |(axis, residues): (usize, &[i64])| {
            let head = free.get(axis).cloned().unwrap_or_else(|| vector::zero(group.rank));
            [head, vector::from_i64(residues)].concat()
        };
        residues.chunks(orders.len().max(1)).enumerate().map(row).collect()
    };
    let all: Vec<Vec<Vector>> =
        lexicographic(ranges.collect()).take(MAX_TWISTS + 1).map(whole).collect();
    (all.len() <= MAX_TWISTS).then_some(all)
}
