//! The verdict on each claim. This is the one place where a claimed chamber is confirmed.

use super::claims::Proved;
use super::established::Established;
use super::facets::establish;
use super::reach::Reach;
use super::rows::RowId;
use super::suspects::{ErrorRate, is_surrounded};
use crate::algebra::{Cone, Vector, is_spanned, vector};
use crate::model::{Beyond, Chamber, Doubt, Facet, FacetBasis, K3Lattice, Status};
use crate::mori::{Crossing, Law};
use crate::parallel;
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

struct Judge<'a> {
    established: &'a Established<'a>,
    facets: Vec<Vec<Facet>>,
    reach: Reach<'a>,
    rate: ErrorRate,
    /// The rays that no unseen wall can cut off.
    certain: BTreeSet<Vector>,
}

/// A chamber for each claim, in the same order, and how often the table was found wrong.
pub fn judge(
    established: &Established,
    lattice: Option<&K3Lattice>,
    is_overdue: &(dyn Fn() -> bool + Sync),
) -> (Vec<Chamber>, ErrorRate) {
    let (rows, claimed) = (established.rows, established.claimed);
    let ids: Vec<usize> = (0..claimed.len()).collect();
    let mut rate = ErrorRate::default();
    for claim in ids.iter().filter(|&&id| established.is_determined(id)).map(|&id| &claimed[id]) {
        rate.add(rows, &claim.missed, &claim.given);
    }
    let mut judge = Judge {
        established,
        facets: establish(established),
        reach: Reach::new(established),
        rate,
        certain: BTreeSet::new(),
    };
    judge.certain = judge.certain_rays(lattice, is_overdue);
    let mut chambers = parallel::map(&ids, 300, |&id| judge.chamber(id));
    withdraw_overlaps(&mut chambers);
    judge.add_inner_cones(&mut chambers, is_overdue);
    (chambers, rate)
}

impl Judge<'_> {
    fn certain_rays(
        &self,
        lattice: Option<&K3Lattice>,
        is_overdue: &(dyn Fn() -> bool + Sync),
    ) -> BTreeSet<Vector> {
        let (established, rows) = (self.established, self.established.rows);
        let mut holders: BTreeMap<&Vector, Vec<usize>> = BTreeMap::new();
        for (id, claim) in
            established.claimed.iter().enumerate().filter(|(id, _)| established.is_determined(*id))
        {
            claim.cone.rays().iter().for_each(|ray| holders.entry(ray).or_default().push(id));
        }
        let effective = OnceLock::new();
        let has_sections = |ray: &Vector| {
            let all = || {
                rows.all()
                    .filter(|&row| rows.is_effective(row))
                    .map(|row| rows.ray(row).to_vec())
                    .collect::<Vec<_>>()
            };
            rows.find(ray).is_some_and(|row| rows.is_effective(row))
                || is_spanned(effective.get_or_init(all), ray)
        };
        let holders: Vec<_> = holders.into_iter().collect();
        let verdicts = parallel::map(&holders, rows.len() / 8, |(ray, ids)| {
            let is_big = established.claimed[ids[0]].formula.is_big(ray);
            // Past a flop that its formula overshoots, the volume may vanish on classes with sections.
            let is_smooth = established.claimed[ids[0]].formula.is_periodless_threefold();
            let is_nef = |lattice: &K3Lattice| {
                lattice
                    .curves
                    .iter()
                    .all(|curve| !lattice.space().product(curve, ray).is_negative())
            };
            lattice.is_some_and(|lattice| lattice.polyhedral && is_nef(lattice))
                || self.exceptional_on(ids[0], ray).is_some()
                || ids
                    .iter()
                    .any(|&id| established.phases[id].iter().any(|cone| cone.contains(ray)))
                || !is_overdue()
                    && (ids.iter().any(|&id| self.is_fixed_by_neighbours(id, ray))
                        && (is_big || !is_smooth && has_sections(ray))
                        || ids.iter().any(|&id| self.reach.runs_along(id, ray))
                        || ids.iter().take(2).any(|&id| self.reach.reaches(id, ray)))
        });
        holders
            .iter()
            .zip(verdicts)
            .filter(|(_, is)| *is)
            .map(|((ray, _), _)| (*ray).clone())
            .collect()
    }

    fn exceptional_on(&self, id: usize, ray: &Vector) -> Option<&Vector> {
        let classes = &self.established.claimed[id].formula.exceptional;
        classes.iter().find(|class| vector::primitive(class[..ray.len()].to_vec()) == *ray)
    }

    /// Whether a ray is where formulae meet that were each fitted to their own rows. With an unseen
    /// wall between them, their volumes would not differ by the square of one linear form.
    fn is_fixed_by_neighbours(&self, id: usize, ray: &Vector) -> bool {
        let is_independent = &self.established.is_independent;
        let mut through =
            self.facets[id].iter().filter(|facet| !vector::dot(&facet.normal, ray).is_positive());
        is_independent[id]
            && through.all(|facet| match facet.beyond {
                Beyond::Chamber(other) => {
                    facet.basis != FacetBasis::Open && is_independent[other.0]
                }
                beyond => beyond == Beyond::Outside,
            })
    }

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
                .filter(|&ray| !self.certain.contains(ray) && self.is_enclosed(id, ray));
            evidence.doubts.extend(self.breach(id).map(Doubt::Unlawful));
            evidence
                .doubts
                .extend(open.map(|facet| Doubt::OpenFacet { normal: facet.normal.clone() }));
            evidence
                .doubts
                .extend(unsure.map(|class| Doubt::UnsureExceptional { class: class.clone() }));
            evidence.doubts.extend(unreached.map(|ray| Doubt::UnreachedRay { ray: ray.clone() }));
            let is_unexplained = |&&row: &&RowId| {
                !is_surrounded(established.rows, row, &claim.given)
                    && !self.reach.reaches(id, &established.rows.exact(row))
            };
            if !self
                .rate
                .excuses(claim.missed.iter().filter(is_unexplained).count(), claim.given.len())
            {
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

    /// Gives the determined candidates the parts of their cones in which no wall can hide.
    fn add_inner_cones(&self, chambers: &mut [Chamber], is_overdue: &(dyn Fn() -> bool + Sync)) {
        let established = self.established;
        let is_wanting = |id: usize, chambers: &[Chamber]| {
            let is_unlawful = |doubt: &Doubt| matches!(doubt, Doubt::Unlawful(_));
            established.is_determined(id)
                && !chambers[id].is_confirmed()
                && !chambers[id].evidence.doubts.iter().any(is_unlawful)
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
                        self.certain.contains(*ray) && self.is_enclosed(other, ray)
                    })
                    .cloned()
                });
                self.reach.clear_cone(largest, rays.collect(), &|| !is_overdue())
            });
            let inner = cone.as_ref().map(|cone| chambers[id].cone.intersect(cone));
            chambers[id].inner = inner.filter(Cone::is_full_dimensional);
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
                chambers[wall.far].inner = Some(inner).filter(Cone::is_full_dimensional);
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
        chambers[id].evidence.proved = lattice.is_some()
            || own.exceptional.is_empty()
                && own.rays().iter().all(is_nef)
                && own.facets.iter().all(is_proved)
            || is_given(own) && parents.any(|wall| chambers[wall.near].evidence.proved);
    }
}

/// Two chambers never overlap, so if two would be confirmed that do, neither is.
fn withdraw_overlaps(chambers: &mut [Chamber]) {
    let confirmed: Vec<(usize, Vector)> = (chambers.iter().enumerate())
        .filter(|(_, chamber)| chamber.is_confirmed())
        .map(|(id, chamber)| (id, chamber.cone.interior_point()))
        .collect();
    let mut overlapping = BTreeSet::new();
    for (id, _) in &confirmed {
        let inside = confirmed
            .iter()
            .filter(|(other, point)| other != id && chambers[*id].cone.contains(point));
        overlapping.extend(inside.flat_map(|(other, _)| [*id, *other]));
    }
    for id in overlapping {
        chambers[id].status = Status::Candidate;
        chambers[id].evidence.doubts.push(Doubt::Unlawful(Law::Overlap));
    }
}
