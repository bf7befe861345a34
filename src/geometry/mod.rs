//! From a known geometry to a model or a table, and the comparison of a model with either.

mod assemble;
mod basis;
mod compare;
mod comparison;
mod cox;
mod description;
mod error;
mod expression;
mod file;
mod limits;
mod mori;
mod read;
mod schema;
mod stage;
mod symmetries;
mod tabulate;
mod varieties;

pub use compare::{Reference, compare};
pub use comparison::{Comparison, ComparisonItem, OtherChamber, Verdict};
pub use error::GeometryError;
pub use file::Geometry;
pub(crate) use read::Listed;
pub use read::read_text;
pub use tabulate::{Omissions, Request};
pub use varieties::Selection;
