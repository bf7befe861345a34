//! Oracles that misbehave.

use super::sandbox::Sandbox;

/// An oracle that does `fault` on the third class that it is asked, whenever that comes up.
fn faulty(fault: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.oracle(&format!(
        "if [ \"$(sed -n 3p calls)\" = \"$a $b\" ]; then {fault}; else answer; fi"
    ));
    sandbox
}

#[track_caller]
fn assert_given_up(sandbox: &Sandbox, cause: &str) {
    let class = sandbox.calls()[2].replace(' ', ",");
    assert_eq!(sandbox.read("out/unanswered.csv"), format!("a,b,cause\n{class},{cause}\n"));
    assert_eq!(sandbox.checked_rows().len(), 5);
}

#[test]
fn a_question_mark_is_remembered_until_retry() {
    let sandbox = faulty("echo '?'");
    sandbox.probe("--max-calls 4").ends(0);
    sandbox.probe("--max-calls 2").ends(0);
    assert_given_up(&sandbox, "?");
    sandbox.oracle("answer").probe("--retry").ends(0).prints("Unanswered: 0");
}

#[test]
fn a_hanging_oracle_is_killed_and_started_again() {
    let sandbox = faulty("sleep 100; : > outlived");
    sandbox.probe("--max-calls 6 --timeout 2").ends(0).warns("no answer for");
    assert_given_up(&sandbox, "timeout");
    assert!(!sandbox.has("outlived"));
}

#[test]
fn a_class_that_kills_the_oracle_is_given_up_with_its_half_written_value() {
    let sandbox = faulty("printf 12; (sleep 100; : > outlived) & exit 3");
    sandbox.probe("--max-calls 6").ends(0).warns("exit status: 3");
    assert_given_up(&sandbox, "died");
    assert!(!sandbox.has("outlived"));
}

#[test]
fn an_oracle_that_ends_after_each_answer_loses_no_class() {
    let sandbox = Sandbox::new();
    sandbox.oracle("answer; exit").probe("--max-calls 12").ends(0);
    assert_eq!(sandbox.checked_rows().len(), 12);
}

#[test]
fn noise_is_skipped() {
    let sandbox = Sandbox::new();
    sandbox.oracle("echo \"-- computing $a $b\"; echo; printf '\\377\\033[2J\\n'; answer");
    let run = sandbox.probe("--max-calls 9").ends(0).warns("-- computing");
    assert!(!run.err.contains('\x1b'));
    assert_eq!(sandbox.checked_rows().len(), 9);
}

#[test]
fn a_number_too_many_puts_the_answers_aside() {
    let sandbox = faulty("echo 7; answer");
    sandbox.probe("--max-calls 6").ends(2).warns("more answers than");
    assert_eq!(sandbox.read("out/table.csv"), "a,b,h0\n");
    assert!(sandbox.read("out/doubtful.csv").contains(",7\n"));
}

#[test]
fn a_broken_oracle_ends_the_probe_and_no_class_is_blamed() {
    for (body, flags, message) in [
        ("exit 127", "", "exit status: 127"),
        ("sleep 100", "--timeout 0.05", "flushes"),
        ("yes noise", "--timeout 0.05", "3 failures"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.oracle(body).probe(flags).ends(2).warns(message);
        assert_eq!(sandbox.read("out/unanswered.csv"), "a,b,cause\n");
    }
}

#[test]
fn an_oracle_that_breaks_later_keeps_its_answers() {
    let sandbox = Sandbox::new();
    sandbox.oracle("[ $(wc -l < calls) -gt 4 ] && exit 1; answer");
    sandbox.probe("").ends(2).warns("The 4 values so far are safe");
    assert_eq!(sandbox.read("out/unanswered.csv"), "a,b,cause\n");
    sandbox.oracle("answer").probe("").ends(0);
    sandbox.assert_blow_up("out");
}

#[test]
fn an_answer_that_changed_is_recorded_in_the_model() {
    let sandbox = Sandbox::new();
    sandbox.oracle("answer").probe("").ends(0);
    let row = sandbox.read("out/table.csv").lines().last().unwrap().to_owned();
    let (class, _) = row.rsplit_once(',').unwrap();
    sandbox.write("out/repeated.csv", &format!("a,b,h0\n{class},9999\n{row}\n{row}\n"));
    sandbox.probe("").ends(0).warns("repeated.csv has the record");
    assert!(sandbox.model("out")["warnings"].to_string().contains("answered 9999, then"));
}
