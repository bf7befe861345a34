//! `moriscope report`.
#![cfg(feature = "cli")]

use super::{assert_says, derived, files, files_in, fixture, in_project};
use std::fs;
use std::process::{Command, Output};
use tempfile::TempDir;

/// A folder that holds the model of a geometry.
fn saved(geometry: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    derived(&fixture(geometry)).save(folder.path().join("model.json")).unwrap();
    folder
}

fn report(folder: &TempDir, flags: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_moriscope"));
    command.current_dir(folder).args(["report", "model.json"]).args(flags).output().unwrap()
}

fn page(folder: &TempDir) -> String {
    fs::read_to_string(folder.path().join("report.html")).unwrap()
}

#[test]
fn a_redrawn_report_is_the_first_one() {
    let folder = saved("paper-1.toml");
    assert!(report(&folder, &["--out", "again"]).status.success());
    assert!(files_in(&folder.path().join("again")) == files(&derived(&fixture("paper-1.toml"))));
}

#[test]
fn the_nef_cone_and_a_comparison_reach_the_report_but_not_the_model() {
    let (folder, other) = (saved("paper-1.toml"), in_project("fixtures/paper-2.toml"));
    let before = fs::read(folder.path().join("model.json")).unwrap();
    let output = report(&folder, &["--nef", "9,4", "--compare", other.to_str().unwrap()]);
    assert!(output.status.success());
    assert_says(&String::from_utf8_lossy(&output.stdout), &["(2, 1), (7, 3); the nef cone"]);
    assert_says(&String::from_utf8_lossy(&output.stderr), &["contradiction"]);
    assert_says(&page(&folder), &["the nef cone", "--nef 9,4", "<h3>Differs</h3>"]);
    assert_eq!(fs::read(folder.path().join("model.json")).unwrap(), before);
}

#[test]
fn a_slice_adds_a_picture_that_the_next_report_clears_away() {
    let folder = saved("paper-3.toml");
    let count = |flags| {
        assert!(report(&folder, flags).status.success());
        files_in(folder.path()).len()
    };
    let with_slice = count(&["--slice", "C1:C2"]);
    fs::copy(folder.path().join("chambers.svg"), folder.path().join("my-copy.svg")).unwrap();
    assert_eq!(count(&[]), with_slice, "one picture goes, and the user's copy stays");
    assert!(folder.path().join("my-copy.svg").exists());
}

#[test]
fn a_bad_flag_is_refused_and_the_old_report_stays() {
    let folder = saved("paper-1.toml");
    assert!(report(&folder, &[]).status.success());
    let before = page(&folder);
    for (flags, cause) in [
        (["--nef", "1,5"], "not a nef cone"),
        (["--slice", "1,1:2,2"], "linearly dependent"),
        (["--compare", "absent.toml"], "absent.toml"),
    ] {
        let output = report(&folder, &flags);
        assert_eq!(output.status.code(), Some(2));
        assert_says(&String::from_utf8_lossy(&output.stderr), &[cause]);
        assert!(page(&folder) == before);
    }
}

#[test]
fn a_contradiction_leads_the_report() {
    let (folder, other) = (saved("paper-1.toml"), in_project("fixtures/paper-2.toml"));
    assert!(report(&folder, &["--compare", other.to_str().unwrap()]).status.success());
    let page = page(&folder);
    let first = |marker: &str| page.split(marker).nth(1).unwrap();
    assert!(first("<p class=finding>").starts_with("The comparison with"));
    assert!(
        first("<!--").starts_with("comparison.svg") && first("<h2>").starts_with("What differs")
    );
    assert!(!page.contains("Nothing, within"));
}

#[test]
fn eval_takes_classes_on_the_command_line() {
    let folder = saved("paper-1.toml");
    let eval = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_moriscope"));
        command.current_dir(&folder).args(["eval", "."]).args(flags).output().unwrap()
    };
    let output = eval(&["--class", "6,9", "--class", "-1, 0"]).stdout;
    assert_says(&String::from_utf8_lossy(&output), &["a,b,h0", "6,9,20,6 3,", "-1,0,0,,"]);
    for (flags, cause) in [
        (&["--class", "1,2,3"][..], "has 3 coordinates"),
        (&["--class", "1,x"], "integers"),
        (&[], "POINTS"),
    ] {
        let output = eval(flags);
        assert!(output.status.code() == Some(2) && output.stdout.is_empty());
        assert_says(&String::from_utf8_lossy(&output.stderr), &[cause]);
    }
}
