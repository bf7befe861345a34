//! Whether the hyperplane classes generate the Picard group of a general complete intersection X in
//! a product V of projective spaces.
//!
//! Its rank is bounded through the conormal and Euler sequences, or on a surface by Noether's
//! formula or a count of moduli. A class of V can become divisible only on a curve that X maps to,
//! and then h¹(−H) is not zero for the hyperplane class H of some factor.

use super::caveat::Caveat;
use super::configuration::Configuration;
use super::structure::numerical_rank;
use crate::algebra::{Int, Polynomial, Quasipolynomial, Vector, linear, vector};
use crate::cohomology::Engine;
use num_traits::{One, Signed, Zero};

/// The budget of the few values that the caveats need, which every reading of a variety pays for.
pub const BUDGET: u64 = 600;
/// The Hodge number h^{1,1} of a K3 surface.
const K3_CLASSES: i64 = 20;

/// Refuses a configuration that gives no variety. χ is in the hyperplane classes. There is no caveat
/// on the class group just if a theorem shows that they generate it.
pub fn caveats(
    configuration: &Configuration,
    euler: &Polynomial,
    engine: &Engine,
) -> Result<Vec<Caveat>, String> {
    let (group, no_variety) = (configuration.group(), "this configuration gives no variety");
    if euler.degree() < configuration.dimension() {
        return Err(format!("{no_variety}: general equations have no common zero"));
    }
    if let Some(count) = engine.h0(&vector::zero(group.rank)).filter(|count| !count.is_one()) {
        return Err(format!("{no_variety}: its general member has {count} components"));
    }
    let euler = &Quasipolynomial::polynomial(&group, euler.clone());
    let picard = Picard { configuration, euler, engine, independent: numerical_rank(euler) };
    let is_nef = configuration.canonical().iter().all(|&entry| entry <= 0);
    let caveats = [
        (!is_nef).then_some(Caveat::AnticanonicalNotNef),
        picard.verdict().unwrap_or(Some(Caveat::PicardNumberUnknown)),
        (picard.independent < group.rank).then_some(Caveat::DependentClasses),
    ];
    Ok(caveats.into_iter().flatten().collect())
}

/// All classes are in the hyperplane basis, but for those that the engine is asked.
struct Picard<'a> {
    configuration: &'a Configuration,
    euler: &'a Quasipolynomial,
    engine: &'a Engine,
    /// The rank of the hyperplane classes on X.
    independent: usize,
}

impl Picard<'_> {
    /// Nothing past the budget.
    fn verdict(&self) -> Option<Option<Caveat>> {
        let Configuration { dimensions, equations, .. } = self.configuration;
        let trivial = self.engine.cohomology(&vector::zero(dimensions.len()))?;
        if !trivial[1].is_zero() {
            return Some(Some(Caveat::Irregular));
        }
        let (is_surface, has_forms) = (trivial.len() == 3, !trivial[2].is_zero());
        // The theorems of Lefschetz, and of Noether and Lefschetz.
        if equations.iter().flatten().all(|&degree| degree > 0) && (has_forms || !is_surface) {
            return Some(None);
        }
        let (least, most) = match (is_surface, has_forms) {
            (true, false) => (self.second_betti_number(), self.second_betti_number()),
            (true, true) if self.configuration.is_calabi_yau() => self.k3_bounds()?,
            (true, true) => return None,
            (false, true) => (Int::ZERO, self.conormal_bounds()?.1),
            (false, false) => self.conormal_bounds()?,
        };
        if least > self.independent.into() {
            let picard_number = least.to_i64()?.try_into().ok()?;
            return Some(Some(Caveat::MoreClasses { picard_number }));
        }
        for (factor, hyperplane) in linear::identity(dimensions.len()).iter().enumerate() {
            if self.negative_groups(hyperplane)?[0].is_positive() {
                return Some(Some(Caveat::DivisibleClass { factor }));
            }
        }
        (most <= self.independent.into()).then_some(None)
    }

    /// h¹ and h² of the negative of a nef class.
    fn negative_groups(&self, class: &Vector) -> Option<[Int; 2]> {
        if self.configuration.is_calabi_yau() && self.configuration.dimension() == 3 {
            // At most one is not zero, and this takes fewer ranks.
            let excess =
                self.euler.integer_at(class)? - self.engine.h0(&self.configuration.class(class))?;
            return Some([excess.clone().max(Int::ZERO), (-excess).max(Int::ZERO)]);
        }
        let groups = self.engine.cohomology(&self.configuration.class(&vector::neg(class)))?;
        Some([groups[1].clone(), groups[2].clone()])
    }

    /// The sums of a number over the coordinates, and over the equations.
    fn totals(&self, number: impl Fn(&Vector) -> Option<Int>) -> Option<[Int; 2]> {
        let Configuration { dimensions, equations, .. } = self.configuration;
        let factors = linear::identity(dimensions.len()).into_iter().zip(dimensions);
        let coordinates = factors.map(|(class, last)| Some(number(&class)? * Int::from(last + 1)));
        let equations = equations.iter().map(|degree| number(&vector::from_i64(degree)));
        Some([coordinates.sum::<Option<Int>>()?, equations.sum::<Option<Int>>()?])
    }

    /// h¹(Ω) if the map from H² of the conormal bundle is onto, and if it is zero.
    fn conormal_bounds(&self) -> Option<(Int, Int)> {
        let group = |at: usize| self.totals(|class| Some(self.negative_groups(class)?[at].clone()));
        let ([first, first_conormal], [second, second_conormal]) = (group(0)?, group(1)?);
        let rank = Int::from(self.configuration.dimensions.len());
        let most = rank + first - first_conormal + second_conormal;
        Some((&most - second, most))
    }

    /// Noether's formula, on a surface with χ(O) = 1. Every class is then algebraic.
    fn second_betti_number(&self) -> Int {
        let canonical = vector::from_i64(&self.configuration.canonical());
        Int::from(10) - self.euler.volume(2).at(&canonical).to_integer()
    }

    /// By Torelli's theorem each modulus takes one from the Picard number. The lower bound counts
    /// all deformations of X in V, and the upper one those that polynomials give.
    fn k3_bounds(&self) -> Option<(Int, Int)> {
        let [coordinates, sections] =
            self.totals(|class| self.engine.h0(&self.configuration.class(class)))?;
        let equations = self.configuration.equations.iter();
        let polynomials = equations.map(|degree| {
            self.engine.polynomial_sections(&self.configuration.class(&vector::from_i64(degree)))
        });
        let automorphisms = coordinates - Int::from(self.configuration.dimensions.len());
        let rigid = Int::from(K3_CLASSES) + automorphisms;
        Some((&rigid - sections, rigid - polynomials.sum::<Option<Int>>()?))
    }
}
