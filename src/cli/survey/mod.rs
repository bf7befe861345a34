//! Many tables or varieties: a folder of results for each, and one summary.
//!
//! All state is in the output folder and is replaced atomically, so any number of processes may
//! share it, and any of them may be killed.

mod entry;
mod folders;
mod inputs;
pub mod summary;
mod tables;
mod work;

pub use tables::survey_tables;
pub use work::{Job, Solved, Survey};
