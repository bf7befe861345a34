//! What the geometry proves, against ranks that use no theorem.

use super::{Charges, Configuration, Definition, Member, Shape, Variety};
use super::{CurveCounter, Smooth};
use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Vector, vector};
use crate::cohomology::{Engine, Settings, Theorems};
use crate::limit::Limit;
use crate::table::default_names;
use num_traits::Signed;

fn matrix(rows: &[&[i64]]) -> Vec<Vector> {
    rows.iter().map(|row| vector::from_i64(row)).collect()
}

fn variety(shape: Shape) -> Variety {
    let definition = Definition::new(shape).unwrap();
    let member = Member::new(&definition, &default_names(definition.group().rank, &[]));
    Variety::of(member.unwrap().into(), &super::Room::within(None)).unwrap()
}

fn hypersurface(weights: &[&[i64]]) -> Variety {
    variety(Shape::Hypersurface(Charges::from_weights(&[], &matrix(weights)).unwrap()))
}

fn intersection(rows: &[&[i64]]) -> Variety {
    variety(Shape::Intersection(Configuration::new(&matrix(rows)).unwrap()))
}

/// With no theorem and no Gröbner basis.
fn koszul_engine(variety: &Variety) -> Engine {
    let canonical = variety.canonical.clone();
    let theorems = Theorems {
        canonical,
        is_mild: false,
        shortcuts: None,
        exchanges: Vec::new(),
        product: None,
    };
    Engine::new(variety.koszul.clone(), theorems, Settings { seed: 2, budget: 5000 })
}

#[test]
fn phases_and_shortcuts_agree_with_plain_ranks() {
    let cases = [
        (
            hypersurface(&[&[7, 1, 1, 2, 1, 1, 1], &[4, 1, 1, 1, 1, 0, 0], &[2, 0, 0, 0, 1, 1, 0]]),
            vec![(-1, 9), (-1, 6), (-1, 4)],
        ),
        (
            hypersurface(&[
                &[1, 1, 0, 0, 0, 2, 1],
                &[0, 0, 1, 1, 0, -2, 1],
                &[0, 0, 0, 0, 1, 1, 0],
            ]),
            vec![(-2, 5), (-3, 4), (-1, 3)],
        ),
        (hypersurface(&[&[1, 0, 0, 1, 1], &[0, 1, 1, 0, 1]]), vec![(-4, 9); 2]),
        // Not favourable, and then not resolved.
        (hypersurface(&[&[1, 1, 1, 3, 3, 0], &[0, 0, 0, 1, 1, 1]]), vec![(-2, 9), (-2, 6)]),
        (hypersurface(&[&[1, 2, 2, 2, 7]]), vec![(-2, 30)]),
        (intersection(&[&[2, 2, 1], &[3, 3, 1]]), vec![(-2, 3), (-2, 12)]),
        (intersection(&[&[2, 1, 1, 1], &[4, 3, 1, 1]]), vec![(-3, 3), (-2, 13)]),
        (intersection(&[&[3, 2, 1, 1], &[3, 1, 2, 1]]), vec![(-1, 8); 2]),
        (
            intersection(&[&[1, 1, 1, 0], &[2, 1, 1, 1], &[3, 1, 0, 3]]),
            vec![(-2, 3), (-2, 4), (-1, 5)],
        ),
        (intersection(&[&[1, 1, 1], &[5, 2, 4]]), vec![(-2, 2), (-1, 9)]),
    ];
    for (variety, region) in cases {
        let (engine, plain) = (variety.engine(Settings::default()), koszul_engine(&variety));
        let mut uses = vec![0; variety.phases().len()];
        for class in lexicographic(region).map(|class| vector::from_i64(&class)) {
            let (h0, place) =
                (plain.h0(&class).unwrap(), format!("{class:?}: {}", variety.description));
            assert_eq!(engine.h0(&class).unwrap(), h0, "{place}");
            for (phase, uses) in variety.phases().iter().zip(&mut uses) {
                if phase.cone.contains(&class)
                    && phase.euler.volume(variety.dimension).numerator_at(&class).is_positive()
                {
                    assert_eq!(
                        (phase.euler.integer_at(&class), engine.cost(&class)),
                        (Some(h0.clone()), 0),
                        "{place}"
                    );
                    *uses += 1;
                }
            }
        }
        assert!(!uses.contains(&0), "{uses:?}: {}", variety.description);
        for divisor in variety.divisors() {
            assert!(plain.h0(divisor).unwrap().is_positive(), "{divisor:?}");
        }
    }
}

#[test]
fn example_1_has_the_nef_cone_of_the_paper() {
    let example_1 = hypersurface(&[&[1, 2, 2, 2, 7, 0], &[0, 1, 1, 1, 3, 1]]);
    assert_eq!(example_1.phases()[0].cone.rays(), matrix(&[&[2, 1], &[7, 3]]));
}

#[test]
fn a_double_cover_gives_a_reflection() {
    let variety = intersection(&[&[1, 2], &[3, 4]]);
    let images: Vec<Vector> =
        variety.reflections().iter().map(|r| r.image(&vector::from_i64(&[1, 0]))).collect();
    assert_eq!(images, matrix(&[&[-1, 4]]));
}

/// From Candelas, de la Ossa, Green and Parkes for the quintic, and from Hosono, Klemm, Theisen and
/// Yau for the bicubic and for the octic in P(1,1,2,2,2).
#[test]
fn curves_are_counted_as_in_the_literature() {
    let counts = |variety: &Variety, class: &[i64], count: i64| -> Vec<i64> {
        let smooth = Smooth::of(variety.member()).unwrap();
        let mut counter = CurveCounter::new(&smooth, smooth.ample.clone());
        let mut of = |times: i64| {
            let class = vector::scale(&times.into(), &vector::from_i64(class));
            counter.up_to(&class, &smooth.ample, &Limit::of(1000)).unwrap().pop().unwrap().count
        };
        (1..=count).filter_map(|times| of(times).to_i64()).collect()
    };
    assert_eq!(counts(&intersection(&[&[4, 5]]), &[1], 3), [2875, 609_250, 317_206_375]);
    let bicubic = intersection(&[&[2, 3], &[2, 3]]);
    assert_eq!(counts(&bicubic, &[1, 0], 3), [189, 189, 162]);
    assert_eq!(counts(&bicubic, &[1, 1], 1), [8262]);
    // The curves of the ruled divisor have no multiples.
    let octic = hypersurface(&[&[0, 0, 1, 1, 1, 1], &[1, 1, 0, 0, 0, -2]]);
    assert_eq!(counts(&octic, &[1, 0], 2), [640, 10032]);
    assert_eq!(counts(&octic, &[0, 1], 2), [4, 0]);
    assert_eq!(counts(&octic, &[2, 1], 1), [72224]);
}

#[test]
fn no_curves_are_counted_where_the_mirror_theorem_does_not_apply() {
    let singular = hypersurface(&[&[1, 2, 2, 2, 7]]);
    let (surface, fano) = (intersection(&[&[3, 4]]), intersection(&[&[4, 4]]));
    assert!([singular, surface, fano].iter().all(|variety| Smooth::of(variety.member()).is_none()));
}
