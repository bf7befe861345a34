//! The cohomology of a variety, from its definition alone.

use crate::algebra::{Int, Vector};
use crate::cohomology::{Engine, Settings};
use crate::geometry::{Fault, Geometry, GeometryError};
use crate::limit::Limit;
use crate::monitor::Monitor;
use crate::table::Table;
use crate::tabulate::{Wanted, compute};
use crate::variety::{Member, Smooth, Written};
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// The largest budget that is heeded: such a matrix already takes tens of gigabytes.
const MAX_BUDGET: u64 = 100_000;

/// How the cohomology of a variety is computed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VarietyOptions {
    /// Chooses the random coefficients of the equations.
    pub seed: u64,
    /// The order of the largest dense matrix, up to 100,000. Time grows as its cube.
    pub budget: u64,
}

impl Default for VarietyOptions {
    fn default() -> VarietyOptions {
        let Settings { seed, budget } = Settings::default();
        VarietyOptions { seed, budget }
    }
}

/// How long a list of classes may take.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ListOptions {
    /// What is done by then is kept.
    pub time_limit: Option<Duration>,
    /// In place of the variety's own budget, for this list.
    pub budget: Option<u64>,
    /// Shows how many classes are done. An interruption acts as the time limit does.
    pub monitor: Option<Monitor>,
}

/// A simplicial toric variety, or a general complete intersection in one, such as an anticanonical
/// hypersurface or a configuration. It prints as what it is, and which basis is in use.
///
/// Values that no theorem gives are **ranks modulo a [prime](Variety::prime)**, for equations with
/// random coefficients. That is the value of the general member, or rarely a larger one.
///
/// ```
/// use moriscope::{Geometry, Int, Variety, VarietyOptions};
///
/// let geometry = Geometry::parse("quintic.toml", "configuration = [[4, 5]]")?;
/// let quintic = Variety::new(&geometry, &VarietyOptions::default())?;
/// // All 126 quintics in five variables, less the equation.
/// assert_eq!(quintic.h0(&[Int::from(5)]), Some(Int::from(125)));
/// assert_eq!(quintic.cohomology(&[Int::from(-1)]).unwrap(), [0, 0, 0, 5].map(Int::from));
/// # Ok::<(), moriscope::GeometryError>(())
/// ```
pub struct Variety {
    pub(super) geometry: Geometry,
    pub(super) member: Arc<Member>,
    pub(super) engine: Engine,
    smooth: OnceLock<Option<Smooth>>,
    empty_table: Table,
}

impl Variety {
    /// The variety that a geometry defines. A Cox ring with relations, or Mori chamber data, defines none.
    pub fn new(geometry: &Geometry, options: &VarietyOptions) -> Result<Variety, GeometryError> {
        let (member, empty_table) = geometry.defined_member()?;
        let settings = Settings { seed: options.seed, budget: options.budget.min(MAX_BUDGET) };
        let engine = member.engine(settings);
        Ok(Variety {
            geometry: geometry.clone(),
            member,
            engine,
            smooth: OnceLock::new(),
            empty_table,
        })
    }

    /// Its dimension.
    pub fn dimension(&self) -> usize {
        self.member.dimension
    }

    /// Whether its canonical class is trivial.
    pub fn is_calabi_yau(&self) -> bool {
        self.member.is_calabi_yau
    }

    /// Nothing unless it is a smooth Calabi–Yau threefold, whose movable cone can be walked.
    pub(super) fn smooth(&self) -> Option<&Smooth> {
        self.smooth.get_or_init(|| Smooth::of(&self.member)).as_ref()
    }

    /// Whether it is a toric variety, whose chambers need no values.
    pub(crate) fn is_toric(&self) -> bool {
        self.member.is_toric
    }

    /// The names of the free coordinates, then of the torsion ones.
    pub fn variables(&self) -> &[String] {
        &self.member.variables
    }

    /// The orders of the torsion coordinates.
    pub fn torsion(&self) -> &[u32] {
        &self.geometry.description.frame.torsion
    }

    /// The coordinates of a class that is written by toric divisors: as `D3+2D7-K`, or as a
    /// coefficient for each, with commas between them.
    pub fn class(&self, text: &str) -> Result<Vec<Int>, GeometryError> {
        let class =
            text.parse::<Written>().map_err(String::from).and_then(|own| self.geometry.class(own));
        class.map_err(|cause| self.geometry.document.blame(Fault::new("", cause)))
    }

    /// A table without rows, which has the names of the coordinates and the torsion orders. A table
    /// holds 16 coordinates; of a variety with more, which cannot be probed, it has the first.
    pub fn empty_table(&self) -> Table {
        self.empty_table.clone()
    }

    /// What was doubtful in reading its definition, and where it falls short of what the theory of
    /// chambers assumes, though its h0 is right.
    pub fn warnings(&self) -> Vec<String> {
        let caveats = self.member.caveats.iter().map(ToString::to_string);
        self.geometry
            .doubts()
            .iter()
            .cloned()
            .chain(caveats)
            .chain(self.member.ambiguity.clone())
            .collect()
    }

    /// The prime modulo which ranks are taken.
    pub fn prime(&self) -> u32 {
        self.engine.prime()
    }

    /// h0 of a class; nothing if it is past the budget, or has the wrong number of coordinates.
    pub fn h0(&self, class: &[Int]) -> Option<Int> {
        self.engine.h0(&self.reduced(class)?)
    }

    /// The same for h0, h1, ... up to the dimension. The middle groups depend on the fan, which
    /// the geometry's key `ample` chooses. There are none if that class lies on a wall.
    pub fn cohomology(&self, class: &[Int]) -> Option<Vec<Int>> {
        self.engine.cohomology(&self.reduced(class).filter(|_| self.member.ambiguity.is_none())?)
    }

    /// h0 of many classes, on all threads and the cheapest first.
    pub fn h0_of_list(&self, classes: &[Vec<Int>], options: &ListOptions) -> Vec<Option<Int>> {
        let found = self.list(classes, Wanted::Sections, options).into_iter();
        found.map(|mut values| values.pop().flatten()).collect()
    }

    /// The same for h0, h1, ... Each group is given if it was reached.
    pub fn cohomology_of_list(
        &self,
        classes: &[Vec<Int>],
        options: &ListOptions,
    ) -> Vec<Vec<Option<Int>>> {
        self.list(classes, Wanted::AllGroups, options)
    }

    fn list(
        &self,
        classes: &[Vec<Int>],
        wanted: Wanted,
        options: &ListOptions,
    ) -> Vec<Vec<Option<Int>>> {
        let is_defined = wanted == Wanted::Sections || self.member.ambiguity.is_none();
        let reduced = |class: &Vector| self.reduced(class).filter(|_| is_defined);
        let limit = self.limit(options);
        let (valid, count): (Vec<Vector>, _) =
            (classes.iter().filter_map(reduced).collect(), AtomicUsize::new(0));
        let done = || {
            let count = count.fetch_add(1, Ordering::Relaxed) + 1;
            limit.monitor.iter().for_each(|own| own.show_step(format!("classes done: {count}")));
        };
        let mut found =
            compute((&self.engine, Some(&self.member)), &valid, wanted, &limit, &done).into_iter();
        let values = |class| reduced(class).and_then(|_| found.next()).map(|groups| groups.values);
        classes
            .iter()
            .map(values)
            .map(|own| own.unwrap_or(vec![None; self.dimension() + 1]))
            .collect()
    }

    pub(super) fn limit(&self, options: &ListOptions) -> Limit {
        Limit {
            budget: options.budget.map_or(self.engine.settings().budget, |own| own.min(MAX_BUDGET)),
            deadline: options.time_limit.and_then(|time| Instant::now().checked_add(time)),
            monitor: options.monitor.clone(),
        }
    }

    pub(super) fn reduced(&self, class: &[Int]) -> Option<Vector> {
        let group = &self.member.group;
        (class.len() == group.width()).then(|| group.reduce(class.to_vec()))
    }
}

impl fmt::Display for Variety {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.member.description)
    }
}

impl fmt::Debug for Variety {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Variety").field(&self.member.description).finish()
    }
}
