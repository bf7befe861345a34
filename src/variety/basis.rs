//! A basis of a class group that the user chooses, and the words that say which one is in use.

use super::divisor;
use crate::algebra::{ClassGroup, Int, Vector, linear, vector};
use std::str::FromStr;

/// The new basis of the free part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BasisChoice {
    /// Toric divisors or hyperplane classes, counted from 0.
    Divisors(Vec<usize>),
    /// Sums of those, each term a coefficient and a divisor.
    Sums(Vec<Vec<(Int, usize)>>),
    /// Classes, in the old basis.
    Classes(Vec<Vector>),
}

impl FromStr for BasisChoice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<BasisChoice, &'static str> {
        let divisor = |word: &str| {
            word.trim().strip_prefix(['D', 'H'])?.parse::<usize>().ok()?.checked_sub(1)
        };
        let class = |class: &str| class.split(',').map(|entry| entry.trim().parse().ok()).collect();
        let divisors =
            text.split(',').map(divisor).collect::<Option<_>>().map(BasisChoice::Divisors);
        let classes =
            || text.split(';').map(class).collect::<Option<_>>().map(BasisChoice::Classes);
        let sum =
            |text| divisor::sum(text)?.into_iter().map(|(times, at)| Some((times, at?))).collect();
        let sums = || text.split(',').map(sum).collect::<Option<_>>().map(BasisChoice::Sums);
        divisors
            .or_else(classes)
            .or_else(sums)
            .ok_or("write divisors as \"D1,D6\" or \"D1,2D2-D6\", or classes as \"1,0;2,1\"")
    }
}

/// From old coordinates to new ones. The torsion generators stay.
pub struct Coordinates {
    group: ClassGroup,
    basis: Vec<Vector>,
    inverse: Vec<Vector>,
}

impl Coordinates {
    pub fn new(
        group: &ClassGroup,
        divisors: &[Vector],
        choice: &BasisChoice,
    ) -> Result<Coordinates, String> {
        let (rank, count) = (group.rank, divisors.len());
        let divisor = |at: usize| {
            divisors.get(at).ok_or(format!("there are only {count} divisors to choose from"))
        };
        let total = |terms: &Vec<(Int, usize)>| {
            terms.iter().try_fold(vector::zero(group.width()), |mut class, (coefficient, at)| {
                vector::add_multiple(&mut class, coefficient, divisor(*at)?);
                Ok::<_, String>(class)
            })
        };
        let basis: Vec<Vector> = match choice {
            BasisChoice::Classes(classes) => classes.clone(),
            BasisChoice::Divisors(chosen) => {
                chosen.iter().map(|&at| divisor(at).cloned()).collect::<Result<_, _>>()?
            }
            BasisChoice::Sums(sums) => sums.iter().map(total).collect::<Result<_, _>>()?,
        };
        if basis.len() != rank
            || basis.iter().any(|class| ![rank, group.width()].contains(&class.len()))
        {
            return Err(format!("a basis has {rank} classes of {rank} free coordinates each"));
        }
        let free: Vec<Vector> = basis.iter().map(|class| class[..rank].to_vec()).collect();
        let inverse = linear::unimodular_inverse(&free)
            .ok_or("the chosen classes are not a basis over the integers")?;
        Ok(Coordinates { group: group.clone(), basis, inverse })
    }

    /// A ray has the free coordinates alone, and keeps that length.
    pub fn of(&self, class: &[Int]) -> Vector {
        let rank = self.group.rank;
        let free = vector::combination(rank, class, &self.inverse);
        let residues = vector::sub(class, &vector::combination(class.len(), &free, &self.basis));
        self.group.reduce([&free, &residues[rank..]].concat())
    }
}

/// `D1 = (1, 0), D2 = (0, 1)`.
pub fn numbered(letter: char, vectors: &[Vector]) -> String {
    let named = vectors
        .iter()
        .zip(1..)
        .map(|(entries, number)| format!("{letter}{number} = {}", vector::show(entries)));
    named.collect::<Vec<_>>().join(", ")
}

/// `a D1 + b D6`, if divisors are the basis.
pub fn in_words(letter: char, divisors: &[Vector], variables: &[String]) -> Option<String> {
    let term = |(axis, name): (usize, &String)| {
        let unit = vector::unit(divisors.first()?.len(), axis);
        let at = divisors.iter().position(|class| *class == unit)?;
        Some(format!("{name} {letter}{}", at + 1))
    };
    Some(variables.iter().enumerate().map(term).collect::<Option<Vec<_>>>()?.join(" + "))
}
