//! From a table to claims, and through the certifier to a model. `docs/method.md` tells the method.
//!
//! `propose` searches for cones, formulae and symmetries, by any means. It confirms nothing.

mod faces;
mod notes;
mod options;
mod propose;
mod summary;

pub use options::{Effort, FitOptions};
pub use propose::metric::{Whitening, floats, least};
pub use summary::summarise;

use crate::algebra::MAX_DEGREE;
use crate::certify::{Audit, Proved, Rows, Verdict};
use crate::model::{Basis, Beyond, Chamber, Doubt, Limit, Model, Note, Provenance};
use crate::mori::FormulaShape;
use crate::table::Table;
use faces::add_faces;
use options::Watch;
use propose::{Attempt, Knowledge, Ring, Setting};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Dimensions above this are tried only when given.
const MAX_INFERRED_DIMENSION: usize = 5;
/// The most coefficients of a general polynomial for which a search is begun.
const MAX_UNKNOWNS: usize = 1500;

/// Fits a table that grows, keeping what it has found.
pub struct Fitter {
    pub options: FitOptions,
    proved: Option<Arc<Proved>>,
    known: Option<(FormulaShape, Knowledge)>,
    ring: Option<Ring>,
}

/// A model, with what the choice of further classes needs beside it.
pub struct Fit {
    pub model: Model,
    /// Every claimed chamber, listed or not, and whether it is the image of another.
    /// The ids in them are positions here.
    pub claimed: Vec<(Chamber, bool)>,
    /// The classes whose values contradict a determined formula.
    pub doubtful: Vec<Vec<i64>>,
    /// Whether formulae were sought for the boundary faces.
    pub has_faces: bool,
}

impl Fit {
    /// Whether the formulae show a variety for which no further row can confirm them.
    pub fn is_outside_theory(&self) -> bool {
        self.model.notes.contains(&Note::NotCalabiYauType)
    }

    /// Whether no row contradicts the claimed chambers, and each facet has another beyond it or no volume.
    pub fn claims_close_up(&self) -> bool {
        let is_closed = |chamber: &Chamber| {
            let is_big = |normal| {
                chamber.is_big(&chamber.cone.middle_of(normal), self.model.dimension.unwrap_or(0))
            };
            let mut unseen = chamber.facets.iter().filter(|facet| facet.beyond == Beyond::Unseen);
            let mut doubts = chamber.evidence.doubts.iter();
            !unseen.any(|facet| is_big(&facet.normal))
                && !doubts.any(|doubt| matches!(doubt, Doubt::Contradicted { .. }))
        };
        self.claimed.iter().all(|(chamber, _)| is_closed(chamber))
    }
}

impl Fitter {
    pub fn new(options: FitOptions, proved: Option<Proved>) -> Fitter {
        Fitter { options, proved: proved.map(Arc::new), known: None, ring: None }
    }

    pub fn fit(&mut self, table: &Table, effort: Effort) -> Fit {
        let options = self.options.clone();
        let (watch, mut rows) = (Watch::start(&options), Rows::new(table));
        rows.are_exact = self.proved.is_some();
        let provenance = Provenance::new(table.sources().to_vec(), options.flags());
        let mut blank = Model::empty(provenance, table.variables().to_vec(), rows.group.clone());
        blank.dimension =
            options.dimension.filter(|dimension| (1..=MAX_DEGREE).contains(dimension));
        blank.calabi_yau = options.calabi_yau;
        let given = (blank.dimension, blank.calabi_yau);
        let (verdict, notes) = match notes::of_table(&rows).filter(|_| self.proved.is_none()) {
            Some(note) => (None, vec![note]),
            None => self.search(&rows, &blank, effort, &watch),
        };
        let (mut claimed, mut doubtful, mut has_faces) = (Vec::new(), Vec::new(), false);
        let (mut model, audit) = match verdict {
            Some(mut verdict) => {
                has_faces = effort == Effort::Whole
                    || effort == Effort::Thorough && self.proved.is_some()
                    || verdict.model.is_closed_off();
                if has_faces {
                    add_faces(&rows, &mut verdict, &watch);
                }
                claimed = verdict.judged.into_iter().zip(verdict.is_image).collect();
                doubtful = verdict
                    .missed
                    .iter()
                    .chain(&verdict.audit.contradicting)
                    .map(|&row| rows.class(row).to_vec())
                    .collect();
                (verdict.model, verdict.audit)
            }
            None => {
                let mut audit = Audit::new(&blank, &rows, &vec![false; rows.len()]);
                // In offset coordinates the row at the origin is as right as the others.
                if notes.iter().any(|note| matches!(note, Note::ShiftedApex { .. })) {
                    audit.open.append(&mut audit.contradicting);
                    audit.open.sort_unstable();
                }
                (blank, audit)
            }
        };
        model.notes = notes;
        if watch.is_late() && (!model.is_closed_off() || !audit.open.is_empty()) {
            model.notes.retain(|note| matches!(note, Note::RivalDimension { .. }));
            model.notes.push(Note::Stopped(Limit::Time));
        }
        let shape =
            model.dimension.map(|dimension| FormulaShape::of_chamber(dimension, model.calabi_yau));
        model.cox = self
            .ring
            .as_ref()
            .filter(|ring| Some(ring.shape) == shape)
            .map(|ring| ring.series.clone());
        if effort == Effort::Whole && model.chambers.is_empty() && model.k3.is_none() {
            (model.dimension, model.calabi_yau) = given;
        }
        model.rows = (effort == Effort::Whole).then(|| summary::summarise(&model, &rows, &audit));
        Fit { model, claimed, doubtful, has_faces }
    }

    /// Makes the next fit start from the rows alone.
    pub fn forget(&mut self) {
        self.known = None;
    }

    /// The model of a table that has stopped growing: that from what was kept, or if that leaves
    /// something open, that of a fresh fit unless it settles less.
    pub fn conclude(&mut self, table: &Table) -> Model {
        let merit = |model: &Model| (model.is_closed_off(), model.confirmed().count());
        let kept = self.known.is_some().then(|| self.fit(table, Effort::Whole).model);
        self.forget();
        let Some(kept) = kept else { return self.fit(table, Effort::Whole).model };
        if kept.is_closed_off() {
            return kept;
        }
        std::cmp::max_by_key(kept, self.fit(table, Effort::Whole).model, merit)
    }

    /// The best verdict, and what must be said of it.
    fn search(
        &mut self,
        rows: &Rows,
        blank: &Model,
        effort: Effort,
        watch: &Watch,
    ) -> (Option<Verdict>, Vec<Note>) {
        let (options, earlier_ring) = (&self.options, self.ring.take());
        let allowed = shapes(rows.rank(), options.dimension, options.calabi_yau);
        let setting = Setting {
            blank,
            watch,
            ring: earlier_ring.as_ref(),
            parity_is_given: options.calabi_yau,
            dimension_is_given: options.dimension.is_some(),
            trusts_rows: effort != Effort::Whole || self.proved.is_some(),
            proved: self.proved.as_ref(),
        };
        let mut known = self.known.take();
        if let (Some(proved), Some(dimension)) = (&self.proved, options.dimension) {
            let shape = FormulaShape::of_chamber(dimension, options.calabi_yau);
            known = known
                .filter(|(_, knowledge)| !knowledge.seeds.is_empty())
                .or_else(|| Some((shape, Knowledge::from_proved(proved, shape))));
        }
        let outcome = propose::search(rows, &allowed, setting, effort, known);
        let best = outcome.best.as_ref();
        let mut notes = Vec::from_iter(
            best.and_then(|best| notes::rival_dimension(best, outcome.ring.as_ref(), options)),
        );
        if best.is_some_and(Attempt::is_outside_theory) {
            notes.push(Note::NotCalabiYauType);
        } else if effort == Effort::Whole
            && self.proved.is_none()
            && best.is_none_or(|best| best.confirmed() == 0)
        {
            let mut others = shapes(rows.rank(), None, false);
            others.retain(|shape| {
                !allowed.contains(shape) && best.is_none_or(|best| best.coverage < 0.98)
            });
            let unhinted = Setting { parity_is_given: false, dimension_is_given: false, ..setting };
            let glance = (!others.is_empty() && outcome.limit.is_none())
                .then(|| propose::search(rows, &others, unhinted, Effort::Quick, None).best);
            let limit = outcome
                .limit
                .or_else(|| limit_on_shapes(rows.rank(), options, outcome.least_dimension));
            let cause =
                glance.flatten().and_then(|other| notes::contradicted_flags(options, &other));
            notes.extend(cause.or(limit.map(Note::Stopped)).or_else(|| notes::misfit(rows, best)));
        }
        self.ring = outcome.ring;
        let Some(Attempt { verdict, knowledge, .. }) = outcome.best else { return (None, notes) };
        // Until a formula is determined, any is kept that no row speaks against.
        let has_formula =
            verdict.judged.iter().any(|chamber| chamber.evidence.basis != Basis::Undetermined);
        let is_kept = |chamber: &&Chamber| {
            let is_refuted = matches!(
                chamber.evidence.doubts[..],
                [Doubt::Contradicted { .. } | Doubt::Unlawful(_)]
            );
            chamber.evidence.basis != Basis::Undetermined || !is_refuted && !has_formula
        };
        let kept: FxHashSet<_> =
            verdict.judged.iter().filter(is_kept).map(|chamber| &chamber.formula).collect();
        // A dimension that was inferred from few rows is not kept.
        self.known = options
            .dimension
            .map(|_| (verdict.shape, knowledge.kept(|function| kept.contains(function))));
        self.known.take_if(|(_, knowledge)| knowledge.seeds.is_empty());
        (Some(verdict), notes)
    }
}

fn unknowns(rank: usize, dimension: usize) -> usize {
    num_integer::binomial(rank + dimension, dimension)
}

/// The shapes that the flags allow, those with the fewest unknowns first.
fn shapes(rank: usize, dimension: Option<usize>, calabi_yau: bool) -> Vec<FormulaShape> {
    let dimensions =
        dimension.map_or(1..=MAX_INFERRED_DIMENSION, |given| given.max(1)..=given.min(MAX_DEGREE));
    let affordable = dimensions.filter(|&dimension| unknowns(rank, dimension) <= MAX_UNKNOWNS);
    let both = affordable.flat_map(|dimension| {
        [true, false].map(|parity| FormulaShape::of_chamber(dimension, parity))
    });
    both.filter(|shape| shape.parity || !calabi_yau).collect()
}

/// The limit that kept the search from the dimension that was given, or that the table's growth asks for.
fn limit_on_shapes(rank: usize, options: &FitOptions, least_dimension: usize) -> Option<Limit> {
    let dimension = options.dimension.unwrap_or(least_dimension);
    let needed = unknowns(rank, dimension.min(MAX_DEGREE));
    if options.dimension.is_none() && (MAX_INFERRED_DIMENSION + 1..=MAX_DEGREE).contains(&dimension)
    {
        Some(Limit::Dimension { most: MAX_INFERRED_DIMENSION })
    } else {
        (dimension <= MAX_DEGREE && needed > MAX_UNKNOWNS)
            .then_some(Limit::Coefficients { needed, most: MAX_UNKNOWNS })
    }
}
