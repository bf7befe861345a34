//! Sparser equations for the general member, whose leading monomials share few coordinates.
//!
//! Were the leads coprime, nearly all of a Koszul matrix would be pivots as it stands. General
//! equations all lead with the same coordinates. But a linear change of coordinates, or adding a
//! multiple of one equation to another, keeps the variety, and so some coefficients may be zero.
//!
//! That is proved for each set that is used: if those changes move its coefficients in every
//! direction, at equations in which they vanish, then all nearby equations can be given that form.

use super::field::{self, Random};
use super::key::{self, Key};
use super::polynomial::Monomial;
use rustc_hash::FxHashMap;

/// With more monomials in all, the search costs more than it can save.
const MAX_MONOMIALS: usize = 4000;
/// The weights that are tried for each coordinate.
const TRIALS: usize = 24;
/// The monomials of an equation that are tried as its lead.
const MAX_LEADS: usize = 4;

/// The monomials of all equations are numbered together.
struct Family<'a> {
    monomials: Vec<&'a Monomial>,
    /// The numbers of each equation's monomials.
    equations: Vec<Vec<usize>>,
    /// For each monomial, how changes move its coefficient: a change, the monomial from whose
    /// coefficient that comes, and a factor.
    derivatives: Vec<Vec<(usize, usize, u32)>>,
    changes: usize,
}

#[derive(Clone)]
struct Trial {
    weights: Vec<f64>,
    /// In which the equations choose their leads.
    order: Vec<usize>,
    zeros: Vec<usize>,
    /// The pairs of leads that share a coordinate.
    clashes: usize,
}

fn divides(small: &Monomial, large: &Monomial) -> bool {
    small
        .exponents
        .iter()
        .all(|(ray, least)| large.exponents.iter().any(|own| own.0 == *ray && own.1 >= *least))
}

impl<'a> Family<'a> {
    fn new(polynomials: &'a [Vec<Monomial>], coordinates: usize) -> Family<'a> {
        let (mut monomials, mut equations) = (Vec::new(), Vec::<Vec<usize>>::new());
        for polynomial in polynomials {
            equations.push((monomials.len()..monomials.len() + polynomial.len()).collect());
            monomials.extend(polynomial);
        }
        let keys: Vec<Key> =
            (0..coordinates).map(|ray| key::of_monomial([(ray, 1)].into_iter())).collect();
        let (mut derivatives, mut changes) =
            (vec![Vec::new(); monomials.len()], FxHashMap::default());
        let mut note = |change, target: usize, source: usize, factor: i32| {
            let next = changes.len();
            derivatives[target].push((
                *changes.entry(change).or_insert(next),
                source,
                factor as u32,
            ));
        };
        for (at, own) in equations.iter().enumerate() {
            let numbers: FxHashMap<Key, usize> =
                own.iter().map(|&number| (monomials[number].key, number)).collect();
            for &source in own {
                for &(old, times) in &monomials[source].exponents {
                    for new in (0..coordinates).filter(|&new| new != old) {
                        let target = numbers.get(&(monomials[source].key - keys[old] + keys[new]));
                        target
                            .into_iter()
                            .for_each(|&target| note((None, old, new), target, source, times));
                    }
                }
            }
            for (from, other) in equations.iter().enumerate().filter(|(from, _)| *from != at) {
                let first = monomials[other[0]];
                for &multiple in own.iter().filter(|&&number| divides(first, monomials[number])) {
                    for &source in other {
                        let target =
                            numbers[&(monomials[multiple].key - first.key + monomials[source].key)];
                        note((Some(at), from, multiple), target, source, 1);
                    }
                }
            }
        }
        Family { changes: changes.len(), monomials, equations, derivatives }
    }

    /// Whether the changes move these coefficients in every direction, where they are zero.
    fn can_vanish(&self, zeros: &[usize]) -> bool {
        let mut is_zero = vec![false; self.monomials.len()];
        zeros.iter().for_each(|&number| is_zero[number] = true);
        let mut basis: Vec<(usize, Vec<u32>)> = Vec::new();
        // The latest zeros are the likeliest to fail.
        zeros.iter().rev().all(|&number| {
            let mut row = vec![0; self.changes];
            for &(change, source, factor) in
                self.derivatives[number].iter().filter(|entry| !is_zero[entry.1])
            {
                row[change] = field::plus(
                    row[change],
                    field::times(factor, self.monomials[source].coefficient),
                );
            }
            for (lead, pivot) in &basis {
                let (own, other) = (field::negate(row[*lead]), pivot[*lead]);
                if own != 0 {
                    let mixed = |entry: u32, by: u32| {
                        field::reduce(field::wide(entry, other) + field::wide(by, own))
                    };
                    row.iter_mut().zip(pivot).for_each(|(entry, &by)| *entry = mixed(*entry, by));
                }
            }
            row.iter().position(|&entry| entry != 0).map(|lead| basis.push((lead, row))).is_some()
        })
    }

    /// The monomials of an equation, the heaviest first.
    fn by_weight(&self, equation: usize, weights: &[f64]) -> Vec<usize> {
        let weight = |number: usize| -> f64 {
            self.monomials[number]
                .exponents
                .iter()
                .map(|&(ray, times)| weights[ray] * f64::from(times))
                .sum()
        };
        let mut weighed: Vec<_> =
            self.equations[equation].iter().map(|&number| (weight(number), number)).collect();
        weighed.sort_by(|a, b| b.0.total_cmp(&a.0));
        weighed.into_iter().map(|pair| pair.1).collect()
    }

    /// Each equation in turn takes the lead that clashes least, of those above which all can vanish.
    fn trial(&self, weights: Vec<f64>, order: Vec<usize>) -> Trial {
        let (mut zeros, mut uses, mut clashes) = (Vec::new(), vec![0; weights.len()], 0);
        for &equation in &order {
            let sorted = self.by_weight(equation, &weights);
            let rays =
                |place: usize| self.monomials[sorted[place]].exponents.iter().map(|term| term.0);
            let shared = |place: usize| rays(place).map(|ray| uses[ray]).sum::<usize>();
            let mut best = 0;
            for _ in 0..MAX_LEADS {
                let mut later = (best + 1..sorted.len()).take(self.changes);
                let Some(next) = later.find(|&place| shared(place) < shared(best)) else { break };
                if !self.can_vanish(&[&zeros, &sorted[..next]].concat()) {
                    break;
                }
                best = next;
            }
            clashes += shared(best);
            rays(best).for_each(|ray| uses[ray] += 1);
            zeros.extend(&sorted[..best]);
        }
        Trial { weights, order, zeros, clashes }
    }
}

/// Leaves out monomials that the general member can do without, and gives the weights of the
/// coordinates for which the rest lead well. Nothing is changed if the equations are too long.
pub fn simplify(polynomials: &mut [Vec<Monomial>], coordinates: usize) -> Option<Vec<f64>> {
    let count: usize = polynomials.iter().map(Vec::len).sum();
    (polynomials.len() > 1 && count <= MAX_MONOMIALS).then_some(())?;
    let (family, mut random) = (Family::new(polynomials, coordinates), Random::new(0));
    let mut draw = |count: usize| random.residue() as usize % count;
    let weights = (0..coordinates).map(|_| draw(1 << 20) as f64).collect();
    let mut best = family.trial(weights, (0..polynomials.len()).collect());
    for _ in 0..TRIALS * coordinates {
        if best.clashes == 0 {
            break;
        }
        let Trial { mut weights, mut order, .. } = best.clone();
        match draw(4) {
            0 => order.swap(draw(polynomials.len()), draw(polynomials.len())),
            _ => {
                weights[draw(coordinates)] =
                    (draw(1 << 21) as f64 - f64::from(1 << 19)) * [1.0, 1.0, 4.0][draw(3)]
            }
        }
        best = std::cmp::min_by_key(family.trial(weights, order), best, |trial| trial.clashes);
    }
    // What freedom is left makes the matrices sparser.
    let Trial { weights, order, mut zeros, .. } = best;
    for &equation in &order {
        let kept: Vec<usize> = family
            .by_weight(equation, &weights)
            .into_iter()
            .filter(|own| !zeros.contains(own))
            .collect();
        for &number in kept[1..].iter().take(family.changes) {
            zeros.push(number);
            zeros.truncate(zeros.len() - usize::from(!family.can_vanish(&zeros)));
        }
    }
    let mut numbers = 0..;
    for polynomial in polynomials {
        polynomial.retain(|_| numbers.next().is_some_and(|number| !zeros.contains(&number)));
    }
    Some(weights)
}
