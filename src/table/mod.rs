//! The table of h0 values, and one reader per format.

mod cells;
mod class_box;
mod cohomcalg;
mod collect;
mod columns;
mod delimited;
mod detect;
mod error;
mod evidence;
mod grid;
mod header;
mod layout;
mod literal;
mod merge;
mod names;
mod number;
mod options;
mod points;
mod read;
mod rows;
mod shapes;
mod source;
mod split;
#[cfg(test)]
mod tests;
mod transcript;
mod unsorted;
mod value;
mod write;

pub(crate) use class_box::{ClassBox, lexicographic};
pub use error::TableError;
pub(crate) use literal::parse as parse_literals;
pub(crate) use names::default_names;
pub use options::{Format, ReadOptions};
pub(crate) use points::Points;
pub use rows::{MAX_COORDINATE, MAX_WIDTH, Source, Table};
pub(crate) use source::decode;
pub(crate) use value::{Kind, Value};
pub(crate) use write::inert_cell;
