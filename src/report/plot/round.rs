//! A K3 surface whose chambers are not listed: its positive cone as a disc, cut by its curves.

use super::colour::RED;
use super::picture::{Picture, Target};
use super::plane::{self, Point, Rectangle, point, triple};
use super::scene::{Label, LegendKey, Scene};
use super::style::{CONIC, Fill, Marker, WALL};
use super::view::{View, suspect_tip};
use super::viewport::{Viewport, explain_side};
use super::words::Words;
use crate::algebra::{Int, Vector, is_positive_definite, vector};
use crate::model::K3Lattice;
use nalgebra::{Matrix3, Vector3};

/// Half the side of the frame, and the most radii of the disc that it holds.
const ROOM: f64 = 250.0;
const MOST_RADII: f64 = 2.6;
/// How often the sides of a square are halved to draw the circle.
const HALVINGS: usize = 5;
/// The curves of least degree that are named.
const NAMED_CURVES: usize = 8;
/// Of marks closer than this, only the first is named, since a name could belong to either.
const APART: f64 = 28.0;

/// The cross-section of a view of dimension 3, if that has classes of positive square.
pub fn picture(view: &View, name: &str, subject: &str) -> Option<Picture> {
    let lattice = view.unlisted_lattice()?;
    let frame = orthonormal_frame(view, lattice)?;
    let down = frame.try_inverse()?;
    let in_disc = |class: &[Int]| {
        let image = down * triple(&view.coordinates(class)?);
        (image.z > 0.0).then(|| image.xy() / image.z)
    };
    let curves: Vec<(&Vector, Point)> =
        lattice.curves.iter().filter_map(|curve| Some((curve, in_disc(curve)?))).collect();
    let reach = curves.iter().map(|(_, spot)| spot.amax()).fold(1.0, f64::max).min(MOST_RADII);
    let radius = ROOM / (reach + 0.05);
    let viewport = Viewport {
        frame: Rectangle::centred(Point::zeros(), Point::repeat(2.0 * ROOM)),
        lift: frame * Matrix3::from_diagonal(&Vector3::new(1.0 / radius, 1.0 / radius, 1.0)),
    };
    let place =
        |class: &[Int]| Some(in_disc(class)? * radius).filter(|&at| viewport.frame.holds(at));

    let mut scene = Scene::default();
    let circle: Vec<Point> = circle().into_iter().map(|spot| spot * radius).collect();
    let walls: Vec<Vector> =
        lattice.curves.iter().map(|curve| view.restrict(&lattice.space().dual(curve))).collect();
    if !walls.is_empty() {
        let tips = curves.iter().map(|(_, spot)| spot * radius);
        let hull = plane::convex_hull(circle.iter().copied().chain(tips).collect());
        scene.region(&viewport.frame.clip(hull), Fill::Exceptional, None);
    }
    let nef = viewport.cut(circle.clone(), &walls);
    let tip = "The nef cone: h⁰ = 2 + D²/2 on its big classes".to_owned();
    scene.region(&nef, Fill::Movable, Some(Target { chamber: None, tip }));
    scene.line(circle.iter().chain(circle.first()).copied().collect(), CONIC);
    explain_side(&mut scene, CONIC);
    for wall in &walls {
        if let Some((from, to)) = viewport.side(&viewport.cut(circle.clone(), [wall]), wall) {
            scene.line(vec![from, to], WALL);
            scene.explain(LegendKey::Line(WALL), "wall of a curve");
        }
    }
    let shown: Vec<_> = curves.iter().filter_map(|&(own, _)| Some((own, place(own)?))).collect();
    for &(curve, spot) in &shown {
        scene.mark(spot, Marker::Diamond, "curve of square −2", Some(Words::class(curve).text));
    }
    for row in view.model.suspects() {
        if let Some(spot) = place(&row.class) {
            scene.mark(spot, Marker::Cross, "suspect row", Some(suspect_tip(row)));
        }
    }
    if let Some(spot) = place(&lattice.ample) {
        scene.mark(spot, Marker::Dot, "ample class", None);
        let words = Words::symbol("A").then(Words::prose(" = ")).then(Words::class(&lattice.ample));
        scene.write_near(Label::new(spot, point(0.0, 1.0), words.sized(12.0)));
    }
    scene.write_inside(&nef, &Words::prose("Nef").sized(16.0));
    for (index, &(curve, spot)) in shown.iter().enumerate().take(NAMED_CURVES) {
        let is_near =
            |&(other, at): &(&Vector, Point)| other != curve && (at - spot).norm() < APART;
        if !shown[..index].iter().any(is_near) {
            let label = Label::new(spot, spot, Words::class(curve).coloured(RED).sized(12.0));
            scene.write_near(Label { pointing: shown.iter().any(is_near), ..label });
        }
    }
    for &(curve, spot) in curves.iter().filter(|(own, _)| place(own).is_none()) {
        let words = Words::prose("towards ").then(Words::class(curve)).coloured(RED).sized(12.0);
        scene.write_near(Label::new(spot * ROOM / spot.amax(), -spot, words));
    }
    let beyond = view.shading_note();
    let caption = format!(
        "{subject} The classes of positive square form the disc.{beyond} Curves up to degree {} \
         are drawn; any others cut smaller pieces off the rim.",
        lattice.degree
    );
    Some(scene.finish(name, caption))
}

/// Two classes of square −1 and one of square 1, all orthogonal, as columns. The last is the
/// point of the view that lies nearest to the ample class.
fn orthonormal_frame(view: &View, lattice: &K3Lattice) -> Option<Matrix3<f64>> {
    let space = lattice.space();
    let rows: Vec<Vector> = view.basis.iter().map(|own| view.restrict(&space.dual(own))).collect();
    if is_positive_definite(&rows.iter().map(|row| vector::neg(row)).collect::<Vec<_>>()) {
        return None;
    }
    let form = Matrix3::from_columns(&[0, 1, 2].map(|axis| triple(&rows[axis])));
    let product = |left: &Vector3<f64>, right: &Vector3<f64>| left.dot(&(form * right));
    let centre = form.try_inverse()? * triple(&view.restrict(&space.dual(&lattice.ample)));
    let mut frame = vec![centre / product(&centre, &centre).sqrt()];
    for _ in 0..2 {
        let rest = |axis: usize| {
            let along = |sofar: Vector3<f64>, own: &Vector3<f64>| {
                sofar - own * product(own, &sofar) / product(own, own)
            };
            frame.iter().fold(Vector3::ith(axis, 1.0), along)
        };
        let by_square = |left: &Vector3<f64>, right: &Vector3<f64>| {
            product(left, left).total_cmp(&product(right, right))
        };
        let longest = (0..3).map(rest).min_by(by_square)?;
        frame.push(longest / (-product(&longest, &longest)).sqrt());
    }
    let frame = Matrix3::from_columns(&[frame[1], frame[2], frame[0]]);
    frame.iter().all(|entry| entry.is_finite()).then_some(frame)
}

/// A regular polygon in the unit circle.
fn circle() -> Vec<Point> {
    let square = vec![point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0), point(0.0, -1.0)];
    (0..HALVINGS).fold(square, |corners, _| {
        plane::sides(&corners).flat_map(|(from, to)| [from, plane::unit(from + to)]).collect()
    })
}
