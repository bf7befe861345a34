//! K3 lattices, inner cones and varieties: what is said of them, drawn, and compared.

use super::{assert_says, derived, edited, files, fixture, page};
use moriscope::report::summary;
use moriscope::{ExportFormat, Geometry, Model, Reference, Verdict, compare};
use serde_json::{Value, json};

/// A K3 surface that is known by its lattice alone.
fn surface(form: Value, ample: Value, curves: Value, degree: u32) -> Model {
    let rank = form.as_array().unwrap().len();
    edited(&derived(&fixture("paper-1.toml")), |stored| {
        let evidence = stored["chambers"][0]["evidence"].clone();
        stored["k3"] = json!({
            "form": form, "ample": ample, "curves": curves, "degree": degree,
            "polyhedral": false, "evidence": evidence,
        });
        stored["variables"] = json!(["a", "b", "c"][..rank]);
        stored["class_group"]["rank"] = rank.into();
        stored["dimension"] = 2.into();
        stored["birational"] = json!({"chambers": [], "walls": [], "faces": [], "limits": []});
        for list in ["chambers", "faces", "effective_facets"] {
            stored[list] = json!([]);
        }
    })
}

/// The surface of degree (2, 2, 2) in P¹ × P¹ × P¹.
fn wehler() -> Model {
    surface(json!([[0, 2, 2], [2, 0, 2], [2, 2, 0]]), json!([1, 1, 1]), json!([]), 0)
}

/// An elliptic K3 surface in the basis of a fibre F and the section S. Its nef cone is spanned by
/// F and 2F + S, and its effective cone by F and S.
fn elliptic() -> Model {
    surface(json!([[0, 1], [1, -2]]), json!([3, 1]), json!([[0, 1]]), 1)
}

/// The names of the items that differ, and of those that agree.
fn verdicts(model: &Model, other: Reference) -> [Vec<String>; 2] {
    let comparison = compare(model, other, None).unwrap();
    [Verdict::Differs, Verdict::Agrees].map(|verdict| {
        let items = comparison.items().iter().filter(|item| item.verdict == verdict);
        items.map(|item| item.name.clone()).collect()
    })
}

fn against(model: &Model, geometry: &str) -> [Vec<String>; 2] {
    verdicts(model, Reference::Geometry(&Geometry::parse("test", geometry).unwrap()))
}

#[test]
fn a_lattice_is_stated_with_its_rule() {
    let statements = ["K3 surface", "D² = 4ab + 4ac + 4bc", "A is (1, 1, 1)", "2 + D²/2"];
    assert_says(&summary(&wehler()), &statements);
    assert_says(&summary(&elliptic()), &["1 curve with C² = −2 and A·C ≤ 1: (0, 1)"]);
    assert_says(&page(&wehler()), &["<section id=lattice>", "classes of square 0"]);
    assert_says(&wehler().export(ExportFormat::Latex), &["$(0, 2, 2)$", "primitive class"]);
    assert!(files(&elliptic()).iter().any(|(_, text)| text.contains("classes of square 0")));
}

#[test]
fn a_lattice_is_compared_with_cones_and_curves() {
    let differing = |keys: &str| {
        let [differing, agreeing] = against(&elliptic(), &format!("dimension = 2\n{keys}"));
        assert!(!differing.is_empty() || agreeing.len() > 2, "{keys}");
        differing
    };
    for (keys, expected) in [
        ("models = [{nef = [[1, 0], [2, 1]]}]", None),
        ("models = [{nef = [[1, 0], [3, 1]]}]", Some("X1 walls")),
        ("models = [{nef = [[1, 0], [1, 1]]}]", Some("X1 walls")),
        ("exceptional = [[0, 1]]", None),
        ("exceptional = [[0, 1], [0, 2]]", Some("exceptional (0, 2)")),
        ("effective = [[1, 0], [0, 1]]", None),
        ("effective = [[1, 0], [1, 1]]", Some("effective cone")),
        ("effective = [[1, 0], [-1, 1]]", Some("effective cone")),
        ("chambers = [{rays = [[1, 0], [2, 1]], h0 = 'a b - b^2 + 2'}]", None),
        ("chambers = [{rays = [[1, 0], [2, 1]], h0 = 'a b - b^2 + 1'}]", Some("G1 formula")),
        ("variables = ['a', 'b']\nsymmetries = [[[1, 1], [0, -1]]]", Some("symmetry 1")),
    ] {
        assert_eq!(differing(keys), Vec::from_iter(expected), "{keys}");
    }
}

#[test]
fn two_lattices_agree_if_their_forms_and_nef_cones_do() {
    let other = |form, ample| surface(form, ample, json!([]), 0);
    for (other, expected) in [
        (other(json!([[0, 1], [1, -2]]), json!([7, 2])), None),
        (other(json!([[0, 1], [1, -2]]), json!([3, 2])), Some("K3 nef cone")),
        (other(json!([[0, 2], [2, -2]]), json!([3, 1])), Some("K3 form")),
    ] {
        assert_eq!(verdicts(&elliptic(), Reference::Model(&other))[0], Vec::from_iter(expected));
    }
    let swapped = other(json!([[-2, 1], [1, 0]]), json!([1, 3]));
    let basis = [vec![0.into(), 1.into()], vec![1.into(), 0.into()]];
    assert!(
        compare(&elliptic(), Reference::Model(&swapped), Some(&basis)).unwrap().is_consistent()
    );
}

/// Example 1, certain of its nef cone only between (9, 4) and (11, 5).
fn with_inner_cone() -> Model {
    edited(&derived(&fixture("paper-1.toml")), |stored| {
        stored["complete"] = false.into();
        stored["chambers"][0]["status"] = "candidate".into();
        stored["chambers"][0]["inner_rays"] = json!([[9, 4], [11, 5]]);
        stored["effective_facets"] = json!([]);
        stored["effective_bounds"] = json!([[1, 1]]);
    })
}

#[test]
fn an_inner_cone_is_kept_apart_from_its_candidate() {
    let model = with_inner_cone();
    let statements =
        ["C1 CANDIDATE", "certain where 9b ≥ 4a, 5a ≥ 11b", "h0 is 0 unless a + b ≥ 0"];
    assert_says(&summary(&model), &statements);
    assert_says(&page(&model), &["inner cone of <a", "inner cone, where h⁰ is certain"]);
    assert_says(&model.export(ExportFormat::Latex), &["I_{1}^+", "only candidates"]);
}

#[test]
fn an_inner_cone_must_lie_in_a_chamber_with_its_formula() {
    let name = "C1 inner cone".to_owned();
    assert!(against(&with_inner_cone(), &fixture("paper-1.toml"))[1].contains(&name));
    for chamber in ["rays = [[2, 1], [20, 9]]", "rays = [[2, 1], [7, 3]], h0 = 'a^3'"] {
        let geometry = format!("dimension = 3\nchambers = [{{{chamber}}}]");
        assert!(against(&with_inner_cone(), &geometry)[0].contains(&name), "{chamber}");
    }
}

#[test]
fn a_probed_variety_says_what_is_proved_and_how_values_were_computed() {
    let model = edited(&derived(&fixture("paper-1.toml")), |stored| {
        stored["warnings"] = json!(["Some classes are missing."]);
        stored["provenance"]["variety"] = json!({"description": "A class is a D1 + b D2.", "caveats": 1, "seed": 7, "prime": 101});
        stored["chambers"][0]["evidence"]["proved"] = true.into();
        stored["chambers"][1]["evidence"]["basis"] = "rows".into();
    });
    assert!(summary(&model).starts_with("Some classes are missing."));
    assert_says(&summary(&model), &["C1 proved from the geometry", "C2 inferred from values"]);
    for text in [summary(&model), page(&model)] {
        assert_says(&text, &["a D1 + b D2", "modulo the prime 101", "seed 7", "1 proved from"]);
    }
}
