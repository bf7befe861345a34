//! Which formulae and walls the table determines: by their own rows, or from a determined neighbour.
//!
//! Every chain of reasons starts at a formula that its own rows over-determine.

use super::claims::Proved;
use super::overdetermined::by_own_rows;
use super::rows::Rows;
use super::suspects::could_be_wrong_values;
use super::tested::TestedChamber;
use super::walls::{TestedWall, show_flop};
use crate::algebra::{Automorphism, Cone, Vector, orbit};
use crate::mori::{Crossing, Flop};

use crate::model::{Basis, ChamberId, Doubt, Evidence, K3Lattice};
use crate::parallel;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

pub struct Established<'a> {
    pub rows: &'a Rows<'a>,
    pub claimed: &'a [TestedChamber],
    pub walls: &'a [TestedWall],
    /// For each claim. Chamber ids are positions among the claimed.
    pub evidence: Vec<Evidence>,
    /// Whether a claim's rows fix its formula without the help of an exceptional class or a
    /// flop that was seen elsewhere.
    pub is_independent: Vec<bool>,
    /// For each wall.
    pub is_established: Vec<bool>,
    /// The classes shown to be prime exceptional divisors, on a wall of a movable chamber.
    pub prime: BTreeSet<Vector>,
    /// Those, and the classes contracted elsewhere that no other on their ray could replace.
    pub exceptional: BTreeSet<Vector>,
    pub flops: BTreeSet<Flop>,
    /// For each claim, the cones in it on which the geometry proves its formula.
    pub phases: Vec<Vec<&'a Cone>>,
    /// Whether a claim is lawful, with no more contradictions than wrong values explain.
    pub is_sound: Vec<bool>,
}

impl<'a> Established<'a> {
    pub fn new(
        rows: &'a Rows<'a>,
        claimed: &'a [TestedChamber],
        walls: &'a [TestedWall],
        parity_is_given: bool,
        is_overdue: &(dyn Fn() -> bool + Sync),
    ) -> Established<'a> {
        let own = parallel::map(claimed, 2000 + rows.len() / claimed.len().max(1), |claim| {
            let flaw = if is_overdue() {
                Some(Doubt::Unchecked)
            } else if !could_be_wrong_values(rows, claim) {
                Some(Doubt::Contradicted { rows: claim.missed.len() })
            } else {
                claim.formula.breach(&claim.cone).map(Doubt::Unlawful)
            };
            match flaw {
                None => (true, by_own_rows(rows, claim, parity_is_given)),
                Some(flaw) => {
                    let blank = Evidence::on(Basis::Undetermined);
                    (false, Evidence { rows: claim.given.len(), doubts: vec![flaw], ..blank })
                }
            }
        });
        let (is_sound, mut evidence): (Vec<bool>, Vec<Evidence>) = own.into_iter().unzip();
        let is_own = |claim: usize| evidence[claim].doubts.is_empty();
        let flat = walls
            .iter()
            .filter(|wall| is_own(wall.near) && is_own(wall.far) && wall.could_be_two_flops(rows));
        for far in flat.map(|wall| wall.far).collect::<BTreeSet<_>>() {
            evidence[far].basis = Basis::Undetermined;
            evidence[far].doubts.push(Doubt::FewLayers);
        }
        Established {
            is_independent: evidence.iter().map(|each| each.doubts.is_empty()).collect(),
            is_established: vec![false; walls.len()],
            prime: BTreeSet::new(),
            exceptional: BTreeSet::new(),
            flops: BTreeSet::new(),
            phases: vec![Vec::new(); claimed.len()],
            rows,
            claimed,
            walls,
            evidence,
            is_sound,
        }
    }

    pub fn is_determined(&self, claim: usize) -> bool {
        self.evidence[claim].basis != Basis::Undetermined
    }

    /// The established walls between determined claimed.
    pub fn certain_walls(&self) -> impl Iterator<Item = &'a TestedWall> {
        let all = self.walls.iter().zip(&self.is_established).filter(|(_, is)| **is);
        all.map(|(wall, _)| wall)
            .filter(|wall| self.is_determined(wall.near) && self.is_determined(wall.far))
    }

    /// Takes the nef cone's formula and the curves from the confirmed lattice of a K3 surface.
    pub fn add_lattice(&mut self, lattice: &K3Lattice, nef: Option<usize>) {
        self.prime.extend(lattice.curves.iter().cloned());
        self.exceptional.extend(lattice.curves.iter().cloned());
        if let Some(nef) = nef.filter(|&nef| self.is_sound[nef]) {
            self.evidence[nef] = lattice.evidence.clone();
        }
    }

    /// Adds the images of the known exceptional classes and flops under established symmetries.
    pub fn add_images(&mut self, maps: &[Automorphism]) {
        let group = &self.rows.group;
        let classes = orbit(self.prime.iter().cloned(), maps, |map, class| map.class(class, group));
        self.exceptional.extend(classes.iter().cloned());
        self.prime.extend(classes);
        self.flops = orbit(self.flops.iter().cloned(), maps, |map, flop| flop.carried(map))
            .into_iter()
            .collect();
    }

    /// Takes a wall as established, with the image of `source` beyond it.
    pub fn add_image(&mut self, index: usize, source: usize) {
        let wall = &self.walls[index];
        if let Crossing::Flop(flop) = &wall.crossing {
            self.flops.insert(flop.clone());
        }
        self.is_established[index / 2 * 2..][..2].fill(true);
        self.derive(wall.far, Basis::Symmetry(ChamberId(source)), None);
    }

    /// Crosses every wall that can be crossed from a determined claim.
    pub fn spread(&mut self, is_overdue: &(dyn Fn() -> bool + Sync)) {
        let mut is_examined = vec![false; self.walls.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) && !is_overdue() {
            has_grown = self.pool_flops();
            for (index, wall) in self.walls.iter().enumerate() {
                if !self.is_determined(wall.near) || !self.is_sound[wall.far] || is_overdue() {
                    continue;
                }
                let is_new = !std::mem::replace(&mut is_examined[index], true);
                if is_new && self.examine(wall) || !self.is_established[index] && self.follows(wall)
                {
                    self.is_established[index] = true;
                    has_grown = true;
                }
            }
        }
        // A wall that is established from one side is so from the other.
        for pair in self.is_established.chunks_mut(2) {
            pair.fill(pair.contains(&true));
        }
    }

    /// The classes on which a movable claim's formula is tested: its rows, and the classes that rows
    /// beyond the walls of known exceptional divisors subtract to.
    fn testing(&self, movable: usize) -> Vec<Vec<i64>> {
        let (rows, mut reached, mut next) = (self.rows, vec![movable], 0);
        while let Some(&near) = reached.get(next) {
            let contracts = |wall: &&TestedWall| matches!(&wall.crossing, Crossing::Contraction(class) if wall.near == near && self.prime.contains(class));
            let fresh: Vec<usize> = self
                .walls
                .iter()
                .filter(contracts)
                .map(|wall| wall.far)
                .filter(|far| self.is_sound[*far] && !reached.contains(far))
                .collect();
            reached.extend(fresh);
            next += 1;
        }
        let landed = |claim: &'a TestedChamber| {
            claim
                .given
                .iter()
                .filter_map(move |&row| Some((claim.landing(rows, row)?, rows.value(row))))
        };
        let tests = reached.iter().flat_map(|&id| landed(&self.claimed[id]));
        let given: BTreeSet<Vec<i64>> = tests
            .filter(|(class, value)| self.claimed[movable].formula.gives(class, value))
            .map(|(class, _)| class)
            .collect();
        given.into_iter().collect()
    }

    /// Takes what the variety's definition proves.
    pub fn add_proved(&mut self, proved: &'a Proved) {
        let mut by_formula: FxHashMap<_, Vec<&Cone>> = FxHashMap::default();
        proved
            .phases
            .iter()
            .for_each(|(cone, euler)| by_formula.entry(euler).or_default().push(cone));
        for (id, claim) in self.claimed.iter().enumerate().filter(|(id, _)| self.is_sound[*id]) {
            let cones = by_formula.get(claim.formula.function()).into_iter().flatten().copied();
            self.phases[id] =
                cones.filter(|cone| claim.cone.contains_strictly(&cone.interior_point())).collect();
            if !self.phases[id].is_empty() {
                self.evidence[id] =
                    Evidence { rows: claim.given.len(), ..Evidence::on(Basis::Geometry) };
            }
        }
        self.prime.extend(proved.divisors.iter().cloned());
        self.exceptional.extend(proved.divisors.iter().cloned());
    }

    fn pool_flops(&mut self) -> bool {
        let mut unsettled: BTreeMap<&Flop, Vec<&TestedWall>> = BTreeMap::new();
        for wall in self
            .walls
            .iter()
            .filter(|wall| self.is_determined(wall.near) && self.is_sound[wall.far])
        {
            if let Crossing::Flop(flop) = &wall.crossing
                && !self.flops.contains(flop)
                && !self.is_determined(wall.far)
            {
                unsettled.entry(flop).or_default().push(wall);
            }
        }
        unsettled.retain(|_, walls| {
            show_flop(self.rows.rank(), walls, |far| self.testing(far)).is_some()
        });
        self.flops.extend(unsettled.keys().map(|&flop| flop.clone()));
        !unsettled.is_empty()
    }

    /// Whether the rows beyond a wall establish it. If so, it draws the consequences.
    fn examine(&mut self, wall: &TestedWall) -> bool {
        let (rows, claimed, source) = (self.rows, self.claimed, ChamberId(wall.near));
        let is_own = self.is_independent[wall.far] || !self.phases[wall.far].is_empty();
        let jump = match &wall.crossing {
            _ if is_own => None,
            Crossing::Flop(_) => {
                let unknowns = rows.rank() + 1;
                show_flop(rows.rank(), &[wall], |far| {
                    claimed[far].given.iter().map(|&row| rows.class(row).to_vec()).collect()
                })
                .map(|beyond| (unknowns, beyond - unknowns))
            }
            _ => wall
                .determines_jump(rows, claimed)
                .map(|support| (support.unknowns, support.predicted)),
        };
        self.is_independent[wall.far] |= jump.is_some();
        let is_shown = is_own || jump.is_some();
        match &wall.crossing {
            Crossing::Contraction(class)
                if is_shown || wall.shows_contraction(rows, claimed, class) =>
            {
                let is_movable = claimed[wall.near].formula.is_movable();
                let is_known =
                    if is_movable { &self.prime } else { &self.exceptional }.contains(class);
                if !is_known && wall.singles_out(rows, claimed, class) {
                    self.prime.extend(is_movable.then(|| class.clone()));
                    self.exceptional.insert(class.clone());
                }
                if self.exceptional.contains(class) {
                    self.derive(wall.far, Basis::Subtraction(source), None);
                }
            }
            Crossing::Flop(flop) if is_shown => drop(self.flops.insert(flop.clone())),
            _ if !is_shown => return false,
            _ => {}
        }
        if jump.is_some() {
            self.derive(wall.far, Basis::Jump(source), jump);
        }
        true
    }

    /// Whether a wall is that of a known exceptional class or flop. If so, its far side follows.
    fn follows(&mut self, wall: &TestedWall) -> bool {
        let basis = match &wall.crossing {
            Crossing::Contraction(class) if self.prime.contains(class) => Basis::Subtraction,
            Crossing::Flop(flop) if self.flops.contains(flop) => Basis::Jump,
            _ => return false,
        };
        self.derive(wall.far, basis(ChamberId(wall.near)), None);
        true
    }

    /// Determines a claim, given the unknowns that were fitted and the predictions, if any were fitted.
    fn derive(&mut self, claim: usize, basis: Basis, fitted: Option<(usize, usize)>) {
        let own = &self.evidence[claim];
        if own.basis == Basis::Undetermined {
            let free =
                if let [Doubt::FreeCoefficients { free }] = own.doubts[..] { free } else { 0 };
            let (unknowns, predicted) = fitted.unwrap_or((0, own.predicted + own.unknowns - free));
            self.evidence[claim] =
                Evidence { rows: own.rows, unknowns, predicted, ..Evidence::on(basis) };
        }
    }
}
