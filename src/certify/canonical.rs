//! Rule `canonical`: what the canonical class, read off the formulae, says of the theory's hypotheses.
//!
//! On a variety of Calabi–Yau type, −K is the class of an effective divisor whose coefficients
//! are below 1. The variety is of Fano type just if that class is also big.

use crate::algebra::{Int, Rational, Vector, vector};
use crate::model::{Chamber, Model};
use crate::mori::{Zariski, anticanonical};
use num_integer::Integer;
use num_traits::Signed;

/// The least integral multiple of −K, and the factor, if a certain movable formula shows it.
fn multiple_of_anticanonical(model: &Model) -> Option<(Vector, Int)> {
    let is_movable =
        |chamber: &&Chamber| chamber.exceptional.is_empty() && chamber.certain_cone().is_some();
    let chamber = model.chambers.iter().find(is_movable).filter(|_| !model.calabi_yau)?;
    let class = anticanonical(&chamber.formula, model.dimension?)?;
    let factor = class.iter().fold(Int::ONE, |factor, entry| factor.lcm(entry.denom()));
    let whole = |entry: &Rational| (entry * &factor).to_integer();
    Some((class.iter().map(whole).collect(), factor))
}

/// Whether the certain formulae show that the variety is not of Calabi–Yau type. Then no vanishing
/// theorem carries them from the rows to other classes.
pub fn excludes_calabi_yau_type(model: &Model) -> bool {
    let Some(dimension) = model.dimension.filter(|_| !model.calabi_yau) else { return false };
    // The terms of degree d − 1 are a positive multiple of −K·D^(d−1).
    let is_negative_on_nef = |chamber: &Chamber| {
        let degree = chamber.formula.pieces()[0].homogeneous_part(dimension - 1);
        chamber.certain_cone().is_some_and(|cone| {
            let middle = cone.interior_point();
            cone.rays()
                .iter()
                .chain([&middle])
                .any(|class| degree.numerator_at(class).is_negative())
        })
    };
    let is_no_boundary = |(class, factor): (Vector, Int)| {
        let holders = model.confirmed().filter(|(_, chamber)| chamber.cone.contains(&class));
        let mut coefficients =
            holders.flat_map(|(_, own)| Zariski::of_chamber(&own.cone, &own.exceptional)).flatten();
        model.outer_forms().any(|form| vector::dot(form, &class).is_negative())
            || coefficients
                .any(|each| vector::dot(&each.form, &class) >= &factor * each.denominator)
    };
    model.chambers.iter().any(is_negative_on_nef)
        || multiple_of_anticanonical(model).is_some_and(is_no_boundary)
}

/// Whether −K is a big class of a confirmed chamber, and χ(O) is 1, as on a variety of Fano type.
pub fn is_of_fano_type(model: &Model) -> bool {
    let (Some((class, _)), Some(dimension)) = (multiple_of_anticanonical(model), model.dimension)
    else {
        return false;
    };
    let origin = vector::zero(model.class_group.width());
    model.confirmed().any(|(_, own)| own.cone.contains(&class) && own.is_big(&class, dimension))
        && model.confirmed().all(|(_, own)| own.formula.integer_at(&origin) == Some(Int::ONE))
}
