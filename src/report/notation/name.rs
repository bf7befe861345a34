//! Names of variables, and users' text made harmless for each kind of output.

use std::fmt::Write;
use std::sync::Arc;

/// A variable or function. Any text will do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    spelling: Arc<str>,
    kind: NameKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameKind {
    Letter,
    /// A letter and digits, such as `k1` or `a_2`.
    Indexed,
    /// Letters, digits and underscores.
    Word,
    /// Anything else; it is shown in quotes, so that it cannot be read as part of a formula.
    Quoted,
}

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

impl Name {
    pub fn new(spelling: &str) -> Name {
        let mut rest = spelling.chars();
        let starts_well = rest.next().is_some_and(char::is_alphabetic);
        let index = rest.as_str().strip_prefix('_').unwrap_or(rest.as_str());
        let is_digit = |letter: char| letter.is_ascii_digit() || SUBSCRIPTS.contains(&letter);
        let kind = if !starts_well || spelling == "mod" {
            NameKind::Quoted
        } else if rest.as_str().is_empty() {
            NameKind::Letter
        } else if !index.is_empty() && index.chars().all(is_digit) {
            NameKind::Indexed
        } else if rest.all(|letter| letter.is_alphabetic() || is_digit(letter) || letter == '_') {
            NameKind::Word
        } else {
            NameKind::Quoted
        };
        Name { spelling: spelling.into(), kind }
    }

    /// A letter with a subscript.
    pub fn indexed(letter: char, index: usize) -> Name {
        let digits = index.to_string().into_bytes();
        let subscript = digits.iter().map(|digit| SUBSCRIPTS[usize::from(digit - b'0')]);
        Name::new(&[letter].into_iter().chain(subscript).collect::<String>())
    }

    /// The same name, shown letter for letter.
    pub(super) fn spelt_out(&self) -> Name {
        Name { spelling: self.spelling.clone(), kind: NameKind::Word }
    }

    pub(super) fn spelling(&self) -> &str {
        &self.spelling
    }

    pub(super) fn kind(&self) -> NameKind {
        self.kind
    }

    pub(super) fn is_word(&self) -> bool {
        matches!(self.kind, NameKind::Word | NameKind::Quoted)
    }

    /// The letter and the plain digits of an indexed name.
    pub(super) fn letter_and_index(&self) -> Option<(char, String)> {
        let mut letters = self.spelling.chars();
        let letter = letters.next().filter(|_| self.kind == NameKind::Indexed)?;
        let plain = |digit: char| match SUBSCRIPTS.iter().position(|&low| low == digit) {
            Some(value) => char::from(b'0' + value as u8),
            None => digit,
        };
        Some((letter, letters.filter(|&digit| digit != '_').map(plain).collect()))
    }

    /// Whether two names would be typeset alike.
    pub(super) fn resembles(&self, other: &Name) -> bool {
        self.spelling == other.spelling
            || self.letter_and_index().is_some_and(|parts| Some(parts) == other.letter_and_index())
    }
}

/// Whether a character could move the cursor, turn the text round, or make XML invalid.
fn is_unprintable(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(letter, '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Text for a terminal: what cannot be printed is shown as an escape such as `\u{1b}`.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_unprintable(letter) {
            shown.extend(letter.escape_unicode());
        } else {
            shown.push(letter);
        }
    }
    shown
}

/// Text for HTML or SVG, between tags or in a quoted attribute.
pub fn escape_markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in printable(text).chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// Text for LaTeX's text mode, in typewriter type, whose fonts hold all of ASCII.
pub fn escape_latex(text: &str) -> String {
    let mut escaped = String::from("\\texttt{");
    for letter in text.chars() {
        let _ = match letter {
            _ if letter.is_ascii_alphanumeric() => write!(escaped, "{letter}"),
            ' '..='~' if letter != ' ' => write!(escaped, "{{\\char{}}}", u32::from(letter)),
            ' ' => write!(escaped, "\\ "),
            _ => write!(escaped, "[U+{:04X}]", u32::from(letter)),
        };
    }
    escaped + "}"
}
