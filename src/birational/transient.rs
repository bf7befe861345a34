//! The classes near a chamber's boundary on which Algorithm 1 has not yet settled to Φ.
//!
//! Every step of Algorithm 1 is forced, so it ends at Φ(D) exactly when Φ(D) is movable. On a
//! coset of `Λ_C`, Φ is affine, and each facet of the movable cone fails on a strip.

use super::{cells, cones, subtraction};
use crate::algebra::{Cone, Int, Period, Vector, parallelepiped, vector};
use crate::model::{
    Chamber, ChamberReading, Ending, Family, Mark, Marked, Model, Strip, Subtraction, Transient,
};
use crate::mori::Zariski;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};

/// With more families than this, the strips alone say it better.
const MAX_FAMILIES: usize = 48;

/// The transient classes of each chamber of a model whose subtraction maps are in place.
pub fn read_all(model: &Model) -> Vec<Option<Marked<Transient>>> {
    let (facets, whole) = (cones::movable_facets(model), cones::is_movable_cone_whole(model));
    let of_chamber = |(chamber, reading): (&Chamber, &ChamberReading)| {
        let map = reading.subtraction.as_ref().filter(|map| map.mark == Mark::Verified)?;
        let value = read(model, chamber, map, &facets, whole)?;
        Some(Marked { mark: Mark::Verified, value })
    };
    model.chambers.iter().zip(&model.birational.chambers).map(of_chamber).collect()
}

fn read(
    model: &Model,
    chamber: &Chamber,
    map: &Subtraction,
    facets: &BTreeSet<&Vector>,
    whole: bool,
) -> Option<Transient> {
    let is_rank_one = map.coefficients.len() + 1 == model.class_group.rank;
    let none =
        |whole| Transient { strips: Vec::new(), families: is_rank_one.then(Vec::new), whole };
    if map.cosets.len() == 1 {
        return Some(none(true));
    }
    let lattice = subtraction::lattice(model, &map.coefficients)?;
    let mut strips = strips(map, &lattice, facets);
    if strips.is_empty() {
        return Some(none(whole));
    }
    let rays = subtraction::movable_rays(chamber, &map.coefficients);
    let mut least = vec![Vec::new(); lattice.index()];
    for class in least_classes(model, &rays, &map.coefficients)? {
        least[lattice.coset(&class)].push(class);
    }
    strips.retain(|strip| least[strip.coset].iter().any(|class| holds(strip, class)));
    let families = is_rank_one.then(|| families(model, &strips, &least, &rays[0])).flatten();
    Some(Transient { strips, families, whole })
}

fn holds(strip: &Strip, class: &[Int]) -> bool {
    vector::dot(&strip.form, class) <= strip.at_most
}

/// For each coset and facet, where Φ breaks the facet. Some of these may miss the chamber.
fn strips(map: &Subtraction, lattice: &Period, facets: &BTreeSet<&Vector>) -> Vec<Strip> {
    let scale = map.coefficients.iter().fold(Int::ONE, |lcm, each| lcm.lcm(&each.denominator));
    let ends = lattice.representatives().zip(&map.cosets).map(|(class, coset)| {
        let mut first = class.clone();
        Zariski::subtract(&map.coefficients, &mut first);
        (class, vector::sub(&first, &coset.further))
    });
    let ends: Vec<(Vector, Vector)> = ends.collect();
    let mut bounds = BTreeMap::new();
    for &facet in facets {
        // The facet after the rational Zariski projection, times `scale`.
        let mut projected = vector::scale(&scale, facet);
        for Zariski { class, form, denominator } in &map.coefficients {
            let weight = vector::dot(facet, class) * (&scale / denominator);
            vector::add_multiple(&mut projected, &-weight, form);
        }
        let content = vector::content(&projected);
        if content.is_zero() {
            continue;
        }
        let form = vector::primitive(projected);
        // Within a coset, `form` moves in steps of `stride`, and `facet∘Φ` in steps of `rise`.
        let stride =
            lattice.basis().iter().fold(Int::ZERO, |gcd, row| gcd.gcd(&vector::dot(&form, row)));
        let rise = content * &stride / &scale;
        for (coset, (class, image)) in ends.iter().enumerate() {
            let strides = (-vector::dot(facet, image) - Int::ONE).div_floor(&rise);
            let at_most = vector::dot(&form, class) + strides * &stride;
            if !at_most.is_negative() {
                let bound = bounds.entry((coset, form.clone())).or_insert(Int::ZERO);
                *bound = at_most.max(bound.clone());
            }
        }
    }
    bounds.into_iter().map(|((coset, form), at_most)| Strip { coset, form, at_most }).collect()
}

/// Classes from which all others of the chamber arise by adding rays and exceptional classes.
fn least_classes(model: &Model, rays: &[Vector], coefficients: &[Zariski]) -> Option<Vec<Vector>> {
    let mut classes = Vec::new();
    for mut edges in cells::simplices(&Cone::from_rays(model.class_group.rank, rays)) {
        edges.extend(coefficients.iter().map(|zariski| zariski.class.clone()));
        classes.extend(parallelepiped(&model.class_group, &edges)?);
    }
    Some(classes)
}

/// The strips' classes one by one, when the movable face is one ray.
fn families(
    model: &Model,
    strips: &[Strip],
    least: &[Vec<Vector>],
    ray: &[Int],
) -> Option<Vec<Family>> {
    let step = vector::resized(ray, model.class_group.width());
    let along = |class: &Vector| {
        std::iter::successors(Some(class.clone()), |last| Some(vector::add(last, &step)))
    };
    let classes = strips.iter().flat_map(|strip| {
        let within = move |class| along(class).take_while(|class| holds(strip, class));
        least[strip.coset].iter().flat_map(within)
    });
    let classes: BTreeSet<Vector> = classes.take(MAX_FAMILIES + 1).collect();
    if classes.len() > MAX_FAMILIES {
        return None;
    }
    let family = |least: Vector| {
        let (mut class, mut steps) = (least.clone(), 0);
        let reaches = match model.subtract(&mut class, None, |_| steps += 1) {
            Ending::Movable => Some(class),
            Ending::NotEffective => None,
            Ending::Unknown => return None,
        };
        Some(Family { least, steps, reaches })
    };
    classes.into_iter().map(family).collect()
}
