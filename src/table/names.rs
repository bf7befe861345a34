//! Names of coordinates.

/// The `n` of a name that ends in `_mod<n>`.
pub(super) fn torsion_order(name: &str) -> Option<&str> {
    let (_, ending) = name.rsplit_once('_')?;
    let (_, order) =
        ending.split_at_checked(3).filter(|(word, _)| word.eq_ignore_ascii_case("mod"))?;
    (!order.is_empty() && order.bytes().all(|byte| byte.is_ascii_digit())).then_some(order)
}

/// Names for coordinates that have none: `a`, `b`, ..., and `t1_mod<n>`, ... for torsion.
pub(crate) fn default_names(rank: usize, torsion: &[u32]) -> Vec<String> {
    let free = (0..rank).map(|axis| match rank {
        ..=7 => char::from(b'a' + axis as u8).to_string(),
        _ => format!("k{}", axis + 1),
    });
    let residues = torsion.iter().zip(1..).map(|(order, number)| format!("t{number}_mod{order}"));
    free.chain(residues).collect()
}

/// The place of a name in a list, where letter case counts only if it tells two names apart.
fn place_of(name: &str, names: &[String]) -> Option<usize> {
    let exact = names.iter().position(|other| other == name);
    exact.or_else(|| names.iter().position(|other| other.eq_ignore_ascii_case(name)))
}

/// For each wanted name its place among those given, if they are the same names.
pub(super) fn same_names(wanted: &[String], given: &[String]) -> Option<Vec<usize>> {
    let places: Vec<usize> =
        wanted.iter().map(|name| place_of(name, given)).collect::<Option<_>>()?;
    (wanted.len() == given.len() && (0..given.len()).all(|place| places.contains(&place)))
        .then_some(places)
}

/// Whether some name stands at different places in the two lists, so that order is no guide.
pub(super) fn names_cross(first: &[String], second: &[String]) -> bool {
    first
        .iter()
        .enumerate()
        .any(|(place, name)| place_of(name, second).is_some_and(|other| other != place))
}

/// Whether two names look like those of one basis: `a` and `b`, or `k1` and `k3`.
pub(super) fn are_siblings(first: &str, second: &str) -> bool {
    let stem = |name: &str| {
        let stem = name.trim_end_matches(|c: char| c.is_numeric() || "{}$".contains(c));
        (stem.len() < name.len()).then(|| stem.to_lowercase())
    };
    let letter = |name: &str| name.parse::<char>().ok().map(u32::from);
    let are_adjacent = letter(first).zip(letter(second)).is_some_and(|(a, b)| a.abs_diff(b) == 1);
    are_adjacent || (first != second && stem(first).is_some() && stem(first) == stem(second))
}

/// The other coordinate of a plane, as `b` is for `a` and `k1` for `k2`.
pub(super) fn partner(name: &str) -> String {
    let planes = [
        ["a", "b"],
        ["x", "y"],
        ["m", "n"],
        ["p", "q"],
        ["A", "B"],
        ["X", "Y"],
        ["M", "N"],
        ["P", "Q"],
    ];
    for [first, second] in planes {
        if name == first || name == second {
            return if name == first { second } else { first }.into();
        }
    }
    match (name.strip_suffix('1'), name.strip_suffix('2')) {
        (Some(stem), _) => format!("{stem}2"),
        (_, Some(stem)) => format!("{stem}1"),
        _ => "b".into(),
    }
}
