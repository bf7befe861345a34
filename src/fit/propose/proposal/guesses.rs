//! Where a chamber ends when its rows do not say, and what the rows beyond such a guess then show.

use super::{NORMALS, ProposedChamber, Terms};
use crate::algebra::{Cone, Form, Vector, linear, vector};
use crate::certify::{Proved, RowId};
use crate::fit::propose::beyond::{FarSide, Gains};
use crate::fit::propose::normals::Normals;
use crate::mori::Flop;
use num_traits::Signed;

impl ProposedChamber {
    /// Ends the chamber where its toric phases do, unless its formula is seen to go on holding, or
    /// counted curves bound it.
    pub(super) fn stop_at_phases(&mut self, terms: Terms, proved: &Proved) {
        let rows = terms.sample.rows;
        let phases = proved.phases.iter().filter(|(cone, euler)| {
            euler == self.formula.function() && self.cone.contains_strictly(&cone.interior_point())
        });
        let rays: Vec<&Vector> = phases.flat_map(|(cone, _)| cone.rays()).collect();
        let hull = Cone::from_rays(rows.rank(), rays);
        let Some(forms) = Form::all(hull.facets()).filter(|_| hull.is_full_dimensional()) else {
            return;
        };
        self.proved = hull.rays().to_vec();
        let ends = |(_, form): &(&Vector, &Form)| {
            let is_straight_beyond = |row: &&RowId| {
                let class = rows.class(**row);
                form.at(class) < -1 && forms.iter().filter(|other| other.at(class) < 0).count() == 1
            };
            let count = |some: &[RowId]| some.iter().filter(is_straight_beyond).count();
            count(&self.given) <= count(&self.missed).min(1)
        };
        let ends: Vec<(&Vector, &Form)> = hull.facets().iter().zip(&forms).filter(ends).collect();
        for (normal, _) in ends {
            self.walls.push(normal.clone());
            self.cut(terms.sample, normal);
        }
    }

    pub(super) fn spares_phases(&self, normal: &Vector) -> bool {
        self.proved.iter().all(|ray| !vector::dot(normal, ray).is_negative())
    }

    /// A likely wall that gives the chamber the shape of a chamber, if it lacks that.
    pub(super) fn guess_facet(
        &self,
        terms: Terms,
        lists: &mut [Option<Normals>; 2],
    ) -> Option<Vector> {
        let (rows, facets) = (terms.sample.rows, self.cone.facets());
        let stray = self.stray_ray(terms.sample).filter(|_| self.cone.is_pointed());
        if stray.is_none() && self.cone.is_pointed() {
            return None;
        }
        let helps = |normal: &Vector| match stray {
            Some(ray) => vector::dot(normal, ray).is_negative(),
            None => {
                linear::rank(&[facets, std::slice::from_ref(normal)].concat())
                    > linear::rank(facets)
            }
        };
        let beyond = |normal: &Vector, layers: i64| {
            let is_beyond =
                |&&row: &&RowId| vector::dot_i64(normal, rows.class(row)) < (-layers).into();
            self.given.iter().filter(is_beyond).count()
        };
        let keeps_entry = |normal: &Vector| {
            let levels = || terms.entry.iter().map(|ray| vector::dot(normal, ray));
            levels().all(|level| !level.is_negative())
                && (terms.entry.is_empty() || levels().any(|level| level.is_positive()))
        };
        let is_open = |normal: &Vector| helps(normal) && self.spares_phases(normal);
        let both_ways =
            terms.spanned.iter().flat_map(|normal| [normal.clone(), vector::neg(normal)]);
        let mut spanned = both_ways.filter(|normal| is_open(normal) && keeps_entry(normal));
        spanned.find(|normal| beyond(normal, 1) == 0).or_else(|| {
            lists.iter_mut().zip(NORMALS).find_map(|(list, count)| {
                let list = list
                    .get_or_insert_with(|| Normals::new(rows, &self.formula, &self.given, count));
                let open = || {
                    list.iter().map(|form| vector::from_i64(form.coefficients())).filter(is_open)
                };
                // The shortest is likeliest to be the true wall, even if the formula overshoots it.
                let is_affordable = |normal: &Vector| beyond(normal, 0) <= self.given.len() / 4;
                let is_clean = |normal: &Vector| keeps_entry(normal) && beyond(normal, 1) == 0;
                let clean = terms.trusts_rows.then(|| open().find(is_clean)).flatten();
                clean.or_else(|| open().find(is_affordable))
            })
        })
    }

    /// Tries a flop and a contraction on the rows straight beyond each facet that has neither.
    ///
    /// Those rows may lie outside the chamber's first bounds, which hold only for its own formula.
    pub(super) fn look_beyond(&mut self, terms: Terms) {
        let (rows, formula) = (terms.sample.rows, self.formula.clone());
        for normal in self.cone.facets().iter().filter(|normal| !formula.vanishes_on(normal)) {
            let is_weak = |beyond: &FarSide| matches!(beyond, FarSide::Flop(_, false));
            if self.found.iter().any(|(wall, beyond)| wall == normal && !is_weak(beyond)) {
                continue;
            }
            let straight = self.straight_beyond(terms.sample, normal);
            let (given, missed): (Vec<RowId>, Vec<RowId>) = straight
                .into_iter()
                .partition(|&row| formula.gives(rows.class(row), rows.value(row)));
            let curve = vector::leading_positive(normal.clone());
            let explained = |flop: &Flop| {
                let gives = |&&row: &&RowId| {
                    let gain = flop.gain(&-vector::dot_i64(normal, rows.class(row)));
                    formula.gives(rows.class(row), &(rows.value(row) - gain))
                };
                missed.iter().filter(gives).count()
            };
            let known = terms.flops.iter().find(|flop| flop.curve == curve).map(explained);
            let missed = missed.iter().map(|&row| (rows.class(row), rows.value(row)));
            let gains = Gains::new(rows, &formula, &given, missed, terms.refuted);
            let is_contracted = |class: &Vector| formula.contracts(normal, class);
            if !terms.divisors.iter().any(is_contracted)
                && let Some((score, beyond)) = gains.best(normal)
                && known.is_none_or(|known| score > known.max(1))
            {
                self.found.retain(|(wall, _)| wall != normal);
                self.found.push((normal.clone(), beyond));
                self.walls.push(normal.clone());
            }
        }
    }
}
