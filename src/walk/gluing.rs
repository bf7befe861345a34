//! Symmetries that are no flop's reflection, found as maps between walls with the same numbers.
//!
//! The movable chambers are listed from the nef cone outwards, the lowest first, since the two sides
//! of a fundamental domain need the fewest curves.

use super::knowledge::Passage;
use super::segment::End;
use super::{Halt, Walk};
use crate::algebra::{
    Automorphism, Cone, Int, Vector, cone_around, linear, pull_back, transform, vector,
};
use crate::mori::{Curves, Flopped, Gluing};
use num_traits::{Signed, Zero};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

/// The most partial matchings of the rays of two chambers that are tried.
const MAX_MATCHINGS: usize = 200;
/// The chambers that are listed after one count for each goal. Each further count triples them.
const FIRST_CHAMBERS: usize = 30;
/// A class this many times the middle of a wall, plus or minus that of a chamber, is next to the wall.
const STEP: i64 = 1 << 12;
/// A cone with more rays than this is not yet bounded by its true walls.
const MAX_RAYS: usize = 400;

/// The forms that bound chambers, and the revision of the walk at which they were collected.
type Hyperplanes = (Option<usize>, [Vec<Vector>; 2]);

/// A wall between two movable chambers. Its numbers are the same from both sides.
struct FlopWall {
    /// The sum of the rays, which every symmetry carries along.
    middle: Vector,
    rays: Vec<Vector>,
    /// The product of each ray with the middle.
    products: Vec<Vector>,
    /// For each ray, numbers that a symmetry keeps.
    labels: Vec<[Int; 3]>,
    /// The primitive class whose product with the middle is a multiple of the flopped curve.
    across: Vector,
}

impl FlopWall {
    fn new(cone: &Cone, curve: &Vector, model: &Flopped) -> Option<FlopWall> {
        let (middle, rays, chern) =
            (cone.middle_of(curve), cone.rays_on(curve), model.second_chern());
        let products: Vec<Vector> = rays.iter().map(|ray| model.product(ray, &middle)).collect();
        let label = |(ray, product): (&Vector, &Vector)| {
            [model.cube(ray), vector::dot(&chern, ray), vector::dot(product, &middle)]
        };
        let labels: Vec<[Int; 3]> = rays.iter().zip(&products).map(label).collect();
        let [across] = linear::kernel(&products, curve.len()).try_into().ok()?;
        Some(FlopWall { middle, rays, products, labels, across })
    }

    /// The maps that carry its rays to those of another, and keep their products with the middle.
    fn maps_onto(&self, other: &FlopWall) -> Vec<Automorphism> {
        let (mut basis, mut matchings) = (Vec::<usize>::new(), vec![Vec::<usize>::new()]);
        let rays = |wall: &FlopWall, places: &[usize]| -> Vec<Vector> {
            places.iter().map(|&at| wall.rays[at].clone()).collect()
        };
        for ray in 0..self.rays.len() {
            basis.push(ray);
            if linear::rank(&rays(self, &basis)) < basis.len() {
                basis.pop();
                continue;
            }
            let agrees = |images: &Vec<usize>| {
                let image = images[images.len() - 1];
                let product = |(&own, &theirs): (&usize, &usize)| {
                    vector::dot(&self.products[ray], &self.rays[own])
                        == vector::dot(&other.products[image], &other.rays[theirs])
                };
                self.labels[ray] == other.labels[image] && basis.iter().zip(images).all(product)
            };
            let longer = matchings.iter().flat_map(|start| {
                (0..other.rays.len()).map(move |image| [start, &[image][..]].concat())
            });
            matchings = longer.filter(agrees).take(MAX_MATCHINGS).collect();
        }
        let before = [rays(self, &basis), vec![self.across.clone()]].concat();
        let sides = [other.across.clone(), vector::neg(&other.across)];
        let all = matchings.iter().flat_map(|images| {
            sides.iter().map(move |side| [rays(other, images), vec![side.clone()]].concat())
        });
        let maps = all
            .filter(|after| *after != before)
            .filter_map(|after| Automorphism::sending(&before, &after));
        maps.filter(|map| transform(&map.images, &self.middle) == other.middle).collect()
    }
}

impl Walk<'_> {
    /// The flop on which a class is nef, also outside the domain.
    fn anywhere(&self, class: &[Int]) -> Flopped<'_> {
        let flopped = self
            .facts
            .counts
            .iter()
            .filter(|own| vector::dot(own.0, class).is_negative() && !own.1.is_zero());
        let curves =
            flopped.map(|(class, count)| Curves { class: class.clone(), count: count.clone() });
        Flopped { threefold: &self.data.threefold, curves: curves.collect() }
    }

    /// The curves of the domain and its walls, with their images beyond the gluings.
    fn hyperplanes(&self) -> BTreeSet<Vector> {
        let counted =
            self.data.flops.iter().filter(|own| !own.count.is_zero()).map(|own| &own.class);
        let with_images = |form: &Vector| -> Vec<Vector> {
            let images = self.data.glued().map(|map| pull_back(map, form));
            images
                .chain([form.clone()])
                .map(|own| vector::leading_positive(vector::primitive(own)))
                .collect()
        };
        counted
            .chain(self.data.walls.iter().map(|wall| &wall.curve))
            .flat_map(with_images)
            .collect()
    }

    /// The chamber around a class. While a ray of it has impossible numbers, curves are counted
    /// towards that ray, up to so many times.
    fn chamber_around(
        &mut self,
        class: &Vector,
        effort: u32,
        known: &mut Hyperplanes,
    ) -> Result<Option<Cone>, Halt> {
        loop {
            self.limit.check()?;
            if !self.holds(class) {
                return Ok(None);
            }
            if known.0 != Some(self.revision) {
                *known = (
                    Some(self.revision),
                    [self.hyperplanes().into_iter().collect(), self.data.outer_bounds()],
                );
            }
            let Some(cone) = cone_around(class, known.1.iter().flatten(), MAX_RAYS) else {
                return Ok(None);
            };
            let model = self.data.at(class);
            let unlawful = cone.rays().iter().filter(|ray| !self.data.is_lawful(&model, ray));
            let Some(ray) = unlawful.min_by_key(|ray| self.attempts.get(*ray)) else {
                cone.rays()
                    .iter()
                    .for_each(|ray| _ = self.reached.entry(ray.clone()).or_insert(false));
                return Ok(Some(cone));
            };
            // The ray may lie beyond the domain, where only its own curves are of interest.
            let revision = self.revision;
            let goal = match self.visit(ray)? {
                _ if revision != self.revision => continue,
                End::Astray(goal) => goal,
                _ => ray.clone(),
            };
            if self.attempts.get(ray).is_some_and(|&attempts| attempts > effort) {
                return Ok(None);
            }
            self.count_further(ray, &goal)?;
        }
    }

    /// Whether a map keeps χ between two chambers, and every count that is known on both sides.
    fn keeps_numbers(&self, Gluing { map, point }: &Gluing) -> bool {
        let is_kept = |(class, count): (&Vector, &Int)| {
            let image = map.form(class);
            let image = vector::scale(&vector::dot(&image, &self.data.ample).signum(), &image);
            self.facts.counts.get(&image).is_none_or(|own| own == count)
        };
        self.anywhere(point).is_carried(map, &self.anywhere(&transform(&map.images, point)))
            && self.facts.counts.iter().all(is_kept)
    }

    /// Takes those of some maps from a chamber that lower a goal, and so bound the domain further.
    fn adopt(
        &mut self,
        mut maps: Vec<Automorphism>,
        point: &Vector,
        goals: &mut Vec<&Vector>,
    ) -> Result<(), Halt> {
        // Those that fix the most classes have the smallest images, and are the likeliest to be geometric.
        maps.sort_by_cached_key(|map| {
            linear::rank(
                &map.images
                    .iter()
                    .zip(linear::identity(point.len()))
                    .map(|(image, unit)| vector::sub(image, &unit))
                    .collect::<Vec<_>>(),
            )
        });
        for map in maps {
            let rises = [&map.images, &map.inverse].map(|images| self.data.rise(images));
            let lowers =
                |goal: &&Vector| rises.iter().any(|rise| vector::dot(rise, goal).is_negative());
            let gluing = Gluing { map, point: point.clone() };
            if !goals.iter().any(lowers)
                || self.is_refuted(&gluing.map)
                || !self.keeps_numbers(&gluing)
            {
                continue;
            }
            // A chamber's own mirror may be the wall of a ruled surface.
            if rises[0] == rises[1]
                && vector::dot(&rises[0], point).is_zero()
                && let Passage::Bound = self.pass(&rises[0], point.clone())?
            {
            } else if self.keeps_sections(&gluing.map, None)? {
                self.data.gluings.push(gluing);
                self.recall();
            } else {
                self.data.monodromies.push(gluing);
                continue;
            }
            goals.retain(|goal| !lowers(goal));
        }
        Ok(())
    }

    /// Looks for symmetries that lower some goals, with the effort of so many counts for each.
    pub(super) fn glue(&mut self, mut goals: Vec<&Vector>, effort: u32) -> Result<(), Halt> {
        (self.last_gluing, self.counts_since_gluing) = (effort, 0);
        let (mut pending, mut seen) =
            (BTreeMap::from([((0, 0), self.data.general_ample())]), FxHashSet::default());
        let (mut atlas, mut known) =
            (FxHashMap::<Vec<[Int; 3]>, Vec<FlopWall>>::default(), Hyperplanes::default());
        let (most, mut pushed) =
            (FIRST_CHAMBERS.saturating_mul(3_usize.saturating_pow(effort - 1)), 0);
        while let Some((_, point)) =
            pending.pop_first().filter(|_| seen.len() < most && !goals.is_empty())
        {
            let flopped =
                self.data.at(&point).curves.into_iter().filter(|own| !own.count.is_zero());
            if !self.holds(&point) || !seen.insert(flopped.collect::<BTreeSet<_>>()) {
                continue;
            }
            let cone = match self.chamber_around(&point, effort, &mut known) {
                Ok(Some(cone)) => cone,
                Err(Halt::Interrupted) => return Err(Halt::Interrupted),
                _ => continue,
            };
            let inside = cone.interior_point();
            for curve in cone.facets() {
                let middle = cone.middle_of(curve);
                let [before, beyond] = [vector::add, vector::sub]
                    .map(|step| step(&vector::scale(&STEP.into(), &middle), &inside));
                let is_outward = vector::dot(curve, &self.data.ample).is_positive();
                if !(is_outward
                    && self.holds(&beyond)
                    && matches!(self.pass(curve, middle.clone()), Ok(Passage::Open)))
                {
                    continue;
                }
                let model = self.data.at(&point);
                // The distance from the ample class, which a symmetry that lowers the class shortens.
                let distance = vector::dot(&self.data.height, &middle).to_f64().powi(3)
                    / model.cube(&middle).to_f64();
                pushed += 1;
                pending.insert((distance.to_bits(), pushed), beyond);
                let Some(wall) = FlopWall::new(&cone, curve, &model) else { continue };
                let mut key = wall.labels.clone();
                key.sort();
                let alike = atlas.entry(key).or_default();
                let maps = [&wall]
                    .into_iter()
                    .chain(alike.first())
                    .flat_map(|other| wall.maps_onto(other))
                    .collect();
                self.adopt(maps, &before, &mut goals)?;
                alike.push(wall);
            }
        }
        Ok(())
    }
}
