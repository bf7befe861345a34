//! Varieties as people define them, and what their definitions prove with no value of h0.
//!
//! A [`Definition`] is checked and light. A [`Member`] adds the fan and the caveats of its general member,
//! at any rank, and gives engines for its cohomology. A [`Variety`] adds its phases and divisors.

mod basis;
mod caveat;
mod charges;
mod configuration;
mod curves;
mod definition;
mod divisor;
mod fans;
mod flops;
mod hodge;
mod intersection;
mod member;
mod mirror;
mod newton;
mod phases;
mod picard;
mod polytope;
mod read;
mod series;
mod smooth;
mod structure;
#[cfg(test)]
mod tests;
mod weight_system;
mod whole;

pub use basis::BasisChoice;
pub use charges::Charges;
pub use configuration::Configuration;
pub use curves::CurveCounter;
pub use definition::{Definition, Shape};
pub use divisor::Written;
pub use member::Member;
pub use phases::Room;
pub use polytope::{Lattice, polytope_rays};
pub use read::{Entry, ReadError, read};
pub use smooth::Smooth;
pub use whole::Variety;
