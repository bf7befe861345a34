//! What a `model.json` states, read so that a part which no longer holds together is a finding
//! for `verify` and not an error.

use super::{
    Beyond, Facet, FacetBasis, K3Lattice, Model, ModelError, Provenance, Status, Symmetry,
};
use crate::algebra::{ClassGroup, Vector, vector};
use crate::table::Table;
use num_traits::One;
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeSet;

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

    /// The hyperplanes of the movable chambers' walls that contract no divisor, and that are not
    /// stated to lie between two proved formulae.
    pub fn unproved_small_walls(&self) -> BTreeSet<Vector> {
        let is_movable = |chamber: &&StatedChamber| chamber.exceptional.is_empty();
        let is_small = |facet: &&Facet| match facet.beyond {
            Beyond::Chamber(id) => self.chambers.get(id.0).as_ref().is_some_and(is_movable),
            beyond => beyond == Beyond::Unseen,
        };
        let facets = self.chambers.iter().filter(is_movable).flat_map(|chamber| &chamber.facets);
        let inferred = facets.filter(is_small).filter(|facet| {
            !matches!(facet.basis, FacetBasis::Geometry | FacetBasis::Symmetry)
                && facet.normal.len() == self.class_group.rank
                && vector::content(&facet.normal).is_one()
        });
        inferred.map(|facet| vector::leading_positive(facet.normal.clone())).collect()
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
