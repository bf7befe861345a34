//! Holes: the classes of the effective cone that have no section (the paper's section "Subtraction").
//!
//! A chamber is a movable face plus its exceptional classes, and adding one of those keeps h0. Adding
//! an effective class loses no section. So in a simplex of the chamber with effective edges, the
//! holes above each least class are the monomials outside an ideal: finitely many families.

use super::cells::{Sections, least_classes, simplices};
use crate::algebra::{Cone, Int, Vector, linear, vector};
use crate::model::{Evaluation, Model, Reason};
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
        for (_, chamber) in chambers {
            let (rank, exceptional) = (self.class_group.rank, &chamber.exceptional);
            let fixed: Vec<Vector> =
                exceptional.iter().map(|class| vector::primitive(class[..rank].to_vec())).collect();
            if sections.spend().is_none() {
                whole = false;
                break;
            }
            let rays = chamber.rays().iter().filter(|ray| !fixed.contains(ray));
            for rays in simplices(&Cone::from_rays(rank, rays)) {
                whole &= in_simplex(&mut sections, &rays, exceptional, &mut found).is_some();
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
    for least in least_classes(group, &all)? {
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
