//! The final list of chambers: which are kept, in what order, and what lies beyond each facet.

use super::facets::empty_beyond;
use super::rows::{RowId, Rows};
use super::tested::TestedChamber;
use super::thresholds::{MAX_FACETS, MAX_LISTED, PAIRED_RAYS};
use crate::algebra::{Adjacency, Cone, Form, Vector, vector};
use crate::model::{Basis, Beyond, Chamber, ChamberId, Doubt, Model};

use std::collections::BTreeSet;

/// Adds the images that have rows, drops the candidates that are unlawful or say nothing, and sorts the rest.
pub fn tidy(model: &mut Model, rows: &Rows, claimed: &[TestedChamber], by_symmetry: &[RowId]) {
    let mut beyond = by_symmetry.to_vec();
    let candidates =
        model.chambers.iter().zip(claimed).filter(|(chamber, _)| !chamber.is_confirmed());
    beyond.extend(candidates.flat_map(|(_, claim)| &claim.given));
    beyond.sort_unstable();
    beyond.dedup();
    let mut carried = images_with_rows(model, rows, &beyond);
    model.chambers.append(&mut carried);
    let chambers = model.chambers.clone();
    let named = model
        .symmetry
        .iter()
        .flat_map(|group| &group.generators)
        .flat_map(|each| [each.source.0, each.beside.0]);
    let named: Vec<usize> = named.collect();
    let domain = model.symmetry.as_ref().map(|group| group.domain.clone());
    let listed_as = |id: usize| {
        let own = &chambers[id];
        let has_inner_row = || {
            Form::all(own.cone.facets())
                .is_some_and(|facets| rows.within(&facets, 1).next().is_some())
        };
        let is_covered = || {
            let middle = own.cone.interior_point();
            chambers
                .iter()
                .any(|other| other.is_confirmed() && other.cone.contains_strictly(&middle))
        };
        let is_same = |other: &Chamber| other.formula == own.formula;
        if let Some(image) = chambers[claimed.len()..].iter().position(is_same) {
            Some(claimed.len() + image)
        } else if named.contains(&id) {
            Some(id)
        } else if own.evidence.is_unlawful() {
            None
        } else if matches!(own.evidence.doubts[..], [Doubt::FreeCoefficients { .. }]) {
            // Its numbers are one choice of many.
            None
        } else if domain.as_ref().is_some_and(|domain| !domain.contains(&ChamberId(id))) {
            has_inner_row().then_some(id)
        } else {
            let is_determined = own.evidence.basis != Basis::Undetermined;
            (own.is_confirmed()
                || own.inner.is_some()
                || !is_covered() && (is_determined || !claimed[id].given.is_empty()))
            .then_some(id)
        }
    };
    let listed_ids: Vec<Option<usize>> = (0..chambers.len()).map(listed_as).collect();
    if let Some(group) = &mut model.symmetry {
        // A candidate that gives way to an image is represented by that image's original.
        let member = |id: &ChamberId| match listed_ids[id.0]? {
            listed_as if listed_as == id.0 => Some(*id),
            image => chambers[image].evidence.basis.source(),
        };
        group.domain =
            Vec::from_iter(group.domain.iter().filter_map(member).collect::<BTreeSet<_>>());
    }
    renumber(model, |id| listed_ids[id]);
    join(model);
    if let Some(group) = &mut model.symmetry {
        group.rows_predicted = by_symmetry.len();
    }
}

impl Model {
    /// Lists the images beyond the walls of the movable chambers. Under a finite group it goes on
    /// beyond every facet, while the chambers are at most so many.
    pub(crate) fn list_images(&mut self, most: usize) {
        let is_finite = self.symmetry.as_ref().is_some_and(|group| !group.infinite);
        let (first, mut done) = (self.chambers.len(), 0);
        while let Some(chamber) = self.chambers.get(done).cloned() {
            let is_wanted = done < first && chamber.exceptional.is_empty()
                || is_finite && self.chambers.len() < most;
            for facet in
                chamber.facets.iter().filter(|own| is_wanted && own.beyond == Beyond::Unseen)
            {
                let image = self.image_at(&chamber.cone.just_beyond(&facet.normal));
                self.chambers.extend(image);
            }
            done += 1;
        }
        renumber(self, Some);
        join(self);
    }
}

/// Keeps the chambers that `listed_as` maps to themselves, confirmed and movable ones first.
/// What referred to another refers to its listed_as, if it has one.
fn renumber(model: &mut Model, listed_as: impl Fn(usize) -> Option<usize>) {
    let old = std::mem::take(&mut model.chambers);
    let mut places = vec![None; old.len()];
    let mut kept: Vec<(usize, Chamber)> =
        old.into_iter().enumerate().filter(|(id, _)| listed_as(*id) == Some(*id)).collect();
    kept.sort_by_cached_key(|(_, chamber)| {
        (!chamber.is_confirmed(), chamber.exceptional.len(), chamber.rays().to_vec())
    });
    kept.iter().enumerate().for_each(|(place, (id, _))| places[*id] = Some(ChamberId(place)));
    let new = |id: ChamberId| places[listed_as(id.0)?];
    for (_, mut chamber) in kept {
        for facet in &mut chamber.facets {
            if let Beyond::Chamber(other) = facet.beyond {
                facet.beyond = new(other).map_or(Beyond::Unseen, Beyond::Chamber);
            }
        }
        let basis = &mut chamber.evidence.basis;
        match basis.source().map(new) {
            Some(None) => *basis = Basis::Theory,
            source => basis
                .source_mut()
                .into_iter()
                .zip(source.flatten())
                .for_each(|(old, new)| *old = new),
        }
        model.chambers.push(chamber);
    }
    if let Some(symmetry) = &mut model.symmetry {
        symmetry.domain = symmetry.domain.iter().filter_map(|&id| new(id)).collect();
        symmetry.domain.sort();
        for id in
            symmetry.generators.iter_mut().flat_map(|each| [&mut each.source, &mut each.beside])
        {
            *id = new(*id).expect("the chambers that generators name are kept");
        }
    }
}

/// Joins the confirmed chambers that share a facet, and collects the outer facets.
pub fn join(model: &mut Model) {
    let adjacency = Adjacency::new(model.confirmed().map(|(id, chamber)| (id, &chamber.cone)));
    let mut outer = BTreeSet::new();
    for chamber in model.chambers.iter_mut().filter(|chamber| chamber.is_confirmed()) {
        for facet in &mut chamber.facets {
            if facet.beyond == Beyond::Outside {
                outer.insert(facet.normal.clone());
            } else if let Some(other) = adjacency.beyond(&chamber.cone, &facet.normal) {
                facet.beyond = Beyond::Chamber(other);
            }
        }
    }
    model.effective_facets = outer.into_iter().collect();
    model.complete = model.k3.is_some() || model.closes_up();
}

/// The forms `A^(d−2)·B·D`, for A and B nef on one model, which no effective class makes negative.
pub fn effective_bounds(model: &Model, rows: &Rows, goes_on: &dyn Fn() -> bool) -> Vec<Vector> {
    let (rank, mut forms) = (rows.rank(), BTreeSet::new());
    for chamber in model.chambers.iter().filter(|chamber| chamber.exceptional.is_empty()) {
        let volume = chamber.formula.volume(model.dimension.unwrap_or(0));
        let rays = chamber.certain_cone().map_or(&[][..], Cone::rays);
        let paired = || rays.iter().step_by(rays.len() / PAIRED_RAYS + 1);
        forms.extend(rays.iter().map(|ray| vector::primitive(volume.gradient(ray))));
        for slope in paired().map(|ray| volume.derivative(ray)) {
            forms.extend(paired().map(|ray| vector::primitive(slope.gradient(ray))));
        }
    }
    let all = model.effective_facets.iter().chain(&forms);
    let hull = Cone::try_from_rays(rank, all, &|facets| facets <= MAX_FACETS && goes_on());
    let extremal =
        hull.iter().flat_map(Cone::rays).filter(|form| !model.effective_facets.contains(form));
    extremal.filter(|form| goes_on() && empty_beyond(rows, form).is_some()).cloned().collect()
}

/// The images of confirmed chambers that have one of some rows in their interior, and are not listed as confirmed.
fn images_with_rows(model: &Model, rows: &Rows, predicted: &[RowId]) -> Vec<Chamber> {
    let mut images: Vec<(Vec<Form>, Chamber)> = Vec::new();
    for &row in predicted.iter().filter(|_| model.symmetry.is_some()) {
        let holds = |(facets, _): &(Vec<Form>, Chamber)| {
            facets.iter().all(|facet| facet.at(rows.class(row)) >= 0)
        };
        if images.len() == MAX_LISTED || images.iter().rev().any(holds) {
            continue;
        }
        if let Some(mut image) = model.image_at(&rows.exact(row)) {
            let facets = Form::all(image.cone.facets()).unwrap_or_default();
            let inside = rows.within(&facets, 0).filter(|row| predicted.binary_search(row).is_ok());
            image.evidence.rows = inside.count();
            image.evidence.predicted = image.evidence.rows;
            images.push((facets, image));
        }
    }
    images.into_iter().map(|(_, image)| image).collect()
}
