//! The rules for the Mori chamber data of a smooth Calabi–Yau threefold, from a walk's claims and facts.
//!
//! The danger is a wall that was missed. The classes with no missed wall before them form a convex
//! cone, so it is enough to *clear* the rays of a cone. A missed flop of curves C would leave
//! `Σ n (C·D)² C` too much in the square of D, and as much too little in its volume.
//!
//! | rule | clears a class D, because |
//! |---|---|
//! | `fan` | it is nef in a fan that gives a flop, and the flips on the way show all walls |
//! | `vertex` | outer walls cut out its line. D² must vanish on their divisors and roots, or D³ on a fibration, which leaves no room for that excess |
//! | `fibre` | D³ = 0, and D² is zero or has been counted with all classes below it, among which a missed curve would be |
//! | `value` | h0(2D) was computed, and is χ. Every missed flop would add to it |
//! | `closure` | every ray of the domain has the numbers that its walls and gluings demand. The images of the domain then fill a cone whose extremal rays are vertices, or limits of ample classes |

use super::Warrant;
use crate::algebra::combinatorics::sum;
use crate::algebra::{Automorphism, Cone, Int, MAX_VARIABLES, Vector, transform, vector};
use crate::model::{ClearedRay, Finding, MoriData, RayRule, Subject};
use crate::mori::{ChamberData, Curves, Facts, FibredFace, Gluing, OuterWall, Verdict};
use num_traits::{One, Signed, Zero};
use std::collections::BTreeSet;

/// What a walk proposes.
#[derive(Clone)]
pub struct WalkClaims {
    /// Its flops and bases are not read: the facts give them.
    pub data: ChamberData,
    /// Classes of the domain that may be cleared.
    pub classes: Vec<Vector>,
    /// Whether those are said to be all its rays.
    pub closed: bool,
}

/// `outer_walls`: the wall has the verdict that its numbers and the facts give, at a point that is
/// beyond no other wall.
fn wall_stands(
    data: &ChamberData,
    OuterWall { curve, point, verdict }: &OuterWall,
    facts: &Facts,
) -> bool {
    let model = data.at(point);
    let is_first = data.walls.iter().all(|other| !vector::dot(&other.curve, point).is_negative());
    let is_wall = vector::content(curve).is_one()
        && vector::dot(curve, &data.ample).is_positive()
        && vector::dot(curve, point).is_zero();
    is_first
        && is_wall
        && model.curves.iter().all(|own| own.count.is_positive())
        && (model.cube(point).is_positive() || *verdict == Verdict::Fibration)
        && model.judge(curve, point, facts).is_ok_and(|own| own.is_same(verdict))
}

/// `outer_walls` again: a volume can vanish by chance beyond a missed flop. So some class of a
/// fibration's wall must be cleared by other means, or values must show its base.
pub fn is_fibred(data: &ChamberData, wall: &OuterWall, classes: &[Vector], facts: &Facts) -> bool {
    let on_wall: Vec<Vector> =
        classes.iter().filter(|own| vector::dot(&wall.curve, own).is_zero()).cloned().collect();
    let cleared: Vec<&Vector> = on_wall
        .iter()
        .filter(|own| facts.nef.contains(*own) || is_fibre(data, own, facts))
        .collect();
    let middle = sum(data.rank(), cleared.iter().copied());
    let has_base =
        |face: &FibredFace| face.formula(data, facts).is_ok_and(|own| own.dimension == 2);
    facts.nef.contains(&wall.point)
        || !vector::is_zero(&data.at(&middle).square(&middle))
        || data.rank() == 2 && !cleared.is_empty()
        || data.rank() <= MAX_VARIABLES && FibredFace::all(data, &on_wall).iter().any(has_base)
}

fn is_fibre(data: &ChamberData, class: &Vector, facts: &Facts) -> bool {
    let square = data.at(class).square(class);
    vector::dot(&square, class).is_zero()
        && (vector::is_zero(&square) || facts.tops.contains(&square))
}

/// `gluings`: the map carries χ of one chamber to that of another.
fn gluing_stands(data: &ChamberData, Gluing { map, point }: &Gluing) -> bool {
    let ends = [point.clone(), transform(&map.images, point)];
    let [near, far] = ends.each_ref().map(|own| data.at(own));
    near.is_carried(map, &far) && near.cube(point).is_positive()
}

/// `ruled_surfaces`: a symmetry keeps each surface that is ruled over a curve of positive genus. Values
/// show that, or it is a translation or an inversion of a fibration among some classes.
pub fn keeps_surfaces(
    data: &ChamberData,
    map: &Automorphism,
    classes: &[Vector],
    facts: &Facts,
) -> bool {
    let ruled = data.irregular_divisors(&facts.primes);
    let is_kept = |images: &Vec<Vector>| {
        let has_section = |image: Vector| {
            ruled.contains(&image) || facts.values.get(&image).is_some_and(Int::is_one)
        };
        ruled.iter().map(|own| transform(images, own)).all(has_section)
    };
    let is_fibrewise = |face: &FibredFace| {
        let base = face.formula(data, facts).ok().filter(|own| own.dimension == 2);
        base.is_some_and(|base| data.is_fibrewise(map, (&base, &face.middle()), &facts.primes))
    };
    let fixed = || {
        classes
            .iter()
            .filter(|own| transform(&map.images, own) == **own)
            .cloned()
            .collect::<Vec<_>>()
    };
    is_kept(&map.images) && is_kept(&map.inverse)
        || data.rank() <= MAX_VARIABLES && FibredFace::all(data, &fixed()).iter().any(is_fibrewise)
}

/// The rule that clears a lawful class of the domain by itself, if one does.
pub fn clearing_rule(data: &ChamberData, class: &Vector, facts: &Facts) -> Option<RayRule> {
    let double = vector::add(class, class);
    let is_tested = || {
        data.at(class).cube(class).is_positive()
            && facts.values.get(&double) == data.sections(&double).as_ref()
    };
    match class {
        _ if facts.nef.contains(class) => Some(RayRule::Fan),
        _ if data.is_vertex(class) => Some(RayRule::Vertex),
        _ if is_fibre(data, class, facts) => Some(RayRule::Fibre),
        _ => is_tested().then_some(RayRule::Value),
    }
}

/// The counted curves that are negative on one of some classes, or where a wall was judged.
fn flops(data: &ChamberData, classes: &[Vector], facts: &Facts) -> Vec<Curves> {
    let evidence = data.points_of_evidence();
    let crosses = |curve: &Vector| {
        evidence.iter().chain(classes).any(|own| vector::dot(curve, own).is_negative())
    };
    let counted = facts.counts.iter().filter(|(curve, count)| !count.is_zero() && crosses(curve));
    counted.map(|(class, count)| Curves { class: class.clone(), count: count.clone() }).collect()
}

/// `inner_walls`: the classes before which every wall is a flop.
fn beyond_flops_alone(data: &ChamberData, mut classes: Vec<Vector>, facts: &Facts) -> Vec<Vector> {
    for (curve, point) in data.inner_walls(&classes, facts) {
        if !matches!(
            data.at(&point).judge(&curve, &point, facts),
            Ok(Verdict::Flop | Verdict::SymmetricFlop { .. })
        ) {
            classes.retain(|own| vector::dot(&curve, own).is_positive());
        }
    }
    classes
}

/// The classes whose computed value the data do not give.
fn contradicted<'a>(mori: &MoriData, facts: &'a Facts) -> Vec<&'a Vector> {
    let differs =
        |(class, value): &(&Vector, &Int)| mori.evaluate(class).0.is_some_and(|own| own != **value);
    let has_none = |class: &&Vector| mori.evaluate(class).0.is_some_and(|own| own.is_zero());
    facts
        .values
        .iter()
        .filter(differs)
        .map(|own| own.0)
        .chain(facts.primes.iter().filter(has_none))
        .collect()
}

/// What stands of some claims, and a finding on each. The rule `values` is left to [`contradicted`].
fn judge(claims: &WalkClaims, facts: &Facts) -> (MoriData, Vec<Finding>) {
    let mut data = ChamberData { bases: Vec::new(), ..claims.data.clone() };
    data.flops = flops(&data, &claims.classes, facts);
    let bounds = data.inequalities();
    let is_lawful = |class: &&Vector| {
        let model = data.at(class);
        !vector::is_zero(class)
            && bounds.iter().all(|form| !vector::dot(form, class).is_negative())
            && model.curves.iter().all(|own| own.count.is_positive())
            && data.is_lawful(&model, class)
    };
    let classes = beyond_flops_alone(
        &data,
        claims.classes.iter().filter(is_lawful).cloned().collect(),
        facts,
    );

    let stands = |wall: &OuterWall| match &wall.verdict {
        _ if !wall_stands(&data, wall, facts) => false,
        Verdict::Fibration => is_fibred(&data, wall, &classes, facts),
        Verdict::SymmetricFlop { map, .. } => keeps_surfaces(&data, map, &classes, facts),
        _ => true,
    };
    let walls: Vec<bool> = data.walls.iter().map(stands).collect();
    let gluings: Vec<bool> = data
        .gluings
        .iter()
        .map(|own| keeps_surfaces(&data, &own.map, &classes, facts) && gluing_stands(&data, own))
        .collect();
    let mut findings: Vec<Finding> = walls
        .iter()
        .enumerate()
        .map(|(at, &holds)| Finding::plain(Subject::OuterWall(at), holds))
        .collect();
    findings.extend(
        gluings.iter().enumerate().map(|(at, &holds)| Finding::plain(Subject::Gluing(at), holds)),
    );

    let keeps_counts = data.monodromies.iter().all(|own| gluing_stands(&data, own));
    findings.extend(
        (!data.monodromies.is_empty()).then(|| Finding::plain(Subject::Monodromies, keeps_counts)),
    );

    let fills = || {
        let domain = Cone::from_inequalities(data.rank(), &bounds);
        let cleared: BTreeSet<&Vector> = classes.iter().collect();
        domain.is_pointed()
            && domain
                .rays()
                .iter()
                .all(|ray| cleared.contains(ray) && data.unequal_image(ray).is_none())
    };
    let closed = claims.closed && findings.iter().all(Finding::holds) && fills();
    findings.extend(claims.closed.then(|| Finding::plain(Subject::Completeness, closed)));
    let (mut walls, mut gluings) = (walls.into_iter(), gluings.into_iter());
    data.walls.retain(|_| walls.next() == Some(true));
    data.gluings.retain(|_| gluings.next() == Some(true));

    let cleared = |class: Vector| {
        let rule = clearing_rule(&data, &class, facts).or(closed.then_some(RayRule::Closure));
        let rule = rule.filter(|rule| keeps_counts || *rule == RayRule::Fan)?;
        Some(ClearedRay { class, rule })
    };
    let rays: Vec<ClearedRay> = classes.into_iter().filter_map(cleared).collect();
    let classes: Vec<Vector> = rays.iter().map(|ray| ray.class.clone()).collect();
    data.flops = flops(&data, &classes, facts);
    if data.rank() <= MAX_VARIABLES {
        data.bases = FibredFace::all(&data, &classes)
            .iter()
            .filter_map(|face| face.formula(&data, facts).ok())
            .collect();
    }
    (MoriData { status: Warrant::CERTIFIED, nef: data.ample.clone(), data, closed, rays }, findings)
}

/// The confirmed data and the findings; or, by the rule `values`, the classes whose computed value refutes the claims.
pub fn certify_walk(
    claims: &WalkClaims,
    facts: &Facts,
) -> Result<(MoriData, Vec<Finding>), Vec<Vector>> {
    let (mori, findings) = judge(claims, facts);
    let refuting: Vec<Vector> = contradicted(&mori, facts).into_iter().cloned().collect();
    if refuting.is_empty() { Ok((mori, findings)) } else { Err(refuting) }
}
