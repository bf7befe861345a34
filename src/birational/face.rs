//! A face of the effective cone: its sections come from the base of an Iitaka fibration.

use super::shared::marked;
use crate::algebra::{
    Chart, Cone, Int, Period, Polynomial, Quasipolynomial, Rational, Vector, linear, vector,
};
use crate::model::{Base, Face, FaceReading, Mark};
use num_traits::Signed;

pub fn read(face: &Face) -> FaceReading {
    let is_sure = face.is_confirmed();
    let chart = Chart::new(face.formula.group(), face.cone.equations());
    let formula = chart.restrict(&face.formula);
    let rays: Vec<Vector> = face.cone.rays().iter().map(|ray| chart.coordinates(ray)).collect();
    let dimension = (!formula.is_zero()).then(|| formula.degree());
    let base = dimension.and_then(|dimension| base(&formula, dimension, &rays));
    FaceReading {
        iitaka_dimension: marked(is_sure, Mark::Verified, dimension),
        holes: marked(is_sure, Mark::Verified, holes(face, &chart)),
        base: base.map(|base| marked(is_sure, Mark::Interpretation, base)),
    }
}

/// The cosets of the formula's period that meet the face's span and have no sections there.
fn holes(face: &Face, chart: &Chart) -> Vec<Vector> {
    let (group, period) = (face.formula.group(), face.formula.period());
    let characters = period.characters().iter().map(|character| character.pull_back(&chart.basis));
    let characters: Vec<_> = characters.collect();
    let within = Period::kernel_of(&chart.group, &characters);
    let classes = within.iter().flat_map(|within| within.representatives());
    let cosets = classes
        .map(|class| period.coset(&vector::combination(group.width(), &class, &chart.basis)));
    let span = &chart.basis[..chart.group.rank];
    let empty = cosets.filter(|&coset| face.formula.pieces()[coset].on_span(span).is_zero());
    let mut holes: Vec<Vector> = empty.map(|coset| period.residues(coset)).collect();
    holes.sort();
    holes
}

/// Recognises a point, a projective space or a Hirzebruch surface by its h0.
fn base(formula: &Quasipolynomial, dimension: usize, rays: &[Vector]) -> Option<Base> {
    if dimension == 0 {
        return Some(Base::Point);
    }
    let [polynomial] = formula.pieces() else { return None };
    let picard = formula.group().quotient(&formula.invariant_lattice());
    let on_base = polynomial.on_span(&picard.lifts[..picard.free.len()]);
    let nef = Cone::from_rays(picard.free.len(), rays.iter().map(|ray| picard.project(ray)));
    match nef.rays() {
        [_] if picard.free.len() == 1 => {
            let is_binomial = on_base.on_span(nef.rays()) == sections_of_space(dimension);
            is_binomial.then_some(Base::ProjectiveSpace(dimension))
        }
        [first, second] if picard.free.len() == 2 && dimension == 2 => {
            linear::unimodular_inverse(nef.rays())?;
            let frames = [[first.clone(), second.clone()], [second.clone(), first.clone()]];
            frames.iter().find_map(|frame| hirzebruch(&on_base.on_span(frame)))
        }
        _ => None,
    }
}

/// The binomial coefficient `(x + n choose n)`.
fn sections_of_space(dimension: usize) -> Polynomial {
    let factor = |k: usize| Polynomial::affine(&[Int::ONE], k.into(), k.into());
    (1..=dimension).fold(Polynomial::constant(1, Int::ONE), |product, k| &product * &factor(k))
}

/// On `F_n`, `x` fibres and `y` positive sections have `(y + 1)(x + 1 + n y / 2)` sections.
fn hirzebruch(polynomial: &Polynomial) -> Option<Base> {
    let of_section = polynomial.at(&[Int::ZERO, Int::ONE]) - Rational::from(Int::from(2));
    let degree = Some(of_section.to_integer()).filter(|degree| !degree.is_negative())?;
    let expected = &Polynomial::affine(&[Int::ZERO, Int::ONE], Int::ONE, Int::ONE)
        * &Polynomial::affine(&[2.into(), degree.clone()], 2.into(), 2.into());
    let degree = degree.to_i64().filter(|_| *polynomial == expected)?;
    Some(Base::Hirzebruch(degree.unsigned_abs()))
}
