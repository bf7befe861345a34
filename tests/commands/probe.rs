//! The loop with a sound oracle: its result, its budgets, and resuming.

use super::sandbox::{Sandbox, blow_up_table, probe_line};
use std::collections::BTreeSet;
use std::process::Stdio;

#[track_caller]
fn assert_no_repeats(calls: &[String]) {
    assert_eq!(calls.iter().collect::<BTreeSet<_>>().len(), calls.len(), "{calls:?}");
}

#[test]
fn finds_the_chambers_alike_with_any_number_of_oracles() {
    let results = ["--jobs 1", "--jobs 3"].map(|jobs| {
        let sandbox = Sandbox::new();
        sandbox.oracle("answer").probe(jobs).ends(0).prints("closed off");
        sandbox.assert_blow_up("out");
        assert_no_repeats(&sandbox.calls());
        assert_eq!(sandbox.checked_rows().len(), sandbox.calls().len());
        sandbox.probe(jobs).ends(0).prints("calls in this run: 0.");
        sandbox.run("moriscope fit out/table.csv --no-report").ends(0);
        assert_eq!(sandbox.read("moriscope-out/model.json"), sandbox.read("out/model.json"));
        (sandbox.read("out/table.csv"), sandbox.read("out/model.json"))
    });
    assert_eq!(results[0], results[1]);
}

#[test]
fn several_oracles_work_at_once() {
    let sandbox = Sandbox::new();
    sandbox.oracle("until [ $(wc -l < calls) -ge 2 ]; do sleep 0.01; done; answer");
    sandbox.probe("--jobs 2 --max-calls 2 --timeout 30").ends(0);
    assert_eq!(sandbox.checked_rows().len(), 2);
}

#[test]
fn keeps_to_its_budgets() {
    let sandbox = Sandbox::new();
    sandbox.oracle("[ -e slow ] && sleep 100; answer");
    sandbox.probe("--max-calls 7 --jobs 2").ends(0).prints("budget of calls");
    assert_eq!(sandbox.calls().len(), 7);
    sandbox.write("slow", "").probe("--time-limit 0.2").ends(0).prints("time is up");
    assert_eq!(sandbox.checked_rows().len(), 7);
    assert_eq!(sandbox.read("out/unanswered.csv"), "a,b,cause\n");
    assert_eq!(sandbox.model("out")["provenance"]["options"], serde_json::json!([]));
}

#[test]
fn resumes_after_a_kill_and_leaves_no_process() {
    let sandbox = Sandbox::new();
    sandbox.oracle(
        "case $(($(wc -l < calls))) in
           2) echo '?' ;;
           6) sleep 100 & : > stuck; wait; : > outlived; exit ;;
           *) answer ;;
         esac",
    );
    let mut first = sandbox.command(&probe_line("")).stderr(Stdio::piped()).spawn().unwrap();
    sandbox.wait_for("stuck");
    sandbox.probe("").ends(2).warns("another probe");
    first.kill().unwrap();
    // The oracle and its child hold this pipe for as long as they live.
    first.wait_with_output().unwrap();
    assert!(!sandbox.has("outlived"));
    assert_eq!(sandbox.checked_rows().len(), 4);

    // As if a power cut had torn the line 10,10,66.
    sandbox.write("out/table.csv", &(sandbox.read("out/table.csv") + "10,10,6"));
    sandbox.probe("").ends(0);
    sandbox.assert_blow_up("out");
    let mut calls = sandbox.calls();
    assert!(!sandbox.checked_rows().contains(&calls[1]));
    calls.remove(5);
    assert_no_repeats(&calls);
}

#[test]
fn starts_from_a_table_and_refuses_one_that_disagrees() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &blow_up_table(0..=2, 1)).write("wrong.csv", "a,b,h0\n1,0,4\n");
    sandbox.oracle("answer").probe("--table t.csv").ends(0);
    sandbox.assert_blow_up("out");
    assert_eq!(sandbox.checked_rows().len(), sandbox.calls().len() + 9);
    sandbox.probe("--table wrong.csv").ends(2).warns("wrong.csv");
    assert_eq!(sandbox.checked_rows().len(), sandbox.calls().len() + 9);
}

#[test]
fn protects_what_the_folder_holds() {
    let sandbox = Sandbox::new();
    let own = "a,b,h0,h1\n1,0,3,0\n";
    sandbox.write("out/table.csv", own).oracle("answer").probe("").ends(2).warns("--table");
    assert_eq!(sandbox.read("out/table.csv"), own);
    sandbox.write("out/table.csv", "a,b,h0\n10,10,66").probe("--max-calls 1").ends(0);
    assert!(sandbox.checked_rows().contains(&"10 10".to_owned()));

    let other = probe_line("--max-calls 1").replace("sh oracle", "sh ./oracle");
    sandbox.run(&other).ends(2).warns("another oracle");
    sandbox.run(&format!("{other} --same-variety")).ends(0);
    sandbox.run(&other.replace(",-10:10", "")).ends(2).warns("--box=lo:hi,lo:hi");
    assert_eq!(sandbox.checked_rows().len(), 3);
}

#[test]
fn asks_torsion_residues_and_takes_names() {
    let sandbox = Sandbox::new();
    // The plane modulo diag(1, ω, ω²), whose trace on the forms of degree a is 1 if 3 | a, else 0.
    sandbox.oracle(
        "traces=$((a % 3 != 0 ? 0 : b == 0 ? 2 : -1))
         echo $((a < 0 ? 0 : ((a + 1) * (a + 2) / 2 + traces) / 3))",
    );
    let line = "moriscope probe --oracle 'sh oracle.sh' --box=-2:20,mod3 --no-report --names";
    sandbox.run(&format!("{line} h1")).ends(2).warns("--names");
    sandbox.run(&format!("{line} n")).ends(0);
    assert!(sandbox.read("moriscope-out/table.csv").starts_with("n,t1_mod3,h0\n"));
    assert_eq!(sandbox.confirmed("moriscope-out"), [[[1]]]);
}
