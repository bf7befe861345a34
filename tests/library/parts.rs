//! The parts of a model, read through the accessors alone.

use crate::common::paper::*;
use crate::common::{classes, fitted, fixture, forward, ints, table, tabulated};
use moriscope::parts::{Base, Basis, Beyond, FacetBasis, Formula, Mark, WallKind};
use moriscope::{Chamber, Int, Model, Rational, verify};

fn chamber<'a>(model: &'a Model, rays: &[[i64; 2]]) -> &'a Chamber {
    let rays: Vec<Vec<Int>> = rays.iter().map(|ray| ints(ray)).collect();
    model.chambers().iter().find(|chamber| chamber.rays() == rays).expect("a chamber")
}

/// A formula's value from its period and its terms, as a user would compute it.
fn by_terms(formula: Formula, class: &[i64]) -> Rational {
    let small = |number: &Int| number.to_i64().unwrap();
    let residues = formula.period().map(|character| {
        let value: i64 = character.form().iter().zip(class).map(|(w, x)| small(w) * x).sum();
        Int::from(value.rem_euclid(small(character.order())))
    });
    let residues: Vec<Int> = residues.collect();
    let coset = formula.cosets().find(|coset| coset.residues() == residues).unwrap();
    let term = |(exponents, coefficient): (Vec<usize>, Rational)| {
        let powers = class.iter().zip(exponents).map(|(x, power)| x.pow(power as u32));
        coefficient * Int::from(powers.product::<i64>())
    };
    coset.polynomial().terms().map(term).sum()
}

#[test]
fn the_terms_of_example_2_give_the_papers_values() {
    let model = forward(&fixture("paper-2.toml"));
    let mut cosets = Vec::new();
    for chamber in model.chambers() {
        let [first, second] = [0, 1].map(|at| &chamber.rays()[at]);
        for weights in classes(&[(1, 6), (1, 6)]) {
            let entry = |axis: usize| {
                weights[0] * first[axis].to_i64().unwrap()
                    + weights[1] * second[axis].to_i64().unwrap()
            };
            let (class, formula) = ([entry(0), entry(1)], chamber.formula());
            let expected = Rational::from(Int::from(example_2(class[0], class[1])));
            assert_eq!(by_terms(formula, &class), expected, "at {class:?}");
            assert_eq!(formula.at(&ints(&class)), Some(expected));
        }
        cosets.push(chamber.formula().cosets().len());
    }
    cosets.sort();
    assert_eq!(cosets, [1, 2, 3]);
    let formula = model.chambers()[0].formula();
    assert_eq!((formula.at(&ints(&[1])), formula.text(&["a".into()])), (None, None));
}

#[test]
fn a_fitted_chamber_shows_its_facets_and_its_evidence() {
    let mut rows = tabulated(&[(-2, 28), (-2, 14)], |class| example_1(class[0], class[1]));
    rows.insert(vec![9, 12], example_1(9, 12) + 1);
    let model = fitted(&[], &rows);
    let left = chamber(&model, &[[0, 1], [2, 1]]);
    let facet = |normal: [i64; 2]| left.facets().find(|own| own.normal() == ints(&normal)).unwrap();
    assert_eq!(facet([1, 0]).beyond(), Beyond::Outside);
    let Beyond::Chamber(nef) = facet([-1, 2]).beyond() else { panic!("a chamber lies beyond") };
    assert_eq!(&model.chambers()[nef.0], chamber(&model, &[[2, 1], [7, 3]]));
    assert!(left.facets().all(|own| own.basis() != FacetBasis::Open));
    assert!(left.evidence().basis() != Basis::Undetermined && left.evidence().predicted() > 0);
    let suspects: Vec<_> =
        model.suspect_rows().map(|row| (row.class(), row.h0() - row.predicted())).collect();
    assert_eq!(suspects, [(&ints(&[9, 12])[..], Int::ONE)]);

    // Its own suspect does not count against it, and a new wrong row does.
    assert!(verify(&model, &table(&[], &rows)).unwrap().stands());
    rows.insert(vec![40, 40], example_1(40, 40) - 1);
    assert!(!verify(&model, &table(&[], &rows)).unwrap().stands());
    assert!(verify(&model, &table(&[], &tabulated(&[(0, 3)], |_| 1))).is_err());
}

#[test]
fn example_2_contracts_to_a_class_group_with_torsion() {
    let model = forward(&fixture("paper-2.toml"));
    let is_left = |each: &Chamber| each.exceptional() == [ints(&[0, 2])];
    let left = model.minimal_models().find(|each| is_left(each.chamber())).unwrap();
    assert_eq!(left.invariant_classes().value, [ints(&[0, 2])]);
    let contraction = left.contraction().value;
    let torsion: Vec<_> = contraction.torsion().map(|each| (each.form(), each.order())).collect();
    assert_eq!(contraction.free(), [ints(&[1, 0])]);
    assert_eq!(torsion, [(&ints(&[1, 1])[..], &Int::from(2))]);
    assert_eq!(left.subtraction().unwrap().mark, Mark::Verified);
    let movable = model.movable_cone().unwrap().value;
    assert!(movable.is_whole() && movable.rays() == [ints(&[1, 1]), ints(&[4, 3])]);
}

#[test]
fn example_3_flops_one_curve_and_fibres_over_a_plane() {
    let model = forward(&fixture("paper-3.toml"));
    let is_movable =
        |id: moriscope::parts::ChamberId| model.chambers()[id.0].exceptional().is_empty();
    let wall = model.walls().find(|wall| is_movable(wall.from()) && is_movable(wall.to())).unwrap();
    let WallKind::Small { flop: Some(flop) } = wall.kind().value else { panic!("it is a flop") };
    assert!([ints(&[1, -2, 1]), ints(&[-1, 2, -1])].iter().any(|curve| curve == wall.normal()));
    assert_eq!((flop.counts(), flop.is_unique()), (Some(&[Int::ONE, Int::ZERO]), true));
    assert_eq!((wall.rays(), wall.jump_order().value), (&[ints(&D4), ints(&D45)][..], 3));

    let face = model.faces().find(|face| face.rays() == [ints(&D7), ints(&D4)]).unwrap();
    assert_eq!(face.base().unwrap().value, Base::ProjectiveSpace(2));
    assert_eq!(face.iitaka_dimension().unwrap().value, 2);
    let class = [9, 4, 0];
    assert_eq!(by_terms(face.formula(), &class), Int::from(thirteen_cases(&class)).into());
}

#[test]
fn a_slice_is_drawn_or_refused_with_its_cause() {
    let model = forward(&fixture("paper-3.toml"));
    let pictures = model.pictures(&["a:2,1,0"]).unwrap();
    assert!(pictures.iter().any(|each| each.file_name() == "slice-1.svg"));
    assert!(model.pictures(&["a:C99"]).unwrap_err().to_string().contains("C99"));
}
