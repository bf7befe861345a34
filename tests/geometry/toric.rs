//! Random toric varieties, counted monomial by monomial, against `forward`.
//!
//! `TORIC_SEEDS=100..400` runs other seeds than the usual few.

use super::{forward, h0};
use crate::common::Random;
use serde_json::json;
use std::collections::BTreeMap;

pub type Class = Vec<i64>;

fn content(entries: &[i64]) -> i64 {
    entries.iter().fold(0, |divisor, &entry| num_integer::gcd(divisor, entry))
}

pub struct Variety {
    pub dimension: usize,
    pub rank: usize,
    pub torsion: Vec<i64>,
    degrees: Vec<Class>,
    /// The positive weights with which the rays add up to zero: a grading of the monomials.
    weights: Vec<i64>,
}

impl Variety {
    /// Distinct primitive rays with a positive relation among them all, as a complete fan has.
    fn random(random: &mut Random, dimension: usize, rank: usize) -> Option<Variety> {
        let reach = if dimension == 2 && rank < 3 { 2 } else { 1 };
        let mut ray = |_| (0..dimension).map(|_| random.within(-reach, reach)).collect();
        let mut rays: Vec<Class> = (1..dimension + rank).map(&mut ray).collect();
        let mut weights: Vec<i64> = rays.iter().map(|_| random.within(1, 2)).collect();
        let sum =
            |axis: usize| rays.iter().zip(&weights).map(|(ray, weight)| ray[axis] * weight).sum();
        let total: Class = (0..dimension).map(sum).collect();
        weights.push(content(&total));
        rays.push(total.iter().map(|entry| -entry / content(&total).max(1)).collect());
        let is_sound = |(at, ray): (usize, &Class)| content(ray) == 1 && !rays[..at].contains(ray);
        if !rays.iter().enumerate().all(is_sound) {
            return None;
        }
        let (orders, forms) = diagonalise(rays, dimension)?;
        let cyclic = (0..dimension).filter(|&row| orders[row] > 1);
        let rows: Vec<usize> = (dimension..dimension + rank).chain(cyclic).collect();
        let degree = |ray: usize| rows.iter().map(|&row| forms[row][ray]).collect();
        let torsion = rows[rank..].iter().map(|&row| orders[row]).collect();
        Some(Variety {
            dimension,
            rank,
            torsion,
            degrees: (0..dimension + rank).map(degree).collect(),
            weights,
        })
    }

    /// The number of monomials of each weight, up to a limit, and degree.
    fn monomials(&self, limit: i64) -> BTreeMap<(i64, Class), i64> {
        let mut counts = BTreeMap::from([((0, vec![0; self.degrees[0].len()]), 1)]);
        for (degree, weight) in self.degrees.iter().zip(&self.weights) {
            let mut pending = std::mem::take(&mut counts);
            while let Some(((level, class), count)) = pending.pop_first() {
                let mut next: Class = class.iter().zip(degree).map(|(x, step)| x + step).collect();
                for (residue, order) in next[self.rank..].iter_mut().zip(&self.torsion) {
                    *residue = residue.rem_euclid(*order);
                }
                if level + weight <= limit {
                    *pending.entry((level + weight, next)).or_default() += count;
                }
                counts.insert((level, class), count);
            }
        }
        counts
    }

    /// The classes of the lightest monomials, and every class within two steps below one of them
    /// that has no monomial.
    pub fn table(&self, size: usize) -> BTreeMap<Class, i64> {
        let mut limits = std::iter::successors(Some(4), |limit| Some(limit + limit / 4));
        let limit = limits.find(|&limit| self.monomials(limit).len() >= size).unwrap();
        let counted = self.monomials(limit).into_iter().map(|((_, class), count)| (class, count));
        let mut table: BTreeMap<Class, i64> = counted.collect();
        // A class below a counted one is lighter, so it would have been counted if it were effective.
        for degree in self.degrees.iter().chain(&self.degrees) {
            for class in table.keys().cloned().collect::<Vec<_>>() {
                let mut lower: Class = class.iter().zip(degree).map(|(x, step)| x - step).collect();
                for (residue, order) in lower[self.rank..].iter_mut().zip(&self.torsion) {
                    *residue = residue.rem_euclid(*order);
                }
                table.entry(lower).or_insert(0);
            }
        }
        table
    }

    pub fn geometry(&self) -> String {
        json!({"dimension": self.dimension, "torsion": self.torsion, "cox": {"generators": self.degrees}}).to_string()
    }
}

/// Row and column operations that make the matrix of rays diagonal. Gives the diagonal, and the
/// row operations as a matrix: its rows are the coordinates of the class group.
fn diagonalise(mut rays: Vec<Class>, dimension: usize) -> Option<(Vec<i64>, Vec<Class>)> {
    let count = rays.len();
    for (at, ray) in rays.iter_mut().enumerate() {
        ray.extend((0..count).map(|other| i64::from(other == at)));
    }
    for corner in 0..dimension {
        loop {
            let cells = (corner..count)
                .flat_map(|row| (corner..dimension).map(move |column| (row, column)));
            let nonzero = cells.filter(|&(row, column)| rays[row][column] != 0);
            let (row, column) = nonzero.min_by_key(|&(row, column)| rays[row][column].abs())?;
            rays.swap(corner, row);
            rays.iter_mut().for_each(|ray| ray.swap(corner, column));
            let pivot = rays[corner].clone();
            for ray in &mut rays[corner + 1..] {
                let quotient = ray[corner] / pivot[corner];
                ray.iter_mut().zip(&pivot).for_each(|(entry, step)| *entry -= quotient * step);
            }
            for column in corner + 1..dimension {
                let quotient = pivot[column] / pivot[corner];
                rays.iter_mut().for_each(|ray| ray[column] -= quotient * ray[corner]);
            }
            let is_clear = content(&rays[corner][corner + 1..dimension]) == 0;
            if is_clear && rays[corner + 1..].iter().all(|ray| ray[corner] == 0) {
                break;
            }
        }
    }
    let orders = (0..dimension).map(|at| rays[at][at].abs()).collect();
    Some((orders, rays.iter().map(|ray| ray[dimension..].to_vec()).collect()))
}

/// Ranks 1 to 3 and dimensions 2 and 3 in turn; every other round has torsion, if that is found.
pub fn variety(seed: u64) -> Variety {
    let (mut random, turn) = (Random(seed), seed as usize);
    let draws =
        std::iter::repeat_with(|| Variety::random(&mut random, 2 + turn / 3 % 2, 1 + turn % 3));
    let suits = |(tries, variety): &(usize, Variety)| {
        *tries > 2000 || variety.torsion.is_empty() == (turn / 6).is_multiple_of(2)
    };
    draws.flatten().enumerate().find(suits).unwrap().1
}

/// The varieties of the seeds in `TORIC_SEEDS`, or of the first twelve.
pub fn varieties() -> impl Iterator<Item = (u64, Variety)> {
    let range = std::env::var("TORIC_SEEDS").unwrap_or("0..12".to_owned());
    let (first, end) = range.split_once("..").unwrap();
    (first.parse().unwrap()..end.parse().unwrap()).map(|seed: u64| (seed, variety(seed)))
}

#[test]
fn forward_agrees_with_counting() {
    let mut with_torsion = 0;
    for (seed, variety) in varieties() {
        let model = forward(&variety.geometry());
        assert!(model.is_complete());
        for (class, count) in variety.table(600) {
            assert_eq!(h0(&model, &class), Some(count), "seed {seed}: {class:?}");
        }
        with_torsion += variety.torsion.len();
    }
    assert!(with_torsion > 0);
}
