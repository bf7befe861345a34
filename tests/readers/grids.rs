//! Grids with their coordinates in the margins.

use super::*;

#[test]
fn margins_in_every_syntax() {
    assert_all_give(
        &plain_box([-1, 1], [-1, 1]),
        &[
            ",-1,0,1\n-1,0,0,0\n0,0,1,2\n1,0,2,4\n",
            "Sections on P1xP1\n\na\\b;-1;0;1;;\n1;0;2;4;;\n0;0;1;2;;\n-1;0;0;0;;\n",
            "a,-1,0,1\n-1,0.0,0.0,0.0\n0,0.0,1.0,2.0\n1,0.0,2.0,4.0\n",
            "h0,1,0,-1\n-1,0,0,0\n0,2,1,0\n1,4,2,0\n",
            "b   -1  0  1\na\n-1   0  0  0\n 0   0  1  2\n 1   0  2  4\n",
            ",h0,h0,h0\nb,-1,0,1\na,,,\n-1,0,0,0\n0,0,1,2\n1,0,2,4\n",
            "     -1   0   1\n\n-1   0    0   0\n\n0    0    1   2\n\n1    0    2   4\n",
            "a \\ b  -1 0 1\n-1 0 0 0\n0 0 1 2\n1 0 2 4\n",
            "\t-1\t0\t1\n-1\t0\t0\t0\n0\t0\t1\t2\n1\t0\t2\t4\n",
            "| a/b | -1 | 0 | 1 |\n|---|---|---|---|\n| -1 | 0 | 0 | 0 |\n| 0 | 0 | 1 | 2 |\n| 1 | 0 | 2 | 4 |\n",
            ",b=-1,b=0,b=1\na=-1,0,0,0\na=0,0,1,2\na=1,0,2,4\n",
            "1,0,2,4\n0,0,1,2\n-1,0,0,0\n,-1,0,1\n",
            "{{\"\", -1, 0, 1}, {-1, 0, 0, 0}, {0, 0, 1, 2}, {1, 0, 2, 4}}",
            "t = [[None, -1, 0, 1], [-1, [0,0], [0,0], [0,0]], [0, [0,0], [1,0], [2,0]], [1, [0,0], [2,0], [4,0]]]",
            "TableForm[{{0, 0, 0}, {0, 1, 2}, {0, 2, 4}}, TableHeadings -> {{-1, 0, 1}, {-1, 0, 1}}]",
            r#"{"columns":[-1,0,1],"index":[-1,0,1],"data":[[0,0,0],[0,1,2],[0,2,4]]}"#,
        ],
    );
}

#[test]
fn the_corner_says_which_coordinate_runs_down() {
    let rows = ",1,2,3\n0,2,3,4\n1,4,6,8\n";
    assert_eq!(csv(&read(format!("a\\b{rows}"))), plain_box([0, 1], [1, 3]));
    assert_eq!(csv(&read(format!("b\\a{rows}"))), plain_box([1, 3], [0, 1]));
    assert!(csv(&read(format!("k2{rows}"))).starts_with("k1,k2,h0\n1,0,2\n"));
    assert!(csv(&read(format!("H/E{rows}"))).starts_with("H,E,h0\n0,1,2\n"));
}

#[test]
fn margins_from_zero_are_coordinates_or_numbering() {
    let (grid, shifted) = (",0,1,2\n0,1,2,3\n1,2,4,6\n", ",0,1,2\n0,0,0,0\n1,0,1,2\n2,0,2,4\n");
    let at = |a, b| options(|o| o.origin = Some(vec![a, b]));
    assert_eq!(csv(&read(grid)), plain_box([0, 1], [0, 2]));
    assert_eq!(csv(&read_with(grid, &at(0, 0))), plain_box([0, 1], [0, 2]));
    assert_refused(&[
        (shifted, "--origin"),
        (",0,1\n0,1,2\n1,2,4\n2,3,6\n", "--origin=0,0|--rank 1"),
    ]);
    assert_eq!(csv(&read_with(shifted, &at(-1, -1))), plain_box([-1, 1], [-1, 1]));
    assert!(outcome(b",1,2,3\n0,2,3,4\n1,4,6,8\n", &at(0, 0)).contains("leave it out"));
    assert_notice(&read_with("1,2\n2,4\n", &at(-1, -1)), "origin may be wrong");
}

#[test]
fn faulty_grids_are_refused() {
    let grid = ",-1,0,1\n0,0,1,2\n1,0,2,4\n";
    assert_refused(&[
        (format!("{grid}2,0,3\n"), "line 4|ragged"),
        (format!("{grid}Total,0,3,6\n"), "line 4|`Total`"),
        (format!("{grid}\n,-1,0,1\n2,0,0,0\n3,0,0,0\n"), "line 5|second grid"),
        (format!("0{grid}2,0,3,6\n"), "line 1|corner empty"),
    ]);
}

/// The quintic, by Riemann-Roch.
#[test]
fn a_table_that_runs_across_the_page() {
    assert_all_give(
        "k,h0\n1,5\n2,15\n3,35\n",
        &[
            "k,1,2,3\nh0,5,15,35\n",
            "$k$ & 1 & 2 & 3 \\\\ \\hline $h^0$ & 5 & 15 & 35",
            "[[\"k\",1,2,3],[\"h0\",5,15,35]]",
        ],
    );
}
