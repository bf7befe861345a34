//! What one line of PALP's text is. All text here is in lower case.

use crate::algebra::{Int, Vector};
use crate::variety::polytope::Lattice;
use crate::variety::read::entry::is_separator;
use num_traits::{Signed, Zero};

pub enum PalpLine {
    Header(Header),
    General(General),
    Partition(Partition),
    /// A row of dashes.
    Rule,
    /// The title under which `poly.x -t` traces its search for a normal form.
    Trace,
    /// It starts with a number, and is none of the above.
    Numbers,
    Prose,
}

/// The line above a matrix.
pub struct Header {
    pub size: [usize; 2],
    pub title: Title,
    pub counts: StatedCounts,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Title {
    None,
    /// The words that tell this matrix from the others of one polytope, and where its points lie.
    Points(&'static str, Lattice),
    /// It has no points of the polytope.
    Other,
}

/// The first that a title holds decides. `nef.x -V` says "of P:" of the polytope in N.
const TITLES: [(&str, Title); 13] = {
    const fn points(words: &'static str, lattice: Lattice) -> (&'static str, Title) {
        (words, Title::Points(words, lattice))
    }
    [
        ("pairing matrix", Title::Other),
        ("affine normal form", Title::Other),
        (" pg", Title::Other),
        points("ip-simplices", Lattice::N),
        points("vertices of p-dual", Lattice::N),
        points("p-dual", Lattice::N),
        points("p*", Lattice::N),
        points("n-lattice", Lattice::N),
        points("vertices of p:", Lattice::N),
        points("normal form", Lattice::M),
        points("divisible by", Lattice::M),
        points("vertices of p", Lattice::M),
        points("points of p", Lattice::M),
    ]
};

/// The numbers that a line states of its polytope.
#[derive(Clone, Default)]
pub struct StatedCounts {
    /// The lattice points and the vertices in M, as far as they are given.
    pub in_m: Vector,
    pub in_n: Vector,
    /// h11, h21, ..., or the Picard number of a K3 surface.
    pub hodge: Vector,
}

impl StatedCounts {
    fn parse(text: &str) -> StatedCounts {
        // The counts of a fibre come first.
        let text = match text.rmatch_indices("m:").collect::<Vec<_>>()[..] {
            [(last, _), _, ..] => &text[last..],
            _ => text,
        };
        let hodge = after(text, "h:").or_else(|| after(text, "pic:"));
        let [in_m, in_n, hodge] =
            [after(text, "m:"), after(text, "n:"), hodge].map(Option::unwrap_or_default);
        StatedCounts { in_m, in_n, hodge }
    }

    pub fn is_empty(&self) -> bool {
        self.in_m.is_empty() && self.in_n.is_empty() && self.hodge.is_empty()
    }
}

/// A combined weight system, or its counts, or both.
#[derive(Clone, Default)]
pub struct General {
    pub weights: Vec<Vector>,
    /// The text of each, as `5: 0 1 2 3 4`.
    pub quotients: Vec<String>,
    /// Those of several equations, as in `d=2 4`.
    pub degrees: Option<Vector>,
    /// Whether `nef.x` printed it.
    pub has_codimension: bool,
    pub counts: StatedCounts,
    /// Whether it has numbers that are none of these.
    pub has_more: bool,
}

/// A nef partition, as in `h:1 89 [-176] p:1 v:4 5`.
#[derive(Clone)]
pub struct Partition {
    /// For each part but the last, the positions of its points in the matrix of N.
    pub parts: Vec<Vector>,
    pub euler_number: Option<Int>,
}

impl PalpLine {
    pub fn parse(text: &str) -> PalpLine {
        let (numbers, rest) = split_numbers(text);
        let size = |number: &Int| usize::try_from(number.to_i64()?).ok().filter(|&size| size >= 3);
        if let [rows, columns] = &numbers[..]
            && let (Some(rows), Some(columns)) = (size(rows), size(columns))
        {
            let words = rest.split(is_separator).filter(|word| !word.is_empty());
            let words = format!(" {}", words.collect::<Vec<_>>().join(" "));
            let title = TITLES.iter().find(|(key, _)| words.contains(key));
            let title = title.map_or(Title::None, |(_, title)| *title);
            return PalpLine::Header(Header {
                size: [rows, columns],
                title,
                counts: StatedCounts::parse(rest),
            });
        }
        if let Some(weights) = systems(numbers.clone(), rest.starts_with("=d")) {
            PalpLine::General(general(weights, rest))
        } else if has_counts(text) {
            PalpLine::General(general(Vec::new(), text))
        } else if !numbers.is_empty() {
            PalpLine::Numbers
        } else if text.starts_with("-----") {
            PalpLine::Rule
        } else if text.split(is_separator).take(2).eq(["vpm", "nf"]) {
            PalpLine::Trace
        } else {
            partition(text).map_or(PalpLine::Prose, PalpLine::Partition)
        }
    }
}

pub fn is_numeric(text: &str) -> bool {
    text.strip_prefix('-').unwrap_or(text).starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a line opens with the numbers of points.
pub fn has_counts(text: &str) -> bool {
    text.strip_prefix("m:").is_some_and(is_numeric)
}

/// Whether a line of prose has so many numbers that it may be a mistyped one of data.
pub fn may_hold_data(text: &str) -> bool {
    let numbers = text.split(is_separator).filter(|word| word.parse::<Int>().is_ok());
    !text.starts_with(['#', '%', '<']) && !text.contains([':', '=']) && numbers.count() >= 4
}

/// The integers that a text starts with, and the rest of it.
pub fn split_numbers(mut text: &str) -> (Vector, &str) {
    let mut numbers = Vec::new();
    if text.starts_with('|') {
        return (numbers, text);
    }
    loop {
        text = text.trim_start_matches(is_separator);
        let word = text.split(|c| is_separator(c) || "=/#]".contains(c)).next().unwrap_or("");
        let Ok(number) = word.parse() else { return (numbers, text) };
        numbers.push(number);
        text = &text[word.len()..];
    }
}

/// The integers after a key that starts a word.
fn after(text: &str, key: &str) -> Option<Vector> {
    let starts_word = |at: usize| text[..at].chars().next_back().is_none_or(is_separator);
    let (at, _) = text.match_indices(key).find(|&(at, _)| starts_word(at))?;
    Some(split_numbers(&text[at + key.len()..]).0)
}

/// The weights of each system, if all have the sum of their weights as their degree.
fn systems(mut numbers: Vector, has_degree_last: bool) -> Option<Vec<Vector>> {
    if has_degree_last && !numbers.is_empty() {
        numbers.rotate_right(1);
    }
    let system = |chunk: &[Int]| {
        let is_system =
            chunk[0].is_positive() && chunk[1..].iter().cloned().sum::<Int>() == chunk[0];
        (is_system && !chunk.iter().any(Int::is_negative)).then(|| chunk[1..].to_vec())
    };
    let lengths =
        (4..=numbers.len().min(33)).rev().filter(|&length| numbers.len().is_multiple_of(length));
    let mut readings =
        lengths.filter_map(|length| numbers.chunks(length).map(system).collect::<Option<Vec<_>>>());
    readings.find(|systems| {
        (0..systems[0].len()).all(|at| systems.iter().any(|weights| !weights[at].is_zero()))
    })
}

/// What follows the weights. Each number there must follow a key of PALP's, or stand in a comment.
fn general(weights: Vec<Vector>, rest: &str) -> General {
    const KEYS: [&str; 11] =
        ["/z", "d=", "m:", "n:", "f:", "h:", "v:", "pic:", "cor:", "codim=", "["];
    let rest = rest.split(['#', '%']).next().unwrap_or_default();
    let mut key = "";
    let has_more = rest.split(is_separator).filter(|word| !word.is_empty()).any(|word| {
        if !is_numeric(word) {
            key = word;
        }
        word.contains(|c: char| c.is_ascii_digit())
            && !KEYS.iter().any(|known| key.starts_with(known))
    });
    General {
        weights,
        quotients: rest.split("/z").skip(1).map(str::to_owned).collect(),
        degrees: after(rest, "d="),
        has_codimension: rest.contains("codim="),
        counts: StatedCounts::parse(rest),
        has_more,
    }
}

fn partition(text: &str) -> Option<Partition> {
    after(text, "p:")?;
    // The time that it took, as `0sec`, is no integer, and so ends the last list.
    let numbered = (0..).map_while(|part| after(text, &format!("v{part}:")));
    let parts: Vec<Vector> = after(text, "v:").into_iter().chain(numbered).collect();
    let euler_number = after(text, "[").and_then(|numbers| numbers.into_iter().next());
    (!parts.is_empty()).then_some(Partition { parts, euler_number })
}
