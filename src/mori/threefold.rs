//! The intersection numbers of a smooth Calabi–Yau threefold and of its flops, in any rank.
//!
//! Flopping n curves of class C takes n C³ from the cubic form and adds 2n C to c2. The flop is smooth
//! again (Kollár), so χ(D) = D³/6 + c2·D/12 on it.

use crate::algebra::{Automorphism, Int, Monomial, Polynomial, Rational, Vector, linear, vector};
use num_traits::Zero;
use serde::{Deserialize, Serialize};

/// So many rational curves of one class. The class is positive on the ample classes of the threefold itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Curves {
    pub class: Vector,
    pub count: Int,
}

/// Stored as its χ, which limits the rank to that of a polynomial.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Polynomial", try_from = "Polynomial")]
pub struct Threefold {
    /// Each basis class as a sum of divisors, of which few triples meet.
    lifts: Vec<Vec<(usize, Int)>>,
    divisors: usize,
    /// The ordered triples of divisors whose product is not zero.
    numbers: Vec<([usize; 3], Int)>,
    second_chern: Vector,
}

impl Threefold {
    /// From the products of rising triples of divisors, and a divisor for each basis class. The
    /// toric `coordinates` and the `equations` give c2, by adjunction.
    pub fn new(
        triples: impl IntoIterator<Item = ([usize; 3], Int)>,
        lifts: &[Vector],
        (coordinates, equations): (&[Vector], &[Vector]),
    ) -> Threefold {
        let mut threefold = Threefold::without_chern_class(triples, lifts);
        let squares = |classes: &[Vector]| {
            let each = classes.iter().map(|class| threefold.product(class, class));
            each.fold(vector::zero(lifts.len()), |sum, square| vector::add(&sum, &square))
        };
        let twice = vector::sub(&squares(equations), &squares(coordinates));
        threefold.second_chern = twice.into_iter().map(|entry| entry / Int::from(2)).collect();
        threefold
    }

    fn without_chern_class(
        triples: impl IntoIterator<Item = ([usize; 3], Int)>,
        lifts: &[Vector],
    ) -> Threefold {
        let orders = |([a, b, c], number): ([usize; 3], Int)| {
            let mut all = vec![[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]];
            all.sort_unstable();
            all.dedup();
            all.into_iter().map(move |triple| (triple, number.clone()))
        };
        let sparse = |lift: &Vector| {
            lift.iter().cloned().enumerate().filter(|term| !term.1.is_zero()).collect()
        };
        Threefold {
            numbers: triples.into_iter().filter(|own| !own.1.is_zero()).flat_map(orders).collect(),
            divisors: lifts[0].len(),
            lifts: lifts.iter().map(sparse).collect(),
            second_chern: Vector::new(),
        }
    }

    pub fn rank(&self) -> usize {
        self.lifts.len()
    }

    fn lift(&self, class: &[Int]) -> Vector {
        let mut divisor = vector::zero(self.divisors);
        for (times, lift) in class.iter().zip(&self.lifts).filter(|term| !term.0.is_zero()) {
            lift.iter().for_each(|(at, weight)| divisor[*at] += times * weight);
        }
        divisor
    }

    /// The class of the curve in which two divisors meet.
    pub fn product(&self, one: &[Int], other: &[Int]) -> Vector {
        let (one, other, mut degrees) =
            (self.lift(one), self.lift(other), vector::zero(self.divisors));
        for ([a, b, c], number) in self.numbers.iter().filter(|own| !one[own.0[0]].is_zero()) {
            degrees[*c] += number * &one[*a] * &other[*b];
        }
        let degree =
            |lift: &Vec<(usize, Int)>| lift.iter().map(|(at, times)| times * &degrees[*at]).sum();
        self.lifts.iter().map(degree).collect()
    }

    pub fn itself(&self) -> Flopped<'_> {
        Flopped { threefold: self, curves: Vec::new() }
    }
}

impl From<Threefold> for Polynomial {
    fn from(threefold: Threefold) -> Polynomial {
        threefold.itself().formula()
    }
}

impl TryFrom<Polynomial> for Threefold {
    type Error = &'static str;

    fn try_from(euler: Polynomial) -> Result<Threefold, Self::Error> {
        const CAUSE: &str = "it is not the Euler characteristic of a smooth Calabi-Yau threefold";
        let rank = Some(euler.variables()).filter(|&rank| rank > 0).ok_or(CAUSE)?;
        let (mut triples, mut second_chern) = (Vec::new(), vector::zero(rank));
        for (monomial, value) in euler.terms() {
            let times = |factor: i64| {
                let product = &value * Int::from(factor);
                product.is_integer().then(|| product.to_integer()).ok_or(CAUSE)
            };
            match monomial.factors().collect::<Vec<_>>()[..] {
                [a] => second_chern[a] = times(12)?,
                [a, b, c] if a == c => triples.push(([a, b, c], times(6)?)),
                [a, b, c] if a == b || b == c => triples.push(([a, b, c], times(2)?)),
                [a, b, c] => triples.push(([a, b, c], times(1)?)),
                _ => return Err(CAUSE),
            }
        }
        let bare = Threefold::without_chern_class(triples, &linear::identity(rank));
        Ok(Threefold { second_chern, ..bare })
    }
}

/// A threefold after the flop of some curves.
#[derive(Clone, Debug)]
pub struct Flopped<'a> {
    pub threefold: &'a Threefold,
    pub curves: Vec<Curves>,
}

impl Flopped<'_> {
    pub fn product(&self, one: &[Int], other: &[Int]) -> Vector {
        let mut product = self.threefold.product(one, other);
        for Curves { class, count } in &self.curves {
            let weight = count * vector::dot(class, one) * vector::dot(class, other);
            vector::add_multiple(&mut product, &-weight, class);
        }
        product
    }

    pub fn square(&self, class: &[Int]) -> Vector {
        self.product(class, class)
    }

    pub fn cube(&self, class: &[Int]) -> Int {
        vector::dot(&self.square(class), class)
    }

    pub fn second_chern(&self) -> Vector {
        let mut sum = self.threefold.second_chern.clone();
        for Curves { class, count } in &self.curves {
            vector::add_multiple(&mut sum, &(count + count), class);
        }
        sum
    }

    pub fn euler(&self, class: &[Int]) -> Int {
        (self.cube(class) * Int::from(2) + vector::dot(&self.second_chern(), class)) / Int::from(12)
    }

    /// Whether a map carries its χ to that of another.
    pub fn is_carried(&self, map: &Automorphism, other: &Flopped) -> bool {
        let units = linear::identity(map.images.len());
        let agrees = |(a, b): (usize, usize)| {
            map.form(&self.product(&units[a], &units[b]))
                == other.product(&map.images[a], &map.images[b])
        };
        map.form(&self.second_chern()) == other.second_chern()
            && (0..units.len()).flat_map(|a| (0..=a).map(move |b| (a, b))).all(agrees)
    }

    /// χ as a polynomial, in a rank that polynomials allow.
    pub fn formula(&self) -> Polynomial {
        let (rank, mut terms) = (self.threefold.rank(), Vec::new());
        let (units, variable) = (linear::identity(rank), Monomial::variable);
        for (a, degree) in self.second_chern().into_iter().enumerate() {
            terms.push((variable(a), degree));
            for b in 0..rank {
                let numbers = self.product(&units[a], &units[b]).into_iter().enumerate();
                let pair = variable(a).times(variable(b));
                terms.extend(
                    numbers.map(|(c, number)| (pair.times(variable(c)), &number + &number)),
                );
            }
        }
        Polynomial::new(rank, terms, Int::ONE).scaled(&Rational::new(Int::ONE, 12.into()))
    }
}
