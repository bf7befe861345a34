//! A member that is a smooth Calabi–Yau threefold, with what its definition says of its nef cone.

use super::fans::Fans;
use super::member::{Kind, Member};
use crate::algebra::combinatorics::sum;
use crate::algebra::{Int, MAX_VARIABLES, Vector, balanced_point, linear, vector};
use crate::cohomology::Engine;
use crate::limit::Limit;
use crate::mori::Threefold;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Its classes are the whole class group, which has no torsion.
pub struct Smooth {
    pub(super) member: Arc<Member>,
    /// In a toric variety where the equations have no base point.
    pub threefold: Threefold,
    /// Short, and ample on that toric variety.
    pub ample: Vector,
    /// The classes of the toric divisors.
    pub primes: Vec<Vector>,
}

impl Smooth {
    /// Nothing unless the member is shown to be one.
    pub fn of(member: &Arc<Member>) -> Option<Smooth> {
        let is_plain = member.caveats.is_empty() && member.group.torsion.is_empty();
        (is_plain && member.is_calabi_yau && member.dimension == 3).then_some(())?;
        let (threefold, ample) = match &member.kind {
            Kind::Product(configuration, euler) => {
                let inverse = linear::unimodular_inverse(&configuration.hyperplanes)?;
                (
                    euler.on_span(&inverse).try_into().ok()?,
                    sum(inverse.len(), &configuration.hyperplanes),
                )
            }
            Kind::General { .. } => in_own_fan(member)?,
        };
        let primes =
            Vec::from_iter(member.charges.degrees.iter().cloned().collect::<BTreeSet<_>>());
        Some(Smooth { member: member.clone(), threefold, ample, primes })
    }

    /// The positive genera over which a surface can be ruled, where Hodge theory bounds them.
    ///
    /// Such a surface puts the Jacobian of its base into H³. On a hypersurface, the part of H³ from
    /// the torus is irreducible, and the rest is the Jacobians under the toric divisors (Batyrev).
    /// In general it survives only a codimension g of the deformations (Wilson), and those that the
    /// equations lack come from h¹ of the coordinates and from sections of the equations' classes.
    pub fn genera(&self, engine: &Engine) -> Option<BTreeSet<Int>> {
        if self.member.is_anticanonical() {
            let genera =
                self.primes.iter().map(|class| Int::ONE - self.threefold.itself().euler(class));
            return Some(genera.filter(Int::is_positive).collect());
        }
        let coordinates = self
            .member
            .charges
            .degrees
            .iter()
            .map(|class| Some(engine.cohomology(class)?.swap_remove(1)));
        let equations = self
            .member
            .equations
            .iter()
            .map(|class| Some(engine.h0(class)? - engine.polynomial_sections(class)?));
        let lacking = coordinates.chain(equations).sum::<Option<Int>>()?.to_i64()?;
        Some((1..=lacking).map(Int::from).collect())
    }
}

fn in_own_fan(member: &Arc<Member>) -> Option<(Threefold, Vector)> {
    let (fans, equations) = (Fans::new(member.clone()), &member.koszul.equations);
    let fan = fans.of([&member.charges.total(&member.equations)], &Limit::default()).ok()?;
    let is_free =
        fan.cones.iter().all(|cone| equations.iter().all(|own| !own.face(&cone.rays).is_empty()));
    (fan.is_fine() && is_free).then_some(())?;
    // It meets a stratum just where three divisors through it meet, and there the fan must be smooth.
    let triples = fans.triples(&fan);
    let is_smooth = |&[a, b, c]: &[usize; 3]| {
        let rays = [a, b, c].map(|ray| vector::from_i64(&fan.rays[ray]));
        a == b
            || b == c
            || linear::hermite(linear::transpose(&rays, fan.dimension())) == linear::identity(3)
    };
    triples.iter().all(|(triple, number)| number.is_zero() || is_smooth(triple)).then_some(())?;
    let mut threefold =
        Threefold::new(triples, &fans.lifts(), (&member.charges.degrees, &member.equations));
    if threefold.rank() <= MAX_VARIABLES {
        // As it is when it has been stored.
        threefold = threefold.itself().formula().try_into().ok()?;
    }
    Some((threefold, vector::primitive(balanced_point(&fans.curves(&fan), 1.0)?)))
}
