//! The paper's recipe: all chambers and formulae from the nef cones of the small modifications,
//! their Euler characteristics and the exceptional classes.
//!
//! A big face `F` of a nef cone contracts the divisors `E` with `E·D^(d−1) = 0` on it. If they are
//! as many as its codimension, `F` and they span a chamber. Far inside `F`, iterated integral
//! Zariski subtraction is one affine map on each coset, and the formula is χ after that map.

use super::symmetries;
use crate::algebra::vector::show_all;
use crate::algebra::{
    Adjacency, Chart, ClassGroup, Cone, Int, Period, Polynomial, Quasipolynomial, Vector, vector,
};
use crate::certify::derived::{self, ChamberPart};
use crate::geometry::limits::{can_list, faces_of};
use crate::geometry::{Description, Fault, require};
use crate::model::{Face, Model};
use crate::mori::{Star, Zariski};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use rayon::prelude::*;
use std::collections::BTreeMap;

const MAX_CHAMBERS: usize = 20_000;

const TOO_PERIODIC: &str = "a formula has too many cosets to list";

struct Nef<'a> {
    key: String,
    cone: &'a Cone,
    euler: &'a Quasipolynomial,
}

/// A chamber outside the movable cone.
struct ContractedChamber {
    cone: Cone,
    /// Its movable part.
    face: Cone,
    exceptional: Vec<Vector>,
    coefficients: Vec<Zariski>,
}

/// Fills an empty model from the Mori chamber data of a geometry.
pub fn forward(geometry: &Description, model: &mut Model) -> Result<(), Fault> {
    let (group, dimension) = (&geometry.frame.group, geometry.frame.dimension);
    let (given, maps) = (given_models(geometry)?, symmetries::maps(geometry)?);
    let images = symmetries::adjoining(
        &given.iter().map(|nef| (nef.cone, nef.euler)).collect::<Vec<_>>(),
        &maps,
        dimension,
    )?;
    let image = |(cone, euler)| Nef { key: "symmetries".to_owned(), cone, euler };
    let listed = given.len();
    let nefs: Vec<Nef> =
        given.into_iter().chain(images.iter().map(|(cone, euler)| image((cone, euler)))).collect();
    check_together(&nefs, group)?;
    let contractions = contractions(&nefs, &symmetries::exceptional(geometry, &maps), dimension)?;
    // The chambers that are contracted from images alone are images too.
    let is_own = |contraction: &&ContractedChamber| {
        nefs[..listed].iter().any(|nef| nef.cone.contains(&contraction.face.interior_point()))
    };
    let own: Vec<&ContractedChamber> = contractions.iter().filter(is_own).collect();
    let exceptional = geometry.exceptional.as_deref().unwrap_or_default();
    let whole = |cause: String| Fault::new("models", cause);
    let formulae: Vec<_> = (own.par_iter())
        .map(|contraction| contraction.formula(group, &nefs, &contractions))
        .collect();
    let movable = |nef: &Nef| ChamberPart {
        cone: nef.cone.clone(),
        formula: nef.euler.clone(),
        exceptional: Vec::new(),
    };
    let mut parts: Vec<ChamberPart> = nefs[..listed].iter().map(movable).collect();
    for (ContractedChamber { cone, exceptional, .. }, formula) in own.into_iter().zip(formulae) {
        let (cone, exceptional) = (cone.clone(), exceptional.clone());
        if let Some(nef) = nefs.iter().find(|nef| nef.cone.overlaps(&cone)) {
            let classes = show_all(&exceptional);
            return Err(Fault::new(
                &nef.key,
                format!("overlaps the chamber that contracts {classes}"),
            ));
        }
        parts.extend(formula.map_err(whole)?.map(|formula| ChamberPart {
            cone,
            formula,
            exceptional,
        }));
    }
    derived::fill(model, &parts, dimension).map_err(whole)?;
    symmetries::glue(model, &maps);
    if let Some(wall) = model.unseen_wall().filter(|_| !model.is_closed_off()) {
        let wall = show_all(&wall);
        let cause = format!(
            "nothing given lies beyond the wall of {wall}, where the volume does not vanish; \
             a model or an exceptional class is missing"
        );
        require(geometry.complete != Some(true), "complete", &cause)?;
        model.warnings.push(format!("The chambers are not all there are: {cause}."));
    }
    let is_used = |class: &&Vector| parts.iter().any(|part| part.exceptional.contains(class));
    if let Some(class) = exceptional.iter().find(|class| !is_used(class)) {
        let cause =
            format!("no chamber that the models determine contracts {}", vector::show(class));
        require(!model.complete || !maps.is_empty(), "exceptional", &cause)?;
        model.warnings.push(format!("An exceptional class is unused: {cause}."));
    }
    let is_both = geometry.fano_type && model.calabi_yau;
    require(!is_both, "fano_type", "the Euler characteristics are those of a Calabi-Yau variety")?;
    model.faces = boundary(geometry, model)?;
    Ok(())
}

fn given_models(geometry: &Description) -> Result<Vec<Nef<'_>>, Fault> {
    let mut nefs: Vec<Nef> = Vec::new();
    for (at, claim) in geometry.models.iter().enumerate() {
        let key = format!("models[{at}]");
        let (Some(cone), Some(euler)) = (&claim.cone, &claim.formula) else {
            let wanted = "to compute h0 it needs `nef` and `euler`; on a Calabi-Yau threefold \
                          `intersection_numbers` and `c2` can stand for `euler`";
            return Err(Fault::new(key, wanted));
        };
        let fraction = "its Euler characteristic is not an integer on every class";
        require(euler.is_integer_valued(), &key, fraction)?;
        nefs.push(Nef { key, cone, euler });
    }
    Ok(nefs)
}

/// Checks that nef cones do not overlap, and that neighbours have the same χ on their wall.
fn check_together(nefs: &[Nef], group: &ClassGroup) -> Result<(), Fault> {
    for (at, nef) in nefs.iter().enumerate() {
        if let Some(other) = nefs[..at].iter().find(|other| other.cone.overlaps(nef.cone)) {
            return Err(Fault::new(
                &nef.key,
                format!("its nef cone overlaps that of {}", other.key),
            ));
        }
    }
    let adjacency = Adjacency::new(nefs.iter().map(|nef| nef.cone).enumerate());
    for (at, nef) in nefs.iter().enumerate() {
        for normal in nef.cone.facets() {
            let Some(other) = adjacency.beyond(nef.cone, normal).filter(|&other| other < at) else {
                continue;
            };
            let (chart, other) = (Chart::new(group, std::slice::from_ref(normal)), &nefs[other]);
            let agrees = chart.restrict(other.euler) == chart.restrict(nef.euler);
            let (other, wall) = (&other.key, show_all(&nef.cone.rays_on(normal)));
            let cause =
                format!("its Euler characteristic is not that of {other} on the wall of {wall}");
            require(agrees, &nef.key, cause)?;
        }
    }
    Ok(())
}

/// The chambers outside the movable cone, those with fewer exceptional classes first.
fn contractions(
    nefs: &[Nef],
    exceptional: &[Vector],
    dimension: usize,
) -> Result<Vec<ContractedChamber>, Fault> {
    let mut found = BTreeMap::new();
    for nef in nefs {
        let (rank, volume) = (nef.euler.group().rank, nef.euler.volume(dimension));
        let degrees: Vec<Polynomial> =
            exceptional.iter().map(|class| volume.derivative(class)).collect();
        for rays in faces_of(nef.cone).map_err(|cause| Fault::new(&nef.key, cause))? {
            let face = Cone::from_rays(rank, &rays);
            let middle = face.interior_point();
            let (size, shown) = (volume.numerator_at(&middle), vector::show(&middle));
            require(
                !size.is_negative(),
                &nef.key,
                format!("the volume of the nef class {shown} is negative"),
            )?;
            let mut contracted = Vec::new();
            for (class, degree) in exceptional.iter().zip(&degrees).filter(|_| size.is_positive()) {
                let degree = degree.numerator_at(&middle);
                if degree.is_negative() {
                    let class = vector::show(class);
                    let cause = format!(
                        "{class} is not effective: it is negative on the nef class {shown}"
                    );
                    return Err(Fault::new("exceptional", cause));
                }
                contracted.extend(degree.is_zero().then(|| class.clone()));
            }
            if contracted.len() + face.dimension() >= rank {
                let classes = show_all(&contracted);
                let dependent =
                    format!("{classes} are all contracted at {shown}, but are not independent");
                let contraction = ContractedChamber::new(rank, face, contracted);
                let contraction = contraction.ok_or(Fault::new("exceptional", dependent))?;
                found.insert((contraction.exceptional.len(), rays), contraction);
            }
        }
        require(
            found.len() <= MAX_CHAMBERS,
            "models",
            format!("there are more than {MAX_CHAMBERS} chambers"),
        )?;
    }
    Ok(found.into_values().collect())
}

impl ContractedChamber {
    fn new(rank: usize, face: Cone, exceptional: Vec<Vector>) -> Option<ContractedChamber> {
        let cone = Cone::from_rays(rank, face.rays().iter().chain(&exceptional));
        if !cone.is_full_dimensional() || face.dimension() + exceptional.len() != rank {
            return None;
        }
        let coefficients = Zariski::of_chamber(&cone, &exceptional)?;
        Some(ContractedChamber { cone, face, exceptional, coefficients })
    }

    /// The positive part of the Zariski decomposition: a form for each coordinate, over a denominator.
    fn positive_part(&self, rank: usize) -> (Vec<Vector>, Int) {
        let scale =
            self.coefficients.iter().fold(Int::ONE, |scale, each| scale.lcm(&each.denominator));
        let coordinate = |axis: usize| {
            let mut numerator = vector::scale(&scale, &vector::unit(rank, axis));
            for Zariski { class, form, denominator } in &self.coefficients {
                vector::add_multiple(&mut numerator, &-(&scale / denominator * &class[axis]), form);
            }
            numerator
        };
        ((0..rank).map(coordinate).collect(), scale)
    }

    /// The chamber's formula, or nothing if some coset subtracts into a model that is not given.
    fn formula(
        &self,
        group: &ClassGroup,
        nefs: &[Nef],
        all: &[ContractedChamber],
    ) -> Result<Option<Quasipolynomial>, String> {
        let middle = self.face.interior_point();
        let nefs: Vec<&Nef> = nefs.iter().filter(|nef| nef.cone.contains(&middle)).collect();
        let movable = nefs.iter().map(|nef| (Some(nef.euler), nef.cone, &[][..]));
        let others = all.iter().map(|other| (None, &other.cone, &other.coefficients[..]));
        let star = Star::around(&[middle], movable.chain(others));
        let land = |mut class: Vector| {
            Zariski::subtract(&self.coefficients, &mut class);
            star.settle(&mut class);
            let euler = star.movable_holders(&class).next()??;
            Some((euler.piece(&class), class))
        };
        let (rank, degree) = (group.rank, nefs[0].euler.degree());
        // The budget is shared among the chambers.
        let is_modest = |period: &Period| can_list(period.index() * all.len(), rank, degree);
        let period = self.period(group, &nefs).filter(is_modest).ok_or(TOO_PERIODIC)?;
        let Some(landings) = period.representatives().map(land).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let (forms, scale) = self.positive_part(group.rank);
        Ok(Some(Quasipolynomial::from_fn(group, period.clone(), |class| {
            let (euler, landing) = &landings[period.coset(class)];
            let coordinate = |(form, value): (&Vector, &Int)| {
                Polynomial::affine(form, &scale * value - vector::dot(form, class), scale.clone())
            };
            euler.substitute(
                group.rank,
                &forms.iter().zip(landing).map(coordinate).collect::<Vec<_>>(),
            )
        })))
    }

    /// The exceptional classes, and the classes in the span of the face that keep every χ's coset.
    fn period(&self, group: &ClassGroup, nefs: &[&Nef]) -> Option<Period> {
        let chart = Chart::new(group, self.face.equations());
        let characters = nefs.iter().flat_map(|nef| nef.euler.period().characters());
        let characters: Vec<_> =
            characters.map(|character| character.pull_back(&chart.basis)).collect();
        let steady = Period::kernel_of(&chart.group, &characters)?;
        let lift = |class: &Vector| vector::combination(group.width(), class, &chart.basis);
        let generators: Vec<Vector> =
            steady.basis().iter().map(lift).chain(self.exceptional.clone()).collect();
        Period::generated_by(group, &generators)
    }
}

/// The faces that the file gives, and those that need no vanishing theorem.
fn boundary(geometry: &Description, model: &Model) -> Result<Vec<Face>, Fault> {
    if geometry.fano_type {
        require(
            geometry.faces.is_empty(),
            "faces",
            "on a variety of Fano type they follow from the models",
        )?;
        return Ok(derived::restricted_faces(model));
    }
    let group = &model.class_group;
    let mut faces: Vec<Face> = Vec::new();
    for (at, given) in geometry.faces.iter().enumerate() {
        let (key, rays) = (format!("faces[{at}]"), given.cone.rays());
        let has_it = |cone: &Cone| {
            let holds =
                |normal: &&Vector| rays.iter().all(|ray| vector::dot(normal, ray).is_zero());
            let normals: Vec<&Vector> = cone.facets().iter().filter(holds).collect();
            let is_on =
                |ray: &&Vector| normals.iter().all(|normal| vector::dot(normal, ray).is_zero());
            cone.rays().iter().filter(is_on).eq(rays)
                && normals.iter().any(|normal| model.effective_facets.contains(normal))
        };
        let is_face = model.chambers.iter().any(|chamber| has_it(&chamber.cone));
        require(is_face, &key, "is no face of a chamber in the boundary of the effective cone")?;
        let face = derived::face(given.cone.clone(), &given.formula, given.closed);
        require(face.formula.is_integer_valued(), &key, "`h0` is not an integer on every class")?;
        faces.push(face);
    }
    // Among exceptional classes alone, a class has one section if it is their sum, else none.
    for chamber in model.chambers.iter().rev().filter(|chamber| !chamber.exceptional.is_empty()) {
        if faces.iter().any(|face| face.covers(&chamber.exceptional)) {
            continue;
        }
        let cone = Cone::from_rays(group.rank, &chamber.exceptional);
        let chart = Chart::new(group, cone.equations());
        let classes: Vec<Vector> =
            chamber.exceptional.iter().map(|class| chart.coordinates(class)).collect();
        let sums = Period::generated_by(&chart.group, &classes)
            .ok_or(Fault::new("exceptional", TOO_PERIODIC))?;
        let formula = Quasipolynomial::from_fn(&chart.group, sums.clone(), |class| {
            Polynomial::constant(chart.group.rank, i64::from(sums.coset(class) == 0).into())
        });
        faces.push(derived::face(cone, &chart.extend(&formula), true));
    }
    Ok(faces)
}
