//! Varieties on which a theorem's hypothesis fails. The values are those of the base of a
//! fibration, of Riemann–Roch, or ranks of the Koszul complex.

use super::*;
use crate::common::varieties::{KINDS, trial};
use crate::common::{forward, table};
use moriscope::{Geometry, ProbeOptions, Variety, VarietyOptions, verify};

fn variety(text: &str) -> Variety {
    Variety::new(&Geometry::parse("test", text).unwrap(), &VarietyOptions::default()).unwrap()
}

fn ranks(variety: &Variety, ranges: &[(i64, i64)]) -> Rows {
    tabulated(ranges, |class| variety.h0(&ints(class)).unwrap().to_i64().unwrap())
}

#[test]
fn a_probe_gives_each_face_the_sections_of_its_base() {
    let cases: [(&str, &[i64], i64); 6] = [
        // Elliptic fibrations over P², P¹ and P¹ × P¹, on which χ(O) = 1.
        ("[[2,1],[2,3]]", &[30, 0], 31 * 32 / 2),
        ("[[1,1],[2,3]]", &[20, 0], 21),
        ("[[1,1],[1,1],[2,3]]", &[50, 50, 0], 51 * 51),
        // Abelian fibres over P¹, on an edge of a face with another formula.
        ("[[1,1,1],[2,3,0],[2,0,3]]", &[10, 0, 0], 11),
        ("[[1,2,0],[2,0,3],[2,3,0]]", &[10, 0, 0], 11),
        // The base is a conic, so H1 is twice the fibre.
        ("[[2,2,1],[2,0,3]]", &[100, 0], 201),
    ];
    for (rows, class, sections) in cases {
        let variety = variety(&format!("configuration = {rows}"));
        let mut values = variety.empty_table();
        let model = variety.probe(&mut values, &ProbeOptions::default()).unwrap().model;
        assert!(model.is_closed_off(), "{rows}");
        assert_eq!(h0(&model, class), Some(sections), "{rows}");
        assert!(verify(&model, &values).unwrap().stands(), "{rows}");
    }
}

#[test]
fn a_face_with_no_row_has_a_formula_only_if_minus_k_is_big() {
    // On the rational elliptic surface, and then on (P¹)³.
    let elliptic = |x: &[i64]| 1 + (x[1] * x[1] + 6 * x[0] * x[1] + 3 * x[1]) / 2;
    let mut rows = ranks(&variety("configuration = [[1,1],[2,3]]"), &[(-4, 20), (1, 12)]);
    rows.retain(|x, _| x[1] + 3 * x[0] != 0);
    let model = hinted(&table(&[], &rows), Some(2), false);
    assert_eq!(h0(&model, &[40, 40]), Some(elliptic(&[40, 40])));
    assert_eq!(h0(&model, &[5, 0]), None);

    let mut lines = tabulated(&[(0, 9); 3], |x| (x[0] + 1) * (x[1] + 1) * (x[2] + 1));
    lines.retain(|x, _| x[2] != 0 || x[0] * x[1] == 0);
    assert_eq!(h0(&hinted(&table(&[], &lines), Some(3), false), &[5, 5, 0]), Some(36));
}

#[test]
fn two_faces_that_agree_on_their_rays_are_told_apart_inside() {
    let threefold = variety("configuration = [[1,1],[1,1],[2,3]]");
    let mut rows = ranks(&threefold, &[(-3, 6), (-3, 6), (-1, 12)]);
    rows.retain(|x, _| x[2] != 0 || x[0] * x[1] == 0);
    let model = hinted(&table(&[], &rows), Some(3), false);
    assert_eq!((h0(&model, &[9, 0, 0]), h0(&model, &[5, 5, 0])), (Some(10), None));
}

#[test]
fn a_k3_lattice_does_not_hide_the_curves_that_it_lacks() {
    let surface = variety("configuration = [[1,0,2],[1,1,1],[2,2,1]]");
    let all = ranks(&surface, &[(-2, 5); 3]);
    for least in [-2, 0] {
        let mut rows = all.clone();
        rows.retain(|x, _| x[1] >= least && x[0] >= least);
        let model = hinted(&table(&[], &rows), Some(2), true);
        assert_never_wrong(&model, &all);
        assert_eq!(suspects(&model), [[0; 0]; 0]);
    }
}

#[test]
fn a_weak_formula_overrules_no_two_rows() {
    let surface =
        variety("torsion = [2]\nhypersurface.degrees = [[1,0,1],[0,1,0],[0,1,1],[1,0,0],[3,-1,1]]");
    let model = hinted(&table(&[2], &ranks(&surface, &[(-3, 8), (-3, 8), (0, 1)])), Some(2), true);
    assert_never_wrong(&model, &ranks(&surface, &[(0, 5), (0, 14), (0, 1)]));
    assert_eq!(suspects(&model), [[0; 0]; 0]);
}

#[test]
fn long_periods_do_not_imitate_a_term_that_the_theory_forbids() {
    // This fourfold is not canonical, and has a periodic cubic term. Its ring is free on the
    // powers 0 to 4 of one coordinate, over those of P³ × P(1,3).
    let sections = |x: &[i64]| {
        let part = |(a, b): (i64, i64)| (a + 1) * (a + 2) * (a + 3) / 6 * (b / 3 + 1);
        (0..=x[0].min(x[1]).min(4)).map(|power| part((x[0] - power, x[1] - power))).sum()
    };
    for last in [9, 10] {
        let model =
            hinted(&table(&[], &tabulated(&[(-2, last), (-2, 13)], sections)), Some(4), true);
        assert_never_wrong(&model, &tabulated(&[(0, 20), (0, 6)], sections));
    }
}

#[test]
fn a_surface_of_general_type_gets_no_value() {
    // On the quintic surface K is the hyperplane class, which has 4 sections while its χ is 5.
    let rows = tabulated(&[(2, 40)], |x| 5 + 5 * x[0] * (x[0] - 1) / 2);
    let model = hinted(&table(&[], &rows), Some(2), false);
    assert_eq!(h0(&model, &[1]), None);
    assert_warns(&model, "Calabi–Yau type");
}

#[test]
fn a_free_quotient_is_fibred_as_its_cover_is() {
    let truth = forward(
        "dimension = 3
         torsion = [3]
         cox.generators = [[1,0,0],[1,0,1],[1,0,2],[0,1,0],[0,1,1],[0,1,2]]
         cox.relations = [[3,3,0]]",
    );
    let rows = tabulated(&[(-2, 4), (-2, 4), (0, 2)], |class| h0(&truth, class).unwrap());
    assert_chambers(&hinted(&table(&[3], &rows), None, false), &[(&[&[1, 0], &[0, 1]], 1)]);
}

#[test]
fn what_no_variety_allows_is_neither_shown_nor_followed() {
    let rows = ranks(&variety("configuration = [[1,1,1],[4,1,4]]"), &[(-5, 5); 2]);
    let model = stored(&hinted(&table(&[], &rows), None, false));
    assert!(!model["chambers"].to_string().contains("unlawful"));
    // The last movable ray is (−1, 4), and a false contraction would put it at (−1, 8).
    let asked = model["rows"]["next"].as_array().unwrap();
    assert!(
        !asked.is_empty() && asked.iter().all(|next| next["class"] != serde_json::json!([-2, 16]))
    );
}

/// The quick part of `benches/varieties.rs`.
#[test]
fn random_varieties_of_every_kind_give_nothing_false() {
    let mut closed = 0;
    for (kind, seed) in KINDS.into_iter().flat_map(|kind| [(kind, 1), (kind, 2)]) {
        let trial = trial(kind, seed, None);
        assert_eq!(trial.faults, [""; 0], "{}", trial.definition);
        closed += trial.closed;
    }
    assert!(closed >= KINDS.len());
}
