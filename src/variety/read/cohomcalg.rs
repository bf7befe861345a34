//! A cohomCalg input file: a toric variety by its charges and its Stanley–Reisner ideal.

use super::entry::{Entry, ReadError, integers};
use super::stanley_reisner::ample_class;
use crate::algebra::{Quotient, Vector, vector};
use crate::variety::charges::{Charges, width};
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

/// Whether the text is cohomCalg's, and does not merely speak of a GLSM.
pub fn is_its_file(text: &str) -> bool {
    let has_charges =
        |text: &str| text.split("glsm").skip(1).any(|rest| rest.trim_start().starts_with(':'));
    let lowered = text.to_lowercase();
    has_charges(&lowered)
        && statements(&lowered)
            .iter()
            .any(|(_, statement)| has_charges(statement) && statement.contains('|'))
}

/// What follows a keyword, in any letter case.
fn after<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    let (word, rest) = text.trim().split_at_checked(keyword.len())?;
    word.eq_ignore_ascii_case(keyword).then_some(rest)
}

pub fn read(text: &str) -> Result<Entry, ReadError> {
    let (mut names, mut degrees, mut ideal, mut first) = (Vec::new(), Vec::new(), None, None);
    let statements = statements(text);
    for (line, statement) in statements.iter().map(|(line, statement)| (*line, statement)) {
        // A missing semicolon would hide one vertex in the statement before it.
        let mut words = statement.split_whitespace().skip(1);
        if words.any(|word| ["vertex", "srideal"].iter().any(|key| word.eq_ignore_ascii_case(key)))
        {
            return Err(ReadError::at(
                line,
                "a statement lacks its `;`, or is not cohomCalg's input",
            ));
        }
        if let Some(rest) = after(statement, "vertex") {
            let name = rest.split(['=', '|']).next().unwrap_or("").trim().to_owned();
            let charges = rest.split('|').find_map(|part| after(after(part, "glsm")?, ":"));
            let charges = charges.and_then(integers).filter(|_| !names.contains(&name));
            degrees.push(charges.ok_or(ReadError::at(
                line,
                "a vertex needs a new name, and `| GLSM: (...)` with integers",
            ))?);
            names.push(name);
            first.get_or_insert(line);
        } else if let Some(rest) = after(statement, "srideal") {
            let ray = |name: &str| names.iter().position(|known| known == name.trim());
            let generator =
                |product: &str| product.split('*').map(ray).collect::<Option<Vec<usize>>>();
            let products = rest.trim().trim_matches(['[', ']']).split(',');
            let cause = "`srideal` lists products of the vertices above it";
            let generators = products.map(generator).collect::<Option<Vec<_>>>();
            ideal = Some(generators.ok_or(ReadError::at(line, cause))?);
        } else if statement.to_lowercase().contains("glsm") && first.is_some() {
            return Err(ReadError::at(line, "charges stand in a statement that is no `vertex`"));
        }
    }
    let cause = "no `vertex` statement is found; give cohomCalg's input file, and not its output";
    let line = first.ok_or(ReadError { line: None, cause: cause.into() })?;
    Ok(Entry::new(line, move || match &ideal {
        Some(ideal) => with_fan(&names, &degrees, ideal),
        None => Definition::new(Shape::Toric(Charges::from_degrees(&[], &degrees)?)),
    }))
}

/// A coordinate that is itself in the ideal never vanishes. It is no ray, and its class is trivial.
fn with_fan(
    names: &[String],
    degrees: &[Vector],
    ideal: &[Vec<usize>],
) -> Result<Definition, String> {
    let (unused, rays): (Vec<usize>, Vec<usize>) =
        (0..degrees.len()).partition(|&at| ideal.contains(&vec![at]));
    let (mut torsion, mut classes, mut doubt) = (Vec::new(), degrees.to_vec(), None);
    let mut file_basis = Vec::new();
    if !unused.is_empty() {
        let rank = width(degrees)?;
        let quotient =
            Quotient::of_lattice(unused.iter().map(|&at| degrees[at].clone()).collect(), rank);
        let group = quotient.group();
        let orders = group.torsion.iter().map(|order| order.to_i64()?.try_into().ok());
        torsion = orders.collect::<Option<Vec<u32>>>().ok_or("the torsion is too large")?;
        let (images, width) = (quotient.images(rank), group.width());
        classes =
            rays.iter().map(|&at| vector::combination(width, &degrees[at], &images)).collect();
        let unused: Vec<&str> = unused.iter().map(|&at| names[at].as_str()).collect();
        doubt = Some(format!(
            "`srideal` leaves {} out of the fan, so classes have fewer coordinates than in the file. \
            Its basis classes are {}.",
            unused.join(", "),
            vector::show_all(&images)
        ));
        file_basis = if rank > width { images } else { Vec::new() };
    }
    let renumbered = |generator: &Vec<usize>| {
        generator.iter().map(|at| rays.binary_search(at).ok()).collect::<Option<Vec<_>>>()
    };
    let ideal: Vec<Vec<usize>> = ideal.iter().filter_map(renumbered).collect();
    let mut charges = Charges::from_degrees(&torsion, &classes)?;
    let no_fan = "`srideal` is not the ideal of a projective simplicial fan with these charges";
    charges.ample = Some(ample_class(&charges, &ideal).ok_or(no_fan)?);
    Ok(Definition { file_basis, ..Definition::new(Shape::Toric(charges))?.doubted(doubt) })
}
