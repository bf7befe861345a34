//! How often the formulae for a random small variety differ from its single values.
//!
//! `cargo bench --bench varieties -- [COUNT] [SEED]` draws so many varieties of each kind. Each
//! fault is printed with its variety, and then the exit status is 1.

#[path = "../tests/common/mod.rs"]
pub mod common;

use common::varieties::{KINDS, trial};
use std::process::ExitCode;
use std::time::Duration;

const COUNT: u64 = 100;
const LIMIT: Duration = Duration::from_secs(2);

fn main() -> ExitCode {
    let numbers: Vec<u64> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    let (count, first) = (*numbers.first().unwrap_or(&COUNT), *numbers.get(1).unwrap_or(&0));
    let mut faults = 0;
    for kind in KINDS {
        let (mut closed, mut compared) = (0, 0);
        for seed in (first..).take(count as usize) {
            let trial = trial(kind, seed, Some(LIMIT));
            for fault in &trial.faults {
                println!(
                    "{kind:?} with seed {seed}, {}: {fault}",
                    trial.definition.replace('\n', "; ")
                );
            }
            (closed, compared) = (closed + trial.closed, compared + trial.compared);
            faults += trial.faults.len();
        }
        println!(
            "{kind:?}: {count} varieties, {closed} of {} models closed off, {compared} values compared",
            2 * count
        );
    }
    println!("{faults} faults");
    ExitCode::from(u8::from(faults > 0))
}
