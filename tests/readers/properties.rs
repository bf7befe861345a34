//! Seeded properties: every syntax gives back the rows written in it, and no input panics.

use super::*;
use moriscope::Format;
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

type Rows = Vec<(Vec<i64>, u128)>;

/// Distinct classes in random order, from boxes that exercise each way of sorting.
fn rows() -> impl Strategy<Value = Rows> {
    (1..=6usize, select(vec![2i64, 30, 1_000_000_000_000])).prop_flat_map(|(rank, size)| {
        let value = prop_oneof![0..50u128, any::<u128>()];
        btree_map(vec(-size..=size, rank), value, 3..40).prop_map(Rows::from_iter).prop_shuffle()
    })
}

fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn delimited(rows: &Rows, separator: &str) -> String {
    let header = join(["a", "b", "c", "d", "e", "f"].iter().take(rows[0].0.len()), separator);
    let line =
        |(class, h0): &(Vec<i64>, u128)| format!("{}{separator}{h0}\n", join(class, separator));
    format!("{header}{separator}h0\n{}", join(rows.iter().map(line), ""))
}

/// The opening, the pattern of a row, what stands between rows, and the closing.
const BRACKETED: [[&str; 4]; 7] = [
    ["new HashTable from {", "{C} => {V, 0, 0}", ", ", "}"],
    ["<|", "{C} -> {{V}, {0}, {0}, {0}}", ",\n ", "|>"],
    ["{", "{{C}, V}", ", ", "}"],
    ["[", "[[C], [V, 0, 0, 0]]", ",", "]"],
    ["{", "(C,): V", ", ", "}"],
    ["Dict(", "[C] => ZZRingElem[V, 0]", ", ", ")"],
    ["[", "{\"class\": [C], \"h0\": V}", ",\n", "]"],
];
const LINE_BY_LINE: [[&str; 4]; 7] = [
    ["", "\"{C} -> V\"", "\n", "\n"],
    ["sage: table()\n", "O(C): V", "\n", "\nsage: "],
    ["\\begin{array}{cc}", "$O(C)$ & V", " \\\\\n", "\\end{array}"],
    ["", "[C] [V 0 0 0]", "\n", ""],
    ["", "\"{C}\",\"{{V}, {0}}\"", "\r\n", "\r\n"],
    ["+---+\n", "|{C}|V |", "\n+---+\n", "\n+---+\n"],
    ["", "    dim H^i(A; O( C )) = ( V,   0 )", "\n\n", "\n"],
];

fn written(rows: &Rows, [open, row, between, close]: [&str; 4]) -> String {
    let fill = |(class, h0): &(Vec<i64>, u128)| {
        row.replace('C', &join(class, ", ")).replace('V', &h0.to_string())
    };
    format!("{open}{}{close}", join(rows.iter().map(fill), between))
}

fn syntaxes() -> impl Strategy<Value = [&'static str; 4]> {
    select([&BRACKETED[..], &LINE_BY_LINE[..]].concat())
}

fn read_every_way(bytes: &[u8]) {
    for format in [None, Some(Format::Delimited), Some(Format::Literal), Some(Format::CohomCalg)] {
        for origin in [None, Some(vec![0, 0])] {
            match Table::parse("t", bytes, &options(|o| (o.format, o.origin) = (format, origin))) {
                Ok(table) => assert!(!table.is_empty()),
                Err(error) => assert!(error.to_string().starts_with('t')),
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_syntax_gives_the_sorted_rows(
        rows in rows(),
        syntax in syntaxes(),
        separator in select(vec![",", ";", "\t", " ", " | "]),
    ) {
        let mut sorted = rows.clone();
        sorted.sort();
        let expected = delimited(&sorted, ",");
        prop_assert_eq!(&csv(&read(written(&rows, syntax))), &expected);
        let twice = [&rows[..], &rows[1..]].concat();
        prop_assert_eq!(&csv(&read(delimited(&twice, separator))), &expected);
    }

    #[test]
    fn a_cut_literal_is_refused(rows in rows(), syntax in select(&BRACKETED[..]), cut: Index) {
        let text = written(&rows, syntax);
        let cut = &text.as_bytes()[..cut.index(text.len())];
        prop_assert!(Table::parse("t", cut, &ReadOptions::default()).is_err());
    }

    #[test]
    fn arbitrary_bytes_never_panic(bytes in vec(any::<u8>(), 0..200)) {
        read_every_way(&bytes);
    }

    #[test]
    fn damaged_files_never_panic(
        rows in rows(),
        syntax in syntaxes(),
        damage in vec((any::<Index>(), select(&b"{}[]()<|>,;:=-.e\"'\\*# \n0\xff"[..])), 1..6),
    ) {
        for mut bytes in [written(&rows, syntax).into_bytes(), delimited(&rows, ",").into_bytes()] {
            for (place, byte) in &damage {
                *place.get_mut(&mut bytes) = *byte;
            }
            read_every_way(&bytes);
        }
    }
}
