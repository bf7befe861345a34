//! The pictures of the paper's examples, read back from their elements.

use super::picture::{Element, Picture};
use super::plane::{self, Point};
use super::style::Fill;
use super::{Slice, figures, pictures};
use crate::algebra::vector;
use crate::compare::{Reference, compare};
use crate::model::{RowSummary, Status, Suspect};
use crate::{Geometry, Model};
use std::collections::BTreeSet;
use std::sync::LazyLock;

fn forward(text: &str) -> Model {
    Geometry::parse("example.toml", text).unwrap().forward().unwrap()
}

static PAPER: LazyLock<[Model; 4]> = LazyLock::new(|| {
    [
        include_str!("../../../fixtures/paper-1.toml"),
        include_str!("../../../fixtures/paper-2.toml"),
        include_str!("../../../fixtures/paper-3.toml"),
        include_str!("../../../fixtures/paper-4.toml"),
    ]
    .map(forward)
});

fn toric(dimension: usize, degrees: &[Vec<i64>]) -> Model {
    forward(&format!("dimension = {dimension}\ncox.generators = {degrees:?}"))
}

fn elements(picture: &Picture) -> impl Iterator<Item = &Element> {
    picture.groups.iter().flat_map(|group| &group.elements)
}

fn texts(picture: &Picture) -> Vec<(&str, Point)> {
    let texts = elements(picture).filter_map(|element| match element {
        Element::Text { centre, words } => Some((words.text.as_str(), *centre)),
        _ => None,
    });
    texts.collect()
}

fn says(picture: &Picture, text: &str) -> bool {
    texts(picture).iter().any(|(own, _)| *own == text)
}

/// The polygons that link to chambers.
fn regions(picture: &Picture) -> Vec<&[Point]> {
    let linked = picture.groups.iter().filter(|g| g.target.iter().any(|t| t.chamber.is_some()));
    let polygons = linked.filter_map(|group| match &group.elements[0] {
        Element::Polygon { corners, .. } => Some(&corners[..]),
        _ => None,
    });
    polygons.collect()
}

#[test]
fn no_two_labels_overlap() {
    for picture in PAPER.iter().flat_map(|model| pictures(model, None, &[])) {
        let labels: Vec<_> =
            elements(&picture).filter(|s| matches!(s, Element::Text { .. })).collect();
        for (index, label) in labels.iter().enumerate() {
            let clash = labels[..index].iter().find(|own| own.bounds().overlaps(&label.bounds()));
            assert_eq!(clash, None, "{label:?} in {}", picture.name);
        }
    }
}

#[test]
fn every_chamber_is_linked_and_nothing_has_an_id() {
    for (model, count) in PAPER.iter().zip([3, 3, 8, 24]) {
        let names = ["chambers.svg", "adjacency.svg"];
        let mut all = figures(model, None, &[]).into_iter();
        let svg = all.find(|own| names.contains(&own.file_name.as_str())).unwrap().svg;
        for number in 1..=count {
            let link = format!("<a href=\"#chamber-{number}\"><title>C{number}: h⁰ = ");
            assert!(svg.contains(&link), "{link}");
        }
        assert_eq!((svg.matches("<svg").count(), svg.matches(" id=").count()), (1, 0));
    }
}

#[test]
fn the_lattice_of_example_1_has_the_values_and_rays_of_the_paper() {
    let picture = pictures(&PAPER[0], None, &[]).remove(0);
    let mut values = texts(&picture);
    let row = values.iter().find(|(text, spot)| *text == "7" && spot.x < -40.0).unwrap().1.y;
    values.retain(|(_, spot)| spot.y == row && spot.x > 0.0);
    // a³/24 + 7(−1)^a a/16 + 67a/48 at a = 1, ..., 8.
    let shown: Vec<&str> = values.iter().take(8).map(|(text, _)| *text).collect();
    assert_eq!(shown, ["1", "4", "4", "10", "10", "20", "21", "36"]);
    for ray in ["(2, 1)", "(7, 3)", "E = (0, 1)", "E = (1, 0)"] {
        assert!(says(&picture, ray), "{ray}");
    }
}

#[test]
fn the_transient_classes_of_example_1_are_marked() {
    let picture = pictures(&PAPER[0], None, &[]).remove(1);
    let tips = picture.groups.iter().filter_map(|group| group.target.as_ref());
    let twice = tips.map(|target| &target.tip).filter(|tip| tip.matches('→').count() > 1);
    let columns: BTreeSet<_> = twice.map(|tip| &tip[..3]).collect();
    assert_eq!(Vec::from_iter(columns), ["(1,", "(3,", "(5,"]);
}

#[test]
fn a_skewed_basis_gives_the_same_shapes() {
    let thickness = |degrees: &[Vec<i64>], dimension| {
        let picture = pictures(&toric(dimension, degrees), None, &[]).remove(0);
        let mut all: Vec<f64> = regions(&picture).into_iter().map(plane::thickness).collect();
        all.sort_by(f64::total_cmp);
        all
    };
    let skewed = |class: &Vec<i64>| {
        let mut class = class.clone();
        class[0] += 7 * class[1];
        class[1] -= 5 * class[0];
        class
    };
    let plane = [[1, 0], [1, 1], [1, 1], [0, 1]].map(Vec::from);
    let space = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, 0, 1]].map(Vec::from);
    for degrees in [&plane[..], &space] {
        let other = thickness(&degrees.iter().map(skewed).collect::<Vec<_>>(), 2);
        let own = thickness(degrees, 2);
        assert!(own.len() > 1 && own.len() == other.len());
        assert!(
            own.iter().zip(&other).all(|(a, b)| (a / b - 1.0).abs() < 0.1),
            "{own:?} {other:?}"
        );
    }
}

#[test]
fn the_cutting_plane_opens_up_thin_chambers() {
    // The plane a + b + c = 1 puts (30, 1, 1) a thirty-second of the height from two sides.
    let degrees = [[1, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [30, 1, 1]].map(Vec::from);
    let picture = pictures(&toric(2, &degrees), None, &[]).remove(0);
    let thinnest = regions(&picture).into_iter().map(plane::thickness).fold(f64::MAX, f64::min);
    assert!(thinnest > 40.0, "{thinnest}");
}

#[test]
fn a_sliver_gets_a_fan_with_its_rays_in_order() {
    let degrees = [[1, 0], [1, 0], [9, 10], [10, 11], [0, 1]].map(Vec::from);
    let fan = pictures(&toric(3, &degrees), None, &[]).remove(1);
    let mut rays = texts(&fan);
    rays.retain(|(text, _)| text.ends_with(')'));
    rays.sort_by(|left, right| left.1.x.total_cmp(&right.1.x));
    let rays: Vec<&str> = rays.iter().map(|(text, _)| *text).collect();
    assert_eq!(rays, ["E = (0, 1)", "(9, 10)", "(10, 11)", "(1, 0)"]);
}

#[test]
fn an_overlay_names_the_wall_that_moved() {
    let nef = "dimension = 3\nchambers = [{ rays = [[2, 1], [5, 2]] }]";
    let nef = Geometry::parse("nef.toml", nef).unwrap();
    let comparison = compare(&PAPER[0], Reference::Geometry(&nef), None).unwrap();
    let overlay = pictures(&PAPER[0], Some(&comparison), &[]).remove(0);
    for text in ["(7, 3)", "(5, 2)", "G1 differs", "class that shows a difference"] {
        assert!(says(&overlay, text), "{text}");
    }
}

#[test]
fn doubts_are_drawn_and_explained() {
    let mut model = PAPER[0].clone();
    (model.complete, model.chambers[1].status) = (false, Status::Candidate);
    let suspect = |class: &[i64]| Suspect {
        class: vector::from_i64(class),
        h0: 99.into(),
        predicted: 1.into(),
        location: None,
    };
    let suspects = vec![suspect(&[3, 0]), suspect(&[40, 0])];
    model.rows = Some(RowSummary { suspects, ..RowSummary::default() });
    let all = pictures(&model, None, &[]);
    for text in ["candidate", "unresolved", "suspect row", "C₂?", "99"] {
        assert!(says(&all[0], text), "{text}");
    }
    assert!(all[0].caption.ends_with("One suspect row lies outside the picture."));
    let tips = all[2].groups.iter().filter_map(|group| group.target.as_ref());
    assert_eq!(tips.filter(|target| target.tip.starts_with("Suspect")).count(), 2);
}

#[test]
fn regions_differ_without_colour() {
    use Fill::{Candidate, Exceptional, Image, Movable, Unresolved};
    let square = plane::Rectangle::centred(Point::zeros(), Point::new(60.0, 60.0)).corners();
    let grey = |fill: Fill| {
        let [red, green, blue] = fill.colour().rgb.map(f64::from);
        0.3 * red + 0.59 * green + 0.11 * blue
    };
    let slopes = |fill: Fill| -> BTreeSet<i64> {
        let slope = |line: &Element| match line {
            Element::Path { points, .. } => {
                Some(points[1] - points[0]).filter(|way| way.norm() > 1.0)
            }
            _ => None,
        };
        fill.hatching(&square)
            .iter()
            .filter_map(slope)
            .map(|way| (way.y / way.x).round() as i64)
            .collect()
    };
    let fills = [Movable, Exceptional, Image, Candidate, Unresolved];
    for (index, &fill) in fills.iter().enumerate() {
        for &other in &fills[..index] {
            let is_hatched_alike = slopes(fill) == slopes(other);
            assert!(!is_hatched_alike || (grey(fill) - grey(other)).abs() > 40.0);
        }
    }
}

#[test]
fn a_slice_is_read_against_the_model() {
    let model = &PAPER[2];
    let span = |text: &str| text.parse::<Slice>().and_then(|slice| slice.span(model));
    assert_eq!(
        span("(2, -1, 0):c").unwrap(),
        [[2, -1, 0], [0, 0, 1]].map(|c| vector::from_i64(&c))
    );
    assert!(model.chambers[7].cone.contains_strictly(&span("C8;b").unwrap()[0]));
    for (text, cause) in [
        ("a", "two or three"),
        ("a::b", "two or three"),
        ("a:2,0,0", "dependent"),
        ("a:1,2", "not 3 integers"),
        ("a:C9", "8 chambers"),
        ("a:C0", "8 chambers"),
    ] {
        assert!(span(text).unwrap_err().to_string().contains(cause), "{text}");
    }
    let all = pictures(model, None, &["a:1,1,0".parse().unwrap()]);
    // The paper's two boundary cones with bases F₁ and P² make up this plane's effective part.
    assert_eq!((all[1].name.as_str(), regions(&all[1]).len()), ("slice-1", 2));
}

#[test]
fn names_stay_text() {
    let mut model = PAPER[0].clone();
    model.variables = vec!["<script>&".to_owned(), "]]>\"\u{1}\n".to_owned()];
    for figure in figures(&model, None, &[]) {
        assert!(figure.svg.contains("&lt;script&gt;&amp;"));
        assert!(!["<script", "]]>", "\u{1}"].iter().any(|text| figure.svg.contains(text)));
    }
}
