//! Rule `faces`: a formula on the boundary of the effective cone follows from a theorem whose
//! hypothesis is established, or is tested inside the face and on each of its own faces.
//! This is the one place where a face is confirmed.

use super::ansatz::Ansatz;
use super::overdetermined::{evidence, shortfall};
use super::rows::{RowId, Rows};
use super::support::Support;
use super::suspects::ErrorRate;
use super::thresholds::{FOR_FACE_SUSPECT, LEAST_FACE_ROWS, MAX_SUBFACES, tolerated};
use crate::algebra::{Compiled, Form, Int, Quasipolynomial, linear, vector};
use crate::model::{Basis, ChamberId, Doubt, Evidence, Face, Status};
use crate::mori::{BoundaryFace, FormulaShape, Law};
use num_traits::Zero;
use std::collections::BTreeSet;

/// What is established of the variety as a whole, for the theorems on its boundary.
#[derive(Clone, Copy, Default)]
pub struct Hypotheses {
    pub is_of_fano_type: bool,
    /// Whether its definition shows that h1(O) = 0, and that the classes are the whole class group.
    pub is_regular: bool,
}

pub struct Boundary<'a> {
    pub rows: &'a Rows<'a>,
    pub rate: &'a ErrorRate,
    pub hypotheses: Hypotheses,
    /// The faces that were judged before, which are the larger ones.
    pub larger: &'a [Face],
}

/// The rows of a face that a formula gives, and those that it misses.
struct Outcome {
    given: Vec<RowId>,
    missed: Vec<RowId>,
}

/// Those of some rows that lie on a face; unless `closed`, those that are on none of its edges.
/// The origin is not among them.
pub fn rows_on(rows: &Rows, some: &[RowId], face: &BoundaryFace, closed: bool) -> Vec<RowId> {
    let edges = if closed { Vec::new() } else { face.edges() };
    let forms = [face.cone.equations(), face.cone.facets(), &edges].map(Form::all);
    let [Some(equations), Some(facets), Some(edges)] = forms else { return Vec::new() };
    let is_on = |row: &RowId| {
        let class = rows.ray(*row);
        equations.iter().all(|form| form.at(class) == 0)
            && facets.iter().all(|form| form.at(class) >= 0)
            && edges.iter().all(|form| form.at(class) > 0)
            && class.iter().any(|&entry| entry != 0)
    };
    some.iter().copied().filter(is_on).collect()
}

impl Outcome {
    fn on(&self, rows: &Rows, face: &BoundaryFace, closed: bool) -> Outcome {
        let [given, missed] =
            [&self.given, &self.missed].map(|some| rows_on(rows, some, face, closed));
        Outcome { given, missed }
    }
}

impl Boundary<'_> {
    /// The confirmed larger faces that have this one, each as its formula there and its degree.
    pub fn inherited(&self, face: &BoundaryFace) -> impl Iterator<Item = (Quasipolynomial, usize)> {
        let has_it = |other: &&Face| {
            other.is_confirmed() && face.cone.rays().iter().all(|ray| other.cone.contains(ray))
        };
        self.larger
            .iter()
            .filter(has_it)
            .map(|other| (face.restrict(&other.formula), other.formula.degree()))
    }

    /// The verdict on a formula for a face of chamber `id`, given the rows `on` the closed face.
    pub fn judge(
        &self,
        on: &[RowId],
        (id, face): (ChamberId, &BoundaryFace),
        formula: Quasipolynomial,
    ) -> Face {
        let (rows, compiled) = (self.rows, Compiled::new(&formula));
        let (given, missed) =
            on.iter().partition(|&&row| compiled.gives(rows.class(row), rows.value(row)));
        let whole = Outcome { given, missed };
        let is = |known: Option<Quasipolynomial>| known.as_ref() == Some(&formula);
        let is_restricted = is(face.of_chamber());
        let by_theorem = if is_restricted && self.hypotheses.is_of_fano_type {
            Some(Basis::Restriction(id))
        } else {
            (is(face.over_point()) || self.hypotheses.is_regular && is(face.of_k3_fibre()))
                .then_some(Basis::Theory)
        };
        // Where the edges follow other formulae, their rows say nothing for this one or against it.
        let inner = whole.on(rows, face, false);
        let holds_on_edges = by_theorem.is_some() || self.excuses(&whole, None);
        let outcome = if holds_on_edges { &whole } else { &inner };
        let inherited: Vec<usize> = self
            .inherited(face)
            .filter(|(own, _)| *own == formula)
            .map(|(_, degree)| degree)
            .collect();
        let is_unfitted = is_restricted || is(face.of_k3_fibre()) || !inherited.is_empty();
        let basis = by_theorem.or_else(|| {
            let holds = inherited.contains(&face.degree)
                || is_unfitted && self.pins(face, &formula, outcome);
            holds.then_some(if is_restricted { Basis::Restriction(id) } else { Basis::Theory })
        });
        let count = outcome.given.len();
        let mut evidence = match basis {
            Some(basis) => Evidence { rows: count, predicted: count, ..Evidence::on(basis) },
            None => self.by_rows(face, &formula, outcome, &inner.given, holds_on_edges),
        };
        if !self.excuses(outcome, basis.is_none().then_some(evidence.predicted)) {
            evidence.doubts.push(Doubt::Contradicted { rows: outcome.missed.len() });
        }
        let closed = by_theorem.is_some()
            || holds_on_edges
                && (!evidence.doubts.is_empty() || self.holds_on_subfaces(face, &formula, &whole));
        Face {
            status: Status::after(&evidence),
            cone: face.cone.clone(),
            closed,
            formula,
            evidence,
        }
    }

    /// Whether the contradictions pass for wrong values. A fitted formula comes with its predictions.
    fn excuses(&self, Outcome { given, missed }: &Outcome, predicted: Option<usize>) -> bool {
        let is_wrong_elsewhere = self.rate.wrong > 0;
        let count = given
            .len()
            .max(LEAST_FACE_ROWS * usize::from(is_wrong_elsewhere && predicted.is_none()));
        missed.len() <= tolerated(count) && {
            let sorted = self.rate.sort(self.rows, missed, given, |_| false);
            let is_outweighed =
                predicted.is_none_or(|predicted| predicted >= FOR_FACE_SUSPECT * sorted.lone);
            (is_wrong_elsewhere || is_outweighed) && self.rate.excuses(self.rows, sorted, count)
        }
    }

    /// Whether a formula that holds inside a face holds on all its faces too.
    fn holds_on_subfaces(
        &self,
        face: &BoundaryFace,
        formula: &Quasipolynomial,
        whole: &Outcome,
    ) -> bool {
        let Some(subfaces) = face.subfaces(MAX_SUBFACES) else { return false };
        subfaces.iter().enumerate().all(|(place, subface)| {
            // Its classes are then big on the base of that larger face.
            let has_same_base = |larger: &BoundaryFace| {
                larger.degree == subface.degree
                    && subface.cone.rays().iter().all(|ray| larger.cone.contains(ray))
            };
            subfaces[..place].iter().chain([face]).any(has_same_base) || {
                let (own, outcome) =
                    (subface.restrict(formula), whole.on(self.rows, subface, true));
                subface
                    .over_point()
                    .map_or_else(|| self.pins(subface, &own, &outcome), |forced| forced == own)
                    && self.excuses(&outcome, None)
            }
        })
    }

    /// Whether a formula that was not fitted here is the only one of its kind that gives the rows.
    fn pins(&self, face: &BoundaryFace, formula: &Quasipolynomial, outcome: &Outcome) -> bool {
        let has_inner_row = !rows_on(self.rows, &outcome.given, face, false).is_empty();
        has_inner_row
            && on_base(face, formula).is_some_and(|(on_base, ansatz)| {
                let points = self.points(face, &on_base, &outcome.given, true);
                let support = Support::measure(&ansatz, points.len(), |place| &points[place]);
                support.missing == 0 && support.spread
            })
    }

    /// The distinct classes of some rows on the base, and the origin if it counts and has one section.
    fn points(
        &self,
        face: &BoundaryFace,
        on_base: &Quasipolynomial,
        some: &[RowId],
        closed: bool,
    ) -> Vec<Vec<i64>> {
        let origin = vector::zero(on_base.group().width());
        let origin = (closed && on_base.integer_at(&origin) == Some(Int::ONE)).then_some(origin);
        let images = some.iter().map(|&row| face.project(&self.rows.exact(row))).chain(origin);
        Vec::from_iter(images.filter_map(|class| vector::to_i64(&class)).collect::<BTreeSet<_>>())
    }

    /// What the rows say for a fitted formula. `inner` are the given rows that lie on no edge.
    fn by_rows(
        &self,
        face: &BoundaryFace,
        formula: &Quasipolynomial,
        Outcome { given, missed }: &Outcome,
        inner: &[RowId],
        closed: bool,
    ) -> Evidence {
        let rows = self.rows;
        let Some((on_base, ansatz)) = on_base(face, formula) else {
            return Evidence {
                doubts: vec![Doubt::Unlawful(Law::Shape)],
                ..Evidence::on(Basis::Undetermined)
            };
        };
        let points = self.points(face, &on_base, given, closed);
        let overruled = (missed.len() * points.len()).div_ceil(given.len().max(1));
        let mut support = Support::measure(&ansatz, points.len(), |place| &points[place]);
        if shortfall(&support, overruled).is_some() && is_over_smooth_base(face, formula) {
            // Only the scale of the base's intersection form is left to fit.
            let square = face.base_volume();
            let telling = given
                .iter()
                .filter(|&&row| !square.numerator_at(&rows.exact(row)).is_zero())
                .count();
            let (missing, predicted) = (usize::from(telling == 0), given.len().saturating_sub(1));
            support =
                Support { unknowns: 1, predicted, missing, redundant: telling > 1, ..support };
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
        // An edge may follow another formula, and a false one can join that to a single inner layer.
        let has_two_layers = |edge: &vector::Vector| {
            let mut levels = inner.iter().map(|&row| vector::dot_i64(edge, rows.class(row)));
            levels.next().is_some_and(|first| levels.any(|level| level != first))
        };
        let doubt = shortfall(&support, overruled).or_else(|| {
            (!face.edges().iter().all(has_two_layers) || !tests_periods())
                .then_some(Doubt::FewLayers)
        });
        evidence(&support, given.len(), doubt)
    }
}

/// A formula as one on the base, with the space of its like, unless it cannot be h0 there.
fn on_base(face: &BoundaryFace, formula: &Quasipolynomial) -> Option<(Quasipolynomial, Ansatz)> {
    let on_base = face.push_forward(formula).filter(|on_base| {
        face.pull_back(on_base).as_ref() == Some(formula)
            && on_base.degree() == face.degree
            && on_base.is_integer_valued()
            && face.grows_lawfully(formula)
    })?;
    let (shape, forms) =
        (FormulaShape::of_face(face.degree), linear::identity(on_base.group().rank));
    let ansatz = Ansatz::around(&on_base, shape, forms, |_| true);
    Some((on_base, ansatz))
}

/// Whether a formula is Riemann–Roch on the smooth base of an elliptic threefold.
fn is_over_smooth_base(face: &BoundaryFace, formula: &Quasipolynomial) -> bool {
    let Some(lower) = face.over_smooth_base().filter(|_| face.degree == 2) else { return false };
    let (square, middle) = (face.base_volume(), face.cone.interior_point());
    let [whole] = formula.pieces() else { return false };
    let top = whole - &lower.pieces()[0];
    top.scaled(&square.at(&middle)) == square.scaled(&top.at(&middle))
}
