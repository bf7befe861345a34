//! Integral Zariski subtraction on one chamber, and the quasilinear map Φ that it settles to.
//!
//! One step is `D ↦ D − Σ ⌈λ_i(D)⌉ E_i`. Far from the chamber's boundary, the steps that
//! follow take off a class that depends only on the coset of `D` modulo `Λ_C`.

use super::{ChamberId, Mark, Marked};
use crate::algebra::{Character, Int, Vector, vector};
use crate::mori::Zariski;
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subtraction {
    /// `Verified` when `Q = P∘Φ` is proved on every coset.
    pub mark: Mark,
    /// One for each exceptional class of the chamber, in the same order.
    pub coefficients: Vec<Zariski>,
    /// Independent characters whose common kernel is `Λ_C`, where every `λ_i` is an integer.
    pub lattice: Vec<Character>,
    /// One for each coset of `Λ_C`, the lattice itself first: their number is its index.
    pub cosets: Vec<CosetMap>,
    /// Absent unless the map is verified.
    pub transient: Option<Marked<Transient>>,
}

/// Φ on one coset of `Λ_C`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CosetMap {
    /// The values of the lattice's characters.
    pub residues: Vector,
    /// The chambers in which a second, third, ... step is taken.
    pub via: Vec<ChamberId>,
    /// The class that those further steps take off; zero when one step is enough.
    pub further: Vector,
    /// The movable chambers that hold Φ(D); none if the way leaves the listed chambers.
    pub lands: Vec<ChamberId>,
    /// Whether `Q = P∘Φ` on this coset for the formula `P` of each of those chambers.
    pub identity: bool,
}

/// The classes of the chamber that Φ does not make movable: they need more steps, or are holes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Transient {
    /// Their union is that set. None is empty, and no strips means no such class.
    pub strips: Vec<Strip>,
    /// The same set class by class, when the contracted model has Picard rank 1 and it is short.
    pub families: Option<Vec<Family>>,
    /// False when the movable cone has unseen facets, which may add strips.
    pub whole: bool,
}

/// The classes `D` of the chamber and of one coset with `form·D ≤ at_most`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Strip {
    /// A position in the list of cosets.
    pub coset: usize,
    /// A form in the free coordinates that vanishes on the exceptional classes.
    pub form: Vector,
    pub at_most: Int,
}

/// A class, plus any non-negative multiples of the chamber's exceptional classes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Family {
    pub least: Vector,
    /// The steps that Algorithm 1 takes.
    pub steps: usize,
    /// The movable class that it reaches; none for a hole.
    pub reaches: Option<Vector>,
}

/// One coordinate of a step as people write it: `linear·D + Σ floors`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FloorForm {
    /// A form in all the variables.
    pub linear: Vector,
    pub floors: Vec<Floor>,
}

/// `multiple · ⌊form·D / denominator⌋`, with a form in all the variables and a denominator above 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Floor {
    pub multiple: Int,
    pub form: Vector,
    pub denominator: Int,
}

impl Subtraction {
    /// The coordinates of the first step, such as `a` and `⌊a/2⌋`; read residues modulo their
    /// orders. Φ is this, less each coset's `further`.
    pub fn floor_forms(&self) -> Vec<FloorForm> {
        let width = self.coefficients.first().map_or(0, |first| first.class.len());
        (0..width).map(|axis| self.floor_form(axis, width)).collect()
    }

    fn floor_form(&self, axis: usize, width: usize) -> FloorForm {
        let (mut linear, mut floors) = (vector::unit(width, axis), Vec::new());
        for Zariski { class, form, denominator } in &self.coefficients {
            // −⌈x⌉ = ⌊−x⌋.
            let (multiple, form) =
                (class[axis].clone(), vector::neg(&vector::resized(form, width)));
            if denominator.is_one() {
                vector::add_multiple(&mut linear, &multiple, &form);
            } else if !multiple.is_zero() {
                floors.push(Floor { multiple, form, denominator: denominator.clone() });
            }
        }
        // A lone floor swallows the linear part: b + ⌊(a − 2b)/2⌋ = ⌊a/2⌋.
        if let [Floor { multiple, form, denominator }] = floors.as_mut_slice()
            && multiple.abs().is_one()
        {
            vector::add_multiple(form, &(&*multiple * &*denominator), &linear);
            linear = vector::zero(width);
        }
        FloorForm { linear, floors }
    }
}

/// How Algorithm 1 ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Movable,
    /// The class is not effective. If it took a step to see that, it is a hole.
    NotEffective,
    /// The way leaves the confirmed chambers.
    Unknown,
}
