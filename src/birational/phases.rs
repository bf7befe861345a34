//! The paper's Mori chamber data as a graph: the small modifications of the variety, and what lies
//! beyond each facet of their nef cones.

use super::shared::is_movable;
use crate::algebra::{
    Automorphism, Cone, Descent, Int, Polynomial, Quasipolynomial, Vector, vector,
};
use crate::model::{Beyond, Chamber, ChamberId, Facet, Model};
use crate::mori::{across, vanishes_on};

/// How far along a facet a class is taken, so that one layer beyond it lies in the next chamber.
const FAR_ALONG: i64 = 1 << 20;

/// One small modification.
pub struct Phase<'a> {
    pub id: ChamberId,
    /// Its nef cone.
    pub cone: &'a Cone,
    /// χ of every class on it.
    pub euler: &'a Quasipolynomial,
    pub volume: Polynomial,
    /// The inward normal of each facet, with its far side.
    pub sides: Vec<(&'a Vector, Side)>,
}

pub enum Side {
    /// The phase at a position in the list, to whose coordinates the map leads if there is one.
    Small(usize, Option<Automorphism>),
    Divisorial {
        divisor: Vector,
        image_dimension: usize,
    },
    /// The effective cone ends.
    Outside,
    Unknown,
}

pub struct Phases<'a> {
    /// The confirmed ones.
    pub list: Vec<Phase<'a>>,
    /// The position of the variety itself: the one that is named, or the only one that there is.
    pub own: Option<usize>,
}

impl<'a> Phases<'a> {
    pub fn of(model: &'a Model) -> Phases<'a> {
        let dimension = model.dimension.unwrap_or(0);
        let movable: Vec<_> = model.confirmed().filter(|(_, own)| is_movable(own)).collect();
        let position = |id: ChamberId| movable.binary_search_by_key(&id, |own| own.0).ok();
        let phase = |&(id, chamber): &(ChamberId, &'a Chamber)| {
            let volume = chamber.formula.volume(dimension);
            let side = |facet: &Facet| {
                let Some((far, map)) = neighbour(model, chamber, facet) else {
                    let is_outer = facet.beyond == Beyond::Outside;
                    return if is_outer { Side::Outside } else { Side::Unknown };
                };
                match (position(far), &model.chamber(far).exceptional[..], map) {
                    (Some(far), _, map) => Side::Small(far, map),
                    (_, [class], None) => Side::contracting(&volume, &facet.normal, class.clone()),
                    (_, [class], Some(map)) => {
                        let class = map.inverted().class(class, &model.class_group);
                        Side::contracting(&volume, &facet.normal, class)
                    }
                    _ => Side::Unknown,
                }
            };
            let sides = chamber.facets.iter().map(|facet| (&facet.normal, side(facet))).collect();
            Phase { id, cone: &chamber.cone, euler: &chamber.formula, volume, sides }
        };
        let list: Vec<Phase> = movable.iter().map(phase).collect();
        let is_alone = |phase: &Phase| {
            dimension <= 2 && list.len() == 1
                || phase.sides.iter().all(|(_, side)| side.ends_movable_cone())
        };
        let own = model.birational.nef.map_or_else(|| list.iter().position(is_alone), position);
        Phases { list, own }
    }

    pub fn own(&self) -> Option<&Phase<'a>> {
        self.own.map(|own| &self.list[own])
    }
}

impl Side {
    /// The image has dimension k if E^(d−k)·D^k is the first such product not to vanish on the wall.
    fn contracting(volume: &Polynomial, normal: &[Int], divisor: Vector) -> Side {
        let mut product = volume.clone();
        let found = (0..volume.degree()).rev().find(|_| {
            product = product.derivative(&divisor);
            !vanishes_on(&product, normal)
        });
        found.map_or(Side::Unknown, |image_dimension| Side::Divisorial { divisor, image_dimension })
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
    let step = vector::resized(&across(&facet.normal), group.width());
    let beyond = vector::sub(&vector::scale(&FAR_ALONG.into(), &middle), &step);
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
