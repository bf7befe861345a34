//! Finding the formula that most of some rows share.
//!
//! A least-squares polynomial is improved greedily: each step either drops the row that fits
//! worst (it is wrong, or lies beyond a wall) or adds the periodic terms that explain most of
//! the residual. Once the residual vanishes, exact interpolation decides.

use super::interpolate::interpolate;
use super::least_squares::{Column, LeastSquares};
use super::metric::Whitening;
use super::spectrum::Spectrum;
use crate::algebra::{Character, Int, Period, Quasipolynomial, vector};
use crate::certify::{Ansatz, Block, Support};

/// How far a pursuit may go.
#[derive(Clone, Copy)]
pub struct Allowance<'a> {
    /// The most rows to drop.
    pub drops: usize,
    pub periods: Option<Periods<'a>>,
}

/// Where periodic terms are sought.
#[derive(Clone, Copy)]
pub struct Periods<'a> {
    pub spectrum: &'a Spectrum,
    /// About how many of its characters are examined.
    pub budget: usize,
    /// Characters that are tried whatever their order.
    pub likely: &'a [Character],
    /// Whether the rows must also rule out the next degree. Enough periodic terms can mimic
    /// a wall across a few layers, and then leave no room for it.
    pub is_wary: bool,
}

impl<'a> Periods<'a> {
    pub fn among(spectrum: &'a Spectrum, budget: usize) -> Periods<'a> {
        Periods { spectrum, budget, likely: &[], is_wary: false }
    }
}

/// Rows left over after the fit, below which a vanishing residual means nothing.
const LEAST_FREEDOM: usize = 2;

struct Pursuit<'a> {
    ansatz: Ansatz,
    classes: Vec<&'a [i64]>,
    /// The ansatz's forms on each row, whitened so that narrow cones stay well conditioned.
    coordinates: Vec<Column>,
    fit: LeastSquares,
    /// The characters in use, each with the first degree that it still lacks.
    sectors: Vec<(Character, usize)>,
}

/// Periodic terms that could be added.
struct Offer {
    character: Character,
    next_degree: usize,
    blocks: Vec<Block>,
    units: Vec<Column>,
    merit: f64,
}

/// The formula that gives all rows but a few, in a polynomial ansatz widened by periodic terms.
pub fn pursue(
    ansatz: &Ansatz,
    rows: &[(&[i64], &Int)],
    allowance: Allowance,
) -> Option<Quasipolynomial> {
    // A wildly wrong value would drown the others in rounding errors.
    let mut sizes: Vec<f64> = rows.iter().map(|(_, value)| value.to_f64().abs()).collect();
    let high = *sizes.select_nth_unstable_by(rows.len().checked_sub(1)? * 4 / 5, f64::total_cmp).1;
    let rows: &[(&[i64], &Int)] = &rows
        .iter()
        .copied()
        .filter(|(_, value)| value.to_f64().abs() <= 1e5 * (high + 1.0))
        .collect::<Vec<_>>();
    if rows.len() < ansatz.unknowns() + LEAST_FREEDOM {
        return None;
    }
    let values = Column::from_iterator(rows.len(), rows.iter().map(|(_, value)| value.to_f64()));
    let noise = 1e-7 + 1e-13 * values.norm();
    let mut pursuit = Pursuit::new(ansatz, rows, values)?;
    let (mut dropped, mut next_scan) = (0, 0);
    while pursuit.fit.residual().amax() > noise {
        let (row, gain) = pursuit.fit.worst_row()?;
        let merit = pursuit.merit(gain, 1);
        if let Some(periods) = allowance
            .periods
            .filter(|_| dropped >= next_scan && gain < 0.9 * pursuit.fit.residual().norm_squared())
        {
            match pursuit.best_offer(periods).filter(|offer| offer.merit > merit) {
                Some(offer) => {
                    pursuit.accept(offer);
                    continue;
                }
                // Scans are dear, and a few more drops change little.
                None => next_scan = dropped + 1 + dropped / 2,
            }
        }
        if dropped == allowance.drops || pursuit.fit.freedom() <= LEAST_FREEDOM {
            return None;
        }
        pursuit.fit.remove(row);
        dropped += 1;
    }

    let kept: Vec<(&[i64], &Int)> =
        (0..rows.len()).filter(|&row| pursuit.fit.is_kept(row)).map(|row| rows[row]).collect();
    let formula = interpolate(&pursuit.ansatz, &kept)?;

    let long_periods =
        formula.period().index() > 2 && allowance.periods.is_some_and(|periods| periods.is_wary);
    let rules_out_next_degree = || {
        let mut wider = Ansatz::around(&formula, ansatz.shape(), ansatz.forms().to_vec(), |_| true);
        wider.blocks.push(ansatz.next_degree());
        Support::measure(&wider, kept.len(), |place| kept[place].0).redundant
    };
    (!long_periods || rules_out_next_degree()).then_some(formula)
}

impl<'a> Pursuit<'a> {
    fn new(ansatz: &Ansatz, rows: &[(&'a [i64], &Int)], values: Column) -> Option<Pursuit<'a>> {
        let classes: Vec<&[i64]> = rows.iter().map(|row| row.0).collect();
        let size = ansatz.forms().len();
        let raw: Vec<f64> = classes
            .iter()
            .flat_map(|class| {
                ansatz.forms().iter().map(|form| vector::dot_i64(form, class).to_f64())
            })
            .collect();
        // The whitening is triangular, so the first form stays a coordinate of its own.
        let whitening =
            Whitening::of(size, raw.chunks_exact(size).map(|point| point.iter().copied()), 1e-14);
        let white: Vec<f64> = raw
            .chunks_exact(size)
            .flat_map(|point| whitening.apply(point.iter().copied()))
            .collect();
        let coordinates = (0..size)
            .map(|axis| Column::from_fn(rows.len(), |row, _| white[row * size + axis]))
            .collect();
        let mut pursuit = Pursuit {
            ansatz: ansatz.clone(),
            classes,
            coordinates,
            fit: LeastSquares::new(values),
            sectors: Vec::new(),
        };
        let units = pursuit.fit.orthonormal(pursuit.columns(&ansatz.blocks))?;
        pursuit.fit.add(units);
        Some(pursuit)
    }

    fn columns(&self, blocks: &[Block]) -> Vec<Column> {
        let mut columns = Vec::new();
        for block in blocks {
            let wave = Column::from_iterator(
                self.classes.len(),
                self.classes.iter().map(|class| block.wave_at(class) as f64),
            );
            for monomial in &block.monomials {
                let mut column = wave.clone();
                monomial
                    .factors()
                    .for_each(|axis| column.component_mul_assign(&self.coordinates[axis]));
                columns.push(column);
            }
        }
        columns
    }

    /// The logarithm of the factor by which the sum of squares falls, for each row used up.
    fn merit(&self, gain: f64, cost: usize) -> f64 {
        -(1.0 - gain / self.fit.residual().norm_squared()).max(1e-12).ln() / cost as f64
    }

    fn best_offer(&self, periods: Periods) -> Option<Offer> {
        let top = self.ansatz.shape().periodic_degree?;
        let mut characters = self.sectors.clone();
        let strongest = periods.spectrum.strongest(
            &self.classes,
            self.fit.residual().as_slice(),
            periods.budget,
            3,
        );
        for character in strongest.into_iter().chain(periods.likely.iter().cloned()) {
            if characters.iter().all(|(used, _)| *used != character) {
                characters.push((character, 0));
            }
        }
        let mut best: Option<Offer> = None;
        for (character, first) in characters {
            // A period with more cosets than rows is guesswork, and slow.
            let period = Period::kernel_of(
                self.ansatz.group(),
                &[self.ansatz.characters(), vec![character.clone()]].concat(),
            );
            if period.is_none_or(|period| period.index() > self.classes.len().max(30)) {
                continue;
            }
            for degree in first..=top {
                let blocks = self.ansatz.sector(&character, first..=degree, |_| true);
                let columns = self.columns(&blocks);
                if columns.is_empty() || columns.len() + LEAST_FREEDOM > self.fit.freedom() {
                    continue;
                }
                let Some(units) = self.fit.orthonormal(columns) else { break };
                let merit = self.merit(self.fit.gain(&units), units.len());
                if best.as_ref().is_none_or(|best| merit > best.merit) {
                    best = Some(Offer {
                        character: character.clone(),
                        next_degree: degree + 1,
                        blocks,
                        units,
                        merit,
                    });
                }
            }
        }
        // The best of many characters explains this much of pure noise.
        best.filter(|offer| offer.merit * self.fit.freedom() as f64 > 4.0)
    }

    fn accept(&mut self, offer: Offer) {
        self.sectors.retain(|(character, _)| *character != offer.character);
        self.sectors.push((offer.character, offer.next_degree));
        self.ansatz.blocks.extend(offer.blocks);
        self.fit.add(offer.units);
    }
}
