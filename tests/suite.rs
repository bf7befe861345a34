//! Every test of the public API and of the commands. They are one program, since each further one
//! compiles its own instances of generic functions and links the library again.

mod birational;
#[cfg(all(feature = "cli", unix))]
mod commands;
pub mod common;
mod fit;
#[cfg(feature = "cli")]
mod geometry;
mod library;
mod readers;
mod report;
