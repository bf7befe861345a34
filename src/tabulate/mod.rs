//! The values of a geometry on many classes: where they come from, and in which order they are found.

mod file;
mod list;
mod schedule;
mod source;
mod walls;

pub use list::Classes;
pub use schedule::{Wanted, compute};
pub use source::{Omissions, Ranks, Request, Source};
