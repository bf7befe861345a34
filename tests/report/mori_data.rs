//! A model that holds Mori chamber data in place of its chambers.

use super::{assert_says, edited, files, page};
use moriscope::{ExportFormat, Geometry, Model, ProbeOptions, Reference, Variety, compare};
use serde_json::json;

/// Where x₀l₀ + x₁l₁ = x₀q₀ + x₁q₁ = 0 in P¹ × P⁴. Its flop turns the lines around on which the two
/// linear forms and the two quartics vanish, and those are 16.
const FLOPPING: &str = "configuration = [[1, 1, 1], [4, 1, 4]]";
const OTHER: &str = "configuration = [[1, 1, 1], [4, 2, 3]]";

fn geometry(text: &str) -> Geometry {
    Geometry::parse("x.toml", text).unwrap()
}

fn listed(text: &str) -> Model {
    let variety = Variety::new(&geometry(text), &Default::default()).unwrap();
    variety.probe(&mut variety.empty_table(), &ProbeOptions::default()).unwrap().model
}

fn unlisted(text: &str) -> Model {
    edited(&listed(text), |stored| {
        stored["birational"] = json!({"chambers": [], "walls": [], "faces": [], "limits": []});
        stored["symmetry"] = json!(null);
        for list in ["chambers", "faces", "effective_facets"] {
            stored[list] = json!([]);
        }
    })
}

#[test]
fn the_data_are_written_out_and_nothing_is_drawn() {
    let model = unlisted(FLOPPING);
    assert_eq!(files(&model).len(), 1);
    assert_says(&page(&model), &["(1, 0)</span><td>16", "They rest on", "There is no picture"]);
    let cubic = r"\chi(D) = {} & 2 a b^{2} + \frac{5}{6} b^{3} + 2 a + \frac{25}{6} b";
    let latex = model.export(ExportFormat::Latex);
    assert_says(&latex, &[cubic, "$(1, 0)$ & 16", "contracts $E$ = $(-1, 1)$"]);
    assert_says(&model.export(ExportFormat::Tikz), &["There is no picture"]);
    assert!(model.pictures(&["a:b"]).unwrap_err().to_string().contains("lists no chambers"));
}

#[test]
fn the_curves_of_a_symmetric_flop_are_counted() {
    // The three quartic coefficients of the equation vanish together at 64 points of P³.
    let model = listed("configuration = [[1, 2], [3, 4]]");
    assert_says(&moriscope::report::summary(&model), &["64 curves of class (1, 0)"]);
}

#[test]
fn the_data_agree_with_their_own_variety_alone() {
    let model = unlisted(FLOPPING);
    for (text, is_same) in [(FLOPPING, true), (OTHER, false)] {
        let agrees = |model, other| compare(model, other, None).unwrap().is_consistent();
        let (definition, others) = (geometry(text), [listed(text), unlisted(text)]);
        assert_eq!(agrees(&model, Reference::Geometry(&definition)), is_same);
        for other in &others {
            assert_eq!(agrees(&model, Reference::Model(other)), is_same);
            assert_eq!(agrees(other, Reference::Model(&model)), is_same);
        }
    }
}
