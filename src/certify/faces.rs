//! Rule `faces`: a formula on the boundary of the effective cone is forced by the theory, or
//! over-determined by the rows there. This is the one place where a face is confirmed.

use super::ansatz::Ansatz;
use super::claims::FaceClaim;
use super::overdetermined::{evidence, shortfall};
use super::rows::{RowId, Rows};
use super::support::Support;
use super::suspects::{ErrorRate, is_surrounded};
use super::thresholds::{PREDICTIONS, tolerated};
use crate::algebra::{Compiled, Form, Int, Quasipolynomial, vector};
use crate::model::{Basis, ChamberId, Doubt, Evidence, Face, Status};
use crate::mori::{BoundaryFace, FormulaShape};
use num_traits::Zero;
use std::collections::BTreeSet;

/// Those of some rows that lie on a face, or on its relative interior. The origin is not among them.
pub fn rows_on(rows: &Rows, some: &[RowId], face: &BoundaryFace, closed: bool) -> Vec<RowId> {
    let (Some(equations), Some(facets)) =
        (Form::all(face.cone.equations()), Form::all(face.cone.facets()))
    else {
        return Vec::new();
    };
    let is_on = |row: &RowId| {
        let class = rows.ray(*row);
        equations.iter().all(|form| form.at(class) == 0)
            && facets.iter().all(|form| form.at(class) >= i128::from(!closed))
            && class.iter().any(|&entry| entry != 0)
    };
    some.iter().copied().filter(is_on).collect()
}

/// The verdict on a claim, given the rows `on` the face of chamber `id`.
pub fn judge(
    rows: &Rows,
    on: &[RowId],
    (id, face): (ChamberId, &BoundaryFace),
    claim: FaceClaim,
    rate: ErrorRate,
) -> Face {
    let FaceClaim { closed, formula } = claim;
    let compiled = Compiled::new(&formula);
    let (given, missed): (Vec<RowId>, Vec<RowId>) =
        on.iter().partition(|&&row| compiled.gives(rows.class(row), rows.value(row)));
    let derived = |basis: Basis| Evidence {
        rows: given.len(),
        predicted: given.len(),
        ..Evidence::on(basis)
    };
    let is_forced = face.forced().as_ref() == Some(&formula);
    let mut evidence = if face.restricted().as_ref() == Some(&formula) {
        derived(Basis::Restriction(id))
    } else if is_forced {
        derived(Basis::Theory)
    } else {
        by_rows(rows, face, &formula, closed, &given, missed.len())
    };
    // A face has no vanishing theorem, so a formula of low degree is easily fitted to part of it.
    let lone = missed.iter().filter(|&&row| is_surrounded(rows, row, &given)).count();
    let is_lone_enough = lone == 0
        || rate.wrong > 0
        || evidence.predicted >= 2 * PREDICTIONS * lone
        || evidence.unknowns == 0;
    let is_excused = is_forced && face.degree > 0
        || is_lone_enough && rate.excuses(missed.len() - lone, given.len().max(4));
    if missed.len() > tolerated(given.len()).max(usize::from(is_forced && rate.wrong > 0))
        || !is_excused
    {
        evidence.doubts.push(Doubt::Contradicted { rows: missed.len() });
    }
    let status = Status::after(&evidence);
    Face { status, cone: face.cone.clone(), closed, formula, evidence }
}

fn by_rows(
    rows: &Rows,
    face: &BoundaryFace,
    formula: &Quasipolynomial,
    closed: bool,
    given: &[RowId],
    overruled: usize,
) -> Evidence {
    let on_base = face.push_forward(formula).filter(|on_base| {
        face.pull_back(on_base).as_ref() == Some(formula)
            && on_base.degree() == face.degree
            && on_base.is_integer_valued()
            && face.grows_lawfully(formula)
    });
    let Some(on_base) = on_base else {
        return Evidence {
            doubts: vec![Doubt::Unlawful(crate::mori::Law::Shape)],
            ..Evidence::on(Basis::Undetermined)
        };
    };
    let mut points: BTreeSet<Vec<i64>> =
        given.iter().filter_map(|&row| vector::to_i64(&face.project(&rows.exact(row)))).collect();
    // The origin has one section, whether or not the table lists it.
    let origin = vec![0; on_base.group().width()];
    if closed && on_base.integer_at(&vector::from_i64(&origin)) == Some(Int::ONE) {
        points.insert(origin);
    }
    let points: Vec<Vec<i64>> = points.into_iter().collect();
    let overruled = (overruled * points.len()).div_ceil(given.len().max(1));
    let shape = FormulaShape::of_face(face.degree);
    let ansatz = Ansatz::around(
        &on_base,
        shape,
        crate::algebra::linear::identity(on_base.group().rank),
        |_| true,
    );
    let mut support = Support::measure(&ansatz, points.len(), |place| &points[place]);
    if shortfall(&support, overruled).is_some() && is_over_smooth_base(face, formula) {
        // Only the scale of the base's intersection form is left to fit.
        let square = face.base_volume();
        let telling =
            given.iter().filter(|&&row| !square.numerator_at(&rows.exact(row)).is_zero()).count();
        let (missing, predicted) = (usize::from(telling == 0), given.len().saturating_sub(1));
        support = Support { unknowns: 1, predicted, missing, redundant: telling > 1, ..support };
    }
    // Unlike a chamber's, a face's periodic terms can have any degree below the top. So the rows must
    // also show that those which the formula lacks are absent.
    let tests_periods = || {
        let (mut wider, sectors) = (ansatz.clone(), on_base.sectors());
        for sector in sectors.iter().filter(|sector| sector.parts.len() > 1) {
            let degrees = sector.degree() + 1..=face.degree.saturating_sub(1);
            wider.blocks.extend(ansatz.sector(&sector.character, degrees, |_| true));
        }
        let support = Support::measure(&wider, points.len(), |place| &points[place]);
        wider.blocks.len() == ansatz.blocks.len() || support.missing == 0 && support.redundant
    };
    let doubt =
        shortfall(&support, overruled).or_else(|| (!tests_periods()).then_some(Doubt::FewLayers));
    evidence(&support, given.len(), doubt)
}

/// Whether a formula is Riemann–Roch on the smooth base of an elliptic threefold.
fn is_over_smooth_base(face: &BoundaryFace, formula: &Quasipolynomial) -> bool {
    let Some(lower) = face.over_smooth_base().filter(|_| face.degree == 2) else { return false };
    let (square, middle) = (face.base_volume(), face.cone.interior_point());
    let [whole] = formula.pieces() else { return false };
    let top = whole - &lower.pieces()[0];
    top.scaled(&square.at(&middle)) == square.scaled(&top.at(&middle))
}
