//! A picture being laid out: its layers, the places of its labels, and its legend.
//!
//! Labels never overlap each other or a mark, and lines are broken where a label lies on them.

use super::picture::{Element, Group, Pen, Picture, Target};
use super::plane::{self, Point, Rectangle, point};
use super::style::{self, FINE, Fill, Marker};
use super::words::Words;

/// A sample in the legend.
#[derive(Clone, Debug, PartialEq)]
pub enum LegendKey {
    Fill(Fill),
    Line(Pen),
    Arrow(Pen),
    Marker(Marker),
    Words(Words),
    Framed(Words, Pen),
}

#[derive(Default)]
pub struct Scene {
    areas: Vec<Group>,

    lines: Vec<Element>,
    marks: Vec<Group>,
    /// Where lines are broken.
    texts: Vec<Rectangle>,
    /// Where no label may go.
    taken: Vec<Rectangle>,
    legend: Vec<(LegendKey, String)>,
}

impl Scene {
    /// Shades a convex polygon.
    pub fn region(&mut self, polygon: &[Point], fill: Fill, target: Option<Target>) {
        if polygon.len() < 3 {
            return;
        }
        let element = Element::Polygon { corners: polygon.to_vec(), colour: fill.colour() };
        self.areas
            .push(Group { target, elements: [vec![element], fill.hatching(polygon)].concat() });
        self.explain(LegendKey::Fill(fill), fill.meaning());
    }

    pub fn line(&mut self, points: Vec<Point>, pen: Pen) {
        self.lines.push(Element::Path { points, pen });
    }

    pub fn frame(&mut self, frame: Rectangle, pen: Pen) {
        self.lines.push(Element::outline(&frame.corners(), pen));
    }

    pub fn arrow(&mut self, points: Vec<Point>, pen: Pen) {
        self.lines.extend(style::arrow(points, pen));
    }

    /// Draws elements in front of all lines, and keeps labels off them.
    pub fn put(&mut self, elements: Vec<Element>, target: Option<Target>) {
        self.taken.push(Rectangle::around(elements.iter().flat_map(|s| s.bounds().corners())));
        self.marks.push(Group { target, elements });
    }

    pub fn mark(&mut self, centre: Point, mark: Marker, meaning: &str, tip: Option<String>) {
        self.put(mark.elements(centre), tip.map(|tip| Target { chamber: None, tip }));
        self.explain(LegendKey::Marker(mark), meaning);
    }

    /// Writes at a place that the caller knows to be free.
    pub fn write(&mut self, centre: Point, words: Words, target: Option<Target>) {
        let text = Element::Text { centre, words };
        self.texts.push(text.bounds().grown(1.5));
        self.put(vec![text], target);
    }

    /// Writes a number with more room around it, since a line that stopped close would run into a 1.
    pub fn write_value(&mut self, centre: Point, words: Words) {
        self.texts.push(Rectangle::centred(centre, words.extent()).grown(3.5));
        self.write(centre, words, None);
    }

    pub fn is_free(&self, centre: Point, words: &Words) -> bool {
        self.has_room(centre, words.extent())
    }

    pub fn has_room(&self, centre: Point, size: Point) -> bool {
        let room = Rectangle::centred(centre, size).grown(1.5);
        !self.taken.iter().any(|other| other.overlaps(&room))
    }

    /// Writes in the middle of a convex polygon, in smaller type if need be; false if it cannot.
    pub fn write_inside(&mut self, polygon: &[Point], words: &Words) -> bool {
        let middle = plane::mean(polygon);
        let rim = plane::sides(polygon).flat_map(|(from, to)| [from, from.lerp(&to, 0.5)]);
        let spokes =
            rim.flat_map(|end| (1..10).map(move |k| middle.lerp(&end, f64::from(k) / 10.0)));
        let spots: Vec<Point> = [middle].into_iter().chain(spokes).collect();
        for factor in [1.0, 0.85, 0.7] {
            let words = words.clone().sized((words.size * factor).round());
            let room = |spot: Point| {
                let corners = Rectangle::centred(spot, words.extent()).corners().into_iter();
                corners.map(|corner| plane::depth(polygon, corner)).fold(f64::INFINITY, f64::min)
            };
            let fitting = spots.iter().map(|&spot| (room(spot), spot));
            let best = fitting
                .filter(|&(room, spot)| room > -0.5 && self.is_free(spot, &words))
                .map(|(room, spot)| (room - 0.02 * (spot - middle).norm(), spot))
                .max_by(|left, right| left.0.total_cmp(&right.0));
            if let Some((_, spot)) = best {
                self.write(spot, words, None);
                return true;
            }
        }
        false
    }

    /// Writes in the best free place near a point, with a line to it if that is far or `pointing`.
    pub fn write_near(&mut self, label: Label) {
        let Label { anchor, towards, words, target, pointing } = label;
        let (towards, half) = (plane::unit(towards), words.extent() / 2.0);
        let mut best: Option<(f64, Point, f64)> = None;
        let least = if pointing { 12.0 } else { 6.0 };
        for gap in (0..24).map(|ring| least + 7.0 * f64::from(ring)) {
            if best.is_some_and(|(cost, ..)| cost <= gap) {
                break;
            }
            for way in compass(towards) {
                let side = way.map(|share| (2.0 * share).clamp(-1.0, 1.0));
                let centre = anchor + way * gap + half.component_mul(&side);
                let cost = gap + 14.0 * (1.0 - way.dot(&towards));
                if best.is_some_and(|(least, ..)| least <= cost) || !self.is_free(centre, &words) {
                    continue;
                }
                let cost =
                    cost + self.clutter(anchor, Rectangle::centred(centre, half * 2.0).grown(1.5));
                if best.is_none_or(|(least, ..)| cost < least) {
                    best = Some((cost, centre, gap));
                }
            }
        }
        let Some((_, centre, gap)) = best else { return };
        if pointing || gap > 14.0 {
            self.line(vec![anchor, centre], FINE);
        }
        self.write(centre, words, target);
    }

    /// The price of the lines that a label would hide, and of the labels between it and its point.
    fn clutter(&self, anchor: Point, room: Rectangle) -> f64 {
        let hidden = self.lines.iter().filter(|line| match line {
            Element::Path { points, .. } => {
                points.windows(2).any(|pair| room.crossing(pair[0], pair[1]).is_some())
            }
            _ => false,
        });
        let between =
            self.texts.iter().filter(|text| text.crossing(anchor, room.centre()).is_some());
        45.0 * hidden.count() as f64 + 40.0 * between.count() as f64
    }

    /// Adds an entry to the legend, once.
    pub fn explain(&mut self, sample: LegendKey, meaning: &str) {
        if self.legend.iter().all(|(_, known)| known != meaning) {
            self.legend.push((sample, meaning.to_owned()));
        }
    }

    pub fn finish(mut self, name: &str, caption: String) -> Picture {
        let broken = |element: Element| match element {
            Element::Path { points, pen } => {
                let pieces = plane::outside(&points, &self.texts).into_iter();
                pieces.map(|points| Element::Path { points, pen }).collect()
            }
            other => vec![other],
        };
        let mut groups = self.areas;
        groups.push(Group { target: None, elements: self.lines });
        for group in &mut groups {
            group.elements = group.elements.drain(..).flat_map(broken).collect();
        }
        groups.extend(self.marks);
        self.legend.sort_by_key(|(sample, _)| match sample {
            LegendKey::Fill(fill) => (false, Some(*fill)),
            _ => (true, None),
        });
        groups.push(Group { target: None, elements: legend(self.legend, bounds(&groups)) });
        Picture { name: name.to_owned(), caption, bounds: bounds(&groups).grown(6.0), groups }
    }
}

/// Words that belong to a point.
pub struct Label {
    pub anchor: Point,
    /// The side on which they should go.
    pub towards: Point,
    pub words: Words,
    pub target: Option<Target>,
    /// Whether a line must lead to the point even from close by.
    pub pointing: bool,
}

impl Label {
    pub fn new(anchor: Point, towards: Point, words: Words) -> Label {
        Label { anchor, towards, words, target: None, pointing: false }
    }
}

/// Twenty-four directions all round, the given one first.
fn compass(first: Point) -> impl Iterator<Item = Point> {
    let step = |way: &Point| Some(plane::unit(way + plane::turned(*way) * (2.0 - 3.0_f64.sqrt())));
    std::iter::successors(Some(first), step).take(24)
}

fn bounds(groups: &[Group]) -> Rectangle {
    let elements = groups.iter().flat_map(|group| &group.elements);
    Rectangle::around(elements.flat_map(|element| element.bounds().corners()))
}

/// The entries in centred rows under the drawing.
fn legend(entries: Vec<(LegendKey, String)>, drawing: Rectangle) -> Vec<Element> {
    const SAMPLE: f64 = 31.0;
    let width = |words: &Words| SAMPLE + words.extent().x + 6.0;
    let mut rows: Vec<(f64, Vec<(LegendKey, Words)>)> = Vec::new();
    for (sample, meaning) in entries {
        let words = Words { flush_left: true, ..Words::prose(&meaning).sized(12.0) };
        match rows.last_mut() {
            Some((used, row)) if *used + width(&words) <= drawing.size().x.max(480.0) => {
                *used += width(&words);
                row.push((sample, words));
            }
            _ => rows.push((width(&words), vec![(sample, words)])),
        }
    }
    let mut elements = Vec::new();
    for (number, (used, row)) in rows.into_iter().enumerate() {
        let mut pen = point(drawing.centre().x - used / 2.0, drawing.high.y + 24.0);
        pen.y += 19.0 * number as f64;
        for (sample, words) in row {
            elements.extend(sample.elements(pen + point(13.0, 0.0)));
            let centre = pen + point(SAMPLE + words.extent().x / 2.0, 0.0);
            pen.x += width(&words);
            elements.push(Element::Text { centre, words });
        }
    }
    elements
}

impl LegendKey {
    fn elements(self, centre: Point) -> Vec<Element> {
        let corners = Rectangle::centred(centre, point(24.0, 13.0)).corners();
        let points = vec![centre - point(12.0, 0.0), centre + point(12.0, 0.0)];
        match self {
            LegendKey::Fill(fill) => {
                let (hatching, outline) =
                    (fill.hatching(&corners), Element::outline(&corners, FINE));
                let ground = Element::Polygon { corners, colour: fill.colour() };
                [vec![ground], hatching, vec![outline]].concat()
            }
            LegendKey::Line(pen) => vec![Element::Path { points, pen }],
            LegendKey::Arrow(pen) => style::arrow(points, pen),
            LegendKey::Marker(mark) => mark.elements(centre),
            LegendKey::Words(words) => vec![Element::Text { centre, words }],
            LegendKey::Framed(words, pen) => {
                vec![Element::outline(&corners, pen), Element::Text { centre, words }]
            }
        }
    }
}
