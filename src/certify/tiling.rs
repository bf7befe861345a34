//! The images of the confirmed chambers under a group, and whether they fill the big cone.

use super::limit_rays::{element_of_infinite_order, limit_rays};
use super::thresholds::MAX_VISITED;
use crate::algebra::{Adjacency, Automorphism, Cone, Descent, Int, Vector, vector, words};
use crate::model::{
    Basis, Beyond, Chamber, ChamberId, Evidence, Facet, FacetBasis, Generator, Model, Symmetry,
};
use rustc_hash::{FxHashMap, FxHashSet};

impl Model {
    /// The group of some generators, if some movable chamber has a certain cone to give it a height.
    pub(crate) fn group_of(
        &self,
        generators: Vec<Generator>,
        domain: Vec<ChamberId>,
    ) -> Option<Symmetry> {
        let movable = self.chambers.iter().filter(|chamber| chamber.exceptional.is_empty());
        let base = movable
            .filter(|chamber| chamber.certain_cone().is_some())
            .min_by_key(|chamber| !chamber.is_confirmed())?;
        // A^(d−1)·D is positive on effective classes, for an ample A.
        let ample = vector::primitive(base.certain_cone()?.interior_point());
        let height = vector::primitive(base.formula.volume(self.dimension?).gradient(&ample));
        let free: Vec<Automorphism> =
            generators.iter().map(|generator| generator.free.clone()).collect();
        let endless = element_of_infinite_order(&free);
        let mut symmetry = Symmetry {
            limit_rays: endless.iter().flat_map(|each| limit_rays(each, &height)).collect(),
            infinite: endless.is_some(),
            products: Vec::new(),
            fills: false,
            rows_predicted: 0,
            generators,
            domain,
            height,
        };
        close(self, &mut symmetry);
        Some(symmetry).filter(|symmetry| !symmetry.generators.is_empty())
    }

    /// The image of a confirmed chamber that has a class in its interior, if no confirmed one holds that class.
    pub(crate) fn image_at(&self, class: &[Int]) -> Option<Chamber> {
        let holder = |image: &[Int]| {
            let (id, chamber) =
                self.confirmed().find(|(_, chamber)| chamber.cone.contains(image))?;
            Some(chamber.cone.contains_strictly(image).then_some(id))
        };
        let symmetry = self.symmetry.as_ref().filter(|_| holder(class).is_none())?;
        let mut frame = Automorphism::identity(symmetry.size());
        let Descent::Found(id) =
            symmetry.moves().descend(&self.class_group, class, Some(&mut frame), holder)
        else {
            return None;
        };
        Some(self.carried(id?, &frame.inverted()))
    }

    fn carried(&self, id: ChamberId, map: &Automorphism) -> Chamber {
        let source = self.chamber(id);
        let facet = |facet: &Facet| {
            let beyond =
                if facet.beyond == Beyond::Outside { Beyond::Outside } else { Beyond::Unseen };
            Facet {
                normal: map.form(&facet.normal),
                beyond,
                basis: FacetBasis::Symmetry,
                witnesses: 0,
            }
        };
        let mut facets: Vec<Facet> = source.facets.iter().map(facet).collect();
        facets.sort_by(|left, right| left.normal.cmp(&right.normal));
        let mut exceptional: Vec<Vector> =
            source.exceptional.iter().map(|class| map.class(class, &self.class_group)).collect();
        exceptional.sort();
        Chamber {
            status: source.status.clone(),
            cone: map.cone(&source.cone),
            inner: None,
            formula: map.formula(&source.formula),
            evidence: Evidence::on(Basis::Symmetry(id)),
            exceptional,
            facets,
        }
    }
}

/// Sets `products` and `fills`.
///
/// A descent ends in the Dirichlet domain, where no move lowers the height. The images that meet
/// it are visited wall by wall, and the way back from each becomes a product.
fn close(model: &Model, symmetry: &mut Symmetry) {
    let (group, identity) = (&model.class_group, Automorphism::identity(symmetry.size()));
    let maps: Vec<Automorphism> = symmetry.maps().cloned().collect();
    let words = words(&maps, group);
    let confirmed =
        || symmetry.domain.iter().copied().filter(|&id| model.chamber(id).is_confirmed());
    let adjacency = Adjacency::new(confirmed().map(|id| (id, &model.chamber(id).cone)));
    // The word that carries the far side of a facet into the domain, and the chamber that it becomes.
    let mut neighbours: FxHashMap<(ChamberId, usize), Option<(&Automorphism, ChamberId)>> =
        FxHashMap::default();
    let neighbour = |id: ChamberId, normal: &Vector| {
        adjacency.beyond_after(&model.chamber(id).cone, normal, &words)
    };
    let rise =
        |map: &Automorphism| vector::sub(&map.inverted().form(&symmetry.height), &symmetry.height);
    let mut bounds: Vec<Vector> =
        maps.iter().flat_map(|map| [rise(map), rise(&map.inverted())]).collect();
    let mut pending: std::collections::VecDeque<_> =
        confirmed().map(|id| (identity.clone(), id)).collect();
    let mut seen: FxHashSet<Vector> =
        confirmed().map(|id| model.chamber(id).cone.interior_point()).collect();
    let (mut products, mut fills) = (Vec::new(), !pending.is_empty());
    while let Some((back, id)) = pending.pop_front() {
        let facets = model.chamber(id).facets.iter().enumerate();
        for (place, facet) in facets.filter(|(_, facet)| facet.beyond != Beyond::Outside) {
            let next =
                *neighbours.entry((id, place)).or_insert_with(|| neighbour(id, &facet.normal));
            let Some((word, other)) = next.filter(|_| seen.len() < MAX_VISITED) else {
                fills = false;
                continue;
            };
            let back = back.then(word, group);
            let image = back.inverted().cone(&model.chamber(other).cone);
            if seen.insert(image.interior_point())
                && Cone::from_inequalities(group.rank, image.facets().iter().chain(&bounds))
                    .is_full_dimensional()
            {
                if !products.contains(&back) {
                    bounds.push(rise(&back));
                    products.push(back.clone());
                }
                pending.push_back((back, other));
            }
        }
    }
    if !fills {
        // Inner cones are not walked, but most of their images near the domain are one move away.
        let moves = maps.iter().flat_map(|map| [map.clone(), map.inverted()]);
        moves.for_each(|map| products.extend((!products.contains(&map)).then_some(map)));
    }
    (symmetry.products, symmetry.fills) = (products, fills);
}
