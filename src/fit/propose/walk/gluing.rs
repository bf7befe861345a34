//! Crossing a small wall, and recognising the chamber beyond as the image of a known one.

use super::{TRIAL_ROWS, Walk, WalkedChamber};
use crate::algebra::{Automorphism, Quasipolynomial, SHORT_WORDS, Vector, vector, words};
use crate::certify::{RowId, SymmetryClaim, kept_and_changed, spread, tolerated};
use crate::fit::propose::beyond::FarSide;
use crate::fit::propose::seed::Seed;
use crate::mori::{ChamberFormula, Crossing, MovableFacet};
use num_traits::Signed;
use std::sync::Arc;

impl Walk<'_> {
    /// Visits the chamber beyond a small wall. Gives its position if the walk goes on from there.
    pub(super) fn cross(
        &mut self,
        from: usize,
        normal: &Vector,
        function: &Quasipolynomial,
    ) -> Option<usize> {
        let formula = Arc::new(ChamberFormula::new(function, self.shape, Vec::new()));
        let middle = self.walked[from].chamber.cone.middle_of(normal);
        // In a given table the near facet may be too wide, and no later row will correct it.
        let entry = if self.trusts_rows {
            self.walked[from].chamber.cone.rays_on(normal)
        } else {
            Vec::new()
        };
        let mut seed = Seed { formula, core: vec![middle], bounds: vec![vector::neg(normal)] };
        if let Some(own) =
            self.knowledge.seeds.iter().find(|own| own.formula.function() == function)
        {
            seed.core = own.core.clone();
        }
        let is_weak = |(wall, beyond): &(Vector, FarSide)| {
            wall == normal && matches!(beyond, FarSide::Flop(_, false))
        };
        let is_well_tested = self.walked[from].is_well_tested
            && !self.walked[from].chamber.found.iter().any(is_weak);
        let Some((map, source, is_new)) = self.symmetry_onto(from, normal, function) else {
            return self.visit(seed, &entry, false, is_well_tested);
        };
        let chamber = &self.walked[source].chamber;
        seed.bounds.extend(
            chamber
                .cone
                .facets()
                .iter()
                .filter(|normal| chamber.walls.contains(normal))
                .map(|normal| map.form(normal)),
        );
        if self.visit(seed, &entry, true, is_well_tested).is_some() && is_new {
            self.knowledge.maps.push(map.clone());
            self.symmetries.push(SymmetryClaim { map, source });
        }
        None
    }

    /// Crosses the walls that too few rows lie beyond, where a symmetry says what is there.
    pub(super) fn glue_open_facets(&mut self) {
        for at in 0..if self.shape.degree >= 3 { self.walked.len() } else { 0 } {
            for normal in self.open_facets(&self.walked[at]).cloned().collect::<Vec<_>>() {
                if let Some(function) =
                    self.image_beyond(at, &normal).filter(|_| !self.watch.is_late())
                {
                    let near = &self.walked[at].chamber.formula;
                    if let Some(Crossing::Flop(flop)) = Crossing::between(
                        near,
                        &ChamberFormula::new(&function, self.shape, Vec::new()),
                        &normal,
                    ) {
                        self.learn_flop(&flop);
                    }
                    self.walked[at].exits.push((normal.clone(), function.clone()));
                    if self.position(&function).is_none() {
                        self.cross(at, &normal, &function);
                    }
                }
            }
        }
    }

    /// A product of the known maps that carries a visited chamber's formula to this one, and its position.
    pub(super) fn image_of_visit(
        &self,
        function: &Quasipolynomial,
    ) -> Option<(Automorphism, usize)> {
        let words = words(&self.knowledge.maps, &self.sample.rows.group);
        let source = |word: &Automorphism| {
            self.domain()
                .find(|(_, visit)| visit.is_carried(word, function))
                .map(|(source, _)| source)
        };
        words
            .into_iter()
            .skip(1)
            .take(SHORT_WORDS)
            .find_map(|word| source(&word).map(|source| (word, source)))
    }

    /// The facets of a movable visit beyond which nothing is known.
    fn open_facets<'v>(&'v self, visit: &'v WalkedChamber) -> impl Iterator<Item = &'v Vector> {
        let WalkedChamber { chamber, exits, is_image, .. } = visit;
        chamber.cone.facets().iter().filter(move |&normal| {
            !is_image
                && exits.iter().all(|(wall, _)| wall != normal)
                && !chamber.formula.vanishes_on(normal)
                && self.contracted_class(chamber, normal).is_none()
        })
    }

    /// The formula of a chamber's image that fits against a facet, if rows beyond have their images' values.
    fn image_beyond(&self, at: usize, normal: &Vector) -> Option<Quasipolynomial> {
        let (rows, own) = (self.sample.rows, &self.walked[at].chamber);
        let near = MovableFacet::new(&own.formula, &own.cone, normal);
        let others = self
            .walked
            .iter()
            .flat_map(|visit| self.open_facets(visit).map(|normal| (&visit.chamber, normal)));
        let paired = others.flat_map(|(chamber, normal)| {
            let maps: Vec<Automorphism> = near
                .pairings(&MovableFacet::new(&chamber.formula, &chamber.cone, normal))
                .collect();
            maps.into_iter().map(move |map| (chamber, map))
        });
        let mut maps = near.reflection().map(|map| (own, map)).into_iter().chain(paired);
        let is_telling = |&row: &RowId| {
            vector::dot_i64(normal, rows.class(row)).is_negative()
                && !own.formula.gives(rows.class(row), rows.value(row))
        };
        maps.find_map(|(source, map)| {
            let far = ChamberFormula::new(
                &map.formula(source.formula.function()),
                self.shape,
                Vec::new(),
            );
            Crossing::between(&own.formula, &far, normal)
                .filter(|_| !self.knowledge.forbids_symmetries && self.allows(&map))?;
            let beyond: Vec<RowId> =
                self.sample.effective.iter().copied().filter(is_telling).collect();
            let (kept, changed) = kept_and_changed(rows, &beyond, &map.inverted());
            let is_given = |&&row: &&RowId| far.gives(rows.class(row), rows.value(row));
            (changed <= tolerated(kept) && kept + beyond.iter().filter(is_given).count() > 0)
                .then(|| far.function().clone())
        })
    }

    /// Whether a map of a chamber's formula may keep h0 too.
    fn allows(&self, map: &Automorphism) -> bool {
        let is_refuted =
            |other: &Automorphism| [&other.images, &other.inverse].contains(&&map.images);
        !self.knowledge.refuted_maps.iter().any(is_refuted)
    }

    fn domain(&self) -> impl Iterator<Item = (usize, &WalkedChamber)> {
        self.walked.iter().enumerate().filter(|(_, visit)| !visit.is_image)
    }

    /// A map that carries a visited chamber to the far side of a wall, its position, and whether the map is new.
    fn symmetry_onto(
        &self,
        from: usize,
        normal: &Vector,
        function: &Quasipolynomial,
    ) -> Option<(Automorphism, usize, bool)> {
        if self.knowledge.forbids_symmetries {
            return None;
        }
        if let Some((word, source)) = self.image_of_visit(function) {
            return Some((word, source, false));
        }
        let rows = self.sample.rows;
        let tried: Vec<RowId> = spread(&self.sample.effective, TRIAL_ROWS).collect();
        let suits = |map: &Automorphism, source: usize| {
            let keeps_rows = |(kept, changed)| changed <= tolerated(kept);
            self.walked[source].is_carried(map, function)
                && self.allows(map)
                && (!rows.group.torsion.is_empty()
                    || keeps_rows(kept_and_changed(rows, &tried, map)))
        };
        let own = &self.walked[from];
        let near = MovableFacet::new(&own.chamber.formula, &own.chamber.cone, normal);
        if let Some(map) = near.reflection().filter(|map| suits(map, from)) {
            return Some((map, from, true));
        }
        self.domain().find_map(|(source, visit)| {
            visit.exits.iter().map(|(normal, _)| normal).chain(self.open_facets(visit)).find_map(
                |normal| {
                    let far =
                        MovableFacet::new(&visit.chamber.formula, &visit.chamber.cone, normal);
                    let map = near.pairings(&far).find(|map| suits(map, source))?;
                    Some((map, source, true))
                },
            )
        })
    }
}
