//! The general member of a definition.

use super::caveat::Caveat;
use super::curves::CurveCounter;
use super::definition::{Definition, Shape};
use super::structure::{Structure, numerical_rank};
use super::{hypersurface, intersection};
use crate::algebra::{ClassGroup, Cone, Vector, vector};
use crate::cohomology::{Engine, Phase, Settings, Shortcuts};
use num_traits::Signed;
use std::collections::BTreeSet;
use std::sync::Arc;

pub struct Variety {
    pub dimension: usize,
    pub group: ClassGroup,
    /// The names of all coordinates, torsion included.
    pub variables: Vec<String>,
    /// Whether the canonical class is trivial.
    pub is_calabi_yau: bool,
    /// A toric variety needs no values: its Cox ring gives the whole model.
    pub is_toric: bool,
    /// What it is and which basis is in use, in a few sentences.
    pub description: String,
    pub caveats: Vec<Caveat>,
    /// Why the definition settles no fan, and so no higher cohomology.
    pub ambiguity: Option<String>,
    pub(super) structure: Structure,
    shortcuts: Arc<Shortcuts>,
}

impl Variety {
    pub fn new(definition: &Definition, variables: &[String]) -> Result<Variety, String> {
        let (dimension, group) = (definition.dimension(), definition.group());
        let mut structure = match &definition.shape {
            Shape::Toric(charges) => hypersurface::toric(charges)?,
            Shape::Hypersurface(charges) => hypersurface::hypersurface(charges)?,
            Shape::Intersection(configuration) => intersection::intersection(configuration)?,
        };
        // A divisor that misses the variety has degree zero.
        let (volume, ample) = (structure.euler.volume(dimension), structure.nef.interior_point());
        let mut seen = BTreeSet::new();
        let meets = |class: &Vector| volume.derivative(class).numerator_at(&ample).is_positive();
        structure.divisors.retain(|class| meets(class) && seen.insert(class.clone()));
        let Structure { phases, divisors, reflections, .. } = &structure;
        let shortcuts = Arc::new(Shortcuts::new(&group, dimension, phases, divisors, reflections));
        let mut caveats = structure.caveats.clone();
        caveats.extend(
            (numerical_rank(&structure.euler) < group.rank).then_some(Caveat::DependentClasses),
        );
        let on_wall = definition.ample().filter(|class| !structure.nef.contains_strictly(class));
        let ambiguity = on_wall.map(|class| {
            format!(
                "The ample class {} lies on a wall, so it chooses no simplicial fan. h0 is the same on both \
                 sides, but higher cohomology needs a class off the walls.",
                vector::show(&class)
            )
        });
        Ok(Variety {
            ambiguity,
            variables: variables.to_vec(),
            is_calabi_yau: definition.is_calabi_yau(),
            is_toric: matches!(definition.shape, Shape::Toric(_)),
            description: definition.describe(variables),
            dimension,
            group,
            caveats,
            shortcuts,
            structure,
        })
    }

    /// Cones with disjoint interiors on whose big classes h0 is proved; the variety's own is first.
    /// A chamber may hold several of them, and may reach beyond them.
    pub fn phases(&self) -> &[Phase] {
        &self.structure.phases
    }

    /// The classes of reduced divisors that are prime, or sums of primes with equal intersection numbers.
    pub fn divisors(&self) -> &[Vector] {
        &self.structure.divisors
    }

    /// Nothing unless it is a smooth Calabi–Yau threefold whose classes are all known.
    pub fn curve_counter(&self) -> Option<CurveCounter> {
        let Structure { embedding, phases, euler, .. } = &self.structure;
        let is_smooth = self.group.torsion.is_empty() && euler.period().index() == 1;
        (self.is_calabi_yau && self.dimension == 3 && is_smooth && self.caveats.is_empty())
            .then(|| CurveCounter::new(embedding, phases))
    }

    /// Symmetries of h0 that are proved. There may be others.
    #[cfg(test)]
    pub fn reflections(&self) -> &[crate::cohomology::Reflection] {
        &self.structure.reflections
    }

    /// Nef classes of the small modification whose higher cohomology the engine gives.
    pub fn nef(&self) -> &Cone {
        &self.structure.nef
    }

    pub fn engine(&self, settings: Settings) -> Engine {
        let Structure { euler, canonical, koszul, .. } = &self.structure;
        Engine::new(
            self.shortcuts.clone(),
            koszul(settings.seed),
            euler.clone(),
            canonical.clone(),
            settings,
        )
    }
}
