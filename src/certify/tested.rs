//! A claimed chamber with every row of the table that lies in it.

use super::claims::ChamberClaim;
use super::rows::{RowId, Rows};
use super::thresholds::tolerated_on_boundary;
use crate::algebra::{Cone, Form, Int, Vector, vector};
use crate::mori::{ChamberFormula, Zariski};
use std::cmp::Ordering;
use std::sync::Arc;

/// Its lists of rows are ascending.
pub struct TestedChamber {
    pub cone: Cone,
    pub formula: Arc<ChamberFormula>,
    /// Big classes whose value the formula gives.
    pub given: Vec<RowId>,
    /// Those whose value it does not.
    pub missed: Vec<RowId>,
    /// Classes on which the volume vanishes.
    pub boundary: Vec<RowId>,
    /// Of those exceptional classes that have one.
    coefficients: Vec<Zariski>,
}

impl TestedChamber {
    pub fn new(rows: &Rows, ChamberClaim { cone, formula }: ChamberClaim) -> TestedChamber {
        let (mut given, mut missed, mut boundary) = (Vec::new(), Vec::new(), Vec::new());
        if let Some(facets) = Form::all(cone.facets()) {
            for row in rows.within(&facets, 0) {
                let class = rows.class(row);
                let is_on_facet = || facets.iter().any(|facet| facet.at(class) == 0);
                if is_on_facet() && formula.volume_sign(class) == Ordering::Equal {
                    boundary.push(row);
                } else if formula.gives(class, rows.value(row)) {
                    given.push(row);
                } else {
                    missed.push(row);
                }
            }
        }
        TestedChamber {
            given,
            missed,
            boundary,
            ..TestedChamber::unchecked(ChamberClaim { cone, formula })
        }
    }

    /// A claim whose rows there was no time to look at.
    pub fn unchecked(ChamberClaim { cone, formula }: ChamberClaim) -> TestedChamber {
        let coefficients =
            formula.exceptional.iter().filter_map(|class| Zariski::of(&cone, class)).collect();
        let (given, missed, boundary) = Default::default();
        TestedChamber { cone, formula, given, missed, boundary, coefficients }
    }

    pub fn agrees(&self, rows: &Rows, row: RowId) -> bool {
        self.formula.gives(rows.class(row), rows.value(row))
    }

    /// A multiple of the positive part of a class's Zariski decomposition.
    pub fn positive_part(&self, class: &[Int]) -> Vector {
        let without = |rest: Vector, each: &Zariski| vector::slide(&each.form, &rest, &each.class);
        self.coefficients.iter().fold(class.to_vec(), without)
    }

    /// A row's class after one step of the paper's Algorithm 1. It has no more sections than the row.
    pub fn landing(&self, rows: &Rows, row: RowId) -> Option<Vec<i64>> {
        (self.coefficients.len() == self.formula.exceptional.len()).then_some(())?;
        let mut class = rows.exact(row);
        Zariski::subtract(&self.coefficients, &mut class);
        vector::to_i64(&class)
    }

    /// The rows that test the formula. On a variety of Fano type it holds on the boundary too,
    /// so off the Calabi–Yau case those rows count if nearly all agree.
    pub fn tests(&self, rows: &Rows) -> std::borrow::Cow<'_, [RowId]> {
        let agrees = |row: &RowId| !self.formula.shape.parity && self.agrees(rows, *row);
        let boundary: Vec<RowId> = self.boundary.iter().copied().filter(agrees).collect();
        if boundary.is_empty()
            || self.boundary.len() - boundary.len() > tolerated_on_boundary(boundary.len())
        {
            return self.given.as_slice().into();
        }
        [self.given.as_slice(), &boundary].concat().into()
    }
}
