//! What papers, Sage and Julia print around a matrix, rewritten so that the readers of tables take
//! it. Every line keeps its number.

use super::entry::integers;
use crate::table::SPREADSHEET_ERRORS;
use crate::variety::polytope::Lattice;

/// A text in plain notation, with what its own notation said of the matrix.
#[derive(Default)]
pub struct Plain {
    pub text: String,
    /// Sage names the lattice of its points.
    pub lattice: Option<Lattice>,
    /// Julia gives the numbers of rows and columns.
    pub size: Option<[usize; 2]>,
    /// Whether a LaTeX array sets its first column apart by a bar.
    pub has_dimensions: bool,
}

pub fn simplify(text: &str) -> Plain {
    let columns = text.split_once("\\begin{array}").map_or("", |(_, rest)| rest);
    let columns: Vec<char> = columns.chars().filter(|c| !c.is_whitespace()).take(3).collect();
    let has_dimensions = matches!(columns[..], ['{', _, '|']);
    let mut plain = Plain { has_dimensions, ..Plain::default() };
    let has_associations = text.contains("<|");
    let mut depth = 0;
    for line in text.lines() {
        let lowered = line.trim().to_lowercase();
        if let Some(size) = julia_size(&lowered) {
            plain.size = Some(size);
        } else if is_separator_line(&lowered) {
            // The separator is recognised without it.
        } else if SPREADSHEET_ERRORS.iter().any(|code| line.trim_start().starts_with(code)) {
            // It would pass for a comment, and its row be lost.
            plain.text += &line.replacen('#', "?", 1);
        } else if let Some((lattice, point)) = sage_point(&lowered) {
            plain.lattice = lattice.or(plain.lattice);
            plain.text += point;
        } else if depth == 0 && has_rows_between_semicolons(line) {
            plain.text += &format!("[{line}]");
        } else if line.contains(['|', '‖']) && !has_associations {
            plain.text += &with_named_factors(line);
        } else {
            plain.text += line;
        }
        depth += line.matches(['[', '{', '(']).count() as isize;
        depth -= line.matches([']', '}', ')']).count() as isize;
        plain.text.push('\n');
    }
    plain
}

/// Whether it is the line `sep=;` that some programs write for Excel.
fn is_separator_line(line: &str) -> bool {
    line.strip_prefix("sep=").is_some_and(|separator| separator.len() <= 1)
}

/// The size in a title such as `2×3 matrix{int64}:`.
fn julia_size(line: &str) -> Option<[usize; 2]> {
    let (size, kind) = line.strip_suffix(':')?.split_once(' ')?;
    let (rows, columns) = size.split_once(['×', 'x']).filter(|_| kind.contains('{'))?;
    Some([rows.parse().ok()?, columns.parse().ok()?])
}

/// The lattice and the coordinates in a line such as `n(1, 0, 0),` or `in 3-d lattice n`.
fn sage_point(line: &str) -> Option<(Option<Lattice>, &str)> {
    let lattice = |name: &str| match name {
        "m" => Some(Lattice::M),
        "n" => Some(Lattice::N),
        _ => None,
    };
    if let Some((_, name)) =
        line.strip_prefix("in ").and_then(|rest| rest.split_once("-d lattice "))
    {
        return Some((Some(lattice(name)?), ""));
    }
    let (name, point) = line.split_at(line.find('(')?);
    let name = name.trim_end();
    (integers(point).is_some() && (lattice(name).is_some() || name == "a vertex at"))
        .then_some((lattice(name), point))
}

/// Whether a line is such as `1 1 1; 4 1 4`, where a semicolon ends a row and not a cell.
fn has_rows_between_semicolons(line: &str) -> bool {
    let is_row = |part: &str| integers(part).is_some_and(|row| row.len() > 1);
    !line.contains(['[', '{', '(']) && line.split(';').filter(|part| is_row(part)).count() > 1
}

/// Turns each row such as `4 | 1 4`, whose one bar sets a dimension apart, into `P4 1 4`.
fn with_named_factors(line: &str) -> String {
    let line = line.replace('‖', "|").replace("||", "|");
    // The braces of `P^{4}` end no row.
    let line = match line.split_once("^{") {
        Some((before, after)) => format!("{before}^{}", after.replacen('}', "", 1)),
        None => line,
    };
    let named = |row: &str| {
        let (label, degrees) = row.split_once('|').filter(|(_, rest)| !rest.contains('|'))?;
        let (gap, bare) = label.split_at(label.find(|c: char| !c.is_whitespace() && c != ',')?);
        let dimension = factor(bare).or_else(|| bare.trim_end().parse().ok())?;
        let separator =
            if degrees.trim_end().trim_end_matches(',').contains(',') { ',' } else { ' ' };
        Some(format!("{gap}P{dimension}{separator}{degrees}"))
    };
    let rows = line.split_inclusive(['[', ']', '{', '}', '(', ')', ';']);
    rows.map(|row| named(row).unwrap_or_else(|| row.to_owned())).collect()
}

/// The dimension in the name of a projective space, as `P4`, `ℙ⁴`, `CP^4_x` or `\mathbb{P}^4`.
pub fn factor(name: &str) -> Option<usize> {
    let name = name.to_lowercase().replace(['\\', '{', '}', ' ', '^'], "");
    let name = ["mathbb", "mathds", "bb"].iter().fold(name, |name, font| name.replace(font, ""));
    let space = ["cp", "ip", "pp", "p", "ℂℙ", "ℙ"].iter().find_map(|p| name.strip_prefix(p))?;
    let digit = |c: char| match "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == c)
    {
        Some(value) => char::from(b'0' + value as u8),
        None => c,
    };
    let number = space.split('_').find(|part| !part.is_empty())?;
    number.chars().map(digit).collect::<String>().parse().ok()
}
