//! The tables of walls, faces, suspect and unresolved rows, and of a comparison.

use super::markup::{Typesetting, badge, face_anchor, folded, label, note, open_table, row, table};
use super::page::Page;
use crate::compare::{Comparison, ComparisonItem, Verdict};
use crate::model::{Face, Mark, Row, Suspect, WallKind, WallReading};
use crate::report::notation::escape_markup;
use crate::report::wording::{
    Text, class, classes, counted, evidence, face_cone, facet_evidence, joined, place, text,
    typeset, wall_counts,
};

/// The most rows of the user's table that one list shows; model.json holds every suspect.
const MAX_ROWS: usize = 2000;

const JUMPS: &str = "Across a flop, the polynomials in <i>D</i> change as stated from the first \
    side to the second. <i>C</i> is the class of the flopped curves.";

impl Page<'_> {
    pub(super) fn walls(&self) -> String {
        let walls = &self.model.birational.walls;
        if walls.is_empty() {
            return String::new();
        }
        let headings = ["Equation", "Rays", "Sides", "Type", "Evidence"];
        let rows: Vec<String> = walls.iter().map(|wall| self.wall(wall)).collect();
        let is_flop =
            |wall: &WallReading| matches!(wall.kind.value, WallKind::Small { flop: Some(_) });
        let jumps = if walls.iter().any(is_flop) { note(JUMPS) } else { String::new() };
        jumps + &self.details(&wall_counts(walls), &headings, &rows)
    }

    /// A table that starts folded if it is long, or if the Mori chamber data stand for it.
    fn details(&self, title: &str, headings: &[&str], rows: &[String]) -> String {
        match self.is_abridged() {
            true => folded(title, &open_table(headings, rows)),
            false => table(title, headings, rows),
        }
    }

    fn wall(&self, wall: &WallReading) -> String {
        let facets = &self.model.chamber(wall.from).facets;
        let facet = facets.iter().find(|facet| facet.normal == wall.normal);
        let order = match wall.jump_order.value {
            0 => "the volumes have the same formula".to_owned(),
            order => format!("the volumes differ at order {order}"),
        };
        let set = |text: Text| self.setting.text(text);
        row([
            set(self.words.notation.equation(&wall.normal).into()),
            set(classes(&wall.rays, self.words.limit)),
            format!("<span>{}</span>", set(text![wall.from, " | ", wall.to])),
            format!("{} {}", set(self.words.crossing(wall)), badge(wall.kind.mark)),
            set(text![facet.map(|facet| facet_evidence(facet) + "; "), order]),
        ])
    }

    pub(super) fn faces(&self) -> String {
        let faces = &self.model.faces;
        let rows: Vec<String> =
            (0..).zip(faces).map(|(index, face)| self.face(index, face)).collect();
        if rows.is_empty() {
            return String::new();
        }
        let headings = ["Face", "Classes", "h⁰", "Fibration", "Evidence"];
        self.details(&counted(faces.len(), "face"), &headings, &rows)
    }

    fn face(&self, index: usize, face: &Face) -> String {
        let status = if face.is_confirmed() { "" } else { badge(Mark::Candidate) };
        let fibration = self.words.fibration(index);
        let open = face.evidence.open.iter().map(|reason| text!["; ", typeset(reason)]);
        let formula = self.setting.text(self.words.notation.formula(&face.formula));
        row([
            format!("<b id={}>{}</b>", face_anchor(index), label('F', index)),
            self.setting.text(face_cone(face, self.words.limit)),
            format!("<div class=formula>{formula} {status}</div>"),
            fibration.map_or(String::new(), |fact| {
                format!("{} {}", self.setting.text(fact.text), badge(fact.mark))
            }),
            self.setting.text(text![evidence(&face.evidence), joined(open, "")]),
        ])
    }

    pub(super) fn suspects(&self) -> String {
        let suspects = self.model.suspects();
        let line = |suspect: &Suspect| {
            let [h0, predicted] = [&suspect.h0, &suspect.predicted].map(ToString::to_string);
            row([
                escape_markup(&place(&suspect.location)),
                self.setting.text(class(&suspect.class)),
                h0,
                predicted,
            ])
        };
        let headings = ["Place", "Class", "h⁰ in the table", "Predicted"];
        let others = self.model.euler_suspects().iter().map(|own| {
            let [chi, predicted] = [&own.chi, &own.predicted].map(ToString::to_string);
            row([
                escape_markup(&place(&own.location)),
                self.setting.text(class(&own.class)),
                chi,
                predicted,
            ])
        });
        excerpt(suspects.len(), &headings, suspects.iter().map(line))
            + &excerpt(others.len(), &["Place", "Class", "χ in the table", "Predicted"], others)
    }

    pub(super) fn unresolved_rows(&self) -> String {
        let Some(rows) = &self.model.rows else { return String::new() };
        let line = |line: &Row| row([self.setting.text(class(&line.class)), line.h0.to_string()]);
        excerpt(rows.unresolved_count, &["Class", "h⁰"], rows.unresolved.iter().map(line))
    }
}

/// The first of `total` rows.
pub(super) fn excerpt(
    total: usize,
    headings: &[&str],
    rows: impl Iterator<Item = String>,
) -> String {
    let rows: Vec<String> = rows.take(MAX_ROWS).collect();
    let shown = table(&counted(rows.len(), "row"), headings, &rows);
    match rows.len() {
        0 => String::new(),
        count if count >= total => shown,
        count => note(&format!("The first {count} of {total} are listed.")) + &shown,
    }
}

/// The outcome of a comparison, as a sentence to follow the finding.
pub(super) fn verdict(comparison: &Comparison) -> Text {
    let outcome = match comparison.count(Verdict::Differs) {
        0 => "finds no contradiction".to_owned(),
        count => format!("finds {}", counted(count, "contradiction")),
    };
    format!("The comparison with {} {outcome}.", comparison.other).into()
}

pub(super) fn comparison(comparison: &Comparison) -> String {
    let basis = comparison
        .basis
        .as_ref()
        .map(|images| text![", whose basis classes are taken to ", classes(images, usize::MAX)]);
    let against = Typesetting::Plain.text(text!["Against ", comparison.other.as_str(), basis, "."]);
    let groups = [
        (Verdict::Differs, "Differs", "Confirmed results contradict each other."),
        (Verdict::BeyondReach, "Beyond reach", "One side has no result; this is no contradiction."),
        (Verdict::Agrees, "Agrees", "Both sides say the same."),
    ];
    let group = |(verdict, heading, meaning): (Verdict, &str, &str)| {
        let items = comparison.items().iter().filter(|item| item.verdict == verdict);
        let line = |item: &ComparisonItem| {
            let witness = item.witness.as_ref().map(|witness| text!["; witness ", class(witness)]);
            row([
                escape_markup(&item.name),
                Typesetting::Plain.text(text![typeset(&item.detail), witness]),
            ])
        };
        match excerpt(items.clone().count(), &["Item", "Detail"], items.map(line)) {
            rows if rows.is_empty() => rows,
            rows => format!("<h3>{heading}</h3>\n{}{rows}", note(meaning)),
        }
    };
    format!("<p>{against}</p>\n{}", groups.map(group).concat())
}
