//! What is said of contracted surfaces, fibres, −K, the Cox ring and reflection groups.

use super::{assert_says, derived, edited, fitted, fixture, page};
use moriscope::report::summary;
use moriscope::{ExportFormat, Geometry, Reference, compare};
use serde_json::json;

/// The octic in P(1, 1, 2, 2, 2), resolved: Candelas, de la Ossa, Font, Katz and Morrison.
const OCTIC: &str = "dimension = 3
cox.generators = [[0, 1], [0, 1], [1, 0], [1, 0], [1, 0], [1, -2]]
cox.relations = [[4, 0]]";

#[test]
fn the_octic_contracts_to_a_curve_of_genus_three_and_has_k3_fibres() {
    assert_says(&summary(&derived(OCTIC)), &["to a curve of genus 3", "the fibre is a K3 surface"]);
    let arrays =
        ["{(0, 0, 0): 8, (0, 0, 1): 4}", "{{0, 0, 0} =&gt; 8, {0, 0, 1} =&gt; 4}", "c2 = [56, 24]"];
    assert_says(&page(&derived(OCTIC)), &arrays);
}

#[test]
fn the_elliptic_threefold_over_the_plane_contracts_a_plane() {
    let model = derived(
        "dimension = 3
        cox.generators = [[0, 1], [0, 1], [0, 1], [2, 0], [3, 0], [1, -3]]
        cox.relations = [[6, 0]]",
    );
    assert_says(&summary(&model), &["a del Pezzo surface of degree 9", "a curve of genus 1"]);
}

#[test]
fn the_fano_threefold_2_36_has_degree_62() {
    let model =
        derived("dimension = 3\ncox.generators = [[1, 0], [1, 0], [1, 0], [0, 1], [-2, 1]]");
    assert_says(&summary(&model), &["−K is (1, 2), with (−K)³ = 62"]);
}

#[test]
fn a_flop_between_singular_models_counts_no_curves() {
    let text = summary(&derived(&fixture("paper-3.toml")));
    assert_says(&text, &["between singular models"]);
    assert!(!text.contains("by −"), "{text}");
}

#[test]
fn the_counts_of_evidence_add_up() {
    let text = summary(&fitted("paper-1.csv", &fixture("paper-1.csv")));
    let flowing = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let statements: Vec<&str> = flowing.split("Evidence it gives ").skip(1).take(3).collect();
    assert_eq!(statements.len(), 3);
    for statement in statements {
        let words = statement.split(' ').take_while(|word| !word.starts_with(['C', 'W']));
        let counts: Vec<usize> = words.filter_map(|word| word.parse().ok()).collect();
        assert_eq!(counts[0], counts[1..].iter().sum::<usize>(), "{statement}");
    }
}

#[test]
fn the_embedded_example_leaves_nothing_open() {
    let text = summary(&fitted("example.csv", &fixture("pycicy-p1p3.csv")));
    assert!(text.contains("give all") && !text.contains("Unresolved"), "{text}");
}

#[test]
fn a_guessed_ring_is_a_series_and_a_geometry_file() {
    let generators = json!([[0, 1], [0, 1], [1, 0], [1, 0], [1, 0], [1, -2]]);
    let model = edited(&derived(OCTIC), |stored| {
        stored["variables"] = json!(["h", "l"]);
        stored["cox"] = json!({"generators": generators, "relations": [[4, 0]], "rows_tried": 9, "rows_given": 8});
    });
    assert_says(
        &summary(&model),
        &["3 of degree (1, 0)", "(1 − q₁⁴) divided by (1 − q₂)²", "8 of the 9"],
    );
    let geometry = Geometry::parse("ring.toml", &model.export(ExportFormat::Geometry)).unwrap();
    assert_eq!(geometry.forward().unwrap().variables(), model.variables());
    assert!(compare(&model, Reference::Geometry(&geometry), None).unwrap().is_consistent());
}

#[test]
fn reflections_are_named_by_their_coxeter_type() {
    // With the Cartan entries −p and −q, the product has order 2, 3, 4, 6 for pq = 0, 1, 2, 3.
    for (p, q, name) in
        [(0, 0, "A1 × A1"), (1, 1, "A2"), (1, 2, "B2"), (3, 1, "G2"), (7, 7, "affine A1")]
    {
        let reflection = |images: [[i32; 2]; 2], wall: [i32; 2]| {
            json!({
                "images": images, "inverse": images, "source": 0, "beside": 0, "wall": wall,
                "reflection": true, "witnesses": 1,
            })
        };
        let generators =
            [reflection([[-1, p], [0, 1]], [1, 0]), reflection([[1, 0], [q, -1]], [0, 1])];
        let model = edited(&derived(OCTIC), |stored| {
            stored["symmetry"] = json!({
                "generators": generators, "height": [3, 1], "domain": [0], "fills": false,
                "infinite": false, "rows_predicted": 0, "limit_rays": [],
            });
        });
        assert_says(&summary(&model), &[&format!("Coxeter group type {name}")]);
    }
    // The (2, 4) threefold flops to itself.
    let example = fitted("example.csv", &fixture("pycicy-p1p3.csv"));
    assert_says(&summary(&example), &["Isomorphic models C1 ≅ C2"]);
}
