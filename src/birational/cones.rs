//! The effective and movable cones, as far as the confirmed chambers show them.

use super::group::Group;
use super::shared::is_movable;
use crate::algebra::{Automorphism, Cone, Vector, transform, vector};
use crate::model::{Beyond, Chamber, Facet, Hull, Mark, Marked, Model, MoriData};
use crate::mori::Verdict;
use num_traits::Zero;
use std::collections::BTreeSet;

/// A cone with more facets, or more rays, is not worked out whole.
const MAX_FACETS: usize = 5000;

pub fn effective_cone(model: &Model) -> Option<Marked<Hull>> {
    let chambers = model.confirmed().map(|(_, chamber)| chamber);
    let value = match model.unlisted_data() {
        Some(mori) => effective_of_data(model, mori)?,
        None => hull(model, chambers, model.complete, model.effective_facets.iter())?,
    };
    Some(Marked { mark: Mark::Verified, value })
}

pub fn movable_cone(model: &Model) -> Option<Marked<Hull>> {
    let (whole, facets) = (is_movable_cone_whole(model), movable_facets(model).into_iter());
    let value = match model.unlisted_data() {
        Some(mori) => movable_of_data(model, mori),
        None => hull(model, movable_chambers(model), whole, facets)?,
    };
    Some(Marked { mark: Mark::Interpretation, value })
}

fn carried(map: &Automorphism, ray: &Vector) -> Vector {
    transform(&map.images, ray)
}

/// The forms of the domain's walls that have some verdicts.
fn walls(mori: &MoriData, is_wanted: impl Fn(&Verdict) -> bool) -> Vec<Vector> {
    mori.data
        .walls
        .iter()
        .filter(|own| is_wanted(&own.verdict))
        .map(|own| own.curve.clone())
        .collect()
}

/// A whole one is spanned by the exceptional classes and the movable ones that are not big.
fn effective_of_data(model: &Model, mori: &MoriData) -> Option<Hull> {
    let (data, rays) = (&mori.data, mori.rays.iter().map(|own| &own.class));
    let small = rays.filter(|ray| data.at(ray).cube(ray).is_zero());
    let divisors = data.divisors().into_iter().map(|own| vector::primitive(own.clone()));
    let rays: BTreeSet<Vector> = divisors.chain(small.cloned()).collect();
    let all = mori.closed.then(|| Group::of(model).finite_orbit(&rays, carried)).flatten();
    let cone =
        all.and_then(|all| Cone::try_from_rays(data.rank(), all, &|facets| facets <= MAX_FACETS));
    Some(match cone {
        Some(cone) => {
            Hull { rays: cone.rays().to_vec(), facets: cone.facets().to_vec(), whole: true }
        }
        None if rays.is_empty() => return None,
        None => Hull {
            rays: Vec::from_iter(rays),
            facets: walls(mori, |own| *own == Verdict::Fibration),
            whole: false,
        },
    })
}

fn movable_of_data(model: &Model, mori: &MoriData) -> Hull {
    let facets = walls(mori, |own| matches!(own, Verdict::Fibration | Verdict::Contraction { .. }));
    let is_finite = mori.closed && !model.has_endless_chambers();
    let all = is_finite
        .then(|| Group::of(model).finite_orbit(&facets, |map, own| map.form(own)))
        .flatten();
    // The cone that the facets span is the dual one.
    match all.and_then(|all| Cone::try_from_rays(mori.data.rank(), all, &|rays| rays <= MAX_FACETS))
    {
        Some(dual) => {
            Hull { rays: dual.facets().to_vec(), facets: dual.rays().to_vec(), whole: true }
        }
        None => Hull {
            rays: mori.rays.iter().map(|own| own.class.clone()).collect(),
            facets,
            whole: false,
        },
    }
}

/// The established facets of the movable cone.
pub fn movable_facets(model: &Model) -> BTreeSet<&Vector> {
    let facets = movable_chambers(model).flat_map(|chamber| &chamber.facets);
    let outer = facets.filter(|facet| ends_movable_cone(model, facet) == Some(true));
    outer.map(|facet| &facet.normal).collect()
}

pub fn is_movable_cone_whole(model: &Model) -> bool {
    let mut facets = movable_chambers(model).flat_map(|chamber| &chamber.facets).peekable();
    facets.peek().is_some() && facets.all(|facet| ends_movable_cone(model, facet).is_some())
}

fn movable_chambers(model: &Model) -> impl Iterator<Item = &Chamber> {
    model.confirmed().map(|(_, chamber)| chamber).filter(|chamber| is_movable(chamber))
}

/// Whether the movable cone ends at a facet of a movable chamber, if that is known.
fn ends_movable_cone(model: &Model, facet: &Facet) -> Option<bool> {
    match facet.beyond {
        Beyond::Outside => Some(true),
        Beyond::Chamber(id) => {
            let neighbour = model.chamber(id);
            neighbour.is_confirmed().then(|| !is_movable(neighbour))
        }
        Beyond::Unseen => None,
    }
}

/// The hull of some chambers, with their images if a finite group makes it whole.
fn hull<'a>(
    model: &Model,
    chambers: impl Iterator<Item = &'a Chamber>,
    mut whole: bool,
    established: impl Iterator<Item = &'a Vector>,
) -> Option<Hull> {
    // Exceptional classes are extremal, so with them first most other rays change nothing.
    let (mut exceptional, mut rays) = (BTreeSet::new(), BTreeSet::new());
    for chamber in chambers {
        exceptional.extend(&chamber.exceptional);
        rays.extend(chamber.rays());
    }
    let group = &model.class_group;
    let mut cone = Cone::from_rays(group.rank, exceptional.into_iter().chain(rays));
    let filling = model.symmetry.as_ref().filter(|own| own.fills && !whole);
    if let Some(images) = filling.and_then(|_| Group::of(model).finite_orbit(cone.rays(), carried))
    {
        (cone, whole) = (Cone::from_rays(group.rank, images), true);
    }
    let facets = if whole { cone.facets().to_vec() } else { established.cloned().collect() };
    cone.is_full_dimensional().then(|| Hull { rays: cone.rays().to_vec(), facets, whole })
}
