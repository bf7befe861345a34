//! The verdict on each claimed chamber. This is the one place where one is confirmed.

use super::claims::Proved;
use super::established::Established;
use super::facets::establish;
use super::rays::Rays;
use super::reach::Reach;
use super::rows::RowId;
use super::suspects::ErrorRate;
use crate::algebra::{Cone, Vector, overlapping, vector};
use crate::model::{Beyond, Chamber, Clearance, Doubt, Facet, FacetBasis, K3Lattice, Status};
use crate::mori::{Crossing, Law};
use crate::parallel;
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};

struct Judge<'a> {
    established: &'a Established<'a>,
    facets: Vec<Vec<Facet>>,
    reach: Reach<'a>,
    rate: ErrorRate,
    cleared: BTreeMap<Vector, Clearance>,
}

/// A chamber for each claim, in the same order, and what was learnt on the way.
pub struct Judged {
    pub chambers: Vec<Chamber>,
    pub rate: ErrorRate,
    /// The rays that no unseen wall can cut off, each with the reason.
    pub cleared: BTreeMap<Vector, Clearance>,
}

pub fn judge(
    established: &Established,
    lattice: Option<&K3Lattice>,
    is_overdue: &(dyn Fn() -> bool + Sync),
) -> Judged {
    let (rows, claimed) = (established.rows, established.claimed);
    let ids: Vec<usize> = (0..claimed.len()).collect();
    let determined =
        ids.iter().filter(|&&id| established.is_determined(id)).map(|&id| &claimed[id]);
    let tests: Vec<_> = determined.map(|claim| (&claim.missed[..], &claim.given[..])).collect();
    let (facets, reach) = (establish(established), Reach::new(established));
    let cleared = Rays::new(established, &facets, &reach, lattice).cleared(is_overdue);
    let judge = Judge { established, facets, reach, rate: ErrorRate::new(rows, &tests), cleared };
    let mut chambers = parallel::map(&ids, 300, |&id| judge.chamber(id));
    withdraw_overlaps(&mut chambers);
    judge.add_inner_cones(&mut chambers, is_overdue);
    if chambers.iter().any(|chamber| chamber.inner.is_some()) {
        withdraw_overlaps(&mut chambers);
    }
    Judged { chambers, rate: judge.rate, cleared: judge.cleared }
}

impl Judge<'_> {
    fn chamber(&self, id: usize) -> Chamber {
        let (established, claim) = (self.established, &self.established.claimed[id]);
        let mut evidence = established.evidence[id].clone();
        if established.is_determined(id) {
            let open = self.facets[id].iter().filter(|facet| facet.basis == FacetBasis::Open);
            let unsure = claim
                .formula
                .exceptional
                .iter()
                .filter(|&class| !established.exceptional.contains(class));
            let unreached = claim
                .cone
                .rays()
                .iter()
                .filter(|&ray| !self.cleared.contains_key(ray) && self.is_enclosed(id, ray));
            evidence.doubts.extend(self.breach(id).map(Doubt::Unlawful));
            evidence
                .doubts
                .extend(open.map(|facet| Doubt::OpenFacet { normal: facet.normal.clone() }));
            evidence
                .doubts
                .extend(unsure.map(|class| Doubt::UnsureExceptional { class: class.clone() }));
            evidence.doubts.extend(unreached.map(|ray| Doubt::UnreachedRay { ray: ray.clone() }));
            if !self.excuses(id, &claim.cone) {
                evidence.doubts.push(Doubt::Contradicted { rows: claim.missed.len() });
            }
        }
        Chamber {
            status: Status::after(&evidence),
            cone: claim.cone.clone(),
            inner: None,
            exceptional: claim.formula.exceptional.clone(),
            formula: claim.formula.function().clone(),
            facets: self.facets[id].clone(),
            evidence,
        }
    }

    /// Whether every facet through a ray is established.
    fn is_enclosed(&self, id: usize, ray: &Vector) -> bool {
        self.facets[id].iter().all(|facet| {
            facet.basis != FacetBasis::Open || vector::dot(&facet.normal, ray).is_positive()
        })
    }

    /// The law that a movable claim breaks, given the flops and the exceptional classes that are known.
    fn breach(&self, id: usize) -> Option<Law> {
        let (established, claim) = (self.established, &self.established.claimed[id]);
        if !claim.formula.is_movable() {
            return None;
        }
        let gradients = || claim.cone.rays().iter().map(|ray| claim.formula.volume.gradient(ray));
        if gradients().any(|slope| {
            established.prime.iter().any(|class| vector::dot(&slope, class).is_negative())
        }) {
            return Some(Law::Volume);
        }
        established
            .flops
            .iter()
            .any(|flop| claim.cone.is_cut_by(&flop.curve))
            .then_some(Law::Overlap)
    }

    /// Whether the contradictions in some part of a claimed cone pass for wrong values.
    fn excuses(&self, id: usize, part: &Cone) -> bool {
        let (rows, claim) = (self.established.rows, &self.established.claimed[id]);
        let inside = claim.missed.iter().filter(|&&row| part.contains(&rows.exact(row)));
        let is_cleared = |row: RowId| self.reach.reaches(id, &rows.exact(row));
        let sorted =
            self.rate.sort(rows, &inside.copied().collect::<Vec<_>>(), &claim.given, is_cleared);
        self.rate.excuses(rows, sorted, claim.given.len())
    }

    fn is_inner_cone(&self, id: usize, cone: &Cone) -> bool {
        cone.is_full_dimensional() && self.excuses(id, cone)
    }

    /// Gives the determined candidates the parts of their cones in which no wall can hide.
    fn add_inner_cones(&self, chambers: &mut [Chamber], is_overdue: &(dyn Fn() -> bool + Sync)) {
        let established = self.established;
        let is_wanting = |id: usize, chambers: &[Chamber]| {
            established.is_determined(id)
                && !chambers[id].is_confirmed()
                && !chambers[id].evidence.is_unlawful()
        };
        let movable = || {
            (0..established.claimed.len())
                .filter(|&id| established.claimed[id].formula.is_movable())
        };
        let mut clear: BTreeMap<usize, Option<Cone>> = BTreeMap::new();
        for id in movable() {
            if !is_wanting(id, chambers) {
                continue;
            }
            let leader = self.reach.leader(id);
            let cone = clear.entry(leader).or_insert_with(|| {
                let members = movable().filter(|&other| {
                    self.reach.leader(other) == leader && established.is_determined(other)
                });
                // The same one, however the claims are numbered.
                let size = |&id: &usize| {
                    (established.claimed[id].given.len(), established.claimed[id].cone.rays())
                };
                let largest = members.clone().max_by_key(size)?;
                let rays = members.flat_map(|other| {
                    let rays = established.claimed[other].cone.rays().iter();
                    rays.filter(move |ray| {
                        self.cleared.contains_key(*ray) && self.is_enclosed(other, ray)
                    })
                    .cloned()
                });
                self.reach.clear_cone(largest, rays.collect(), &|| !is_overdue())
            });
            let inner = cone.as_ref().map(|cone| chambers[id].cone.intersect(cone));
            chambers[id].inner = inner.filter(|inner| self.is_inner_cone(id, inner));
        }
        let mut walls: Vec<_> = established.certain_walls().collect();
        walls.sort_by_key(|wall| chambers[wall.near].exceptional.len());
        for wall in walls.into_iter().take_while(|_| !is_overdue()) {
            if let Crossing::Contraction(class) = &wall.crossing
                && established.prime.contains(class)
                && is_wanting(wall.far, chambers)
                && let Some(near) = chambers[wall.near].certain_cone()
            {
                let earlier = chambers[wall.far].inner.iter().flat_map(Cone::rays).cloned();
                let rays =
                    near.rays_on(&wall.normal).into_iter().chain([class.clone()]).chain(earlier);
                let inner = Cone::from_rays(established.rows.rank(), rays)
                    .intersect(&chambers[wall.far].cone);
                chambers[wall.far].inner =
                    Some(inner).filter(|inner| self.is_inner_cone(wall.far, inner));
            }
        }
    }
}

/// Marks the confirmed chambers that rest on the variety's definition alone.
///
/// A movable one does if its rays lie in proved cones, and each facet is outer, leads to another
/// proved formula or contracts a given divisor. Contracting such a divisor leads to another.
pub fn mark_proved(
    chambers: &mut [Chamber],
    established: &Established,
    proved: &Proved,
    lattice: Option<&K3Lattice>,
) {
    let mut order: Vec<usize> =
        (0..chambers.len()).filter(|&id| chambers[id].is_confirmed()).collect();
    order.sort_by_key(|&id| chambers[id].exceptional.len());
    for id in order {
        let is_given = |chamber: &Chamber| {
            chamber.exceptional.iter().all(|class| proved.divisors.contains(class))
        };
        let is_proved = |facet: &Facet| match facet.beyond {
            Beyond::Chamber(far) => {
                !established.phases[far.0].is_empty()
                    || !chambers[far.0].exceptional.is_empty() && is_given(&chambers[far.0])
            }
            beyond => beyond == Beyond::Outside,
        };
        let own = &chambers[id];
        let is_nef = |ray: &Vector| established.phases[id].iter().any(|cone| cone.contains(ray));
        let mut parents = established
            .certain_walls()
            .filter(|wall| wall.far == id && matches!(wall.crossing, Crossing::Contraction(_)));
        chambers[id].evidence.proved = lattice.is_some_and(|lattice| lattice.evidence.proved)
            || own.exceptional.is_empty()
                && own.rays().iter().all(is_nef)
                && own.facets.iter().all(is_proved)
            || is_given(own) && parents.any(|wall| chambers[wall.near].evidence.proved);
    }
}

/// Two chambers never overlap, so if two cones would be certain that do, neither is.
fn withdraw_overlaps(chambers: &mut [Chamber]) {
    let certain =
        chambers.iter().enumerate().filter_map(|(id, chamber)| Some((id, chamber.certain_cone()?)));
    let (ids, cones): (Vec<usize>, Vec<&Cone>) = certain.unzip();
    let pairs = overlapping(&cones).into_iter();
    for id in pairs.flat_map(|(one, other)| [ids[one], ids[other]]).collect::<BTreeSet<_>>() {
        chambers[id].withdraw(Doubt::Unlawful(Law::Overlap));
    }
}
