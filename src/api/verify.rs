//! The certifier alone, on the claims of a finished model.

use crate::certify;
use crate::model::{Model, ModelError, Stated, Verification};
use crate::table::Table;

/// Judges a model's claims against a table afresh, with no search. The error says that the two
/// have different class groups.
///
/// ```
/// use moriscope::{FitOptions, Int, Table, fit, verify};
///
/// let table = |h0: fn(i64) -> i64| {
///     Table::from_rows(vec!["a".into()], vec![], (0..20).map(|a| (vec![a], Int::from(h0(a)))))
/// };
/// let (plane, quadric) = (table(|a| (a + 1) * (a + 2) / 2)?, table(|a| (a + 1) * (a + 1))?);
/// let model = fit(&plane, &FitOptions::default());
/// assert!(verify(&model, &plane)?.stands());
/// assert!(!verify(&model, &quadric)?.stands());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(model: &Model, table: &Table) -> Result<Verification, ModelError> {
    verify_text("the model", &model.to_json(), table)
}

/// The same for the text of a `model.json`, which need not hold together; `name` stands for it in errors.
pub fn verify_text(name: &str, text: &str, table: &Table) -> Result<Verification, ModelError> {
    let stated = Stated::from_json(name, text)?;
    stated.check_group(name, table)?;
    Ok(certify::verify(&stated, table))
}
