//! The chambers and faces that Mori chamber data determine, listed while they are few.
//!
//! The movable ones are the regions into which the flops cut the domain. Each of their big faces
//! that contracts as many divisors as its codimension spans a further chamber with those. Deep inside
//! a chamber or a face, Algorithm 1 is one polynomial on each coset, which its values give.

use super::symmetries;
use crate::algebra::combinatorics::sum;
use crate::algebra::{
    Automorphism, Chart, ClassGroup, Cone, Int, Period, Polynomial, Quasipolynomial, Rational,
    Vector, cone_around, linear, orbit, transform, vector,
};
use crate::certify::derived::{self, ChamberPart};
use crate::limit::Limit;
use crate::model::{Model, MoriData};
use crate::mori::{ChamberData, Flopped, Landing};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// The most chambers that are listed, and the most cosets of all their formulae.
const MAX_CHAMBERS: usize = 1200;
const MAX_COSETS: usize = 12_000;
/// The images under a finite group are listed too, up to so many chambers in all.
const MAX_WITH_IMAGES: usize = 200;
/// The most faces of one chamber.
const MAX_FACES: usize = 20_000;
/// So many times a class inside a cone is deep inside it, beside any class that stands for a coset.
const DEPTH: i64 = 1 << 12;

/// The movable chambers that meet the domain.
struct Movable<'a> {
    chambers: Vec<(Cone, Flopped<'a>)>,
    /// The symmetries that carry the far sides of their walls back into the domain.
    maps: Vec<Automorphism>,
}

fn scaled_sum(length: usize, classes: &[Vector]) -> Vector {
    vector::scale(&DEPTH.into(), &sum(length, classes))
}

impl<'a> Movable<'a> {
    /// The chamber around a class of the domain. Where it reaches beyond a gluing, the images of the
    /// domain's walls bound it, and those are added to the hyperplanes.
    fn around(
        data: &ChamberData,
        point: &Vector,
        hyperplanes: &mut BTreeSet<Vector>,
    ) -> Option<Cone> {
        let own = data
            .flops
            .iter()
            .map(|own| &own.class)
            .chain(data.walls.iter().map(|wall| &wall.curve));
        let own: Vec<&Vector> = own.collect();
        loop {
            let cone = cone_around(
                point,
                own.iter().copied().chain(hyperplanes.iter()).chain(&data.outer_bounds()),
                MAX_FACES,
            )?;
            let known = hyperplanes.len();
            // The images of the domain on the way from the class to each ray.
            let ends = cone.rays().iter().filter(|_| !data.gluings.is_empty()).flat_map(|ray| {
                let [near, far] = [point, ray].map(|own| vector::dot(&data.height, own));
                let weights = (0..12).map(move |step| {
                    [far.clone(), &near * Int::from(2).pow(step) / Int::from(16) + Int::ONE]
                });
                weights
                    .map(|own| vector::combination(ray.len(), &own, &[point.clone(), ray.clone()]))
            });
            for back in ends.filter_map(|end| data.movable(&end).2).map(|frame| frame.inverted()) {
                hyperplanes.extend(
                    own.iter().map(|form| back.form(form)).filter(|form| cone.is_cut_by(form)),
                );
            }
            if hyperplanes.len() == known {
                return Some(cone);
            }
        }
    }

    fn all(mori: &'a MoriData, limit: &Limit) -> Option<Movable<'a>> {
        let (data, mut hyperplanes) = (&mori.data, BTreeSet::new());
        let mut found = Movable { chambers: Vec::new(), maps: Vec::new() };
        let mut pending = VecDeque::from([data.general_ample()]);
        let mut rejected: Vec<Cone> = Vec::new();
        while let Some(point) = pending.pop_front() {
            (found.chambers.len() + rejected.len() <= MAX_CHAMBERS && limit.check().is_ok())
                .then_some(())?;
            if found
                .chambers
                .iter()
                .map(|own| &own.0)
                .chain(&rejected)
                .any(|cone| cone.contains(&point))
            {
                continue;
            }
            let (cone, model) = (Movable::around(data, &point, &mut hyperplanes)?, data.at(&point));
            // A ray that is movable, and has the volume that this chamber gives it, lies beyond no further wall.
            let is_ray = |ray: &Vector| match data.movable(ray) {
                (Landing::Domain(end), movable, _) => {
                    movable == *ray
                        && mori.confirms(&end)
                        && data.at(&end).cube(&end) == model.cube(ray)
                }
                _ => false,
            };
            if !cone.rays().iter().all(is_ray) {
                (!mori.closed).then(|| rejected.push(cone))?;
                continue;
            }
            for normal in cone.facets() {
                let beyond = cone.just_beyond(normal);
                if let (Landing::Domain(end), movable, frame) = data.movable(&beyond)
                    && movable == beyond
                {
                    found.maps.extend(frame.filter(|own| !found.maps.contains(own)));
                    pending.push_back(end);
                }
            }
            found.chambers.push((cone, model));
        }
        Some(found)
    }
}

/// A cone that some movable classes and some exceptional ones span.
struct Spanned {
    cone: Cone,
    movable: Vec<Vector>,
    exceptional: Vec<Vector>,
}

impl Spanned {
    /// Its formula, of at most some degree, where the multiples of the movable classes by `steady` keep every period.
    fn formula(&self, mori: &MoriData, degree: usize, steady: usize) -> Option<Quasipolynomial> {
        let rank = mori.data.rank();
        let chart = Chart::new(&ClassGroup::new(rank, &[]), self.cone.equations());
        let span = linear::kernel(&linear::kernel(&self.movable, rank), rank);
        let steps: Vec<Vector> =
            span.iter().map(|own| vector::scale(&steady.into(), own)).collect();
        let basis: Vec<Vector> =
            steps.iter().chain(&self.exceptional).map(|own| chart.coordinates(own)).collect();
        let period =
            Period::generated_by(&chart.group, &basis).filter(|own| own.index() <= MAX_COSETS)?;
        let weights: Vec<Vec<Rational>> = linear::identity(basis.len())
            .iter()
            .map(|unit| linear::coordinates(&basis, unit))
            .collect::<Option<_>>()?;
        let scale = weights.iter().flatten().fold(Int::ONE, |scale, own| scale.lcm(own.denom()));
        let forms: Vec<Vector> = (0..steps.len())
            .map(|at| weights.iter().map(|own| (&own[at] * &scale).to_integer()).collect())
            .collect();
        let deep = scaled_sum(rank, &[&self.movable[..], &self.exceptional].concat());
        let deep = chart.coordinates(&vector::scale(&(steady * period.index()).into(), &deep));
        let piece = |coset: Vector| {
            let start = vector::add(&coset, &deep);
            let origin = vector::combination(rank, &start, &chart.basis);
            let value = |point: &Vector| {
                Some(
                    mori.evaluate(&vector::add(&origin, &vector::combination(rank, point, &steps)))
                        .0?
                        .into(),
                )
            };
            let coordinate =
                |form: &Vector| Polynomial::affine(form, -vector::dot(form, &start), scale.clone());
            let images: Vec<Polynomial> = forms.iter().map(coordinate).collect();
            Some(
                Polynomial::interpolate(steps.len(), degree, value)?
                    .substitute(basis.len(), &images),
            )
        };
        let pieces: Vec<Polynomial> = period.representatives().map(piece).collect::<Option<_>>()?;
        Some(chart.extend(&Quasipolynomial::from_fn(&chart.group, period.clone(), |class| {
            pieces[period.coset(class)].clone()
        })))
    }
}

/// The chambers with exceptional classes that lie against some movable ones.
fn contracted(data: &ChamberData, movable: &Movable, limit: &Limit) -> Option<Vec<Spanned>> {
    let maps: Vec<Automorphism> = movable.maps.iter().chain(data.maps()).cloned().collect();
    let divisors =
        orbit(data.divisors().into_iter().cloned(), &maps, |map, own| transform(&map.images, own));
    let (rank, mut found) = (data.rank(), BTreeMap::new());
    for (cone, model) in &movable.chambers {
        (found.len() + movable.chambers.len() <= MAX_CHAMBERS && limit.check().is_ok())
            .then_some(())?;
        // A divisor that a face contracts is contracted on each ray of it.
        let squares: BTreeMap<&Vector, Vector> =
            cone.rays().iter().map(|ray| (ray, model.square(ray))).collect();
        let near: Vec<&Vector> = divisors
            .iter()
            .filter(|own| squares.values().any(|square| vector::dot(square, own).is_zero()))
            .collect();
        for rays in cone.proper_faces(MAX_FACES)? {
            let on_rays = near
                .iter()
                .filter(|own| rays.iter().all(|ray| vector::dot(&squares[ray], own).is_zero()));
            let on_rays: Vec<&Vector> = on_rays.copied().collect();
            if on_rays.is_empty() || found.contains_key(&rays) {
                continue;
            }
            let middle = sum(rank, &rays);
            let square = model.square(&middle);
            let exceptional: Vec<Vector> = on_rays
                .into_iter()
                .filter(|own| vector::dot(&square, own).is_zero())
                .cloned()
                .collect();
            if vector::dot(&square, &middle).is_positive()
                && linear::rank(&rays) + exceptional.len() == rank
            {
                let cone = Cone::from_rays(rank, rays.iter().chain(&exceptional));
                found.insert(rays.clone(), Spanned { cone, movable: rays, exceptional });
            }
        }
    }
    Some(found.into_values().collect())
}

/// Adds the faces in the boundary of the effective cone whose formula the data give.
fn add_faces(model: &mut Model, mori: &MoriData, limit: &Limit) -> Option<()> {
    let rank = mori.data.rank();
    let periods = mori.data.bases.iter().flat_map(|base| base.formula.period().characters());
    let steady = periods.fold(Int::ONE, |steady, own| steady.lcm(&own.order)).to_i64()? as usize;
    for (id, cone) in model.open_faces() {
        limit.check().ok()?;
        if model.faces.iter().any(|face| face.covers(cone.rays())) {
            continue;
        }
        let exceptional: Vec<Vector> = model
            .chamber(id)
            .exceptional
            .iter()
            .filter(|own| cone.contains(own))
            .cloned()
            .collect();
        let is_movable =
            |ray: &&Vector| !exceptional.iter().any(|own| vector::primitive(own.clone()) == **ray);
        let movable: Vec<Vector> = cone.rays().iter().filter(is_movable).cloned().collect();
        let formula_with = |movable: &[Vector]| {
            let cone = Cone::from_rays(rank, movable.iter().chain(&exceptional));
            let own = Spanned { cone, movable: movable.to_vec(), exceptional: exceptional.clone() };
            Some((own.formula(mori, 2, steady)?, own.cone))
        };
        let Some((formula, _)) = formula_with(&movable) else { continue };
        // On its own faces it can fail only where the base is smaller: over one ray, or over none.
        let holds = |part: &[Vector]| {
            formula_with(part).is_some_and(|(own, cone)| {
                let chart = Chart::new(&model.class_group, cone.equations());
                chart.restrict(&own) == chart.restrict(&formula)
            })
        };
        let over_none = (!exceptional.is_empty()).then_some(&[][..]);
        let closed = movable.chunks(1).chain(over_none).all(|part| part == movable || holds(part));
        model.faces.push(derived::face(cone, &formula, closed));
    }
    Some(())
}

/// An empty model with the chambers, faces and symmetries that its Mori chamber data determine.
/// Nothing if they are too many, or the time runs out.
pub fn listed(empty: &Model, mori: &MoriData, limit: &Limit) -> Option<Model> {
    let (mut model, movable) = (empty.clone(), Movable::all(mori, limit)?);
    let others = contracted(&mori.data, &movable, limit)?;
    let own = |(cone, flop): &(Cone, Flopped)| ChamberPart {
        cone: cone.clone(),
        formula: Quasipolynomial::polynomial(&model.class_group, flop.formula()),
        exceptional: Vec::new(),
    };
    let mut parts: Vec<ChamberPart> = movable.chambers.par_iter().map(own).collect();
    let part = |own: Spanned| {
        let formula = own.formula(mori, 3, 1).filter(|_| limit.check().is_ok())?;
        Some(ChamberPart { formula, cone: own.cone, exceptional: own.exceptional })
    };
    let cosets = |own: &Spanned| {
        let span =
            linear::kernel(&linear::kernel(&own.movable, mori.data.rank()), mori.data.rank());
        Period::generated_by(&model.class_group, &[span, own.exceptional.clone()].concat())
            .map(|own| own.index())
    };
    (others.iter().map(cosets).sum::<Option<usize>>()? <= MAX_COSETS).then_some(())?;
    parts.extend(others.into_par_iter().filter_map(part).collect::<Vec<_>>());
    derived::fill(&mut model, &parts, 3)
        .ok()
        .filter(|()| !parts.is_empty() && limit.check().is_ok())?;
    if !movable.maps.is_empty() {
        symmetries::glue(&mut model, &movable.maps);
        model.list_images(MAX_WITH_IMAGES);
    }
    (model.is_closed_off() == mori.closed).then_some(())?;
    add_faces(&mut model, mori, limit)?;
    Some(model)
}
