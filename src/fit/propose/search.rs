//! The search in one shape: walk from the formulae known, certify, and seek more where something is open.

use super::euler::euler_polynomial;
use super::jump::fit_beyond;
use super::k3;
use super::neighbourhoods::{EFFORTS, Neighbourhoods};
use super::ring::Ring;
use super::sample::Sample;
use super::seed::Seed;
use super::spectrum::Spectrum;
use super::walk::{Knowledge, Walk};
use crate::algebra::{Quasipolynomial, Vector, vector};
use crate::certify::{Ansatz, Claims, Proved, RowId, Verdict, certify};
use crate::fit::options::{Effort, Progress, Watch};
use crate::model::{Basis, Doubt, Model};
use crate::mori::FormulaShape;
use crate::parallel;
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::sync::Arc;

/// The levels of effort that are worth trying on a part of the table.
const CHEAP_LEVELS: usize = 3;
/// The level after which general jumps from known formulae are tried.
const JUMP_LEVEL: usize = 2;
/// Formulae found in a row, with no chamber confirmed, after which the search gives up.
const PATIENCE: usize = 40;
/// The same while the shape is on trial.
const TRIAL_PATIENCE: usize = 8;
/// Checks of a row against a formula after which no more verdicts are sought. It bounds the time
/// on large tables that cannot be closed off, in a way that does not depend on the clock.
const JUDGING_EFFORT: usize = 30_000_000;

/// What one shape makes of the table.
pub struct Attempt {
    pub verdict: Verdict,
    pub knowledge: Knowledge,
    /// The share of the sample's big rows that some claim gives.
    pub coverage: f64,
    /// Whether the claims close off the sample, so that more search cannot help.
    pub is_closed: bool,
}

impl Attempt {
    pub fn confirmed(&self) -> usize {
        let model = &self.verdict.model;
        model.confirmed().count() + usize::from(model.k3.is_some())
    }

    pub fn is_outside_theory(&self) -> bool {
        self.verdict
            .judged
            .iter()
            .any(|chamber| chamber.evidence.doubts.contains(&Doubt::NotCalabiYauType))
    }

    /// Whether the rows determine some formula.
    pub fn has_formula(&self) -> bool {
        self.confirmed() > 0
            || self
                .verdict
                .judged
                .iter()
                .any(|chamber| chamber.evidence.basis != Basis::Undetermined)
    }

    /// A wrong shape can cover the rows too, but only with many formulae.
    fn merit(&self) -> f64 {
        self.coverage / (self.knowledge.seeds.len() as f64).sqrt()
    }
}

/// What every search of one fit shares.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub blank: &'a Model,
    pub watch: &'a Watch<'a>,
    pub ring: Option<&'a Ring>,
    pub parity_is_given: bool,
    pub dimension_is_given: bool,
    /// Whether a value can be asked again, so that one contradiction is worth following up.
    pub trusts_rows: bool,
    pub proved: Option<&'a Arc<Proved>>,
}

pub struct Search<'a> {
    sample: &'a Sample<'a>,
    setting: Setting<'a>,
    neighbourhoods: Neighbourhoods<'a>,
    spectrum: Spectrum,
    /// The formulae and hyperplanes beyond which a general jump was sought.
    crossed: FxHashSet<(Quasipolynomial, Vector)>,
    /// The number of levels of effort in use.
    levels: usize,
    effort_left: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        sample: &'a Sample<'a>,
        neighbourhoods: Neighbourhoods<'a>,
        setting: Setting<'a>,
        effort: Effort,
    ) -> Search<'a> {
        Search {
            spectrum: Spectrum::new(&sample.rows.group),
            crossed: FxHashSet::default(),
            levels: match effort {
                Effort::Least => JUMP_LEVEL,
                Effort::Quick => CHEAP_LEVELS,
                Effort::Thorough | Effort::Whole => EFFORTS.len(),
            },
            effort_left: JUDGING_EFFORT,
            sample,
            setting,
            neighbourhoods,
        }
    }

    /// The attempt in the shape that suits the table best, of those that yield any formula.
    pub fn best_of(&mut self, shapes: &[FormulaShape]) -> Option<Attempt> {
        if !self.sample.is_plausible() {
            return None;
        }
        let hinted = self.hinted(shapes);
        if hinted.as_ref().is_some_and(Attempt::has_formula) {
            return hinted;
        }
        let mut contenders = self.contenders(shapes);
        let is_toric = |shape: &FormulaShape| {
            hinted.is_some()
                && self.setting.ring.is_some_and(|ring| ring.is_free() && ring.shape == *shape)
        };
        contenders.retain(|shape| !is_toric(shape));
        let Some(best) = self.race(contenders) else { return hinted };
        let goes_on =
            !best.verdict.model.is_closed_off() && !best.is_closed && self.levels > CHEAP_LEVELS;
        let best = if goes_on { self.resume(best.verdict.shape, best.knowledge) } else { best };
        if best.has_formula() { Some(best) } else { hinted.or(Some(best)) }
    }

    /// The attempt in the shape that the Euler characteristic or the Hilbert series shows.
    fn hinted(&mut self, shapes: &[FormulaShape]) -> Option<Attempt> {
        let rows = self.sample.rows;
        let euler = euler_polynomial(rows.table, &rows.group, shapes);
        let seeds = match euler.and_then(|(shape, euler)| Seed::fitted(self.sample, shape, &euler))
        {
            Some((seed, _)) => vec![seed],
            None => {
                let ring = self.setting.ring.filter(|ring| shapes.contains(&ring.shape))?;
                // A polynomial is found faster in the rows than from the ring.
                let fitted = (!ring.is_free()).then(|| self.first_seed(ring.shape, 0..1)).flatten();
                fitted.map_or_else(|| ring.seeds(self.setting.watch).to_vec(), |seed| vec![seed])
            }
        };
        Some(self.resume(seeds.first()?.formula.shape, Knowledge::of(seeds)))
    }

    /// The shapes that the table's growth and its Hilbert series leave possible.
    fn contenders(&self, shapes: &[FormulaShape]) -> Vec<FormulaShape> {
        let least = if self.setting.dimension_is_given { 0 } else { self.sample.least_dimension() };
        let free = self.setting.ring.filter(|ring| ring.is_free() && shapes.contains(&ring.shape));
        // A relation beyond the table may lower the dimension, but no unseen generator is presumed.
        let suits_ring = |shape: &FormulaShape| {
            free.is_none_or(|ring| shape.degree < ring.shape.degree || *shape == ring.shape)
        };
        shapes.iter().copied().filter(|shape| shape.degree >= least && suits_ring(shape)).collect()
    }

    /// Gives each shape a short trial, with more effort if need be, until one confirms a chamber.
    fn race(&mut self, mut untried: Vec<FormulaShape>) -> Option<Attempt> {
        let mut best: Option<Attempt> = None;
        for levels in [0..JUMP_LEVEL, JUMP_LEVEL..CHEAP_LEVELS, CHEAP_LEVELS..self.levels] {
            let levels = levels.start..levels.end.min(self.levels);
            for shape in untried.clone() {
                let Some(attempt) = self.trial(shape, levels.clone()) else { continue };
                if attempt.confirmed() > 0 || attempt.is_outside_theory() {
                    return Some(attempt);
                }
                untried.retain(|other| *other != shape);
                best = best.filter(|best| best.merit() >= attempt.merit()).or(Some(attempt));
            }
            if best.is_some() && levels.end >= CHEAP_LEVELS {
                break;
            }
        }
        best
    }

    /// A first formula, with the shape of a Calabi–Yau if it has that parity.
    fn first_seed(&mut self, shape: FormulaShape, mut levels: Range<usize>) -> Option<Seed> {
        let walk = Walk::new(self.sample, shape, Knowledge::default(), self.setting.watch);
        let open = self.unexplained(&walk, shape, None);
        let seed = levels.find_map(|level| self.fresh_seed(&walk, (shape, level), &open, false))?;
        let function = seed.formula.function();
        let symmetric = (!shape.parity && function.has_parity(shape.degree))
            .then(|| Seed::fitted(self.sample, FormulaShape { parity: true, ..shape }, function));
        Some(symmetric.flatten().map_or(seed, |(seed, _)| seed))
    }

    /// A short search in one shape, if some of the levels find a first formula.
    fn trial(&mut self, shape: FormulaShape, levels: Range<usize>) -> Option<Attempt> {
        let seed = self.first_seed(shape, levels)?;
        Some(self.develop(
            seed.formula.shape,
            Knowledge::of(vec![seed]),
            CHEAP_LEVELS,
            TRIAL_PATIENCE,
        ))
    }

    /// The attempt of a search that starts from some knowledge.
    pub fn resume(&mut self, shape: FormulaShape, knowledge: Knowledge) -> Attempt {
        self.develop(shape, knowledge, self.levels, PATIENCE)
    }

    fn claims(&self, shape: FormulaShape, walk: Option<&Walk>) -> Claims {
        let (chambers, symmetries) = walk.map(Walk::claims).unwrap_or_default();
        let Setting { ring, parity_is_given, dimension_is_given, .. } = self.setting;
        let is_rival = |ring: &Ring| {
            ring.shape.degree > shape.degree && (ring.shape.parity || !parity_is_given)
        };
        let has_rival_dimension = !dimension_is_given && ring.is_some_and(is_rival);
        Claims {
            proved: self.setting.proved.cloned(),
            parity_is_given,
            has_rival_dimension,
            chambers,
            symmetries,
            ..Claims::none(shape)
        }
    }

    fn certify(&mut self, claims: &Claims) -> Verdict {
        let cost = self.sample.len() * claims.chambers.len() + 5 * self.sample.rows.len();
        self.effort_left = self.effort_left.saturating_sub(cost);
        let Setting { blank, watch, .. } = self.setting;
        watch.report(Progress::Certifying { chambers: claims.chambers.len() });
        certify(self.sample.rows, claims, blank, &|| watch.is_overdue())
    }

    /// The attempt that takes a seed for the nef cone of a K3 surface, if the table bears that out.
    fn as_k3(&mut self, seed: &Seed) -> Option<Attempt> {
        let ((lattice, polyhedral), shape) = (k3::propose(self.sample, seed)?, seed.formula.shape);
        let mut knowledge = Knowledge::default();
        if let Some([bounds, curves]) = polyhedral {
            knowledge = Knowledge::of(vec![Seed {
                core: vec![lattice.ample.clone()],
                bounds,
                ..seed.clone()
            }]);
            knowledge.exceptional = curves;
        }
        let mut walk = Walk::new(self.sample, shape, knowledge, self.setting.watch);
        walk.run();
        let verdict =
            self.certify(&Claims { lattice: Some(lattice), ..self.claims(shape, Some(&walk)) });
        verdict.model.k3.is_some().then_some(Attempt {
            verdict,
            knowledge: walk.knowledge,
            coverage: 1.0,
            is_closed: true,
        })
    }

    fn develop(
        &mut self,
        shape: FormulaShape,
        knowledge: Knowledge,
        levels: usize,
        mut patience: usize,
    ) -> Attempt {
        let watch = self.setting.watch;
        let mut walk = Walk::new(self.sample, shape, knowledge, watch);
        walk.trusts_rows = self.setting.trusts_rows;
        self.setting.proved.into_iter().for_each(|proved| walk.trust(proved));
        let mut ring = self.setting.ring.filter(|ring| ring.shape == shape);
        let (mut level, mut most_confirmed, mut examined) = (0, 0, 0);
        let (mut verdict, mut has_grown): (Option<Verdict>, _) = (None, true);
        loop {
            if std::mem::take(&mut has_grown) {
                let fresh = walk.knowledge.seeds[examined..].to_vec();
                if let Some(attempt) = fresh.iter().find_map(|seed| self.as_k3(seed)) {
                    return attempt;
                }
                walk.run();
                if walk.knowledge.allows_symmetries_anew() {
                    walk.run();
                }
                (verdict, level, examined) = (None, 0, walk.knowledge.seeds.len());
            }
            let mut open = self.unexplained(&walk, shape, verdict.as_ref());
            watch.report(Progress::Search {
                formulae: walk.chambers().count(),
                unexplained_rows: open.len(),
            });
            let is_over =
                level >= levels || patience == 0 || watch.is_late() || self.effort_left == 0;
            if verdict.is_none()
                && (is_over || walk.is_closed || walk.has_symmetries() || level >= JUMP_LEVEL)
            {
                let judged = self.certify(&self.claims(shape, Some(&walk)));
                if !judged.refuted_maps.is_empty() && !is_over {
                    walk.knowledge.refuted_maps.extend(judged.refuted_maps);
                    (has_grown, patience) = (true, patience - 1);
                    continue;
                }
                if walk.has_symmetries() && judged.model.symmetry.is_none() && !is_over {
                    walk.knowledge.forbid_symmetries();
                    (has_grown, patience) = (true, patience - 1);
                    continue;
                }
                if judged.model.confirmed().count() > most_confirmed {
                    (most_confirmed, patience) = (judged.model.confirmed().count(), PATIENCE);
                }
                open = self.unexplained(&walk, shape, Some(&judged));
                verdict = Some(judged);
            }
            let is_closed =
                walk.is_closed && walk.chambers().all(|chamber| chamber.suspected.is_empty());
            if let Some(verdict) =
                verdict.take_if(|verdict| is_over || is_closed || verdict.model.is_closed_off())
            {
                let big = self.sample.interior.iter().filter(|&&is| is).count().max(1);
                let coverage = 1.0
                    - open.iter().filter(|&&place| self.sample.interior[place]).count() as f64
                        / big as f64;
                return Attempt { verdict, knowledge: walk.knowledge, coverage, is_closed };
            }
            let mut found: Vec<Seed> =
                ring.take().map_or(Vec::new(), |ring| ring.seeds(watch).to_vec());
            found.retain(|seed| !walk.knows(&seed.formula));
            if found.is_empty() {
                found.extend(self.next_seed(&walk, (shape, level), &open));
            }
            has_grown = !found.is_empty();
            (level, patience) = (level + 1, patience - usize::from(has_grown));
            walk.knowledge.seeds.append(&mut found);
        }
    }

    /// The places of the rows that are sure to follow some chamber's formula, and that nothing gives.
    fn unexplained(
        &self,
        walk: &Walk,
        shape: FormulaShape,
        verdict: Option<&Verdict>,
    ) -> Vec<usize> {
        let sample = self.sample;
        let mut is_open = vec![verdict.is_none(); sample.rows.len()];
        verdict
            .iter()
            .flat_map(|verdict| &verdict.audit.open)
            .for_each(|row| is_open[row.index()] = true);
        walk.chambers()
            .flat_map(|chamber| &chamber.given)
            .for_each(|row| is_open[row.index()] = false);
        let is_big = |place: usize| {
            sample.interior[place] || !shape.parity && walk.chambers().next().is_none()
        };
        (0..sample.len())
            .filter(|&place| is_open[sample.effective[place].index()] && is_big(place))
            .collect()
    }

    fn next_seed(
        &mut self,
        walk: &Walk,
        (shape, level): (FormulaShape, usize),
        open: &[usize],
    ) -> Option<Seed> {
        // The models of a smooth threefold are all smooth, so nothing periodic is left to be fitted.
        let unknowns = Ansatz::polynomial(&self.sample.rows.group, shape).unknowns();
        let is_smooth = walk.chambers().any(|chamber| {
            chamber.formula.is_periodless_threefold() && chamber.given.len() >= 3 * unknowns
        });
        let is_toric = self.setting.ring.is_some_and(|ring| {
            ring.is_free() && ring.shape == shape && !ring.seeds(self.setting.watch).is_empty()
        });
        if is_toric
            || self.setting.proved.is_some()
                && walk.chambers().all(|chamber| {
                    chamber.formula.function().period().index() == 1
                        || !chamber.formula.is_movable()
                })
                && shape.parity
                && shape.degree == 3
            || is_smooth && level >= JUMP_LEVEL
        {
            return None;
        }
        // Fresh fits near rows that some formula gives would mostly find that formula again.
        let is_given = |place: usize| {
            walk.chambers().any(|chamber| {
                chamber.formula.gives(self.sample.class(place), self.sample.value(place))
            })
        };
        let seeds: Vec<usize> =
            open.iter().copied().filter(|&place| level > JUMP_LEVEL || !is_given(place)).collect();
        self.fresh_seed(walk, (shape, level), &seeds, is_smooth)
            .or_else(|| (level == JUMP_LEVEL).then(|| self.jump_seed(walk, shape, open))?)
    }

    fn fresh_seed(
        &mut self,
        walk: &Walk,
        task: (FormulaShape, usize),
        open: &[usize],
        is_movable_only: bool,
    ) -> Option<Seed> {
        let vet = vetting(self.sample, walk, task.0, open);
        self.neighbourhoods.find(task, open, is_movable_only, vet, self.setting.watch)
    }

    /// A formula beyond a place where some chamber was cut short.
    fn jump_seed(&mut self, walk: &Walk, shape: FormulaShape, open: &[usize]) -> Option<Seed> {
        let (sample, vet) = (self.sample, vetting(self.sample, walk, shape, open));
        let mut chambers: Vec<_> =
            walk.chambers().filter(|chamber| !chamber.formula.is_periodless_threefold()).collect();
        chambers.sort_by_key(|chamber| std::cmp::Reverse(chamber.given.len()));
        for chamber in chambers.into_iter().take_while(|_| !self.setting.watch.is_late()) {
            let fresh = |normal: &&Vector| {
                self.crossed.insert((chamber.formula.function().clone(), (*normal).clone()))
            };
            let normals: Vec<(usize, &Vector)> =
                chamber.suspected.iter().filter(fresh).enumerate().collect();
            let is_big = |row: &RowId| {
                sample.rows.is_effective(*row)
                    && (!shape.parity || sample.hull.contains_strictly(&sample.rows.exact(*row)))
            };
            let inside: Vec<RowId> = normals.first().map_or(Vec::new(), |_| {
                sample.within(&chamber.walls).into_iter().filter(is_big).collect()
            });
            let found = parallel::map(&normals, inside.len() + 2000, |&(place, normal)| {
                // The walls of smooth Calabi–Yau varieties have polynomial jumps.
                let spectrum = (!shape.parity && place < 4).then_some(&self.spectrum);
                vet(&fit_beyond(
                    sample.rows,
                    &chamber.formula,
                    &vector::neg(normal),
                    &inside,
                    spectrum,
                )?)
            });
            if let Some(seed) = found.into_iter().flatten().next() {
                return Some(seed);
            }
        }
        None
    }
}

/// Accepts a new formula that gives an open row, if its rows over-determine it or it meets a known one.
fn vetting<'v>(
    sample: &'v Sample,
    walk: &'v Walk,
    shape: FormulaShape,
    open: &[usize],
) -> impl Fn(&Quasipolynomial) -> Option<Seed> + Sync + 'v {
    let open: FxHashSet<RowId> = open.iter().map(|&place| sample.effective[place]).collect();
    move |function| {
        let (seed, matches) = Seed::fitted(sample, shape, function)?;
        let is_new = !walk.knows(&seed.formula) && matches.iter().any(|row| open.contains(row));
        (is_new && (seed.is_supported(sample, &matches) || walk.adjoins(&seed))).then_some(seed)
    }
}
