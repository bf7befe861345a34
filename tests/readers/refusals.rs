//! Bad input is refused with the file, the line and the cause.

use super::*;

#[test]
fn bad_rows() {
    let with = |row: &str| format!("{FOUR_ROWS}{row}\n");
    assert_refused(&[
        (with("1,2,7"), "line 6|(1, 2)|h0 = 7|h0 = 6 on line 4"),
        (with("3,3,2.5"), "line 6|fractional"),
        (with("3,3,1/2"), "line 6|fractional"),
        (with("3,3,15.999999999999998"), "line 6|fractional"),
        (with("3,3,-2"), "line 6|negative"),
        (with("3,3,-1e30"), "line 6|negative"),
        (with("3,3,about 16"), "line 6|not a number"),
        (with("3,3,2^4"), "line 6|not a number"),
        (with("3,3,=4*4"), "line 6|not a number"),
        (with("3.5,3,16"), "line 6|coordinate is fractional"),
        (with(",3,16"), "line 6|coordinate is empty"),
        (with("Total,,22"), "line 6|`Total`"),
        (with("#N/A,3,16"), "line 6|`#N/A`"),
        (with("#DIV/0!,3,16"), "line 6|`#DIV/0!`"),
        (with("3,3"), "line 6|ragged"),
        (with("3,3,1,600"), "line 6|ragged"),
        (with("b,a,h0"), "line 6|not a number"),
        ("0,0,1\n1,2,6\n3,16\n".into(), "line 3|ragged"),
        ("0,1\n1,2,6\n3,3,16\n2,4,15\n".into(), "ragged"),
        ("0,x1,1\n1,2,6\n3,3,16\n".into(), "line 1"),
        ("{{{0,0},1},\n{{1},2}}".into(), "line 2|ragged"),
        ("{{{0,0},{1,0,0}},\n{{1,1},{4,0}},\n{{1,2},{6,0,0}}}".into(), "line 2|ragged"),
        ("{{0,0} -> 1,\n{1,1} -> 4 5}".into(), "line 2|not a number"),
        ("[[[0,0],1],\n[[1,1],4 5]]".into(), "line 2|comma"),
        ("{\"a\":1,\"h0\":2}\n{\"a\":2,\"b\":1,\"h0\":6}".into(), "line 2|`b`"),
        ("a,t_mod2,h0\n1,0,3\n1,2,4\n".into(), "line 3|line 2"),
        ("a,a,h0\n1,0,3\n".into(), "two coordinates"),
        ("a,t_mod0,h0\n1,0,3\n".into(), "order"),
        ("t_mod2,h0\n1,3\n".into(), "free coordinate"),
    ]);
}

#[test]
fn truncated_files() {
    let cohomcalg = include_str!("samples/cohomcalg.txt");
    let last_result = cohomcalg.rfind("    dim H").unwrap();
    assert_refused(&[
        ("{{{0,0},1},\n{{1,2},6", "line 2|truncated"),
        ("<|{0,0} -> 1, {1,2} ->", "line 1|truncated"),
        ("{\"a\": 1, \"h0\": 2}\n{\"a\": 2, \"h", "line 2|truncated"),
        ("{{0,0} -> 1} (* to be", "truncated"),
        ("a,b,h0\n0,0,1\n1,2,\"6", "line 3|truncated"),
        ("\"{0, 0}\",1\n\"{1, 2}\",\"{6, 0", "line 2|truncated"),
        ("[[0 0 1]\n ...\n [1 2 6]]", "line 2|truncated"),
        ("   a  b  h0\n0  0  0  1\n.. .. .. ..\n9  1  2  6\n", "line 3|truncated"),
        ("{{{0,0},1}, <<12>>, {{1,2},6}}", "truncated"),
        ("Dict{Any, Any} with 9 entries:\n [0, 0] => 1\n ⋮ => ⋮\n", "line 3|truncated"),
        ("+------+--+\n|{0, 0}|1 |\n+------+--+\n|{2, 4}|1", "line 4|truncated"),
        (&cohomcalg[..last_result], "truncated|11 of the 12"),
        (&cohomcalg[..last_result + 45], "truncated"),
    ]);
    let packed = gzip(FOUR_ROWS.as_bytes());
    assert_refused(&[(&packed[..packed.len() - 4], "gzip|truncated")]);
}

#[test]
fn files_without_a_table() {
    assert_refused(&[
        ("", "no rows"),
        ("a,b,h0\n", "no rows"),
        ("# nothing\n\n", "no rows"),
        ("{}", "no rows"),
        ("a,b,h0\n1,2,?\n", "no rows with a value"),
        ("Dear colleague,\nhere it is.\n", "no rows"),
        ("PK\x03\x04\x14\0", "save the table as CSV"),
        ("\x7fELF\x02\x01\x01\0\0\0\0", "binary"),
        ("{True,{{6,0,0},{{0,1*1}}}}\n", "--integrated|cohomcalg FILE.in"),
        ("{{{1, 2, 0}, {2, 4, 0}}, {{22}, {0}, {0}}}", "sum of several|CohSum"),
        ("<|\"LBS\" -> {{1, 2}, {2, 4}}, \"CohLBS\" -> {{21}, {0}, {0}}|>", "sum of several"),
        (
            "{{{{1, 2}, {2, 4}}, {{21}, {0}, {0}}}, {{{0, 2}, {0, 4}}, {{16}, {0}, {0}}}}",
            "sum of several",
        ),
        ("Table[{{a, b}, Run[\"ls\"]}, {a, 3}, {b, 3}]", "no rows"),
    ]);
}

#[test]
fn limits() {
    assert_refused(&[
        ("[".repeat(100_000), "nested deeper|64"),
        (format!("{{{}1}}", "1 -> ".repeat(100_000)), "nested deeper"),
        (format!("a,h0\n1,{}\n", "9".repeat(10_001)), "line 2|10000 digits"),
        ("{{1} -> 1*^999999999}".into(), "exponent|300"),
        ("a,h0\n1000000000001,1\n".into(), "line 2|10^12"),
        (format!("a,h0\n{},1\n", "9".repeat(30)), "line 2|10^12"),
        (format!("{{{{{}1}} -> 1}}", "1,".repeat(16)), "17 coordinates|16"),
        (format!("a,h0\n{}\n", "1,".repeat(10_001)), "line 2|10000"),
    ]);
}
