//! Functions on a class group that are polynomial on each coset of a subgroup of finite index.

use super::{
    Character, ClassGroup, Int, Monomial, Period, Polynomial, Rational, Vector, linear, vector,
};
use num_integer::Integer;
use num_traits::Zero;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The period is always the coarsest one, so equal functions are equal values of this type.
///
/// Operations that return `None` do so only when a period would have too many cosets to list.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Quasipolynomial {
    group: ClassGroup,
    period: Period,
    /// One polynomial in the free coordinates for each coset.
    pieces: Vec<Polynomial>,
}

impl Quasipolynomial {
    pub fn polynomial(group: &ClassGroup, polynomial: Polynomial) -> Quasipolynomial {
        Quasipolynomial {
            group: group.clone(),
            period: Period::trivial(group),
            pieces: vec![polynomial],
        }
    }

    /// The function that is `piece(x)` on the coset of each representative `x`.
    pub fn from_fn(
        group: &ClassGroup,
        period: Period,
        mut piece: impl FnMut(&[Int]) -> Polynomial,
    ) -> Quasipolynomial {
        let pieces = period.representatives().map(|class| piece(&class)).collect();
        Quasipolynomial { group: group.clone(), period, pieces }.coarsened()
    }

    fn coarsened(self) -> Quasipolynomial {
        let mut names = FxHashMap::default();
        let labels: Vec<usize> = (0..)
            .zip(&self.pieces)
            .map(|(coset, piece)| *names.entry(piece).or_insert(coset))
            .collect();
        let keeps = |shift: usize| {
            (0..labels.len()).all(|coset| labels[self.period.sum(coset, shift)] == labels[coset])
        };
        let Some(shift) = (1..labels.len()).find(|&shift| keeps(shift)) else { return self };
        let generators = [self.period.basis(), &[self.period.representative(shift)]].concat();
        let period = Period::generated_by(&self.group, &generators).expect("the index only falls");
        Quasipolynomial::from_fn(&self.group, period, |class| self.piece(class).clone())
    }

    pub fn group(&self) -> &ClassGroup {
        &self.group
    }

    pub fn period(&self) -> &Period {
        &self.period
    }

    /// The polynomials, in the order of the period's cosets.
    pub fn pieces(&self) -> &[Polynomial] {
        &self.pieces
    }

    /// The polynomial on the coset of a class.
    #[inline]
    pub fn piece(&self, class: &[Int]) -> &Polynomial {
        &self.pieces[self.period.coset(class)]
    }

    pub fn degree(&self) -> usize {
        self.pieces.iter().map(Polynomial::degree).max().unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.pieces.iter().all(Polynomial::is_zero)
    }

    pub fn at(&self, class: &[Int]) -> Rational {
        self.piece(class).at(class)
    }

    /// The value, if it is an integer.
    #[inline]
    pub fn integer_at(&self, class: &[Int]) -> Option<Int> {
        let piece = self.piece(class);
        // Past this size, terms are likely to outgrow one word.
        let is_large =
            class.iter().any(|entry| entry.to_i64().is_some_and(|x| x.unsigned_abs() > 1 << 14));
        if is_large
            && let Some(numerator) = piece.wide_numerator_at(class)
            && let Some(denominator) = piece.denominator().to_i128()
        {
            let quotient = numerator / denominator;
            return (quotient * denominator == numerator).then(|| quotient.into());
        }
        let (quotient, remainder) = piece.numerator_at(class).div_rem(piece.denominator());
        remainder.is_zero().then_some(quotient)
    }

    /// `degree!` times the terms of that degree on the trivial coset.
    pub fn volume(&self, degree: usize) -> Polynomial {
        let factorial: Int = (1..=degree).map(Int::from).product();
        self.pieces[0].homogeneous_part(degree).scaled(&factorial.into())
    }

    pub fn minus(&self, other: &Quasipolynomial) -> Option<Quasipolynomial> {
        let period = self.period.meet(&other.period, &self.group)?;
        Some(Quasipolynomial::from_fn(&self.group, period, |class| {
            self.piece(class) - other.piece(class)
        }))
    }

    /// The function after the homomorphism from `source` that sends its basis vectors to `images`.
    pub fn pull_back(&self, source: &ClassGroup, images: &[Vector]) -> Option<Quasipolynomial> {
        let characters: Vec<Character> =
            self.period.characters().iter().map(|character| character.pull_back(images)).collect();
        let period = Period::kernel_of(source, &characters)?;
        Some(Quasipolynomial::from_fn(source, period, |class| {
            self.piece(&vector::combination(self.group.width(), class, images))
                .on_span(&images[..source.rank])
        }))
    }

    /// `x ↦ self(x − ⌈form(x) / form(step)⌉ step)`, for a form that is positive on `step`.
    pub fn after_subtraction(&self, form: &[Int], step: &[Int]) -> Option<Quasipolynomial> {
        let (rank, height) = (self.group.rank, vector::dot(form, step));
        let rounding = Character::new(
            &vector::resized(form, self.group.width()),
            &(&height * Int::from(self.period.order_of(step))),
        );
        let period =
            Period::kernel_of(&self.group, &[self.period.characters(), &[rounding]].concat())?;
        Some(Quasipolynomial::from_fn(&self.group, period, |class| {
            let level = vector::dot(form, class);
            let slack = (-&level).mod_floor(&height);
            let mut landing = class.to_vec();
            vector::add_multiple(&mut landing, &-((level + &slack) / &height), step);
            let coordinate = |axis: usize| {
                let mut numerator = vector::scale(&height, &vector::unit(rank, axis));
                vector::add_multiple(&mut numerator, &-&step[axis], form);
                Polynomial::affine(&numerator, -(&slack * &step[axis]), height.clone())
            };
            self.piece(&landing).substitute(rank, &(0..rank).map(coordinate).collect::<Vec<_>>())
        }))
    }

    /// Whether adding a class never changes the value.
    pub fn is_invariant(&self, class: &[Int]) -> bool {
        // Invariance under a multiple kills the derivative; the rest is a shift of the cosets,
        // which the coarsest period allows only for its own elements.
        self.period.coset(class) == 0
            && self.pieces.iter().all(|piece| piece.derivative(class).is_zero())
    }

    /// The Hermite basis of the subgroup of invariant classes, torsion relations included.
    pub fn invariant_lattice(&self) -> Vec<Vector> {
        let basis = self.period.basis();
        let mut conditions = Vec::new();
        for piece in &self.pieces {
            let mut by_monomial = std::collections::BTreeMap::<Monomial, Vector>::new();
            for (index, direction) in basis.iter().enumerate() {
                let derivative = piece.derivative(direction);
                let rescale = piece.denominator() / derivative.denominator();
                for (monomial, value) in derivative.numerators() {
                    by_monomial.entry(*monomial).or_insert_with(|| vector::zero(basis.len()))
                        [index] = value * &rescale;
                }
            }
            conditions.extend(by_monomial.into_values().map(vector::primitive));
            conditions = linear::hermite(conditions);
        }
        let weights = linear::kernel(&conditions, basis.len());
        linear::hermite(
            weights.iter().map(|row| vector::combination(basis.len(), row, basis)).collect(),
        )
    }

    /// Whether `self(−x) = (−1)^degree self(x)`.
    pub fn has_parity(&self, degree: usize) -> bool {
        let mirror = |piece: &Polynomial| {
            let flip = |(monomial, value): &(Monomial, Int)| {
                (
                    *monomial,
                    if (monomial.degree() + degree).is_even() { value.clone() } else { -value },
                )
            };
            Polynomial::new(
                piece.variables(),
                piece.numerators().iter().map(flip).collect(),
                piece.denominator().clone(),
            )
        };
        self.period
            .representatives()
            .all(|class| mirror(self.piece(&class)) == *self.piece(&vector::neg(&class)))
    }

    /// Whether every value is an integer.
    pub fn is_integer_valued(&self) -> bool {
        // A polynomial is integer on a lattice when it is on the simplex of its degree.
        let basis = &self.period.basis()[..self.group.rank];
        let layer = |degree: usize| Monomial::simplex(basis, self.group.width(), degree);
        let offsets: Vec<Vector> = (0..=self.degree()).flat_map(layer).collect();
        self.period.representatives().zip(&self.pieces).all(|(class, piece)| {
            offsets.iter().all(|offset| {
                piece.numerator_at(&vector::add(&class, offset)).is_multiple_of(piece.denominator())
            })
        })
    }
}

/// The stored form: the residues of `period`'s characters name each coset.
#[derive(Serialize, Deserialize)]
struct Stored {
    group: ClassGroup,
    period: Vec<Character>,
    cosets: Vec<StoredCoset>,
}

#[derive(Serialize, Deserialize)]
struct StoredCoset {
    residues: Vector,
    polynomial: Polynomial,
}

impl From<Quasipolynomial> for Stored {
    fn from(Quasipolynomial { group, period, pieces }: Quasipolynomial) -> Stored {
        let cosets = (0..).zip(pieces).map(|(coset, polynomial)| StoredCoset {
            residues: period.residues(coset),
            polynomial,
        });
        Stored { cosets: cosets.collect(), group, period: period.characters().to_vec() }
    }
}

impl TryFrom<Stored> for Quasipolynomial {
    type Error = &'static str;
    fn try_from(Stored { group, period: characters, cosets }: Stored) -> Result<Self, Self::Error> {
        let orders =
            || group.torsion.iter().chain(characters.iter().map(|character| &character.order));
        if group.rank > super::MAX_VARIABLES
            || orders().count() > 2 * super::MAX_VARIABLES
            || orders().any(|order| *order < Int::ONE)
        {
            return Err("a formula's group is too large, or an order in it is not positive");
        }
        let fits = |character: &Character| {
            character.form.len() == group.width()
                && group.relations().iter().all(|zero| character.at(zero).is_zero())
        };
        if !characters.iter().all(fits)
            || cosets.iter().any(|coset| coset.polynomial.variables() != group.rank)
        {
            return Err("a formula's period or polynomials do not match its group");
        }
        let period =
            Period::kernel_of(&group, &characters).ok_or("a formula has too many cosets")?;
        let by_residues: FxHashMap<&Vector, &Polynomial> =
            cosets.iter().map(|coset| (&coset.residues, &coset.polynomial)).collect();
        let piece = |class: Vector| {
            let residues: Vector =
                characters.iter().map(|character| character.at(&class)).collect();
            by_residues.get(&residues).map(|&polynomial| polynomial.clone())
        };
        let pieces = period
            .representatives()
            .map(piece)
            .collect::<Option<_>>()
            .ok_or("a formula lacks a coset")?;
        Ok(Quasipolynomial { group, period, pieces }.coarsened())
    }
}
