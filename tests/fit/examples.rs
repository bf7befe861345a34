//! The paper's Examples 1 to 3 and a table from pyCICY, each from its fixture alone.

use super::*;
use crate::common::paper::{D2, D4, D5, D6, D7, D45, D46, D57, thirteen_cases};
use serde_json::json;

/// The fixture's model, in which every row is explained and none is in doubt.
fn clean(name: &str) -> Model {
    let model = fit_text(&fixture(name));
    let file = stored(&model);
    assert_eq!(file["rows"]["explained"], file["rows"]["total"]);
    assert_eq!((&file["suspect"], &file["warnings"]), (&json!([]), &json!([])));
    model
}

#[test]
fn example_1_has_two_walls_and_the_periods_2_and_3() {
    let model = clean("paper-1.csv");
    assert_threefold(&model, &EXAMPLE_1, example_1);
    assert_gives(&model, &tabulated(&[(-5, 70), (-5, 70)], example_1));
}

#[test]
fn example_2_has_a_period_that_is_not_diagonal() {
    let model = clean("paper-2.csv");
    assert_threefold(&model, &EXAMPLE_2, example_2);
    assert_gives(&model, &tabulated(&[(-5, 70), (-5, 70)], example_2));
    let left = model.chambers().iter().position(|chamber| chamber.period_index() == 2).unwrap();
    // Modulo 2, a + b is the paper's a − b.
    let period = &stored(&model)["chambers"][left]["formula"]["period"];
    assert_eq!(period, &json!([{"order": 2, "form": [1, 1]}]));
    assert_eq!(model.chambers()[left].exceptional(), [ints(&[0, 2])]);
}

#[test]
fn example_3_has_eight_chambers_of_which_one_is_not_simplicial() {
    let chambers: [Shape; 8] = [
        (&[&D4, &D57, &D46, &D45], 1),
        (&[&D2, &D4, &D45], 1),
        (&[&D2, &D5, &D45], 1),
        (&[&D5, &D57, &D45], 1),
        (&[&D6, &D5, &D57], 1),
        (&[&D6, &D57, &D46], 1),
        (&[&D7, &D6, &D46], 1),
        (&[&D7, &D4, &D46], 1),
    ];
    let model = clean("paper-3.csv");
    assert_threefold(&model, &chambers, thirteen_cases);
    // This box holds a grid of 4 by 4 in each of the five boundary faces, whose formulae differ.
    assert_gives(&model, &tabulated(&[(-1, 30), (-1, 16), (-1, 16)], thirteen_cases));
}

/// h0 on the threefold of bidegree (2,4) in P1 x P3, away from the boundary of the effective cone.
///
/// On the nef cone it is Riemann-Roch, with H1.H2² = 4, H2³ = 2, c2.H1 = 24 and c2.H2 = 44. The
/// flop is the involution of the double cover of P3, which sends H1 to 4 H2 − H1.
fn bidegree_2_4(class: &[i64]) -> i64 {
    let (a, b) = (class[0].abs(), class[1] + 4 * class[0].min(0));
    2 * a * b * b + 2 * a + (b.pow(3) + 11 * b) / 3
}

#[test]
fn the_table_from_pycicy_shows_a_flop() {
    let chambers: [Shape; 2] = [(&[&[1, 0], &[0, 1]], 1), (&[&[0, 1], &[-1, 4]], 1)];
    let model = fit_text(&fixture("pycicy-p1p3.csv"));
    assert_eq!(suspects(&model), [[0; 0]; 0]);
    assert_threefold(&model, &chambers, bidegree_2_4);
    // Both boundary rays are K3 fibrations over P1. The table has few rows on the second.
    assert_eq!(h0(&model, &[50, 0]), Some(51));
    assert_never_wrong(&model, &Rows::from([(vec![-50, 200], 51)]));
    assert_eq!(h0(&model, &[-50, 199]), Some(0));
}
