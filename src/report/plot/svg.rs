//! A picture as SVG, drawn by plotters.
//!
//! The result has no ids, classes or style sheet, so any number of copies can share a page.

use super::colour::Colour;
use super::picture::{Element, Group, Pen, Picture, Target};
use super::plane::Point;
use super::words::Words;
use crate::report::notation::escape_markup;
use plotters::prelude::{
    Circle, Color, IntoDrawingArea, PathElement, Polygon, RGBColor, SVGBackend, ShapeStyle,
};

/// Plotters takes whole coordinates, so it draws this many times larger than the picture is shown.
const MAGNIFICATION: f64 = 10.0;

pub fn draw(picture: &Picture) -> String {
    let size = picture.bounds.size().map(f64::ceil);
    let (low, inner) = (magnified(picture.bounds.low), magnified(size));
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" \
         viewBox=\"0 0 {} {}\" aria-label=\"{}\" stroke-linejoin=\"round\" \
         font-family=\"Times New Roman, Liberation Serif, serif\" \
         pointer-events=\"none\">\n<rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n",
        size.x,
        size.y,
        inner.0,
        inner.1,
        escape_markup(&picture.caption)
    );
    let canvas = Canvas { low, size: (inner.0.unsigned_abs(), inner.1.unsigned_abs()) };
    picture.groups.iter().for_each(|group| svg += &canvas.group(group));
    // Plotters' defaults are spelt out on every element; they would be a third of the file.
    svg.replace(" opacity=\"1\"", "") + "</svg>\n"
}

struct Canvas {
    low: (i32, i32),
    size: (u32, u32),
}

impl Canvas {
    fn group(&self, group: &Group) -> String {
        let is_text = |element: &Element| matches!(element, Element::Text { .. });
        let runs = (group.elements).chunk_by(|left, right| {
            dashes(left) == dashes(right) && !is_text(left) && !is_text(right)
        });
        let run = |elements: &[Element]| match (&elements[0], dashes(&elements[0])) {
            (Element::Text { centre, words }, _) => self.text(*centre, words),
            (_, Some((dash, gap))) => {
                let (dash, gap, elements) = (length(dash), length(gap), self.plotted(elements));
                format!("<g stroke-dasharray=\"{dash} {gap}\">\n{elements}</g>\n")
            }
            (_, None) => self.plotted(elements),
        };
        let body: String = runs.map(run).collect();
        let Some(Target { chamber, tip }) = &group.target else { return body };
        let tip = escape_markup(tip);
        let body = format!("<title>{tip}</title><g pointer-events=\"visible\">\n{body}</g>");
        match chamber {
            Some(id) => format!("<a href=\"#chamber-{}\">{body}</a>\n", id.0 + 1),
            None => format!("<g>{body}</g>\n"),
        }
    }

    /// Words of a stated length, which keep to their room in whatever font the reader has.
    fn text(&self, centre: Point, words: &Words) -> String {
        let width = words.width_in_times();
        let indent = if words.flush_left { words.extent().x } else { width } / 2.0;
        let (x, y) = self.at(centre + Point::new(-indent, 0.32 * words.size));
        let [red, green, blue] = words.colour.rgb;
        format!(
            "<text x=\"{x}\" y=\"{y}\" font-size=\"{}\" textLength=\"{}\" \
             lengthAdjust=\"spacingAndGlyphs\" fill=\"#{red:02X}{green:02X}{blue:02X}\"{}>{}</text>\n",
            length(words.size),
            length(width),
            if words.italic { " font-style=\"italic\"" } else { "" },
            escape_markup(&words.text),
        )
    }

    /// Plotters knows no links or dashes, so it draws each run alone and we keep the elements.
    fn plotted(&self, elements: &[Element]) -> String {
        let mut document = String::new();
        let area = SVGBackend::with_string(&mut document, self.size).into_drawing_area();
        let all = |points: &[Point]| points.iter().map(|&spot| self.at(spot)).collect::<Vec<_>>();
        for element in elements {
            let drawn = match element {
                Element::Polygon { corners, colour } => {
                    area.draw(&Polygon::new(all(corners), rgb(*colour).filled()))
                }
                Element::Path { points, pen } => {
                    area.draw(&PathElement::new(all(points), stroke(*pen)))
                }
                Element::Disc { centre, radius, fill, rim } => {
                    let styles = [rgb(*fill).filled()].into_iter();
                    styles.chain(rim.map(stroke)).try_for_each(|style| {
                        area.draw(&Circle::new(self.at(*centre), length(*radius), style))
                    })
                }
                Element::Text { .. } => Ok(()),
            };
            drawn.expect("drawing into a string cannot fail");
        }
        drop(area);
        let body = document.split_once('\n').map_or("", |(_, rest)| rest);
        body.trim_end_matches("</svg>\n").to_owned()
    }

    fn at(&self, spot: Point) -> (i32, i32) {
        let (x, y) = magnified(spot);
        (x.saturating_sub(self.low.0), y.saturating_sub(self.low.1))
    }
}

fn dashes(element: &Element) -> Option<(f64, f64)> {
    match element {
        Element::Path { pen, .. } | Element::Disc { rim: Some(pen), .. } => pen.dashes,
        _ => None,
    }
}

fn magnified(spot: Point) -> (i32, i32) {
    ((spot.x * MAGNIFICATION).round() as i32, (spot.y * MAGNIFICATION).round() as i32)
}

fn length(pixels: f64) -> u32 {
    (pixels * MAGNIFICATION).round() as u32
}

fn rgb(Colour { rgb: [red, green, blue], .. }: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

fn stroke(pen: Pen) -> ShapeStyle {
    rgb(pen.colour).stroke_width(length(pen.width))
}
