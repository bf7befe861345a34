//! A geometry file, read and checked key by key. `known` derives a model from it.

mod basis;
mod claim;
mod description;
mod error;
mod expression;
mod file;
pub mod limits;
mod read;
mod ring;
mod schema;
mod varieties;

pub use basis::Change;
pub use claim::{Claim, second_chern};
pub use description::Description;
pub use error::{Fault, GeometryError, require};
pub use file::Geometry;
pub(crate) use read::Listed;
pub use read::read_text;
pub use ring::Ring;
pub use varieties::Selection;
