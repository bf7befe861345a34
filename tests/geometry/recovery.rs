//! `fit` on the tables of random toric varieties: never wrong, and complete when rows abound.

use super::toric::{Class, Variety, varieties, variety};
use super::{forward, h0, ints};
use crate::common::{Random, confirmed, table};
use moriscope::{FitOptions, Int, Model, Reference, Verdict, compare, fit};
use std::collections::BTreeMap;

/// The dimension is given: a table that never reaches some generator of the Cox ring is exactly
/// the table of a smaller variety.
fn fitted(variety: &Variety, rows: &BTreeMap<Class, i64>) -> Model {
    let mut options = FitOptions::default();
    options.dimension = Some(variety.dimension);
    fit(&table(&variety.torsion, rows), &options)
}

/// Whether each chamber has four times the rows that a general polynomial on each coset needs.
fn is_ample(variety: &Variety, truth: &Model, table: &BTreeMap<Class, i64>) -> bool {
    let unknowns = num_integer::binomial(variety.rank + variety.dimension, variety.rank);
    let mut rows = BTreeMap::<String, usize>::new();
    for entries in table.keys() {
        *rows.entry(truth.evaluate(&ints(entries)).reason().to_string()).or_default() += 1;
    }
    (1..).zip(truth.chambers()).all(|(number, chamber)| {
        rows.get(&format!("chamber C{number}")) >= Some(&(4 * unknowns * chamber.period_index()))
    })
}

#[test]
fn fit_confirms_only_the_truth_and_all_of_it_from_an_ample_table() {
    let (mut faults, mut ample) = (Vec::new(), 0);
    for (seed, variety) in varieties() {
        let truth = forward(&variety.geometry());
        let far = variety.table(1500);
        for size in [15, 60, 300].map(|size| size * variety.rank) {
            let table = variety.table(size);
            let model = fitted(&variety, &table);
            let comparison = compare(&model, Reference::Model(&truth), None).unwrap();
            let is_wrong =
                |(class, count): &(&Class, &i64)| h0(&model, class).is_some_and(|h0| h0 != **count);
            let is_due = is_ample(&variety, &truth, &table);
            let case = format!("seed {seed}, size {size}, {}", variety.geometry());
            if let Some(item) =
                comparison.items().iter().find(|item| item.verdict == Verdict::Differs)
            {
                faults.push(format!("false: {case}: {}: {}", item.name, item.detail));
            } else if let Some((class, count)) = far.iter().find(is_wrong) {
                faults.push(format!("false: {case}: h0 of {class:?} is {count}"));
            } else if is_due && !model.is_complete() {
                faults.push(format!("unresolved: {case}"));
            }
            ample += usize::from(is_due);
        }
    }
    assert!(faults.is_empty() && ample > 0, "{ample} ample tables\n{}", faults.join("\n"));
}

#[test]
fn fit_commutes_with_a_change_of_basis() {
    for (seed, variety) in varieties() {
        let (rank, mut random) = (variety.rank, Random(!seed));
        let unit = |axis: usize| (0..rank).map(|other| i64::from(other == axis)).collect();
        let mut images: Vec<Class> = (0..rank).map(unit).collect();
        for step in 0..2 * rank {
            let (from, to, factor) = (step % rank, (step + 1) % rank, random.within(-2, 2));
            images
                .iter_mut()
                .for_each(|x| x[to] = if from == to { x[to] } else { x[to] + factor * x[from] });
        }
        images[0].iter_mut().for_each(|entry| *entry = -*entry);
        let moved = |class: &Class| -> Class {
            let free = (0..rank)
                .map(|axis| class.iter().zip(&images).map(|(x, image)| x * image[axis]).sum());
            free.chain(class[rank..].iter().copied()).collect()
        };
        let table = variety.table(150 * rank);
        let plain = fitted(&variety, &table);
        let skew =
            fitted(&variety, &table.iter().map(|(class, &count)| (moved(class), count)).collect());
        let basis: Vec<Vec<Int>> = images.iter().map(|image| ints(image)).collect();
        let comparison = compare(&skew, Reference::Model(&plain), Some(&basis)).unwrap();
        assert!(comparison.is_consistent(), "seed {seed}\n{comparison}");
        assert_eq!(confirmed(&skew).len(), confirmed(&plain).len(), "seed {seed}\n{comparison}");
    }
}

#[track_caller]
fn assert_nothing_false(variety: &Variety, model: &Model) {
    let truth = forward(&variety.geometry());
    let comparison = compare(model, Reference::Model(&truth), None).unwrap();
    assert!(comparison.is_consistent(), "{}\n{comparison}", variety.geometry());
}

#[test]
fn periodic_jumps_do_not_misplace_a_wall() {
    // In these, long periods let a formula overshoot its walls by many layers.
    for (seed, size) in [(290, 45), (119, 900), (251, 900)] {
        let variety = variety(seed);
        assert_nothing_false(&variety, &fitted(&variety, &variety.table(size)));
    }
}

#[test]
fn long_periods_do_not_lower_the_dimension() {
    for (seed, size) in [(94, 30), (129, 15)] {
        let variety = variety(seed);
        let rows = table(&variety.torsion, &variety.table(size));
        assert_nothing_false(&variety, &fit(&rows, &FitOptions::default()));
    }
}
