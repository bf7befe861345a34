//! The building blocks of a page. All text passes through here, and is escaped here.

use crate::model::{ChamberId, Mark};
use crate::report::notation::escape_markup;
use crate::report::wording::{Fact, Span, Text};
use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

/// Tables and lists longer than this start folded.
pub const UNFOLDED: usize = 24;

/// How mathematics is set. MathML takes some ten times the room of plain text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typesetting {
    Typeset,
    Plain,
}

/// A whole file. Its policy forbids every request, and every script but the one given.
pub fn document(title: &str, body: &str, script: &str) -> String {
    let (allowed, script) = match script {
        "" => Default::default(),
        _ => (
            format!("; script-src 'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(script))),
            format!("<script>{script}</script>\n"),
        ),
    };
    format!(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
         <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=Content-Security-Policy \
         content=\"default-src 'none'; style-src 'unsafe-inline'{allowed}; img-src data:\">\n\
         <link rel=icon href=\"data:,\">\n<title>{}</title>\n<style>\n{}</style>\n\
         <main>\n{body}</main>\n{script}</html>\n",
        escape_markup(title),
        include_str!("style.css"),
    )
}

pub fn chamber_anchor(id: ChamberId) -> String {
    format!("chamber-{}", id.0 + 1)
}

pub fn face_anchor(index: usize) -> String {
    format!("face-{}", index + 1)
}

/// The name of a chamber or face, as the pictures write it.
pub fn label(letter: char, index: usize) -> String {
    format!("<i>{letter}</i><sub>{}</sub>", index + 1)
}

/// Sentences say `h0` for the sake of the terminal; a page can raise the zero.
fn prose(words: &str) -> String {
    let raised = |word: &str| match word.strip_prefix("h0") {
        Some(rest @ ("" | "." | "," | ";" | ":")) => format!("<i>h</i><sup>0</sup>{rest}"),
        _ => escape_markup(word),
    };
    words.split(' ').map(raised).collect::<Vec<_>>().join(" ")
}

impl Typesetting {
    pub fn text(self, text: impl Into<Text>) -> String {
        let link = |anchor: String, label: String| format!("<a href=\"#{anchor}\">{label}</a>");
        let span = |span: &Span| match span {
            Span::Words(words) => prose(words),
            Span::Unbroken(words) => format!("<span>{}</span>", escape_markup(words)),
            Span::Math(expression) if self == Typesetting::Typeset => expression.mathml(),
            Span::Math(expression) => escape_markup(&expression.to_string()),
            Span::Chamber(id) => link(chamber_anchor(*id), label('C', id.0)),
            Span::Face(index) => link(face_anchor(*index), label('F', *index)),
        };
        text.into().0.iter().map(span).fold(String::new(), |mut markup, next| {
            // A line may break after a formula, but its punctuation must not begin the next.
            let clings = markup.ends_with("</math>") && next.starts_with([',', ';', ':', '.']);
            match clings.then(|| markup.rfind("<math>")).flatten() {
                Some(start) => {
                    markup.insert_str(start, "<span>");
                    markup + &next[..1] + "</span>" + &next[1..]
                }
                None => markup + &next,
            }
        })
    }

    /// The rows of a table of facts: label, statement, mark.
    pub fn facts(self, facts: impl IntoIterator<Item = Fact>) -> String {
        let row = |Fact { label, text, mark }| fact_row(label, &self.text(text), Some(mark));
        facts.into_iter().map(row).collect()
    }

    pub fn list(self, items: Vec<Text>) -> String {
        let items: String =
            items.into_iter().map(|item| format!("<li>{}\n", self.text(item))).collect();
        format!("<ul>\n{items}</ul>\n")
    }
}

pub fn fact_row(label: &str, markup: &str, mark: Option<Mark>) -> String {
    format!("<tr><th>{label}<td>{markup}<td>{}\n", mark.map(badge).unwrap_or_default())
}

pub fn fact_table(rows: &str) -> String {
    if rows.is_empty() { String::new() } else { format!("<table class=facts>\n{rows}</table>\n") }
}

pub fn badge(mark: Mark) -> &'static str {
    match mark {
        Mark::Verified => "<small class=sure>verified</small>",
        Mark::Interpretation => "<small>interpretation</small>",
        Mark::Candidate => "<small class=open>candidate</small>",
    }
}

/// A row of cells that are markup already.
pub fn row<const N: usize>(cells: [String; N]) -> String {
    format!("<tr><td>{}\n", cells.join("<td>"))
}

/// A table, folded under a title if it is long.
pub fn table(title: &str, headings: &[&str], rows: &[String]) -> String {
    let table = open_table(headings, rows);
    if rows.len() > UNFOLDED { folded(title, &table) } else { table }
}

pub fn open_table(headings: &[&str], rows: &[String]) -> String {
    let headings: String =
        headings.iter().map(|text| format!("<th>{}", escape_markup(text))).collect();
    format!(
        "<div class=wide><table class=list>\n<thead><tr>{headings}</thead>\n{}</table></div>\n",
        rows.concat()
    )
}

pub fn folded(title: &str, markup: &str) -> String {
    format!("<details><summary>{}</summary>\n{markup}</details>\n", escape_markup(title))
}

/// A remark in small type, from markup.
pub fn note(markup: &str) -> String {
    format!("<p class=note>{markup}</p>\n")
}
