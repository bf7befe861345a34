//! What happens at a wall of the nef cone of a smooth Calabi–Yau threefold (Wilson's classification).
//!
//! The classes of the wall contract the curves in the multiples of one class C. Those curves are
//! finitely many and can be flopped, or they cover a surface E, or they cover the threefold. The
//! cubic form shows the last case, and E up to a multiple, since E·D² vanishes on the wall.
//!
//! One thing it cannot show. A surface ruled over a curve of genus g > 0 deforms to 2g − 2 curves,
//! whose flop has just the same numbers. Only a section of E tells the two apart.

use super::contraction::PLANE_HEIGHT;
use super::{ContractedSurface, Flopped, across};
use crate::algebra::modular::{Echelon, Residue};
use crate::algebra::{Automorphism, Int, Vector, linear, vector};
use num_traits::{One, Signed, Zero};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// What was computed from the definition of a variety.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    /// Gopakumar–Vafa invariants of genus zero, of classes that are positive on an ample one.
    pub counts: BTreeMap<Vector, Int>,
    /// The classes with which `counts` has all those below whose curves could make a wall.
    pub tops: BTreeSet<Vector>,
    /// Values of h0.
    pub values: BTreeMap<Vector, Int>,
    /// Classes that are nef in a fan which gives a flop. `counts` has every curve that is negative on one.
    pub nef: BTreeSet<Vector>,
    /// Prime divisors that the coordinates cut out.
    pub primes: Vec<Vector>,
    /// The positive genera over which Hodge theory allows a ruled surface, if it bounds them.
    pub genera: Option<BTreeSet<Int>>,
}

/// What a conclusion waits for. Either of the two will do; with neither, no threefold has these numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lack {
    pub value: Option<Vector>,
    pub count: Option<Vector>,
}

impl Lack {
    pub fn count_of(class: &Vector) -> Lack {
        Lack { value: None, count: Some(class.clone()) }
    }
}

impl Facts {
    pub fn allows_genus(&self, genus: &Int) -> bool {
        !genus.is_positive() || self.genera.as_ref().is_none_or(|own| own.contains(genus))
    }

    pub(super) fn value(&self, class: &Vector) -> Result<&Int, Lack> {
        self.values.get(class).ok_or_else(|| Lack { value: Some(class.clone()), count: None })
    }
}

/// Why the class of a contracted surface has a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Section {
    /// It goes to a point. Hard Lefschetz then fails on the wall, which it never does for a small contraction.
    Lefschetz,
    /// A coordinate vanishes on it.
    Coordinate,
    /// Its h0 was computed.
    Value,
    /// Its fibres have the count −2, and the curves of a flop have positive counts.
    Count,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// Its curves, if it has any, can be flopped.
    Flop,
    /// The flop of so many curves in C and 2C has the numbers of the near side, after a reflection.
    SymmetricFlop {
        counts: [Int; 2],
        map: Automorphism,
    },
    Contraction {
        divisor: Vector,
        section: Section,
    },
    /// The volume vanishes, so the effective cone ends.
    Fibration,
}

impl Verdict {
    /// Whether two say the same of a wall, on whatever grounds.
    pub fn is_same(&self, other: &Verdict) -> bool {
        match (self, other) {
            (
                Verdict::Contraction { divisor, .. },
                Verdict::Contraction { divisor: theirs, .. },
            ) => divisor == theirs,
            _ => self == other,
        }
    }
}

/// The classes E with E·D² = 0 on a wall.
enum Kernel {
    Zero,
    /// The multiples of one that is primitive and beyond the wall, and whether E·D = 0 there too.
    Ray(Vector, bool),
    /// They lie in the wall, whose volume vanishes.
    Fibration,
    Larger,
}

impl Flopped<'_> {
    fn kernel(&self, curve: &Vector) -> Kernel {
        let rank = curve.len();
        let span = linear::kernel(std::slice::from_ref(curve), rank);
        // On most walls, the products with one general class and one more square leave no kernel.
        let general = |step: i64| {
            let weights: Vector =
                (1..rank as i64).map(|at| (at * at * step % 23 + 1).into()).collect();
            vector::combination(rank, &weights, &span)
        };
        let (first, second) = (general(5), general(7));
        let quick = span.iter().map(|own| (&first, own)).chain([(&second, &second)]);
        let all = span
            .iter()
            .enumerate()
            .flat_map(|(at, one)| span[at..].iter().map(move |other| (one, other)));
        let (mut echelon, mut independent, mut others) =
            (Echelon::new(rank), Vec::new(), Vec::new());
        for form in quick.chain(all).map(|(one, other)| self.product(one, other)) {
            match echelon.insert(form.iter().map(Residue::from).collect()) {
                None if echelon.rank() == rank => return Kernel::Zero,
                None => independent.push(form),
                Some(_) => others.extend(Some(form).filter(|own| !vector::is_zero(own))),
            }
        }
        let mut kernel = linear::kernel(&independent, rank);
        if kernel.iter().any(|class| others.iter().any(|form| !vector::dot(form, class).is_zero()))
        {
            kernel = linear::kernel(&[independent, others].concat(), rank);
        }
        match &kernel[..] {
            _ if kernel == span => Kernel::Fibration,
            [] => Kernel::Zero,
            [ray] if vector::dot(ray, curve).is_zero() => Kernel::Zero,
            [ray] => {
                let ray = vector::scale(&-vector::dot(ray, curve).signum(), ray);
                let to_point = span.iter().all(|own| vector::is_zero(&self.product(&ray, own)));
                Kernel::Ray(ray, to_point)
            }
            // In rank 2, a K3 or abelian fibre has square zero.
            _ if kernel.len() == rank => Kernel::Fibration,
            _ => Kernel::Larger,
        }
    }

    /// The verdict on a wall of this threefold's nef cone, given its primitive curve class and a point.
    ///
    /// Beyond a flop that was missed, the cubic form could show a contraction by chance. So a wall
    /// that no fan shows must have the count that its surface predicts.
    pub fn judge(&self, curve: &Vector, point: &Vector, facts: &Facts) -> Result<Verdict, Lack> {
        let double = vector::add(curve, curve);
        let counted = [curve, &double].map(|class| facts.counts.get(class));
        let flop = || match counted.iter().flatten().any(|count| count.is_negative()) {
            true => Err(Lack::default()),
            false => Ok(Verdict::Flop),
        };
        let kernel = self.kernel(curve);
        let is_tested = counted[0].is_some() || facts.nef.contains(point);
        let (ray, to_point) = match kernel {
            Kernel::Zero => return flop(),
            Kernel::Larger => return Err(Lack::default()),
            Kernel::Fibration if is_tested => return Ok(Verdict::Fibration),
            Kernel::Fibration => return Err(Lack::count_of(curve)),
            Kernel::Ray(ray, to_point) => (ray, to_point),
        };
        let depth = -vector::dot(curve, &ray);
        let deepest = Int::from(PLANE_HEIGHT - i64::from(!to_point));
        let multiples = (1..=PLANE_HEIGHT).map(Int::from).filter(|times| times * &depth <= deepest);
        let is_surface = |class: &Vector| {
            ContractedSurface::with_numbers(self.cube(class), self.euler(class), to_point).is_some()
        };
        let surfaces: Vec<Vector> =
            multiples.map(|times| vector::scale(&times, &ray)).filter(is_surface).collect();
        let contraction = |divisor: &Vector, section| match is_tested {
            true => Ok(Verdict::Contraction { divisor: divisor.clone(), section }),
            false => Err(Lack::count_of(curve)),
        };
        if to_point {
            let has_curves = counted[0].is_none_or(|count| !count.is_zero());
            let surface = surfaces.first().filter(|_| has_curves);
            return contraction(surface.ok_or(Lack::default())?, Section::Lefschetz);
        }
        if depth > deepest {
            return flop();
        }

        // The reflection in the wall changes χ as the flop of certain curves in C and 2C would.
        let root = vector::scale(&(deepest / depth), &ray);
        let reflect =
            |class: &Vector| vector::add(class, &vector::scale(&vector::dot(curve, class), &root));
        let gain = |class: &Vector| self.euler(&reflect(class)) - self.euler(class);
        let step = vector::neg(&across(curve));
        let conics = gain(&step);
        let counts = [gain(&vector::add(&step, &step)) - &conics * Int::from(10), conics];
        if counted.iter().zip(&counts).any(|(own, count)| own.is_some_and(|own| own != count)) {
            return flop();
        }
        if let Some(divisor) = surfaces.iter().find(|class| facts.primes.contains(class)) {
            return contraction(divisor, Section::Coordinate);
        }
        let fibre = |divisor: &Vector| usize::from(vector::dot(curve, divisor) == (-1).into());
        for divisor in
            surfaces.iter().filter(|own| facts.allows_genus(&(Int::ONE - self.euler(own))))
        {
            let is_rational = self.euler(divisor).is_one() && counts[fibre(divisor)].is_negative();
            if is_rational && counted[fibre(divisor)].is_some() {
                return contraction(divisor, Section::Count);
            }
            let count = is_rational.then(|| [curve, &double][fibre(divisor)].clone());
            if facts.value(divisor).map_err(|lack| Lack { count, ..lack })?.is_positive() {
                return contraction(divisor, Section::Value);
            }
        }
        if vector::is_zero(&counts) || counts.iter().any(Int::is_negative) {
            return flop();
        }
        if let Some(open) = (0..2).find(|&at| counted[at].is_none() && !counts[at].is_zero())
            && counted.iter().flatten().all(|count| count.is_zero())
        {
            return Err(Lack::count_of([curve, &double][open]));
        }
        let images: Vec<Vector> = linear::identity(curve.len()).iter().map(reflect).collect();
        Ok(Verdict::SymmetricFlop { counts, map: Automorphism { inverse: images.clone(), images } })
    }
}
