//! `cones`: the effective and the movable cone of a model, as CSV.

use super::results::model_file;
use super::{Failure, terminal};
use crate::birational::{effective_cone, movable_cone};
use crate::model::Model;
use std::path::PathBuf;
use std::process::ExitCode;

/// Print the rays and the facets of the effective and the movable cone, as CSV
///
/// A facet is a linear form that is not negative on the cone. Unless `whole` is yes, the rays lie in
/// the cone but need not span it, and there may be more facets.
#[derive(clap::Args)]
pub struct Arguments {
    /// A model.json from `fit`, `probe` or `forward`, or its folder
    #[arg(value_parser = model_file())]
    model: PathBuf,
}

pub fn run(Arguments { model }: Arguments) -> Result<ExitCode, Failure> {
    let model = Model::load(model)?;
    let mut rows = Vec::new();
    for (name, cone) in [("effective", effective_cone(&model)), ("movable", movable_cone(&model))] {
        let Some(hull) = cone.map(|cone| cone.value) else {
            terminal::warn(format_args!("no confirmed chamber shows the {name} cone"));
            continue;
        };
        for (kind, vectors) in [("ray", &hull.rays), ("facet", &hull.facets)] {
            let lead = [name, kind, if hull.whole { "yes" } else { "no" }].map(String::from);
            rows.extend(vectors.iter().map(|own| {
                lead.iter().cloned().chain(own.iter().map(ToString::to_string)).collect()
            }));
        }
    }
    let free = model.variables()[..model.rank()].iter().cloned();
    terminal::print_csv(["cone", "kind", "whole"].map(String::from).into_iter().chain(free), rows)?;
    Ok(ExitCode::SUCCESS)
}
