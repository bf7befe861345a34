//! `forward` and `tabulate` against the paper and against counts known in closed form.

use super::{EXAMPLE_1_MORI, edited, fixture, forward, h0, ints, rows, run, stored};
use crate::common::paper::{example_1, example_2};
use moriscope::Model;
use serde_json::{Value, json};

fn tabulate(geometry: &str, region: &str) -> String {
    let (status, table, errors) = run(&["tabulate", "-", &format!("--box={region}")], geometry);
    assert_eq!((status, errors.as_str()), (0, ""));
    table
}

#[test]
fn examples_1_and_2_follow_the_printed_formulae() {
    let example_2_mori = r#"{"dimension": 3, "exceptional": [[1, 0], [0, 2]], "models": [{
        "nef": [[1, 1], [4, 3]], "euler": "3/2 a^3 - 6a^2 b + 8 a*b**2 - 10/3 b^3 - a/2 + 10/3 b"}]}"#;
    let printed: [fn(i64, i64) -> i64; 2] = [example_1, example_2];
    let cases =
        [("paper-1", EXAMPLE_1_MORI, "-2:28,-2:14"), ("paper-2", example_2_mori, "-2:16,-2:16")];
    for ((name, mori, region), printed) in cases.into_iter().zip(printed) {
        let (cox, table) = (fixture(&format!("{name}.toml")), fixture(&format!("{name}.csv")));
        for geometry in [cox.as_str(), mori] {
            assert_eq!(tabulate(geometry, region), table);
            let model = forward(geometry);
            assert!(model.is_complete() && model.is_calabi_yau());
            let mut periods: Vec<usize> =
                model.chambers().iter().map(|each| each.period_index()).collect();
            periods.sort();
            assert_eq!(periods, [1, 2, 3]);
            for (entries, value) in rows(&table) {
                assert_eq!(value, printed(entries[0], entries[1]), "{name} {entries:?}");
                assert_eq!(h0(&model, &entries), Some(value), "{name} {entries:?}");
            }
            // So far out, `tabulate` uses the formulae and not the series.
            for (entries, value) in rows(&tabulate(geometry, "5000:5002,-1:6000")) {
                assert_eq!(value, printed(entries[0], entries[1]), "{name} {entries:?}");
            }
        }
    }
}

#[test]
fn example_3_is_the_same_from_its_cox_ring_and_from_its_printed_mori_data() {
    let (cox, mori) = (fixture("paper-3.toml"), fixture("paper-3-mori.toml"));
    let table = fixture("paper-3.csv");
    let model = forward(&cox);
    assert_eq!(model.chambers(), forward(&mori).chambers());
    assert_eq!(model.chambers().len(), 8);
    assert_eq!(tabulate(&cox, "-2:22,-2:13,-2:7"), table);
    assert_eq!(tabulate(&mori, "-2:22,-2:13,-2:7"), table);
    assert!(rows(&table).iter().all(|(entries, value)| h0(&model, entries) == Some(*value)));
    assert!(stored(&model)["warnings"][0].as_str().unwrap().contains("only as right as"));
}

#[test]
fn example_4_has_24_chambers_and_the_subtractions_of_the_paper() {
    let model = forward(&fixture("paper-4.toml"));
    let movable = model.chambers().iter().filter(|chamber| chamber.exceptional().is_empty());
    assert_eq!((model.chambers().len(), movable.count()), (24, 4));
    let place = |rays: [[i64; 4]; 4]| {
        let has =
            |own: &[Vec<_>]| own.len() == 4 && rays.iter().all(|ray| own.contains(&ints(ray)));
        model.chambers().iter().position(|chamber| has(chamber.rays())).unwrap()
    };
    let (d8, inner) = ([3, 4, 5, 2], [8, 9, 10, 4]);
    let nef = place([d8, [4, 4, 5, 2], inner, [4, 5, 6, 2]]);
    let second_nef = place([[2, 2, 2, 1], d8, [4, 4, 5, 2], inner]);
    let first = place([d8, [0, 0, 1, 0], [0, 0, 0, 1], [0, 1, 0, 0]]);
    let second = place([d8, [4, 4, 5, 2], [4, 5, 6, 2], [0, 0, 1, 0]]);
    let file = stored(&model);
    let subtraction = &file["birational"]["chambers"][first]["subtraction"];
    let cosets = subtraction["cosets"].as_array().unwrap();
    assert_eq!(cosets.len(), 3);
    // The paper numbers the cosets by the first coordinate.
    let step = subtraction["lattice"][0]["form"][0].as_u64().unwrap();
    for (number, via, lands) in [
        (0, json!([]), [true, true]),
        (1, json!([]), [true, false]),
        (2, json!([second]), [false, true]),
    ] {
        let coset = cosets.iter().find(|coset| coset["residues"][0] == number * step % 3).unwrap();
        let holders = coset["lands"].as_array().unwrap();
        assert_eq!(coset["via"], via);
        assert_eq!([nef, second_nef].map(|id| holders.contains(&json!(id))), lands);
    }
    // The chamber's model is P(1,1,1,2,3): 3 linear monomials, 6 + 1 quadratic, 10 + 3 + 1 cubic.
    assert_eq!([1, 2, 3].map(|a| h0(&model, &[a, 9, 9, 9])), [3, 7, 14].map(Some));
}

/// A formula as an expression: each coset's polynomial, times a product that picks the coset.
fn expression(formula: &Value) -> String {
    let list = |value: &Value| value.as_array().unwrap().clone();
    let coset = |coset: &Value| {
        let term = |(exponents, coefficient): (&String, &Value)| {
            let powers = exponents.split(' ').zip("abcd".chars()).map(|(n, x)| format!(" {x}^{n}"));
            format!("({}){}", coefficient.as_str().unwrap(), powers.collect::<String>())
        };
        let terms: Vec<String> =
            coset["polynomial"].as_object().unwrap().iter().map(term).collect();
        let picks = list(&formula["period"]).into_iter().zip(list(&coset["residues"])).map(
            |(character, residue)| {
                let form = list(&character["form"]).into_iter().zip("abcd".chars());
                let form: String = form.map(|(entry, x)| format!(" + {entry} {x}")).collect();
                let order = &character["order"];
                format!(
                    "(floor((-{residue}{form})/{order}) - floor((-{residue} - 1{form})/{order})) "
                )
            },
        );
        format!("{}({})", picks.collect::<String>(), terms.join(" + "))
    };
    list(&formula["cosets"]).iter().map(coset).collect::<Vec<_>>().join(" + ")
}

#[test]
fn subtraction_from_periodic_euler_characteristics_gives_all_of_example_4() {
    let toric = forward(&fixture("paper-4.toml"));
    let file = stored(&toric);
    let nef =
        |chamber: &Value| json!({"nef": chamber["rays"], "euler": expression(&chamber["formula"])});
    let models: Vec<Value> = file["chambers"].as_array().unwrap()[..4].iter().map(nef).collect();
    let exceptional = json!([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]);
    let data =
        json!({"dimension": 4, "fano_type": true, "models": models, "exceptional": exceptional});
    let model = forward(&data.to_string());
    assert_eq!(model.chambers(), toric.chambers());
    assert_eq!(stored(&model)["faces"], file["faces"]);
}

#[test]
fn torsion_is_counted_by_every_route() {
    // The contraction Y1 of Example 2, whose Euler characteristic the paper prints.
    let cox = "dimension = 3\ntorsion = [2]\n\
        cox = {generators = [[1, 0], [1, 0], [1, 0], [1, 1], [4, 1]], relations = [[8, 0]]}";
    let mori = "dimension = 3\ntorsion = [2]\nvariables = ['n']\n\
        models = [{nef = [[1]], euler = 'n^3/6 + (-1)^t1_mod2 n + 11/6 n'}]";
    assert_eq!(forward(cox).chambers(), forward(mori).chambers());
    assert_eq!(tabulate(mori, "0:1,mod2"), "n,t1_mod2,h0\n0,0,1\n0,1,0\n1,0,3\n1,1,1\n");
    assert_eq!(rows(&tabulate(cox, "-1:9,mod2")), rows(&tabulate(mori, "-1:9,mod2")));
}

#[test]
fn what_the_data_leave_open_is_withheld() {
    let one_sided = edited(EXAMPLE_1_MORI, "[[1, 0], [0, 1]]", "[[0, 1]]");
    let model = forward(&one_sided);
    assert!(!model.is_complete());
    assert_eq!([[4, 9], [9, 1]].map(|entries| h0(&model, &entries)), [Some(example_1(4, 9)), None]);
    let (status, table, warning) = run(&["tabulate", "-", "--box=7:7,1:3"], &one_sided);
    assert_eq!((status, rows(&table)), (0, vec![(vec![7, 3], example_1(7, 3))]));
    assert!(warning.ends_with("h0: 2\n"), "{warning}");
    // No vanishing theorem speaks of the fibration of Example 3 over F1.
    let mori = fixture("paper-3-mori.toml");
    assert_eq!(h0(&forward(mori.split("[[faces]]").next().unwrap()), &[3, 2, 0]), None);
}

#[test]
fn a_variety_of_general_type_is_counted_but_not_confirmed() {
    // On a sextic threefold h0(K) = 5, and χ(K) = 4.
    let sextic = "dimension = 3\ncox = {generators = [[1], [1], [1], [1], [1]], relations = [[6]]}";
    assert_eq!(tabulate(sextic, "1:2"), "a,h0\n1,5\n2,15\n");
    let model = forward(sextic);
    assert!(!model.chambers()[0].is_confirmed());
    assert_eq!(h0(&model, &[1]), None);
}

#[test]
fn values_beyond_a_machine_word_are_exact() {
    let space = "dimension = 3\ncox.generators = [[1], [1], [1], [1]]";
    let n = 1_000_000_000_000_i128;
    let expected = format!("a,h0\n{n},{}\n", (n + 1) * (n + 2) * (n + 3) / 6);
    assert_eq!(tabulate(space, &format!("{n}:{n}")), expected);
}

#[test]
fn forward_writes_a_model_that_loads() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().to_str().unwrap();
    let misprinted = edited(&fixture("paper-1.toml"), "period_index = 3", "period_index = 6");
    let (status, summary, _) = run(&["forward", "-", "--out", out], &misprinted);
    assert_eq!(status, 0);
    assert!(summary.contains("only as right") && summary.contains("states Z2"), "{summary}");
    let model = Model::load(folder.path().join("model.json")).unwrap();
    assert_eq!(h0(&model, &[700, 301]), Some(example_1(700, 301)));
    assert!(folder.path().join("report.html").exists());
}

#[test]
fn a_very_long_period_is_stored_but_not_shown() {
    let folder = tempfile::tempdir().unwrap();
    let plane = "dimension = 2\ncox.generators = [[1], [1], [2003]]";
    let (status, summary, _) =
        run(&["forward", "-", "--out", folder.path().to_str().unwrap()], plane);
    assert!(status == 0 && summary.contains("2003 cosets"), "{summary}");
    let model = Model::load(folder.path().join("model.json")).unwrap();
    assert_eq!(h0(&model, &[5000]), Some(5001 + 2998 + 995));
    assert!(folder.path().join("report.html").exists());
}
