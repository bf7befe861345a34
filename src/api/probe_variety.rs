//! A probe that computes its values from the definition of a variety.

use super::fit::finished;
use super::identity::Identity;
use super::probe::ProbeOptions;
use super::variety::Variety;
use crate::algebra::vector;
use crate::probe::{Ending, ProbeError, Probed, probe_variety};
use crate::table::Table;

impl Variety {
    /// Finds the chambers: it starts from what the definition proves, and computes values on the
    /// walls that this leaves open.
    ///
    /// `values` is the [empty table](Variety::empty_table), or what an earlier probe of this
    /// variety left in it. Afterwards it holds every value, also after an error.
    ///
    /// The model has its [nef cone](crate::Model::nef) named if the definition settles which that
    /// is, as a configuration does, or the key `ample`.
    pub fn probe(&self, values: &mut Table, options: &ProbeOptions) -> Result<Probed, ProbeError> {
        self.probe_as(Identity::of(&self.geometry).as_ref(), values, options)
    }

    /// The same, where `identity` tells which values of a folder are this variety's.
    pub(super) fn probe_as(
        &self,
        identity: Option<&Identity>,
        values: &mut Table,
        options: &ProbeOptions,
    ) -> Result<Probed, ProbeError> {
        let own = self.empty_table();
        if (values.variables(), values.torsion()) != (own.variables(), own.torsion()) {
            let cause = "the table has other coordinates than the variety";
            return Err(ProbeError::Refused(cause.into()));
        }
        let mut probed = match identity {
            Some(identity) => self.probe_values(identity, values, options)?,
            None => {
                let model = self.geometry.forward();
                let model = model.map_err(|cause| ProbeError::Refused(cause.to_string()))?;
                Probed { model, ending: Ending::ClosedOff, calls: 0 }
            }
        };
        if let Some(class) = self.geometry.ample() {
            // The class may lie on a wall, or in a chamber that was not found.
            let _ = probed.model.name_nef(&vector::show(&class));
        }
        Ok(probed)
    }

    fn probe_values(
        &self,
        identity: &Identity,
        values: &mut Table,
        options: &ProbeOptions,
    ) -> Result<Probed, ProbeError> {
        let variety =
            crate::variety::Variety::of(self.member.clone()).map_err(ProbeError::Refused)?;
        let settings = self.engine.settings();
        let is_alias = |name: &str| identity.owns(name, settings.seed);
        let mut journal = options.journal(values, &identity.name(settings.seed), &is_alias)?;
        let terms = (options.fit.clone(), &options.budget());
        let outcome =
            probe_variety(&variety, settings, &mut journal, terms, &mut options.observer());
        let mut probed = options.close(journal, values, outcome)?;
        if let Some(origin) = &mut probed.model.provenance.variety {
            origin.definition = self.geometry.definition_as_json();
        }
        probed.model.provenance.inputs.insert(0, self.geometry.source().clone());
        let doubts = self.geometry.doubts();
        probed.model.warnings.splice(..0, doubts.iter().cloned());
        if let Some(origin) = &mut probed.model.provenance.variety {
            origin.caveats += doubts.len();
        }
        Ok(Probed { model: finished(probed.model), ..probed })
    }
}
