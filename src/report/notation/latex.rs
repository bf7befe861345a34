//! Expressions for LaTeX's math mode. The output is ASCII and needs `amsmath` alone.

use super::name::NameKind;
use super::{Expr, Name, Symbol, Term, escape_latex};

const GREEK: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota κ kappa \
    λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ phi χ chi ψ psi ω omega \
    Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega";

impl Expr {
    /// The expression without dollar signs. Break long ones with [`Expr::pieces`].
    pub fn latex(&self) -> String {
        match self {
            Expr::Number(value) => value.to_string(),
            Expr::Name(name) => identifier(name),
            Expr::Sum(terms) => {
                let term = |(index, term): (usize, &Term)| {
                    let signs = if index == 0 { ["", "-"] } else { [" + ", " - "] };
                    let size = bracketed(&term.size, term.size.is_loose());
                    format!("{}{size}", signs[usize::from(term.negative)])
                };
                terms.iter().enumerate().map(term).collect()
            }
            Expr::Product(factors) => {
                let gap = if factors.iter().any(Expr::is_word) { "\\," } else { " " };
                let factors = factors.iter().map(|factor| bracketed(factor, factor.is_loose()));
                factors.collect::<Vec<_>>().join(gap)
            }
            Expr::Fraction(top, bottom) => format!("\\frac{{{}}}{{{bottom}}}", top.latex()),
            Expr::Power(base, exponent) => {
                format!("{}^{{{}}}", bracketed(base, !base.is_atom()), exponent.latex())
            }
            Expr::Floor(inner) => format!("\\lfloor {} \\rfloor", slashed(inner)),
            Expr::Ceiling(inner) => format!("\\lceil {} \\rceil", slashed(inner)),
            Expr::Root(radicand) => format!("\\sqrt{{{radicand}}}"),
            Expr::Residue(inner, modulus) => {
                format!("{} \\bmod {modulus}", bracketed(inner, matches!(**inner, Expr::Sum(_))))
            }
            Expr::Call(name, arguments) => identifier(name) + &tuple(arguments),
            Expr::Tuple(entries) => tuple(entries),
            Expr::Row(parts) => parts.iter().map(Expr::latex).collect(),
            Expr::Symbol(symbol) => command(*symbol).to_owned(),
            Expr::Words(words) => format!("\\text{{ {words} }}"),
        }
    }
}

fn command(symbol: Symbol) -> &'static str {
    match symbol {
        Symbol::Plus => " + ",
        Symbol::Minus => " - ",
        Symbol::Equals => " = ",
        Symbol::AtLeast => " \\geq ",
        Symbol::AtMost => " \\leq ",
        Symbol::Above => " > ",
        Symbol::Below => " < ",
        Symbol::Dot => " \\cdot ",
        Symbol::After => " \\circ ",
        Symbol::Congruent => " \\equiv ",
        Symbol::MapsTo => " \\mapsto ",
        Symbol::Comma => ", ",
        Symbol::Dots => "\\dots ",
    }
}

fn slashed(expression: &Expr) -> String {
    match expression {
        Expr::Fraction(top, bottom) => format!("{}/{bottom}", bracketed(top, top.is_loose())),
        _ => expression.latex(),
    }
}

fn bracketed(inner: &Expr, needed: bool) -> String {
    if needed { format!("({})", inner.latex()) } else { inner.latex() }
}

fn tuple(entries: &[Expr]) -> String {
    format!("({})", entries.iter().map(Expr::latex).collect::<Vec<_>>().join(", "))
}

fn letter(letter: char) -> Option<String> {
    if letter.is_ascii_alphabetic() {
        return Some(letter.to_string());
    }
    let mut from_letter = GREEK.split(' ').skip_while(|word| !word.starts_with(letter));
    from_letter.nth(1).map(|command| format!("{{\\{command}}}"))
}

fn identifier(name: &Name) -> String {
    let spelling = name.spelling();
    let typeset = match name.kind() {
        NameKind::Letter => spelling.chars().next().and_then(letter),
        NameKind::Indexed => name
            .letter_and_index()
            .and_then(|(stem, index)| Some(format!("{}_{{{index}}}", letter(stem)?))),
        NameKind::Word if spelling.is_ascii() => {
            Some(format!("\\mathit{{{}}}", spelling.replace('_', "\\_")))
        }
        _ => None,
    };
    typeset.unwrap_or_else(|| format!("\\text{{``{}''}}", escape_latex(spelling)))
}
