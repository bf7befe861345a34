//! One parser for the values that Macaulay2, the Wolfram Language, Python and Julia print, and JSON.
//!
//! They differ in brackets, arrows and the names of containers, and all come down to numbers, text,
//! lists and pairs. Nothing is evaluated: any other expression is kept as text.

use super::number::scalar;
use crate::table::error::{TableError, quote};
use crate::table::value::{
    ABBREVIATED, Kind, MAX_VALUES, Row, TOO_MANY_VALUES, Value, is_ellipsis,
};

const MAX_DEPTH: usize = 64;

const ARROWS: [&str; 7] = ["=>", "->", "\\[Rule]", ":>", ":=", ":", "="];
const BRACKETS: [(&str, &str); 4] = [("{", "}"), ("[", "]"), ("(", ")"), ("<|", "|>")];
/// Lines that start like this are skipped, in every format.
pub const LINE_COMMENTS: [&str; 5] = ["#", "--", "//", "%", "```"];

/// What a name in front of a bracket does to the items in it.
#[derive(Clone, Copy, PartialEq)]
enum Head {
    /// They are its items.
    Container,
    /// It wraps one of them, as `array([1, 2], dtype=int)` and `np.int64(3)` do.
    Wrapper,
    /// As `Container`, but the variety may be named first, as in `h0(X, O(1, 2))`.
    Sections,
    /// A Julia type, whose parameters in braces come first.
    Generic,
}

fn head(name: &str) -> Option<Head> {
    let name = name.strip_prefix("np.").or(name.strip_prefix("numpy.")).unwrap_or(name);
    let name =
        name.strip_prefix("new ").and_then(|rest| rest.strip_suffix(" from")).unwrap_or(name);
    Some(match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "HashTable" | "MutableHashTable" | "hashTable" | "VerticalList" | "MutableList"
        | "List" | "Association" | "Rule" | "matrix" | "Any" | "Int" | "BigInt" | "Float"
        | "Integer" | "ZZRingElem" | "fmpz" | "dict" | "O" | "o" | "O_X" | "OO_X" => {
            Head::Container
        }
        "array" | "int" | "uint" | "float" | "ZZ" | "big" | "vector" | "map" | "Dataset"
        | "TableForm" | "MatrixForm" | "InputForm" | "Grid" => Head::Wrapper,
        "Dict" | "OrderedDict" | "SortedDict" | "Vector" | "Matrix" | "Array" | "Pair"
        | "Tuple" | "NamedTuple" | "@NamedTuple" | "NTuple" | "Union" => Head::Generic,
        _ if ["h0", "h^0", "H0", "H^0", "dim H0", "dim H^0"].contains(&name) => Head::Sections,
        _ => return None,
    })
}

/// The values of a text whose first line has the given number, grouped by the line they start on.
pub fn parse(text: &str, line: u32) -> Result<Vec<Row>, TableError> {
    Parser { rest: text, line, depth: 0, values: 0 }.rows()
}

/// The values of a text within a cell or a string: one value, or several as a list.
pub fn parse_inline(text: &str, line: u32) -> Result<Value, TableError> {
    Parser { rest: text, line, depth: 0, values: 0 }.inline()
}

struct Parser<'a> {
    rest: &'a str,
    line: u32,
    depth: usize,
    values: usize,
}

impl<'a> Parser<'a> {
    fn inline(&mut self) -> Result<Value, TableError> {
        let line = self.line;
        let items: Vec<Value> = self.rows()?.into_iter().flat_map(|row| row.cells).collect();
        Ok(Value::one_or_list(line, items))
    }

    fn rows(&mut self) -> Result<Vec<Row>, TableError> {
        let mut rows: Vec<Row> = Vec::new();
        let mut last_line = None;
        loop {
            self.skip_space()?;
            if self.rest.is_empty() {
                return Ok(rows);
            }
            if self.eat(";") || self.eat(",") {
                continue;
            }
            let line = self.line;
            let value = self.item(true)?;
            match rows.last_mut() {
                Some(row) if last_line == Some(line) => row.cells.push(value),
                _ => rows.push(Row { line, cells: vec![value] }),
            }
            last_line = Some(self.line);
        }
    }

    /// A value, or a pair of values. Where `spaced`, a blank ends a number, as in `[1 2]`.
    fn item(&mut self, spaced: bool) -> Result<Value, TableError> {
        let mut key = self.term(spaced)?;
        let before = (self.rest, self.line);
        self.skip_space()?;
        if !ARROWS.iter().any(|arrow| self.eat(arrow)) {
            (self.rest, self.line) = before;
            return Ok(key);
        }
        // JSON has only strings as keys, so a class is written "1,2" there.
        if let Some(class) = key.text().and_then(|text| self.reread(text, key.line)) {
            key = class;
        }
        self.skip_space()?;
        self.descend()?;
        let is_null = self.rest.starts_with([',', '}']);
        let value = if is_null { Value::blank(self.line) } else { self.item(spaced)? };
        self.depth -= 1;
        Ok(Value { line: key.line, kind: Kind::Pair(Box::new([key, value])) })
    }

    fn term(&mut self, spaced: bool) -> Result<Value, TableError> {
        self.values += 1;
        if self.values > MAX_VALUES {
            return Err(self.error(TOO_MANY_VALUES));
        }
        let (start, line) = (self.rest, self.line);
        if let Some(mark) = start.chars().next().filter(|c| matches!(c, '"' | '\'')) {
            return self.string(mark);
        }
        // Macaulay2 writes a sequence of one as `1:(3)`, and Julia a symbol as `:h0`.
        let of_one = |mark: &str| {
            let inside = start.strip_prefix(mark)?;
            (inside.bytes().find(|b| b",)".contains(b)) == Some(b')')).then_some(mark.len() - 1)
        };
        if let Some(length) = of_one("1:(").or_else(|| of_one("1 : (")) {
            self.advance(length);
        } else if start.starts_with(':') && start[1..].starts_with(char::is_alphabetic) {
            self.advance(1);
        }
        if let Some(list) = self.list()? {
            let after = self.rest.trim_start_matches(' ');
            let goes_on = after.starts_with(['*', '^', '/']) && !after.starts_with("//");
            if !(goes_on && start.starts_with('(')) {
                return Ok(list);
            }
            (self.rest, self.line) = (start, line);
        } else if let Some(call) = self.call()? {
            return Ok(call);
        }
        let text = self.expression(spaced)?;
        if is_ellipsis(&text) {
            return Err(TableError::at(line, ABBREVIATED));
        }
        // In these languages a blank between digits is never a thousands separator.
        let kind = if text.contains(' ') { Kind::Text(text.into()) } else { scalar(&text, '.') };
        Ok(Value { line, kind })
    }

    /// A container or wrapper that we know by name, if one starts here.
    fn call(&mut self) -> Result<Option<Value>, TableError> {
        if !self.rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '@') {
            return Ok(None);
        }
        let in_name = |b: &u8| b.is_ascii_alphanumeric() || b" ._@^".contains(b);
        let length = self.rest.bytes().take(40).take_while(in_name).count();
        let (name, after) = self.rest.split_at(length);
        let known = head(name.trim_end()).filter(|_| after.starts_with(['{', '[', '(']));
        let Some(head) = known else { return Ok(None) };
        self.advance(length);
        if head == Head::Generic && self.rest.starts_with('{') {
            self.skip_brackets()?;
        }
        let Some(list) = self.list()? else { return Err(self.unexpected()) };
        let (line, mut arguments) = (list.line, list.into_items());
        if head == Head::Sections && arguments.len() == 2 && arguments[0].text().is_some() {
            return Ok(arguments.pop());
        } else if head != Head::Wrapper {
            return Ok(Some(Value::list(line, arguments)));
        }
        let (mut wrapped, mut headings) = (None, Vec::new());
        for argument in arguments {
            match argument.kind {
                Kind::Pair(option) if option[0].text() == Some("TableHeadings") => {
                    let [_, both] = *option;
                    headings = both.into_items();
                }
                Kind::Pair(_) => {}
                _ => wrapped = Some(argument),
            }
        }
        if let Ok([left, top]) = <[Value; 2]>::try_from(headings) {
            wrapped = wrapped.map(|matrix| matrix.with_margins(left, top));
        }
        wrapped.map(Some).ok_or_else(|| self.error(format!("{} holds nothing", quote(name))))
    }

    /// A list in any brackets, if one starts here.
    fn list(&mut self) -> Result<Option<Value>, TableError> {
        let Some(&(open, close)) = BRACKETS.iter().find(|(open, _)| self.eat(open)) else {
            return Ok(None);
        };
        let line = self.line;
        self.descend()?;
        let (mut items, mut matrix) = (Vec::<Value>::new(), Vec::new());
        let (mut after_item, mut commas, mut blanks) = (false, false, false);
        loop {
            self.skip_space()?;
            if self.eat(close) {
                break;
            } else if self.rest.is_empty() {
                let cause =
                    format!("the input is truncated: `{open}` of line {line} is never closed");
                return Err(self.error(cause));
            } else if self.eat(",") {
                // Macaulay2 prints null as nothing at all.
                if !after_item {
                    items.push(Value::blank(self.line));
                }
                (after_item, commas) = (false, true);
            } else if open == "[" && self.eat(";") {
                matrix.push(Value::list(
                    items.first().map_or(line, |item| item.line),
                    std::mem::take(&mut items),
                ));
                after_item = false;
            } else {
                let item = self.item(open == "[")?;
                blanks |= after_item && item.is_scalar();
                if blanks && (commas || open != "[") {
                    return Err(TableError::at(item.line, "a comma is missing between two items"));
                }
                items.push(item);
                after_item = true;
            }
        }
        if blanks && commas {
            return Err(TableError::at(line, "a comma is missing between two items"));
        }
        if open == "{" && commas && !after_item && is_short_row(&items) {
            items.push(Value::blank(self.line));
        }
        if !matrix.is_empty() {
            matrix.extend(items.first().map(|item| item.line).map(|line| Value::list(line, items)));
            items = matrix;
        }
        self.depth -= 1;
        items.shrink_to_fit();
        Ok(Some(Value::list(line, items)))
    }

    fn string(&mut self, mark: char) -> Result<Value, TableError> {
        let (line, mut text) = (self.line, String::new());
        let mut characters = self.rest[1..].chars();
        loop {
            match characters.next() {
                None => return Err(self.error("the input is truncated: a string is never closed")),
                Some(character) if character == mark => break,
                Some('\\') => match characters.next() {
                    Some('u') => {
                        let code: String = characters.by_ref().take(4).collect();
                        let code = u32::from_str_radix(&code, 16).ok().and_then(char::from_u32);
                        text.push(code.unwrap_or(char::REPLACEMENT_CHARACTER));
                    }
                    Some('n' | 't' | 'r') => text.push(' '),
                    Some('\n') | None => {}
                    Some(escaped) => text.push(escaped),
                },
                Some(character) => text.push(character),
            }
        }
        self.advance(self.rest.len() - characters.as_str().len());
        let text = text.trim();
        let bracketed =
            text.starts_with(['{', '[', '(']).then(|| self.reread(text, line)).flatten();
        Ok(bracketed.unwrap_or_else(|| match text.contains([',', ' ']) {
            true => Value { line, kind: Kind::Text(text.into()) },
            false => Value { line, kind: scalar(text, '.') },
        }))
    }

    /// The list that a string spells, if it spells one.
    fn reread(&mut self, text: &str, line: u32) -> Option<Value> {
        if !text.starts_with(|c: char| c.is_ascii_digit() || "-{[(".contains(c))
            || text.contains(['"', '\'', ':', '=', '>'])
        {
            return None;
        }
        let mut inner = Parser { rest: text, line, depth: self.depth, values: self.values };
        let value = inner.inline().ok().filter(|value| value.items().is_some());
        self.values = inner.values;
        value
    }

    /// The text of a number, a symbol or an expression, up to the next item.
    fn expression(&mut self, spaced: bool) -> Result<String, TableError> {
        let mut text = String::new();
        loop {
            let plain = |c: char| c.is_alphanumeric() || "._$`?+*^!~@&".contains(c);
            let length = self.rest.find(|c| !plain(c)).unwrap_or(self.rest.len());
            text.push_str(&self.rest[..length]);
            self.rest = &self.rest[length..];
            let before = (self.rest, self.line);
            if self.eat("\\\n") || self.eat("\\\r\n") {
                self.rest = self.rest.trim_start_matches(' ');
                continue;
            }
            self.skip_space()?;
            let gap = self.rest.len() < before.0.len();
            let next = self.rest.chars().next().filter(|&c| !",;)]}|:=\"'".contains(c));
            let joined = text.ends_with(['+', '-', '*', '^', '/'])
                || ["+ ", "- ", "* "].iter().any(|operator| self.rest.starts_with(operator));
            let ends = ["->", "\\[Rule]", "<|"].iter().any(|token| self.rest.starts_with(token));
            let Some(next) = next.filter(|_| !ends && (!gap || !spaced || joined)) else {
                (self.rest, self.line) = before;
                return if text.is_empty() { Err(self.unexpected()) } else { Ok(text) };
            };
            if gap && text != "-" {
                text.push(' ');
            }
            let start = self.rest;
            match next {
                '{' | '[' | '(' => self.skip_brackets()?,
                _ => self.advance(next.len_utf8()),
            }
            text.push_str(&start[..start.len() - self.rest.len()]);
        }
    }

    fn skip_brackets(&mut self) -> Result<(), TableError> {
        let (mut depth, mut quoted) = (0usize, false);
        let end = self.rest.bytes().position(|byte| {
            match byte {
                b'"' => quoted = !quoted,
                b'{' | b'[' | b'(' if !quoted => depth += 1,
                b'}' | b']' | b')' if !quoted => depth -= 1,
                _ => {}
            }
            depth == 0
        });
        let end =
            end.ok_or_else(|| self.error("the input is truncated: a bracket is never closed"))?;
        self.advance(end + 1);
        Ok(())
    }

    /// Skips blanks, comments and line continuations.
    fn skip_space(&mut self) -> Result<(), TableError> {
        loop {
            let length = match self.rest.as_bytes() {
                [b' ' | b'\t' | b'\r' | b'\n' | 0x0c | 0x1a, ..] | [b'\\', b'\r' | b'\n', ..] => 1,
                [b'(', b'*', ..] => self.comment_length("(*", "*)")?,
                [b'-', b'*', ..] => self.comment_length("-*", "*-")?,
                [b'/', b'*', ..] => self.comment_length("/*", "*/")?,
                [b'#' | b'-' | b'/' | b'%' | b'`', ..]
                    if LINE_COMMENTS.iter().any(|mark| self.rest.starts_with(mark)) =>
                {
                    self.rest.find('\n').unwrap_or(self.rest.len())
                }
                _ => return Ok(()),
            };
            self.advance(length);
        }
    }

    /// The length of the comment that starts here. Comments nest.
    fn comment_length(&self, open: &str, close: &str) -> Result<usize, TableError> {
        let (mut depth, mut place) = (1, 2);
        while depth > 0 {
            match self.rest.as_bytes().get(place..place + 2) {
                None => return Err(self.error("the input is truncated: a comment is never closed")),
                Some(two) if two == close.as_bytes() => (depth, place) = (depth - 1, place + 2),
                Some(two) if two == open.as_bytes() => (depth, place) = (depth + 1, place + 2),
                Some(_) => place += 1,
            }
        }
        Ok(place)
    }

    fn descend(&mut self) -> Result<(), TableError> {
        self.depth += 1;
        match self.depth {
            0..=MAX_DEPTH => Ok(()),
            _ => Err(self.error(format!("lists are nested deeper than the limit of {MAX_DEPTH}"))),
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    fn advance(&mut self, length: usize) {
        let (passed, rest): (&str, &'a str) = self.rest.split_at(length);
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count() as u32;
        self.rest = rest;
    }

    fn unexpected(&self) -> TableError {
        match self.rest.lines().next() {
            None => self.error("the input is truncated: it ends in the middle of a value"),
            Some(rest) => self.error(format!("unexpected text: {}", quote(rest))),
        }
    }

    fn error(&self, cause: impl Into<String>) -> TableError {
        TableError::at(self.line, cause)
    }
}

/// Whether items followed by a comma are a row that ends in null, as `{{1, 2}, }` is, and not a
/// list of rows with a comma too many.
fn is_short_row(items: &[Value]) -> bool {
    matches!(items, [class] if class.items().is_some_and(|class| class.iter().all(Value::is_scalar)))
        || items.iter().all(Value::is_scalar)
}
