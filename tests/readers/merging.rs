//! Several files as one table, and tables from rows in memory.

use super::*;
use moriscope::{Int, TableError};

fn merge(first: &str, second: &str) -> Result<Table, TableError> {
    let parse = |name, text: &str| Table::parse(name, text.as_bytes(), &ReadOptions::default());
    Table::merge([parse("one.csv", first)?, parse("two.csv", second)?])
}

#[test]
fn columns_are_matched_by_name_or_else_by_position() {
    let merged = merge("a,b,h0\n1,2,6\n0,0,1\n2,4,?\n", "h0,b,a\n15,4,2\n0,1,-2\n6,2,1\n").unwrap();
    assert_eq!(csv(&merged), FOUR_ROWS);
    assert_notice(&merged, "one.csv: skipped 1 row");
    assert_eq!(csv(&merge("{{1,2} -> 6}", "x,y,h0\n0,0,1\n").unwrap()), "x,y,h0\n0,0,1\n1,2,6\n");
    assert_notice(&merge("p,q,h0\n1,2,6\n", "x,y,h0\n0,0,1\n").unwrap(), "by position");
    // Names that the reader made up must not decide the order.
    assert_eq!(csv(&merge("b,a,h0\n0,0,1\n", "{{1,2} -> 6}").unwrap()), "b,a,h0\n0,0,1\n1,2,6\n");
}

#[test]
fn tables_that_disagree_are_refused() {
    assert_eq!(
        merge(FOUR_ROWS, "a,b,h0\n\n1,2,7\n").unwrap_err().to_string(),
        "two.csv, line 3: the class (1, 2) has h0 = 7 here, but h0 = 6 in one.csv, line 4"
    );
    for other in ["a,h0\n0,1\n", "a,t_mod2,h0\n0,0,1\n", "b,c,h0\n0,0,1\n"] {
        assert!(merge(FOUR_ROWS, other).unwrap_err().to_string().contains("cannot be merged"));
    }
}

#[test]
fn rows_in_memory_are_checked() {
    let build = |rows: &[(&[i64], i64)]| {
        let rows = rows.iter().map(|(class, h0)| (class.to_vec(), Int::from(*h0)));
        Table::from_rows(strings(&["a", "t_mod3"]), vec![3], rows).map(|table| csv(&table))
    };
    assert_eq!(build(&[]).unwrap(), "a,t_mod3,h0\n");
    assert_eq!(
        build(&[(&[1, -1], 4), (&[0, 0], 1), (&[1, 2], 4)]).unwrap(),
        "a,t_mod3,h0\n0,0,1\n1,2,4\n"
    );
    assert!(build(&[(&[1, -1], 4), (&[1, 2], 5)]).is_err());
    assert!(build(&[(&[1], 4)]).is_err());
    assert!(build(&[(&[1, 0], -1)]).is_err());
    assert!(build(&[(&[i64::MIN, 0], 1)]).is_err());
}
