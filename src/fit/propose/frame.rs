//! Rows that share their fixed components, seen in the class group of the contracted model.

use super::metric::{Whitening, floats, least};
use super::sample::Sample;
use super::spectrum::Spectrum;
use crate::algebra::{ClassGroup, Int, Quasipolynomial, Quotient, Vector, vector};
use crate::parallel;
use rustc_hash::FxHashMap;

/// A set of the sample's first 64 rigid rays.
pub type Pattern = u64;

/// What a row's neighbours along the exceptional classes show.
#[derive(Clone, Copy, Default)]
pub struct Components {
    /// Classes that can be subtracted at no loss.
    pub fixed: Pattern,
    /// Classes along which h0 still grows.
    pub moving: Pattern,
}

pub fn components(sample: &Sample) -> Vec<Components> {
    let of_row = |index: usize| {
        let (class, value) = (sample.class(index), sample.value(index));
        let mut found = Components::default();
        for (bit, rigid) in sample.rigid.iter().take(64).enumerate() {
            let same = |sign: i64| {
                let other = sample.rows.beside(1, class, sign, &rigid.classes[0])?;
                Some(sample.rows.value(other) == value)
            };
            // Growth comes first: a transient fixed component does not put a class in the chamber.
            match same(1) {
                Some(false) => found.moving |= 1 << bit,
                above => match (above, same(-1)) {
                    (_, Some(true)) | (Some(_), None) => found.fixed |= 1 << bit,
                    (None, Some(false)) => found.moving |= 1 << bit,
                    _ => {}
                },
            }
        }
        found
    };
    parallel::weighted_chunks(sample.len(), 2 * sample.rigid.len(), |range| {
        range.map(of_row).collect::<Vec<_>>()
    })
    .concat()
}

/// Distinct classes of a quotient group, each with a value and a direction.
pub struct Frame<'a> {
    sample: &'a Sample<'a>,
    quotient: Quotient,
    pub group: ClassGroup,
    pub spectrum: Spectrum,
    /// For each point, the first row of the sample that maps to it.
    pub origins: Vec<usize>,
    /// Each row of the sample that takes part, with its point.
    members: Vec<(usize, usize)>,
    classes: Vec<i64>,
    /// Unit vectors after whitening.
    directions: Vec<f64>,
}

impl<'a> Frame<'a> {
    /// The rows modulo the classes of a pattern, unless no free coordinate is left.
    pub fn new(sample: &'a Sample<'a>, pattern: Pattern, rows: Vec<usize>) -> Option<Frame<'a>> {
        let chosen =
            sample.rigid.iter().take(64).enumerate().filter(|(bit, _)| pattern >> bit & 1 == 1);
        let contracted: Vec<Vector> =
            chosen.map(|(_, rigid)| vector::from_i64(&rigid.classes[0])).collect();
        let quotient = sample.rows.group.quotient(&contracted);
        let group = quotient.group();
        if group.rank == 0 || group.rank + contracted.len() != sample.rows.group.rank {
            return None;
        }
        let (mut origins, mut members, mut classes) = (Vec::new(), Vec::new(), Vec::new());
        if contracted.is_empty() && group.torsion.is_empty() {
            classes = rows.iter().flat_map(|&index| sample.class(index)).copied().collect();
            members = rows.iter().copied().zip(0..).collect();
            origins = rows;
        } else {
            let mut seen = FxHashMap::default();
            for index in rows {
                let Some(image) =
                    vector::to_i64(&quotient.project(&vector::from_i64(sample.class(index))))
                else {
                    continue;
                };
                let point = *seen.entry(image).or_insert_with_key(|image| {
                    classes.extend_from_slice(image);
                    origins.push(index);
                    origins.len() - 1
                });
                members.push((index, point));
            }
        }
        let whitening = Whitening::of_classes(group.rank, classes.chunks_exact(group.width()));
        let mut directions = Vec::with_capacity(origins.len() * group.rank);
        for class in classes.chunks_exact(group.width()) {
            let length = whitening.squared_length(floats(class)).sqrt().max(f64::MIN_POSITIVE);
            directions.extend(whitening.apply(floats(class)).map(|entry| entry / length));
        }
        Some(Frame {
            sample,
            spectrum: Spectrum::new(&group),
            quotient,
            group,
            origins,
            members,
            classes,
            directions,
        })
    }

    /// The points to which some marked row maps, ascending.
    pub fn points_of(&self, marks: &[bool]) -> Vec<usize> {
        let mut points: Vec<usize> = self
            .members
            .iter()
            .filter(|(index, _)| marks[*index])
            .map(|&(_, point)| point)
            .collect();
        points.sort_unstable();
        points.dedup();
        points
    }

    pub fn row(&self, point: usize) -> (&[i64], &'a Int) {
        let width = self.group.width();
        (&self.classes[point * width..][..width], self.sample.value(self.origins[point]))
    }

    pub fn direction(&self, point: usize) -> &[f64] {
        &self.directions[point * self.group.rank..][..self.group.rank]
    }

    /// The `count` of some points whose directions are nearest to a centre, in a metric if one is given.
    pub fn nearest(
        &self,
        points: &[usize],
        centre: &[f64],
        metric: Option<&Whitening>,
        count: usize,
    ) -> Vec<usize> {
        let distance = |point: usize| {
            let offset = self.direction(point).iter().zip(centre).map(|(a, b)| a - b);
            metric.map_or_else(
                || offset.clone().map(|entry| entry * entry).sum(),
                |metric| metric.squared_length(offset.clone()),
            )
        };
        least(points.iter().map(|&point| (distance(point), point)), count)
    }

    /// The mean direction of some points, and the metric in which they form a ball.
    pub fn spread_of(&self, points: &[usize], slack: f64) -> (Vec<f64>, Whitening) {
        let mean = |axis: usize| {
            points.iter().map(|&point| self.direction(point)[axis]).sum::<f64>()
                / points.len() as f64
        };
        let centre: Vec<f64> = (0..self.group.rank).map(mean).collect();
        let offsets = points
            .iter()
            .map(|&point| self.direction(point).iter().zip(&centre).map(|(a, b)| a - b));
        let metric = Whitening::of(self.group.rank, offsets, slack);
        (centre, metric)
    }

    /// A formula on the quotient as one on the whole class group.
    pub fn pull_back(&self, formula: &Quasipolynomial) -> Option<Quasipolynomial> {
        let whole = &self.sample.rows.group;
        formula.pull_back(whole, &self.quotient.images(whole.width()))
    }
}
