//! What happens across a wall.
//!
//! The volume jumps to order `d − k` when the locus that changes maps onto a variety of
//! dimension `k`. A flop of curves `C_j` on a Calabi–Yau threefold changes `D³` by
//! `−Σ (D·C_j)³` and `c2·D` by `2 Σ D·C_j`.

use super::shared::marked;
use crate::algebra::{Int, Polynomial, Rational, Vector, vector};
use crate::model::{
    Basis, Beyond, Chamber, ChamberId, ChamberReading, FlopReading, Mark, Model, WallKind,
    WallReading,
};
use num_traits::{Signed, Zero};
use rayon::prelude::*;
use std::collections::BTreeMap;

pub fn read_all(model: &Model, dimension: usize, readings: &[ChamberReading]) -> Vec<WallReading> {
    let mut normals = BTreeMap::new();
    for (id, chamber) in (0..).map(ChamberId).zip(&model.chambers) {
        for facet in &chamber.facets {
            let Beyond::Chamber(other) = facet.beyond else { continue };
            let order = |id: ChamberId| (model.chamber(id).exceptional.len(), id);
            if order(id) < order(other) {
                normals.insert((id, other), facet.normal.clone());
            } else {
                normals.insert((other, id), vector::neg(&facet.normal));
            }
        }
    }
    let normals: Vec<_> = normals.into_iter().collect();
    let walls = normals.into_par_iter().with_min_len(4 * super::shared::CHAMBERS_PER_TASK);
    walls.map(|(sides, normal)| read(model, dimension, readings, sides, normal)).collect()
}

fn read(
    model: &Model,
    dimension: usize,
    readings: &[ChamberReading],
    (from, to): (ChamberId, ChamberId),
    normal: Vector,
) -> WallReading {
    let (near, far) = (model.chamber(from), model.chamber(to));
    let (before, after) = (&readings[from.0], &readings[to.0]);
    let jump = &after.volume.value - &before.volume.value;
    let order = if jump.is_zero() { 0 } else { jump.multiplicity(&normal) };
    let keeps_all = near.exceptional.iter().all(|class| far.exceptional.contains(class));
    let fresh: Vec<_> =
        far.exceptional.iter().filter(|class| !near.exceptional.contains(class)).collect();
    let is_open = |chamber: &Chamber| chamber.evidence.basis == Basis::Undetermined;
    let kind = match fresh.as_slice() {
        _ if is_open(near) || is_open(far) => WallKind::Unclear,
        [] if keeps_all && dimension >= 3 => {
            WallKind::Small { flop: (order == 3).then(|| flop(before, after, &normal)).flatten() }
        }
        [divisor] if keeps_all && order >= 2 && vector::dot(&normal, divisor).is_negative() => {
            WallKind::Divisorial { divisor: (*divisor).clone(), image_dimension: dimension - order }
        }
        _ => WallKind::Unclear,
    };
    let is_sure = near.is_confirmed() && far.is_confirmed();
    // A candidate's cone may stop short of the true wall.
    let rays =
        if near.is_confirmed() || !far.is_confirmed() { near } else { far }.cone.rays_on(&normal);
    WallReading {
        from,
        to,
        normal,
        rays,
        jump_order: marked(is_sure, Mark::Verified, order),
        kind: marked(is_sure, Mark::Interpretation, kind),
    }
}

/// The sums over the flopped curves, given that the volume jumps by a multiple of `curve³`.
fn flop(before: &ChamberReading, after: &ChamberReading, curve: &[Int]) -> Option<FlopReading> {
    let (near, far) = (&before.intersections.value, &after.intersections.value);
    let chern_jump = far.second_chern.as_ref()? - near.second_chern.as_ref()?;
    let degree = Rational::from(vector::dot(curve, curve));
    let cubic_sum =
        (&before.volume.value - &after.volume.value).at(curve) / (&degree * &degree * &degree);
    let twice_linear = chern_jump.at(curve) / degree;
    if chern_jump != Polynomial::linear(curve).scaled(&twice_linear) {
        return None;
    }
    let linear_sum = twice_linear / Int::from(2);
    // Σ n_k (k³ − k) / 6 = n_2 + 4 n_3 + 10 n_4 + ...
    let doubles = (&cubic_sum - &linear_sum) / Int::from(6);
    let singles = &linear_sum - &doubles * Int::from(2);
    let are_counts = [&singles, &doubles].iter().all(|n| n.is_integer() && !n.is_negative());
    let is_smooth = !near.singular && !far.singular;
    let counts = (is_smooth && are_counts).then(|| [singles.to_integer(), doubles.to_integer()]);
    let unique = counts.as_ref().is_some_and(|[_, doubles]| *doubles < Int::from(4));
    (!cubic_sum.is_zero()).then_some(FlopReading { cubic_sum, linear_sum, counts, unique })
}
