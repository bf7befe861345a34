//! Row reduction modulo the prime, after Faugère and Lachartre.
//!
//! Rows with distinct leading columns are pivots as they stand. The others are reduced by them,
//! [`LANES`] at a time, and what remains is a dense matrix on the other columns.

use super::field::{self, Random, fold, wide};
use multiversion::multiversion;

const LANES: usize = 16;

/// One column of the rows that are being reduced. Each step adds less than 2^36, so sums cannot
/// wrap; the operations say `wrapping` only because checks would keep them from being vectorised.
type Sums = [u64; LANES];
type Residues = [u32; LANES];

/// A sparse row with the entry 1 in its leading column. All its other columns come later.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub lead: u32,
    pub columns: &'a [u32],
    pub values: &'a [u32],
}

/// Dense rows that are zero in each other's leading columns, and in those of earlier blocks.
struct Block {
    /// The leading column and the lane of each row; the first is the leftmost.
    leads: Vec<(usize, usize)>,
    /// From the leftmost leading column on.
    entries: Vec<Residues>,
}

/// The position of a leading 1 among the free columns, and the entries after it.
pub type DenseRow = (usize, Vec<u32>);

/// A basis of the span of some rows, modulo the pivots.
pub struct Echelon {
    /// The columns in which no pivot leads.
    pub free: Vec<u32>,
    blocks: Vec<Block>,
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
        add_row(sums, Row { lead: 0, columns: &[row.lead], values: &[1] }, &factors);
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
    let mut factors = [[0; LANES]; LANES];
    for &(column, lane) in &block.leads {
        factors[lane] = negated(&sums[column]);
    }
    for (column, entries) in sums[block.leads[0].0..].iter_mut().zip(&block.entries) {
        let mut total = *column;
        // Four products fit one word.
        for (entries, factors) in entries.as_chunks::<4>().0.iter().zip(factors.as_chunks::<4>().0)
        {
            for (lane, total) in total.iter_mut().enumerate() {
                let product = |row: usize| wide(entries[row], factors[row][lane]);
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

impl Echelon {
    /// Reduces rows of a width. The pivots have distinct leading columns, in rising order.
    pub fn new(width: usize, pivots: &[Row], mut rows: &[Row]) -> Echelon {
        let mut is_free = vec![true; width];
        pivots.iter().for_each(|pivot| is_free[pivot.lead as usize] = false);
        let free = (0..width as u32).filter(|&column| is_free[column as usize]).collect();
        let mut echelon = Echelon { free, blocks: Vec::new() };
        let (mut sums, mut random) = (vec![[0; LANES]; width], Random::new(0));
        let mut are_mostly_dependent = false;
        while !rows.is_empty() && echelon.rank() < echelon.free.len() {
            let mixes = are_mostly_dependent && rows.len() > LANES;
            if mixes {
                add_mixtures(&mut sums, rows, &mut random);
            } else {
                let (next, rest) = rows.split_at(rows.len().min(LANES));
                for (lane, row) in next.iter().enumerate() {
                    sums[row.lead as usize][lane] = 1;
                    for (&column, &value) in row.columns.iter().zip(row.values) {
                        sums[column as usize][lane] = value.into();
                    }
                }
                rows = rest;
            }
            subtract_pivots(&mut sums, pivots);
            let take = |&column: &u32| std::mem::take(&mut sums[column as usize]);
            let mut dense: Vec<Sums> = echelon.free.iter().map(take).collect();
            echelon.blocks.iter().for_each(|block| subtract_block(&mut dense, block));
            let block = block_of(&dense);
            let dependent = LANES - block.as_ref().map_or(0, |block| block.leads.len());
            echelon.blocks.extend(block);
            // Two random combinations are both dependent by chance once in 2^62 times.
            if mixes && dependent >= 2 {
                break;
            }
            are_mostly_dependent |= dependent > LANES / 2;
        }
        echelon
    }

    pub fn rank(&self) -> usize {
        self.blocks.iter().map(|block| block.leads.len()).sum()
    }

    /// The reduced echelon form, by rising lead.
    pub fn reduced_rows(&self) -> Vec<DenseRow> {
        let mut rows = Vec::new();
        for (at, block) in self.blocks.iter().enumerate() {
            let mut dense = vec![[0; LANES]; block.leads[0].0];
            dense.extend(block.entries.iter().map(|entries| entries.map(u64::from)));
            self.blocks[at + 1..].iter().for_each(|later| subtract_block(&mut dense, later));
            for &(lead, lane) in &block.leads {
                let tail = dense[lead + 1..].iter().map(|sums| field::reduce(sums[lane]));
                rows.push((lead, tail.collect()));
            }
        }
        rows.sort_unstable_by_key(|row| row.0);
        rows
    }
}

/// The rank of sparse rows, each a list of distinct columns with values that are not zero.
pub fn rank(width: usize, rows: Vec<Vec<(u32, u32)>>) -> usize {
    let scaled = |mut entries: Vec<(u32, u32)>| {
        let first = (0..entries.len()).min_by_key(|&at| entries[at].0)?;
        let (lead, value) = entries.swap_remove(first);
        let scale = field::inverse(value);
        let tail = entries.into_iter().map(|(column, value)| (column, field::times(value, scale)));
        Some((lead, tail.unzip::<_, _, Vec<u32>, Vec<u32>>()))
    };
    let mut rows: Vec<_> = rows.into_iter().filter_map(scaled).collect();
    // Of the rows with one lead, the shortest is the pivot.
    rows.sort_by_key(|(lead, (columns, _))| (*lead, columns.len()));
    let (mut pivots, mut others) = (Vec::<Row>::new(), Vec::new());
    for (lead, (columns, values)) in &rows {
        let is_taken = pivots.last().is_some_and(|pivot| pivot.lead == *lead);
        (if is_taken { &mut others } else { &mut pivots }).push(Row {
            lead: *lead,
            columns,
            values,
        });
    }
    pivots.len() + Echelon::new(width, &pivots, &others).rank()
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
            let sparse =
                |row: &Vec<u32>| (0..).zip(row.clone()).filter(|entry| entry.1 != 0).collect();
            assert_eq!(rank(width as usize, rows.iter().map(sparse).collect()), plain_rank(rows));
        }
    }
}
