//! Each operation, once. The command line and the Python package parse, call these, and print.

mod bounds;
mod fit;
mod oracle;
mod probe;
mod suggest;
mod variety;
mod verify;

pub use fit::{SUGGESTED, finished, fit};
pub use oracle::probe;
pub use probe::{Ending, ProbeOptions, Probed};
pub use suggest::{Suggestion, suggest};
pub use variety::{Variety, VarietyOptions};
pub use verify::verify;
