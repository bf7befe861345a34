//! The finding in a few sentences, and what is still open.

use super::text::{agreeing, group, typeset, variety};
use super::{Fact, Span, Text, Wording, class, classes, counted, joined, some_of, text};
use crate::algebra::vector;
use crate::model::{Beyond, ChamberId, Face, Hull, Mark, Marked, NextClass, Note, RowSummary};
use crate::report::notation::{Expr, Symbol};
use std::collections::BTreeSet;

impl Wording<'_> {
    /// The names of the inputs.
    pub fn title(&self) -> String {
        match &self.model.provenance.inputs[..] {
            [] => "h0".to_owned(),
            [only] => only.name.clone(),
            // The other file is the table that the probe itself wrote.
            [variety, _] if self.model.provenance.variety.is_some() => variety.name.clone(),
            [first, others @ ..] => {
                format!("{} and {}", first.name, counted(others.len(), "other file"))
            }
        }
    }

    pub fn finding(&self) -> Text {
        let caveats = self.model.provenance.variety.as_ref().map_or(0, |origin| origin.caveats);
        let caveats = self.model.warnings.iter().take(caveats).map(|caveat| format!("{caveat} "));
        text![
            caveats.collect::<String>(),
            self.subject(),
            self.hodge_numbers(),
            " ",
            self.decomposition(),
            self.rows().map(|rows| text![" ", rows])
        ]
    }

    /// Those with which the first sentence on a probed variety ends, if it has any.
    fn hodge_numbers(&self) -> Option<String> {
        let description = &self.model.provenance.variety.as_ref()?.description;
        let (_, numbers) = description.split('.').next()?.split_once(", with ")?;
        Some(format!(" It has {numbers}."))
    }

    fn subject(&self) -> Text {
        let model = self.model;
        let variables = (0..model.variables.len()).map(|axis| self.notation.variable(axis));
        let classes =
            text![Expr::tuple_or_single(variables.collect()), " in ", group(&model.class_group)];
        let kind = match (&model.k3, model.calabi_yau) {
            (Some(_), _) => "K3 ",
            (None, true) => "Calabi–Yau ",
            (None, false) => "",
        };
        match model
            .dimension
            .filter(|_| !model.chambers.is_empty() || model.k3.is_some() || model.mori.is_some())
        {
            None => text!["No formula was found for the classes ", classes, "."],
            Some(dimension) => text![
                match (&model.rows, model.confirmed().next()) {
                    (None, _) => "The geometry is ",
                    _ if model.provenance.variety.is_some() => "The variety is ",
                    (_, None) if model.k3.is_none() && model.inner_cones().next().is_none() =>
                        "The table may be that of ",
                    _ => "The table fits ",
                },
                variety(kind, dimension),
                ", with classes ",
                classes,
                self.rival_dimension(),
                "."
            ],
        }
    }

    /// The end of the first sentence, where the dimension was inferred and another would do.
    fn rival_dimension(&self) -> Option<String> {
        self.model.notes.iter().find_map(|note| match note {
            Note::RivalDimension { dimension, beyond: Some(_) } => Some(format!(", but a variety of dimension {dimension} gives the same rows")),
            Note::RivalDimension { dimension, beyond: None } => Some(format!(", but the dimension was inferred, and a variety of dimension {dimension} may give the same rows")),
            _ => None,
        })
    }

    fn decomposition(&self) -> String {
        let model = self.model;
        let count = model.confirmed().count();
        let movable =
            model.confirmed().filter(|(_, chamber)| chamber.exceptional.is_empty()).count();
        let kinds = match count - movable {
            0 if count == 1 => ", which is movable".to_owned(),
            0 => ", all movable".to_owned(),
            _ if movable == 0 && count > 1 => ", all with exceptional classes".to_owned(),
            1 if count == 1 => ", which has exceptional classes".to_owned(),
            others => format!(": {movable} movable and {others} with exceptional classes"),
        };
        let chambers =
            counted(count, if model.rows.is_some() { "confirmed chamber" } else { "chamber" });
        let symmetry = model.symmetry.as_ref();
        let extent = match symmetry {
            Some(symmetry) if symmetry.fills && symmetry.infinite => {
                "Symmetries give infinitely many more, and together they fill the big cone."
            }
            Some(symmetry) if symmetry.fills => {
                "The images under symmetries fill the rest of the big cone."
            }
            Some(symmetry) if symmetry.infinite => {
                "Symmetries give infinitely many more, but perhaps not all."
            }
            _ => "That is not known to be the whole effective cone.",
        };
        match count {
            0 if let Some(mori) = &model.mori => match mori.closed {
                true => "Its Mori chamber data give h0 of every big class. The chambers are not listed.".to_owned(),
                false => "Its Mori chamber data give h0 on a part of the effective cone. The chambers are not listed.".to_owned(),
            },
            0 if model.k3.is_some() => "Its nef cone is round, or has more facets than are listed. Its intersection form gives h0 of every class.".to_owned(),
            0 if model.chambers.iter().any(|chamber| chamber.inner.is_some()) => {
                "No chamber is confirmed, but h0 is certain on an inner cone.".to_owned()
            }
            0 => "No chamber is confirmed.".to_owned(),
            _ if model.complete && model.k3.as_ref().is_none_or(|own| own.polyhedral) => format!("Its effective cone consists of {chambers}{kinds}."),
            _ => format!("It has {chambers}{kinds}. {extent}"),
        }
    }

    fn rows(&self) -> Option<String> {
        let rows = self.model.rows.as_ref()?;
        let total = counted(rows.total, "row");
        let has_formula = self.model.k3.is_some()
            || self.model.mori.is_some()
            || self.model.chambers.iter().any(|chamber| chamber.certain_cone().is_some());
        Some(match rows.explained {
            // Without a formula, the model gives only the origin.
            _ if !has_formula => format!("The table has {total}."),
            0 => format!("The table has {total}."),
            all if all == rows.total => format!("The formulae give all {total} exactly."),
            some => {
                let accounted = some + rows.suspects.len() + rows.unresolved_count;
                let zeros = match rows.total.saturating_sub(accounted) {
                    0 => String::new(),
                    zeros if some + zeros == rows.total => "; h0 is zero on the rest".to_owned(),
                    zeros => format!("; h0 is zero on {zeros} of the others"),
                };
                format!("The formulae give {some} of the {total} exactly{zeros}.")
            }
        })
    }

    /// The number of rows, and the box that holds them.
    pub fn extent(&self, rows: &RowSummary) -> Text {
        let range = |(axis, &(low, high)): (usize, &(i64, i64))| {
            let [low, high] = [low, high].map(|end| Expr::integer(&end.into()));
            low.related(Symbol::AtMost, self.notation.variable(axis)).related(Symbol::AtMost, high)
        };
        let ranges = rows.bounds.iter().take(self.model.class_group.rank).enumerate().map(range);
        text![format!("{} within ", rows.total), joined(ranges, ", ")]
    }

    /// The effective and movable cones, and the exceptional classes.
    pub fn cones(&self) -> Vec<Fact> {
        let layer = &self.model.birational;
        let fills = self.model.symmetry.as_ref().is_some_and(|own| own.fills);
        let cone = |label, hull: &Option<Marked<Hull>>| {
            let Some(Marked { mark, value: hull }) = hull else { return Vec::new() };
            let (verb, more) = match hull.whole {
                true => ("spanned by ", ""),
                false if fills => ("spanned by ", ", with their images under the symmetries"),
                false => ("contains ", ""),
            };
            let rays = Fact {
                label,
                text: text![verb, classes(&hull.rays, self.limit), more],
                mark: *mark,
            };
            let forms = hull.inequalities();
            let facets =
                some_of(forms.iter().map(|form| self.notation.inequality(form)), self.limit);
            let text = text![if hull.whole { "that is, " } else { "among its facets: " }, facets];
            let facets = (!forms.is_empty()).then_some(Fact { label: "", text, mark: *mark });
            [rays].into_iter().chain(facets).collect()
        };
        let confirmed = self.model.confirmed().flat_map(|(_, chamber)| &chamber.exceptional);
        let exceptional: BTreeSet<_> = confirmed.collect();
        let contracted =
            self.model.confirmed().find(|(_, chamber)| !chamber.exceptional.is_empty());
        let exceptional = contracted.and_then(|(id, _)| self.reading(id)).map(|reading| Fact {
            label: "Exceptional classes",
            text: some_of(exceptional.into_iter().map(|entries| class(entries)), self.limit),
            mark: reading.contraction.mark,
        });
        let cones = [
            cone("Effective cone", &layer.effective_cone),
            cone("Movable cone", &layer.movable_cone),
        ];
        let inner: Vec<_> = self.model.inner_cones().map(|(id, ..)| id).collect();
        let inner = (!inner.is_empty()).then(|| Fact {
            label: "Inner cones",
            text: text!["h0 is certain on a part of ", some_of(inner, self.limit)],
            mark: Mark::Verified,
        });
        let others = [exceptional, inner, self.bounds()];
        cones.into_iter().flatten().chain(others.into_iter().flatten()).collect()
    }

    /// One sentence for each kind of thing that is not settled; none if all is.
    pub fn unresolved(&self) -> Vec<Text> {
        let warnings = self.model.warnings.iter().map(|warning| typeset(warning));
        let boundary = self.candidate_faces().or_else(|| self.open_boundary());
        let others = [self.candidates(), self.unseen(), boundary, self.stray_rows()];
        let mut open: Vec<Text> = others.into_iter().flatten().collect();
        if open.is_empty() && !self.model.is_closed_off() {
            open.push("The effective cone is not closed off.".into());
        }
        warnings.chain(open).chain(self.suspect_rows()).chain(self.wrong_groups()).collect()
    }

    /// The classes to compute next, under their reasons, the most useful first.
    pub fn next_classes(&self) -> Vec<(Text, Text)> {
        let mut groups: Vec<(&str, Vec<Text>)> = Vec::new();
        for NextClass { class: entries, reason } in self.model.rows.iter().flat_map(|own| &own.next)
        {
            // With a hyphen for the minus sign, so that it can be pasted into a program.
            let class = Span::Unbroken(vector::show(entries)).into();
            match groups.iter_mut().find(|(other, _)| other == reason) {
                Some((_, members)) => members.push(class),
                None => groups.push((reason, vec![class])),
            }
        }
        let worded =
            |(reason, members): (&str, Vec<Text>)| (typeset(reason), joined(members, ", "));
        groups.into_iter().map(worded).collect()
    }

    fn candidates(&self) -> Option<Text> {
        let open = self.chambers().filter(|(_, chamber)| !chamber.is_confirmed());
        self.only_candidates(open.map(|(id, _)| Span::Chamber(id)).collect())
    }

    fn candidate_faces(&self) -> Option<Text> {
        // A symmetry may give the values that the face's own rows are too few for.
        let is_withheld = |face: &Face| {
            let middle =
                vector::resized(&face.cone.interior_point(), self.model.class_group.width());
            !face.is_confirmed() && self.model.evaluate(&middle).h0.is_none()
        };
        let open = (0..).zip(&self.model.faces).filter(|(_, face)| is_withheld(face));
        let sentence = self.only_candidates(open.map(|(index, _)| Span::Face(index)).collect())?;
        Some(text!["On the boundary, ", sentence])
    }

    fn open_boundary(&self) -> Option<Text> {
        let gap = class(self.boundary_gaps().first()?);
        Some(text!["On part of the boundary h0 is not determined, for instance at ", gap, "."])
    }

    fn only_candidates(&self, names: Vec<Span>) -> Option<Text> {
        let verdict = agreeing(
            names.len(),
            " is only a candidate: its formula or extent may be wrong.",
            " are only candidates: their formulae or extents may be wrong.",
        );
        (!names.is_empty()).then(|| text![some_of(names, self.limit), verdict])
    }

    fn unseen(&self) -> Option<Text> {
        if self.model.is_closed_off() {
            return None;
        }
        let facets = self.model.confirmed().flat_map(|(id, chamber)| {
            let unseen = chamber.facets.iter().filter(|facet| facet.beyond == Beyond::Unseen);
            unseen.map(move |facet| (id, &facet.normal))
        });
        let named = |(id, normal): (ChamberId, &Vec<_>)| {
            text![self.notation.equation(normal), " (", id, ")"]
        };
        let list = some_of(facets.map(named), self.limit);
        (!list.is_empty()).then(|| text!["No chamber is listed beyond ", list, "."])
    }

    fn stray_rows(&self) -> Option<Text> {
        let rows = self.model.rows.as_ref().filter(|rows| rows.unresolved_count > 0)?;
        let smallest: Vec<_> =
            rows.unresolved.iter().take(3).map(|row| class(&row.class)).collect();
        Some(text![
            "No confirmed formula covers ",
            counted(rows.unresolved_count, "row"),
            " with sections",
            (!smallest.is_empty()).then(|| {
                let lead = if smallest.len() < rows.unresolved_count { ", such as " } else { ": " };
                text![lead, some_of(smallest, 3)]
            }),
            "."
        ])
    }

    fn wrong_groups(&self) -> Option<Text> {
        let rows = Some(self.model.euler_suspects()).filter(|rows| !rows.is_empty())?;
        Some(text![
            "The Euler characteristic is not that of the nef cone in ",
            counted(rows.len(), "row"),
            ", so some group is wrong at ",
            some_of(rows.iter().map(|row| class(&row.class)), self.limit),
            "."
        ])
    }

    fn suspect_rows(&self) -> Option<Text> {
        let count = Some(self.model.suspects().len()).filter(|&count| count > 0)?;
        let rest = agreeing(
            count,
            " contradicts the formulae and was not used as evidence. Compute it again.",
            " contradict the formulae and were not used as evidence. Compute them again.",
        );
        Some(text![counted(count, "suspect row"), rest])
    }
}
