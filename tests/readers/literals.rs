//! Values as Macaulay2, the Wolfram Language, Python, Julia and cohomCalg print them, and JSON.

use super::*;

#[test]
fn output_of_the_programs_themselves() {
    assert_all_give(
        &plain_box([-2, 1], [-1, 1]),
        &[
            include_str!("samples/cohomcalg.txt"),
            include_str!("samples/m2-session-external.txt"),
            include_str!("samples/m2-session-hashtable.txt"),
            include_str!("samples/m2-session-list.txt"),
            include_str!("samples/m2-session-netlist.txt"),
        ],
    );
    let table = read(include_str!("samples/m2-session-unknowns.txt"));
    assert_eq!(csv(&table), "a,b,h0\n0,0,1\n1,1,4\n");
    assert_notice(&table, "1 row whose value is missing (line 16)");
    let matrix = read_with(
        include_str!("samples/m2-session-wide-matrix.txt"),
        &options(|o| o.origin = Some(vec![0, 0])),
    );
    assert_eq!(csv(&matrix), plain_box([0, 1], [0, 29]));
}

#[test]
fn macaulay2() {
    assert_all_give(
        FOUR_ROWS,
        &[
            "hashTable {(-2,1) => 0, (0,0) => 1, (1,2) => 6, (2,4) => 15}",
            "H = new MutableHashTable from {{-2,1} => 0, {0,0} => 1, -- c\n {1,2} => 6, -* c *- {2,4} => 15};",
            "{((-2,1),{0,2,0}), ((0,0),{1,0,0}), ((1,2),{6,0,0}), ((2,4),{15,0,0})}",
            "{{{-2,1},0}, {{0,0},1}, {{3,3},}, {{1,2},6}, {{2,4},15}, {{4,4},{,0,0}}}",
            "{(-2,1) => 0, (0,0) => 1, (3,3) => , (1,2) => 6, (4,4) => {2*a_3+12,a_3}, (2,4) => 15}",
            "{{{-2, 1}, 0}}\n{{{0, 0}, 1} }\n{{{1, 2}, 6} }\n{{{2, 4}, 15}}\n",
            "{-2, 1}0\n{0, 0} 1\n{1, 2} 6\n{2, 4} 15\n",
            "+--+-+--+\n|a |b|h0|\n+--+-+--+\n|-2|1|0 |\n|0 |0|1 |\n|1 |2|6 |\n|2 |4|15|\n+--+-+--+\n",
            "o1 = {{1, 0}, {0, 1}}\n\no1 : List\n\no2 = {{{-2,1},0},{{0,0},1},{{1,2},6},{{2,4},1\n     5}}\n",
            "{{{-2, 1}, 0}, {{0, 0}, 1}, {{1,\n------------------------------\n2}, 6}, {{2, 4}, 15}}\n",
        ],
    );
    assert_eq!(csv(&read("{1:(0) => 1, 1:(1) => 5}")), "a,h0\n0,1\n1,5\n");
}

#[test]
fn wolfram() {
    assert_all_give(
        FOUR_ROWS,
        &[
            "(* a (* nested *)\n 1, 2 *)\n{{-2, 1, 0}, {0, 0, 1}, {1, 2, 6}, {2, 4, 1\\\n  5}}",
            "data = {{-2, 1} -> 0, {0, 0} -> 1., {1, 2} :> 6.`20., {2, 4} -> 1.5*^1};",
            "Association[{-2, 1} → 0, {0, 0} ⇾ 1, {1, 2} \\[Rule] 6, Rule[{2, 4}, 15]]",
            "<|{-2,1}->0,{0,0}->1,{3,3}->$Aborted,{1,2}->6,{4,4}->Missing[\"a, ]\"],{5,5}->2 + 3 x[1],{2,4}->15|>",
            "{{{{-2}, {1}}, {{0}, {2}}}, {{{0}, {0}}, {{1}, {0}}}, $Failed, {{{1}, {2}}, {{6}, {0}}}, {{{2}, {4}}, {{15}, {0}}}}",
            "{{{-2, 0, 1, 2}, {1, 0, 2, 4}}, {{0, 1, 6, 15}, {2, 0, 0, 0}, {0, 0, 0, 0}}}",
            "<|\"Conf\" -> {{1}, {1}}, \"LBS\" -> {{-2, 0, 1, 2}, {1, 0, 2, 4}}, \"CohLBS\" -> {{0, 1, 6, 15}, {2, 0, 0, 0}}|>",
            "{{\"a\", \"b\", \"h0\"}, {-2, 1, 0}, {0, 0, 1}, {1, 2, 6}, {2, 4, 15}}",
            "In[1]:= AbsoluteTiming[t]\n\nOut[1]= {0.02, {{-2, 1, 0}, {0, 0, 1},\n \n>    {1, 2, 6}, {2, 4, 15}}}\n\nIn[2]:= ",
            "{{-2, 1}, 0}\n{{0, 0}, 1}\n{{1, 2},\n 6}\n{{2, 4}, 15}\n",
            "h0[-2, 1] = 0\nh0[0, 0] = 1\nh0[1, 2] = 6\nh0[2, 4] = 15\n",
            "{-2, 1}\t0\n{0, 0}\t1\n{3, 3}\t\n{1, 2}\t6\n{2, 4}\t15\n",
        ],
    );
    assert_eq!(csv(&read("{{1} -> 2*^20}")), "a,h0\n1,200000000000000000000\n");
}

#[test]
fn nested_tables_of_any_block_size() {
    for (a, b) in [(1, 1), (1, 2), (2, 1), (3, 3), (1, 8), (8, 1)] {
        type Form = fn(i64, i64, [i64; 3]) -> String;
        let forms: [Form; 3] = [
            |a, b, [h0, ..]| format!("{{{a}, {b}, {h0}}}"),
            |a, b, [h0, h1, h2]| format!("{{{{{a}, {b}}}, {{{h0}, {h1}, {h2}}}}}"),
            |a, b, [h0, h1, _]| format!("{{{{{a}, {b}}}, {{{h0}, {h1}}}}}"),
        ];
        let nested = forms.map(|form| {
            let block =
                |a| format!("{{{}}}", lines([a, a], [0, b], form).trim_end().replace('\n', ", "));
            format!("{{{}}}", (0..=a).map(block).collect::<Vec<_>>().join(", "))
        });
        assert_all_give(&plain_box([0, a], [0, b]), &nested);
    }
}

/// On the tetraquadric, h0 = 2 e3 + 2 e1 for ample classes, by Riemann-Roch.
#[test]
fn as_many_coordinates_as_cohomology_groups() {
    assert_all_give(
        "a,b,c,d,h0\n1,1,1,1,16\n1,1,1,2,24\n1,1,2,2,36\n",
        &[
            "{{{1,1,1,1},{16,0,0,0}}, {{1,1,1,2},{24,0,0,0}}, {{1,1,2,2},{36,0,0,0}}}",
            "{{{1,1,1},{1,1,1},{1,1,2},{1,2,2}}, {{16,24,36},{0,0,0},{0,0,0},{0,0,0}}}",
        ],
    );
}

#[test]
fn python_julia_and_json() {
    assert_all_give(
        FOUR_ROWS,
        &[
            "{(-2, 1): array([0., 2., 0.]), (0, 0): array([1, 0, 0], dtype=int32), (1, 2): np.float64(6.0), (np.int64(2), 4): 15, (3, 3): None}",
            "[[-2.  1.  0.]\n [ 0.  0.  1.]\n [ 1.  2.  6.]\n [ 3.  3. nan]\n [ 2.  4. 15.]]",
            "array([[-2,  1,  0],\n       [ 0,  0,  1],\n       [ 1,  2,  6],\n       [ 2,  4, 15]], shape=(4, 3))",
            "[-2  1] [0. 2. 0.]\n[0 0] [1. 0. 0.]\n[1 2] [6. 0.\n 0.]\n[2 4] [1.5e+01 0.0e+00 0.0e+00]\n",
            "-2 1 [0. 2. 0.]\n0 0 [1. 0. 0.]\n1 2 [6. 0. 0.]\n2 4 [15.  0.  0.]\n",
            "a=-2, b=1, h0=0\na=0, b=0, h0=1\na=1, b=2, h0=6\na=2, b=4, h0=15\n",
            "(-2, 1): 0\n(0, 0): 1\n(1, 2): 6\n(2, 4): 15\n",
            "O(-2,1): [0, 2, 0]\nO(0,0): [1, 0, 0]\nO(1,2): [6, 0, 0]\nO(2,4): [15, 0, 0]\n",
            "Dict{Tuple{Int64, Int64}, Union{Missing, Int64}}((-2, 1) => 0, (0, 0) => 1, (3, 3) => missing, (1, 2) => 6, (2, 4) => 15)",
            "julia> d\nDict{Vector{Int64}, Int64} with 4 entries:\n  [-2, 1] => 0\n  [0, 0]  => 1\n  [1, 2]  => 6\n  [2, 4]  => 15\n",
            "[-2 1 0; 0 0 1; 1 2 6; 2 4 15]",
            "[(a = -2, b = 1, h0 = 0), (a = 0, b = 0, h0 = 1), (a = 1, b = 2, h0 = 6), (a = 2, b = 4, h0 = 15)]",
            r#"{"-2,1": 0, "(0, 0)": [1, 0, 0], "[1, 2]": "6", "2 4": {"h0": 15}, "3,3": null}"#,
            r#"{"-2": {"1": 0}, "0": {"0": 1}, "1": {"2": 6}, "2": {"4": 15}}"#,
            "{\"a\":-2,\"b\":1,\"h0\":0}\n{\"h0\":1,\"b\":0,\"a\":0}\n{\"a\":3,\"b\":3}\n{\"a\":1,\"b\":2,\"h0\":6,\"by\":\"me\"}\n{\"a\":2,\"b\":4,\"h0\":15}",
            r#"{"name": "P1xP1", "dim": 2, "rows": [{"class": [-2,1], "cohomology": [0,2]}, {"class": [0,0], "cohomology": [1,0]},
            {"class": [1,2], "cohomology": [6,0]}, {"class": [2,4], "cohomology": [15,0]},]}"#,
            r#"{"a": [-2,0,1,2], "b": [1,0,2,4], "h0": [0,1,6,15], "name": "x"}"#,
            r#"{"classes": [[-2,1],[0,0],[1,2],[2,4]], "cohomology": [[0,2,0],[1,0,0],[6,0,0],[15,0,0]]}"#,
            r#"{"a":{"0":-2,"1":0,"2":1,"3":2},"b":{"0":1,"1":0,"2":2,"3":4},"h0":{"0":0,"1":1,"2":6,"3":15}}"#,
            r#"{"0":{"a":-2,"b":1,"h0":0},"1":{"a":0,"b":0,"h0":1},"2":{"a":1,"b":2,"h0":6},"3":{"a":2,"b":4,"h0":15}}"#,
            r#"{"columns":["a","b","h0"],"index":[0,1,2,3],"data":[[-2,1,0],[0,0,1],[1,2,6],[2,4,15]]}"#,
            r#"{"values": [[[-2,1],0],[[0,0],1],[[1,2],6],[[2,4],15]]}"#,
            "[\n  [\n    [-2, 1],\n    0\n  ],\n  [[0, 0], 1], [[1, 2], 6], [[2, 4], 15]\n]",
        ],
    );
}

#[test]
fn matrices_with_an_origin() {
    let origin = options(|o| o.origin = Some(vec![-1, 0]));
    for matrix in [
        "| 0 0 |\n| 1 2 |\n| 2 4 |\n",
        "matrix {{0, 0}, {1, 2}, {2, 4}}",
        "map(ZZ^3,ZZ^2,{{0, 0}, {1, 2}, {2, 4}})",
        "m = {{{0,0,0}, {0,0,0}}, {{1,0,0}, {2,0,0}}, {{2,0,0}, {4,0,0}}};",
        "0,0\n1,2\n2,4\n",
        "+-+-+\n|0|0|\n+-+-+\n|1|2|\n+-+-+\n|2|4|\n+-+-+\n",
        "[[0 0]\n [1 2]\n [2 4]]",
    ] {
        assert_eq!(csv(&read_with(matrix, &origin)), plain_box([-1, 1], [0, 1]), "{matrix}");
    }
    assert!(outcome(b"[[0 0]\n [1 2]]\n[[3 0]\n [0 0]]", &origin).contains("second matrix"));
    assert!(outcome(b",0,2,5\n0,1,3,6\n1,2,6,12\n", &origin).contains("equal steps"));
    assert!(outcome(b"{{0, 0}, {1}}", &origin).contains("ragged"));
    assert!(outcome(FOUR_ROWS.as_bytes(), &origin).contains("has a header"));
    let line = options(|o| o.origin = Some(vec![0]));
    for list in ["{1, 2, 3}", "1\n2\n3\n", "1 2 3\n"] {
        assert_eq!(csv(&read_with(list, &line)), "a,h0\n0,1\n1,2\n2,3\n");
    }
    assert!(outcome(b"{{1, 2, 3}, {2, 4, 6}}", &line).contains("one axis for each"));
}

#[test]
fn undetermined_results_of_cohomcalg_are_missing() {
    let table = read(
        "dim H^i(A; O( 1, 2 )) = ( 6, 0, 0 )\ndim H^i(A; O( 3, 3 )) has 2 ambiguous solutions\n",
    );
    assert_eq!(csv(&table), "a,b,h0\n1,2,6\n");
    assert_notice(&table, "missing (line 2)");
}

#[test]
fn a_result_of_cohomcalg_is_never_a_matrix() {
    let result = "dim H^i(A; O( 1, 2, 0 )) = ( 6, 0, 0 )";
    for origin in [None, Some(vec![0, 0])] {
        assert_eq!(csv(&read_with(result, &options(|o| o.origin = origin))), "a,b,c,h0\n1,2,0,6\n");
    }
}

#[test]
fn one_entry_to_a_cell_or_line() {
    let each = |pattern: &str| {
        let rows = [["-2", "1", "0"], ["0", "0", "1"], ["1", "2", "6"], ["2", "4", "15"]];
        rows.map(|[a, b, h0]| pattern.replace("@a", a).replace("@b", b).replace("@v", h0)).concat()
    };
    let patterns = [
        "\"{@a, @b} -> @v\"\n",
        "\"{@a, @b, @v}\"\n",
        "\"{{@a, @b}, {@v, 0, 0}}\",",
        "+----------+\n|(@a, @b) => {@v, 0, 0}|\n",
        "+----------+\n|((@a, @b), @v)|\n",
        "O(@a,@b): @v\n",
        "O(@a, @b)  @v\n",
        "O(@a,@b): h0 = @v, h1 = 0\n",
        "(@a, @b): {0: @v, 1: 0, 2: 0}\n",
        "h0(O(@a,@b))=@v\n",
        "h^0(X, O_X(@a, @b)) = @v\n",
        "L = (@a, @b), h0 = @v\n",
        "<|\"LBS\" -> {{@a}, {@b}}, \"IndLBS\" -> 7, \"CohLBS\" -> {{@v}, {0}}|>\n",
    ];
    assert_all_give(FOUR_ROWS, &patterns.map(each));
    for (separator, quote) in [(",", "\""), ("\t", "")] {
        for last in [1, 2] {
            let cell = |a, b, [h0, ..]: [i64; 3]| format!("{quote}{{{a}, {b}, {h0}}}{quote}");
            let row = |a| lines([a, a], [0, last], cell).trim_end().replace('\n', separator) + "\n";
            assert_all_give(&plain_box([0, 2], [0, last]), &[(0..=2).map(row).collect::<String>()]);
        }
    }
    assert_notice(&read(format!("Results\n{}", each(patterns[0]))), "text above line 2");
    assert_eq!(csv(&read("{1 : (0) => 1, 1 : (1) => 5}")), "a,h0\n0,1\n1,5\n");
}

#[test]
fn a_long_line_of_json_is_one_whatever_its_length() {
    for padding in 960..1000 {
        let text =
            format!(r#"[{{"by": "{}", "a": 0, "b": 0, "h": [1, 0, 0]}}]"#, "x".repeat(padding));
        assert_eq!(csv(&read(text)), "a,b,h0\n0,0,1\n");
    }
}
