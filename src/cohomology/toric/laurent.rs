//! The Laurent monomials of a degree whose exponents are negative on a given set of rays.

use super::fan::Rays;
use crate::algebra::{HilbertFunction, Int, Polytopes, SecondaryFan, Vector, linear, vector};
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

pub const MAX_RAYS: usize = 16;
/// The largest exponent of a monomial that is listed, and the largest entry of a ray or a wall.
pub const MAX_EXPONENT: i64 = 1 << 22;
/// For each basis, the steps of counting by hand before Brion's formula is the quicker way.
const STEPS_PER_BASIS: u64 = 16;

pub type Exponents = [i32; MAX_RAYS];

/// A hyperplane that degrees span, with one of its sides.
#[derive(Debug)]
struct Wall {
    normal: Vec<i64>,
    above: Rays,
    below: Rays,
    /// The least height of a monomial that is negative on the rays below, and on none above.
    least: i64,
}

/// What is known of the monomials that are negative on one set of rays.
#[derive(Debug)]
struct Orthant {
    /// The walls that bound their degrees.
    walls: Vec<u32>,
    polytopes: OnceLock<Option<Polytopes>>,
    counter: OnceLock<Option<HilbertFunction>>,
}

#[derive(Debug)]
pub struct Laurent {
    secondary: Arc<SecondaryFan>,
    /// The exponents of a monomial for each basis vector of the class group.
    lifts: Vec<Vector>,
    rays: Vec<Vec<i64>>,
    walls: Vec<Wall>,
    orthants: Vec<OnceLock<Box<Orthant>>>,
}

fn modest(entries: &[Int]) -> Option<Vec<i64>> {
    vector::to_i64(entries)
        .filter(|small| small.iter().all(|x| x.unsigned_abs() <= MAX_EXPONENT as u64))
}

impl Laurent {
    /// For at most [`MAX_RAYS`] degrees that generate the group. Nothing if they are too large.
    pub fn new(secondary: Arc<SecondaryFan>) -> Option<Laurent> {
        let (group, degrees) = (secondary.group(), secondary.generators());
        let (width, count) = (group.width(), degrees.len());
        let tagged =
            degrees.iter().zip(linear::identity(count)).map(|(d, unit)| [&d[..], &unit].concat());
        let zeros = group.relations().into_iter().map(|zero| vector::resized(&zero, width + count));
        let reduced = linear::hermite(tagged.chain(zeros).collect());
        let mut lifts: Vec<Vector> = reduced.iter().map(|row| row[width..].to_vec()).collect();
        let characters = lifts.split_off(width);
        let rays = linear::transpose(&characters, count);
        let sides =
            secondary.walls().into_iter().flat_map(|normal| [normal.clone(), vector::neg(normal)]);
        let wall = |normal: Vector| {
            let heights: Vector =
                degrees.iter().map(|degree| vector::dot(&normal, degree)).collect();
            let heights = modest(&heights)?;
            let side = |sign| {
                (0..count).filter(|&at| heights[at].signum() == sign).map(|at| 1 << at).sum()
            };
            let least = heights.iter().map(|height| (-height).max(0)).sum();
            Some(Wall { normal: modest(&normal)?, above: side(1), below: side(-1), least })
        };
        Some(Laurent {
            walls: sides.collect::<BTreeSet<_>>().into_iter().map(wall).collect::<Option<_>>()?,
            rays: rays.iter().map(|ray| modest(ray)).collect::<Option<_>>()?,
            orthants: (0..1 << count).map(|_| OnceLock::new()).collect(),
            lifts,
            secondary,
        })
    }

    /// The rays of the fan, in some basis of the lattice.
    pub fn rays(&self) -> &[Vec<i64>] {
        &self.rays
    }

    /// Rays whose exponents determine a monomial of a known degree.
    pub fn independent_rays(&self) -> Vec<usize> {
        let members = &self.secondary.bases()[0].members;
        (0..self.rays.len()).filter(|ray| !members.contains(ray)).collect()
    }

    fn orthant(&self, negative: Rays) -> &Orthant {
        self.orthants[negative as usize].get_or_init(|| {
            let bounds = |wall: &Wall| wall.below & !negative == 0 && wall.above & negative == 0;
            let walls = (0..).zip(&self.walls).filter(|(_, wall)| bounds(wall));
            let walls = walls.map(|(at, _)| at).collect();
            Box::new(Orthant { walls, polytopes: OnceLock::new(), counter: OnceLock::new() })
        })
    }

    /// Those of the sets on which a monomial of a class can be negative, with rational exponents.
    pub fn possible(&self, class: &[Int], sets: &[Rays]) -> Vec<Rays> {
        let small = vector::to_i64(class);
        let allows = |wall: &Wall| match &small {
            Some(class) => {
                let products =
                    wall.normal.iter().zip(class).map(|(&a, &b)| i128::from(a) * i128::from(b));
                products.sum::<i128>() >= wall.least.into()
            }
            None => vector::dot_i64(class, &wall.normal) >= wall.least.into(),
        };
        let allowed: Vec<bool> = self.walls.iter().map(allows).collect();
        let is_possible =
            |&set: &Rays| self.orthant(set).walls.iter().all(|&at| allowed[at as usize]);
        sets.iter().copied().filter(is_possible).collect()
    }

    /// The polytope of the monomials, as characters that multiply the monomial `start`.
    fn polytope(&self, negative: Rays, start: &[i64]) -> Option<(&Polytopes, Vec<i64>)> {
        let is_negative = |at: usize| negative >> at & 1 == 1;
        let polytopes = self.orthant(negative).polytopes.get_or_init(|| {
            let normal = |(at, ray): (usize, &Vec<i64>)| {
                ray.iter().map(|&entry| if is_negative(at) { -entry } else { entry }).collect()
            };
            Polytopes::new(&self.rays.iter().enumerate().map(normal).collect::<Vec<_>>())
        });
        let offset =
            |(at, &exponent): (usize, &i64)| if is_negative(at) { -1 - exponent } else { exponent };
        Some((polytopes.as_ref()?, start.iter().enumerate().map(offset).collect()))
    }

    fn lift(&self, class: &[Int]) -> Option<Vec<i64>> {
        modest(&vector::combination(self.rays.len(), class, &self.lifts))
    }

    /// The number of the monomials, which must be finite in every degree.
    pub fn count(&self, class: &[Int], negative: Rays) -> Option<Int> {
        self.count_by_lines(class, negative).or_else(|| self.count_by_formula(class, negative))
    }

    fn count_by_lines(&self, class: &[Int], negative: Rays) -> Option<Int> {
        let (polytopes, offsets) = self.polytope(negative, &self.lift(class)?)?;
        let (steps, mut count) = (STEPS_PER_BASIS * self.secondary.bases().len() as u64, 0);
        polytopes.lines(&offsets, steps, |_, length| {
            count += length;
            Some(())
        })?;
        Some(count.into())
    }

    /// With each negative exponent written as −1 − n, they are the monomials of a polynomial ring.
    fn count_by_formula(&self, class: &[Int], negative: Rays) -> Option<Int> {
        let (mut degrees, mut class) = (self.secondary.generators().to_vec(), class.to_vec());
        for (_, degree) in degrees.iter_mut().enumerate().filter(|(at, _)| negative >> at & 1 == 1)
        {
            class = vector::add(&class, degree);
            *degree = vector::neg(degree);
        }
        let counter = self.orthant(negative).counter.get_or_init(|| {
            let fan = match negative {
                0 => self.secondary.clone(),
                _ => Arc::new(SecondaryFan::new(self.secondary.group(), &degrees, u64::MAX)?),
            };
            HilbertFunction::new(fan, Vec::new(), self.rays[0].len()).ok()
        });
        Some(counter.as_ref()?.at(&class))
    }

    /// The monomials, unless they are more than `limit` or their exponents are too large.
    pub fn list(&self, class: &[Int], negative: Rays, limit: usize) -> Option<Vec<Exponents>> {
        let start = self.lift(class)?;
        let (polytopes, offsets) = self.polytope(negative, &start)?;
        let monomial = |character: Vec<i64>| {
            let mut exponents = [0; MAX_RAYS];
            for ((exponent, ray), start) in exponents.iter_mut().zip(&self.rays).zip(&start) {
                let value = start + ray.iter().zip(&character).map(|(a, b)| a * b).sum::<i64>();
                *exponent = (value.abs() <= MAX_EXPONENT).then_some(value as i32)?;
            }
            Some(exponents)
        };
        polytopes.points(&offsets, limit)?.into_iter().map(monomial).collect()
    }
}
