//! What `fit` does to each table, alone or in a survey.

use super::fit::fit;
use crate::algebra::vector;
use crate::fit::FitOptions;
use crate::model::{Model, Suspect};
use crate::table::Table;

const SUSPECTS_SHOWN: usize = 20;

#[derive(Clone, Default)]
pub struct Recipe {
    pub options: FitOptions,
    /// Whether a suspect row is an error.
    pub strict: bool,
    pub nef: Option<String>,
}

impl Recipe {
    pub fn fit(&self, table: &Table) -> Result<Model, String> {
        let mut model = fit(table, &self.options);
        if self.strict && !model.suspects().is_empty() {
            return Err(refusal(model.suspects()));
        }
        if let Some(row) = model.euler_suspects().first().filter(|_| self.strict) {
            let (class, count) = (vector::show(&row.class), model.euler_suspects().len());
            return Err(format!(
                "--strict refuses rows whose Euler characteristic is not that of the nef cone: {count}, \
                 such as {class}, where it is {} and the formula gives {}",
                row.chi, row.predicted
            ));
        }
        if let Some(choice) = &self.nef {
            name_nef(&mut model, choice)?;
        }
        Ok(model)
    }

    /// All that shapes the result, as text.
    pub fn fingerprint(&self) -> String {
        format!("{:?}", (self.options.flags(), self.strict, &self.nef))
    }
}

/// Applies `--nef`, and records it in place of any earlier choice.
pub fn name_nef(model: &mut Model, choice: &str) -> Result<(), String> {
    model.name_nef(choice).map_err(|cause| format!("--nef: {cause}"))?;
    model.provenance.options.retain(|option| !option.starts_with("--nef "));
    model.provenance.options.push(format!("--nef {choice}"));
    Ok(())
}

fn refusal(suspects: &[Suspect]) -> String {
    let mut message = String::from("--strict refuses rows that contradict the confirmed formulae:");
    for Suspect { class, h0, predicted, location } in suspects.iter().take(SUSPECTS_SHOWN) {
        let place = location.as_ref().map(|(file, line)| format!("{file}, line {line}: "));
        let (place, class) = (place.unwrap_or_default(), vector::show(class));
        message += &format!("\n  {place}h0{class} is {h0}, and the formula gives {predicted}");
    }
    if suspects.len() > SUSPECTS_SHOWN {
        message += &format!("\n  and {} more", suspects.len() - SUSPECTS_SHOWN);
    }
    message
}
