//! A list of classes of any size and length, read block by block in the order given.

use super::choice;
use super::error::{TableError, count, in_file};
use super::options::ReadOptions;
use super::shape::layout::Layout;
use super::shape::recognise::remove_column_numbers;
use super::syntax::delimited::{Cells, Dialect};
use super::syntax::parts::{Document, is_binary_table, is_delimited};
use super::syntax::sheet::{Content, Sheet};
use super::syntax::source::{self, Stream};
use super::syntax::split::Cursor;
use super::value::{Kind, Row, Value};
use crate::algebra::Int;
use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

const BLOCK_BYTES: u64 = 1 << 18;
const MAX_LINE_BYTES: usize = 16 << 20;

/// Consecutive classes of a list, with coordinates in the order of the model's variables.
///
/// Torsion residues are as the file gives them, not reduced.
pub(crate) struct PointBlock {
    width: usize,
    coordinates: Vec<Int>,
}

impl PointBlock {
    pub(crate) fn classes(&self) -> std::slice::ChunksExact<'_, Int> {
        self.coordinates.chunks_exact(self.width)
    }
}

/// A list of classes whose start has been read, so that its kind can be told even in a pipe.
pub(crate) struct PointsFile {
    pub name: String,
    /// The first lines of a text in UTF-8, or all of a binary file.
    start: Vec<u8>,
    rest: Option<Chunks>,
}

/// What the columns of a list are expected to be.
#[derive(Clone, Copy)]
pub(crate) struct ExpectedColumns<'a> {
    pub variables: &'a [String],
    /// Whether so many columns, with these names or none, are other coordinates. Those are handed
    /// on as they stand.
    pub are_others: &'a dyn Fn(usize, &[String]) -> bool,
}

/// An iterator over the blocks of a list of classes. It ends after the first error.
///
/// Delimited text is streamed in bounded memory. Any other format is read whole, as one block.
pub(crate) struct Points {
    name: String,
    width: usize,
    /// The header of columns that are other coordinates than the variables.
    other_names: Vec<String>,
    notices: Vec<String>,
    /// The classes that were read to recognise the format.
    first: Option<Vec<Int>>,
    rest: Option<UnreadRows>,
}

/// Delimited text that is still to be read.
struct UnreadRows {
    chunks: Chunks,
    dialect: Box<Dialect>,
    layout: Layout,
    line: u32,
}

struct Chunks {
    stream: Stream<'static>,
    /// The start of a line whose end has not arrived.
    carried: Vec<u8>,
}

impl Chunks {
    /// The next whole lines, or nothing at the end of the stream.
    fn next(&mut self) -> Result<Vec<u8>, TableError> {
        let mut bytes = std::mem::take(&mut self.carried);
        loop {
            bytes.reserve(BLOCK_BYTES as usize);
            if (self.stream.by_ref().take(BLOCK_BYTES).read_to_end(&mut bytes)? as u64)
                < BLOCK_BYTES
            {
                return Ok(bytes);
            }
            // A carriage return in last place may be the first half of a line end.
            let end = memchr::memrchr2(b'\n', b'\r', &bytes[..bytes.len() - 1]);
            if let Some(end) = end {
                let end = end + usize::from(bytes[end..].starts_with(b"\r\n"));
                self.carried = bytes.split_off(end + 1);
                if bytes[end] == b'\r' {
                    bytes[end] = b'\n';
                }
                return Ok(bytes);
            }
            if bytes.len() > MAX_LINE_BYTES {
                return Err(TableError::new("a line is longer than the limit of 16 MiB"));
            }
        }
    }
}

impl PointsFile {
    /// `-` is standard input.
    pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<PointsFile, TableError> {
        let name = source::display_name(path);
        let stream = source::open(path).map_err(|error| TableError::from(error).in_file(&name))?.0;
        PointsFile::from_stream(&name, stream, options).map_err(|error| error.in_file(&name))
    }

    pub(super) fn from_stream(
        name: &str,
        stream: Stream<'static>,
        options: &ReadOptions,
    ) -> Result<PointsFile, TableError> {
        let (name, (head, stream)) = (name.to_owned(), source::peek(stream)?);
        if is_binary_table(&head) {
            return Ok(PointsFile { name, start: source::read_all(stream, 0)?, rest: None });
        }
        let mut chunks =
            Chunks { stream: source::transcode(stream, options)?, carried: Vec::new() };
        Ok(PointsFile { name, start: chunks.next()?, rest: Some(chunks) })
    }

    /// Its first lines. A binary file has none.
    pub(crate) fn opening(&self) -> Cow<'_, str> {
        source::tidy(if self.rest.is_some() { &self.start } else { &[] })
    }

    pub(crate) fn into_text(self) -> Result<String, TableError> {
        Ok(source::tidy(&self.into_bytes()?).into_owned())
    }

    fn into_bytes(mut self) -> Result<Vec<u8>, TableError> {
        if let Some(Chunks { stream, carried }) = self.rest {
            let rest = source::read_all(stream, 0).map_err(|error| error.in_file(&self.name))?;
            self.start.extend(carried.into_iter().chain(rest));
        }
        Ok(self.start)
    }

    pub(crate) fn into_points(
        self,
        expected: ExpectedColumns,
        options: &ReadOptions,
    ) -> Result<Points, TableError> {
        let mut points = Points {
            name: self.name.clone(),
            width: expected.variables.len(),
            other_names: Vec::new(),
            notices: Vec::new(),
            first: None,
            rest: None,
        };
        points.start(self, expected, options).map_err(|error| error.in_file(&points.name))?;
        points.notices = in_file(&points.notices, &points.name);
        Ok(points)
    }
}

impl Points {
    /// Opens a list of classes for a model with these variables. `-` is standard input.
    pub(crate) fn open(
        path: &Path,
        variables: &[String],
        options: &ReadOptions,
    ) -> Result<Points, TableError> {
        let expected = ExpectedColumns { variables, are_others: &|_, _| false };
        PointsFile::open(path, options)?.into_points(expected, options)
    }

    /// The number of coordinates of each class.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// The names of the columns, if they have any and are not the variables.
    pub(crate) fn other_names(&self) -> &[String] {
        &self.other_names
    }

    /// How the columns were read, where there was a choice.
    pub(crate) fn notices(&self) -> &[String] {
        &self.notices
    }

    fn start(
        &mut self,
        mut file: PointsFile,
        expected: ExpectedColumns,
        options: &ReadOptions,
    ) -> Result<(), TableError> {
        let text = file.opening().into_owned();
        let Some(chunks) = file.rest.take_if(|_| is_delimited(&text, options)) else {
            let transcoded = ReadOptions { encoding: None, ..options.clone() };
            return self.read_whole(&file.into_bytes()?, expected, &transcoded);
        };
        let mut sheet =
            Sheet::from_text(Cursor { rest: &text, line: 1 }, options, &mut self.notices)?;
        let layout = self.layout(&mut sheet, expected, options)?;
        if let Some((dialect, body)) = sheet.text {
            let mut rows = UnreadRows { chunks, dialect, layout, line: body.line };
            self.first = Some(rows.parse(body.rest)?);
            self.rest = Some(rows);
        }
        Ok(())
    }

    fn layout(
        &mut self,
        sheet: &mut Sheet,
        ExpectedColumns { variables, are_others }: ExpectedColumns,
        options: &ReadOptions,
    ) -> Result<Layout, TableError> {
        if sheet.rows.is_empty() && sheet.header.is_none() {
            return Err(TableError::new("the file lists no classes"));
        }
        remove_column_numbers(sheet, &mut self.notices);
        let mut layout =
            Layout::of_points(sheet.header.as_deref(), &sheet.rows, variables, options)?;
        let is_named = layout.is_named && options.columns.is_empty();
        let names = if is_named { layout.names.clone() } else { Vec::new() };
        if are_others(layout.names.len(), &names) {
            (self.width, self.other_names) = (layout.names.len(), names);
        } else {
            let line = sheet.rows.first().map_or(0, |row| row.line);
            layout.match_variables(variables, line, options, &mut self.notices)?;
        }
        Ok(layout)
    }

    fn read_whole(
        &mut self,
        bytes: &[u8],
        expected: ExpectedColumns,
        options: &ReadOptions,
    ) -> Result<(), TableError> {
        let document = Document::open(bytes, options)?;
        let contenders = choice::contenders(&document.parts, options)?;
        let [part] = contenders[..] else { return Err(choice::ambiguous(contenders.into_iter())) };
        let mut coordinates = Vec::new();
        match part.content(options, &mut self.notices)? {
            Content::Cells(mut sheet) => {
                let layout = self.layout(&mut sheet, expected, options)?;
                match sheet.text {
                    Some((mut dialect, body)) => {
                        stream(&mut dialect, body, &layout, &mut coordinates)?;
                    }
                    None => sheet
                        .rows
                        .iter()
                        .try_for_each(|row| append(&layout, row, &mut coordinates))?,
                }
            }
            Content::Nested(lines) => {
                let first = lines.first().and_then(|line| self.first_length(line.cells.first()?));
                let other = first.filter(|&length| (expected.are_others)(length, &[]));
                self.width = other.unwrap_or(self.width);
                for Row { cells, .. } in lines {
                    // Anything after a class on its line is its value.
                    let wanted =
                        if cells.len() == 2 && cells[1].is_scalar() { 1 } else { cells.len() };
                    cells[..wanted]
                        .iter()
                        .try_for_each(|value| self.gather(value, &mut coordinates))?;
                }
            }
        }
        self.first = Some(coordinates);
        Ok(())
    }

    /// The length of the first innermost list of a literal. In rank 1 a flat list is many classes.
    fn first_length(&self, value: &Value) -> Option<usize> {
        let nested = std::iter::successors(Some(value), |value| match &value.kind {
            Kind::Pair(pair) => Some(&pair[usize::from(pair[0].text().is_some())]),
            _ => value.items()?.first().filter(|first| !first.is_scalar()),
        });
        let nested: Vec<&Value> = nested.collect();
        let depth = nested.iter().filter(|value| value.items().is_some()).count();
        nested.last()?.items().filter(|_| self.width > 1 || depth > 1).map(<[_]>::len)
    }

    /// Appends the classes in a literal: its innermost lists, or the keys of its rules.
    fn gather(&self, value: &Value, coordinates: &mut Vec<Int>) -> Result<(), TableError> {
        let class = match &value.kind {
            Kind::Pair(pair) => {
                return self.gather(&pair[usize::from(pair[0].text().is_some())], coordinates);
            }
            Kind::List(items) if self.width == 1 || !items.iter().any(Value::is_scalar) => {
                return items.iter().try_for_each(|item| self.gather(item, coordinates));
            }
            Kind::List(items) => items,
            _ => std::slice::from_ref(value),
        };
        if class.len() != self.width {
            let cause = format!(
                "the class has {}, but the model has {}",
                count(class.len(), "coordinate"),
                self.width
            );
            return Err(TableError::at(value.line, cause));
        }
        class.iter().try_for_each(|value| value.coordinate().map(|x| coordinates.push(x)))
    }
}

fn append(layout: &Layout, row: &Row, coordinates: &mut Vec<Int>) -> Result<(), TableError> {
    layout
        .class_of(row)?
        .iter()
        .try_for_each(|value| value.coordinate().map(|x| coordinates.push(x)))
}

/// Appends the classes in delimited text, and returns the number of the next line.
fn stream(
    dialect: &mut Dialect,
    body: Cursor,
    layout: &Layout,
    coordinates: &mut Vec<Int>,
) -> Result<u32, TableError> {
    dialect.stream(
        body,
        layout.plain_width(),
        &|column| layout.needs(column),
        |cells| match cells {
            Cells::Integers(numbers, _) => {
                coordinates.extend(layout.class.iter().map(|&column| Int::from(numbers[column])));
                Ok(())
            }
            Cells::Values(row) => append(layout, row, coordinates),
        },
    )
}

impl UnreadRows {
    fn parse(&mut self, text: &str) -> Result<Vec<Int>, TableError> {
        let mut coordinates = Vec::with_capacity(text.len() / 3);
        let body = Cursor { rest: text, line: self.line };
        self.line = stream(&mut self.dialect, body, &self.layout, &mut coordinates)?;
        Ok(coordinates)
    }

    fn next(&mut self) -> Result<Option<Vec<Int>>, TableError> {
        let bytes = self.chunks.next()?;
        (!bytes.is_empty()).then(|| self.parse(&source::tidy(&bytes))).transpose()
    }
}

impl Iterator for Points {
    type Item = Result<PointBlock, TableError>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = match self.first.take() {
            Some(coordinates) => Ok(coordinates),
            None => self.rest.as_mut()?.next().transpose()?,
        };
        if next.is_err() {
            self.rest = None;
        }
        let block = next.map(|coordinates| PointBlock { width: self.width, coordinates });
        Some(block.map_err(|error| error.in_file(&self.name)))
    }
}
