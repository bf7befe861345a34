//! Which rational curves of a smooth Calabi–Yau threefold are counted, and on which model.
//!
//! A flop keeps every count, and only turns the class of its own curves around. So any model that
//! the mirror theorem covers can count the curves of all the others.

use super::mirror::{Embedding, Pairing};
use super::series::Truncation;
use crate::algebra::modular::Residue;
use crate::algebra::{Cone, Int, Polytopes, Vector, vector};
use crate::cohomology::Phase;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// Where the classes are few, a higher degree would add only multiples of them.
const MAX_DEGREE: i64 = 1 << 12;
/// The most classes below one whose curves are counted on request.
const MAX_BELOW: usize = 4000;

/// A model in whose toric variety the equations are nef.
struct Model {
    /// Nef classes. Its curves are negative on none.
    rays: Vec<Vec<i64>>,
    ample: Vector,
    pairing: Pairing,
    /// The classes that are negative on no ray, and lie below given values on each.
    below: Option<Polytopes>,
}

/// Gopakumar–Vafa invariants of genus zero, modulo a prime.
pub struct CurveCounter {
    embedding: Embedding,
    models: Vec<Model>,
}

impl Model {
    fn new(phase: &Phase, all: &[Phase]) -> Option<Model> {
        let same = all.iter().filter(|other| other.euler == phase.euler);
        let nef = Cone::from_rays(phase.cone.dimension(), same.flat_map(|other| other.cone.rays()));
        let small = |ray: Vector| vector::to_i64(&ray);
        let both_ways = nef.rays().iter().cloned().chain(nef.rays().iter().map(|r| vector::neg(r)));
        let normals: Vec<Vec<i64>> = both_ways.map(small).collect::<Option<_>>()?;
        let ample = vector::primitive(nef.interior_point());
        Some(Model {
            rays: normals[..nef.rays().len()].to_vec(),
            pairing: Pairing::new(&phase.euler.volume(3), &ample),
            below: Polytopes::new(&normals),
            ample,
        })
    }

    /// All classes up to the highest degree that admits at most `limit`.
    fn lowest(&self, limit: usize) -> Option<Vec<Vec<i64>>> {
        let cap = vector::to_i64(&vector::neg(&self.ample))?;
        let polytopes = Polytopes::new(&[self.rays.clone(), vec![cap]].concat())?;
        let up_to =
            |top: i64| polytopes.points(&[vec![0; self.rays.len()], vec![top]].concat(), limit);
        let steps = (0..MAX_DEGREE.ilog2()).rev().map(|bit| 1 << bit);
        up_to(steps.fold(0, |top, step| up_to(top + step).map_or(top, |_| top + step)))
    }

    /// The classes that leave another when they are taken from a given one, unless they are too many.
    fn below(&self, class: &[Int]) -> Option<Vec<Vec<i64>>> {
        let level = |ray: &Vec<i64>| vector::dot_i64(class, ray).to_i64().filter(|&x| x >= 0);
        let levels: Vec<i64> = self.rays.iter().map(level).collect::<Option<_>>()?;
        self.below.as_ref()?.points(&[vec![0; levels.len()], levels].concat(), MAX_BELOW)
    }
}

impl CurveCounter {
    pub fn new(embedding: &Embedding, phases: &[Phase]) -> CurveCounter {
        let mut seen = FxHashSet::default();
        let covered = phases.iter().filter(|phase| {
            embedding.equations.iter().all(|class| phase.cone.contains(class))
                && seen.insert(&phase.euler)
        });
        let models = covered.filter_map(|phase| Model::new(phase, phases)).collect();
        CurveCounter { embedding: embedding.clone(), models }
    }

    fn count(&self, model: &Model, classes: Vec<Vec<i64>>) -> Option<(Truncation, Vec<Residue>)> {
        let truncation = Truncation::new(classes, &model.ample)?;
        let invariants = self.embedding.invariants(&truncation, &model.pairing)?;
        Some((truncation, invariants))
    }

    /// The primitive classes, up to sign, of the curves of least degree on each model, the lowest
    /// first. The work is that of about `classes` curve classes on a single model.
    pub fn lowest(&self, classes: usize) -> Vec<Vector> {
        // The work grows about as the square of the classes.
        let each = classes.pow(2).div_ceil(self.models.len().max(1)).isqrt();
        let counted = self.models.par_iter().filter_map(|model| {
            let (truncation, invariants) = self.count(model, model.lowest(each)?)?;
            let found = (0..truncation.len()).filter(|&at| invariants[at] != Residue::ZERO);
            let class = |at| vector::leading_positive(vector::from_i64(truncation.class(at)));
            Some(found.map(class).enumerate().collect::<Vec<_>>())
        });
        let (mut found, mut seen) = (counted.collect::<Vec<_>>().concat(), FxHashSet::default());
        found.sort();
        found
            .into_iter()
            .map(|(_, class)| class)
            .filter(|class| seen.insert(class.clone()))
            .collect()
    }

    /// The counts of the first multiples of a class or of its negative, if they are within reach.
    pub fn multiples(&self, class: &[Int], count: usize) -> Option<Vec<Int>> {
        let signed = [class.to_vec(), vector::neg(class)];
        let choices = self.models.iter().flat_map(|model| signed.iter().map(move |c| (model, c)));
        let sized =
            choices.filter_map(|(model, class)| Some((model.below(class)?.len(), model, class)));
        let (_, model, class) = sized.min_by_key(|(size, ..)| *size)?;
        let multiple = |times: usize| vector::scale(&times.into(), class);
        let (truncation, invariants) = self.count(model, model.below(&multiple(count))?)?;
        let position = |times| truncation.position(&vector::to_i64(&multiple(times))?);
        (1..=count).map(|times| Some(invariants[position(times)?].least())).collect()
    }
}
