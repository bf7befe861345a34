//! Expressions as one line of plain text: `1/24 a³ + 7/16 (−1)^a a`.

use super::name::NameKind;
use super::{Expr, Name, Symbol, printable};
use std::fmt::{self, Display, Formatter, Write};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

impl Display for Name {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.kind() {
            NameKind::Quoted => write!(out, "“{}”", printable(self.spelling())),
            _ => out.write_str(self.spelling()),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Number(value) => value.fmt(out),
            Expr::Name(name) => name.fmt(out),
            Expr::Sum(terms) => terms.iter().enumerate().try_for_each(|(index, term)| {
                match (index, term.negative) {
                    (0, false) => {}
                    (0, true) => out.write_char('−')?,
                    _ => write!(out, " {} ", term.sign().character())?,
                }
                bracketed(out, &term.size, term.size.is_loose())
            }),
            Expr::Product(factors) => factors.iter().enumerate().try_for_each(|(index, factor)| {
                if index > 0 {
                    out.write_str(gap(&factors[index - 1], factor))?;
                }
                bracketed(out, factor, factor.is_loose())
            }),
            Expr::Fraction(top, bottom) => {
                bracketed(out, top, top.is_loose())?;
                write!(out, "/{bottom}")
            }
            Expr::Power(base, exponent) => {
                bracketed(out, base, !base.is_atom())?;
                if let Some(digit) = superscript(exponent) {
                    return out.write_char(digit);
                }
                let tight = exponent.to_string().replace(" − ", "−").replace(" + ", "+");
                if exponent.is_atom() { write!(out, "^{tight}") } else { write!(out, "^({tight})") }
            }
            Expr::Floor(inner) => write!(out, "⌊{inner}⌋"),
            Expr::Ceiling(inner) => write!(out, "⌈{inner}⌉"),
            Expr::Root(radicand) => write!(out, "√{radicand}"),
            Expr::Residue(inner, modulus) => {
                bracketed(out, inner, matches!(**inner, Expr::Sum(_)))?;
                write!(out, " mod {modulus}")
            }
            Expr::Call(name, arguments) => {
                name.fmt(out)?;
                tuple(out, arguments)
            }
            Expr::Tuple(entries) => tuple(out, entries),
            Expr::Row(parts) => parts.iter().try_for_each(|part| part.fmt(out)),
            Expr::Symbol(Symbol::Comma) => out.write_str(", "),
            Expr::Symbol(tight @ (Symbol::Dots | Symbol::Dot | Symbol::After)) => {
                out.write_char(tight.character())
            }
            Expr::Symbol(symbol) => write!(out, " {} ", symbol.character()),
            Expr::Words(words) => write!(out, " {words} "),
        }
    }
}

fn superscript(exponent: &Expr) -> Option<char> {
    let Expr::Number(value) = exponent else { return None };
    SUPERSCRIPTS.get(usize::try_from(value.to_i64()?).ok()?).copied()
}

/// What stands between two factors, so that neither runs into the other.
fn gap(left: &Expr, right: &Expr) -> &'static str {
    let is_long = |factor: &Expr| match factor {
        Expr::Power(base, _) => {
            matches!(&**base, Expr::Name(name) if name.kind() != NameKind::Letter)
        }
        _ => matches!(factor, Expr::Name(name) if name.kind() != NameKind::Letter),
    };
    match (left, right) {
        (Expr::Fraction(..), _) | (_, Expr::Call(..)) => " ",
        (Expr::Power(_, exponent), _) if superscript(exponent).is_none() => " ",
        (Expr::Number(_), _) if !right.is_word() => "",
        _ if is_long(left) || is_long(right) => "·",
        _ => "",
    }
}

fn bracketed(out: &mut Formatter<'_>, inner: &Expr, needed: bool) -> fmt::Result {
    if needed { write!(out, "({inner})") } else { inner.fmt(out) }
}

fn tuple(out: &mut Formatter<'_>, entries: &[Expr]) -> fmt::Result {
    out.write_char('(')?;
    for (index, entry) in entries.iter().enumerate() {
        write!(out, "{}{entry}", if index > 0 { ", " } else { "" })?;
    }
    out.write_char(')')
}
