//! `model.json`: writing it atomically, and checking it on the way back in.

use super::{Beyond, Model};
use crate::algebra::{MAX_DEGREE, Vector};
use serde::{Deserialize, Serialize};
use std::io::{self, Write};
use std::path::Path;

const FORMAT: u64 = 1;

/// Why a model could not be read or written.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {cause}")]
pub struct ModelError {
    name: String,
    cause: String,
}

impl ModelError {
    pub(crate) fn new(name: impl ToString, cause: impl ToString) -> ModelError {
        ModelError { name: name.to_string(), cause: cause.to_string() }
    }
}

/// The keys that stand beside the model's own.
#[derive(Serialize)]
struct File<'a> {
    format: u64,
    #[serde(flatten)]
    model: &'a Model,
    suspect: Vec<&'a Vector>,
}

#[derive(Deserialize)]
struct Version {
    format: Option<u64>,
}

impl Model {
    /// The text of `model.json`.
    pub fn to_json(&self) -> String {
        let file = File {
            format: FORMAT,
            model: self,
            suspect: self.suspects().iter().map(|row| &row.class).collect(),
        };
        let mut bytes = Vec::new();
        let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, Shallow::default());
        file.serialize(&mut serializer).expect("all keys are strings");
        bytes.push(b'\n');
        String::from_utf8(bytes).expect("JSON is UTF-8")
    }

    /// Reads the text of a `model.json`; `name` stands for it in errors.
    pub fn from_json(name: &str, text: &str) -> Result<Model, ModelError> {
        let text = of_known_format(name, text)?;
        let model: Model = serde_json::from_str(text).map_err(|cause| not_a_model(name, cause))?;
        model.check().map_err(|cause| not_a_model(name, cause))?;
        Ok(model)
    }

    /// Reads a `model.json`.
    pub fn load(path: impl AsRef<Path>) -> Result<Model, ModelError> {
        let name = path.as_ref().display().to_string();
        Model::from_json(
            &name,
            &std::fs::read_to_string(path).map_err(|cause| ModelError::new(&name, cause))?,
        )
    }

    /// Writes a `model.json`. An earlier file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), ModelError> {
        let path = path.as_ref();
        write_atomically(path, self.to_json().as_bytes())
            .map_err(|cause| ModelError::new(path.display(), cause))
    }

    /// The agreements between parts that later code relies on without looking.
    fn check(&self) -> Result<(), &'static str> {
        let group = &self.class_group;
        let formulae = self
            .chambers
            .iter()
            .map(|chamber| &chamber.formula)
            .chain(self.faces.iter().map(|face| &face.formula));
        if group.rank == 0
            || group.rank > crate::table::MAX_WIDTH
            || self.variables.len() != group.width()
            || group.torsion.iter().any(|order| *order < 1.into())
        {
            return Err("the class group does not match the variables");
        }
        if formulae.into_iter().any(|formula| formula.group() != group) {
            return Err("a formula lives on another class group");
        }
        if self
            .dimension
            .map_or(!self.chambers.is_empty(), |dimension| !(1..=MAX_DEGREE).contains(&dimension))
        {
            return Err("the dimension is missing or out of range");
        }
        if self.k3.as_ref().is_some_and(|lattice| !lattice.suits(group)) {
            return Err("the lattice is not that of a K3 surface with this class group");
        }
        if self.mori.as_ref().is_some_and(|own| self.dimension != Some(3) || !own.suits(group)) {
            return Err("the Mori chamber data are not those of a threefold with this class group");
        }
        if self.outer_forms().any(|form| form.len() != group.rank) {
            return Err("a facet of the effective cone has the wrong length");
        }
        let facets = self.chambers.iter().flat_map(|chamber| &chamber.facets);
        let neighbours =
            facets.filter_map(
                |facet| if let Beyond::Chamber(id) = facet.beyond { Some(id) } else { None },
            );
        let evidence = self
            .chambers
            .iter()
            .map(|chamber| &chamber.evidence)
            .chain(self.faces.iter().map(|face| &face.evidence));
        let sources = evidence.filter_map(|evidence| evidence.basis.source());
        if neighbours.chain(sources).any(|id| id.0 >= self.chambers.len()) {
            return Err("it refers to a chamber that it does not list");
        }
        let mut degrees =
            self.cox.iter().flat_map(|ring| ring.generators.iter().chain(&ring.relations));
        if degrees.any(|degree| degree.len() != group.width()) {
            return Err("a degree of the Cox ring has the wrong number of coordinates");
        }
        if let Some(rows) = &self.rows {
            let classes = rows.sample.iter().chain(&rows.unresolved).map(|row| &row.class);
            let classes = classes.chain(rows.next.iter().map(|next| &next.class));
            let mut classes = classes.chain(rows.suspects.iter().map(|row| &row.class));
            if rows.bounds.len() != group.rank || classes.any(|class| class.len() != group.width())
            {
                return Err("a stored row has the wrong number of coordinates");
            }
        }
        self.check_birational()
    }
}

pub(super) fn not_a_model(name: &str, cause: impl std::fmt::Display) -> ModelError {
    ModelError::new(name, format!("not a valid model: {cause}"))
}

/// The JSON in a text, if it says that it is a model in the format that this version reads.
pub(super) fn of_known_format<'a>(name: &str, text: &'a str) -> Result<&'a str, ModelError> {
    let text = text.trim_start_matches('\u{feff}');
    if !text.trim_start().starts_with('{') {
        return Err(not_a_model(
            name,
            "expected the model.json that `fit`, `probe` or `forward` writes",
        ));
    }
    match serde_json::from_str::<Version>(text).map_err(|cause| not_a_model(name, cause))?.format {
        Some(FORMAT) => Ok(text),
        Some(other) => {
            let cause = format!(
                "has format {other}, and this version reads format {FORMAT}; upgrade moriscope"
            );
            Err(ModelError::new(name, cause))
        }
        None => Err(ModelError::new(name, "has no \"format\" key, so it is not a model.json")),
    }
}

/// Replaces a file by writing beside it and renaming, so that readers never see half of it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder =
        path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // `File::create_new` honours the umask, where a temporary file would be private.
    let mut file =
        tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
    file.write_all(bytes)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Puts the entries of the outer three levels on lines of their own, and keeps the rest inline.
#[derive(Default)]
struct Shallow {
    depth: usize,
    has_entries: bool,
}

impl Shallow {
    const LEVELS: usize = 3;

    fn open<W: ?Sized + Write>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.has_entries) = (self.depth + 1, false);
        writer.write_all(bracket)
    }

    fn close<W: ?Sized + Write>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if self.has_entries && self.depth < Shallow::LEVELS {
            write!(writer, "\n{:1$}", "", self.depth)?;
        }
        self.has_entries = true;
        writer.write_all(bracket)
    }

    fn separate<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        self.has_entries = true;
        if !first {
            writer.write_all(b",")?;
        }
        if self.depth <= Shallow::LEVELS {
            write!(writer, "\n{:1$}", "", self.depth)
        } else {
            Ok(())
        }
    }
}

impl serde_json::ser::Formatter for Shallow {
    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b"[")
    }
    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b"]")
    }
    fn begin_array_value<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.separate(writer, first)
    }
    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b"{")
    }
    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b"}")
    }
    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.separate(writer, first)
    }
    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(b": ")
    }
}
