//! From cones with formulae to the chambers of a model: merging, neighbours and outer facets.

use crate::algebra::{Chart, Cone, Int, Quasipolynomial, Vector, linear, vector};
use crate::model::{Beyond, Chamber, ChamberId, Evidence, Face, Facet, FacetBasis, Model, Status};
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::collections::{BTreeSet, btree_set};

const MAX_FACES: usize = 200_000;

/// A full-dimensional cone with one formula. Cells meet face to face.
pub struct Cell {
    pub cone: Cone,
    pub formula: Quasipolynomial,
    pub exceptional: Vec<Vector>,
}

/// For the rays of each facet, the positions of the cones that have it.
pub fn sides<'a>(cones: impl Iterator<Item = &'a Cone>) -> FxHashMap<Vec<Vector>, Vec<usize>> {
    let mut sides = FxHashMap::<_, Vec<usize>>::default();
    for (position, cone) in cones.enumerate() {
        for normal in cone.facets() {
            sides.entry(cone.rays_on(normal)).or_default().push(position);
        }
    }
    sides
}

/// Whether the interiors of two full-dimensional cones meet.
pub fn overlap(left: &Cone, right: &Cone) -> bool {
    let shuts_out = |cone: &Cone, other: &Cone| {
        let is_behind =
            |normal| other.rays().iter().all(|ray| !vector::dot(normal, ray).is_positive());
        cone.facets().iter().any(|normal| is_behind(normal))
    };
    !shuts_out(left, right)
        && !shuts_out(right, left)
        && left.intersect(right).is_full_dimensional()
}

/// The rays of every face of a pointed cone, but the origin and the cone itself.
pub fn proper_faces(cone: &Cone) -> Result<btree_set::IntoIter<Vec<Vector>>, String> {
    let mut faces = BTreeSet::new();
    let mut pending = vec![cone.rays().to_vec()];
    while let Some(rays) = pending.pop() {
        for normal in cone.facets() {
            let on_facet = rays.iter().filter(|ray| !vector::dot(normal, ray).is_positive());
            let face: Vec<Vector> = on_facet.cloned().collect();
            if !face.is_empty() && faces.insert(face.clone()) {
                pending.push(face);
            }
        }
        if faces.len() > MAX_FACES {
            return Err(format!("a chamber has more than {MAX_FACES} faces"));
        }
    }
    Ok(faces.into_iter())
}

/// A face whose formula is the given one, written with the fewest terms that its span needs.
pub fn face(cone: Cone, formula: &Quasipolynomial, closed: bool) -> Face {
    let chart = Chart::new(formula.group(), cone.equations());
    let formula = chart.extend(&chart.restrict(formula));
    Face { status: Status::Confirmed, cone, closed, formula, evidence: Evidence::from_geometry() }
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

/// Whether a cone lies in a face that holds on its closure.
pub fn is_covered(faces: &[Face], rays: &[Vector]) -> bool {
    faces.iter().any(|face| face.closed && rays.iter().all(|ray| face.cone.contains(ray)))
}

/// The chamber that cells with one formula fill.
fn merge(cells: &[&Cell]) -> Result<Chamber, String> {
    let formula = cells[0].formula.clone();
    let cone = match cells {
        [only] => only.cone.clone(),
        _ => Cone::from_rays(formula.group().rank, cells.iter().flat_map(|cell| cell.cone.rays())),
    };
    for (rays, owners) in sides(cells.iter().map(|cell| &cell.cone)) {
        let holds =
            |normal: &Vector| rays.iter().all(|ray| !vector::dot(normal, ray).is_positive());
        if owners.len() == 1 && !cone.facets().iter().any(holds) {
            let class = vector::show(&cone.interior_point());
            return Err(format!("the cones that share the formula near {class} are not convex"));
        }
    }
    let exceptional: BTreeSet<&Vector> = cells.iter().flat_map(|cell| &cell.exceptional).collect();
    Ok(Chamber {
        status: Status::Confirmed,
        exceptional: exceptional.into_iter().cloned().collect(),
        facets: Vec::new(),
        inner: None,
        evidence: Evidence::from_geometry(),
        cone,
        formula,
    })
}

/// Sets a model's chambers, the movable ones first, its outer facets and whether it is complete.
pub fn fill(model: &mut Model, cells: &[Cell], dimension: usize) -> Result<(), String> {
    let mut groups: Vec<Vec<&Cell>> = Vec::new();
    let mut by_formula = FxHashMap::default();
    for cell in cells {
        let position = *by_formula.entry(&cell.formula).or_insert(groups.len());
        groups.resize(groups.len().max(position + 1), Vec::new());
        groups[position].push(cell);
    }
    let mut chambers: Vec<Chamber> =
        groups.iter().map(|group| merge(group)).collect::<Result<_, _>>()?;
    chambers.sort_by_cached_key(|chamber| (chamber.exceptional.len(), chamber.rays().to_vec()));
    let sides = sides(chambers.iter().map(|chamber| &chamber.cone));
    let mut outer = BTreeSet::new();
    for (position, chamber) in chambers.iter_mut().enumerate() {
        let (volume, inside) = (chamber.formula.volume(dimension), chamber.cone.interior_point());
        if !volume.numerator_at(&inside).is_positive() {
            return Err(format!("the volume at {} is not positive", vector::show(&inside)));
        }
        for normal in chamber.cone.facets() {
            let rays = chamber.cone.rays_on(normal);
            let beyond = match sides[&rays].iter().find(|&&other| other != position) {
                Some(&other) => Beyond::Chamber(ChamberId(other)),
                None if volume.on_span(&linear::hermite(rays)).is_zero() => Beyond::Outside,
                None => Beyond::Unseen,
            };
            outer.extend((beyond == Beyond::Outside).then(|| normal.clone()));
            let (normal, basis) = (normal.clone(), FacetBasis::Geometry);
            chamber.facets.push(Facet { normal, beyond, basis, witnesses: 0 });
        }
    }
    let is_outside = |ray: &[Int]| outer.iter().any(|form| vector::dot(form, ray).is_negative());
    if let Some(ray) = chambers.iter().flat_map(Chamber::rays).find(|ray| is_outside(ray)) {
        return Err(format!("{} lies beyond a facet where the volume vanishes", vector::show(ray)));
    }
    model.dimension = Some(dimension);
    model.calabi_yau = chambers.iter().all(|chamber| chamber.formula.has_parity(dimension));
    model.effective_facets = outer.into_iter().collect();
    model.chambers = chambers;
    model.complete = model.closes_up();
    Ok(())
}

/// The rays of a wall whose far side the model does not list, as text.
pub fn unseen_wall(model: &Model) -> Option<String> {
    model.chambers.iter().find_map(|chamber| {
        let facet = chamber.facets.iter().find(|facet| facet.beyond == Beyond::Unseen)?;
        Some(show_all(&chamber.cone.rays_on(&facet.normal)))
    })
}

/// A list of classes as people write it.
pub fn show_all(classes: &[Vector]) -> String {
    let shown: Vec<String> = classes.iter().map(|class| vector::show(class)).collect();
    if shown.is_empty() { "none".to_owned() } else { shown.join(", ") }
}
