//! Rule `lattice`: a K3 surface is fixed by its quadratic form and one ample class.

use super::claims::{LatticeClaim, Proved};
use super::overdetermined::{evidence, shortfall};
use super::rows::{RowId, Rows};
use super::support::Support;
use super::suspects::{ErrorRate, is_surrounded};
use super::thresholds::{TELLING_DEPTH, tolerated};
use crate::algebra::{Form, Hyperbolic, Int, Polynomial, Quasipolynomial, Rational};
use crate::model::{Basis, Evidence, K3Lattice};
use crate::mori::FormulaShape;
use crate::parallel;
use num_traits::Signed;

pub struct ConfirmedLattice {
    pub lattice: K3Lattice,
    /// 2 + D²/2.
    pub euler: Quasipolynomial,
    /// The rows that it gives, ascending.
    pub agreeing: Vec<RowId>,
}

/// The lattice, if the nef rows over-determine it and it gives every other row too.
pub fn confirm(
    rows: &Rows,
    claim: &LatticeClaim,
    proved: Option<&Proved>,
    is_overdue: &(dyn Fn() -> bool + Sync),
) -> Option<ConfirmedLattice> {
    let mut lattice =
        K3Lattice::new(&claim.form, &claim.ample).filter(|_| rows.group.torsion.is_empty())?;
    let space = Hyperbolic { form: &claim.form, inner: &claim.ample };
    let parts = parallel::weighted_chunks(rows.len(), 20, |range| {
        let (mut nef, mut agreeing, mut missed) = (Vec::new(), Vec::new(), Vec::new());
        for row in Rows::between(range) {
            let class = rows.exact(row);
            let value = lattice.h0(&class).filter(|_| row.index() % 64 != 0 || !is_overdue())?;
            if value != *rows.value(row) {
                missed.push(row);
                continue;
            }
            agreeing.push(row);
            if rows.is_effective(row) && space.square(&class).is_positive() {
                let mut is_nef = true;
                lattice.subtract(&mut class.clone(), |_| is_nef = false);
                nef.extend(is_nef.then_some(row));
            }
        }
        Some([nef, agreeing, missed])
    });
    let parts: Vec<[Vec<RowId>; 3]> = parts.into_iter().collect::<Option<_>>()?;
    let [nef, agreeing, missed] = [0, 1, 2]
        .map(|list| parts.iter().flat_map(|part| &part[list]).copied().collect::<Vec<_>>());
    let effective = agreeing.iter().filter(|&&row| rows.is_effective(row)).count();
    // Walls that no root explains would show as contradictions on one side of agreeing rows.
    let lone = missed
        .iter()
        .take(tolerated(effective) + 1)
        .filter(|&&row| is_surrounded(rows, row, &agreeing))
        .count();
    let rate = ErrorRate { wrong: lone, agreeing: effective };
    // The formula also holds one layer beyond a wall, so rows there could belong to the next chamber.
    let is_inside = |curve| {
        let level = Form::new(&space.dual(curve));
        level.is_some_and(|level| nef.iter().any(|&row| level.at(rows.class(row)) >= TELLING_DEPTH))
    };
    if missed.len() > tolerated(effective) || !rate.excuses(missed.len() - lone, effective) {
        return None;
    }
    let rank = rows.rank();
    let square = (0..rank).fold(Polynomial::zero(rank), |sum, axis| {
        &sum + &(&Polynomial::linear(&claim.form[axis])
            * &Polynomial::linear(&crate::algebra::vector::unit(rank, axis)))
    });
    let euler =
        &square.scaled(&Rational::new(Int::ONE, 2.into())) + &Polynomial::constant(rank, 2.into());
    let euler = Quasipolynomial::polynomial(&rows.group, euler);
    if let Some(proved) = proved {
        let is_ample =
            proved.phases.iter().any(|(cone, own)| *own == euler && cone.contains(&claim.ample));
        lattice.evidence =
            Evidence { rows: nef.len(), proved: true, ..Evidence::on(Basis::Geometry) };
        return (is_ample && proved.is_whole_group).then_some(ConfirmedLattice {
            lattice,
            euler,
            agreeing,
        });
    }
    lattice.curves.iter().all(|curve| is_inside(curve)).then_some(())?;
    let support =
        Support::of_formula(&euler, FormulaShape::of_chamber(2, true), nef.len(), |place| {
            rows.class(nef[place])
        });
    lattice.evidence = evidence(&support, nef.len(), None);
    shortfall(&support, missed.len().min(nef.len() / 2)).is_none().then_some(ConfirmedLattice {
        lattice,
        euler,
        agreeing,
    })
}
