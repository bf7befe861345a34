//! Factorials, binomial coefficients, subsets and sums.

use super::{Int, Vector, vector};

pub fn factorial(count: usize) -> Int {
    (1..=count).map(Int::from).product()
}

/// `top (top − 1) ⋯ (top − some + 1) / some!`, for any integer `top`.
pub fn choose(top: &Int, some: usize) -> Int {
    let step = |count: Int, index: usize| count * (top - Int::from(index)) / Int::from(index + 1);
    (0..some).fold(Int::ONE, step)
}

/// The number of ways to choose some of many, up to `u64::MAX`.
pub fn binomial(many: usize, some: usize) -> u64 {
    choose(&many.into(), some).to_i64().map_or(u64::MAX, i64::unsigned_abs)
}

/// The ways to choose some of `0..many`, each rising, in lexicographic order.
pub fn subsets(many: usize, some: usize) -> Vec<Vec<usize>> {
    let mut subsets = vec![Vec::new()];
    for still_wanted in (0..some).rev() {
        let extend = |subset: Vec<usize>| {
            let first = subset.last().map_or(0, |last| last + 1);
            (first..many.saturating_sub(still_wanted))
                .map(move |next| [&subset[..], &[next]].concat())
        };
        subsets = subsets.into_iter().flat_map(extend).collect();
    }
    subsets
}

/// The sum of vectors of a length.
pub fn sum<'a>(length: usize, vectors: impl IntoIterator<Item = &'a Vector>) -> Vector {
    vectors.into_iter().fold(vector::zero(length), |sum, next| vector::add(&sum, next))
}

/// Every vector whose entries lie in the given ranges, in order.
pub fn lexicographic(ranges: Vec<(i64, i64)>) -> impl Iterator<Item = Vec<i64>> {
    let first: Vec<i64> = ranges.iter().map(|range| range.0).collect();
    std::iter::successors(Some(first.clone()), move |class| {
        let axis = class.iter().zip(&ranges).rposition(|(&x, range)| x < range.1)?;
        Some([&class[..axis], &[class[axis] + 1], &first[axis + 1..]].concat())
    })
}
