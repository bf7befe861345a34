//! What the formulae say of the minimal models, and of the effective and the movable cone.

use super::formula::{Character, Polynomial};
use super::subtraction::Subtraction;
use crate::algebra::Int;
use crate::model::{self, Chamber, ChamberId, ChamberReading, Marked, Model};

impl Model {
    /// The minimal model of each chamber, in the order of the chambers.
    pub fn minimal_models(&self) -> impl Iterator<Item = MinimalModel<'_>> {
        let pairs = self.chambers.iter().zip(&self.birational.chambers);
        (0..).map(ChamberId).zip(pairs).map(|(id, (chamber, reading))| MinimalModel {
            id,
            chamber,
            reading,
        })
    }

    /// The chamber that was [named](Model::name_nef) as the nef cone of the variety itself.
    pub fn nef(&self) -> Option<ChamberId> {
        self.birational.nef
    }

    /// The hull of the confirmed chambers.
    pub fn effective_cone(&self) -> Option<Marked<Hull<'_>>> {
        Some(self.birational.effective_cone.as_ref()?.view(Hull))
    }

    /// The hull of the confirmed chambers without exceptional classes.
    pub fn movable_cone(&self) -> Option<Marked<Hull<'_>>> {
        Some(self.birational.movable_cone.as_ref()?.view(Hull))
    }
}

/// The cone that some chambers span.
#[derive(Clone, Copy, Debug)]
pub struct Hull<'a>(&'a model::Hull);

impl<'a> Hull<'a> {
    /// The primitive extremal rays.
    pub fn rays(self) -> &'a [Vec<Int>] {
        &self.0.rays
    }

    /// Forms that are not negative on the true cone: all its facets if it is whole, and else the
    /// established ones.
    pub fn facets(self) -> Vec<Vec<Int>> {
        self.0.inequalities()
    }

    /// False when the true cone may be larger.
    pub fn is_whole(self) -> bool {
        self.0.whole
    }
}

/// The variety on which the classes of a chamber become nef. `D` stands for its pushforward there.
#[derive(Clone, Copy, Debug)]
pub struct MinimalModel<'a> {
    id: ChamberId,
    chamber: &'a Chamber,
    reading: &'a ChamberReading,
}

impl<'a> MinimalModel<'a> {
    /// The position of its chamber.
    pub fn id(self) -> ChamberId {
        self.id
    }

    /// Its chamber.
    pub fn chamber(self) -> &'a Chamber {
        self.chamber
    }

    /// The polynomial `D^d`.
    pub fn volume(self) -> Marked<Polynomial<'a>> {
        self.reading.volume.view(Polynomial)
    }

    /// A polynomial in which the coefficient of `a²b` is the product `A·A·B` of the basis classes.
    pub fn intersection_numbers(self) -> Marked<Polynomial<'a>> {
        self.reading.intersections.view(|own| Polynomial(&own.numbers))
    }

    /// The polynomial `K·D^(d−1)`.
    pub fn canonical_degree(self) -> Marked<Polynomial<'a>> {
        self.reading.intersections.view(|own| Polynomial(&own.canonical))
    }

    /// `c2·D` on a Calabi–Yau threefold, from the trivial coset.
    pub fn second_chern(self) -> Option<Marked<Polynomial<'a>>> {
        let chern = self.reading.intersections.value.second_chern.as_ref()?;
        Some(self.reading.intersections.view(|_| Polynomial(chern)))
    }

    /// The pushforward to its class group.
    pub fn contraction(self) -> Marked<Contraction<'a>> {
        self.reading.contraction.view(Contraction)
    }

    /// A basis of the classes whose addition never changes the chamber's formula.
    pub fn invariant_classes(self) -> Marked<&'a [Vec<Int>]> {
        self.reading.invariant.view(Vec::as_slice)
    }

    /// Nothing on a movable chamber, nor where the facets do not give the Zariski coefficients.
    pub fn subtraction(self) -> Option<Marked<Subtraction<'a>>> {
        let map = self.reading.subtraction.as_ref()?;
        Some(Marked { mark: map.mark, value: Subtraction(map) })
    }
}

/// The map to the class group modulo a chamber's exceptional classes.
#[derive(Clone, Copy, Debug)]
pub struct Contraction<'a>(&'a model::ContractedGroup);

impl<'a> Contraction<'a> {
    /// Its free coordinates, as forms in all coordinates. Their number is the Picard rank.
    pub fn free(self) -> &'a [Vec<Int>] {
        &self.0.free
    }

    /// Its torsion coordinates.
    pub fn torsion(self) -> impl ExactSizeIterator<Item = Character<'a>> {
        self.0.torsion.iter().map(Character)
    }
}
