//! The rank of a dense square matrix modulo 2^31 − 1: `cargo bench --bench elimination -- FILE`.
//!
//! The file holds the rows as little-endian 32-bit words; `benches/flint_rank.py` writes it, and times
//! FLINT on it. Without a file the matrix is random, of order 2000. It prints the rank and the seconds.

#[path = "../src/cohomology/elimination.rs"]
#[allow(dead_code)]
mod elimination;
#[path = "../src/cohomology/field.rs"]
#[allow(dead_code)]
mod field;

use elimination::{Echelon, Row};
use std::time::Instant;

fn main() -> std::io::Result<()> {
    let mut random = field::Random::new(1);
    let entries: Vec<u32> = match std::env::args().skip(1).find(|word| !word.starts_with("--")) {
        Some(path) => std::fs::read(path)?
            .as_chunks()
            .0
            .iter()
            .map(|&word| u32::from_le_bytes(word))
            .collect(),
        None => (0..2000 * 2000).map(|_| random.residue()).collect(),
    };
    let columns: Vec<u32> = (0..entries.len().isqrt() as u32).collect();
    let rows: Vec<Row> =
        entries.chunks(columns.len()).map(|values| Row::of(&columns, values)).collect();
    let start = Instant::now();
    let (terms, never) = ((usize::MAX, rayon::current_num_threads()), || std::io::Result::Ok(()));
    let rank = Echelon::new(columns.len(), &[], &rows, terms, &never)?.rank;
    println!("{rank} {}", start.elapsed().as_secs_f64());
    Ok(())
}
