//! The geometry read off a model, Algorithm 1 and symmetries.
//!
//! Cox degrees and expected values are those printed in the paper's four examples, unless a test
//! names another source.

mod chains;
mod damaged;
mod divisors;
#[cfg(feature = "cli")]
mod eval;
mod examples;
mod higher;
mod subtraction;

use crate::common::{classes, fitted, forward, h0, ints, stored, tabulated};
use moriscope::{Int, Model};
use serde_json::Value;

const EXAMPLE_1: &str = "dimension = 3
    cox.generators = [[1, 0], [2, 1], [2, 1], [2, 1], [7, 3], [0, 1]]
    cox.relations = [[14, 7]]";
const EXAMPLE_2: &str = "dimension = 3
    cox.generators = [[1, 1], [1, 1], [1, 1], [4, 3], [1, 0], [0, 2]]
    cox.relations = [[8, 8]]";
const EXAMPLE_3: &str = "dimension = 3
    cox.generators = [[7, 4, 2], [1, 1, 0], [1, 1, 0], [2, 1, 0], [1, 1, 1], [1, 0, 1], [1, 0, 0]]
    cox.relations = [[14, 8, 4]]";
const EXAMPLE_4: &str = "dimension = 4
    cox.generators = [[1, 0, 0, 0], [1, 1, 1, 0], [1, 1, 1, 0], [2, 2, 2, 1],
                      [0, 0, 1, 0], [0, 0, 0, 1], [0, 1, 0, 0], [3, 4, 5, 2]]";

/// The model fitted to a function's values on a box.
fn fit(ranges: &[(i64, i64)], h0: impl Fn(&[i64]) -> i64) -> Model {
    fitted(&[], &tabulated(ranges, h0))
}

/// The position of the chamber with these rays.
fn chamber<const RANK: usize>(model: &Model, rays: &[[i64; RANK]]) -> usize {
    let mut rays: Vec<_> = rays.iter().map(|ray| ints(ray)).collect();
    rays.sort();
    let found = model.chambers().iter().position(|chamber| chamber.rays() == rays);
    found.unwrap_or_else(|| panic!("no chamber has the rays {rays:?}"))
}

/// The stored reading of the chamber with these rays.
fn reading<const RANK: usize>(model: &Model, rays: &[[i64; RANK]]) -> Value {
    stored(model)["birational"]["chambers"][chamber(model, rays)].take()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().expect("a list")
}
