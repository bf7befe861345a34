//! What is put before the certifier: plain cones, formulae and symmetries, with no evidence.

use crate::algebra::{Automorphism, Cone, Quasipolynomial, Vector};
use crate::mori::{ChamberFormula, FormulaShape};
use std::sync::Arc;

#[derive(Clone)]
pub struct Claims {
    pub shape: FormulaShape,
    /// Whether the user vouched for the parity of a Calabi–Yau.
    pub parity_is_given: bool,
    /// Whether a ring of higher dimension gives the same rows, and the user gave no dimension.
    pub has_rival_dimension: bool,
    pub chambers: Vec<ChamberClaim>,
    pub symmetries: Vec<SymmetryClaim>,
    pub lattice: Option<LatticeClaim>,
    pub proved: Option<Arc<Proved>>,
}

/// What the definition of a variety proves, which the certifier takes as given.
pub struct Proved {
    /// Cones on whose big classes h0 is a known χ, by vanishing.
    pub phases: Vec<(Cone, Quasipolynomial)>,
    /// The classes of prime divisors.
    pub divisors: Vec<Vector>,

    /// Whether the table's classes are the whole class group.
    pub is_whole_group: bool,
}

impl Claims {
    pub fn none(shape: FormulaShape) -> Claims {
        Claims {
            shape,
            parity_is_given: false,
            has_rival_dimension: false,
            chambers: Vec::new(),
            symmetries: Vec::new(),
            lattice: None,
            proved: None,
        }
    }
}

/// That a pointed cone of full dimension is a chamber, with this formula.
#[derive(Clone)]
pub struct ChamberClaim {
    pub cone: Cone,
    pub formula: Arc<ChamberFormula>,
}

/// That a map of the free coordinates keeps h0, and carries a chamber across some wall.
#[derive(Clone)]
pub struct SymmetryClaim {
    pub map: Automorphism,
    /// A position among the claimed chambers.
    pub source: usize,
}

/// That the variety is a K3 surface with this intersection form and this ample class.
#[derive(Clone)]
pub struct LatticeClaim {
    pub form: Vec<Vector>,
    pub ample: Vector,
}
