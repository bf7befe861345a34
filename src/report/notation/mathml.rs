//! Expressions as MathML Core.

use super::name::NameKind;
use super::{Expr, Name, Symbol, Term, escape_markup};

impl Expr {
    /// Browsers never break a `<math>` element, so a long expression becomes several.
    pub fn mathml(&self) -> String {
        let element = |piece: &Expr| format!("<math>{}</math>", markup(piece));
        self.breaks().iter().map(element).collect::<Vec<_>>().join("<wbr>")
    }
}

fn markup(expression: &Expr) -> String {
    match expression {
        Expr::Number(value) => format!("<mn>{value}</mn>"),
        Expr::Name(name) => identifier(name),
        Expr::Sum(terms) => {
            let term = |(index, term): (usize, &Term)| {
                let size = bracketed(&term.size, term.size.is_loose());
                match (index, term.negative) {
                    (0, false) => size,
                    (0, true) => format!("<mo form=prefix>−</mo>{size}"),
                    _ => format!("<mo>{}</mo>{size}", term.sign().character()),
                }
            };
            terms.iter().enumerate().map(term).collect()
        }
        Expr::Product(factors) => {
            let factor = |(index, factor): (usize, &Expr)| {
                let apart = index > 0 && (factor.is_word() || factors[index - 1].is_word());
                let gap = if apart { "<mspace width=.2em></mspace>" } else { "" };
                format!("{gap}{}", bracketed(factor, factor.is_loose()))
            };
            factors.iter().enumerate().map(factor).collect()
        }
        Expr::Fraction(top, bottom) => match &**top {
            Expr::Number(top) => format!("<mfrac><mn>{top}</mn><mn>{bottom}</mn></mfrac>"),
            _ => format!("{}<mi>/</mi><mn>{bottom}</mn>", bracketed(top, top.is_loose())),
        },
        Expr::Power(base, exponent) => {
            if let Expr::Name(name) = &**base
                && let Some((letter, index)) = name.letter_and_index()
            {
                return format!(
                    "<msubsup><mi>{letter}</mi><mn>{index}</mn>{}</msubsup>",
                    group(exponent)
                );
            }
            let base = if base.is_atom() { group(base) } else { bracketed(base, true) };
            format!("<msup>{base}{}</msup>", group(exponent))
        }
        Expr::Floor(inner) => fenced('⌊', &markup(inner), '⌋'),
        Expr::Ceiling(inner) => fenced('⌈', &markup(inner), '⌉'),
        Expr::Root(radicand) => format!("<msqrt><mn>{radicand}</mn></msqrt>"),
        Expr::Residue(inner, modulus) => {
            let inner = bracketed(inner, matches!(**inner, Expr::Sum(_)));
            format!("{inner}<mo>mod</mo><mn>{modulus}</mn>")
        }
        Expr::Call(name, arguments) => identifier(name) + &tuple(arguments),
        Expr::Tuple(entries) => tuple(entries),
        Expr::Row(parts) => parts.iter().map(markup).collect(),
        Expr::Symbol(Symbol::Dots) => "<mi>…</mi>".to_owned(),
        Expr::Symbol(Symbol::Above) => "<mo>&gt;</mo>".to_owned(),
        Expr::Symbol(Symbol::Below) => "<mo>&lt;</mo>".to_owned(),
        Expr::Symbol(sign @ (Symbol::Plus | Symbol::Minus)) => {
            format!("<mo form=infix>{}</mo>", sign.character())
        }
        Expr::Symbol(symbol) => format!("<mo>{}</mo>", symbol.character()),
        Expr::Words(words) => format!("<mtext>\u{a0}{words}\u{a0}</mtext>"),
    }
}

/// The markup as a single child.
fn group(expression: &Expr) -> String {
    match expression {
        Expr::Number(_) | Expr::Name(_) => markup(expression),
        _ => format!("<mrow>{}</mrow>", markup(expression)),
    }
}

fn fenced(open: char, inner: &str, close: char) -> String {
    // Chromium pads a stretchy bracket even when it has nothing tall to cover.
    let fixed = if inner.contains("<mfrac>") { "" } else { " stretchy=false" };
    format!("<mrow><mo{fixed}>{open}</mo>{inner}<mo{fixed}>{close}</mo></mrow>")
}

fn bracketed(inner: &Expr, needed: bool) -> String {
    if needed { fenced('(', &markup(inner), ')') } else { markup(inner) }
}

fn tuple(entries: &[Expr]) -> String {
    fenced('(', &entries.iter().map(markup).collect::<Vec<_>>().join("<mo>,</mo>"), ')')
}

fn identifier(name: &Name) -> String {
    match (name.letter_and_index(), name.kind()) {
        (Some((letter, index)), _) => format!("<msub><mi>{letter}</mi><mn>{index}</mn></msub>"),
        (None, NameKind::Quoted) => format!("<mtext>{}</mtext>", escape_markup(&name.to_string())),
        (None, _) => format!("<mi>{}</mi>", escape_markup(name.spelling())),
    }
}
