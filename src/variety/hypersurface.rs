//! The toric phases of a toric variety, and of its general anticanonical hypersurface X.
//!
//! A phase is a cone of the secondary fan whose fan uses every ray, star or not. Where X holds no
//! new stratum of codimension two, it changes only in codimension two, and so keeps its h0. On a
//! nef class that is big on X, h0 is the Hilbert function of the Cox ring modulo the equation
//! (the paper's section "Calabi–Yau Hypersurfaces").

use super::caveat::Caveat;
use super::charges::Charges;
use super::mirror::Embedding;
use super::polytope::Reflexive;
use super::structure::Structure;
use crate::algebra::combinatorics::sum;
use crate::algebra::{Cone, HilbertFunction, Int, SecondaryFan, Vector, Vertices, linear, vector};
use crate::cohomology::Phase;
use crate::cohomology::toric::{Ambient, Exponents, Fan, Hypersurface, Laurent, MAX_RAYS, Rays};
use std::sync::Arc;

const MAX_MONOMIALS: usize = 500_000;
/// The most phases up to rank 6. Each further rank halves it, as each phase grows dearer.
const MAX_PHASES: usize = 2000;

/// A toric variety with its secondary fan.
struct Toric<'a> {
    charges: &'a Charges,
    secondary: Arc<SecondaryFan>,
    laurent: Arc<Laurent>,
    anticanonical: Vector,
}

/// The phases, each with its fan. The variety's own comes first.
struct Phases {
    phases: Vec<Phase>,
    fans: Vec<Arc<Fan>>,
    caveats: Vec<Caveat>,
}

impl Toric<'_> {
    fn new(charges: &Charges) -> Result<Toric<'_>, String> {
        let (group, degrees) = (&charges.group, &charges.degrees);
        let secondary = (degrees.len() <= MAX_RAYS)
            .then(|| SecondaryFan::new(group, degrees, u64::MAX))
            .flatten();
        let secondary =
            Arc::new(secondary.ok_or(format!("at most {MAX_RAYS} toric divisors are supported"))?);
        let laurent = Arc::new(Laurent::new(secondary.clone()).ok_or("the charges are too large")?);
        Ok(Toric {
            charges,
            secondary,
            laurent,
            anticanonical: group.reduce(sum(group.width(), degrees)),
        })
    }

    fn is_fine(&self, vertices: &[usize]) -> bool {
        !vertices.is_empty() && self.secondary.fixed_generators(vertices).is_empty()
    }

    /// The chosen fan, or else one in which the anticanonical class is nef, or else any.
    fn own_fan(&self) -> Result<Vertices, String> {
        // A polytope around a ball has a facet for every ray.
        let length = |ray: &Vec<i64>| {
            Int::from((ray.iter().map(|&x| i128::from(x * x)).sum::<i128>() << 76).isqrt())
        };
        let lengths: Vector = self.laurent.rays().iter().map(length).collect();
        let ball = vector::combination(self.charges.group.rank, &lengths, &self.charges.degrees);
        let near = |class: &[Int]| {
            Some(self.secondary.vertices_near(&[class, &ball])).filter(|cone| self.is_fine(cone))
        };
        let any = near(&ball)
            .ok_or("these degrees give no variety: two coordinates have the same ray")?;
        match &self.charges.ample {
            Some(class) => near(class)
                .ok_or(format!("{} is nef in no fan that uses every ray", vector::show(class))),
            None => Ok(near(&self.anticanonical).unwrap_or(any)),
        }
    }

    /// The phases whose fans have the same `strata` among their cones as the variety's own.
    fn phases(&self, relations: Vec<Vector>, strata: &[Rays]) -> Result<Phases, String> {
        let dimension = self.charges.dimension() - relations.len();
        let hilbert = HilbertFunction::new(self.secondary.clone(), relations, dimension)?;
        let limit = MAX_PHASES >> self.charges.group.rank.saturating_sub(6);
        let mut walk =
            self.secondary.cones_from(self.own_fan()?, |vertices| self.is_fine(vertices));
        let (mut phases, mut fans) = (Vec::new(), Vec::<Arc<Fan>>::new());
        for (cone, vertices) in walk.by_ref().take(limit) {
            let fan = Fan::new(&self.secondary, &vertices);
            if fans
                .first()
                .is_none_or(|own| strata.iter().all(|&rays| own.has(rays) == fan.has(rays)))
            {
                phases.push(Phase { cone, euler: hilbert.formula(&vertices)? });
                fans.push(Arc::new(fan));
            }
        }
        let caveats = walk.next().map(|_| Caveat::PhasesOmitted { listed: phases.len() });
        Ok(Phases { phases, fans, caveats: caveats.into_iter().collect() })
    }
}

pub fn toric(charges: &Charges) -> Result<Structure, String> {
    let toric = Toric::new(charges)?;
    let Phases { phases, fans, caveats } = toric.phases(Vec::new(), &[])?;
    let ambient = Ambient { laurent: toric.laurent, fan: fans[0].clone() };
    Ok(Structure {
        euler: phases[0].euler.clone(),
        nef: phases[0].cone.clone(),
        canonical: charges.group.reduce(vector::neg(&toric.anticanonical)),
        divisors: charges.degrees.clone(),
        reflections: Vec::new(),
        embedding: Embedding { coordinates: charges.degrees.clone(), equations: Vec::new() },
        koszul: Box::new(move |_| Box::new(ambient.clone())),
        phases,
        caveats,
    })
}

/// The dimension of the hull of the exponents of some monomials, plus one.
fn affine_rank<'a>(monomials: impl Iterator<Item = &'a Exponents>) -> usize {
    let lifted = monomials
        .map(|exponents| exponents.iter().chain(&[1]).map(|&entry| entry.into()).collect());
    lifted
        .fold(Vec::new(), |basis, next: Vector| linear::hermite([basis, vec![next]].concat()))
        .len()
}

/// The number of components of a toric divisor on X, from its face of the Newton polytope.
fn components(monomials: &[Exponents], ray: usize) -> usize {
    let face = || monomials.iter().filter(|exponents| exponents[ray] == 0);
    if affine_rank(face()) > 2 { 1 } else { face().count() - 1 }
}

/// Whether the product of all coordinates is inside the Newton polytope. Just then the volume form
/// extends to a resolution (Khovanskii), so that the singularities are canonical.
fn is_canonical(monomials: &[Exponents], independent: &[usize]) -> bool {
    let character = |exponents: &Exponents| {
        independent.iter().map(|&ray| Int::from(exponents[ray] - 1)).collect::<Vector>()
    };
    Cone::from_rays(independent.len(), monomials.iter().map(character))
        .inequalities()
        .next()
        .is_none()
}

/// Whether the facets of the Newton polytope are next to the product of all coordinates. On a surface
/// the toric divisors then generate the class group (Batyrev and Cox; Bruzzo and Grassi).
fn is_reflexive(toric: &Toric, monomials: &[Exponents]) -> bool {
    let rays: Vec<Vector> = toric.laurent.rays().iter().map(|ray| vector::from_i64(ray)).collect();
    let columns = linear::transpose(&rays, toric.charges.dimension());
    let character = |exponents: &Exponents| {
        let heights: Vector = exponents[..rays.len()].iter().map(|&e| Int::from(e - 1)).collect();
        Some(linear::coordinates(&columns, &heights)?.iter().map(|x| x.to_integer()).collect())
    };
    let points: Option<Vec<Vector>> = monomials.iter().map(character).collect();
    points.is_some_and(|points| Reflexive::new(&points).is_ok())
}

pub fn hypersurface(charges: &Charges) -> Result<Structure, String> {
    let (toric, count) = (Toric::new(charges)?, charges.degrees.len());
    let monomials = toric.laurent.list(&toric.anticanonical, 0, MAX_MONOMIALS);
    let monomials =
        monomials.ok_or(format!("the equation has more than {MAX_MONOMIALS} monomials"))?;
    let vanishes_on = |rays: &[usize]| {
        monomials.iter().all(|exponents| rays.iter().any(|&ray| exponents[ray] > 0))
    };
    let reducible =
        "these degrees give no variety: the general anticanonical hypersurface is reducible";
    if let Some(ray) = (0..count).find(|&ray| vanishes_on(&[ray])) {
        return Err(format!("{reducible}, as it holds D{}", ray + 1));
    }
    if affine_rank(monomials.iter()) <= 2 {
        return Err(reducible.into());
    }
    let pairs = (0..count).flat_map(|second| (0..second).map(move |first| [first, second]));
    let mut held: Vec<[usize; 2]> = pairs.filter(|pair| vanishes_on(pair)).collect();
    let as_rays = |&[first, second]: &[usize; 2]| 1 << first | 1 << second;
    let strata: Vec<Rays> = held.iter().map(as_rays).collect();
    let Phases { phases, fans, caveats: omissions } =
        toric.phases(vec![toric.anticanonical.clone()], &strata)?;
    held.retain(|pair| fans[0].has(as_rays(pair)));

    let (mut caveats, mut divisors) = (Vec::new(), Vec::new());
    caveats.extend(
        (!is_canonical(&monomials, &toric.laurent.independent_rays()))
            .then_some(Caveat::TooSingular),
    );
    caveats.extend(held.iter().map(|&[first, second]| Caveat::HoldsStratum { first, second }));
    for divisor in (0..count).filter(|ray| !held.as_flattened().contains(ray)) {
        let components = components(&monomials, divisor);
        caveats
            .extend((components > 1).then_some(Caveat::ReducibleDivisor { divisor, components }));
        divisors.extend((components > 0).then(|| charges.degrees[divisor].clone()));
    }
    if caveats.is_empty() && charges.dimension() == 3 && !is_reflexive(&toric, &monomials) {
        caveats.push(Caveat::PicardNumberUnknown);
    }
    caveats.extend(omissions);
    let Toric { laurent, anticanonical, .. } = toric;
    Ok(Structure {
        euler: phases[0].euler.clone(),
        nef: phases[0].cone.clone(),
        canonical: vector::zero(charges.group.width()),
        reflections: Vec::new(),
        embedding: Embedding {
            coordinates: charges.degrees.clone(),
            equations: vec![anticanonical.clone()],
        },
        koszul: Box::new(move |seed| {
            Box::new(Hypersurface::new(
                laurent.clone(),
                &fans,
                anticanonical.clone(),
                monomials.clone(),
                seed,
            ))
        }),
        phases,
        divisors,
        caveats,
    })
}
