//! A chamber's minimal model: its class group, and its intersection numbers by Riemann–Roch,
//! `χ(D) = D^d/d! − K·D^(d−1)/(2(d−1)!) + ...`, which on a Calabi–Yau threefold is
//! `D³/6 + c2·D/12`.

use super::shared::marked;
use crate::algebra::{Character, Int, Monomial, Polynomial, Rational, Vector, vector};
use crate::model::{
    Chamber, ChamberReading, ContractedGroup, Intersections, Mark, Model, Subtraction,
};
use num_integer::Integer;
use num_traits::{Signed, Zero};

pub fn read(
    model: &Model,
    dimension: usize,
    chamber: &Chamber,
    subtraction: Option<Subtraction>,
) -> ChamberReading {
    let (group, formula, is_sure) = (&model.class_group, &chamber.formula, chamber.is_confirmed());
    let invariant = formula.invariant_lattice().into_iter().map(|class| group.reduce(class));
    let invariant = invariant.filter(|class| !vector::is_zero(class)).collect();
    let quotient = group.quotient(&chamber.exceptional);
    let contraction = ContractedGroup {
        class_group: quotient.group(),
        torsion: quotient.torsion,
        free: quotient.free,
    };
    let contraction = oriented(contraction, chamber);
    let terms = |degree: usize, factor: Int| {
        formula.pieces()[0].homogeneous_part(degree).scaled(&Rational::from(factor))
    };
    let intersections = Intersections {
        numbers: polarised(&terms(dimension, Int::ONE)),
        canonical: terms(dimension - 1, factorial(dimension - 1) * Int::from(-2)),
        second_chern: (model.calabi_yau && dimension == 3).then(|| terms(1, 12.into())),
        singular: chamber.period_index() > 1,
    };
    ChamberReading {
        invariant: marked(is_sure, Mark::Verified, invariant),
        contraction: marked(is_sure, Mark::Interpretation, contraction),
        volume: marked(is_sure, Mark::Verified, formula.volume(dimension)),
        intersections: marked(is_sure, Mark::Interpretation, intersections),
        subtraction,
    }
}

/// In Picard rank 1, makes the chamber's movable ray positive, and free of torsion if it can be.
fn oriented(mut contraction: ContractedGroup, chamber: &Chamber) -> ContractedGroup {
    let [form] = contraction.free.as_mut_slice() else { return contraction };
    let is_movable = |ray: &&Vector| !vector::dot(form, ray).is_zero();
    let Some(ray) = chamber.rays().iter().find(is_movable) else { return contraction };
    if vector::dot(form, ray).is_negative() {
        *form = vector::neg(form);
    }
    for character in &mut contraction.torsion {
        let bezout = vector::dot(form, ray).extended_gcd(&character.order);
        let (multiple, rest) = character.at(ray).div_rem(&bezout.gcd);
        if rest.is_zero() {
            let mut shifted = character.form.clone();
            vector::add_multiple(&mut shifted, &-(multiple * bezout.x), form);
            *character = Character::new(&shifted, &character.order);
        }
    }
    contraction
}

fn factorial(number: usize) -> Int {
    (1..=number).map(Int::from).product()
}

/// The intersection numbers behind `D^d/d!`: each coefficient times its exponents' factorials.
fn polarised(top: &Polynomial) -> Polynomial {
    let number = |(monomial, value): &(Monomial, Int)| {
        let weights = (0..top.variables()).map(|axis| factorial(monomial.exponent(axis)));
        (*monomial, value * weights.product::<Int>())
    };
    let terms = top.numerators().iter().map(number).collect();
    Polynomial::new(top.variables(), terms, top.denominator().clone())
}
