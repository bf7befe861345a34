//! What a table and its model say about where to look.

use crate::algebra::{Cone, Vector, vector};
use crate::fit::{Whitening, floats};
use crate::model::{Basis, Chamber, Model};
use crate::table::Table;
use num_traits::Zero;

pub struct Coverage<'a> {
    pub table: &'a Table,
    pub model: &'a Model,
    /// The cone of the rows with sections.
    pub hull: Cone,
    /// Rows inside the hull that no determined formula gives.
    pub unexplained: Vec<usize>,
    /// Rounds off the hull, so that angles mean the same in any basis.
    whitening: Whitening,
}

impl<'a> Coverage<'a> {
    pub fn new(table: &'a Table, model: &'a Model) -> Coverage<'a> {
        let mut positive: Vec<usize> =
            (0..table.len()).filter(|&row| !table.value(row).is_zero()).collect();
        positive.sort_by(|&a, &b| {
            length(table.class(a), table.rank()).total_cmp(&length(table.class(b), table.rank()))
        });
        let hull = Cone::from_rays(
            table.rank(),
            positive.iter().map(|&row| vector::from_i64(table.class(row))),
        );
        let unit = |ray: &Vector| normalised(vector::to_f64(ray));
        let whitening = Whitening::of(table.rank(), hull.rays().iter().map(unit), 0.01);
        let is_unexplained = |&row: &usize| {
            let (class, value) = (vector::from_i64(table.class(row)), table.value(row));
            let gives = |chamber: &Chamber| {
                is_determined(chamber) && chamber.formula.integer_at(&class).as_ref() == Some(value)
            };
            hull.contains_strictly(&class)
                && model.evaluate(&class).h0.is_none()
                && !model.chambers.iter().any(gives)
        };
        let unexplained = positive.iter().copied().filter(is_unexplained).collect();
        Coverage { table, model, hull, unexplained, whitening }
    }

    pub fn rank(&self) -> usize {
        self.table.rank()
    }

    /// The size of class at which a ball of rows usually fits in one chamber. It grows if that keeps failing.
    pub fn working_size(&self) -> f64 {
        let attempts = self.table.len() as f64 / (12 * self.coefficients()) as f64;
        3.5 * self.dimension() as f64 * (1.0 + attempts).sqrt()
    }

    /// The dimension, or the commonest one while it is unknown.
    pub fn dimension(&self) -> usize {
        self.model.dimension.unwrap_or(3)
    }

    /// The number of coefficients of a general polynomial.
    pub fn coefficients(&self) -> usize {
        num_integer::binomial(self.rank() + self.dimension(), self.rank())
    }

    /// The unit vector towards a point, in the metric in which the hull is round.
    pub fn direction(&self, point: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
        normalised(self.whitening.apply(point).collect())
    }
}

pub fn is_determined(chamber: &Chamber) -> bool {
    chamber.evidence.basis != Basis::Undetermined
}

/// The size of a class, which stands for the cost of computing it.
pub fn length(class: &[i64], rank: usize) -> f64 {
    floats(&class[..rank]).map(|entry| entry * entry).sum::<f64>().sqrt()
}

pub fn normalised(mut point: Vec<f64>) -> Vec<f64> {
    let length = point.iter().map(|entry| entry * entry).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    point.iter_mut().for_each(|entry| *entry /= length);
    point
}

pub fn distance(left: impl IntoIterator<Item = f64>, right: &[f64]) -> f64 {
    left.into_iter().zip(right).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}
