//! The model of a geometry, by whichever way its keys allow.

use super::stage::{Stage, Watcher};
use super::{cox, mori};
use crate::birational;
use crate::geometry::{Description, Fault, Geometry, GeometryError, require};
use crate::model::{Model, Provenance};

impl Geometry {
    /// The chambers and formulae that follow from the Cox ring, or else from the Mori chamber data.
    pub fn forward(&self) -> Result<Model, GeometryError> {
        self.forward_watched(&|_| {})
    }

    /// [`Geometry::forward`], which tells how far it is.
    pub(crate) fn forward_watched(&self, watch: Watcher) -> Result<Model, GeometryError> {
        let mut model = self.derive_watched(watch).map_err(|fault| self.document.blame(fault))?;
        model.warnings.extend_from_slice(self.doubts());
        let Description { chambers, models, cox, frame, .. } = &self.description;
        for claim in chambers.iter().chain(models.iter().filter(|_| cox.is_some())) {
            if !model.chambers.iter().any(|chamber| claim.is_met_by(chamber, frame.dimension)) {
                let name = &claim.name;
                let warning =
                    format!("No derived chamber is as the file states {name}; `compare` says why.");
                model.warnings.push(warning);
            }
        }
        watch(Stage::Contractions);
        birational::annotate(&mut model);
        Ok(model)
    }

    /// The model, without its birational layer.
    pub(crate) fn derive(&self) -> Result<Model, Fault> {
        self.derive_watched(&|_| {})
    }

    fn derive_watched(&self, watch: Watcher) -> Result<Model, Fault> {
        let (geometry, frame) = (&self.description, &self.description.frame);
        let provenance = Provenance::new(vec![self.source.clone()], Vec::new());
        let mut model = Model::empty(provenance, frame.variables.clone(), frame.group.clone());
        if let Some(ring) = &geometry.cox {
            cox::forward(ring, &mut model, frame.dimension, watch)
                .map_err(|cause| Fault::new("cox", cause))?;
        } else {
            let partial = match geometry.definition {
                Some(_) => {
                    "the chambers of a hypersurface or a complete intersection do not follow \
                    from its degrees alone; use `probe --variety`, or add `cox` or `models`"
                }
                None => {
                    "it does not determine h0: that takes `cox`, `toric`, `hypersurface`, \
                    `configuration`, or `models` with their nef cones and Euler characteristics"
                }
            };
            require(!geometry.models.is_empty(), "", partial)?;
            mori::forward(geometry, &mut model)?;
        }
        let kind = if model.calabi_yau { "have" } else { "lack" };
        let cause = format!("the formulae {kind} the parity of a Calabi-Yau variety");
        require(
            geometry.calabi_yau.is_none_or(|said| said == model.calabi_yau),
            "calabi_yau",
            cause,
        )?;
        Ok(model)
    }
}
