//! The automorphisms that carry chambers to their neighbours.

use super::{Fact, Wording, counted, joined, some_of, text};
use crate::birational::{Coxeter, isomorphic_chambers};
use crate::model::{Generator, Mark};
use crate::report::notation::Expr;

impl Wording<'_> {
    /// The generators, a fundamental domain and the limit rays; nothing without a symmetry.
    pub fn symmetry(&self) -> Vec<Fact> {
        let Some(symmetry) = &self.model.symmetry else { return Vec::new() };
        // Only the rows bear the group out; that it keeps h0 beyond them is not proved.
        let fact = |label, text| Fact { label, text, mark: Mark::Interpretation };
        let generator = |generator: &Generator| {
            let action = if generator.reflection {
                text![", the reflection in the wall "]
            } else {
                text![", which carries ", generator.source, " beyond the wall "]
            };
            let map = self.notation.mapping(self.notation.image(&generator.map().images));
            let wall = self.notation.equation(&generator.wall);
            fact("Generator", text![map, action, wall, " of ", generator.beside])
        };
        let mut facts: Vec<Fact> =
            symmetry.generators.iter().take(self.limit).map(generator).collect();
        let others = symmetry.generators.len() - facts.len();
        facts.extend((others > 0).then(|| fact("", format!("and {others} more").into())));
        let extent = match (symmetry.infinite, symmetry.fills) {
            (true, true) => "; its infinitely many images fill the big cone",
            (true, false) => "; it has infinitely many images, not shown to fill the big cone",
            (false, true) => "; its images fill the big cone",
            (false, false) => "; its images are not shown to fill the big cone",
        };
        let domain = some_of(symmetry.domain.iter().copied(), self.limit);
        facts.push(fact("Fundamental domain", text![domain, extent]));
        let sets = isomorphic_chambers(self.model).into_iter().filter(|set| set.len() > 1);
        let sets = joined(sets.map(|set| joined(set, " ≅ ")), "; ");
        facts.extend((!sets.is_empty()).then(|| fact("Isomorphic models", sets)));
        facts.extend(
            Coxeter::of(symmetry).map(|group| fact("Coxeter group", coxeter(&group).into())),
        );
        let limits = joined(symmetry.limit_rays.iter().map(Expr::quadratic_ray), " and ");
        facts.extend((!limits.is_empty()).then(|| fact("Limit rays", limits)));
        if self.model.rows.is_some() {
            let further = (symmetry.rows_predicted > 0).then(|| {
                format!("; the group predicts {}", counted(symmetry.rows_predicted, "further row"))
            });
            let text = text![
                "each generator carries the formula of a chamber onto the one beyond a wall",
                further
            ];
            facts.push(Fact { label: "Evidence", text, mark: Mark::Verified });
        }
        facts
    }
}

fn coxeter(group: &Coxeter) -> String {
    if let Some(names) = group.names() {
        return format!("type {}", names.join(" × "));
    }
    let order = |order: &Option<u8>| order.map_or("∞".to_owned(), |order| order.to_string());
    let row = |row: &Vec<_>| format!("({})", row.iter().map(order).collect::<Vec<_>>().join(", "));
    format!(
        "its Coxeter matrix has the rows {}",
        group.0.iter().map(row).collect::<Vec<_>>().join(", ")
    )
}
