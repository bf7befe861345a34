//! One card for each chamber. Many are folded, and sorted by how much they contract.

use super::markup::{UNFOLDED, badge, chamber_anchor, fact_row, fact_table, folded, label, note};
use super::page::Page;
use crate::model::{Beyond, Chamber, ChamberId, Facet};
use crate::report::notation::escape_markup;
use crate::report::wording::{
    Fact, Text, classes, counted, evidence, facet_evidence, family, is_outer, joined, text, typeset,
};
use std::collections::BTreeMap;

/// Up to this many cards start open.
const OPEN_CARDS: usize = 12;

const SYMBOLS: &str = "<i>D</i> is the general class and <i>J</i><sub><i>i</i></sub> the \
    <i>i</i>-th basis class, both pushed forward to the chamber’s model.";
const SUBTRACTION: &str = " One step of subtraction takes ⌈<i>λ</i>⌉ times each exceptional class \
    off <i>D</i>, and Φ is the map to the movable cone that such steps settle to; transient \
    classes need more steps than Φ takes. <i>P</i><sub><i>n</i></sub> is the formula of \
    <i>C</i><sub><i>n</i></sub>.";

impl Page<'_> {
    pub(super) fn chambers(&self) -> String {
        let count = self.model.chambers.len();
        if count == 0 {
            return String::new();
        }
        let subtracts =
            self.model.birational.chambers.iter().any(|read| read.subtraction.is_some());
        let legend = note(&[SYMBOLS, if subtracts { SUBTRACTION } else { "" }].concat());
        if count <= UNFOLDED {
            let state = if count <= OPEN_CARDS && !self.is_abridged() { " open" } else { "" };
            let cards: String = self.words.chambers().map(|(id, _)| self.card(id, state)).collect();
            return legend + &cards;
        }
        let mut families = BTreeMap::<_, Vec<String>>::new();
        for (id, chamber) in self.words.chambers() {
            families.entry(family(chamber)).or_default().push(self.card(id, ""));
        }
        let fold = |((_, name), cards): ((usize, String), Vec<String>)| {
            folded(&format!("{}, {name}", counted(cards.len(), "chamber")), &cards.concat())
        };
        legend + &families.into_iter().map(fold).collect::<String>()
    }

    fn card(&self, id: ChamberId, state: &str) -> String {
        let chamber = self.model.chamber(id);
        let kind = kind(chamber);
        let proof = self.words.proof(chamber).map(|proof| format!(" <small>· {proof}</small>"));
        let status = badge(self.words.role_mark(id)).to_owned() + &proof.unwrap_or_default();
        format!(
            "<details id={} class=\"chamber {kind}\"{state}><summary><b>{}</b> {} {status}</summary>\n\
             {}{}</details>\n",
            chamber_anchor(id),
            label('C', id.0),
            self.setting.text(self.words.role(id)),
            self.display(self.setting, chamber),
            fact_table(&self.card_rows(id)),
        )
    }

    fn card_rows(&self, id: ChamberId) -> String {
        let (words, chamber) = (&self.words, self.model.chamber(id));
        let unmarked = |label, text: Text| fact_row(label, &self.setting.text(text), None);
        let own = |label, text| Some(Fact { label, text, mark: words.standing(id) });
        let shape = [
            words.inner_cone(id),
            own("Rays", classes(chamber.rays(), usize::MAX)),
            own("Period", words.period(id)),
            words.invariance(id),
            words.contraction(id),
            words.zariski(id),
        ];
        let numbers = [
            words.transient(id),
            words.volume(id),
            words.intersection_numbers(id),
            words.characteristic_classes(id),
            words.anticanonical(id),
        ];
        let facts = shape.into_iter().flatten().chain(words.subtraction(id));
        let mut rows = String::new();
        if !chamber.evidence.open.is_empty() {
            rows += &unmarked(
                "Open",
                joined(chamber.evidence.open.iter().map(|reason| typeset(reason)), "; "),
            );
        }
        rows += &self.setting.facts(facts.chain(numbers.into_iter().flatten()));
        let languages = [("Python", "#"), ("Macaulay2", "--")];
        for ((language, comment), code) in languages.iter().zip(words.arrays(id).iter().flatten()) {
            let doubt = (!chamber.is_confirmed()).then(|| format!("  {comment} only a candidate"));
            let code = escape_markup(code) + &doubt.unwrap_or_default();
            rows += &fact_row(language, &format!("<code>{code}</code>"), None);
        }
        let facets =
            chamber.facets.iter().map(|facet| self.setting.text(self.facet(chamber, facet)));
        rows += &fact_row("Facets", &facets.collect::<Vec<_>>().join("<br>"), None);
        rows + &unmarked("Evidence", evidence(&chamber.evidence))
    }

    fn facet(&self, chamber: &Chamber, facet: &Facet) -> Text {
        let beyond = match facet.beyond {
            Beyond::Chamber(other) => text![", next to ", other],
            _ if is_outer(self.model, chamber, facet) => text![", bounding the effective cone"],
            Beyond::Outside => text![", where the effective cone may end"],
            Beyond::Unseen => text![", with no chamber listed beyond"],
        };
        let evidence = self.model.rows.as_ref().map(|_| format!(": {}", facet_evidence(facet)));
        text![self.words.inequality(facet), beyond, evidence]
    }
}

/// The name under which the style sheet and the script know a kind of chamber.
pub fn kind(chamber: &Chamber) -> &'static str {
    match chamber.exceptional[..] {
        _ if !chamber.is_confirmed() => "candidate",
        [] => "movable",
        _ => "exceptional",
    }
}
