//! The cohomology of line bundles on a general hypersurface of a toric variety, and on a general
//! complete intersection in a product of projective spaces.
//!
//! An [`Engine`] first tries the theorems of [`Shortcuts`]. What they leave is a rank modulo
//! the prime 2^31 − 1, for equations with seeded random coefficients. That is the value of the general
//! member, or with a chance of the order of 2^−31 a larger one.

mod elimination;
mod engine;
mod field;
mod koszul;
pub mod product;
mod shortcuts;
pub mod toric;

pub use engine::{Engine, Settings};
pub use koszul::Koszul;
pub use shortcuts::{Phase, Reflection, Shortcuts};
