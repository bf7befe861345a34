//! The model in plain text. Long lists are cut or counted, so the length has a fixed bound.

mod screen;

use super::wording::{
    Fact, Span, Text, Wording, class, classes, counted, evidence, face_cone, family, hole_family,
    joined, place, some_of, tally, text, typeset, wall_counts,
};
use crate::model::{ChamberId, Mark, Model};
use screen::Screen;

/// Up to this many chambers, walls, faces or suspect rows are all shown.
const LISTED: usize = 12;
/// The confirmed chambers that stand for a longer list, and likewise the candidates.
const SAMPLE: usize = 3;
/// The most items of a list within a sentence.
const INLINE: usize = 8;
/// The values and simplices that the search for holes may look at.
const HOLE_BUDGET: usize = 500;
const LABEL_WIDTH: usize = 14;
const LONG_LABEL_WIDTH: usize = 21;

/// What a geometer wants to see first, as lines of plain text.
pub fn summary(model: &Model) -> String {
    let mut summary = Summary { words: Wording::new(model, INLINE), screen: Screen::default() };
    summary.screen.line("", &summary.words.finding());
    let overview = summary.words.cones().into_iter().chain(summary.words.euler_check());
    summary.screen.facts(2, LONG_LABEL_WIDTH, overview);
    if let Some(origin) = summary.words.origin() {
        summary.screen.gap();
        summary.screen.line("", &origin);
    }
    summary.section("K3 lattice", summary.words.lattice());
    summary.section("Mori chamber data", summary.words.mori_data());
    summary.chambers();
    summary.walls();
    summary.faces();
    summary.holes();
    summary.section("Symmetry", summary.words.symmetry());
    summary.section("A guess at the Cox ring", summary.words.ring());
    summary.screen.legend();
    summary.limits();
    summary.suspects();
    summary.unresolved();
    summary.next_classes();
    summary.screen.finish()
}

struct Summary<'a> {
    words: Wording<'a>,
    screen: Screen,
}

impl Summary<'_> {
    fn chambers(&mut self) {
        let all: Vec<_> = self.words.chambers().collect();
        if all.len() <= LISTED {
            return all.iter().for_each(|&(id, _)| self.chamber(id, true));
        }
        let families = tally(all.iter().map(|(_, chamber)| family(chamber)));
        let counts = families.iter().map(|((_, name), count)| format!("{count} {name}"));
        let lead = format!("{} chambers: ", all.len());
        self.screen.gap();
        self.screen
            .line("", &text![lead, joined(counts, ", "), ". Some follow; the report has all."]);
        let (confirmed, candidates): (Vec<_>, Vec<_>) =
            all.iter().copied().partition(|(_, chamber)| chamber.is_confirmed());
        let first_of =
            |kind: &(usize, String)| confirmed.iter().find(|(_, chamber)| family(chamber) == *kind);
        let typical = families.keys().filter_map(first_of).take(SAMPLE);
        for &(id, _) in typical.chain(candidates.iter().take(SAMPLE)) {
            self.chamber(id, false);
        }
    }

    fn chamber(&mut self, id: ChamberId, with_numbers: bool) {
        let (words, screen) = (&self.words, &mut self.screen);
        let chamber = words.model.chamber(id);
        let status = (!chamber.is_confirmed()).then_some("CANDIDATE; ");
        let rays = text!["rays ", classes(chamber.rays(), INLINE)];
        screen.gap();
        let proof = words.proof(chamber).map(|proof| text![proof, "; "]);
        let heading = text![status, proof, rays, "; ", words.role(id)];
        screen.marked(&format!("{:<3} ", id.to_string()), heading, words.role_mark(id));
        let formula = words.notation.formula(&chamber.formula);
        screen.marked("    h0 = ", formula.into(), words.standing(id));
        let lead = |label: &str| format!("    {label:LABEL_WIDTH$}");
        screen.facts(4, LABEL_WIDTH, words.inner_cone(id));
        if chamber.is_confirmed() {
            let facts = words.contraction(id).into_iter().chain(words.subtraction(id));
            screen.facts(4, LABEL_WIDTH, facts.chain(words.transient(id)));
        }
        if chamber.is_confirmed() && with_numbers {
            let numbers = words.volume(id).into_iter().chain(words.characteristic_classes(id));
            screen.facts(4, LABEL_WIDTH, numbers.chain(words.anticanonical(id)));
        }
        if words.model.rows.is_some() {
            screen.line(&lead("Evidence"), &evidence(&chamber.evidence));
        }
        if !chamber.evidence.open.is_empty() {
            let reasons = chamber.evidence.open.iter().map(|reason| typeset(reason));
            screen.line(&lead("Open"), &joined(reasons, "; "));
        }
    }

    fn walls(&mut self) {
        let walls = &self.words.model.birational.walls;
        let Some(mark) = walls.iter().map(|wall| wall.kind.mark).max() else { return };
        if walls.len() > LISTED {
            self.screen.gap();
            return self.screen.marked("", wall_counts(walls).into(), mark);
        }
        self.screen.heading("Walls");
        let sides = column(walls.iter().map(|wall| format!("{} | {}", wall.from, wall.to)));
        let equations =
            column(walls.iter().map(|wall| self.words.notation.equation(&wall.normal).to_string()));
        for ((wall, sides), equation) in walls.iter().zip(sides).zip(equations) {
            let lead = format!("  {sides}{equation}");
            self.screen.marked(&lead, self.words.crossing(wall), wall.kind.mark);
        }
    }

    fn faces(&mut self) {
        let model = self.words.model;
        if model.faces.len() > LISTED {
            let readings = model.birational.faces.iter().map(|reading| &reading.iitaka_dimension);
            let mark = readings.clone().map(|dimension| dimension.mark).max();
            let dimensions = tally(readings.map(|dimension| dimension.value));
            let counts = dimensions.iter().map(|(dimension, count)| match dimension {
                Some(dimension) => format!(", {count} of Iitaka dimension {dimension}"),
                None => format!(", {count} without sections"),
            });
            let counts = text![counted(model.faces.len(), "boundary face"), joined(counts, "")];
            self.screen.gap();
            return self.screen.marked("", counts, mark.unwrap_or(Mark::Verified));
        }
        if !model.faces.is_empty() {
            self.screen.heading("Boundary of the effective cone");
        }
        for (index, face) in model.faces.iter().enumerate() {
            let confirmed = face.is_confirmed();
            let line = text![
                face_cone(face, INLINE),
                ": h0 = ",
                self.words.notation.formula(&face.formula),
                joined(face.evidence.open.iter().map(|reason| text!["; ", typeset(reason)]), ""),
            ];
            let mark = if confirmed { Mark::Verified } else { Mark::Candidate };
            self.screen.marked(&format!("  {:<4}", Span::Face(index).to_string()), line, mark);
            self.screen.facts(6, 0, self.words.fibration(index).filter(|_| confirmed));
        }
    }

    fn holes(&mut self) {
        let holes = self.words.model.holes_within(HOLE_BUDGET);
        if !holes.families.is_empty() {
            self.screen.heading("Holes");
            self.screen.line("  ", &self.words.holes(&holes, true));
            self.screen.line("  ", &some_of(holes.families.iter().map(hole_family), SAMPLE));
        }
    }

    fn section(&mut self, heading: &str, facts: Vec<Fact>) {
        if !facts.is_empty() {
            self.screen.heading(heading);
            self.screen.facts(2, LONG_LABEL_WIDTH, facts);
        }
    }

    fn limits(&mut self) {
        let limits = &self.words.model.birational.limits;
        if !limits.is_empty() && !self.words.model.chambers.is_empty() {
            self.screen.gap();
            self.screen.line("Limits: ", &joined(limits.iter().map(String::as_str), " "));
        }
    }

    fn suspects(&mut self) {
        let all = self.words.model.suspects();
        let shown = &all[..all.len().min(LISTED)];
        match shown.len() {
            0 => return,
            count if count == all.len() => self.screen.heading("Suspect rows"),
            count => {
                self.screen.heading(&format!("Suspect rows (the first {count} of {})", all.len()))
            }
        }
        let places =
            column(shown.iter().map(|suspect| text![place(&suspect.location)].to_string()));
        let rows = column(shown.iter().map(|suspect| class(&suspect.class).to_string()));
        for ((suspect, place), row) in shown.iter().zip(places).zip(rows) {
            let values = format!("h0 = {}, predicted {}", suspect.h0, suspect.predicted);
            self.screen.line(&format!("  {place}{row}"), &Span::Unbroken(values).into());
        }
    }

    fn unresolved(&mut self) {
        let open: Vec<Text> = self.words.unresolved();
        if !open.is_empty() {
            self.screen.heading("Unresolved");
        }
        open.iter().for_each(|sentence| self.screen.line("  - ", sentence));
    }

    fn next_classes(&mut self) {
        let groups = self.words.next_classes();
        if !groups.is_empty() {
            self.screen.heading("Classes to compute next");
        }
        for (reason, classes) in groups {
            self.screen.line("  - ", &text![classes, ": ", reason]);
        }
    }
}

/// The cells padded to one width, with a gap after each.
fn column(cells: impl Iterator<Item = String>) -> Vec<String> {
    let cells: Vec<String> = cells.collect();
    let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
    cells.iter().map(|cell| format!("{cell:width$}  ")).collect()
}
