//! Rule `reach`: the rows leave no room for a wall that they do not show.
//!
//! A formula is right on at most k layers beyond a wall, so the primitive form w of an unseen wall
//! is at least −k on every row that the formula gives. If a multiple of a class by more than k is
//! a mean of such rows, then w > −1 on it; being an integer, w is not negative there.

use super::established::Established;
use super::rows::{RowId, scattered};
use super::tested::TestedChamber;
use super::thresholds::{DEGREE_RATIO, FINENESS, FLOP_OVERSHOOT, INNER_CLASSES, MAX_FACETS};
use crate::algebra::{Cone, Form, Int, Rational, Vector, is_spanned, vector};
use crate::mori::Crossing;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// The classes that test the formulae of the movable claimed.
pub struct Reach<'a> {
    established: &'a Established<'a>,
    /// For each determined claim, the movable one that it is contracted from, if that is known.
    roots: Vec<Option<usize>>,
    /// For each movable claim, the first of those whose rows count for it.
    leaders: Vec<usize>,
    points: Vec<OnceLock<Points>>,
}

/// Free coordinates, then 1 for a tested class and 0 for a direction that is known to be clear.
struct Points {
    big: Vec<Vec<i64>>,
    /// Those, with the classes on the boundary that have sections, and the clear directions.
    generators: Vec<Vec<i64>>,
}

impl<'a> Reach<'a> {
    pub fn new(established: &'a Established<'a>) -> Reach<'a> {
        let count = established.claimed.len();
        let is_root = |id: usize| {
            established.is_determined(id) && established.claimed[id].formula.is_movable()
        };
        let mut roots: Vec<Option<usize>> =
            (0..count).map(|id| is_root(id).then_some(id)).collect();
        let (mut leaders, mut has_changed): (Vec<usize>, _) = ((0..count).collect(), true);
        while std::mem::take(&mut has_changed) {
            for wall in established.certain_walls() {
                match wall.crossing {
                    Crossing::Contraction(_)
                        if roots[wall.far].is_none() && roots[wall.near].is_some() =>
                    {
                        roots[wall.far] = roots[wall.near];
                    }
                    // Flopped curves keep their numbers on every model of a smooth threefold, so
                    // an unseen flop would show in all of them.
                    Crossing::Flop(_) if leaders[wall.near] < leaders[wall.far] => {
                        leaders[wall.far] = leaders[wall.near]
                    }
                    _ => continue,
                }
                has_changed = true;
            }
        }
        Reach { established, roots, leaders, points: (0..count).map(|_| OnceLock::new()).collect() }
    }

    /// The layers beyond an unseen wall of a closed chamber on which its formula may hold.
    fn overshoot(&self, root: usize) -> i64 {
        let formula = &self.established.claimed[root].formula;
        if formula.is_periodless_threefold() { FLOP_OVERSHOOT } else { formula.overshoot() }
    }

    /// Whether no unseen wall cuts a class of a claim off.
    pub fn reaches(&self, claim: usize, class: &[Int]) -> bool {
        let (rows, own) = (self.established.rows, &self.established.claimed[claim]);
        let Some(root) = self.roots[claim] else { return false };
        let overshoot = self.overshoot(root);
        let ray = vector::primitive(own.positive_part(&class[..rows.rank()]));
        let is_tested = |row: RowId| {
            own.given.binary_search(&row).is_ok()
                || own.boundary.binary_search(&row).is_ok()
                    && rows.is_effective(row)
                    && !self.established.claimed[root].formula.is_periodless_threefold()
        };
        let multiple = |times: i64| rows.find(&vector::scale(&times.into(), &ray));
        (1..=2).filter_map(|more| multiple(overshoot + more)).any(is_tested) || {
            let mut target = vector::scale(&(overshoot * FINENESS + 1).into(), &ray);
            target.push(FINENESS.into());
            is_spanned(&self.points(root).generators, &target)
        }
    }

    /// Whether the rows run so far along a ray of a movable claim that a wall between would have
    /// a far higher degree than the facets there. Tables often lack the classes on the ray itself.
    pub fn runs_along(&self, claim: usize, ray: &[Int]) -> bool {
        let (rows, own) = (self.established.rows, &self.established.claimed[claim]);
        let (Some(facets), Some(ray)) = (Form::all(own.cone.facets()), vector::to_i64(ray)) else {
            return false;
        };
        let is_far = |&row: &RowId| {
            let levels = || facets.iter().map(|facet| (facet.at(rows.class(row)), facet.at(&ray)));
            let degree =
                levels().filter(|(_, step)| *step == 0).map(|(level, _)| level).max().unwrap_or(0);
            levels().all(|(level, step)| {
                level / step.max(1) >= DEGREE_RATIO * degree.max(1) || step == 0
            })
        };
        own.formula.is_periodless_threefold() && own.given.iter().any(is_far)
    }

    /// The rays of the cones on which the geometry proves the formulae of a leader's claimed.
    pub fn proved_rays(&self, leader: usize) -> impl Iterator<Item = &Vector> {
        let members = self
            .established
            .phases
            .iter()
            .zip(&self.leaders)
            .filter(move |(_, other)| **other == leader);
        members.flat_map(|(cones, _)| cones).flat_map(|cone| cone.rays())
    }

    fn points(&self, root: usize) -> &Points {
        let (rows, claimed, leader) =
            (self.established.rows, self.established.claimed, self.leaders[root]);
        self.points[leader].get_or_init(|| {
            let (mut big, mut boundary) = (Vec::new(), BTreeMap::<usize, Vec<_>>::new());
            for (claim, root) in claimed.iter().zip(&self.roots) {
                let Some(root) = root.filter(|&root| self.leaders[root] == leader) else {
                    continue;
                };
                let landed = |row: &RowId| claim.landing(rows, *row);
                let is_given = |(row, class): &(RowId, Vec<i64>)| {
                    claimed[root].formula.gives(class, rows.value(*row))
                };
                let tested = claim
                    .given
                    .iter()
                    .filter_map(|row| Some((*row, landed(row)?)))
                    .filter(is_given);
                big.extend(tested.map(|(_, class)| [&class[..rows.rank()], &[1]].concat()));
                let effective = claim.boundary.iter().filter(|&&row| rows.is_effective(row));
                let on_root = effective
                    .filter_map(|row| Some((landed(row)?, rows.value(*row))))
                    .filter(|(class, _)| claimed[root].cone.contains(&vector::from_i64(class)));
                boundary.entry(root).or_default().extend(on_root);
            }
            let edge = boundary.into_iter().flat_map(|(root, some)| fibred(&claimed[root], some));
            let edge = edge.map(|class| [&class[..rows.rank()], &[1]].concat());
            big.sort_unstable();
            big.dedup();
            let origin = [vec![0; rows.rank()], vec![1]].concat();
            let mut generators: Vec<Vec<i64>> =
                big.iter().cloned().chain(edge).chain([origin]).collect();
            generators.extend(clear_directions(&generators, self.overshoot(root)));
            let proved = self.proved_rays(leader).filter_map(|ray| vector::to_i64(ray));
            generators.extend(proved.map(|ray| [ray, vec![0]].concat()));
            Points { big, generators }
        })
    }

    /// A cone in which a movable claim has no unseen wall of any kind, if there is one.
    ///
    /// It holds the `certain` rays. Every wall is positive on a class A inside such a cone, so
    /// for each tested class x it also holds x + kA.
    pub fn clear_cone(
        &self,
        claim: usize,
        certain: Vec<Vector>,
        goes_on: &dyn Fn() -> bool,
    ) -> Option<Cone> {
        let (rank, own) = (self.established.rows.rank(), &self.established.claimed[claim]);
        let (big, overshoot) = (&self.points(self.roots[claim]?).big, own.formula.overshoot());
        let exact = |point: &Vec<i64>| vector::from_i64(&point[..rank]);
        let goes_on = |facets: usize| facets <= MAX_FACETS && goes_on();
        let directions = clear_directions(big, overshoot);
        let first = Cone::try_from_rays(
            rank,
            certain
                .into_iter()
                .chain(self.proved_rays(self.leaders[claim]).cloned())
                .chain(directions.iter().map(exact)),
            &goes_on,
        )?;
        if !first.is_full_dimensional() || !first.is_pointed() {
            return None;
        }
        // Inside a flop's wall a class lies on no other.
        let is_inside = |class: &Vector| {
            let mut tight =
                first.facets().iter().filter(|normal| !vector::dot(normal, class).is_positive());
            let is_flop = |normal: &Vector| {
                self.established
                    .flops
                    .iter()
                    .any(|flop| flop.curve == vector::leading_positive(normal.clone()))
            };
            tight
                .next()
                .is_none_or(|normal| vector::dot(normal, class).is_zero() && is_flop(normal))
                && tight.next().is_none()
        };
        let slope = own.formula.volume.gradient(&own.cone.interior_point());
        let mut small: Vec<Vector> = big.iter().map(exact).collect();
        small.sort_by_cached_key(|class| vector::dot(&slope, class));
        let inside = small
            .into_iter()
            .filter(is_inside)
            .take(INNER_CLASSES)
            .chain([vector::primitive(first.interior_point())]);
        let shifts: Vec<Vector> = inside
            .take(INNER_CLASSES)
            .map(|class| vector::scale(&overshoot.into(), &class))
            .collect();
        let shifted = shifts.iter().flat_map(|shift| {
            scattered(big.len()).map(move |place| vector::add(&exact(&big[place]), shift))
        });
        Cone::try_from_rays(rank, first.rays().iter().cloned().chain(shifted), &goes_on)
    }

    /// The claimed whose rows count for a movable claim.
    pub fn leader(&self, claim: usize) -> usize {
        self.leaders[claim]
    }
}

/// Those classes on a movable chamber's boundary whose values are those of a fibration.
///
/// Sections alone do not test a class there, since beyond an unseen wall it would be big. On a smooth
/// threefold, h0 of k primitive fibres is at most k + 1. Over a smooth surface, 2(h0 − 1) − χ is the
/// square of the class on the base, so it grows with A·D²; two classes must show the same ratio.
///
/// A free quotient has a singular base. The sum over all torsion classes is h0 on its cover.
fn fibred(claim: &TestedChamber, classes: Vec<(Vec<i64>, &Int)>) -> Vec<Vec<i64>> {
    let (formula, ample) = (&claim.formula, claim.cone.interior_point());
    if !formula.is_periodless_threefold() {
        return classes.into_iter().map(|(class, _)| class).collect();
    }
    let sheets: Int = formula.function().group().torsion.iter().cloned().product();
    let classes: BTreeMap<Vec<i64>, &Int> = classes.into_iter().collect();
    let mut on_cover = BTreeMap::<&[i64], (Int, Int, &Vec<i64>)>::new();
    for (class, &value) in classes.iter().filter(|_| sheets > Int::ONE) {
        let (count, sum, _) =
            on_cover.entry(&class[..ample.len()]).or_insert((Int::ZERO, Int::ZERO, class));
        *count += Int::ONE;
        *sum += value;
    }
    let own = classes.iter().map(|(class, &value)| (Int::ONE, value.clone(), class));
    let (mut tested, mut bases) = (Vec::new(), BTreeMap::<_, Vec<(Int, &Vec<i64>)>>::new());
    for (degree, value, class) in
        own.chain(on_cover.into_values().filter(|(count, ..)| *count == sheets))
    {
        let exact = vector::from_i64(class);
        let slope = formula.volume.gradient(&exact);
        let size = vector::dot(&slope, &ample);
        if size.is_zero() {
            tested.extend(
                (value <= vector::content(&exact[..ample.len()]) + Int::ONE).then_some(class),
            );
        } else if let Some(euler) = formula.compiled.at(class) {
            let square = (value - Int::ONE) * Int::from(2) - euler * &degree;
            let key = (degree, vector::primitive(slope), Rational::new(square, size.clone()));
            bases.entry(key).or_default().push((size, class));
        }
    }
    let agreeing =
        bases.into_values().filter(|some| some.iter().any(|(size, _)| *size != some[0].0));
    tested.extend(agreeing.flatten().map(|(_, class)| class));
    tested.into_iter().cloned().collect()
}

/// The primitive directions of the points that are multiples by more than `overshoot`.
fn clear_directions(points: &[Vec<i64>], overshoot: i64) -> Vec<Vec<i64>> {
    let direction = |point: &Vec<i64>| {
        let free = &point[..point.len() - 1];
        let content = free.iter().fold(0, |common, entry| entry.gcd(&common));
        (content > overshoot).then(|| free.iter().map(|entry| entry / content).chain([0]).collect())
    };
    let mut directions: Vec<Vec<i64>> = points.iter().filter_map(direction).collect();
    directions.sort_unstable();
    directions.dedup();
    directions
}
