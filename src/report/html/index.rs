//! The page that lists the tables of a survey.

use super::markup::{document, open_table};
use crate::report::notation::escape_markup;
use crate::report::wording::counted;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// The characters of a folder's name that are escaped in a link.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'/');
/// A longer cell, such as a list of warnings, starts folded.
const LONGEST_CELL: usize = 32;
/// The most characters that stay in view of a folded cell.
const START: usize = 24;

/// One line of a survey's index.
pub struct IndexRow {
    /// The folder that holds the table's report, if one was written.
    pub folder: Option<String>,
    /// Plain text, one for each heading. The first is the link.
    pub cells: Vec<String>,
}

/// A self-contained page with one row for each table.
pub fn index_page(headings: &[&str], rows: &[IndexRow]) -> String {
    let row = |IndexRow { folder, cells }: &IndexRow| {
        let cell = |(index, cell): (usize, &String)| match (folder, escape_markup(cell)) {
            (Some(folder), name) if index == 0 => {
                format!(
                    "<td><a href=\"./{}/report.html\">{name}</a>",
                    utf8_percent_encode(folder, ESCAPED)
                )
            }
            (_, whole) if index > 0 && cell.chars().count() > LONGEST_CELL => {
                let start = escape_markup(&first_words(cell));
                format!("<td><details class=long><summary>{start}…</summary>{whole}</details>")
            }
            (_, cell) => format!("<td>{cell}"),
        };
        format!("<tr>{}\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let table = open_table(headings, &rows.iter().map(row).collect::<Vec<_>>());
    let noun = if headings.contains(&"variety") { "variety" } else { "table" };
    let title = format!("Survey of {}", counted(rows.len(), noun));
    document(
        &title,
        &format!("<h1>{title}</h1>\n<div id=survey>{table}</div>\n"),
        include_str!("scripts/sort.js"),
    )
}

fn first_words(cell: &str) -> String {
    let start: String = cell.chars().take(START).collect();
    start.rsplit_once(' ').map_or(start.clone(), |(words, _)| format!("{words} "))
}
