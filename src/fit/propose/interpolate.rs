//! Exact interpolation in an ansatz.

use crate::algebra::modular::{Echelon, Residue};
use crate::algebra::{Compiled, Int, Quasipolynomial, Vector, lift_solution};
use crate::certify::Ansatz;

/// A value times its largest coordinate to the degree, from which on a coefficient may outgrow the prime.
const LIFTED_FROM: f64 = (1_u64 << 36) as f64;

/// The one formula of the ansatz that gives every row, solved modulo a prime and checked exactly.
pub fn interpolate(ansatz: &Ansatz, rows: &[(&[i64], &Int)]) -> Option<Quasipolynomial> {
    let (mut system, mut independent) = (Echelon::new(ansatz.unknowns()), Vec::new());
    for &(class, value) in rows {
        let mut equation = ansatz.equation(class);
        equation.push(Residue::from(value));
        match system.insert(equation) {
            Some(rest) if rest[0] != Residue::ZERO => return None,
            Some(_) if system.rank() == ansatz.unknowns() => break,
            Some(_) => {}
            None => independent.push((class, value)),
        }
    }
    let checked = |(numerators, denominator): (Vec<Int>, Int)| {
        let formula = ansatz.combine(&numerators, &denominator)?;
        let compiled = Compiled::new(&formula);
        rows.iter().all(|(class, value)| compiled.gives(class, value)).then_some(formula)
    };
    Residue::to_fractions(&system.solution()?).and_then(checked).or_else(|| {
        // Coefficients too large for one prime are lifted to its powers. From small numbers they
        // are an accident of too few rows.
        let is_large = |(class, value): &(&[i64], &Int)| {
            let size = class.iter().map(|entry| entry.unsigned_abs()).max().unwrap_or(0) as f64;
            value.to_f64().max(1.0) * size.powi(ansatz.shape().degree as i32) >= LIFTED_FROM
        };
        rows.iter().any(is_large).then_some(())?;
        let equations: Vec<Vector> =
            independent.iter().map(|row| ansatz.exact_equation(row.0)).collect();
        let values: Vector = independent.iter().map(|row| row.1.clone()).collect();
        lift_solution(&equations, &values).and_then(checked)
    })
}

/// Rows near a thin chamber lie in few layers. Adds the nearest that constrain what those leave free.
pub fn complete_rank<'r>(
    ansatz: &Ansatz,
    rows: &mut Vec<(&'r [i64], &'r Int)>,
    further: impl Iterator<Item = (&'r [i64], &'r Int)>,
) {
    let mut system = Echelon::new(ansatz.unknowns());
    for (class, _) in rows.iter() {
        if system.rank() == ansatz.unknowns() {
            return;
        }
        system.insert(ansatz.equation(class));
    }
    let wanted = 3 * (ansatz.unknowns() - system.rank()) + 2;
    rows.extend(further.filter(|(class, _)| !system.spans(ansatz.equation(class))).take(wanted));
}
