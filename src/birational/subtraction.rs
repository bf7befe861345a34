//! The asymptotic subtraction map Φ of a chamber, and the proof that `Q = P∘Φ`.
//!
//! A chamber is `F + Σ R₊ E_i`, with `F` a face of the movable cone. Far out, a class is a huge
//! multiple of an inner point of `F` plus an offset, so only the facets through `F` matter to
//! it. Algorithm 1 is run on one offset for each coset of `Λ_C`, among those facets alone.

use super::shared::is_movable;
use crate::algebra::{
    Character, Chart, Int, Monomial, Period, Quasipolynomial, Vector, linear, vector,
};
use crate::model::{
    Chamber, ChamberId, CosetMap, MAX_SUBTRACTIONS, Mark, Model, Subtraction, Zariski,
};
use num_traits::{Signed, Zero};

/// The Zariski coefficients, if each exceptional class is missed by exactly one facet.
pub fn coefficients(chamber: &Chamber) -> Option<Vec<Zariski>> {
    let coefficient = |class: &Vector| {
        let misses = |form: &&Vector| !vector::dot(form, class).is_zero();
        let mut facets = chamber.cone.facets().iter().filter(misses);
        let (form, None) = (facets.next()?, facets.next()) else { return None };
        let denominator = Some(vector::dot(form, class)).filter(Int::is_positive)?;
        Some(Zariski { class: class.clone(), form: form.clone(), denominator })
    };
    let all: Vec<Zariski> = chamber.exceptional.iter().map(coefficient).collect::<Option<_>>()?;
    let forms: Vec<Vector> = all.iter().map(|zariski| zariski.form.clone()).collect();
    let is_proper = !all.is_empty() && all.len() < chamber.cone.dimension();
    (is_proper && linear::rank(&forms) == all.len()).then_some(all)
}

/// `Λ_C`, unless it has too many cosets to list.
pub fn lattice(model: &Model, coefficients: &[Zariski]) -> Option<Period> {
    let width = model.class_group.width();
    let character = |zariski: &Zariski| {
        Character::new(&vector::resized(&zariski.form, width), &zariski.denominator)
    };
    Period::kernel_of(&model.class_group, &coefficients.iter().map(character).collect::<Vec<_>>())
}

/// The rays of the chamber's movable face.
pub fn movable_rays(chamber: &Chamber, coefficients: &[Zariski]) -> Vec<Vector> {
    let is_movable = |ray: &&Vector| {
        coefficients.iter().all(|zariski| vector::dot(&zariski.form, ray).is_zero())
    };
    chamber.rays().iter().filter(is_movable).cloned().collect()
}

/// The subtraction map of a chamber, given its own coefficients and those of all chambers.
pub fn read(
    model: &Model,
    all: &[Option<Vec<Zariski>>],
    chamber: &Chamber,
    own: &[Zariski],
) -> Option<Subtraction> {
    let lattice = lattice(model, own)?;
    let star = Star::around(model, all, &movable_rays(chamber, own));
    let forms: Vec<Vector> = own.iter().map(|zariski| zariski.form.clone()).collect();
    let span = Chart::new(&model.class_group, &forms);
    let is_invariant = own.iter().all(|zariski| chamber.formula.is_invariant(&zariski.class));
    let mut proofs: Vec<Option<Option<TestPoints>>> = star.iter().map(|_| None).collect();
    let mut cosets = Vec::new();
    for (coset, mut class) in lattice.representatives().enumerate() {
        Zariski::subtract(own, &mut class);
        let first = class.clone();
        let via = settle(&star, &mut class);
        let holders: Vec<usize> = (0..star.len()).filter(|&at| star[at].ends(&class)).collect();
        // Q does not see the subtraction, so Q = P∘Φ says that Q = P on the image of Φ.
        let identity = is_invariant
            && !holders.is_empty()
            && holders.iter().all(|&at| {
                let pair = [&chamber.formula, &star[at].chamber.formula];
                let points = proofs[at].get_or_insert_with(|| TestPoints::new(&span, pair));
                points.as_ref().is_some_and(|points| points.agree_around(&class, pair))
            });
        cosets.push(CosetMap {
            residues: lattice.residues(coset),
            via,
            further: model.class_group.reduce(vector::sub(&first, &class)),
            lands: holders.iter().map(|&at| star[at].id).collect(),
            identity,
        });
    }
    let mut met = cosets.iter().flat_map(|coset| coset.via.iter().chain(&coset.lands));
    let mark = if !chamber.is_confirmed() || met.any(|&id| !model.chamber(id).is_confirmed()) {
        Mark::Candidate
    } else if cosets.iter().all(|coset| coset.identity) {
        Mark::Verified
    } else {
        Mark::Interpretation
    };
    let (coefficients, lattice) = (own.to_vec(), lattice.characters().to_vec());
    Some(Subtraction { mark, coefficients, lattice, cosets, transient: None })
}

/// A chamber that has the movable face as a face, seen from deep inside that face.
struct Star<'a> {
    id: ChamberId,
    chamber: &'a Chamber,
    facets: Vec<&'a Vector>,
    coefficients: &'a [Zariski],
}

impl<'a> Star<'a> {
    /// The chambers around a face, confirmed ones first.
    fn around(model: &'a Model, all: &'a [Option<Vec<Zariski>>], face: &[Vector]) -> Vec<Star<'a>> {
        let holds_face = |form: &Vector| face.iter().all(|ray| vector::dot(form, ray).is_zero());
        let mut star = Vec::new();
        for ((id, chamber), coefficients) in (0..).map(ChamberId).zip(&model.chambers).zip(all) {
            let coefficients = coefficients.as_deref().unwrap_or(&[]);
            if face.iter().all(|ray| chamber.cone.contains(ray))
                && coefficients.len() == chamber.exceptional.len()
                && coefficients.iter().all(|zariski| holds_face(&zariski.form))
            {
                let facets = chamber.cone.facets().iter().filter(|form| holds_face(form)).collect();
                star.push(Star { id, chamber, facets, coefficients });
            }
        }
        star.sort_by_key(|member| !member.chamber.is_confirmed());
        star
    }

    fn holds(&self, offset: &[Int]) -> bool {
        self.facets.iter().all(|form| !vector::dot(form, offset).is_negative())
    }

    fn ends(&self, offset: &[Int]) -> bool {
        is_movable(self.chamber) && self.holds(offset)
    }
}

/// Subtracts until the offset is movable or no listed chamber moves it. Returns the chambers used.
fn settle(star: &[Star], offset: &mut [Int]) -> Vec<ChamberId> {
    let mut via = Vec::new();
    while via.len() < MAX_SUBTRACTIONS && !star.iter().any(|member| member.ends(offset)) {
        let Some(member) = star.iter().find(|member| member.holds(offset)) else { break };
        if !Zariski::subtract(member.coefficients, offset).moved {
            break;
        }
        via.push(member.id);
    }
    via
}

/// Classes of a subgroup that decide whether two formulae agree on a whole coset of it.
///
/// On each coset of their common period both are polynomials, and a polynomial is zero if it
/// vanishes on the lattice simplex whose side is its degree.
struct TestPoints(Vec<Vector>);

impl TestPoints {
    fn new(span: &Chart, pair: [&Quasipolynomial; 2]) -> Option<TestPoints> {
        let characters = pair.iter().flat_map(|formula| formula.period().characters());
        let characters: Vec<_> = characters.map(|each| each.pull_back(&span.basis)).collect();
        let period = Period::kernel_of(&span.group, &characters)?;
        let (rank, width) = (span.group.rank, pair[0].group().width());
        let upstairs = |class: &Vector| vector::combination(width, class, &span.basis);
        let edges: Vec<Vector> = period.basis()[..rank].iter().map(upstairs).collect();
        let degree = pair[0].degree().max(pair[1].degree());
        let corners: Vec<_> = (0..=degree).flat_map(|each| Monomial::all(rank, each)).collect();
        let mut points = Vec::new();
        for class in period.representatives() {
            let class = upstairs(&class);
            points.extend(corners.iter().map(|corner| {
                corner.factors().fold(class.clone(), |sum, axis| vector::add(&sum, &edges[axis]))
            }));
        }
        Some(TestPoints(points))
    }

    fn agree_around(&self, class: &[Int], [left, right]: [&Quasipolynomial; 2]) -> bool {
        self.0.iter().all(|point| {
            let point = vector::add(class, point);
            let (left, right) = (left.piece(&point), right.piece(&point));
            left.numerator_at(&point) * right.denominator()
                == right.numerator_at(&point) * left.denominator()
        })
    }
}
