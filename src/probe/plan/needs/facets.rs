//! The classes that show what lies beyond an open facet.

use super::Needs;
use crate::algebra::{Vector, transform, vector};
use crate::model::Chamber;
use crate::mori::{across, lawful_reflection};
use crate::probe::plan::nearby::Polyhedron;
use num_traits::Zero;

/// How far from a facet's edges the classes beyond it are taken, for each layer of depth. The chamber
/// there may be thin, so a wider margin follows where a narrower one did not settle the wall.
const MARGINS: [i64; 5] = [1, 2, 4, 8, 14];

impl Needs<'_> {
    /// Classes in the chamber claimed beyond a facet on which the two formulae differ.
    pub(super) fn witnesses(
        &self,
        near: &Chamber,
        far: &Chamber,
        normal: &Vector,
    ) -> Vec<Vec<i64>> {
        let contracted = far.exceptional.iter().find(|class| !near.exceptional.contains(class));
        let mut region = Needs::inside(&far.cone, 0);
        region.bounds.push((vector::neg(normal), 2.into()));
        let differs = |class: &[i64]| {
            let class = vector::from_i64(class);
            far.is_big(&class, self.shape().degree)
                && near.formula.at(&class) != far.formula.at(&class)
        };
        let known = self.known(&region).filter(|class| differs(class)).count();
        let own = contracted
            .and_then(|class| vector::to_i64(class))
            .filter(|class| self.cost(class).is_some());
        let wanted = if contracted.is_some() { 3 } else { self.rank() + 2 };
        if known >= 3 * wanted
            || contracted.is_none() && self.is_periodless_threefold(near) && known >= wanted
        {
            return own.into_iter().collect();
        }
        let count = wanted.saturating_sub(known).max(2 * usize::from(own.is_none()));
        own.into_iter()
            .chain(self.spanning(&region, self.cheapest(&region, count, differs), count))
            .collect()
    }

    /// Classes in the mirror image of a chamber, if a flop could lead there and few are known.
    /// That image can be far thinner than any margin would allow for.
    pub(super) fn reflected(&self, chamber: &Chamber, normal: &Vector) -> Option<Vec<Vec<i64>>> {
        self.is_periodless_threefold(chamber).then_some(())?;
        let map = lawful_reflection(&chamber.chamber_formula(self.shape()), &chamber.cone, normal)?;
        let is_big =
            |class: &[i64]| chamber.is_big(&transform(&map.inverse, &vector::from_i64(class)), 3);
        let mut classes = Vec::new();
        for (depth, count) in [(1, 3_usize), (2, self.rank() + 1)] {
            let mut region = Needs::inside(&map.cone(&chamber.cone), 0);
            region.bounds.push((vector::neg(normal), depth.into()));
            let count =
                count.saturating_sub(self.known(&region).filter(|class| is_big(class)).count());
            let on_layer =
                |class: &[i64]| is_big(class) && vector::dot_i64(normal, class) == (-depth).into();
            if count > 0 {
                classes.extend(self.spanning(
                    &region,
                    self.cheapest(&region, count, on_layer),
                    count,
                ));
            }
        }
        Some(classes).filter(|classes| !classes.is_empty())
    }

    /// Classes on the first layers beyond a facet.
    pub(super) fn layers(&self, chamber: &Chamber, normal: &Vector) -> Vec<Vec<i64>> {
        let (rank, deepest) = (self.rank(), self.shape().degree as i64 + 1);
        let wanted: Vec<(i64, usize)> = match self.is_periodless_threefold(chamber) {
            true => vec![(2, rank + 2), (1, 2)],
            false => (2..=deepest).chain([1]).map(|depth| (depth, rank + 1)).collect(),
        };
        let layer = |depth: i64, margin: i64| Polyhedron {
            start: vector::scale(&(-depth).into(), &across(normal)),
            equations: vec![normal.clone()],
            bounds: chamber
                .cone
                .facets()
                .iter()
                .filter(|&other| other != normal)
                .map(|other| (other.clone(), (margin * depth).into()))
                .collect(),
            inward: vector::primitive(chamber.cone.middle_of(normal)),
        };
        let known = |region: &Polyhedron| {
            let contains = region.membership();
            (0..self.table.len()).filter(|&row| contains(self.table.class(row))).collect::<Vec<_>>()
        };
        for margin in MARGINS.into_iter().filter(|_| rank > 1) {
            let is_given = |row: &usize| {
                let value = chamber.formula.integer_at(&vector::from_i64(self.table.class(*row)));
                value.as_ref() == Some(self.table.value(*row)) && !self.table.value(*row).is_zero()
            };
            // Where the formula goes on holding, only deeper layers show whether there is a wall.
            let holds = |depth: &i64| known(&layer(*depth, margin)).iter().any(is_given);
            let deeper = (2..=deepest).take_while(holds).map(|depth| (depth + 1, rank + 1));
            let wanted = match deeper.last().filter(|_| self.is_periodless_threefold(chamber)) {
                Some(deeper) => vec![deeper],
                None => wanted.clone(),
            };
            let mut classes = Vec::new();
            for &(depth, count) in &wanted {
                let region = layer(depth, margin);
                let rows = known(&region);
                let is_scout = self.scouts
                    && depth == 2
                    && rows.iter().all(|&row| self.table.value(row).is_zero());
                let count = if is_scout {
                    usize::from(rows.is_empty())
                } else {
                    count.saturating_sub(rows.len())
                };
                if count > 0 {
                    classes.extend(self.spanning(
                        &region,
                        self.cheapest(&region, count, |_| true),
                        count,
                    ));
                }
                if is_scout {
                    break;
                }
            }
            if !classes.is_empty() {
                return classes;
            }
        }
        Vec::new()
    }
}
