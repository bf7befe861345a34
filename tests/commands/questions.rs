//! `divisors`, `holes`, `cones` and `eval --all`.

use super::sandbox::{Sandbox, records};
use crate::common::fixture;

#[test]
fn example_2_has_two_divisors_and_a_family_of_holes() {
    let sandbox = Sandbox::new();
    sandbox
        .write("ring.toml", &fixture("paper-2.toml"))
        .run("moriscope forward ring.toml --out m")
        .ends(0);
    let divisors = records(&sandbox.run("moriscope divisors m").ends(0).out);
    let classes: Vec<_> = divisors.iter().map(|row| format!("{} {}", row["a"], row["b"])).collect();
    assert_eq!(classes, ["0 2", "1 0"]);
    sandbox.run("moriscope holes m").ends(0).prints("(0, 1) + ℕ(0, 2)").prints("no others");
    assert_eq!(sandbox.run("moriscope holes m --box=-3:3,-3:4").ends(0).out, "a,b\n0,1\n0,3\n");
    sandbox.run("moriscope holes m --box=0:1").ends(2).warns("--box=lo:hi,lo:hi");
    sandbox.run("moriscope holes m --box=0:100000,0:100000").ends(2).warns("100 million");
    sandbox
        .run("moriscope cones m")
        .ends(0)
        .prints("movable,ray,yes,4,3\n")
        .prints("movable,facet,yes,-3,4\n");
    assert!(sandbox.read("m/report.html").contains("ℕ(0, 2)"));
}

#[test]
fn middle_groups_wait_for_the_nef_cone() {
    let sandbox = Sandbox::new();
    let convert = "moriscope convert all.csv | moriscope fit - --out m --no-report";
    sandbox.write("all.csv", &fixture("pycicy-p1p3.csv")).run(convert).ends(0);
    let row = |flags: &str| {
        let rows = records(
            &sandbox.run(&format!("moriscope eval m --all --class=-2,9 {flags}")).ends(0).out,
        );
        ["h0", "h1", "h2", "h3"].map(|column| rows[0][column].clone()).join(",")
    };
    assert_eq!(row(""), "12,,,0");
    // χ is −52 there, by Riemann–Roch.
    assert_eq!(row("--nef 1,1"), "12,64,0,0");
    sandbox.run("moriscope eval m --all --class 1,1 --nef C9").ends(2).warns("no chamber C9");
}

#[test]
fn a_survey_names_its_varieties_and_its_reports_link_back() {
    let sandbox = Sandbox::new();
    sandbox
        .write("list.txt", "5  1 1 1 1 1\n6 1 1 1 1 2\n")
        .run("moriscope probe --variety list.txt --out s")
        .ends(0);
    assert!(sandbox.read("s/index.html").contains("list-2</a><td>6 1 1 1 1 2<td>"));
    for redraw in ["true", "moriscope report s/list-1"] {
        sandbox.run(redraw).ends(0);
        let page = sandbox.read("s/list-1/report.html");
        assert!(page.contains("<em>5 1 1 1 1 1</em>") && page.contains("href=\"../index.html\""));
    }
    sandbox
        .write("x.txt", "P1 | 2\nP3 | 4\n")
        .run("moriscope probe --variety x.txt --survey --out t")
        .ends(0);
    assert_eq!(records(&sandbox.read("t/summary.csv"))[0]["definition"], "[1 | 2; 3 | 4]");
}
