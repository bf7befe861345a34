//! Higher cohomology from a model, and the nef cone from a table's higher groups.

use super::divisors::{probed, unlisted, variety};
use crate::common::{classes, fixture, forward, ints, stored};
use moriscope::{FitOptions, Int, Model, Table, fit};

fn fitted(text: &str) -> Model {
    fit(
        &Table::parse("rows.csv", text.as_bytes(), &Default::default()).unwrap(),
        &FitOptions::default(),
    )
}

fn groups(model: &Model, class: &[i64]) -> Vec<Option<i64>> {
    let all = model.cohomology().of(&ints(class)).dimensions;
    all.iter().map(|own| own.as_ref().and_then(Int::to_i64)).collect()
}

fn pycicy_rows() -> Vec<Vec<i64>> {
    let numbers = |line: &str| line.split(',').map(|own| own.parse().ok()).collect();
    fixture("pycicy-p1p3.csv").lines().filter_map(numbers).collect()
}

#[test]
fn the_groups_of_pycicy_name_the_nef_cone_and_are_given_back() {
    let model = fitted(&fixture("pycicy-p1p3.csv"));
    assert_eq!(model.chambers()[model.nef().unwrap().0].rays(), [ints(&[0, 1]), ints(&[1, 0])]);
    for row in pycicy_rows() {
        let is_covered = row[2] + row[5] > 0 && 4 * row[0] + row[1] != 0;
        for (own, &given) in groups(&model, &row[..2]).into_iter().zip(&row[2..]) {
            assert!(own == Some(given) || own.is_none() && !is_covered, "{row:?}");
        }
        let difference = model.cohomology().of(&ints(&row[..2])).difference();
        assert_eq!(difference, Some(Int::from(row[3] - row[4])));
    }
}

#[test]
fn a_wrong_h1_is_found_and_h0_alone_names_no_nef_cone() {
    let table = |width: usize, spoilt: i64| {
        let line = |mut row: Vec<i64>| {
            row[3] += spoilt * i64::from(row[..2] == [-3, 4]);
            row[..width].iter().map(i64::to_string).collect::<Vec<_>>().join(",") + "\n"
        };
        ["a", "b", "h0", "h1", "h2", "h3"][..width].join(",")
            + "\n"
            + &pycicy_rows().into_iter().map(line).collect::<String>()
    };
    let spoilt = stored(&fitted(&table(6, 1)));
    let [suspect] = &spoilt["rows"]["euler"]["suspects"].as_array().unwrap()[..] else {
        panic!("one row")
    };
    // D³/6 + c2·D/12 = 2ab² + b³/3 + 2a + 11b/3.
    assert_eq!(
        (&suspect["class"], &suspect["predicted"]),
        (&serde_json::json!([-3, 4]), &(-66).into())
    );
    assert_eq!(spoilt["suspect"], serde_json::json!([]));

    let plain = fitted(&table(3, 0));
    assert_eq!(plain.nef(), None);
    assert_eq!(groups(&plain, &[-2, -2]), [Some(0), None, None, Some(30)]);
    // The sum of two of four groups is no Euler characteristic.
    assert_eq!(fitted(&table(4, 0)).nef(), None);
}

#[test]
fn a_surface_has_every_group() {
    let quadric = forward("dimension = 2\ncox.generators = [[1, 0], [1, 0], [0, 1], [0, 1]]");
    let line = |degree: i64| [(degree + 1).max(0), (-degree - 1).max(0)];
    for class in classes(&[(-5, 5); 2]) {
        let ([a0, a1], [b0, b1]) = (line(class[0]), line(class[1]));
        assert_eq!(groups(&quadric, &class), [a0 * b0, a0 * b1 + a1 * b0, a1 * b1].map(Some));
    }
}

/// The ranks of Koszul maps are a computation that knows nothing of chambers.
#[test]
fn subtractions_give_the_groups_that_koszul_ranks_give() {
    let definitions = [
        // A curve of genus 3; a plane; and the elliptic fibrations over F0 and F1, with their sections.
        ("8 1 1 2 2 2", 6),
        ("18 1 1 1 6 9", 6),
        (
            "hypersurface.degrees = [[1,0,0], [1,0,0], [0,1,0], [0,1,0], [0,0,1], [4,4,2], [6,6,3]]\nample = [5, 5, 1]",
            3,
        ),
        (
            "hypersurface.degrees = [[1,0,0], [1,0,0], [0,1,0], [1,1,0], [0,0,1], [6,4,2], [9,6,3]]\nample = [9, 5, 1]",
            3,
        ),
    ];
    for (definition, reach) in definitions {
        let variety = variety(definition);
        let (model, mut beyond_movable) = (probed(&variety), 0);
        let bare = unlisted(&model);
        let by_data = bare.cohomology();
        let cohomology = model.cohomology();
        for class in classes(&vec![(-reach, reach); model.rank()]).iter().map(|own| ints(own)) {
            let Some(own) =
                cohomology.of(&class).dimensions.into_iter().collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            assert_eq!(by_data.of(&class).dimensions, cohomology.of(&class).dimensions);
            beyond_movable +=
                usize::from(own[0] > Int::ZERO && model.movable(&class).unwrap() != class);
            assert_eq!(Some(own), variety.cohomology(&class), "{class:?} on {definition}");
        }
        assert!(beyond_movable >= 10, "{definition}");
    }
}

#[test]
fn the_origin_of_a_product_with_a_torus_is_withheld() {
    // On K3 x E, the structure sheaf has h1 = h2 = 1.
    let h0 = |class: &[i64]| {
        let on_surface =
            if class[0] > 0 { 2 * class[0] * class[0] + 2 } else { i64::from(class[0] == 0) };
        on_surface * if class[1] > 0 { 3 * class[1] } else { i64::from(class[1] == 0) }
    };
    let model = super::fit(&[(-2, 12); 2], h0);
    assert_eq!(groups(&model, &[1, 1]), [12, 0, 0, 0].map(Some));
    assert_eq!(groups(&model, &[0, 0])[1..3], [None, None]);
}

#[test]
fn top_groups_stand_for_the_rows_that_a_table_lacks() {
    let dual = |row: Vec<i64>| {
        format!("{},{},{},{},{},{}\n", -row[0], -row[1], row[5], row[4], row[3], row[2])
    };
    let text =
        "a,b,h0,h1,h2,h3\n".to_owned() + &pycicy_rows().into_iter().map(dual).collect::<String>();
    let model = fitted(&text);
    assert!(model.is_closed_off() && model.nef().is_some());
    assert_eq!(groups(&model, &[-2, 9]), [12, 64, 0, 0].map(Some));
    let table = Table::parse("rows.csv", text.as_bytes(), &Default::default()).unwrap();
    assert!(moriscope::verify(&model, &table).unwrap().stands());
}
