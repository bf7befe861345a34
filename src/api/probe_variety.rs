//! A probe that computes its values from the definition of a variety.

use super::fit::finished;
use super::identity::Identity;
use super::probe::ProbeOptions;
use super::variety::Variety;
use crate::algebra::vector;
use crate::model::{Model, Origin};
use crate::probe::{Budget, Ending, Journal, ProbeError, Probed, probe_variety};
use crate::table::Table;
use crate::variety::Room;
use std::time::Instant;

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
        let walked = probed.model.mori.as_ref().map(|mori| mori.nef.clone());
        if let Some(class) = walked.or(self.geometry.ample()) {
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
        let settings = self.engine.settings();
        let is_alias = |name: &str| identity.owns(name, settings.seed);
        let mut journal = options.journal(values, &identity.name(settings.seed), &is_alias)?;
        let outcome = match self.smooth() {
            Some(smooth) => self.probe_by_walls(smooth, &mut journal, options),
            None => self.probe_by_values(&mut journal, options),
        };
        let mut probed = options.close(journal, values, outcome)?;
        let Model { warnings, provenance, .. } = &mut probed.model;
        warnings.splice(..0, self.geometry.doubts().iter().cloned());
        provenance.inputs.insert(0, self.geometry.source().clone());
        provenance.variety = Some(Origin {
            description: self.member.description.clone(),
            caveats: warnings.len(),
            seed: settings.seed,
            prime: self.prime(),
            definition: self.geometry.definition_as_json(),
        });
        Ok(Probed { model: finished(probed.model), ..probed })
    }

    /// Where the walk has no theory, the fitter starts from the phases and asks for values.
    fn probe_by_values(
        &self,
        journal: &mut Journal,
        options: &ProbeOptions,
    ) -> Result<Probed, ProbeError> {
        let (start, room) = (Instant::now(), Room::within(options.fit.time_limit));
        let variety =
            crate::variety::Variety::of(self.member.clone(), &room).map_err(ProbeError::Refused)?;
        let time = options.fit.time_limit.map(|time| time.saturating_sub(start.elapsed()));
        let terms = (options.fit.clone(), &Budget { time, ..options.budget() });
        let mut probed = probe_variety(
            &variety,
            self.engine.settings(),
            journal,
            terms,
            &mut options.observer(),
        )?;
        probed.model.warnings = variety.caveats.iter().map(ToString::to_string).collect();
        Ok(probed)
    }
}
