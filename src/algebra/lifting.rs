//! Exact solutions of linear systems of any size of number, by Dixon's lifting modulo powers of a prime.

use super::modular::{Echelon, PRIME, Residue};
use super::{Int, Vector, vector};
use num_integer::Integer;
use num_traits::Signed;

/// Powers of the prime beyond those that the values call for, to make room for a denominator.
const SPARE_DIGITS: usize = 3;

/// The solution of a square system as numerators over one denominator, if it is no larger than its
/// values suggest. The system must be regular modulo the prime.
pub fn lift_solution(equations: &[Vector], values: &[Int]) -> Option<(Vector, Int)> {
    let (size, prime) = (equations.len(), Int::from(PRIME as i64));
    let mut system = Echelon::new(size);
    for (index, equation) in equations.iter().enumerate() {
        system
            .insert(equation.iter().chain(&vector::unit(size, index)).map(Residue::from).collect());
    }
    let largest = values.iter().map(Int::abs).max()?;
    let powers = std::iter::successors(Some(Int::ONE), |power| Some(power * &prime));
    let digits = 2 * powers.take_while(|power| *power <= largest).count() + SPARE_DIGITS;
    let (mut rest, mut solution, mut modulus) = (values.to_vec(), vector::zero(size), Int::ONE);
    for _ in 0..digits {
        let side: Vec<Residue> = rest.iter().map(Residue::from).collect();
        let combined = |weights: &[Residue]| {
            weights.iter().zip(&side).fold(Residue::ZERO, |sum, (&a, &b)| sum + a * b)
        };
        let digit: Vector =
            system.solution_for(combined)?.into_iter().map(Residue::least).collect();
        for (rest, equation) in rest.iter_mut().zip(equations) {
            *rest = (&*rest - vector::dot(equation, &digit)) / &prime;
        }
        vector::add_multiple(&mut solution, &modulus, &digit);
        modulus *= &prime;
    }
    let bound = (&modulus / Int::from(2)).floor_sqrt()?;
    let mut denominator = Int::ONE;
    for entry in &solution {
        denominator *=
            denominator_of(&(entry * &denominator).mod_floor(&modulus), &modulus, &bound);
        (denominator <= bound).then_some(())?;
    }
    let nearest = |entry: &Int| {
        (entry * &denominator + &bound * &bound).mod_floor(&modulus) - &bound * &bound
    };
    Some((solution.iter().map(nearest).collect(), denominator))
}

/// The denominator of the fraction with a residue whose numerator is within `bound`.
fn denominator_of(residue: &Int, modulus: &Int, bound: &Int) -> Int {
    let (mut earlier, mut later) = ((modulus.clone(), Int::ZERO), (residue.clone(), Int::ONE));
    while later.0 > *bound {
        let (quotient, remainder) = earlier.0.div_rem(&later.0);
        let weight = &earlier.1 - quotient * &later.1;
        earlier = std::mem::replace(&mut later, (remainder, weight));
    }
    later.1.abs()
}
