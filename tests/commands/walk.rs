//! The walk of a smooth threefold: `probe --variety`, `verify`, `explain` and lists of large classes.
//!
//! The configurations are from the list of Candelas, Dale, Lütken and Schimmrigk, and the degrees from
//! polytopes of Kreuzer and Skarke. Models are held against `tabulate --box`, which knows no wall.

use super::sandbox::Sandbox;
use serde_json::{Value, json};

/// Its one flop has 16 curves, and a plane is contracted beyond it.
const DETERMINANTAL: &str = "configuration = [[1, 1, 1], [4, 1, 4]]";
/// Its symmetries are not all reflections in flops.
const GLUED: &str = "hypersurface.degrees = [[1,0,0,0], [0,1,0,0], [1,0,1,0], [1,0,1,1], [0,0,1,0], [0,0,0,1], [1,1,0,0], [1,0,1,0]]";

fn probed(definition: &str, flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("x.toml", definition);
    sandbox.run(&format!("moriscope probe --variety x.toml --out out --no-report {flags}")).ends(0);
    sandbox
}

/// The walk closes, stands under `verify`, and gives every value of a box that is within a small budget.
fn assert_solved(definition: &str, region: &str) -> Value {
    let sandbox = probed(definition, "");
    sandbox.run(&format!("moriscope tabulate x.toml --box={region} --budget 80 > t.csv")).ends(0);
    let rows = sandbox.read("t.csv").lines().count() - 1;
    assert!(rows > 100, "only {rows} values were computed");
    sandbox.run("moriscope verify out t.csv").ends(0).prints(&format!("{rows} of the {rows} rows"));
    assert_eq!(sandbox.model("out")["mori"]["closed"], true);
    sandbox.model("out")
}

#[test]
fn a_volume_that_vanishes_beyond_a_flop_is_no_fibration() {
    // In rank 2 the cubic of a K3 fibration always has a second rational root.
    let model = assert_solved("configuration = [[1, 0, 2], [4, 2, 3]]", "-4:4,-2:16");
    assert!(model["mori"]["walls"].to_string().contains("symmetric_flop"));
}

#[test]
fn walls_are_glued_where_no_reflection_closes_the_cone() {
    let model = assert_solved(GLUED, "-2:5,-2:4,-2:5,-2:3");
    assert_ne!(model["mori"]["gluings"], json!([]));
    assert_eq!(model["symmetry"]["fills"], true);
}

#[test]
fn a_reflection_that_moves_a_ruled_surface_off_the_variety_is_no_symmetry() {
    let degrees = "[[1,0,0,0,0], [0,1,0,0,0], [0,0,1,1,-1], [0,0,1,0,0], [0,1,0,-2,1], [0,0,0,1,0], [0,0,0,0,1], [0,1,1,0,0], [1,1,1,0,0]]";
    assert_solved(&format!("hypersurface.degrees = {degrees}"), "-1:1,-1:4,0:4,-2:2,-1:2");
}

#[test]
fn the_inversion_of_an_elliptic_fibre_needs_no_value_of_a_far_image() {
    // Number 7248. The image of one of its ruled surfaces is (56, 58, 11, −13).
    let rows = "[[1,0,0,0,2], [1,0,2,0,0], [2,2,0,1,0], [3,1,1,1,1]]";
    assert_solved(&format!("configuration = {rows}"), "-2:2,-1:2,-1:3,-1:3");
}

#[test]
fn the_data_alone_give_what_the_listed_chambers_do() {
    let sandbox = probed(GLUED, "");
    let mut model = sandbox.model("out");
    for key in ["chambers", "faces", "effective_facets"] {
        model[key] = json!([]);
    }
    model["birational"] = json!({"chambers": [], "faces": [], "walls": [], "limits": []});
    (model["symmetry"], model["complete"]) = (Value::Null, json!(true));
    sandbox.write("bare.json", &model.to_string());
    let classes = crate::common::classes(&[(-2, 3); 4]).into_iter();
    let lines = classes.flat_map(|class| {
        [1, 1_000_003].map(|times| {
            format!(
                "{},{},{},{}\n",
                class[0] * times,
                class[1] * times + 1,
                class[2] * times,
                class[3] * times
            )
        })
    });
    sandbox.write("p.csv", &format!("a,b,c,d\n{}", lines.collect::<String>()));
    sandbox.run("moriscope eval out p.csv | cut -d, -f1-6 > listed.csv").ends(0);
    sandbox.run("moriscope eval bare.json p.csv | cut -d, -f1-6 | cmp - listed.csv").ends(0);
    assert!(
        sandbox.read("listed.csv").lines().all(|line| !line.split(',').nth(4).unwrap().is_empty())
    );
}

#[test]
fn verify_names_the_part_of_the_data_that_was_changed() {
    let sandbox = probed(DETERMINANTAL, "");
    type Change = fn(&mut Value);
    let changes: [(&str, Change); 5] = [
        ("The list of flopped curves DOES NOT", |mori| mori["flops"][0]["count"] = json!(15)),
        ("That no wall is missed before the listed rays DOES NOT", |mori| {
            mori["flops"] = json!([])
        }),
        ("The Euler characteristic DOES NOT", |mori| mori["euler"]["0 3"] = json!("11/6")),
        ("That every big class is determined DOES NOT", |mori| {
            mori["rays"][0]["class"] = json!([1, 1])
        }),
        ("Outer wall 1 DOES NOT", |mori| mori["walls"][0]["point"] = json!([1, 1])),
    ];
    for (finding, change) in changes {
        let mut model = sandbox.model("out");
        change(&mut model["mori"]);
        sandbox.write("changed.json", &model.to_string());
        sandbox.run("moriscope verify changed.json out/table.csv").ends(1).prints(finding);
    }
}

#[test]
fn a_walk_that_stops_short_says_why_gives_no_wrong_value_and_goes_on() {
    let sandbox = Sandbox::new();
    let line = "moriscope probe --variety x.toml --out out --no-report";
    sandbox
        .write("x.toml", GLUED)
        .run(&format!("{line} --budget 20"))
        .ends(0)
        .prints("past the budget");
    assert!(sandbox.has("out/counts.json") && sandbox.model("out")["mori"]["closed"] == false);
    sandbox.run("moriscope tabulate x.toml --box=-1:5,-1:4,-1:5,-1:3 --budget 80 > t.csv").ends(0);
    sandbox.run("moriscope verify out t.csv").ends(0);
    sandbox.run(line).ends(0).prints("closed off");
    assert!(!sandbox.has("out/counts.json"));
    sandbox.write("out/counts.json", "{\"curves\": 3}").run(line).ends(2).warns("counts.json");
}

/// On the paper's Example 1, the volume of (a, b) is a³/4 where (0, 1) is contracted.
#[test]
fn explain_subtracts_as_the_paper_does() {
    let sandbox = Sandbox::new();
    let run =
        sandbox.run("echo '14 1 2 2 2 7' | moriscope explain - --basis D1,D6 --class 5,3").ends(0);
    run.prints("× (0, 1)")
        .prints("movable class = (4, 2)")
        .prints("volume = 125/4")
        .prints("h0 = 10 [proved]");
}

/// χ is 2ab² + 5b³/6 + 2a + 25b/6, and 16 curves add 16 (t³ − t)/6 at t = −a.
#[test]
fn a_huge_class_beyond_a_wall_that_no_fan_shows_is_answered() {
    let sandbox = Sandbox::new();
    sandbox.write("x.toml", DETERMINANTAL);
    let (a, b) = (-1_000_000_i128, 5_000_000_i128);
    let h0 = (12 * a * b * b + 5 * b.pow(3) + 12 * a + 25 * b + 16 * (a - a.pow(3))) / 6;
    let run = sandbox.run(&format!("moriscope explain x.toml --class={a},{b}")).ends(0);
    run.prints("flop 16 curves of class (1, 0) [inferred]")
        .prints(&format!("h0 = {h0} [inferred]"));
}

/// On a movable class h0 of the multiples is an odd cubic, which two small ones fix.
#[test]
fn a_list_takes_a_huge_multiple_from_the_walls() {
    let sandbox = Sandbox::new();
    sandbox.write("x.toml", GLUED);
    let value = |times: i128, flag: &str| -> i128 {
        let class = [4, -1, 4, 2].map(|entry: i128| entry * times);
        let words =
            class.map(
                |entry| if flag == "box" { format!("{entry}:{entry}") } else { entry.to_string() },
            );
        sandbox
            .run(&format!("moriscope tabulate x.toml --{flag}={} > t.csv", words.join(",")))
            .ends(0);
        sandbox.read("t.csv").trim().rsplit(',').next().unwrap().parse().unwrap()
    };
    let (once, twice, times) = (value(1, "box"), value(2, "box"), 1_000_003_i128);
    assert_eq!(
        value(times, "class"),
        times * once + (times.pow(3) - times) / 6 * (twice - 2 * once)
    );
}
