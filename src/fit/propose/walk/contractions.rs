//! The chambers beyond divisorial walls, which follow by subtraction and need no rows.

use super::{TRIAL_ROWS, Walk, WalkedChamber};
use crate::algebra::{Cone, Form, Quasipolynomial, Vector, vector};
use crate::certify::{RowId, spread, tolerated};
use crate::fit::propose::beyond::{MAX_HEIGHT, is_subtracted};
use crate::fit::propose::proposal::ProposedChamber;
use crate::fit::propose::seed::Seed;
use crate::mori::{ChamberFormula, contracted_cone};
use crate::parallel;
use num_traits::Zero;
use rustc_hash::FxHashSet;
use std::sync::Arc;

const MAX_CHAMBERS: usize = 20_000;

impl Walk<'_> {
    /// The exceptional class that is contracted on a facet, if a known or rigid one is.
    pub(super) fn contracted_class(
        &self,
        chamber: &ProposedChamber,
        normal: &Vector,
    ) -> Option<Vector> {
        let slope = chamber.formula.volume.gradient(&chamber.cone.middle_of(normal));
        let is_contracted = |class: &Vector| {
            vector::dot(&slope, class).is_zero()
                && -vector::dot(normal, class) <= MAX_HEIGHT.into()
                && chamber.formula.contracts(normal, class)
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
        let far = contracted_cone(&chamber.cone, normal, &rigid.ray);
        let (beyond, outward) =
            (self.sample.within(far.facets()), Form::new(&vector::neg(normal))?);
        let is_given = |class: &Vector, row: RowId| {
            is_subtracted(
                &chamber.formula,
                &outward,
                class,
                (self.sample.rows.class(row), self.sample.rows.value(row)),
            )
        };
        classes.rev().max_by_key(|class| {
            spread(&beyond, TRIAL_ROWS).filter(|&row| is_given(class, row)).count()
        })
    }

    /// Adds the chambers beyond every divisorial wall of the walked from `start` on, and beyond theirs.
    pub(super) fn derive(&mut self, mut start: usize) {
        let rank = self.sample.rank();
        while start < self.walked.len() && self.walked.len() < MAX_CHAMBERS && !self.watch.is_late()
        {
            let mut walls: Vec<(Arc<ChamberFormula>, Vector, Vector, Cone)> = Vec::new();
            let mut seen = FxHashSet::default();
            for WalkedChamber { chamber, .. } in
                self.walked[start..].iter().filter(|visit| !visit.is_image)
            {
                for normal in chamber.cone.facets() {
                    let Some(class) = self.contracted_class(chamber, normal) else { continue };
                    let mut rays = chamber.cone.rays_on(normal);
                    rays.push(vector::primitive(class[..rank].to_vec()));
                    rays.sort();
                    if seen.insert(rays.clone()) {
                        walls.push((
                            chamber.formula.clone(),
                            normal.clone(),
                            class,
                            Cone::from_rays(rank, rays),
                        ));
                    }
                }
            }
            start = self.walked.len();
            let key = |(near, normal, class, _): &(Arc<ChamberFormula>, Vector, Vector, Cone)| {
                (near.function().clone(), normal.clone(), class.clone())
            };
            let derived = parallel::map(&walls, 2000 + self.sample.len() / 2, |wall| {
                let (near, normal, class, cone) = wall;
                let fresh = || {
                    (!self.watch.is_late()).then(|| near.contracted(normal, class).map(Arc::new))?
                };
                let formula = self.contracted.get(&key(wall)).cloned().unwrap_or_else(fresh)?;
                let known = self.chambers.get(&(formula.function().clone(), cone.clone())).cloned();
                let chamber = known.unwrap_or_else(|| {
                    ProposedChamber::new(self.terms(), formula.clone(), cone, false).map(Arc::new)
                });
                Some((formula, chamber))
            });
            let mut listed: FxHashSet<Quasipolynomial> =
                self.chambers().map(|chamber| chamber.formula.function().clone()).collect();
            for (wall, (formula, chamber)) in
                walls.iter().zip(derived).filter_map(|(wall, each)| Some((wall, each?)))
            {
                self.contracted.insert(key(wall), Some(formula.clone()));
                self.chambers.insert((formula.function().clone(), wall.3.clone()), chamber.clone());
                // A wall that the near chamber does not reach leads to a formula that its rows refute.
                let is_borne_out = |chamber: &Arc<ProposedChamber>| {
                    chamber.missed.len() <= tolerated(chamber.given.len()).max(1)
                };
                if let Some(chamber) = chamber
                    .filter(is_borne_out)
                    .filter(|_| listed.insert(formula.function().clone()))
                {
                    let seed = Seed {
                        formula,
                        core: vec![chamber.cone.interior_point()],
                        bounds: Vec::new(),
                    };
                    self.walked.push(WalkedChamber {
                        chamber,
                        seed,
                        exits: Vec::new(),
                        is_image: false,
                        is_well_tested: true,
                    });
                }
            }
        }
    }
}
