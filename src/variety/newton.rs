//! How the general zeros of some equations meet the orbits of a toric variety, read off their Newton
//! polytopes.
//!
//! On an orbit an equation keeps the monomials of one face, or vanishes. If any k of those faces span
//! at least k + s dimensions, the zeros there are not empty for s ≥ 0 (Bernstein), are irreducible for
//! s ≥ 1 (Khovanskii), and have no divisor classes for s ≥ 3 (Lefschetz's theorem in the torus).

use super::caveat::Caveat;
use super::polytope::Reflexive;
use crate::algebra::{Cone, Int, Vector, linear, vector};
use crate::cohomology::Equation;
use crate::toric::{Ambient, Rays};

/// Each set of equations is looked at on each orbit.
pub const MAX_EQUATIONS: usize = 12;
const MAX_ORBITS: usize = 200_000;
const REDUCIBLE: &str = "these degrees give no variety: the general member is reducible";

/// The corners of an anticanonical equation, seen from the product of all coordinates.
fn centred(ambient: &Ambient, equation: &Equation) -> Option<Vec<Vector>> {
    let rays: Vec<Vector> = ambient.lattice.rays.iter().map(|ray| vector::from_i64(ray)).collect();
    let excess: Vector = equation.heights.iter().map(|height| Int::from(height - 1)).collect();
    let first = linear::coordinates(&linear::transpose(&rays, ambient.dimension()), &excess)?;
    let first: Vector = first.iter().map(|entry| entry.to_integer()).collect();
    Some(equation.corners.iter().map(|corner| vector::add(corner, &first)).collect())
}

/// The zeros on one orbit.
struct Zeros {
    /// The number of equations that vanish on all of it.
    vanishing: usize,
    /// The s above, of the others.
    room: i64,
    /// Nothing if their number is not known.
    components: Option<usize>,
}

fn zeros(equations: &[Equation], rays: &[usize]) -> Zeros {
    let faces: Vec<_> =
        equations.iter().map(|own| own.face(rays)).filter(|face| !face.is_empty()).collect();
    let span = |face: &Vec<&Vector>| {
        linear::hermite(face.iter().map(|corner| vector::sub(corner, face[0])).collect())
    };
    let spans: Vec<Vec<Vector>> = faces.iter().map(span).collect();
    let room_of = |set: u32| {
        let own = spans.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1);
        linear::rank(&own.flat_map(|(_, span)| span.clone()).collect::<Vec<_>>()) as i64
            - i64::from(set.count_ones())
    };
    let rooms: Vec<(i64, u32)> = (1..1 << spans.len()).map(|set| (room_of(set), set)).collect();
    let components = match rooms.iter().filter(|(room, _)| *room <= 0).collect::<Vec<_>>()[..] {
        [] => Some(1),
        ref tight if tight.iter().any(|(room, _)| *room < 0) => Some(0),
        // One equation is a polynomial in one character, and each root gives a component.
        [&(_, set)] if set.count_ones() == 1 => {
            let edge = &faces[set.ilog2() as usize];
            vector::content(&vector::sub(edge[edge.len() - 1], edge[0]))
                .to_i64()
                .map(|length| length as usize)
        }
        _ => None,
    };
    let room = rooms.iter().map(|(room, _)| *room).min().unwrap_or(i64::MAX);
    Zeros { vanishing: equations.len() - faces.len(), room, components }
}

/// The cones of a fan that is a product, one ray at a time.
struct Cones {
    /// For each ray, its factor and the largest cones of that factor that hold it.
    stars: Vec<(usize, Rays)>,
}

impl Cones {
    fn new(ambient: &Ambient) -> Cones {
        let mut stars = vec![(0, Rays::new()); ambient.lattice.rays.len()];
        for (number, factor) in ambient.factors.iter().enumerate() {
            let none = Rays::with_capacity(factor.fan.cones.len());
            factor.members.iter().for_each(|&ray| stars[ray] = (number, none.clone()));
            for (at, cone) in factor.fan.cones.iter().enumerate() {
                cone.rays.iter().for_each(|&ray| stars[factor.members[ray]].1.insert(at));
            }
        }
        Cones { stars }
    }

    fn extended(&self, cone: &[usize], ray: usize) -> Option<Vec<usize>> {
        let (factor, mut star) = self.stars[ray].clone();
        let others = cone.iter().map(|&other| &self.stars[other]).filter(|other| other.0 == factor);
        others.for_each(|other| star.intersect_with(&other.1));
        (!star.is_clear()).then(|| [cone, &[ray]].concat())
    }

    /// Whether the variety meets the orbit of a cone, or of a larger one with rays from `first` on.
    fn is_met(&self, all: &[Equation], cone: &[usize], first: usize) -> bool {
        let mut rays = (first..self.stars.len()).filter(|ray| !cone.contains(ray));
        zeros(all, cone).components != Some(0)
            || rays.any(|ray| {
                self.extended(cone, ray).is_some_and(|cone| self.is_met(all, &cone, ray + 1))
            })
    }

    /// Whether one of the equations vanishes on an orbit that the variety meets, in the closure of that of a cone.
    fn has_base_point(&self, all: &[Equation], equation: &Equation, cone: &[usize]) -> bool {
        let is_left = |at: &usize| cone.iter().all(|&ray| equation.faces[ray][*at]);
        let Some(corner) = (0..equation.corners.len()).find(is_left) else {
            return self.is_met(all, cone, 0);
        };
        let coordinates = (0..self.stars.len()).filter(|&ray| !equation.faces[ray][corner]);
        coordinates
            .filter_map(|ray| self.extended(cone, ray))
            .any(|cone| self.has_base_point(all, equation, &cone))
    }

    /// Those with at most so many rays, but not the origin, unless they are too many.
    fn up_to(&self, size: usize) -> Option<Vec<Vec<usize>>> {
        let (mut cones, mut done) = (vec![Vec::new()], 0);
        while let Some(cone) = cones.get(done).filter(|cone| cone.len() < size).cloned() {
            let later = cone.last().map_or(0, |last| last + 1)..self.stars.len();
            cones.extend(later.filter_map(|ray| self.extended(&cone, ray)));
            (cones.len() <= MAX_ORBITS).then_some(())?;
            done += 1;
        }
        Some(cones.split_off(1))
    }
}

/// What the Newton polytopes show of the general member.
#[derive(Default)]
pub struct Findings {
    pub caveats: Vec<Caveat>,
    /// The toric divisors that cut it in a prime divisor, or in primes that monodromy permutes.
    pub divisors: Vec<usize>,
    /// Whether no equation has a base point on it, so that it is quasismooth.
    pub is_free: bool,
}

/// The cones whose orbits meet the variety in a divisor, although they have several rays.
fn held_strata(cones: &Cones, equations: &[Equation]) -> Result<Vec<Vec<usize>>, String> {
    let all = cones
        .up_to(equations.len() + 1)
        .ok_or("the equations have base points on too many orbits to check")?;
    let mut held = Vec::new();
    for cone in all {
        let vanishing = equations.iter().filter(|equation| equation.face(&cone).is_empty()).count();
        if vanishing == 0
            || vanishing + 1 < cone.len()
            || zeros(equations, &cone).components == Some(0)
        {
            continue;
        }
        if vanishing >= cone.len() {
            let names: Vec<String> = cone.iter().map(|ray| format!("D{}", ray + 1)).collect();
            return Err(match vanishing == cone.len() {
                true if equations.len() == 1 => format!("{REDUCIBLE}, as it holds {}", names[0]),
                true => format!("{REDUCIBLE}, as it has a component in {}", names.join(" and ")),
                false => format!(
                    "these equations are no complete intersection: their zeros in {} have too large a dimension",
                    names.join(" and ")
                ),
            });
        }
        held.push(cone);
    }
    Ok(held)
}

/// Refuses equations that cut no variety of the expected dimension.
pub fn examine(
    ambient: &Ambient,
    equations: &[Equation],
    is_anticanonical: bool,
) -> Result<Findings, String> {
    let (cones, mut caveats, mut divisors) = (Cones::new(ambient), Vec::new(), Vec::new());
    let is_free = !equations.iter().any(|equation| cones.has_base_point(equations, equation, &[]));
    let held = if is_free { Vec::new() } else { held_strata(&cones, equations)? };
    let torus = zeros(equations, &[]);
    match torus.components {
        Some(1) => {}
        Some(0) => {
            return Err(
                "these degrees give no variety: general equations have no common zero in the torus"
                    .into(),
            );
        }
        Some(_) => return Err(REDUCIBLE.into()),
        None => return Err(format!("{REDUCIBLE}, or some equations only eliminate coordinates")),
    }
    let centred = is_anticanonical.then(|| centred(ambient, &equations[0])).flatten();
    match &centred {
        // Just with the origin inside does the volume form extend to a resolution (Khovanskii).
        Some(corners)
            if Cone::from_rays(ambient.dimension(), corners).inequalities().next().is_some() =>
        {
            caveats.push(Caveat::TooSingular);
        }
        None if !is_free => caveats.push(Caveat::BasePoints),
        _ => {}
    }
    let pairs = held.iter().filter_map(|cone| <[usize; 2]>::try_from(&cone[..]).ok());
    caveats.extend(pairs.map(|[first, second]| Caveat::HoldsStratum { first, second }));
    // On a surface it takes the theorem of Noether and Lefschetz (Batyrev and Cox; Bruzzo and Grassi).
    let mut is_whole = held.is_empty()
        && (torus.room >= 3 || centred.is_some_and(|corners| Reflexive::new(&corners).is_ok()));
    let mut is_missed = false;
    for divisor in (0..cones.stars.len()).filter(|ray| !held.iter().flatten().any(|own| own == ray))
    {
        let Zeros { components, vanishing, .. } = zeros(equations, &[divisor]);
        let Some(components) = components.filter(|&count| count == 0 || vanishing == 0) else {
            is_whole = false;
            continue;
        };
        caveats
            .extend((components > 1).then_some(Caveat::ReducibleDivisor { divisor, components }));
        divisors.extend((components > 0).then_some(divisor));
        is_missed |= components == 0;
    }
    if !is_whole
        && !caveats
            .iter()
            .any(|caveat| caveat.is_partial_class_group() || *caveat == Caveat::TooSingular)
    {
        caveats.push(Caveat::PicardNumberUnknown);
    }
    caveats.extend(is_missed.then_some(Caveat::DependentClasses));
    Ok(Findings { caveats, divisors, is_free })
}
