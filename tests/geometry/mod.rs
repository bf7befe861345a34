//! Known geometries: reading them, deriving models and tables from them, and comparing.

mod cohomology;
mod comparing;
mod definitions;
mod files;
mod forward;
mod lists;
mod recovery;
mod toric;
mod varieties;

use crate::common::{fixture, forward, h0, ints, stored};
use std::io::Write;
use std::process::{Command, Stdio};

/// The text with one passage replaced, which it must hold.
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

/// The exit status, standard output and standard error of the program on some input.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_moriscope"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A usage error ends the program before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// The classes and values of a plain CSV table.
fn rows(table: &str) -> Vec<(Vec<i64>, i64)> {
    let row = |line: &str| {
        let mut cells: Vec<i64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let value = cells.pop().unwrap();
        (cells, value)
    };
    table.lines().skip(1).map(row).collect()
}

/// Example 1 by its Mori chamber data, with the intersection numbers and c2 of the paper's P(a, b).
const EXAMPLE_1_MORI: &str = r#"
dimension = 3
calabi_yau = true
exceptional = [[1, 0], [0, 1]]
[[models]]
nef = [[2, 1], [7, 3]]
intersection_numbers = { "a a a" = 9, "a a b" = -21, "b a b" = 49, "b b b" = -112 }
c2 = [-6, 56]
"#;
