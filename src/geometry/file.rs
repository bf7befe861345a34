//! One geometry, with the file that it came from.

use super::description::Description;
use super::error::{Fault, GeometryError, GeometryText};
use crate::algebra::{Vector, vector};
use crate::table::{MAX_WIDTH, Source, Table};
use crate::variety::{Member, Variety, Written};
use std::sync::Arc;

const NO_VARIETY: &str = "it defines no variety: that takes a polytope, `hypersurface`, \
    `configuration` or `toric`. `forward` reads Cox rings and Mori chamber data";

/// What is known of a variety without a table: its definition, its Cox ring, its Mori chamber
/// data, or a part.
///
/// ```
/// use moriscope::{Geometry, Int};
///
/// let blown_up_plane = "
///     dimension = 2
///     cox.generators = [[1, 0], [1, -1], [1, -1], [0, 1]]
/// ";
/// let model = Geometry::parse("f1.toml", blown_up_plane)?.forward()?;
/// assert_eq!(model.chambers().len(), 2);
/// // Cubics with a double point.
/// assert_eq!(model.evaluate(&[Int::from(3), Int::from(-2)]).h0, Some(Int::from(7)));
/// # Ok::<(), moriscope::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Geometry {
    pub(crate) document: GeometryText,
    pub(crate) source: Source,
    pub(crate) description: Description,
}

impl Geometry {
    /// The name that the file states, or else that of the file and its entry.
    pub(crate) fn name(&self) -> &str {
        self.description.name.as_ref().unwrap_or(&self.source.name)
    }

    /// The name and the hash of the file.
    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// What the file's definition of a variety is taken to mean, and in which basis.
    pub(crate) fn reading(&self) -> Option<String> {
        let Description { definition, frame, .. } = &self.description;
        definition.as_ref().map(|definition| definition.describe(&frame.variables))
    }

    /// What a user must know of how the definition was read.
    pub(crate) fn doubts(&self) -> &[String] {
        self.description.definition.as_ref().map_or(&[], |definition| &definition.doubts)
    }

    /// The class of each basis vector of the file, if that has more of them than the variety.
    pub(crate) fn file_basis(&self) -> &[Vector] {
        self.description.definition.as_ref().map_or(&[], |definition| &definition.file_basis)
    }

    /// A geometry file that defines the same variety, in the same basis and fan, and says no more.
    pub(crate) fn definition_as_json(&self) -> Option<serde_json::Value> {
        super::varieties::as_json(self.description.definition.as_ref()?)
    }

    /// A class that the file's definition makes ample on the variety itself.
    pub(crate) fn ample(&self) -> Option<Vector> {
        self.description.definition.as_ref()?.ample()
    }

    /// The variety that the file defines. A Cox ring without relations is a toric one.
    pub(crate) fn member(&self) -> Result<Option<Arc<Member>>, GeometryError> {
        let variables = &self.description.frame.variables;
        let member =
            self.description.any_definition().map(|own| Member::new(&own, variables).map(Arc::new));
        member.transpose().map_err(|cause| self.document.blame(Fault::new("", cause)))
    }

    /// The same with its phases.
    pub(crate) fn variety(&self) -> Result<Option<Variety>, GeometryError> {
        let variety = self
            .member()?
            .map(|own| Variety::of(own, &crate::variety::Room::within(None)))
            .transpose();
        variety.map_err(|cause| self.document.blame(Fault::new("", cause)))
    }

    /// The member where one is needed, with a table that has no rows, and as many of its coordinates as a table can.
    pub(crate) fn defined_member(&self) -> Result<(Arc<Member>, Table), GeometryError> {
        let (frame, refuse) =
            (&self.description.frame, |cause| self.document.blame(Fault::new("", cause)));
        let member = self.member()?.ok_or_else(|| refuse(NO_VARIETY.to_owned()))?;
        let table = match frame.variables.len() {
            ..=MAX_WIDTH => Table::from_rows(frame.variables.clone(), frame.torsion.clone(), []),
            _ => Table::from_rows(
                frame.variables[..MAX_WIDTH.min(frame.group.rank)].to_vec(),
                Vec::new(),
                [],
            ),
        };
        Ok((member, table.map_err(|cause| refuse(cause.to_string()))?))
    }

    /// The coordinates of a class, with reduced residues.
    pub(crate) fn class(&self, written: Written) -> Result<Vector, String> {
        let group = &self.description.frame.group;
        match (written, &self.description.definition) {
            (Written::Numbers(class), _) if class.len() == group.width() => Ok(group.reduce(class)),
            (written, Some(definition)) => definition.class(&written),
            (Written::Numbers(class), None) => Err(format!(
                "the class {} has {} coordinates, not {}",
                vector::show(&class),
                class.len(),
                group.width()
            )),
            (Written::Sum(_), None) => {
                Err("a sum of divisors takes the definition of a variety".into())
            }
        }
    }
}
