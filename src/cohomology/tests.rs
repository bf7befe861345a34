//! The fast routes against plain ones, on seeded classes.

use super::contraction::{Contraction, Faces};
use super::equation::Polynomials;
use super::exactness::Exactness;
use super::field::{self, Random};
use super::key::{self, Key};
use super::nerve::Nerve;
use super::support::{Part, Space, Support};
use super::{Engine, Equation, Koszul, Settings, Theorems};
use crate::algebra::combinatorics::sum;
use crate::algebra::{ClassGroup, Int, Vector, vector};
use crate::limit::Limit;
use crate::toric::{Ambient, Lattice, dot, lattice_points};
use num_traits::Zero;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

const LIMIT: Limit = Limit { budget: 6000, deadline: None, monitor: None };

struct Case {
    degrees: &'static [&'static [i64]],
    torsion: &'static [u32],
    ample: &'static [i64],
    equations: &'static [&'static [i64]],
}

const X: &[i64] = &[1, 0, 0];
const Y: &[i64] = &[0, 1, 0];
const Z: &[i64] = &[0, 0, 1];

const CASES: [Case; 5] = [
    // Where a degree is 0, these two have differentials on the second and third pages.
    Case {
        degrees: &[X, X, Y, Y, Z, Z, Z],
        torsion: &[],
        ample: &[1, 1, 1],
        equations: &[&[1, 1, 1], &[1, 1, 2]],
    },
    Case {
        degrees: &[X, X, Y, Y, Y, Z, Z, Z],
        torsion: &[],
        ample: &[1, 1, 1],
        equations: &[&[1, 1, 0], &[1, 1, 1], &[0, 1, 1]],
    },
    // Two equations in a toric variety that is no product.
    Case {
        degrees: &[X, X, Y, Y, &[-1, 1, 0], Z, &[0, -1, 1]],
        torsion: &[],
        ample: &[1, 1, 1],
        equations: &[&[1, 1, 0], &[1, 0, 2]],
    },
    // A quotient of a product, and a hypersurface whose fan has a flip.
    Case {
        degrees: &[&[1, 0, 0], &[1, 0, 1], &[0, 1, 0], &[0, 1, 0], &[0, 1, 1], &[0, 1, 1]],
        torsion: &[2],
        ample: &[1, 1],
        equations: &[&[1, 2, 0], &[1, 2, 1]],
    },
    Case {
        degrees: &[&[1, 0], &[1, 0], &[0, 1], &[0, 1], &[1, 1]],
        torsion: &[],
        ample: &[2, 1],
        equations: &[&[3, 3]],
    },
];

impl Case {
    fn classes(rows: &[&[i64]]) -> Vec<Vector> {
        rows.iter().map(|row| vector::from_i64(row)).collect()
    }

    fn ambient(&self) -> Ambient {
        let group = ClassGroup::new(self.ample.len(), self.torsion);
        let lattice = Arc::new(Lattice::new(&group, &Case::classes(self.degrees)).unwrap());
        Ambient::new(lattice.clone(), &[lattice.divisor(&vector::from_i64(self.ample))], &LIMIT)
            .unwrap()
    }

    /// With no theorem.
    fn engine(&self) -> (Arc<Koszul>, Engine) {
        let (ambient, classes) = (self.ambient(), Case::classes(self.equations));
        let (group, width) = (ambient.lattice.group.clone(), self.degrees[0].len());
        let equations: Vec<_> =
            classes.iter().map(|class| Equation::new(&ambient, class).unwrap()).collect();
        let canonical = group
            .reduce(vector::sub(&sum(width, &classes), &sum(width, &Case::classes(self.degrees))));
        let theorems = Theorems {
            canonical,
            is_mild: false,
            shortcuts: None,
            exchanges: Vec::new(),
            product: None,
        };
        let koszul = Arc::new(Koszul::new(ambient, equations));
        (koszul.clone(), Engine::new(koszul, theorems, Settings::default()))
    }

    fn class(&self, random: &mut Random, reach: u32) -> Vector {
        let entry = |_| Int::from(random.residue() % (2 * reach + 1)) - Int::from(reach);
        self.ambient().lattice.group.reduce((0..self.degrees[0].len()).map(entry).collect())
    }
}

/// The entries of a column, by the equations, the monomial and the face of their rows.
type Column = BTreeMap<(u32, Key, usize), u32>;

/// Textbook reduction of each column by its last entry.
fn plain_rank(columns: Vec<Column>) -> usize {
    let mut pivots = BTreeMap::<_, Column>::new();
    for mut column in columns {
        while let Some((&last, &value)) = column.last_key_value() {
            let Some(pivot) = pivots.get(&last) else {
                pivots.insert(last, column);
                break;
            };
            let factor = field::negate(field::times(value, field::inverse(pivot[&last])));
            for (&row, &entry) in pivot {
                match field::plus(*column.get(&row).unwrap_or(&0), field::times(factor, entry)) {
                    0 => column.remove(&row),
                    sum => column.insert(row, sum),
                };
            }
        }
    }
    pivots.len()
}

/// The cohomology of the whole double complex: a cochain of the fan for each set of equations and
/// each monomial whose exponents are at least `-depth`.
fn plain_groups(koszul: &Koszul, class: &[Int], depth: i64) -> Vec<Int> {
    let (ambient, count) = (&koszul.ambient, koszul.equations.len());
    let polynomials = Polynomials::new(ambient, &koszul.equations, 7, false).unwrap();
    let cones = ambient.factors.iter().fold(vec![Vec::new()], |cones, factor| {
        let own =
            factor.fan.cones.iter().map(|cone| cone.rays.iter().map(|&ray| factor.members[ray]));
        own.flat_map(|own| cones.iter().map(move |cone| own.clone().chain(cone.clone()).collect()))
            .collect()
    });
    let (faces, rays) = (Faces::of(cones.into_iter(), usize::MAX).unwrap(), &ambient.lattice.rays);
    let mut maps = vec![Vec::new(); count + ambient.dimension() + 1];
    for subset in 0..1_u32 << count {
        let chosen = || (0..count).filter(|at| subset >> at & 1 == 1);
        let divisor = chosen().fold(ambient.lattice.divisor(class), |own, at| {
            vector::sub(&own, &koszul.equations[at].divisor())
        });
        let raised: Vec<i64> =
            vector::to_i64(&divisor).unwrap().iter().map(|height| height + depth).collect();
        for point in lattice_points(rays, &raised, 1 << 20).unwrap() {
            let exponents: Vec<i32> = rays
                .iter()
                .zip(&raised)
                .map(|(ray, height)| (dot(ray, &point) + height - depth) as i32)
                .collect();
            let own = key::of_monomial(exponents.iter().copied().enumerate());
            let name = |subset, face, times: Key| (subset, own + times, face);
            let is_inside = |face: &usize| faces.rays[*face].iter().all(|&ray| exponents[ray] < 0);
            for face in (0..faces.rays.len()).filter(is_inside) {
                let signed = |value, power: usize| {
                    if power.is_multiple_of(2) { value } else { field::negate(value) }
                };
                let mut entries = Vec::new();
                for above in faces.above(face).filter(is_inside) {
                    let place = faces.rays[above]
                        .iter()
                        .position(|ray| !faces.rays[face].contains(ray))
                        .unwrap();
                    entries.push((
                        name(subset, above, Key::default()),
                        signed(1, place + chosen().count()),
                    ));
                }
                for (place, at) in chosen().enumerate() {
                    for term in &polynomials.equations[at] {
                        let stays = |&(ray, times): &(usize, i32)| {
                            !faces.rays[face].contains(&ray) || exponents[ray] + times < 0
                        };
                        let entry = (
                            name(subset ^ 1 << at, face, term.key),
                            signed(term.coefficient, place),
                        );
                        entries.extend(term.exponents.iter().all(stays).then_some(entry));
                    }
                }
                let index = faces.rays[face].len() + count - chosen().count();
                maps[index].push(Column::from_iter(entries));
            }
        }
    }
    let shapes: Vec<_> = maps.into_iter().map(|map| (map.len(), plain_rank(map))).collect();
    let group = |pair: &[(usize, usize)]| (pair[1].0 - pair[1].1 - pair[0].1).into();
    shapes[count - 1..=ambient.dimension()].windows(2).map(group).collect()
}

#[test]
fn every_group_is_that_of_the_whole_double_complex() {
    let mut random = Random::new(1);
    for case in CASES {
        let (koszul, engine) = case.engine();
        // Only a class whose groups exactness leaves open puts the differential to the test.
        let sized = |class: Vector| {
            let page = koszul.page(&class, &LIMIT).unwrap();
            let complex = Exactness::new(&page, vec![None; koszul.dimension() + 1]);
            complex.groups.contains(&None).then_some(())?;
            let pieces =
                page.terms.iter().flat_map(|term| term.pieces.iter().zip(&koszul.ambient.factors));
            let least =
                pieces.flat_map(|(piece, factor)| piece.exponents(&factor.fan).unwrap()).min();
            let depth = i64::from(-least?).max(1);
            let is_open = (0..koszul.dimension())
                .any(|index| koszul.rank(&page, index, &Int::ONE, &LIMIT).unwrap().order > 0);
            is_open.then(|| (depth, class.iter().cloned().sum::<Int>(), class))
        };
        let classes = std::iter::repeat_with(|| case.class(&mut random, 3)).take(200);
        let smallest = Vec::from_iter(classes.filter_map(sized).collect::<BTreeSet<_>>());
        for (depth, _, class) in &smallest[..2] {
            let plain = plain_groups(&koszul, class, *depth);
            assert_eq!(engine.cohomology(class), Some(plain), "{class:?} in {:?}", case.equations);
        }
    }
}

/// The engine asks for only one of two dual classes, so the ranks are taken here on both pages.
#[test]
fn groups_obey_serre_duality_and_riemann_roch_in_any_normal_form() {
    let mut random = Random::new(2);
    for case in CASES {
        let (koszul, engine) = case.engine();
        let forms = [false, true].map(|is_normal| {
            Polynomials::new(&koszul.ambient, &koszul.equations, 3, is_normal).unwrap()
        });
        let by_ranks = |class: &Vector, polynomials| -> Vec<Int> {
            let page = koszul.page(class, &LIMIT).unwrap();
            let mut complex = Exactness::new(&page, vec![None; koszul.dimension() + 1]);
            for index in 0..koszul.dimension() {
                let task = koszul.rank(&page, index, &Int::from(10_000), &LIMIT).unwrap();
                complex.learn_rank(index, task.run(|| Ok(polynomials), &LIMIT).unwrap());
            }
            complex.groups.into_iter().flatten().collect()
        };
        let degrees = Case::classes(case.degrees);
        let canonical = vector::sub(
            &sum(degrees[0].len(), &Case::classes(case.equations)),
            &sum(degrees[0].len(), &degrees),
        );
        for _ in 0..40 {
            let class = case.class(&mut random, 5);
            let (groups, mut dual) = (
                by_ranks(&class, &forms[0]),
                by_ranks(&vector::sub(&canonical, &class), &forms[1]),
            );
            dual.reverse();
            assert_eq!(
                (&dual, engine.cohomology(&class).as_ref()),
                (&groups, Some(&groups)),
                "{class:?}"
            );
            assert_eq!(engine.h0(&class).as_ref(), groups.first(), "{class:?}");
            let euler = groups.iter().rev().fold(Int::zero(), |later, group| group - later);
            assert_eq!(koszul.euler(&class, &LIMIT), Ok(euler), "{class:?}");
        }
    }
}

#[test]
fn a_sweep_finds_the_monomials_of_every_orthant() {
    // A fourfold with nine rays, from a polytope whose fan has thin cones.
    let degrees: &[&[i64]] = &[
        &[1, 0, 0, 0, 0],
        &[0, 1, 0, 0, 0],
        &[0, 0, 1, 0, 0],
        &[-4, 1, 4, 2, -2],
        &[0, 0, 0, 1, 0],
        &[0, 0, 0, 0, 1],
        &[2, 0, -1, -1, 1],
        &[-1, 1, 2, 1, -1],
        &[-2, 3, 6, 3, -1],
    ];
    let (group, mut random) = (ClassGroup::new(5, &[]), Random::new(3));
    let lattice = Arc::new(Lattice::new(&group, &Case::classes(degrees)).unwrap());
    let lengths = lattice.rays.iter().map(|ray| Int::from((dot(ray, ray) << 40).isqrt())).collect();
    let ambient = Ambient::new(lattice.clone(), &[lengths], &LIMIT).unwrap();
    let space = Arc::new(Space::new(ambient.factors[0].fan.clone()));
    let (support, mut degrees_met) =
        (Support::new(space.clone(), space.sphere.clone()), [false; 5]);
    for _ in 0..60 {
        let heights: Arc<Vector> =
            Arc::new((0..9).map(|_| Int::from(random.residue() % 7) - Int::from(3)).collect());
        let listed = |parts: Vec<Part>| {
            let mut parts: Vec<_> = parts
                .iter()
                .map(|part| (part.exponents(&space.fan).unwrap(), part.ranks.clone()))
                .collect();
            parts.sort();
            parts
        };
        let swept = support.by_sweep(&heights, &LIMIT).unwrap();
        for part in &swept {
            let plain =
                Contraction::new(space.faces().unwrap(), |ray| part.negative[ray], 4).ranks();
            assert_eq!(space.sphere.ranks(&part.negative).unwrap(), plain);
            degrees_met.iter_mut().zip(plain).for_each(|(is_met, rank)| *is_met |= rank > 0);
        }
        assert_eq!(
            listed(swept),
            listed(support.by_orthants(&heights, true, &LIMIT).unwrap().unwrap())
        );
    }
    assert_eq!(degrees_met[1..4], [true; 3]);
}
