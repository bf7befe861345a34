//! The toric phases of a variety X in a toric variety.
//!
//! A phase is a cone of the secondary fan whose fan uses every ray, star or not. Where an
//! anticanonical hypersurface holds no new stratum of codimension two, it changes only in codimension
//! two, and so keeps its h0. On a nef class that is big on X, h0 is the Hilbert function of the Cox
//! ring modulo the equations (the paper's section "Calabi–Yau Hypersurfaces"). With other equations
//! that is proved only in X's own fan, if X is quasismooth and −K is nef.

use super::caveat::Caveat;
use super::member::Member;
use super::structure::Structure;
use crate::algebra::combinatorics::binomial;
use crate::algebra::{HilbertError, HilbertFunction, SecondaryFan, Vector, vector};
use crate::cohomology::Phase;
use crate::limit::Limit;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The most toric divisors of a variety whose phases are listed.
const MAX_RAYS: usize = 16;
/// The most phases up to rank 6. Each further rank halves it, as each phase grows dearer.
const MAX_PHASES: usize = 2000;

/// The variety's own formula may always have this many coefficients.
const OWN_COEFFICIENTS: u64 = 200_000;

/// What the phases may take. Those of a singular variety can have very long periods.
pub struct Room {
    /// Those of all their formulae together.
    coefficients: u64,
    limit: Limit,
}

impl Room {
    /// What takes no time to speak of.
    pub fn small() -> Room {
        Room { coefficients: OWN_COEFFICIENTS, limit: Limit::default() }
    }

    /// What can be worked with in some time, or else in about a gigabyte. The list takes half of the time at most.
    pub fn within(time: Option<Duration>) -> Room {
        const PER_SECOND: f64 = 40_000.0;
        const MOST: u64 = 10_000_000;
        let deadline = time.and_then(|time| Instant::now().checked_add(time / 2));
        Room {
            coefficients: time
                .map_or(MOST, |time| MOST.min((time.as_secs_f64() * PER_SECOND) as u64)),
            limit: Limit { deadline, ..Limit::default() },
        }
    }
}

pub fn toric(
    member: &Member,
    (divisors, is_free): (&[usize], bool),
    room: &Room,
) -> Result<Structure, String> {
    let (group, degrees) = (&member.group, &member.charges.degrees);
    let secondary =
        (degrees.len() <= MAX_RAYS).then(|| SecondaryFan::new(group, degrees, u64::MAX));
    let secondary = Arc::new(secondary.flatten().ok_or(format!(
        "it has {} toric divisors, and chambers are found for at most {MAX_RAYS}; `tabulate` gives its cohomology",
        degrees.len()
    ))?);
    let hilbert =
        HilbertFunction::new(secondary.clone(), member.equations.clone(), member.dimension)?;
    let class = |heights: &Vector| vector::combination(group.rank, heights, degrees);
    let choice: Vec<Vector> = member.choice.iter().map(class).collect();
    let own = secondary.vertices_near(&choice.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let coefficients = |vertices: &[usize]| {
        let cosets = hilbert.period(vertices).map_or(u64::MAX, |own| own.index() as u64);
        cosets.saturating_mul(binomial(group.rank + member.dimension, member.dimension))
    };
    if coefficients(&own) > room.coefficients.max(OWN_COEFFICIENTS) {
        return Err(format!("{}, within the limits", HilbertError::TooPeriodic));
    }
    let mut structure = Structure {
        euler: hilbert.formula(&own)?,
        nef: secondary.cone(&own),
        divisors: divisors.iter().map(|&ray| degrees[ray].clone()).collect(),
        phases: Vec::new(),
        reflections: Vec::new(),
        omitted: None,
    };
    if !member.is_toric && !member.is_anticanonical() {
        let is_proved = is_free && !member.caveats.contains(&Caveat::AnticanonicalNotNef);
        structure.phases.extend(
            is_proved
                .then(|| Phase { cone: structure.nef.clone(), euler: structure.euler.clone() }),
        );
        return Ok(structure);
    }
    let pairs = (0..degrees.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    let held: Vec<[usize; 2]> = pairs
        .filter(|pair| member.koszul.equations.iter().any(|own| own.face(pair).is_empty()))
        .collect();
    // The largest cones of a fan are the complements of its bases.
    let strata = |vertices: &[usize]| -> Vec<bool> {
        let avoids = |at: &usize, pair: &[usize; 2]| {
            pair.iter().all(|ray| !secondary.bases()[*at].members.contains(ray))
        };
        held.iter().map(|pair| vertices.iter().any(|at| avoids(at, pair))).collect()
    };
    let (own_strata, limit) = (strata(&own), MAX_PHASES >> group.rank.saturating_sub(6));
    let mut walk =
        secondary.cones_from(own, |vertices| secondary.fixed_generators(vertices).is_empty());
    let (mut left, mut is_whole) = (room.coefficients, true);
    for (at, (cone, vertices)) in
        walk.by_ref().take(limit).enumerate().filter(|own| strata(&own.1.1) == own_strata)
    {
        let size = coefficients(&vertices);
        if at == 0 || size <= left {
            left = left.saturating_sub(size);
            structure.phases.push(Phase { cone, euler: hilbert.formula(&vertices)? });
        } else {
            is_whole = false;
        }
        if room.limit.check().is_err() {
            break;
        }
    }
    structure.omitted = (!is_whole || walk.next().is_some())
        .then_some(Caveat::PhasesOmitted { listed: structure.phases.len() });
    Ok(structure)
}
