//! Files that hold more than one table, or the error of another program.

use super::*;

fn session(outputs: &[&str]) -> String {
    let output = |(value, number)| format!("i{number} : f()\n\no{number} = {value}\n\n");
    outputs.iter().zip(1..).map(output).collect()
}

/// h0, h1 and h3 of the quintic from -2 to 2, by Riemann-Roch and Serre duality.
#[test]
fn outputs_of_one_shape_are_not_chosen_by_length() {
    let [h0, h1, h3] = ["{0, 0, 1, 5, 15}", "{0,    0,    0,    0,    0}", "{15,  5,  1,  0,  0}"];
    let expected = "a,h0\n-2,0\n-1,0\n0,1\n1,5\n2,15\n";
    let mut options = options(|o| o.origin = Some(vec![-2]));
    let table = read_with(session(&["5", h1, h0]), &options);
    assert_eq!(csv(&table), expected);
    assert_notice(&table, "read `o3`");
    let all = session(&[h0, h1, h3]);
    let refusal = outcome(all.as_bytes(), &options);
    assert!(refusal.contains("`o1` (line 3), `o3`") && refusal.contains("--part"), "{refusal}");
    assert!(outcome(session(&[h1, h1]).as_bytes(), &options).contains("none of"));
    assert_eq!(csv(&read_with(format!("{{\"h3\": {h3}, \"h0\": {h0}}}"), &options)), expected);
    options.part = Some("o1".into());
    assert_eq!(csv(&read_with(&all, &options)), expected);
    options.part = Some("o9".into());
    assert!(outcome(all.as_bytes(), &options).contains("no part is named `o9`"));
}

#[test]
fn other_files_of_several_parts() {
    let [first, second] = ["[[[0], 1], [[1], 2]]", "[[[0], 1], [[1], 3], [[2], 6]]"];
    let latex =
        |rows| format!("\\begin{{array}}{{cc}} a & h0 \\\\ 0 & 1 \\\\ {rows} \\end{{array}}\n");
    for (file, part) in [
        (format!("{{\"P1\": {first}, \"P2\": {second}}}"), "P1"),
        (format!("sage: f(1)\n{first}\nsage: f(2)\n{second}\nsage: "), "1"),
        (
            format!("In[1]:= f[1]\n\nOut[1]= {first}\n\nIn[2]:= f[2]\n\nOut[2]= {second}\n"),
            "Out[1]",
        ),
        (latex("1 & 2") + &latex("1 & 3 \\\\ 2 & 6"), "1"),
    ] {
        assert_refused(&[(&file, "--part")]);
        assert_eq!(
            csv(&read_with(file, &options(|o| o.part = Some(part.into())))),
            "a,h0\n0,1\n1,2\n"
        );
    }
    let stacked = b"| 0 0 0 |\n| 0 1 2 |\n\n| 2 1 0 |\n| 0 1 0 |\n";
    assert!(outcome(stacked, &options(|o| o.origin = Some(vec![-1, -1]))).contains("--part"));
    assert_refused(&[(session(&[first, "{{{0}, 1}, {{1}, 3}, {{1}, 6}}"]), "line 7|h0 = 6|`o2`")]);
}

#[test]
fn sessions_with_prompts() {
    let value = "{(-2, 1): 0,\n (0, 0): 1,\n (1, 2): 6,\n (2, 4): 15}\n";
    assert_all_give(
        FOUR_ROWS,
        &[
            format!(
                "SageMath version 10.1\nsage: for d in box(2, 4):\n....:     T[d] = h0(d)\nsage: len(T)\n4\nsage: T\n{value}sage: \n"
            ),
            format!(">>> for d in box(2, 4):\n...     T[d] = h0(d)\n...\n>>> T\n{value}>>> "),
            format!("In [3]: T\nOut[3]: \n{value}\nIn [4]: "),
            format!("i1 : X = P 2\n\no1 = {{1, 2}}\n\ni2 : print T\n{value}\ni3 : "),
        ],
    );
}

#[test]
fn errors_of_other_programs_are_quoted() {
    let banner = "M_full= \n".repeat(1000) + "    cohomCalg v0.32\n";
    let too_many = "ERROR: Maximum allowed number of 1024 requested cohomologies exceeded.";
    let python = "Traceback (most recent call last):\n  File \"t.py\", line 3\nKeyError: 'conf'\n";
    assert_refused(&[
        (format!("{banner}{too_many}\n"), "line 1002|`ERROR: Maximum allowed|split the requests"),
        ("M_full= \n".repeat(1000) + "{True,{{1,0},{{0,1*1}}}}", "--integrated"),
        (format!("{FOUR_ROWS}{python}"), "line 8|`KeyError: 'conf'`"),
        (format!("[0, 0] [1. 0.]\n{python}"), "`KeyError: 'conf'`"),
        ("t.m2:1:4:(3): error: division by zero\n".into(), "line 1|error: division by zero`"),
        ("Part::partw: Part 3 of {1, 2} does not exist.\n".into(), "`Part::partw: Part 3"),
        ("sh: 1: M2: command not found\n".into(), "command not found`"),
        (format!("{FOUR_ROWS}Killed\n"), "line 6|`Killed`"),
    ]);
    assert_notice(&read(format!("ERROR: out of memory\n{FOUR_ROWS}")), "`ERROR: out of memory`");
}

/// On P4, h0(k) is the binomial coefficient (k + 4 over 4).
#[test]
fn counts_that_cohomcalg_wrapped_are_skipped() {
    let results: String = [3i64, 400, 500, 600]
        .map(|k| (k, ((k + 1) * (k + 2) * (k + 3) * (k + 4) / 24) as i32))
        .map(|(k, h0)| format!("    dim H^i(A; O( {k} )) = ({h0},   0,   0,   0,   0 )\n"))
        .concat();
    let table = read("        coord  1:   u  |    1 \n".repeat(5) + &results);
    assert_eq!(csv(&table), "a,h0\n3,35\n400,1093567501\n");
    assert_notice(&table, "2^31 or more in 2 rows");
    assert_notice(&read(results), "could not check");
}
