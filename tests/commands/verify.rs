//! `verify` believes nothing that a model file says.

use super::sandbox::{Sandbox, ample_table, blow_up_table};
use serde_json::{Value, json};

fn fitted() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table());
    sandbox.run("moriscope fit t.csv --dim 2 --no-report --out out").ends(0);
    sandbox
}

fn assert_fails_after(sandbox: &Sandbox, change: impl Fn(&mut Value)) {
    let mut model = sandbox.model("out");
    change(&mut model);
    assert_ne!(model, sandbox.model("out"));
    sandbox.write("changed.json", &model.to_string());
    sandbox.run("moriscope verify changed.json t.csv").ends(1);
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
        assert_fails_after(&sandbox, |model| model["chambers"][chamber]["formula"] = other.clone());
        assert_fails_after(&sandbox, |model| {
            model["chambers"][chamber]["rays"][0] = json!([5, -1])
        });
        assert_fails_after(&sandbox, |model| model["chambers"][chamber]["period_index"] = json!(2));
        assert_fails_after(&sandbox, |model| {
            model["chambers"][chamber]["status"] = json!("candidate")
        });
    }
}

#[test]
fn too_few_rows_confirm_nothing() {
    let sandbox = fitted();
    sandbox.write("few.csv", &blow_up_table(0..=1, 1));
    sandbox.run("moriscope verify out few.csv").ends(1);
}

#[test]
fn a_table_of_another_group_is_an_error() {
    let sandbox = fitted();
    sandbox.write("line.csv", "a,h0\n0,1\n1,2\n");
    sandbox.run("moriscope verify out line.csv").ends(2).warns("model.json");
}
