//! A window on a view of dimension 2, with its axes, chambers and rays.

use super::colour::{BLUE, GREY, PALE};
use super::picture::Pen;
use super::plane::{self, Point, Rectangle, point, triple};
use super::scene::{Label, LegendKey, Scene};
use super::style::{ARROW, pen};
use super::view::{View, ViewedCone};
use super::viewport::{Overlay, Viewport};
use super::words::Words;
use crate::algebra::{Cone, Int, Vector, linear, vector};
use crate::report::notation::{Expr, Notation};
use nalgebra::Matrix3;
use num_integer::Integer;
use num_traits::Signed;
use std::collections::BTreeSet;

/// The margin that holds the chambers' names.
const BAND: f64 = 30.0;
pub const LIMIT_MEANING: &str = "irrational limit ray";
pub const LIMIT: Pen = Pen { dashes: Some((1.6, 2.4)), ..pen(BLUE, 1.6) };

/// The view in a basis in which its cone is neither a sliver nor nearly a half-plane.
///
/// The basis stays unless another one makes the outer rays much shorter.
pub fn straightened(view: View<'_>) -> View<'_> {
    let hull = view.extent(&[]);
    let rays = hull.rays();
    if rays.len() < 2 || !view.unresolved().iter().all(|row| hull.contains(row)) {
        return view;
    }
    let product = |left: &[Int], right: &[Int]| -> Int {
        rays.iter().map(|ray| vector::dot(left, ray) * vector::dot(right, ray)).sum()
    };
    let cost = |forms: &[Vector]| product(&forms[0], &forms[0]) + product(&forms[1], &forms[1]);
    // Gauss's reduction of the two coordinate forms.
    let mut forms = linear::identity(2);
    loop {
        forms.sort_by_key(|form| product(form, form));
        let (mixed, least) = (product(&forms[0], &forms[1]), product(&forms[0], &forms[0]));
        if (&mixed + &mixed).abs() <= least {
            break;
        }
        let quotient = (&mixed + &mixed + &least).div_floor(&(&least + &least));
        forms[1] = vector::sub(&forms[1], &vector::scale(&quotient, &forms[0]));
    }
    let (first, second) = (triple(&rays[0]).normalize(), triple(&rays[1]).normalize());
    if (-0.87..0.72).contains(&first.dot(&second)) || cost(&forms) >= cost(&linear::identity(2)) {
        return view;
    }
    for form in &mut forms {
        if vector::dot(form, &hull.interior_point()).is_negative() {
            *form = vector::neg(form);
        }
    }
    forms.sort_by(|left, right| right.cmp(left));
    let inverse =
        linear::unimodular_inverse(&forms).expect("each step of a reduction is invertible");
    let basis =
        linear::transpose(&inverse, 2).iter().map(|column| view.free_class(column)).collect();
    View::new(view.model, basis)
}

/// Whether a cone is narrower than about a degree.
pub fn is_sliver(cone: &Cone) -> bool {
    let ways: Vec<Point> = cone.rays().iter().map(|ray| plane::unit(triple(ray).xy())).collect();
    matches!(ways[..], [first, second] if (first - second).norm() < 0.02)
}

/// A box of lattice points, and the room that each has on the page.
#[derive(Clone, Copy)]
pub struct Grid {
    pub low: [i64; 2],
    pub high: [i64; 2],
    pub cell: Point,
}

impl Grid {
    /// The box that follows the view's rays, and `more`, for `reach` steps along an axis.
    pub fn along_rays(view: &View, more: &[Vector], reach: i64, cell: Point) -> Grid {
        let hull = view.extent(more);
        let mut ends: Vec<Point> = hull.rays().iter().map(|ray| triple(ray).xy()).collect();
        ends.push(plane::unit(ends.iter().map(|&end| plane::unit(end)).sum()));
        if hull.rays().len() < 2 {
            ends.extend([point(1.0, 1.0), point(-0.5, -0.5)]);
        }
        let ends = ends.into_iter().map(|end| end / end.amax() * reach as f64);
        let Rectangle { low, high } = Rectangle::around(ends.chain([Point::zeros()]));
        let low = [low.x, low.y].map(|end| (end.round() as i64).min(-1));
        Grid { low, high: [high.x, high.y].map(|end| (end.round() as i64).max(1)), cell }
    }

    pub fn points(&self) -> impl Iterator<Item = Vector> + use<> {
        let Grid { low, high, .. } = *self;
        (low[1]..=high[1])
            .flat_map(move |y| (low[0]..=high[0]).map(move |x| vec![x.into(), y.into()]))
    }

    /// Where a point of the view lies on the page, in the box or not.
    pub fn at(&self, coordinates: &[Int]) -> Point {
        triple(coordinates).xy().component_mul(&point(self.cell.x, -self.cell.y))
    }

    pub fn place(&self, coordinates: &[Int]) -> Option<Point> {
        Some(self.at(coordinates)).filter(|&spot| self.cells().holds(spot))
    }

    /// The part of the page that the points' cells cover.
    pub fn cells(&self) -> Rectangle {
        let corners =
            Rectangle::around([self.low, self.high].map(|c| self.at(&vector::from_i64(&c))));
        Rectangle::centred(corners.centre(), corners.size() + self.cell)
    }

    pub fn viewport(&self) -> Viewport {
        let band = |end: i64| if end.unsigned_abs() > 1 { BAND } else { 0.0 };
        let mut frame = self.cells();
        frame.low -= point(band(self.low[0]), band(self.high[1]));
        frame.high += point(band(self.high[0]), band(self.low[1]));
        let diagonal = point(1.0 / self.cell.x, -1.0 / self.cell.y).push(1.0);
        Viewport { frame, lift: Matrix3::from_diagonal(&diagonal) }
    }

    /// A scene with the regions and the axes.
    pub fn background(&self, view: &View, overlay: &Overlay) -> Scene {
        let (mut scene, viewport) = (Scene::default(), self.viewport());
        let frame = viewport.frame;
        scene.frame(frame, pen(PALE, 0.7));
        viewport.paint(&mut scene, view, overlay);
        let ticks = [0, 1].map(|axis| {
            let ends = (self.low[axis] as f64, self.high[axis] as f64);
            plane::ticks(ends, self.cell[axis], if axis == 0 { 26.0 } else { 18.0 })
        });
        let figures = |tick: f64| Words::figures(&tick.to_string()).sized(11.0).coloured(GREY);
        for &tick in &ticks[0] {
            scene.write(point(tick * self.cell.x, frame.high.y + 10.0), figures(tick), None);
        }
        let mut widest = 0.0_f64;
        for &tick in &ticks[1] {
            let (words, y) = (figures(tick), -tick * self.cell.y);
            widest = widest.max(words.extent().x);
            scene.write(point(frame.low.x - 5.0 - words.extent().x / 2.0, y), words, None);
        }
        let [across, up] = axis_names(view);
        let left = frame.low.x - widest - 12.0 - up.extent().x / 2.0;
        scene.write(point(left, frame.centre().y), up, None);
        scene.write(point(frame.centre().x, frame.high.y + 28.0), across, None);
        scene
    }

    /// Names the chambers in the margin, and the rays outside the frame.
    pub fn name_all(&self, scene: &mut Scene, view: &View) {
        let viewport = self.viewport();
        let mut thin = Vec::new();
        // The whole view has a picture of its own for slivers.
        let is_shown = |region: &ViewedCone| !(view.is_whole() && is_sliver(&region.cone));
        for region in view.chambers().filter(|region| is_shown(region)) {
            let ways = region.cone.rays().iter().map(|ray| plane::unit(self.at(ray)));
            let (middle, words) = (ways.sum::<Point>(), region.name(view.model));
            let polygon = viewport.polygon(region.cone.facets());
            let fits = |words: &Words| {
                let room = viewport.frame.size() - words.extent().add_scalar(8.0);
                let spot = exit(&Rectangle::centred(viewport.frame.centre(), room), middle);
                let corners = Rectangle::centred(spot, words.extent()).corners();
                let is_inside = corners.iter().all(|&corner| plane::depth(&polygon, corner) > -1.5);
                (is_inside && scene.is_free(spot, words)).then(|| (spot, words.clone()))
            };
            match fits(&words).or_else(|| fits(&words.clone().sized(12.0))) {
                Some((spot, words)) => scene.write(spot, words, None),
                None => {
                    thin.push((region, exit(&viewport.frame.grown(-5.0), middle), middle, words))
                }
            }
        }
        let shown = view.chambers().filter(|region| is_shown(region));
        for ray in shown.flat_map(ViewedCone::established_rays).collect::<BTreeSet<_>>() {
            scene.write_near(self.ray_label(ray, view.ray_name(ray)));
        }
        for (region, anchor, middle, words) in thin {
            let label = Label::new(anchor, middle, words.sized(13.0));
            scene.write_near(Label {
                target: Some(region.target(view.model)),
                pointing: true,
                ..label
            });
        }
        for (way, _) in view.limit_rays() {
            let way = way.component_mul(&point(self.cell.x, -self.cell.y));
            scene.line(vec![Point::zeros(), exit(&viewport.frame, way)], LIMIT);
            scene.explain(LegendKey::Line(LIMIT), LIMIT_MEANING);
        }
    }

    /// Words for the place where a ray leaves the frame.
    pub fn ray_label(&self, ray: &[Int], words: Words) -> Label {
        let frame = self.viewport().frame;
        let end = exit(&frame, self.at(ray));
        Label::new(end, outwards(&frame, end), words)
    }

    /// An arrow from the origin to each exceptional class in the box.
    pub fn point_out_exceptional(&self, scene: &mut Scene, view: &View) {
        for tip in view.exceptional().iter().filter_map(|(_, class)| self.place(class)) {
            let gap = plane::unit(tip) * 7.5;
            scene.arrow(vec![gap, tip - gap], ARROW);
            scene.explain(LegendKey::Arrow(ARROW), "exceptional class");
        }
    }
}

/// Where a ray from the origin leaves a rectangle.
fn exit(frame: &Rectangle, way: Point) -> Point {
    let far = plane::unit(way) * 1e4;
    far * frame.crossing(Point::zeros(), far).map_or(0.0, |(_, leave)| leave)
}

/// The outward normal at a point of a rectangle's boundary.
fn outwards(frame: &Rectangle, spot: Point) -> Point {
    let offset = (spot - frame.centre()).component_div(&frame.size());
    offset.map(|share| if share.abs() > 0.499 { share.signum() } else { 0.0 })
}

/// The variable of the model that each basis vector is the unit of, if both are.
fn own_axes(view: &View) -> Option<Vec<usize>> {
    let rank = view.model.class_group.rank;
    let axis = |class: &Vector| (0..rank).find(|&axis| *class == vector::unit(rank, axis));
    view.basis.iter().map(axis).collect()
}

/// The user's names, or fresh ones with their meaning under the horizontal axis.
fn axis_names(view: &View) -> [Words; 2] {
    let notation = Notation::new(&view.model.variables);
    if let Some(axes) = own_axes(view) {
        return [0, 1].map(|axis| Words::variable(&notation.variable(axes[axis])));
    }
    let names = notation.fresh("mnpq", 2);
    let name = |axis: usize| Words::variable(&Expr::Name(names[axis].clone()));
    let term = |axis: usize| name(axis).then(Words::class(&view.basis[axis]));
    let meaning = Words::prose(", for the class ").then(term(0)).then(Words::prose(" + "));
    [Words { italic: false, ..name(0).then(meaning).then(term(1)).sized(14.0) }, name(1)]
}
