//! CSV as people and spreadsheets save it.

use super::*;

#[test]
fn separators_quotes_and_line_ends() {
    let with = |separator: &str| FOUR_ROWS.replace(',', separator);
    assert_all_give(
        FOUR_ROWS,
        &[";", "\t", "|", " ", "   ", ", ", " ; ", "\t\t ", ":", " & "].map(with),
    );
    assert_all_give(
        FOUR_ROWS,
        &["\r\n", "\r", "\r\r\n", ",\n", " \n", "\n\n", ",,\n,,,\n"]
            .map(|end| FOUR_ROWS.replace('\n', end)),
    );
    assert_all_give(
        FOUR_ROWS,
        &[
            FOUR_ROWS.trim_end(),
            "\"a\",\"b\",\"h0\"\n\"-2\",\"1\",\"0\"\n\"0\", \"0\", \"1\"\n1,2,\" 6\"\n2,4,15",
            "sep=;\na;b;h0\n-2;1;0\n0;0;1\n1;2;6\n2;4;15\n",
            "```\n| a | b | h0 |\n|--:|--:|:--|\n| -2 | 1 | 0 |\n| 0 | 0 | 1 |\n| 1 | 2 | 6 |\n| 2 | 4 | 15 |\n```\n",
            "a\t\tb\t\th0\n-2\t1\t\t0\n0\t\t0\t1\n1\t2\t6\n2\t4\t\t15\n",
            "a,b,h0\n2,4,15\n1,2,6\na,b,h0\n0,0,1\n-2,1,0\n1,2,6\n",
        ],
    );
}

#[test]
fn titles_comments_and_headers() {
    let rows = FOUR_ROWS.strip_prefix("a,b,h0\n").unwrap();
    let above = [
        "",
        "# a,b,h0\n",
        "# made today\n# a b h0\n",
        "Values of h0 on P1xP1\n",
        "CICY 7887\n\n",
        "Quintic (2024)\n\na,b,h0\n",
        "Report,,\n,,\na,b,h0\n",
        "Exported,2024\nrank,2\na,b,h0\n",
        "% c\n// c\n-- c\n(* c *)\na,b,h0\n",
        "h0 values\na,b,h0\n---------\n",
        "class,,value\na,b,h0\n",
        "X(2,4) in P1xP3\na,b,h0\n",
        "[Data]\na,b,h0\n",
        "P4[5]\n",
        "2024 run\n",
    ];
    assert_all_give(FOUR_ROWS, &above.map(|top| format!("{top}{rows}")));
    let spellings = [
        "H0",
        "h^0",
        "h⁰",
        "h_0",
        "$h^{0}$",
        "\"h0(X, L)\"",
        "h^0(X,O(D))",
        "dim H^0",
        "hh^0",
        "value",
    ];
    assert_all_give(FOUR_ROWS, &spellings.map(|h0| format!("a,b,{h0}\n{rows}")));
}

#[test]
fn columns_that_are_no_coordinates() {
    assert_all_give(
        FOUR_ROWS,
        &[
            "h0,a,b\n0,-2,1\n1,0,0\n6,1,2\n15,2,4\n",
            "a,chi,h0,b,h1\n-2,-2,0,1,2\n0,1,1,0,0\n1,6,6,2,0\n2,15,15,4,0\n",
            ",a,b,h0\n0,-2,1,0\n1,0,0,1\n5,1,2,6\n7,2,4,15\n",
            "h0,a,b,\n0,-2,1,0\n1,0,0,1\n6,1,2,2\n15,2,4,3\n",
            "Unnamed: 0,a,b,h0,time\n0,-2,1,0,1\n1,0,0,1,1\n2,1,2,6,2\n3,2,4,15,9\n",
            "a,b,h0,cpu,who\n-2,1,0,0.25,\"me,\nthen \"\"you\"\"\"\n0,0,1,0.5\n1,2,6,1.5,it's (so\n2,4,15,2.0,x\n",
            "   a  b  h0\n0 -2  1   0\n1  0  0   1\n2  1  2   6\n3  2  4  15\n\n[4 rows x 3 columns]\n",
            ",0,1,2\n0,-2,1,0\n1,0,0,1\n2,1,2,6\n3,2,4,15\n",
            "   0  1   2\n0 -2  1   0\n1  0  0   1\n2  1  2   6\n3  2  4  15\n",
            "0,1,2\n-2,1,0\n0,0,1\n1,2,6\n2,4,15\n",
            "\n,a,b,h0\n,-2,1,0\n,0,0,1 # the origin\n,1,2,6\n,2,4,15\n",
            "class,h0\n\"(-2, 1)\",0\n\"(0, 0)\",1\n\"[1 2]\",6\n{2, 4},15\n",
            "class,h0\n\"-2,1\",0\n\"0,0\",1\n1 2,6\n\"2, 4\",15\n",
            "\"{-2, 1}\",\"{{0}, {2}, {0}}\"\n\"{0, 0}\",\"{{1}, {0}, {0}}\"\n\"{1, 2}\",6\n\"{2, 4}\",\"{15, 0, 0}\"\n",
        ],
    );
    assert_eq!(csv(&read("H1,H2,h0,h1\n1,2,6,0\n")), "H1,H2,h0\n1,2,6\n");
    assert_notice(&read("a,b,h0,time\n1,2,6,3\n"), "`time`");
}

#[test]
fn flags_choose_and_name_columns() {
    let chosen = options(|o| (o.columns, o.h0_column) = (strings(&["y", "1"]), Some("N".into())));
    assert_eq!(csv(&read_with("x,degree,y,n\n1,3,2,6\n", &chosen)), "y,x,h0\n2,1,6\n");
    assert_eq!(read("A,T_MOD2,H0\n1,3,4\n").torsion(), [2]);
    let named = options(|o| o.names = strings(&["t_mod2", "k"]));
    let table = read_with("-1 3 4 0\n", &named);
    assert_eq!((csv(&table).as_str(), table.torsion()), ("k,t_mod2,h0\n3,1,4\n", &[2][..]));
}

#[test]
fn numbers_in_every_spelling() {
    let fifteen = [
        "15.0",
        "15.",
        "1.5e+01",
        "1.500000000000000000E+01",
        "+15",
        "015",
        "150e-1",
        "1.5*^1",
        "15.000",
        "１５",
        "\"15,0\"",
    ];
    assert_all_give(FOUR_ROWS, &fifteen.map(|number| FOUR_ROWS.replace("15", number)));
    assert_all_give(
        FOUR_ROWS,
        &["−2", "–2", "-2.0", "-2e0"].map(|number| FOUR_ROWS.replace("-2", number)),
    );
    assert_all_give(
        FOUR_ROWS,
        &[
            "a;b;h0\n-2,0;1,0;0,0\n0,0;0,0;1,0\n1,0;2,0;6,0\n2,0;4,0;1,5E+01\n",
            "-2,0 1,0 0,0\n0,0 0,0 1,0\n1,0 2,0 6,0\n2,0 4,0 15,0\n",
            "a;b;h0\n-2;1;0,000\n0;0;1,000\n1;2;6,000\n2;4;15,000\n",
        ],
    );
    assert_all_give(
        "a,b,h0\n0,0,1\n99,9,1000\n100,100,10201\n1000,1000,1002001\n",
        &[
            "a,b,h0\n0,0,1\n99,9,\"1,000\"\n100,100,\"10,201\"\n1000,1000,\"1,002,001\"\n",
            "a;b;h0\n0;0;1\n99;9;1.000\n100;100;10.201\n1.000;1.000;1.002.001\n",
            "a;b;h0\n0;0;1,0\n99;9;1.000,0\n100;100;10.201\n1000;1000;1.002.001,00\n",
            "a\tb\th0\n0\t0\t1\n99\t9\t1\u{a0}000\n100\t100\t10 201\n1'000\t1'000\t1\u{202f}002\u{202f}001\n",
            "a,b,h0\n0,0,1\n99,9,1e3\n100,100,1.0201e4\n1000,1000,1.002001e+06\n",
        ],
    );
    let huge = "a,h0\n1,123456789012345678901234567890\n";
    assert_eq!(csv(&read(huge)), huge);
}

#[test]
fn encodings_and_gzip() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{}", FOUR_ROWS.replace('-', "−"));
    assert_all_give(
        FOUR_ROWS,
        &[
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(FOUR_ROWS, u16::to_le_bytes),
            gzip(FOUR_ROWS.as_bytes()),
            gzip(&utf16(&marked, u16::to_le_bytes)),
            [gzip(&FOUR_ROWS.as_bytes()[..9]), gzip(&FOUR_ROWS.as_bytes()[9..])].concat(),
            b"# K\xe4hler\na,b,h0\n\x962,1,0\n0,0,1\n1,2,6\n2,4,15\n".to_vec(),
        ],
    );
    let legacy = b"\xe0,h0\n0,1\n";
    assert_notice(&read(legacy), "--encoding");
    assert_eq!(
        read_with(legacy, &options(|o| o.encoding = Some("windows-1251".into()))).variables(),
        ["\u{430}"]
    );
}

#[test]
fn missing_values_are_skipped_and_counted() {
    let missing = [
        "",
        "NaN",
        "nan",
        "null",
        "None",
        "?",
        "-1",
        "-1.0",
        "$Aborted",
        "$Failed",
        "#N/A",
        "NA",
        "a_3+12",
        "12 + 2*x",
        "\"Missing[\"\"NotAvailable\"\"]\"",
        "\"{$Aborted, 0, 0}\"",
        "\"{}\"",
    ];
    for value in missing {
        let table = read(format!("{FOUR_ROWS}5,5,{value}\n6,6,{value}\n"));
        assert_eq!(csv(&table), FOUR_ROWS, "{value}");
        assert_eq!(table.notices(), ["t: skipped 2 rows whose value is missing (lines 6, 7)"]);
    }
    assert_eq!(csv(&read(format!("{FOUR_ROWS}1,2,?\n"))), FOUR_ROWS);
}

#[test]
fn floats_that_may_be_rounded_are_skipped() {
    for value in
        ["9007199254740992.0", "1e300", "1.8446744073709552e+19", "1.23457e+06", "1.23E+11", "inf"]
    {
        let table = read(format!("{FOUR_ROWS}5,5,{value}\n"));
        assert_eq!(csv(&table), FOUR_ROWS, "{value}");
        assert_notice(&table, "1 row whose value is too large to be exact (line 6)");
    }
    assert_eq!(csv(&read("a,h0\n1,9007199254740991.0\n")), "a,h0\n1,9007199254740991\n");
}

#[test]
fn names_that_look_like_formulae_stay_text() {
    let written = "'=1+1,\"<b>,\"\"\",h0\n1,2,6\n";
    let table = read("=1+1,\"<b>,\"\"\",h0\n1,2,6\n");
    assert_eq!(csv(&table), written);
    assert_eq!(read(written).variables(), ["=1+1", "<b>,\""]);
}

#[test]
fn a_long_table_keeps_its_rows_and_line_numbers() {
    let (top, bottom) = (plain_box([0, 239], [0, 399]), plain_box([240, 259], [0, 399]));
    let bottom = bottom.strip_prefix("a,b,h0\n").unwrap();
    assert!(top.len() > 1 << 20);
    assert!(csv(&read(format!("{top}# a pause\n{bottom}"))) == top.clone() + bottom);
    assert_refused(&[(format!("{top}{bottom}200,0,7\n"), "line 104002|on line 80002")]);
}
