//! A model against the definition of a variety, which lists no chambers.
//!
//! The definition proves h0 = χ on its phases, and those are compared exactly. Elsewhere it gives
//! single values. Both are the same on every small modification, so the fan does not matter.

use super::comparer::Comparer;
use super::comparison::{ComparisonItem, Verdict};
use super::reference::InnerCone;
use super::samples::{self, Samples};
use super::witness;
use crate::algebra::{Int, Vector, vector};
use crate::cohomology::{Engine, Settings};
use crate::geometry::Change;
use crate::variety::Variety;
use rayon::prelude::*;

/// The order of the largest matrix that a value may take.
const LARGEST_MATRIX: u64 = 500;
/// About the most classes, and the most matrices, that one item takes. Its parts share them.
const CLASSES_PER_ITEM: usize = 4000;
const MATRICES_PER_ITEM: usize = 200;
/// The most parts that an item names.
const MOST_NAMED: usize = 8;

const WALLS: &str = "the definition lists none, so outside its phases only values are compared";

/// A variety with the means to compute its values.
pub struct Defined {
    pub variety: Variety,
    pub engine: Engine,
}

impl Defined {
    pub fn new(variety: Variety) -> Defined {
        let engine = variety.engine(Settings { budget: LARGEST_MATRIX, ..Settings::default() });
        Defined { variety, engine }
    }

    /// Random equations may give too large a value, so a second member must bear it out.
    fn recomputed(&self, class: &[Int]) -> Option<Int> {
        let settings = self.engine.settings();
        self.variety.engine(Settings { seed: settings.seed + 1, ..settings }).h0(class)
    }
}

/// A class in the model's basis, with the h0 of both sides.
struct Trial {
    class: Vector,
    ours: Int,
    theirs: Int,
    takes_matrix: bool,
}

impl Comparer<'_> {
    /// `change` takes the definition's basis to the model's.
    pub fn definition(&mut self, defined: &Defined, change: &Change) {
        let model = self.model;
        self.phases(defined, change);
        let divisors = change.classes(defined.variety.divisors());
        for (name, parts) in [
            ("h0 of the divisors", samples::multiples(model, &divisors)),
            ("h0 of exceptional classes", samples::exceptional(model)),
            ("h0 in the chambers", samples::chambers(model)),
            ("h0 by the Mori chamber data", samples::mori_data(model)),
            ("h0 on the faces", samples::faces(model)),
            ("h0 beyond the effective cone", samples::outside(model)),
            ("h0 near the origin", samples::small(model)),
        ] {
            self.sampled(name, &parts, defined, change);
        }
        let advice = match model.mori {
            Some(_) => "`verify` judges the model's walls again",
            None => "a model from `probe --variety` lists them",
        };
        self.open("walls".into(), format!("{WALLS}; {advice}"));
    }

    /// The variety's own phase is one item, and all the others are another.
    fn phases(&mut self, defined: &Defined, change: &Change) {
        let phases = defined.variety.phases().iter().enumerate().map(|(index, phase)| InnerCone {
            name: if index == 0 {
                "ambient nef cone".into()
            } else {
                format!("phase {}", index + 1)
            },
            cone: change.map.cone(&phase.cone),
            formula: change.map.formula(&phase.euler),
        });
        let phases: Vec<InnerCone> = phases.collect();
        if phases.is_empty() {
            let detail = "no vanishing theorem applies, so it is not known to be h0";
            return self.open("Euler characteristic".into(), detail.into());
        }
        let first = self.items.len();
        self.held_by_model(&phases);
        let mut items = self.items.split_off(first);
        // A symmetry, or the lattice of a K3 surface, gives values where no chamber is listed.
        for (item, phase) in items.iter_mut().zip(&phases) {
            if item.verdict == Verdict::BeyondReach {
                *item = self.evaluated(phase);
            }
        }
        let others = items.split_off(1);
        self.items.extend(items);
        self.items.extend(others.iter().find(|item| item.verdict == Verdict::Differs).cloned());
        for (verdict, outcome) in [
            (Verdict::Agrees, "the model's h0 is the Euler characteristic"),
            (Verdict::BeyondReach, "the model withholds h0"),
        ] {
            if let count @ 1.. = others.iter().filter(|item| item.verdict == verdict).count() {
                let detail = format!("{outcome} on {count} of {}", others.len());
                let name = "other phases".to_owned();
                self.items.push(ComparisonItem { name, verdict, detail, witness: None });
            }
        }
    }

    /// Whether the model's values are those of a phase, on enough classes to fix a polynomial.
    fn evaluated(&self, InnerCone { name, cone, formula }: &InnerCone) -> ComparisonItem {
        let item = |verdict, detail, witness| ComparisonItem {
            name: name.clone(),
            verdict,
            detail,
            witness,
        };
        let classes = witness::samples(cone, formula.degree());
        for class in &classes {
            let class = vector::resized(class, self.model.class_group.width());
            let Some(h0) = self.model.evaluate(&class).h0 else {
                return item(Verdict::BeyondReach, "the model withholds h0 there".into(), None);
            };
            if formula.at(&class) != h0.clone().into() {
                let detail = format!("it has h0 = {}; the model has {h0}", formula.at(&class));
                return item(Verdict::Differs, detail, Some(class));
            }
        }
        item(Verdict::Agrees, format!("the model gives its h0 at {} classes", classes.len()), None)
    }

    /// One item for the values that both sides give, and one for the parts that have none.
    fn sampled(&mut self, name: &str, parts: &[Samples], defined: &Defined, change: &Change) {
        let share = |total: usize, least: usize| (total / parts.len().max(1)).max(least);
        let limits = [share(CLASSES_PER_ITEM, 6), share(MATRICES_PER_ITEM, 1)];
        let trials: Vec<Vec<Trial>> =
            parts.par_iter().map(|part| self.trials(part, limits, defined, change)).collect();
        let all = || trials.iter().flatten();
        let modulo = format!("modulo {}", defined.engine.prime());
        let is_borne_out = |trial: &&Trial| {
            defined.recomputed(&change.preimage(&trial.class)).as_ref() == Some(&trial.theirs)
        };
        let mut unequal = all().filter(|trial| trial.ours != trial.theirs);
        if let Some(Trial { class, ours, theirs, takes_matrix }) = unequal.find(is_borne_out) {
            let method = if *takes_matrix { format!(", by ranks {modulo}") } else { String::new() };
            let detail = format!("the model has h0 = {ours}; the variety has {theirs}{method}");
            return self.differ(name.to_owned(), detail, Some(class.clone()));
        }
        let equal = || all().filter(|trial| trial.ours == trial.theirs);
        if let count @ 1.. = equal().count() {
            let method = match equal().filter(|trial| trial.takes_matrix).count() {
                0 => String::new(),
                ranks => format!(", {ranks} of them by ranks {modulo}"),
            };
            self.agree(name.to_owned(), format!("values compared: {count}{method}"));
        }
        let untried = parts.iter().zip(&trials).filter(|(_, trials)| trials.is_empty());
        let mut names: Vec<String> = untried.map(|(part, _)| part.name.clone()).collect();
        if names.len() > MOST_NAMED {
            let rest = format!("and {} more", names.len() - MOST_NAMED);
            names.splice(MOST_NAMED.., [rest]);
        }
        if !names.is_empty() {
            let detail = "the model withholds h0, or it takes too large a matrix, for";
            self.open(name.to_owned(), format!("{detail} {}", names.join(", ")));
        }
    }

    /// The classes of one part on which both sides have a value, the cheapest first.
    fn trials(
        &self,
        part: &Samples,
        [most_classes, most_matrices]: [usize; 2],
        Defined { engine, .. }: &Defined,
        change: &Change,
    ) -> Vec<Trial> {
        let priced = |class: &Vector| {
            let ours = self.model.evaluate(class).h0?;
            Some((engine.cost(&change.preimage(class)), class.clone(), ours))
        };
        let mut classes: Vec<_> =
            part.classes.iter().take(most_classes).filter_map(priced).collect();
        classes.sort_by_key(|&(cost, ..)| cost);
        classes.truncate(classes.partition_point(|&(cost, ..)| cost == 0) + most_matrices);
        let computed = |(cost, class, ours): (u64, Vector, Int)| {
            let theirs = engine.h0(&change.preimage(&class))?;
            Some(Trial { class, ours, theirs, takes_matrix: cost > 0 })
        };
        classes.into_par_iter().filter_map(computed).collect()
    }
}
