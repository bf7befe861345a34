//! Every number that the certifier chooses, with its reason. Those that a theorem fixes are in `mori`.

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

/// `suspects`: a coset counts towards a recurrence with so many contradictions, or with two equal
/// errors; and only while it has so many of them for each agreeing row.
pub const RECURRING: usize = 4;

/// `suspects`: two contradictions lie together if they differ by one of so many smallest classes
/// with sections. With more, chance would bring wrong values together too often.
pub fn neighbours(rank: usize) -> usize {
    2 * rank
}

/// `suspects`: a row with sections is impossible if this many of its sums with effective classes
/// have none, and at least one does for every `RISES_PER_FALL` that have some.
pub const FALLS: usize = 2;
pub const RISES_PER_FALL: usize = 4;

/// `overdetermined`: boundary rows test a chamber's formula only if at most so many of them disagree.
pub fn tolerated_on_boundary(agreeing: usize) -> usize {
    (agreeing + 16) / 25
}

/// `walls`: a constant jump must hold on one in so many rows of its layer. The others may lie
/// beyond the next walls.
pub const LAYER_SHARE: usize = 4;

/// `walls`: the rivals of an exceptional class are the classes on its ray up to this multiple of it.
/// −E·C is at most 3 on a smooth threefold.
pub const RIVAL_MULTIPLE: i64 = 3;

/// `faces`: predictions asked for each row that a fitted formula overrules, unless the table is
/// shown to be wrong elsewhere. A formula of low degree is easily fitted to part of a face.
pub const FOR_FACE_SUSPECT: usize = 2 * PREDICTIONS;

/// `faces`: a face with fewer agreeing rows counts as having so many, which is the fewest beside
/// which a wrong value is tolerated.
pub const LEAST_FACE_ROWS: usize = 4;

/// `lattice`: curves outside the table's lattice are sought among so many shortest linear forms.
pub const RIVAL_FORMS: usize = 20_000;

/// `lattice`: the most curves outside the table's lattice that share one mirror. No edge of a
/// reflexive polytope of dimension 3 is longer, and a K3 surface with more disjoint curves is
/// special enough to be covered by a torus.
pub const CONJUGATE_CURVES: usize = 12;

// The rest bound the work. To reach one can only withhold a result, never confirm one.

/// `reach`: a multiple "by more than k" is taken to be by k + 1/FINENESS.
pub const FINENESS: i64 = 1000;
/// `reach`: the chambers at a ray whose rows are tried for it.
pub const CHAMBERS_PER_RAY: usize = 2;
/// `reach`: the smallest classes inside a clear cone by which it is widened.
pub const INNER_CLASSES: usize = 3;
/// The most facets of an inner cone, or of the bounds on the effective cone.
pub const MAX_FACETS: usize = 2000;
/// The rays of one chamber whose products in pairs bound the effective cone.
pub const PAIRED_RAYS: usize = 12;
/// `suspects`: the agreeing rows before a contradiction, in the table's order, that are tried as partners.
pub const NEAREST: usize = 400;
/// `suspects`: the smallest rows that are added to a stray one, to see whether it can be right.
pub const STEPS_PER_RANK: usize = 8;
/// `overdetermined`: the equations that are eliminated, and the rows that are tried for a sublattice.
pub fn equations_tried(unknowns: usize) -> usize {
    40 * unknowns + 400
}
pub const DIFFERENCES_TRIED: usize = 1000;
/// `faces`: the most faces of one face that are tested with it.
pub const MAX_SUBFACES: usize = 5000;
/// `lattice`: the rival curves of one kind that are held against the rows.
pub const RIVALS_TRIED: usize = 32;
/// `symmetry`: the actions on the torsion that are tried, and the smallest rows that choose one.
pub const MAX_TWISTS: usize = 1024;
pub const TWIST_ROWS: usize = 2000;
/// `symmetry`: the images that are visited in search of a Dirichlet domain, and those that are listed.
pub const MAX_VISITED: usize = 3000;
pub const MAX_LISTED: usize = 600;
