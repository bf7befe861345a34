//! Formulae for the faces in the boundary of the effective cone.

use super::pursuit::{Allowance, Periods, pursue};
use super::sample::smallest;
use super::spectrum::Spectrum;
use crate::algebra::{Int, Quasipolynomial, vector};
use crate::certify::{Ansatz, RowId, Rows, tolerated};
use crate::mori::{BoundaryFace, FormulaShape};
use num_traits::Zero;
use rustc_hash::FxHashMap;

/// The formulae that a face could have, given the rows `on` it: those with fewest unknowns first.
pub fn formulae<'f>(
    rows: &'f Rows,
    face: &'f BoundaryFace,
    on: &'f [RowId],
    closed: bool,
) -> impl Iterator<Item = Quasipolynomial> + 'f {
    let elliptic = std::iter::once(()).filter_map(|()| over_smooth_base(rows, face, on));
    elliptic.chain(std::iter::once(()).flat_map(move |()| fitted(rows, face, on, closed)))
}

/// Riemann–Roch on the base of an elliptic fibration, scaled to give the median row.
fn over_smooth_base(rows: &Rows, face: &BoundaryFace, on: &[RowId]) -> Option<Quasipolynomial> {
    let (lower, square) =
        (face.over_smooth_base().filter(|_| face.degree == 2)?, face.base_volume());
    let scale = |&row: &RowId| {
        let (class, size) = (rows.exact(row), square.at(&rows.exact(row)));
        (!size.is_zero()).then(|| -(lower.at(&class) - rows.value(row)) / size)
    };
    let mut scales: Vec<_> = on.iter().take(9).filter_map(scale).collect();
    scales.sort();
    Some(Quasipolynomial::polynomial(
        &rows.group,
        &lower.pieces()[0] + &square.scaled(scales.get(scales.len() / 2)?),
    ))
}

fn fitted<'f>(
    rows: &'f Rows,
    face: &'f BoundaryFace,
    on: &[RowId],
    closed: bool,
) -> impl Iterator<Item = Quasipolynomial> + 'f {
    let group = face.quotient.group();
    let ansatz = Ansatz::polynomial(&group, FormulaShape::of_face(face.degree));
    let mut points = points(rows, face, on);
    let origin = vec![0; group.width()];
    if closed && points.iter().all(|(class, _)| *class != origin) {
        points.insert(0, (origin, const { &Int::ONE }));
    }
    let (spectrum, unknowns) = (Spectrum::new(&group), ansatz.unknowns());
    let attempts = [(4 * unknowns + 12, 0), (12 * unknowns + 24, 300), (3000, 2500)];
    attempts.into_iter().filter(move |_| group.rank > 0).filter_map(move |(count, characters)| {
        let some: Vec<(&[i64], &Int)> =
            points.iter().take(count).map(|(class, value)| (class.as_slice(), *value)).collect();
        let periods = (characters > 0).then(|| Periods::among(&spectrum, characters));
        face.pull_back(&pursue(
            &ansatz,
            &some,
            Allowance { drops: tolerated(some.len()), periods },
        )?)
    })
}

/// The smallest distinct classes of the quotient among some rows, each with its commonest value.
fn points<'a>(rows: &Rows<'a>, face: &BoundaryFace, on: &[RowId]) -> Vec<(Vec<i64>, &'a Int)> {
    let mut points: Vec<(Vec<i64>, &Int)> = Vec::new();
    let mut votes: FxHashMap<Vec<i64>, (usize, usize)> = FxHashMap::default();
    for row in smallest(rows, on, 20_000) {
        let (Some(image), value) =
            (vector::to_i64(&face.project(&rows.exact(row))), rows.value(row))
        else {
            continue;
        };
        let (place, lead) = votes.entry(image).or_insert_with_key(|image| {
            points.push((image.clone(), value));
            (points.len() - 1, 0)
        });
        if *lead == 0 {
            points[*place].1 = value;
        }
        *lead = if points[*place].1 == value { *lead + 1 } else { *lead - 1 };
    }
    points
}
