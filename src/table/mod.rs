//! The table of h0 values, and how files become one.
//!
//! `syntax` turns bytes into rows of cells or into a nested value, and knows nothing of classes.
//! `shape` finds the classes and their values in either, and knows nothing of bytes.

mod choice;
mod class_box;
mod error;
mod header;
mod merge;
mod names;
mod options;
mod passages;
mod points;
mod read;
mod rows;
mod shape;
mod syntax;
#[cfg(test)]
mod tests;
mod unrelated;
mod unsorted;
mod value;
mod write;

pub(crate) use class_box::ClassBox;
pub use error::TableError;
pub(crate) use header::names_class;
pub(crate) use names::default_names;
pub use options::{Format, ReadOptions};
pub(crate) use passages::{Passage, binary_as_text, passages};
pub(crate) use points::{ExpectedColumns, Points, PointsFile};
pub use rows::{MAX_COORDINATE, MAX_WIDTH, Source, Table};
pub(crate) use syntax::literal::parse_inline;
pub(crate) use syntax::parts::is_binary_table;
pub(crate) use syntax::source::decode;
pub(crate) use unrelated::why_no_table;
pub(crate) use value::{Kind, SPREADSHEET_ERRORS, Value};
pub(crate) use write::inert_cell;
