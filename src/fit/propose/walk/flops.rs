//! Which flops the walk believes: those that the geometry allows or counts, and that nothing refutes.

use super::{MAX_MOVABLE, Visit, Walk};
use crate::algebra::{Vector, orbit, vector};
use crate::fit::propose::beyond::Beyond;
use crate::fit::theory::{Crossing, Flop, Formula};
use crate::parallel;
use std::collections::BTreeSet;

/// The most flops in one hyperplane that are dropped for leading nowhere.
const MAX_TRIES: usize = 4;

impl Walk<'_> {
    /// Whether the geometry leaves room for a flop: it has proved or counted no other there.
    pub(super) fn is_open_to(&self, flop: &Flop) -> bool {
        !self.knowledge.proved.contains(&flop.curve)
            && self.spares_phases(flop)
            && self.curves().is_none_or(|curves| !curves.exclude(flop))
    }

    pub(super) fn spares_phases(&self, flop: &Flop) -> bool {
        let mut phases = self.proved.iter().flat_map(|proved| &proved.phases);
        phases.all(|(cone, _)| !cone.is_cut_by(&flop.curve))
    }

    /// A hyperplane has one flop, so a new one replaces what fewer rows made of it.
    pub(super) fn learn_flop(&mut self, flop: &Flop) {
        if self.is_open_to(flop) {
            self.knowledge.flops.retain(|known| known.curve != flop.curve);
            self.knowledge.flops.insert(flop.clone());
            self.flops.retain(|known| known.curve != flop.curve);
            self.flops.push(flop.clone());
        }
    }

    pub(super) fn flop_on(&self, normal: &Vector) -> Option<&Flop> {
        let curve = vector::leading_positive(normal.clone());
        self.flops.iter().find(|flop| flop.curve == curve)
    }

    /// What lies beyond a facet, by the geometry's counts and the sections of the class that could be
    /// contracted there. Nothing while that class has no row.
    pub(super) fn by_counted_curves(&self, formula: &Formula, normal: &Vector) -> Option<Beyond> {
        let (rows, curves) = (self.sample.rows, self.curves()?);
        formula.is_smooth_threefold().then_some(())?;
        for class in formula.contractible(normal) {
            if rows.is_effective(rows.find(&class)?) {
                return Some(Beyond::Contraction(class));
            }
        }
        let flop = curves.flop_on(normal).filter(|flop| !self.knowledge.refuted.contains(flop))?;
        Some(Beyond::Flop(flop, true))
    }

    /// The fitted flops that were crossed, and never led to a cone that could be a chamber.
    ///
    /// Beyond a thin chamber, rows with fixed parts can make a wrong number of curves look likeliest.
    fn barren_flops(&self) -> BTreeSet<Flop> {
        // A walk that was cut short has not tried every exit, and counted flops are not fitted.
        if self.visits.len() >= MAX_MOVABLE || self.watch.is_late() || self.curves().is_some() {
            return BTreeSet::new();
        }
        let (mut barren, mut fruitful) = (BTreeSet::new(), BTreeSet::new());
        for Visit { cell, exits, .. } in self.visits.iter().filter(|visit| !visit.is_image) {
            for (normal, function) in exits {
                let far = Formula::new(function, self.shape, Vec::new());
                if let Some(Crossing::Flop(flop)) = Crossing::between(&cell.formula, &far, normal) {
                    let is_proved = self.knowledge.proved.contains(&flop.curve);
                    let leads_on = is_proved || self.position(function).is_some();
                    if leads_on { &mut fruitful } else { &mut barren }.insert(flop);
                }
            }
        }
        let fruitful = orbit(fruitful, &self.knowledge.maps, |map, flop| flop.carried(map));
        let tries = |flop: &Flop| {
            self.knowledge.refuted.iter().filter(|other| other.curve == flop.curve).count()
        };
        barren.retain(|flop| !fruitful.contains(flop) && tries(flop) < MAX_TRIES);
        barren
    }

    /// Forgets the flops that lead nowhere, or beyond which a chamber's own formula goes on holding.
    pub(super) fn refute_flops(&mut self) {
        let (sample, rows) = (self.sample, self.sample.rows);
        let firm: Vec<&Visit> = self
            .visits
            .iter()
            .filter(|visit| visit.is_firm && visit.cell.formula.is_smooth_threefold())
            .collect();
        let refuted = parallel::map(&firm, sample.len(), |Visit { cell, .. }| {
            let is_refuted = |normal: &Vector| {
                let mut beyond = cell.straight_beyond(sample, normal);
                beyond.retain(|&row| {
                    rows.is_effective(row)
                        && vector::dot_i64(normal, rows.class(row)) == (-2).into()
                });
                let unchanged = beyond
                    .iter()
                    .filter(|&&row| cell.formula.gives(rows.class(row), rows.value(row)))
                    .count();
                unchanged >= 3 && 2 * unchanged > beyond.len()
            };
            let walls = cell
                .cone
                .facets()
                .iter()
                .filter(|normal| !cell.found.iter().any(|(found, _)| found == *normal));
            let flops = walls.filter_map(|normal| Some((normal, self.flop_on(normal)?)));
            flops
                .filter(|(normal, _)| is_refuted(normal))
                .map(|(_, flop)| flop.clone())
                .collect::<Vec<_>>()
        });
        let barren = self.barren_flops();
        let refuted = orbit(
            refuted.into_iter().flatten().chain(barren),
            &self.knowledge.maps,
            |map, flop| flop.carried(map),
        );
        if !refuted.is_empty() {
            self.knowledge.flops.retain(|flop| !refuted.contains(flop));
            self.knowledge.refuted.extend(refuted);
            self.cells.clear();
        }
    }
}
