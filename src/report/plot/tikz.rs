//! A picture as a `tikzpicture`. It needs no TikZ library, and is all ASCII.

use super::colour::Colour;
use super::picture::{Element, Pen, Picture};
use super::plane::Point;
use std::collections::BTreeSet;

/// TeX points to a pixel: the widest pictures then fill a line of an A4 page.
const SCALE: f64 = 0.64;

pub fn draw(picture: &Picture) -> String {
    let mut colours = BTreeSet::new();
    let mut body = String::new();
    for group in &picture.groups {
        if let Some(id) = group.target.as_ref().and_then(|target| target.chamber) {
            body += &format!("% {id}\n");
        }
        for element in &group.elements {
            body += &command(element, &mut |colour| {
                colours.insert(colour);
                format!("mori{}", colour.name)
            });
        }
    }
    let definition = |Colour { name, rgb: [red, green, blue] }: Colour| {
        format!("\\definecolor{{mori{name}}}{{RGB}}{{{red},{green},{blue}}}\n")
    };
    format!(
        "\\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, line join=round, inner sep=0pt]\n\
         {}{body}\\end{{tikzpicture}}",
        colours.into_iter().map(definition).collect::<String>()
    )
}

fn command(element: &Element, name: &mut impl FnMut(Colour) -> String) -> String {
    match element {
        Element::Polygon { corners, colour } => {
            format!("\\fill[{}] {} -- cycle;\n", name(*colour), path(corners))
        }
        Element::Path { points, pen } => {
            format!("\\path[{}] {};\n", stroke(pen, name), path(points))
        }
        Element::Disc { centre, radius, fill, rim } => {
            let mut options = vec![format!("fill={}", name(*fill))];
            options.extend(rim.map(|pen| stroke(&pen, name)));
            let (options, centre) = (options.join(", "), path(&[*centre]));
            format!("\\path[{options}] {centre} circle[radius={}];\n", length(*radius))
        }
        Element::Text { centre, words } => {
            // Computer Modern comes in whole sizes from 5 points up.
            let size = (words.size * SCALE).floor().clamp(5.0, 10.0);
            let latex = match words.latex.trim_matches('$') {
                digits if words.italic && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                    &format!("\\textit{{{digits}}}")
                }
                _ => &words.latex,
            };
            let (anchor, x) = match words.flush_left {
                true => ("anchor=mid west, ", element.bounds().low.x),
                false => ("", centre.x),
            };
            let font = format!("font=\\fontsize{{{size}}}{{{size}}}\\selectfont");
            let (colour, spot) = (name(words.colour), path(&[Point::new(x, centre.y)]));
            format!("\\node[{anchor}text={colour}, {font}] at {spot} {{{latex}}};\n")
        }
    }
}

fn stroke(pen: &Pen, name: &mut impl FnMut(Colour) -> String) -> String {
    let pattern = |(dash, gap)| format!(", dash pattern=on {} off {}", length(dash), length(gap));
    let dashes = pen.dashes.map(pattern).unwrap_or_default();
    format!("draw={}, line width={}{dashes}", name(pen.colour), length(pen.width))
}

fn length(pixels: f64) -> String {
    format!("{:.2}pt", pixels * SCALE)
}

fn path(points: &[Point]) -> String {
    // Adding zero turns −0 into 0.
    let tenths = |value: f64| (value * 10.0).round() / 10.0 + 0.0;
    let corners = points.iter().map(|spot| format!("({},{})", tenths(spot.x), tenths(spot.y)));
    corners.collect::<Vec<_>>().join(" -- ")
}
