//! The Koszul complex of a general complete intersection in a toric variety.

use super::differential::Differential;
use super::equation::{Equation, Polynomials};
use super::nerve::{Graph, Sphere};
use super::page::{Map, Page, total};
use super::sections;
use super::support::{Space, Support};
use crate::algebra::{Int, Vector, vector};
use crate::limit::{Limit, Stop};
use crate::toric::{Ambient, Fan, Rays};
use std::sync::Arc;

/// Pivots that need no work leave a dense matrix that is about this many times smaller than a rank.
const SPARSITY: u64 = 8;
/// Exactness usually bounds a rank by half of its columns. More than this many count as its cost.
const LISTED_PER_RANK: u64 = 4;
/// Below this order, the relations among columns cost more to find than they save.
const LEAST_RELATED: usize = 40;

/// What all seeds and all classes share.
#[derive(Debug)]
pub struct Koszul {
    pub ambient: Ambient,
    pub equations: Vec<Equation>,
    /// Of the equations.
    divisors: Vec<Vector>,
    spaces: Vec<Arc<Space>>,
    spheres: Vec<Support<Sphere>>,
    /// If there is at most one equation: the graph of [`sections`], and its part on each factor.
    graphs: Option<(Graph, Vec<Support<Graph>>)>,
}

type Work<'a> = dyn FnOnce(&Polynomials) -> Result<usize, Stop> + 'a;

/// A rank that is still to be found: a first estimate of its cost, and the work.
pub struct Task<'a> {
    /// In the units of the budget; 0 just if there is no matrix.
    pub order: u64,
    work: Box<Work<'a>>,
}

impl Task<'_> {
    pub fn run<'b>(
        self,
        polynomials: impl FnOnce() -> Result<&'b Polynomials, Stop>,
        limit: &Limit,
    ) -> Result<Int, Stop> {
        if self.order == 0 {
            return Ok(Int::ZERO);
        }
        limit.admit(self.order)?;
        (self.work)(polynomials()?).map(Int::from)
    }
}

fn saturated(number: &Int) -> u64 {
    number.to_i64().map_or(u64::MAX, i64::unsigned_abs)
}

/// What a rank of at most `bound` costs, where so many columns are listed.
fn order(bound: u64, columns: u64) -> u64 {
    match bound {
        0 | u64::MAX => bound,
        _ => bound.max(columns / LISTED_PER_RANK).div_ceil(SPARSITY),
    }
}

/// The graph with the rays of one factor after another, in which two are joined unless they span no
/// cone and the equation vanishes where both coordinates do.
fn graph(ambient: &Ambient, equation: Option<&Equation>) -> Graph {
    let rays: Vec<usize> =
        ambient.factors.iter().flat_map(|factor| factor.members.clone()).collect();
    let mut neighbours = Vec::new();
    for factor in &ambient.factors {
        let start = neighbours.len();
        for (own, &ray) in factor.fan.neighbours().iter().zip(&factor.members) {
            let mut near = Rays::with_capacity(rays.len());
            near.insert_range(..);
            let is_held = |far: &usize| {
                equation
                    .is_some_and(|own| own.faces[ray].is_disjoint(&own.faces[factor.members[*far]]))
            };
            own.zeroes().filter(is_held).for_each(|far| near.remove(start + far));
            neighbours.push(near);
        }
    }
    Graph { neighbours }
}

impl Koszul {
    /// For a fan that uses every ray.
    pub fn new(ambient: Ambient, equations: Vec<Equation>) -> Koszul {
        let spaces: Vec<_> =
            ambient.factors.iter().map(|factor| Arc::new(Space::new(factor.fan.clone()))).collect();
        let graphs = (equations.len() <= 1).then(|| {
            let (whole, mut start) = (graph(&ambient, equations.first()), 0);
            let support = |space: &Arc<Space>| {
                let count = space.fan.rays.len();
                let own = |near: &Rays| {
                    let mut own = Rays::with_capacity(count);
                    own.extend((0..count).filter(|ray| near[start + ray]));
                    own
                };
                let neighbours = whole.neighbours[start..start + count].iter().map(own).collect();
                start += count;
                Support::new(space.clone(), Arc::new(Graph { neighbours }))
            };
            let supports = spaces.iter().map(support).collect();
            (whole, supports)
        });
        Koszul {
            spheres: spaces
                .iter()
                .map(|space| Support::new(space.clone(), space.sphere.clone()))
                .collect(),
            divisors: equations.iter().map(Equation::divisor).collect(),
            ambient,
            equations,
            spaces,
            graphs,
        }
    }

    pub fn dimension(&self) -> usize {
        self.ambient.dimension() - self.equations.len()
    }

    pub fn page(&self, class: &[Int], limit: &Limit) -> Result<Page, Stop> {
        Page::new(
            (&self.ambient, &self.spheres),
            &self.divisors,
            &self.ambient.lattice.divisor(class),
            limit,
        )
    }

    /// The page that [`Koszul::sections`] takes, if there is at most one equation.
    pub fn graph_page(&self, class: &[Int], limit: &Limit) -> Option<Result<Page, Stop>> {
        let (supports, heights) = (&self.graphs.as_ref()?.1, self.ambient.lattice.divisor(class));
        Some(Page::new((&self.ambient, supports), &self.divisors, &heights, limit))
    }

    /// A number from which h0 differs by the rank of a task.
    pub fn sections<'a>(
        &'a self,
        page: &'a Page,
        limit: &'a Limit,
    ) -> Result<(Int, Task<'a>), Stop> {
        let map = sections::first_map(page, limit)?;
        let [sources, targets] = map.sizes();
        let work = move |polynomials: &Polynomials| match &self.graphs {
            Some((graph, _)) => sections::rank(&self.ambient, graph, polynomials, &map, limit),
            None => Ok(0),
        };
        Ok((
            sections::upper_bound(page),
            Task { order: saturated(&sources.min(targets)), work: Box::new(work) },
        ))
    }

    /// The rank of a map of a page, which is at most `bound`.
    fn task<'a>(
        &'a self,
        page: &'a Page,
        map: Map<'a>,
        bound: usize,
        limit: &'a Limit,
    ) -> impl FnOnce(&Polynomials) -> Result<usize, Stop> + 'a {
        move |polynomials| {
            let earlier = page.at(map.sources[0].index - 1);
            let is_short =
                total(earlier.iter().copied()) <= &map.sizes()[0] * Int::from(LISTED_PER_RANK);
            let before = (is_short && bound >= LEAST_RELATED)
                .then(|| Map::between(earlier, map.sources.clone(), limit));
            let differential =
                Differential { ambient: &self.ambient, spaces: &self.spaces, polynomials, limit };
            differential.rank(&map, before.transpose()?.as_ref(), bound)
        }
    }

    /// The rank of the differential out of an index, which is at most `bound`. It is taken on the side
    /// of Serre duality where the source is the smaller.
    pub fn rank<'a>(
        &'a self,
        page: &'a Page,
        index: usize,
        bound: &Int,
        limit: &'a Limit,
    ) -> Result<Task<'a>, Stop> {
        let map = Map::between(page.at(index as i64), page.at(index as i64 + 1), limit)?;
        let [sources, targets] = map.sizes();
        let side = saturated((&sources).min(&targets));
        let bound = saturated(bound).min(side);
        let work = move |polynomials: &Polynomials| {
            if sources <= targets {
                return self.task(page, map, bound as usize, limit)(polynomials);
            }
            let (dual, index) =
                (page.dual(&self.ambient, self.equations.len()), (self.dimension() - index) as i64);
            let map = Map::between(dual.at(index - 1), dual.at(index), limit)?;
            self.task(&dual, map, bound as usize, limit)(polynomials)
        };
        Ok(Task { order: order(bound, side), work: Box::new(work) })
    }

    /// A number from which the dimension of the polynomials modulo those that vanish on the variety
    /// differs by the rank of a task, which is to be added.
    pub fn polynomials<'a>(
        &'a self,
        page: &'a Page,
        limit: &'a Limit,
    ) -> Result<(Int, Task<'a>), Stop> {
        let (own, others) =
            page.at(0).into_iter().partition::<Vec<_>, _>(|term| term.equations == 0);
        let map = Map::between(page.at(-1), others, limit)?;
        let [sources, targets] = map.sizes();
        let bound = saturated((&sources).min(&targets));
        let work = Box::new(self.task(page, map, bound as usize, limit));
        Ok((
            total(own) - page.alternating(..0, -1),
            Task { order: order(bound, saturated(&sources)), work },
        ))
    }

    /// χ, at any size.
    pub fn euler(&self, class: &[Int], limit: &Limit) -> Result<Int, Stop> {
        self.ambient.euler(&self.ambient.lattice.divisor(class), &self.divisors, limit)
    }

    /// h0 on an anticanonical hypersurface, if the class is big and nef in a fan that uses every ray
    /// and gives the variety no new divisor. By Kawamata–Viehweg vanishing on the toric variety it is
    /// then χ in that fan. On the toric variety itself any class is nef in the fan of its polytope.
    pub fn sections_in_own_fan(&self, class: &[Int], limit: &Limit) -> Result<Option<Int>, Stop> {
        let Some((_, supports)) = &self.graphs else { return Ok(None) };
        let (heights, mut ambient) = (self.ambient.lattice.divisor(class), self.ambient.clone());
        if self.equations.is_empty() {
            let count = |twist: &Vector| -> Result<Int, Stop> {
                let heights = vector::add(&heights, twist);
                let own = self
                    .ambient
                    .factors
                    .iter()
                    .map(|factor| (&factor.fan.rays, [factor.part(&heights)]));
                own.map(|(rays, own)| Fan::of(rays, &own, limit)?.euler(&own[0], limit)).product()
            };
            return self.ambient.twists.iter().map(count).sum::<Result<Int, Stop>>().map(Some);
        }
        for (factor, support) in ambient.factors.iter_mut().zip(supports) {
            let own = factor.part(&heights);
            if !factor.fan.is_nef(&own) {
                factor.fan = Arc::new(Fan::of(
                    &factor.fan.rays,
                    &[std::slice::from_ref(&own), &factor.choice].concat(),
                    limit,
                )?);
            }
            let mut pairs = factor.fan.neighbours().into_iter().zip(&support.nerve.neighbours);
            if !pairs.all(|(near, allowed)| !near.is_clear() && near.is_subset(allowed))
                || !factor.fan.is_big(&own)
            {
                return Ok(None);
            }
        }
        ambient.euler(&heights, &self.divisors, limit).map(Some)
    }
}
