//! Integral Zariski subtraction, from the paper's section "Subtraction".
//!
//! A chamber is `F + Σ R₊ E_i`, with `F` a face of the movable cone and prime exceptional divisors
//! `E_i`. A class `P + Σ λ_i E_i` in it keeps its sections when `Σ ⌈λ_i⌉ E_i` is taken off.

use crate::algebra::{Cone, Int, Vector, linear, vector};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Serialize};

/// Algorithm 1 ends on any true model, in a few steps; this bounds it on any other.
pub const MAX_SUBTRACTIONS: usize = 10_000;

/// The coefficient `λ(D) = form·D / denominator` of an exceptional class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Zariski {
    pub class: Vector,
    /// A primitive form in the free coordinates: the chamber's one facet that misses `class`.
    pub form: Vector,
    /// `form·class`, which is positive.
    pub denominator: Int,
}

/// What one step did to a class.
#[derive(Clone, Copy)]
pub struct Step {
    pub moved: bool,
    /// Whether some coefficient was not an integer. If none was, the class is now movable.
    pub rounded: bool,
}

impl Zariski {
    /// One step, given a chamber's coefficients. Torsion residues are left unreduced.
    #[inline]
    pub fn subtract(coefficients: &[Zariski], class: &mut [Int]) -> Step {
        let mut step = Step { moved: false, rounded: false };
        // Each form vanishes on the other exceptional classes, so the order does not matter.
        for Zariski { class: exceptional, form, denominator } in coefficients {
            let mut multiple = -vector::dot(form, class);
            if !denominator.is_one() {
                step.rounded |= !multiple.is_multiple_of(denominator);
                multiple = multiple.div_floor(denominator);
            }
            step.moved |= !multiple.is_zero();
            vector::add_multiple(class, &multiple, exceptional);
        }
        step
    }

    /// The coefficients of a chamber, if each exceptional class is missed by a facet of its own.
    pub fn of_chamber(cone: &Cone, exceptional: &[Vector]) -> Option<Vec<Zariski>> {
        let all: Vec<Zariski> =
            exceptional.iter().map(|class| Zariski::of(cone, class)).collect::<Option<_>>()?;
        let forms: Vec<Vector> = all.iter().map(|zariski| zariski.form.clone()).collect();
        (all.len() < cone.dimension() && linear::rank(&forms) == all.len()).then_some(all)
    }

    /// The coefficient of one exceptional class, if exactly one facet misses it.
    pub fn of(cone: &Cone, class: &Vector) -> Option<Zariski> {
        let mut facets = cone.facets().iter().filter(|form| !vector::dot(form, class).is_zero());
        let (form, None) = (facets.next()?, facets.next()) else { return None };
        let denominator = Some(vector::dot(form, class)).filter(Int::is_positive)?;
        Some(Zariski { class: class.clone(), form: form.clone(), denominator })
    }
}

/// The chamber beyond the facet of `near` on which a prime divisor is contracted.
pub fn contracted_cone(near: &Cone, normal: &[Int], class: &Vector) -> Cone {
    Cone::from_rays(normal.len(), near.rays_on(normal).iter().chain([class]))
}

/// The chambers around a face of the movable cone, seen from deep inside that face.
///
/// Far out, a class is a huge multiple of an inner point of the face plus an offset, so only the
/// facets through the face matter, and Algorithm 1 acts on the offset alone.
pub struct Star<'a, Id> {
    members: Vec<(Id, Vec<&'a Vector>, &'a [Zariski])>,
}

impl<'a, Id: Copy> Star<'a, Id> {
    /// Of some chambers with their coefficients, those that have the face in their movable part.
    pub fn around(
        face: &[Vector],
        chambers: impl Iterator<Item = (Id, &'a Cone, &'a [Zariski])>,
    ) -> Star<'a, Id> {
        let holds_face = |form: &Vector| face.iter().all(|ray| vector::dot(form, ray).is_zero());
        let members = chambers.filter(|(_, cone, coefficients)| {
            face.iter().all(|ray| cone.contains(ray))
                && coefficients.iter().all(|zariski| holds_face(&zariski.form))
        });
        let through = |cone: &'a Cone| cone.facets().iter().filter(|f| holds_face(f)).collect();
        Star { members: members.map(|(id, cone, own)| (id, through(cone), own)).collect() }
    }

    fn holders(&self, offset: &[Int]) -> impl Iterator<Item = (Id, &'a [Zariski])> {
        let holds = move |form: &&Vector| !vector::dot(form, offset).is_negative();
        let holders = self.members.iter().filter(move |(_, facets, _)| facets.iter().all(holds));
        holders.map(|(id, _, coefficients)| (*id, *coefficients))
    }

    /// The movable chambers that hold an offset.
    pub fn movable_holders(&self, offset: &[Int]) -> impl Iterator<Item = Id> {
        self.holders(offset).filter(|(_, own)| own.is_empty()).map(|(id, _)| id)
    }

    /// Subtracts until the offset is movable or no chamber moves it. Returns the chambers used.
    pub fn settle(&self, offset: &mut [Int]) -> Vec<Id> {
        let mut via = Vec::new();
        while via.len() < MAX_SUBTRACTIONS && self.movable_holders(offset).next().is_none() {
            let Some((id, coefficients)) = self.holders(offset).next() else { break };
            if !Zariski::subtract(coefficients, offset).moved {
                break;
            }
            via.push(id);
        }
        via
    }
}
