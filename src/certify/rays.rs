//! Rule `reach` on the rays of the claimed chambers: six tests, of which one must pass.

use super::established::Established;
use super::reach::Reach;
use super::thresholds::CHAMBERS_PER_RAY;
use crate::algebra::{Vector, is_spanned, vector};
use crate::model::{Beyond, Clearance, Facet, FacetBasis, K3Lattice};
use crate::parallel;
use num_traits::Signed;
use std::collections::BTreeMap;
use std::sync::OnceLock;

pub struct Rays<'a> {
    established: &'a Established<'a>,
    facets: &'a [Vec<Facet>],
    reach: &'a Reach<'a>,
    lattice: Option<&'a K3Lattice>,
    /// The free coordinates of the rows with sections.
    effective: OnceLock<Vec<Vec<i64>>>,
}

impl<'a> Rays<'a> {
    pub fn new(
        established: &'a Established<'a>,
        facets: &'a [Vec<Facet>],
        reach: &'a Reach<'a>,
        lattice: Option<&'a K3Lattice>,
    ) -> Rays<'a> {
        Rays { established, facets, reach, lattice, effective: OnceLock::new() }
    }

    /// The rays of determined chambers that no unseen wall can cut off, each with the reason.
    pub fn cleared(&self, is_overdue: &(dyn Fn() -> bool + Sync)) -> BTreeMap<Vector, Clearance> {
        let mut holders: BTreeMap<&Vector, Vec<usize>> = BTreeMap::new();
        let claimed = self.established.claimed.iter().enumerate();
        for (id, claim) in claimed.filter(|(id, _)| self.established.is_determined(*id)) {
            claim.cone.rays().iter().for_each(|ray| holders.entry(ray).or_default().push(id));
        }
        let holders: Vec<_> = holders.into_iter().collect();
        let verdicts = parallel::map(&holders, self.established.rows.len() / 8, |(ray, ids)| {
            let by_rows = || (!is_overdue()).then(|| self.by_rows(ray, ids)).flatten();
            Some(((*ray).clone(), self.by_theory(ray, ids).or_else(by_rows)?))
        });
        verdicts.into_iter().flatten().collect()
    }

    /// `ids` are the chambers that have the ray.
    fn by_theory(&self, ray: &Vector, ids: &[usize]) -> Option<Clearance> {
        let is_nef = |lattice: &K3Lattice| {
            lattice.curves.iter().all(|curve| !lattice.space().product(curve, ray).is_negative())
        };
        let mut exceptional = self.established.claimed[ids[0]].formula.exceptional.iter();
        let mut proved = ids.iter().flat_map(|&id| &self.established.phases[id]);
        if self.lattice.is_some_and(|lattice| lattice.polyhedral && is_nef(lattice)) {
            Some(Clearance::Lattice)
        } else if exceptional.any(|class| vector::primitive(class[..ray.len()].to_vec()) == *ray) {
            Some(Clearance::Exceptional)
        } else {
            proved.any(|cone| cone.contains(ray)).then_some(Clearance::Proved)
        }
    }

    fn by_rows(&self, ray: &Vector, ids: &[usize]) -> Option<Clearance> {
        let formula = &self.established.claimed[ids[0]].formula;
        // Past a flop that its formula overshoots, the volume may vanish on classes with sections.
        let is_effective =
            || formula.is_big(ray) || !formula.is_periodless_threefold() && self.has_sections(ray);
        if ids.iter().any(|&id| self.is_fixed_by_neighbours(id, ray)) && is_effective() {
            Some(Clearance::Neighbours)
        } else if ids.iter().any(|&id| self.reach.runs_along(id, ray)) {
            Some(Clearance::RowsAlong)
        } else {
            let mut tried = ids.iter().take(CHAMBERS_PER_RAY);
            tried.any(|&id| self.reach.reaches(id, ray)).then_some(Clearance::MeanOfRows)
        }
    }

    /// Whether some multiple of a ray is a sum of rows with sections.
    fn has_sections(&self, ray: &Vector) -> bool {
        let rows = self.established.rows;
        let all = || {
            rows.all()
                .filter(|&row| rows.is_effective(row))
                .map(|row| rows.ray(row).to_vec())
                .collect()
        };
        rows.find(ray).is_some_and(|row| rows.is_effective(row))
            || is_spanned(self.effective.get_or_init(all), ray)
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
}
