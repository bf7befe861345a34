//! The classes of a cone, as finitely many that the others arise from by adding edges of simplices.

use crate::algebra::{Cone, Int, Vector, vector};
use crate::model::Model;
use num_traits::Signed;
use rustc_hash::FxHashMap;

/// The largest multiple of a ray that is tried for sections.
const MAX_MULTIPLE: i64 = 2520;

/// A triangulation of a pointed cone: its first ray, joined to the facets that miss it.
pub fn simplices(cone: &Cone) -> Vec<Vec<Vector>> {
    if cone.rays().len() == cone.dimension() {
        return vec![cone.rays().to_vec()];
    }
    let apex = &cone.rays()[0];
    let opposite = cone.facets().iter().filter(|form| vector::dot(form, apex).is_positive());
    let mut all: Vec<_> = opposite.flat_map(|form| simplices(&cone.face(form))).collect();
    all.iter_mut().for_each(|simplex| simplex.push(apex.clone()));
    all
}

/// Values of h0 for a search, which ends when it has asked for too many.
pub struct Sections<'a> {
    pub model: &'a Model,
    /// How many more values or simplices may be asked for.
    pub budget: usize,
    known: FxHashMap<Vector, Option<Int>>,
}

impl<'a> Sections<'a> {
    pub fn new(model: &'a Model, budget: usize) -> Sections<'a> {
        Sections { model, budget, known: FxHashMap::default() }
    }

    pub fn spend(&mut self) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        Some(())
    }

    pub fn h0(&mut self, class: &[Int]) -> Option<Int> {
        if let Some(known) = self.known.get(class) {
            return known.clone();
        }
        self.spend()?;
        let value = self.model.evaluate(class).h0;
        self.known.insert(class.to_vec(), value.clone());
        value
    }

    /// The first multiple of each ray that has a section.
    pub fn effective_edges(&mut self, rays: &[Vector]) -> Option<Vec<Vector>> {
        let width = self.model.class_group.width();
        let first = |ray: &Vector| {
            for times in 1..=MAX_MULTIPLE {
                let class = vector::resized(&vector::scale(&times.into(), ray), width);
                if self.h0(&class)?.is_positive() {
                    return Some(class);
                }
            }
            None
        };
        rays.iter().map(first).collect()
    }
}
