//! Second thoughts about flops: those that rows refute, and those that no row shows directly.

use super::{Visit, Walk};
use crate::algebra::{Form, Vector, orbit, vector};
use crate::fit::propose::beyond::{Beyond, Gains, carried_rows};
use crate::fit::propose::cell::Cell;
use crate::fit::rows::RowId;
use crate::fit::theory::{Flop, Formula};
use crate::parallel;
use std::collections::BTreeSet;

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

    /// Forgets the flops beyond which a chamber's own formula goes on holding.
    pub(super) fn refute_flops(&mut self) {
        let (sample, rows) = (self.sample, self.sample.rows);
        let firm: Vec<&Visit> = self
            .visits
            .iter()
            .filter(|visit| visit.is_firm && visit.cell.formula.is_smooth_threefold())
            .collect();
        let refuted = parallel::map(&firm, sample.len(), |Visit { cell, .. }| {
            let is_refuted = |normal: &Vector| {
                let others = cell.cone.facets().iter().filter(|&other| other != normal).cloned();
                let mut beyond = sample
                    .within(&[vector::neg(normal)].into_iter().chain(others).collect::<Vec<_>>());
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
        let refuted = orbit(refuted.into_iter().flatten(), &self.knowledge.maps, |map, flop| {
            flop.carried(map)
        });
        if !refuted.is_empty() {
            self.knowledge.flops.retain(|flop| !refuted.contains(flop));
            self.knowledge.refuted.extend(refuted);
            self.cells.clear();
        }
    }

    /// Seeks flops where cells were cut short, in the rows that subtraction carries out of the table.
    pub(super) fn seek_hidden_flops(&mut self) {
        let is_cut_short = |visit: &&Visit| {
            visit.is_firm
                && visit.cell.formula.is_smooth_threefold()
                && !visit.cell.suspected.is_empty()
        };
        let cells: Vec<&Cell> =
            self.visits.iter().filter(is_cut_short).map(|visit| &*visit.cell).collect();
        if cells.is_empty() {
            return;
        }
        let rows = self.sample.rows;
        let rigid = self.sample.rigid.iter().map(|rigid| vector::from_i64(&rigid.classes[0]));
        let classes: BTreeSet<Vector> =
            self.knowledge.exceptional.iter().cloned().chain(rigid.take(2 * rows.rank())).collect();
        let carried = carried_rows(rows, &self.sample.effective, &Vec::from_iter(classes));
        let found = parallel::map(&cells, carried.len(), |cell| {
            let walls = Form::all(&cell.walls)?;
            let is_inside = |class: &[i64]| walls.iter().all(|wall| wall.at(class) >= 0);
            let real = self
                .sample
                .within(&cell.walls)
                .into_iter()
                .map(|row| (rows.class(row), rows.value(row)));
            let all = carried
                .iter()
                .map(|(class, value)| (class.as_slice(), *value))
                .filter(|(class, _)| is_inside(class))
                .chain(real.clone());
            let given: Vec<RowId> = self
                .sample
                .within(&cell.walls)
                .into_iter()
                .filter(|&row| {
                    rows.is_effective(row) && cell.formula.gives(rows.class(row), rows.value(row))
                })
                .collect();
            let missed = all.filter(|(class, value)| {
                cell.formula.compiled.at(class).is_some_and(|own| own < **value)
            });
            let gains = Gains::new(rows, &cell.formula, &given, missed, &self.knowledge.refuted);
            let guesses = cell.suspected.iter().rev().filter_map(|normal| gains.flop(normal, 2));
            match guesses.max_by_key(|(score, _)| *score)? {
                (_, Beyond::Flop(flop, true)) => Some(flop),
                _ => None,
            }
        });
        for flop in found.into_iter().flatten() {
            if self.knowledge.flops.iter().all(|known| known.curve != flop.curve) {
                self.knowledge.flops.insert(flop);
            }
        }
    }
}
