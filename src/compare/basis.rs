//! The search for a basis in which a model has the values of a variety.
//!
//! Programs choose different bases for one polytope, so a right model may well contradict it.

use super::definition::Defined;
use super::samples::near_origin;
use crate::algebra::{Vector, linear, vector};
use crate::geometry::Change;
use crate::model::Model;
use std::collections::BTreeSet;

/// The most partial bases that are tried, and the most whole ones that are proposed.
const MOST_TRIALS: usize = 20_000;
const MOST_PROPOSALS: usize = 4;

/// Changes of basis under which both sides agree on small sums of the variety's basis classes.
pub fn proposals(model: &Model, defined: &Defined) -> Vec<Change> {
    let (group, rank) = (&model.class_group, model.class_group.rank);
    if !group.torsion.is_empty() {
        return Vec::new();
    }
    let of_chambers =
        model.confirmed().flat_map(|(_, own)| own.exceptional.iter().chain(own.rays()));
    let curves = model.k3.iter().flat_map(|lattice| &lattice.curves);
    let named: BTreeSet<&Vector> = of_chambers.chain(curves).collect();
    // Most often the same classes stand in another order.
    let all = [linear::identity(rank), named.into_iter().cloned().collect(), near_origin(rank)];
    let (mut classes, mut seen) = (all.concat(), BTreeSet::new());
    classes.retain(|class| seen.insert(class.clone()));
    // Whether the sum with these weights has the same h0 on both sides, as far as they know it.
    let agrees = |weights: &[i64], images: &[Vector]| {
        let weights = vector::from_i64(weights);
        let ours = model.evaluate(&vector::combination(rank, &weights, images)).h0;
        let theirs = || defined.engine.h0(&vector::resized(&weights, rank));
        ours.is_none_or(|ours| theirs().is_none_or(|theirs| theirs == ours))
    };
    let choices = |axis: usize| -> Vec<&Vector> {
        let fits = |class: &&Vector| {
            let images = vec![(*class).clone(); axis + 1];
            model.evaluate(class).h0.is_some()
                && (1..=3).all(|count| agrees(&[vec![0; axis], vec![count]].concat(), &images))
        };
        classes.iter().filter(fits).collect()
    };
    let choices: Vec<Vec<&Vector>> = (0..rank).map(choices).collect();
    let (mut pending, mut trials, mut found) = (vec![Vec::new()], 0, Vec::new());
    while let Some(images) = pending.pop().filter(|_| trials < MOST_TRIALS) {
        let Some(choices) = choices.get(images.len()) else {
            found.extend(Change::new(group, &images));
            if found.len() == MOST_PROPOSALS {
                break;
            }
            continue;
        };
        let sums = sums_with_last(images.len() + 1);
        for &class in choices.iter().rev() {
            let longer = [&images[..], std::slice::from_ref(class)].concat();
            if linear::rank(&longer) == longer.len() && sums.iter().all(|sum| agrees(sum, &longer))
            {
                pending.push(longer);
            }
        }
        trials += choices.len();
    }
    found
}

/// The weights of small sums of some classes in which the last takes part.
fn sums_with_last(count: usize) -> Vec<Vec<i64>> {
    let mut sums = vec![vec![1; count], vec![2; count]];
    for other in 0..count - 1 {
        for (first, last) in [(1, 1), (2, 1), (1, 2), (1, -1), (-1, 1)] {
            let mut weights = vec![0; count];
            (weights[other], weights[count - 1]) = (first, last);
            sums.push(weights);
        }
    }
    sums
}
