//! Which facets of a claim are established: the true chamber does not reach beyond them.

use super::established::Established;
use super::rows::{RowId, Rows};
use super::suspects::is_impossible;
use super::thresholds::STEPS_PER_RANK;
use super::walls::constant_jump;
use crate::algebra::{Form, Vector, vector};
use crate::model::{Beyond, ChamberId, Facet, FacetBasis};
use crate::mori::Crossing;
use crate::parallel;
use num_traits::Zero;
use std::collections::{BTreeMap, BTreeSet};

/// For each claim, its facets. Chamber ids are positions among the claimed.
pub fn establish(established: &Established) -> Vec<Vec<Facet>> {
    let (rows, claimed) = (established.rows, established.claimed);
    let determined = || (0..claimed.len()).filter(|&id| established.is_determined(id));
    let outer: Vec<Vec<&Vector>> = parallel::map(claimed, 500, |claim| {
        claim.cone.facets().iter().filter(|normal| claim.formula.vanishes_on(normal)).collect()
    });
    let normals: Vec<&Vector> = determined()
        .flat_map(|id| outer[id].clone())
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect();
    let empty = parallel::map(&normals, rows.len() / 4, |normal| empty_beyond(rows, normal));
    let empty: BTreeMap<&Vector, Option<usize>> = normals.into_iter().zip(empty).collect();
    let open = |normal: &Vector| Facet {
        normal: normal.clone(),
        beyond: Beyond::Unseen,
        basis: FacetBasis::Open,
        witnesses: 0,
    };
    let mut facets: Vec<Vec<Facet>> =
        claimed.iter().map(|claim| claim.cone.facets().iter().map(open).collect()).collect();
    for (wall, &is_established) in established.walls.iter().zip(&established.is_established) {
        let is_certain = is_established
            && established.is_determined(wall.near)
            && established.is_determined(wall.far);
        let own = facets[wall.near].iter_mut().find(|facet| facet.normal == wall.normal);
        if let Some(facet) = own.filter(|facet| facet.basis == FacetBasis::Open) {
            let is_proved =
                [wall.near, wall.far].iter().all(|&side| !established.phases[side].is_empty());
            let basis = match (is_certain, is_proved) {
                (false, _) => FacetBasis::Open,
                (true, false) => FacetBasis::VolumeJump,
                (true, true) => FacetBasis::Geometry,
            };
            (facet.beyond, facet.basis, facet.witnesses) =
                (Beyond::Chamber(ChamberId(wall.far)), basis, wall.witnesses.len());
        }
    }
    let mut order: Vec<usize> = determined().collect();
    order.sort_by_key(|&id| claimed[id].formula.exceptional.len());
    let mut parents = vec![Vec::new(); claimed.len()];
    established.certain_walls().for_each(|wall| parents[wall.far].push(wall));
    for id in order {
        let (claim, mut own) = (&claimed[id], std::mem::take(&mut facets[id]));
        // Beyond the wall of a prime divisor E, the chamber is that wall plus the multiples of E.
        let mut inherited = BTreeSet::new();
        for wall in
            parents[id].iter().filter(|_| own.iter().any(|facet| facet.basis == FacetBasis::Open))
        {
            if let Crossing::Contraction(class) = &wall.crossing
                && established.prime.contains(class)
            {
                let certain =
                    facets[wall.near].iter().filter(|facet| facet.basis != FacetBasis::Open);
                let outward = vector::neg(&wall.normal);
                inherited
                    .extend(certain.map(|facet| vector::slide(class, &facet.normal, &outward)));
            }
        }
        for facet in own.iter_mut().filter(|facet| facet.basis == FacetBasis::Open) {
            let normal = &facet.normal;
            let is_flop = || {
                let curve = vector::leading_positive(normal.clone());
                claim.formula.is_periodless_threefold()
                    && established.flops.iter().any(|flop| flop.curve == curve)
            };
            if outer[id].contains(&normal) {
                if let Some(witnesses) = empty[normal] {
                    (facet.beyond, facet.basis, facet.witnesses) =
                        (Beyond::Outside, FacetBasis::VolumeVanishes, witnesses);
                }
            } else if inherited.contains(normal) {
                facet.basis = FacetBasis::Subtraction;
            } else if is_flop() {
                facet.basis = FacetBasis::VolumeJump;
            } else if let Some(witnesses) = constant_jump(rows, claim, normal) {
                (facet.basis, facet.witnesses) = (FacetBasis::ConstantJump, witnesses);
            }
        }
        facets[id] = own;
    }
    facets
}

/// The number of rows beyond a hyperplane, if none has sections, or none that can be right.
pub fn empty_beyond(rows: &Rows, inward: &Vector) -> Option<usize> {
    let (outward, mut steps, mut empty) = ([Form::new(&vector::neg(inward))?], None, 0);
    let is_inside = |row: RowId| outward[0].at(rows.class(row)) <= 0;
    let smallest = || rows.smallest_effective(STEPS_PER_RANK * rows.rank(), is_inside);
    for row in rows.within(&outward, 1) {
        if rows.value(row).is_zero() {
            empty += 1;
        } else if rows.are_exact || !is_impossible(rows, row, steps.get_or_insert_with(smallest)) {
            return None;
        }
    }
    Some(empty)
}
