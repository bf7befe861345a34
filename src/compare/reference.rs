//! The other side of a comparison, be it a geometry or a model, as one list of claims.

use crate::algebra::{Cone, Quasipolynomial, Vector, linear, vector};
use crate::geometry::limits::can_find_facets;
use crate::geometry::{Change, Claim, Description};
use crate::model::{Chamber, Face, K3Lattice, Model};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct OtherSide {
    pub dimension: Option<usize>,
    pub calabi_yau: Option<bool>,
    pub chambers: Vec<Claim>,
    /// Whether the chambers fill the effective cone.
    pub has_all_chambers: bool,
    pub exceptional: Option<Vec<Vector>>,
    pub has_all_exceptional: bool,
    pub faces: Vec<Face>,
    pub effective_facets: Vec<Vector>,
    /// Rays in the effective cone, beside those of the chambers.
    pub effective_rays: Vec<Vector>,
    pub has_all_facets: bool,
    /// Further forms that are negative on no effective class.
    pub effective_bounds: Vec<Vector>,
    pub symmetries: Vec<Vec<Vector>>,
    pub inner_cones: Vec<InnerCone>,
    pub lattice: Option<K3Lattice>,
    /// Whether it defines a variety, and states no cone of it.
    pub is_bare_definition: bool,
}

/// A part of a candidate chamber on which its formula is certain.
pub struct InnerCone {
    pub name: String,
    pub cone: Cone,
    pub formula: Quasipolynomial,
}

impl InnerCone {
    /// Those of a model, with `suffix` after each chamber's name.
    pub fn all(model: &Model, suffix: &str) -> Vec<InnerCone> {
        let all = model.inner_cones().map(|(id, chamber, cone)| InnerCone {
            name: format!("{id}{suffix} inner cone"),
            cone: cone.clone(),
            formula: chamber.formula.clone(),
        });
        all.collect()
    }
}

impl Claim {
    /// The confirmed chambers of a model, with `suffix` after their names.
    pub(super) fn all(model: &Model, suffix: &str) -> Vec<Claim> {
        let dimension = model.dimension.unwrap_or(0);
        let claim = |(id, chamber)| Claim::of_chamber(format!("{id}{suffix}"), chamber, dimension);
        model.confirmed().map(claim).collect()
    }

    fn of_chamber(name: String, chamber: &Chamber, dimension: usize) -> Claim {
        Claim {
            name,
            cone: Some(chamber.cone.clone()),
            exceptional: Some(chamber.exceptional.clone()),
            period_index: Some(chamber.period_index()),
            volume: Some(chamber.formula.volume(dimension)),
            c2: None,
            formula: Some(chamber.formula.clone()),
        }
    }
}

/// Whether a model is certain of any formula, and so of the kind of variety.
pub fn is_settled(model: &Model) -> bool {
    model.k3.is_some()
        || model.mori.is_some()
        || model.chambers.iter().any(|chamber| chamber.certain_cone().is_some())
}

impl OtherSide {
    pub fn outer_forms(&self) -> impl Iterator<Item = &Vector> {
        self.effective_facets.iter().chain(&self.effective_bounds)
    }

    /// Rays that are known to lie in the effective cone.
    pub fn rays(&self) -> impl Iterator<Item = &Vector> {
        let cones = self.chambers.iter().flat_map(|claim| &claim.cone);
        self.effective_rays.iter().chain(cones.flat_map(Cone::rays))
    }

    /// The confirmed results of a model. Its chambers keep their numbers, with a prime.
    pub fn of_model(model: &Model) -> OtherSide {
        let (chambers, is_settled) = (Claim::all(model, "'"), is_settled(model));
        let is_confirmed = |face: &&Face| face.is_confirmed();
        OtherSide {
            dimension: model.dimension.filter(|_| is_settled),
            calabi_yau: is_settled.then_some(model.calabi_yau),
            has_all_chambers: model.complete && !chambers.is_empty(),
            faces: model.faces.iter().filter(is_confirmed).cloned().collect(),
            effective_facets: model.effective_facets.clone(),
            effective_bounds: model.effective_bounds.clone(),
            has_all_facets: model.complete && !chambers.is_empty(),
            inner_cones: InnerCone::all(model, "'"),
            lattice: model.k3.clone(),
            chambers,
            ..OtherSide::default()
        }
    }

    /// What a geometry states, and what follows from it if that was derived.
    pub fn of_geometry(geometry: &Description, derived: Option<&Model>) -> OtherSide {
        let mut known = derived.map(OtherSide::of_model).unwrap_or_default();
        let (dimension, is_complete) = (geometry.frame.dimension, geometry.complete == Some(true));
        let mut unstated: Vec<Option<Claim>> = known.chambers.drain(..).map(Some).collect();
        // The models are in the derived chambers already, unless those come from a Cox ring.
        let are_models_used = derived.is_some() && geometry.cox.is_none();
        let models = geometry.models.iter().map(|claim| (claim, are_models_used));
        for (claim, is_used) in geometry.chambers.iter().map(|claim| (claim, false)).chain(models) {
            let mut confirmed = derived.into_iter().flat_map(Model::confirmed);
            let twin = confirmed.position(|(_, chamber)| claim.is_met_by(chamber, dimension));
            match twin.and_then(|position| unstated[position].take()) {
                Some(twin) => {
                    known.chambers.push(Claim {
                        name: claim.name.clone(),
                        c2: claim.c2.clone(),
                        ..twin
                    });
                }
                None if is_used => {}
                None => known.chambers.push(claim.clone()),
            }
        }
        for claim in unstated.into_iter().flatten() {
            known.chambers.push(Claim { name: format!("G{}", known.chambers.len() + 1), ..claim });
        }
        if !are_models_used {
            known.faces.extend(geometry.faces.iter().cloned());
        }
        let rank = geometry.frame.group.rank;
        let cones = geometry.chambers.iter().flat_map(|claim| &claim.cone);
        let rays: BTreeSet<&Vector> = cones.flat_map(Cone::rays).collect();
        let lists_all = is_complete && !rays.is_empty();
        let hull =
            (lists_all && can_find_facets(rays.len(), rank)).then(|| Cone::from_rays(rank, rays));
        if let Some(cone) = geometry.effective.as_ref().or(hull.as_ref()) {
            known.effective_facets = cone.facets().to_vec();
            known.effective_rays = cone.rays().to_vec();
            known.has_all_facets = true;
        }
        OtherSide {
            dimension: Some(dimension),
            calabi_yau: geometry.calabi_yau.or(known.calabi_yau),
            has_all_exceptional: is_complete || known.has_all_chambers,
            has_all_chambers: known.has_all_chambers || lists_all,
            is_bare_definition: geometry.definition.is_some()
                && known.chambers.is_empty()
                && known.effective_facets.is_empty(),
            exceptional: geometry.exceptional.clone(),
            symmetries: geometry.symmetries.clone(),
            ..known
        }
    }

    pub fn change_basis(&mut self, change: &Change) {
        for claim in &mut self.chambers {
            claim.cone.iter_mut().for_each(|cone| *cone = change.map.cone(cone));
            claim.exceptional.iter_mut().for_each(|classes| *classes = change.classes(classes));
            claim.formula.iter_mut().for_each(|formula| *formula = change.map.formula(formula));
            for form in claim.volume.iter_mut().chain(&mut claim.c2) {
                *form = change.polynomial(form);
            }
        }
        for face in &mut self.faces {
            (face.cone, face.formula) =
                (change.map.cone(&face.cone), change.map.formula(&face.formula));
        }
        self.exceptional.iter_mut().for_each(|classes| *classes = change.classes(classes));
        for form in self.effective_facets.iter_mut().chain(&mut self.effective_bounds) {
            *form = change.map.form(form);
        }
        for inner in &mut self.inner_cones {
            (inner.cone, inner.formula) =
                (change.map.cone(&inner.cone), change.map.formula(&inner.formula));
        }
        if let Some(K3Lattice { form, ample, curves, .. }) = &mut self.lattice {
            let rank = form.len();
            let pulled = |rows: &[Vector]| -> Vec<Vector> {
                change
                    .map
                    .inverse
                    .iter()
                    .map(|weights| vector::combination(rank, weights, rows))
                    .collect()
            };
            *form = pulled(&linear::transpose(&pulled(form), rank));
            *ample = change.class(ample);
            curves.iter_mut().for_each(|curve| *curve = change.class(curve));
        }
        self.effective_rays = change.classes(&self.effective_rays);
        self.symmetries.iter_mut().for_each(|images| *images = change.conjugate(images));
    }
}
