//! What the tests of fits, geometries and the birational layer share.

pub mod paper;
pub mod sweep;
pub mod varieties;

use moriscope::{Chamber, FitOptions, Geometry, Int, Model, Table};
use serde_json::Value;
use std::collections::BTreeMap;

/// Classes, with their torsion residues last, and their values.
pub type Rows = BTreeMap<Vec<i64>, i64>;

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn forward(geometry: &str) -> Model {
    Geometry::parse("test", geometry).unwrap().forward().unwrap()
}

/// A function's values on a box.
pub fn tabulated(ranges: &[(i64, i64)], h0: impl Fn(&[i64]) -> i64) -> Rows {
    classes(ranges).into_iter().map(|class| (class.clone(), h0(&class))).collect()
}

pub fn table(torsion: &[i64], rows: &Rows) -> Table {
    let names = ('a'..).take(rows.keys().next().unwrap().len()).map(String::from).collect();
    let orders = torsion.iter().map(|&order| order as u32).collect();
    let rows = rows.iter().map(|(class, &value)| (class.clone(), Int::from(value)));
    Table::from_rows(names, orders, rows).unwrap()
}

/// The model fitted with no hints.
pub fn fitted(torsion: &[i64], rows: &Rows) -> Model {
    moriscope::fit(&table(torsion, rows), &FitOptions::default())
}

pub fn confirmed(model: &Model) -> Vec<&Chamber> {
    model.chambers().iter().filter(|chamber| chamber.is_confirmed()).collect()
}

pub fn classes(ranges: &[(i64, i64)]) -> Vec<Vec<i64>> {
    ranges.iter().fold(vec![Vec::new()], |starts, &(low, high)| {
        let longer = |start: &Vec<i64>| (low..=high).map(|x| [&start[..], &[x]].concat()).collect();
        starts.iter().flat_map::<Vec<_>, _>(longer).collect()
    })
}

pub fn ints(class: &[i64]) -> Vec<Int> {
    class.iter().map(|&x| Int::from(x)).collect()
}

pub fn h0(model: &Model, class: &[i64]) -> Option<i64> {
    model.evaluate(&ints(class)).h0.map(|value| value.to_i64().unwrap())
}

pub fn stored(model: &Model) -> Value {
    serde_json::from_str(&model.to_json()).unwrap()
}

/// A seeded linear congruential generator.
pub struct Random(pub u64);

impl Random {
    pub fn within(&mut self, low: i64, high: i64) -> i64 {
        self.0 = self.0.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        low + (self.0 >> 33) as i64 % (high - low + 1)
    }
}
