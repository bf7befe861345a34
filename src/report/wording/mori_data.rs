//! The Mori chamber data of a variety that was walked, and what they rest on.

use super::{Fact, Text, Wording, class, counted, joined, some_of, tally, text};
use crate::algebra::{Int, Quasipolynomial};
use crate::model::{Mark, RayRule};
use crate::mori::Verdict;

/// Why no wall was missed before a ray.
pub fn ray_rule(rule: RayRule) -> &'static str {
    match rule {
        RayRule::Fan => "a fan shows the way there",
        RayRule::Vertex => "the outer walls that meet there leave no room for a further curve",
        RayRule::Fibre => "the volume vanishes there, and all curves below the fibre were counted",
        RayRule::Value => "a computed value of h0 agrees",
        RayRule::Closure => "the walls and symmetries close up around it",
    }
}

impl Wording<'_> {
    /// The data themselves where no chamber is listed, and always their grounds.
    pub fn mori_data(&self) -> Vec<Fact> {
        let Some(mori) = &self.model.mori else { return Vec::new() };
        let (data, mut facts) = (&mori.data, Vec::new());
        let mut add = |label, text: Text| {
            facts.extend((!text.is_empty()).then_some(Fact { label, text, mark: Mark::Verified }))
        };
        if self.model.unlisted_data().is_some() {
            let euler = Quasipolynomial::polynomial(
                &self.model.class_group,
                data.threefold.itself().formula(),
            );
            add(
                if mori.nef == data.ample { "On the nef cone" } else { "On one chamber" },
                text!["h0 = ", self.notation.formula(&euler), ", around ", class(&data.ample)],
            );
            let flops =
                data.flops.iter().map(|own| text![own.count.to_string(), " × ", class(&own.class)]);
            add("Flopped curves", some_of(flops, self.limit));
            add(
                "Exceptional classes",
                some_of(data.divisors().into_iter().map(|own| class(own)), self.limit),
            );
        }
        facts.extend(self.mori_grounds());
        facts
    }

    /// The kinds of walls, and why none is missed.
    pub fn mori_grounds(&self) -> Vec<Fact> {
        let Some(mori) = &self.model.mori else { return Vec::new() };
        let (data, mut facts) = (&mori.data, Vec::new());
        let mut add = |label, text: Text| {
            facts.extend((!text.is_empty()).then_some(Fact { label, text, mark: Mark::Verified }))
        };
        let kinds = tally(data.walls.iter().map(|wall| match wall.verdict {
            Verdict::Contraction { .. } => "contraction",
            Verdict::Fibration => "fibration",
            Verdict::SymmetricFlop { .. } | Verdict::Flop => "symmetric flop",
        }));
        let kinds = kinds
            .into_iter()
            .chain([("other symmetry", data.gluings.len()), ("inner flop", data.flops.len())]);
        let kinds = kinds.filter(|own| own.1 > 0).map(|(kind, count)| counted(count, kind));
        add("Walls", joined(kinds, ", "));
        let mirrors = mori.symmetric_flops().map(|(curve, [once, twice])| {
            let double =
                (*twice != Int::ZERO).then(|| format!(" with {twice} of twice that class"));
            text![format!("{once} curves of class "), class(curve), double]
        });
        add("Symmetric flops", some_of(mirrors, self.limit));
        let rules = tally(mori.rays.iter().map(|ray| ray.rule));
        let rules = rules
            .into_iter()
            .map(|(rule, count)| text!["at ", counted(count, "ray"), " ", ray_rule(rule)]);
        add(
            "They rest on",
            text![
                "curves counted by mirror symmetry, modulo a prime. No wall is missed, since ",
                joined(rules, "; ")
            ],
        );
        facts
    }
}
