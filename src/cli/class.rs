//! A class as the value of a flag.

use crate::algebra::Vector;
use std::str::FromStr;

/// Written as `5,2` or `(5, 2)`.
#[derive(Clone)]
pub struct TypedClass(pub Vector);

impl FromStr for TypedClass {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<TypedClass, &'static str> {
        let entries = text.trim().trim_matches(['(', ')']).split(',');
        let entries = entries.map(|entry| entry.trim().parse().ok()).collect::<Option<_>>();
        entries.map(TypedClass).ok_or("write integers with `,` between them")
    }
}
