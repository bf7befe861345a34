//! Many tables or varieties: a folder of results for each, and one summary.
//!
//! All state is in the output folder and is replaced atomically, so any number of processes may
//! share it, and any of them may be killed.

mod error;
mod folders;
mod inputs;
mod record;
mod summary;
mod tables;
mod varieties;
mod work;

pub use error::SurveyError;
pub use record::JobRecord;
pub use summary::SurveySummary;
pub use work::{Survey, Surveyed};
