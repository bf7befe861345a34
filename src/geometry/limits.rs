//! Bounds on the size of a geometry, checked before the work that they would make endless.

use crate::algebra::combinatorics::binomial;
use crate::algebra::{Cone, Vector};
use std::collections::BTreeSet;

/// The longest list of chambers, models or classes.
pub const MAX_ENTRIES: usize = 5000;
/// The most ways to choose a basis among the degrees of a ring.
pub const MAX_BASES: u64 = 50_000;
const MAX_RAYS: usize = 1000;
const MAX_FACETS: u64 = 200_000;
const MAX_COEFFICIENTS: u64 = 20_000_000;

/// Whether the facets of a cone with this many rays are sure to be few enough to list.
pub fn can_find_facets(rays: usize, rank: usize) -> bool {
    // The upper bound theorem, to within a small factor.
    rays <= MAX_RAYS && binomial(rays.saturating_sub(rank / 2), (rank - 1) / 2) <= MAX_FACETS
}

/// Whether there is room for a general polynomial on each of these cosets.
pub fn can_list(cosets: usize, rank: usize, degree: usize) -> bool {
    binomial(rank + degree, degree).saturating_mul(cosets as u64) <= MAX_COEFFICIENTS
}

/// The rays of each proper face of a chamber, unless they are too many to list.
pub fn faces_of(chamber: &Cone) -> Result<BTreeSet<Vec<Vector>>, String> {
    const MAX_FACES: usize = 200_000;
    chamber.proper_faces(MAX_FACES).ok_or(format!("a chamber has more than {MAX_FACES} faces"))
}

/// Whether the sets of so many degrees that can be a basis are few enough to list.
pub fn can_list_bases(degrees: usize, rank: usize) -> bool {
    degrees <= 40 && binomial(degrees, rank) <= MAX_BASES
}
