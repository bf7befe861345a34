//! The certifier: from a table and plain claims to a model, with a status and evidence for each.
//!
//! Only this module can make the [`Warrant`] that a confirmed status holds. It looks at every row, computes in
//! exact integers, and knows nothing of how the claims were found. `docs/method.md` has its rules
//! under the same names:
//!
//! | rule | asks | in |
//! |---|---|---|
//! | `lawful` | that some variety could have the chamber | `mori::law`, `chambers` |
//! | `overdetermined` | that rows fix the formula, with predictions to spare | `overdetermined` |
//! | `walls` | that each facet is a lawful jump with witnesses, or an empty edge | `walls`, `facets` |
//! | `reach` | that no unseen wall can cut off a ray | `reach`, `rays` |
//! | `suspects` | that contradictions are wrong values, not walls or periods | `suspects` |
//! | `symmetry` | that a group keeps the whole table | `symmetry` |
//! | `lattice` | that a K3 lattice gives the whole table | `lattice` |
//! | `faces` | the same of formulae on the boundary | `faces` |
//! | `canonical` | that the variety can be of Calabi–Yau type | `canonical` |
//! | `dimension` | that no variety of another dimension is as likely | `verdict` |
//!
//! `verdict` applies them in order, and all of their numbers are in `thresholds`. `walked` has the rules
//! for the walls of a variety. `derived` builds
//! the models that rest on a given ring or on Mori chamber data instead of on values.

mod ansatz;
mod audit;
mod canonical;
mod chambers;
mod claims;
pub mod derived;
mod established;
mod faces;
mod facets;
mod lattice;
mod limit_rays;
mod listing;
mod overdetermined;
mod rays;
mod reach;
mod rows;
mod support;
mod suspects;
mod symmetry;
mod tested;
#[cfg(test)]
mod tests;
mod thresholds;
mod tiling;
mod torsion;
mod verdict;
mod verify;
mod walked;
mod walls;
mod warrant;

pub use ansatz::{Ansatz, Block};
pub use audit::{Audit, suspect};
pub use claims::{ChamberClaim, Claims, LatticeClaim, Proved, SymmetryClaim};
pub use faces::rows_on;
pub use overdetermined::shortfall;
pub use rows::{RowId, Rows, scattered, spread};
pub use support::Support;
pub use suspects::is_impossible;
pub use thresholds::{tolerated, witnesses};
pub use torsion::{kept_and_changed, with_torsion};
pub use verdict::{Verdict, certify};
pub use verify::{against_rows, verify};
pub use walked::{WalkClaims, certify_walk, clearing_rule, is_fibred, keeps_surfaces};
pub use warrant::Warrant;

use crate::model::{Evidence, Status};

impl Status {
    /// What no rule has doubted is confirmed.
    fn after(evidence: &Evidence) -> Status {
        if evidence.doubts.is_empty() {
            Status::Confirmed(Warrant::CERTIFIED)
        } else {
            Status::Candidate
        }
    }
}
