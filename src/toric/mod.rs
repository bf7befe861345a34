//! Simplicial toric varieties, in any rank. All work is done in the lattice of the fan, whose
//! dimension is small however many rays there are, and no step lists all fans or all bases.
//!
//! A divisor is a list of *heights*, its coefficients on the rays. Its sections are the lattice
//! points m of the polytope `⟨m, ray⟩ + height ≥ 0`, and those numbers are a monomial's exponents.

mod ambient;
mod corners;
mod fan;
mod lattice;

pub use ambient::Ambient;
pub use fan::Fan;
pub use lattice::{Lattice, dot, extreme_points, hull, lattice_points, modest};

/// A set of rays.
pub type Rays = fixedbitset::FixedBitSet;
