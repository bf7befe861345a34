//! The paper's Mori chamber data of a smooth Calabi–Yau threefold, and its Algorithm 1.
//!
//! A flopped curve is a wall wherever its hyperplane meets the movable cone. So the movable chambers
//! need no list: they are the regions into which the flops cut one cone, the *domain*. It is bounded
//! by the facets of the movable cone, and by the hyperplanes beyond which a symmetry lowers the height.

use super::{BaseFormula, Curves, Facts, Flopped, Threefold, Verdict, base};
use crate::algebra::{
    Automorphism, ClassGroup, Descent, Int, Moves, Vector, linear, pull_back, transform, vector,
};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// Each step removes a share of what is fixed, so large classes take a few hundred.
pub const MAX_STEPS: usize = 100_000;

/// A wall that bounds the domain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OuterWall {
    /// Primitive, and positive inside.
    pub curve: Vector,
    /// A general class of the wall, in the chamber where it was judged.
    pub point: Vector,
    pub verdict: Verdict,
}

/// A symmetry that carries the chamber around a class to another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gluing {
    #[serde(flatten)]
    pub map: Automorphism,
    pub point: Vector,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChamberData {
    /// The threefold on which `ample` is ample.
    #[serde(rename = "euler")]
    pub threefold: Threefold,
    pub ample: Vector,
    /// A multiple of the square of `ample`, so positive on all effective classes but zero.
    pub height: Vector,
    pub flops: Vec<Curves>,
    pub walls: Vec<OuterWall>,
    pub gluings: Vec<Gluing>,
    /// Further maps that keep all numbers, though perhaps not h0. Counts were carried along them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub monodromies: Vec<Gluing>,
    /// h0 on the movable classes that are not big.
    pub bases: Vec<BaseFormula>,
}

/// A step of Algorithm 1, with its result.
pub enum Reduction<'a> {
    Subtracted { wall: &'a OuterWall, divisor: &'a Vector, times: Int },
    Moved(&'a Automorphism),
}

/// Where Algorithm 1 ends.
#[derive(Clone, Debug, PartialEq)]
pub enum Landing {
    /// A class of the domain with the same h0.
    Domain(Vector),
    NotEffective,
    /// The steps ran out, as they can near a ray that infinitely many chambers approach.
    Lost,
}

impl OuterWall {
    /// The class E with E·D² = 0 on the wall: a divisor, or the root of a reflection.
    pub fn root(&self) -> Option<Vector> {
        match &self.verdict {
            Verdict::Contraction { divisor, .. } => Some(divisor.clone()),
            Verdict::SymmetricFlop { map, .. } => {
                let step = super::across(&self.curve);
                Some(vector::sub(&transform(&map.images, &step), &step))
            }
            Verdict::Flop | Verdict::Fibration => None,
        }
    }
}

impl ChamberData {
    /// Data with no wall yet.
    pub fn new(threefold: Threefold, ample: Vector) -> ChamberData {
        let height = vector::primitive(threefold.product(&ample, &ample));
        let (flops, walls, gluings, monodromies, bases) = Default::default();
        ChamberData { threefold, ample, height, flops, walls, gluings, monodromies, bases }
    }

    pub fn rank(&self) -> usize {
        self.ample.len()
    }

    /// The flop on which a class of the domain is nef.
    pub fn at(&self, class: &[Int]) -> Flopped<'_> {
        let flopped = self.flops.iter().filter(|own| vector::dot(&own.class, class).is_negative());
        Flopped { threefold: &self.threefold, curves: flopped.cloned().collect() }
    }

    /// The generators of the group: reflections, then gluings.
    pub fn maps(&self) -> impl Iterator<Item = &Automorphism> {
        let reflections = self.walls.iter().filter_map(|wall| match &wall.verdict {
            Verdict::SymmetricFlop { map, .. } => Some(map),
            _ => None,
        });
        reflections.chain(self.gluings.iter().map(|gluing| &gluing.map))
    }

    /// The same, as a descent uses them.
    pub fn moves(&self) -> Moves<'_> {
        Moves { height: &self.height, generators: self.maps().collect(), products: &[] }
    }

    /// Maps that keep the counts of curves, with their inverses, as the images of the basis vectors.
    /// Among them is the reflection of each surface that deforms away, which a rational one does not.
    pub fn count_keeping(&self) -> BTreeSet<Vec<Vector>> {
        let reflection = |wall: &OuterWall| {
            let is_flop = matches!(wall.verdict, Verdict::SymmetricFlop { .. });
            let root = wall
                .root()
                .filter(|own| is_flop || !self.at(&wall.point).euler(own).is_positive())?;
            let root = vector::scale(&(Int::from(-2) / vector::dot(&wall.curve, &root)), &root);
            let units = linear::identity(self.rank());
            Some(
                units
                    .iter()
                    .zip(&wall.curve)
                    .map(|(unit, degree)| vector::add(unit, &vector::scale(degree, &root)))
                    .collect(),
            )
        };
        let others = self
            .gluings
            .iter()
            .chain(&self.monodromies)
            .flat_map(|own| [&own.map.images, &own.map.inverse]);
        self.walls.iter().filter_map(reflection).chain(others.cloned()).collect()
    }

    /// The contracted divisors, each once.
    pub fn divisors(&self) -> BTreeSet<&Vector> {
        let divisors = self.walls.iter().filter_map(|wall| match &wall.verdict {
            Verdict::Contraction { divisor, .. } => Some(divisor),
            _ => None,
        });
        divisors.collect()
    }

    /// Those of the contracted divisors and of some other primes that are ruled over a curve of positive genus. A general deformation
    /// lacks them, so a map that keeps all numbers need not keep them.
    pub fn irregular_divisors(&self, primes: &[Vector]) -> BTreeSet<Vector> {
        let toric = primes.iter().filter(|own| !self.threefold.itself().euler(own).is_positive());
        let contractions =
            self.walls.iter().filter(|wall| matches!(wall.verdict, Verdict::Contraction { .. }));
        contractions
            .filter_map(|wall| {
                wall.root().filter(|own| !self.at(&wall.point).euler(own).is_positive())
            })
            .chain(toric.cloned())
            .collect()
    }

    /// The form that is negative where a map lowers the height.
    pub fn rise(&self, images: &[Vector]) -> Vector {
        vector::primitive(vector::sub(&pull_back(images, &self.height), &self.height))
    }

    /// The gluings and their inverses, as the images of the basis vectors.
    pub fn glued(&self) -> impl Iterator<Item = &Vec<Vector>> {
        self.gluings.iter().flat_map(|Gluing { map, .. }| [&map.images, &map.inverse])
    }

    /// The forms that are negative on no class of the domain.
    pub fn inequalities(&self) -> Vec<Vector> {
        let walls = self.walls.iter().map(|wall| wall.curve.clone());
        walls.chain(self.glued().map(|map| self.rise(map))).chain([self.height.clone()]).collect()
    }

    /// Forms that cut out a pointed cone, and are positive on all effective classes but zero.
    pub fn outer_bounds(&self) -> Vec<Vector> {
        let large = vector::scale(&Int::from(1 << 10), &self.ample);
        let near = |unit: &Vector| {
            vector::primitive(self.threefold.product(&self.ample, &vector::add(&large, unit)))
        };
        linear::identity(self.rank()).iter().map(near).collect()
    }

    /// An ample class that lies on no hyperplane of small height.
    pub fn general_ample(&self) -> Vector {
        let noise = |axis: i64| Int::from((axis + 3).pow(3) * 2_654_435_761 % 4093);
        let entries = self.ample.iter().zip(0..);
        entries.map(|(entry, axis)| entry * Int::from(1 << 24) + noise(axis)).collect()
    }

    /// Where the segment from that class to one beyond a hyperplane meets it.
    pub fn crossing(&self, curve: &[Int], beyond: &[Int]) -> Vector {
        vector::slide(curve, beyond, &self.general_ample())
    }

    /// Subtracts fixed divisors and applies symmetries, until the class lies in the domain.
    pub fn reduce(&self, class: &[Int], mut on_step: impl FnMut(Reduction, &[Int])) -> Landing {
        let (mut class, rank) = (class.to_vec(), self.rank());
        let moves = self.moves();
        let crossed = |class: &[Int]| {
            let mut bounds = self
                .walls
                .iter()
                .filter(|wall| !matches!(wall.verdict, Verdict::SymmetricFlop { .. }));
            bounds.find(|wall| vector::dot(&wall.curve, class).is_negative())
        };
        for _ in 0..MAX_STEPS {
            if !vector::dot(&self.height, &class).is_positive() {
                let is_zero = vector::is_zero(&class);
                return if is_zero { Landing::Domain(class) } else { Landing::NotEffective };
            }
            if let Some(wall) = crossed(&class) {
                // The curves that cover a divisor are negative on no other prime divisor.
                let Verdict::Contraction { divisor, .. } = &wall.verdict else {
                    return Landing::NotEffective;
                };
                let times =
                    vector::dot(&wall.curve, &class).div_ceil(&vector::dot(&wall.curve, divisor));
                vector::add_multiple(&mut class, &-&times, divisor);
                on_step(Reduction::Subtracted { wall, divisor, times }, &class);
            } else if moves.lowers(&class) {
                let (mut frame, group) = (Automorphism::identity(rank), ClassGroup::new(rank, &[]));
                let stops = |own: &[Int]| {
                    (crossed(own).is_some() || !moves.lowers(own)).then(|| own.to_vec())
                };
                class = match moves.descend(&group, &class, Some(&mut frame), stops) {
                    Descent::Found(image) => image,
                    Descent::NotEffective => return Landing::NotEffective,
                    Descent::Stuck => return Landing::Lost,
                };
                on_step(Reduction::Moved(&frame), &class);
            } else {
                return Landing::Domain(class);
            }
        }
        Landing::Lost
    }

    pub fn land(&self, class: &[Int]) -> Landing {
        self.reduce(class, |_, _| {})
    }

    /// The same, with the movable class before any symmetry, and the map from that class to the landing.
    pub fn movable(&self, class: &[Int]) -> (Landing, Vector, Option<Automorphism>) {
        let (mut movable, mut frame) = (class.to_vec(), None::<Automorphism>);
        let landing = self.reduce(class, |step, _| match step {
            Reduction::Subtracted { divisor, times, .. } => {
                let divisor =
                    frame.as_ref().map_or(divisor.clone(), |own| transform(&own.inverse, divisor));
                vector::add_multiple(&mut movable, &-times, &divisor);
            }
            Reduction::Moved(map) => {
                let group = ClassGroup::new(class.len(), &[]);
                frame = Some(frame.take().map_or(map.clone(), |own| own.then(map, &group)));
            }
        });
        (landing, movable, frame)
    }

    /// h0 of a class of the domain, unless it lies on a face whose formula is not known.
    pub fn sections(&self, class: &[Int]) -> Option<Int> {
        let model = self.at(class);
        match model.cube(class).is_positive() {
            true => Some(model.euler(class)),
            false => base::sections(&model, class, &self.bases),
        }
    }

    /// The hyperplanes that cross the hull of some classes and could be more than a flop's wall, each
    /// with a point. Beside the flops, they are the mirrors of two alike curves: a surface that is
    /// ruled over an elliptic curve has the count 0, and shows only in the symmetry of its chamber.
    pub fn inner_walls(&self, classes: &[Vector], facts: &Facts) -> Vec<(Vector, Vector)> {
        let mut alike = BTreeMap::<Option<&Int>, BTreeSet<Vector>>::new();
        let walls = self.walls.iter().map(|wall| (None, &wall.curve));
        let is_crossed = |own: &&Curves| {
            !own.count.is_zero()
                && classes.iter().any(|class| vector::dot(&own.class, class).is_negative())
        };
        for (count, curve) in self
            .flops
            .iter()
            .filter(is_crossed)
            .map(|own| (Some(&own.count), &own.class))
            .chain(walls)
        {
            let images = self.glued().map(|map| pull_back(map, curve));
            alike.entry(count).or_default().extend(images.chain([curve.clone()]));
        }
        let mut forms = BTreeSet::from_iter(self.flops.iter().map(|own| own.class.clone()));
        for curves in alike.values().filter(|_| facts.allows_genus(&Int::ONE)) {
            for (at, one) in curves.iter().enumerate() {
                // One of the two may have been flopped.
                let others = curves.iter().skip(at + 1);
                forms.extend(
                    others.flat_map(|other| [vector::sub(one, other), vector::add(one, other)]),
                );
            }
        }
        let oriented = |form: Vector| {
            vector::primitive(vector::scale(&vector::dot(&form, &self.ample).signum(), &form))
        };
        let forms: BTreeSet<Vector> = forms.into_iter().map(oriented).collect();
        let crossed = |form: Vector| {
            let beyond = classes.iter().find(|class| vector::dot(&form, class).is_negative())?;
            Some((self.crossing(&form, beyond), form)).map(|(point, form)| (form, point))
        };
        let mirrors =
            self.gluings.iter().map(|own| (self.rise(&own.map.images), own.point.clone()));
        let mirrors = mirrors.filter(|(form, point)| vector::dot(form, point).is_zero());
        let mut found: Vec<_> = forms.into_iter().filter_map(crossed).chain(mirrors).collect();
        found.sort_by_cached_key(|(form, _)| vector::dot(form, &self.ample));
        found
    }

    /// Whether a class of the domain has the numbers that a movable class must have there.
    pub fn is_lawful(&self, model: &Flopped, class: &[Int]) -> bool {
        let square = model.square(class);
        let degree = |other: &[Int]| vector::dot(&square, other);
        let mut walls = self.walls.iter().filter(|wall| vector::dot(&wall.curve, class).is_zero());
        let effective = self.divisors().into_iter().map(Vec::as_slice).chain([class, &self.ample]);
        walls.all(|wall| degree(&wall.root().unwrap_or_else(|| class.to_vec())).is_zero())
            && !effective.map(degree).any(|own| own.is_negative())
            && !vector::dot(&model.second_chern(), class).is_negative()
    }

    /// If a gluing carries a class of the domain to one of the same height with other numbers: the one
    /// of the two with fewer sections, which is negative on a curve that the flops lack.
    pub fn unequal_image(&self, class: &Vector) -> Option<Vector> {
        let numbers = |own: &Vector| (self.at(own).cube(own), self.at(own).euler(own));
        let level = self.glued().filter(|map| vector::dot(&self.rise(map), class).is_zero());
        level.map(|map| transform(map, class)).find_map(|image| {
            let mut is_fixed = false;
            match self
                .reduce(&image, |step, _| is_fixed |= matches!(step, Reduction::Subtracted { .. }))
            {
                Landing::Domain(image) if !is_fixed => match numbers(&image).cmp(&numbers(class)) {
                    Ordering::Equal => None,
                    Ordering::Less => Some(image),
                    Ordering::Greater => Some(class.clone()),
                },
                _ => Some(class.clone()),
            }
        })
    }

    /// The classes at which walls were judged and chambers compared.
    pub fn points_of_evidence(&self) -> Vec<Vector> {
        let ends = |Gluing { map, point }: &Gluing| [point.clone(), transform(&map.images, point)];
        self.walls
            .iter()
            .map(|wall| wall.point.clone())
            .chain(self.gluings.iter().chain(&self.monodromies).flat_map(ends))
            .collect()
    }

    /// Whether a class spans the line in which the walls through it meet.
    pub fn is_vertex(&self, class: &[Int]) -> bool {
        let curves = self.walls.iter().map(|wall| &wall.curve);
        let through: Vec<Vector> =
            curves.filter(|own| vector::dot(own, class).is_zero()).cloned().collect();
        linear::rank(&through) + 1 == self.rank()
    }
}
