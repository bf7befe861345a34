//! The curves of a K3 surface, listed by degree until they close its nef cone or grow too many.

use crate::algebra::{Cone, Hyperbolic, Int, Vector};

use num_traits::Signed;

/// The list of curves only saves time, since `eval` finds any other when it needs it. It stops
/// growing at so many curves, or at so many lines of lattice points searched for them.
const MAX_CURVES: usize = 60;
const MAX_LINES: usize = 30_000;
const MAX_DOUBLINGS: usize = 12;

/// The curves up to some degree, that degree, and whether they are all. There is no answer if the
/// ample class is orthogonal to a root.
pub fn first_curves(space: Hyperbolic) -> Option<(Vec<Vector>, Int, bool)> {
    let (mut degree, mut found) = (Int::ZERO, None);
    for _ in 0..MAX_DOUBLINGS {
        let Some(curves) = space.walls(&degree, MAX_LINES) else { break };
        let polyhedral = curves.len() <= MAX_CURVES && nef_cone(space, &curves).is_some();
        let is_last = polyhedral || curves.len() > MAX_CURVES;
        let next = (&degree + &degree).max(space.square(space.inner).floor_sqrt()?);
        found = Some((curves, degree, polyhedral));
        if is_last {
            break;
        }
        degree = next;
    }
    found
}

/// The nef cone, if it is polyhedral and these are all the curves.
///
/// That is so when the cone that they cut out has no class of negative square (Vinberg's
/// criterion). In rank 2 an edge of the positive cone may stand for a curve, if it is rational.
pub fn nef_cone(space: Hyperbolic, curves: &[Vector]) -> Option<Cone> {
    let mut forms: Vec<Vector> = curves.iter().map(|curve| space.dual(curve)).collect();
    match space.form {
        [_] => forms.push(space.dual(space.inner)),
        [first, second] => {
            let discriminant = &first[1] * &first[1] - &first[0] * &second[1];
            let root = discriminant.floor_sqrt().filter(|root| root * root == discriminant);
            // Each isotropic line is one of these, the other of its pair being zero or the same.
            for root in root.into_iter().flat_map(|root| [-&root, root]) {
                for edge in [
                    vec![&root - &first[1], first[0].clone()],
                    vec![second[1].clone(), -&root - &first[1]],
                ] {
                    let edge = crate::algebra::vector::scale(&space.degree(&edge).signum(), &edge);
                    forms.push(space.dual(&edge));
                }
            }
        }
        _ => {}
    }
    let cone = Cone::from_inequalities(space.inner.len(), forms);
    let is_nef = |ray: &Vector| {
        space.degree(ray).is_positive()
            && !space.square(ray).is_negative()
            && (space.form.len() > 2 || space.wall_towards(ray).is_none())
    };
    (cone.is_pointed() && cone.rays().iter().all(is_nef)).then_some(cone)
}
