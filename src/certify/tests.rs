//! Each rule on claims that only it keeps from being confirmed.
//!
//! Most tables are of the threefold of bidegree (2,4) in P¹ × P³. On its nef cone h0 is Riemann–Roch,
//! and its flop is the involution of the double cover of P³, which sends H₁ to 4H₂ − H₁.

use super::*;
use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Automorphism, ClassGroup, Cone, Polynomial, Quasipolynomial, Vector, vector};
use crate::model::Provenance;
use crate::model::{Clearance, Doubt, Model};
use crate::mori::Law;
use crate::mori::{BoundaryFace, ChamberFormula, FormulaShape};
use crate::table::Table;
use std::sync::Arc;

const NEF: &str = r#"{"1 2": 2, "1 0": 2, "0 3": "1/3", "0 1": "11/3"}"#;

fn bidegree_2_4(class: &[i64]) -> i64 {
    match (class[0].abs(), class[1] + 4 * class[0].min(0)) {
        (_, ..0) => 0,
        (a, 0) => a + 1,
        (a, b) => 2 * a * b * b + 2 * a + (b.pow(3) + 11 * b) / 3,
    }
}

fn table(ranges: &[(i64, i64)], h0: impl Fn(&[i64]) -> Option<i64>) -> Table {
    let rows = lexicographic(ranges.to_vec())
        .filter_map(|class| Some((class.clone(), h0(&class)?.into())));
    Table::from_rows(('a'..).take(ranges.len()).map(String::from).collect(), Vec::new(), rows)
        .unwrap()
}

fn vectors(rows: &[&[i64]]) -> Vec<Vector> {
    rows.iter().map(|row| vector::from_i64(row)).collect()
}

fn function(terms: &str) -> Quasipolynomial {
    let polynomial: Polynomial = serde_json::from_str(terms).unwrap();
    Quasipolynomial::polynomial(&ClassGroup::new(polynomial.variables(), &[]), polynomial)
}

fn chamber(shape: FormulaShape, rays: &[&[i64]], function: &Quasipolynomial) -> ChamberClaim {
    ChamberClaim {
        cone: Cone::from_rays(rays[0].len(), vectors(rays)),
        formula: Arc::new(ChamberFormula::new(function, shape, Vec::new())),
    }
}

fn one_chamber(shape: FormulaShape, terms: &str) -> Claims {
    Claims {
        chambers: vec![chamber(shape, &[&[1, 0], &[0, 1]], &function(terms))],
        ..Claims::none(shape)
    }
}

fn involution() -> Automorphism {
    let images = vectors(&[&[-1, 4], &[0, 1]]);
    Automorphism { inverse: images.clone(), images }
}

/// The two true chambers.
fn both() -> Claims {
    let mut claims = one_chamber(FormulaShape::of_chamber(3, true), NEF);
    claims.chambers.push(chamber(
        claims.shape,
        &[&[0, 1], &[-1, 4]],
        &involution().formula(&function(NEF)),
    ));
    claims
}

fn verdict(table: &Table, claims: &Claims) -> Verdict {
    let mut rows = Rows::new(table);
    rows.are_exact = claims.proved.is_some();
    let blank = Model::empty(
        Provenance::new(Vec::new(), Vec::new()),
        table.variables().to_vec(),
        rows.group.clone(),
    );
    certify(&rows, claims, &blank, &|| false)
}

fn doubts(table: &Table, claims: &Claims) -> Vec<Doubt> {
    verdict(table, claims).judged.swap_remove(0).evidence.doubts
}

/// The threefold's table, with the rows that pass a test.
fn part(keep: impl Fn(i64, i64) -> bool) -> Table {
    table(&[(-4, 8), (-2, 20)], |class| keep(class[0], class[1]).then(|| bidegree_2_4(class)))
}

/// The same with some values raised by one.
fn spoilt(is_wrong: impl Fn(i64, i64) -> bool) -> Table {
    table(&[(-4, 8), (-2, 20)], |class| {
        Some(bidegree_2_4(class) + i64::from(is_wrong(class[0], class[1])))
    })
}

#[test]
fn true_claims_on_an_ample_table_are_confirmed() {
    let model = verdict(&part(|_, _| true), &both()).model;
    assert!(model.complete && model.confirmed().count() == 2);
}

#[test]
fn lawful_refuses_a_cubic_that_breaks_the_hodge_index_theorem() {
    let rows = table(&[(1, 9); 2], |class| Some(class[0].pow(3) + class[1].pow(3)));
    let claims = one_chamber(FormulaShape::of_chamber(3, true), r#"{"3 0": 1, "0 3": 1}"#);
    assert_eq!(doubts(&rows, &claims), [Doubt::Unlawful(Law::Signature)]);
}

#[test]
fn overdetermined_asks_for_predictions_in_every_coset() {
    let claims = one_chamber(FormulaShape::of_chamber(3, true), NEF);
    let seven = [(1, 1), (1, 2), (1, 3), (2, 1), (2, 3), (3, 1), (3, 2)];
    let few = part(|a, b| seven.contains(&(a, b)));
    assert_eq!(doubts(&few, &claims), [Doubt::FewPredictions { predicted: 1, needed: 3 }]);
    assert_eq!(doubts(&part(|a, b| a >= 0 && b % 2 == 0), &claims), [Doubt::Sublattice]);
    assert!(matches!(
        doubts(&part(|a, _| a == 0 || a == 1), &claims)[..],
        [Doubt::FreeCoefficients { .. }]
    ));
    let one_more = part(|a, b| (0..2).contains(&a) || (a, b) == (2, 1));
    assert_eq!(doubts(&one_more, &claims), [Doubt::SingleRow]);
}

#[test]
fn overdetermined_asks_that_whole_layers_be_predicted() {
    // On its first four layers, h0 of P¹ × P(1,1,1,2) is (a + 1) times the cubic through 1, 3, 7, 13.
    let rows =
        table(&[(0, 20), (0, 3)], |class| Some((class[0] + 1) * [1, 3, 7, 13][class[1] as usize]));
    let quadratic = r#"{"1 2": 1, "1 1": 1, "1 0": 1, "0 2": 1, "0 1": 1, "0 0": 1}"#;
    assert_eq!(
        doubts(&rows, &one_chamber(FormulaShape::of_chamber(3, false), quadratic)),
        [Doubt::FewLayers]
    );
}

#[test]
fn walls_are_not_settled_by_one_layer_beyond_a_flop() {
    let open = Doubt::OpenFacet { normal: vector::from_i64(&[1, 0]) };
    assert_eq!(doubts(&part(|a, _| a >= -1), &both()), [open]);
    assert_eq!(doubts(&part(|a, _| a >= -2), &both()), []);
}

#[test]
fn walls_with_sections_beyond_them_are_not_outer() {
    let rows = table(&[(-4, 8), (-1, 20)], |class| {
        Some(bidegree_2_4(class).max(i64::from(class[1] < 0 && class[0] > 4)))
    });
    assert_eq!(doubts(&rows, &both()), [Doubt::OpenFacet { normal: vector::from_i64(&[0, 1]) }]);
}

#[test]
fn reach_doubts_a_ray_that_no_row_comes_near() {
    let rows = part(|a, b| a <= b);
    assert_eq!(doubts(&rows, &both()), [Doubt::UnreachedRay { ray: vector::from_i64(&[1, 0]) }]);
    // The inner cone holds the multiples of rows by 3, and nothing beyond the rows.
    let model = verdict(&rows, &both()).model;
    assert_eq!(
        model.evaluate(&vector::from_i64(&[300, 300])).h0,
        Some(bidegree_2_4(&[300, 300]).into())
    );
    assert_eq!(model.evaluate(&vector::from_i64(&[301, 300])).h0, None);
}

#[test]
fn suspects_must_be_surrounded_and_follow_no_period() {
    assert_eq!(doubts(&spoilt(|a, b| (a, b) == (3, 7)), &both()), []);
    assert!(matches!(
        doubts(&spoilt(|a, b| a > 0 && b > 0 && a % 4 == 1 && b % 8 == 3), &both())[..],
        [Doubt::Contradicted { .. }]
    ));
    // No agreeing row lies beyond (8, 1), so a wall could cut it off.
    let edge = table(&[(-4, 8), (1, 20)], |class| {
        (class[0] <= 4 * class[1] || class == [8, 1])
            .then(|| bidegree_2_4(class) + i64::from(class == [8, 1]))
    });
    assert!(doubts(&edge, &both()).contains(&Doubt::Contradicted { rows: 1 }));
}

#[test]
fn suspects_neither_lie_together_nor_are_the_smallest_row() {
    let together = spoilt(|a, b| a == 3 && (6..9).contains(&b));
    assert_eq!(doubts(&together, &both()), [Doubt::Contradicted { rows: 3 }]);
    assert_eq!(doubts(&spoilt(|a, b| a == 3 && [5, 8, 12].contains(&b)), &both()), []);
    // (3, 5) and (3, 16) are all the rows of their coset modulo 11, so a period explains them.
    let recurring = spoilt(|a, b| a == 3 && [5, 11, 16].contains(&b));
    assert_eq!(doubts(&recurring, &both()), [Doubt::Contradicted { rows: 3 }]);
    // (0, 1) has four sections, and is cleared by its multiples.
    let smallest = spoilt(|a, b| (a, b) == (0, 1));
    assert_eq!(doubts(&smallest, &both()), [Doubt::Contradicted { rows: 1 }]);
    assert!(verdict(&smallest, &both()).judged[0].inner.is_none());
}

#[test]
fn suspects_are_never_values_of_our_own() {
    let (phases, divisors) = Default::default();
    let proved = Some(Arc::new(Proved { phases, divisors, is_whole_group: true }));
    let doubts = doubts(&spoilt(|a, b| (a, b) == (3, 7)), &Claims { proved, ..both() });
    assert_eq!(doubts, [Doubt::Contradicted { rows: 1 }]);
}

#[test]
fn reach_names_what_clears_each_ray() {
    let cleared =
        |table: &Table, ray: &[i64]| verdict(table, &both()).cleared.remove(&vector::from_i64(ray));
    assert_eq!(cleared(&part(|_, _| true), &[0, 1]), Some(Clearance::Neighbours));
    assert_eq!(cleared(&part(|_, _| true), &[1, 0]), Some(Clearance::MeanOfRows));
    assert_eq!(cleared(&part(|a, b| a <= b), &[1, 0]), None);
}

#[test]
fn symmetry_must_keep_the_rows_that_no_formula_gives() {
    let claims =
        Claims { symmetries: vec![SymmetryClaim { map: involution(), source: 0 }], ..both() };
    assert!(verdict(&part(|_, _| true), &claims).model.symmetry.is_some());
    // The two fibrations would have different numbers of sections.
    assert!(verdict(&spoilt(|a, b| a < 0 && b == -4 * a), &claims).model.symmetry.is_none());
}

#[test]
fn lattice_must_give_the_rows_outside_the_nef_cone_too() {
    // The K3 surface of degree (2,2,2) in (P¹)³ has no (−2)-curve.
    let h0 = |class: &[i64]| match 2
        * (class[0] * class[1] + class[1] * class[2] + class[2] * class[0])
    {
        half if half < 0 || class.iter().sum::<i64>() < 0 => 0,
        0 => class.iter().fold(0, |common, &entry| num_integer::gcd(common, entry)) + 1,
        half => half + 2,
    };
    let lattice = LatticeClaim {
        form: vectors(&[&[0, 2, 2], &[2, 0, 2], &[2, 2, 0]]),
        ample: vector::from_i64(&[1, 1, 1]),
    };
    let claims =
        Claims { lattice: Some(lattice), ..Claims::none(FormulaShape::of_chamber(2, true)) };
    assert!(verdict(&table(&[(-2, 5); 3], |class| Some(h0(class))), &claims).model.complete);
    let walled =
        table(&[(-2, 5); 3], |class| Some(h0(class) + i64::from(class[0] == -2 && h0(class) > 9)));
    assert!(verdict(&walled, &claims).model.k3.is_none());
}

#[test]
fn faces_do_not_accuse_their_outermost_row() {
    let judged = |rows: &Table, terms: &str| {
        let (verdict, rows) = (verdict(rows, &both()), Rows::new(rows));
        let (id, chamber) = verdict
            .model
            .confirmed()
            .find(|(_, chamber)| chamber.formula == function(NEF))
            .unwrap();
        let own = chamber.chamber_formula(verdict.shape);
        let face = BoundaryFace::new(&own, &chamber.cone, Cone::from_rays(2, vectors(&[&[1, 0]])));
        let on = rows_on(&rows, &verdict.audit.open, &face, true);
        verdict.boundary(&rows).judge(&on, (id, &face), function(terms)).evidence.doubts
    };
    // A made-up fibration with h0 = a, so that no law gives the formula.
    let with_last = |last: i64| {
        table(&[(-4, 8), (-2, 20)], |class| {
            Some(if class[1] == 0 && class[0] > 0 {
                if class[0] == 8 { last } else { class[0] }
            } else {
                bidegree_2_4(class)
            })
        })
    };
    assert_eq!(judged(&with_last(8), r#"{"1 0": 1}"#), []);
    assert_eq!(judged(&with_last(9), r#"{"1 0": 1}"#), [Doubt::Contradicted { rows: 1 }]);
}

#[test]
fn dimension_is_believed_beside_a_rival_only_for_a_whole_calabi_yau() {
    let claims = Claims { has_rival_dimension: true, ..both() };
    assert_eq!(doubts(&part(|_, _| true), &claims), []);
    assert!(doubts(&part(|a, b| a <= b), &claims).contains(&Doubt::Dimension));
}
