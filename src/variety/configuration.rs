//! A complete intersection in a product of projective spaces, as its configuration matrix.

use super::basis::{BasisChoice, Coordinates};
use super::charges::width;
use crate::algebra::combinatorics::{binomial, choose};
use crate::algebra::{
    ClassGroup, Int, MAX_VARIABLES, Polynomial, Rational, Vector, linear, vector,
};
use crate::cohomology::Product;
use num_traits::{Signed, Zero};
use std::collections::BTreeMap;

/// A set of equations is one machine word.
const MAX_EQUATIONS: usize = 31;
const MAX_DEGREE: i64 = 31;
const MAX_TERMS: u64 = 200_000;

#[derive(Clone, Debug)]
pub struct Configuration {
    /// Of the factors.
    pub dimensions: Vec<usize>,
    /// For each equation, its degree in every factor. None is negative, and not all are zero.
    pub equations: Vec<Vec<i64>>,
    /// The hyperplane class of each factor, in the basis that is in use.
    pub hyperplanes: Vec<Vector>,
}

impl Configuration {
    /// One row for each factor: its dimension, then the degrees of the equations.
    pub fn new(rows: &[Vector]) -> Result<Configuration, String> {
        let columns = linear::transpose(rows, width(rows)?);
        let columns: Vec<Vec<i64>> =
            columns.iter().filter_map(|column| vector::to_i64(column)).collect();
        if rows.iter().flatten().any(Int::is_negative) || columns[0].contains(&0) {
            return Err(
                "a factor needs a positive dimension, and a degree cannot be negative".into()
            );
        }
        let dimensions: Vec<usize> =
            columns[0].iter().map(|&dimension| dimension as usize).collect();
        let (ambient, equations) = (dimensions.iter().sum::<usize>(), columns[1..].to_vec());
        let dimension = ambient as i64 - equations.len() as i64;
        if !(2..=4).contains(&dimension) {
            return Err(format!(
                "the configuration has dimension {dimension}, and 2 to 4 are supported"
            ));
        }
        if equations.len() > MAX_EQUATIONS {
            return Err(format!("at most {MAX_EQUATIONS} equations are supported"));
        }
        for (equation, number) in equations.iter().zip(1..) {
            if equation.iter().all(|&degree| degree == 0) {
                return Err(format!("equation {number} has degree zero"));
            }
            let terms =
                equation.iter().zip(&dimensions).map(|(&q, &n)| binomial(q as usize + n, n));
            if terms.fold(1, u64::saturating_mul) > MAX_TERMS
                || equation.iter().any(|&q| q > MAX_DEGREE)
            {
                return Err(format!(
                    "equation {number} passes degree {MAX_DEGREE} or {MAX_TERMS} terms"
                ));
            }
        }
        Ok(Configuration { dimensions, equations, hyperplanes: linear::identity(rows.len()) })
    }

    /// The degrees alone, with the dimensions that make the variety Calabi–Yau.
    pub fn calabi_yau(rows: &[Vector]) -> Result<Configuration, String> {
        let with_dimension =
            |row: &Vector| [&[row.iter().cloned().sum::<Int>() - Int::ONE], &row[..]].concat();
        width(rows)?;
        Configuration::new(&rows.iter().map(with_dimension).collect::<Vec<_>>())
    }

    pub fn group(&self) -> ClassGroup {
        ClassGroup::new(self.dimensions.len(), &[])
    }

    pub fn dimension(&self) -> usize {
        self.dimensions.iter().sum::<usize>() - self.equations.len()
    }

    /// In the hyperplane classes.
    pub fn canonical(&self) -> Vec<i64> {
        let entry = |(at, &n): (usize, &usize)| {
            self.equations.iter().map(|q| q[at]).sum::<i64>() - n as i64 - 1
        };
        self.dimensions.iter().enumerate().map(entry).collect()
    }

    /// Whether it has so few factors that polynomials in their hyperplane classes can be written.
    pub fn has_formulae(&self) -> bool {
        self.dimensions.len() <= MAX_VARIABLES
    }

    /// The class with these degrees in the factors, in the basis that is in use.
    pub fn class(&self, degrees: &[Int]) -> Vector {
        vector::combination(self.dimensions.len(), degrees, &self.hyperplanes)
    }

    /// As an engine takes it, with its χ.
    pub fn product(&self, euler: &Polynomial) -> Option<Product> {
        let forms = linear::transpose(
            &linear::unimodular_inverse(&self.hyperplanes)?,
            self.dimensions.len(),
        );
        let Configuration { dimensions, equations, .. } = self.clone();
        Some(Product { dimensions, equations, forms, euler: euler.clone() })
    }

    /// The pairs of coordinates that are the degrees in two factors whose exchange keeps the equations.
    pub fn exchanges(&self) -> Vec<(usize, usize)> {
        let rank = self.dimensions.len();
        let exchanged = |first: usize, second: usize| {
            let mut equations = self.equations.clone();
            equations.iter_mut().for_each(|degrees| degrees.swap(first, second));
            equations.sort();
            (self.dimensions[first], equations)
        };
        let pairs = (0..rank).flat_map(|second| (0..second).map(move |first| (first, second)));
        let is_plain = self.hyperplanes == linear::identity(rank);
        pairs
            .filter(|&(first, second)| {
                is_plain && exchanged(first, second) == exchanged(second, second)
            })
            .collect()
    }

    pub fn is_calabi_yau(&self) -> bool {
        self.canonical().iter().all(|&entry| entry == 0)
    }

    pub fn in_basis(&self, choice: &BasisChoice) -> Result<Configuration, String> {
        let coordinates = Coordinates::new(&self.group(), &self.hyperplanes, choice)?;
        let hyperplanes: Vec<Vector> =
            self.hyperplanes.iter().map(|class| coordinates.of(class)).collect();
        width(&hyperplanes)?;
        Ok(Configuration { hyperplanes, ..self.clone() })
    }

    /// χ in the hyperplane classes. In K-theory the variety is the product of `1 − O(−q)` over
    /// its equations, which is a sum of products of linear subspaces.
    pub fn euler(&self) -> Polynomial {
        let rank = self.dimensions.len();
        // By the dimension of the subspace in each factor.
        let mut class = BTreeMap::from([(self.dimensions.clone(), Int::ONE)]);
        for equation in &self.equations {
            let mut twisted = class.clone();
            for (at, &degree) in equation.iter().enumerate().filter(|pair| *pair.1 > 0) {
                for (subspace, weight) in std::mem::take(&mut twisted) {
                    for cuts in 0..=subspace[at].min(degree as usize) {
                        let mut smaller = subspace.clone();
                        smaller[at] -= cuts;
                        let sign = Int::from(-1).pow(cuts as u32);
                        *twisted.entry(smaller).or_default() +=
                            &weight * sign * choose(&degree.into(), cuts);
                    }
                }
            }
            twisted
                .into_iter()
                .for_each(|(subspace, weight)| *class.entry(subspace).or_default() -= weight);
            class.retain(|_, weight| !weight.is_zero());
        }
        class.into_iter().fold(Polynomial::zero(rank), |sum, (subspace, weight)| {
            let factors = subspace
                .iter()
                .enumerate()
                .map(|(at, &n)| Polynomial::binomial(rank, at, n as i64, n));
            let one = Polynomial::constant(rank, Int::ONE);
            &sum + &factors
                .fold(one, |product, factor| &product * &factor)
                .scaled(&Rational::from(weight))
        })
    }
}
