//! What the commands `verify`, `suggest`, `probe` and `tabulate` do, as functions of the library.

mod bounds;
mod oracle;
mod run;
mod suggest;
mod variety;
mod verify;

pub use oracle::probe;
pub use run::{Ending, ProbeOptions, Probed};
pub use suggest::{Suggestion, suggest};
pub use variety::{Variety, VarietyOptions};
pub use verify::verify;
