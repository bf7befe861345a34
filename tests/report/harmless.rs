//! Users' names stay text.

use super::{assert_says, edited, files, fitted, fixture};

use moriscope::report::summary;

/// A report has its model and its own script, and nothing else may open one.
fn has_foreign_script(text: &str) -> bool {
    let rest = text.replacen("<script type=application/json id=model>{", "", 1);
    rest.replacen("<script>const mod =", "", 1).contains("<script")
}

#[test]
fn names_of_columns_and_files_stay_text() {
    let table = fixture("paper-1.csv").replacen("a,b", "<script>,=1+1", 1);
    let model = fitted("<img src=x>&.csv", &table.replace("\n6,9,20\n", "\n6,9,27\n"));
    assert_says(&summary(&model), &["“=1+1” = “<script>”/2", "<img src=x>&.csv, line"]);
    for (name, text) in files(&model) {
        assert!(text.contains("&lt;script&gt;"), "{name}");
        assert!(!has_foreign_script(&text) && !text.contains("<img"), "{name}");
    }
}

#[test]
fn every_text_in_a_saved_model_stays_text() {
    let model = fitted("paper-2.csv", &fixture("paper-2.csv"));

    let hostile = "\u{1b}[2J\u{202e}\"></title><script>";
    let model = edited(&model, |stored| {
        stored["variables"] = serde_json::json!([hostile, "lambda"]);
        stored["provenance"]["version"] = hostile.into();
        stored["provenance"]["inputs"][0] = serde_json::json!({"name": hostile, "sha256": hostile});
        for list in [
            "/warnings",
            "/provenance/options",
            "/birational/limits",
            "/chambers/0/evidence/open",
            "/faces/0/evidence/open",
        ] {
            *stored.pointer_mut(list).unwrap() = serde_json::json!([hostile]);
        }
    });
    let text = summary(&model);
    assert!(text.contains(r"\u{1b}[2J\u{202e}") && !text.contains(['\u{1b}', '\u{202e}']));
    for (name, text) in files(&model) {
        assert!(!has_foreign_script(&text) && !text.contains(['\u{1b}', '\u{202e}']), "{name}");
    }
}
