//! The cohomology of a variety, from its definition alone.

use crate::algebra::{Int, Vector};
use crate::cohomology::{Engine, Settings};
use crate::geometry::{Geometry, GeometryError};
use crate::table::Table;
use crate::variety;
use std::fmt;

/// The largest budget that is heeded: such a matrix already takes tens of gigabytes.
const MAX_BUDGET: u64 = 100_000;

/// How the cohomology of a variety is computed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VarietyOptions {
    /// Chooses the random coefficients of the equations.
    pub seed: u64,
    /// The order of the largest matrix, up to 100,000. Time grows as its cube.
    pub budget: u64,
}

impl Default for VarietyOptions {
    fn default() -> VarietyOptions {
        let Settings { seed, budget } = Settings::default();
        VarietyOptions { seed, budget }
    }
}

/// A toric variety, its general anticanonical hypersurface, or the general complete intersection
/// in a product of projective spaces. It prints as what it is, and which basis is in use.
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
    pub(super) variety: variety::Variety,
    pub(super) engine: Engine,
    empty_table: Table,
}

impl Variety {
    /// The variety that a geometry defines. A Cox ring with relations, or Mori chamber data, defines none.
    pub fn new(geometry: &Geometry, options: &VarietyOptions) -> Result<Variety, GeometryError> {
        let (variety, empty_table) = geometry.defined_variety()?;
        let settings = Settings { seed: options.seed, budget: options.budget.min(MAX_BUDGET) };
        let engine = variety.engine(settings);
        Ok(Variety { geometry: geometry.clone(), variety, engine, empty_table })
    }

    /// Its dimension.
    pub fn dimension(&self) -> usize {
        self.variety.dimension
    }

    /// Whether its canonical class is trivial.
    pub fn is_calabi_yau(&self) -> bool {
        self.variety.is_calabi_yau
    }

    /// Whether it is a toric variety, whose chambers need no values.
    pub(crate) fn is_toric(&self) -> bool {
        self.variety.is_toric
    }

    /// A table without rows, which has the names of the coordinates and the torsion orders.
    pub fn empty_table(&self) -> Table {
        self.empty_table.clone()
    }

    /// What was doubtful in reading its definition, and where it falls short of what the theory of
    /// chambers assumes, though its h0 is right.
    pub fn warnings(&self) -> Vec<String> {
        let caveats = self.variety.caveats.iter().map(ToString::to_string);
        self.geometry
            .doubts()
            .iter()
            .cloned()
            .chain(caveats)
            .chain(self.variety.ambiguity.clone())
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
        self.engine.cohomology(&self.reduced(class).filter(|_| self.variety.ambiguity.is_none())?)
    }

    fn reduced(&self, class: &[Int]) -> Option<Vector> {
        let group = &self.variety.group;
        (class.len() == group.width()).then(|| group.reduce(class.to_vec()))
    }
}

impl fmt::Display for Variety {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.variety.description)
    }
}

impl fmt::Debug for Variety {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Variety").field(&self.variety.description).finish()
    }
}
