//! The rows of a table, and those of them that lie in a cone.

use super::thresholds::neighbours;
use crate::algebra::{ClassGroup, Form, Int, Vector, vector};
use crate::table::{MAX_WIDTH, Table};
use num_traits::Zero;
use std::sync::OnceLock;

/// A row of the table. Rows are ordered by their classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RowId(u32);

impl RowId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Rows<'a> {
    pub table: &'a Table,
    pub group: ClassGroup,
    /// Whether moriscope computed the values itself, so that none can pass for a wrong one.
    pub are_exact: bool,
    /// Where each run of rows begins that differ in the last free coordinate and the torsion alone.
    runs: Vec<u32>,
    steps: OnceLock<Vec<RowId>>,
}

impl<'a> Rows<'a> {
    pub fn new(table: &'a Table) -> Rows<'a> {
        let shared = table.rank() - 1;
        let begins = |&row: &usize| {
            row == 0 || table.class(row)[..shared].iter().ne(&table.class(row - 1)[..shared])
        };
        let runs = (0..table.len()).filter(begins).chain([table.len()]).map(|row| row as u32);
        Rows {
            table,
            group: ClassGroup::new(table.rank(), table.torsion()),
            are_exact: false,
            runs: runs.collect(),
            steps: OnceLock::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn rank(&self) -> usize {
        self.group.rank
    }

    pub fn all(&self) -> impl Iterator<Item = RowId> + use<> {
        Rows::between(0..self.len())
    }

    pub fn between(range: std::ops::Range<usize>) -> impl Iterator<Item = RowId> {
        (range.start as u32..range.end as u32).map(RowId)
    }

    #[inline]
    pub fn class(&self, row: RowId) -> &'a [i64] {
        self.table.class(row.index())
    }

    /// The free coordinates of a row's class.
    #[inline]
    pub fn ray(&self, row: RowId) -> &'a [i64] {
        &self.class(row)[..self.group.rank]
    }

    pub fn exact(&self, row: RowId) -> Vector {
        vector::from_i64(self.class(row))
    }

    #[inline]
    pub fn value(&self, row: RowId) -> &'a Int {
        self.table.value(row.index())
    }

    /// Whether a row has sections, and its class is not numerically trivial.
    #[inline]
    pub fn is_effective(&self, row: RowId) -> bool {
        !self.value(row).is_zero() && self.ray(row).iter().any(|&entry| entry != 0)
    }

    pub fn find(&self, class: &[Int]) -> Option<RowId> {
        let class = self.group.reduce(vector::resized(class, self.group.width()));
        self.table.find(&vector::to_i64(&class)?).map(|row| RowId(row as u32))
    }

    /// The row of `times * class + sign * step`.
    pub fn beside(&self, times: i64, class: &[i64], sign: i64, step: &[i64]) -> Option<RowId> {
        let mut sum = [0; MAX_WIDTH];
        for (entry, (from, step)) in sum.iter_mut().zip(class.iter().zip(step)) {
            *entry = times.checked_mul(*from)?.checked_add(sign.checked_mul(*step)?)?;
        }
        for (entry, &order) in sum[self.rank()..].iter_mut().zip(self.table.torsion()) {
            *entry = entry.rem_euclid(order.into());
        }
        self.table.find(&sum[..class.len()]).map(|row| RowId(row as u32))
    }

    /// The rows on which every form is at least `least`, in order.
    pub fn within<'f>(
        &'f self,
        forms: &'f [Form],
        least: i128,
    ) -> impl Iterator<Item = RowId> + 'f {
        self.runs.windows(2).flat_map(move |run| {
            let (mut start, mut end) = (run[0], run[1]);
            for form in forms {
                let holds = |row: u32| form.at(self.class(RowId(row))) >= least;
                let first = holds(start);
                if end - start == 1 || first == holds(end - 1) {
                    if first { continue } else { return (0..0).map(RowId) }
                }
                let (mut low, mut high) = (start, end - 1);
                while high - low > 1 {
                    let middle = low + (high - low) / 2;
                    *(if holds(middle) == first { &mut low } else { &mut high }) = middle;
                }
                *(if first { &mut end } else { &mut start }) = high;
            }
            (start..end).map(RowId)
        })
    }

    /// The first rows with sections, by the size of their coordinates.
    pub fn smallest_effective(&self, count: usize, keep: impl Fn(RowId) -> bool) -> Vec<RowId> {
        let size = |row: RowId| self.ray(row).iter().map(|entry| entry.unsigned_abs()).sum::<u64>();
        let kept = self.all().filter(|&row| self.is_effective(row) && keep(row));
        let mut sized: Vec<_> = kept.map(|row| (size(row), self.value(row), row)).collect();
        if count < sized.len() {
            sized.select_nth_unstable(count);
        }
        sized.into_iter().take(count).map(|(.., row)| row).collect()
    }

    /// The rows that differ from one by a smallest class with sections.
    pub fn neighbours(&self, row: RowId) -> impl Iterator<Item = RowId> {
        let steps =
            self.steps.get_or_init(|| self.smallest_effective(neighbours(self.rank()), |_| true));
        let signed = steps.iter().flat_map(|&step| [(1, step), (-1, step)]);
        signed
            .filter_map(move |(sign, step)| self.beside(1, self.class(row), sign, self.class(step)))
    }
}

/// The numbers below `count` in an order that jumps about, since neighbouring rows are dependent.
pub fn scattered(count: usize) -> impl Iterator<Item = usize> {
    let golden = count * 618 / 1000;
    let stride =
        (golden..).find(|stride| num_integer::gcd(*stride, count.max(1)) == 1).unwrap_or(1);
    (0..count).map(move |step| step * stride % count)
}

/// At most `count` of some items, from all over the list.
pub fn spread<T: Copy>(items: &[T], count: usize) -> impl Iterator<Item = T> {
    scattered(items.len()).take(count).map(|place| items[place])
}
