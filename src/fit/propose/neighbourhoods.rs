//! Fresh formulae, fitted to the rows in a narrow cone around an unexplained class.

use super::frame::{Components, Frame, Pattern, components};
use super::interpolate::complete_rank;
use super::pursuit::{Allowance, Periods, pursue};
use super::sample::Sample;
use crate::algebra::Quasipolynomial;
use crate::certify::{Ansatz, scattered};
use crate::fit::options::Watch;
use crate::mori::FormulaShape;
use crate::parallel;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// One level of the search. Each is tried only when the cheaper ones have stalled.
#[derive(Clone, Copy, PartialEq)]
pub struct Effort {
    /// Fruitless seeds after which the level gives up.
    seeds: usize,
    /// Sizes of the neighbourhoods, in halves of the number of polynomial unknowns.
    sizes: &'static [usize],
    /// Characters among which periods are sought.
    characters: usize,
    /// Whether rows that other formulae give take part, as those on and near walls should.
    shared_rows: bool,
    /// Whether rows with other fixed components take part.
    any_components: bool,
    /// The level suits from so many quarters to so many times as many unexplained rows as unknowns.
    uncovered: (usize, usize),
}

const FIRST: Effort = Effort {
    seeds: 4,
    sizes: &[5],
    characters: 0,
    shared_rows: false,
    any_components: false,
    uncovered: (0, usize::MAX),
};

pub const EFFORTS: [Effort; 5] = [
    FIRST,
    Effort { sizes: &[3, 5], shared_rows: true, ..FIRST },
    Effort { seeds: 6, sizes: &[8, 24], characters: 300, ..FIRST },
    Effort {
        seeds: 60,
        sizes: &[3, 4, 6, 9],
        shared_rows: true,
        any_components: true,
        uncovered: (0, 60),
        ..FIRST
    },
    Effort {
        seeds: 12,
        sizes: &[5, 12, 32, 80],
        characters: 2500,
        shared_rows: true,
        uncovered: (2, usize::MAX),
        ..FIRST
    },
];

/// The most rows in one pursuit, whose cost grows with their square.
const MAX_NEIGHBOURHOOD: usize = 2000;

/// The work after which a search for periods gives up. Unlike a clock, it is the same on every machine.
const MAX_WORK: usize = 400_000_000;

/// With more unknowns than a cubic of rank 3 has, the least squares outweigh the search for rows.
const CUBIC_UNKNOWNS: usize = 20;

pub struct Neighbourhoods<'a> {
    sample: &'a Sample<'a>,
    components: Vec<Components>,
    frames: FxHashMap<FrameKey, Option<Frame<'a>>>,
    /// Seeds that were fruitless.
    spent: FxHashSet<(usize, Task)>,
    /// The arithmetic spent on each level and not repaid by a formula, roughly.
    work: [usize; EFFORTS.len()],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Task {
    shape: FormulaShape,
    level: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FrameKey {
    pattern: Pattern,
    any_components: bool,
    interior_only: bool,
}

impl<'a> Neighbourhoods<'a> {
    pub fn new(sample: &'a Sample<'a>) -> Neighbourhoods<'a> {
        Neighbourhoods {
            sample,
            components: components(sample),
            frames: FxHashMap::default(),
            spent: FxHashSet::default(),
            work: [0; EFFORTS.len()],
        }
    }

    /// One formula that `vet` accepts, fitted around some of the `open` rows, if this level finds one.
    pub fn find<T: Send>(
        &mut self,
        (shape, level): (FormulaShape, usize),
        open: &[usize],
        is_movable_only: bool,
        vet: impl Fn(&Quasipolynomial) -> Option<T> + Sync,
        watch: &Watch,
    ) -> Option<T> {
        let effort = EFFORTS[level];
        let task = Task { shape, level };
        let is_open = self.sample.marks(open);
        let mut by_pattern: BTreeMap<(u32, Pattern), usize> = BTreeMap::new();
        for &index in open {
            let fixed = self.components[index].fixed;
            *by_pattern.entry((fixed.count_ones(), fixed)).or_default() += 1;
        }
        // Movable rows come first: every other chamber follows from theirs.
        let mut patterns: Vec<((u32, Pattern), usize)> = by_pattern.into_iter().collect();
        patterns
            .sort_by_key(|&((contracted, _), count)| (contracted.min(1), std::cmp::Reverse(count)));
        patterns.retain(|&((_, pattern), _)| pattern == 0 || !is_movable_only);
        for (place, ((_, pattern), _)) in patterns.into_iter().take(8).enumerate() {
            let key = FrameKey {
                pattern,
                any_components: effort.any_components && pattern == 0,
                interior_only: shape.parity,
            };
            self.prepare(key);
            let Some(frame) = &self.frames[&key] else { continue };
            let points = frame.points_of(&is_open);
            // Long periods need many rows that no formula gives; thin chambers leave few.
            let uncovered = points.len();
            let unknowns = Ansatz::polynomial(&frame.group, shape).unknowns();
            if !(effort.uncovered.0 * unknowns / 4..effort.uncovered.1.saturating_mul(unknowns))
                .contains(&uncovered)
            {
                continue;
            }
            let larger = &points[points.len() / 3..];
            let seeds = scattered(larger.len()).map(|index| larger[larger.len() - 1 - index]);
            let quota = if frame.group.rank == 1 { 1 } else { effort.seeds.div_ceil(place + 1) };
            let seeds: Vec<(usize, usize)> = seeds
                .take(quota)
                .enumerate()
                .filter(|&(_, seed)| !self.spent.contains(&(frame.origins[seed], task)))
                .collect();
            let weight =
                frame.origins.len() + if effort.characters > 0 { 4 * unknowns.pow(2) } else { 0 };
            // Dear seeds go in groups of a fixed size, so that the result does not depend on the thread count.
            for group in seeds.chunks(if parallel::is_worthwhile(2, weight) { 2 } else { 1 }) {
                let cost = group.len()
                    * weight
                    * effort.sizes.iter().sum::<usize>()
                    * unknowns.min(frame.origins.len() / 40 + 1)
                    * unknowns.div_ceil(CUBIC_UNKNOWNS).pow(2);
                if watch.is_late() || effort.characters > 0 && self.work[level] > MAX_WORK {
                    return None;
                }
                self.work[level] += cost;
                let prepare = |&(turn, seed): &(usize, usize)| {
                    proposals(frame, &points, seed, task, turn).find_map(|formula| vet(&formula))
                };
                for (&(_, seed), found) in group.iter().zip(parallel::map(group, weight, prepare)) {
                    if found.is_some() {
                        self.work[level] /= 2;
                        return found;
                    }
                    self.spent.insert((frame.origins[seed], task));
                }
            }
        }
        None
    }

    fn prepare(&mut self, key: FrameKey) {
        let (sample, components) = (self.sample, &self.components);
        self.frames.entry(key).or_insert_with(|| {
            let belongs = |index: &usize| {
                let Components { fixed, moving } = components[*index];
                let fits =
                    key.any_components || fixed & !key.pattern == 0 && moving & key.pattern == 0;
                fits && (sample.interior[*index] || !key.interior_only)
            };
            Frame::new(sample, key.pattern, (0..sample.len()).filter(belongs).collect())
        });
    }
}

/// The formulae that neighbourhoods of a seed suggest, from the smallest neighbourhood up.
fn proposals<'f>(
    frame: &'f Frame,
    open: &[usize],
    seed: usize,
    task: Task,
    turn: usize,
) -> impl Iterator<Item = Quasipolynomial> + 'f {
    let effort = EFFORTS[task.level];
    let ansatz = Ansatz::polynomial(&frame.group, task.shape);
    let unknowns = ansatz.unknowns();
    let size = move |halves: usize| (halves * (unknowns + 3).max(12) / 2).min(MAX_NEIGHBOURHOOD);
    let largest = effort.sizes.iter().map(|&halves| size(halves)).max().unwrap_or(0);
    // Moving to the middle of the open rows nearby, and taking their shape, keeps clear of known walls.
    let nearby = frame.nearest(
        open,
        frame.direction(seed),
        None,
        if turn.is_multiple_of(2) { size(effort.sizes[0]) } else { unknowns / 2 + 2 },
    );
    let (centre, metric) = frame.spread_of(&nearby, if turn % 4 < 2 { 0.05 } else { 0.5 });
    let everything: Vec<usize> =
        if effort.shared_rows { (0..frame.origins.len()).collect() } else { open.to_vec() };
    let ordered = frame.nearest(
        &everything,
        &centre,
        Some(&metric),
        if effort.shared_rows { 2 * largest + 100 } else { largest },
    );
    let mut counts: Vec<usize> =
        effort.sizes.iter().map(|&halves| size(halves).min(ordered.len())).collect();
    counts.dedup();
    counts.into_iter().filter_map(move |count| {
        let mut rows: Vec<_> = ordered[..count].iter().map(|&point| frame.row(point)).collect();
        if effort.shared_rows {
            complete_rank(
                &ansatz,
                &mut rows,
                ordered[count..].iter().map(|&point| frame.row(point)),
            );
        }
        let periods = (effort.characters > 0).then_some(Periods {
            is_wary: !effort.shared_rows,
            ..Periods::among(&frame.spectrum, effort.characters)
        });
        let drops = if periods.is_some() { (count / 3).min(80) } else { count * 2 / 3 };
        frame.pull_back(&pursue(&ansatz, &rows, Allowance { drops, periods })?)
    })
}
