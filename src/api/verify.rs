//! The certifier alone, on the claims of a finished model.

use crate::geometry::Geometry;
use crate::model::{Model, ModelError, Note, Stated, Verification};
use crate::table::Table;
use crate::variety::{Room, Variety};
use crate::{certify, probe};

/// Judges a model's claims against a table afresh, with no search. If it was made from a variety,
/// what that proves is worked out again too. The error says that the two have different class groups.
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
    let has_duals = stated.notes.iter().any(|note| matches!(note, Note::DualRows { .. }));
    let duals = has_duals.then(|| table.with_duals()).flatten();
    let table = duals.as_ref().unwrap_or(table);
    let Some(geometry) = definition(name, &stated)? else {
        let cause = "it has Mori chamber data, but no `definition` to check them against";
        stated.mori.is_none().then_some(()).ok_or(ModelError::new(name, cause))?;
        return Ok(certify::verify(&stated, table, None));
    };
    let failed = |cause| ModelError::new(name, cause);
    let variety = super::Variety::new(&geometry, &Default::default()).map_err(failed)?;
    let suits = variety.member.group == stated.class_group
        && (Some(variety.dimension()), variety.is_calabi_yau())
            == (stated.dimension, stated.calabi_yau);
    let cause =
        "its `definition` gives no variety of its class group, dimension and canonical class";
    suits.then_some(()).ok_or(ModelError::new(name, cause))?;
    if stated.mori.is_some() {
        return variety.verify_walk(&stated, table).ok_or(ModelError::new(name, cause));
    }
    let phases = Variety::of(variety.member, &Room::within(None))
        .map_err(|cause| ModelError::new(name, cause))?;
    Ok(certify::verify(&stated, table, Some(probe::proved(&phases))))
}

/// The geometry whose definition a model stores, if it stores one.
fn definition(name: &str, stated: &Stated) -> Result<Option<Geometry>, ModelError> {
    let origin = stated.provenance.variety.as_ref();
    let text = origin.and_then(|origin| origin.definition.as_ref()).map(ToString::to_string);
    let geometry = text.map(|text| Geometry::parse("provenance.variety.definition", &text));
    geometry.transpose().map_err(|cause| ModelError::new(name, cause))
}
