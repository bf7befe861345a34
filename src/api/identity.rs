//! Which variety the values in a folder belong to.
//!
//! A folder names their source in one line: `definition DIGEST with seed 1: DESCRIPTION`. The digest
//! is that of the variety and its basis, so it stays when the file is edited around them.
//!
//! Older folders have `variety HASH, ENTRY, with seed 1: DESCRIPTION`, with the hash of the whole
//! file. The description of a hypersurface has all its degrees, and so identifies it. That of a
//! configuration lacks the equations, so there the hash must be that of a file which we know.

use crate::geometry::Geometry;
use crate::variety::Shape;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Two names are of one variety if they have the same key.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum VarietyKey {
    Digest(String),
    /// The gist of an older description of a hypersurface.
    Hypersurface(String),
    /// The entry of a known file, if one is named, and the gist of its older description.
    Entry(Option<String>, String),
}

/// The file that a variety was read from.
#[derive(Default)]
pub struct Hashes {
    pub whole: String,
    /// Those of the file as it may have been before lines were appended.
    pub shorter: BTreeSet<String>,
}

impl Hashes {
    pub fn of_text(text: &str) -> Hashes {
        let (mut hash, mut shorter) = (Sha256::new(), BTreeSet::new());
        for line in text.split_inclusive('\n') {
            let content = line.trim_end_matches(['\r', '\n']);
            for part in [content, &line[content.len()..]] {
                hash.update(part);
                shorter.insert(format!("{:x}", hash.clone().finalize()));
            }
        }
        Hashes { whole: format!("{:x}", hash.finalize()), shorter }
    }

    /// The key and the seed in a folder's name, unless it is an oracle's or from an unknown file.
    pub fn read(&self, name: &str) -> Option<(VarietyKey, u64)> {
        let (origin, rest) = name.split_once(" with seed ")?;
        let (seed, description) = rest.split_once(": ")?;
        let key = match origin.split_once(' ')? {
            ("definition", digest) => VarietyKey::Digest(digest.to_owned()),
            ("variety", _) if description.starts_with("The general anticanonical") => {
                VarietyKey::Hypersurface(gist(description)?)
            }
            ("variety", hash) if hash == self.whole => VarietyKey::Entry(None, gist(description)?),
            ("variety", listed) => {
                let (hash, entry) = listed.strip_suffix(',')?.split_once(", ")?;
                (hash == self.whole || self.shorter.contains(hash)).then_some(())?;
                VarietyKey::Entry(Some(entry.to_owned()), gist(description)?)
            }
            _ => return None,
        };
        Some((key, seed.parse().ok()?))
    }
}

/// What a description says of the ambient space, and of its divisors in the basis.
fn gist(description: &str) -> Option<String> {
    let (subject, rest) = description.split_once(" of dimension")?;
    let divisors = rest.split_once(" In (")?.1.split(").").next()?;
    Some(format!("{subject} {divisors}"))
}

/// A variety in one basis.
pub struct Identity {
    digest: String,
    description: String,
    pub keys: Vec<VarietyKey>,
    file: Arc<Hashes>,
}

impl Identity {
    /// Nothing for a toric variety, which needs no values, or for a geometry that defines none.
    pub fn of(geometry: &Geometry) -> Option<Identity> {
        let definition = geometry.description.definition.as_ref()?;
        let variables = &geometry.description.frame.variables;
        let description = definition.describe(variables).replace('\n', " ");
        let numbers = format!("{} in {}", definition.numbers(), variables.join(", "));
        let digest = format!("{:x}", Sha256::digest(numbers));
        let mut keys = vec![VarietyKey::Digest(digest.clone())];
        match (&definition.shape, gist(&description)) {
            (Shape::Toric(_), _) => return None,
            (Shape::Hypersurface(_), Some(gist)) => keys.push(VarietyKey::Hypersurface(gist)),
            (Shape::Intersection(_), Some(gist)) => {
                let entries = [Some(geometry.name().to_owned()), None];
                keys.extend(entries.map(|entry| VarietyKey::Entry(entry, gist.clone())));
            }
            _ => {}
        }
        let file = Hashes { whole: geometry.source().sha256.clone(), ..Hashes::default() };
        Some(Identity { digest, description, keys, file: file.into() })
    }

    /// The same, with more that is known of its file.
    pub fn in_file(self, file: Arc<Hashes>) -> Identity {
        Identity { file, ..self }
    }

    /// What a folder with its values says of them.
    pub fn name(&self, seed: u64) -> String {
        format!("definition {} with seed {seed}: {}", self.digest, self.description)
    }

    /// Whether the values under a name are this variety's, for any seed.
    pub fn is_named(&self, name: &str) -> bool {
        self.file.read(name).is_some_and(|(key, _)| self.keys.contains(&key))
    }

    /// The same for the equations of one seed.
    pub fn owns(&self, name: &str, seed: u64) -> bool {
        self.file.read(name).is_some_and(|(key, other)| other == seed && self.keys.contains(&key))
    }
}
