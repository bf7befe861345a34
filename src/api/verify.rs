//! The certifier alone, on the claims of a finished model.

use crate::geometry::Geometry;
use crate::model::{Model, ModelError, Stated, Verification};
use crate::table::Table;
use crate::variety::Variety;
use crate::{certify, probe};
use std::collections::BTreeSet;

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
    let Some(variety) = defined_variety(name, &stated)? else {
        return Ok(certify::verify(&stated, table, None, BTreeSet::new()));
    };
    let walls = stated.unproved_small_walls();
    let curves = walls.first().and_then(|_| probe::curves(&variety));
    let counted = walls.iter().filter_map(|normal| curves.as_ref()?.flop_on(normal)).collect();
    Ok(certify::verify(&stated, table, Some(probe::proved(&variety)), counted))
}

/// The variety whose definition a model stores, if it stores one.
fn defined_variety(name: &str, stated: &Stated) -> Result<Option<Variety>, ModelError> {
    let origin = stated.provenance.variety.as_ref();
    let Some(definition) = origin.and_then(|origin| origin.definition.as_ref()) else {
        return Ok(None);
    };
    let geometry = Geometry::parse("provenance.variety.definition", &definition.to_string());
    let variety = geometry.and_then(|geometry| geometry.variety());
    let suits = |variety: &Variety| {
        variety.group == stated.class_group
            && (Some(variety.dimension), variety.is_calabi_yau)
                == (stated.dimension, stated.calabi_yau)
    };
    let variety = variety.map_err(|cause| ModelError::new(name, cause))?.filter(suits);
    let cause =
        "its `definition` gives no variety of its class group, dimension and canonical class";
    variety.map(Some).ok_or(ModelError::new(name, cause))
}
