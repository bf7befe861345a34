//! Tables of every shape and size, and tables that are not h0 of anything.

use super::ring::Ring;
use super::*;
use crate::common::{Random, fitted};

#[test]
fn random_numbers_confirm_nothing() {
    let boxes: [&[(i64, i64)]; 3] = [&[(0, 60)], &[(-2, 14); 2], &[(0, 5); 3]];
    for (ranges, largest) in boxes.into_iter().flat_map(|ranges| [(ranges, 3), (ranges, 1000)]) {
        let (mut rows, mut random) = (tabulated(ranges, |_| 0), Random(largest as u64));
        rows.values_mut().for_each(|value| *value = random.within(0, largest));
        let model = fitted(&[], &rows);
        assert_eq!(found_chambers(&model), [], "{ranges:?}, up to {largest}");
        assert_eq!(h0(&model, &vec![100; ranges.len()]), None);
    }
}

#[test]
fn powers_of_two_confirm_nothing() {
    for ranges in [&[(0, 50)][..], &[(0, 20), (0, 12)]] {
        let model = fitted(&[], &tabulated(ranges, |class| 1 << class[0]));
        assert_eq!(found_chambers(&model), []);
        assert_eq!(h0(&model, &vec![60; ranges.len()]), None);
    }
}

#[test]
fn the_order_of_the_rows_is_ignored() {
    let text = fixture("paper-1.csv");
    let fitted = |lines: &[&str]| {
        let mut file = stored(&fit_text(&lines.join("\n")));
        // It holds the checksum of the input.
        file["provenance"].take();
        file
    };
    let (mut lines, mut random): (Vec<&str>, _) = (text.lines().collect(), Random(1));
    let in_order = fitted(&lines);
    for last in 2..lines.len() {
        lines.swap(last, random.within(1, last as i64) as usize);
    }
    assert_eq!(in_order["complete"], true);
    assert_eq!(fitted(&lines), in_order);
}

#[test]
fn a_table_need_not_be_a_box() {
    let mut random = Random(2);
    let shapes: [&mut dyn FnMut(i64, i64) -> bool; 3] =
        [&mut |a, b| a + b <= 36, &mut |a, b| a * a + b * b <= 26 * 26, &mut |_, _| {
            random.within(0, 2) > 0
        }];
    for has in shapes {
        let mut rows = tabulated(&[(-3, 30), (-3, 30)], example_2);
        rows.retain(|class, _| has(class[0], class[1]));
        assert_threefold(&fitted(&[], &rows), &EXAMPLE_2, example_2);
    }
}

#[test]
fn torsion_is_a_coordinate() {
    // The paper's model Y1 of Example 2, where h0(nH + mT) = n³/6 + (−1)^m n + 11n/6 for n > 0.
    let generators: &[&[i64]] = &[&[1, 0], &[1, 0], &[1, 0], &[1, 1], &[4, 1]];
    let model = Ring { generators, relations: &[&[8, 0]], torsion: &[2] }.fitted(&[(-2, 20)]);
    assert_chambers(&model, &[(&[&[1]], 2)]);
    let printed = |class: &[i64]| (class[0].pow(3) + (17 - 12 * class[1]) * class[0]) / 6;
    assert_gives(&model, &tabulated(&[(1, 100), (0, 1)], printed));
    assert_eq!([h0(&model, &[0, 0]), h0(&model, &[0, 1])], [Some(1), Some(0)]);
}

#[test]
fn curves_follow_riemann_roch() {
    for genus in [0, 1] {
        let sections =
            |class: &[i64]| if class[0] == 0 { 1 } else { (class[0] + 1 - genus).max(0) };
        let model = fitted(&[], &tabulated(&[(-4, 12)], sections));
        assert_eq!((model.dimension(), model.is_calabi_yau()), (Some(1), genus == 1));
        assert_gives(&model, &tabulated(&[(-100, 100)], sections));
    }
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let mut rows = tabulated(&[(-2, 299), (-2, 149)], example_1);
    assert!(rows.len() > 40_000);
    let wrong = [vec![20, 90], vec![150, 70], vec![290, 11]];
    wrong.iter().for_each(|class| *rows.get_mut(class).unwrap() += 1);
    let [one, two] = [1, 2].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| fitted(&[], &rows))
    });
    assert_threefold(&two, &EXAMPLE_1, example_1);
    assert_eq!(suspects(&two), wrong);
    assert!(one.to_json() == two.to_json());
}
