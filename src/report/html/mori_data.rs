//! The paper's Mori chamber data, which stand for the whole formula where that would fill pages.

use super::markup::{Typesetting, UNFOLDED, badge, fact_table, note, row, table};
use super::page::Page;
use crate::algebra::Automorphism;
use crate::model::{ChamberId, WallReading};
use crate::mori::{ChamberData, Curves, OuterWall, Verdict};
use crate::report::wording::{Fact, Text, class, counted, text};

const FLOPS: &str = "From the first side of a flop of <i>n</i><sub><i>k</i></sub> curves of class \
    <i>kC</i> to the second, the formula falls by the sum of <i>n</i><sub><i>k</i></sub>\
    ((<i>kt</i>)<sup>3</sup> − <i>kt</i>)/6, where <i>t</i> = <i>D</i>·<i>C</i>.";
const WALKED_FLOPS: &str = "Where <i>t</i> = <i>D</i>·<i>C</i> is negative, each of those curves takes \
    (<i>t</i><sup>3</sup> − <i>t</i>)/6 from the formula. A class beyond a wall or a symmetry is first brought back.";

impl Page<'_> {
    /// Whether the report opens with these data, and folds the chambers, walls and faces away.
    pub(super) fn is_abridged(&self) -> bool {
        let is_large =
            self.model.class_group.rank > 3 || self.model.birational.walls.len() > UNFOLDED;
        is_large && !self.leading_chambers().is_empty() || self.model.unlisted_data().is_some()
    }

    /// The data as a walk found them, where no chambers are listed.
    fn walked(&self, data: &ChamberData) -> String {
        let (notation, set) = (&self.words.notation, |text: Text| self.setting.text(text));
        let is_tabled =
            |fact: &Fact| ["Flopped curves", "Exceptional classes"].contains(&fact.label);
        let facts = self.words.mori_data().into_iter().filter(|fact| !is_tabled(fact));
        let flop =
            |own: &Curves| row([set(notation.linear(&own.class).into()), own.count.to_string()]);
        let map = |own: &Automorphism| notation.mapping(notation.image(&own.images));
        let wall = |own: &OuterWall| {
            let beyond = match &own.verdict {
                Verdict::Contraction { divisor, .. } => text!["contracts ", class(divisor)],
                Verdict::SymmetricFlop { map: own, .. } => {
                    text!["a flop to the same variety, by ", map(own)]
                }
                Verdict::Fibration => "a fibration: the effective cone ends".into(),
                Verdict::Flop => "a flop".into(),
            };
            row([set(notation.inequality(&own.curve).into()), set(beyond)])
        };
        let part = |heading: &str, noun: &str, columns: &[&str], rows: Vec<String>| match rows.len()
        {
            0 => String::new(),
            count => {
                format!("<h3>{heading}</h3>\n{}", table(&counted(count, noun), columns, &rows))
            }
        };
        let gluings = data.gluings.iter().map(|own| row([set(map(&own.map).into())]));
        fact_table(&self.setting.facts(facts))
            + &part(
                "Flops",
                "flop",
                &["D·C", "Curves of class C"],
                data.flops.iter().map(flop).collect(),
            )
            + &data.flops.first().map_or(String::new(), |_| note(WALKED_FLOPS))
            + &part(
                "Outer walls",
                "wall",
                &["Inequality", "Its wall"],
                data.walls.iter().map(wall).collect(),
            )
            + &part("Other symmetries", "symmetry", &["Map"], gluings.collect())
    }

    /// One formula, and the walls between movable chambers.
    pub(super) fn mori_data(&self) -> String {
        if let Some(mori) = self.model.unlisted_data() {
            return self.walked(&mori.data);
        }
        if !self.is_abridged() {
            return String::new();
        }
        let (model, leading) = (self.model, self.leading_chambers());
        let first = model.birational.nef.unwrap_or(leading[0]);
        let chamber = model.chamber(first);
        let share = match leading.len() {
            1 => "the only confirmed movable chamber".to_owned(),
            count => format!("one of {count} confirmed movable chambers"),
        };
        let images = if model.symmetry.is_some() { " up to the symmetries" } else { "" };
        let markup = format!(
            "<p>On the big classes of {}, {share}{images}:</p>\n{}",
            self.setting.text(first),
            self.display(Typesetting::Typeset, chamber),
        );
        let is_confirmed = |id: ChamberId| model.chamber(id).is_confirmed();
        let is_movable = |id: ChamberId| model.chamber(id).exceptional.is_empty();
        let walls = model.birational.walls.iter().filter(|wall| {
            let sides = [wall.from, wall.to];
            sides.into_iter().all(is_confirmed) && sides.iter().any(|id| leading.contains(id))
        });
        let flops: Vec<&WallReading> =
            walls.filter(|wall| is_movable(wall.from) && is_movable(wall.to)).collect();
        markup + &self.flops(&flops)
    }

    fn flops(&self, walls: &[&WallReading]) -> String {
        if walls.is_empty() {
            return String::new();
        }
        let line = |wall: &&WallReading| {
            let curves =
                self.words.flopped_curves(wall).unwrap_or_else(|| self.words.crossing(wall));
            row([
                self.setting.text(wall.from),
                self.setting.text(wall.to),
                self.setting.text(self.words.notation.linear(&wall.normal)),
                format!("{} {}", self.setting.text(curves), badge(wall.kind.mark)),
            ])
        };
        let rows: Vec<String> = walls.iter().map(line).collect();
        let has_counts = walls.iter().any(|wall| self.words.flopped_curves(wall).is_some());
        format!(
            "<h3>Walls between movable chambers</h3>\n{}{}",
            table(&counted(rows.len(), "wall"), &["From", "To", "D·C", "Curves"], &rows),
            if has_counts { note(FLOPS) } else { String::new() },
        )
    }
}
