//! From a known geometry to a model or a table, and the comparison of a model with either.

mod assemble;
mod basis;
mod compare;
mod comparison;
mod cox;
mod description;
mod error;
mod expression;
mod limits;
mod mori;
mod schema;
mod stage;
mod tabulate;

pub use compare::{Reference, compare};
pub use comparison::{Comparison, ComparisonItem, OtherChamber, Verdict};
pub use error::GeometryError;

use crate::birational;
use crate::model::{Model, Provenance};
use crate::table::Source;
use description::Description;
use error::{Document, Fault, require};
use sha2::{Digest, Sha256};
use stage::{Stage, Watcher};
use std::io::Read;
use std::path::Path;

/// The longest geometry or model file that is read.
const MAX_BYTES: u64 = 1 << 28;

/// What is known of a variety without a table: its Cox ring, its Mori chamber data, or a part.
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
    document: Document,
    source: Source,
    description: Description,
}

/// The name and the text of a file, or of standard input if the path is `-`.
pub fn read_text(path: &Path) -> Result<(String, String), GeometryError> {
    let (name, mut text) = (path.display().to_string(), String::new());
    let input: std::io::Result<Box<dyn Read>> = match name.as_str() {
        "-" => Ok(Box::new(std::io::stdin())),
        _ => std::fs::File::open(path).map(|file| Box::new(file) as _),
    };
    match input.and_then(|input| input.take(MAX_BYTES).read_to_string(&mut text)) {
        Ok(length) if (length as u64) < MAX_BYTES => Ok((name, text)),
        Ok(_) => Err(GeometryError::new(&name, None, "the file is larger than 256 MB")),
        Err(cause) => Err(GeometryError::new(&name, None, cause)),
    }
}

impl Geometry {
    /// Reads a JSON or TOML file, or standard input if the path is `-`.
    pub fn read(path: impl AsRef<Path>) -> Result<Geometry, GeometryError> {
        let (name, text) = read_text(path.as_ref())?;
        Geometry::parse(&name, &text)
    }

    /// Reads the text of a JSON or TOML file; `name` stands for it in errors.
    pub fn parse(name: &str, text: &str) -> Result<Geometry, GeometryError> {
        let document = Document::new(name, text);
        let description =
            Description::new(document.read()?).map_err(|fault| document.blame(fault))?;
        let file = Path::new(name).file_name().map_or(name.into(), |file| file.to_string_lossy());
        let source = Source { name: file.into(), sha256: format!("{:x}", Sha256::digest(text)) };
        Ok(Geometry { document, source, description })
    }

    /// The chambers and formulae that follow from the Cox ring, or else from the Mori chamber data.
    pub fn forward(&self) -> Result<Model, GeometryError> {
        self.forward_watched(&|_| {})
    }

    /// [`Geometry::forward`], which tells how far it is.
    pub(crate) fn forward_watched(&self, watch: Watcher) -> Result<Model, GeometryError> {
        let mut model = self.derive_watched(watch).map_err(|fault| self.document.blame(fault))?;
        let Description { chambers, models, cox, frame, .. } = &self.description;
        for claim in chambers.iter().chain(models.iter().filter(|_| cox.is_some())) {
            if !model.chambers.iter().any(|chamber| claim.is_met_by(chamber, frame.dimension)) {
                let name = &claim.name;
                let warning =
                    format!("No derived chamber is as the file states {name}; `compare` says why.");
                model.warnings.push(warning);
            }
        }
        watch(Stage::Contractions);
        birational::annotate(&mut model);
        Ok(model)
    }

    /// The model, without its birational layer.
    fn derive(&self) -> Result<Model, Fault> {
        self.derive_watched(&|_| {})
    }

    fn derive_watched(&self, watch: Watcher) -> Result<Model, Fault> {
        let (geometry, frame) = (&self.description, &self.description.frame);
        let provenance = Provenance::new(vec![self.source.clone()], Vec::new());
        let mut model = Model::empty(provenance, frame.variables.clone(), frame.group.clone());
        if let Some(ring) = &geometry.cox {
            cox::forward(ring, &mut model, frame.dimension, watch)
                .map_err(|cause| Fault::new("cox", cause))?;
        } else {
            let partial = "it does not determine h0: that takes `cox`, or `models` with their nef \
                           cones and Euler characteristics";
            require(!geometry.models.is_empty(), "", partial)?;
            mori::forward(geometry, &mut model)?;
        }
        let kind = if model.calabi_yau { "have" } else { "lack" };
        let cause = format!("the formulae {kind} the parity of a Calabi-Yau variety");
        require(
            geometry.calabi_yau.is_none_or(|said| said == model.calabi_yau),
            "calabi_yau",
            cause,
        )?;
        Ok(model)
    }
}
