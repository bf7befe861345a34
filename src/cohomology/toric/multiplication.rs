//! The rank of multiplication by an equation, from one cohomology group of a toric variety to another.
//!
//! A monomial goes to its products with the equation's, and its class in the cohomology of a part
//! of the fan is restricted to the smaller part on which each product is still negative.

use super::ambient::Group;
use super::fan::Rays;
use super::laurent::{Exponents, Laurent};
use crate::algebra::Int;
use crate::cohomology::{elimination, field};
use num_traits::Zero;
use rustc_hash::FxHashMap;

/// A row takes about as much memory as this many entries.
const ENTRIES_PER_ROW: usize = 12;
/// Below this order, a search for a better order of the columns costs more than it saves.
const LEAST_REORDERED: usize = 200;

pub struct Equation {
    pub monomials: Vec<Exponents>,
    pub coefficients: Vec<u32>,
}

type Entries = Vec<(u32, u32)>;

fn negative_rays(exponents: &Exponents) -> Rays {
    exponents
        .iter()
        .enumerate()
        .fold(0, |rays, (at, &exponent)| rays | Rays::from(exponent < 0) << at)
}

/// Nothing if the smaller group passes the budget, or the entries pass its square.
pub fn rank(
    laurent: &Laurent,
    equation: &Equation,
    source: &Group,
    target: &Group,
    budget: u64,
) -> Option<Int> {
    // Only the smaller group is listed. Its basis makes the columns, and rows arise as they are met.
    let is_forward = source.dimension <= target.dimension;
    let (small, large) = if is_forward { (source, target) } else { (target, source) };
    if small.dimension.is_zero() {
        return Some(Int::ZERO);
    }
    let width = small.dimension.to_i64().filter(|&width| width as u64 <= budget)? as usize;
    let sign = if is_forward { 1 } else { -1 };
    let independent = laurent.independent_rays();
    // Exponents stay below 2^24, so five of them fit.
    let key = |exponents: &Exponents| {
        independent.iter().fold(0, |key: i128, &at| (key << 25) + i128::from(exponents[at]))
    };
    let mut room = budget.saturating_mul(budget).max(1 << 24);
    let (mut columns, mut rows) = (Vec::with_capacity(width), Vec::<Entries>::new());
    let mut first_rows = FxHashMap::<i128, usize>::default();
    for (rays, homology) in &small.parts {
        let mut maps = Vec::new();
        for (other_rays, other) in &large.parts {
            let entries = match is_forward {
                true if other_rays & !rays == 0 => homology.restriction(other),
                false if rays & !other_rays == 0 => other
                    .restriction(homology)
                    .into_iter()
                    .map(|(from, to, value)| (to, from, value))
                    .collect(),
                _ => continue,
            };
            maps.push((*other_rays, other.rank(), entries));
        }
        for monomial in laurent.list(small.class, *rays, width)? {
            for (term, &coefficient) in equation.monomials.iter().zip(&equation.coefficients) {
                // Exponents are bounded far below a wrap, and checks would slow this inner loop.
                let product: Exponents = std::array::from_fn(|at| {
                    monomial[at].wrapping_add(term[at].wrapping_mul(sign))
                });
                let negative = negative_rays(&product);
                let Some((_, count, entries)) = maps.iter().find(|map| map.0 == negative) else {
                    continue;
                };
                let known = rows.len();
                let first = *first_rows.entry(key(&product)).or_insert_with(|| {
                    rows.resize(rows.len() + count, Vec::new());
                    rows.len() - count
                });
                room = room
                    .checked_sub((entries.len() + ENTRIES_PER_ROW * (rows.len() - known)) as u64)?;
                for &(column, row, value) in entries {
                    rows[first + row]
                        .push(((columns.len() + column) as u32, field::times(coefficient, value)));
                }
            }
            columns.extend(std::iter::repeat_n(monomial, homology.rank()));
        }
    }
    if width >= LEAST_REORDERED {
        reorder(&mut rows, &columns, laurent.rays().len());
    }
    Some(elimination::rank(width, rows).into())
}

/// Renumbers the columns by the exponent, rising or falling, that gives the most rows with
/// distinct leads.
fn reorder(rows: &mut [Entries], columns: &[Exponents], rays: usize) {
    let positions = |ray: usize, sign: i32| {
        let mut order: Vec<usize> = (0..columns.len()).collect();
        order.sort_by_key(|&column| sign * columns[column][ray]);
        let mut positions = vec![0; columns.len()];
        order.iter().zip(0..).for_each(|(&column, position)| positions[column] = position);
        positions
    };
    let leads = |positions: &Vec<u32>| {
        let mut is_lead = vec![false; positions.len()];
        let lead = |row: &Entries| row.iter().map(|entry| positions[entry.0 as usize]).min();
        rows.iter().filter_map(lead).for_each(|lead| is_lead[lead as usize] = true);
        is_lead.iter().filter(|&&is_lead| is_lead).count()
    };
    let orders = (0..rays).flat_map(|ray| [1, -1].map(|sign| positions(ray, sign)));
    if let Some(positions) = orders.max_by_key(leads) {
        rows.iter_mut().flatten().for_each(|entry| entry.0 = positions[entry.0 as usize]);
    }
}
