//! LaTeX, workbooks and NumPy arrays. Pandas wrote the workbooks in `samples`, but for the one with
//! a hidden sheet, which is bare XML with h0 of the line and of the plane.

use super::*;

#[test]
fn latex_rows() {
    assert_all_give(
        FOUR_ROWS,
        &[
            "-2 & 1 & 0 \\\\\n0 & 0 & 1 \\\\\n1 & 2 & 6 \\\\\n2 & 4 & 15 \\\\\n",
            r"\begin{table}[h] \caption{Rank 2}
              \begin{tabular}{@{}rr|r@{}} \toprule % 1 & 1 & 1 \\
              $a$ & $b$ & $h^{0}(X, \mathcal{O}(D))$ \\ \cmidrule(lr){1-2}
              $- 2$ & 1 & 0 \\[2pt] \rowcolor{gray!20} 0 & 0 &
              \textbf{1} \\ 1 & 2 & \phantom{1}6 \\ \vdots & \vdots & \vdots \\
              2 & 4 & \textcolor{red}{15}
              \end{tabular} \end{table}",
            r"\begin{array}{cc} L & h^0 \\ \mathcal{O}_X(-2,1) & 0 \\ \mathcal{O}_X(0,0) & 1 \\
              (1,2) & 6 \\ \left(2,4\right) & 15 \\ \end{array}",
        ],
    );
    assert_eq!(
        csv(&read(r"k & h0 \\ 10 & 1\,000 \\ 100 & 1{,}000{,}000 \\")),
        "k,h0\n10,1000\n100,1000000\n"
    );
    assert_refused(&[
        ("a & h0 \\\\\n1 & \\frac{1}{2} \\\\\n", "line 2|not a number"),
        ("a & h0 \\\\\n1 & 10^{3} \\\\\n", "line 2|not a number"),
        ("\\begin{tabular}{cc}\na & h0 \\\\\n1 & 2", "line 3|truncated"),
    ]);
}

#[test]
fn latex_grids() {
    let rows = r"& 0 & 1 & 2 \\ \hline $-1$ & 0 & 0 & 0 \\ 0 & 1 & 2 & 3 \\ \end{tabular}";
    let corners = [
        "",
        r"$a \backslash b$",
        r"\diagbox[width=2em]{$a$}{$b$}",
        r"$a$ & \multicolumn{3}{c}{$b$} \\",
    ];
    let grids = corners.map(|corner| format!(r"\begin{{tabular}}{{c|ccc}} {corner} {rows}"));
    assert_all_give(&plain_box([-1, 0], [0, 2]), &grids);
}

#[test]
fn workbooks() {
    let (xlsx, ods) =
        (include_bytes!("samples/two-sheets.xlsx"), include_bytes!("samples/grid.ods"));
    assert_all_give(&plain_box([-2, 1], [-1, 1]), &[&xlsx[..], ods]);
    assert_notice(&read(xlsx), "read `rows`");
    assert!(csv(&read_with(xlsx, &options(|o| o.part = Some("h1".into())))).contains("-2,1,2\n"));
    assert_refused(&[(&xlsx[..xlsx.len() / 2], "no whole .xlsx")]);
}

#[test]
fn a_hidden_sheet_is_read_only_by_name() {
    let xlsx = include_bytes!("samples/hidden-sheet.xlsx");
    assert_eq!(csv(&read(xlsx)), "a,h0\n0,1\n1,3\n2,6\n");
    let hidden = read_with(xlsx, &options(|o| o.part = Some("line".into())));
    assert_eq!(csv(&hidden), "a,h0\n0,1\n1,2\n2,3\n");
}

/// A file as NumPy's description of the format has it.
fn npy(descr: &str, fortran: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header =
        format!("{{'descr': {descr}, 'fortran_order': {fortran}, 'shape': ({shape}), }}\n");
    let start = [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()];
    start.concat().into_iter().chain(data).collect()
}

#[test]
fn numpy_arrays() {
    let rows = [-2i16, 1, 0, 0, 0, 1, 1, 2, 6, 2, 4, 15];
    let columns = [-2i16, 0, 1, 2, 1, 0, 2, 4, 0, 1, 6, 15];
    let shorts = rows.map(i16::to_le_bytes).concat();
    let padded = shorts.chunks(6).flat_map(|row| [&row[..2], &[9, 9], &row[2..]].concat());
    let mut latin =
        npy("[('#', '<i2'), ('b', '<i2'), ('h0', '<i2')]", "False", "4,", shorts.clone());
    let name = latin.iter().position(|&byte| byte == b'#').unwrap();
    latin[name] = 0xe9;
    assert_eq!(csv(&read_with(latin, &options(|_| {}))), FOUR_ROWS.replacen('a', "é", 1));
    assert_all_give(
        FOUR_ROWS,
        &[
            npy("'<i8'", "False", "4, 3", rows.map(|x| i64::from(x).to_le_bytes()).concat()),
            npy("'>i2'", "True", "4, 3", columns.map(i16::to_be_bytes).concat()),
            npy("'<f8'", "False", "4, 3", rows.map(|x| f64::from(x).to_le_bytes()).concat()),
            npy("[('a', '<i2'), ('b', '<i2'), ('h0', '<u2')]", "False", "4,", shorts.clone()),
            npy("[('a', '<i2'), ('', '|V2'), ('b', '<i2'), ('h0', '<i2')]", "False", "4,", padded),
            npy("[('class', '<i2', (2,)), ('h0', '<i2')]", "False", "4,", shorts.clone()),
        ],
    );
    let floats =
        npy("'<f4'", "False", "3,", [1f32, f32::NAN, 16_777_216.0].map(f32::to_le_bytes).concat());
    assert_eq!(csv(&read_with(floats, &options(|o| o.origin = Some(vec![0])))), "a,h0\n0,1\n");
    assert_refused(&[
        (npy("'<i2'", "False", "5, 3", shorts.clone()), "truncated"),
        (npy("'<i2'", "False", "9999999999, 9999999999, 9999999999", shorts.clone()), "damaged"),
        (npy("'|O'", "False", "3,", shorts), "no plain integers"),
    ]);
}
