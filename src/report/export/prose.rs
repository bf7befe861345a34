//! Mathematics and our own sentences as running text in LaTeX.

use crate::report::notation::Expr;
use crate::report::wording::{Span, Text};

/// An expression in running text, with leave to break between its terms.
pub fn inline(expression: &Expr) -> String {
    let pieces: Vec<String> = expression.pieces().iter().map(Expr::latex).collect();
    // TeX reads a line of its input at a time, into a buffer of fixed size.
    let lines: Vec<String> = pieces.chunks(8).map(|run| run.join("")).collect();
    format!("${}$", lines.join("\n").replace(", ", ",\\penalty100 "))
}

/// Expressions in running text: `a`, `b` and `c`.
pub fn series(expressions: &[Expr]) -> String {
    let all: Vec<String> = expressions.iter().map(inline).collect();
    match &all[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => all.concat(),
    }
}

/// A sentence of our own: users' names are safe only within its mathematics.
pub fn sentence(text: &Text) -> String {
    let span = |span: &Span| match span {
        Span::Words(words) => words.replace("h0", "$h^0$").replace('−', "$-$").replace('–', "--"),
        Span::Unbroken(figures) => format!("${}$", figures.replace('−', "-")),
        Span::Math(expression) => inline(expression),
        Span::Chamber(id) => format!("$C_{{{}}}$", id.0 + 1),
        Span::Face(index) => format!("$F_{{{}}}$", index + 1),
    };
    text.0.iter().map(span).collect()
}
