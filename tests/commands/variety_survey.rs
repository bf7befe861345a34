//! Surveys of a list of varieties that is edited between runs, or worked on by two processes.

use super::sandbox::{Sandbox, records};

const RUN: &str = "moriscope probe --variety list.txt --out survey --no-report";
const QUINTIC: &str = "5 1 1 1 1 1\n";
const SEXTIC: &str = "6 1 1 1 1 2\n";
const OCTIC: &str = "8 1 1 1 1 4\n";

/// The name of each line of the summary, with the volume H³a³ of its variety; sorted.
fn volumes(sandbox: &Sandbox) -> Vec<String> {
    let rows = records(&sandbox.read("survey/summary.csv"));
    let mut lines: Vec<String> =
        rows.iter().map(|row| format!("{} {}", row["table"], &row["volume"][4..])).collect();
    lines.sort();
    lines
}

#[test]
fn an_entry_is_known_by_its_variety_and_not_by_its_place() {
    let sandbox = Sandbox::new();
    let run = |list: &[&str], flags: &str, tally: &str| {
        sandbox
            .write("list.txt", &list.concat())
            .run(&format!("{RUN} {flags}"))
            .ends(0)
            .prints(tally);
    };
    run(&[QUINTIC], "--survey", "Fitted 1, skipped 0");
    run(&[QUINTIC, SEXTIC], "", "Fitted 1, skipped 1");
    run(&[OCTIC, QUINTIC, SEXTIC], "--same-variety", "Fitted 1, skipped 2");
    // H³ is the degree over the product of the weights.
    assert_eq!(volumes(&sandbox), ["list-1 2a³", "list-2 5a³", "list-3 3a³"]);
    run(&[SEXTIC, SEXTIC, OCTIC], "", "Fitted 1, skipped 2");
    let dropped = "list-2 (no longer listed) 5a³";
    assert_eq!(volumes(&sandbox), ["list-1 3a³", dropped, "list-2 3a³", "list-3 2a³"]);
}

#[test]
fn one_variety_goes_on_after_its_file_is_edited_and_another_is_refused() {
    let sandbox = Sandbox::new();
    let line = "moriscope probe --variety x.toml --out out --no-report";
    sandbox.write("x.toml", "configuration = [[1, 1, 1], [4, 1, 4]]").run(line).ends(0);
    assert!(sandbox.model("out")["birational"]["nef"].is_u64());
    sandbox.write("x.toml", "# Again\nconfiguration = [[1,1,1], [4,1,4]]");
    sandbox.run(line).ends(0).prints("in this run: 0.");
    sandbox.write("x.toml", "configuration = [[1, 1, 1], [4, 2, 3]]");
    sandbox.run(line).ends(2).warns("another oracle");
}

/// A folder that names its values by the hash of the whole list, with one value far out that no
/// probe computes.
fn older_folder(sandbox: &Sandbox, description: &str, table: &str) {
    let hash = sandbox.run("sha256sum list.txt || shasum -a 256 list.txt").ends(0).out;
    let name = format!("variety {}, list-1, with seed 1: {description}\n", &hash[..64]);
    sandbox.write("survey/list-1/source.txt", "../list-1.entry\n");
    sandbox.write("survey/list-1/oracle.txt", &name).write("survey/list-1/table.csv", table);
}

fn folder_of(sandbox: &Sandbox, entry: &str) -> String {
    let rows = records(&sandbox.read("survey/summary.csv"));
    rows.iter().find(|row| row["table"] == entry && row["status"] == "complete").unwrap()["folder"]
        .clone()
}

#[test]
fn an_older_folder_of_a_hypersurface_is_found_wherever_its_entry_moves() {
    let sandbox = Sandbox::new();
    let description = "The general anticanonical hypersurface of a toric variety, of dimension 3. \
        A class is a D1. In (a) the toric divisors are D1 = (1), D2 = (1), D3 = (1), D4 = (1), \
        D5 = (1). Their rays are v1 = (1, 0, 0, 0), v2 = (0, 1, 0, 0), v3 = (0, 0, 1, 0), \
        v4 = (0, 0, 0, 1), v5 = (-1, -1, -1, -1).";
    // 5a³/6 + 25a/6 at a = 60.
    older_folder(
        sandbox.write("list.txt", &[QUINTIC, SEXTIC].concat()),
        description,
        "a,h0\n60,180250\n",
    );
    sandbox.write("list.txt", &[OCTIC, QUINTIC].concat()).run(RUN).ends(0).prints("2 complete");
    assert_eq!(folder_of(&sandbox, "list-2"), "list-1");
    assert!(sandbox.read("survey/list-1/table.csv").contains("60,180250"));
    assert_eq!(volumes(&sandbox), ["list-1 2a³", "list-2 5a³"]);
}

#[test]
fn an_older_folder_of_a_configuration_is_used_only_where_its_file_is_known() {
    let description = "The general complete intersection in P^5, of dimension 3. The matrix is \
        read as a configuration, with the dimensions in its first column. A class is a H1. \
        In (a) the hyperplane classes are H1 = (1).";
    let [first, second, added] = ["[[5, 2, 4]]\n", "[[4, 5]]\n", "[[5, 3, 3]]\n"];
    for (edited, is_resumed) in [([first, second, added], true), ([added, first, second], false)] {
        let sandbox = Sandbox::new();
        // 8a³/6 + 56a/12 at a = 60.
        older_folder(
            sandbox.write("list.txt", &[first, second].concat()),
            description,
            "a,h0\n60,288280\n",
        );
        sandbox.write("list.txt", &edited.concat()).run(RUN).ends(0).prints("3 complete");
        assert_eq!(folder_of(&sandbox, "list-1") == "list-1", is_resumed);
        assert!(sandbox.read("survey/list-1/table.csv").contains("60,288280"));
    }
}

#[test]
fn a_survey_leaves_a_job_to_the_process_that_has_it() {
    let sandbox = Sandbox::new();
    sandbox.write("list.txt", &[QUINTIC, SEXTIC].concat());
    sandbox.run(&format!("{RUN} --entry 1 --survey && mv survey/list-1/entry.json .")).ends(0);
    // The test stands in for a process that is about to finish the first job.
    let lock = std::fs::File::create(sandbox.path("survey/list-1/.lock")).unwrap();
    lock.lock().unwrap();
    let mut other = sandbox.command(&format!("exec {RUN} --threads 1 > said")).spawn().unwrap();
    sandbox.wait_for("survey/list-2/entry.json");
    std::fs::rename(sandbox.path("entry.json"), sandbox.path("survey/list-1/entry.json")).unwrap();
    lock.unlock().unwrap();
    assert!(other.wait().unwrap().success());
    assert!(sandbox.read("said").starts_with("Fitted 1, skipped 1"));
}

#[test]
fn two_surveys_of_one_list_do_each_variety_once() {
    let sandbox = Sandbox::new();
    sandbox
        .write("list.txt", &[QUINTIC, SEXTIC, OCTIC, "8 1 1 2 2 2\n", "12 1 1 2 2 6\n"].concat());
    let run = sandbox.run(&format!("{RUN} & {RUN} && wait $!")).ends(0);
    let counts = run.out.lines().filter_map(|line| line.strip_prefix("Fitted ")?.split(',').next());
    assert_eq!(counts.map(|count| count.parse::<usize>().unwrap()).sum::<usize>(), 5);
    assert_eq!(volumes(&sandbox).len(), 5);
}
