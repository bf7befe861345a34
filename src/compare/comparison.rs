//! The outcome of lining a model up against a geometry or another model.

use crate::algebra::{Int, Vector, vector};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Longer names of items push their own line out, and leave the others narrow.
const WIDEST_NAME: usize = 32;

/// What agrees, what differs, and what the table could not show.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Comparison {
    /// The name of the other side: a user's text.
    pub(crate) other: String,
    /// The images of the other side's basis vectors in the model's basis, if they were changed.
    pub(crate) basis: Option<Vec<Vector>>,
    pub(crate) items: Vec<ComparisonItem>,
    /// The other side's decomposition, as far as it gives one.
    pub(crate) other_chambers: Vec<OtherChamber>,
}

/// One statement on which both sides were heard.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ComparisonItem {
    /// What was compared, such as `dimension` or `G2 period`.
    pub name: String,
    /// How the two sides stand.
    pub verdict: Verdict,
    /// What each side says, in plain text.
    pub detail: String,
    /// A class, in the model's basis, that shows the difference.
    pub witness: Option<Vec<Int>>,
}

/// How two sides stand on one item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// Both say the same.
    Agrees,
    /// Confirmed results contradict each other.
    Differs,
    /// One side has no confirmed result on it. This is no contradiction.
    BeyondReach,
}

/// A chamber of the other side, for drawing over the model's own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OtherChamber {
    /// The label that the items use, such as `G2`.
    pub name: String,
    /// The primitive extremal rays, in the free coordinates of the model's basis.
    pub rays: Vec<Vector>,
    /// The worst verdict among the items on this chamber.
    pub verdict: Verdict,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Verdict::Agrees => "agrees",
            Verdict::Differs => "differs",
            Verdict::BeyondReach => "beyond reach",
        })
    }
}

impl Comparison {
    /// The items, in the order in which they are printed.
    pub fn items(&self) -> &[ComparisonItem] {
        &self.items
    }

    /// Whether no item differs.
    pub fn is_consistent(&self) -> bool {
        self.count(Verdict::Differs) == 0
    }

    /// The text of `comparison.json`.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("all keys are strings") + "\n"
    }

    pub(crate) fn count(&self, verdict: Verdict) -> usize {
        self.items.iter().filter(|item| item.verdict == verdict).count()
    }
}

/// The items as a table, and a last line that sums them up.
impl fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Names are users' text, and a terminal would obey control characters in them.
        let inert = |text: &str| text.replace(char::is_control, " ");
        let lengths = self.items.iter().map(|item| item.name.chars().count());
        let width = lengths.max().unwrap_or(0).min(WIDEST_NAME);
        writeln!(formatter, "{:width$}  {:12}  detail", "item", "verdict")?;
        for ComparisonItem { name, verdict, detail, witness } in &self.items {
            let witness = witness.iter().map(|class| format!("; witness {}", vector::show(class)));
            let detail = inert(detail) + &witness.collect::<String>();
            writeln!(formatter, "{:width$}  {verdict:12}  {detail}", inert(name))?;
        }
        let [agreeing, differing, open] =
            [Verdict::Agrees, Verdict::Differs, Verdict::BeyondReach].map(|each| self.count(each));
        let counts = format!("agrees {agreeing}, differs {differing}, beyond reach {open}");
        let other = inert(&self.other);
        match self.items.iter().find(|item| item.verdict == Verdict::Differs) {
            None => writeln!(formatter, "\nNo contradiction with {other}: {counts}."),
            Some(item) => {
                let first = inert(&item.name);
                writeln!(formatter, "\nContradiction with {other}, first in {first}: {counts}.")
            }
        }
    }
}
