//! How often a table that was cut at random leads to anything false.
//!
//! `cargo bench --bench honesty -- [DRAWS] [GEOMETRY...]` sweeps the given geometry files, or
//! those of `fixtures/sweep`. Each false table is kept under `target/`, and the exit status is 1.

#[path = "../tests/common/mod.rs"]
pub mod common;

use common::sweep::{Known, fixtures};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const DRAWS: u64 = 300;

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let draws = words.first().and_then(|word| word.parse().ok());
    let given: Vec<PathBuf> =
        words.iter().skip(usize::from(draws.is_some())).map(PathBuf::from).collect();
    let (mut tables, mut confirmed, mut false_tables) = (0, 0, 0);
    for (number, path) in if given.is_empty() { fixtures() } else { given }.iter().enumerate() {
        let Some(known) = Known::read(path).filter(|known| known.rank() <= 3) else { continue };
        let trials: Vec<_> = (0..draws.unwrap_or(DRAWS))
            .into_par_iter()
            .map(|seed| (seed, known.trial(seed)))
            .collect();
        tables += trials.len();
        confirmed += trials.iter().map(|(_, trial)| trial.confirmed).sum::<usize>();
        for (seed, trial) in trials.iter().filter(|(_, trial)| !trial.faults.is_empty()) {
            let kept =
                Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("false-{number}-{seed}.csv"));
            std::fs::write(&kept, known.csv(&trial.table)).expect("the target folder takes files");
            println!(
                "{} {:?}, {}: {}",
                known.name,
                trial.cut,
                kept.display(),
                trial.faults.join("; ")
            );
            false_tables += 1;
        }
    }
    println!(
        "{tables} tables, {confirmed} confirmed chambers, {false_tables} tables with anything false"
    );
    ExitCode::from(u8::from(false_tables > 0))
}
