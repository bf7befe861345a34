//! Which part of a file holds the table: which output of a session, or which sheet of a workbook.
//!
//! Length only rules out what is much smaller than the rest. It never decides between parts of
//! one shape: h3 of a Calabi-Yau threefold is a table of h0 too, that of the opposite cone.

use super::error::{NO_ROWS, TableError, quote};
use super::options::ReadOptions;
use super::rows::Table;
use super::shape::recognise;
use super::syntax::parts::Part;
use super::value::is_comparable;

/// The part that the user names, or else all that are not much smaller than the largest.
pub(super) fn contenders<'a, 'b>(
    parts: &'a [Part<'b>],
    options: &ReadOptions,
) -> Result<Vec<&'a Part<'b>>, TableError> {
    let mut chosen: Vec<&Part> = parts.iter().collect();
    // In a file of one piece, the name is that of a key.
    let is_whole = matches!(parts, [only] if only.name.is_empty());
    if let Some(name) = options.part.as_deref().filter(|_| !is_whole) {
        chosen.retain(|part| part.name.eq_ignore_ascii_case(name));
        if chosen.is_empty() {
            let all = list(parts.iter());
            return Err(TableError::new(format!(
                "no part is named {}; there are {all}",
                quote(name)
            )));
        }
    }
    if chosen.len() > 1 {
        let largest = chosen.iter().map(|part| part.size()).max().unwrap_or(0);
        chosen.retain(|part| is_comparable(part.size(), largest));
    }
    if chosen.is_empty() { Err(TableError::new(NO_ROWS)) } else { Ok(chosen) }
}

/// The one table in the parts of a file.
pub(super) fn table(parts: &[Part], options: &ReadOptions) -> Result<Table, TableError> {
    let contenders = contenders(parts, options)?;
    if let [only] = contenders[..]
        && (parts.len() == 1 || options.part.is_some())
    {
        return read(only, options);
    }
    let (mut tables, mut failures) = (Vec::new(), Vec::new());
    for &part in &contenders {
        match read(part, options) {
            Ok(table) if table.at_zero().is_none_or(|h0| *h0 == 1.into()) => {
                tables.push((part, table))
            }
            Ok(_) => {}
            Err(error) => failures.push((part, error)),
        }
    }
    if tables.iter().any(|(part, _)| !part.is_hidden) {
        tables.retain(|(part, _)| !part.is_hidden);
        failures.retain(|(part, _)| !part.is_hidden);
    }
    let longest = (0..tables.len()).max_by_key(|&place| tables[place].1.len());
    // A larger part that fails may be the table, with a fault in it.
    let size = longest.map_or(0, |place| tables[place].0.size());
    if let Some((part, error)) = failures
        .into_iter()
        .max_by_key(|(part, _)| part.size())
        .filter(|(part, _)| part.size() >= size)
    {
        let (name, all) = (quote(&part.name), list(parts.iter()));
        return Err(error.and(format!("that is in {name}, and --part chooses among {all}")));
    }
    let Some(longest) = longest else {
        let all = list(contenders.into_iter());
        return Err(TableError::new(format!(
            "none of {all} has the value 1 at the zero class, as h0 does; choose one with --part"
        )));
    };
    if !tables.iter().all(|(_, table)| contains(&tables[longest].1, table)) {
        return Err(ambiguous(tables.iter().map(|(part, _)| *part)));
    }
    let (part, mut table) = tables.swap_remove(longest);
    let has_hidden = parts.iter().any(|other| other.is_hidden) && !part.is_hidden;
    let visible = if has_hidden { "visible " } else { "" };
    table.notices.push(format!(
        "read {}, since no other of the {} parts is a different {visible}table of h0 of like size; \
         --part overrides this",
        list([part].into_iter()),
        parts.len()
    ));
    Ok(table)
}

pub(super) fn ambiguous<'a>(parts: impl Iterator<Item = &'a Part<'a>>) -> TableError {
    let all = list(parts);
    TableError::new(format!("{all} differ, and each could be the table; choose one with --part"))
}

fn read(part: &Part, options: &ReadOptions) -> Result<Table, TableError> {
    let mut notices = Vec::new();
    let table = recognise::table(part.content(options, &mut notices)?, options, &mut notices)?;
    Ok(Table { notices, ..table })
}

fn contains(whole: &Table, part: &Table) -> bool {
    let has =
        |row| whole.find(part.class(row)).is_some_and(|at| whole.value(at) == part.value(row));
    (0..part.len()).all(has)
}

fn list<'a>(parts: impl Iterator<Item = &'a Part<'a>>) -> String {
    let show = |part: &Part| match part.line {
        0 => quote(&part.name),
        line => format!("{} (line {line})", quote(&part.name)),
    };
    parts.take(24).map(show).collect::<Vec<_>>().join(", ")
}
