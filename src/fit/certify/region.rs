//! A claimed chamber with every row of the table that lies in it.

use super::claims::ChamberClaim;
use crate::algebra::{Cone, Form, Int, Vector, vector};
use crate::fit::rows::{RowId, Rows};
use crate::fit::theory::Formula;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::cmp::Ordering;
use std::sync::Arc;

/// Its lists of rows are ascending.
pub struct Region {
    pub cone: Cone,
    pub formula: Arc<Formula>,
    /// Big classes whose value the formula gives.
    pub given: Vec<RowId>,
    /// Those whose value it does not.
    pub missed: Vec<RowId>,
    /// Classes on which the volume vanishes.
    pub boundary: Vec<RowId>,
}

impl Region {
    pub fn new(rows: &Rows, ChamberClaim { cone, formula }: ChamberClaim) -> Region {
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
        Region { cone, formula, given, missed, boundary }
    }

    /// A region whose rows there was no time to look at.
    pub fn unchecked(ChamberClaim { cone, formula }: ChamberClaim) -> Region {
        Region { cone, formula, given: Vec::new(), missed: Vec::new(), boundary: Vec::new() }
    }

    pub fn agrees(&self, rows: &Rows, row: RowId) -> bool {
        self.formula.gives(rows.class(row), rows.value(row))
    }

    /// The facet that gives the Zariski coefficient of an exceptional class, and its value on that class.
    fn coefficient(&self, class: &Vector) -> Option<(&Vector, Int)> {
        let mut heights = self.cone.facets().iter().map(|form| (form, vector::dot(form, class)));
        let (form, height) = heights.find(|(_, height)| height.is_positive())?;
        heights.all(|(_, height)| height.is_zero()).then_some((form, height))
    }

    /// A multiple of the positive part of a class's Zariski decomposition.
    pub fn positive_part(&self, class: &[Int]) -> Vector {
        let without = |rest: Vector, exceptional: &Vector| match self.coefficient(exceptional) {
            Some((form, _)) => vector::slide(form, &rest, exceptional),
            None => rest,
        };
        self.formula.exceptional.iter().fold(class.to_vec(), without)
    }

    /// A row's class after one step of the paper's Algorithm 1. It has no more sections than the row.
    pub fn landing(&self, rows: &Rows, row: RowId) -> Option<Vec<i64>> {
        let mut class = rows.exact(row);
        for exceptional in &self.formula.exceptional {
            let (form, height) = self.coefficient(exceptional)?;
            let times = vector::dot(form, &class).div_ceil(&height);
            vector::add_multiple(&mut class, &-times, exceptional);
        }
        vector::to_i64(&class)
    }

    /// The rows that test the formula. On a variety of Fano type it holds on the boundary too,
    /// so off the Calabi–Yau case those rows count if nearly all agree.
    pub fn tests(&self, rows: &Rows) -> std::borrow::Cow<'_, [RowId]> {
        let agrees = |row: &RowId| !self.formula.shape.parity && self.agrees(rows, *row);
        let boundary: Vec<RowId> = self.boundary.iter().copied().filter(agrees).collect();
        if boundary.is_empty() || self.boundary.len() - boundary.len() > (boundary.len() + 16) / 25
        {
            return self.given.as_slice().into();
        }
        [self.given.as_slice(), &boundary].concat().into()
    }
}
