//! A file of classes of a variety: what `eval` reads, or classes written by toric divisors.

use super::list::Classes;
use crate::algebra::{Int, linear};
use crate::geometry::Geometry;
use crate::table::{ExpectedColumns, PointsFile, ReadOptions, names_class};
use crate::variety::Written;
use std::path::Path;

/// The lines that are no comments, with their numbers, less what a spreadsheet puts around a cell.
fn content(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.lines().map(|line| line.trim().trim_end_matches([',', ';']).trim_matches('"'));
    let mut lines =
        lines.zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#')).peekable();
    lines.next_if(|(header, _)| names_class(header));
    lines
}

/// Whether a text has one sum of divisors a line. Above a single number, `D1` or `k` names a column.
fn has_sums(text: &str, is_variable: impl Fn(&str) -> bool) -> bool {
    let mut lines = content(text).map(|(line, _)| line);
    let is_sum = |line: &str| matches!(line.parse(), Ok(Written::Sum(_))) && !is_variable(line);
    lines.next().is_some_and(is_sum) && lines.next().is_none_or(|next| next.parse::<f64>().is_err())
}

fn sums(file: PointsFile, geometry: &Geometry) -> Result<Vec<Written>, String> {
    let (name, text) = (file.name.clone(), file.into_text().map_err(|error| error.to_string())?);
    let class = |(line, number): (&str, usize)| {
        let class = line.parse().map_err(String::from).and_then(|sum| geometry.class(sum));
        class.map(Written::Numbers).map_err(|cause| format!("{name}, line {number}: {cause}"))
    };
    content(&text).map(class).collect()
}

/// The divisors, counted from 0, that columns are named after, as `D3` or `H1`.
fn named_divisors(names: &[String]) -> Option<Vec<usize>> {
    let number = |name: &String| match name.parse() {
        Ok(Written::Sum(terms)) if terms.len() == 1 && terms[0].0 == Int::ONE => terms[0].1,
        _ => None,
    };
    names.iter().map(number).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
}

impl Classes {
    /// Opens a file, and says how it is read where there was a choice. `-` is standard input.
    pub fn open(
        path: &Path,
        geometry: &Geometry,
        options: &ReadOptions,
    ) -> Result<(Classes, Vec<String>), String> {
        let file = PointsFile::open(path, options).map_err(|error| error.to_string())?;
        let (name, variables) = (file.name.clone(), &geometry.description.frame.variables);
        let is_variable = |name: &str| variables.iter().any(|own| own.eq_ignore_ascii_case(name));
        if has_sums(&file.opening(), is_variable) {
            return Ok((Classes::Written(sums(file, geometry)?), Vec::new()));
        }
        let definition = geometry.description.definition.as_ref();
        let divisors = definition.map_or(&[][..], |definition| definition.divisors());
        let are_others = |width: usize, names: &[String]| match named_divisors(names) {
            _ if divisors.is_empty() => false,
            // Papers number the classes of any basis so, and `eval` takes them by position.
            Some(named) if named.iter().copied().eq(0..variables.len()) => false,
            Some(_) => !names.iter().any(|name| is_variable(name)),
            None => {
                width != variables.len()
                    && [divisors.len(), geometry.file_basis().len()].contains(&width)
            }
        };
        let points =
            file.into_points(ExpectedColumns { variables, are_others: &are_others }, options);
        let points = Box::new(points.map_err(|error| error.to_string())?);
        let (mut notices, names) = (points.notices().to_vec(), points.other_names());
        let Some(named) = named_divisors(names) else {
            return Ok((Classes::File(points), notices));
        };
        if named.iter().any(|&divisor| divisor >= divisors.len()) {
            return Err(format!(
                "{name}: there are only {} divisors to choose from",
                divisors.len()
            ));
        }
        let is_named = |unit| named.iter().any(|&divisor| divisors[divisor] == unit);
        if named.len() == variables.len()
            && !linear::identity(named.len()).into_iter().all(is_named)
        {
            notices.push(format!(
                "{name}: the columns are read as coefficients of these divisors; if they are the \
                 coordinates ({}), give --columns {}",
                variables.join(", "),
                names.join(",")
            ));
        }
        Ok((Classes::Coefficients(points, named), notices))
    }
}
