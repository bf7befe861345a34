//! What a `model.json` states, read so that a part which no longer holds together is a finding
//! for `verify` and not an error.

use super::{Facet, K3Lattice, Model, ModelError, Provenance, Status, Symmetry};
use crate::algebra::{ClassGroup, Vector};
use crate::table::Table;
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
pub struct Stated {
    pub provenance: Provenance,
    pub class_group: ClassGroup,
    pub dimension: Option<usize>,
    pub calabi_yau: bool,
    pub complete: bool,
    pub chambers: Vec<StatedChamber>,
    pub faces: Vec<StatedFace>,
    pub effective_facets: Vec<Vector>,
    #[serde(default)]
    pub effective_bounds: Vec<Vector>,
    #[serde(default)]
    pub notes: Vec<super::Note>,
    pub symmetry: Option<Symmetry>,
    pub k3: Option<K3Lattice>,
    /// Whether it has Mori chamber data.
    pub mori: Option<serde::de::IgnoredAny>,
    pub suspect: Vec<Vector>,
    /// The same file as `eval` reads it, or why it cannot be read so.
    #[serde(skip)]
    pub model: Option<Result<Model, ModelError>>,
}

#[derive(Deserialize)]
pub struct StatedChamber {
    pub status: Status,
    pub rays: Vec<Vector>,
    pub inner_rays: Option<Vec<Vector>>,
    pub exceptional: Vec<Vector>,
    pub period_index: usize,
    pub formula: Value,
    pub facets: Vec<Facet>,
    pub evidence: super::Evidence,
}

#[derive(Deserialize)]
pub struct StatedFace {
    pub status: Status,
    pub rays: Vec<Vector>,
    pub closed: bool,
    pub formula: Value,
}

impl Stated {
    /// Reads the text of a `model.json`; `name` stands for it in errors.
    pub fn from_json(name: &str, text: &str) -> Result<Stated, ModelError> {
        let text = super::store::of_known_format(name, text)?;
        let stated: Stated =
            serde_json::from_str(text).map_err(|cause| super::store::not_a_model(name, cause))?;
        Ok(Stated { model: Some(Model::from_json(name, text)), ..stated })
    }

    /// Checks that a table has the model's class group.
    pub fn check_group(&self, name: &str, table: &Table) -> Result<(), ModelError> {
        let theirs = ClassGroup::new(table.rank(), table.torsion());
        let shown =
            |group: &ClassGroup| format!("rank {} and torsion {:?}", group.rank, group.torsion);
        if theirs == self.class_group {
            return Ok(());
        }
        Err(ModelError::new(
            name,
            format!(
                "its classes have {}, and the table's {}",
                shown(&self.class_group),
                shown(&theirs)
            ),
        ))
    }
}
