//! cohomCalg counts in 32 bits and prints with a sign, so O(600) on P4 gets 1195558955 for
//! 5490526251. Its output lists the charges of the coordinates, which tell where that happened.

use crate::algebra::combinatorics::sum;
use crate::algebra::{ClassGroup, Cone, HilbertFunction, Int, SecondaryFan, Vector, vector};
use num_traits::Signed;
use std::cell::OnceCell;
use std::sync::Arc;

/// The least count that cohomCalg prints wrongly.
const LIMIT: i64 = 1 << 31;
/// The most bases among the charges that are worth listing for this check.
const MAX_BASES: u64 = 20_000;

pub enum Count {
    /// Too small to be near the limit.
    Small,
    /// h0 is below the limit. The higher groups may not be.
    Large,
    Wrapped,
    Unknown,
}

pub struct MonomialCounter {
    charges: Vec<Vector>,
    /// A form that is positive on all the charges, and its least value on them.
    grading: Vector,
    lightest: Int,
    monomials: OnceCell<Option<HilbertFunction>>,
}

impl MonomialCounter {
    /// Nothing, unless they could be the charges of a complete toric variety.
    pub fn new(charges: Vec<Vector>) -> Option<MonomialCounter> {
        let rank = charges.first()?.len();
        let is_modest = (1..=crate::table::rows::MAX_WIDTH).contains(&rank) && charges.len() <= 64;
        if !is_modest || charges.len() <= rank || charges.iter().any(|charge| charge.len() != rank)
        {
            return None;
        }
        let cone = Cone::from_rays(rank, &charges);
        let grading = sum(rank, cone.facets());
        let lightest = charges.iter().map(|charge| vector::dot(&grading, charge)).min()?;
        (cone.is_full_dimensional() && lightest.is_positive()).then(|| MonomialCounter {
            charges,
            grading,
            lightest,
            monomials: OnceCell::new(),
        })
    }

    pub fn judge(&self, class: &[Int]) -> Count {
        let rank = self.grading.len();
        if class.len() != rank {
            return Count::Unknown;
        }
        // A monomial of this class is fixed by as many exponents as the dimension.
        let dimension = self.charges.len() - rank;
        let weight: Int = self.grading.iter().zip(class).map(|(a, b)| (a * b).abs()).sum();
        if (weight / &self.lightest + Int::ONE).pow(dimension as u32) < LIMIT.into() {
            return Count::Small;
        }
        let monomials = self.monomials.get_or_init(|| {
            let fan = SecondaryFan::new(&ClassGroup::new(rank, &[]), &self.charges, MAX_BASES)?;
            HilbertFunction::new(Arc::new(fan), Vec::new(), dimension).ok()
        });
        match monomials {
            Some(monomials) if monomials.at(class) < LIMIT.into() => Count::Large,
            Some(_) => Count::Wrapped,
            None => Count::Unknown,
        }
    }
}
