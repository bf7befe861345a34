//! Every number on which a verdict depends, with its reason.

/// `overdetermined`: rows that a formula must predict. One or two can be luck among small values,
/// and a search tries many formulae. Each period above 2 was picked from many, and costs one more.
pub const PREDICTIONS: usize = 3;

/// `overdetermined`: further predictions asked when a contradiction has no agreeing row beyond it.
/// A section that first appears at the table's edge looks just like a wrong value.
pub const FOR_OUTERMOST_SUSPECT: usize = 10;

/// `walls`: the layer beyond a wall from which on a flop and a contraction differ.
pub const TELLING_DEPTH: i128 = 2;

/// `walls`: witnesses asked of a wall. Its equation has ρ − 1 unknowns and one more is its jump,
/// so ρ rows can always be fitted.
pub fn witnesses(rank: usize) -> usize {
    rank + 1
}

/// `walls`: rows asked of one layer with a constant residual, which a jump of degree d − 1 along the
/// wall could otherwise imitate.
pub fn layer_rows(rank: usize, dimension: usize) -> usize {
    rank + dimension + PREDICTIONS
}

/// `reach`: the layers beyond a flop of a smooth threefold on which χ need not change.
pub const FLOP_OVERSHOOT: i64 = 1;

/// `reach`: an unseen wall is no rival of like simplicity if its curve has this many times the
/// degree of those that bound the chamber.
pub const DEGREE_RATIO: i128 = 12;

/// `suspects`: the most contradictions that can pass for wrong values beside so many agreeing rows.
pub fn tolerated(agreeing: usize) -> usize {
    (agreeing / 4).min(2 + agreeing / 25)
}

/// `suspects`: in a table shown to have wrong values, those at its edge may be so many times as
/// frequent as the others.
pub const ERROR_RATE_MARGIN: usize = 3;

/// `suspects`: contradictions are examined for a recurrence modulo numbers up to this.
pub const LONGEST_RECURRENCE: i64 = 12;
