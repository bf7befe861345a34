//! Models that rest on what the user gave, a Cox ring or Mori chamber data, and on no value of h0.
//!
//! The premises are believed. What is checked is that the cones fit together as chambers do.

use super::Warrant;
use super::listing::join;
use crate::algebra::{Adjacency, Chart, Cone, Int, Quasipolynomial, Vector, vector};
use crate::model::{Beyond, Chamber, Evidence, Face, Facet, FacetBasis, Model, Status};
use crate::mori::vanishes_on;
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A full-dimensional cone with one formula. Parts meet face to face, and those with one formula
/// make a chamber.
pub struct ChamberPart {
    pub cone: Cone,
    pub formula: Quasipolynomial,
    pub exceptional: Vec<Vector>,
}

/// A face whose formula is the given one, written with the fewest terms that its span needs.
pub fn face(cone: Cone, formula: &Quasipolynomial, closed: bool) -> Face {
    let chart = Chart::new(formula.group(), cone.equations());
    let formula = chart.extend(&chart.restrict(formula));
    Face {
        status: Status::Confirmed(Warrant::DERIVED),
        cone,
        closed,
        formula,
        evidence: Evidence::from_geometry(),
    }
}

/// A face just as a geometry file states it.
pub fn asserted_face(cone: Cone, formula: Quasipolynomial, closed: bool) -> Face {
    let status = Status::Confirmed(Warrant::ASSERTED);
    Face { status, cone, closed, formula, evidence: Evidence::from_geometry() }
}

/// The outer facets with their chambers' formulae, as they hold on a variety of Fano type.
pub fn restricted_faces(model: &Model) -> Vec<Face> {
    let mut faces = Vec::new();
    for chamber in model.chambers.iter().filter(|_| model.class_group.rank > 1) {
        for facet in chamber.facets.iter().filter(|facet| facet.beyond == Beyond::Outside) {
            faces.push(face(chamber.cone.face(&facet.normal), &chamber.formula, true));
        }
    }
    faces
}

/// The chamber that parts with one formula fill.
fn merge(parts: &[&ChamberPart]) -> Result<Chamber, String> {
    let formula = parts[0].formula.clone();
    let cone = match parts {
        [only] => only.cone.clone(),
        _ => Cone::from_rays(formula.group().rank, parts.iter().flat_map(|part| part.cone.rays())),
    };
    let adjacency = Adjacency::new(parts.iter().map(|part| ((), &part.cone)));
    let is_inner_or_outer = |own: &Cone, normal: &Vector| {
        cone.facets().contains(normal) || adjacency.beyond(own, normal).is_some()
    };
    if !parts
        .iter()
        .all(|part| part.cone.facets().iter().all(|normal| is_inner_or_outer(&part.cone, normal)))
    {
        let class = vector::show(&cone.interior_point());
        return Err(format!("the cones that share the formula near {class} are not convex"));
    }
    let exceptional: BTreeSet<&Vector> = parts.iter().flat_map(|part| &part.exceptional).collect();
    Ok(Chamber {
        status: Status::Confirmed(Warrant::DERIVED),
        exceptional: exceptional.into_iter().cloned().collect(),
        facets: Vec::new(),
        inner: None,
        evidence: Evidence::from_geometry(),
        cone,
        formula,
    })
}

/// Sets a model's chambers, the movable ones first, its outer facets and whether it is complete.
pub fn fill(model: &mut Model, parts: &[ChamberPart], dimension: usize) -> Result<(), String> {
    let mut groups: Vec<Vec<&ChamberPart>> = Vec::new();
    let mut by_formula = FxHashMap::default();
    for part in parts {
        let position = *by_formula.entry(&part.formula).or_insert(groups.len());
        groups.resize(groups.len().max(position + 1), Vec::new());
        groups[position].push(part);
    }
    let mut chambers: Vec<Chamber> =
        groups.iter().map(|group| merge(group)).collect::<Result<_, _>>()?;
    chambers.sort_by_cached_key(|chamber| (chamber.exceptional.len(), chamber.rays().to_vec()));
    for chamber in &mut chambers {
        let (volume, inside) = (chamber.formula.volume(dimension), chamber.cone.interior_point());
        if !volume.numerator_at(&inside).is_positive() {
            return Err(format!("the volume at {} is not positive", vector::show(&inside)));
        }
        let facet = |normal: &Vector| Facet {
            normal: normal.clone(),
            beyond: if vanishes_on(&volume, normal) { Beyond::Outside } else { Beyond::Unseen },
            basis: FacetBasis::Geometry,
            witnesses: 0,
        };
        chamber.facets = chamber.cone.facets().iter().map(facet).collect();
    }
    model.dimension = Some(dimension);
    model.calabi_yau = chambers.iter().all(|chamber| chamber.formula.has_parity(dimension));
    model.chambers = chambers;
    join(model);
    let is_outside =
        |ray: &[Int]| model.outer_forms().any(|form| vector::dot(form, ray).is_negative());
    match model.chambers.iter().flat_map(Chamber::rays).find(|ray| is_outside(ray)) {
        Some(ray) => {
            Err(format!("{} lies beyond a facet where the volume vanishes", vector::show(ray)))
        }
        None => Ok(()),
    }
}
