//! The birational automorphisms that a fibration by curves of genus one gives.
//!
//! On the generic fibre, a class v of degree 0 gives the translation `x ↦ x + v`, and a class v of
//! degree 2 the inversion `x ↦ v − x`. They take D to `±D + (D·f) v`, up to vertical divisors. On a
//! Calabi–Yau threefold they are isomorphisms in codimension one, and so keep h0.

use super::{BaseFormula, ChamberData, across};
use crate::algebra::{Automorphism, ClassGroup, Int, Vector, linear, transform, vector};
use num_traits::Zero;

impl ChamberData {
    /// Whether a map acts as one of these does, for the fibration over a surface that has some
    /// formula, and of which `class` is big on the base. `primes` are further prime divisors.
    pub fn is_fibrewise(
        &self,
        map: &Automorphism,
        (base, class): (&BaseFormula, &Vector),
        primes: &[Vector],
    ) -> bool {
        let (rank, square) = (self.rank(), self.at(class).square(class));
        // D² is L² fibres, and the formula has L².
        let (fibre, fibres) = (vector::primitive(square.clone()), base.formula.volume(2).at(class));
        let Some(index) = (!fibres.is_zero())
            .then(|| fibres.recip() * vector::content(&square))
            .filter(|own| own.is_integer())
        else {
            return false;
        };
        let is_vertical = |own: &&Vector| vector::dot(&fibre, own).is_zero();
        let components: Vec<Vector> =
            self.divisors().into_iter().chain(primes).filter(is_vertical).cloned().collect();
        let (pulled_back, units) = (linear::kernel(&base.equations, rank), linear::identity(rank));
        let image = |class: &Vector| transform(&map.images, class);
        let vertical = [&pulled_back[..], &components].concat();
        let multiples = units.iter().map(|unit| vector::scale(&index.to_integer(), unit));
        let [generic, divided] =
            [vertical.clone(), vertical.into_iter().chain(multiples).collect()]
                .map(|own| ClassGroup::new(rank, &[]).quotient(&own));
        let acts_with = |sign: Int| {
            let moved = |class: &Vector| vector::sub(&image(class), &vector::scale(&sign, class));
            let step = moved(&across(&fibre));
            let is_step = |(unit, degree): (&Vector, &Int)| {
                generic.kills(&vector::sub(&moved(unit), &vector::scale(degree, &step)))
            };
            divided.kills(&step) && units.iter().zip(&fibre).all(is_step)
        };
        pulled_back.iter().all(|own| image(own) == *own)
            && components.iter().all(|own| components.contains(&image(own)))
            && [1, -1].map(Int::from).into_iter().any(acts_with)
    }
}
