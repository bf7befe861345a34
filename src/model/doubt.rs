//! Why a result is open, and why a fit stopped short. `report` puts these into words.

use crate::algebra::{Int, Vector};
use crate::mori::Law;
use serde::{Deserialize, Serialize};

/// What keeps a chamber or a face from being confirmed, under the rule that says so.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Doubt {
    /// `lawful`: no variety has such a chamber.
    Unlawful(Law),
    /// `overdetermined`: the rows leave coefficients free.
    FreeCoefficients { free: usize },
    /// `overdetermined`: too few rows are left over to test the formula.
    FewPredictions { predicted: usize, needed: usize },
    /// `overdetermined`: some coefficient rests on one row.
    SingleRow,
    /// `overdetermined`: the rows lie in one coset of a sublattice.
    Sublattice,
    /// `overdetermined`: the rows do not test the growth away from a facet, or a period's repeat.
    FewLayers,
    /// `walls`: this facet is not established.
    OpenFacet { normal: Vector },
    /// `walls`: another class on this ray could be the exceptional one.
    UnsureExceptional { class: Vector },
    /// `reach`: an unseen wall could cut this ray off.
    UnreachedRay { ray: Vector },
    /// `suspects`: so many rows contradict the formula, and do not pass for wrong values.
    Contradicted { rows: usize },
    /// `dimension`: a variety of another dimension gives the same rows.
    Dimension,
    /// `canonical`: the variety is not of Calabi–Yau type, so the formula may fail between its rows.
    NotCalabiYauType,
    /// The time limit came before the check.
    Unchecked,
}

/// What a reader must know of a fit as a whole.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Note {
    /// A form is constant on the table's classes, modulo a number if one is given.
    Sublattice { form: Vector, modulus: Option<Int> },
    /// The classes with sections form a cone with this apex, which is not the origin.
    ShiftedApex { apex: Vector },
    /// The formulae show a canonical class that no variety of Calabi–Yau type has.
    NotCalabiYauType,
    /// No formula was found.
    NoFormula,
    /// Formulae were found, with more contradictions than wrong values explain.
    Contradicted,
    /// Without some of the flags, the table shows a variety of this kind.
    FlagsContradicted { dimension: usize, calabi_yau: bool, flags: Vec<String> },
    /// The dimension was inferred, and a ring of another gives the same rows, up to a class if
    /// one is known.
    RivalDimension { dimension: usize, beyond: Option<Vector> },
    /// No row has a negative entry in these coordinates, and a chamber is open towards them.
    NoNegativeEntries { axes: Vec<usize> },
    /// So many rows were added, each with the top group of the opposite class as its h0.
    DualRows { added: usize },
    /// The search stopped at a limit of the program, or of the user.
    Stopped(Limit),
}

/// A limit that is not the table's fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Limit {
    Time,
    /// A general polynomial has `needed` coefficients, and at most `most` are fitted.
    Coefficients {
        needed: usize,
        most: usize,
    },
    /// The cone of the rows with sections has more than so many facets.
    Facets {
        most: usize,
    },
    /// The dimension was not given, the table grows too fast for any up to `most`.
    Dimension {
        most: usize,
    },
}
