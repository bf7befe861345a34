//! The files of other programs that define varieties.

mod cicy_list;
mod cohomcalg;
mod entry;
mod literal;
mod matrix;
mod palp;

pub use entry::{Entry, ReadError};

use super::polytope::Lattice;

/// The varieties of a text, in its order; there is at least one. `lattice` overrides what the
/// format says of where a polytope lies.
pub fn read(text: &str, lattice: Option<Lattice>) -> Result<Vec<Entry>, ReadError> {
    if text.contains("GLSM") {
        cohomcalg::read(text).map(|entry| vec![entry])
    } else if cicy_list::is_list(text) {
        cicy_list::read(text)
    } else {
        palp::read(text, lattice).unwrap_or_else(|| literal::read(text, lattice))
    }
}
