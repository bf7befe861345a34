//! Walking the movable cone wall by wall, up to symmetry, and deriving the other chambers.
//!
//! By the paper's main theorem, the movable chambers and the exceptional classes determine all.

mod contractions;
mod flops;
mod gluing;
mod knowledge;
mod proved;

pub use knowledge::Knowledge;

use super::beyond::FarSide;
use super::proposal::{ProposedChamber, Terms};
use super::sample::Sample;
use super::seed::Seed;
use crate::algebra::{
    Adjacency, Automorphism, Cone, Quasipolynomial, Vector, linear_factors, orbit, transform,
    vector,
};
use crate::certify::{ChamberClaim, Proved, SymmetryClaim, with_torsion};
use crate::fit::options::Watch;
use crate::mori::{ChamberFormula, Crossing, Flop, FormulaShape};
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

/// A walk starts again when a wall that it found late cuts an earlier chamber.
const MAX_PASSES: usize = 16;
const MAX_MOVABLE: usize = 300;
/// Rows on which a symmetry, or a choice between exceptional classes, is tried.
const TRIAL_ROWS: usize = 1500;

/// A chamber, with the small walls that lead on from it.
struct WalkedChamber {
    chamber: Arc<ProposedChamber>,
    seed: Seed,
    /// The inward normal, and the formula beyond.
    exits: Vec<(Vector, Quasipolynomial)>,
    /// Whether it is the image of another under a symmetry, and so is not walked on from.
    is_image: bool,
    /// Whether the way to it rests on enough rows for its walls to be trusted elsewhere.
    is_well_tested: bool,
}

impl WalkedChamber {
    fn is_carried(&self, map: &Automorphism, function: &Quasipolynomial) -> bool {
        let (own, point) = (self.chamber.formula.function(), self.chamber.cone.interior_point());
        own.at(&point) == function.at(&transform(&map.images, &point))
            && map.formula(own) == *function
    }
}

pub struct Walk<'a> {
    sample: &'a Sample<'a>,
    shape: FormulaShape,
    watch: &'a Watch<'a>,
    pub trusts_rows: bool,
    proved: Option<&'a Proved>,
    /// The hyperplanes that the proved divisors span.
    spanned: Vec<Vector>,
    /// The gradients of the volume at the rays of the proved phases. No effective class is negative on one.
    proved_slopes: BTreeSet<Vector>,
    pub knowledge: Knowledge,
    walked: Vec<WalkedChamber>,
    /// For each map of the knowledge, the position of the chamber that it carries across a wall.
    symmetries: Vec<SymmetryClaim>,
    /// Whether every facet leads outside or to another chamber.
    pub is_closed: bool,
    /// The known flops and exceptional classes, with their images.
    flops: Vec<Flop>,
    exceptional: Vec<Vector>,
    chambers: FxHashMap<(Quasipolynomial, Cone), Option<Arc<ProposedChamber>>>,
    factors: FxHashMap<(Quasipolynomial, Vector), Vec<Vector>>,
    walls: FxHashMap<[Quasipolynomial; 2], Option<Vector>>,
    contracted: FxHashMap<(Quasipolynomial, Vector, Vector), Option<Arc<ChamberFormula>>>,
}

impl<'a> Walk<'a> {
    pub fn new(
        sample: &'a Sample<'a>,
        shape: FormulaShape,
        knowledge: Knowledge,
        watch: &'a Watch<'a>,
    ) -> Walk<'a> {
        let (chambers, factors, walls, contracted) = Default::default();
        let (walked, symmetries, flops, exceptional) = Default::default();
        Walk {
            sample,
            shape,
            watch,
            trusts_rows: false,
            proved: None,
            spanned: Vec::new(),
            proved_slopes: BTreeSet::new(),
            knowledge,
            walked,
            symmetries,
            is_closed: false,
            flops,
            exceptional,
            chambers,
            factors,
            walls,
            contracted,
        }
    }

    /// Takes what the variety's definition proves as known.
    pub fn trust(&mut self, proved: &'a Proved) {
        self.spanned = proved::spanned(&proved.divisors, self.sample.rank());
        for (cone, euler) in &proved.phases {
            let volume = euler.volume(self.shape.degree);
            self.proved_slopes.extend(cone.rays().iter().map(|ray| volume.gradient(ray)));
        }
        self.proved = Some(proved);
    }

    pub fn chambers(&self) -> impl Iterator<Item = &ProposedChamber> {
        self.walked.iter().map(|visit| &*visit.chamber)
    }

    pub fn claims(&self) -> (Vec<ChamberClaim>, Vec<SymmetryClaim>) {
        let claim = |chamber: &ProposedChamber| ChamberClaim {
            cone: chamber.cone.clone(),
            formula: chamber.formula.clone(),
        };
        (self.chambers().map(claim).collect(), self.symmetries.clone())
    }

    pub fn has_symmetries(&self) -> bool {
        !self.symmetries.is_empty()
    }

    /// Whether a formula is known already.
    pub fn knows(&self, formula: &ChamberFormula) -> bool {
        let seeds = self.knowledge.seeds.iter().map(|seed| &seed.formula);
        seeds
            .chain(self.chambers().map(|chamber| &chamber.formula))
            .any(|known| known.function() == formula.function())
    }

    /// Whether a seed has a lawful wall to a known chamber.
    pub fn adjoins(&self, seed: &Seed) -> bool {
        // Across a flop the walk needs fewer rows than a fit does, so it would have got there.
        let mut others = self.walked.iter().filter(|visit| {
            !(visit.chamber.formula.is_periodless_threefold() && seed.formula.is_movable())
        });
        others.any(|visit| seed.wall_to(&visit.seed).is_some())
    }

    /// Finds all chambers that follow from the knowledge.
    pub fn run(&mut self) {
        self.refresh();
        for _ in 0..MAX_PASSES {
            let before = self.knowledge.size();
            self.walk_movable();
            self.refute_flops();
            self.refresh();
            let is_settled = before == self.knowledge.size()
                || before[0] == self.knowledge.refuted.len()
                    && self.walked.iter().all(|visit| self.is_settled(visit));
            if !self.moves_start() && is_settled || self.watch.is_late() {
                break;
            }
        }
        self.derive(0);
        let mut seeds: Vec<Seed> = self
            .knowledge
            .seeds
            .iter()
            .filter(|seed| !seed.formula.is_movable())
            .cloned()
            .collect();
        seeds.sort_by_key(|seed| seed.formula.exceptional.len());
        for seed in seeds.into_iter().take_while(|_| !self.watch.is_late()) {
            let start = self.walked.len();
            if self.position(seed.formula.function()).is_none() {
                self.visit(seed, &[], false, true);
                self.derive(start);
            }
        }
        self.is_closed = self.closes();
    }

    /// Starts the next pass from the movable chamber with most rows, if that was met only as an image.
    fn moves_start(&mut self) -> bool {
        let best = self.walked.iter().rev().max_by_key(|visit| visit.chamber.given.len());
        let Some(best) = best.filter(|visit| visit.is_image && self.proved.is_none()) else {
            return false;
        };
        let seed = Seed { bounds: Vec::new(), ..best.seed.clone() };
        let is_new = self
            .knowledge
            .seeds
            .iter()
            .all(|other| other.formula.function() != seed.formula.function());
        self.knowledge.seeds.splice(..0, is_new.then_some(seed));
        is_new
    }

    /// Whether nothing that is known cuts a movable chamber, or could explain one of its open facets.
    fn is_settled(&self, WalkedChamber { chamber, .. }: &WalkedChamber) -> bool {
        chamber.suspected.is_empty()
            && chamber.cone.facets().iter().all(|normal| chamber.walls.contains(normal))
            && self.flops.iter().all(|flop| !chamber.cone.is_cut_by(&flop.curve))
            && self.violated(&chamber.formula, &chamber.cone).is_none()
    }

    /// A known exceptional class along which the volume falls at some ray of a cone.
    fn violated(&self, formula: &ChamberFormula, cone: &Cone) -> Option<&Vector> {
        let slopes: Vec<Vector> =
            cone.rays().iter().map(|ray| formula.volume.gradient(ray)).collect();
        self.exceptional
            .iter()
            .find(|class| slopes.iter().any(|slope| vector::dot(slope, class).is_negative()))
    }

    fn refresh(&mut self) {
        let (rows, trusts_rows) = (self.sample.rows, self.trusts_rows);
        let is_refuted = |class: &Vector| {
            trusts_rows && rows.find(class).is_some_and(|row| !rows.is_effective(row))
        };
        self.knowledge.exceptional.retain(|class| !is_refuted(class));
        let known = &self.knowledge;
        let whole = |map: &Automorphism| {
            if rows.group.torsion.is_empty() { Some(map.clone()) } else { with_torsion(rows, map) }
        };
        let maps: Vec<Automorphism> = known.maps.iter().filter_map(whole).collect();
        let mut flops =
            orbit(known.flops.iter().cloned(), &known.maps, |map, flop| flop.carried(map));
        self.exceptional = orbit(known.exceptional.iter().cloned(), &maps, |map, class| {
            map.class(class, &rows.group)
        });
        // What a false guess or its images would do to a proved phase gives them away.
        flops.retain(|flop| self.spares_phases(flop));
        self.flops = flops;
        let slopes = &self.proved_slopes;
        self.exceptional
            .retain(|class| slopes.iter().all(|slope| !vector::dot(slope, class).is_negative()));
        self.knowledge.exceptional.retain(|class| self.exceptional.contains(class));
    }

    fn position(&self, function: &Quasipolynomial) -> Option<usize> {
        self.chambers().position(|chamber| chamber.formula.function() == function)
    }

    fn walk_movable(&mut self) {
        (self.walked, self.symmetries) = Default::default();
        self.knowledge.maps.clear();
        let mut next_seed = 0;
        while let Some(seed) = self.knowledge.seeds.get(next_seed).cloned() {
            next_seed += 1;
            if !seed.formula.is_movable()
                || self.position(seed.formula.function()).is_some()
                || self.image_of_visit(seed.formula.function()).is_some()
            {
                continue;
            }
            let mut pending: VecDeque<usize> =
                self.visit(seed, &[], false, true).into_iter().collect();
            while let Some(at) = pending.pop_front() {
                for (normal, function) in self.walked[at].exits.clone() {
                    if self.walked.len() < MAX_MOVABLE
                        && !self.watch.is_late()
                        && self.position(&function).is_none()
                    {
                        pending.extend(self.cross(at, &normal, &function));
                    }
                }
            }
            self.glue_open_facets();
        }
    }

    /// Finds the chamber of a formula and learns from its walls. Gives its position.
    fn visit(
        &mut self,
        seed: Seed,
        entry: &[Vector],
        is_image: bool,
        is_well_tested: bool,
    ) -> Option<usize> {
        let (formula, mut neighbours) = (seed.formula.clone(), Vec::new());
        let visited = self.walked.iter().filter(|_| !formula.is_movable()).map(|visit| &visit.seed);
        for other in self.knowledge.seeds.iter().chain(visited) {
            let pair = [&formula, &other.formula].map(|each| each.function().clone());
            let wall = self.walls.entry(pair).or_insert_with(|| seed.wall_to(other));
            neighbours.extend(wall.clone().map(|normal| (normal, other.formula.clone())));
        }
        let bounds =
            self.bounds(&seed, neighbours.iter().map(|(normal, _)| normal.clone()).collect())?;
        let chamber = self.chamber(&formula, bounds, entry, is_well_tested)?;
        if !self.walked.is_empty() && !formula.has_signature_at(&chamber.cone.interior_point()) {
            return None;
        }
        let mut exits: Vec<(Vector, Quasipolynomial)> = Vec::new();
        for (normal, beyond) in
            chamber.found.iter().filter(|(normal, _)| chamber.cone.facets().contains(normal))
        {
            match beyond {
                FarSide::Flop(flop, _) if !self.is_open_to(flop) => {}
                FarSide::Flop(flop, is_well_tested) => {
                    if *is_well_tested {
                        self.learn_flop(flop);
                    }
                    exits.push((normal.clone(), flop.crossed(&formula, normal)));
                }
                FarSide::Contraction(class) => self.learn(class),
            }
        }
        for normal in chamber
            .cone
            .facets()
            .iter()
            .filter(|normal| formula.is_movable() && !formula.vanishes_on(normal))
        {
            let neighbour =
                neighbours.iter().find(|(wall, other)| wall == normal && other.is_movable());
            if let Some(class) = self.contracted_class(&chamber, normal) {
                self.learn(&class);
            } else if exits.iter().any(|(wall, _)| wall == normal) {
            } else if let Some(flop) =
                self.flop_on(normal).filter(|_| formula.is_periodless_threefold())
            {
                exits.push((normal.clone(), flop.crossed(&formula, normal)));
            } else if let Some((_, other)) = neighbour {
                if let Some(Crossing::Flop(flop)) = Crossing::between(&formula, other, normal) {
                    self.learn_flop(&flop);
                }
                exits.push((normal.clone(), other.function().clone()));
            }
        }
        exits.sort_by(|left, right| left.0.cmp(&right.0));
        self.walked.push(WalkedChamber {
            seed: Seed { core: vec![chamber.cone.interior_point()], ..seed },
            chamber,
            exits,
            is_image,
            is_well_tested,
        });
        Some(self.walked.len() - 1)
    }

    fn learn(&mut self, class: &Vector) {
        if !self.exceptional.contains(class) {
            self.knowledge.exceptional.push(class.clone());
            self.exceptional.push(class.clone());
        }
    }

    fn chamber(
        &mut self,
        formula: &Arc<ChamberFormula>,
        bounds: Cone,
        entry: &[Vector],
        seeks_walls: bool,
    ) -> Option<Arc<ProposedChamber>> {
        let key = (formula.function().clone(), bounds);
        let chamber = self.chambers.get(&key).cloned().unwrap_or_else(|| {
            ProposedChamber::new(
                Terms { entry, ..self.terms() },
                formula.clone(),
                &key.1,
                seeks_walls,
            )
            .map(Arc::new)
        });
        self.chambers.extend(seeks_walls.then(|| (key, chamber.clone())));
        chamber
    }

    fn terms(&self) -> Terms<'_> {
        Terms {
            sample: self.sample,
            watch: self.watch,
            refuted: &self.knowledge.refuted,
            trusts_rows: self.trusts_rows,
            proved: self.proved,
            spanned: &self.spanned,
            entry: &[],
            divisors: &self.knowledge.exceptional,
            flops: &self.flops,
        }
    }

    /// The cone that algebra leaves to a formula: its volume is positive, and falls along no effective class.
    fn bounds(&mut self, seed: &Seed, mut normals: Vec<Vector>) -> Option<Cone> {
        let (formula, rank) = (&seed.formula, self.sample.rank());
        let known = |form: &Vector| {
            seed.bounds
                .iter()
                .find(|bound| **bound == *form || **bound == vector::neg(form))
                .cloned()
        };
        let inward = |form: &Vector| known(form).or_else(|| seed.inward(form));
        normals.extend(seed.bounds.iter().cloned());
        normals.extend(
            self.flops
                .iter()
                .filter(|_| formula.is_periodless_threefold())
                .filter_map(|flop| inward(&flop.curve)),
        );
        let rigid = self.sample.rigid.iter().map(|rigid| rigid.ray.clone());
        let mut classes: Vec<Vector> = [Vec::new()]
            .into_iter()
            .chain(rigid)
            .chain(self.knowledge.exceptional.iter().cloned())
            .collect();
        let mut tried = FxHashSet::default();
        loop {
            for class in classes.drain(..).filter(|class| tried.insert(class.clone())) {
                let factors = self
                    .factors
                    .entry((formula.function().clone(), class.clone()))
                    .or_insert_with(|| {
                        linear_factors(&if class.is_empty() {
                            formula.volume.clone()
                        } else {
                            formula.volume.derivative(&class)
                        })
                    });
                // A factor on which the class cannot be contracted is no facet, and would mislead.
                let facing = |normal: &Vector| {
                    let height = -vector::dot(normal, &class);
                    class.is_empty() || height.is_positive() && formula.allows_height(&height)
                };
                normals.extend(factors.iter().filter_map(inward).filter(facing));
            }
            let cone =
                Some(Cone::from_inequalities(rank, &normals)).filter(Cone::is_full_dimensional)?;
            // The images of exceptional classes are many, so only those that cut the cone are factored.
            let slopes: Vec<Vector> =
                cone.rays().iter().map(|ray| formula.volume.gradient(ray)).collect();
            let cuts = |class: &&Vector| {
                !tried.contains(*class)
                    && slopes.iter().any(|slope| vector::dot(slope, class).is_negative())
            };
            classes.extend(self.exceptional.iter().filter(cuts).take(8).cloned());
            if classes.is_empty() || tried.len() > self.sample.rigid.len() + 64 {
                return Some(cone);
            }
        }
    }

    fn closes(&self) -> bool {
        let adjacency = Adjacency::new(self.chambers().map(|chamber| ((), &chamber.cone)));
        let is_closed = |chamber: &ProposedChamber| {
            chamber.cone.facets().iter().all(|normal| {
                adjacency.beyond(&chamber.cone, normal).is_some()
                    || chamber.formula.vanishes_on(normal)
            })
        };
        !self.walked.is_empty() && self.chambers().all(is_closed)
    }
}
