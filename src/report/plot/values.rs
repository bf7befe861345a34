//! The number to print at a class, and where it comes from.

use crate::algebra::{Int, Vector};
use crate::model::{Model, Suspect};
use num_traits::Zero;
use rustc_hash::FxHashMap;

pub enum PlottedValue<'a> {
    Table(&'a Int),
    /// A row with sections that no confirmed result speaks of.
    Unexplained(&'a Int),
    Suspect(&'a Suspect),
    /// The model's answer for a class whose row it does not keep.
    Formula(Int),
}

impl PlottedValue<'_> {
    pub fn h0(&self) -> &Int {
        match self {
            PlottedValue::Table(h0) | PlottedValue::Unexplained(h0) => h0,
            PlottedValue::Suspect(row) => &row.h0,
            PlottedValue::Formula(h0) => h0,
        }
    }
}

pub struct PlottedValues<'a> {
    model: &'a Model,
    rows: FxHashMap<&'a Vector, &'a Int>,
}

impl<'a> PlottedValues<'a> {
    pub fn new(model: &'a Model) -> PlottedValues<'a> {
        let rows = model.rows.iter().flat_map(|rows| rows.sample.iter().chain(&rows.unresolved));
        PlottedValues { model, rows: rows.map(|row| (&row.class, &row.h0)).collect() }
    }

    pub fn at(&self, class: &Vector) -> Option<PlottedValue<'a>> {
        if let Some(row) = self.model.suspects().iter().find(|row| row.class == *class) {
            return Some(PlottedValue::Suspect(row));
        }
        match (self.rows.get(class), self.model.evaluate(class).h0) {
            (Some(h0), None) if !h0.is_zero() => Some(PlottedValue::Unexplained(h0)),
            (Some(h0), _) => Some(PlottedValue::Table(h0)),
            (None, answer) => answer.map(PlottedValue::Formula),
        }
    }

    /// The suspect rows with the free coordinates of a class, whatever their torsion.
    pub fn suspects_over(&self, class: &Vector) -> impl Iterator<Item = &'a Suspect> {
        let rank = self.model.class_group.rank;
        self.model.suspects().iter().filter(move |row| row.class[..rank] == class[..rank])
    }
}
