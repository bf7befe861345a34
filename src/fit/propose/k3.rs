//! The lattice of a K3 surface, read off the formula 2 + D²/2 of its nef cone.

use super::sample::Sample;
use super::seed::Seed;
use crate::algebra::{Hyperbolic, Int, Vector, linear, vector};
use crate::certify::LatticeClaim;
use crate::model::K3Lattice;
use crate::mori::{FormulaShape, nef_cone};

/// The smallest classes that are tried as the ample one.
const AMPLE_TRIALS: usize = 200;

/// The claim; and if the nef cone is polyhedral, its facets and its curves.
pub fn propose(sample: &Sample, seed: &Seed) -> Option<(LatticeClaim, Option<[Vec<Vector>; 2]>)> {
    let (formula, rank) = (&seed.formula, sample.rank());
    let is_k3 = formula.shape == FormulaShape::of_chamber(2, true)
        && sample.rows.group.torsion.is_empty()
        && formula.is_movable()
        && formula.function().period().index() == 1
        && formula.function().integer_at(&vector::zero(rank)) == Some(2.into());
    let halved = |slope: Vector| slope.iter().map(|entry| entry / Int::from(2)).collect();
    let form: Vec<Vector> =
        linear::identity(rank).iter().map(|unit| halved(formula.volume.gradient(unit))).collect();
    // The formula holds one layer beyond a wall but not two, so a class is nef if it holds on its double.
    let is_given = |class: &Vector| {
        sample
            .rows
            .find(class)
            .is_some_and(|row| formula.gives(sample.rows.class(row), sample.rows.value(row)))
    };
    let small = sample.effective.iter().map(|&row| sample.rows.exact(row));
    let nef = small.filter(|class| {
        formula.is_big(class) && is_given(class) && is_given(&vector::add(class, class))
    });
    let middle = vector::primitive(
        seed.core.iter().fold(vector::zero(rank), |sum, class| vector::add(&sum, class)),
    );
    let is_off_mirrors =
        |inner: &Vector| Hyperbolic { form: &form, inner }.walls(&Int::ZERO, usize::MAX).is_some();
    let ample = is_k3.then(|| {
        nef.take(if seed.core.len() > 1 { AMPLE_TRIALS } else { 0 })
            .chain([middle])
            .find(is_off_mirrors)
    })??;
    let lattice = K3Lattice::new(&form, &ample)?;
    let cone = lattice.polyhedral.then(|| nef_cone(lattice.space(), &lattice.curves)).flatten();
    Some((LatticeClaim { form, ample }, cone.map(|cone| [cone.facets().to_vec(), lattice.curves])))
}
