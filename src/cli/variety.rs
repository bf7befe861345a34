//! The flags of the commands that take a variety.

use super::class::TypedClass;
use super::terminal;
use crate::api::VarietyOptions;
use crate::cohomology::Settings;
use crate::geometry::{Geometry, GeometryError, Selection};
use crate::variety::{BasisChoice, Lattice};
use std::path::Path;

/// Which variety of a file is meant, and in which basis.
#[derive(Clone, clap::Args)]
pub struct Choice {
    /// One variety of a list: its `Num` in the CICY list, and else its position from 1
    #[arg(long, value_name = "NUMBER", help_heading = "Variety")]
    entry: Option<u64>,
    /// The basis of the class group: divisors as "D1,D6", or classes in the file's basis as "1,0;2,1"
    #[arg(long, allow_hyphen_values = true, help_heading = "Variety")]
    basis: Option<BasisChoice>,
    /// Where the points of a polytope lie [default: M for PALP text, N for a bare matrix]
    #[arg(long, help_heading = "Variety")]
    lattice: Option<Lattice>,
    /// An ample class, which chooses the fan; only higher cohomology depends on it
    #[arg(long, value_name = "a,b,...", allow_hyphen_values = true, help_heading = "Variety")]
    ample: Option<TypedClass>,
}

/// The same, and how its cohomology is computed.
#[derive(Clone, clap::Args)]
pub struct VarietyArguments {
    #[command(flatten)]
    pub choice: Choice,
    /// Chooses the random coefficients of the equations
    #[arg(long, default_value_t = Settings::default().seed, help_heading = "Variety")]
    seed: u64,
    /// The order of the largest dense matrix; a class that needs more is left unanswered [default: 6000]
    #[arg(long, value_name = "ORDER", help_heading = "Variety")]
    #[arg(value_parser = clap::value_parser!(u64).range(..=100_000))]
    budget: Option<u64>,
}

impl Choice {
    pub fn selection(&self) -> Selection {
        Selection {
            entry: self.entry.map(|number| number.to_string()),
            lattice: self.lattice,
            basis: self.basis.clone(),
            ample: self.ample.clone().map(|class| class.0),
        }
    }

    pub fn read(&self, path: &Path) -> Result<Geometry, GeometryError> {
        Geometry::read_selected(path, &self.selection()).inspect(tell_doubts)
    }
}

/// Warns of what was doubtful in reading a definition, before any work on it.
pub fn tell_doubts(geometry: &Geometry) {
    geometry.doubts().iter().for_each(terminal::warn);
}

impl VarietyArguments {
    pub fn options(&self) -> VarietyOptions {
        let Settings { seed, budget } = self.settings(false);
        VarietyOptions { seed, budget }
    }

    /// Where a clock ends the work, only memory bounds a budget that is not given.
    pub fn settings(&self, has_time_limit: bool) -> Settings {
        let default =
            if has_time_limit { Settings::LARGE_BUDGET } else { Settings::default().budget };
        Settings { seed: self.seed, budget: self.budget.unwrap_or(default) }
    }
}
