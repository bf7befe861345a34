//! Reading tables. The values are those of P1 x P1, h0(a, b) = (a + 1)(b + 1), from Künneth's
//! formula, unless a test says otherwise. The files in `samples` are that surface as Macaulay2 1.21
//! (NormalToricVarieties) and cohomCalg 0.32 printed it; repeated lines of the latter are dropped.

mod ambiguity;
#[cfg(feature = "cli")]
mod command;
mod delimited;
mod documents;
mod grids;
mod literals;
mod merging;
mod parts;
mod properties;
mod refusals;

use moriscope::{ReadOptions, Table};

/// The table that most tests write in some other way.
const FOUR_ROWS: &str = "a,b,h0\n-2,1,0\n0,0,1\n1,2,6\n2,4,15\n";

fn options(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

fn strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|word| word.to_string()).collect()
}

fn csv(table: &Table) -> String {
    let mut bytes = Vec::new();
    table.write_csv(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn read_with(input: impl AsRef<[u8]>, options: &ReadOptions) -> Table {
    match Table::parse("t", input.as_ref(), options) {
        Ok(table) => table,
        Err(error) => panic!("{error}\n{}", String::from_utf8_lossy(input.as_ref())),
    }
}

#[track_caller]
fn read(input: impl AsRef<[u8]>) -> Table {
    read_with(input, &ReadOptions::default())
}

/// The table as CSV, or the refusal.
fn outcome(input: &[u8], options: &ReadOptions) -> String {
    Table::parse("t", input, options).map_or_else(|error| error.to_string(), |table| csv(&table))
}

#[track_caller]
fn assert_all_give(expected: &str, inputs: &[impl AsRef<[u8]>]) {
    let faults = inputs.iter().filter_map(|input| {
        let found = outcome(input.as_ref(), &ReadOptions::default());
        (found != expected)
            .then(|| format!("{:?}\n  gave {found:?}", String::from_utf8_lossy(input.as_ref())))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Each input is refused with a message that holds all the parts between the bars.
#[track_caller]
fn assert_refused(cases: &[(impl AsRef<[u8]>, &str)]) {
    let faults = cases.iter().filter_map(|(input, parts)| {
        let found = outcome(input.as_ref(), &ReadOptions::default());
        let fits = (found.starts_with("t:") || found.starts_with("t, line"))
            && parts.split('|').all(|part| found.contains(part));
        (!fits).then(|| {
            format!(
                "{:?}\n  gave {found:?}",
                String::from_utf8_lossy(&input.as_ref()[..input.as_ref().len().min(200)])
            )
        })
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[track_caller]
fn assert_notice(table: &Table, part: &str) {
    assert!(table.notices().iter().any(|notice| notice.contains(part)), "{:?}", table.notices());
}

/// h0, h1, h2 of O(a, b) on P1 x P1.
fn cohomology(a: i64, b: i64) -> [i64; 3] {
    let line = |degree: i64| [(degree + 1).max(0), (-degree - 1).max(0)];
    let (x, y) = (line(a), line(b));
    [x[0] * y[0], x[0] * y[1] + x[1] * y[0], x[1] * y[1]]
}

/// One line of text for each class of a box.
fn lines(a: [i64; 2], b: [i64; 2], line: impl Fn(i64, i64, [i64; 3]) -> String) -> String {
    let classes = (a[0]..=a[1]).flat_map(|a| (b[0]..=b[1]).map(move |b| (a, b)));
    classes.map(|(a, b)| line(a, b, cohomology(a, b)) + "\n").collect()
}

fn plain_box(a: [i64; 2], b: [i64; 2]) -> String {
    "a,b,h0\n".to_owned() + &lines(a, b, |a, b, [h0, ..]| format!("{a},{b},{h0}"))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
