//! Parallel loops whose results do not depend on the number of threads.

use rayon::prelude::*;
use std::ops::Range;

/// Less work than this, in rows, does not repay waking the thread pool.
const CHUNK: usize = 16_384;

/// The results of `work` on consecutive ranges that cover `0..count`.
pub fn chunks<T: Send>(count: usize, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
    weighted_chunks(count, 1, work)
}

/// [`chunks`], where one item costs about as much as checking `weight` rows.
pub fn weighted_chunks<T: Send>(
    count: usize,
    weight: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let length = CHUNK.div_ceil(weight.max(1)).max(count / 16 / weight.clamp(1, 8));
    let starts: Vec<usize> = (0..count).step_by(length).collect();
    map(&starts, length.min(count) * weight, |&start| work(start..count.min(start + length)))
}

/// Two results, computed side by side if each costs about as much as checking `weight` rows and that is enough.
pub fn join<A: Send, B: Send>(
    weight: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if is_worthwhile(2, weight) { rayon::join(first, second) } else { (first(), second()) }
}

/// Whether so many items of a weight are run in parallel.
pub fn is_worthwhile(items: usize, weight: usize) -> bool {
    items > 1 && items.saturating_mul(weight) >= 2 * CHUNK
}

/// `work` on each item, where one item costs about as much as checking `weight` rows.
pub fn map<'a, S: Sync, T: Send>(
    items: &'a [S],
    weight: usize,
    work: impl Fn(&'a S) -> T + Sync,
) -> Vec<T> {
    if is_worthwhile(items.len(), weight) {
        items.par_iter().map(&work).collect()
    } else {
        items.iter().map(work).collect()
    }
}
