//! Varieties as people define them, and what their definitions prove with no value of h0.
//!
//! A [`Definition`] is checked and light. A [`Variety`] adds the phases, divisors and caveats of
//! its general member, and gives engines for its cohomology.

mod basis;
mod caveat;
mod charges;
mod configuration;
mod curves;
mod definition;
mod flops;
mod hodge;
mod hypersurface;
mod intersection;
mod member;
mod mirror;
mod picard;
mod polytope;
mod read;
mod series;
mod structure;
#[cfg(test)]
mod tests;
mod weight_system;

pub use basis::BasisChoice;
pub use charges::Charges;
pub use configuration::Configuration;
pub use definition::{Definition, Shape};
pub use member::Variety;
pub use polytope::{Lattice, polytope_rays};
pub use read::{Entry, ReadError, read};
