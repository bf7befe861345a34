//! Counts of high curves from those of low ones, along the maps that keep all counts.

use super::evidence::if_cheap;
use super::{Halt, Walk};
use crate::algebra::{Int, Vector, pull_back, vector};
use crate::mori::Curves;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// The images that are looked at after one count for each goal. Each further count doubles them.
const FIRST_IMAGES: usize = 1000;
const MAX_IMAGES: usize = 30_000;

impl Walk<'_> {
    /// The first so many classes in the orbits of some, the lowest first, each with the place of the one that it comes from.
    fn lowest_images(
        &self,
        seeds: &[&Vector],
        maps: &BTreeSet<Vec<Vector>>,
        most: usize,
    ) -> Result<Vec<(Vector, usize)>, Halt> {
        let degree = |class: &Vector| vector::dot(class, &self.data.ample);
        let mut seen: FxHashSet<Vector> = seeds.iter().map(|&own| own.clone()).collect();
        let mut pending: BTreeMap<(Int, Vector), usize> =
            seeds.iter().map(|&own| (degree(own), own.clone())).zip(0..).collect();
        let mut found = Vec::new();
        while let Some(((_, class), seed)) = pending.pop_first().filter(|_| found.len() < most) {
            self.limit.check()?;
            for map in maps {
                let image = pull_back(map, &class);
                let image = vector::scale(&degree(&image).signum(), &image);
                if !vector::is_zero(&image) && seen.insert(image.clone()) {
                    pending.insert((degree(&image), image), seed);
                }
            }
            found.push((class, seed));
        }
        Ok(found)
    }

    /// Takes in the images of the curves of known walls that are negative on a goal. Whether any were new.
    pub(super) fn carry(&mut self, goals: &[Vector], effort: u32) -> Result<bool, Halt> {
        let is_wall = |class: &Vector| {
            let curve = vector::primitive(class.clone());
            self.small.contains_key(&curve)
                || self.data.walls.iter().any(|wall| wall.curve == curve)
        };
        let known =
            self.facts.counts.iter().filter(|(class, count)| !count.is_zero() && is_wall(class));
        let (seeds, counts): (Vec<&Vector>, Vec<&Int>) = known.unzip();
        let most = FIRST_IMAGES.saturating_mul(2_usize.saturating_pow(effort - 1)).min(MAX_IMAGES);
        let is_new = |(class, _): &(Vector, usize)| {
            goals.iter().any(|goal| vector::dot(class, goal).is_negative())
                && !self.facts.counts.contains_key(class)
        };
        let images = self
            .lowest_images(&seeds, &self.data.count_keeping(), most)?
            .into_iter()
            .filter(is_new);
        // Only the lowest are likely to be walls, and what they show changes the goals.
        let images = images
            .take(seeds.len())
            .map(|(class, seed)| Curves { class, count: counts[seed].clone() });
        let (images, revision): (Vec<Curves>, _) = (images.collect(), self.revision);
        self.learn(images);
        self.has_carried |= revision != self.revision;
        Ok(revision != self.revision)
    }

    /// Gives a class the count of one of its lowest images under some maps. Whether it has a count now.
    pub(super) fn carry_to(
        &mut self,
        class: &Vector,
        maps: &BTreeSet<Vec<Vector>>,
    ) -> Result<bool, Halt> {
        if !self.facts.counts.contains_key(class) {
            let images: Vec<Vector> = self
                .lowest_images(&[class], maps, FIRST_IMAGES)?
                .into_iter()
                .map(|own| own.0)
                .collect();
            let lowest = images
                .iter()
                .min_by_key(|own| vector::dot(own, &self.data.ample))
                .filter(|own| *own != class);
            if let Some(lowest) =
                lowest.filter(|_| images.iter().all(|own| !self.facts.counts.contains_key(own)))
            {
                let point = self.data.ample.clone();
                if_cheap(self.count(lowest, &point, self.budget))?;
            }
            let count = images.iter().find_map(|own| self.facts.counts.get(own)).cloned();
            self.learn(count.map(|count| Curves { class: class.clone(), count }));
        }
        Ok(self.facts.counts.contains_key(class))
    }
}
