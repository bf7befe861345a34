//! Formulae and linear forms laid out for exact checks against many rows.

use super::{Int, MAX_DEGREE, Polynomial, Quasipolynomial, vector};
use num_traits::Signed;
use std::cmp::Ordering;

/// A linear form with machine coefficients. On a table's coordinates its value fits 128 bits.
#[derive(Clone, Debug)]
pub struct Form(Vec<i64>);

impl Form {
    pub fn new(form: &[Int]) -> Option<Form> {
        vector::to_i64(form).map(Form)
    }

    pub fn all(forms: &[Vec<Int>]) -> Option<Vec<Form>> {
        forms.iter().map(|form| Form::new(form)).collect()
    }

    pub fn coefficients(&self) -> &[i64] {
        &self.0
    }

    #[inline]
    pub fn at(&self, class: &[i64]) -> i128 {
        self.0
            .iter()
            .zip(class)
            .fold(0, |sum: i128, (&a, &b)| sum.wrapping_add(i128::from(a).wrapping_mul(b.into())))
    }
}

/// One monomial, as an earlier one times a variable, with its coefficient.
struct Step {
    degree: u8,
    variable: u8,
    coefficient: i64,
}

/// A polynomial's numerator in machine integers.
struct Program {
    constant: i64,
    steps: Vec<Step>,
    denominator: i64,
    /// No sum or product overflows while every coordinate is within this.
    radius: u64,
}

impl Program {
    fn new(polynomial: &Polynomial) -> Option<Program> {
        let terms = polynomial
            .numerators()
            .iter()
            .map(|(monomial, value)| Some((monomial.factors().collect(), value.to_i64()?)));
        let mut terms: Vec<(Vec<usize>, i64)> = terms.collect::<Option<_>>()?;
        terms.sort();
        let (mut constant, mut steps, mut path): (i64, Vec<Step>, &[usize]) = (0, Vec::new(), &[]);
        for (factors, coefficient) in &terms {
            let shared = path.iter().zip(factors).take_while(|(a, b)| a == b).count();
            steps.extend((shared..factors.len()).map(|depth| Step {
                degree: depth as u8 + 1,
                variable: factors[depth] as u8,
                coefficient: 0,
            }));
            *steps.last_mut().map_or(&mut constant, |step| &mut step.coefficient) = *coefficient;
            path = factors;
        }
        let weight: Int = polynomial.numerators().iter().map(|(_, value)| value.abs()).sum();
        let spare_bits = weight.to_i64()?.leading_zeros() - 1;
        let radius = 1 << (spare_bits / polynomial.degree().max(1) as u32).min(62);
        (polynomial.degree() <= MAX_DEGREE).then_some(Program {
            constant,
            steps,
            denominator: polynomial.denominator().to_i64()?,
            radius,
        })
    }

    #[inline]
    fn numerator(&self, class: &[i64]) -> Option<i64> {
        if class.iter().any(|coordinate| coordinate.unsigned_abs() > self.radius) {
            return None;
        }
        let (mut powers, mut sum) = ([1i64; MAX_DEGREE + 1], self.constant);
        for step in &self.steps {
            let degree = usize::from(step.degree);
            let power = powers[degree.wrapping_sub(1) & MAX_DEGREE]
                .wrapping_mul(class[usize::from(step.variable)]);
            powers[degree & MAX_DEGREE] = power;
            sum = sum.wrapping_add(power.wrapping_mul(step.coefficient));
        }
        Some(sum)
    }
}

/// A quasipolynomial that uses machine integers where a bound rules out overflow.
pub struct Compiled {
    formula: Quasipolynomial,
    programs: Vec<Option<Program>>,
}

impl Compiled {
    pub fn new(formula: &Quasipolynomial) -> Compiled {
        Compiled {
            formula: formula.clone(),
            programs: formula.pieces().iter().map(Program::new).collect(),
        }
    }

    pub fn formula(&self) -> &Quasipolynomial {
        &self.formula
    }

    /// The value on a class, if it is an integer.
    pub fn at(&self, class: &[i64]) -> Option<Int> {
        if let Some(program) = &self.programs[self.coset(class)]
            && let Some(numerator) = program.numerator(class)
        {
            let whole = numerator % program.denominator == 0;
            return whole.then(|| (numerator / program.denominator).into());
        }
        self.formula.integer_at(&vector::from_i64(class))
    }

    /// The sign of the value on a class.
    #[inline]
    pub fn sign(&self, class: &[i64]) -> Ordering {
        let coset = self.coset(class);
        match self.programs[coset].as_ref().and_then(|program| program.numerator(class)) {
            Some(numerator) => numerator.cmp(&0),
            None => {
                self.formula.pieces()[coset].numerator_at(&vector::from_i64(class)).cmp(&Int::ZERO)
            }
        }
    }

    #[inline]
    fn coset(&self, class: &[i64]) -> usize {
        if self.programs.len() == 1 { 0 } else { self.formula.period().coset_i64(class) }
    }

    /// Whether the formula takes exactly this value on a class.
    #[inline]
    pub fn gives(&self, class: &[i64], value: &Int) -> bool {
        let coset = self.coset(class);
        if let (Some(program), Some(value)) = (&self.programs[coset], value.to_i64())
            && let Some(numerator) = program.numerator(class)
        {
            return value.checked_mul(program.denominator) == Some(numerator);
        }
        let piece = &self.formula.pieces()[coset];
        piece.numerator_at(&vector::from_i64(class)) == value * piece.denominator()
    }
}
