//! From bytes to rows of cells, or to a nested value. `parts` is the way in.

mod cells;
mod cohomcalg;
pub mod delimited;
mod detect;
pub mod foreign;
mod heading;
mod latex;
pub mod literal;
mod npy;
mod number;
pub mod parts;
pub mod sheet;
pub mod source;
pub mod split;
mod transcript;
mod workbook;
mod wraparound;
