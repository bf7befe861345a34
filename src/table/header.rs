//! What the name of a column says about it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// `h0`, `h^1`, `H²`, `h0(X, L)`.
    Cohomology(u32),
    /// A word that means h0, or all of h0, h1, ..., where no column is named `h0`.
    Result,
    Euler,
    /// Row numbers, timings and remarks.
    Bookkeeping,
    Other,
}

pub(super) fn role(name: &str) -> Role {
    let key = key(name);
    let degree = ["dimh", "hh", "h"].iter().find_map(|prefix| key.strip_prefix(prefix));
    if let Some(degree) = degree.filter(|d| d.len() == 1).and_then(|d| d.parse().ok()) {
        return Role::Cohomology(degree);
    }
    match key.as_str() {
        "cohlbs" | "coh" | "cohom" | "cohomology" | "cohomologies" | "hh" | "hh*" | "h*"
        | "lineco" | "value" | "values" | "result" | "sections" | "h0value" | "h0values"
        | "h0s" => Role::Result,
        "chi" | "χ" | "euler" | "eulercharacteristic" | "ind" | "indlbs" => Role::Euler,
        "index" | "idx" | "id" | "row" | "#" | "time" | "timing" | "runtime" | "elapsed"
        | "seconds" | "secs" | "times" | "note" | "notes" | "comment" | "comments" | "remark"
        | "remarks" => Role::Bookkeeping,
        _ if key.starts_with("unnamed:") => Role::Bookkeeping,
        _ => Role::Other,
    }
}

/// Whether a column of this name holds h0.
pub(super) fn holds_h0(name: &str) -> bool {
    matches!(role(name), Role::Cohomology(0) | Role::Result)
}

/// Whether this name means h0, h1, ... where no column has a plainer one. Else it may be a divisor.
pub(super) fn may_hold_cohomology(name: &str) -> bool {
    ["h", "hi", "hq", "hs", "hodge"].contains(&key(name).as_str())
}

/// Whether a column of this name holds whole classes.
pub(crate) fn names_class(name: &str) -> bool {
    ["class", "divisor", "linebundle", "multidegree", "lbs"].contains(&key(name).as_str())
}

/// A name in lower case, without markup and without an argument in brackets.
fn key(name: &str) -> String {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉";
    let stem = name.split(['(', '[']).next().unwrap_or(name);
    let plain = stem.chars().take(64).filter(|c| !" ^_{}$\\'`".contains(*c)).map(|c| {
        let digit = RAISED.chars().position(|raised| raised == c);
        digit.map_or(c, |digit| char::from(b'0' + digit as u8 % 10))
    });
    plain.flat_map(char::to_lowercase).collect()
}
