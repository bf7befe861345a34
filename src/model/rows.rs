//! What a model remembers of its table.

use super::ChamberId;
use crate::algebra::{Int, Vector};
use serde::{Deserialize, Serialize};

/// How the rows fared against the model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RowSummary {
    pub total: usize,
    /// The least and greatest value of each free coordinate.
    pub bounds: Vec<(i64, i64)>,
    /// Rows that confirmed results give.
    pub explained: usize,
    pub suspects: Vec<Suspect>,
    /// Rows with sections that no confirmed result speaks of.
    pub unresolved_count: usize,
    /// The smallest of those rows.
    pub unresolved: Vec<Row>,
    /// The start of what `suggest` prints for the table, if it leaves big classes open.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub next: Vec<NextClass>,
    /// Absent unless the table has Euler characteristics, or all the groups.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub euler: Option<EulerCheck>,
    /// The rows nearest the origin, so that pictures can be redrawn without the table.
    pub sample: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub class: Vector,
    pub h0: Int,
}

/// A class worth computing, and why.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NextClass {
    pub class: Vector,
    pub reason: String,
}

/// A row that contradicts a confirmed result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Suspect {
    pub class: Vector,
    pub h0: Int,
    pub predicted: Int,
    /// The file and line, for a row that was read from one.
    pub location: Option<(String, u32)>,
}

/// The table's Euler characteristics against the formula of the nef cone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct EulerCheck {
    /// The rows that have one, and those of them that the formula gives; none if no formula suits.
    pub rows: usize,
    pub given: usize,
    /// The chamber that they show to be the nef cone.
    pub nef: Option<ChamberId>,
    /// The first of the other rows, but for those whose h0 is suspect already.
    pub suspects: Vec<EulerSuspect>,
}

/// A row in which some group must be wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EulerSuspect {
    pub class: Vector,
    pub chi: Int,
    pub predicted: Int,
    pub location: Option<(String, u32)>,
}

impl EulerCheck {
    /// The most suspects that are listed.
    const LISTED: usize = 2000;

    pub fn add_suspect(
        &mut self,
        class: Vector,
        [chi, predicted]: [Int; 2],
        location: Option<(String, u32)>,
    ) {
        if self.suspects.len() < EulerCheck::LISTED {
            self.suspects.push(EulerSuspect { class, chi, predicted, location });
        }
    }
}

impl super::Model {
    pub(crate) fn euler_suspects(&self) -> &[EulerSuspect] {
        self.rows.as_ref().and_then(|rows| rows.euler.as_ref()).map_or(&[], |own| &own.suspects)
    }
}

/// The degrees of a ring whose Hilbert series the smallest rows follow. It is a guess at the Cox
/// ring: generators and relations of one degree cancel, and none beyond the table is seen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CoxDegrees {
    pub generators: Vec<Vector>,
    pub relations: Vec<Vector>,
    /// The rows with sections, smallest first, that it was read from, and those of them that it gives.
    pub rows_tried: usize,
    pub rows_given: usize,
}
