//! The rows that the search works on: the smallest classes with sections, and some without.
//!
//! A *place* is a position in the sample, and a `RowId` a row of the table.

use super::metric::{Whitening, floats, least};
use super::rigid::{RigidRay, rigid_rays};
use crate::algebra::{Cone, Form, Int, Vector};
use crate::certify::is_impossible;
use crate::certify::{RowId, Rows, scattered, tolerated};
use crate::fit::options::{Progress, Watch};
use crate::model::Limit;
use crate::parallel;
use num_traits::Zero;

/// The most facets of the cone of the rows. The cost of one more ray grows with their square.
const MAX_FACETS: usize = 6000;

pub struct Sample<'a> {
    pub rows: &'a Rows<'a>,
    /// Rows with sections, smallest class first.
    pub effective: Vec<RowId>,
    /// Those and the smallest rows without, unless every row is here.
    part: Option<Vec<RowId>>,
    /// The cone of the rows. It lies in the effective cone.
    pub hull: Cone,
    /// For each place, whether its row is strictly inside the hull, and so surely big.
    pub interior: Vec<bool>,
    pub rigid: Vec<RigidRay>,
}

impl<'a> Sample<'a> {
    /// The `size` smallest rows with sections, and the `extra` ones. A few more than `size` are all taken.
    pub fn new(
        rows: &'a Rows<'a>,
        size: usize,
        extra: &[RowId],
        watch: &Watch,
    ) -> Result<Sample<'a>, Limit> {
        let all: Vec<RowId> = rows.all().filter(|&row| rows.is_effective(row)).collect();
        let mut effective =
            smallest(rows, &all, if all.len() <= 2 * size { usize::MAX } else { size });
        let mut part = None;
        if effective.len() < all.len() {
            let present: rustc_hash::FxHashSet<RowId> = effective.iter().copied().collect();
            let more = smallest(rows, extra, usize::MAX).into_iter();
            effective.extend(more.filter(|row| !present.contains(row) && rows.is_effective(*row)));
            let empty: Vec<RowId> = rows
                .all()
                .step_by(rows.len() / (16 * size) * 2 + 1)
                .filter(|&row| rows.value(row).is_zero())
                .collect();
            let mut chosen = [&effective[..], extra, &smallest(rows, &empty, size / 4)].concat();
            chosen.sort_unstable();
            chosen.dedup();
            part = (effective.len() < all.len()).then_some(chosen);
        }
        let (mut hull, mut impossible) = hull_of(rows, &effective, true, watch)?;
        if impossible.len() > tolerated(effective.len()) {
            (hull, impossible) = hull_of(rows, &effective, false, watch)?;
        }
        effective.retain(|row| !impossible.contains(row));
        let facets = Form::all(hull.facets()).unwrap_or_default();
        let is_interior = |&row: &RowId| facets.iter().all(|facet| facet.at(rows.class(row)) > 0);
        let interior = effective.iter().map(is_interior).collect();
        let rigid = rigid_rays(rows.table, &rows.group, &hull);
        Ok(Sample { rows, effective, part, hull, interior, rigid })
    }

    pub fn len(&self) -> usize {
        self.effective.len()
    }

    pub fn rank(&self) -> usize {
        self.rows.rank()
    }

    pub fn is_whole(&self) -> bool {
        self.part.is_none()
    }

    #[inline]
    pub fn class(&self, place: usize) -> &'a [i64] {
        self.rows.class(self.effective[place])
    }

    #[inline]
    pub fn value(&self, place: usize) -> &'a Int {
        self.rows.value(self.effective[place])
    }

    fn value_beside(&self, class: &[i64], step: &[i64]) -> Option<&'a Int> {
        self.rows.beside(1, class, 1, step).map(|row| self.rows.value(row))
    }

    /// Its rows on which no form is negative, ascending.
    pub fn within(&self, forms: &[Vector]) -> Vec<RowId> {
        let Some(forms) = Form::all(forms) else { return Vec::new() };
        let is_inside = |row: &RowId| forms.iter().all(|form| form.at(self.rows.class(*row)) >= 0);
        match &self.part {
            Some(part) => part.iter().copied().filter(is_inside).collect(),
            None => self.rows.within(&forms, 0).collect(),
        }
    }

    /// Whether the rows could be h0 at all: effective classes span a pointed cone, and adding one loses no sections.
    pub fn is_plausible(&self) -> bool {
        let steps = || (0..self.len().min(4)).map(|step| self.class(step));
        let pairs =
            scattered(self.len()).take(25).flat_map(|index| steps().map(move |step| (index, step)));
        let grows: Vec<bool> = pairs
            .filter_map(|(index, step)| {
                Some(self.value_beside(self.class(index), step)? >= self.value(index))
            })
            .collect();
        self.hull.is_pointed()
            && 3 * grows.iter().filter(|&&grows| !grows).count() <= grows.len().max(30)
    }

    /// A lower bound on the dimension: doubling a class multiplies h0 by little more than 2^d.
    pub fn least_dimension(&self) -> usize {
        // The classes with the most sections are the closest to their asymptotic growth.
        let by_value = (0..self.len())
            .filter(|&index| *self.value(index) >= Int::from(10))
            .map(|index| (-self.value(index).to_f64(), index));
        let growth = |index: usize| {
            Some(
                (self.value_beside(self.class(index), self.class(index))?.to_f64()
                    / self.value(index).to_f64())
                .log2(),
            )
        };
        let mut exponents: Vec<f64> =
            least(by_value, usize::MAX).into_iter().filter_map(growth).take(5).collect();
        exponents.sort_by(f64::total_cmp);
        exponents
            .get(exponents.len().saturating_sub(1) / 2)
            .map_or(1, |median| (median - 0.1).ceil() as usize)
    }

    /// For each row, whether it is among some.
    pub fn marks(&self, indices: &[usize]) -> Vec<bool> {
        let mut marks = vec![false; self.len()];
        indices.iter().for_each(|&index| marks[index] = true);
        marks
    }
}

/// The `count` smallest of some rows, measured against the spread of them all.
pub fn smallest(table: &Rows, rows: &[RowId], count: usize) -> Vec<RowId> {
    let thinned = rows.iter().step_by(rows.len() / 50_000 * 2 + 1);
    let whitening = Whitening::of_classes(table.rank(), thinned.map(|&row| table.class(row)));
    let size = |row: RowId| (whitening.squared_length(floats(table.class(row))), row);
    let parts = parallel::chunks(rows.len(), |range| {
        let mut keyed: Vec<(f64, RowId)> = rows[range].iter().map(|&row| size(row)).collect();
        if count < keyed.len() {
            keyed.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            keyed.truncate(count);
            keyed.shrink_to_fit();
        }
        keyed
    });
    least(parts.into_iter().flatten(), count)
}

/// The cone of the rows, and those left out of it because they cannot be right.
fn hull_of(
    rows: &Rows,
    some: &[RowId],
    doubts_rows: bool,
    watch: &Watch,
) -> Result<(Cone, Vec<RowId>), Limit> {
    let (rank, mut impossible, mut start) = (rows.rank(), Vec::new(), 0);
    let mut hull = Cone::from_rays(rank, Vec::<Vector>::new());
    let goes_on = |facets: usize| {
        watch.report(Progress::Hull { facets });
        facets <= MAX_FACETS && !watch.is_late()
    };
    // Small rows span most of the cone, so later batches are sifted with machine integers.
    while start < some.len() {
        let end = some.len().min(2 * start + 32);
        let inequalities = Form::all(&hull.inequalities().collect::<Vec<_>>());
        let is_outside = |row: &RowId| {
            inequalities
                .as_ref()
                .is_none_or(|forms| forms.iter().any(|form| form.at(rows.class(*row)) < 0))
        };
        let steps = &some[..some.len().min(8 * rank)];
        let outside = some[start..end].iter().copied().filter(is_outside);
        let (wrong, fresh): (Vec<RowId>, Vec<RowId>) =
            outside.partition(|&row| doubts_rows && is_impossible(rows, row, steps));
        if !fresh.is_empty() {
            let earlier = hull.dual().inequalities().collect::<Vec<_>>();
            let rays = earlier.into_iter().chain(fresh.iter().map(|&row| rows.exact(row)));
            let limit =
                || if watch.is_late() { Limit::Time } else { Limit::Facets { most: MAX_FACETS } };
            hull = Cone::try_from_rays(rank, rays, &goes_on).ok_or_else(limit)?;
        }
        impossible.extend(wrong);
        start = end;
    }
    Ok((hull, impossible))
}
