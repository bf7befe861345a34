//! The files of other programs that define varieties.
//!
//! PALP, cohomCalg and the CICY list have a syntax of their own. All else goes through the layers
//! that read tables, down to nested values, and `values` recognises the varieties in those.
//!
//! Where an input has a second plausible reading, the definition gets a doubt that names it.

mod cicy_list;
mod cohomcalg;
mod entry;
mod intersection;
mod matrix;
mod notation;
mod palp;
mod stanley_reisner;
mod values;

pub use entry::{Entry, ReadError};

use super::polytope::Lattice;

/// The varieties of a text, in its order; there is at least one. `lattice` overrides what the
/// format says of where a polytope lies.
pub fn read(text: &str, lattice: Option<Lattice>) -> Result<Vec<Entry>, ReadError> {
    if cohomcalg::is_its_file(text) {
        return cohomcalg::read(text).map(|entry| vec![entry]);
    }
    if cicy_list::is_list(text) {
        return cicy_list::read(text);
    }
    let plain = notation::simplify(text);
    palp::read(&plain.text, lattice).unwrap_or_else(|| values::read(&plain, lattice))
}
