//! The cells of LaTeX tables, as the reader of the paper sees them. No macro is expanded: a command
//! that is not known here stays in its cell, which then is no number.

use super::sheet::TextRow;
use crate::table::error::TableError;

const OPENING_BYTES: usize = 1 << 14;
/// The widest `\multicolumn`, so that a few characters cannot fill the memory.
const MAX_SPAN: usize = 1000;

/// With the number of arguments in braces that follow the name.
const ENVIRONMENTS: [(&str, usize); 9] = [
    ("tabular", 1),
    ("tabular*", 2),
    ("tabularx", 2),
    ("longtable", 1),
    ("array", 1),
    ("tblr", 1),
    ("matrix", 0),
    ("pmatrix", 0),
    ("bmatrix", 0),
];

/// For a command that is known, how many of its arguments print nothing, and what it prints.
fn command(name: &str) -> Option<(usize, &'static str)> {
    Some(match name {
        "hline" | "toprule" | "midrule" | "bottomrule" | "addlinespace" | "endhead"
        | "endfirsthead" | "endfoot" | "endlastfoot" | "centering" | "strut" | "displaystyle"
        | "scriptstyle" | "small" | "footnotesize" | "scriptsize" | "tiny" | "bf" | "it" | "rm"
        | "cal" | "bfseries" | "itshape" | "textbf" | "textit" | "textrm" | "texttt" | "text"
        | "emph" | "mathbf" | "mathit" | "mathrm" | "mathcal" | "mathscr" | "boldsymbol" | "bm"
        | "underline" | "boxed" | "fbox" | "mbox" | "num" | "left" | "right" | "ensuremath"
        | "operatorname" | "(" | ")" | "!" => (0, ""),
        "cline" | "cmidrule" | "hhline" | "noalign" | "rowcolor" | "cellcolor" | "color"
        | "textcolor" | "colorbox" | "phantom" | "hphantom" | "vphantom" | "hspace" | "vspace"
        | "caption" | "label" | "footnote" => (1, ""),
        "multirow" | "rule" => (2, ""),
        "," | ";" | ":" | " " | "quad" | "qquad" => (0, " "),
        "backslash" | "textbackslash" | "setminus" => (0, "\\"),
        // In print, dots stand for rows that the table goes on with, or for a value not given.
        "dots" | "ldots" | "cdots" | "vdots" | "ddots" => (0, ""),
        "cdot" | "ast" => (0, "?"),
        "chi" => (0, "chi"),
        "dim" => (0, "dim "),
        "{" => (0, "{"),
        "}" => (0, "}"),
        "_" => (0, "_"),
        "#" => (0, "#"),
        "%" => (0, "%"),
        "&" => (0, "&"),
        _ => return None,
    })
}

/// Whether a text has a table's environment, or rows such as `1 & 2 & 6 \\`.
pub fn is_table(text: &str) -> bool {
    let opening = &text[..text.floor_char_boundary(OPENING_BYTES)];
    let is_row = |line: &str| line.contains('&') && line.contains("\\\\") && !line.contains('"');
    opening.contains('\\')
        && (opening.lines().any(is_row)
            || opening.contains("\\documentclass")
            || ENVIRONMENTS.iter().any(|(name, _)| opening.contains(&format!("\\begin{{{name}}}"))))
}

/// The rows of each table that has any. Without an environment, the whole text is one table.
pub fn tables(text: &str) -> Result<Vec<Vec<TextRow>>, TableError> {
    let mut scanner = Scanner { rest: text, line: 1 };
    let mut tables = Vec::new();
    while let Some(line) = scanner.next_table() {
        let (rows, is_closed) = scanner.rows();
        if !is_closed {
            let cause = format!("the input is truncated: the table of line {line} has no \\end");
            return Err(TableError::at(scanner.line, cause));
        }
        tables.push(rows);
    }
    if tables.is_empty() && !text.contains("\\documentclass") {
        tables.push(Scanner { rest: text, line: 1 }.rows().0);
    }
    tables.retain(|rows| !rows.is_empty());
    Ok(tables)
}

enum Token<'a> {
    Command(&'a str),
    Character(char),
}

struct Scanner<'a> {
    rest: &'a str,
    line: u32,
}

impl<'a> Scanner<'a> {
    fn advance(&mut self, length: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(length);
        self.line += passed.matches('\n').count() as u32;
        self.rest = rest;
        passed
    }

    fn token(&mut self) -> Option<Token<'a>> {
        if self.rest.starts_with('%') {
            self.advance(self.rest.find('\n').unwrap_or(self.rest.len()));
        }
        let first = self.rest.chars().next()?;
        self.advance(first.len_utf8());
        if first != '\\' {
            return Some(Token::Character(first));
        }
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        Some(Token::Command(self.advance(letters.max(self.rest.chars().next()?.len_utf8()))))
    }

    /// The inside of the brackets that start here, if any do.
    fn group(&mut self, open: char, close: char) -> Option<&'a str> {
        let start = if open == '{' { self.rest.trim_start() } else { self.rest };
        let mut depth = 0;
        let end = start.strip_prefix(open)?.find(|c| {
            depth += i32::from(c == open) - i32::from(c == close);
            depth < 0
        })?;
        self.advance(self.rest.len() - start.len() + end + 2);
        Some(&start[1..=end])
    }

    fn skip_arguments(&mut self, number: usize) {
        for _ in 0..number {
            self.group('[', ']');
            self.group('{', '}');
        }
    }

    /// Moves to the first cell of the next table, and gives the line of its `\begin`.
    fn next_table(&mut self) -> Option<u32> {
        loop {
            if let Token::Command("begin") = self.token()?
                && let Some(name) = self.group('{', '}')
                && let Some(&(_, arguments)) = ENVIRONMENTS.iter().find(|(known, _)| *known == name)
            {
                let line = self.line;
                self.skip_arguments(arguments);
                return Some(line);
            }
        }
    }

    /// The rows up to the next `\end`, and whether there is one.
    fn rows(&mut self) -> (Vec<TextRow>, bool) {
        let mut table = TableBuilder::default();
        while let Some(token) = self.token() {
            match token {
                Token::Character('&') => table.end_cell(),
                Token::Character('$' | '{' | '}') => {}
                Token::Character(c) if c == '~' || c.is_whitespace() => table.print(" ", self.line),
                Token::Character(c) => table.print(c.encode_utf8(&mut [0; 4]), self.line),
                Token::Command("\\" | "tabularnewline" | "cr") => {
                    self.group('[', ']');
                    table.end_row();
                }
                Token::Command("end") => {
                    table.end_row();
                    return (table.rows, true);
                }
                Token::Command("multicolumn") => {
                    let span = self.group('{', '}').and_then(|span| span.trim().parse().ok());
                    table.covered = span.unwrap_or(1usize).clamp(1, MAX_SPAN) - 1;
                    self.skip_arguments(1);
                }
                Token::Command("diagbox" | "backslashbox" | "slashbox") => {
                    self.group('[', ']');
                    let below = self.group('{', '}').unwrap_or_default();
                    table.print(&format!("{}\\", below.replace(['$', '{', '}'], "")), self.line);
                }
                Token::Command(name) => match command(name) {
                    Some((arguments, text)) => {
                        if name == "cmidrule" {
                            self.group('(', ')');
                        } else if name.ends_with("rule") || name == "addlinespace" {
                            self.group('[', ']');
                        }
                        self.skip_arguments(arguments);
                        table.print(text, self.line);
                    }
                    None => table.print(&format!("\\{name}"), self.line),
                },
            }
        }
        table.end_row();
        (table.rows, false)
    }
}

#[derive(Default)]
struct TableBuilder {
    rows: Vec<TextRow>,
    cells: Vec<String>,
    cell: String,
    /// How many further columns the open cell spans.
    covered: usize,
    /// Where the open row first printed something.
    line: Option<u32>,
}

impl TableBuilder {
    fn print(&mut self, text: &str, line: u32) {
        if !text.trim().is_empty() {
            self.line.get_or_insert(line);
        }
        // In math mode `- 2` is -2.
        if text != " " || !self.cell.ends_with([' ', '-']) {
            self.cell.push_str(text);
        }
    }

    fn end_cell(&mut self) {
        self.cells.push(std::mem::take(&mut self.cell).trim().into());
        self.cells.extend(std::iter::repeat_n(String::new(), std::mem::take(&mut self.covered)));
    }

    fn end_row(&mut self) {
        self.end_cell();
        let cells = std::mem::take(&mut self.cells);
        self.rows.extend(self.line.take().map(|line| TextRow { line, cells }));
    }
}
