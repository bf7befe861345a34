//! Contractions, intersection numbers, walls and faces.

use super::*;
use crate::common::paper::*;
use serde_json::json;

/// The model from the Cox ring, and the one fitted to its values on a box.
fn both_ways(geometry: &str, ranges: &[(i64, i64)]) -> [Model; 2] {
    let derived = forward(geometry);
    let fitted = fit(ranges, |class| h0(&derived, class).unwrap());
    [derived, fitted]
}

fn wall(model: &Model, from: usize, to: usize) -> Value {
    let joins = |wall: &&Value| wall["from"] == from && wall["to"] == to;
    items(&stored(model)["birational"]["walls"]).iter().find(joins).expect("a wall").clone()
}

#[test]
fn example_1_has_its_cones_and_intersection_numbers() {
    for model in both_ways(EXAMPLE_1, &[(-2, 60), (-2, 30)]) {
        let layer = &stored(&model)["birational"];
        assert_eq!(
            layer["effective_cone"]["value"],
            json!({"rays": [[0, 1], [1, 0]], "facets": [[0, 1], [1, 0]], "whole": true})
        );
        assert_eq!(
            layer["movable_cone"]["value"],
            json!({"rays": [[2, 1], [7, 3]], "facets": [[-3, 7], [1, -2]], "whole": true})
        );
        // P = 3a³/2 − 21a²b/2 + 49ab²/2 − 56b³/3 − a/2 + 14b/3.
        let nef = reading(&model, &[[2, 1], [7, 3]]);
        assert_eq!(nef["volume"]["mark"], "verified");
        assert_eq!(
            nef["volume"]["value"],
            json!({"3 0": "9", "2 1": "-63", "1 2": "147", "0 3": "-112"})
        );
        assert_eq!(nef["intersections"]["mark"], "interpretation");
        let expected = json!({
            "numbers": {"3 0": "9", "2 1": "-21", "1 2": "49", "0 3": "-112"},
            "canonical": {"0 0": "0"},
            "second_chern": {"1 0": "-6", "0 1": "56"},
            "singular": false,
        });
        assert_eq!(nef["intersections"]["value"], expected);
        assert_eq!(nef["invariant"]["value"], json!([]));
        let left = reading(&model, &[[0, 1], [2, 1]]);
        assert_eq!(left["invariant"]["value"], json!([[0, 1]]));
        assert_eq!(left["intersections"]["value"]["singular"], true);
    }
}

#[test]
fn example_1_contracts_one_divisor_to_a_curve_and_one_to_a_point() {
    let model = forward(EXAMPLE_1);
    let nef = chamber(&model, &[[2, 1], [7, 3]]);
    let kind = |rays: &[[i64; 2]]| wall(&model, nef, chamber(&model, rays))["kind"]["value"].take();
    let expected =
        |class, image| json!({"divisorial": {"divisor": class, "image_dimension": image}});
    assert_eq!(kind(&[[0, 1], [2, 1]]), expected([0, 1], 1));
    assert_eq!(kind(&[[1, 0], [7, 3]]), expected([1, 0], 0));
}

#[test]
fn example_2_contracts_to_a_class_group_with_torsion() {
    for model in both_ways(EXAMPLE_2, &[(-2, 40), (-2, 40)]) {
        let left = reading(&model, &[[0, 1], [1, 1]]);
        assert_eq!(left["invariant"], json!({"mark": "verified", "value": [[0, 2]]}));
        let pushforward = json!({
            "class_group": {"rank": 1, "torsion": [2]},
            "free": [[1, 0]],
            "torsion": [{"order": 2, "form": [1, 1]}],
        });
        assert_eq!(left["contraction"]["value"], pushforward);
        let right = reading(&model, &[[1, 0], [4, 3]]);
        assert_eq!(right["contraction"]["value"]["free"], json!([[0, 1]]));
        assert_eq!(right["contraction"]["value"]["torsion"], json!([]));
    }
}

#[test]
fn example_2_has_holes_on_one_face() {
    for model in both_ways(EXAMPLE_2, &[(-2, 40), (-2, 40)]) {
        let file = stored(&model);
        let holes = |ray: [i64; 2]| {
            let at = items(&file["faces"]).iter().position(|face| face["rays"] == json!([ray]));
            &file["birational"]["faces"][at.unwrap()]["holes"]["value"]
        };
        assert_eq!((holes([0, 1]), holes([1, 0])), (&json!([[1]]), &json!([])));
        assert_eq!([h0(&model, &[0, 101]), h0(&model, &[0, 102])], [Some(0), Some(1)]);
    }
}

#[test]
fn example_3_follows_the_thirteen_case_formula() {
    let fitted = fit(&[(-1, 26), (-1, 14), (-1, 12)], thirteen_cases);
    for model in [forward(EXAMPLE_3), fitted] {
        for small in classes(&[(-1, 12), (-1, 8), (-1, 6)]) {
            let large: Vec<i64> = small.iter().map(|x| 1009 * x).collect();
            for class in [small, large] {
                assert_eq!(h0(&model, &class), Some(thirteen_cases(&class)), "at {class:?}");
            }
        }
    }
}

#[test]
fn example_3_fibres_over_five_bases() {
    for model in both_ways(EXAMPLE_3, &[(-1, 26), (-1, 14), (-1, 12)]) {
        let file = stored(&model);
        let expected = [
            ([D2, D4], 2, json!({"hirzebruch": 1})),
            ([D7, D4], 2, json!({"projective_space": 2})),
            ([D2, D5], 1, json!({"projective_space": 1})),
            ([D6, D5], 0, json!("point")),
            ([D7, D6], 0, json!("point")),
        ];
        for (rays, dimension, base) in expected {
            let at = items(&file["faces"]).iter().position(|face| face["rays"] == json!(rays));
            let face = &file["birational"]["faces"][at.unwrap()];
            assert_eq!(face["iitaka_dimension"]["value"], dimension);
            assert_eq!(face["base"], json!({"mark": "interpretation", "value": base}));
        }
    }
}

#[test]
fn example_3_flops_one_curve_and_subtracts_linearly() {
    let model = forward(EXAMPLE_3);
    let nef = [chamber(&model, &[D4, D57, D46, D45]), chamber(&model, &[D2, D4, D45])];
    // The paper's two Euler characteristics differ by (n³ − n)/6, with n = a − 2b + c.
    let flop = wall(&model, nef[0].min(nef[1]), nef[0].max(nef[1]));
    let curves = json!({"cubic_sum": "1", "linear_sum": "1", "counts": [1, 0], "unique": true});
    assert_eq!(flop["kind"]["value"], json!({"small": {"flop": curves}}));
    let sign = if nef[0] < nef[1] { 1 } else { -1 };
    assert_eq!(flop["normal"], json!([sign, -2 * sign, sign]));
    let ranks = [([D2, D5, D45], 2), ([D6, D5, D57], 1), ([D7, D6, D46], 1), ([D7, D4, D46], 2)];
    for (rays, rank) in ranks {
        let reading = reading(&model, &rays);
        assert_eq!(reading["contraction"]["value"]["class_group"]["rank"], rank);
        assert_eq!(reading["subtraction"]["mark"], "verified");
        assert_eq!(reading["subtraction"]["lattice"], json!([]));
    }
}

#[test]
fn the_plane_blown_up_has_its_canonical_class() {
    let model = forward("dimension = 2\ncox.generators = [[1, 0], [1, -1], [1, -1], [0, 1]]");
    // K = −3H + E, H² = 1 and E² = −1.
    let numbers = reading(&model, &[[1, -1], [1, 0]])["intersections"]["value"].take();
    assert_eq!(numbers["canonical"], json!({"1 0": "-3", "0 1": "-1"}));
    assert_eq!(numbers["numbers"], json!({"2 0": "1", "0 2": "-1"}));
    assert_eq!(numbers["second_chern"], Value::Null);
}

#[test]
fn the_user_names_the_nef_cone() {
    let mut model = forward(EXAMPLE_3);
    let (first, second) = (chamber(&model, &[D4, D57, D46, D45]), chamber(&model, &[D2, D4, D45]));
    for (choice, id) in [("(10, 5, 3)", first), (&format!("C{}", second + 1), second)] {
        model.name_nef(choice).unwrap();
        assert_eq!(stored(&model)["birational"]["nef"], id);
    }
    let faults = [
        ("C9", "no chamber C9"),
        ("0", "no chamber C0"),
        ("2,1,0", "interior of no chamber"),
        ("5,1,2", "not a nef cone"),
        ("1,2", "class of 3 integers"),
    ];
    for (choice, cause) in faults {
        assert!(model.name_nef(choice).unwrap_err().contains(cause), "{choice}");
    }
}

#[test]
fn what_rests_on_a_candidate_says_so() {
    let whole = forward(EXAMPLE_1);
    let model = fit(&[(40, 70), (0, 16)], |class| h0(&whole, class).unwrap());
    assert!(model.chambers().iter().any(|chamber| !chamber.is_confirmed()));
    let file = stored(&model);
    for (chamber, reading) in model.chambers().iter().zip(items(&file["birational"]["chambers"])) {
        for key in ["invariant", "contraction", "volume", "intersections"] {
            assert_eq!(reading[key]["mark"] == "candidate", !chamber.is_confirmed());
        }
    }
}
