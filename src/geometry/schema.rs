//! The keys of a geometry file, as they are written.

use crate::algebra::{Polynomial, Vector};
use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, value::MapAccessDeserializer};
use std::collections::BTreeMap;
use std::fmt;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a geometry: a table of keys such as `dimension`")]
pub struct File {
    pub name: Option<String>,
    #[serde(default, rename = "source")]
    pub _source: IgnoredAny,
    pub dimension: Option<usize>,
    pub calabi_yau: Option<bool>,
    #[serde(default)]
    pub fano_type: bool,
    pub variables: Option<Vec<String>>,
    #[serde(default)]
    pub torsion: Vec<u32>,
    pub hypersurface: Option<Toric>,
    pub toric: Option<Toric>,
    /// In the toric variety.
    pub equations: Option<Vec<Class>>,
    pub configuration: Option<Vec<Vector>>,
    pub basis: Option<String>,
    pub ample: Option<Vector>,
    pub cox: Option<Cox>,
    #[serde(default)]
    pub models: Vec<SmallModel>,
    pub exceptional: Option<Vec<Vector>>,
    #[serde(default)]
    pub faces: Vec<Face>,
    pub effective: Option<Vec<Vector>>,
    #[serde(default)]
    pub chambers: Vec<Chamber>,
    pub complete: Option<bool>,
    #[serde(default)]
    pub symmetries: Vec<Vec<Vector>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `generators` and `relations`")]
pub struct Cox {
    pub generators: Vec<Vector>,
    #[serde(default)]
    pub relations: Vec<Vector>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a class: a list of integers, or a sum of divisors in quotes")]
pub enum Class {
    Numbers(Vector),
    Text(String),
}

/// A toric variety, in one of several ways.
#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a table with a key such as `degrees`, `weights` or `vertices`"
)]
pub struct Toric {
    pub degrees: Option<Vec<Vector>>,
    pub weights: Option<Vec<Vector>>,
    pub rays: Option<Vec<Vector>>,
    pub vertices: Option<Vec<Vector>>,
    pub newton_vertices: Option<Vec<Vector>>,
}

/// The variety itself, or one of its small modifications.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with keys such as `nef` and `euler`")]
pub struct SmallModel {
    pub name: Option<String>,
    pub nef: Option<Vec<Vector>>,
    pub euler: Option<StatedFormula>,
    pub volume: Option<StatedFormula>,
    pub intersection_numbers: Option<BTreeMap<String, StatedFormula>>,
    pub c2: Option<Vector>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `rays` and `h0`")]
pub struct Face {
    pub rays: Vec<Vector>,
    pub h0: StatedFormula,
    pub closed: Option<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `rays`")]
pub struct Chamber {
    pub name: Option<String>,
    pub rays: Vec<Vector>,
    pub exceptional: Option<Vec<Vector>>,
    pub period_index: Option<usize>,
    pub volume: Option<StatedFormula>,
    pub h0: Option<StatedFormula>,
}

pub enum StatedFormula {
    Expression(String),
    /// Exponents to coefficient.
    Terms(Polynomial),
}

impl<'de> Deserialize<'de> for StatedFormula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<StatedFormula, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = StatedFormula;
            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("an integer, an expression in quotes, or a table of terms")
            }
            fn visit_i64<E>(self, value: i64) -> Result<StatedFormula, E> {
                Ok(StatedFormula::Expression(value.to_string()))
            }
            fn visit_u64<E>(self, value: u64) -> Result<StatedFormula, E> {
                Ok(StatedFormula::Expression(value.to_string()))
            }
            fn visit_str<E>(self, text: &str) -> Result<StatedFormula, E> {
                Ok(StatedFormula::Expression(text.to_owned()))
            }
            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<StatedFormula, A::Error> {
                Polynomial::deserialize(MapAccessDeserializer::new(map)).map(StatedFormula::Terms)
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}
