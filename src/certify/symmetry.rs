//! Rule `symmetry`: a map carries a determined movable formula onto the determined formula beyond
//! an established wall, and the group of such maps keeps the whole table.

use super::audit::Audit;
use super::claims::SymmetryClaim;
use super::established::Established;
use super::rows::{RowId, Rows};
use super::suspects::{Contradictions, ErrorRate};
use super::thresholds::{PREDICTIONS, TELLING_DEPTH};
use super::torsion::{kept_and_changed, with_torsion};
use super::walls::TestedWall;
use crate::algebra::{
    Automorphism, Form, Int, SHORT_WORDS, Vector, linear, transform, vector, words,
};
use crate::model::{ChamberId, Generator, Model, Symmetry};
use crate::mori::Crossing;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A generator, and the claim that is the image of its source.
pub struct Gluing {
    pub generator: Generator,
    pub image: usize,
    wall: usize,
}

/// The claimed maps that carry a claim across a wall, and those that carry only its formula.
/// Chamber ids are positions among the claimed.
pub fn gluings(
    established: &mut Established,
    claims: &[SymmetryClaim],
) -> (Vec<Gluing>, Vec<Automorphism>) {
    let (rows, claimed, walls) = (established.rows, established.claimed, established.walls);
    let gluing = |SymmetryClaim { map, source }: &SymmetryClaim| {
        let own = &claimed
            .get(*source)
            .filter(|_| established.is_determined(*source) && map.acts_on(&rows.group))?
            .formula;
        let carried = own.is_movable().then(|| map.formula(own.function()))?;
        let fixes = |normal: &Vector| {
            let span = linear::kernel(std::slice::from_ref(normal), rows.rank());
            span.iter().all(|class| transform(&map.images, class) == *class)
        };
        let leads_there = |(_, wall): &(usize, &TestedWall)| {
            let is_movable =
                claimed[wall.near].formula.is_movable() && established.is_determined(wall.near);
            is_movable
                && wall.far != *source
                && established.is_sound[wall.far]
                && *claimed[wall.far].formula.function() == carried
        };
        let mut there: Vec<(usize, &TestedWall)> =
            walls.iter().enumerate().filter(leads_there).collect();
        there.sort_by_key(|(_, wall)| !fixes(&wall.normal));
        let is_shown = |(index, wall): &(usize, &TestedWall)| {
            established.is_established[*index] || shows_image(established, wall, map)
        };
        let (index, wall) = there.into_iter().find(is_shown)?;
        let generator = Generator {
            free: map.clone(),
            with_torsion: (!rows.group.torsion.is_empty())
                .then(|| with_torsion(rows, map))
                .flatten(),
            source: ChamberId(*source),
            beside: ChamberId(wall.near),
            wall: wall.normal.clone(),
            reflection: fixes(&wall.normal),
            witnesses: wall.witnesses.len(),
        };
        Some(Gluing { generator, image: wall.far, wall: index })
    };
    let mut gluings: Vec<Gluing> = claims.iter().filter_map(gluing).collect();
    if !rows.group.torsion.is_empty()
        && gluings.iter().any(|each| each.generator.with_torsion.is_none())
    {
        // The action on the torsion is unknown, which is harmless only if no formula feels it.
        let is_blind = claimed.iter().all(|claim| {
            claim.formula.is_movable() && claim.formula.function().period().index() == 1
        });
        gluings.retain(|each| is_blind || each.generator.with_torsion.is_some());
        gluings.iter_mut().filter(|_| is_blind).for_each(|each| each.generator.with_torsion = None);
    }
    let refuted =
        gluings.extract_if(.., |each| !carries_ruled_divisors(established, each.generator.map()));
    let refuted = refuted.map(|each| each.generator.free).collect();
    gluings.iter().for_each(|each| established.add_image(each.wall, each.generator.source.0));
    (gluings, refuted)
}

/// Whether the rows show the images of the exceptional divisors that are ruled over a curve of
/// positive genus, which are those with χ ≤ 0.
///
/// Such a divisor exists only for special complex structures. So two models can have one Euler
/// characteristic while only one of them has the divisor.
fn carries_ruled_divisors(established: &Established, map: &Automorphism) -> bool {
    let (rows, claimed) = (established.rows, established.claimed);
    let is_carried = |wall: &TestedWall, class: &Vector, map: &Automorphism| {
        let (image, far) = (map.class(class, &rows.group), &claimed[wall.far]);
        let is_witness = |row: RowId| {
            let original = map.inverted().class(&rows.exact(row), &rows.group);
            let gives = |id: usize| {
                claimed[id].formula.function().integer_at(&original).as_ref()
                    == Some(rows.value(row))
            };
            -vector::dot(&wall.normal, &original) >= TELLING_DEPTH.into()
                && gives(wall.far)
                && !gives(wall.near)
        };
        let facets = || Form::all(map.cone(&far.cone).facets()).unwrap_or_default();
        established.prime.contains(&image)
            || rows.find(&image).map_or_else(
                || rows.within(&facets(), 0).any(is_witness),
                |row| rows.is_effective(row),
            )
    };
    let mut shown = BTreeMap::new();
    for wall in established
        .certain_walls()
        .filter(|wall| claimed[wall.near].formula.is_periodless_threefold())
    {
        if let Crossing::Contraction(class) = &wall.crossing
            && claimed[wall.near].formula.function().integer_at(class) < Some(Int::ONE)
        {
            let is_shown = shown.entry(class).or_insert(false);
            *is_shown = *is_shown
                || is_carried(wall, class, map)
                || is_carried(wall, class, &map.inverted());
        }
    }
    shown.into_values().all(|is_shown| is_shown)
}

/// Whether rows beyond a wall have the values of their originals, where they are too few to fix
/// the far formula by themselves. The map has no unknowns, so each is a prediction.
///
/// On the first layer a reflection looks like a contraction, unless χ gains there. And in rank 2
/// every wall has a rational reflection, so that one proves little without a second layer.
fn shows_image(established: &Established, wall: &TestedWall, map: &Automorphism) -> bool {
    let (rows, near) = (established.rows, &established.claimed[wall.near]);
    let Some(outward) = Form::new(&vector::neg(&wall.normal)).map(|form| [form]) else {
        return false;
    };
    let is_witness = |&row: &RowId| {
        let original = rows.group.reduce(transform(&map.inverse, &rows.exact(row)));
        let mut holders =
            established.claimed.iter().enumerate().filter(|(id, claim)| {
                established.is_determined(*id) && claim.cone.contains(&original)
            });
        rows.find(&original)
            .is_some_and(|other| other != row && rows.value(other) == rows.value(row))
            || holders.any(|(_, claim)| {
                claim.formula.function().integer_at(&original).as_ref() == Some(rows.value(row))
            })
    };
    let beyond =
        rows.within(&outward, 1).filter(|&row| rows.is_effective(row) && !near.agrees(rows, row));
    let depths: Vec<i128> =
        beyond.filter(is_witness).map(|row| outward[0].at(rows.class(row))).collect();
    let gains_at_once =
        matches!(&wall.crossing, Crossing::Flop(flop) if flop.gain(&Int::ONE) > Int::ZERO);
    depths.len() >= PREDICTIONS
        && (depths.iter().any(|&depth| depth >= TELLING_DEPTH) || gains_at_once && rows.rank() > 2)
}

/// The group of the gluings, with the claimed that are not images of others as its domain.
pub fn group(model: &Model, gluings: &[Gluing]) -> Option<Symmetry> {
    let free: Vec<Automorphism> = gluings.iter().map(|each| each.generator.free.clone()).collect();
    let (chambers, words) = (&model.chambers, words(&free, &model.class_group));
    gluings.first()?;
    // A movable chamber that a short word makes of an earlier one is left out.
    let (mut domain, mut images) = (Vec::new(), FxHashSet::default());
    for (id, chamber) in
        chambers.iter().enumerate().filter(|(id, _)| gluings.iter().all(|each| each.image != *id))
    {
        if chamber.exceptional.is_empty() {
            if images.contains(&chamber.formula) {
                continue;
            }
            images.extend(
                words.iter().skip(1).take(SHORT_WORDS).map(|word| word.formula(&chamber.formula)),
            );
        }
        domain.push(ChamberId(id));
    }
    model.group_of(gluings.iter().map(|each| each.generator.clone()).collect(), domain)
}

/// Whether the table bears a group out, and no generator starts from an unlawful chamber.
///
/// A few contradictions at the table's edge are just how an unseen wall would show itself.
pub fn keeps_table(
    model: &Model,
    symmetry: &Symmetry,
    rows: &Rows,
    audit: &Audit,
    rate: &ErrorRate,
) -> bool {
    let Audit { by_symmetry: predicted, against_symmetry: missed, open, .. } = audit;
    let mut named = symmetry.generators.iter().flat_map(|each| [each.source, each.beside]);
    if named.any(|id| model.chamber(id).evidence.is_unlawful())
        || !rate.also_excuses(rows, missed, predicted)
    {
        return false;
    }
    let rate = rate.with(rate.sort(rows, missed, predicted, |_| false), predicted.len());
    // Rows that no formula gives must still agree with their images. One wrong value spoils two pairs.
    let is_kept = |map: &Automorphism| {
        let is_whole = map.images.len() == rows.group.width();
        let (kept, changed) = kept_and_changed(rows, open, map);
        let count = changed.div_ceil(2);
        !is_whole || rate.excuses(rows, Contradictions { count, lone: 0, doubtful: count }, kept)
    };
    symmetry.maps().all(is_kept)
}
