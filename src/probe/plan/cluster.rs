//! A ball of classes around an unexplained row, from which the next formula can be fitted.

use super::coverage::{Coverage, distance, length, normalised};
use super::pool::{Pool, Spot};
use crate::algebra::modular::Echelon;
use crate::algebra::vector;
use crate::certify::Ansatz;
use crate::fit::{floats, least};
use crate::mori::FormulaShape;

/// The share of the way to the box's edge beyond which no ball is centred.
const REACH: f64 = 0.8;

pub fn around_unexplained(coverage: &Coverage, pool: &mut Pool, count: usize) {
    let (table, rank) = (coverage.table, coverage.rank());
    let dimension = coverage.dimension();
    // For its size a class has most sections when it has no fixed part, and movable chambers yield all others.
    let richness = |row: usize| {
        (table.value(row).to_f64() - 1.0).powf(1.0 / dimension as f64)
            / (length(table.class(row), rank) + 1.0)
    };
    let richest = least(coverage.unexplained.iter().map(|&row| (-richness(row), row)), 1).pop();
    let interior = coverage.hull.interior_point();
    let focus = match richest {
        Some(row) => floats(&table.class(row)[..rank]).collect(),
        None if coverage.model.chambers.is_empty() => vector::to_f64(&interior),
        None => return,
    };
    let size = focus.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
    let unit = normalised(focus);
    let edge = |(entry, &(low, high)): (&f64, &(i64, i64))| {
        if *entry > 0.0 {
            high as f64 / entry
        } else if *entry < 0.0 {
            low as f64 / entry
        } else {
            f64::MAX
        }
    };
    let reach = unit.iter().zip(&pool.ranges).map(edge).fold(f64::MAX, f64::min);
    let size = size.max(0.9 * coverage.working_size()).min(REACH * reach);
    let centre: Vec<f64> = unit.iter().map(|entry| entry * size).collect();
    // The ball is drawn out along its ray, where no wall can cross it.
    let offset = |class: &[i64]| {
        let along: f64 = floats(class).zip(&unit).map(|(a, b)| a * b).sum::<f64>() - size;
        (distance(floats(class), &centre).powi(2) - 0.85 * along * along).max(0.0)
    };
    let ansatz = Ansatz::polynomial(
        &coverage.model.class_group,
        FormulaShape::of_chamber(dimension, coverage.model.calabi_yau),
    );
    let spots: Vec<&Spot> = pool.spots().collect();
    let nearest = least(
        spots.iter().enumerate().map(|(place, spot)| (offset(&spot.class), place)),
        8 * (ansatz.unknowns() + count),
    );
    let is_useful = |spot: &&Spot| {
        coverage.hull.contains_strictly(&spot.exact)
            && coverage.model.evaluate(&spot.exact).h0.is_none()
    };
    let near: Vec<&Spot> =
        nearest.into_iter().map(|place| spots[place]).filter(is_useful).collect();
    // Classes that constrain a coefficient still free come first.
    let radius =
        near.get(2 * ansatz.unknowns()).or(near.last()).map_or(0.0, |spot| offset(&spot.class));
    let mut system = Echelon::new(ansatz.unknowns());
    for &row in coverage.unexplained.iter().filter(|&&row| offset(table.class(row)) <= radius) {
        system.insert(ansatz.equation(table.class(row)));
    }
    let mut wanted = count;
    let mut raises_rank = |spot: &Spot| {
        wanted > 0
            && offset(&spot.class) <= 2.0 * radius
            && system.insert(ansatz.equation(&spot.class)).is_none()
            && {
                wanted -= 1;
                true
            }
    };
    let (first, rest): (Vec<&Spot>, Vec<&Spot>) =
        near.into_iter().partition(|spot| raises_rank(spot));
    let classes: Vec<Vec<i64>> =
        first.into_iter().chain(rest).take(count).map(|spot| spot.class.clone()).collect();
    let reason = match richest {
        Some(row) => format!(
            "enters the unresolved region around {}",
            vector::show(&vector::from_i64(table.class(row)))
        ),
        None => "enters the interior of the effective cone".to_owned(),
    };
    pool.take_all(classes, &reason);
}
