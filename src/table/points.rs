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

/// An iterator over the blocks of a list of classes. It ends after the first error.
///
/// Delimited text is streamed in bounded memory. Any other format is read whole, as one block.
pub(crate) struct Points {
    name: String,
    width: usize,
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

impl Points {
    /// Opens a list of classes for a model with these variables. `-` is standard input.
    pub(crate) fn open(
        path: impl AsRef<Path>,
        variables: &[String],
        options: &ReadOptions,
    ) -> Result<Points, TableError> {
        let name = source::display_name(path.as_ref());
        let stream =
            source::open(path.as_ref()).map_err(|error| TableError::from(error).in_file(&name))?.0;
        Points::from_stream(&name, stream, variables, options)
    }

    pub(super) fn from_stream(
        name: &str,
        stream: Stream<'static>,
        variables: &[String],
        options: &ReadOptions,
    ) -> Result<Points, TableError> {
        let mut points = Points {
            name: name.to_owned(),
            width: variables.len(),
            notices: Vec::new(),
            first: None,
            rest: None,
        };
        points.start(stream, variables, options).map_err(|error| error.in_file(name))?;
        points.notices = in_file(&points.notices, name);
        Ok(points)
    }

    /// How the columns were read, where there was a choice.
    pub(crate) fn notices(&self) -> &[String] {
        &self.notices
    }

    fn start(
        &mut self,
        stream: Stream<'static>,
        variables: &[String],
        options: &ReadOptions,
    ) -> Result<(), TableError> {
        let (head, stream) = source::peek(stream)?;
        if is_binary_table(&head) {
            return self.read_whole(&source::read_all(stream, 0)?, variables, options);
        }
        let mut chunks =
            Chunks { stream: source::transcode(stream, options)?, carried: Vec::new() };
        let mut bytes = chunks.next()?;
        let text = source::tidy(&bytes);
        if !is_delimited(&text, options) {
            bytes.append(&mut chunks.carried);
            bytes.append(&mut source::read_all(chunks.stream, 0)?);
            let transcoded = ReadOptions { encoding: None, ..options.clone() };
            return self.read_whole(&bytes, variables, &transcoded);
        }
        let mut sheet =
            Sheet::from_text(Cursor { rest: &text, line: 1 }, options, &mut self.notices)?;
        let layout = self.layout(&mut sheet, variables, options)?;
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
        variables: &[String],
        options: &ReadOptions,
    ) -> Result<Layout, TableError> {
        if sheet.rows.is_empty() && sheet.header.is_none() {
            return Err(TableError::new("the file lists no classes"));
        }
        remove_column_numbers(sheet, &mut self.notices);
        Layout::of_points(
            sheet.header.as_deref(),
            &sheet.rows,
            variables,
            options,
            &mut self.notices,
        )
    }

    fn read_whole(
        &mut self,
        bytes: &[u8],
        variables: &[String],
        options: &ReadOptions,
    ) -> Result<(), TableError> {
        let document = Document::open(bytes, options)?;
        let contenders = choice::contenders(&document.parts, options)?;
        let [part] = contenders[..] else { return Err(choice::ambiguous(contenders.into_iter())) };
        let mut coordinates = Vec::new();
        match part.content(options, &mut self.notices)? {
            Content::Cells(mut sheet) => {
                let layout = self.layout(&mut sheet, variables, options)?;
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
