//! A cohomCalg input file: a toric variety by its charges and its Stanley–Reisner ideal.

use super::entry::{Entry, ReadError, integers};
use crate::algebra::{SecondaryFan, Vector};
use crate::variety::charges::Charges;
use crate::variety::definition::{Definition, Shape};

/// The statements without their comments, each with the line on which it starts.
fn statements(text: &str) -> Vec<(usize, String)> {
    let mut statements = vec![(1, String::new())];
    for (line, number) in text.lines().zip(1..) {
        let code =
            line.split(['%', '#']).next().and_then(|code| code.split("//").next()).unwrap_or("");
        for (at, part) in code.split(';').enumerate() {
            statements.extend((at > 0).then(|| (number, String::new())));
            if let Some((start, words)) = statements.last_mut() {
                *start = if words.trim().is_empty() { number } else { *start };
                *words = format!("{words} {part}").trim().to_owned();
            }
        }
    }
    statements
}

/// An ample class of the fan whose cones are the sets that hold no generator of the ideal.
fn ample_class(charges: &Charges, ideal: &[Vec<usize>]) -> Option<Vector> {
    let fan = SecondaryFan::new(&charges.group, &charges.degrees, u64::MAX)?;
    let meets_all = |&at: &usize| {
        ideal
            .iter()
            .all(|generator| generator.iter().any(|ray| fan.bases()[at].members.contains(ray)))
    };
    let vertices: Vec<usize> = (0..fan.bases().len()).filter(meets_all).collect();
    let class = fan.cone(&vertices).interior_point();
    (fan.vertices_near(&[&class]) == vertices && fan.fixed_generators(&vertices).is_empty())
        .then_some(class)
}

pub fn read(text: &str) -> Result<Entry, ReadError> {
    let (mut names, mut degrees, mut ideal, mut first) = (Vec::new(), Vec::new(), None, None);
    for (line, statement) in statements(text) {
        if let Some(rest) = statement.strip_prefix("vertex") {
            let name = rest.split(['=', '|']).next().unwrap_or("").trim().to_owned();
            let charges = rest
                .split('|')
                .find_map(|part| part.trim().strip_prefix("GLSM")?.trim().strip_prefix(':'));
            let charges = charges.and_then(integers).filter(|_| !names.contains(&name));
            degrees.push(charges.ok_or(ReadError::at(
                line,
                "a vertex needs a new name, and `| GLSM: (...)` with integers",
            ))?);
            names.push(name);
            first.get_or_insert(line);
        } else if let Some(rest) = statement.strip_prefix("srideal") {
            let ray = |name: &str| names.iter().position(|known| known == name.trim());
            let generator =
                |product: &str| product.split('*').map(ray).collect::<Option<Vec<usize>>>();
            let generators = rest
                .trim_matches([' ', '[', ']'])
                .split(',')
                .map(generator)
                .collect::<Option<Vec<_>>>();
            ideal =
                Some(generators.ok_or(ReadError::at(
                    line,
                    "`srideal` lists products of the vertices above it",
                ))?);
        }
    }
    let cause = "no `vertex` statement is found; give cohomCalg's input file, and not its output";
    let line = first.ok_or(ReadError { line: None, cause: cause.into() })?;
    Ok(Entry::new(line, move || {
        let mut charges = Charges::from_degrees(&[], &degrees)?;
        if let Some(ideal) = &ideal {
            let no_fan =
                "`srideal` is not the ideal of a projective simplicial fan with these charges";
            charges.ample = Some(ample_class(&charges, ideal).ok_or(no_fan)?);
        }
        Definition::new(Shape::Toric(charges))
    }))
}
