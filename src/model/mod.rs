//! Chambers, walls, faces and their evidence; evaluation; the stored format.

mod birational;
mod birational_check;
mod chamber;
mod doubt;
mod evaluate;
mod faces;
mod k3;

mod mark;
mod mori_data;
mod movable;
mod rows;
mod stated;
mod store;
mod subtraction;
mod symmetry;

mod verification;

pub use birational::{
    Base, Birational, ChamberReading, ContractedGroup, FaceReading, FlopReading, Hull,
    Intersections, WallKind, WallReading,
};
pub use chamber::{Basis, Beyond, Chamber, ChamberId, Evidence, Face, Facet, FacetBasis, Status};
pub use doubt::{Doubt, Limit, Note};
pub use evaluate::{Evaluation, Reason};
pub use k3::{K3Lattice, MAX_CURVE_STEPS};
pub use mark::{Mark, Marked};

pub use mori_data::{ClearedRay, MoriData, RayRule};
pub use rows::{CoxDegrees, NextClass, Row, RowSummary, Suspect};
pub use stated::{Stated, StatedChamber, StatedFace};
pub use store::{ModelError, write_atomically};
pub use subtraction::{CosetMap, Ending, Family, Floor, FloorForm, Strip, Subtraction, Transient};
pub use symmetry::{Generator, QuadraticRay, Symmetry};
pub use verification::{Clearance, Finding, Standing, Subject, Verification};

use crate::algebra::{ClassGroup, Cone, Vector};
use crate::table::Source;
use serde::{Deserialize, Serialize};

/// What is known of h0 on a variety: the result of a fit, or of a forward computation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    pub(crate) provenance: Provenance,
    /// Names of the free coordinates, then of the torsion ones.
    pub(crate) variables: Vec<String>,
    pub(crate) class_group: ClassGroup,
    /// Unknown only when no formula was found and none was given.
    pub(crate) dimension: Option<usize>,
    pub(crate) calabi_yau: bool,
    /// Whether the confirmed chambers, or what stands in for their list, give every big class.
    pub(crate) complete: bool,
    /// What a reader must be told of a fit as a whole.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) notes: Vec<Note>,
    /// The notes, and any other warnings, in words.
    pub(crate) warnings: Vec<String>,
    pub(crate) chambers: Vec<Chamber>,
    pub(crate) faces: Vec<Face>,
    /// Established facets of the effective cone: h0 is zero where one of these forms is negative.
    pub(crate) effective_facets: Vec<Vector>,
    /// Further forms that are negative on no effective class, where those facets are not all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) effective_bounds: Vec<Vector>,
    /// The lattice of a K3 surface, which gives h0 of every class.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) k3: Option<K3Lattice>,
    /// The Mori chamber data of a variety that was walked. `chambers` follow from them, and are
    /// listed only while they are few.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) mori: Option<MoriData>,
    /// What the formulae say of the geometry.
    pub(crate) birational: Birational,
    /// Absent unless automorphisms of h0 reach beyond the listed chambers.
    pub(crate) symmetry: Option<Symmetry>,
    /// Absent unless a short Hilbert series gives the smallest rows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) cox: Option<CoxDegrees>,
    /// Absent for a model that comes from a geometry.
    pub(crate) rows: Option<RowSummary>,
}

/// Where a model came from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Provenance {
    /// The version of moriscope that made it.
    pub version: String,
    pub inputs: Vec<Source>,
    /// The flags that shaped the result, as they would be typed.
    pub options: Vec<String>,
    /// Absent unless moriscope computed the values itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variety: Option<Origin>,
}

/// The variety whose values were computed, as ranks modulo a prime where no theorem gave them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Origin {
    /// What it is, and which basis is in use.
    pub description: String,
    /// How many of the model's first warnings say where it falls short of the theory.
    pub caveats: usize,
    /// Chose the coefficients of the equations.
    pub seed: u64,
    pub prime: u32,
    /// A geometry file that defines it in the model's basis. Older models have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub definition: Option<serde_json::Value>,
}

impl Provenance {
    pub fn new(inputs: Vec<Source>, options: Vec<String>) -> Provenance {
        Provenance { version: env!("CARGO_PKG_VERSION").to_owned(), inputs, options, variety: None }
    }
}

impl Model {
    /// A model that knows nothing yet.
    pub(crate) fn empty(
        provenance: Provenance,
        variables: Vec<String>,
        class_group: ClassGroup,
    ) -> Model {
        Model {
            provenance,
            variables,
            class_group,
            dimension: None,
            calabi_yau: false,
            complete: false,
            notes: Vec::new(),
            warnings: Vec::new(),
            chambers: Vec::new(),
            faces: Vec::new(),
            effective_facets: Vec::new(),
            effective_bounds: Vec::new(),
            k3: None,
            mori: None,
            birational: Birational::default(),
            symmetry: None,
            cox: None,
            rows: None,
        }
    }

    /// The names of the coordinates: the free ones, then the torsion ones.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The dimension of the variety, unless the table showed no formula.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// Whether the formulae have the parity of a Calabi–Yau variety.
    pub fn is_calabi_yau(&self) -> bool {
        self.calabi_yau
    }

    /// Whether the confirmed chambers fill the effective cone. On a K3 surface they may be
    /// round or endless, and then the model holds their lattice in place of a list. Likewise it holds
    /// only the Mori chamber data of a threefold with very many.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether no big class is left open: the confirmed chambers, or their images under the
    /// symmetries, fill the effective cone.
    pub fn is_closed_off(&self) -> bool {
        self.complete || self.symmetry.as_ref().is_some_and(|symmetry| symmetry.fills)
    }

    /// The chambers, confirmed ones and candidates alike.
    pub fn chambers(&self) -> &[Chamber] {
        &self.chambers
    }

    pub(crate) fn chamber(&self, id: ChamberId) -> &Chamber {
        &self.chambers[id.0]
    }

    pub(crate) fn confirmed(&self) -> impl Iterator<Item = (ChamberId, &Chamber)> {
        (0..).map(ChamberId).zip(&self.chambers).filter(|(_, chamber)| chamber.is_confirmed())
    }

    /// The lattice of a K3 surface, where it stands in for a list of chambers.
    pub(crate) fn unlisted_lattice(&self) -> Option<&K3Lattice> {
        self.k3.as_ref().filter(|_| self.confirmed().next().is_none())
    }

    /// The Mori chamber data, where they stand in for a list of chambers.
    pub(crate) fn unlisted_data(&self) -> Option<&MoriData> {
        self.mori.as_ref().filter(|_| self.chambers.is_empty())
    }

    /// The same, also where the list leaves big classes open that the data may give.
    pub(crate) fn leading_data(&self) -> Option<&MoriData> {
        self.mori.as_ref().filter(|own| self.chambers.is_empty() || !own.closed)
    }

    /// Those of the confirmed chambers, and of what stands in for a list of them.
    pub(crate) fn exceptional_classes(&self) -> std::collections::BTreeSet<&Vector> {
        let curves = self.k3.iter().flat_map(|lattice| &lattice.curves);
        let divisors = self.leading_data().into_iter().flat_map(|own| own.data.divisors());
        let listed = self.confirmed().flat_map(|(_, own)| &own.exceptional);
        listed.chain(curves).chain(divisors).collect()
    }

    /// The candidates that have an inner cone, each with that cone.
    pub(crate) fn inner_cones(&self) -> impl Iterator<Item = (ChamberId, &Chamber, &Cone)> {
        let all = (0..).map(ChamberId).zip(&self.chambers);
        all.filter_map(|(id, chamber)| Some((id, chamber, chamber.inner.as_ref()?)))
    }

    /// Whether every facet of every confirmed chamber leads outside or to another.
    pub(crate) fn closes_up(&self) -> bool {
        let is_closed = |facet: &Facet| match facet.beyond {
            Beyond::Chamber(id) => self.chamber(id).is_confirmed(),
            beyond => beyond == Beyond::Outside,
        };
        let mut facets = self.confirmed().flat_map(|(_, chamber)| &chamber.facets).peekable();
        facets.peek().is_some() && facets.all(is_closed)
    }

    /// The rays of a wall whose far side is not listed.
    pub(crate) fn unseen_wall(&self) -> Option<Vec<Vector>> {
        self.chambers.iter().find_map(|chamber| {
            let facet = chamber.facets.iter().find(|facet| facet.beyond == Beyond::Unseen)?;
            Some(chamber.cone.rays_on(&facet.normal))
        })
    }

    /// The forms that are negative on no effective class.
    pub(crate) fn outer_forms(&self) -> impl Iterator<Item = &Vector> {
        self.effective_facets.iter().chain(&self.effective_bounds)
    }

    /// The rows whose values contradict a confirmed formula.
    pub(crate) fn suspects(&self) -> &[Suspect] {
        self.rows.as_ref().map_or(&[], |rows| &rows.suspects)
    }
}
