//! What a K3 surface can hide from a sublattice L of its Picard group.
//!
//! A class of the surface is a linear form on L, and so a vector v of the dual lattice. Two kinds
//! change h0 on L: a (−2)-curve, for which −2 ≤ v² < 0, and a part of a fibre, for which v² = 0.
//! Adding a class of L changes v² by an even number. So whether the surface has such a class
//! depends on v only through its coset modulo L, and there are finitely many cosets to rule out.

use crate::algebra::{Ellipsoid, Hyperbolic, Int, Rational, Vector, linear, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};

/// The cosets in which such a class could lie.
pub struct Rivals<'a> {
    space: Hyperbolic<'a>,
    /// The inverse of the intersection form, times `scale`.
    inverse: Vec<Vector>,
    scale: Int,
    cosets: BTreeMap<Vector, Coset>,
}

#[derive(Default)]
pub struct Coset {
    /// The forms of negative square in it, those of least degree first.
    pub mirrors: Vec<Vector>,
    /// Whether it has a vector of square 0.
    pub has_fibre: bool,
    /// Whether its squares are even integers, so that it can only be a part of a class of L.
    is_fraction: bool,
}

impl<'a> Rivals<'a> {
    /// The cosets that have such a vector among about `count` shortest ones.
    ///
    /// Where monodromy permutes n disjoint curves, each has v² = −2/n. Mirrors that are fainter than
    /// those of `conjugates` curves are left out.
    pub fn new(space: Hyperbolic<'a>, count: usize, conjugates: usize) -> Option<Rivals<'a>> {
        let units = linear::identity(space.inner.len());
        let inverse: Vec<Vec<Rational>> = units
            .iter()
            .map(|unit| linear::coordinates(space.form, unit))
            .collect::<Option<_>>()?;
        let scale =
            inverse.iter().flatten().fold(Int::ONE, |scale, entry| scale.lcm(entry.denom()));
        let whole =
            |row: &Vec<Rational>| row.iter().map(|entry| (entry * &scale).to_integer()).collect();
        let inverse = inverse.iter().map(whole).collect();
        let mut rivals = Rivals { space, inverse, scale, cosets: BTreeMap::new() };
        let mut forms = rivals.short_forms(count)?;
        forms.sort_by_cached_key(|form| (vector::dot(form, space.inner).abs(), form.clone()));
        for form in forms {
            let (square, coset) = (rivals.square(&form), rivals.coset(&form));
            // Half a root of L has the root's own mirror, and the same fixed part.
            let is_half_root = -&square * Int::from(2) == rivals.scale
                && vector::is_zero(&rivals.coset(&vector::add(&form, &form)));
            let is_faint = square.is_negative()
                && -&square * Int::from(conjugates) < &rivals.scale + &rivals.scale;
            if !vector::is_zero(&coset) && !is_half_root && !is_faint {
                let coset = rivals.cosets.entry(coset).or_default();
                coset.is_fraction = square.is_multiple_of(&(&rivals.scale + &rivals.scale));
                coset.has_fibre |= square.is_zero();
                coset.mirrors.extend(square.is_negative().then_some(form));
            }
        }
        Some(rivals)
    }

    /// v², times `scale`.
    fn square(&self, form: &[Int]) -> Int {
        Hyperbolic { form: &self.inverse, inner: form }.square(form)
    }

    /// A name for the cosets of v and −v.
    fn coset(&self, form: &[Int]) -> Vector {
        let residues = |sign: i64| {
            let entries = self.inverse.iter().map(|row| vector::dot(row, form) * Int::from(sign));
            entries.map(|entry| entry.mod_floor(&self.scale)).collect::<Vector>()
        };
        residues(1).min(residues(-1))
    }

    /// The forms with −2 ≤ v² ≤ 0 and positive degree, in the largest ball with at most `count` points.
    fn short_forms(&self, count: usize) -> Option<Vec<Vector>> {
        let (ample, size) = (self.space.inner, self.space.square(self.space.inner));
        let entry = |i: usize, j: usize| {
            &ample[i] * &ample[j] * &self.scale * Int::from(2) - &size * &self.inverse[i][j]
        };
        let gram: Vec<Vector> =
            (0..ample.len()).map(|i| (0..ample.len()).map(|j| entry(i, j)).collect()).collect();
        let (ball, least) = (Ellipsoid::new(&gram)?, -&self.scale * Int::from(2));
        let (mut bound, mut found) = (ball.shortest().clone(), None);
        loop {
            let (mut left, mut forms) = (count, Vec::new());
            let is_whole = ball.lines(&bound, &mut |line| {
                for form in line.points().take(left) {
                    left -= 1;
                    let is_rival = || (&least..=&Int::ZERO).contains(&&self.square(&form));
                    if !vector::dot(&form, ample).is_negative() && is_rival() {
                        forms.push(form);
                    }
                }
                left > 0
            });
            if !is_whole {
                return found;
            }
            (found, bound) = (Some(forms), &bound + &bound);
        }
    }

    /// The cosets that are left when some are ruled out: by `has_no_root`, which gets their mirrors,
    /// or since a multiple would divide one of some nef classes of square 0 whose h0 shows otherwise.
    pub fn open(&self, fibres: &[Vector], has_no_root: impl Fn(&[Vector]) -> bool) -> Vec<&Coset> {
        let multiples = |coset: &Vector| {
            let next = |last: &Vector| {
                Some(
                    vector::add(last, coset)
                        .iter()
                        .map(|entry| entry.mod_floor(&self.scale))
                        .collect(),
                )
            };
            let all = std::iter::successors(Some(coset.clone()), next)
                .take_while(|each| !vector::is_zero(each));
            all.collect::<Vec<Vector>>()
        };
        let (excluded, open): (Vec<_>, Vec<_>) =
            self.cosets.iter().partition(|(_, own)| has_no_root(&own.mirrors));
        let parts: BTreeSet<Vector> = fibres
            .iter()
            .map(|fibre| self.coset(&vector::primitive(self.space.dual(fibre))))
            .collect();
        let fractions =
            excluded.into_iter().filter(|(_, own)| own.is_fraction).map(|(coset, _)| coset.clone());
        let absent: BTreeSet<Vector> = parts.iter().flat_map(multiples).chain(fractions).collect();
        let is_absent = |coset: &Vector| multiples(coset).iter().any(|each| absent.contains(each));
        open.into_iter()
            .filter(|(coset, own)| !own.is_fraction || !is_absent(coset))
            .map(|(_, own)| own)
            .collect()
    }
}
