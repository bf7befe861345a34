//! The hyperplanes that could be walls of a chamber.
//!
//! A wall's normal is the class of a curve of low degree, so it is a short vector when measured
//! by its values on the chamber's rows. That holds in any basis.

use crate::algebra::{Ellipsoid, Form, Int, Vector, vector};
use crate::certify::{RowId, Rows, spread};
use crate::mori::ChamberFormula;
use num_traits::One;

/// Rows of each kind by which hyperplanes are ranked.
const RANKING_ROWS: usize = 400;

/// The form `w ↦ Σ w(x)²` over some classes, unless they do not span.
pub fn spread_of<'a>(rank: usize, classes: impl Iterator<Item = &'a [i64]>) -> Option<Ellipsoid> {
    let mut moments = vec![vec![0_i128; rank]; rank];
    for class in classes {
        for (row, &left) in moments.iter_mut().zip(class) {
            row.iter_mut()
                .zip(class)
                .for_each(|(sum, &right)| *sum += i128::from(left) * i128::from(right));
        }
    }
    Ellipsoid::new(
        &moments
            .iter()
            .map(|row| row.iter().map(|&sum| sum.into()).collect())
            .collect::<Vec<Vector>>(),
    )
}

/// Primitive forms that keep a formula's exceptional classes inside, shortest first.
pub struct Normals(Vec<Form>);

impl Normals {
    /// Those among about the `count` shortest that few of the `given` rows lie far beyond.
    pub fn new(rows: &Rows, formula: &ChamberFormula, given: &[RowId], count: usize) -> Normals {
        let classes: Vec<&[i64]> = spread(given, RANKING_ROWS).map(|row| rows.ray(row)).collect();
        let Some(metric) = spread_of(rows.rank(), classes.iter().copied()) else {
            return Normals(Vec::new());
        };
        let (mut bound, most) =
            (metric.shortest().clone(), if rows.rank() == 1 { 1 } else { count });
        let holds_more = |bound: &Int| {
            let mut total = Int::ZERO;
            !metric.lines(bound, &mut |line| {
                total += line.last - line.first + Int::ONE;
                total <= most.into()
            })
        };
        while !holds_more(&bound) {
            bound = &bound + &bound / Int::from(rows.rank()) + Int::ONE;
        }
        let (overshoot, mut found) = (i128::from(formula.overshoot()), Vec::new());
        metric.lines(&bound, &mut |line| {
            for normal in line.points() {
                let Some(form) = Form::new(&normal) else { continue };
                let mut far_beyond = classes.iter().filter(|class| form.at(class) < -overshoot);
                if far_beyond.nth(classes.len() / 50).is_none()
                    && vector::content(&normal).is_one()
                    && formula
                        .exceptional
                        .iter()
                        .all(|class| vector::dot(&normal, class) >= Int::ZERO)
                {
                    found.push((
                        classes
                            .iter()
                            .map(|class| form.at(class).saturating_pow(2))
                            .fold(0, i128::saturating_add),
                        normal,
                    ));
                }
            }
            true
        });
        found.sort();
        Normals(found.iter().filter_map(|(_, normal)| Form::new(normal)).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = &Form> {
        self.0.iter()
    }

    /// The `count` that cut off most `missed` rows and fewest `given` ones, each with the misses that it cuts off.
    pub fn ranked(
        &self,
        rows: &Rows,
        formula: &ChamberFormula,
        [given, missed]: [&[RowId]; 2],
        count: usize,
    ) -> Vec<(Vector, usize)> {
        let [friends, foes] = [given, missed]
            .map(|list| spread(list, RANKING_ROWS).map(|row| rows.ray(row)).collect::<Vec<_>>());
        let (usual, most) = (formula.shape.degree as i128 - 1, i128::from(formula.overshoot()));
        let score = |form: &Form| {
            let depths = foes.iter().map(|class| -form.at(class)).filter(|&depth| depth > 0);
            let (cut, first) =
                depths.fold((0, i128::MAX), |(cut, first), depth| (cut + 1, first.min(depth)));
            let overshoot = (cut > 0).then(|| (first - 1).clamp(usual.min(most), most))?;
            let levels = || friends.iter().map(|class| form.at(class));
            let strays = levels().filter(|&level| level < -overshoot).count();
            let is_clean = strays <= friends.len() / 50 && levels().any(|level| level > 0);
            is_clean.then(|| (4 * strays as i64 - cut, cut as usize))
        };
        let mut scored: Vec<_> = self
            .iter()
            .enumerate()
            .filter_map(|(place, form)| Some((score(form)?, place)))
            .collect();
        scored.sort_by_key(|&((score, _), place)| (score, place));
        scored
            .into_iter()
            .take(count)
            .map(|((_, cut), place)| (vector::from_i64(self.0[place].coefficients()), cut))
            .collect()
    }
}
