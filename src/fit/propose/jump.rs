//! Formulae found as a known neighbour plus a jump, which needs far fewer rows than a fresh fit.
//!
//! This serves where no law gives the jump: on flips, and on the way back from a contraction.

use super::pursuit::{Allowance, Periods, pursue};
use super::spectrum::Spectrum;
use crate::algebra::{Character, Form, Int, Quasipolynomial, Rational, vector};
use crate::certify::{Ansatz, RowId, Rows, spread};
use crate::mori::{ChamberFormula, is_jump_term, wall_coordinates};

/// The longest period across a wall that is tried whatever the residual says.
const MAX_ORDER: u32 = 10;

/// A formula plus the simplest jump that the nearest of some rows beyond a hyperplane share.
pub fn fit_beyond(
    rows: &Rows,
    near: &ChamberFormula,
    outward: &[Int],
    inside: &[RowId],
    spectrum: Option<&Spectrum>,
) -> Option<Quasipolynomial> {
    let (shape, depth) = (near.shape, Form::new(outward)?);
    let mut layers: std::collections::BTreeMap<i128, Vec<RowId>> = Default::default();
    inside.iter().for_each(|&row| layers.entry(depth.at(rows.class(row))).or_default().push(row));
    let first_miss = layers.range(1..).position(|(_, layer)| {
        layer.iter().any(|&row| !near.gives(rows.class(row), rows.value(row)))
    })?;
    // The periodic terms may end at the wall, as they do on leaving a contraction for the movable cone.
    let sectors = near.function().sectors();
    let smooth = Quasipolynomial::polynomial(&rows.group, sectors.first()?.parts[0].clone());
    let bases = [(near.function(), 1), (&smooth, 0)];
    let bases = &bases[..if smooth == *near.function() { 1 } else { 2 }];
    // Rows with most sections are the likeliest to lie over the facet, and not beyond the next wall.
    layers
        .values_mut()
        .for_each(|layer| layer.sort_by_key(|&row| std::cmp::Reverse(rows.value(row))));
    let mut likely: Vec<Character> = (2..=MAX_ORDER)
        .map(|order| {
            Character::new(&vector::resized(outward, rows.group.width()), &order.into()).canonical()
        })
        .collect();
    likely.extend(sectors[1..].iter().map(|sector| sector.character.clone()));
    let fit = |along: usize,
               (base, order): (&Quasipolynomial, usize),
               deep: usize,
               periods: Option<Periods>| {
        let mut forms = wall_coordinates(outward);
        forms.truncate(if along == 0 { 1 } else { forms.len() });
        let ansatz = Ansatz::in_forms(&rows.group, shape, forms, |monomial| {
            is_jump_term(monomial, shape, along, order)
        });
        let per_layer =
            if periods.is_some() { 4 + ansatz.unknowns() / 2 } else { 4 + ansatz.unknowns() };
        let nearest = layers.range(order as i128..).take(first_miss + deep + 1 - order);
        let chosen = nearest.flat_map(|(_, layer)| {
            spread(&layer[..layer.len().min(per_layer * (1 + 3 * along))], per_layer)
        });
        let scale = Rational::from(base.pieces()[0].denominator().clone());
        let excess = |row: RowId| {
            ((base.at(&vector::from_i64(rows.class(row))) - rows.value(row)) * &scale).to_integer()
        };
        let residuals: Vec<(RowId, Int)> = chosen.map(|row| (row, excess(row))).collect();
        let gains: Vec<(&[i64], &Int)> =
            residuals.iter().map(|(row, value)| (rows.class(*row), value)).collect();
        let jump = pursue(
            &ansatz,
            &gains,
            Allowance {
                drops: if periods.is_some() { (gains.len() / 4).min(30) } else { gains.len() / 2 },
                periods,
            },
        )
        .filter(|jump| jump.degree() == shape.degree)?;
        base.minus(&Quasipolynomial::from_fn(&rows.group, jump.period().clone(), |class| {
            jump.piece(class).scaled(&scale.recip())
        }))
    };
    let alongs = || 0..shape.degree.saturating_sub(1);
    let plain = |along: usize| {
        bases.iter().find_map(|&base| {
            [shape.degree + 1, 2].into_iter().find_map(|deep| fit(along, base, deep, None))
        })
    };
    alongs().find_map(plain).or_else(|| {
        let periods = Periods { likely: &likely, ..Periods::among(spectrum?, 100) };
        let depths =
            |along: usize| [3 * shape.degree, 8 * shape.degree].into_iter().take(2 - along.min(1));
        alongs().find_map(|along| {
            depths(along).find_map(|deep| fit(along, bases[0], deep, Some(periods)))
        })
    })
}
