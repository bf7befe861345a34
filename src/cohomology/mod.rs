//! The cohomology of line bundles on a general complete intersection in a simplicial toric variety.
//!
//! An [`Engine`] first tries theorems. Then it lists the first page of the Koszul spectral sequence,
//! and finds only the ranks that exactness leaves open. These are taken modulo the prime 2^31 − 1,
//! for equations with seeded random coefficients. That gives the value of the general member, or with
//! a chance of the order of 2^−31 a larger one.

mod contraction;
mod differential;
mod elimination;
mod engine;
mod equation;
mod exactness;
mod field;
mod key;
mod koszul;
mod listing;
mod matrix;
mod nerve;
mod normal_form;
mod page;
mod polynomial;
mod product;
mod sections;
mod shortcuts;
mod support;
mod sweep;
#[cfg(test)]
mod tests;
mod transfer;

pub use engine::{Engine, Groups, Settings, Theorems};
pub use equation::Equation;
pub use koszul::Koszul;
pub use product::Product;
pub use shortcuts::{Phase, Reflection, Shortcuts};
