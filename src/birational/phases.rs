//! The paper's Mori chamber data as a graph: the small modifications of the variety, and what lies
//! beyond each facet of their nef cones.

use super::layers::Ruling;
use super::shared::is_movable;
use crate::algebra::{
    Automorphism, Cone, Descent, Int, Polynomial, Quasipolynomial, Vector, vector,
};
use crate::model::{Beyond, Chamber, ChamberId, Facet, Model, MoriData};
use crate::mori::{ChamberData, Landing, Verdict, across, vanishes_on};
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// How far along a facet a class is taken, so that one layer beyond it lies in the next chamber.
const FAR_ALONG: i64 = 1 << 20;
/// The most phases that are kept once they are derived.
const MAX_KEPT: usize = 5000;
/// The most rays of one that is derived.
const MAX_RAYS: usize = 2000;

/// One small modification.
pub struct Phase {
    /// Its chamber, if that is listed.
    pub id: Option<ChamberId>,
    /// Its nef cone, or a part of that.
    pub cone: Cone,
    /// χ of every class on it.
    pub euler: Quasipolynomial,
    pub volume: Polynomial,
    /// The inward normal of each facet, with its far side.
    pub sides: Vec<(Vector, Side)>,
}

pub enum Side {
    /// Another phase, or more of this one. The map, if there is one, leads to its coordinates.
    Small(Place, Option<Automorphism>),
    Divisorial {
        divisor: Vector,
        image_dimension: usize,
        ruling: OnceLock<Option<Ruling>>,
    },
    /// The effective cone ends.
    Outside,
    Unknown,
}

pub enum Place {
    Listed(usize),
    /// A class of the domain of the Mori chamber data.
    Around(Vector),
}

pub struct Phases<'a> {
    /// The confirmed movable chambers; or with none listed, a phase at each wall that contracts a divisor.
    pub list: Vec<Arc<Phase>>,
    /// The variety itself: the phase that is named, or the only one that there is.
    pub own: Option<Arc<Phase>>,
    model: &'a Model,
    /// By the flops that lead to them.
    derived: Mutex<FxHashMap<Vec<bool>, Arc<Phase>>>,
}

impl<'a> Phases<'a> {
    pub fn of(model: &'a Model) -> Phases<'a> {
        let dimension = model.dimension.unwrap_or(0);
        let movable: Vec<_> = model.confirmed().filter(|(_, own)| is_movable(own)).collect();
        let position = |id: ChamberId| movable.binary_search_by_key(&id, |own| own.0).ok();
        let phase = |&(id, chamber): &(ChamberId, &Chamber)| {
            let volume = chamber.formula.volume(dimension);
            let side = |facet: &Facet| {
                let Some((far, map)) = neighbour(model, chamber, facet) else {
                    let is_outer = facet.beyond == Beyond::Outside;
                    return if is_outer { Side::Outside } else { Side::Unknown };
                };
                match (position(far), &model.chamber(far).exceptional[..], map) {
                    (Some(far), _, map) => Side::Small(Place::Listed(far), map),
                    (_, [class], None) => Side::contracting(&volume, &facet.normal, class.clone()),
                    (_, [class], Some(map)) => {
                        let class = map.inverted().class(class, &model.class_group);
                        Side::contracting(&volume, &facet.normal, class)
                    }
                    _ => Side::Unknown,
                }
            };
            let sides = chamber.facets.iter().map(|own| (own.normal.clone(), side(own))).collect();
            let (cone, euler) = (chamber.cone.clone(), chamber.formula.clone());
            Arc::new(Phase { id: Some(id), cone, euler, volume, sides })
        };
        let mut list: Vec<Arc<Phase>> = movable.iter().map(phase).collect();
        let is_alone = |phase: &Arc<Phase>| {
            dimension <= 2 && list.len() == 1
                || phase.sides.iter().all(|(_, side)| side.ends_movable_cone())
        };
        let own = model.birational.nef.map_or_else(|| list.iter().position(is_alone), position);
        let own = own.map(|own| list[own].clone());
        let walked = model.mori.as_ref().filter(|_| model.birational.nef.is_none());
        let own = own.or_else(|| Phase::itself(model, walked?).map(Arc::new));
        if let Some(MoriData { data, .. }) = model.unlisted_data() {
            let walls =
                data.walls.iter().filter(|own| matches!(own.verdict, Verdict::Contraction { .. }));
            list.extend(walls.map(|wall| {
                let cone = Cone::from_rays(data.rank(), [&wall.point]);
                Arc::new(Phase::within(
                    model,
                    data,
                    &wall.point,
                    cone,
                    std::slice::from_ref(&wall.curve),
                ))
            }));
        }
        Phases { list, own, model, derived: Mutex::default() }
    }

    pub fn own(&self) -> Option<&Phase> {
        self.own.as_deref()
    }

    pub fn at(&self, place: &Place) -> Option<Arc<Phase>> {
        let (mori, class) = match place {
            Place::Listed(position) => return Some(self.list[*position].clone()),
            Place::Around(class) => {
                (self.model.mori.as_ref().filter(|own| own.confirms(class))?, class)
            }
        };
        let flopped =
            mori.data.flops.iter().map(|own| vector::dot(&own.class, class).is_negative());
        let key: Vec<bool> = flopped.collect();
        let derived = || self.derived.lock().unwrap_or_else(PoisonError::into_inner);
        let known = derived().get(&key).cloned();
        known.or_else(|| {
            let phase = Arc::new(Phase::around(self.model, mori, class));
            let mut derived = derived();
            if derived.len() < MAX_KEPT {
                derived.insert(key, phase.clone());
            }
            Some(phase)
        })
    }
}

impl Phase {
    /// The variety of some Mori chamber data, whose nef cone a symmetry may take into their domain.
    fn itself(model: &Model, mori: &MoriData) -> Option<Phase> {
        let (Landing::Domain(class), movable, frame) = mori.data.movable(&mori.nef) else {
            return None;
        };
        let phase = (movable == mori.nef && mori.confirms(&class))
            .then(|| Phase::around(model, mori, &class))?;
        let Some(frame) = frame else { return Some(phase) };
        let (group, back) = (&model.class_group, frame.inverted());
        let euler = back.formula(&phase.euler);
        let volume = euler.volume(3);
        let carried = |(normal, side): (Vector, Side)| {
            let normal = back.form(&normal);
            let side = match side {
                Side::Small(place, None) => Side::Small(place, Some(frame.clone())),
                Side::Small(place, Some(map)) => Side::Small(place, Some(frame.then(&map, group))),
                Side::Divisorial { divisor, .. } => {
                    Side::contracting(&volume, &normal, back.class(&divisor, group))
                }
                other => other,
            };
            (normal, side)
        };
        let sides = phase.sides.into_iter().map(carried).collect();
        Some(Phase { id: None, cone: back.cone(&phase.cone), euler, volume, sides })
    }

    /// The region of the domain that no flop parts from a confirmed class. If that is not all
    /// confirmed, only its χ is taken.
    fn around(model: &Model, mori: &MoriData, class: &Vector) -> Phase {
        let (data, rank) = (&mori.data, mori.data.rank());
        let flops =
            data.flops.iter().map(|own| match vector::dot(&own.class, class).is_negative() {
                true => vector::neg(&own.class),
                false => own.class.clone(),
            });
        let forms = data.inequalities().into_iter().chain(flops);
        let cone = Cone::try_from_rays(rank, forms, &|rays| rays <= MAX_RAYS).map(Cone::dual);
        let cone = cone.filter(|own| {
            own.is_pointed()
                && own.is_full_dimensional()
                && own.rays().iter().all(|ray| mori.confirms(ray))
        });
        let facets = cone.as_ref().map_or(Vec::new(), |own| own.facets().to_vec());
        let cone = cone.unwrap_or_else(|| Cone::from_rays(rank, &[] as &[Vector]));
        Phase::within(model, data, class, cone, &facets)
    }

    fn within(
        model: &Model,
        data: &ChamberData,
        class: &[Int],
        cone: Cone,
        facets: &[Vector],
    ) -> Phase {
        let euler = Quasipolynomial::polynomial(&model.class_group, data.at(class).formula());
        let volume = euler.volume(3);
        let side = |normal: &Vector| match data
            .walls
            .iter()
            .find(|own| own.curve == *normal)
            .map(|own| &own.verdict)
        {
            Some(Verdict::Contraction { divisor, .. }) => {
                Side::contracting(&volume, normal, divisor.clone())
            }
            Some(Verdict::Fibration) => Side::Outside,
            _ => {
                let beyond = just_beyond(&cone, normal);
                match data.movable(&beyond) {
                    (Landing::Domain(end), movable, map) if movable == beyond => {
                        Side::Small(Place::Around(end), map)
                    }
                    _ => Side::Unknown,
                }
            }
        };
        let sides = facets.iter().map(|normal| (normal.clone(), side(normal))).collect();
        Phase { id: None, cone, euler, volume, sides }
    }
}

fn just_beyond(cone: &Cone, normal: &[Int]) -> Vector {
    vector::sub(&vector::scale(&FAR_ALONG.into(), &cone.middle_of(normal)), &across(normal))
}

impl Side {
    /// The image has dimension k if E^(d−k)·D^k is the first such product not to vanish on the wall.
    fn contracting(volume: &Polynomial, normal: &[Int], divisor: Vector) -> Side {
        if !vector::dot(normal, &divisor).is_negative() {
            return Side::Unknown;
        }
        let mut product = volume.clone();
        let found = (0..volume.degree()).rev().find(|_| {
            product = product.derivative(&divisor);
            !vanishes_on(&product, normal)
        });
        found.map_or(Side::Unknown, |image_dimension| Side::Divisorial {
            divisor,
            image_dimension,
            ruling: OnceLock::new(),
        })
    }

    pub fn ends_movable_cone(&self) -> bool {
        matches!(self, Side::Outside | Side::Divisorial { .. })
    }
}

/// The confirmed chamber beyond a facet, or the one that a symmetry takes that chamber to.
fn neighbour(
    model: &Model,
    chamber: &Chamber,
    facet: &Facet,
) -> Option<(ChamberId, Option<Automorphism>)> {
    match facet.beyond {
        Beyond::Outside => return None,
        Beyond::Chamber(id) if model.chamber(id).is_confirmed() => return Some((id, None)),
        _ => {}
    }
    let group = &model.class_group;
    let symmetry = model.symmetry.as_ref().filter(|own| own.size() == group.width())?;
    let middle = vector::resized(&chamber.cone.middle_of(&facet.normal), group.width());
    let beyond = vector::resized(&just_beyond(&chamber.cone, &facet.normal), group.width());
    let mut map = Automorphism::identity(symmetry.size());
    let holder = |image: &[Int]| model.confirmed().find(|(_, own)| own.cone.contains(image));
    let Descent::Found((id, far)) =
        symmetry.moves().descend(group, &beyond, Some(&mut map), holder)
    else {
        return None;
    };
    let touches = far.cone.contains(&map.class(&middle, group))
        && far.cone.facets().contains(&map.form(&vector::neg(&facet.normal)));
    touches.then_some((id, Some(map)))
}
