//! The values of a geometry on many classes: where they come from, and in which order they are found.

mod list;
mod schedule;
mod source;

pub use list::{Classes, has_toric_columns, sums};
pub use schedule::{Wanted, compute};
pub use source::{Omissions, Ranks, Request, Source};
