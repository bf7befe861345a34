//! Sentences with mathematics and cross-references in them.

use crate::algebra::{ClassGroup, Int, Vector, vector};
use crate::model::{ChamberId, Mark};
use crate::report::notation::{Expr, WrittenFormula, printable};
use std::collections::BTreeMap;
use std::fmt;

/// A run of prose. It holds users' text as it came; the renderers escape it.
#[derive(Clone, Debug, Default)]
pub struct Text(pub Vec<Span>);

#[derive(Clone, Debug)]
pub enum Span {
    Words(String),
    /// Plain text that must stay on one line, such as a class.
    Unbroken(String),
    Math(Expr),
    Chamber(ChamberId),
    /// A position in the model's list of faces.
    Face(usize),
}

/// A labelled statement, and how far it can be trusted.
pub struct Fact {
    pub label: &'static str,
    pub text: Text,
    pub mark: Mark,
}

/// Joins strings, expressions, chambers and other texts.
macro_rules! text {
    ($($part:expr),+ $(,)?) => {
        $crate::report::wording::Text::default()$(.then($part))+
    };
}
pub(crate) use text;

impl Text {
    pub fn then(mut self, more: impl Into<Text>) -> Text {
        self.0.extend(more.into().0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for Span {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Span::Words(words) | Span::Unbroken(words) => out.write_str(&printable(words)),
            Span::Math(expression) => expression.fmt(out),
            Span::Chamber(id) => id.fmt(out),
            Span::Face(index) => write!(out, "F{}", index + 1),
        }
    }
}

/// Plain text on one line.
impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|span| span.fmt(out))
    }
}

impl From<Span> for Text {
    fn from(span: Span) -> Text {
        Text(vec![span])
    }
}

impl From<String> for Text {
    fn from(words: String) -> Text {
        Span::Words(words).into()
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Text {
        words.to_owned().into()
    }
}

impl From<Expr> for Text {
    fn from(expression: Expr) -> Text {
        Span::Math(expression).into()
    }
}

impl From<ChamberId> for Text {
    fn from(id: ChamberId) -> Text {
        Span::Chamber(id).into()
    }
}

impl<T: Into<Text>> From<Option<T>> for Text {
    fn from(part: Option<T>) -> Text {
        part.map(Into::into).unwrap_or_default()
    }
}

impl From<WrittenFormula> for Text {
    fn from(formula: WrittenFormula) -> Text {
        let definitions = formula.definitions();
        let clause =
            (!definitions.is_empty()).then(|| text![", where ", joined(definitions, "; ")]);
        text![formula.body, clause]
    }
}

pub fn joined<T: Into<Text>>(items: impl IntoIterator<Item = T>, separator: &str) -> Text {
    let append = |all: Text, (index, item): (usize, T)| {
        all.then((index > 0).then_some(separator)).then(item)
    };
    items.into_iter().enumerate().fold(Text::default(), append)
}

/// The first items with commas between them, and the number of the others.
pub fn some_of<T: Into<Text>>(items: impl IntoIterator<Item = T>, limit: usize) -> Text {
    let mut items = items.into_iter();
    let shown = joined(items.by_ref().take(limit), ", ");
    shown.then(Some(items.count()).filter(|&rest| rest > 0).map(|rest| format!(" and {rest} more")))
}

pub fn class(entries: &[Int]) -> Text {
    Span::Unbroken(vector::show(entries).replace('-', "−")).into()
}

pub fn classes(list: &[Vector], limit: usize) -> Text {
    some_of(list.iter().map(|entries| class(entries)), limit)
}

/// A stored sentence, with true minus signs in its classes and no line break within one.
pub fn typeset(sentence: &str) -> Text {
    let is_class = |inside: &str| {
        inside.split(", ").all(|entry| entry.replace('−', "-").parse::<i128>().is_ok())
    };
    let mut pieces = sentence.split('(');
    let first = text![pieces.next()];
    pieces.fold(first, |all, piece| match piece.split_once(')') {
        Some((inside, rest)) if is_class(inside) => {
            text![all, Span::Unbroken(format!("({})", inside.replace('-', "−"))), rest]
        }
        _ => text![all, "(", piece],
    })
}

/// `1 row`, `2 rows`.
pub fn counted(count: usize, noun: &str) -> String {
    match noun.strip_suffix('y').filter(|stem| !stem.ends_with('a')) {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{count} {stem}ies"),
        None if noun.ends_with('s') => format!("{count} {noun}es"),
        None => format!("{count} {noun}s"),
    }
}

/// The first word for a count of one, and otherwise the second.
pub fn agreeing(count: usize, singular: &'static str, plural: &'static str) -> &'static str {
    if count == 1 { singular } else { plural }
}

/// `Z² ⊕ Z/2`.
pub fn group(group: &ClassGroup) -> Text {
    let letter = || Expr::letter('ℤ');
    let free = (group.rank > 0).then(|| text![letter().power(group.rank)]);
    let torsion = group.torsion.iter().map(|order| text![letter(), format!("/{order}")]);
    let sum = joined(free.into_iter().chain(torsion), " ⊕ ");
    if sum.is_empty() { "0".into() } else { sum }
}

/// The file and line of a suspect row.
pub fn place(location: &Option<(String, u32)>) -> String {
    location.as_ref().map_or(String::new(), |(file, line)| format!("{file}, line {line}"))
}

/// How many items there are of each kind.
pub fn tally<K: Ord>(kinds: impl Iterator<Item = K>) -> BTreeMap<K, usize> {
    kinds.fold(BTreeMap::new(), |mut counts, kind| {
        *counts.entry(kind).or_default() += 1;
        counts
    })
}

/// `a point`, `a curve`, ..., with an adjective after the article.
pub fn variety(adjective: &str, dimension: usize) -> String {
    match ["point", "curve", "surface", "threefold", "fourfold"].get(dimension) {
        Some(noun) => format!("a {adjective}{noun}"),
        None => format!("a {adjective}variety of dimension {dimension}"),
    }
}
