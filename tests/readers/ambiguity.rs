//! Files that allow several readings: announced where the evidence settles it, else refused.

use super::*;

#[test]
fn higher_cohomology_without_a_header() {
    for (a, b) in [([-3, 3], [-3, 3]), ([0, 4], [0, 4]), ([1, 3], [2, 3])] {
        let table = read(lines(a, b, |a, b, [h0, h1, h2]| format!("{a} {b} {h0} {h1} {h2}")));
        assert_eq!(csv(&table), plain_box(a, b));
        assert_notice(&table, "columns 1 to 2 as the class and the rest as h0 to h2");
    }
}

#[test]
fn five_columns_of_rank_one_or_four() {
    // The quintic, by Riemann-Roch and Serre duality.
    let quintic = read("-2,0,0,0,15\n-1,0,0,0,5\n0,1,0,0,1\n1,5,0,0,0\n2,15,0,0,0\n3,35,0,0,0\n");
    assert_eq!(csv(&quintic), "a,h0\n-2,0\n-1,0\n0,1\n1,5\n2,15\n3,35\n");
    let four_lines = |a, b, [h0, ..]: [i64; 3]| {
        lines([0, 2], [0, 2], |c, d, [other, ..]| format!("{a},{b},{c},{d},{}", h0 * other))
    };
    let table = read(lines([0, 2], [0, 2], four_lines));
    assert_eq!((table.rank(), table.len()), (4, 81));
    assert_notice(&table, "columns 1 to 4 as the class");

    let open = "1,5,0,0,0\n2,15,0,0,0\n";
    assert_refused(&[(open, "ambiguous|--rank 4|--rank 1")]);
    assert_eq!(csv(&read_with(open, &options(|o| o.rank = Some(1)))), "a,h0\n1,5\n2,15\n");
    assert_eq!(read_with(open, &options(|o| o.rank = Some(4))).rank(), 4);
}

#[test]
fn one_conflict_does_not_raise_the_rank() {
    let rows = lines([-2, 2], [-2, 2], |a, b, [h0, h1, h2]| format!("{a},{b},{h0},{h1},{h2}"));
    assert_refused(&[(rows + "1,1,5,0,0\n", "line 26|(1, 1)|line 19")]);
}

#[test]
fn rows_that_may_be_something_else() {
    let row_numbers =
        lines([0, 3], [-2, 1], |a, b, [h0, ..]| format!("{},{a},{b},{h0}", 4 * a + b + 2));
    assert_refused(&[
        (row_numbers, "number the rows|--columns"),
        (lines([5, 9], [5, 7], |a, b, [h0, ..]| format!("{h0},{a},{b}")), "--h0-column 1"),
        ("| 0 0 2 |\n| 0 1 4 |\n| 0 2 6 |\n".into(), "--origin"),
        ("matrix {{0, 0, 2}, {0, 1, 4}}".into(), "--origin"),
        ("{{0, 0, 0}, {0, 1, 2}, {0, 2, 4}, {0, 3, 6}}".into(), "--origin"),
        ("1,2,3,4\n2,4,6,8\n3,6,9,12\n4,8,12,16\n5,10,15,20\n".into(), "--origin"),
        ("0,0,0,0\n1,2,3,4\n2,4,6,8\n3,6,9,12\n4,8,12,16\n".into(), "--origin"),
        ("1,0,0\n1,1,1\n3,3,3\n7,7,7\n14,14,14\n".into(), "--origin"),
        ("{1, 5, 15, 35}".into(), "--origin"),
        ("x,y,z\n1,2,6\n".into(), "no column is named h0|--h0-column"),
        ("a,h0,H0\n1,2,6\n".into(), "several columns|--h0-column"),
        ("(2),(1),0\n0,0,1\n1,2,6\n".into(), "line 1|minus sign"),
        ("a,h0\n(3),2\n".into(), "line 2|minus sign"),
    ]);
}

#[test]
fn thousands_or_decimals() {
    let open = "a;b;h0\n0;0;1\n99;9;1.000\n";
    assert_refused(&[(open, "line 3|`1.000`|--decimal-mark")]);
    assert!(csv(&read_with(open, &options(|o| o.decimal_mark = Some(',')))).ends_with(",1000\n"));
    assert!(csv(&read_with(open, &options(|o| o.decimal_mark = Some('.')))).ends_with(",1\n"));
    assert_notice(&read("a;b;h0\n0;0;1\n100;100;10.201\n100;101;10.302\n"), "thousands separator");
    assert_refused(&[
        ("a,h0\n0,1\n1,2.125\n", "line 3|fractional"),
        ("a,h0\n0,1\n1,2.125\n2,3.375\n3,4.625\n", "line 3|fractional"),
        ("a;h0\n0;1234\n1;2.125\n2;3.375\n", "line 3|fractional"),
    ]);
}

#[test]
fn columns_that_the_class_determines() {
    let (a, b) = ([-2, 2], [-1, 3]);
    let with = |header: &str, line: fn(i64, i64, i64) -> String| {
        format!("{header}\n{}", lines(a, b, |a, b, [h0, ..]| line(a, b, h0)))
    };
    assert_all_give(
        &plain_box(a, b),
        &[
            with("a,b,h0,chamber,cicy", |a, b, h0| format!("{a},{b},{h0},{},7887", a.signum())),
            with("a,b,h0,ind", |a, b, h0| format!("{a},{b},{h0},{}", (a + 1) * (b + 1))),
            with("", |a, b, h0| {
                format!(r#"{{"a":{a},"b":{b},"h0":[{h0},0],"old":[{h0},0],"ok":1}}"#)
            }),
            with("", |a, b, h0| format!(r#"{{"a":{a},"b":{b},"h":[{h0},0]}}"#)),
        ],
    );
    for (file, columns) in [
        (with("a,b,degree,h0", |a, b, h0| format!("{a},{b},{},{h0}", a + b)), "a,b"),
        (with("N,H,E,h0", |a, b, h0| format!("{},{a},{b},{h0}", 5 * a + b + 11)), "H,E"),
    ] {
        assert_refused(&[(&file, format!("give --columns {columns} if it is none").as_str())]);
        let advised = options(|o| o.columns = columns.split(',').map(String::from).collect());
        assert!(csv(&read_with(file, &advised)).ends_with(&plain_box(a, b)[4..]));
    }
    let slice = read(with("a,b,c,h0", |a, b, h0| format!("{a},{b},{},{h0}", a - b)));
    assert_notice(&slice, "took `c` for a coordinate");
    let unnamed = lines([0, 4], [0, 4], |a, b, [h0, ..]| format!("{a} {b} {} {h0}", a + b));
    assert_refused(&[
        (unnamed, "column 3|--columns 1,2"),
        ("a,h0,genus\n1,2,0\n2,3,0\n".into(), "--columns a"),
    ]);
}

#[test]
fn a_number_with_text_stuck_to_it_is_not_dropped() {
    assert_refused(&[
        ("0,0,1 section\n1,2,6 sections\n2,4,15 sections\n".to_owned(), "column 3|--h0-column"),
        ("0,0,1;\n1,2,6;\n2,4,15;\n".into(), "column 3|`1;`"),
        ("a,h0\n0,1\n1,\"12\"3\n".into(), "line 3|closing quote"),
    ]);
    assert_notice(&read("-2,1,0,exact\n1,2,6,exact\n2,4,15,slow\n"), "ignored column 4");
}
