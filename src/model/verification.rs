//! What stands of a saved model when a table is held against it.

use super::{ChamberId, Doubt, Evidence, Suspect};
use std::collections::BTreeMap;

/// The certifier's findings on a saved model. It prints as the text of `moriscope verify`.
#[derive(Clone, Debug)]
pub struct Verification {
    pub(crate) findings: Vec<Finding>,
    /// How many rays were cleared for each reason.
    pub(crate) cleared: BTreeMap<Clearance, usize>,
    pub(crate) rows: usize,
    /// The rows that the model gives.
    pub(crate) given: usize,
    /// The contradicting rows that the model itself lists as suspects.
    pub(crate) suspects: usize,
    /// The other contradicting rows.
    pub(crate) contradicting: Vec<Suspect>,
}

impl Verification {
    /// Whether all that the model confirms stands, and no row contradicts it but its own suspects.
    pub fn stands(&self) -> bool {
        self.contradicting.is_empty() && !self.findings.iter().any(Finding::is_failure)
    }
}

/// Why no unseen wall can cut a ray off its chamber.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clearance {
    /// It is a ray of the polyhedral nef cone of a confirmed K3 lattice.
    Lattice,
    /// It is the ray of an exceptional class.
    Exceptional,
    /// The variety's definition proves the formula on it.
    Proved,
    /// Formulae meet in it that were each fitted to their own rows.
    Neighbours,
    /// Rows run far along it.
    RowsAlong,
    /// A high multiple of it is a mean of rows that the formula gives.
    MeanOfRows,
    /// It is a ray of Mori chamber data.
    Walked(super::RayRule),
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub subject: Subject,
    /// Whether the model gives values on the strength of it.
    pub is_relied_on: bool,
    pub standing: Standing,
}

impl Finding {
    /// The finding on something that is relied on, and that holds or does not.
    pub fn plain(subject: Subject, holds: bool) -> Finding {
        let standing = if holds { Standing::Stands(None) } else { Standing::Open(Vec::new()) };
        Finding { subject, is_relied_on: true, standing }
    }

    pub fn holds(&self) -> bool {
        matches!(self.standing, Standing::Stands(_) | Standing::Image)
    }

    pub fn is_failure(&self) -> bool {
        self.is_relied_on && !self.holds()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Chamber(ChamberId),
    InnerCone(ChamberId),
    /// That a candidate has a reason to be one.
    Status(ChamberId),
    Face(usize),
    /// Positions in the lists of the Mori chamber data.
    OuterWall(usize),
    Gluing(usize),
    Monodromies,
    /// The cubic form, the flopped curves, the cleared rays and the bases of fibrations.
    Threefold,
    Flops,
    Rays,
    Bases,
    EffectiveCone,
    Symmetry,
    Lattice,
    Completeness,
    File,
}

#[derive(Clone, Debug)]
pub enum Standing {
    Stands(Option<Evidence>),
    /// It is the image of a chamber that stands, under a symmetry that stands.
    Image,
    Open(Vec<Doubt>),
    NoFormula,
    NoCone,
    /// Its formula stands inside it, but not on all of its own faces.
    UntestedEdges,
    /// It is no face of a chamber that stands.
    NoChamber,
    /// Its formula has this period index, and not the stated one.
    OtherPeriod(usize),
    /// The file's parts contradict each other, as this error says.
    Refused(String),
}
