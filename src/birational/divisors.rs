//! The rigid prime divisors: the exceptional ones, and the movable classes with one section that
//! are no sum of two effective classes.

use super::cells::{Sections, simplices};
use super::group::Group;
use super::higher::Cohomology;
use super::phases::{Phase, Side};
use crate::algebra::{Automorphism, Int, Vector, linear, parallelepiped, vector};
use crate::model::{ChamberId, Model};
use crate::mori::ContractedSurface;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};

/// The most images under symmetries that are looked at.
const MAX_IMAGES: usize = 200_000;
/// The values and simplices that the search for divisors that are never exceptional may look at.
const BUDGET: usize = 20_000;
/// The most lines that the search for the curves of a K3 surface may look at.
const MAX_LINES: usize = 2_000_000;

/// A prime divisor with one section.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RigidDivisor {
    /// Its free coordinates, then its torsion residues.
    pub class: Vec<Int>,
    /// Whether some model of the variety contracts it. If none does, its class is movable.
    pub exceptional: bool,
    /// h0, h1, ... of its structure sheaf, where a theorem gives them.
    pub structure_sheaf: Option<Vec<Int>>,
    /// The chamber on whose model those are taken, unless that is the variety itself.
    pub groups_on: Option<ChamberId>,
    /// One for each thing that it contracts to.
    pub contractions: Vec<DivisorImage>,
    /// The toric divisors of its class, counted from 1, if the model is that of a variety.
    pub toric: Option<Vec<usize>>,
    /// Counted from 1. Divisors that the symmetries were found to exchange have the same.
    pub orbit: usize,
    /// Whether it is known as an image under a symmetry, so that the chambers stand for their images.
    pub by_symmetry: bool,
}

/// What a divisor contracts to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DivisorImage {
    /// The first movable chamber on a wall of which it does, if such a one is listed.
    pub chamber: Option<ChamberId>,
    /// A form that vanishes on that wall: the class of the curves that are contracted.
    pub curve: Vec<Int>,
    /// The dimension of its image.
    pub dimension: usize,
    /// The genus of the curve, on a smooth Calabi–Yau threefold.
    pub genus: Option<Int>,
    /// There, the degree of a del Pezzo surface that goes to a point.
    pub degree: Option<Int>,
}

impl Model {
    /// The rigid prime divisors that confirmed results show.
    ///
    /// Of infinitely many, these are some of each orbit, and all whose coordinates are at most
    /// `size` in absolute value. There is no answer if those are too many.
    pub fn rigid_divisors(&self, size: u64) -> Option<Vec<RigidDivisor>> {
        let (cohomology, size) = (self.cohomology(), Int::from(i64::try_from(size).ok()?));
        let mut known = self.exceptional_divisors(&cohomology, &size)?;
        let toric = self.toric_divisors();
        for class in self.never_exceptional(&cohomology, &known, toric.as_deref().unwrap_or(&[])) {
            known.insert(class.clone(), RigidDivisor { exceptional: false, ..unread(class) });
        }
        let mut all = self.with_images(known, &size)?;
        for divisor in &mut all {
            if let (Some(own), true) = (cohomology.phases.own(), cohomology.is_strict) {
                (divisor.structure_sheaf, divisor.groups_on) =
                    (on_threefold(own, &divisor.class), None);
            }
            divisor.toric = toric.as_ref().map(|classes| {
                let same = (1..).zip(classes).filter(|(_, class)| **class == divisor.class);
                same.map(|(number, _)| number).collect()
            });
        }
        Some(all)
    }

    fn exceptional_divisors(
        &self,
        cohomology: &Cohomology,
        size: &Int,
    ) -> Option<BTreeMap<Vector, RigidDivisor>> {
        let listed = self.confirmed().flat_map(|(_, chamber)| &chamber.exceptional);
        let mut known: BTreeMap<_, _> =
            listed.map(|own| (own.clone(), unread(own.clone()))).collect();
        let (phases, dimension) = (&cohomology.phases, self.dimension.unwrap_or(0));
        for phase in phases.own.iter().chain(&phases.list) {
            for (normal, side) in &phase.sides {
                let Side::Divisorial { divisor, image_dimension, .. } = side else { continue };
                let own = known.entry(divisor.clone()).or_insert_with(|| unread(divisor.clone()));
                if own.contractions.is_empty() {
                    own.structure_sheaf = of_image(phase, divisor, *image_dimension, dimension);
                    own.groups_on =
                        phase.id.filter(|&id| phases.own().is_none_or(|own| own.id != Some(id)));
                }
                let mut image = DivisorImage {
                    chamber: phase.id,
                    curve: normal.clone(),
                    dimension: *image_dimension,
                    genus: None,
                    degree: None,
                };
                if self.calabi_yau && dimension == 3 && phase.euler.period().index() == 1 {
                    match ContractedSurface::new(
                        (&phase.euler, &phase.volume),
                        divisor,
                        image.dimension == 0,
                    ) {
                        Some(ContractedSurface::Ruled { genus }) => image.genus = Some(genus),
                        Some(ContractedSurface::DelPezzo { degree }) => image.degree = Some(degree),
                        None => {}
                    }
                }
                let is_same = |other: &DivisorImage| {
                    (other.dimension, &other.genus, &other.degree)
                        == (image.dimension, &image.genus, &image.degree)
                };
                if !own.contractions.iter().any(is_same) {
                    own.contractions.push(image);
                }
            }
        }
        if let Some(lattice) = &self.k3 {
            let space = lattice.space();
            let degree = largest(&space.dual(&lattice.ample), size);
            let is_enough = lattice.polyhedral || degree <= lattice.degree;
            let further = if is_enough { Vec::new() } else { space.walls(&degree, MAX_LINES)? };
            let further = further.into_iter().filter(|curve| is_within(curve, size));
            for curve in lattice.curves.iter().cloned().chain(further) {
                known.entry(curve.clone()).or_insert_with(|| RigidDivisor {
                    structure_sheaf: Some(vec![Int::ONE, Int::ZERO]),
                    contractions: vec![DivisorImage {
                        chamber: None,
                        curve: space.dual(&curve),
                        dimension: 0,
                        genus: None,
                        degree: None,
                    }],
                    ..unread(curve)
                });
            }
        }
        Some(known)
    }

    /// The classes of the toric divisors in the stored definition. Those of a product all move.
    fn toric_divisors(&self) -> Option<Vec<Vector>> {
        let definition = self.provenance.variety.as_ref()?.definition.as_ref()?;
        let Some(ambient) = definition.get("hypersurface").or(definition.get("toric")) else {
            return Some(Vec::new());
        };
        let (classes, group) =
            (Vec::<Vector>::deserialize(ambient.get("degrees")?).ok()?, &self.class_group);
        let checked = |class: Vector| (class.len() == group.width()).then(|| group.reduce(class));
        classes.into_iter().map(checked).collect()
    }

    /// Such a divisor is among the least classes of a movable chamber, or just above a hole there.
    fn never_exceptional(
        &self,
        cohomology: &Cohomology,
        known: &BTreeMap<Vector, RigidDivisor>,
        toric: &[Vector],
    ) -> Vec<Vector> {
        let (group, phases) =
            (&self.class_group, cohomology.phases.own.iter().chain(&cohomology.phases.list));
        let phases: Vec<_> = phases.filter(|own| own.cone.is_full_dimensional()).collect();
        let (mut sections, mut tried) =
            (Sections::new(self, BUDGET), BTreeSet::from_iter(toric.to_vec()));
        tried.extend(self.mori.iter().flat_map(|own| &own.rays).map(|ray| ray.class.clone()));
        for phase in &phases {
            if sections.budget == 0 {
                break;
            }
            for rays in simplices(&phase.cone) {
                let Some(edges) = sections.spend().and_then(|()| sections.effective_edges(&rays))
                else {
                    continue;
                };
                for least in parallelepiped(group, &edges).unwrap_or_default() {
                    let Some(h0) = sections.h0(&least) else { continue };
                    if h0.is_zero() || vector::is_zero(&least) {
                        tried.extend(edges.iter().map(|edge| vector::add(&least, edge)));
                    }
                    tried.insert(least);
                }
            }
        }
        let h0 = |class: &[Int]| self.evaluate(class).h0;
        tried.retain(|class| {
            !vector::is_zero(class)
                && h0(class).is_some_and(|own| own.is_one())
                && self.movable(class).as_ref() == Some(class)
                && !known.keys().any(|other| {
                    h0(&vector::sub(class, other)).is_some_and(|own| own.is_positive())
                })
        });
        // D^(d−1) of a nef class is negative on no effective class.
        let products = phases.iter().take(group.rank).flat_map(|phase| {
            let inside = phase.cone.interior_point();
            let near = phase.cone.rays().iter().map(move |ray| vector::add(ray, &inside));
            near.chain(phase.cone.rays().to_vec()).map(|class| phase.volume.gradient(&class))
        });
        let forms: Vec<Vector> =
            self.outer_forms().cloned().chain(products.map(vector::primitive)).collect();
        tried.into_iter().filter(|class| self.is_prime(class, &forms) == Some(true)).collect()
    }

    /// Whether an effective class is no sum of two others, given forms that bound the effective cone.
    fn is_prime(&self, class: &[Int], forms: &[Vector]) -> Option<bool> {
        let (group, mut forms) = (&self.class_group, forms.to_vec());
        forms.sort_by_cached_key(|form| vector::dot(form, class));
        let chosen = linear::independent(forms.iter().cloned());
        // Each row is the values of the chosen forms on a class, and then that class.
        let (rank, columns) = (group.rank, linear::transpose(&chosen, group.rank));
        let rows = columns
            .iter()
            .zip(linear::identity(rank))
            .map(|(values, unit)| [values.clone(), unit].concat());
        let rows = Some(linear::hermite(rows.collect())).filter(|_| chosen.len() == rank)?;
        let mut parts = vec![vector::zero(2 * rank)];
        for (axis, row) in rows.iter().enumerate() {
            let most = vector::dot(&chosen[axis], class);
            let longer = parts.into_iter().flat_map(|mut part| {
                let start = -part[axis].div_floor(&row[axis]);
                vector::add_multiple(&mut part, &start, row);
                let all = std::iter::successors(Some(part), |last| Some(vector::add(last, row)));
                all.take_while(|part| part[axis] <= most)
            });
            parts =
                Some(longer.take(BUDGET).collect::<Vec<_>>()).filter(|all| all.len() < BUDGET)?;
        }
        let residues = vector::to_i64(&group.torsion)?
            .into_iter()
            .map(|order| (0, order - 1))
            .collect::<Vec<_>>();
        for part in parts.iter().map(|part| &part[rank..]) {
            let rest = vector::sub(&class[..rank], part);
            let is_outside = |own: &[Int]| {
                vector::is_zero(own)
                    || forms.iter().any(|form| vector::dot(form, own).is_negative())
            };
            if is_outside(part) || is_outside(&rest) {
                continue;
            }
            for residues in crate::algebra::combinatorics::lexicographic(residues.clone()) {
                let part = [part, &vector::from_i64(&residues)].concat();
                let values =
                    [self.evaluate(&part).h0, self.evaluate(&vector::sub(class, &part)).h0];
                if !values.contains(&Some(Int::ZERO)) {
                    return values.iter().all(Option::is_some).then_some(false);
                }
            }
        }
        Some(true)
    }

    /// Numbers the orbits, and adds the images. Each is reached from a known one by rising heights.
    fn with_images(
        &self,
        mut known: BTreeMap<Vector, RigidDivisor>,
        size: &Int,
    ) -> Option<Vec<RigidDivisor>> {
        let (group, symmetry) = (&self.class_group, Group::of(self));
        let both_ways = symmetry.maps.iter().flat_map(|&map| [map.clone(), map.inverted()]);
        let (moves, height): (Vec<Automorphism>, _) = (both_ways.collect(), symmetry.height);
        let is_finite =
            symmetry.finite_orbit(known.keys(), |map, own| map.class(own, group)).is_some();
        let highest =
            known.keys().map(|class| vector::dot(height, class)).max().unwrap_or_default();
        let bound = largest(height, size).max(&highest + &highest);
        let keeps_torsion = moves.iter().all(|map| map.images.len() == group.width());
        let mut seeds: Vec<Vector> = known.keys().cloned().collect();
        seeds.sort_by_key(|class| {
            (
                !known[class].exceptional,
                known[class].contractions.is_empty(),
                vector::dot(height, class),
            )
        });
        let (mut all, mut seen) = (Vec::<RigidDivisor>::new(), BTreeSet::new());
        for seed in seeds {
            let Some(first) = known.remove(&seed) else { continue };
            let first =
                RigidDivisor { orbit: all.last().map_or(1, |last| last.orbit + 1), ..first };
            all.push(first.clone());
            seen.insert(seed.clone());
            let mut pending = std::collections::VecDeque::from([seed]);
            while let Some(class) = pending.pop_front() {
                for class in moves.iter().map(|map| map.class(&class, group)) {
                    let is_low = is_finite || vector::dot(height, &class) <= bound;
                    if !is_low || !seen.insert(class.clone()) {
                        continue;
                    }
                    (seen.len() < MAX_IMAGES).then_some(())?;
                    pending.push_back(class.clone());
                    let own = known.remove(&class);
                    let is_listed =
                        own.is_some() || keeps_torsion && (is_finite || is_within(&class, size));
                    all.extend(
                        match own.filter(|own| {
                            !own.contractions.is_empty() || first.contractions.is_empty()
                        }) {
                            Some(own) => Some(RigidDivisor { orbit: first.orbit, ..own }),
                            None => is_listed.then(|| {
                                let groups_on = first
                                    .groups_on
                                    .or(first.contractions.first().and_then(|own| own.chamber));
                                RigidDivisor {
                                    class,
                                    by_symmetry: true,
                                    groups_on,
                                    ..first.clone()
                                }
                            }),
                        },
                    );
                }
            }
        }
        Some(all)
    }
}

/// An exceptional divisor of which only the class is known.
fn unread(class: Vector) -> RigidDivisor {
    RigidDivisor {
        class,
        exceptional: true,
        structure_sheaf: None,
        groups_on: None,
        contractions: Vec::new(),
        toric: None,
        orbit: 0,
        by_symmetry: false,
    }
}

fn is_within(class: &[Int], size: &Int) -> bool {
    class.iter().all(|entry| entry.abs() <= *size)
}

/// The most that a form is on classes of a size.
fn largest(form: &[Int], size: &Int) -> Int {
    form.iter().map(|entry| entry.abs() * size).sum()
}

/// O_E has the groups of the image of E, since −E is ample on the fibres.
fn of_image(phase: &Phase, divisor: &[Int], image: usize, dimension: usize) -> Option<Vec<Int>> {
    let euler = |class: &[Int]| phase.euler.integer_at(class);
    let genus = Int::ONE - euler(&vector::zero(divisor.len()))? + euler(&vector::neg(divisor))?;
    let is_known = image == 0 && genus.is_zero() || image == 1 && !genus.is_negative();
    is_known.then(|| vector::resized(&[Int::ONE, genus], dimension))
}

/// On a Calabi–Yau threefold with h1(O) = 0, h2(O_D) is h0(D) − 1, and χ(O_D) is χ(D).
fn on_threefold(phase: &Phase, class: &[Int]) -> Option<Vec<Int>> {
    let genus = Int::ONE - phase.euler.integer_at(class)?;
    (!genus.is_negative()).then(|| vec![Int::ONE, genus, Int::ZERO])
}
