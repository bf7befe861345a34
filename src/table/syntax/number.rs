//! Numbers as programs and spreadsheets write them, read exactly and without floating point.

use crate::algebra::Int;
use crate::table::error::quote;
use crate::table::value::Kind;

/// The most characters that a number may have.
const MAX_LENGTH: usize = 10_000;
/// A few characters must not ask for a number that fills the memory.
const MAX_EXPONENT: i64 = 300;
/// From here on, a double no longer holds every integer.
const FLOAT_LIMIT: i64 = 1 << 53;

/// What a number shows about its points and commas.
#[derive(Clone, Copy, PartialEq)]
pub enum Marks {
    None,
    /// This is the decimal mark.
    Decimal(char),
    /// This mark may be either kind, as in `1.234` and `15,000`.
    Open(char),
}

pub fn other_mark(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// The parts of a number's text.
pub struct Numeral<'a> {
    text: &'a str,
    negative: bool,
    mantissa: &'a str,
    exponent: Option<i64>,
    /// Wolfram's `2*^30` is an exact integer, where `2e30` is a float.
    wolfram_exponent: bool,
}

impl<'a> Numeral<'a> {
    pub fn split(text: &'a str) -> Option<Numeral<'a>> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let length = unsigned.bytes().take_while(|b| b.is_ascii_digit() || b".,' ".contains(b));
        let (mantissa, mut rest) = unsigned.split_at(length.count());
        if !mantissa.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        if rest.starts_with('`') {
            rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '`' || c == '.');
        }
        let exponent = match rest.strip_prefix(['e', 'E']).or(rest.strip_prefix("*^")) {
            Some(power) => Some(power.parse::<i32>().ok()?.into()),
            None if rest.is_empty() => None,
            None => return None,
        };
        let (negative, wolfram_exponent) = (text.starts_with('-'), rest.starts_with('*'));
        Some(Numeral { text, negative, mantissa, exponent, wolfram_exponent })
    }

    pub fn marks(&self) -> Marks {
        let Some(place) = self.mantissa.rfind(['.', ',']) else { return Marks::None };
        let mark = char::from(self.mantissa.as_bytes()[place]);
        let (head, tail) = (&self.mantissa[..place], &self.mantissa[place + 1..]);
        let could_group =
            (1..=3).contains(&head.len()) && !head.starts_with('0') && tail.len() == 3;
        if head.contains(mark) {
            Marks::Decimal(other_mark(mark))
        } else if could_group && self.exponent.is_none() {
            Marks::Open(mark)
        } else {
            Marks::Decimal(mark)
        }
    }

    /// The number, given its decimal mark, unless its digits are grouped wrongly.
    pub fn read(&self, decimal_mark: char) -> Option<Kind> {
        if self.text.len() > MAX_LENGTH {
            return Some(invalid(format!("is longer than the limit of {MAX_LENGTH} digits")));
        }
        let parts = self.mantissa.split_once(decimal_mark);
        let (whole, fraction) = parts.unwrap_or((self.mantissa, ""));
        if !is_grouped_well(whole) || !is_digits(fraction) {
            return None;
        }
        let all = whole.bytes().filter(u8::is_ascii_digit).chain(fraction.bytes());
        let written: String = all.skip_while(|&digit| digit == b'0').map(char::from).collect();
        let digits = written.trim_end_matches('0');
        if digits.is_empty() {
            return Some(Kind::Integer(Int::ZERO));
        }
        let zeros = self.exponent.unwrap_or(0) + (written.len() - digits.len()) as i64
            - fraction.len() as i64;
        let is_float = parts.is_some() || (self.exponent.is_some() && !self.wolfram_exponent);
        let length = digits.len() as i64 + zeros;
        if is_float && length > 16 && !self.negative {
            return Some(Kind::Inexact);
        } else if zeros < 0 {
            return Some(not_whole(self.text));
        } else if self.exponent > Some(MAX_EXPONENT) {
            return Some(invalid(format!("has an exponent beyond the limit of {MAX_EXPONENT}")));
        }
        let size = digits.parse::<Int>().ok()? * Int::from(10).pow(zeros as u32);
        let value = if self.negative { -size } else { size };
        Some(match value.to_i64().filter(|small| small.unsigned_abs() < FLOAT_LIMIT as u64) {
            None if is_float && self.negative => {
                invalid("is a negative float too large to be exact")
            }
            None if is_float => Kind::Inexact,
            Some(small) if is_float && self.exponent.is_some() => {
                Kind::Scientific(small, written.len() as u32)
            }
            _ => Kind::Integer(value),
        })
    }
}

/// Reads a number, or keeps the text if it is none.
pub fn scalar(text: &str, decimal_mark: char) -> Kind {
    if let Ok(value) = text.parse::<i64>() {
        return Kind::Integer(value.into());
    }
    if let Some(number) = Numeral::split(text).and_then(|numeral| numeral.read(decimal_mark)) {
        return number;
    }
    let is_ratio = |(above, below): (&str, &str)| {
        above.parse::<i64>().is_ok() && below.trim_start_matches('/').parse::<u64>().is_ok()
    };
    if text.split_once('/').is_some_and(is_ratio) {
        not_whole(text)
    } else if ["inf", "infinity"].iter().any(|word| word.eq_ignore_ascii_case(text)) {
        Kind::Inexact
    } else {
        Kind::Text(text.into())
    }
}

pub fn invalid(reason: impl Into<Box<str>>) -> Kind {
    Kind::Invalid(reason.into())
}

fn not_whole(text: &str) -> Kind {
    invalid(format!("is fractional: {}", quote(text)))
}

pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether digits stand alone, or in groups of three with one kind of mark between them.
fn is_grouped_well(whole: &str) -> bool {
    let Some(mark) = whole.chars().find(|c| !c.is_ascii_digit()) else { return true };
    let fits = |(place, group): (usize, &str)| match place {
        0 => (1..=3).contains(&group.len()) && !group.starts_with('0'),
        _ => group.len() == 3 && is_digits(group),
    };
    whole.split(mark).enumerate().all(fits)
}
