//! The Euler characteristic as a hint: where higher cohomology vanishes, it is a chamber's formula.

use super::interpolate::complete_rank;
use super::pursuit::{Allowance, pursue};
use crate::algebra::{ClassGroup, Quasipolynomial};
use crate::certify::{Ansatz, scattered};
use crate::mori::FormulaShape;
use crate::table::Table;

/// The polynomial that the table's Euler characteristics follow, with the first shape that it has.
pub fn euler_polynomial(
    table: &Table,
    group: &ClassGroup,
    shapes: &[FormulaShape],
) -> Option<(FormulaShape, Quasipolynomial)> {
    let known = || {
        scattered(table.len())
            .take(20_000)
            .filter_map(|row| Some((table.class(row), table.euler_characteristic(row)?)))
    };
    known().next()?;
    shapes.iter().find_map(|&shape| {
        let (ansatz, mut others) = (Ansatz::polynomial(group, shape), known());
        let mut rows: Vec<_> = others.by_ref().take(3 * ansatz.unknowns() + 12).collect();
        complete_rank(&ansatz, &mut rows, others);
        let formula = pursue(&ansatz, &rows, Allowance { drops: rows.len() / 10, periods: None })?;
        (formula.degree() == shape.degree).then_some((shape, formula))
    })
}
