//! Holes: the classes of the effective cone that have no section (the paper's section "Subtraction").
//!
//! A chamber is a movable face plus its exceptional classes, and adding one of those keeps h0. Adding
//! an effective class loses no section. So in a simplex of the chamber with effective edges, the
//! holes above each least class are the monomials outside an ideal: finitely many families.

use super::cells::{Sections, simplices};
use crate::algebra::combinatorics::sum;
use crate::algebra::{
    Automorphism, Cone, Int, Vector, linear, orbit, parallelepiped, transform, vector,
};
use crate::model::{Chamber, Evaluation, Model, MoriData, Reason};
use crate::mori::Verdict;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

/// Along an edge h0 is a quasipolynomial that never falls. If it is 0 this far out, it has more
/// zeros on each coset than its degree allows, and so is 0 for ever.
const FAR: i64 = 1_000_000;
/// The values and simplices that [`Model::holes`] may look at.
const BUDGET: usize = 2_000_000;

/// The classes of the effective cone with no section.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Holes {
    /// They may overlap, but none holds another.
    pub families: Vec<HoleFamily>,
    /// Whether every hole is in a family, or is the image of such a one under the model's symmetries.
    pub whole: bool,
}

/// A hole, plus any sum of non-negative multiples of some classes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct HoleFamily {
    /// The first hole.
    pub least: Vec<Int>,
    /// The classes that may be added. They are independent.
    pub steps: Vec<Vec<Int>>,
}

impl Model {
    /// The holes of the confirmed chambers, as finitely many families.
    pub fn holes(&self) -> Holes {
        self.holes_within(BUDGET)
    }

    pub(crate) fn holes_within(&self, budget: usize) -> Holes {
        let (mut sections, mut found) = (Sections::new(self, budget), BTreeSet::new());
        let mut whole = self.is_closed_off() && self.k3.as_ref().is_none_or(|own| own.polyhedral);
        let domain = self.symmetry.as_ref().map(|symmetry| &symmetry.domain);
        let chambers = self.confirmed().filter(|(id, _)| domain.is_none_or(|own| own.contains(id)));
        let rank = self.class_group.rank;
        let listed = chambers.map(|(_, Chamber { cone, exceptional, .. })| {
            let fixed: Vec<Vector> =
                exceptional.iter().map(|class| vector::primitive(class[..rank].to_vec())).collect();
            (
                cone.rays().iter().filter(|ray| !fixed.contains(ray)).cloned().collect(),
                exceptional.clone(),
            )
        });
        let derived = self.unlisted_data().map_or(Some(Vec::new()), |mori| regions(mori, budget));
        whole &= derived.is_some();
        for (rays, exceptional) in listed.chain(derived.into_iter().flatten()) {
            if sections.spend().is_none() {
                whole = false;
                break;
            }
            for rays in simplices(&Cone::from_rays(rank, rays)) {
                whole &= in_simplex(&mut sections, &rays, &exceptional, &mut found).is_some();
            }
        }
        let mut families: Vec<HoleFamily> = Vec::new();
        let mut found = Vec::from_iter(found);
        found.sort_by_key(|family| std::cmp::Reverse(family.steps.len()));
        for family in found {
            if !families.iter().any(|other| self.holds(other, &family)) {
                families.retain(|other| !self.holds(&family, other));
                families.push(family);
            }
        }
        Holes { families, whole }
    }

    /// Whether a class is a hole, unless the model leaves that open.
    pub fn is_hole(&self, class: &[Int]) -> Option<bool> {
        self.shows_hole(class, &self.evaluate(class))
    }

    pub(crate) fn shows_hole(&self, class: &[Int], evaluation: &Evaluation) -> Option<bool> {
        match (evaluation.h0.as_ref()?.is_zero(), evaluation.reason, &self.k3) {
            (false, ..) | (_, Reason::NotEffective, _) => Some(false),
            (_, Reason::Lattice, Some(lattice)) => {
                // This clears the denominators of any Zariski decomposition, whose curves are of type ADE.
                let multiple = (1..=class.len()).fold(Int::ONE, |all, own| all.lcm(&own.into()));
                Some(lattice.h0(&vector::scale(&multiple, class))?.is_positive())
            }
            (_, Reason::NoSections, _) => {
                let multiple = vector::scale(&MoriData::steady_multiple(), class);
                Some(self.evaluate(&multiple).h0?.is_positive())
            }
            _ => Some(true),
        }
    }

    fn holds(&self, family: &HoleFamily, other: &HoleFamily) -> bool {
        let group = &self.class_group;
        let free: Vec<Vector> = family.steps.iter().map(|own| own[..group.rank].to_vec()).collect();
        let is_sum = |class: &Vector| {
            let weights = linear::coordinates(&free, &class[..group.rank]).unwrap_or_default();
            let weights: Vector =
                weights.iter().map(|own| own.to_integer().max(Int::ZERO)).collect();
            let sum = vector::combination(class.len(), &weights, &family.steps);
            vector::is_zero(&group.reduce(vector::sub(class, &sum)))
        };
        other.steps.len() <= family.steps.len()
            && other.steps.iter().all(|step| family.steps.contains(step) || is_sum(step))
            && is_sum(&vector::sub(&other.least, &family.least))
    }
}

/// The domain of some Mori chamber data, and each of its faces that spans chambers with some
/// exceptional classes. Flops need not cut these up, since they change neither rule.
fn regions(mori: &MoriData, most: usize) -> Option<Vec<(Vec<Vector>, Vec<Vector>)>> {
    let (data, rank) = (&mori.data, mori.data.rank());
    let domain = mori.closed.then(|| Cone::from_inequalities(rank, data.inequalities()))?;
    let maps: Vec<_> = data.maps().cloned().collect();
    let region = |rays: Vec<Vector>| {
        let middle = Some(sum(rank, &rays)).filter(|own| data.at(own).cube(own).is_positive())?;
        // The divisors that it contracts are those at its images in the domain, carried back.
        let level = vector::dot(&data.height, &middle);
        let carry = |map: &Automorphism, (point, divisor): &(Vector, Vector)| {
            let image = transform(&map.images, point);
            match vector::dot(&data.height, &image) == level {
                true => (image, transform(&map.images, divisor)),
                false => (point.clone(), divisor.clone()),
            }
        };
        let places = orbit([(middle.clone(), middle.clone())], &maps, carry);
        let seeds = places.iter().flat_map(|(point, _)| {
            let walls = data.walls.iter().filter(|own| vector::dot(&own.curve, point).is_zero());
            walls.filter_map(|own| match &own.verdict {
                Verdict::Contraction { divisor, .. } => Some((point.clone(), divisor.clone())),
                _ => None,
            })
        });
        let here = orbit(seeds, &maps, carry).into_iter().filter(|(point, _)| *point == middle);
        let exceptional: Vec<Vector> = here.map(|(_, divisor)| divisor).collect();
        (linear::rank(&rays) + exceptional.len() == rank).then_some((rays, exceptional))
    };
    let faces = domain.proper_faces(most)?.into_iter().filter_map(region);
    Some(faces.chain([(domain.rays().to_vec(), Vec::new())]).collect())
}

/// Adds the families of one simplex. It fails if some may be missing.
fn in_simplex(
    sections: &mut Sections,
    rays: &[Vector],
    exceptional: &[Vector],
    found: &mut BTreeSet<HoleFamily>,
) -> Option<()> {
    sections.spend()?;
    let (group, edges) = (&sections.model.class_group, sections.effective_edges(rays)?);
    let all = Some([&edges, exceptional].concat()).filter(|all| all.len() == group.rank)?;
    let mut is_whole = true;
    for least in parallelepiped(group, &all)? {
        let families = above(sections, &least, &edges);
        is_whole &= families.is_some();
        for HoleFamily { least: offset, mut steps } in families.into_iter().flatten() {
            steps.extend_from_slice(exceptional);
            steps.sort();
            found.insert(HoleFamily { least: group.reduce(vector::add(&least, &offset)), steps });
        }
    }
    is_whole.then_some(())
}

/// The holes among `start` plus sums of edges, each family by its offset from `start`.
fn above(sections: &mut Sections, start: &[Int], edges: &[Vector]) -> Option<Vec<HoleFamily>> {
    if sections.h0(start)?.is_positive() {
        return Some(Vec::new());
    }
    let Some((edge, others)) = edges.split_first() else {
        return Some(vec![HoleFamily { least: vector::zero(start.len()), steps: Vec::new() }]);
    };
    let along = |times: i64| vector::scale(&times.into(), edge);
    let lasting = above(sections, &vector::add(start, &along(FAR)), others)?;
    let mut families = Vec::new();
    for times in 0..FAR {
        let layer = above(sections, &vector::add(start, &along(times)), others)?;
        if layer == lasting {
            break;
        }
        families.extend(
            layer
                .into_iter()
                .filter(|own| !lasting.contains(own))
                .map(|own| HoleFamily { least: vector::add(&own.least, &along(times)), ..own }),
        );
    }
    families.extend(lasting.into_iter().map(|mut own| {
        own.steps.push(edge.clone());
        own
    }));
    Some(families)
}
