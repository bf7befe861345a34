//! Wrong rows are listed, and never shape the model. True exceptions are not wrong rows.

use super::*;
use crate::common::{Random, fitted};
use serde_json::json;

fn example_2_rows() -> Rows {
    tabulated(&[(-2, 24), (-2, 24)], example_2)
}

#[test]
fn each_is_listed_with_its_line_value_and_prediction() {
    let mut lines: Vec<String> = fixture("paper-1.csv").lines().map(String::from).collect();
    let mut expected = Vec::new();
    // One in each chamber, and one on a wall.
    for ([a, b], error) in [([7, 11], 1), ([12, 6], -1), ([22, 10], 2), ([25, 4], 100)] {
        let right = example_1(&[a, b]);
        let at = lines.iter().position(|line| *line == format!("{a},{b},{right}")).unwrap();
        lines[at] = format!("{a},{b},{}", right + error);
        expected.push(json!({
            "class": [a, b], "h0": right + error, "predicted": right, "location": ["table.csv", at + 1],
        }));
    }
    let model = fit_text(&lines.join("\n"));
    assert_eq!(stored(&model)["rows"]["suspects"], json!(expected));
    assert_threefold(&model, &EXAMPLE_1, example_1);
}

#[test]
fn wherever_they_fall_they_change_no_chamber_or_period() {
    for seed in 0..8 {
        let (mut rows, mut random) = (example_2_rows(), Random(seed));
        let mut wrong = sorted((0..4).map(|_| vec![random.within(1, 24), random.within(1, 24)]));
        wrong.dedup();
        wrong.iter().for_each(|class| *rows.get_mut(class).unwrap() += random.within(1, 3));
        let model = fitted(&[], &rows);
        assert_eq!(suspects(&model), wrong, "seed {seed}");
        assert_threefold(&model, &EXAMPLE_2, example_2);
    }
}

#[test]
fn a_suspect_is_no_evidence() {
    let evidence = |rows: &Rows| {
        let model = fitted(&[], rows);
        let nef = model.chambers().iter().position(|chamber| chamber.period_index() == 1).unwrap();
        stored(&model)["chambers"][nef]["evidence"]["rows"].as_u64().unwrap()
    };
    let mut rows = example_2_rows();
    let clean = evidence(&rows);
    *rows.get_mut(&vec![15, 13]).unwrap() += 1;
    assert_eq!(evidence(&rows), clean - 1);
}

#[test]
fn the_origin_the_boundary_and_its_holes_are_not_suspects() {
    // The chambers' formulae give 0 on both axes. The table has 1 there, but 0 at (0, odd).
    let mut rows = example_2_rows();
    *rows.get_mut(&vec![2, 9]).unwrap() += 1;
    let model = fitted(&[], &rows);
    assert_eq!(suspects(&model), [[2, 9]]);
    assert_gives(&model, &example_2_rows());
}

#[test]
fn sections_outside_the_effective_cone_and_none_inside_it_are_suspects() {
    for (class, value) in [([-1, 9], 1), ([14, -2], 5), ([-2, -2], 1), ([13, 11], 0), ([5, 17], 0)]
    {
        let mut rows = example_2_rows();
        rows.insert(class.to_vec(), value);
        let model = fitted(&[], &rows);
        assert_eq!(suspects(&model), [class]);
        assert_threefold(&model, &EXAMPLE_2, example_2);
        assert_gives(&model, &example_2_rows());
    }
}

/// The model of a table in which about a fifth of the values above 1 are wrong.
fn spoilt(mut rows: Rows) -> Model {
    let mut random = Random(3);
    for value in rows.values_mut().filter(|value| **value > 1) {
        if random.within(0, 4) == 0 {
            *value += random.within(1, 9);
        }
    }
    fitted(&[], &rows)
}

#[test]
fn many_contradictions_are_not_explained_away() {
    let model = spoilt(tabulated(&[(-2, 16), (-2, 16)], example_2));
    assert_eq!(found_chambers(&model), []);
    assert_eq!(suspects(&model), [[0; 0]; 0]);
}

#[test]
fn a_formula_that_is_often_contradicted_is_reported_as_not_fitting() {
    let quadric = |class: &[i64]| class.iter().map(|x| (x + 1).max(0)).product();
    let model = spoilt(tabulated(&[(-2, 16), (-2, 16)], quadric));
    assert_eq!(found_chambers(&model), []);
    assert_warns(&model, "does not fit");
}
