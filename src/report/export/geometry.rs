//! The guessed degrees of the Cox ring, as a geometry file that `forward` reads.

use super::header::provenance;
use crate::algebra::{Int, Vector};
use crate::model::Model;

pub fn geometry(model: &Model) -> String {
    let header: String = provenance(model).iter().map(|line| format!("# {line}\n")).collect();
    let Some(cox) = &model.cox else {
        return header + "# The model holds no guess at the Cox ring.\n";
    };
    let list = |entries: Vec<String>| format!("[{}]", entries.join(", "));
    let numbers = |entries: &[Int]| list(entries.iter().map(Int::to_string).collect());
    let degrees = |degrees: &[Vector]| list(degrees.iter().map(|own| numbers(own)).collect());
    let group = &model.class_group;
    // A complete intersection has this dimension.
    let dimension = cox.generators.len().saturating_sub(cox.relations.len() + group.rank);
    // A geometry file takes no other names.
    let is_plain = |name: &String| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    };
    let variables = match model.variables.iter().all(is_plain) {
        true => format!("variables = {:?}\n", model.variables),
        false => String::new(),
    };
    format!(
        "{header}# A guess: its Hilbert series gives {} of the {} smallest rows with sections.\n\
         dimension = {dimension}\n{variables}torsion = {}\n\n\
         [cox]\ngenerators = {}\nrelations = {}\n",
        cox.rows_given,
        cox.rows_tried,
        numbers(&group.torsion),
        degrees(&cox.generators),
        degrees(&cox.relations),
    )
}
