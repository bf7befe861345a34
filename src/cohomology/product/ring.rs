//! The Cox ring of a product of projective spaces, in the reverse lexicographic order.

pub const MAX_FACTORS: usize = 16;
pub const MAX_AMBIENT_DIMENSION: usize = 25;
const MAX_VARIABLES: usize = 48;

pub type Degree = [u16; MAX_FACTORS];
/// By the position of the variable in the order.
pub type Exponents = [u8; MAX_VARIABLES];
/// A monomial of a known degree: the exponents of all variables but the first of each factor, the
/// last variable highest. Keys add when monomials multiply, and the least key is the leading one.
pub type Key = u128;

#[derive(Clone, Debug)]
pub struct Ring {
    pub dimensions: Vec<usize>,
    /// For each position in the order, the factor of its variable and its number in that factor.
    pub variables: Vec<(usize, usize)>,
    bits: usize,
}

impl Ring {
    /// The variables come factor by factor, those of the late factors last.
    pub fn new(dimensions: &[usize], is_late: &[bool]) -> Ring {
        let numbered =
            |(factor, &last): (usize, &usize)| (0..=last).map(move |number| (factor, number));
        let mut variables: Vec<_> = dimensions.iter().enumerate().flat_map(numbered).collect();
        variables.sort_by_key(|&(factor, _)| is_late[factor]);
        let bits = (Key::BITS as usize / dimensions.iter().sum::<usize>()).min(8);
        Ring { dimensions: dimensions.to_vec(), variables, bits }
    }

    /// Whether keys can hold the monomials of a degree.
    pub fn holds(&self, degree: &Degree) -> bool {
        degree.iter().all(|&entry| entry >> self.bits == 0)
    }

    pub fn degree(&self, exponents: &Exponents) -> Degree {
        let mut degree = [0; MAX_FACTORS];
        for (&(factor, _), &exponent) in self.variables.iter().zip(exponents) {
            degree[factor] += u16::from(exponent);
        }
        degree
    }

    pub fn key(&self, exponents: &Exponents) -> Key {
        let kept = self.variables.iter().zip(exponents).filter(|((_, number), _)| *number > 0);
        kept.rev().fold(0, |key, (_, &exponent)| key << self.bits | Key::from(exponent))
    }

    pub fn exponents(&self, mut key: Key, degree: &Degree) -> Exponents {
        let (mut exponents, mut rest) = ([0; MAX_VARIABLES], *degree);
        let variables = || self.variables.iter().enumerate();
        for (at, &(factor, _)) in variables().filter(|(_, variable)| variable.1 > 0) {
            exponents[at] = (key & ((1 << self.bits) - 1)) as u8;
            rest[factor] -= u16::from(exponents[at]);
            key >>= self.bits;
        }
        for (at, &(factor, _)) in variables().filter(|(_, variable)| variable.1 == 0) {
            exponents[at] = rest[factor] as u8;
        }
        exponents
    }

    /// The monomials of a degree in the admitted variables. They are listed factor by factor, so
    /// the list does not depend on the order.
    pub fn monomials(&self, degree: &Degree, admits: impl Fn(usize, usize) -> bool) -> Vec<Key> {
        let mut monomials = vec![([0; MAX_VARIABLES], 0)];
        for (factor, &power) in degree.iter().enumerate() {
            let is_own = |&at: &usize| {
                self.variables[at].0 == factor && admits(factor, self.variables[at].1)
            };
            let own: Vec<usize> = (0..self.variables.len()).filter(is_own).collect();
            monomials.iter_mut().for_each(|monomial| monomial.1 = 0);
            for _ in 0..power {
                let own = &own;
                let extend = |(exponents, first): (Exponents, usize)| {
                    (first..own.len()).map(move |next| {
                        let mut longer = exponents;
                        longer[own[next]] += 1;
                        (longer, next)
                    })
                };
                monomials = monomials.into_iter().flat_map(extend).collect();
            }
        }
        monomials.iter().map(|monomial| self.key(&monomial.0)).collect()
    }
}

#[inline]
pub fn divides<T: Ord, const N: usize>(lower: &[T; N], upper: &[T; N]) -> bool {
    // A fold without an early exit is compiled to vector instructions.
    lower.iter().zip(upper).fold(true, |all, (a, b)| all & (a <= b))
}
