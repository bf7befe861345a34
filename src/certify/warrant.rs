//! What entitles a chamber or a face to be called confirmed.
//!
//! Only this module's parent can make a warrant, so no other code can confirm anything. `model`
//! names the type, and this file imports nothing so that it can.

/// Why something is confirmed. `model.json` does not store which kind it is.
#[derive(Clone, Debug)]
pub struct Warrant(#[expect(dead_code, reason = "it is shown by `Debug` alone")] Source);

#[derive(Clone, Debug)]
enum Source {
    /// It passed the rules of the certifier.
    Certified,
    /// It was computed from a Cox ring or from Mori chamber data that the user gave.
    Derived,
    /// The user's geometry file states it.
    Asserted,
    /// A stored model says so. `verify` believes none of these.
    Loaded,
}

impl Warrant {
    pub(super) const CERTIFIED: Warrant = Warrant(Source::Certified);
    pub(super) const DERIVED: Warrant = Warrant(Source::Derived);
    pub(super) const ASSERTED: Warrant = Warrant(Source::Asserted);
}

/// A model is equal to its stored copy.
impl PartialEq for Warrant {
    fn eq(&self, _: &Warrant) -> bool {
        true
    }
}

impl<'de> serde::Deserialize<'de> for Warrant {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Warrant, D::Error> {
        #[derive(serde::Deserialize)]
        enum Word {
            #[serde(rename = "confirmed")]
            Confirmed,
        }
        Word::deserialize(input).map(|Word::Confirmed| Warrant(Source::Loaded))
    }
}

impl serde::Serialize for Warrant {
    fn serialize<S: serde::Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.serialize_str("confirmed")
    }
}
