//! Seeded property tests of the algebra's laws, against definitions and brute force.

use super::*;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn point(length: usize) -> impl Strategy<Value = Vector> {
    vec(-4i64..=4, length).prop_map(|entries| vector::from_i64(&entries))
}

fn polynomial(variables: usize) -> impl Strategy<Value = Polynomial> {
    let monomials: Vec<Monomial> =
        (0..=3).flat_map(|degree| Monomial::all(variables, degree)).collect();
    (point(monomials.len()), 1i64..7).prop_map(move |(values, denominator)| {
        Polynomial::new(
            variables,
            monomials.iter().copied().zip(values).collect(),
            denominator.into(),
        )
    })
}

fn group() -> ClassGroup {
    ClassGroup::new(2, &[2])
}

/// A sum of two terms, each switched on by one residue.
fn quasipolynomial() -> impl Strategy<Value = Quasipolynomial> {
    (polynomial(2), polynomial(2), point(3), point(2), 1i64..5).prop_map(
        |(first, second, parity, form, order)| {
            let characters = [
                Character::new(&parity, &2.into()),
                Character::new(&vector::resized(&form, 3), &order.into()),
            ];
            Quasipolynomial::from_fn(
                &group(),
                Period::kernel_of(&group(), &characters).unwrap(),
                |class| {
                    let term = |index: usize, part: &Polynomial| {
                        part.scaled(&characters[index].at(class).into())
                    };
                    &term(0, &first) + &term(1, &second)
                },
            )
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn integers_agree_with_big_integers(a in prop_oneof![any::<i64>(), Just(i64::MIN)], b in prop_oneof![any::<i64>(), Just(-1)]) {
        prop_assume!(b != 0);
        let (x, y, big_x, big_y) = (Int::from(a), Int::from(b), BigInt::from(a), BigInt::from(b));
        prop_assert_eq!(&x * &y - &x + &y, Int::from(&big_x * &big_y - &big_x + &big_y));
        prop_assert_eq!(x.div_floor(&y), Int::from(big_x.div_floor(&big_y)));
        prop_assert_eq!(x.mod_floor(&y), Int::from(big_x.mod_floor(&big_y)));
        prop_assert_eq!(x.gcd(&x), Int::from(big_x.abs()));
        prop_assert_eq!(&x * &y / &y, x);
    }

    #[test]
    fn evaluation_is_a_ring_map(p in polynomial(3), q in polynomial(3), x in point(3), shift in point(3)) {
        prop_assert_eq!((&p * &q).at(&x), p.at(&x) * q.at(&x));
        prop_assert_eq!((&p - &q).at(&x), p.at(&x) - q.at(&x));
        prop_assert_eq!(p.translate(&shift).at(&x), p.at(&vector::add(&x, &shift)));
        prop_assert_eq!((&p * &q).derivative(&x), &(&p.derivative(&x) * &q) + &(&p * &q.derivative(&x)));
    }

    #[test]
    fn planted_linear_factors_are_found(u in point(3), v in point(3)) {
        prop_assume!(linear::rank(&[u.clone(), v.clone()]) == 2);
        let square = |form: &[Int]| &Polynomial::linear(form) * &Polynomial::linear(form);
        let irreducible = &square(&vector::unit(3, 0)) + &square(&vector::unit(3, 2));
        let form = &(&square(&u) * &Polynomial::linear(&v)) * &irreducible;
        let mut planted = [u, v].map(|factor| vector::leading_positive(vector::primitive(factor)));
        prop_assert_eq!(repeated_linear_factors(&form), &planted[..1]);
        planted.sort();
        prop_assert_eq!(linear_factors(&form), planted);
    }

    #[test]
    fn a_quotient_kills_just_its_subgroup(generators in vec(point(3), 0..4), x in point(3)) {
        let quotient = group().quotient(&generators);
        let widened = linear::hermite([quotient.subgroup.clone(), vec![x.clone()]].concat());
        prop_assert_eq!(quotient.kills(&x), widened == quotient.subgroup);
        prop_assert!(generators.iter().all(|generator| quotient.kills(generator)));
        for (axis, lift) in quotient.lifts.iter().enumerate() {
            prop_assert_eq!(quotient.project(lift), vector::unit(quotient.lifts.len(), axis));
        }
    }

    #[test]
    fn a_cone_holds_what_its_inequalities_allow(forms in vec(point(4), 1..9), x in point(4)) {
        let cone = Cone::from_inequalities(4, &forms);
        prop_assert_eq!(cone.contains(&x), forms.iter().all(|form| !vector::dot(form, &x).is_negative()));
        if cone.is_pointed() && cone.is_full_dimensional() {
            prop_assert_eq!(&Cone::from_rays(4, cone.rays()), &cone);
            prop_assert!(cone.facets().iter().all(|facet| linear::rank(&cone.rays_on(facet)) == 3));
        }
    }

    #[test]
    fn cones_overlap_just_where_their_intersection_is_solid(rays in vec(vec(point(2), 3..6), 2..7)) {
        let lifted = |some: &Vec<Vector>| Cone::from_rays(3, some.iter().map(|ray| [&ray[..], &[Int::ONE]].concat()));
        let cones: Vec<Cone> = rays.iter().map(lifted).filter(Cone::is_full_dimensional).collect();
        let pairs = (0..cones.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let solid = pairs.filter(|&(first, second)| cones[first].intersect(&cones[second]).is_full_dimensional());
        prop_assert_eq!(overlapping(&cones.iter().collect::<Vec<_>>()), solid.collect::<Vec<_>>());
    }

    #[test]
    fn sectors_add_up(q in quasipolynomial(), x in point(3)) {
        let term = |sector: &Sector| sector.parts[sector.character.at(&x).residue(100) as usize].at(&x);
        prop_assert_eq!(q.sectors().iter().map(term).sum::<Rational>(), q.at(&x));
    }

    #[test]
    fn subtraction_rounds_up(q in quasipolynomial(), form in point(2), step in point(3), x in point(3)) {
        let height = vector::dot(&form, &step);
        prop_assume!(height.is_positive());
        let count = Rational::new(vector::dot(&form, &x), height).ceil().to_integer();
        let after = q.after_subtraction(&form, &step).unwrap();
        prop_assert_eq!(after.at(&x), q.at(&vector::sub(&x, &vector::scale(&count, &step))));
        prop_assert!(after.is_invariant(&step) && group().quotient(&after.invariant_lattice()).kills(&step));
    }

    #[test]
    fn a_chart_keeps_values_on_its_subspace(q in quasipolynomial(), form in point(2), x in point(2)) {
        prop_assume!(!form.iter().all(Int::is_zero));
        let chart = Chart::new(&group(), &[form]);
        let class = vector::combination(3, &x, &chart.basis);
        prop_assert_eq!(chart.restrict(&q).at(&x), q.at(&class));
        prop_assert_eq!(chart.extend(&chart.restrict(&q)).at(&class), q.at(&class));
    }

    #[test]
    fn formulae_survive_storage(q in quasipolynomial()) {
        prop_assert_eq!(serde_json::from_str::<Quasipolynomial>(&serde_json::to_string(&q).unwrap()).unwrap(), q);
    }

    #[test]
    fn the_simplex_method_agrees_with_the_cone(rays in vec(point(3), 1..7), target in point(3)) {
        let generators: Vec<Vec<i64>> = rays.iter().map(|ray| vector::to_i64(ray).unwrap()).collect();
        prop_assert_eq!(is_spanned(&generators, &target), Cone::from_rays(3, &rays).contains(&target));
    }

    #[test]
    fn an_ellipsoid_lists_just_its_points(rows in vec(point(2), 3), bound in 0i64..30) {
        // The identity keeps the form definite, and its points within a box of side 11.
        let forms = [&rows[..], &linear::identity(2)].concat();
        let product = |i: usize, j: usize| forms.iter().map(|form| &form[i] * &form[j]).sum::<Int>();
        let gram: Vec<Vector> = (0..2).map(|i| (0..2).map(|j| product(i, j)).collect()).collect();
        let mut listed = Vec::new();
        Ellipsoid::new(&gram).unwrap().lines(&bound.into(), &mut |line| {
            listed.extend(line.points());
            true
        });
        listed.sort();
        let square = (-5..=5).flat_map(|a| (-5..=5).map(move |b| vector::from_i64(&[a, b])));
        let size = |x: &Vector| forms.iter().map(|form| vector::dot(form, x).pow(2)).sum::<Int>();
        prop_assert_eq!(listed, square.filter(|x| size(x) <= bound.into()).collect::<Vec<_>>());
    }

    #[test]
    fn solutions_beyond_one_prime_are_lifted(equations in vec(point(3), 3), small in point(3), bits in 0u32..300) {
        prop_assume!(linear::rank(&equations) == 3);
        let solution = vector::scale(&(Int::from(2).pow(bits) + Int::ONE), &small);
        let values: Vector = equations.iter().map(|equation| vector::dot(equation, &solution)).collect();
        let (numerators, denominator) = lift_solution(&equations, &values).unwrap();
        prop_assert_eq!(numerators, vector::scale(&denominator, &solution));
    }
}
