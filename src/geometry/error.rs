//! Faults of a geometry, and the line of its file that each one concerns.

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use std::fmt;
use std::sync::Arc;

/// Why a geometry could not be read or used, with the file and, where there is one, the line.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct GeometryError {
    place: String,
    cause: String,
}

impl GeometryError {
    pub(crate) fn new(name: &str, line: Option<usize>, cause: impl ToString) -> GeometryError {
        let place = line.map_or(name.to_owned(), |line| format!("{name}:{line}"));
        GeometryError { place, cause: cause.to_string() }
    }
}

/// A cause, and the key that it concerns, such as `cox.generators[3]`; empty for the whole file.
#[derive(Clone, Debug)]
pub struct Fault {
    pub key: String,
    pub cause: String,
}

impl Fault {
    pub fn new(key: impl ToString, cause: impl ToString) -> Fault {
        Fault { key: key.to_string(), cause: cause.to_string() }
    }
}

/// The fault, unless the condition holds.
pub fn require(condition: bool, key: &str, cause: impl ToString) -> Result<(), Fault> {
    if condition { Ok(()) } else { Err(Fault::new(key, cause)) }
}

/// The text of a geometry file.
#[derive(Clone, Debug)]
pub struct GeometryText {
    pub name: String,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    Json(Arc<str>),
    Toml(Arc<str>),
    /// An entry of another program's file, by its line.
    Entry(usize),
}

impl GeometryText {
    pub fn new(name: &str, text: &str) -> GeometryText {
        let text = text.trim_start_matches('\u{feff}');
        let is_json = name.ends_with(".json") || text.trim_start().starts_with('{');
        let content = if is_json { Content::Json(text.into()) } else { Content::Toml(text.into()) };
        GeometryText { name: name.to_owned(), content }
    }

    pub fn entry(name: &str, line: usize) -> GeometryText {
        GeometryText { name: name.to_owned(), content: Content::Entry(line) }
    }

    /// The value that a seed reads, or the line and the cause of its failure.
    fn run<S, T>(&self, seed: S) -> Result<T, (Option<usize>, String)>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        let text = match &self.content {
            Content::Json(text) | Content::Toml(text) => text,
            Content::Entry(line) => return Err((Some(*line), "it has no keys".to_owned())),
        };
        if let Content::Json(_) = self.content {
            let mut reader = serde_json::Deserializer::from_str(text);
            let value = seed.deserialize(&mut reader);
            return value.and_then(|value| reader.end().map(|()| value)).map_err(|error| {
                let position = format!(" at line {} column {}", error.line(), error.column());
                (Some(error.line().max(1)), error.to_string().replace(&position, ""))
            });
        }
        let reader = toml::Deserializer::parse(text);
        reader.and_then(|reader| seed.deserialize(reader)).map_err(|error| {
            let before = error.span().and_then(|span| text.get(..span.start));
            (before.map(|text| text.matches('\n').count() + 1), error.message().to_owned())
        })
    }

    pub fn read<T: de::DeserializeOwned>(&self) -> Result<T, GeometryError> {
        self.run(std::marker::PhantomData::<T>)
            .map_err(|(line, cause)| GeometryError::new(&self.name, line, cause))
    }

    pub fn blame(&self, Fault { key, cause }: Fault) -> GeometryError {
        if let Content::Entry(line) = self.content {
            return GeometryError::new(&self.name, Some(line), cause);
        }
        if key.is_empty() {
            return GeometryError::new(&self.name, None, cause);
        }
        let steps: Vec<&str> = key.split(['.', '[', ']']).filter(|step| !step.is_empty()).collect();
        let line = self.run(Seek(&steps)).err().and_then(|(line, _)| line);
        GeometryError::new(&self.name, line, format!("{key}: {cause}"))
    }
}

/// Walks down a path of keys and positions and fails at its end, so that the parser names the line.
#[derive(Clone, Copy)]
struct Seek<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.0 {
            // A request for the wrong type fails before the parser moves past an opening bracket.
            [] => deserializer.deserialize_unit(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the end of the path")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        if let Some((wanted, rest)) = self.0.split_first() {
            while let Some(key) = map.next_key::<String>()? {
                if key == *wanted {
                    return map.next_value_seed(Seek(rest));
                }
                map.next_value::<IgnoredAny>()?;
            }
        }
        Err(de::Error::custom("here"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let Some((position, rest)) = self.0.split_first() {
            for _ in 0..position.parse().unwrap_or(0) {
                list.next_element::<IgnoredAny>()?;
            }
            list.next_element_seed(Seek(rest))?;
        }
        Err(de::Error::custom("here"))
    }
}
