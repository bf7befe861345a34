//! Maps of the class group, and irrational rays.

use super::{Expr, Notation, Symbol, Term};
use crate::algebra::{Int, Vector, linear, vector};
use crate::model::{ContractedGroup, Floor, FloorForm, QuadraticRay, Subtraction};
use num_traits::{Signed, Zero};

impl Notation {
    /// The general class and its image: `(a, b) ↦ (b, a)`.
    pub fn mapping(&self, image: Expr) -> Expr {
        self.coordinates().related(Symbol::MapsTo, image)
    }

    /// The image under the map that sends the first basis vectors to `images`, and keeps the rest.
    pub fn image(&self, images: &[Vector]) -> Expr {
        let forms = linear::transpose(images, images.len());
        let kept = (images.len()..self.names.len()).map(|axis| self.variable(axis));
        Expr::Tuple(forms.iter().map(|form| self.linear(form)).chain(kept).collect())
    }

    /// The class on the contracted model: `(a, (a − b) mod 2)`.
    pub fn pushforward(&self, contraction: &ContractedGroup) -> Expr {
        let free = contraction.free.iter().map(|form| self.linear(form));
        let torsion = contraction.torsion.iter().map(|character| self.residue(character));
        Expr::tuple_or_single(free.chain(torsion).collect())
    }

    /// The class after one step of subtraction: `(⌊7b/3⌋, b)`.
    pub fn first_step(&self, subtraction: &Subtraction) -> Expr {
        Expr::Tuple(subtraction.floor_forms().iter().map(|form| self.floor_form(form)).collect())
    }

    fn floor_form(&self, FloorForm { linear, floors }: &FloorForm) -> Expr {
        let rounded = |Floor { multiple, form, denominator }: &Floor| {
            let quotient = |form: &[Int]| Box::new(self.linear(form).over(denominator));
            // ⌊−x⌋ = −⌈x⌉ saves a sign.
            if form.iter().any(Signed::is_positive) {
                Term::new(&multiple.clone().into(), vec![Expr::Floor(quotient(form))])
            } else {
                Term::new(&(-multiple).into(), vec![Expr::Ceiling(quotient(&vector::neg(form)))])
            }
        };
        let whole = (!vector::is_zero(linear)).then(|| self.linear(linear).into_terms());
        Expr::sum(whole.into_iter().flatten().chain(floors.iter().map(rounded)).collect())
    }
}

impl Expr {
    /// A tuple, without its brackets if it has one entry.
    pub fn tuple_or_single(mut entries: Vec<Expr>) -> Expr {
        match entries.len() {
            0 => Expr::Number(Int::ZERO),
            1 => entries.remove(0),
            _ => Expr::Tuple(entries),
        }
    }

    /// `(−1, 3 + 2√2)`.
    pub fn quadratic_ray(ray: &QuadraticRay) -> Expr {
        let entry = |(rational, irrational): (&Int, &Int)| {
            let parts = [(rational, vec![]), (irrational, vec![Expr::Root(ray.radicand.clone())])];
            let present = parts.into_iter().filter(|(value, _)| !value.is_zero());
            Expr::sum(present.map(|(value, root)| Term::new(&value.clone().into(), root)).collect())
        };
        Expr::Tuple(ray.rational.iter().zip(&ray.irrational).map(entry).collect())
    }
}
