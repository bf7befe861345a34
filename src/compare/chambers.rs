//! Chamber against chamber: walls, exceptional classes, periods, volumes and formulae.

use super::comparer::Comparer;
use super::comparison::{OtherChamber, Verdict};
use super::witness;
use crate::algebra::vector::show_all;
use crate::algebra::{Cone, Polynomial, Quasipolynomial, Vector, vector};
use crate::geometry::{Claim, second_chern};
use crate::model::{Beyond, Chamber, ChamberId};

impl Comparer<'_> {
    /// Adds the items of every chamber of either side, and gives the other side's cones.
    pub fn chambers(&mut self) -> Vec<OtherChamber> {
        let mut outlines = Vec::new();
        for claim in &self.known.chambers {
            let first = self.items.len();
            match (self.model.unlisted_lattice(), &claim.cone) {
                (Some(lattice), _) => self.claim_on_lattice(claim, lattice),
                (None, Some(cone)) => self.placed(claim, cone),
                (None, None) => self.unplaced(claim),
            }
            let Some(cone) = &claim.cone else { continue };
            let has = |verdict| self.items[first..].iter().any(|item| item.verdict == verdict);
            let worst =
                [Verdict::Differs, Verdict::BeyondReach].into_iter().find(|&each| has(each));
            let (name, rays) = (claim.name.clone(), cone.rays().to_vec());
            outlines.push(OtherChamber { name, rays, verdict: worst.unwrap_or(Verdict::Agrees) });
        }
        self.unclaimed();
        outlines
    }

    fn placed(&mut self, claim: &Claim, cone: &Cone) {
        let (model, name) = (self.model, format!("{} walls", claim.name));
        let rays = show_all(cone.rays());
        if let Some((id, chamber)) = model.confirmed().find(|(_, own)| own.cone == *cone) {
            self.agree(name, format!("{id} has the same rays: {rays}"));
            return self.contents(claim, id, chamber);
        }
        let overlapping = || model.confirmed().filter(|(_, own)| own.cone.overlaps(cone));
        let alike = overlapping().find(|(_, own)| Some(self.volume(own)) == claim.volume);
        let inside = cone.interior_point();
        let holder = || overlapping().find(|(_, own)| own.cone.contains(&inside));
        if let Some((id, own)) = alike.or_else(holder).or_else(|| overlapping().next()) {
            let detail =
                format!("{id} has rays {}; {} has {rays}", show_all(own.rays()), claim.name);
            let class = witness::beyond(cone, own.cone.facets());
            return self.differ(
                name,
                detail,
                class.or_else(|| witness::beyond(&own.cone, cone.facets())),
            );
        }
        let outer: Vec<Vector> = model.outer_forms().cloned().collect();
        if let Some(class) = witness::beyond(cone, &outer) {
            let detail = format!("its rays {rays} reach beyond the model's effective cone");
            return self.differ(name, detail, Some(class));
        }
        let candidate = model.chambers.iter().position(|own| own.cone.overlaps(cone));
        self.open(
            name,
            match candidate.map(ChamberId) {
                Some(id) => format!("{id} meets it, but is only a candidate: {rays}"),
                None => format!("the model has no chamber there: {rays}"),
            },
        );
    }

    /// Intersection numbers without a nef cone: they must be those of some movable chamber.
    fn unplaced(&mut self, claim: &Claim) {
        let model = self.model;
        let movable = || model.confirmed().filter(|(_, own)| own.exceptional.is_empty());
        if let Some((id, own)) = movable().find(|(_, own)| Some(self.volume(own)) == claim.volume) {
            return self.contents(claim, id, own);
        }
        let is_seen = |beyond: Beyond| match beyond {
            Beyond::Chamber(id) => model.chamber(id).is_confirmed(),
            Beyond::Outside => true,
            Beyond::Unseen => false,
        };
        let has_all =
            movable().all(|(_, own)| own.facets.iter().all(|facet| is_seen(facet.beyond)));
        let name = format!("{} volume", claim.name);
        match movable().collect::<Vec<_>>()[..] {
            [(id, only)] if has_all => self.contents(claim, id, only),
            [_, ..] if has_all => {
                self.differ(name, "no movable chamber has these intersection numbers".into(), None);
            }
            _ => {
                self.open(name, "no confirmed movable chamber has it, and others may exist".into())
            }
        }
    }

    fn volume(&self, chamber: &Chamber) -> Polynomial {
        chamber.formula.volume(self.model.dimension.unwrap_or(0))
    }

    /// Compares all but the cones.
    fn contents(&mut self, claim: &Claim, id: ChamberId, own: &Chamber) {
        let name = |what: &str| format!("{} {what}", claim.name);
        if let Some(classes) = &claim.exceptional {
            let (ours, theirs) = (show_all(&own.exceptional), show_all(classes));
            let is_odd =
                |class: &&Vector| classes.contains(class) != own.exceptional.contains(class);
            match classes.iter().chain(&own.exceptional).find(is_odd).cloned() {
                None => self.agree(name("exceptional"), ours),
                class => {
                    let detail = format!("{id} has {ours}; {} has {theirs}", claim.name);
                    self.differ(name("exceptional"), detail, class);
                }
            }
        }
        let formula = claim.formula.as_ref();
        if let Some(index) = claim.period_index.or(formula.map(|theirs| theirs.period().index())) {
            let ours = own.period_index();
            let is_same_subgroup =
                formula.is_none_or(|theirs| theirs.period() == own.formula.period());
            let detail = format!("{id} has index {ours}; {} has {index}", claim.name);
            let class =
                formula.and_then(|theirs| witness::difference(&own.cone, [&own.formula, theirs])?);
            match (index == ours, is_same_subgroup) {
                (true, true) => self.agree(name("period"), format!("index {index}")),
                (true, false) => {
                    self.differ(name("period"), detail + ", of another subgroup", class)
                }
                (false, _) => self.differ(name("period"), detail, class),
            }
        }
        let plain =
            |form: &Polynomial| Quasipolynomial::polynomial(own.formula.group(), form.clone());
        let (volume, c2) = (plain(&self.volume(own)), plain(&second_chern(&own.formula)));
        let power = format!("D^{}", self.model.dimension.unwrap_or(0));
        for (what, symbol, ours, theirs) in [
            ("volume", power.as_str(), &volume, claim.volume.as_ref().map(plain)),
            ("c2", "c2.D", &c2, claim.c2.as_ref().map(plain)),
            ("formula", "h0", &own.formula, formula.cloned()),
        ] {
            let Some(theirs) = theirs else { continue };
            let sides = [(id.to_string(), ours), (claim.name.clone(), &theirs)];
            if !self.functions_differ(&name(what), symbol, &own.cone, sides) {
                self.agree(name(what), format!("{symbol} is that of {id}"));
            }
        }
    }

    /// The model's confirmed chambers that meet none of the other side.
    fn unclaimed(&mut self) {
        let known = self.known;
        let cones: Vec<&Cone> = known.chambers.iter().flat_map(|claim| &claim.cone).collect();
        for (id, own) in self.model.confirmed().filter(|_| !cones.is_empty()) {
            if cones.contains(&&own.cone) || cones.iter().any(|cone| cone.overlaps(&own.cone)) {
                continue;
            }
            let rays = show_all(own.rays());
            if known.has_all_chambers {
                let class = vector::primitive(own.cone.interior_point());
                let detail =
                    format!("the other side lists all its chambers, and none here: {rays}");
                self.differ(format!("{id} walls"), detail, Some(class));
            } else {
                self.open(
                    format!("{id} walls"),
                    format!("the other side lists no chamber here: {rays}"),
                );
            }
        }
    }
}
