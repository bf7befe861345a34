//! Each operation, once. The command line and the Python package parse, call these, and print.

mod bounds;
mod explain;
mod fit;
mod identity;
mod oracle;
mod probe;
mod probe_variety;
mod recipe;
mod results;
mod suggest;
mod survey;
#[cfg(feature = "cli")]
mod tabulate;
mod variety;
mod verify;
mod walk;

pub use explain::{Explanation, ProgramStep};
pub use fit::fit;
pub use oracle::{probe, probe_command};
pub use probe::ProbeOptions;
pub use recipe::{Recipe, name_nef};
pub use results::{MODEL, save};
pub use suggest::{SUGGESTED, Wanted, fit_and_suggest, suggest};
pub use survey::{JobRecord, Survey, SurveyError, SurveySummary, Surveyed};
#[cfg(feature = "cli")]
pub use tabulate::{TabulateError, Tabulation};
pub use variety::{ListOptions, Variety, VarietyOptions};
pub use verify::{verify, verify_text};
