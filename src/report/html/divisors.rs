//! The sections on rigid divisors, holes and higher cohomology.

use super::markup::{fact_table, note, row};
use super::page::Page;
use super::tables::excerpt;
use crate::birational::RigidDivisor;
use crate::report::wording::{
    class, hole_family, image, joined, place_of, text, toric_names, wall_of,
};

/// The values and simplices that a report's search for holes may look at.
const HOLE_BUDGET: usize = 5000;

const DIVISORS: &str = "These are interpretations of the formulae. Beyond its wall, an exceptional \
    divisor is a fixed component: subtract it until the class is movable, and take the formula there. \
    Of the structure sheaf, <i>h</i><sup>0</sup>, <i>h</i><sup>1</sup>, … are given on the variety itself, unless a chamber is named.";
const IMAGES: &str =
    "The symmetries give more: <code>moriscope divisors</code> lists them up to a size.";
const FURTHER: &str = "<code>moriscope eval --all</code> gives the groups of any class. On a threefold it \
    also follows subtractions, as far as the cohomology of each divisor determines the groups.";

impl Page<'_> {
    pub(super) fn rigid_divisors(&self) -> String {
        let divisors = self.model.rigid_divisors(0).unwrap_or_default();
        let (has_toric, has_orbits) =
            (self.model.provenance.variety.is_some(), self.model.has_symmetries());
        let line = |divisor: &RigidDivisor| {
            let on = |id: Option<_>| id.map(|id| text![" on ", place_of(divisor, id)]);
            let images = divisor
                .contractions
                .iter()
                .map(|own| text![image(own), " on ", wall_of(divisor, own)]);
            let cells = [
                Some(class(&divisor.class)),
                Some(text![
                    divisor
                        .structure_sheaf
                        .as_ref()
                        .map(|own| text![class(own), on(divisor.groups_on)])
                ]),
                Some(if divisor.exceptional {
                    joined(images, "; ")
                } else {
                    "never contracted".into()
                }),
                has_toric.then(|| toric_names(divisor).into()),
                has_orbits.then(|| divisor.orbit.to_string().into()),
            ];
            let cells: Vec<_> =
                cells.into_iter().flatten().map(|own| self.setting.text(own)).collect();
            row([cells.join("<td>")])
        };
        let mut headings = vec!["Class", "Structure sheaf", "Contracts to"];
        headings
            .extend(has_toric.then_some("Toric").into_iter().chain(has_orbits.then_some("Orbit")));
        let table = excerpt(divisors.len(), &headings, divisors.iter().map(line));
        let more = if has_orbits && self.model.has_endless_chambers() { IMAGES } else { "" };
        if table.is_empty() { table } else { table + &note(&format!("{DIVISORS} {more}")) }
    }

    pub(super) fn holes(&self) -> String {
        if self.model.confirmed().next().is_none() && self.model.mori.is_none() {
            return String::new();
        }
        let holes = self.model.holes_within(HOLE_BUDGET);
        let rows = holes.families.iter().map(|own| row([self.setting.text(hole_family(own))]));
        let table = excerpt(holes.families.len(), &["Holes"], rows);
        format!("<p>{}</p>\n{table}", self.setting.text(self.words.holes(&holes, true)))
    }

    pub(super) fn higher_groups(&self) -> String {
        let facts = self.words.higher_groups().into_iter().chain(self.words.euler_check());
        let table = fact_table(&self.setting.facts(facts));
        if table.is_empty() { table } else { table + &note(FURTHER) }
    }
}
