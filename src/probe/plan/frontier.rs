//! Ground that no row has touched: beyond the cone of the known sections, and between the rows.

use super::coverage::{Coverage, distance, length};
use super::pool::{Pool, Spot};
use crate::algebra::{Cone, Vector, vector};
use crate::fit::{floats, least};
use num_traits::{Signed, Zero};

/// Rows without sections that are used to rule out others.
const SHADOWS: usize = 200;
/// Classes that compete for the widest gap.
const CONTENDERS: usize = 3000;

/// Cones presumed to have no sections: if `z` is not effective, nor is `z` minus anything effective.
fn shadows(coverage: &Coverage) -> Vec<Cone> {
    let table = coverage.table;
    let empty = (0..table.len()).filter(|&row| table.value(row).is_zero());
    let mut cones = vec![shadow(coverage, &vector::zero(coverage.rank()))];
    for row in least(empty.map(|row| (-length(table.class(row), coverage.rank()), row)), SHADOWS) {
        let class = vector::from_i64(table.class(row));
        if !coverage.hull.contains(&class) && !cones.iter().any(|cone| cone.contains(&class)) {
            cones.push(shadow(coverage, &class));
        }
    }
    cones
}

fn shadow(coverage: &Coverage, class: &Vector) -> Cone {
    Cone::from_rays(
        coverage.rank(),
        coverage.hull.rays().iter().map(|ray| vector::neg(ray)).chain([class.clone()]),
    )
}

/// Asks whether the smallest classes outside the cone of the known sections have any, up to a size.
pub fn widen(coverage: &Coverage, pool: &mut Pool, count: usize, largest: f64) {
    let mut shadows = shadows(coverage);
    // A zero may be a hole or the wrong torsion class, so the edges of shadows are doubted in the end.
    let is_last_resort = largest.is_infinite();
    for _ in 0..count {
        let is_shaded = |class: &Vector| {
            shadows.iter().any(|cone| {
                if is_last_resort { cone.contains_strictly(class) } else { cone.contains(class) }
            })
        };
        let is_doubtful = |spot: &&Spot| {
            !coverage.hull.contains(&spot.exact)
                && !is_shaded(&spot.exact)
                && coverage.model.evaluate(&spot.exact).h0.is_none()
        };
        let Some(spot) = pool.spots().take_while(|spot| spot.size <= largest).find(is_doubtful)
        else {
            return;
        };
        let (class, slid) = (spot.class.clone(), slid_along_facet(coverage, pool, spot));
        let reason = "tests how far the effective cone extends";
        let asked = slid.filter(|slid| pool.take(slid.clone(), reason)).unwrap_or_else(|| {
            pool.take(class.clone(), reason);
            class
        });
        shadows.extend(
            coverage
                .hull
                .is_full_dimensional()
                .then(|| shadow(coverage, &vector::from_i64(&asked))),
        );
    }
}

/// The class moved far along a facet that it violates: one zero there rules out many classes.
fn slid_along_facet(coverage: &Coverage, pool: &Pool, spot: &Spot) -> Option<Vec<i64>> {
    let facet = coverage
        .hull
        .facets()
        .iter()
        .filter(|_| coverage.hull.is_full_dimensional())
        .find(|facet| vector::dot(facet, &spot.exact).is_negative())?;
    let step = vector::to_i64(&vector::resized(
        &coverage.hull.face(facet).interior_point(),
        spot.class.len(),
    ))?;
    let moved = |count: i64| {
        spot.class
            .iter()
            .zip(&step)
            .map(|(at, step)| at.saturating_add(step.saturating_mul(count)))
            .collect::<Vec<i64>>()
    };
    (1..=8)
        .map(moved)
        .take_while(|class| {
            pool.is_inside(class) && length(class, coverage.rank()) <= coverage.working_size()
        })
        .last()
}

/// Asks for open classes in the directions farthest from every row of a like size.
pub fn fill_gaps(coverage: &Coverage, pool: &mut Pool, count: usize) {
    let (table, model) = (coverage.table, coverage.model);
    let is_open = |spot: &&Spot| {
        let is_claimed =
            || model.chambers.iter().any(|chamber| chamber.cone.contains_strictly(&spot.exact));
        (coverage.hull.contains_strictly(&spot.exact) || is_claimed())
            && model.evaluate(&spot.exact).h0.is_none()
    };
    let mut listed = 0;
    let mut open: Vec<&Spot> = pool
        .spots()
        .filter(is_open)
        .take_while(|spot| {
            listed += 1;
            spot.size <= coverage.working_size() || listed <= 4 * count
        })
        .collect();
    // Small classes are given by the formulae on both sides of a wall, so they tell little.
    open.drain(..open.len() / 2);
    let open: Vec<&Spot> = open.iter().copied().step_by(open.len() / CONTENDERS * 2 + 1).collect();
    let Some(smallest) = open.first().map(|spot| spot.size) else { return };
    let directions: Vec<Vec<f64>> = open.iter().map(|spot| spot.direction(coverage)).collect();
    let mut gaps = vec![f64::MAX; open.len()];
    let cover = |gaps: &mut [f64], class: &[i64]| {
        let direction = coverage.direction(floats(class));
        gaps.iter_mut()
            .zip(&directions)
            .for_each(|(gap, other)| *gap = gap.min(distance(other.iter().copied(), &direction)));
    };
    let rows = (0..table.len()).filter(|&row| {
        !table.value(row).is_zero() && length(table.class(row), coverage.rank()) >= 0.6 * smallest
    });
    rows.step_by(table.len() / CONTENDERS * 2 + 1)
        .for_each(|row| cover(&mut gaps, table.class(row)));
    let mut classes = Vec::new();
    for _ in 0..count.min(open.len()) {
        let Some(&widest) = least((0..open.len()).map(|place| (-gaps[place], place)), 1).first()
        else {
            break;
        };
        cover(&mut gaps, &open[widest].class);
        gaps[widest] = -1.0;
        classes.push(open[widest].class.clone());
    }
    pool.take_all(classes, "enters a region that no row reaches");
}

/// Asks for the smallest effective classes that confirmed results leave open.
pub fn leftovers(coverage: &Coverage, pool: &mut Pool, count: usize) {
    let is_open = |spot: &Spot| {
        coverage.hull.contains(&spot.exact) && coverage.model.evaluate(&spot.exact).h0.is_none()
    };
    pool.take_smallest(count, "the smallest class that confirmed results leave open", is_open);
}

/// Asks for the smallest classes outside the cone of the known sections that no row rules out.
///
/// `widen` presumes that cone to have no holes, and so can miss a generator that lies past one.
pub fn past_holes(coverage: &Coverage, pool: &mut Pool, count: usize, largest: f64) {
    let (table, group) = (coverage.table, &coverage.model.class_group);
    let empty = (0..table.len()).filter(|&row| table.value(row).is_zero());
    let empty = least(empty.map(|row| (length(table.class(row), coverage.rank()), row)), SHADOWS);
    let is_ruled_out = |class: &Vector| {
        let rest = |&row: &usize| {
            let rest = group.reduce(vector::sub(&vector::from_i64(table.class(row)), class));
            table.find(&vector::to_i64(&rest)?)
        };
        empty.iter().filter_map(rest).any(|row| !table.value(row).is_zero())
    };
    let is_open = |spot: &Spot| {
        spot.size <= largest
            && !coverage.hull.contains(&spot.exact)
            && !coverage.hull.contains(&vector::neg(&spot.exact))
            && !is_ruled_out(&spot.exact)
    };
    pool.take_smallest(count, "tests how far the effective cone extends", is_open);
}
