//! What the summary and the report say of known varieties.

use super::{assert_says, derived, edited, fitted, fixture, page};
use moriscope::report::summary;
use serde_json::json;

#[test]
fn example_1_has_the_papers_walls_maps_and_transient_classes() {
    assert_says(
        &summary(&fitted("paper-1.csv", &fixture("paper-1.csv"))),
        &[
            "Calabi–Yau threefold",
            "3/2 a³ − 21/2 a²b + 49/2 ab² − 56/3 b³ − 1/2 a + 14/3 b",
            "1/24 a³ + 67/48 a + 7/16 (−1)^a a",
            "7/18 b³ + 7/2 b + 1/9 (((b + 1) mod 3) − 1)",
            "b = a/2",
            "b = 3a/7",
            "Φ(a, b) = (a, ⌊a/2⌋)",
            "Φ(a, b) = (⌊7b/3⌋, b)",
            "2 steps for (1, 1), (3, 2), (5, 3)",
        ],
    );
}

#[test]
fn example_2_has_torsion_and_holes() {
    assert_says(
        &summary(&derived(&fixture("paper-2.toml"))),
        &[
            "contracts (0, 2)",
            "1/6 a³ + 11/6 a + (−1)^(a−b) a",
            "class group ℤ ⊕ ℤ/2",
            "(a, b) ↦ (a, (a − b) mod 2)",
            "holes where b mod 2 is 1",
        ],
    );
}

#[test]
fn example_3_has_thirteen_cases_and_the_papers_bases() {
    let model = derived(&fixture("paper-3.toml"));
    assert_says(&summary(&model), &["base 𝔽₁", "base ℙ²", "base ℙ¹", "base a point", "flop"]);
    assert_eq!(case_formula(&page(&model)).matches("<a href=").count(), 13);
}

#[test]
fn a_wrong_value_is_shown_with_its_line_and_prediction() {
    // Example 1 at (6, 9) is Q(6) = 216/24 + 42/16 + 402/48 = 20.
    let table = fixture("paper-1.csv");
    let line = table.lines().position(|line| line == "6,9,20").unwrap() + 1;
    let model = fitted("spoilt.csv", &table.replace("\n6,9,20\n", "\n6,9,27\n"));
    assert_says(
        &summary(&model),
        &[&format!("spoilt.csv, line {line} (6, 9) h0 = 27, predicted 20")],
    );
    assert_says(&page(&model), &[&format!("line {line}<td><span>(6, 9)</span><td>27<td>20")]);
}

#[test]
fn a_table_that_fits_nothing_claims_nothing() {
    let rows: String = (0..40).map(|a| format!("{a},{}\n", 1u64 << a)).collect();
    let model = fitted("powers.csv", &format!("a,h0\n{rows}"));
    assert_says(
        &summary(&model),
        &["No chamber is confirmed. The table has 40 rows.", "Unresolved"],
    );
    let page = page(&model);
    assert!(page.contains("class=alert") && !page.contains("id=formula"));
}

#[test]
fn many_chambers_do_not_flood_the_terminal() {
    let model = derived(&fixture("paper-4.toml"));
    let text = summary(&model);
    assert_says(&text, &["24 chambers: 4 movable"]);
    assert!(text.lines().count() < 70, "{text}");
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
    let page = page(&model);
    assert!((1..=24).all(|number| page.contains(&format!("<details id=chamber-{number} "))));
}

#[test]
fn a_candidate_says_what_is_open_and_stays_out_of_the_case_formula() {
    let model = edited(&derived(&fixture("paper-1.toml")), |stored| {
        stored["complete"] = false.into();
        stored["chambers"][2]["status"] = "candidate".into();
        stored["chambers"][2]["evidence"]["open"] = json!(["one coset has no row"]);
    });
    assert_says(&summary(&model), &["C3 CANDIDATE", "Open one coset has no row", "C3 is only a"]);
    let page = page(&model);
    let cases = case_formula(&page);
    assert!(cases.contains("#chamber-2") && !cases.contains("#chamber-3"));
    assert!(cases.contains("not determined") && page.contains("one coset has no row"));
}

#[test]
fn a_boundary_without_formulae_is_not_called_resolved() {
    let model = edited(&derived(&fixture("paper-1.toml")), |stored| {
        stored["faces"] = json!([]);
        stored["birational"]["faces"] = json!([]);
    });
    assert_says(&summary(&model), &["h0 is not determined, for instance at (0, 1)"]);
    assert!(case_formula(&page(&model)).contains("not determined"));
}

#[test]
fn a_symmetry_is_written_as_a_map_with_its_limit_rays() {
    let images = json!([[1, 0], [7, -1]]);
    let symmetry = json!({
        "generators": [{
            "images": images, "inverse": images, "source": 0, "beside": 0, "wall": [0, 1],
            "reflection": true, "witnesses": 1,
        }],
        "height": [1, 1], "domain": [0], "fills": true, "infinite": true, "rows_predicted": 0,
        "limit_rays": [{"rational": [2, -7], "irrational": [0, 3], "radicand": 5}],
    });
    let model = edited(&derived(&fixture("paper-1.toml")), |stored| stored["symmetry"] = symmetry);
    let statements = ["(a, b) ↦ (a + 7b, −b), the reflection in the wall b = 0", "(2, −7 + 3√5)"];
    assert_says(&summary(&model), &statements);
}

#[test]
fn a_very_long_period_is_named_and_not_written_out() {
    let model = derived("dimension = 2\ncox.generators = [[1], [1], [2003]]");
    assert_says(&summary(&model), &["a formula with 2003 cosets"]);
}

fn case_formula(page: &str) -> &str {
    page.split("<section id=formula>").nth(1).unwrap().split("</section>").next().unwrap()
}

#[test]
fn in_rank_four_the_movable_chambers_lead() {
    let page = page(&derived(&fixture("paper-4.toml")));
    let pictures: Vec<&str> = page.split("<!--").skip(1).collect();
    assert!(pictures[0].starts_with("movable.svg") && pictures[1].starts_with("slice-1.svg"));
    assert_eq!(pictures[0].split("</svg>").next().unwrap().matches("<a href").count(), 4);
    assert!(page.find("<!--slice-1.svg") < page.find("<section"));
    let cases = case_formula(&page);
    assert!(cases.matches("#chamber-").count() == 4 && cases.contains("20 other chambers"));
    let walls = page.split("<h3>Walls between").nth(1).unwrap().split("</table>").next().unwrap();
    assert_eq!(walls.matches("<tr><td>").count(), 4);
}

#[test]
fn a_bound_that_the_others_imply_is_not_printed() {
    let model = edited(&derived(&fixture("paper-1.toml")), |stored| {
        stored["complete"] = false.into();
        stored["effective_facets"] = json!([[1, 0]]);
        stored["effective_bounds"] = json!([[2, 1], [1, 5], [1, 1]]);
    });
    assert_says(&summary(&model), &["h0 is 0 unless a ≥ 0, a + 5b ≥ 0; not all"]);
}

#[test]
fn a_candidate_face_is_unresolved_only_if_its_values_are_withheld() {
    let model = derived(&fixture("paper-1.toml"));
    let doubted = |is_covered: bool| {
        summary(&edited(&model, |stored| {
            for list in ["/faces", "/birational/faces"].into_iter().filter(|_| is_covered) {
                let faces = stored.pointer_mut(list).unwrap().as_array_mut().unwrap();
                faces.push(faces[0].clone());
            }
            stored["faces"][0]["status"] = "candidate".into();
        }))
    };
    assert_says(&doubted(false), &["On the boundary, F1 is only a candidate"]);
    assert!(!doubted(true).contains("On the boundary"));
}

#[test]
fn the_effective_cone_is_not_said_to_end_where_only_a_candidate_does() {
    // The blown-up plane with b ≤ 0. Its volume a² − b² vanishes on (1, 1), which is big.
    let row = |(a, b): (i64, i64)| format!("{a},{b},{}\n", (-b..=a).map(|k| k + 1).sum::<i64>());
    let rows: String = (-2..=12).flat_map(|a| (-13..=0).map(move |b| (a, b))).map(row).collect();
    let model = fitted("half.csv", &format!("a,b,h0\n{rows}"));
    assert_says(&summary(&model), &["C1 CANDIDATE; rays (1, −1), (1, 1)"]);
    let page = page(&model);
    assert_eq!(page.matches("bounding the effective cone").count(), 1);
    assert_says(&page, &["where the effective cone may end", "facet not established"]);
    let latex = model.export(moriscope::ExportFormat::Latex);
    assert_eq!(latex.matches("& boundary of the effective cone").count(), 1);
}

#[test]
fn from_rank_4_the_mori_chamber_data_lead() {
    // The plane blown up in three points has six (−1)-curves, and one nef cone.
    let page = page(&derived(
        "dimension = 2
        cox.generators = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, -1, -1, 0], [1, -1, 0, -1], [1, 0, -1, -1]]",
    ));
    let data = page
        .split("<section id=data>")
        .nth(1)
        .unwrap()
        .split("<section id=formula>")
        .next()
        .unwrap();
    assert_says(data, &["the only confirmed movable chamber", "(1, −1, −1, 0)"]);
    assert_eq!(data.matches("<td>a point").count(), 6);
    assert_says(&page, &["<h2>The formula</h2> <details>"]);
}
