//! The whole of h0 as one formula by cases. Only confirmed results enter it.
//!
//! Of many chambers, only the movable ones are written out.

use super::markup::{Typesetting, badge, folded, note};
use super::page::Page;
use crate::algebra::{Quasipolynomial, vector};
use crate::model::{Chamber, ChamberId, Mark};
use crate::report::notation::{Expr, Symbol};
use crate::report::wording::{Span, Text, counted, face_cone, joined, outer_forms, text};

/// The most chambers that get a line each, and likewise the most faces.
const CASES: usize = 14;

const SCOPE: &str = "A chamber’s formula holds for the big classes of the closed chamber, so \
    neighbours agree on their wall; its inequalities give exactly those classes. The other \
    effective classes lie on the boundary faces, which are taken without their apex.";

impl Page<'_> {
    pub(super) fn cases(&self) -> String {
        let (model, words) = (self.model, &self.words);
        let certain = |(id, own): (ChamberId, &Chamber)| own.certain_cone().map(|_| id);
        let all: Vec<ChamberId> = words.chambers().filter_map(certain).collect();
        let mut shown = if all.len() > CASES { self.leading_chambers() } else { all.clone() };
        shown.truncate(CASES);
        if shown.is_empty() {
            return String::new();
        }
        let mut lines = Vec::new();
        for (id, chamber) in model.confirmed().filter(|(id, _)| shown.contains(id)) {
            let region = joined(words.big_classes(chamber, &chamber.cone), ", ");
            lines.push(line(
                self.typeset(Typesetting::Typeset, &chamber.formula),
                id.into(),
                region,
            ));
        }
        for (id, chamber, cone) in model.inner_cones().filter(|(id, ..)| shown.contains(id)) {
            let region = joined(words.big_classes(chamber, cone), ", ");
            lines.push(line(
                self.typeset(Typesetting::Typeset, &chamber.formula),
                text!["inner cone of ", id],
                region,
            ));
        }
        if all.len() > shown.len() {
            let others = counted(all.len() - shown.len(), "other chamber");
            let value = format!("see the <a href=\"#chambers\">{others}</a>");
            lines.push(line(value, Text::default(), "their big classes".into()));
        }
        let faces = (0..).zip(&model.faces).filter(|(_, face)| face.is_confirmed());
        match faces.clone().count() {
            ..=CASES => lines.extend(faces.map(|(index, face)| {
                let cone = face_cone(face, words.limit);
                line(
                    self.typeset(Typesetting::Typeset, &face.formula),
                    Span::Face(index).into(),
                    cone,
                )
            })),
            count => {
                let link = format!("<a href=\"#faces\">{}</a>", counted(count, "boundary face"));
                lines.push(line(format!("see the {link}"), Text::default(), "not big".into()));
            }
        }
        let constant = |value: u32, region: Text| {
            line(Expr::Number(value.into()).mathml(), Text::default(), region)
        };
        lines.push(constant(1, "the trivial class".into()));
        if !model.class_group.torsion.is_empty() {
            lines.push(constant(0, "other torsion classes".into()));
        }
        let outside = outer_forms(model)
            .into_iter()
            .map(|form| words.notation.balanced(&vector::neg(form), Symbol::Above));
        match model.outer_forms().count() {
            _ if model.complete => lines.push(constant(0, "outside the effective cone".into())),
            0 => {}
            _ => lines.push(constant(0, joined(outside, " or "))),
        }
        if let Some(symmetry) = &model.symmetry {
            let value = "its value after a <a href=\"#symmetry\">symmetry</a>".to_owned();
            lines.push(line(value, Text::default(), "if that leads to a case above".into()));
            lines.extend(symmetry.fills.then(|| constant(0, "outside the closed big cone".into())));
        }
        if model.k3.is_some() && model.faces.is_empty() {
            let value = "by <a href=\"#lattice\">the lattice</a>".to_owned();
            lines.push(line(value, Text::default(), "elsewhere".into()));
        } else if model.leading_data().is_some() {
            let value =
                "by <a href=\"#data\">the Mori chamber data</a>, if they reach it".to_owned();
            lines.push(line(value, Text::default(), "elsewhere".into()));
        } else if !model.is_closed_off() || !words.boundary_gaps().is_empty() {
            let value = "<a href=\"#unresolved\">not determined</a>".to_owned();
            lines.push(line(value, Text::default(), "elsewhere".into()));
        }
        let cases = format!(
            "<div class=cases><div>{}</div><div class=brace><i></i><i></i><i></i><i></i></div>\
             <table>\n{}</table></div>\n{}",
            Typesetting::Typeset.text(text![self.left_side()]),
            lines.concat(),
            note(SCOPE)
        );
        if self.is_abridged() { folded("All cases", &cases) } else { cases }
    }

    /// `h⁰(a, b) =`.
    fn left_side(&self) -> Expr {
        let name = Expr::letter('h').power(0);
        Expr::Row(vec![name, self.words.notation.coordinates(), Expr::Symbol(Symbol::Equals)])
    }

    /// A chamber's formula as an equation. A candidate's mark is a part of what people copy.
    pub(super) fn display(&self, setting: Typesetting, chamber: &Chamber) -> String {
        let mark = if chamber.is_confirmed() { "" } else { badge(Mark::Candidate) };
        self.equation(setting, &chamber.formula, mark)
    }

    pub(super) fn equation(
        &self,
        setting: Typesetting,
        formula: &Quasipolynomial,
        mark: &str,
    ) -> String {
        format!(
            "<div class=display><div>{}</div><div class=formula>{} {mark}</div></div>\n",
            setting.text(self.left_side()),
            self.typeset(setting, formula),
        )
    }

    /// A formula, with its definitions on a line of their own.
    fn typeset(&self, setting: Typesetting, function: &Quasipolynomial) -> String {
        let formula = self.words.notation.formula(function);
        let definitions = setting.text(joined(formula.definitions(), "; "));
        match (setting.text(formula.body), definitions.as_str()) {
            (body, "") => body,
            (body, _) => format!("{body}<div class=where>where {definitions}</div>"),
        }
    }
}

fn line(value: String, name: Text, region: Text) -> String {
    let [name, region] = [name, region].map(|text| Typesetting::Typeset.text(text));
    format!("<tr><td class=formula>{value}<td>{name}<td>{region}\n")
}
