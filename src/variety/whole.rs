//! The general member of a definition, with its phases.

use super::caveat::Caveat;
use super::member::{Kind, Member};
use super::phases::Room;
use super::structure::{Structure, numerical_rank};
use super::{intersection, phases};
use crate::algebra::Vector;
use crate::cohomology::{Engine, Phase, Settings, Shortcuts};
use num_traits::Signed;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Up to this rank a toric variety has so few fans that their formulae repay a short table.
const FEW_FANS: usize = 4;

/// A [`Member`], and more.
pub struct Variety {
    member: Arc<Member>,
    /// Those of the member, and those of its phases.
    pub caveats: Vec<Caveat>,
    structure: Structure,
    shortcuts: Arc<Shortcuts>,
}

impl std::ops::Deref for Variety {
    type Target = Member;

    fn deref(&self) -> &Member {
        &self.member
    }
}

impl Member {
    /// An engine that starts quickly at any rank. It takes shortcuts only from phases that are few.
    pub fn engine(self: &Arc<Member>, settings: Settings) -> Engine {
        let has_few =
            matches!(self.kind, Kind::Product(..)) || !self.is_toric && self.group.rank <= FEW_FANS;
        let variety = has_few.then(|| Variety::of(self.clone(), &Room::small()).ok()).flatten();
        self.engine_with(variety.map(|variety| variety.shortcuts), settings)
    }
}

impl Variety {
    /// Lists the phases of a member.
    pub fn of(member: Arc<Member>, room: &Room) -> Result<Variety, String> {
        let mut structure = match &member.kind {
            Kind::Product(configuration, euler) => {
                intersection::intersection(configuration, euler)?
            }
            Kind::General { divisors, is_free } => {
                phases::toric(&member, (divisors, *is_free), room)?
            }
        };
        // A divisor that misses the variety has degree zero.
        let (volume, ample) =
            (structure.euler.volume(member.dimension), structure.nef.interior_point());
        let mut seen = BTreeSet::new();
        let meets = |class: &Vector| volume.derivative(class).numerator_at(&ample).is_positive();
        structure.divisors.retain(|class| meets(class) && seen.insert(class.clone()));
        let Structure { phases, divisors, reflections, .. } = &structure;
        let shortcuts = Arc::new(Shortcuts::new(
            &member.group,
            member.dimension,
            phases,
            divisors,
            reflections,
        ));
        let mut caveats = member.caveats.clone();
        if !caveats.contains(&Caveat::DependentClasses)
            && numerical_rank(&structure.euler) < member.group.rank
        {
            caveats.push(Caveat::DependentClasses);
        }
        caveats.extend(structure.omitted);
        Ok(Variety { member, caveats, structure, shortcuts })
    }

    /// Cones with disjoint interiors on whose big classes h0 is proved; the variety's own is first.
    /// A chamber may hold several of them, and may reach beyond them.
    pub fn phases(&self) -> &[Phase] {
        &self.structure.phases
    }

    /// The classes of reduced divisors that are prime, or sums of primes with equal intersection numbers.
    pub fn divisors(&self) -> &[Vector] {
        &self.structure.divisors
    }

    #[cfg(test)]
    pub fn member(&self) -> &Arc<Member> {
        &self.member
    }

    /// Symmetries of h0 that are proved. There may be others.
    #[cfg(test)]
    pub fn reflections(&self) -> &[crate::cohomology::Reflection] {
        &self.structure.reflections
    }

    /// An engine that takes shortcuts from all the phases.
    pub fn engine(&self, settings: Settings) -> Engine {
        self.engine_with(Some(self.shortcuts.clone()), settings)
    }
}
