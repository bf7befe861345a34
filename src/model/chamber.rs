//! A chamber or boundary face, its formula, and the evidence for it.

use super::doubt::Doubt;
use crate::algebra::{Cone, Int, Quasipolynomial, Vector};
use crate::certify::Warrant;
use crate::mori::{ChamberFormula, FormulaShape};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A position in the model's list of chambers. Stored from 0, shown from `C1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ChamberId(pub usize);

impl fmt::Display for ChamberId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "C{}", self.0 + 1)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", expecting = "a status must be `confirmed` or `candidate`")]
pub enum Status {
    Candidate,
    #[serde(untagged)]
    Confirmed(Warrant),
}

impl Status {
    pub fn is_confirmed(&self) -> bool {
        matches!(self, Status::Confirmed(_))
    }
}

/// A full-dimensional pointed cone with one formula for its big classes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "StoredChamber", try_from = "StoredChamber")]
pub struct Chamber {
    pub(crate) status: Status,
    /// For a candidate, the true chamber may differ from it at open facets and unreached rays.
    pub(crate) cone: Cone,
    /// For a candidate, a part of the cone on which the formula is certain all the same.
    pub(crate) inner: Option<Cone>,
    /// The prime exceptional classes, with torsion residues, sorted.
    pub(crate) exceptional: Vec<Vector>,
    pub(crate) formula: Quasipolynomial,
    /// One for each facet of the cone, in the same order.
    pub(crate) facets: Vec<Facet>,
    pub(crate) evidence: Evidence,
}

impl Chamber {
    /// Whether the rows over-determine the formula and every facet is established.
    pub fn is_confirmed(&self) -> bool {
        self.status.is_confirmed()
    }

    /// The primitive extremal rays, in free coordinates, sorted.
    pub fn rays(&self) -> &[Vec<Int>] {
        self.cone.rays()
    }

    /// The prime exceptional classes, with torsion residues, sorted.
    pub fn exceptional(&self) -> &[Vec<Int>] {
        &self.exceptional
    }

    /// Makes it a candidate with no inner cone.
    pub(crate) fn withdraw(&mut self, doubt: Doubt) {
        (self.status, self.inner, self.evidence.proved) = (Status::Candidate, None, false);
        self.evidence.doubts.push(doubt);
    }

    /// Its formula, with what the theorems need beside it.
    pub(crate) fn chamber_formula(&self, shape: FormulaShape) -> ChamberFormula {
        ChamberFormula::new(&self.formula, shape, self.exceptional.clone())
    }

    /// The cone on whose big classes the formula is certain.
    pub(crate) fn certain_cone(&self) -> Option<&Cone> {
        if self.is_confirmed() { Some(&self.cone) } else { self.inner.as_ref() }
    }

    /// The index of the largest subgroup on whose cosets the formula is polynomial.
    pub fn period_index(&self) -> usize {
        self.formula.period().index()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Facet {
    /// Primitive, and positive inside the chamber.
    pub normal: Vector,
    pub beyond: Beyond,
    /// How the facet was established, or `Open`.
    pub basis: FacetBasis,
    /// Rows on the far side that bear the facet out.
    pub witnesses: usize,
}

/// What lies on the far side of a facet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Beyond {
    /// A listed chamber.
    Chamber(ChamberId),
    /// Classes that are not effective.
    Outside,
    /// A chamber that the model does not list, or nothing known.
    Unseen,
}

/// How a facet was established.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FacetBasis {
    /// Its square divides the difference of two volumes, and the two formulae agree on it.
    VolumeJump,
    /// The formula is off by one constant on a whole layer of rows just beyond it.
    ConstantJump,
    /// The volume vanishes on it, and no row beyond it has sections.
    VolumeVanishes,
    /// It is the image of an established facet under a symmetry.
    Symmetry,
    /// It is spanned by an exceptional class and the edge of an established facet.
    Subtraction,
    /// It comes from a known geometry.
    Geometry,
    /// Not established.
    Open,
}

/// Why a formula is believed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    pub basis: Basis,
    /// Rows in the closed cone that the formula gives, suspects excluded.
    pub rows: usize,
    /// Coefficients that had to be fitted.
    pub unknowns: usize,
    /// Distinct equations among the rows, less the number that the fit used up.
    pub predicted: usize,
    /// Whether the variety's definition proves the whole chamber, with no value of h0.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub proved: bool,
    /// What keeps it from being confirmed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<Doubt>,
    /// The same in words, for readers alone.
    pub open: Vec<String>,
}

impl Evidence {
    /// Whether the claim breaks a law that every variety keeps.
    pub fn is_unlawful(&self) -> bool {
        self.doubts.iter().any(|doubt| matches!(doubt, Doubt::Unlawful(_)))
    }

    /// The evidence for whatever a forward computation yields.
    pub fn from_geometry() -> Evidence {
        Evidence::on(Basis::Geometry)
    }

    /// Evidence that counts no rows and has no doubts.
    pub fn on(basis: Basis) -> Evidence {
        Evidence {
            basis,
            rows: 0,
            unknowns: 0,
            predicted: 0,
            proved: false,
            doubts: Vec::new(),
            open: Vec::new(),
        }
    }
}

/// Where a formula comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Basis {
    /// Its own rows over-determine it.
    Rows,
    /// It is a neighbour's formula plus a jump that the rows over-determine.
    Jump(ChamberId),
    /// It is a neighbour's formula after subtracting an exceptional class.
    Subtraction(ChamberId),
    /// It is another chamber's formula after a symmetry of the table.
    Symmetry(ChamberId),
    /// It is a chamber's formula, on a face of that chamber.
    Restriction(ChamberId),
    /// It is another chamber's formula after a subtraction, a jump or a symmetry, where the model
    /// does not list that chamber; or a face's formula that follows from the theory alone.
    Theory,
    /// It comes from a known geometry.
    Geometry,
    /// The rows agree with it, but do not over-determine it.
    Undetermined,
}

impl Basis {
    /// The chamber that the formula comes from, if it comes from one.
    pub(crate) fn source_mut(&mut self) -> Option<&mut ChamberId> {
        match self {
            Basis::Jump(id)
            | Basis::Subtraction(id)
            | Basis::Symmetry(id)
            | Basis::Restriction(id) => Some(id),
            Basis::Rows | Basis::Theory | Basis::Geometry | Basis::Undetermined => None,
        }
    }

    /// The chamber that the formula comes from, if it comes from one.
    pub fn source(mut self) -> Option<ChamberId> {
        self.source_mut().copied()
    }
}

/// A cone in the boundary of the effective cone, with one formula.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "StoredFace", try_from = "StoredFace")]
pub struct Face {
    pub status: Status,
    /// Pointed, of dimension at least 1, and a face of some chamber.
    pub cone: Cone,
    /// Whether the formula holds on the closed cone, and not only on its relative interior.
    pub closed: bool,
    /// A function on the whole class group that means something on the cone alone.
    pub formula: Quasipolynomial,
    pub evidence: Evidence,
}

impl Face {
    /// Whether the formula is stated for all of the cone that some rays span.
    pub fn covers(&self, rays: &[Vector]) -> bool {
        self.closed && rays.iter().all(|ray| self.cone.contains(ray))
    }

    pub fn is_confirmed(&self) -> bool {
        self.status.is_confirmed()
    }
}

#[derive(Serialize, Deserialize)]
struct StoredChamber {
    status: Status,
    rays: Vec<Vector>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    inner_rays: Option<Vec<Vector>>,
    exceptional: Vec<Vector>,
    period_index: usize,
    formula: Quasipolynomial,
    facets: Vec<Facet>,
    evidence: Evidence,
}

#[derive(Serialize, Deserialize)]
struct StoredFace {
    status: Status,
    rays: Vec<Vector>,
    closed: bool,
    formula: Quasipolynomial,
    evidence: Evidence,
}

fn stored_cone(rays: &[Vector], formula: &Quasipolynomial) -> Result<Cone, &'static str> {
    let rank = formula.group().rank;
    if rays.iter().any(|ray| ray.len() != rank) {
        return Err("a ray's length is not the rank of the class group");
    }
    Some(Cone::from_rays(rank, rays)).filter(Cone::is_pointed).ok_or("a cone holds a line")
}

impl From<Chamber> for StoredChamber {
    fn from(chamber: Chamber) -> StoredChamber {
        let (rays, period_index) = (chamber.rays().to_vec(), chamber.period_index());
        let Chamber { status, inner, exceptional, formula, facets, evidence, .. } = chamber;
        let inner_rays = inner.map(|cone| cone.rays().to_vec());
        StoredChamber {
            status,
            rays,
            inner_rays,
            exceptional,
            period_index,
            formula,
            facets,
            evidence,
        }
    }
}

impl TryFrom<StoredChamber> for Chamber {
    type Error = &'static str;
    fn try_from(stored: StoredChamber) -> Result<Chamber, Self::Error> {
        let StoredChamber { status, exceptional, period_index, formula, facets, evidence, .. } =
            stored;
        let cone = stored_cone(&stored.rays, &formula)?;
        let inner = stored.inner_rays.map(|rays| stored_cone(&rays, &formula)).transpose()?;
        if inner.iter().flat_map(Cone::rays).any(|ray| !cone.contains(ray)) {
            return Err("a chamber's inner cone does not lie in it");
        }
        if !cone.is_full_dimensional()
            || !facets.iter().map(|facet| &facet.normal).eq(cone.facets())
        {
            return Err("a chamber's facets are not those of its rays");
        }
        if period_index != formula.period().index() {
            return Err("a chamber's period_index is not that of its formula");
        }
        if exceptional.iter().any(|class| class.len() != formula.group().width()) {
            return Err("an exceptional class has the wrong number of coordinates");
        }
        Ok(Chamber { status, cone, inner, exceptional, formula, facets, evidence })
    }
}

impl From<Face> for StoredFace {
    fn from(Face { status, cone, closed, formula, evidence }: Face) -> StoredFace {
        StoredFace { status, rays: cone.rays().to_vec(), closed, formula, evidence }
    }
}

impl TryFrom<StoredFace> for Face {
    type Error = &'static str;
    fn try_from(
        StoredFace { status, rays, closed, formula, evidence }: StoredFace,
    ) -> Result<Face, Self::Error> {
        Ok(Face { status, cone: stored_cone(&rays, &formula)?, closed, formula, evidence })
    }
}
