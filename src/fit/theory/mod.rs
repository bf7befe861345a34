//! The exact mathematics that proposing and certifying both use. Nothing here decides anything.

mod ansatz;
mod crossing;
mod curves;
mod face;
mod formula;
mod k3;
mod support;
mod torsion;

pub use ansatz::{Ansatz, Block, Shape};
pub use crossing::{Crossing, Flop, across, is_jump_term, wall_coordinates};
pub use curves::Curves;
pub use face::BoundaryFace;
pub use formula::Formula;
pub use k3::{k3_lattice, nef_cone};
pub use support::Support;
pub use torsion::{kept_and_changed, with_torsion};
