//! The adjacency graph of the chambers, in layers.

use super::colour::{BLUE, GREY, PALE};
use super::picture::{Element, Pen, Picture};
use super::plane::{self, Point, Rectangle, point};
use super::scene::{LegendKey, Scene};
use super::style::{FINE, Fill, OPEN, WALL, pen};
use super::view::chamber_target;
use super::words::Words;
use crate::birational::isomorphic_chambers;
use crate::model::{Beyond, Chamber, ChamberId, Model};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

const WIDTH: f64 = 640.0;
pub const MOVABLE: &str = "movable";

/// The confirmed movable chambers, one for each set of isomorphic ones, if they are several.
pub fn of_movable(model: &Model) -> Option<Picture> {
    let mut nodes = Some(isomorphic_chambers(model)).filter(|nodes| nodes.len() > 1)?;
    // The text names a set by its member in the fundamental domain.
    if let Some(symmetry) = &model.symmetry {
        nodes.iter_mut().for_each(|set| set.sort_by_key(|id| !symmetry.domain.contains(id)));
    }
    let images = if model.symmetry.is_some() { ", up to the symmetries" } else { "" };
    Some(picture(model, &nodes, MOVABLE, &format!("The confirmed movable chambers{images}")))
}

pub fn of_all(model: &Model) -> Option<Picture> {
    let nodes: Vec<_> = (0..model.chambers.len()).map(|index| vec![ChamberId(index)]).collect();
    let subject = "The adjacency graph of the chambers";
    (!nodes.is_empty()).then(|| picture(model, &nodes, "adjacency", subject))
}

/// Each node is a set of chambers, and is drawn as the first of them.
fn picture(model: &Model, nodes: &[Vec<ChamberId>], name: &str, subject: &str) -> Picture {
    let walls = walls(model, nodes);
    let mut neighbours = vec![Vec::new(); nodes.len()];
    for &(first, second) in &walls {
        neighbours[first].push(second);
        neighbours[second].push(first);
    }
    let (levels, heading) = levels(model, nodes, &neighbours);
    let layers = ordered_layers(&levels, &neighbours);
    let crowded = layers.values().any(|layer| layer.len() > 16);
    let (node, size) = if crowded { (point(22.0, 14.0), 10.0) } else { (point(32.0, 22.0), 14.0) };
    let mut scene = Scene::default();
    let mut places = vec![Point::zeros(); nodes.len()];
    let widest = layers.values().map(Vec::len).max().unwrap_or(1) as f64;
    let width = WIDTH.min(widest * 90.0);
    let mut top = 0.0;
    for (&count, layer) in &layers {
        // A layer too long for one line is staggered, so that its order from left to right stays.
        let lines = layer.len().div_ceil((WIDTH / (node.x + 3.0)) as usize);
        for (index, &chamber) in layer.iter().enumerate() {
            let x = (index as f64 + 0.5) / layer.len() as f64 * width;
            places[chamber] = point(x, top + (index % lines) as f64 * (node.y + 4.0));
        }
        let height = (lines - 1) as f64 * (node.y + 4.0);
        let words = Words::figures(&count.to_string()).sized(14.0).coloured(GREY);
        scene.write(point(-36.0, top + height / 2.0), words, None);
        top += height + 92.0;
    }
    for (line, y) in heading.into_iter().zip([-38.0, -24.0]) {
        scene.write(point(-36.0, y), Words::prose(line).sized(12.0).coloured(GREY), None);
    }
    let across = if walls.len() > 400 { pen(PALE, 0.4) } else { pen(GREY, 0.7) };
    let within = pen(BLUE, if crowded { 1.1 } else { 1.6 });
    for &(first, second) in &walls {
        let (mut from, mut to) = (places[first], places[second]);
        if levels[first] == levels[second] {
            if from.x > to.x {
                (from, to) = (to, from);
            }
            let bulge = (node.y * 0.6 + (to.x - from.x) * 0.08).min(44.0);
            scene.line(plane::arc(from, to, bulge), within);
            scene.explain(LegendKey::Line(within), "wall within a layer");
        } else {
            scene.line(vec![from, to], across);
            scene.explain(LegendKey::Line(across), "wall between layers");
        }
    }
    for (id, &place) in nodes.iter().map(|node| node[0]).zip(&places) {
        let words = match crowded {
            true => Words::figures(&(id.0 + 1).to_string()),
            false => Words::indexed('C', id.0 + 1),
        };
        draw_node(&mut scene, model, id, Rectangle::centred(place, node), words.sized(size));
    }
    let numbers = if crowded { " Each box holds the number of a chamber." } else { "" };
    let caption = format!(
        "{subject}: two are joined where they share a wall. \
         The number at the left of a layer counts the {}.{numbers}",
        heading.join(" ")
    );
    scene.finish(name, caption)
}

fn draw_node(scene: &mut Scene, model: &Model, id: ChamberId, place: Rectangle, words: Words) {
    let (chamber, corners) = (model.chamber(id), place.corners());
    let fill = Fill::of(chamber);
    let mut elements = vec![Element::Polygon { corners: corners.clone(), colour: fill.colour() }];
    elements.extend(fill.hatching(&corners));
    if fill == Fill::Candidate {
        let corners = Rectangle::centred(place.centre(), words.extent()).corners();
        elements.push(Element::Polygon { corners, colour: fill.colour() });
    }
    elements.push(Element::outline(&corners, rim(scene, chamber)));
    elements.push(Element::Text { centre: place.centre(), words });
    // In a crowded graph the eye cannot follow the edges.
    let beyond = chamber.facets.iter().filter_map(|facet| match facet.beyond {
        Beyond::Chamber(other) => Some(other.to_string()),
        _ => None,
    });
    let (mut target, beyond) = (chamber_target(model, id), beyond.collect::<Vec<_>>());
    if !beyond.is_empty() {
        target.tip += &format!(". Neighbours: {}", beyond.join(", "));
    }
    scene.put(elements, Some(target));
    scene.explain(LegendKey::Fill(fill), fill.meaning());
}

fn rim(scene: &mut Scene, chamber: &Chamber) -> Pen {
    if chamber.facets.iter().all(|facet| facet.beyond != Beyond::Unseen) {
        return Pen { colour: WALL.colour, ..FINE };
    }
    let dashed = Pen { dashes: Some((3.0, 2.0)), ..OPEN };
    scene.explain(
        LegendKey::Framed(Words::prose(""), dashed),
        "has a facet with no chamber listed beyond it",
    );
    dashed
}

fn walls(model: &Model, nodes: &[Vec<ChamberId>]) -> BTreeSet<(usize, usize)> {
    let members =
        nodes.iter().enumerate().flat_map(|(node, ids)| ids.iter().map(move |&id| (id, node)));
    let places: BTreeMap<ChamberId, usize> = members.collect();
    let facets = places.iter().flat_map(|(&id, &node)| {
        model.chamber(id).facets.iter().map(move |facet| (node, facet.beyond))
    });
    let wall = |(node, beyond): (usize, Beyond)| {
        let Beyond::Chamber(id) = beyond else { return None };
        let other = *places.get(&id).filter(|&&other| other != node)?;
        Some((node.min(other), node.max(other)))
    };
    facets.filter_map(wall).collect()
}

/// The layer of each chamber, and what it counts: exceptional classes, unless all have as many.
fn levels(
    model: &Model,
    nodes: &[Vec<ChamberId>],
    neighbours: &[Vec<usize>],
) -> (Vec<usize>, [&'static str; 2]) {
    let counts: Vec<usize> =
        nodes.iter().map(|node| model.chamber(node[0]).exceptional.len()).collect();
    let centre = (0..counts.len()).min_by_key(|&index| Reverse(neighbours[index].len()));
    let mut distances = vec![None; counts.len()];
    let mut queue = VecDeque::from_iter(centre.map(|index| (index, 0)));
    while let Some((index, distance)) = queue.pop_front() {
        if distances[index].is_none() {
            distances[index] = Some(distance);
            queue.extend(neighbours[index].iter().map(|&next| (next, distance + 1)));
        }
    }
    match distances.into_iter().collect() {
        Some(distances) if counts.iter().all(|&count| count == counts[0]) => {
            (distances, ["walls from", "the top box"])
        }
        _ => (counts, ["exceptional", "classes"]),
    }
}

/// The layers, each sorted again and again by the mean place of its chambers' neighbours.
fn ordered_layers(levels: &[usize], neighbours: &[Vec<usize>]) -> BTreeMap<usize, Vec<usize>> {
    let mut layers = BTreeMap::<usize, Vec<usize>>::new();
    for (index, &level) in levels.iter().enumerate() {
        layers.entry(level).or_default().push(index);
    }
    let mut places = vec![0.5; levels.len()];
    for _ in 0..24 {
        for layer in layers.values_mut() {
            let pull = |&index: &usize| {
                let sum: f64 = neighbours[index].iter().map(|&other| places[other]).sum();
                (sum + 0.5 * places[index]) / (neighbours[index].len() as f64 + 0.5)
            };
            layer.sort_by(|left, right| pull(left).total_cmp(&pull(right)));
            for (position, &index) in layer.iter().enumerate() {
                places[index] = (position as f64 + 0.5) / layer.len() as f64;
            }
        }
    }
    layers
}
