//! The asymptotic subtraction map Φ of a chamber, and the proof that `Q = P∘Φ`.
//!
//! Algorithm 1 is run far out along the chamber's movable face, once for each coset of `Λ_C`.

use crate::algebra::{Character, Chart, Int, Monomial, Period, Quasipolynomial, Vector, vector};
use crate::model::{Chamber, ChamberId, CosetMap, Mark, Model, Subtraction};
use crate::mori::{Star, Zariski};
use num_traits::Zero;
use std::collections::BTreeMap;

/// The Zariski coefficients, if each exceptional class is missed by exactly one facet.
pub fn coefficients(chamber: &Chamber) -> Option<Vec<Zariski>> {
    Zariski::of_chamber(&chamber.cone, &chamber.exceptional).filter(|all| !all.is_empty())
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
    let star = star(model, all, &movable_rays(chamber, own));
    let forms: Vec<Vector> = own.iter().map(|zariski| zariski.form.clone()).collect();
    let span = Chart::new(&model.class_group, &forms);
    let is_invariant = own.iter().all(|zariski| chamber.formula.is_invariant(&zariski.class));
    let mut proofs: BTreeMap<ChamberId, Option<TestPoints>> = BTreeMap::new();
    let mut cosets = Vec::new();
    for (coset, mut class) in lattice.representatives().enumerate() {
        Zariski::subtract(own, &mut class);
        let first = class.clone();
        let via = star.settle(&mut class);
        let holders: Vec<ChamberId> = star.movable_holders(&class).collect();
        // Q does not see the subtraction, so Q = P∘Φ says that Q = P on the image of Φ.
        let identity = is_invariant
            && !holders.is_empty()
            && holders.iter().all(|&id| {
                let pair = [&chamber.formula, &model.chamber(id).formula];
                let points = proofs.entry(id).or_insert_with(|| TestPoints::new(&span, pair));
                points.as_ref().is_some_and(|points| points.agree_around(&class, pair))
            });
        cosets.push(CosetMap {
            residues: lattice.residues(coset),
            via,
            further: model.class_group.reduce(vector::sub(&first, &class)),
            lands: holders,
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

/// The chambers around a face whose coefficients are known, confirmed ones first.
fn star<'a>(
    model: &'a Model,
    all: &'a [Option<Vec<Zariski>>],
    face: &[Vector],
) -> Star<'a, ChamberId> {
    let with_status = |is_confirmed: bool| {
        let chambers = (0..).map(ChamberId).zip(&model.chambers).zip(all);
        chambers.filter_map(move |((id, chamber), coefficients)| {
            let coefficients = coefficients.as_deref().unwrap_or(&[]);
            (chamber.is_confirmed() == is_confirmed
                && coefficients.len() == chamber.exceptional.len())
            .then_some((id, &chamber.cone, coefficients))
        })
    };
    Star::around(face, with_status(true).chain(with_status(false)))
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
