//! Rule `walls`: the two sides differ as the theory allows, and rows beyond rule out other walls.
//!
//! A *witness* is a row beyond the wall that the far formula gives and the near one does not.

use super::ansatz::Ansatz;
use super::overdetermined::{for_suspects, shortfall};
use super::rows::{RowId, Rows, spread};
use super::support::Support;
use super::tested::TestedChamber;
use super::thresholds::{
    LAYER_SHARE, PREDICTIONS, RIVAL_MULTIPLE, TELLING_DEPTH, layer_rows, witnesses,
};
use crate::algebra::combinatorics::lexicographic;
use crate::algebra::{Form, Int, Vector, linear, vector};
use crate::mori::{Crossing, is_jump_term, wall_coordinates};
use crate::parallel;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Two claimed that meet along a facet, seen from one of them.
pub struct TestedWall {
    pub near: usize,
    pub far: usize,
    /// Positive on the near side.
    pub normal: Vector,
    pub crossing: Crossing,
    pub witnesses: Vec<RowId>,
}

/// Every lawful wall between the claimed, once from each side.
pub fn between(
    rows: &Rows,
    claimed: &[TestedChamber],
    is_overdue: &(dyn Fn() -> bool + Sync),
) -> Vec<TestedWall> {
    let mut sides: FxHashMap<&Vector, Vec<(usize, Vector)>> = FxHashMap::default();
    for (id, claim) in claimed.iter().enumerate() {
        for normal in claim.cone.facets() {
            sides.entry(normal).or_default().push((id, claim.cone.middle_of(normal)));
        }
    }
    let ids: Vec<usize> = (0..claimed.len()).collect();
    let found = parallel::map(&ids, 2000 + rows.len() / claimed.len().max(1), |&near| {
        let mut walls = Vec::new();
        for normal in claimed[near].cone.facets().iter().filter(|_| !is_overdue()) {
            let (outward, middle) = (vector::neg(normal), claimed[near].cone.middle_of(normal));
            for (far, other) in
                sides.get(&outward).into_iter().flatten().filter(|(far, _)| *far > near)
            {
                let (own, beyond) = (&claimed[near], &claimed[*far]);
                let is_inside = |claim: &TestedChamber, wall: &Vector, point: &Vector| {
                    let others = claim.cone.facets().iter().filter(|&facet| facet != wall);
                    others.into_iter().all(|facet| vector::dot(facet, point).is_positive())
                };
                if (is_inside(beyond, &outward, &middle) || is_inside(own, normal, other))
                    && let Some(crossing) = Crossing::between(&own.formula, &beyond.formula, normal)
                {
                    walls.push(TestedWall::new(
                        rows,
                        claimed,
                        (*far, near),
                        outward.clone(),
                        crossing.clone().reversed(),
                    ));
                    walls.push(TestedWall::new(
                        rows,
                        claimed,
                        (near, *far),
                        normal.clone(),
                        crossing,
                    ));
                }
            }
        }
        walls
    });
    found.into_iter().flatten().collect()
}

impl TestedWall {
    fn new(
        rows: &Rows,
        claimed: &[TestedChamber],
        (near, far): (usize, usize),
        normal: Vector,
        crossing: Crossing,
    ) -> TestedWall {
        let tests = claimed[far].tests(rows);
        let witnesses =
            tests.iter().copied().filter(|&row| !claimed[near].agrees(rows, row)).collect();
        TestedWall { near, far, normal, crossing, witnesses }
    }

    pub fn depth(&self, rows: &Rows, row: RowId) -> Int {
        -vector::dot_i64(&self.normal, rows.class(row))
    }

    /// The support for the far formula as the near one plus a jump of unknown coefficients, if that
    /// is over-determined. A jump has low degree along its wall, so it has few unknowns.
    pub fn determines_jump(&self, rows: &Rows, claimed: &[TestedChamber]) -> Option<Support> {
        let (near, far) = (&claimed[self.near].formula, &claimed[self.far]);
        if self.witnesses.len() < PREDICTIONS {
            return None;
        }
        let jump = far.formula.function().minus(near.function())?;
        let mut forms = wall_coordinates(&self.normal);
        let dual = linear::transpose(&linear::unimodular_inverse(&forms)?, rows.rank());
        let pieces: Vec<_> = jump.pieces().iter().map(|piece| piece.on_span(&dual)).collect();
        let monomials = || pieces.iter().flat_map(|piece| piece.numerators()).map(|term| term.0);
        let along = monomials().map(|monomial| monomial.degree() - monomial.exponent(0)).max()?;
        let order = monomials().map(|monomial| monomial.exponent(0)).min()?.min(1);
        forms.truncate(if along == 0 { 1 } else { rows.rank() });
        let ansatz = Ansatz::around(&jump, near.shape, forms, |monomial| {
            is_jump_term(monomial, near.shape, along, order)
        });
        let mut beyond = far.tests(rows).into_owned();
        beyond.retain(|&row| self.depth(rows, row) >= Int::from(order));
        let mut support =
            Support::measure(&ansatz, beyond.len(), |place| rows.class(beyond[place]));
        // The wall's own equation was fitted too.
        support.unknowns += rows.rank() - 1;
        support.predicted = beyond.len().saturating_sub(support.unknowns);
        shortfall(&support, for_suspects(rows, far, &support)).is_none().then_some(support)
    }

    /// Whether it is a flop whose witnesses lie in one hyperplane. There the curves of two walls can
    /// have one degree, and pass for those of one.
    pub fn could_be_two_flops(&self, rows: &Rows) -> bool {
        let classes = spread(&self.witnesses, usize::MAX).map(|row| rows.class(row));
        matches!(self.crossing, Crossing::Flop(_)) && !have_full_rank(rows.rank(), classes)
    }

    /// Whether the witnesses show that a class is contracted here, and no curves are flopped.
    ///
    /// On the first layer, a reflection is just what subtracting the class would be.
    pub fn shows_contraction(
        &self,
        rows: &Rows,
        claimed: &[TestedChamber],
        class: &Vector,
    ) -> bool {
        let near = &claimed[self.near].formula;
        let has_sections = rows.find(class).is_some_and(|row| rows.is_effective(row));
        let rules_out_flop = || {
            let mut gains = BTreeMap::new();
            self.witnesses.iter().any(|&row| {
                let gain = near.compiled.at(rows.class(row)).map(|value| rows.value(row) - value);
                gain.as_ref().is_none_or(Int::is_negative)
                    || *gains.entry(self.depth(rows, row)).or_insert(gain.clone()) != gain
            })
        };
        near.can_be_exceptional(&self.normal, class)
            && self.witnesses.len() >= PREDICTIONS
            && (has_sections
                || near.is_periodless_threefold()
                    && rows_span(rows, &self.witnesses)
                    && rules_out_flop())
    }

    /// Whether no other class on the ray of a contracted one would give the same rows.
    pub fn singles_out(&self, rows: &Rows, claimed: &[TestedChamber], class: &Vector) -> bool {
        let (near, far) = (&claimed[self.near].formula, &claimed[self.far]);
        let ray = vector::primitive(class[..rows.rank()].to_vec());
        let size = vector::content(&class[..rows.rank()]).to_i64().unwrap_or(1);
        let is_on_ray = |row: &RowId| vector::primitive(vector::from_i64(rows.ray(*row))) == ray;
        let on_ray: Vec<RowId> = far.boundary.iter().copied().filter(is_on_ray).collect();
        let gives_ray = |rival: &Vector| {
            let multiples = rows.group.quotient(std::slice::from_ref(rival));
            on_ray.iter().all(|&row| multiples.kills(&rows.exact(row)) == rows.is_effective(row))
        };
        let gives_rows = |rival: &Vector| {
            let height = -vector::dot(&self.normal, rival);
            spread(&far.given, usize::MAX).all(|row| {
                let mut landing = rows.exact(row);
                vector::add_multiple(
                    &mut landing,
                    &-self.depth(rows, row).div_ceil(&height),
                    rival,
                );
                near.function().integer_at(&landing).as_ref() == Some(rows.value(row))
            })
        };
        let residues = rows.table.torsion().iter().map(|&order| (0, i64::from(order) - 1));
        let mut rivals = lexicographic(
            [(1, RIVAL_MULTIPLE * size)].into_iter().chain(residues).collect(),
        )
        .map(|each| [vector::scale(&each[0].into(), &ray), vector::from_i64(&each[1..])].concat());
        !rivals.any(|rival| {
            rival != *class
                && near.can_be_exceptional(&self.normal, &rival)
                && gives_ray(&rival)
                && gives_rows(&rival)
        })
    }
}

/// Whether some witnesses are too many, and too widely spread, to suit a wall in another place.
fn span(rank: usize, some: &[&[i64]]) -> bool {
    some.len() >= witnesses(rank) && have_full_rank(rank, spread(some, usize::MAX))
}

/// Whether some classes lie in no hyperplane. It reads no more of them than it must.
fn have_full_rank<'c>(rank: usize, mut classes: impl Iterator<Item = &'c [i64]>) -> bool {
    let mut basis: Vec<Vector> = Vec::new();
    classes.any(|class| {
        basis.push(vector::from_i64(&class[..rank]));
        basis = linear::hermite(std::mem::take(&mut basis));
        basis.len() == rank
    })
}

fn rows_span(rows: &Rows, some: &[RowId]) -> bool {
    span(rows.rank(), &some.iter().map(|&row| rows.class(row)).collect::<Vec<_>>())
}

/// The rows that over-determine a flop, if those beyond some of its walls do.
///
/// Its curves have the same numbers on every wall in their hyperplane, so all those rows count.
/// Two layers fix the two sums; the first alone says nothing of the curves of degree 1.
///
/// `beyond` gives the classes that test the formula of a claim.
pub fn show_flop(
    rank: usize,
    walls: &[&TestedWall],
    beyond: impl Fn(usize) -> Vec<Vec<i64>>,
) -> Option<usize> {
    let (mut deep, mut layers) = (Vec::new(), BTreeMap::<i128, usize>::new());
    for wall in walls {
        let outward = Form::new(&vector::neg(&wall.normal))?;
        for class in beyond(wall.far) {
            let depth = outward.at(&class);
            *layers.entry(depth).or_default() += 1;
            deep.extend((depth >= TELLING_DEPTH).then_some(class));
        }
    }
    deep.sort_unstable();
    deep.dedup();
    layers.retain(|&depth, _| depth > 0);
    let beyond: usize = layers.values().sum();
    let is_redundant =
        layers.len() > 2 || layers.len() == 2 && layers.values().all(|&count| count > 1);
    (is_redundant
        && span(rank, &deep.iter().map(Vec::as_slice).collect::<Vec<_>>())
        && beyond >= witnesses(rank) + PREDICTIONS)
        .then_some(beyond)
}

/// The rows that show a facet of a smooth threefold although no formula is known beyond it: the
/// first layer on which the formula fails, if it fails there by one constant.
pub fn constant_jump(rows: &Rows, claim: &TestedChamber, inward: &Vector) -> Option<usize> {
    let formula = Some(&claim.formula).filter(|formula| formula.is_periodless_threefold())?;
    let others = claim.cone.facets().iter().filter(|&normal| normal != inward).cloned();
    let forms = Form::all(&[vector::neg(inward)].into_iter().chain(others).collect::<Vec<_>>())?;
    let mut layers: BTreeMap<i128, BTreeMap<Int, Vec<RowId>>> = BTreeMap::new();
    for row in rows.within(&forms, 1) {
        let depth = forms[0].at(rows.class(row));
        if depth <= i128::from(formula.overshoot()) + 1 && rows.is_effective(row) {
            let gain = rows.value(row) - formula.compiled.at(rows.class(row))?;
            layers.entry(depth).or_default().entry(gain).or_default().push(row);
        }
    }
    for (depth, (&found, gains)) in (1..).zip(&layers) {
        let (gain, level) = gains.iter().max_by_key(|(_, level)| level.len())?;
        // The rest of the layer may lie beyond the next walls.
        if found != depth || LAYER_SHARE * level.len() < gains.values().map(Vec::len).sum::<usize>()
        {
            return None;
        }
        if !gain.is_zero() {
            let is_ample = level.len() >= layer_rows(rows.rank(), formula.shape.degree);
            return (is_ample && rows_span(rows, level)).then_some(level.len());
        }
    }
    None
}
