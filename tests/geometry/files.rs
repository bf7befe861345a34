//! Malformed geometries: each error names the file, the line and the cause.

use super::{EXAMPLE_1_MORI, edited, fixture, run};
use moriscope::Geometry;

fn error(name: &str, text: &str) -> String {
    Geometry::parse(name, text).and_then(|geometry| geometry.forward()).unwrap_err().to_string()
}

/// Each edit of a sound text gives an error on the line that holds `at`, with these words.
fn check(name: &str, sound: &str, edits: &[[&str; 4]]) {
    for [from, to, at, words] in edits {
        let text = edited(sound, from, to);
        let line = text.lines().position(|line| line.contains(at)).unwrap() + 1;
        let message = error(name, &text);
        assert!(message.starts_with(&format!("{name}:{line}: ")), "{to}: {message}");
        assert!(message.contains(words), "{to}: {message}");
    }
}

#[test]
fn faults_in_json_are_located() {
    let sound = r#"{
      "dimension": 2,
      "calabi_yau": false,
      "cox": {
        "generators": [
          [1, 0],
          [1, -1],
          [1, -1],
          [0, 1]
        ]
      }
    }"#;
    check(
        "g.json",
        sound,
        &[
            ["[0, 1]", "[0, 1, 5]", "[0, 1, 5]", "cox.generators[3]: has 3 coordinates, not 2"],
            ["[0, 1]", "[0, 0]", "[0, 0]", "all zero"],
            ["[0, 1]", "[0, 1.5]", "1.5", "expected an integer"],
            ["[0, 1]", "[0, 1000000000001]", "0001]", "beyond"],
            ["[0, 1]", "[-1, 0]", "generators", "h0 would be infinite"],
            ["[0, 1]", "[0, 1000000]", "cox", "too many cosets"],
            ["[1, 0],", "[1, 0],,", ",,", "expected value"],
            [": 2", ": 3", "generators", "lists 4, and dimension 3"],
            [": 2", ": 8", "dimension", "between 1 and 7"],
            ["false", "true", "calabi_yau", "lack the parity"],
            ["calabi_yau", "calabi-yau", "calabi-yau", "unknown field"],
        ],
    );
}

#[test]
fn faults_in_cox_rings_are_located() {
    check(
        "g.toml",
        &fixture("paper-1.toml"),
        &[
            ["[[14, 7]]", "[[14, -7]]", "relations", "no monomial"],
            ["dimension = 3", "dimension = 3\ntorsion = [1]", "torsion", "at least 2"],
            ["dimension = 3", "dimension = 3\nvariables = ['x', 'x']", "variables", "repeated"],
            ["dimension = 3", "dimension = 3\nvariables = ['x', '=y']", "variables", "a letter"],
            ["rays = [[0, 1], [2, 1]]", "rays = [[0, 1], [0, 2]]", "[0, 2]", "span 1 of the 2"],
            ["rays = [[0, 1], [2, 1]]", "rays = [[0, 1], [0, -1]]", "[0, -1]", "whole line"],
            ["period_index = 2", "period_index = ", "period_index", ""],
        ],
    );
    let even = "dimension = 1\ncox.generators = [[2], [2]]";
    assert!(error("g.toml", even).contains("do not generate the class group"));
    let too_thin =
        "dimension = 1\ncox = {generators = [[2], [2], [2], [1]], relations = [[3], [3]]}";
    assert!(error("g.toml", too_thin).contains("regular sequence"));
}

#[test]
fn faults_in_mori_data_are_located() {
    check(
        "g.toml",
        EXAMPLE_1_MORI,
        &[
            ["[-6, 56]", "[-6, 55]", "[[models]]", "not an integer"],
            ["c2 = [-6, 56]", "", "[[models]]", "needs `nef` and `euler`"],
            ["calabi_yau = true", "", "c2", "calabi_yau = true"],
            ["\"b a b\"", "\"b a\"", "intersection", "not a list of 3 of a, b"],
            ["\"b b b\"", "\"a b b\"", "intersection", "another value"],
            ["[[1, 0], [0, 1]]", "[[0, 1]]\ncomplete = true", "complete", "wall of (7, 3)"],
            ["[[1, 0], [0, 1]]", "[[1, 0], [0, 1], [1, 1]]", "exceptional", "contracts (1, 1)"],
            ["[[1, 0], [0, 1]]", "[[1, 0], [0, -1]]", "exceptional", "not effective"],
            ["[[1, 0], [0, 1]]", "[[1, 0], [0, 1], [0, 2]]", "exceptional", "not independent"],
        ],
    );
    let mori = fixture("paper-3-mori.toml");
    for (from, to, words) in [
        (
            "+ a + b\"",
            "+ a + 2 b\"",
            "models[1]: its Euler characteristic is not that of models[0]",
        ),
        ("[[1, 1, 0], [2, 1, 0], [3, 2, 1]]", "[[1, 1, 0], [2, 1, 0], [2, 1, 1]]", "overlaps"),
        ("[[1, 0, 0], [2, 1, 0]]", "[[3, 2, 1], [2, 1, 0]]", "faces[1]: is no face"),
    ] {
        let message = error("g.toml", &edited(&mori, from, to));
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn faults_in_expressions_are_explained() {
    let deep = format!("{}a{}", "(".repeat(500), ")".repeat(500));
    for (text, words) in [
        ("a^2 +", "at the end"),
        ("a^2 + x", "\"x\" is not a variable"),
        ("0.5 a^2", "fractions"),
        ("a^2/0", "other than 0"),
        ("a^2/a", "other than 0"),
        ("a^2 2", "an operator"),
        ("a^99", "exponent"),
        ("a^7 a", "degree passes 7"),
        ("a", "has degree 1"),
        ("(-1)^a a^2", "top degree are periodic"),
        ("a^2 + mod(a^2, 2)", "linear"),
        ("a^2 + mod(a, 0)", "positive"),
        ("a^2 + mod(a, 99999999999)", "cosets"),
        ("a^2 + mod(t1_mod2, 3)", "torsion"),
        ("a^2 + t1_mod2", "torsion"),
        ("a^2 + (((9^7)^7)^7)^7", "digits"),
        (&deep, "nested"),
    ] {
        let file =
            format!("dimension = 2\ntorsion = [2]\n[[models]]\nnef = [[1]]\neuler = '{text}'");
        let message = error("g.toml", &file);
        assert!(message.starts_with("g.toml:5: models[0].euler: "), "{message}");
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn commands_refuse_what_they_cannot_use() {
    let paper = fixture("paper-1.toml");
    for (region, input, words) in [
        ("--box=0:3", paper.as_str(), "write --box=lo:hi,lo:hi"),
        ("--box=0:999999999,0:999999999", &paper, "more than"),
        ("--box=0:3,0:3", "dimension = 3\nexceptional = [[1, 0]]", "does not determine h0"),
        ("--box=0:3", "dimension = 3", "rank"),
        ("--box=0:3", "", "empty"),
    ] {
        let (status, output, message) = run(&["tabulate", "-", region], input);
        assert_eq!((status, output.as_str()), (2, ""));
        assert!(message.contains(words), "{message}");
    }
}
