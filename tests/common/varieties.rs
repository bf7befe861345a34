//! Draws small varieties of every kind, and holds the formulae for each against its single values.
//!
//! The two sides share only the engine for single values. `probe` starts from the definition, and
//! `fit` from a random part of a box.

use super::{Random, classes, ints};
use moriscope::{
    FitOptions, Geometry, Int, Model, ProbeOptions, Table, Variety, VarietyOptions, fit, verify,
};
use std::time::Duration;

/// The order of the largest matrix, which keeps a sweep quick.
const BUDGET: u64 = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A complete intersection whose −K is nef, and often trivial or not big.
    Configuration,
    /// One whose −K is not nef, so that the theory may fail.
    NotNef,
    /// The product of two of them.
    Product,
    /// An anticanonical hypersurface, singular ones too.
    Hypersurface,
    /// The same with torsion in the class group.
    Torsion,
    Toric,
    /// A Calabi–Yau threefold of rank 3 or 4 in a product, of which most are walked.
    Threefold,
}

pub const KINDS: [Kind; 7] = [
    Kind::Configuration,
    Kind::NotNef,
    Kind::Product,
    Kind::Hypersurface,
    Kind::Torsion,
    Kind::Toric,
    Kind::Threefold,
];

/// What the probe and the fit of one variety gave.
pub struct Trial {
    pub definition: String,
    /// How many of the two models are closed off.
    pub closed: usize,
    /// How many values they give that were compared.
    pub compared: usize,
    /// What is false, in words.
    pub faults: Vec<String>,
}

fn choose(random: &mut Random, some: &[i64]) -> i64 {
    some[random.within(0, some.len() as i64 - 1) as usize]
}

/// Rows of a configuration, where each factor's degrees fall short of −K by one of `shortfalls`.
fn configuration(random: &mut Random, factors: i64, shortfalls: &[i64]) -> Vec<Vec<i64>> {
    let equations = choose(random, &[1, 1, 2, 3]);
    let row = |_| {
        let mut row = vec![0; equations as usize + 1];
        row[0] = choose(random, &[1, 1, 2, 2, 3, 4]);
        for _ in 0..row[0] + 1 - choose(random, shortfalls) {
            row[random.within(1, equations) as usize] += 1;
        }
        row
    };
    (0..factors).map(row).collect()
}

fn product(left: &[Vec<i64>], right: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let zeros = |rows: &[Vec<i64>]| vec![0; rows[0].len() - 1];
    let first = left.iter().map(|row| [row.clone(), zeros(right)].concat());
    first.chain(right.iter().map(|row| [&row[..1], &zeros(left), &row[1..]].concat())).collect()
}

/// The degrees of the coordinates of a toric variety, each with a residue if there is torsion.
fn degrees(random: &mut Random, dimension: i64, order: Option<i64>) -> Vec<Vec<i64>> {
    let rank = choose(random, &[1, 2, 2, 3]);
    let entries: &[i64] = if rank == 1 { &[1, 1, 2, 2, 3, 4] } else { &[0, 0, 1, 1, 1, 2, 3, -1] };
    let degree = |place: i64| {
        let entry =
            |axis| if place < rank { i64::from(axis == place) } else { choose(random, entries) };
        let mut degree: Vec<i64> = (0..rank).map(entry).collect();
        degree.extend(order.map(|order| random.within(0, order - 1)));
        degree
    };
    (0..rank + dimension).map(degree).collect()
}

/// The text of a geometry file. It need not define a variety.
fn definition(kind: Kind, random: &mut Random) -> String {
    let (nef, dimension, factors) =
        ([0, 0, 0, 1, 2], choose(random, &[2, 3, 3, 4]), choose(random, &[2, 2, 3]));
    match kind {
        Kind::Configuration => {
            format!("configuration = {:?}", configuration(random, factors, &nef))
        }
        Kind::NotNef => {
            format!("configuration = {:?}", configuration(random, factors, &[-2, -1, -1, 0, 1, 2]))
        }
        Kind::Product => {
            let [left, right] =
                [1, factors - 1].map(|factors| configuration(random, factors, &nef));
            format!("configuration = {:?}", product(&left, &right))
        }
        Kind::Hypersurface => {
            format!("hypersurface.degrees = {:?}", degrees(random, dimension + 1, None))
        }
        Kind::Torsion => {
            let order = choose(random, &[2, 2, 3]);
            format!(
                "torsion = [{order}]\nhypersurface.degrees = {:?}",
                degrees(random, dimension.min(3) + 1, Some(order))
            )
        }
        Kind::Threefold => loop {
            let rows = configuration(random, 3 + factors % 2, &[0]);
            if rows.iter().map(|row| row[0]).sum::<i64>() + 1 == rows[0].len() as i64 + 3 {
                break format!("configuration = {rows:?}");
            }
        },
        Kind::Toric => format!("toric.degrees = {:?}", degrees(random, dimension, None)),
    }
}

/// The trial of the first variety that a seed draws. Each of its two searches gets `limit`.
pub fn trial(kind: Kind, seed: u64, limit: Option<Duration>) -> Trial {
    let mut random = Random(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    loop {
        let text = definition(kind, &mut random);
        if let Some(trial) = trial_of(text, &mut random, limit) {
            return trial;
        }
    }
}

/// Nothing if the text defines no variety.
pub fn trial_of(definition: String, random: &mut Random, limit: Option<Duration>) -> Option<Trial> {
    let mut settings = VarietyOptions::default();
    settings.budget = BUDGET;
    let variety =
        Variety::new(&Geometry::parse("drawn.toml", &definition).ok()?, &settings).ok()?;
    let mut values = variety.empty_table();
    let (names, torsion) = (values.variables().to_vec(), values.torsion().to_vec());
    let (low, high) = [(-3, 60), (-6, 14), (-3, 7), (-2, 4)][values.rank().min(4) - 1];
    let residues = torsion.iter().map(|&order| (0, i64::from(order) - 1));
    let bounds: Vec<(i64, i64)> =
        vec![(low, high); values.rank()].into_iter().chain(residues).collect();
    let known = |class: Vec<i64>| Some((class.clone(), variety.h0(&ints(&class))?));
    let truth: Vec<(Vec<i64>, Int)> = classes(&bounds).into_iter().filter_map(known).collect();

    let ends: Vec<_> =
        (0..values.rank()).map(|_| random.within(low, 0)..=random.within(high / 2, high)).collect();
    let is_kept = |(class, _): &&(Vec<i64>, Int)| {
        ends.iter().zip(class).all(|(range, at)| range.contains(at)) && random.within(0, 9) > 0
    };
    let part = Table::from_rows(names, torsion, truth.iter().filter(is_kept).cloned()).ok()?;
    let mut options = ProbeOptions::default();
    options.fit.time_limit = limit;
    let probed = variety.probe(&mut values, &options).ok()?.model;
    let mut hints = FitOptions::default();
    (hints.dimension, hints.calabi_yau, hints.time_limit) =
        (Some(variety.dimension()), variety.is_calabi_yau(), limit);

    let mut trial = Trial { definition, closed: 0, compared: 0, faults: Vec::new() };
    trial.judge("probe", &probed, &truth);
    trial.judge("fit", &fit(&part, &hints), &truth);
    if !values.is_empty() && !verify(&probed, &values).ok()?.stands() {
        trial.faults.push("probe: its model does not pass `verify`".to_owned());
    }
    Some(trial)
}

impl Trial {
    fn judge(&mut self, name: &str, model: &Model, truth: &[(Vec<i64>, Int)]) {
        let answers =
            truth.iter().map(|(class, value)| (class, value, model.evaluate(&ints(class))));
        let given: Vec<_> = answers.filter(|(.., answer)| answer.h0.is_some()).collect();
        self.closed += usize::from(model.is_closed_off());
        self.compared += given.len();
        self.faults.extend(given.iter().find_map(|(class, value, answer)| {
            let wrong = answer.h0.as_ref().filter(|found| found != value)?;
            Some(format!("{name}: h0{class:?} is {value}, not {wrong} ({})", answer.reason()))
        }));
    }
}
