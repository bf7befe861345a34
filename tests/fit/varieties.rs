//! Varieties with no finite Cox ring in sight, and tables that settle only a part.
//! The values come from Riemann–Roch.

use super::*;
use crate::common::table;

/// χ on the threefold of bidegree (2,4) in P¹ × P³.
fn bidegree_2_4(class: &[i64]) -> i64 {
    let (a, b) = (class[0], class[1]);
    if b == 0 { a + 1 } else { (6 * a * b * b + b * b * b + 6 * a + 11 * b) / 3 }
}

#[test]
fn a_quadrant_gives_an_inner_cone_and_asks_for_negative_entries() {
    let model = hinted(&table(&[], &tabulated(&[(0, 12); 2], bidegree_2_4)), Some(3), true);
    assert!(confirmed(&model).is_empty());
    assert_eq!(h0(&model, &[30, 30]), Some(bidegree_2_4(&[30, 30])));
    assert_eq!(h0(&model, &[-1, 30]), None);
    assert_warns(&model, "negative");
}

/// h0 on the surface of degree (2,2,2) in (P¹)³, which has no rigid curve.
fn wehler(class: &[i64]) -> i64 {
    let square = 4 * (class[0] * class[1] + class[0] * class[2] + class[1] * class[2]);
    match (square.signum(), class.iter().sum::<i64>().signum()) {
        (1, 1) => square / 2 + 2,
        (0, 0 | 1) => 1 + class.iter().fold(0, |common, entry| num_integer::gcd(common, *entry)),
        _ => 0,
    }
}

#[test]
fn a_round_cone_answers_everywhere() {
    let model = hinted(&table(&[], &tabulated(&[(-4, 9); 3], wehler)), Some(2), true);
    assert_gives(&model, &tabulated(&[(-40, -30), (55, 75), (55, 75)], wehler));
    let stored = Model::from_json("model.json", &model.to_json()).unwrap();
    assert_eq!(h0(&stored, &[1, 1, 1]), Some(8));
}

#[test]
fn a_nef_cone_and_reflections_define_a_variety() {
    // Degrees (2,1), (1,2), (1,1) in P³ × P³.
    let model = crate::common::forward(
        r#"dimension = 3
           calabi_yau = true
           symmetries = [[[1, 0], [7, -1]], [[-1, 7], [0, 1]]]
           [[models]]
           nef = [[1, 0], [0, 1]]
           euler = "1/3 a^3 + 7/2 a^2 b + 7/2 a b^2 + 1/3 b^3 + 11/3 a + 11/3 b""#,
    );
    let euler =
        |a: i64, b: i64| (2 * a * a * a + 21 * a * b * (a + b) + 2 * b * b * b + 22 * (a + b)) / 6;
    // Two reflections carry (2, 3) to (−2, 17), and that to (117, −17).
    for class in [[2, 3], [-2, 17], [117, -17]] {
        assert_eq!(h0(&model, &class), Some(euler(2, 3)), "at {class:?}");
    }
    assert_eq!(h0(&model, &[-1, 6]), Some(0));
}
