//! report.html: one file with no outside reference, which reads as well without its script.

mod cases;
mod chambers;
mod divisors;
mod explore;
pub(crate) mod index;
mod markup;
mod mori_data;
mod page;
mod tables;

use super::ReportOptions;
use super::notation::escape_markup;
use super::plot::Figure;
use super::wording::{Span, Text, Wording, some_of, text, typeset};
use crate::compare::Comparison;
use crate::model::Model;
use markup::{Typesetting, document, fact_row, fact_table, note, open_table, row};
use page::Page;

/// The most items of a list within a sentence.
const INLINE: usize = 24;
/// With more chambers than this, only the leading formulae are typeset, to keep the page quick.
const TYPESET_CHAMBERS: usize = 60;

const MARKS: &str = "<b>Verified</b> marks an exact identity or computation on confirmed formulae. \
    An <b>interpretation</b> is what the theory makes of them; <i>h</i><sup>0</sup> alone does not prove \
    it. <b>Candidate</b> marks what rests on a formula or facet that the rows do not establish.";

const NEXT: &str = "The most useful come first, and more may be needed after them. \
    <code>moriscope suggest</code> prints these and any number more, in the form that your program reads.";

pub(super) fn page(
    model: &Model,
    comparison: Option<&Comparison>,
    figures: &[Figure],
    options: &ReportOptions,
) -> String {
    let setting = if model.chambers.len() <= TYPESET_CHAMBERS {
        Typesetting::Typeset
    } else {
        Typesetting::Plain
    };
    let page = Page { words: Wording::new(model, INLINE), model, setting };
    // The graph of the movable chambers shows no cone, so a slice goes with it.
    let leading = if figures.first().is_some_and(Figure::is_movable_graph) { 2 } else { 1 };
    let leading = leading + usize::from(figures.get(leading).is_some_and(Figure::is_detail));
    let (main_figures, other_figures) = figures.split_at(figures.len().min(leading));
    let comparison_section = comparison.map(tables::comparison).unwrap_or_default();
    let is_contradicted = comparison.is_some_and(|own| !own.is_consistent());
    let [first, last] = placed(comparison_section, is_contradicted);
    let explorer = page.explorer();
    let script = if explorer.is_empty() { String::new() } else { explore::script(model) };
    // The divisors and the group are parts of the Mori chamber data.
    let symmetry = fact_table(&setting.facts(page.words.symmetry()));
    let [early_symmetry, late_symmetry] = placed(symmetry, page.is_abridged());
    let [early_divisors, late_divisors] = placed(page.rigid_divisors(), page.is_abridged());
    let sections = [
        ("comparison", "What differs", first),
        ("unresolved", "What is unresolved", page.unresolved(is_contradicted)),
        ("lattice", "The K3 lattice", fact_table(&setting.facts(page.words.lattice()))),
        ("data", "Mori chamber data", page.mori_data()),
        ("divisors", "Rigid divisors", early_divisors),
        ("symmetry", "Symmetry", early_symmetry),
        ("formula", "The formula", page.cases()),
        ("explore", "Explore", explorer),
        ("divisors", "Rigid divisors", late_divisors),
        ("holes", "Holes", page.holes()),
        ("higher", "Higher cohomology", page.higher_groups()),
        ("pictures", "More pictures", other_figures.iter().map(figure).collect()),
        ("symmetry", "Symmetry", late_symmetry),
        ("walls", "Walls", page.walls()),
        ("chambers", "Chambers", page.chambers()),
        ("faces", "Boundary faces", page.faces()),
        ("ring", "A guess at the Cox ring", page.ring()),
        ("suspects", "Suspect rows", page.suspects()),
        ("rows", "Unresolved rows", page.unresolved_rows()),
        ("comparison", "Comparison", last),
        ("limits", "How to read this", page.limits()),
        ("input", "Input", page.provenance()),
    ];
    let sections = sections.iter().filter(|(_, _, content)| !content.is_empty());
    let title = options.title.clone().unwrap_or_else(|| page.words.title());
    let mut body = format!("<h1>Mori chambers <em>{}</em></h1>\n<nav>", escape_markup(&title));
    body.extend(options.is_in_survey.then_some("<a href=\"../index.html\">↑ The survey</a> "));
    body.extend(
        sections.clone().map(|(id, heading, _)| format!("<a href=\"#{id}\">{heading}</a> ")),
    );
    let finding = match comparison.map(tables::verdict) {
        Some(verdict) if is_contradicted => text![verdict, " ", page.words.finding()],
        Some(verdict) => text![page.words.finding(), " ", verdict],
        None => page.words.finding(),
    };
    body += &format!("</nav>\n<p class=finding>{}</p>\n", Typesetting::Typeset.text(finding));
    body.extend(page.words.origin().map(|origin| format!("<p>{}</p>\n", setting.text(origin))));
    body += &fact_table(&setting.facts(page.words.cones()));
    body.extend(main_figures.iter().map(figure));
    body.extend(sections.map(|(id, heading, content)| {
        format!("<section id={id}>\n<h2>{heading}</h2>\n{content}</section>\n")
    }));
    document(&format!("Mori chambers: {title}"), &body, &script)
}

/// The content in the first of two places, or else in the second.
fn placed(content: String, is_early: bool) -> [String; 2] {
    if is_early { [content, String::new()] } else { [String::new(), content] }
}

fn figure(Figure { file_name, caption, svg }: &Figure) -> String {
    let caption = Typesetting::Plain.text(typeset(caption));
    format!("<!--{file_name}-->\n<figure>\n{svg}<figcaption>{caption}</figcaption>\n</figure>\n")
}

impl Page<'_> {
    fn unresolved(&self, is_contradicted: bool) -> String {
        let mut open = self.words.unresolved();
        if is_contradicted {
            open.insert(0, "The two sides of the comparison cannot both be right.".into());
        }
        if open.is_empty() {
            let faces =
                self.model.faces.iter().enumerate().filter(|(_, face)| !face.is_confirmed());
            let faces = some_of(faces.map(|(index, _)| Span::Face(index)), INLINE);
            let limits = "within <a href=\"#limits\">the limits of the method</a>";
            return match faces.is_empty() {
                true => format!("<p>Nothing, {limits}.</p>\n"),
                false => format!(
                    "<p>No value, {limits}. The formulae listed for {} are only candidates, and \
                     are not used: other results give the values there.</p>\n",
                    self.setting.text(faces)
                ),
            };
        }
        format!(
            "<div class=alert>\n{}</div>\n{}",
            Typesetting::Typeset.list(open),
            self.next_classes()
        )
    }

    fn next_classes(&self) -> String {
        let line = |(reason, classes): (Text, Text)| {
            row([classes, reason].map(|own| self.setting.text(own)))
        };
        let rows: Vec<String> = self.words.next_classes().into_iter().map(line).collect();
        if !rows.is_empty() {
            let table = open_table(&["Classes", "Why"], &rows);
            format!("<h3 id=next>Classes to compute next</h3>\n{}{table}", note(NEXT))
        } else if self.model.rows.is_some() && !self.model.is_closed_off() {
            note("<code>moriscope suggest</code> lists the classes most worth computing next.")
        } else {
            String::new()
        }
    }

    fn ring(&self) -> String {
        let advice = "<code>moriscope export --to geometry</code> writes it as a file for \
            <code>forward</code> and <code>compare</code>.";
        let advice = self.model.cox.as_ref().map(|_| note(advice));
        fact_table(&self.setting.facts(self.words.ring())) + &advice.unwrap_or_default()
    }

    fn limits(&self) -> String {
        let limits = self.model.birational.limits.iter().map(|limit| Text::from(limit.as_str()));
        format!("<p>{MARKS}</p>\n{}", self.setting.list(limits.collect()))
    }

    fn provenance(&self) -> String {
        let provenance = &self.model.provenance;
        let code = |text: &str| format!("<code>{}</code>", escape_markup(text));
        let mut rows = Vec::new();
        for input in &provenance.inputs {
            rows.extend([("File", code(&input.name)), ("SHA-256", code(&input.sha256))]);
        }
        if let Some(table) = &self.model.rows {
            rows.push(("Rows", self.setting.text(self.words.extent(table))));
        }
        let options = provenance.options.join(" ");
        rows.push(("Options", if options.is_empty() { "none".to_owned() } else { code(&options) }));
        rows.push(("Version", format!("moriscope {}", escape_markup(&provenance.version))));
        fact_table(
            &rows.iter().map(|(label, value)| fact_row(label, value, None)).collect::<String>(),
        )
    }
}
