//! What could lie beyond a hyperplane, where the theory leaves only a few integers to choose.

use crate::algebra::{Form, Int, Vector, linear, vector};
use crate::certify::{RowId, Rows, witnesses};
use crate::mori::{ChamberFormula, Flop};
use crate::table::MAX_WIDTH;
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};

/// The missed rows nearest to being given, by which a guess is judged.
const NEAREST_MISSES: usize = 1500;
/// The most layers between a wall and its exceptional class. More come from false walls.
pub const MAX_HEIGHT: i64 = 120;

/// Pairs of depth and gain, the commonest first, from which flops are guessed.
const COMMONEST: usize = 7;
const DEEPEST: i128 = 6;

pub enum FarSide {
    /// Whether the rows are enough to trust it on other walls too.
    Flop(Flop, bool),
    Contraction(Vector),
}

/// The classes of a cone, with what h0 exceeds a formula by.
pub struct Gains<'a> {
    rows: &'a Rows<'a>,
    formula: &'a ChamberFormula,
    given: &'a [RowId],
    missed: Vec<(Int, &'a [i64], &'a Int)>,
    /// Flops that other chambers have refuted.
    refuted: &'a BTreeSet<Flop>,
}

impl<'a> Gains<'a> {
    pub fn new(
        rows: &'a Rows,
        formula: &'a ChamberFormula,
        given: &'a [RowId],
        missed: impl Iterator<Item = (&'a [i64], &'a Int)>,
        refuted: &'a BTreeSet<Flop>,
    ) -> Gains<'a> {
        let gain = |(class, value): (&'a [i64], &'a Int)| {
            Some((value - formula.compiled.at(class)?, class, value))
        };
        let mut missed: Vec<_> =
            missed.filter(|(_, value)| value.is_positive()).filter_map(gain).collect();
        if missed.len() > NEAREST_MISSES {
            missed.select_nth_unstable_by_key(NEAREST_MISSES, |(gain, class, _)| {
                (gain.abs(), *class)
            });
            missed.truncate(NEAREST_MISSES);
        }
        Gains { rows, formula, given, missed, refuted }
    }

    /// The guess that gives most missed rows beyond a hyperplane, and their number.
    pub fn best(&self, inward: &Vector) -> Option<(usize, FarSide)> {
        let outward = Form::new(&vector::neg(inward))?;
        let small = self.formula.is_periodless_threefold().then(|| self.flop(inward)).flatten();
        let classes = self.formula.contractible(inward).into_iter();
        let contraction = classes
            .rev()
            .map(|class| self.subtracted(&outward, &class).map(|count| (count, class)))
            .max_by_key(|each| each.as_ref().map(|each| each.0));
        let contraction =
            contraction.flatten().filter(|(count, _)| *count >= witnesses(self.rows.rank()));
        contraction
            .map(|(count, class)| (count, FarSide::Contraction(class)))
            .into_iter()
            .chain(small)
            .max_by_key(|each| each.0)
    }

    fn beyond(&self, outward: &Form) -> impl Iterator<Item = (i128, &(Int, &'a [i64], &'a Int))> {
        self.missed.iter().map(|miss| (outward.at(miss.1), miss)).filter(|(depth, _)| *depth > 0)
    }

    /// Across a flop the gain is the same all over a layer, so two common gains fix it.
    fn flop(&self, inward: &Vector) -> Option<(usize, FarSide)> {
        let (outward, rank) = (Form::new(&vector::neg(inward))?, inward.len());
        let beyond: Vec<_> =
            self.beyond(&outward).filter(|(_, (gain, ..))| gain.is_positive()).collect();
        let mut counts = BTreeMap::<(i128, &Int), usize>::new();
        for (depth, (gain, ..)) in beyond.iter().filter(|(depth, _)| *depth <= DEEPEST) {
            *counts.entry((*depth, gain)).or_default() += 1;
        }
        counts.keys().find(|(depth, _)| *depth >= 2)?;
        let depths = self
            .given
            .iter()
            .map(|&row| outward.at(self.rows.class(row)))
            .filter(|&depth| depth > 0);
        let (first, deeper): (Vec<i128>, Vec<i128>) = depths.partition(|&depth| depth == 1);
        let mut common: Vec<((i128, &Int), usize)> = counts.into_iter().collect();
        common.sort_by_key(|&((depth, _), count)| {
            (std::cmp::Reverse(count * 12 / depth.max(2) as usize), depth)
        });
        let mut common: Vec<(i128, &Int)> =
            common.into_iter().take(COMMONEST).map(|(pair, _)| pair).collect();
        common.insert(0, (1, const { &Int::ZERO }));
        let pairs = common
            .iter()
            .enumerate()
            .flat_map(|(at, &one)| common[..at].iter().map(move |&other| (other, one)));
        let flops: BTreeSet<Flop> =
            pairs.filter_map(|(one, other)| Flop::through(inward, one, other)).collect();
        let judged = |flop: Flop| {
            let explained: Vec<_> = beyond
                .iter()
                .filter(|(depth, (gain, ..))| flop.gain(&(*depth).into()) == *gain)
                .collect();
            let deep = explained.iter().filter(|(depth, _)| *depth >= 2);
            let deep: Vec<Vector> =
                deep.map(|(_, (_, class, _))| vector::from_i64(&class[..rank])).collect();
            let against =
                deeper.len() + if flop.gain(&Int::ONE).is_positive() { first.len() } else { 0 };
            let is_fixed =
                !first.is_empty() || explained.iter().any(|(depth, _)| *depth != explained[0].0);
            let is_well_tested =
                is_fixed && deep.len() >= witnesses(rank) && linear::rank(&deep) == rank;
            let is_likely =
                deep.len() >= 2 && 4 * against <= explained.len() && !self.refuted.contains(&flop);
            // Far from the wall, most rows lie beyond further walls too.
            let weights =
                explained.iter().map(|(depth, _)| (DEEPEST * 10 / depth.max(&2) - 10).max(1));
            is_likely.then(|| (is_well_tested, weights.sum::<i128>(), explained.len(), flop))
        };
        let best = flops.into_iter().filter_map(judged).max_by_key(|each| (each.0, each.1));
        best.map(|(is_well_tested, _, count, flop)| {
            (if is_well_tested { count } else { 1 }, FarSide::Flop(flop, is_well_tested))
        })
    }

    /// The number of missed rows beyond a wall that subtracting a class gives, if some lie past its first layer.
    fn subtracted(&self, outward: &Form, class: &[Int]) -> Option<usize> {
        let depths = self.beyond(outward).filter(|(_, (_, from, value))| {
            is_subtracted(self.formula, outward, class, (from, value))
        });
        let (count, deepest) =
            depths.fold((0, 0), |(count, deepest), (depth, ..)| (count + 1, deepest.max(depth)));
        (deepest >= 2).then_some(count)
    }
}

/// Whether a formula gives a row beyond a wall, once a class is subtracted back to that wall.
pub fn is_subtracted(
    formula: &ChamberFormula,
    outward: &Form,
    class: &[Int],
    (from, value): (&[i64], &Int),
) -> bool {
    let landing = || {
        let step = vector::to_i64(class)?;
        let height = i64::try_from(outward.at(&step))
            .ok()
            .filter(|height| (1..=MAX_HEIGHT).contains(height))?;
        let times = (i64::try_from(outward.at(from)).ok()? + height - 1) / height;
        let mut landing = [0; MAX_WIDTH];
        for (entry, (from, step)) in landing.iter_mut().zip(from.iter().zip(step)) {
            *entry = from.checked_sub(times.checked_mul(step)?)?;
        }
        Some(landing)
    };
    landing().is_some_and(|landing| formula.gives(&landing[..class.len()], value))
}
