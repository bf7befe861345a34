//! The formula of one chamber: the Euler characteristic of that chamber's model.
//!
//! By the paper's section "Contraction", it gives h0 on the big classes of the closed chamber.

use crate::algebra::{
    Compiled, Int, Monomial, Polynomial, Quasipolynomial, Rational, Vector, linear,
};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::cmp::Ordering;

/// What the theory says of a formula before any row is seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FormulaShape {
    pub degree: usize,
    /// The highest degree whose terms may be periodic.
    pub periodic_degree: Option<usize>,
    /// Whether `Q(−D) = (−1)^degree Q(D)`.
    pub parity: bool,
}

impl FormulaShape {
    /// On a chamber, the two top degrees are not periodic.
    pub fn of_chamber(dimension: usize, calabi_yau: bool) -> FormulaShape {
        FormulaShape {
            degree: dimension,
            periodic_degree: dimension.checked_sub(2),
            parity: calabi_yau,
        }
    }

    /// On a boundary face there may be holes, so any term may be periodic.
    pub fn of_face(degree: usize) -> FormulaShape {
        FormulaShape { degree, periodic_degree: Some(degree), parity: false }
    }
}

/// A quasipolynomial with the classes that its model contracts.
pub struct ChamberFormula {
    pub compiled: Compiled,
    pub shape: FormulaShape,
    /// D^d.
    pub volume: Polynomial,
    /// Sorted.
    pub exceptional: Vec<Vector>,
    compiled_volume: Compiled,
}

impl ChamberFormula {
    pub fn new(
        function: &Quasipolynomial,
        shape: FormulaShape,
        mut exceptional: Vec<Vector>,
    ) -> ChamberFormula {
        exceptional.sort();
        let volume = function.volume(shape.degree);
        let compiled_volume =
            Compiled::new(&Quasipolynomial::polynomial(function.group(), volume.clone()));
        ChamberFormula {
            compiled: Compiled::new(function),
            shape,
            volume,
            exceptional,
            compiled_volume,
        }
    }

    pub fn function(&self) -> &Quasipolynomial {
        self.compiled.formula()
    }

    pub fn is_movable(&self) -> bool {
        self.exceptional.is_empty()
    }

    /// Whether it is a polynomial with the parity of a Calabi–Yau threefold, on a movable chamber.
    /// A smooth one has such a formula, and the walls of one are taken to follow its laws.
    pub fn is_periodless_threefold(&self) -> bool {
        self.shape.parity
            && self.shape.degree == 3
            && self.is_movable()
            && self.function().period().index() == 1
    }

    #[inline]
    pub fn gives(&self, class: &[i64], value: &Int) -> bool {
        self.compiled.gives(class, value)
    }

    #[inline]
    pub fn volume_sign(&self, class: &[i64]) -> Ordering {
        self.compiled_volume.sign(class)
    }

    pub fn is_big(&self, class: &[Int]) -> bool {
        self.volume.numerator_at(class).is_positive()
    }

    /// The most layers beyond a wall on which the formula can still be right.
    ///
    /// O(−s) has no cohomology on P^k for s ≤ k, and a contraction's fibres have k < d.
    /// On a singular model the fibres are weighted, by at most the period.
    pub fn overshoot(&self) -> i64 {
        let last = self.function().period().characters().last();
        let exponent = last.and_then(|character| character.order.to_i64()).unwrap_or(1);
        (exponent * self.shape.degree as i64 - 1).max(1)
    }

    pub fn vanishes_on(&self, normal: &[Int]) -> bool {
        vanishes_on(&self.volume, normal)
    }
}

/// Whether a form is zero on a hyperplane.
pub fn vanishes_on(form: &Polynomial, normal: &[Int]) -> bool {
    let basis = linear::kernel(&[normal.to_vec()], normal.len());
    let points = Monomial::simplex(&basis, normal.len(), form.degree());
    points.iter().all(|point| form.numerator_at(point).is_zero())
}

/// The free coordinates of −K, read off the formula of a movable chamber.
///
/// By Riemann–Roch, the terms of degree d − 1 are the derivative of the top ones along −K/2. There
/// is no answer if no class of the formula's group, or more than one, has that derivative.
pub fn anticanonical(formula: &Quasipolynomial, dimension: usize) -> Option<Vec<Rational>> {
    let (rank, euler) = (formula.group().rank, &formula.pieces()[0]);
    let (top, next) = (euler.homogeneous_part(dimension), euler.homogeneous_part(dimension - 1));
    let common = top.denominator().lcm(next.denominator());
    let monomials = Monomial::all(rank, dimension - 1);
    let entries = |form: &Polynomial| -> Vector {
        monomials.iter().map(|&own| (form.coefficient(own) * &common).to_integer()).collect()
    };
    let slopes: Vec<Vector> =
        linear::identity(rank).iter().map(|axis| entries(&top.derivative(axis))).collect();
    let slopes = Some(slopes).filter(|slopes| linear::rank(slopes) == rank)?;
    linear::coordinates(&slopes, &entries(&(&next + &next)))
}
