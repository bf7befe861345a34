//! The reports that the repository holds.

use super::{files, files_in, fitted, fixture, in_project};

#[test]
fn the_reports_of_the_papers_examples_are_current() {
    for example in ["paper-1", "paper-2", "paper-3"] {
        let table = format!("{example}.csv");
        let model = fitted(&table, &fixture(&table));
        let mut expected = files(&model);
        expected.push(("model.json".to_owned(), model.to_json()));
        expected.sort();
        let stored = files_in(&in_project("reports").join(example));
        assert!(stored == expected, "reports/{example} is out of date: run reports/regenerate.sh");
    }
}
