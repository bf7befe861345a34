//! Finds the header and the first row among the opening lines of cells, below any titles.

use super::cells::is_numeric;
use crate::table::error::{TableError, count, printable};
use crate::table::header::holds_h0;
use crate::table::options::ReadOptions;
use crate::table::value::means_missing;
use crate::table::write::FORMULA_STARTS;

/// How many lines are searched for the separator and the header.
pub const OPENING_LINES: usize = 40;

pub struct Line<'a> {
    pub number: u32,
    pub cells: Vec<&'a str>,
    pub numbers: usize,
    pub words: usize,
}

impl<'a> Line<'a> {
    pub fn new(number: u32, cells: Vec<&'a str>) -> Line<'a> {
        let numbers = cells.iter().filter(|cell| is_numeric(cell)).count();
        let words = cells.iter().filter(|cell| !is_numeric(cell) && !means_missing(cell)).count();
        Line { number, cells, numbers, words }
    }

    /// The number of cells up to the last one that is not empty.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn is_data(&self) -> bool {
        let leads =
            self.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| is_numeric(cell));
        self.numbers > 1 || (leads && self.numbers >= self.words)
    }

    /// Whether this could name columns. Split at blanks, a title also falls into words.
    pub fn is_names(&self) -> bool {
        let is_sentence = self.cells.iter().any(|cell| ["of", "for", "on", "the"].contains(cell));
        self.numbers == 0 && !is_sentence
    }

    fn names(&self) -> Vec<String> {
        let name = |cell: &&str| {
            let bare = cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS));
            printable(&bare.unwrap_or(cell).replace("\"\"", "\""))
        };
        self.cells.iter().map(name).collect()
    }
}

/// The header, and the place of the first row, which is past the end if there is none.
///
/// `comment_above` gives the last comment before a line, where `numpy.savetxt` puts its header.
pub fn find<'a>(
    lines: &[Line<'a>],
    comment_above: impl FnOnce(usize) -> Option<Line<'a>>,
    options: &ReadOptions,
    notices: &mut Vec<String>,
) -> Result<(Option<Vec<String>>, usize), TableError> {
    let is_h0 = |cell: &&str| holds_h0(cell) || options.h0_column.as_deref() == Some(cell);
    let names_h0 = |line: &Line| line.is_names() && line.cells.iter().any(is_h0);
    // Numbers above a header are details of the export, unless they are rows themselves.
    let named = (0..lines.len()).find(|&place| {
        let is_row =
            |line: &Line| line.is_data() && line.words == 0 && line.width() >= lines[place].width();
        names_h0(&lines[place])
            && lines[place].width() > 1
            && lines.get(place + 1).is_none_or(|next| next.numbers > 0)
            && !lines[..place].iter().any(is_row)
    });
    let first = named.map(|place| place + 1).or_else(|| first_row(lines)).unwrap_or(lines.len());
    let Some(row) = lines.get(first) else {
        if lines.len() > 1 && named.is_none() {
            return Err(TableError::at(lines[0].number, "found no rows of numbers"));
        }
        return Ok((lines.last().filter(|line| line.is_names()).map(Line::names), first));
    };
    let fits = |line: &Line| line.width() == row.width() || line.cells.len() == row.cells.len();
    let above = first.checked_sub(1).map(|place| &lines[place]).filter(|line| {
        let filled = |line: &Line| line.cells.iter().filter(|cell| !cell.is_empty()).count();
        let is_title = filled(line) == 1 && filled(row) > 1;
        // Between blanks, the empty corner of a grid is no cell.
        let is_margin =
            line.width() + 1 == row.width() && line.cells.iter().all(|cell| cell.contains('='));
        named.is_some() || (line.is_names() && (fits(line) || is_margin) && !is_title)
    });
    let commented = || comment_above(first).filter(|line| fits(line) && names_h0(line));
    let header = above.map(Line::names).or_else(|| commented().map(|line| line.names()));
    if header.is_none() && first > 0 {
        notices.push(format!("skipped {} of text above line {}", count(first, "line"), row.number));
    }
    Ok((header, first))
}

/// The first row of a text without a recognised header. A title may hold numbers, too.
fn first_row(lines: &[Line]) -> Option<usize> {
    let last = lines.iter().rfind(|line| line.is_data())?;
    lines.iter().position(|line| {
        let is_row_like =
            line.numbers > 0 && line.width() == last.width() && line.numbers >= line.words;
        // The corner of a grid, as in `a \ b  0 1 2`, may fall into several words.
        let is_margin = line.numbers > 2
            && line.numbers + 1 == last.numbers
            && line.cells[..line.width()]
                .iter()
                .rev()
                .take(line.numbers)
                .all(|cell| is_numeric(cell));
        is_row_like || is_margin || (line.is_data() && line.words <= last.words)
    })
}
