use super::sandbox::{Sandbox, ample_table, blow_up_table, records};

fn column(sandbox: &Sandbox, survey: &str, name: &str) -> Vec<String> {
    let rows = records(&sandbox.read(&format!("{survey}/summary.csv")));
    rows.iter().map(|row| row[name].clone()).collect()
}

#[test]
fn survives_a_bad_table_and_sums_up_the_others() {
    let sandbox = Sandbox::new();
    sandbox.write("in/good.csv", &ample_table()).write("in/small.csv", &blow_up_table(0..=1, 1));
    sandbox.write("in/bad.csv", "a,h0\n1,2\n1,3\n").write("in/README.md", "Three tables.");
    sandbox.run("moriscope fit in --out out").ends(1).warns("bad.csv").prints("Fitted 2");
    sandbox.assert_blow_up("out/good");
    assert_eq!(column(&sandbox, "out", "status"), ["failed", "complete", "unresolved"]);
    let good = &records(&sandbox.read("out/summary.csv"))[1];
    let facts = ["rank", "dimension", "chambers", "periods"].map(|name| good[name].as_str());
    assert_eq!(facts, ["2", "2", "2", "1"]);
    // H·H = 1 and E·E = -1.
    assert!(good["volume"].ends_with("a² − b²"), "{}", good["volume"]);
    let index = sandbox.read("out/index.html");
    assert!(index.contains("good/report.html") && !index.contains("bad/report.html"));
}

#[test]
fn skips_only_what_is_done_with_the_same_input_and_options() {
    let sandbox = Sandbox::new();
    sandbox.write("x.csv", &blow_up_table(0..=1, 1)).write("y.csv", &blow_up_table(0..=2, 1));
    let again = |flags: &str, tally: &str| {
        sandbox.run(&format!("moriscope fit . --out out {flags}")).ends(0).prints(tally);
    };
    again("--no-report", "Fitted 2, skipped 0");
    again("--no-report --threads 1", "Fitted 0, skipped 2");
    sandbox.write("y.csv", &blow_up_table(0..=3, 1));
    again("--no-report", "Fitted 1, skipped 1");
    std::fs::remove_file(sandbox.path("out/x/model.json")).unwrap();
    again("--no-report", "Fitted 1, skipped 1");
    for flags in
        ["--no-report --force", "--no-report --names p,q", "--no-report --dim 2", "--dim 2"]
    {
        again(flags, "Fitted 2, skipped 0");
    }
}

#[test]
fn processes_share_a_folder_and_tables_with_one_stem_stay_apart() {
    let sandbox = Sandbox::new();
    for reach in 1..=6 {
        sandbox.write(&format!("{reach}/in/t.csv"), &blow_up_table(0..=0, reach));
    }
    let jobs =
        "for t in */in/t.csv; do moriscope fit --survey $t --out out --no-report & done; wait";
    sandbox.run(jobs).ends(0);
    let rows = records(&sandbox.read("out/summary.csv"));
    assert_eq!(rows.len(), 6);
    for row in rows {
        let reach: usize = row["table"][..1].parse().unwrap();
        assert_eq!(
            sandbox.model(&format!("out/{}", row["folder"]))["rows"]["total"],
            2 * reach + 1
        );
    }
    sandbox.run("moriscope fit */in --out out --no-report").ends(0).prints("Fitted 0, skipped 6");
}

#[test]
fn summaries_merge_and_names_stay_text() {
    let sandbox = Sandbox::new();
    let table = blow_up_table(0..=1, 1);
    sandbox.write("=1+1.csv", &table).write("<i>#.csv", &table).write("index.html.csv", &table);
    sandbox
        .run("moriscope fit =* index* --out one && moriscope fit --survey \\<* --out two")
        .ends(0);
    sandbox.run("moriscope summarize one two").ends(2).warns("--out");
    sandbox.run("moriscope summarize . --out all").ends(2).warns("not the output folder");
    sandbox.run("moriscope summarize one two one --out all").ends(0);
    let mut tables = column(&sandbox, "all", "table");
    tables.sort();
    assert_eq!(tables, ["'=1+1.csv", "<i>#.csv", "index.html.csv"]);
    let index = sandbox.read("all/index.html");
    assert!(index.contains("../two/%3Ci%3E%23/report.html") && !index.contains("<i>#"), "{index}");
}

#[test]
fn files_that_are_no_tables_are_passed_over_aloud() {
    let sandbox = Sandbox::new();
    let others = [
        ("variety.json", r#"{"dimension": 2, "cox": {"generators": [[1, 0], [1, 1], [0, 2]]}}"#),
        ("boxes.json", r#"{"full": {"box": [[0, 5], [2, 14]]}}"#),
        ("rays.json", "[[1, 0], [0, 1], [-1, -1]]"),
        ("paper.tex", "\\documentclass{article}"),
        ("notes.txt", "To do: more rows."),
    ];
    for (name, text) in others {
        sandbox.write(&format!("in/{name}"), text);
    }
    sandbox.write("in/line.json", r#"{"name": "P1", "data": [[[0], 1], [[1], 2]]}"#);
    sandbox.write("in/plane.tex", r"k & h0 \\ 0 & 1 \\ 1 & 3 \\");
    let run = sandbox.run("moriscope fit in --out out --no-report").ends(0).prints("Fitted 2,");
    others.iter().fold(run, |run, (name, _)| run.warns(&format!("{name}, which is no table")));
    sandbox.write("in/cut.json", r#"{"data": [[[0], 1], [[1], "#);
    sandbox.run("moriscope fit in --out out --no-report").ends(1).warns("truncated");
    sandbox.run("moriscope fit in/variety.json").ends(2).warns("this is a geometry");
}

#[test]
fn a_write_that_fails_loses_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("old.csv", &ample_table()).write("new.csv", &blow_up_table(0..=1, 1));
    let contents = || sandbox.run("cd out && ls -A && cat *").ends(0).out;
    sandbox.run("moriscope fit old.csv --out out").ends(0);
    let before = contents();
    assert!(before.contains("chambers.svg"));
    // The limit on the size of files stands in for a full disk. The larger one lets the model pass.
    for (blocks, flags) in [(0, "--no-report"), (0, ""), (8, "")] {
        let line =
            format!("trap '' XFSZ; ulimit -f {blocks}; moriscope fit new.csv --out out {flags}");
        sandbox.run(&line).ends(2).warns("cannot write");
        assert!(contents() == before, "{line}");
    }
    sandbox.run("moriscope fit new.csv --out out --no-report && ls -A out").ends(0);
    assert!(!sandbox.has("out/report.html") && !sandbox.has("out/chambers.svg"));
}
