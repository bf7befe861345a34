//! `compare`: what agrees, what differs and with which witness, and what is beyond reach.

use super::{EXAMPLE_1_MORI, edited, fixture, forward, h0, ints, run};
use moriscope::{Comparison, ComparisonItem, Geometry, Model, Reference, Verdict, compare};
use serde_json::Value;

fn against(model: &Model, geometry: &str) -> Comparison {
    compare(model, Reference::Geometry(&Geometry::parse("test", geometry).unwrap()), None).unwrap()
}

fn with_verdict(comparison: &Comparison, verdict: Verdict) -> Vec<&ComparisonItem> {
    comparison.items().iter().filter(|item| item.verdict == verdict).collect()
}

fn names(comparison: &Comparison, verdict: Verdict) -> Vec<&str> {
    with_verdict(comparison, verdict).iter().map(|item| item.name.as_str()).collect()
}

fn witness(comparison: &Comparison) -> Vec<i64> {
    let class = with_verdict(comparison, Verdict::Differs)[0].witness.as_ref().unwrap();
    class.iter().map(|entry| entry.to_i64().unwrap()).collect()
}

fn all_agree(comparison: &Comparison) -> bool {
    comparison.items().iter().all(|item| item.verdict == Verdict::Agrees)
}

fn example_1() -> Model {
    forward(&fixture("paper-1.toml"))
}

/// The printed chambers of Example 1, without the Cox ring.
fn printed() -> String {
    let text = fixture("paper-1.toml");
    format!("dimension = 3\ncomplete = true\n{}", &text[text.find("[[chambers]]").unwrap()..])
}

#[test]
fn the_routes_and_the_printed_formulae_agree() {
    for geometry in [&fixture("paper-1.toml"), &printed(), EXAMPLE_1_MORI] {
        let comparison = against(&example_1(), geometry);
        assert!(all_agree(&comparison), "{comparison}");
        assert_eq!(
            names(&comparison, Verdict::Agrees)
                .iter()
                .filter(|name| name.ends_with("formula"))
                .count(),
            3
        );
    }
    let comparison = against(&forward(&fixture("paper-3.toml")), &fixture("paper-3-mori.toml"));
    assert!(all_agree(&comparison), "{comparison}");
}

#[test]
fn each_change_is_named_and_witnessed() {
    let changed = |from, to| against(&example_1(), &edited(&printed(), from, to));

    let wall = changed("[[1, 0], [7, 3]]", "[[1, 0], [5, 2]]");
    assert_eq!(names(&wall, Verdict::Differs), ["Z2 walls"]);
    let [a, b] = witness(&wall)[..] else { panic!() };
    assert!(5 * b > 2 * a && 7 * b < 3 * a, "between the two walls");

    assert_eq!(
        names(&changed("period_index = 3", "period_index = 6"), Verdict::Differs),
        ["Z2 period"]
    );

    let coefficient = changed("67/48 a", "67/48 a + mod(a, 2)");
    assert_eq!(names(&coefficient, Verdict::Differs), ["Z1 formula"]);
    let [a, b] = witness(&coefficient)[..] else { panic!() };
    assert!(a % 2 == 1 && 2 * b > a);
    let value = h0(&example_1(), &[a, b]).unwrap();
    assert!(coefficient.to_string().contains(&format!("h0 = {value}; Z1 has {}", value + 1)));

    let divisor = changed("exceptional = [[0, 1]]", "exceptional = [[0, 2]]");
    assert_eq!(
        (names(&divisor, Verdict::Differs), witness(&divisor)),
        (vec!["Z1 exceptional"], vec![0, 2])
    );

    let outer = changed("[[1, 0], [7, 3]]", "[[1, -1], [7, 3]]");
    assert_eq!(names(&outer, Verdict::Differs), ["effective cone", "Z2 walls"]);

    let text = printed();
    let short = against(&example_1(), &text[..text.rfind("[[chambers]]").unwrap()]);
    assert_eq!(names(&short, Verdict::Differs), ["effective cone", "C3 walls"]);

    let mori = fixture("paper-3-mori.toml");
    let face = against(&forward(&mori), &edited(&mori, "a - c + 1", "2 a - 2 c + 1"));
    assert_eq!(names(&face, Verdict::Differs), ["face (1, 1, 0), (1, 1, 1)"]);
    let [a, b, c] = witness(&face)[..] else { panic!() };
    assert!(a == b && 0 < c && c < a);
}

#[test]
fn partial_geometries_are_compared_as_far_as_they_go() {
    let numbers = "[[models]]\nintersection_numbers = {'a a a' = 9, 'a a b' = -21, 'a b b' = 49, \
                   'b b b' = -112}\nc2 = [-6, 56]";
    let nef = "[[models]]\nnef = [[2, 1], [7, 3]]";
    for (keys, differing) in [
        (nef, vec![]),
        (&edited(nef, "[7, 3]", "[9, 4]"), vec!["X1 walls"]),
        (&edited(nef, "[7, 3]", "[0, 1]"), vec!["X1 exceptional"]),
        (numbers, vec![]),
        (&edited(numbers, "56", "44"), vec!["X1 c2", "X1 formula"]),
        (&edited(numbers, "= 9", "= 15"), vec!["X1 volume", "X1 formula"]),
        ("exceptional = [[1, 0]]", vec![]),
        ("exceptional = [[1, 0]]\ncomplete = true", vec!["exceptional (0, 1)"]),
        ("exceptional = [[2, 1]]", vec!["exceptional (2, 1)"]),
        ("exceptional = [[1, 0, 0]]", vec!["class group"]),
        ("effective = [[1, 0], [0, 1]]", vec![]),
        ("effective = [[1, 0], [1, 9]]", vec!["effective cone"]),
        ("symmetries = [[[0, 1], [1, 0]]]", vec!["symmetry 1"]),
    ] {
        let comparison =
            against(&example_1(), &format!("dimension = 3\ncalabi_yau = true\n{keys}"));
        assert_eq!(names(&comparison, Verdict::Differs), differing, "{comparison}");
    }
    let quadric = "dimension = 2\ncox.generators = [[1, 0], [1, 0], [0, 1], [0, 1]]";
    let swap = against(&forward(quadric), "dimension = 2\nsymmetries = [[[0, 1], [1, 0]]]");
    assert!(names(&swap, Verdict::Agrees).contains(&"symmetry 1"));
    let other_kind =
        against(&example_1(), "dimension = 2\ncalabi_yau = false\nvariables = ['a', 'b']");
    assert_eq!(names(&other_kind, Verdict::Differs), ["dimension", "Calabi-Yau"]);
}

#[test]
fn the_unseen_and_candidates_never_contradict() {
    let one_sided = forward(&edited(EXAMPLE_1_MORI, "[[1, 0], [0, 1]]", "[[0, 1]]"));
    let mut file: Value = serde_json::from_str(&example_1().to_json()).unwrap();
    (file["chambers"][2]["status"], file["complete"]) = ("candidate".into(), false.into());
    let doubtful = Model::from_json("doubtful", &file.to_string()).unwrap();
    let wrong_on_z2 = edited(&printed(), "7/18 b^3", "25/18 b^3");
    assert!(!against(&example_1(), &wrong_on_z2).is_consistent());
    for model in [&one_sided, &doubtful] {
        let comparison = against(model, &wrong_on_z2);
        assert!(comparison.is_consistent(), "{comparison}");
        assert!(names(&comparison, Verdict::BeyondReach).contains(&"Z2 walls"));
        let reversed = compare(&example_1(), Reference::Model(model), None).unwrap();
        assert!(
            reversed.is_consistent()
                && names(&reversed, Verdict::BeyondReach).contains(&"C3 walls")
        );
    }
}

#[test]
fn a_change_of_basis_may_mix_in_torsion() {
    // The second ring is the first with (a, b, t) written as (a + b, b, t + a).
    let ring = |generators| {
        forward(&format!("dimension = 2\ntorsion = [3]\ncox.generators = {generators}"))
    };
    let first = ring("[[1, 0, 0], [1, 0, 1], [0, 1, 0], [1, 1, 2]]");
    let second = ring("[[1, 0, 1], [1, 0, 2], [1, 1, 0], [2, 1, 0]]");
    let under = |images: [[i64; 3]; 3]| {
        compare(&second, Reference::Model(&first), Some(&images.map(|image| ints(&image))))
    };
    assert!(all_agree(&under([[1, 0, 1], [1, 1, 0], [0, 0, 1]]).unwrap()));
    assert!(!under([[1, 0, 0], [1, 1, 0], [0, 0, 1]]).unwrap().is_consistent());
    assert!(!compare(&second, Reference::Model(&first), None).unwrap().is_consistent());
    assert!(
        under([[2, 0, 0], [0, 1, 0], [0, 0, 1]]).unwrap_err().to_string().contains("not a basis")
    );
    assert!(
        under([[1, 0, 0], [0, 1, 0], [1, 0, 1]]).unwrap_err().to_string().contains("wrong order")
    );
}

#[test]
fn the_command_exits_by_the_outcome_and_writes_its_results() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let (model, out) = (path("model.json"), path("out"));
    example_1().save(&model).unwrap();
    let status = |more: &[&str], input: &str| run(&[&["compare", &model], more].concat(), input).0;
    assert_eq!(status(&["-"], &printed()), 0);
    assert_eq!(status(&[&model], ""), 0);
    let swapped = "dimension = 3\nmodels = [{nef = [[1, 2], [3, 7]]}]";
    assert_eq!(status(&["-"], swapped), 1);
    assert_eq!(status(&["-", "--basis", "0,1;1,0"], swapped), 0);
    assert_eq!(status(&["-", "--basis", "0,1;1"], swapped), 2);
    assert_eq!(status(&["-"], "dimension = 3\nnef = 1"), 2);

    let (status, table, _) =
        run(&["compare", &model, "-", "--out", &out], &edited(EXAMPLE_1_MORI, "56", "55"));
    assert_eq!(status, 1);
    assert!(
        table.lines().any(|line| line.starts_with("X1 c2") && line.contains("differs")),
        "{table}"
    );
    let read = |name| std::fs::read_to_string(path(name)).unwrap();
    let stored: Comparison = serde_json::from_str(&read("out/comparison.json")).unwrap();
    assert_eq!(stored.to_string(), table);
    assert!(read("out/report.html").contains("X1 c2"));
}

/// The bicubic has the Cox ring of P² × P² modulo its equation.
const BICUBIC: &str = "dimension = 3
cox.generators = [[1, 0], [1, 0], [1, 0], [0, 1], [0, 1], [0, 1]]
cox.relations = [[3, 3]]";

/// The threefold of bidegree (2, 4) in P¹ × P³, by the Cox ring that Ottem gives (arXiv:1305.3355).
const TWO_FOUR: &str = "dimension = 3
cox.generators = [[1, 0], [1, 0], [0, 1], [0, 1], [0, 1], [0, 1], [-1, 4], [-1, 4]]
cox.relations = [[0, 4], [0, 4], [0, 4]]";

#[test]
fn a_definition_bears_out_its_own_model_and_refutes_another() {
    let (bicubic, two_four) = (forward(BICUBIC), forward(TWO_FOUR));
    for (model, rows) in [(&bicubic, "[[2, 3], [2, 3]]"), (&two_four, "[[1, 2], [3, 4]]")] {
        let comparison = against(model, &format!("configuration = {rows}"));
        assert!(comparison.is_consistent(), "{comparison}");
        let agreeing = names(&comparison, Verdict::Agrees);
        assert!(agreeing.contains(&"ambient nef cone") && agreeing.contains(&"h0 in the chambers"));
        assert_eq!(names(&comparison, Verdict::BeyondReach), ["walls"]);
    }
    let comparison = against(&two_four, "configuration = [[2, 3], [2, 3]]");
    assert_eq!(names(&comparison, Verdict::Differs)[0], "ambient nef cone");
    let class = witness(&comparison);
    assert_ne!(h0(&two_four, &class), h0(&bicubic, &class));
    assert!(!comparison.to_string().contains("--basis"));
}

#[test]
fn values_refute_a_model_that_is_right_on_the_nef_cone() {
    // On the ray of a hyperplane class h0 is that of the plane, (a + 1)(a + 2)/2.
    let model = forward(
        r#"dimension = 3
        calabi_yau = true
        models = [{nef = [[1, 0], [0, 1]], euler = "3/2 a^2 b + 3/2 a b^2 + 3 a + 3 b"}]
        faces = [{rays = [[1, 0]], h0 = "2 a + 1"}]"#,
    );
    let comparison = against(&model, "configuration = [[2, 3], [2, 3]]");
    assert!(names(&comparison, Verdict::Agrees).contains(&"ambient nef cone"), "{comparison}");
    assert!(names(&comparison, Verdict::Differs).contains(&"h0 on the faces"), "{comparison}");
    assert_eq!(witness(&comparison), [2, 0]);
}

#[test]
fn a_model_in_another_basis_is_told_which() {
    let (model, swapped) = (forward(TWO_FOUR), "configuration = [[3, 4], [1, 2]]");
    assert!(against(&model, swapped).to_string().contains("--basis=\"0,1;1,0\""));
    let geometry = Geometry::parse("swapped", swapped).unwrap();
    let basis = [ints(&[0, 1]), ints(&[1, 0])];
    let comparison = compare(&model, Reference::Geometry(&geometry), Some(&basis)).unwrap();
    assert!(comparison.is_consistent(), "{comparison}");
}
