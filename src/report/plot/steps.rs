//! Rank 2: what Algorithm 1 does to each class near the origin.

use super::colour::{INK, RED};
use super::grid::Grid;
use super::lattice::square_grid;
use super::picture::{Pen, Picture};
use super::plane::{self, Point, point};
use super::scene::LegendKey;
use super::style::{Marker, pen};
use super::view::{View, torsion_note};
use super::viewport::Overlay;
use crate::algebra::{Vector, vector};
use crate::model::Ending;
use std::collections::BTreeMap;

const FIRST: Pen = pen(INK, 0.8);
const LATER: Pen = Pen { dashes: Some((4.0, 2.0)), ..pen(RED, 1.5) };

/// The picture, unless no class in it needs a step.
pub fn picture(view: &View) -> Option<Picture> {
    let grid = square_grid(Grid::along_rays(view, &[], 13, point(1.0, 1.0)));
    let mut scene = grid.background(view, &Overlay::default());
    // Steps to one class run along one line, so the longest stands for all.
    let mut steps = BTreeMap::<(bool, Vector, Vector), Point>::new();
    for start in grid.points() {
        let mut way = vec![view.class(&start)];
        let ending = view.model.subtract(&mut way[0].clone(), None, |next| way.push(next.to_vec()));
        let (mark, meaning) = match (ending, way.len() - 1) {
            (Ending::Movable, 0) => (Marker::Dot, "movable"),
            (Ending::Movable, 1) => (Marker::Ring, "one step"),
            (Ending::Movable, _) => (Marker::Square, "two or more steps"),
            (Ending::NotEffective, 1..) => (Marker::Hole, "hole"),
            (Ending::NotEffective, 0) => continue,
            (Ending::Unknown, _) => (Marker::Speck, "not known"),
        };
        let shown: Vec<String> = way.iter().map(|class| vector::show(class)).collect();
        scene.mark(grid.at(&start), mark, meaning, (way.len() > 1).then(|| shown.join(" → ")));
        let places: Vec<Vector> = way.iter().filter_map(|class| view.coordinates(class)).collect();
        for (index, pair) in places.windows(2).enumerate() {
            let (Some(from), Some(to)) = (grid.place(&pair[0]), grid.place(&pair[1])) else {
                break;
            };
            let direction = vector::primitive(vector::sub(&pair[1], &pair[0]));
            let farthest = steps.entry((index > 0, pair[1].clone(), direction)).or_insert(from);
            if (from - to).norm() > (*farthest - to).norm() {
                *farthest = from;
            }
        }
    }
    if steps.is_empty() {
        return None;
    }
    for ((is_later, end, _), from) in steps {
        let to = grid.at(&end) + plane::unit(from - grid.at(&end)) * 4.0;
        let (path, pen, meaning) = match is_later {
            false => (vec![from, to], FIRST, "first step"),
            true => (plane::arc(from, to, 8.0), LATER, "later step"),
        };
        scene.arrow(path, pen);
        scene.explain(LegendKey::Arrow(pen), meaning);
    }
    grid.name_all(&mut scene, view);
    let caption = "Integral Zariski subtraction: a step takes off whole exceptional classes, and \
                   keeps h⁰. All first steps that lead to the same class share one arrow.";
    Some(scene.finish("subtraction", caption.to_owned() + torsion_note(view.model)))
}
