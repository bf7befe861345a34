//! Where a variety falls short of what the theory of chambers assumes. Its h0 is right all the same.

use std::fmt;

/// Toric divisors are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// The polytope is not favourable.
    ReducibleDivisor { divisor: usize, components: usize },
    /// The hypersurface holds the locus where two coordinates vanish, which is a divisor on it.
    HoldsStratum { first: usize, second: usize },
    /// The configuration is not favourable.
    MoreClasses { picard_number: usize },
    /// The hyperplane class of a factor is a multiple of another class.
    DivisibleClass { factor: usize },
    /// No theorem shows that the classes are the whole class group.
    PicardNumberUnknown,
    /// h¹(O) is not zero.
    Irregular,
    /// Some class other than zero is numerically trivial on the variety.
    DependentClasses,
    /// Its singularities are worse than canonical.
    TooSingular,
    /// The equations have base points, where it may be singular.
    BasePoints,
    /// The variety need not be of Calabi–Yau type, and no phase is proved.
    AnticanonicalNotNef,
    /// There are more toric phases than are listed.
    PhasesOmitted { listed: usize },
}

impl Caveat {
    /// Whether the classes span only part of the class group.
    pub fn is_partial_class_group(self) -> bool {
        use Caveat::{DivisibleClass, HoldsStratum, Irregular, MoreClasses, ReducibleDivisor};
        matches!(
            self,
            ReducibleDivisor { .. }
                | HoldsStratum { .. }
                | MoreClasses { .. }
                | DivisibleClass { .. }
                | Irregular
        )
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_partial_class_group() {
            formatter.write_str(
                "The classes span only part of the class group, so chambers are sections of the true ones: ",
            )?;
        }
        match *self {
            Caveat::ReducibleDivisor { divisor, components } => {
                write!(formatter, "D{} has {components} components on the variety.", divisor + 1)
            }
            Caveat::HoldsStratum { first, second } => {
                write!(formatter, "D{} and D{} meet in a divisor of the variety.", first + 1, second + 1)
            }
            Caveat::MoreClasses { picard_number } => {
                write!(formatter, "the Picard number is {picard_number} or more.")
            }
            Caveat::DivisibleClass { factor } => {
                write!(formatter, "H{} is a multiple of a class of the variety.", factor + 1)
            }
            Caveat::Irregular => formatter.write_str("h1(O) is not 0, as on a product with a torus."),
            Caveat::PicardNumberUnknown => formatter.write_str(
                "The Picard number was not found, so the classes may span only part of the class group.",
            ),
            Caveat::DependentClasses => formatter.write_str(
                "The basis is not independent on the variety: some class other than 0 is numerically trivial there.",
            ),
            Caveat::TooSingular => formatter.write_str(
                "The general member is too singular for the theory of chambers: the origin is not inside its \
                 Newton polytope, so its singularities are not canonical.",
            ),
            Caveat::BasePoints => formatter.write_str(
                "The equations have base points, where the general member may be too singular for the theory of chambers.",
            ),
            Caveat::AnticanonicalNotNef => formatter.write_str(
                "The anticanonical class is not nef, so the variety need not be of Calabi-Yau type, and the \
                 theory of chambers may not hold.",
            ),
            Caveat::PhasesOmitted { listed } => {
                write!(formatter, "The variety has many toric phases, and only {listed} are used.")
            }
        }
    }
}
