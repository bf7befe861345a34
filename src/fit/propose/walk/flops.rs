//! Which flops the walk believes: those that the geometry allows or counts, and that nothing refutes.

use super::{MAX_MOVABLE, Walk, WalkedChamber};
use crate::algebra::{Vector, orbit, vector};
use crate::mori::{ChamberFormula, Crossing, Flop};
use crate::parallel;
use std::collections::BTreeSet;

/// The most flops in one hyperplane that are dropped for leading nowhere.
const MAX_TRIES: usize = 4;

impl Walk<'_> {
    /// Whether the geometry leaves room for a flop: it has proved no other there.
    pub(super) fn is_open_to(&self, flop: &Flop) -> bool {
        !self.knowledge.proved.contains(&flop.curve) && self.spares_phases(flop)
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

    /// The fitted flops that were crossed, and never led to a cone that could be a chamber.
    ///
    /// Beyond a thin chamber, rows with fixed parts can make a wrong number of curves look likeliest.
    fn dead_end_flops(&self) -> BTreeSet<Flop> {
        // A walk that was cut short has not tried every exit.
        if self.walked.len() >= MAX_MOVABLE || self.watch.is_late() {
            return BTreeSet::new();
        }
        let (mut dead_ends, mut leading_on) = (BTreeSet::new(), BTreeSet::new());
        for WalkedChamber { chamber, exits, .. } in
            self.walked.iter().filter(|visit| !visit.is_image)
        {
            for (normal, function) in exits {
                let far = ChamberFormula::new(function, self.shape, Vec::new());
                if let Some(Crossing::Flop(flop)) =
                    Crossing::between(&chamber.formula, &far, normal)
                {
                    let is_proved = self.knowledge.proved.contains(&flop.curve);
                    let leads_on = is_proved || self.position(function).is_some();
                    if leads_on { &mut leading_on } else { &mut dead_ends }.insert(flop);
                }
            }
        }
        let leading_on = orbit(leading_on, &self.knowledge.maps, |map, flop| flop.carried(map));
        let tries = |flop: &Flop| {
            self.knowledge.refuted.iter().filter(|other| other.curve == flop.curve).count()
        };
        dead_ends.retain(|flop| !leading_on.contains(flop) && tries(flop) < MAX_TRIES);
        dead_ends
    }

    /// Forgets the flops that lead nowhere, or beyond which a chamber's own formula goes on holding.
    pub(super) fn refute_flops(&mut self) {
        let (sample, rows) = (self.sample, self.sample.rows);
        let well_tested: Vec<&WalkedChamber> = self
            .walked
            .iter()
            .filter(|visit| visit.is_well_tested && visit.chamber.formula.is_periodless_threefold())
            .collect();
        let refuted =
            parallel::map(&well_tested, sample.len(), |WalkedChamber { chamber, .. }| {
                let is_refuted = |normal: &Vector| {
                    let mut beyond = chamber.straight_beyond(sample, normal);
                    beyond.retain(|&row| {
                        rows.is_effective(row)
                            && vector::dot_i64(normal, rows.class(row)) == (-2).into()
                    });
                    let unchanged = beyond
                        .iter()
                        .filter(|&&row| chamber.formula.gives(rows.class(row), rows.value(row)))
                        .count();
                    unchanged >= 3 && 2 * unchanged > beyond.len()
                };
                let walls = chamber
                    .cone
                    .facets()
                    .iter()
                    .filter(|normal| !chamber.found.iter().any(|(found, _)| found == *normal));
                let flops = walls.filter_map(|normal| Some((normal, self.flop_on(normal)?)));
                flops
                    .filter(|(normal, _)| is_refuted(normal))
                    .map(|(_, flop)| flop.clone())
                    .collect::<Vec<_>>()
            });
        let dead_ends = self.dead_end_flops();
        let refuted = orbit(
            refuted.into_iter().flatten().chain(dead_ends),
            &self.knowledge.maps,
            |map, flop| flop.carried(map),
        );
        if !refuted.is_empty() {
            self.knowledge.flops.retain(|flop| !refuted.contains(flop));
            self.knowledge.refuted.extend(refuted);
            self.chambers.clear();
        }
    }
}
