//! Polynomials with rational coefficients, kept as integers over one denominator.

use super::{Int, Rational, vector};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

pub const MAX_VARIABLES: usize = 16;
/// Inputs stay within this degree, so the product of two fits an exponent's four bits.
pub const MAX_DEGREE: usize = 7;

/// Exponents packed four bits each, first variable highest: the order is lexicographic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial(u64);

impl Monomial {
    pub const ONE: Monomial = Monomial(0);

    pub fn variable(index: usize) -> Monomial {
        Monomial(1 << (60 - 4 * index))
    }

    #[inline]
    pub fn exponent(self, index: usize) -> usize {
        (self.0 >> (60 - 4 * index) & 15) as usize
    }

    pub fn degree(self) -> usize {
        self.factors().count()
    }

    /// The variables with multiplicity, in order.
    #[inline]
    pub fn factors(self) -> impl Iterator<Item = usize> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let index = (rest.0 != 0).then(|| rest.0.leading_zeros() as usize / 4)?;
            rest.0 -= Monomial::variable(index).0;
            Some(index)
        })
    }

    pub fn times(self, other: Monomial) -> Monomial {
        Monomial(self.0 + other.0)
    }

    /// The points that weigh some vectors by the exponents of the monomials of one degree.
    /// A form of that degree on their span is fixed by its values there.
    pub fn simplex(
        vectors: &[vector::Vector],
        length: usize,
        degree: usize,
    ) -> Vec<vector::Vector> {
        let point = |corner: Monomial| {
            let terms = corner.factors().map(|axis| &vectors[axis]);
            terms.fold(vector::zero(length), |sum, term| vector::add(&sum, term))
        };
        Monomial::all(vectors.len(), degree).into_iter().map(point).collect()
    }

    /// All monomials of one degree, from the first variable's power down.
    pub fn all(variables: usize, degree: usize) -> Vec<Monomial> {
        let mut monomials = vec![Monomial::ONE];
        for _ in 0..degree {
            let extend = |&monomial: &Monomial| {
                let last = monomial.factors().last().unwrap_or(0);
                (last..variables).map(move |index| monomial.times(Monomial::variable(index)))
            };
            monomials = monomials.iter().flat_map(extend).collect();
        }
        monomials
    }
}

/// Terms are sorted and non-zero, and the fraction is in lowest terms, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Polynomial {
    variables: usize,
    terms: Vec<(Monomial, Int)>,
    denominator: Int,
}

impl Polynomial {
    /// The sum of the terms, divided by a non-zero denominator.
    pub fn new(
        variables: usize,
        mut terms: Vec<(Monomial, Int)>,
        mut denominator: Int,
    ) -> Polynomial {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 += &later.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        let mut common = denominator.abs();
        for (_, numerator) in &terms {
            if common.is_one() {
                break;
            }
            common = common.gcd(numerator);
        }
        common *= denominator.signum();
        if !common.is_one() {
            terms.iter_mut().for_each(|term| term.1 /= &common);
            denominator /= &common;
        }
        Polynomial { variables, terms, denominator }
    }

    pub fn from_terms(variables: usize, terms: &[(Monomial, Rational)]) -> Polynomial {
        let denominator = terms.iter().fold(Int::ONE, |lcm, (_, value)| lcm.lcm(value.denom()));
        let scaled = terms
            .iter()
            .map(|(monomial, value)| (*monomial, &denominator / value.denom() * value.numer()));
        Polynomial::new(variables, scaled.collect(), denominator)
    }

    pub fn zero(variables: usize) -> Polynomial {
        Polynomial::new(variables, Vec::new(), Int::ONE)
    }

    pub fn constant(variables: usize, value: Int) -> Polynomial {
        Polynomial::new(variables, vec![(Monomial::ONE, value)], Int::ONE)
    }

    /// `(form · x + constant) / denominator`, in as many variables as the form has entries.
    pub fn affine(form: &[Int], constant: Int, denominator: Int) -> Polynomial {
        let linear = form
            .iter()
            .enumerate()
            .map(|(index, entry)| (Monomial::variable(index), entry.clone()));
        Polynomial::new(
            form.len(),
            linear.chain([(Monomial::ONE, constant)]).collect(),
            denominator,
        )
    }

    pub fn linear(form: &[Int]) -> Polynomial {
        Polynomial::affine(form, Int::ZERO, Int::ONE)
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.terms.iter().map(|term| term.0.degree()).max().unwrap_or(0)
    }

    /// The terms times [`Polynomial::denominator`].
    pub fn numerators(&self) -> &[(Monomial, Int)] {
        &self.terms
    }

    /// The least positive common denominator.
    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The terms as people order them: by falling degree, then lexicographically.
    pub fn terms(&self) -> Vec<(Monomial, Rational)> {
        let fraction = |(monomial, numerator): &(Monomial, Int)| {
            (*monomial, Rational::new(numerator.clone(), self.denominator.clone()))
        };
        let mut terms: Vec<_> = self.terms.iter().rev().map(fraction).collect();
        terms.sort_by_key(|term| std::cmp::Reverse(term.0.degree()));
        terms
    }

    pub fn coefficient(&self, monomial: Monomial) -> Rational {
        match self.terms.binary_search_by_key(&monomial, |term| term.0) {
            Ok(index) => Rational::new(self.terms[index].1.clone(), self.denominator.clone()),
            Err(_) => Rational::zero(),
        }
    }

    /// The terms of one degree.
    pub fn homogeneous_part(&self, degree: usize) -> Polynomial {
        let terms = self.terms.iter().filter(|term| term.0.degree() == degree).cloned().collect();
        Polynomial::new(self.variables, terms, self.denominator.clone())
    }

    pub fn scaled(&self, factor: &Rational) -> Polynomial {
        let terms = self.terms.iter().map(|(monomial, value)| (*monomial, value * factor.numer()));
        Polynomial::new(self.variables, terms.collect(), &self.denominator * factor.denom())
    }

    /// The value times the denominator. Coordinates past the variables are ignored.
    #[inline]
    pub fn numerator_at(&self, point: &[Int]) -> Int {
        let term = |(monomial, value): &(Monomial, Int)| {
            monomial.factors().fold(value.clone(), |product, index| product * &point[index])
        };
        self.terms.iter().map(term).sum()
    }

    /// [`Polynomial::numerator_at`] without allocating, if every step fits two machine words.
    pub fn wide_numerator_at(&self, point: &[Int]) -> Option<i128> {
        self.terms.iter().try_fold(0_i128, |sum, (monomial, value)| {
            let times =
                |product: i128, index: usize| product.checked_mul(point[index].to_i64()?.into());
            sum.checked_add(monomial.factors().try_fold(value.to_i64()?.into(), times)?)
        })
    }

    pub fn at(&self, point: &[Int]) -> Rational {
        Rational::new(self.numerator_at(point), self.denominator.clone())
    }

    /// The derivative along a direction.
    pub fn derivative(&self, direction: &[Int]) -> Polynomial {
        let mut terms = Vec::new();
        for (monomial, value) in &self.terms {
            for index in monomial.factors() {
                terms.push((
                    Monomial(monomial.0 - Monomial::variable(index).0),
                    value * &direction[index],
                ));
            }
        }
        Polynomial::new(self.variables, terms, self.denominator.clone())
    }

    /// The gradient at a point, times the denominator.
    pub fn gradient(&self, point: &[Int]) -> vector::Vector {
        let mut gradient = vector::zero(self.variables);
        for (monomial, value) in &self.terms {
            for index in monomial.factors() {
                let rest = Monomial(monomial.0 - Monomial::variable(index).0);
                gradient[index] +=
                    rest.factors().fold(value.clone(), |product, axis| product * &point[axis]);
            }
        }
        gradient
    }

    /// The polynomial, in `variables` new variables, with each old one replaced by its image.
    pub fn substitute(&self, variables: usize, images: &[Polynomial]) -> Polynomial {
        horner(&self.terms, variables, images)
            .scaled(&Rational::new(Int::ONE, self.denominator.clone()))
    }

    /// `x ↦ self(x + shift)`.
    pub fn translate(&self, shift: &[Int]) -> Polynomial {
        let image = |index: usize| {
            Polynomial::affine(&vector::unit(self.variables, index), shift[index].clone(), Int::ONE)
        };
        self.substitute(self.variables, &(0..self.variables).map(image).collect::<Vec<_>>())
    }

    /// `y ↦ self(Σ y[i] * vectors[i])`.
    pub fn on_span(&self, vectors: &[vector::Vector]) -> Polynomial {
        let forms = super::linear::transpose(vectors, self.variables);
        self.substitute(
            vectors.len(),
            &forms.iter().map(|form| Polynomial::linear(form)).collect::<Vec<_>>(),
        )
    }

    /// How often a non-zero linear form divides this non-zero polynomial.
    pub fn multiplicity(&self, form: &[Int]) -> usize {
        let hyperplane = super::linear::kernel(&[form.to_vec()], self.variables);
        let derivatives =
            std::iter::successors(Some(self.clone()), |last| Some(last.derivative(form)));
        derivatives
            .take(self.degree())
            .take_while(|next| next.on_span(&hyperplane).is_zero())
            .count()
    }
}

/// Evaluates sorted terms at polynomials, sharing the products by the first variable present.
fn horner(terms: &[(Monomial, Int)], variables: usize, images: &[Polynomial]) -> Polynomial {
    let Some(first) = terms.last().and_then(|term| term.0.factors().next()) else {
        return Polynomial::new(variables, terms.to_vec(), Int::ONE);
    };
    let (without, with) = terms.split_at(terms.partition_point(|term| term.0.exponent(first) == 0));
    let lowered: Vec<_> = with
        .iter()
        .map(|(monomial, value)| {
            (Monomial(monomial.0 - Monomial::variable(first).0), value.clone())
        })
        .collect();
    let product = &horner(&lowered, variables, images) * &images[first];
    if without.is_empty() { product } else { &product + &horner(without, variables, images) }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: &Polynomial) -> Polynomial {
        let denominator = self.denominator.lcm(&other.denominator);
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        for part in [self, other] {
            let factor = &denominator / &part.denominator;
            terms.extend(part.terms.iter().map(|(monomial, value)| (*monomial, value * &factor)));
        }
        Polynomial::new(self.variables, terms, denominator)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        let terms = self.terms.iter().map(|(monomial, value)| (*monomial, -value)).collect();
        Polynomial { variables: self.variables, terms, denominator: self.denominator.clone() }
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: &Polynomial) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: &Polynomial) -> Polynomial {
        let mut terms = Vec::with_capacity(self.terms.len() * other.terms.len());
        for (right, b) in &other.terms {
            terms.extend(self.terms.iter().map(|(left, a)| (left.times(*right), a * b)));
        }
        Polynomial::new(self.variables, terms, &self.denominator * &other.denominator)
    }
}

/// Stored as a map from exponents to coefficient, such as `{"2 1": "-21/2"}`.
impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut terms = self.terms();
        if terms.is_empty() {
            // One term records the number of variables.
            terms.push((Monomial::ONE, Rational::zero()));
        }
        serializer.collect_map(terms.iter().map(|(monomial, value)| {
            let mut key = String::with_capacity(2 * self.variables);
            for index in 0..self.variables {
                key.extend((index > 0).then_some(' '));
                key.extend(char::from_digit(monomial.exponent(index) as u32, 10));
            }
            (key, value.to_string())
        }))
    }
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Polynomial, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a coefficient: an integer, or a fraction in quotes")]
        enum Coefficient {
            Whole(i64),
            Text(String),
        }
        let stored = BTreeMap::<String, Coefficient>::deserialize(deserializer)?;
        let variables = stored.keys().next().map_or(0, |key| key.split_whitespace().count());
        let mut terms = Vec::new();
        for (key, value) in stored {
            let monomial = parse_monomial(&key, variables).ok_or_else(|| {
                de::Error::custom(format!("\"{key}\" is not a list of {variables} exponents of degree at most {MAX_DEGREE}"))
            })?;
            terms.push(match value {
                Coefficient::Whole(value) => (monomial, Rational::from(Int::from(value))),
                Coefficient::Text(text) => match text.trim().parse() {
                    Ok(value) => (monomial, value),
                    Err(_) => {
                        return Err(de::Error::custom(format!("\"{text}\" is not a fraction")));
                    }
                },
            });
        }
        Ok(Polynomial::from_terms(variables, &terms))
    }
}

fn parse_monomial(key: &str, variables: usize) -> Option<Monomial> {
    let exponents: Vec<u8> =
        key.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let degree: usize = exponents.iter().map(|&exponent| usize::from(exponent)).sum();
    let power =
        |(index, &exponent): (usize, &u8)| Monomial::variable(index).0 * u64::from(exponent);
    (exponents.len() == variables && variables <= MAX_VARIABLES && degree <= MAX_DEGREE)
        .then(|| Monomial(exponents.iter().enumerate().map(power).sum()))
}
