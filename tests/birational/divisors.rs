//! Rigid divisors, holes and cones.

use super::{EXAMPLE_1, EXAMPLE_2};
use crate::common::{classes, fixture, forward, ints};
use moriscope::parts::HoleFamily;
use moriscope::{FitOptions, Geometry, Int, Model, ProbeOptions, Table, Variety, fit};
use std::collections::BTreeSet;

pub fn variety(definition: &str) -> Variety {
    Variety::new(&Geometry::parse("test", definition).unwrap(), &Default::default()).unwrap()
}

pub fn probed(variety: &Variety) -> Model {
    variety.probe(&mut variety.empty_table(), &ProbeOptions::default()).unwrap().model
}

/// A walked model as it is when its chambers are too many to list.
pub fn unlisted(model: &Model) -> Model {
    let mut stored = crate::common::stored(model);
    for key in [
        "/chambers",
        "/faces",
        "/effective_facets",
        "/birational/chambers",
        "/birational/faces",
        "/birational/walls",
    ] {
        *stored.pointer_mut(key).unwrap() = serde_json::json!([]);
    }
    (stored["symmetry"], stored["birational"]["nef"]) = Default::default();
    stored["complete"] = true.into();
    Model::from_json("unlisted", &stored.to_string()).unwrap()
}

#[test]
fn mori_chamber_data_alone_give_divisors_holes_and_groups() {
    let example_2 = "hypersurface.degrees = [[1, 1], [1, 1], [1, 1], [4, 3], [1, 0], [0, 2]]";
    let model = unlisted(&probed(&variety(example_2)));
    let divisors = model.rigid_divisors(0).unwrap();
    let images: BTreeSet<_> =
        divisors.into_iter().map(|own| (own.class, own.contractions[0].dimension)).collect();
    assert_eq!(images, [(ints(&[0, 2]), 1), (ints(&[1, 0]), 0)].into());
    assert_eq!(model.holes(), forward(EXAMPLE_2).holes());
    assert_eq!([[0, 3], [-1, 3]].map(|own| model.is_hole(&ints(&own))), [Some(true), Some(false)]);

    // pyCICY gives (12, 64, 0, 0) at (-2, 9) on this threefold, and on its flop the class is nef.
    let mut model = unlisted(&probed(&variety("configuration = [[1, 2], [3, 4]]")));
    let first_group = |model: &Model| model.cohomology().of(&ints(&[-2, 9])).dimensions[1].clone();
    assert_eq!(first_group(&model), Some(64.into()));
    assert!(model.name_nef("0,1").is_err());
    model.name_nef("-1,5").unwrap();
    assert_eq!(first_group(&model), Some(Int::ZERO));
}

#[test]
fn toric_divisors_have_the_groups_that_the_polytope_gives() {
    // The octic in P(1,1,2,2,2) is singular along a plane quartic, which has genus 3.
    let model = probed(&variety("8 1 1 2 2 2"));
    let [divisor] = &model.rigid_divisors(0).unwrap()[..] else { panic!("one divisor") };
    assert_eq!(
        (&divisor.structure_sheaf, &divisor.toric),
        (&Some(ints(&[1, 3, 0])), &Some(vec![6]))
    );
    assert_eq!(divisor.contractions[0].genus, Some(3.into()));

    // Example 1 contracts a plane, and a surface ruled over a plane curve of degree 7.
    let divisors = forward(EXAMPLE_1).rigid_divisors(0).unwrap();
    let read: BTreeSet<_> = divisors
        .into_iter()
        .map(|own| (own.class, own.structure_sheaf.unwrap(), own.contractions[0].dimension))
        .collect();
    let expected = [(ints(&[0, 1]), ints(&[1, 15, 0]), 1), (ints(&[1, 0]), ints(&[1, 0, 0]), 0)];
    assert_eq!(read, expected.into());
}

#[test]
fn a_generator_with_one_section_is_rigid_but_its_square_is_not_prime() {
    // In P(1,3,4), the degrees 1 and 2 have one section each.
    let divisors =
        forward("dimension = 2\ncox.generators = [[1], [3], [4]]").rigid_divisors(0).unwrap();
    let read: Vec<_> = divisors.into_iter().map(|own| (own.class, own.exceptional)).collect();
    assert_eq!(read, [(ints(&[1]), false)]);

    // Each coordinate cuts a Godeaux surface, with p_g = q = 0, out of the quintic modulo Z/5.
    let quotient = "dimension = 3\ntorsion = [5]
        cox.generators = [[1, 0], [1, 1], [1, 2], [1, 3], [1, 4]]\ncox.relations = [[5, 0]]";
    let divisors = forward(quotient).rigid_divisors(0).unwrap();
    let read: Vec<_> = divisors.into_iter().map(|own| (own.class, own.structure_sheaf)).collect();
    assert_eq!(read, Vec::from_iter((0..5).map(|r| (ints(&[1, r]), Some(ints(&[1, 0, 0]))))));
}

#[test]
fn the_curves_of_an_elliptic_k3_surface_are_listed_up_to_a_size() {
    let model = probed(&variety(
        "hypersurface.degrees = [[1,0,0], [0,1,0], [0,0,1], [0,0,1], [-1,1,1], [1,0,0]]",
    ));
    let form = model.k3_lattice().unwrap().form().to_vec();
    let product = |x: &[Int], y: &[Int]| -> Int {
        classes(&[(0, 2); 2])
            .iter()
            .map(|at| [0, 1].map(|k| at[k] as usize))
            .map(|[i, j]| &x[i] * &form[i][j] * &y[j])
            .sum()
    };
    let curves: Vec<_> =
        model.rigid_divisors(6).unwrap().into_iter().map(|own| own.class).collect();
    // An effective class of square −2 is a curve unless a curve other than itself meets it negatively.
    for class in classes(&[(-6, 6); 3]).iter().map(|class| ints(class)) {
        let is_root = product(&class, &class) == (-2).into()
            && product(&class, &ints(&[1, 1, 2])) > Int::ZERO;
        let is_reducible =
            curves.iter().any(|own| *own != class && product(own, &class) < Int::ZERO);
        assert_eq!(curves.contains(&class), is_root && !is_reducible, "{class:?}");
    }
    assert!(curves.len() > 3 && !model.k3_lattice().unwrap().is_polyhedral());
}

/// Whether some sum of non-negative multiples of the steps leads to a class, with torsion if any.
fn reaches(from: &[Int], steps: &[Vec<Int>], class: &[i64], torsion: i64) -> bool {
    classes(&vec![(0, 12); steps.len()]).iter().any(|weights| {
        (0..class.len()).all(|axis| {
            let moves = weights.iter().zip(steps).map(|(k, step)| k * step[axis].to_i64().unwrap());
            let gap = from[axis].to_i64().unwrap() + moves.sum::<i64>() - class[axis];
            gap == 0 || axis == 2 && gap % torsion == 0
        })
    })
}

#[test]
fn holes_are_the_classes_of_the_cone_that_no_monomial_has() {
    let rings: [(&[[i64; 3]], i64); 3] = [
        (&[[3, 0, 0], [5, 0, 0], [0, 2, 0], [0, 3, 0]], 1),
        (&[[1, 0, 0], [3, 2, 0], [4, 3, 0], [2, 3, 0], [0, 2, 0]], 1),
        (&[[1, 0, 0], [1, 0, 1], [0, 1, 0], [0, 1, 1], [1, 1, 2]], 3),
    ];
    for (degrees, torsion) in rings {
        let width = if torsion == 1 { 2 } else { 3 };
        let generators: Vec<_> = degrees.iter().map(|own| &own[..width]).collect();
        let orders = &[torsion][..width - 2];
        let model = forward(&format!(
            "dimension = {}\ntorsion = {orders:?}\ncox.generators = {generators:?}",
            degrees.len() - 2
        ));
        let (holes, mut effective) = (model.holes(), BTreeSet::from([vec![0; 3]]));
        assert!(holes.whole && !holes.families.is_empty());
        for class in classes(&[(-1, 12), (-1, 12), (0, torsion - 1)]) {
            let less = |own: &[i64; 3]| {
                vec![class[0] - own[0], class[1] - own[1], (class[2] - own[2]).rem_euclid(torsion)]
            };
            if degrees.iter().any(|own| effective.contains(&less(own))) {
                effective.insert(class.clone());
            }
            let is_hole = class[0] >= 0 && class[1] >= 0 && !effective.contains(&class);
            let holds =
                |own: &HoleFamily| reaches(&own.least, &own.steps, &class[..width], torsion);
            assert_eq!(holes.families.iter().any(holds), is_hole, "{class:?} of {degrees:?}");
            assert_eq!(model.is_hole(&ints(&class[..width])), Some(is_hole));
        }
    }
}

#[test]
fn example_2_has_its_holes_on_one_ray_and_example_1_has_none() {
    let [family] = &forward(EXAMPLE_2).holes().families[..] else { panic!("one family") };
    assert_eq!((&family.least, &family.steps), (&ints(&[0, 1]), &vec![ints(&[0, 2])]));
    let holes = forward(EXAMPLE_1).holes();
    assert!(holes.whole && holes.families.is_empty());
}

#[test]
fn a_class_outside_a_round_cone_is_no_hole() {
    let model = probed(&variety("configuration = [[1, 2], [1, 2], [1, 2]]"));
    assert_eq!(model.evaluate(&ints(&[5, -3, 1])).h0, Some(Int::ZERO));
    assert_eq!(model.is_hole(&ints(&[5, -3, 1])), Some(false));
}

#[test]
fn a_finite_group_makes_the_cones_whole() {
    // The flop of the (2,4) threefold in P1 x P3 is (a, b) -> (-a, 4a + b). These rows stop on its far side.
    let rows = fixture("pycicy-p1p3.csv");
    let table = Table::parse("rows.csv", rows.as_bytes(), &Default::default()).unwrap();
    let mut stored = crate::common::stored(&fit(&table, &FitOptions::default()));
    assert_eq!(
        stored["birational"]["effective_cone"]["value"]["facets"],
        serde_json::json!([[0, 1], [4, 1]])
    );
    // Files of earlier versions hold no facets.
    stored["birational"]["effective_cone"]["value"].as_object_mut().unwrap().remove("facets");
    let older = Model::from_json("older", &stored.to_string()).unwrap();
    assert_eq!(older.effective_cone().unwrap().value.facets(), [ints(&[0, 1]), ints(&[4, 1])]);

    let model = probed(&variety("configuration = [[1, 2], [3, 4]]"));
    for cone in [model.effective_cone(), model.movable_cone()].map(|own| own.unwrap().value) {
        assert!(cone.is_whole());
        assert_eq!(cone.rays(), [ints(&[-1, 4]), ints(&[1, 0])]);
    }
    let endless = probed(&variety("configuration = [[1, 2], [1, 2], [1, 2], [1, 2]]"));
    assert!(!endless.effective_cone().unwrap().value.is_whole());
}
