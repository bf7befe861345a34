//! Rank 2: the chambers in order, all equally wide, for when some are too thin to see.

use super::grid::{LIMIT, LIMIT_MEANING};
use super::picture::Picture;
use super::plane::{self, Point, point};
use super::scene::{Label, LegendKey, Scene};
use super::style::Fill;
use super::view::{View, ViewedCone};
use super::viewport::explain_side;
use super::words::Words;
use crate::algebra::{Vector, vector};
use num_traits::Zero;

const RADIUS: f64 = 230.0;
/// About half the fan's angle, in radians.
const SPREAD: f64 = 1.25;
const CORNERS_PER_SECTOR: usize = 6;
/// Images past these would have rays too long to print.
const MOST_IMAGES: usize = 4;

pub fn picture(view: &View) -> Option<Picture> {
    let hull = view.extent(&[]);
    let size = |region: &&ViewedCone| {
        vector::dot(&region.cone.interior_point(), &region.cone.interior_point())
    };
    let mut regions: Vec<&ViewedCone> =
        view.regions.iter().filter(|own| own.fill == Fill::Image).collect();
    regions.sort_by_key(size);
    regions.truncate(MOST_IMAGES);
    regions.extend(view.chambers());
    regions.retain(|region| region.cone.rays().iter().all(|ray| hull.contains(ray)));
    let mut rays: Vec<&Vector> = regions.iter().flat_map(|region| region.cone.rays()).collect();
    rays.sort_by(|left, right| (&left[0] * &right[1]).cmp(&(&left[1] * &right[0])));
    rays.dedup();
    let mut limits = view.limit_rays();
    limits.retain(|_| view.model.is_closed_off());
    if matches!(&limits[..], [first, second] if first.0.perp(&second.0) > 0.0) {
        limits.reverse();
    }
    let has_limits = limits.len() == 2;
    let margin = usize::from(has_limits || !view.model.is_closed_off());
    let sectors = rays.len().checked_sub(1)? + 2 * margin;
    let rim = rim(sectors);
    let end = |number: usize| rim[number * CORNERS_PER_SECTOR];
    let wedge = |from: usize, to: usize| {
        let arc = &rim[from.min(to) * CORNERS_PER_SECTOR..=from.max(to) * CORNERS_PER_SECTOR];
        [&[Point::zeros()], arc].concat()
    };
    let number = |ray: &Vector| margin + rays.iter().take_while(|own| **own != ray).count();

    let mut scene = Scene::default();
    if margin > 0 {
        let rest = if has_limits { Fill::Image } else { Fill::Unresolved };
        scene.region(&wedge(0, sectors), rest, None);
    }
    for (number, (_, words)) in [0, sectors].into_iter().zip(limits).filter(|_| has_limits) {
        scene.line(vec![Point::zeros(), end(number)], LIMIT);
        scene.explain(LegendKey::Line(LIMIT), LIMIT_MEANING);
        scene.write_near(Label::new(end(number), point(0.0, 1.0), words.coloured(LIMIT.colour)));
        let beside = end(number).lerp(&end(number.abs_diff(1)), 0.5) * 0.85;
        scene.write(beside, Words::prose(". . .").sized(16.0), None);
    }
    let mut pens = vec![None; sectors + 1];
    for region in regions {
        let [first, second] = region.cone.rays() else { continue };
        let polygon = wedge(number(first), number(second));
        scene.region(&polygon, region.fill, Some(region.target(view.model)));
        for ray in [first, second] {
            let side = region.sides.iter().rfind(|(form, _)| vector::dot(form, ray).is_zero());
            pens[number(ray)] = side.map(|(_, pen)| *pen);
        }
        if region.fill != Fill::Image {
            let (middle, words) = (plane::mean(&polygon[1..]) * 0.8, region.name(view.model));
            match scene.is_free(middle, &words) {
                true => scene.write(middle, words, None),
                false => {
                    scene.write_near(Label { pointing: true, ..Label::new(middle, middle, words) })
                }
            }
        }
    }
    for (number, pen) in pens.into_iter().enumerate().filter_map(|(k, pen)| Some((k, pen?))) {
        scene.line(vec![Point::zeros(), end(number)], pen);
        explain_side(&mut scene, pen);
    }
    for ray in &rays {
        scene.write_near(Label::new(end(number(ray)), end(number(ray)), view.ray_name(ray)));
    }
    let caption = "The chambers in order. They are drawn equally wide, and not to scale.";
    Some(scene.finish("fan", caption.to_owned()))
}

/// Points at equal angles along an arc of about 140°, from left to right.
fn rim(sectors: usize) -> Vec<Point> {
    let corners = sectors * CORNERS_PER_SECTOR;
    let tangent = SPREAD / corners.max(1) as f64;
    let onward = |way: &Point| {
        Some(plane::unit(way * (1.0 - tangent * tangent) - plane::turned(*way) * 2.0 * tangent))
    };
    let right = std::iter::successors(Some(point(0.0, -1.0)), onward).take(corners / 2 + 1);
    let right: Vec<Point> = right.map(|way| way * RADIUS).collect();
    right[1..]
        .iter()
        .rev()
        .map(|spot| point(-spot.x, spot.y))
        .chain(right.iter().copied())
        .collect()
}
