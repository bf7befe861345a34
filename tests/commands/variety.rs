//! `probe --variety`: from a definition to the formulae, with no other program.

use super::sandbox::Sandbox;

const BIDEGREE_2_4: &str = r#"{"dimension": 3, "configuration": [[1, 2], [3, 4]]}"#;

#[test]
fn solves_a_threefold_and_resumes_without_computing() {
    let sandbox = Sandbox::new();
    let line = "moriscope probe --variety x.json --out out --no-report";
    sandbox.write("x.json", BIDEGREE_2_4).run(line).ends(0).prints("closed off");
    // The flop exchanges (a, b) and (−a, b + 4a), and χ(30, 30) = 63170.
    sandbox
        .run("echo a,b > p.csv; echo -30,150 >> p.csv; moriscope eval out p.csv")
        .ends(0)
        .prints("63170");
    let model = sandbox.read("out/model.json");
    sandbox.run(line).ends(0).prints("in this run: 0.");
    assert_eq!(sandbox.read("out/model.json"), model);
    assert!(sandbox.model("out")["provenance"]["variety"]["prime"].is_u64());
}

#[test]
fn a_list_is_a_survey_that_skips_what_is_done() {
    let sandbox = Sandbox::new();
    // The quintic, the octic in P(1,1,2,2,2), and weights that give no reflexive polytope.
    sandbox.write("list.txt", "5 1 1 1 1 1\n8 1 1 2 2 2\n9 1 1 1 1 5\n");
    let line = "moriscope probe --variety list.txt --out survey";
    sandbox.run(line).ends(1).prints("2 complete, 1 failed");
    assert_eq!(sandbox.confirmed("survey/list-1"), [[[1]]]);
    assert_eq!(sandbox.confirmed("survey/list-2").len(), 2);
    sandbox.run(line).ends(1).prints("skipped 2");
    sandbox.run(&format!("{line} --entry 2 --survey")).ends(0).prints("skipped 1");
}

#[test]
fn a_face_with_a_double_exceptional_class_is_right_on_the_odd_cosets() {
    let sandbox = Sandbox::new();
    let degrees = "[[1,0,0],[0,1,0],[0,0,1],[0,0,1],[1,0,1],[0,-2,2],[2,1,3]]";
    sandbox.write("x.toml", &format!("hypersurface.degrees = {degrees}"));
    sandbox.run("moriscope probe --variety x.toml --out out --no-report").ends(0);
    // Its monomials are x2 x6 x3 and x2 x6 x4.
    sandbox.run("printf 'a,b,c\\n0,-1,3\\n' | moriscope eval out -").ends(0).prints("0,-1,3,2,");
}

#[test]
fn a_flop_whose_far_side_is_too_dear_is_settled_by_its_curves() {
    let sandbox = Sandbox::new();
    // Number 7791 of the CICY list. One of its flops has curves of four lengths.
    sandbox.write("x.toml", "configuration = [[2,1,1,1,0], [2,1,1,0,1], [3,2,0,1,1]]");
    let line = "moriscope probe --variety x.toml --out out --no-report --budget 1000";
    sandbox.run(line).ends(0).prints("closed off");
    let region = "--box=-2:5,-2:5,-1:8";
    sandbox.run(&format!("moriscope tabulate x.toml {region} --budget 80 > t.csv")).ends(0);
    sandbox.run("cut -d, -f1-3 t.csv | moriscope eval out - | cut -d, -f1-4 | cmp - t.csv").ends(0);
}

#[test]
fn a_table_shows_a_flop_into_a_chamber_that_its_rows_barely_enter() {
    let sandbox = Sandbox::new();
    // Four curves are flopped, but most rows beyond have fixed parts, and suit two curves as well.
    let degrees =
        "[[1,0,0,0],[0,1,0,0],[0,0,1,0],[0,0,0,1],[0,0,1,0],[1,0,2,1],[0,-2,2,1],[2,1,4,2]]";
    sandbox.write("x.toml", &format!("hypersurface.degrees = {degrees}"));
    sandbox.run("moriscope tabulate x.toml --box=0:7,-2:5,0:17,0:9 --budget 200 > t.csv").ends(0);
    sandbox.run("moriscope fit t.csv --dim 3 --calabi-yau --out out --no-report").ends(0);
    assert_eq!(sandbox.model("out")["complete"], true);
    sandbox.run("cut -d, -f1-4 t.csv | moriscope eval out - | cut -d, -f1-5 | cmp - t.csv").ends(0);
    sandbox.run("moriscope verify out t.csv").ends(0);
}
