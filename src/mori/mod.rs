//! The theorems: what a flop, a contraction, a reflection and a fibration do to h0.
//!
//! They hold on a variety of Calabi–Yau type, and each file opens with any further hypothesis and
//! with its place in the paper (Constantin, Lukas and Sheridan, *Global Sections and Birational
//! Geometry of Calabi–Yau Type Varieties*). Whether a hypothesis holds is for `certify` to decide.

mod base;
mod chamber_data;
mod contraction;
mod crossing;
mod fibration;
mod flop;
mod formula;
mod k3;
mod law;
mod reflection;
mod rivals;
mod subtraction;
mod threefold;
mod translation;
mod verdict;

pub use base::{BaseFormula, FibredFace};
pub use chamber_data::{ChamberData, Gluing, Landing, MAX_STEPS, OuterWall, Reduction};
pub use contraction::ContractedSurface;
pub use crossing::{Crossing, is_jump_term, wall_coordinates};
pub use fibration::BoundaryFace;
pub use flop::{Flop, across};
pub use formula::{ChamberFormula, FormulaShape, anticanonical, vanishes_on};
pub use k3::{first_curves, nef_cone};
pub use law::Law;
pub use reflection::{MovableFacet, lawful_reflection};
pub use rivals::Rivals;
pub use subtraction::{MAX_SUBTRACTIONS, Star, Zariski, contracted_cone};
pub use threefold::{Curves, Flopped, Threefold};
pub use verdict::{Facts, Lack, Verdict};
