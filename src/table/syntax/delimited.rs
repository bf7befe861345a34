//! Delimited text: finds the separator and the header, and hands out the rows.

use super::cells::CellReader;
use super::heading::{self, Line, OPENING_LINES};
use super::split::{BLANKS, Cursor, Splitter};
use crate::table::error::TableError;
use crate::table::header::holds_h0;
use crate::table::options::ReadOptions;
use crate::table::value::Row;
use rayon::prelude::*;

/// In order of preference, where several split the text equally well.
const SEPARATORS: [u8; 7] = [b',', b';', b'\t', b'|', b'&', b':', BLANKS];

/// A long text of integers is split by several threads, in blocks that fit the cache.
const BLOCK_BYTES: usize = 1 << 17;
const BLOCKS_AT_ONCE: usize = 8;

/// How a delimited text is written.
pub struct Dialect {
    splitter: Splitter,
    cell_reader: CellReader,
}

/// A row that needs no more thought, or one that does.
pub enum Cells<'a> {
    Integers(&'a [i64], u32),
    Values(&'a Row),
}

fn read_line<'a>(cursor: &mut Cursor<'a>, splitter: &mut Splitter) -> Line<'a> {
    let (start, mut cells) = (*cursor, Vec::new());
    if splitter.row(cursor, &mut cells).is_err() {
        (*cursor, cells) = (start, vec![start.peek_line()]);
        cursor.skip_line();
    }
    Line::new(start.line, cells)
}

/// The opening lines, and where each starts.
fn opening<'a>(
    mut cursor: Cursor<'a>,
    splitter: &mut Splitter,
) -> (Vec<Cursor<'a>>, Vec<Line<'a>>) {
    let next = || cursor.skip_filler().then(|| (cursor, read_line(&mut cursor, splitter)));
    std::iter::from_fn(next).take(OPENING_LINES).unzip()
}

/// The separator under which the largest share of the cells are numbers.
fn find_separator(start: Cursor) -> u8 {
    let mut cursor = start;
    let lines = std::iter::from_fn(|| {
        let line = cursor.skip_filler().then(|| cursor.peek_line());
        cursor.skip_line();
        line
    });
    let lines: Vec<&str> = lines.take(OPENING_LINES).collect();
    let occurs = |&separator: &u8| {
        let separates = |byte| byte == separator || (separator == BLANKS && byte == b'\t');
        lines.iter().any(|line| line.bytes().any(separates))
    };
    let candidates: Vec<u8> = SEPARATORS.into_iter().filter(occurs).collect();
    if candidates.len() < 2 {
        return candidates.first().copied().unwrap_or(b',');
    }
    let merit = |&separator: &u8| {
        let (_, lines) = opening(start, &mut Splitter::new(separator));
        let data = || lines.iter().filter(|line| line.is_data() && line.cells.len() > 1);
        let numbers: usize = data().map(|line| line.numbers).sum();
        let words: usize = data().map(|line| line.words).sum();
        let is_header = |line: &Line| {
            line.is_names() && line.width() > 1 && line.cells.iter().any(|cell| holds_h0(cell))
        };
        let named = lines
            .windows(2)
            .any(|two| is_header(&two[0]) && two[0].width() == two[1].width() && two[1].is_data());
        let share = data().count() * 1000 * numbers / (numbers + words).max(1);
        // Tabs that only align the columns give rows of different lengths.
        let is_aligned = separator == b'\t'
            && data().zip(data().skip(1)).any(|(a, b)| a.cells.len() != b.cells.len());
        (named && separator != BLANKS && !is_aligned, share, !is_aligned)
    };
    candidates.into_iter().rev().max_by_key(merit).unwrap_or(b',')
}

/// The separator that the user or Excel's first line `sep=;` declares, which is then skipped.
fn declared_separator(
    cursor: &mut Cursor,
    options: &ReadOptions,
) -> Result<Option<u8>, TableError> {
    let first = cursor.peek_line().trim_matches(['"', '\r']);
    let excel = first.strip_prefix("sep=").and_then(|rest| rest.parse::<char>().ok());
    if excel.is_some() {
        cursor.skip_line();
    }
    match options.separator.or(excel) {
        Some(c) if c == ' ' || c == '\t' || (c.is_ascii_punctuation() && !"\"-.".contains(c)) => {
            Ok(Some(c as u8))
        }
        Some(other) => Err(TableError::new(format!("{other:?} cannot separate cells"))),
        None => Ok(None),
    }
}

impl Dialect {
    /// Studies the opening of a text, and returns with its header and the place of its first row.
    pub fn detect<'a>(
        mut start: Cursor<'a>,
        options: &ReadOptions,
        notices: &mut Vec<String>,
    ) -> Result<(Dialect, Option<Vec<String>>, Cursor<'a>), TableError> {
        let separator =
            declared_separator(&mut start, options)?.unwrap_or_else(|| find_separator(start));
        let mut splitter = Splitter::new(separator);
        let (starts, lines) = opening(start, &mut splitter);
        let comment_above = |place: usize| last_comment(start, starts[place], separator);
        let (mut header, first) = heading::find(&lines, comment_above, options, notices)?;
        if let Some(header) = header.as_mut().filter(|_| separator == BLANKS)
            && has_unnamed_index(header, &lines[first..])
        {
            header.insert(0, String::new());
        }
        let cell_reader = CellReader::new(separator, header.clone(), options)?;
        let body = starts.get(first).copied().unwrap_or(Cursor { rest: "", line: 1 });
        Ok((Dialect { splitter, cell_reader }, header, body))
    }

    /// Whether rows may have bars at both ends, as those of a `netList` do.
    pub fn is_framed(&self) -> bool {
        self.splitter.separator == b'|'
    }

    /// Rows with all their cells read, until they hold `budget` cells.
    pub fn rows(&mut self, body: Cursor, mut budget: usize) -> Result<Vec<Row>, TableError> {
        let (mut cursor, mut rows, mut cells) = (body, Vec::new(), Vec::new());
        while budget > 0 && !cursor.rest.is_empty() {
            if let Some(row) = self.next_row(&mut cursor, body, &mut cells, &|_| true)? {
                budget = budget.saturating_sub(row.cells.len());
                rows.push(row);
            }
        }
        Ok(rows)
    }

    /// Hands over each row, as `plain_width` integers where it is just that. Returns the next line.
    pub fn stream(
        &mut self,
        body: Cursor,
        plain_width: Option<usize>,
        is_wanted: &dyn Fn(usize) -> bool,
        mut visit: impl FnMut(Cells) -> Result<(), TableError>,
    ) -> Result<u32, TableError> {
        let (mut cursor, mut cells) = (body, Vec::new());
        let mut numbers = vec![0; plain_width.unwrap_or(0)];
        if let Some(width) = plain_width.filter(|_| body.rest.len() > BLOCKS_AT_ONCE * BLOCK_BYTES)
        {
            cursor = self.stream_plain(body, width, &mut visit)?;
        }
        while !cursor.rest.is_empty() {
            let line = cursor.line;
            if plain_width.is_some() && self.splitter.plain_row(&mut cursor, &mut numbers) {
                visit(Cells::Integers(&numbers, line))?;
            } else if let Some(row) = self.next_row(&mut cursor, body, &mut cells, is_wanted)? {
                visit(Cells::Values(&row))?;
            }
        }
        Ok(cursor.line)
    }

    /// Hands over the plain rows at the start of a text, and returns the place of the first other.
    fn stream_plain<'a>(
        &self,
        mut cursor: Cursor<'a>,
        width: usize,
        visit: &mut impl FnMut(Cells) -> Result<(), TableError>,
    ) -> Result<Cursor<'a>, TableError> {
        let block = |_| Block {
            splitter: Splitter::new(self.splitter.separator),
            text: "",
            unread: 0,
            numbers: Vec::new(),
        };
        let mut blocks: Vec<Block> = (0..BLOCKS_AT_ONCE).map(block).collect();
        while !cursor.rest.is_empty() {
            let mut rest = cursor.rest;
            for block in &mut blocks {
                let start = rest.len().min(BLOCK_BYTES);
                let end = memchr::memchr(b'\n', &rest.as_bytes()[start..]);
                (block.text, rest) = rest.split_at(end.map_or(rest.len(), |end| start + end + 1));
            }
            blocks.par_iter_mut().for_each(|block| block.read(width));
            for block in &blocks {
                for row in block.numbers.chunks_exact(width) {
                    visit(Cells::Integers(row, cursor.line))?;
                    cursor.line = cursor.line.saturating_add(1);
                }
                cursor.rest = &cursor.rest[block.text.len() - block.unread..];
                // After a row that is not plain, the next block may start within a quoted cell.
                if block.unread > 0 {
                    return Ok(cursor);
                }
            }
        }
        Ok(cursor)
    }

    /// Reads the next line, which gives no row if it is filler or repeats the header.
    fn next_row<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        body: Cursor,
        cells: &mut Vec<&'a str>,
        is_wanted: &dyn Fn(usize) -> bool,
    ) -> Result<Option<Row>, TableError> {
        if !cursor.skip_filler() {
            return Ok(None);
        }
        let (line, separator) = (cursor.line, self.splitter.separator);
        self.splitter.row(cursor, cells)?;
        let all_rows = |visit: &mut dyn FnMut(&[&str])| {
            let (mut cursor, mut splitter, mut cells) =
                (body, Splitter::new(separator), Vec::new());
            while cursor.skip_filler() && splitter.row(&mut cursor, &mut cells).is_ok() {
                visit(&cells);
            }
        };
        self.cell_reader.row(line, cells, is_wanted, &all_rows)
    }

    pub fn take_notice(&mut self) -> Option<String> {
        self.cell_reader.notice.take()
    }
}

/// Whole lines of a text, and the integers in the plain rows at their start.
struct Block<'a> {
    splitter: Splitter,
    text: &'a str,
    /// How many bytes follow those rows.
    unread: usize,
    numbers: Vec<i64>,
}

impl Block<'_> {
    fn read(&mut self, width: usize) {
        // A number takes two bytes at least.
        self.numbers.resize(self.text.len() / 2, 0);
        let (mut cursor, mut rows) = (Cursor { rest: self.text, line: 0 }, 0);
        for row in self.numbers.chunks_exact_mut(width) {
            if !self.splitter.plain_row(&mut cursor, row) {
                break;
            }
            rows += 1;
        }
        self.numbers.truncate(rows * width);
        self.unread = cursor.rest.len();
    }
}

/// Pandas and R number the rows in a column whose name is blank.
fn has_unnamed_index(header: &[String], rows: &[Line]) -> bool {
    let counts_from = |start: usize| {
        let mut numbered = rows.iter().take(5).zip(start..);
        numbered
            .all(|(row, number)| row.cells.first().is_some_and(|cell| cell.parse() == Ok(number)))
    };
    !rows.is_empty()
        && (0..2).any(counts_from)
        && rows.iter().all(|row| row.width() == header.len() + 1)
}

fn last_comment<'a>(start: Cursor<'a>, row: Cursor, separator: u8) -> Option<Line<'a>> {
    let above = &start.rest[..start.rest.len() - row.rest.len()];
    let comment =
        above.lines().rev().find_map(|line| line.trim_start().strip_prefix(['#', '%']))?;
    let split = |separator| {
        read_line(&mut Cursor { rest: comment, line: 0 }, &mut Splitter::new(separator))
    };
    [separator, b',', BLANKS]
        .into_iter()
        .map(split)
        .find(|line| line.width() > 1 && (separator != BLANKS || !line.cells[0].ends_with(',')))
}
