//! The cone of one formula: what known walls leave of it, cut until no row in it contradicts.

mod guesses;

use super::beyond::{FarSide, Gains};
use super::normals::Normals;
use super::sample::Sample;
use crate::algebra::{Cone, Vector, vector};
use crate::certify::{Proved, RowId, spread, tolerated, witnesses};
use crate::fit::options::Watch;
use crate::mori::{ChamberFormula, Flop};
use num_traits::Signed;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Hyperplanes that are listed at first, and when none of those is a wall.
const NORMALS: [usize; 2] = [300, 6000];
/// Those of them beyond which a flop or a contraction is tried, and a general jump later.
const TRIED: usize = 24;
const KEPT_FOR_JUMPS: usize = 6;
const MAX_CUTS: usize = 40;

/// What the search for walls goes by.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub sample: &'a Sample<'a>,
    pub watch: &'a Watch<'a>,
    pub refuted: &'a BTreeSet<Flop>,
    /// Whether even one contradiction is taken for a wall, as it is where a value can be asked again.
    pub trusts_rows: bool,
    pub proved: Option<&'a Proved>,
    /// The hyperplanes that known divisors span. Most walls lie in one.
    pub spanned: &'a [Vector],
    /// The rays of the facet through which the chamber was entered.
    pub entry: &'a [Vector],
    /// Classes that are known to be prime divisors.
    pub divisors: &'a [Vector],
    pub flops: &'a [Flop],
}

/// A formula with a pointed cone. Its lists of rows are of the sample, and ascending.
pub struct ProposedChamber {
    pub formula: Arc<ChamberFormula>,
    pub cone: Cone,
    pub given: Vec<RowId>,
    pub missed: Vec<RowId>,
    /// The walls that its rows showed.
    pub found: Vec<(Vector, FarSide)>,
    /// The bounds that it had before it was cut at places where nothing is known beyond.
    pub walls: Vec<Vector>,
    /// The inward normals that were likeliest to be walls there.
    pub suspected: Vec<Vector>,
    /// The rays of the toric phases that have its formula, which no cut may lose.
    proved: Vec<Vector>,
}

impl ProposedChamber {
    /// The chamber within some bounds. Walls are sought only if `seeks_walls`.
    pub fn new(
        terms: Terms,
        formula: Arc<ChamberFormula>,
        bounds: &Cone,
        seeks_walls: bool,
    ) -> Option<ProposedChamber> {
        let Terms { sample, watch, .. } = terms;
        let (mut given, mut missed) = (Vec::new(), Vec::new());
        for row in sample.within(bounds.facets()) {
            let class = sample.rows.class(row);
            match (formula.gives(class, sample.rows.value(row)), formula.volume_sign(class)) {
                (_, Ordering::Equal) => {}
                (true, Ordering::Greater) => given.push(row),
                _ => missed.push(row),
            }
        }
        let walls = bounds.facets().to_vec();
        let mut chamber = ProposedChamber {
            formula,
            cone: bounds.clone(),
            given,
            missed,
            found: Vec::new(),
            walls,
            suspected: Vec::new(),
            proved: Vec::new(),
        };
        if let Some(proved) = terms.proved.filter(|_| chamber.formula.is_movable()) {
            chamber.stop_at_phases(terms, proved);
        }
        let mut lists: [Option<Normals>; 2] = [None, None];
        for _ in 0..MAX_CUTS {
            let is_riddled = chamber.missed.len() > tolerated(chamber.given.len());
            let is_misshapen = !chamber.cone.is_pointed() || chamber.stray_ray(sample).is_some();
            if !(is_riddled || is_misshapen || seeks_walls && !chamber.missed.is_empty())
                || watch.is_late()
            {
                break;
            }
            match chamber.next_cut(terms, &mut lists, seeks_walls, is_riddled) {
                Some(normal) => chamber.cut(sample, &normal),
                None => break,
            }
        }
        if !chamber.cone.is_pointed() || chamber.stray_ray(sample).is_some() {
            let rows = spread(&chamber.given, 8 * sample.rank()).map(|row| sample.rows.exact(row));
            let reached = Cone::from_rays(
                sample.rank(),
                chamber
                    .formula
                    .exceptional
                    .iter()
                    .chain(&chamber.proved)
                    .chain(terms.entry)
                    .cloned()
                    .chain(rows),
            );
            reached.inequalities().for_each(|normal| chamber.cut(sample, &normal));
        }
        if terms.trusts_rows
            && seeks_walls
            && chamber.formula.is_movable()
            && chamber.cone.is_pointed()
        {
            chamber.look_beyond(terms);
        }
        (chamber.cone.is_full_dimensional() && chamber.cone.is_pointed()).then_some(chamber)
    }

    /// The rows that lie on or beyond one facet, and beyond no other.
    pub fn straight_beyond(&self, sample: &Sample, normal: &Vector) -> Vec<RowId> {
        let others = self.cone.facets().iter().filter(|&other| other != normal).cloned();
        sample.within(&others.chain([vector::neg(normal)]).collect::<Vec<_>>())
    }

    /// A ray that no chamber with this formula can have.
    fn stray_ray(&self, sample: &Sample) -> Option<&Vector> {
        let formula = &self.formula;
        let chern = formula.function().pieces()[0].homogeneous_part(1);
        let is_stray = |ray: &&Vector| {
            let slope = formula.volume.gradient(ray);
            formula.volume.numerator_at(ray).is_negative()
                || formula.is_periodless_threefold() && chern.numerator_at(ray).is_negative()
                || sample
                    .hull
                    .rays()
                    .iter()
                    .any(|effective| vector::dot(&slope, effective).is_negative())
        };
        self.cone.rays().iter().find(is_stray)
    }

    /// A wall with something lawful beyond it; or else the best place to stop.
    fn next_cut(
        &mut self,
        terms: Terms,
        lists: &mut [Option<Normals>; 2],
        seeks_walls: bool,
        is_riddled: bool,
    ) -> Option<Vector> {
        let sample = terms.sample;
        let telling = if terms.trusts_rows { 1 } else { witnesses(sample.rank()) };
        let (rows, formula) = (sample.rows, self.formula.clone());
        let mut ranked = Vec::new();
        for (list, count) in lists.iter_mut().zip(NORMALS).filter(|_| !self.missed.is_empty()) {
            let list = list.get_or_insert_with(|| Normals::new(rows, &formula, &self.given, count));
            ranked = list.ranked(rows, &formula, [&self.given, &self.missed], TRIED);
            ranked.retain(|(normal, _)| self.spares_phases(normal));
            if seeks_walls {
                let gains = Gains::new(
                    rows,
                    &formula,
                    &self.given,
                    self.missed.iter().map(|&row| (rows.class(row), rows.value(row))),
                    terms.refuted,
                );
                let guesses = ranked
                    .iter()
                    .rev()
                    .filter_map(|(normal, _)| Some((gains.best(normal)?, normal)));
                if let Some(((score, beyond), normal)) =
                    guesses.max_by_key(|((score, _), _)| *score)
                    && (score > 1 || count == NORMALS[1] || !is_riddled)
                {
                    self.walls.push(normal.clone());
                    self.found.push((normal.clone(), beyond));
                    return Some(normal.clone());
                }
            }
            let most = ranked.first().map_or(0, |(_, cut)| *cut);
            if !is_riddled && most < witnesses(sample.rank()) || !seeks_walls && most > 0 {
                break;
            }
        }
        if let Some((normal, cut)) = ranked.first()
            && (is_riddled || *cut >= telling)
        {
            self.suspected
                .extend(ranked.iter().take(KEPT_FOR_JUMPS).map(|(normal, _)| normal.clone()));
            return Some(normal.clone());
        }
        self.guess_facet(terms, lists)
    }

    fn cut(&mut self, sample: &Sample, normal: &Vector) {
        self.cone = Cone::from_inequalities(
            sample.rank(),
            self.cone.inequalities().chain([normal.clone()]),
        );
        let is_inside =
            |row: &RowId| !vector::dot_i64(normal, sample.rows.class(*row)).is_negative();
        self.given.retain(is_inside);
        self.missed.retain(is_inside);
    }
}
