//! A formula from which a walk can start, with classes that show where its chamber lies.

use super::sample::Sample;
use crate::algebra::{Cone, Int, Quasipolynomial, Vector, repeated_linear_factors, vector};
use crate::certify::{RowId, Support, shortfall, spread};
use crate::mori::{ChamberFormula, Crossing, FormulaShape};
use num_traits::Signed;
use std::sync::Arc;

/// Longer periods come from false walls, and are slow to handle.
const MAX_COSETS: usize = 2520;
const CORE: usize = 100;

#[derive(Clone)]
pub struct Seed {
    pub formula: Arc<ChamberFormula>,
    /// Classes most of which lie in its chamber.
    pub core: Vec<Vector>,
    /// Inward normals that are known to bound it.
    pub bounds: Vec<Vector>,
}

impl Seed {
    /// A fitted formula with the rows that it gives, if it could be a chamber's.
    pub fn fitted(
        sample: &Sample,
        shape: FormulaShape,
        function: &Quasipolynomial,
    ) -> Option<(Seed, Vec<RowId>)> {
        if function.degree() != shape.degree
            || function.period().index() > MAX_COSETS.min(30 + 4 * sample.len())
        {
            return None;
        }
        let rays = sample
            .rigid
            .iter()
            .map(|rigid| rigid.classes.iter().map(|class| vector::from_i64(class)));
        let exceptional =
            rays.filter_map(|mut classes| classes.find(|class| function.is_invariant(class)));
        let formula = Some(ChamberFormula::new(function, shape, exceptional.collect()))
            .filter(ChamberFormula::has_shape)?;
        let is_given = |&place: &usize| {
            (sample.interior[place] || !shape.parity)
                && formula.gives(sample.class(place), sample.value(place))
        };
        let matches: Vec<RowId> =
            (0..sample.len()).filter(is_given).map(|place| sample.effective[place]).collect();
        // In a chamber the volume is positive, and does not fall along any effective class.
        let is_plausible = |class: &Vector| {
            let slope = formula.volume.gradient(class);
            formula.is_big(class)
                && sample.rigid.iter().all(|rigid| !vector::dot(&slope, &rigid.ray).is_negative())
        };
        let classes = spread(&matches, 20 * CORE).map(|row| vector::from_i64(sample.rows.ray(row)));
        let core: Vec<Vector> = classes.filter(is_plausible).take(CORE).collect();
        let seed = Seed { formula: Arc::new(formula), core, bounds: Vec::new() };
        let is_lawful = seed.core.iter().take(10).any(|class| seed.formula.has_signature_at(class));
        (is_lawful && seed.is_convex(sample)).then_some((seed, matches))
    }

    /// Whether the rows that it gives over-determine it.
    pub fn is_supported(&self, sample: &Sample, matches: &[RowId]) -> bool {
        let class = |place: usize| sample.rows.class(matches[place]);
        shortfall(
            &Support::of_formula(self.formula.function(), self.formula.shape, matches.len(), class),
            0,
        )
        .is_none()
    }

    /// Whether it gives most rows in the cone of some typical ones, as a chamber's formula does.
    fn is_convex(&self, sample: &Sample) -> bool {
        // Small rows overshoot walls by the widest angles.
        let mut core: Vec<&Vector> = self.core.iter().collect();
        core.sort_by_cached_key(|class| vector::dot(class, class));
        let corners = spread(&core[core.len() / 2..], sample.rank() + 3);
        let inside = sample
            .within(&Cone::from_rays(sample.rank(), corners).inequalities().collect::<Vec<_>>());
        let big = inside
            .into_iter()
            .filter(|&row| self.formula.volume_sign(sample.rows.class(row)).is_ne());
        let (given, missed): (Vec<RowId>, Vec<RowId>) = big
            .partition(|&row| self.formula.gives(sample.rows.class(row), sample.rows.value(row)));
        given.len() > 2 * missed.len()
    }

    /// How far its classes lean to the positive side of a form, from −1 to 1.
    fn lean(&self, form: &[Int]) -> f64 {
        self.core.iter().map(|class| vector::dot(form, class).signum().to_f64()).sum::<f64>()
            / self.core.len().max(1) as f64
    }

    /// A form or its negative, whichever is positive on the chamber, unless its classes do not tell.
    pub fn inward(&self, form: &Vector) -> Option<Vector> {
        let lean = self.lean(form);
        (lean != 0.0).then(|| if lean > 0.0 { form.clone() } else { vector::neg(form) })
    }

    /// The inward normal of a lawful wall between its chamber and another's.
    ///
    /// The volume is continuously differentiable on the big cone, so the square of a wall's equation
    /// divides the difference of two volumes. Matching rows overshoot walls; algebra does not.
    pub fn wall_to(&self, other: &Seed) -> Option<Vector> {
        let (own, far) = (&self.formula, &other.formula);
        let shared = own.exceptional.iter().filter(|class| far.exceptional.contains(class)).count();
        if own.exceptional.len() + far.exceptional.len() > 2 * shared + 1
            || own.volume == far.volume
        {
            return None;
        }
        let factors = repeated_linear_factors(&(&own.volume - &far.volume));
        let mut normals = factors.into_iter().flat_map(|normal| [vector::neg(&normal), normal]);
        normals.find(|normal| {
            let (ahead, behind) = (self.lean(normal), other.lean(normal));
            ahead > behind
                && Crossing::between(own, far, normal).is_some_and(|crossing| {
                    crossing != Crossing::Flip || ahead - behind >= 0.5 && ahead * behind <= 0.25
                })
        })
    }
}
