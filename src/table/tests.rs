//! The parts of reading that the public interface does not show.

use super::{ExpectedColumns, Points, PointsFile, ReadOptions, Table, TableError};
use crate::algebra::Int;
use std::io::{Cursor, Read};

fn table(text: &str) -> Table {
    Table::parse("t", text.as_bytes(), &ReadOptions::default()).unwrap()
}

fn open(stream: impl Read + Send + 'static) -> Result<Points, TableError> {
    let (variables, options) = (["x".into(), "y".into()], ReadOptions::default());
    let expected = ExpectedColumns { variables: &variables, are_others: &|_, _| false };
    PointsFile::from_stream("p", Box::new(stream), &options)?.into_points(expected, &options)
}

/// The classes of a list, each as `x y`.
fn points(input: impl Into<Vec<u8>>) -> Result<Vec<String>, TableError> {
    let mut classes = Vec::new();
    for block in open(Cursor::new(input.into()))? {
        classes.extend(block?.classes().map(|class| format!("{} {}", class[0], class[1])));
    }
    Ok(classes)
}

#[test]
fn euler_characteristics_follow_their_rows() {
    let euler = |text: &str| {
        let table = table(text);
        (0..table.len())
            .map(|row| table.euler_characteristic(row).and_then(Int::to_i64))
            .collect::<Vec<_>>()
    };
    // The quintic: chi(k) = 5k(k^2 + 5)/6.
    assert_eq!(
        euler("k,h0,h1,h2,h3\n2,15,0,0,0\n1,5,?,0,0\n-1,0,0,0,5\n"),
        [Some(-5), None, Some(15)]
    );
    assert_eq!(euler("k,chi,h0\n1,,5\n-1,-5,0\n1,5,5\n"), [Some(-5), Some(5)]);
    assert_eq!(euler("k,h0,ind\n-1,0,-5\n"), [Some(-5)]);
    let bundles = r#"<|"LBS" -> {{-1, 1}}, "CohLBS" -> {{0, 5}}, "IndLBS" -> {-5, 5}|>"#;
    assert_eq!(euler(bundles), [Some(-5), Some(5)]);
    assert_eq!(euler("{0 => {1,0,0,1}, 1 => {5,-1,0,0}, 2 => 15}"), [Some(0), None, None]);
}

#[test]
fn missing_classes_survive_a_merge_unless_answered() {
    let first = table("t_mod2,a,h0\n0,0,1\n1,3,?\n0,2,?\n3,3,-1\n0,1,?\n");
    let merged = Table::merge([first, table("a,t_mod2,h0\n2,0,7\n")]).unwrap();
    assert_eq!(merged.unanswered().collect::<Vec<_>>(), [[1, 0], [3, 1]]);
    assert_eq!((merged.location(1).source, merged.location(1).line), (1, 2));
}

#[test]
fn the_source_has_the_hash_of_the_file() {
    let table = Table::parse("some/folder/t.csv", b"a,h0\n0,1\n", &ReadOptions::default()).unwrap();
    assert_eq!(table.sources()[0].name, "t.csv");
    // From sha256sum.
    assert_eq!(
        table.sources()[0].sha256,
        "c1a3fb7c92cb90aa90111109d77b836ede2eab416123ecc1d407ddf12b1428c9"
    );
}

#[test]
fn points_keep_their_order_repeats_and_size() {
    let big = "-1000000000000000000000000000001";
    for text in [
        "x,y\n3,1\nBIG,0\n3,1",
        "Y,X\n1,3\n0,BIG\n1,3",
        "3 1\r\nBIG 0\r\n3 1\r\n",
        "y;h0;x\n1;8;3\n0;;BIG\n1;?;3\n",
        "a,b,reason\n3,1,a wall\nBIG,0,far\n3.0,1,again\n",
        "x,y,h0,movable,steps\n3,1,8,3 1,0\nBIG,0,,,0\n3,1,8,3 1,0\n",
        "\"{3, 1}\"\n\"{BIG, 0}\"\n\"{3, 1}\"\n",
        "{{3, 1}, {BIG, 0}, {3, 1}}",
        "<|{3, 1} -> 8, {BIG, 0} -> 0, {3, 1} -> 8|>",
        "x & y \\\\ 3 & 1 \\\\ BIG & 0 \\\\ 3 & 1",
        "sage: L\n[(3, 1), (BIG, 0), (3, 1)]\nsage: ",
        "(3, 1)\n(BIG, 0)\n(3, 1)\n",
    ] {
        assert_eq!(
            points(text.replace("BIG", big)).unwrap(),
            ["3 1", &format!("{big} 0"), "3 1"],
            "{text}"
        );
    }
    assert!(points("x,y\n").unwrap().is_empty());
}

#[test]
fn points_that_do_not_fit_are_refused() {
    for (text, part) in [
        ("1,2,3\n", "have 3 coordinates, but the model has 2"),
        ("x,y,z\n1,2,3\n", "have 3 coordinates"),
        ("y,z\n1,2\n", "--columns"),
        ("x,y\n1,2\n3\n", "p, line 3: the row is ragged"),
        ("x,y\n1,2\n3,0.5\n", "p, line 3: a coordinate is fractional"),
        ("{{1, 2}, {3}}", "1 coordinate"),
        ("", "no classes"),
    ] {
        let message = points(text).unwrap_err().to_string();
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn points_count_lines_across_blocks() {
    for end in ["\n", "\r\n", "\r"] {
        let rows: String = (0..60_000).map(|x| format!("{x},{}{end}", -x)).collect();
        let expected: Vec<String> = (0..60_000).map(|x| format!("{x} {}", -x)).collect();
        assert!(points(rows.as_str()).unwrap() == expected);
        assert_eq!(points(rows + "1,x").unwrap_err().line(), Some(60_001));
    }
}

#[test]
fn points_arrive_before_an_endless_stream_ends() {
    let blank_lines = std::io::repeat(b'\n');
    let first = open(Cursor::new("1,2\n").chain(blank_lines)).unwrap().next().unwrap().unwrap();
    assert_eq!(first.classes().len(), 1);
    let endless_line = open(std::io::repeat(b'1')).err().unwrap();
    assert!(endless_line.to_string().contains("16 MiB"));
}
