//! The two sides of a comparison, and the items found so far.

use super::comparison::{ComparisonItem, Verdict};
use super::reference::OtherSide;
use super::witness;
use crate::algebra::{Cone, Quasipolynomial, Vector, vector};
use crate::model::Model;

pub struct Comparer<'a> {
    pub model: &'a Model,
    pub known: &'a OtherSide,
    pub items: Vec<ComparisonItem>,
}

impl Comparer<'_> {
    pub fn agree(&mut self, name: String, detail: String) {
        self.items.push(ComparisonItem { name, verdict: Verdict::Agrees, detail, witness: None });
    }

    pub fn open(&mut self, name: String, detail: String) {
        self.items.push(ComparisonItem {
            name,
            verdict: Verdict::BeyondReach,
            detail,
            witness: None,
        });
    }

    /// A witness that is a ray gets zero residues.
    pub fn differ(&mut self, name: String, detail: String, witness: Option<Vector>) {
        let witness = witness.map(|class| vector::resized(&class, self.model.class_group.width()));
        self.items.push(ComparisonItem { name, verdict: Verdict::Differs, detail, witness });
    }

    /// Whether two named functions differ on a cone; if so, that becomes an item.
    pub fn functions_differ(
        &mut self,
        name: &str,
        symbol: &str,
        cone: &Cone,
        [(first, left), (second, right)]: [(String, &Quasipolynomial); 2],
    ) -> bool {
        let Some(class) = witness::difference(cone, [left, right]) else { return false };
        let detail = match &class {
            Some(class) => {
                format!(
                    "{first} has {symbol} = {}; {second} has {}",
                    left.at(class),
                    right.at(class)
                )
            }
            None => format!("{symbol} is another function for {first} than for {second}"),
        };
        self.differ(name.to_owned(), detail, class);
        true
    }
}
