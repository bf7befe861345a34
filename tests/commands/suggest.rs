use super::sandbox::{Sandbox, ample_table, blow_up, blow_up_table, records};
use serde_json::json;

#[test]
fn batches_computed_elsewhere_merge_back_and_settle_the_table() {
    let sandbox = Sandbox::new();
    sandbox.write("0.csv", &blow_up_table(0..=2, 1)).oracle("answer");
    for round in 1..=12 {
        sandbox.run("moriscope suggest *.csv --count 40 --to lines > classes").ends(0);
        if sandbox.read("classes").is_empty() {
            break;
        }
        sandbox
            .run(&format!("sh oracle.sh < classes | paste -d' ' classes - > {round}.csv"))
            .ends(0);
    }
    sandbox.run("moriscope fit --merge *.csv --out out --no-report").ends(0);
    sandbox.assert_blow_up("out");
}

#[test]
fn every_form_lists_the_same_new_classes_within_the_box() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &format!("{}2,0,?\n", blow_up_table(0..=1, 1)));
    let list = |form: &str| {
        sandbox
            .run(&format!("moriscope suggest t.csv --box=0:4,-3:3 --count 5 --to {form}"))
            .ends(0)
            .out
    };
    let classes: Vec<[i64; 2]> = serde_json::from_str(&list("python")).unwrap();
    assert!((1..=5).contains(&classes.len()));
    for &[a, b] in &classes {
        assert!((0..=4).contains(&a) && b.abs() <= 3 && (a > 1 || b.abs() > 1) && [a, b] != [2, 0]);
    }
    let rows = records(&list("csv"));
    assert!(rows.iter().all(|row| !row["reason"].is_empty()));
    let in_csv = rows.iter().map(|row| ["a", "b"].map(|name| row[name].parse::<i64>().unwrap()));
    assert!(in_csv.eq(classes.iter().copied()));
    assert_eq!(list("wolfram"), list("python").replace('[', "{").replace(']', "}"));
    let [a, b] = classes[0];
    assert!(list("cohomcalg").starts_with(&format!("ambientcohom O({a},{b});\n")));
}

#[test]
fn the_model_the_summary_and_the_report_list_what_suggest_prints() {
    let sandbox = Sandbox::new();
    // No formula; and a formula whose chamber is not seen to end.
    let with_gap = format!("{}2,0,?\n", blow_up_table(0..=1, 1));
    let is_below =
        |line: &&str| line.split(',').nth(1).is_some_and(|b| b.parse().unwrap_or(0) <= 0);
    let half = ample_table().lines().filter(is_below).collect::<Vec<_>>().join("\n");
    for (table, flags) in [(with_gap, ""), (half, "--dim 2")] {
        sandbox.write("t.csv", &table);
        let printed =
            records(&sandbox.run(&format!("moriscope suggest t.csv {flags}")).ends(0).out);
        sandbox.run(&format!("moriscope fit t.csv {flags} --out out --no-report")).ends(0);
        let summary = sandbox.run("moriscope report out").ends(0).out;
        let summary = summary.split_once("Classes to compute next").unwrap().1;
        let summary = summary.split_whitespace().collect::<Vec<_>>().join(" ");
        let page = sandbox.read("out/report.html");
        let page = page.split_once("<h3 id=next>").unwrap().1.split_once("</table>").unwrap().0;
        let stored = sandbox.model("out")["rows"]["next"].take();
        assert!(!printed.is_empty() && stored.as_array().unwrap().len() == printed.len());
        for (place, row) in printed.iter().enumerate() {
            let [a, b] = ["a", "b"].map(|name| row[name].parse::<i64>().unwrap());
            assert_eq!(stored[place], json!({"class": [a, b], "reason": row["reason"]}));
            let class = format!("({a}, {b})");
            let reason = row["reason"].replace('-', "−");
            assert!(summary.contains(&class) && summary.contains(&reason), "{class} {reason}");
            assert!(page.contains(&class), "{class}");
        }
    }
}

#[test]
fn a_large_table_stores_the_start_of_the_list() {
    let sandbox = Sandbox::new();
    let rows = (0..40).flat_map(|a| (-40..=0).map(move |b| format!("{a},{b},{}\n", blow_up(a, b))));
    sandbox.write("t.csv", &format!("a,b,h0\n{}", rows.collect::<String>()));
    sandbox.run("moriscope fit t.csv --dim 2 --out out --no-report").ends(0);
    let printed = sandbox.run("moriscope suggest t.csv --dim 2 --to python").ends(0).out;
    let printed: Vec<serde_json::Value> = serde_json::from_str(&printed).unwrap();
    let model = sandbox.model("out");
    let stored = model["rows"]["next"].as_array().unwrap().iter().map(|next| next["class"].clone());
    let stored: Vec<_> = stored.collect();
    assert!(stored.len() < printed.len() && printed.starts_with(&stored), "{stored:?}");
}

#[test]
fn no_classes_are_stored_for_a_settled_table_or_after_the_time_limit() {
    let sandbox = Sandbox::new();
    for (table, flags) in [(ample_table(), ""), (blow_up_table(0..=1, 1), "--time-limit 0.000001")]
    {
        sandbox.write("t.csv", &table);
        let summary = sandbox.run(&format!("moriscope fit t.csv {flags} --out out")).ends(0).out;
        assert!(
            sandbox.model("out")["rows"]["next"].take().is_null()
                && !summary.contains("Classes to compute next")
        );
    }
}

#[test]
fn a_settled_table_needs_nothing_and_a_wrong_box_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &ample_table());
    assert_eq!(
        sandbox.run("moriscope suggest t.csv").ends(0).warns("closed off").out,
        "a,b,reason\n"
    );
    sandbox.run("moriscope suggest t.csv --box=0:3").ends(2).warns("--box=lo:hi,lo:hi");
}
