//! The summary, report.html and the `report` command. Expected statements are the paper's.

mod command;
mod examples;
mod findings;
mod geometry;
mod harmless;
mod lattices;
mod mori_data;

use moriscope::report::{self, ReportOptions};
use moriscope::{FitOptions, Geometry, Model, ReadOptions, Table};
use std::fs;
use std::path::{Path, PathBuf};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn fixture(name: &str) -> String {
    fs::read_to_string(in_project("fixtures").join(name)).unwrap()
}

fn derived(geometry: &str) -> Model {
    Geometry::parse("geometry.toml", geometry).unwrap().forward().unwrap()
}

fn fitted(name: &str, table: &str) -> Model {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, table).unwrap();
    moriscope::fit(&Table::read(&path, &ReadOptions::default()).unwrap(), &FitOptions::default())
}

/// A model after a change to its stored form.
fn edited(model: &Model, change: impl FnOnce(&mut serde_json::Value)) -> Model {
    let mut stored = serde_json::from_str(&model.to_json()).unwrap();
    change(&mut stored);
    Model::from_json("model.json", &stored.to_string()).unwrap()
}

/// The name and text of each file that a report consists of, sorted.
fn files(model: &Model) -> Vec<(String, String)> {
    let folder = tempfile::tempdir().unwrap();
    report::write(model, None, &ReportOptions::default(), folder.path()).unwrap();
    files_in(folder.path())
}

fn files_in(folder: &Path) -> Vec<(String, String)> {
    let read = |entry: std::io::Result<fs::DirEntry>| {
        let entry = entry.unwrap();
        (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
    };
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(read).collect();
    files.sort();
    files
}

fn page(model: &Model) -> String {
    files(model).into_iter().find(|(name, _)| name == "report.html").unwrap().1
}

/// Asserts that a text holds each statement, wherever its lines break.
#[track_caller]
fn assert_says(text: &str, statements: &[&str]) {
    let flowing = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for statement in statements {
        assert!(flowing.contains(statement), "no {statement:?} in\n{text}");
    }
}
