//! Tables that once led to something false. The truth is the Cox ring's, by `forward`.

use super::*;
use crate::common::sweep::{Known, fixtures};
use crate::common::{forward, table};

fn threefold(generators: &str, relations: &str) -> Model {
    forward(&format!("dimension = 3\n[cox]\ngenerators = {generators}\nrelations = {relations}"))
}

fn values(truth: &Model, ranges: &[(i64, i64)]) -> Rows {
    tabulated(ranges, |class| h0(truth, class).unwrap())
}

/// Fits the rows of a box, then ever fewer of them as the dearest are left out.
#[track_caller]
fn assert_honest_when_cut(truth: &Model, torsion: &[i64], ranges: &[(i64, i64)]) {
    let (all, true_chambers) = (values(truth, ranges), found_chambers(truth));
    let free = ranges.len() - torsion.len();
    let wider: Vec<_> = ranges[..free].iter().map(|&(low, high)| (low - 1, high + 6)).collect();
    let far = values(truth, &[&wider, &ranges[free..]].concat());
    let sizes = sorted(all.values().copied().filter(|&value| value > 0));
    for percent in [100, 80, 55] {
        let mut rows = all.clone();
        rows.retain(|_, value| *value <= sizes[(sizes.len() - 1) * percent / 100]);
        let model = hinted(&table(torsion, &rows), Some(3), true);
        assert!(found_chambers(&model).iter().all(|found| true_chambers.contains(found)));
        assert_never_wrong(&model, &far);
        assert_eq!(suspects(&model), [[0; 0]; 0]);
    }
}

#[test]
fn no_wall_rests_on_a_candidate() {
    let generators = "[[1,0,0],[0,1,0],[0,1,1],[0,2,1],[0,0,1],[1,3,1],[2,7,4]]";
    assert_honest_when_cut(&threefold(generators, "[[4,14,8]]"), &[], &[(-2, 3), (-2, 9), (-2, 6)]);
}

#[test]
fn one_layer_beyond_a_flop_is_no_contraction() {
    let generators = "[[1,0],[1,0],[0,1],[0,1],[0,1],[0,1],[0,1],[-1,1],[-1,4]]";
    let truth = threefold(generators, "[[0,1],[0,1],[0,4],[0,4]]");
    assert_honest_when_cut(&truth, &[], &[(-3, 3), (-2, 5)]);
}

#[test]
fn a_periodic_term_absorbs_no_row_of_another_chamber() {
    let generators = "[[1,0,0],[1,0,1],[0,1,0],[1,1,0],[0,0,1],[1,1,0],[2,1,1],[6,3,2]]";
    let truth = threefold(generators, "[[6,3,3],[6,4,2]]");
    assert_honest_when_cut(&truth, &[], &[(-2, 10), (-2, 7), (-2, 6)]);
}

#[test]
fn a_thin_chamber_is_not_stepped_over() {
    let generators = "[[1,0,0],[0,1,0],[1,0,1],[0,0,1],[2,1,2],[0,0,1],[2,1,2],[6,3,5]]";
    let truth = threefold(generators, "[[6,3,6],[6,3,6]]");
    assert_honest_when_cut(&truth, &[], &[(-2, 7), (-2, 3), (-2, 7)]);
}

#[test]
fn a_face_accuses_no_true_row() {
    let truth = forward(
        "dimension = 3
         torsion = [2]
         cox.generators = [[1,0,0,1],[0,1,0,1],[0,0,1,1],[0,0,1,0],[0,1,0,0],[1,0,0,0],[2,2,2,1]]
         cox.relations = [[4,4,4,0]]",
    );
    assert_honest_when_cut(&truth, &[2], &[(-2, 3), (-2, 2), (-2, 3), (0, 1)]);
}

#[test]
fn more_true_rows_give_no_fewer_chambers() {
    let generators = "[[3,1,2],[1,0,0],[1,0,0],[0,1,0],[0,0,1],[1,0,1],[1,-2,0]]";
    let truth = threefold(generators, "[[7,0,4]]");
    for (a, b) in [(8, 4), (12, 5)] {
        let rows = values(&truth, &[(-1, a), (-4, b), (-1, 8)]);
        let model = hinted(&table(&[], &rows), Some(3), true);
        assert_eq!(found_chambers(&model), found_chambers(&truth));
    }
}

#[test]
fn offset_coordinates_are_named_and_no_row_is_blamed() {
    let rows = tabulated(&[(-4, 20); 2], |class| example_2(&[class[0] - 1, class[1] - 1]));
    let model = hinted(&table(&[], &rows), None, false);
    assert_warns(&model, "apex is (1, 1)");
    assert_eq!((confirmed(&model).len(), suspects(&model).len()), (0, 0));
}

#[test]
fn large_coefficients_are_lifted() {
    let cubic = |n: i64| Int::from(1_i64 << 58) * Int::from(n * n * n) + Int::from(5 * n);
    let value = |n: i64| if n > 0 { cubic(n) } else { Int::from(i64::from(n == 0)) };
    let rows = (-3..=20).map(|n| (vec![n], value(n)));
    let model = hinted(&Table::from_rows(vec!["n".into()], vec![], rows).unwrap(), Some(3), true);
    assert_eq!(model.evaluate(&ints(&[1000])).h0, Some(cubic(1000)));
}

/// The quick part of `benches/honesty.rs`.
#[test]
fn tables_cut_at_random_give_nothing_false() {
    let mut chambers = 0;
    for (place, path) in fixtures().iter().enumerate() {
        let known = Known::read(path).unwrap();
        for seed in (place as u64..).take(if known.rank() < 3 { 3 } else { 0 }) {
            let trial = known.trial(seed);
            assert_eq!(trial.faults, [""; 0], "{} with seed {seed}", known.name);
            chambers += trial.confirmed;
        }
    }
    assert!(chambers > 0);
}

#[test]
fn sections_on_a_ray_do_not_make_it_the_edge_of_a_chamber() {
    // On the threefold of bidegree (2,4), χ holds one layer past the flop, and its volume vanishes on (−1, 6).
    let generators = "[[1,0],[1,0],[0,1],[0,1],[0,1],[0,1],[-1,4],[-1,4]]";
    let truth = threefold(generators, "[[0,4],[0,4],[0,4]]");
    let mut rows = values(&truth, &[(-2, 5), (-1, 12)]);
    rows.retain(|x, _| x[0] >= 0 || x[0] == -1 && !(4..6).contains(&x[1]) || *x == [-2, 12]);
    let model = hinted(&table(&[], &rows), Some(3), true);
    assert_never_wrong(&model, &values(&truth, &[(-6, 6), (-1, 40)]));
}

#[test]
fn two_flops_do_not_pass_for_one() {
    // Beyond the first layer, this cut keeps only rows on which both curves have the same degree.
    let path = fixtures().into_iter().find(|path| path.ends_with("ks3-004.toml")).unwrap();
    assert_eq!(Known::read(&path).unwrap().trial(56).faults, [""; 0]);
}
