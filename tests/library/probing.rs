//! Probes of a closure and of a variety.

use crate::common::paper::{example_1, example_2};
use crate::common::{classes, h0, ints};
use moriscope::{
    Ending, Geometry, Int, Monitor, ProbeError, ProbeOptions, Probed, Table, Variety,
    VarietyOptions, probe,
};
use std::collections::BTreeSet;

const BOX: [(i64, i64); 2] = [(-2, 28), (-2, 14)];
const EXAMPLE_1: &str = "hypersurface.degrees = [[1, 0], [2, 1], [2, 1], [2, 1], [7, 3], [0, 1]]";

type Answer = Result<Option<Int>, Box<dyn std::error::Error + Send + Sync>>;

fn paper(class: &[i64]) -> Answer {
    Ok(Some(example_1(class[0], class[1]).into()))
}

fn hinted() -> ProbeOptions {
    let mut options = ProbeOptions::default();
    (options.fit.dimension, options.fit.calabi_yau) = (Some(3), true);
    options
}

fn empty() -> Table {
    Table::empty(2, &[]).unwrap()
}

fn variety(text: &str) -> Variety {
    Variety::new(&Geometry::parse("test", text).unwrap(), &VarietyOptions::default()).unwrap()
}

fn assert_is_example_1(Probed { model, ending, .. }: &Probed) {
    assert_eq!(*ending, Ending::ClosedOff);
    for class in classes(&[(990, 996), (420, 502)]) {
        assert_eq!(h0(model, &class), Some(example_1(class[0], class[1])), "at {class:?}");
    }
}

#[test]
fn a_probe_goes_on_after_an_error_and_an_interruption() {
    let (mut values, mut options, mut asked) = (empty(), hinted(), BTreeSet::new());
    let monitor = Monitor::default();
    options.fit.monitor = Some(monitor.clone());
    let mut calls = 0;
    let mut oracle = |class: &[i64]| {
        calls += 1;
        match calls {
            11 => return Err("no licence".into()),
            21 => monitor.interrupt(),
            _ => {}
        }
        assert!(asked.insert(class.to_vec()), "{class:?} is asked twice");
        paper(class)
    };
    let failure = probe(&mut oracle, &BOX, &mut values, &options).unwrap_err();
    assert!(
        matches!(failure, ProbeError::Failed { source, .. } if source.to_string() == "no licence")
    );
    assert_eq!(values.len(), 10);
    let failure = probe(&mut oracle, &BOX, &mut values, &options).unwrap_err();
    assert!(matches!(failure, ProbeError::Interrupted) && values.len() == 20);
    assert_is_example_1(&probe(paper, &BOX, &mut values, &hinted()).unwrap());
}

#[test]
fn a_class_without_an_answer_is_asked_again_only_on_request() {
    let (mut values, mut options) = (empty(), hinted());
    options.max_calls = Some(5);
    assert_eq!(
        probe(|_| Ok(None), &BOX, &mut values, &options).unwrap().ending,
        Ending::CallsSpent
    );
    let unanswered: Vec<Vec<i64>> = values.unanswered().map(<[i64]>::to_vec).collect();
    assert_eq!(unanswered.len(), 5);
    probe(paper, &BOX, &mut values, &options).unwrap();
    assert!(values.unanswered().eq(&unanswered) && values.len() == 5);
    options.retry = true;
    probe(paper, &BOX, &mut values, &options).unwrap();
    assert_eq!(values.unanswered().len(), 0);
}

#[test]
fn a_folder_keeps_the_values_of_one_oracle() {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), hinted());
    (options.folder, options.max_calls) = (Some(folder.path().to_owned()), Some(7));
    let outcome = probe(paper, &BOX, &mut empty(), &options);
    assert!(matches!(outcome, Err(ProbeError::Refused(_))), "it has no name");
    options.name = Some("Example 1".into());
    for rows in [7, 14] {
        let mut values = empty();
        probe(paper, &BOX, &mut values, &options).unwrap();
        assert_eq!(values.len(), rows);
    }
    options.name = Some("Example 2".into());
    let other = |class: &[i64]| Ok(Some(example_2(class[0], class[1]).into()));
    assert!(matches!(probe(other, &BOX, &mut empty(), &options), Err(ProbeError::File { .. })));
}

#[test]
fn what_makes_no_sense_is_refused() {
    for bounds in [&[(0, 1)][..], &[(0, 1), (1, 0)], &[(0, 0); 2], &[(0, 1), (i64::MIN, 0)]] {
        let outcome = probe(paper, bounds, &mut empty(), &hinted());
        assert!(matches!(outcome, Err(ProbeError::Refused(_))), "{bounds:?}");
    }
    let negative = probe(|_| Ok(Some(Int::from(-1))), &BOX, &mut empty(), &hinted());
    assert!(matches!(negative, Err(ProbeError::Oracle(_))));
    let other = variety(EXAMPLE_1).probe(&mut Table::empty(3, &[]).unwrap(), &hinted());
    assert!(matches!(other, Err(ProbeError::Refused(_))));
}

#[test]
fn a_variety_gives_the_papers_values_and_chambers() {
    let variety = variety(EXAMPLE_1);
    for class in classes(&[(-1, 12), (-1, 6)]) {
        assert_eq!(variety.h0(&ints(&class)), paper(&class).unwrap(), "at {class:?}");
    }
    assert_eq!(variety.h0(&ints(&[1])), None);
    assert_is_example_1(&variety.probe(&mut variety.empty_table(), &hinted()).unwrap());
}

#[test]
fn a_configuration_names_its_nef_cone_in_any_basis() {
    let variety = variety("configuration = [[1, 2], [3, 4]]\nbasis = \"-H1+4H2,H2\"");
    let model = variety.probe(&mut variety.empty_table(), &hinted()).unwrap().model;
    assert_eq!(model.chambers()[model.nef().unwrap().0].rays(), [ints(&[-1, 4]), ints(&[0, 1])]);
}

#[test]
fn a_basis_may_be_made_of_sums_of_divisors() {
    // In the paper's basis these are (2, 1) and (−1, 0).
    let variety = variety(&format!("basis = \"2D1 + D6, - D2 + D1+D6\"\n{EXAMPLE_1}"));
    for class in classes(&[(0, 4), (-4, 4)]) {
        let expected = example_1(2 * class[0] - class[1], class[0]);
        assert_eq!(variety.h0(&ints(&class)), Some(expected.into()), "at {class:?}");
    }
    for basis in ["D1+,D6", "D1+D9,D6", "2D1,D6", "D1--D2,D6"] {
        let text = format!("basis = \"{basis}\"\n{EXAMPLE_1}");
        assert!(Geometry::parse("test", &text).is_err(), "{basis}");
    }
}
