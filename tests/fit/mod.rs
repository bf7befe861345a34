//! `fit` through the public API. Expected values are the paper's, or counted from a ring's degrees.

mod examples;
mod faults;
mod hints;
mod hypotheses;
mod ring;
mod small_tables;
mod stored_model;
mod tables;
mod varieties;
mod wrong_values;

use crate::common::{Rows, confirmed, fixture, h0, ints, paper, stored, tabulated};
use moriscope::{FitOptions, Int, Model, ReadOptions, Table, fit};

fn fit_text(csv: &str) -> Model {
    let table = Table::parse("table.csv", csv.as_bytes(), &ReadOptions::default()).unwrap();
    fit(&table, &FitOptions::default())
}

fn hinted(table: &Table, dimension: Option<usize>, calabi_yau: bool) -> Model {
    let mut options = FitOptions::default();
    (options.dimension, options.calabi_yau) = (dimension, calabi_yau);
    fit(table, &options)
}

fn example_1(class: &[i64]) -> i64 {
    paper::example_1(class[0], class[1])
}

fn example_2(class: &[i64]) -> i64 {
    paper::example_2(class[0], class[1])
}

/// The rays and the period index of a chamber.
type Shape<'a> = (&'a [&'a [i64]], usize);

const EXAMPLE_1: [Shape; 3] =
    [(&[&[0, 1], &[2, 1]], 2), (&[&[2, 1], &[7, 3]], 1), (&[&[7, 3], &[1, 0]], 3)];
const EXAMPLE_2: [Shape; 3] =
    [(&[&[0, 1], &[1, 1]], 2), (&[&[1, 1], &[4, 3]], 1), (&[&[4, 3], &[1, 0]], 3)];

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

fn found_chambers(model: &Model) -> Vec<(Vec<Vec<Int>>, usize)> {
    sorted(confirmed(model).iter().map(|each| (each.rays().to_vec(), each.period_index())))
}

fn listed_chambers(chambers: &[Shape]) -> Vec<(Vec<Vec<Int>>, usize)> {
    sorted(chambers.iter().map(|&(rays, index)| (sorted(rays.iter().map(|ray| ints(ray))), index)))
}

/// Asserts that just these chambers are confirmed, and that they fill the effective cone.
#[track_caller]
fn assert_chambers(model: &Model, expected: &[Shape]) {
    assert_eq!(found_chambers(model), listed_chambers(expected));
    assert!(model.is_complete());
}

#[track_caller]
fn assert_gives(model: &Model, rows: &Rows) {
    for (class, &value) in rows {
        assert_eq!(h0(model, class), Some(value), "at {class:?}");
    }
}

/// Asserts that each value is right or withheld.
#[track_caller]
fn assert_never_wrong(model: &Model, rows: &Rows) {
    for (class, &value) in rows {
        assert_eq!(h0(model, class).unwrap_or(value), value, "at {class:?}");
    }
}

fn suspects(model: &Model) -> Vec<Vec<i64>> {
    sorted(serde_json::from_value::<Vec<_>>(stored(model)["suspect"].take()).unwrap())
}

#[track_caller]
fn assert_warns(model: &Model, words: &str) {
    let warnings = stored(model)["warnings"].to_string();
    assert!(warnings.contains(words), "no {words:?} in {warnings}");
}

/// Asserts that a model has the chambers of a threefold, and every coefficient of their formulae.
///
/// Coefficients are compared through values. Deep inside each chamber, a cube of side 4n holds a
/// grid of 4 points a side in each coset of nZ^r. With n the least common multiple of the period
/// indices, both formulae are cubics on such a coset, and cubics that agree on the grid are equal.
#[track_caller]
fn assert_threefold(model: &Model, chambers: &[Shape], formula: impl Fn(&[i64]) -> i64) {
    assert_chambers(model, chambers);
    assert_eq!((model.dimension(), model.is_calabi_yau()), (Some(3), true));
    let side = 4 * chambers.iter().fold(1, |n, &(_, index)| num_integer::lcm(n, index as i64));
    for (rays, _) in chambers {
        let corner = |axis| 1000 * rays.iter().map(|ray| ray[axis]).sum::<i64>();
        let range = |axis: usize| (corner(axis), corner(axis) + side - 1);
        let cube: Vec<_> = (0..rays[0].len()).map(range).collect();
        assert_gives(model, &tabulated(&cube, &formula));
    }
}
