//! A finished picture: the few elements that both SVG and TikZ can draw.

use super::colour::Colour;
use super::plane::{Point, Rectangle, point};
use super::words::Words;
use crate::model::ChamberId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// The lengths of a dash and of a gap.
    pub dashes: Option<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Element {
    Polygon { corners: Vec<Point>, colour: Colour },
    Path { points: Vec<Point>, pen: Pen },
    Disc { centre: Point, radius: f64, fill: Colour, rim: Option<Pen> },
    Text { centre: Point, words: Words },
}

impl Element {
    /// The boundary of a polygon.
    pub fn outline(corners: &[Point], pen: Pen) -> Element {
        Element::Path { points: corners.iter().chain(corners.first()).copied().collect(), pen }
    }

    pub fn bounds(&self) -> Rectangle {
        match self {
            Element::Polygon { corners: points, .. } | Element::Path { points, .. } => {
                Rectangle::around(points.iter().copied())
            }
            Element::Disc { centre, radius, .. } => {
                Rectangle::centred(*centre, point(2.0, 2.0) * *radius)
            }
            Element::Text { centre, words } => Rectangle::centred(*centre, words.extent()),
        }
    }
}

/// What pointing at a group shows, and where clicking leads.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub chamber: Option<ChamberId>,
    pub tip: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub target: Option<Target>,
    pub elements: Vec<Element>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    /// The stem of its file.
    pub name: String,
    /// Plain text.
    pub caption: String,
    pub bounds: Rectangle,
    /// From back to front.
    pub groups: Vec<Group>,
}
