//! A column of integers that the other coordinates determine, such as a degree or the number of a
//! chamber, is most likely no coordinate.

use super::layout::Layout;
use crate::table::error::{TableError, quote};
use crate::table::names::are_siblings;
use crate::table::rows::Table;
use crate::table::unsorted::Unsorted;
use rustc_hash::{FxHashSet, FxHasher};
use std::cmp::Reverse;
use std::hash::Hasher;

/// Rows drawn at random from a box differ in some coordinates by chance, unless about this many
/// pairs of them should coincide there.
const COINCIDENCES: u128 = 10;
/// So many rows that fill a box exactly are evidence too.
const FULL_BOX: u128 = 6;
/// A table as long as this, whose columns are named like a basis, is not searched.
const LONG_TABLE: usize = 100_000;

/// The table without the columns that plainly are no coordinates. A doubtful one is refused.
pub fn settle(
    table: Table,
    layout: &Layout,
    notices: &mut Vec<String>,
) -> Result<Table, TableError> {
    let (names, rank) = (table.variables(), table.rank());
    if rank < 2 || layout.plain_width().is_none() {
        return Ok(table);
    }
    let column = |axis: usize| {
        layout.names.iter().position(|name| *name == names[axis]).map_or(0, |at| layout.class[at])
    };
    let h0 = layout.cohomology[0];
    let is_like_basis = |axis: usize| names.iter().any(|other| are_siblings(&names[axis], other));
    let is_behind = |axis: usize| column(axis) > h0 && layout.class[0] < h0 && !is_like_basis(axis);
    if table.len() > LONG_TABLE && (0..rank).all(is_like_basis) {
        return Ok(table);
    }
    let sides: Vec<u128> = (0..names.len()).map(|axis| side(&table, axis)).collect();
    let volume = |axes: &[usize]| {
        axes.iter().fold(1u128, |product, &axis| product.saturating_mul(sides[axis]))
    };
    let without = |axes: &[usize], axis| {
        axes.iter().copied().filter(|&other| other != axis).collect::<Vec<_>>()
    };
    let (mut kept, mut determined) = (Vec::from_iter(0..names.len()), Vec::new());
    while determined.len() + 1 < rank {
        let spare = kept
            .iter()
            .copied()
            .filter(|&axis| axis < rank && is_key(&table, &without(&kept, axis)));
        let order = |&axis: &usize| {
            (!is_behind(axis), is_like_basis(axis), volume(&without(&kept, axis)), Reverse(axis))
        };
        let Some(axis) = spare.min_by_key(order) else { break };
        kept = without(&kept, axis);
        determined.push(axis);
    }
    let (rows, cells) = (table.len() as u128, volume(&kept));
    let is_evident = rows * (rows - 1) / 2 >= cells.saturating_mul(COINCIDENCES)
        || (rows == cells && rows >= FULL_BOX);
    let list = |axes: &[usize]| {
        axes.iter().map(|&axis| quote(&names[axis])).collect::<Vec<_>>().join(", ")
    };
    let flag = |axes: &[usize]| {
        let is_word = |name: &String| {
            layout.is_named && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let spell = |&axis: &usize| match &names[axis] {
            name if is_word(name) => name.clone(),
            _ => (column(axis) + 1).to_string(),
        };
        format!("--columns {}", axes.iter().map(spell).collect::<Vec<_>>().join(","))
    };
    let all = Vec::from_iter(0..names.len());
    let (slices, odd): (Vec<usize>, Vec<usize>) =
        determined.iter().partition(|&&axis| is_like_basis(axis));
    let others: Vec<usize> = all.iter().copied().filter(|axis| !odd.contains(axis)).collect();
    if is_evident && !odd.is_empty() && odd.iter().all(|&axis| is_behind(axis)) {
        notices.push(format!(
            "did not take {} for a coordinate, since {} tell the rows apart; --columns overrides this",
            list(&odd),
            list(&others)
        ));
        return project(&table, &others);
    }
    if (is_evident && !odd.is_empty()) || odd.iter().any(|&axis| is_behind(axis)) {
        return Err(TableError::new(format!(
            "{} may be no coordinate, since the other columns tell the rows apart; give {} if it \
             is none, or {} if it is one",
            list(&odd),
            flag(&others),
            flag(&all)
        )));
    }
    if let Some(&axis) = slices.iter().find(|&&axis| is_evident && sides[axis] > 1) {
        if !layout.is_named && kept.len() > 1 && cells <= 2 * rows {
            return Err(TableError::new(format!(
                "column {} is a function of the others, so it may be h0 or another quantity; give \
                 {} and the column of h0 with --h0-column, or --rank {rank} if it is a coordinate",
                column(axis) + 1,
                flag(&kept)
            )));
        }
        let name = list(&[axis]);
        notices.push(format!("took {name} for a coordinate, although it is a function of the others; --columns overrides this"));
    }
    let behind: Vec<usize> = (0..rank).filter(|&axis| is_behind(axis)).collect();
    if !behind.is_empty() {
        notices.push(format!(
            "took {}, right of h0, for a coordinate; --columns overrides this",
            list(&behind)
        ));
    }
    Ok(table)
}

/// How many integers lie between the least and the greatest value of a coordinate.
fn side(table: &Table, axis: usize) -> u128 {
    let values = || (0..table.len()).map(|row| table.class(row)[axis]);
    u128::from(values().max().unwrap_or(0).abs_diff(values().min().unwrap_or(0))) + 1
}

/// Whether these coordinates tell the rows apart. Hashes that collide only make it miss that.
fn is_key(table: &Table, axes: &[usize]) -> bool {
    let mut seen = FxHashSet::default();
    (0..table.len()).all(|row| {
        let mut hasher = FxHasher::default();
        axes.iter().for_each(|&axis| hasher.write_i64(table.class(row)[axis]));
        seen.insert(hasher.finish())
    })
}

fn project(table: &Table, axes: &[usize]) -> Result<Table, TableError> {
    let image = |class: &[i64]| axes.iter().map(|&axis| class[axis]).collect::<Vec<_>>();
    let mut rows = Unsorted::default();
    for row in 0..table.len() {
        let higher = table.higher(row).cloned();
        rows.push(&image(table.class(row)), table.value(row).clone(), higher, table.location(row));
    }
    rows.missing = table.unanswered().flat_map(image).collect();
    let variables = axes.iter().map(|&axis| table.variables()[axis].clone()).collect();
    rows.into_table(variables, table.torsion().to_vec(), Vec::new())
}
