//! Tables that say too little, or that a false formula also fits: nothing false is confirmed.

use super::ring::Ring;
use super::*;
use crate::common::{fitted, table};

#[test]
fn a_growing_table_is_never_wrong_and_says_what_is_open() {
    let (far, mut candidates) = (tabulated(&[(-3, 40), (-3, 40)], example_2), 0);
    for side in 1..=12 {
        let model = fitted(&[], &tabulated(&[(-2, side), (-2, side)], example_2));
        assert_never_wrong(&model, &far);
        let truth = listed_chambers(&EXAMPLE_2);
        assert!(found_chambers(&model).iter().all(|found| truth.contains(found)), "side {side}");
        for chamber in stored(&model)["chambers"].as_array().unwrap() {
            let is_open = !chamber["evidence"]["open"].as_array().unwrap().is_empty();
            assert_eq!(chamber["status"] == "candidate", is_open, "side {side}");
            candidates += usize::from(is_open);
        }
    }
    assert!(candidates > 0);
}

#[test]
fn a_chamber_with_too_few_rows_of_its_own_is_confirmed_through_its_neighbours() {
    // Five rows lie inside the nef cone of Example 2, and a cubic has ten coefficients.
    let rows = tabulated(&[(-2, 9), (-2, 16)], example_2);
    assert!(rows.keys().filter(|x| x[1] < x[0] && 4 * x[1] > 3 * x[0]).count() < 10);
    let model = hinted(&table(&[], &rows), Some(3), true);
    assert_gives(&model, &tabulated(&[(7000, 7003), (6000, 6003)], example_2));
    assert_never_wrong(&model, &tabulated(&[(-3, 40), (-3, 40)], example_2));
}

#[test]
fn four_layers_do_not_hide_a_period() {
    // P1 x P(1,1,1,2). Any four layers are those of a cubic.
    let ring = Ring::toric(&[&[1, 0], &[1, 0], &[0, 1], &[0, 1], &[0, 1], &[0, 2]], &[]);
    for layers in [(0, 3), (-2, 3), (-2, 4)] {
        ring.assert_honest(&ring.fitted(&[(-2, 20), layers]), &[(-2, 30), (-2, 30)]);
    }
}

#[test]
fn a_period_as_long_as_the_table_does_not_make_a_calabi_yau() {
    // a(N − a) is even modulo N, so with period N any linear term passes for part of an even formula.
    let ring = Ring::toric(&[&[1, 1], &[2, 1], &[1, 0]], &[2]);
    for last in [12, 20, 25] {
        ring.assert_honest(&ring.fitted(&[(-4, last)]), &[(-4, 100)]);
    }
}

#[test]
fn a_thin_chamber_does_not_lower_the_dimension() {
    let ring = Ring::toric(&[&[1, 0], &[2, 0], &[2, 0], &[2, 1], &[1, 1]], &[]);
    ring.assert_honest(&ring.fitted(&[(-2, 13), (-2, 13)]), &[(-2, 50), (-2, 50)]);
}

#[test]
fn a_rare_periodic_term_is_not_taken_for_wrong_rows() {
    // (P2 x P2)/(Z/3).
    let degrees: &[&[i64]] =
        &[&[1, 0, 2], &[1, 0, 1], &[0, 1, 2], &[0, 1, 1], &[0, 1, 0], &[1, 0, 0]];
    let ring = Ring::toric(degrees, &[3]);
    let model = hinted(&table(&[3], &ring.rows(&[(-2, 11), (-2, 11)])), Some(4), false);
    assert_chambers(&model, &[(&[&[1, 0], &[0, 1]], 27)]);
    ring.assert_honest(&model, &[(-2, 30), (-2, 30)]);
}

#[test]
fn a_table_that_barely_reaches_the_relations_confirms_nothing_false() {
    // A threefold with Hodge numbers (3, 78), from the Kreuzer-Skarke list.
    let (x, y, z): (&[i64], &[i64], &[i64]) = (&[1, 0, 0], &[0, 1, 0], &[0, 0, 1]);
    let generators = &[x, y, y, &[1, 0, 1], z, z, &[1, 1, 1], &[3, 3, 2]];
    let ring = Ring { generators, relations: &[&[3, 3, 3], &[3, 3, 3]], torsion: &[] };
    let model = hinted(&table(&[], &ring.rows(&[(-2, 4); 3])), Some(3), true);
    ring.assert_honest(&model, &[(-2, 14); 3]);
}

#[test]
fn even_classes_say_nothing_of_odd_ones() {
    let mut rows = tabulated(&[(-2, 28), (-2, 14)], example_1);
    rows.retain(|class, _| class.iter().all(|x| x % 2 == 0));
    let (model, truth) = (fitted(&[], &rows), listed_chambers(&EXAMPLE_1));
    assert_never_wrong(&model, &tabulated(&[(-4, 90), (-4, 60)], example_1));
    assert!(found_chambers(&model).iter().all(|found| truth.contains(found)));
}
