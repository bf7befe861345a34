//! The chambers of the graded ring whose Hilbert series the table follows.

use super::sample::Sample;
use super::seed::Seed;
use crate::algebra::{ClassGroup, HilbertFunction, MAX_DEGREE, SecondaryFan, Vector, vector};
use crate::fit::options::Watch;
use crate::model::CoxDegrees;
use crate::mori::{ChamberFormula, FormulaShape};
use std::sync::{Arc, OnceLock};

/// With more ways to choose a basis of generators, or more cones, the fan is too dear to help.
const MAX_BASES: u64 = 3000;
const MAX_CONES: usize = 400;
/// A formula with more cosets than this is computed only if there are rows to test them all.
const CHEAP_COSETS: usize = 256;

#[derive(Clone)]
pub struct Ring {
    pub series: CoxDegrees,
    /// The shape of its formulae.
    pub shape: FormulaShape,
    /// The sum of the generators' degrees, less that of the relations'.
    pub anticanonical: Vector,
    group: ClassGroup,
    most_cosets: usize,
    seeds: OnceLock<Vec<Seed>>,
}

impl Ring {
    pub fn read(sample: &Sample) -> Option<Ring> {
        let (group, series) = (sample.rows.group.clone(), CoxDegrees::read(sample)?);
        let total = |degrees: &[Vector]| {
            degrees
                .iter()
                .fold(vector::zero(group.width()), |sum, degree| vector::add(&sum, degree))
        };
        let anticanonical =
            group.reduce(vector::sub(&total(&series.generators), &total(&series.relations)));
        let dimension = series.generators.len().checked_sub(series.relations.len() + group.rank);
        let shape = FormulaShape::of_chamber(
            dimension.filter(|dimension| (1..=MAX_DEGREE).contains(dimension))?,
            vector::is_zero(&anticanonical),
        );
        Some(Ring {
            series,
            shape,
            anticanonical,
            group,
            most_cosets: CHEAP_COSETS.max(sample.len() / 2),
            seeds: OnceLock::new(),
        })
    }

    pub fn has_degrees_of(&self, other: &Ring) -> bool {
        (&self.series.generators, &self.series.relations)
            == (&other.series.generators, &other.series.relations)
    }

    /// Whether it has no relations. Then it is a toric variety's, and no simpler one gives the rows.
    pub fn is_free(&self) -> bool {
        self.series.relations.is_empty()
    }

    /// The formulae of its movable chambers.
    pub fn seeds(&self, watch: &Watch) -> &[Seed] {
        self.seeds.get_or_init(|| self.movable(watch).unwrap_or_default())
    }

    fn movable(&self, watch: &Watch) -> Option<Vec<Seed>> {
        let fan = Arc::new(SecondaryFan::new(&self.group, &self.series.generators, MAX_BASES)?);
        let function =
            HilbertFunction::new(fan.clone(), self.series.relations.clone(), self.shape.degree)
                .ok()?;
        (self.is_free() || function.check_degree().is_ok()).then_some(())?;
        let mut seeds: Vec<Seed> = Vec::new();
        for (cone, vertices) in fan.cones().take(MAX_CONES).take_while(|_| !watch.is_late()) {
            if !fan.fixed_generators(&vertices).is_empty()
                || function.period(&vertices).ok()?.index() > self.most_cosets
            {
                continue;
            }
            let formula =
                ChamberFormula::new(&function.formula(&vertices).ok()?, self.shape, Vec::new());
            let core = vec![cone.interior_point()];
            if formula.has_shape()
                && formula.has_signature_at(&core[0])
                && seeds.iter().all(|seed| seed.formula.function() != formula.function())
            {
                seeds.push(Seed { formula: Arc::new(formula), core, bounds: Vec::new() });
            }
        }
        Some(seeds)
    }
}
