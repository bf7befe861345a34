//! The table read as the Hilbert series of a graded ring, degree by degree.
//!
//! Where h0 first exceeds what the generators so far produce, there is a new generator; where it
//! falls short, a relation. The ring proposes formulae, and confirms nothing.

use super::normals::spread_of;
use super::sample::Sample;
use crate::algebra::{Cone, Form, HilbertSeries, Int, Vector, vector};
use crate::model::CoxDegrees;
use crate::table::MAX_WIDTH;
use num_traits::Zero;

/// Past this many generators and relations, the ring is no use as a hint.
const MAX_FACTORS: usize = 22;
/// The most classes on which the series is expanded.
const MAX_CHAMBERS: usize = 80_000;

type Class = [i64; MAX_WIDTH];

impl CoxDegrees {
    /// The series that gives nearly all of the smallest rows, if a short one does.
    pub(super) fn read(sample: &Sample) -> Option<CoxDegrees> {
        // A doubted row can lose to a chance match higher up, so the rows get a second hearing.
        let exact =
            || Self::read_once(sample, false).filter(|ring| ring.rows_given == ring.rows_tried);
        Self::read_once(sample, true).or_else(exact)
    }

    fn read_once(sample: &Sample, doubts_rows: bool) -> Option<CoxDegrees> {
        let facets = Form::all(sample.hull.facets())
            .filter(|_| sample.hull.is_pointed() && sample.hull.is_full_dimensional())?;
        let mut order: Vec<usize> = (0..sample.len()).collect();
        order.sort_by_cached_key(|&place| {
            facets.iter().map(|facet| facet.at(sample.class(place))).sum::<i128>()
        });
        let counts = std::iter::successors(Some(order.len()), |count| Some(count / 4)).take(4);
        let (count, grid) = counts
            .into_iter()
            .find_map(|count| Some((count, Grid::around(sample, &order[..count])?)))?;
        let mut product =
            Product { sample, facets, grid, generators: Vec::new(), relations: Vec::new() };
        let mut ignored = 0;
        for (seen, &place) in order[..count].iter().enumerate() {
            let class = padded(sample.class(place));
            let excess =
                (sample.value(place) - product.value(&class)).to_i64().unwrap_or(i64::MAX / 2);
            if excess != 0 {
                match product.best_term(&class, excess, doubts_rows) {
                    Some((degree, exponent)) => product.multiply(&degree, exponent)?,
                    None => ignored += 1,
                }
            }
            if ignored > 3 + seen / 20 {
                return None;
            }
        }
        let width = sample.rows.group.width();
        let exact = |degrees: &[Class]| {
            degrees.iter().map(|degree| vector::from_i64(&degree[..width])).collect()
        };
        let is_given =
            |&&place: &&usize| product.value(&padded(sample.class(place))) == *sample.value(place);
        let rows_given = order[..count].iter().filter(is_given).count();
        Some(CoxDegrees {
            generators: exact(&product.generators),
            relations: exact(&product.relations),
            rows_tried: count,
            rows_given,
        })
    }
}

fn padded(class: &[i64]) -> Class {
    std::array::from_fn(|axis| class.get(axis).copied().unwrap_or(0))
}

/// The series, in coordinates in which the rows fill much of their box, whatever the table's basis.
struct Grid {
    axes: Vec<Form>,
    bounds: Vec<(i64, i64)>,
    width: usize,
    series: HilbertSeries,
}

impl Grid {
    fn around(sample: &Sample, places: &[usize]) -> Option<Grid> {
        let classes = || places.iter().map(|&place| sample.class(place));
        let forms = spread_of(sample.rank(), classes())?.basis().to_vec();
        let axes = Form::all(&forms)?;
        let range = |axis: &Form| {
            let levels = || classes().map(|class| axis.at(class));
            Some((levels().min()?.try_into().ok()?, levels().max()?.try_into().ok()?))
        };
        let bounds: Vec<(i64, i64)> = axes.iter().map(range).collect::<Option<_>>()?;
        let moved =
            |ray: &Vector| forms.iter().map(|form| vector::dot(form, ray)).collect::<Vector>();
        let cone = Cone::from_rays(sample.rank(), sample.hull.rays().iter().map(moved));
        let series = HilbertSeries::one(&sample.rows.group, &cone, &bounds, MAX_CHAMBERS)?;
        Some(Grid { axes, bounds, width: sample.rows.group.width(), series })
    }

    fn coordinates(&self, class: &Class) -> Class {
        let level = |axis: &Form| i64::try_from(axis.at(class)).unwrap_or(i64::MAX / 2);
        std::array::from_fn(|axis| self.axes.get(axis).map_or(class[axis], level))
    }

    fn holds(&self, class: &Class) -> bool {
        self.coordinates(class)
            .iter()
            .zip(&self.bounds)
            .all(|(at, (low, high))| (low..=high).contains(&at))
    }
}

struct Product<'a> {
    sample: &'a Sample<'a>,
    facets: Vec<Form>,
    grid: Grid,
    generators: Vec<Class>,
    relations: Vec<Class>,
}

impl Product<'_> {
    fn factors(&self) -> usize {
        self.generators.len() + self.relations.len()
    }

    fn shifted(&self, class: &Class, times: i64, step: &Class) -> Class {
        let mut sum: Class = std::array::from_fn(|axis| class[axis] + times * step[axis]);
        let residues = sum[self.sample.rank()..].iter_mut().zip(self.sample.rows.table.torsion());
        residues.for_each(|(entry, &order)| *entry = entry.rem_euclid(order.into()));
        sum
    }

    fn is_in_hull(&self, class: &Class) -> bool {
        self.facets.iter().all(|facet| facet.at(class) >= 0)
    }

    fn observed(&self, class: &Class) -> Option<&Int> {
        let table = self.sample.rows.table;
        table.find(&class[..self.grid.width]).map(|row| table.value(row))
    }

    /// Multiplies by `(1 − t^degree)^−exponent`, unless that makes too many factors.
    fn multiply(&mut self, degree: &Class, exponent: i64) -> Option<()> {
        (self.factors() + exponent.unsigned_abs() as usize <= MAX_FACTORS).then_some(())?;
        let moved = &self.grid.coordinates(degree)[..self.grid.width];
        for _ in 0..exponent.abs() {
            if exponent > 0 {
                self.grid.series.add_generator(moved);
                self.generators.push(*degree);
            } else {
                self.grid.series.add_relation(moved);
                self.relations.push(*degree);
            }
        }
        Some(())
    }

    fn value(&self, class: &Class) -> Int {
        self.grid.series.at(&self.grid.coordinates(class)[..self.grid.width])
    }

    /// The coefficient of a class, if the series were multiplied by one more term.
    fn value_with(&self, (degree, exponent): &(Class, i64), class: &Class) -> Int {
        let (mut sum, mut weight, mut lower) = (Int::ZERO, Int::ONE, *class);
        for times in 1_i64.. {
            if weight.is_zero() || !self.is_in_hull(&lower) {
                break;
            }
            sum += &weight * self.value(&lower);
            (weight, lower) = (
                weight * Int::from(exponent + times - 1) / Int::from(times),
                self.shifted(&lower, -1, degree),
            );
        }
        sum
    }

    /// The degree and exponent that best explain an excess, judged on the rows just above it.
    /// The term may sit lower down, in a gap of the table; a wrong value is explained by none.
    fn best_term(&self, class: &Class, excess: i64, doubts_rows: bool) -> Option<(Class, i64)> {
        let mut steps: Vec<Class> = self.generators.clone();
        steps.dedup();
        let pairs: Vec<Class> = (0..steps.len())
            .flat_map(|first| (first..steps.len()).map(move |second| (first, second)))
            .map(|(first, second)| self.shifted(&steps[first], 1, &steps[second]))
            .collect();
        // The row of a generator may itself be wrong.
        let mut options: Vec<(Class, i64)> = vec![(*class, excess)];
        options.extend(
            [1, 2, -1]
                .into_iter()
                .filter(|&exponent| doubts_rows && exponent != excess)
                .map(|exponent| (*class, exponent)),
        );
        for step in steps.iter().chain(&pairs) {
            let (lower, sections) =
                (self.shifted(class, -1, step), self.value(step).to_i64().unwrap_or(0));
            options.extend(
                (sections > 0 && excess % sections == 0).then(|| (lower, excess / sections)),
            );
        }
        if class.iter().all(|entry| entry % 2 == 0) {
            options.extend((1..=5).map(|exponent| (class.map(|entry| entry / 2), exponent)));
        }
        let is_gap = |degree: &Class| {
            self.is_in_hull(degree)
                && degree[..self.sample.rank()].iter().any(|&entry| entry != 0)
                && self.observed(degree).is_none()
        };
        options.retain(|(degree, exponent)| {
            (degree == class || is_gap(degree)) && exponent.unsigned_abs() <= MAX_FACTORS as u64
        });
        steps.extend(pairs);
        let mut tests: Vec<Class> = vec![*class];
        for (degree, _) in &options {
            tests.extend(
                steps
                    .iter()
                    .map(|step| self.shifted(degree, 1, step))
                    .chain((1..4).map(|times| self.shifted(degree, times, degree))),
            );
        }
        tests.sort_unstable();
        tests.dedup();
        let tests = tests.into_iter().filter(|class| self.grid.holds(class));
        let tests: Vec<(Class, &Int)> =
            tests.filter_map(|class| Some((class, self.observed(&class)?))).collect();
        // A term fitted to one row must also give another, unless it is among the first few, or no
        // product of the generators has that degree.
        let least_gain = usize::from(
            self.factors() > self.sample.rank() + 1
                && !(excess == 1 && self.value(class).is_zero()),
        );
        let agreeing = |term: &(Class, i64)| {
            tests.iter().filter(|(class, value)| self.value_with(term, class) == **value).count()
        };
        let scored = options.into_iter().rev().map(|term| (agreeing(&term), term));
        let (score, term) = scored.max_by_key(|(score, _)| *score)?;
        (score > agreeing(&(*class, 0)) + least_gain).then_some(term)
    }
}
