//! The effective and movable cones, as far as the confirmed chambers show them.

use super::group::finite_orbit;
use super::shared::is_movable;
use crate::algebra::{Cone, Vector};
use crate::model::{Beyond, Chamber, Facet, Hull, Mark, Marked, Model};
use std::collections::BTreeSet;

pub fn effective_cone(model: &Model) -> Option<Marked<Hull>> {
    let chambers = model.confirmed().map(|(_, chamber)| chamber);
    let value = hull(model, chambers, model.complete, model.effective_facets.iter())?;
    Some(Marked { mark: Mark::Verified, value })
}

pub fn movable_cone(model: &Model) -> Option<Marked<Hull>> {
    let (whole, facets) = (is_movable_cone_whole(model), movable_facets(model).into_iter());
    let value = hull(model, movable_chambers(model), whole, facets)?;
    Some(Marked { mark: Mark::Interpretation, value })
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
    if let Some(images) = filling.and_then(|own| finite_orbit(own, cone.rays(), group)) {
        (cone, whole) = (Cone::from_rays(group.rank, images), true);
    }
    let facets = if whole { cone.facets().to_vec() } else { established.cloned().collect() };
    cone.is_full_dimensional().then(|| Hull { rays: cone.rays().to_vec(), facets, whole })
}
