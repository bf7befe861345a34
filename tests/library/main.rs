//! The library's accessors and calls, against the paper's examples.

#[path = "../common/mod.rs"]
pub mod common;
mod parts;
mod probing;
