//! The paper's Mori chamber data, which stand for the whole formula where that would fill pages.

use super::markup::{Typesetting, UNFOLDED, badge, fact_table, note, row, table};
use super::page::Page;
use crate::model::{ChamberId, WallReading};
use crate::report::wording::{DATA_RULE, DataTable, NO_PICTURE, Text, counted};

const FLOPS: &str = "From the first side of a flop of <i>n</i><sub><i>k</i></sub> curves of class \
    <i>kC</i> to the second, the formula falls by the sum of <i>n</i><sub><i>k</i></sub>\
    ((<i>kt</i>)<sup>3</sup> − <i>kt</i>)/6, where <i>t</i> = <i>D</i>·<i>C</i>.";

impl Page<'_> {
    /// Whether the report opens with these data, and folds the chambers, walls and faces away.
    pub(super) fn is_abridged(&self) -> bool {
        let is_large =
            self.model.class_group.rank > 3 || self.model.birational.walls.len() > UNFOLDED;
        is_large && !self.leading_chambers().is_empty() || self.model.leading_data().is_some()
    }

    pub(super) fn mori_data(&self) -> String {
        let grounds = fact_table(&self.setting.facts(self.words.mori_grounds()));
        let Some(data) = self.words.written_data() else { return self.listed_data() + &grounds };
        let typeset = |text: Text| Typesetting::Typeset.text(text);
        let steps: String =
            data.steps.into_iter().map(|own| format!("<li>{}\n", typeset(own))).collect();
        let tables = data.tables.into_iter().map(|DataTable { title, headings, rows }| {
            let rows: Vec<String> =
                rows.into_iter().map(|own| row(own.map(|cell| self.setting.text(cell)))).collect();
            format!("<h3>{title}</h3>\n{}", table(&counted(rows.len(), "line"), &headings, &rows))
        });
        format!(
            "<p>{}</p>\n{}<p>{DATA_RULE}</p>\n<ol>\n{steps}</ol>\n{grounds}{}{}",
            typeset(data.opening),
            self.equation(Typesetting::Typeset, &data.euler, ""),
            tables.collect::<String>(),
            self.model.unlisted_data().map(|_| note(NO_PICTURE)).unwrap_or_default(),
        )
    }

    /// One formula, and the walls between movable chambers.
    fn listed_data(&self) -> String {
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
