//! `verify` believes nothing that a model file says.

use super::sandbox::{Sandbox, ample_table, blow_up_table};
use serde_json::{Value, json};

fn fitted() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table());
    sandbox.run("moriscope fit t.csv --dim 2 --no-report --out out").ends(0);
    sandbox
}

/// `cause` is what `verify` says of the rule that fails.
fn assert_fails_after(sandbox: &Sandbox, cause: &str, change: impl Fn(&mut Value)) {
    let mut model = sandbox.model("out");
    change(&mut model);
    assert_ne!(model, sandbox.model("out"));
    sandbox.write("changed.json", &model.to_string());
    sandbox.run("moriscope verify changed.json t.csv").ends(1).prints(cause);
}

#[test]
fn a_fitted_model_stands_also_on_later_rows() {
    let sandbox = fitted();
    sandbox.run("moriscope verify out t.csv").ends(0).prints("273 of the 273");
    sandbox.write("later.csv", &blow_up_table(11..=14, 14));
    sandbox.run("moriscope verify out t.csv later.csv").ends(0);
    sandbox.write("wrong.csv", "a,b,h0\n20,-3,1\n");
    sandbox.run("moriscope verify out t.csv wrong.csv").ends(1).prints("(20, -3)");
}

#[test]
fn a_changed_model_does_not() {
    let sandbox = fitted();
    for chamber in 0..2 {
        let other = sandbox.model("out")["chambers"][1 - chamber]["formula"].clone();
        let changes = [
            ("formula", other, "contradict its formula"),
            (
                "period_index",
                json!(2),
                "its formula has period index 1, and the file states another",
            ),
            ("status", json!("candidate"), "is a candidate, with no reason given"),
            ("rays", json!([[2, 0], [0, 1]]), "its rays are not the primitive extremal rays"),
        ];
        for (key, value, cause) in changes {
            assert_fails_after(&sandbox, cause, |model| {
                model["chambers"][chamber][key] = value.clone()
            });
        }
    }
    // A part of the nef cone gives every row in it, but has a facet that is no wall.
    assert_fails_after(&sandbox, "what lies beyond its facet with normal (1, 2)", |model| {
        model["chambers"][0]["rays"] = json!([[1, 0], [2, -1]])
    });
    assert_fails_after(
        &sandbox,
        "its exceptional classes do not suit its cone and formula",
        |model| model["chambers"][0]["exceptional"] = json!([[1, 0]]),
    );
}

#[test]
fn a_probed_model_is_proved_again_from_its_own_variety() {
    let sandbox = Sandbox::new();
    sandbox.write("x.toml", "configuration = [[1, 1, 1], [4, 1, 4]]\nbasis = \"1,1;0,1\"");
    sandbox.run("moriscope probe --variety x.toml --no-report --out out").ends(0);
    sandbox.run("moriscope verify out out/table.csv").ends(0).prints("a fan shows the way there");
    let mut model = sandbox.model("out");
    model["provenance"]["variety"]["definition"] = json!({"configuration": [[2, 3], [2, 3]]});
    sandbox.write("other.json", &model.to_string());
    sandbox.run("moriscope verify other.json out/table.csv").ends(1).prints("DOES NOT STAND");
}

#[test]
fn too_few_rows_confirm_nothing() {
    let sandbox = fitted();
    sandbox.write("few.csv", &blow_up_table(0..=1, 1));
    sandbox.run("moriscope verify out few.csv").ends(1).prints("of its coefficients free");
}

#[test]
fn a_table_of_another_group_is_an_error() {
    let sandbox = fitted();
    sandbox.write("line.csv", "a,h0\n0,1\n1,2\n");
    sandbox.run("moriscope verify out line.csv").ends(2).warns("model.json");
}
