//! Row reduction modulo the prime, after Faugère and Lachartre.
//!
//! Rows with distinct leading columns are pivots as they stand. The others are reduced by them,
//! [`LANES`] at a time, and what remains is a dense matrix on the other columns.

use super::field::{self, Random, fold, wide};
use multiversion::multiversion;
use rayon::prelude::*;

const LANES: usize = 16;
/// With fewer dense columns than this, one thread is quicker than several.
const LEAST_SHARED: usize = 600;
/// The fewest rows that are mixed together.
const LEAST_MIXED: usize = 16 * LANES;

/// One column of the rows that are being reduced. Each step adds less than 2^36, so sums cannot
/// wrap; the operations say `wrapping` only because checks would keep them from being vectorised.
type Sums = [u64; LANES];
type Residues = [u32; LANES];

/// A sparse row. All its other columns come after its lead.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub lead: u32,
    pub leading_value: u32,
    pub columns: &'a [u32],
    pub values: &'a [u32],
}

impl<'a> Row<'a> {
    /// From rising columns, of which there is at least one.
    pub fn of(columns: &'a [u32], values: &'a [u32]) -> Row<'a> {
        Row {
            lead: columns[0],
            leading_value: values[0],
            columns: &columns[1..],
            values: &values[1..],
        }
    }
}

/// The position of a leading 1 among the free columns, and the entries after it.
pub type DenseRow = (usize, Vec<u32>);

/// A basis of the span of some rows, modulo the pivots.
pub struct Echelon {
    /// The columns in which no pivot leads.
    pub free: Vec<u32>,
    blocks: Vec<Block>,
    /// With the pivots.
    pub rank: usize,
}

/// Dense rows that are zero in each other's leading columns, and in those of earlier blocks.
struct Block {
    /// The leading column and the lane of each row; the first is the leftmost.
    leads: Vec<(usize, usize)>,
    /// From the leftmost leading column on.
    entries: Vec<Residues>,
}

#[inline(always)]
fn add_row(sums: &mut [Sums], row: Row, factors: &Residues) {
    for (&column, &value) in row.columns.iter().zip(row.values) {
        for (sum, &factor) in sums[column as usize].iter_mut().zip(factors) {
            *sum = sum.wrapping_add(fold(wide(value, factor)));
        }
    }
}

#[inline(always)]
fn negated(sums: &Sums) -> Residues {
    std::array::from_fn(|lane| field::negate(field::reduce(sums[lane])))
}

/// Adds a random multiple of every row to every lane.
#[multiversion(targets("x86_64+avx2"))]
fn add_mixtures(sums: &mut [Sums], rows: &[Row], random: &mut Random) {
    for &row in rows {
        let factors: Residues = std::array::from_fn(|_| random.residue());
        add_row(sums, row, &factors);
        add_row(sums, Row { columns: &[row.lead], values: &[row.leading_value], ..row }, &factors);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn subtract_pivots(sums: &mut [Sums], pivots: &[Row]) {
    for &pivot in pivots {
        let factors = negated(&std::mem::take(&mut sums[pivot.lead as usize]));
        if factors != [0; LANES] {
            add_row(sums, pivot, &factors);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn subtract_block(sums: &mut [Sums], block: &Block) {
    // Whole words spare the inner loop from widening them.
    let mut factors: [Sums; LANES] = [[0; LANES]; LANES];
    for &(column, lane) in &block.leads {
        factors[lane] = negated(&sums[column]).map(u64::from);
    }
    for (column, entries) in sums[block.leads[0].0..].iter_mut().zip(&block.entries) {
        let mut total = *column;
        // Four products fit one word.
        for first in [0, 4, 8, 12] {
            for (lane, total) in total.iter_mut().enumerate() {
                let product =
                    |row: usize| wide(entries[first + row], factors[first + row][lane] as u32);
                let (front, back) =
                    (product(0).wrapping_add(product(1)), product(2).wrapping_add(product(3)));
                *total = total.wrapping_add(fold(front.wrapping_add(back)));
            }
        }
        *column = total;
    }
}

/// Gauss–Jordan elimination among the lanes, unless all are zero.
#[multiversion(targets("x86_64+avx2"))]
fn block_of(sums: &[Sums]) -> Option<Block> {
    let mut entries: Vec<Residues> = sums.iter().map(|sums| sums.map(field::reduce)).collect();
    let (mut leads, mut is_used) = (Vec::new(), [false; LANES]);
    for column in 0..entries.len() {
        let is_pivot = |&lane: &usize| !is_used[lane] && entries[column][lane] != 0;
        let Some(lane) = (0..LANES).find(is_pivot) else { continue };
        let (scale, factors) =
            (field::inverse(entries[column][lane]), entries[column].map(field::negate));
        for later in &mut entries[column..] {
            let scaled = field::times(later[lane], scale);
            for (entry, &factor) in later.iter_mut().zip(&factors) {
                *entry = field::reduce(wide(scaled, factor).wrapping_add((*entry).into()));
            }
            later[lane] = scaled;
        }
        is_used[lane] = true;
        leads.push((column, lane));
    }
    entries.drain(..leads.first()?.0);
    Some(Block { leads, entries })
}

/// The rows for one block: a few as they are, or random combinations of many.
enum Batch<'a> {
    Plain(&'a [Row<'a>]),
    Mixed(&'a [Row<'a>], u64),
}

/// A batch on the columns in which no pivot leads, modulo the pivots and some blocks.
fn reduced(
    batch: &Batch,
    sums: &mut [Sums],
    pivots: &[Row],
    free: &[u32],
    blocks: &[Block],
) -> Vec<Sums> {
    match *batch {
        Batch::Mixed(rows, seed) => add_mixtures(sums, rows, &mut Random::new(seed)),
        Batch::Plain(rows) => {
            for (lane, row) in rows.iter().enumerate() {
                sums[row.lead as usize][lane] = row.leading_value.into();
                for (&column, &value) in row.columns.iter().zip(row.values) {
                    sums[column as usize][lane] = value.into();
                }
            }
        }
    }
    subtract_pivots(sums, pivots);
    let mut dense: Vec<Sums> =
        free.iter().map(|&column| std::mem::take(&mut sums[column as usize])).collect();
    blocks.iter().for_each(|block| subtract_block(&mut dense, block));
    dense
}

impl Echelon {
    /// Reduces rows whose rank with the pivots is known to be at most `bound`. The pivots have the
    /// value 1 in distinct leading columns, in rising order. `check` may stop the work between blocks.
    pub fn new<E>(
        width: usize,
        pivots: &[Row],
        mut rows: &[Row],
        (bound, threads): (usize, usize),
        check: &dyn Fn() -> Result<(), E>,
    ) -> Result<Echelon, E> {
        let mut is_free = vec![true; width];
        pivots.iter().for_each(|pivot| is_free[pivot.lead as usize] = false);
        let free: Vec<u32> = (0..width as u32).filter(|&column| is_free[column as usize]).collect();
        let threads = if free.len() < LEAST_SHARED { 1 } else { threads };
        let (mut blocks, mut rank) = (Vec::<Block>::new(), pivots.len());
        let (mut spaces, mut are_mostly_dependent) = (vec![Vec::new(); threads], false);
        while !rows.is_empty() && rank < bound.min(width) {
            check()?;
            // Mixing about as many rows as there are pivots costs no more than subtracting those.
            let taken = rows.len().min(match are_mostly_dependent {
                true => width.max(LEAST_MIXED),
                false => threads * LANES,
            });
            let batches: Vec<Batch> = match are_mostly_dependent {
                true => (0..threads)
                    .map(|at| Batch::Mixed(&rows[..taken], (blocks.len() + at) as u64))
                    .collect(),
                false => rows[..taken].chunks(LANES).map(Batch::Plain).collect(),
            };
            let reduce = |(batch, sums): (&Batch, &mut Vec<Sums>)| {
                sums.resize(width, [0; LANES]);
                reduced(batch, sums, pivots, &free, &blocks)
            };
            let dense: Vec<Vec<Sums>> = match threads {
                1 => batches.iter().zip(&mut spaces).map(reduce).collect(),
                _ => batches.par_iter().zip(&mut spaces).map(reduce).collect(),
            };
            let (earlier, mut dependent) = (blocks.len(), 0);
            for mut sums in dense {
                blocks[earlier..].iter().for_each(|block| subtract_block(&mut sums, block));
                let block = block_of(&sums);
                let found = block.as_ref().map_or(0, |block| block.leads.len());
                (rank, dependent) = (rank + found, dependent + LANES - found);
                blocks.extend(block);
            }
            // Two random combinations are both dependent by chance once in 2^62 times.
            if !are_mostly_dependent || dependent >= 2 {
                rows = &rows[taken..];
            }
            are_mostly_dependent |= dependent > batches.len() * LANES / 4;
        }
        Ok(Echelon { free, blocks, rank })
    }

    /// The reduced echelon form, by rising lead.
    pub fn reduced_rows<E>(&self, check: &dyn Fn() -> Result<(), E>) -> Result<Vec<DenseRow>, E> {
        let mut rows = Vec::new();
        for (at, block) in self.blocks.iter().enumerate() {
            check()?;
            let mut dense = vec![[0; LANES]; block.leads[0].0];
            dense.extend(block.entries.iter().map(|entries| entries.map(u64::from)));
            self.blocks[at + 1..].iter().for_each(|later| subtract_block(&mut dense, later));
            for &(lead, lane) in &block.leads {
                let tail = dense[lead + 1..].iter().map(|sums| field::reduce(sums[lane]));
                rows.push((lead, tail.collect()));
            }
        }
        rows.sort_unstable_by_key(|row| row.0);
        Ok(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Textbook elimination, a row at a time.
    fn plain_rank(mut rows: Vec<Vec<u32>>) -> usize {
        let mut rank = 0;
        while let Some(row) = rows.pop() {
            let Some(lead) = row.iter().position(|&entry| entry != 0) else { continue };
            for other in &mut rows {
                let (prime, own, theirs) = (i128::from(field::PRIME), row[lead], other[lead]);
                for (entry, &value) in other.iter_mut().zip(&row) {
                    let mixed = i128::from(*entry) * i128::from(own)
                        - i128::from(value) * i128::from(theirs);
                    *entry = mixed.rem_euclid(prime) as u32;
                }
            }
            rank += 1;
        }
        rank
    }

    #[test]
    fn agrees_with_plain_elimination_on_products_of_sparse_matrices() {
        let mut random = Random::new(1);
        for _ in 0..150 {
            let [height, inner, width, gap] =
                [120, 70, 90, 12].map(|most| 1 + random.residue() % most);
            let mut matrix = |height, width| -> Vec<Vec<u32>> {
                let mut entry =
                    || u32::from(random.residue().is_multiple_of(gap)) * random.residue();
                (0..height).map(|_| (0..width).map(|_| entry()).collect()).collect()
            };
            let (left, right) = (matrix(height, inner), matrix(width, inner));
            let dot = |a: &[u32], b: &[u32]| {
                field::reduce(a.iter().zip(b).map(|(&a, &b)| fold(wide(a, b))).sum())
            };
            let rows: Vec<Vec<u32>> =
                left.iter().map(|a| right.iter().map(|b| dot(a, b)).collect()).collect();
            let sparse = |row: &Vec<u32>| {
                let scale = field::inverse(*row.iter().find(|&&value| value != 0)?);
                let entries = (0..).zip(row).filter(|entry| *entry.1 != 0);
                Some(entries.map(|(column, &value)| (column, field::times(value, scale))).unzip())
            };
            let mut lists: Vec<(Vec<u32>, Vec<u32>)> = rows.iter().filter_map(sparse).collect();
            lists.sort();
            let all: Vec<Row> =
                lists.iter().map(|(columns, values)| Row::of(columns, values)).collect();
            let (mut pivots, never) = (all.clone(), || Ok::<(), ()>(()));
            pivots.dedup_by_key(|row| row.lead);
            let rank = |pivots| {
                Echelon::new(width as usize, pivots, &all, (usize::MAX, 1), &never).unwrap().rank
            };
            assert_eq!([rank(&pivots), rank(&[])], [plain_rank(rows); 2]);
        }
    }
}
