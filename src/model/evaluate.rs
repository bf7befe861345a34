//! The value of h0 on a class, where confirmed results determine it.

use super::{Chamber, ChamberId, Model, Symmetry};
use crate::algebra::{Descent, Int, vector};
use num_traits::Signed;
use std::fmt;

/// The answer of a model for one class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The exact value, unless confirmed results leave it open.
    pub h0: Option<Int>,
    pub(crate) reason: Reason,
    /// Whether the value is that of an image of the class under the model's symmetries.
    pub by_symmetry: bool,
}

/// Why a value is given or withheld.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Chamber(ChamberId),
    /// The inner cone of a candidate.
    InnerCone(ChamberId),
    /// The lattice of a K3 surface.
    Lattice,
    /// Algorithm 1 on the Mori chamber data.
    MoriData,
    /// The same, where it leaves the effective cone. The class is outside that cone, or is a hole.
    NoSections,
    /// A position in the model's list of faces.
    Face(usize),
    /// The trivial class, or a torsion class.
    Origin,
    NotEffective,
    Candidate(ChamberId),
    UnresolvedFace,
    Unresolved,
    WrongLength,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Chamber(id) => write!(formatter, "chamber {id}"),
            Reason::InnerCone(id) => write!(formatter, "the inner cone of {id}"),
            Reason::Lattice => formatter.write_str("the lattice of the K3 surface"),
            Reason::MoriData => formatter.write_str("the Mori chamber data"),
            Reason::NoSections => formatter.write_str("no sections by the Mori chamber data"),
            Reason::Face(index) => write!(formatter, "boundary face F{}", index + 1),
            Reason::Origin => formatter.write_str("numerically trivial"),
            Reason::NotEffective => formatter.write_str("outside the effective cone"),
            Reason::Candidate(id) => write!(formatter, "withheld: {id} is only a candidate"),
            Reason::UnresolvedFace => formatter.write_str("withheld: unresolved boundary face"),
            Reason::Unresolved => formatter.write_str("withheld: unresolved region"),
            Reason::WrongLength => formatter.write_str("withheld: wrong number of coordinates"),
        }
    }
}

struct Words {
    reason: Reason,
    by_symmetry: bool,
}

impl fmt::Display for Words {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.by_symmetry {
            formatter.write_str("by symmetry: ")?;
        }
        self.reason.fmt(formatter)
    }
}

impl Evaluation {
    /// Why the value is given or withheld, in words.
    pub fn reason(&self) -> impl fmt::Display + use<> {
        let (reason, by_symmetry) = (self.reason, self.by_symmetry);
        Words { reason, by_symmetry }
    }
}

impl Chamber {
    /// Whether a class of the closed chamber is big, that is, has positive volume.
    pub(crate) fn is_big(&self, class: &[Int], dimension: usize) -> bool {
        let terms = self.formula.pieces()[0].numerators().iter();
        let top = terms.filter(|(monomial, _)| monomial.degree() == dimension);
        let values = top.map(|(monomial, coefficient)| {
            monomial.factors().fold(coefficient.clone(), |product, axis| product * &class[axis])
        });
        self.cone.contains_strictly(class) || values.sum::<Int>().is_positive()
    }
}

impl Model {
    /// h0 of a class, given as its free coordinates and then its torsion residues.
    pub fn evaluate(&self, class: &[Int]) -> Evaluation {
        let listed = self.evaluate_listed(class);
        if listed.h0.is_some() || listed.reason == Reason::WrongLength {
            return listed;
        }
        if let Some(h0) = self.k3.as_ref().and_then(|lattice| lattice.h0(class)) {
            return Evaluation { h0: Some(h0), reason: Reason::Lattice, by_symmetry: false };
        }
        let carried = self.symmetry.as_ref().and_then(|each| self.evaluate_by(each, class));
        let derived = || {
            let (h0, reason) = self.mori.as_ref()?.evaluate(class);
            Some(Evaluation { h0, reason, by_symmetry: false })
        };
        carried.or_else(derived).unwrap_or(listed)
    }

    fn evaluate_by(&self, symmetry: &Symmetry, class: &[Int]) -> Option<Evaluation> {
        let visit = |image: &[Int]| self.evaluate_image(symmetry, image);
        let found = match symmetry.moves().descend(&self.class_group, class, None, visit) {
            Descent::Found(evaluation) => evaluation,
            Descent::NotEffective => {
                Evaluation { h0: Some(Int::ZERO), reason: Reason::NotEffective, by_symmetry: true }
            }
            Descent::Stuck => return None,
        };
        Some(Evaluation { by_symmetry: true, ..found })
    }

    /// The listed value of a class, if it may be carried back along a symmetry.
    fn evaluate_image(&self, symmetry: &Symmetry, class: &[Int]) -> Option<Evaluation> {
        let evaluation = self.evaluate_listed(class);
        // Where its action on the torsion is unknown, only the faces would feel that.
        let may_twist = matches!(evaluation.reason, Reason::Face(_))
            && symmetry.size() < self.class_group.width();
        (evaluation.h0.is_some() && !may_twist).then_some(evaluation)
    }

    /// [`Model::evaluate`] from the listed chambers and faces alone.
    pub(crate) fn evaluate_listed(&self, class: &[Int]) -> Evaluation {
        let reason = self.locate(class);
        let h0 = match reason {
            Reason::Chamber(id) | Reason::InnerCone(id) => {
                self.chamber(id).formula.integer_at(class)
            }
            Reason::Face(index) => self.faces[index].formula.integer_at(class),
            Reason::Origin => Some(Int::from(i64::from(vector::is_zero(
                &self.class_group.reduce(class.to_vec()),
            )))),
            Reason::NotEffective => Some(Int::ZERO),
            _ => None,
        };
        Evaluation { h0, reason, by_symmetry: false }
    }

    /// The part of the model that speaks of a class.
    pub(crate) fn locate(&self, class: &[Int]) -> Reason {
        if class.len() != self.class_group.width() {
            return Reason::WrongLength;
        }
        if vector::is_zero(&class[..self.class_group.rank]) {
            return Reason::Origin;
        }
        if self.outer_forms().any(|form| vector::dot(form, class).is_negative()) {
            return Reason::NotEffective;
        }
        let is_big = |chamber: &Chamber| chamber.is_big(class, self.dimension.unwrap_or(0));
        let Some((id, chamber)) =
            self.confirmed().find(|(_, chamber)| chamber.cone.contains(class))
        else {
            let is_inner = |chamber: &Chamber| {
                chamber.inner.as_ref().is_some_and(|inner| inner.contains(class)) && is_big(chamber)
            };
            if let Some(index) = self.chambers.iter().position(is_inner) {
                return Reason::InnerCone(ChamberId(index));
            }
            let candidate = self.chambers.iter().position(|chamber| chamber.cone.contains(class));
            return candidate
                .map_or(Reason::Unresolved, |index| Reason::Candidate(ChamberId(index)));
        };
        if is_big(chamber) {
            return Reason::Chamber(id);
        }
        let holder = self.faces.iter().position(|face| {
            face.is_confirmed()
                && if face.closed {
                    face.cone.contains(class)
                } else {
                    face.cone.contains_strictly(class)
                }
        });
        holder.map_or(Reason::UnresolvedFace, Reason::Face)
    }
}
