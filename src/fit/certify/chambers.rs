//! The verdict on each region. This is the one place where a claimed chamber is confirmed.

use super::claims::Proved;
use super::facets::establish;
use super::grounds::Grounds;
use super::reach::Reach;
use super::suspects::{ErrorRate, is_surrounded};
use crate::algebra::{Cone, Vector, is_spanned, vector};
use crate::fit::rows::RowId;
use crate::fit::theory::Crossing;
use crate::model::{Beyond, Chamber, Doubt, Facet, FacetBasis, K3Lattice, Law, Status};
use crate::parallel;
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

struct Judge<'a> {
    grounds: &'a Grounds<'a>,
    facets: Vec<Vec<Facet>>,
    reach: Reach<'a>,
    rate: ErrorRate,
    /// The rays that no unseen wall can cut off.
    certain: BTreeSet<Vector>,
}

/// A chamber for each region, in the same order, and how often the table was found wrong.
pub fn judge(
    grounds: &Grounds,
    lattice: Option<&K3Lattice>,
    is_overdue: &(dyn Fn() -> bool + Sync),
) -> (Vec<Chamber>, ErrorRate) {
    let (rows, regions) = (grounds.rows, grounds.regions);
    let ids: Vec<usize> = (0..regions.len()).collect();
    let mut rate = ErrorRate::default();
    for region in ids.iter().filter(|&&id| grounds.is_determined(id)).map(|&id| &regions[id]) {
        rate.add(rows, &region.missed, &region.given);
    }
    let mut judge = Judge {
        grounds,
        facets: establish(grounds),
        reach: Reach::new(grounds),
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
        let (grounds, rows) = (self.grounds, self.grounds.rows);
        let mut holders: BTreeMap<&Vector, Vec<usize>> = BTreeMap::new();
        for (id, region) in
            grounds.regions.iter().enumerate().filter(|(id, _)| grounds.is_determined(*id))
        {
            region.cone.rays().iter().for_each(|ray| holders.entry(ray).or_default().push(id));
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
            let is_big = grounds.regions[ids[0]].formula.is_big(ray);
            // Past a flop that its formula overshoots, the volume may vanish on classes with sections.
            let is_smooth = grounds.regions[ids[0]].formula.is_smooth_threefold();
            let is_nef = |lattice: &K3Lattice| {
                lattice
                    .curves
                    .iter()
                    .all(|curve| !lattice.space().product(curve, ray).is_negative())
            };
            lattice.is_some_and(|lattice| lattice.polyhedral && is_nef(lattice))
                || self.exceptional_on(ids[0], ray).is_some()
                || ids.iter().any(|&id| grounds.phases[id].iter().any(|cone| cone.contains(ray)))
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
        let classes = &self.grounds.regions[id].formula.exceptional;
        classes.iter().find(|class| vector::primitive(class[..ray.len()].to_vec()) == *ray)
    }

    /// Whether a ray is where formulae meet that were each fitted to their own rows. With an unseen
    /// wall between them, their volumes would not differ by the square of one linear form.
    fn is_fixed_by_neighbours(&self, id: usize, ray: &Vector) -> bool {
        let is_independent = &self.grounds.is_independent;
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
        let (grounds, region) = (self.grounds, &self.grounds.regions[id]);
        let mut evidence = grounds.evidence[id].clone();
        if grounds.is_determined(id) {
            let open = self.facets[id].iter().filter(|facet| facet.basis == FacetBasis::Open);
            let unsure = region
                .formula
                .exceptional
                .iter()
                .filter(|&class| !grounds.exceptional.contains(class));
            let unreached = region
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
                !is_surrounded(grounds.rows, row, &region.given)
                    && !self.reach.reaches(id, &grounds.rows.exact(row))
            };
            if !self
                .rate
                .excuses(region.missed.iter().filter(is_unexplained).count(), region.given.len())
            {
                evidence.doubts.push(Doubt::Contradicted { rows: region.missed.len() });
            }
        }
        Chamber {
            status: if evidence.doubts.is_empty() { Status::Confirmed } else { Status::Candidate },
            cone: region.cone.clone(),
            inner: None,
            exceptional: region.formula.exceptional.clone(),
            formula: region.formula.function().clone(),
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

    /// The law that a movable region breaks, given the flops and the exceptional classes that are known.
    fn breach(&self, id: usize) -> Option<Law> {
        let (grounds, region) = (self.grounds, &self.grounds.regions[id]);
        if !region.formula.is_movable() {
            return None;
        }
        let gradients = || region.cone.rays().iter().map(|ray| region.formula.volume.gradient(ray));
        if gradients()
            .any(|slope| grounds.prime.iter().any(|class| vector::dot(&slope, class).is_negative()))
        {
            return Some(Law::Volume);
        }
        grounds.flops.iter().any(|flop| region.cone.is_cut_by(&flop.curve)).then_some(Law::Overlap)
    }

    /// Gives the determined candidates the parts of their cones in which no wall can hide.
    fn add_inner_cones(&self, chambers: &mut [Chamber], is_overdue: &(dyn Fn() -> bool + Sync)) {
        let grounds = self.grounds;
        let is_wanting = |id: usize, chambers: &[Chamber]| {
            let is_unlawful = |doubt: &Doubt| matches!(doubt, Doubt::Unlawful(_));
            grounds.is_determined(id)
                && !chambers[id].is_confirmed()
                && !chambers[id].evidence.doubts.iter().any(is_unlawful)
        };
        let movable =
            || (0..grounds.regions.len()).filter(|&id| grounds.regions[id].formula.is_movable());
        let mut clear: BTreeMap<usize, Option<Cone>> = BTreeMap::new();
        for id in movable() {
            if !is_wanting(id, chambers) {
                continue;
            }
            let leader = self.reach.leader(id);
            let cone = clear.entry(leader).or_insert_with(|| {
                let members = movable().filter(|&other| {
                    self.reach.leader(other) == leader && grounds.is_determined(other)
                });
                // The same one, however the claims are numbered.
                let size = |&id: &usize| {
                    (grounds.regions[id].given.len(), grounds.regions[id].cone.rays())
                };
                let largest = members.clone().max_by_key(size)?;
                let rays = members.flat_map(|other| {
                    let rays = grounds.regions[other].cone.rays().iter();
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
        let mut walls: Vec<_> = grounds.firm_walls().collect();
        walls.sort_by_key(|wall| chambers[wall.near].exceptional.len());
        for wall in walls.into_iter().take_while(|_| !is_overdue()) {
            if let Crossing::Contraction(class) = &wall.crossing
                && grounds.prime.contains(class)
                && is_wanting(wall.far, chambers)
                && let Some(near) = chambers[wall.near].certain_cone()
            {
                let earlier = chambers[wall.far].inner.iter().flat_map(Cone::rays).cloned();
                let rays =
                    near.rays_on(&wall.normal).into_iter().chain([class.clone()]).chain(earlier);
                let inner =
                    Cone::from_rays(grounds.rows.rank(), rays).intersect(&chambers[wall.far].cone);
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
    grounds: &Grounds,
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
                !grounds.phases[far.0].is_empty()
                    || !chambers[far.0].exceptional.is_empty() && is_given(&chambers[far.0])
            }
            beyond => beyond == Beyond::Outside,
        };
        let own = &chambers[id];
        let is_nef = |ray: &Vector| grounds.phases[id].iter().any(|cone| cone.contains(ray));
        let mut parents = grounds
            .firm_walls()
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
