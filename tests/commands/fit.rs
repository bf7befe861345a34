use super::sandbox::{Sandbox, ample_table, blow_up_table};

#[test]
fn writes_the_default_folder_and_keeps_no_stale_report() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table()).write("small.csv", &blow_up_table(0..=1, 1));
    let run = sandbox.run("moriscope fit t.csv").ends(0);
    sandbox.assert_blow_up("moriscope-out");
    assert!(!run.out.contains("moriscope suggest"), "{}", run.out);
    sandbox.run("moriscope fit t.csv --no-report --threads 1").ends(0);
    assert!(sandbox.has("moriscope-out/report.html"), "the report is still that of the model");
    sandbox.write("moriscope-out/own.svg", "<svg></svg>");
    sandbox.run("moriscope fit small.csv --no-report").ends(0);
    assert_eq!(sandbox.run("ls -A moriscope-out").out, "model.json\nown.svg\n");
}

#[test]
fn a_folder_stands_for_its_model_and_files_in_the_wrong_place_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table()).write("classes.csv", "a,b\n7,3\n");
    sandbox.run("moriscope fit t.csv --out out --no-report").ends(0);
    sandbox.run("moriscope eval out classes.csv").ends(0).prints("7,3,36,");
    sandbox.run("moriscope export out --to python").ends(0).prints("def h0");
    sandbox.run("moriscope compare out out").ends(0).prints("No contradiction");
    sandbox.run("moriscope report out").ends(0);
    assert!(sandbox.has("out/report.html"));
    for command in ["fit", "suggest"] {
        sandbox.run(&format!("moriscope {command} out/model.json")).ends(2).warns("is a model");
    }
    sandbox.run("moriscope report t.csv").ends(2).warns("expected the model.json");
    sandbox.run("moriscope fit t.csv --out classes.csv").ends(2).warns("not a folder");
}

#[test]
fn merges_files_into_one_table() {
    let sandbox = Sandbox::new();
    sandbox
        .write("low.csv", &blow_up_table(-2..=1, 10))
        .write("high.csv", &blow_up_table(1..=10, 10));
    sandbox.run("moriscope fit --merge low.csv - --out out --no-report < high.csv").ends(0);
    sandbox.assert_blow_up("out");
    assert_eq!(sandbox.model("out")["rows"]["total"], 13 * 21);
}

#[test]
fn strict_refuses_a_wrong_row_and_leaves_earlier_results() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table().replace("\n7,3,36\n", "\n7,3,37\n"));
    sandbox.run("moriscope fit t.csv --out out --no-report").ends(0);
    assert_eq!(sandbox.model("out")["suspect"], serde_json::json!([[7, 3]]));
    let before = sandbox.read("out/model.json");
    let run = sandbox.run("moriscope fit t.csv --out out --strict --dim 2").ends(2);
    run.warns("t.csv, line 204: h0(7, 3) is 37, and the formula gives 36");
    assert_eq!(sandbox.read("out/model.json"), before);
}

#[test]
fn names_the_nef_cone() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table());
    sandbox.run("moriscope fit t.csv --out out --no-report --nef 3,-1").ends(0);
    let model = sandbox.model("out");
    let nef = model["birational"]["nef"].as_u64().unwrap() as usize;
    assert_eq!(model["chambers"][nef]["rays"], serde_json::json!([[1, -1], [1, 0]]));
    sandbox.run("moriscope fit t.csv --nef 3,1").ends(2).warns("not a nef cone");
}

#[test]
fn compares_with_a_geometry() {
    let sandbox = Sandbox::new();
    let geometry =
        "name = 'My guess'\ndimension = 2\ncox.generators = [[1, 0], [1, -1], [1, -1], [0, 1]]";
    sandbox.write("t.csv", &ample_table()).write("g.toml", geometry);
    sandbox.run("moriscope fit t.csv --out out --compare g.toml").ends(0).prints("My guess");
    assert!(sandbox.read("out/report.html").contains("My guess"));
    sandbox.write("g.toml", &geometry.replace("[1, 0]", "[1, 1]"));
    sandbox.run("moriscope fit t.csv --no-report --compare g.toml").ends(1);
}

#[test]
fn a_time_limit_ends_with_a_partial_result() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table());
    sandbox.run("moriscope fit t.csv --out out --no-report --time-limit 1e-9").ends(0);
    assert_eq!(sandbox.model("out")["complete"], false);
    assert!(sandbox.model("out")["warnings"].to_string().contains("time"));
}

#[test]
fn the_pointer_to_suggest_can_be_pasted() {
    let sandbox = Sandbox::new();
    sandbox.write("-it's $(x).csv", &blow_up_table(0..=2, 1));
    let run = sandbox.run("moriscope fit --dim 2 --names 'p q,r' --no-report -- -*.csv").ends(0);
    let pointer = run.out.lines().last().unwrap();
    assert!(pointer.contains("--dim=2") && !pointer.contains("--no-report"), "{pointer}");
    sandbox.run(pointer).ends(0).prints("p q,r,reason\n");
}

#[test]
fn bad_usage_ends_with_status_2_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table());
    sandbox.run("moriscope fit absent.csv").ends(2).warns("absent.csv");
    sandbox.run("moriscope fit t.csv --out t.csv/out").ends(2).warns("t.csv/out");
    for flags in ["--dim 0", "--dim 8", "--threads 0", "--time-limit nan", "--merge --survey"] {
        sandbox.run(&format!("moriscope fit t.csv {flags}")).ends(2);
    }
    assert!(!sandbox.has("moriscope-out"));
}
