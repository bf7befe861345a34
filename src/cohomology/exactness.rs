//! What the dimensions of a complex say of its cohomology and of the ranks of its differentials.

use super::page::{Page, total};
use crate::algebra::Int;
use num_traits::Zero;

/// A complex whose cohomology lies between the indices 0 and the dimension. Each term is the sum of
/// its group and of the ranks on its two sides.
pub struct Exactness {
    sizes: Vec<Int>,
    pub groups: Vec<Option<Int>>,
    /// Of the map into each index, and of the one out of the last.
    ranks: Vec<Option<Int>>,
}

impl Exactness {
    /// With the groups that are known already.
    pub fn new(page: &Page, groups: Vec<Option<Int>>) -> Exactness {
        let (end, mut ranks) = (groups.len() as i64, vec![None; groups.len() + 1]);
        ranks[0] = Some(page.alternating(..0, -1));
        ranks[groups.len()] = Some(page.alternating(end.., end));
        let sizes = (0..end).map(|index| total(page.at(index))).collect();
        let mut complex = Exactness { sizes, groups, ranks };
        complex.settle();
        complex
    }

    /// What is left of a term by those of its three shares that are known, and how many are not.
    fn room(&self, index: usize) -> (Int, usize) {
        let shares = [&self.ranks[index], &self.groups[index], &self.ranks[index + 1]];
        let known: Int = shares.into_iter().flatten().cloned().sum();
        (&self.sizes[index] - known, shares.iter().filter(|share| share.is_none()).count())
    }

    fn settle(&mut self) {
        let is_decided = |(room, open): &(Int, usize)| *open == 1 || *open > 1 && room.is_zero();
        while let Some(index) = (0..self.groups.len()).find(|&index| is_decided(&self.room(index)))
        {
            let room = self.room(index).0;
            for share in self.ranks[index..index + 2].iter_mut().chain([&mut self.groups[index]]) {
                share.get_or_insert_with(|| room.clone());
            }
        }
    }

    /// A bound on the rank of the map out of an index, unless that rank is known.
    pub fn open_rank(&self, index: usize) -> Option<Int> {
        self.ranks[index + 1].is_none().then(|| self.room(index).0.min(self.room(index + 1).0))
    }

    pub fn learn_rank(&mut self, index: usize, rank: Int) {
        self.ranks[index + 1].get_or_insert(rank);
        self.settle();
    }

    pub fn learn_group(&mut self, index: usize, dimension: Int) {
        self.groups[index].get_or_insert(dimension);
        self.settle();
    }
}
