//! Rule `lattice`: a K3 surface is fixed by its quadratic form and one ample class.
//!
//! That presumes that the table's classes are all the surface has, or that the others change no
//! value. Unless the variety's definition shows the first, rows must show the second.

use super::claims::{LatticeClaim, Proved};
use super::overdetermined::{evidence, shortfall};
use super::rows::{RowId, Rows};
use super::support::Support;
use super::suspects::ErrorRate;
use super::thresholds::{CONJUGATE_CURVES, RIVAL_FORMS, RIVALS_TRIED, TELLING_DEPTH};
use crate::algebra::{
    Form, Hyperbolic, Int, Polynomial, Quasipolynomial, Rational, Vector, vector,
};
use crate::model::{Basis, Evidence, K3Lattice};
use crate::mori::{FormulaShape, Rivals};
use crate::parallel;
use num_traits::{Signed, Zero};

pub struct ConfirmedLattice {
    pub lattice: K3Lattice,
    /// 2 + D²/2.
    pub euler: Quasipolynomial,
    /// The rows that it gives, ascending.
    pub agreeing: Vec<RowId>,
    /// Whether it is shown that no curve outside the lattice cuts the nef cone. If not, the cone is
    /// polyhedral, and the lattice stands only if its chambers pass the other rules.
    pub has_all_walls: bool,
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
        let (mut nef, mut agreeing, mut missed, mut reached) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for row in Rows::between(range) {
            (row.index() % 64 != 0 || !is_overdue()).then_some(())?;
            let mut class = rows.exact(row);
            if lattice.h0(&class)? != *rows.value(row) {
                missed.push(row);
                continue;
            }
            agreeing.push(row);
            if rows.is_effective(row) {
                let mut is_nef = true;
                lattice.subtract(&mut class, |_| is_nef = false);
                nef.extend((is_nef && space.square(&class).is_positive()).then_some(row));
                reached.push(class);
            }
        }
        Some(([nef, agreeing, missed], reached))
    });
    let (parts, reached): (Vec<[Vec<RowId>; 3]>, Vec<Vec<Vector>>) =
        parts.into_iter().collect::<Option<_>>()?;
    let [nef, agreeing, missed] = [0, 1, 2]
        .map(|list| parts.iter().flat_map(|part| &part[list]).copied().collect::<Vec<_>>());
    // A wall cannot cut a class off from two others, but it can from the zeros beyond the cone.
    let effective: Vec<RowId> =
        agreeing.iter().copied().filter(|&row| !rows.value(row).is_zero()).collect();
    ErrorRate::default().also_excuses(rows, &missed, &effective).then_some(())?;
    let half = lattice.square().scaled(&Rational::new(Int::ONE, 2.into()));
    let euler = Quasipolynomial::polynomial(
        &rows.group,
        &half + &Polynomial::constant(rows.rank(), 2.into()),
    );
    // The formula also holds one layer beyond a wall, so rows there could belong to the next chamber.
    let is_inside = |curve: &Vector| {
        let level = Form::new(&space.dual(curve));
        level.is_some_and(|level| nef.iter().any(|&row| level.at(rows.class(row)) >= TELLING_DEPTH))
    };
    let is_whole_group = proved.is_some_and(|proved| proved.is_whole_group);
    let is_determined;
    (lattice.evidence, is_determined) = if let Some(proved) = proved {
        let mut cones = proved.phases.iter().filter(|(_, own)| *own == euler);
        let evidence =
            Evidence { rows: nef.len(), proved: is_whole_group, ..Evidence::on(Basis::Geometry) };
        (evidence, cones.any(|(cone, _)| cone.contains(&claim.ample)))
    } else {
        let shape = FormulaShape::of_chamber(2, true);
        let support = Support::of_formula(&euler, shape, nef.len(), |place| rows.class(nef[place]));
        let is_tested = shortfall(&support, missed.len().min(nef.len() / 2)).is_none();
        (evidence(&support, nef.len(), None), is_tested && lattice.curves.iter().all(is_inside))
    };
    is_determined.then_some(())?;
    let (is_saturated, has_all_walls) =
        if is_whole_group { (true, true) } else { rules_out_rivals(space, reached.concat())? };
    (is_saturated && (has_all_walls || lattice.polyhedral)).then_some(ConfirmedLattice {
        lattice,
        euler,
        agreeing,
        has_all_walls,
    })
}

/// Whether no part of a fibre can lie outside the lattice, and whether no curve can, given the nef
/// classes whose h0 the rows show to be as it predicts.
///
/// A big nef class D has h1 = 0 just if no effective root has D·r ≤ −2 (Knutsen and Lopez). One of
/// ±r is effective, so two such classes on the two sides of a mirror show that it is no root's.
fn rules_out_rivals(space: Hyperbolic, mut nef: Vec<Vector>) -> Option<(bool, bool)> {
    nef.sort_unstable();
    nef.dedup();
    let (fibres, big): (Vec<Vector>, Vec<Vector>) =
        nef.into_iter().partition(|class| space.square(class).is_zero());
    let is_deep =
        |form: &Vector| big.iter().any(|class| vector::dot(form, class) >= TELLING_DEPTH.into());
    let is_straddled = |form: &Vector| is_deep(form) && is_deep(&vector::neg(form));
    let rivals = Rivals::new(space, RIVAL_FORMS, CONJUGATE_CURVES)?;
    let open = rivals.open(&fibres, |mirrors| mirrors.iter().take(RIVALS_TRIED).any(is_straddled));
    Some((
        open.iter().all(|coset| !coset.has_fibre),
        open.iter().all(|coset| coset.mirrors.is_empty()),
    ))
}
