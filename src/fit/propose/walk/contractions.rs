//! The chambers beyond divisorial walls, which follow by subtraction and need no rows.

use super::{TRIAL_ROWS, Visit, Walk};
use crate::algebra::{Cone, Form, Quasipolynomial, Vector, vector};
use crate::fit::certify::tolerated;
use crate::fit::propose::beyond::{MAX_HEIGHT, is_subtracted};
use crate::fit::propose::cell::Cell;
use crate::fit::propose::seed::Seed;
use crate::fit::rows::{RowId, spread};
use crate::fit::theory::Formula;
use crate::parallel;
use num_traits::Zero;
use rustc_hash::FxHashSet;
use std::sync::Arc;

const MAX_CELLS: usize = 20_000;

impl Walk<'_> {
    /// The exceptional class that is contracted on a facet, if a known or rigid one is.
    pub(super) fn contracted_class(&self, cell: &Cell, normal: &Vector) -> Option<Vector> {
        let slope = cell.formula.volume.gradient(&cell.cone.middle_of(normal));
        let is_contracted = |class: &Vector| {
            vector::dot(&slope, class).is_zero()
                && -vector::dot(normal, class) <= MAX_HEIGHT.into()
                && cell.formula.contracts(normal, class)
        };
        if let Some(class) = self.exceptional.iter().find(|class| is_contracted(class)) {
            return Some(class.clone());
        }
        let rigid = self.sample.rigid.iter().find(|rigid| is_contracted(&rigid.ray))?;
        let mut classes =
            rigid.classes.iter().map(|class| vector::from_i64(class)).filter(is_contracted);
        if rigid.classes.len() == 1 {
            return classes.next();
        }
        // Gaps in the table hide which class on the ray it is, so the rows beyond choose.
        let far =
            Cone::from_rays(normal.len(), cell.cone.rays_on(normal).iter().chain([&rigid.ray]));
        let (beyond, outward) =
            (self.sample.within(far.facets()), Form::new(&vector::neg(normal))?);
        let is_given = |class: &Vector, row: RowId| {
            is_subtracted(
                &cell.formula,
                &outward,
                class,
                (self.sample.rows.class(row), self.sample.rows.value(row)),
            )
        };
        classes.rev().max_by_key(|class| {
            spread(&beyond, TRIAL_ROWS).filter(|&row| is_given(class, row)).count()
        })
    }

    /// Adds the chambers beyond every divisorial wall of the visits from `start` on, and beyond theirs.
    pub(super) fn derive(&mut self, mut start: usize) {
        let rank = self.sample.rank();
        while start < self.visits.len() && self.visits.len() < MAX_CELLS && !self.watch.is_late() {
            let mut walls: Vec<(Arc<Formula>, Vector, Vector, Cone)> = Vec::new();
            let mut seen = FxHashSet::default();
            for Visit { cell, .. } in self.visits[start..].iter().filter(|visit| !visit.is_image) {
                for normal in cell.cone.facets() {
                    let Some(class) = self.contracted_class(cell, normal) else { continue };
                    let mut rays = cell.cone.rays_on(normal);
                    rays.push(vector::primitive(class[..rank].to_vec()));
                    rays.sort();
                    if seen.insert(rays.clone()) {
                        walls.push((
                            cell.formula.clone(),
                            normal.clone(),
                            class,
                            Cone::from_rays(rank, rays),
                        ));
                    }
                }
            }
            start = self.visits.len();
            let key = |(near, normal, class, _): &(Arc<Formula>, Vector, Vector, Cone)| {
                (near.function().clone(), normal.clone(), class.clone())
            };
            let derived = parallel::map(&walls, 2000 + self.sample.len() / 2, |wall| {
                let (near, normal, class, cone) = wall;
                let fresh = || {
                    (!self.watch.is_late()).then(|| near.contracted(normal, class).map(Arc::new))?
                };
                let formula = self.contracted.get(&key(wall)).cloned().unwrap_or_else(fresh)?;
                let known = self.cells.get(&(formula.function().clone(), cone.clone())).cloned();
                let cell = known.unwrap_or_else(|| {
                    Cell::new(self.terms(), formula.clone(), cone, false).map(Arc::new)
                });
                Some((formula, cell))
            });
            let mut listed: FxHashSet<Quasipolynomial> =
                self.cells().map(|cell| cell.formula.function().clone()).collect();
            for (wall, (formula, cell)) in
                walls.iter().zip(derived).filter_map(|(wall, each)| Some((wall, each?)))
            {
                self.contracted.insert(key(wall), Some(formula.clone()));
                self.cells.insert((formula.function().clone(), wall.3.clone()), cell.clone());
                // A wall that the near chamber does not reach leads to a formula that its rows refute.
                let is_borne_out =
                    |cell: &Arc<Cell>| cell.missed.len() <= tolerated(cell.given.len()).max(1);
                if let Some(cell) =
                    cell.filter(is_borne_out).filter(|_| listed.insert(formula.function().clone()))
                {
                    let seed = Seed {
                        formula,
                        core: vec![cell.cone.interior_point()],
                        bounds: Vec::new(),
                    };
                    self.visits.push(Visit {
                        cell,
                        seed,
                        exits: Vec::new(),
                        is_image: false,
                        is_firm: true,
                    });
                }
            }
        }
    }
}
