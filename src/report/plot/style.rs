//! How regions, lines and rows look.
//!
//! Hues are from the Okabe–Ito palette, but no meaning rests on hue: regions differ in lightness
//! or hatching, lines in weight or dashes, and marks in shape.

use super::colour::{BLUE, Colour, GREY, INK, PALE, PAPER, RED, colour};
use super::picture::{Element, Pen};
use super::plane::{self, Point, point};
use crate::model::Chamber;

pub const fn pen(colour: Colour, width: f64) -> Pen {
    Pen { colour, width, dashes: None }
}

pub const WALL: Pen = pen(INK, 1.0);
pub const BOUNDARY: Pen = pen(INK, 1.8);
pub const OPEN: Pen = Pen { dashes: Some((5.0, 3.5)), ..WALL };
pub const FINE: Pen = pen(GREY, 0.6);
pub const CONIC: Pen = pen(BLUE, 1.6);
pub const ARROW: Pen = pen(RED, 2.4);
pub const REFERENCE: Pen = Pen { dashes: Some((3.0, 4.0)), ..pen(colour("Other", 0xA8327D), 3.6) };

/// The kinds of region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fill {
    Movable,
    Exceptional,
    /// Known only as the image of a chamber under a symmetry.
    Image,
    /// The part of a candidate on which its formula is certain.
    Inner,
    Candidate,
    Unresolved,
}

impl Fill {
    pub fn of(chamber: &Chamber) -> Fill {
        match (chamber.is_confirmed(), chamber.exceptional.is_empty()) {
            (false, _) => Fill::Candidate,
            (true, true) => Fill::Movable,
            (true, false) => Fill::Exceptional,
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Fill::Movable => "movable chamber",
            Fill::Exceptional => "chamber with exceptional classes",
            Fill::Image => "image under a symmetry",
            Fill::Inner => "inner cone, where h⁰ is certain",
            Fill::Candidate => "candidate",
            Fill::Unresolved => "unresolved",
        }
    }

    pub fn colour(self) -> Colour {
        match self {
            Fill::Movable => colour("Movable", 0x8FC1E8),
            Fill::Exceptional => colour("Exceptional", 0xFCE6BC),
            Fill::Image => colour("Image", 0xDCECF8),
            Fill::Inner => colour("Inner", 0xB5E3D2),
            Fill::Candidate => colour("Candidate", 0xF2FBF7),
            Fill::Unresolved => colour("Unresolved", 0xF7F7F7),
        }
    }

    /// The lines that hatch a convex region of this kind.
    pub fn hatching(self, polygon: &[Point]) -> Vec<Element> {
        let (rising, falling) = (point(1.0, -1.0), point(1.0, 1.0));
        let (directions, spacing, pen): (&[Point], _, _) = match self {
            Fill::Movable | Fill::Exceptional => return Vec::new(),
            Fill::Image => (&[point(1.0, 0.0)], 4.0, pen(Fill::Movable.colour(), 0.7)),
            Fill::Inner => (&[point(0.0, 1.0)], 9.0, pen(PAPER, 1.0)),
            Fill::Candidate => (&[rising], 6.0, pen(colour("Hatch", 0x4DB899), 1.1)),
            Fill::Unresolved => (&[rising, falling], 7.0, pen(PALE, 0.7)),
        };
        let chords = directions.iter().flat_map(|&way| plane::hatching(polygon, way, spacing));
        chords.map(|chord| Element::Path { points: chord.to_vec(), pen }).collect()
    }
}

/// The symbols for single classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Dot,
    Speck,
    Ring,
    Hole,
    Square,
    Diamond,
    Triangle,
    Cross,
}

impl Marker {
    pub fn elements(self, centre: Point) -> Vec<Element> {
        let at = |offsets: &[(f64, f64)]| -> Vec<Point> {
            offsets.iter().map(|&(x, y)| centre + point(x, y)).collect()
        };
        let disc = |radius, fill, rim| vec![Element::Disc { centre, radius, fill, rim }];
        let solid = |offsets, colour| vec![Element::Polygon { corners: at(offsets), colour }];
        match self {
            Marker::Dot => disc(2.6, INK, None),
            Marker::Speck => disc(1.3, GREY, None),
            Marker::Ring => disc(2.8, PAPER, Some(pen(INK, 0.9))),
            Marker::Hole => [disc(4.2, PAPER, Some(pen(RED, 1.4))), disc(1.3, RED, None)].concat(),
            Marker::Square => solid(&[(-4.0, -4.0), (4.0, -4.0), (4.0, 4.0), (-4.0, 4.0)], RED),
            Marker::Diamond => solid(&[(-6.0, 0.0), (0.0, -6.0), (6.0, 0.0), (0.0, 6.0)], RED),
            Marker::Triangle => solid(&[(-5.5, 4.0), (0.0, -6.0), (5.5, 4.0)], REFERENCE.colour),
            Marker::Cross => [4.0, -4.0]
                .map(|y| Element::Path { points: at(&[(-4.0, y), (4.0, -y)]), pen: pen(RED, 1.8) })
                .to_vec(),
        }
    }
}

/// A path with a head at its end.
pub fn arrow(mut points: Vec<Point>, pen: Pen) -> Vec<Element> {
    let (Some(tip), length) = (points.pop(), 4.5 + 2.2 * pen.width) else { return Vec::new() };
    while points.len() > 1 && points.last().is_some_and(|last| (last - tip).norm() < length) {
        points.pop();
    }
    let back = plane::unit(points.last().unwrap_or(&tip) - tip) * length;
    let wing = plane::turned(back) * 0.42;
    points.push(tip + back * 0.8);
    let corners = vec![tip, tip + back + wing, tip + back - wing];
    vec![Element::Path { points, pen }, Element::Polygon { corners, colour: pen.colour }]
}
