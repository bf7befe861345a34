//! Rank 1: the values against the formula.

use super::colour::{BLUE, GREY};
use super::picture::Pen;
use super::plane::{self, Point, Rectangle, point};
use super::scene::{Label, LegendKey, Scene};
use super::style::{FINE, Fill, Marker, OPEN, WALL, pen};
use super::values::{PlottedValue, PlottedValues};
use super::view::{View, ViewedCone, suspect_tip};
use super::words::Words;
use crate::algebra::{Int, Polynomial, vector};
use crate::report::notation::Notation;
use num_traits::Signed;

const SIZE: (f64, f64) = (540.0, 320.0);
/// The most classes shown on the side of the chamber.
const REACH: i64 = 14;
/// More polynomials than this would be a tangle.
const MOST_CURVES: usize = 6;

/// The ranges of the axes, and their place on the page.
struct Axes {
    first: f64,
    last: f64,
    top: f64,
}

impl Axes {
    /// The end of the horizontal axis that is nearest to zero, or zero itself.
    fn origin(&self) -> f64 {
        0.0_f64.clamp(self.first, self.last)
    }

    fn at(&self, x: f64, y: f64) -> Point {
        point((x - self.first) / (self.last - self.first) * SIZE.0, -y / self.top * SIZE.1)
    }
}

/// The scene, and how many suspect rows lie beyond it.
pub fn scene(view: &View) -> (Scene, usize) {
    let (values, (first, last)) = (PlottedValues::new(view.model), range(view));
    let class = |x: i64| view.class(&[x.into()]);
    let shown: Vec<_> = (first..=last).filter_map(|x| Some((x, values.at(&class(x))?))).collect();
    // A wrong value may be huge, and must not flatten the rest.
    let trusted = shown.iter().map(|(_, value)| match value {
        PlottedValue::Suspect(row) => row.predicted.to_f64(),
        _ => value.h0().to_f64(),
    });
    let top = trusted.fold(1.0, f64::max).min(1e300) * 1.12;
    let axes = Axes { first: first as f64 - 0.6, last: last as f64 + 0.6, top };
    let mut scene = background(view, &axes);
    for region in view.chambers() {
        draw_formula(&mut scene, view, region, &axes);
    }
    let mut hidden = view.suspects().len();
    let spot = |x: i64, value: &PlottedValue| axes.at(x as f64, value.h0().to_f64().min(top));
    for (x, value) in &shown {
        let (mark, meaning, tip) = match value {
            PlottedValue::Table(_) => (Marker::Dot, "h⁰ in the table", None),
            PlottedValue::Unexplained(_) => (Marker::Square, "unexplained row", None),
            PlottedValue::Formula(_) => (Marker::Ring, "h⁰ by the formula", None),
            PlottedValue::Suspect(row) => (Marker::Cross, "suspect row", Some(suspect_tip(row))),
        };
        hidden -= usize::from(tip.is_some());
        scene.mark(spot(*x, value), mark, meaning, tip);
    }
    for (x, value) in shown.iter().filter(|(_, value)| value.h0().is_positive()) {
        let words = Words::figures(&value.h0().to_string()).sized(11.0);
        if words.text.len() <= 12 {
            let side = point(if *x < 0 { 0.4 } else { -0.4 }, -1.0);
            scene.write_near(Label::new(spot(*x, value), side, words));
        }
    }
    (scene, hidden)
}

/// The classes shown: some on the side that has sections, and two on the other, unless the
/// table starts far from the origin.
fn range(view: &View) -> (i64, i64) {
    let hull = view.extent(&[]);
    let is_negative = hull.rays().first().is_some_and(|ray| ray[0].is_negative());
    let (low, high) = view.model.rows.as_ref().map_or((-REACH, REACH), |rows| rows.bounds[0]);
    let (near, far) =
        if is_negative { (high.saturating_neg(), low.saturating_neg()) } else { (low, high) };
    let start = if (REACH / 2..1 << 40).contains(&near) { near } else { -2 };
    let end = far.clamp(start + 6, start + 2 + REACH);
    if is_negative { (-end, -start) } else { (start, end) }
}

fn background(view: &View, axes: &Axes) -> Scene {
    let mut scene = Scene::default();
    // The regions are a band over the graph.
    let strip = |from: f64, to: f64| {
        Rectangle::around(
            [(from, 26.0), (to, 2.0)].map(|(x, up)| axes.at(x, axes.top) - point(0.0, up)),
        )
    };
    let half = |form: &[Int]| {
        strip(axes.origin(), if form[0].is_negative() { axes.first } else { axes.last })
    };
    if let Some(forms) = view.unresolved_region() {
        let open = forms.first().map_or(strip(axes.first, axes.last), |form| half(form));
        scene.region(&open.corners(), Fill::Unresolved, None);
    }
    for region in view.chambers() {
        let strip = half(&region.cone.interior_point());
        scene.region(&strip.corners(), region.fill, Some(region.target(view.model)));
        scene.write(strip.centre(), region.name(view.model), None);
    }
    scene.line(vec![point(0.0, -SIZE.1), Point::zeros(), point(SIZE.0, 0.0)], WALL);
    let figures = |text: String| Words::figures(&text).sized(11.0).coloured(GREY);
    for x in plane::ticks((axes.first, axes.last), SIZE.0 / (axes.last - axes.first), 24.0) {
        let foot = axes.at(x, 0.0);
        scene.line(vec![foot, foot + point(0.0, 5.0)], FINE);
        scene.write(foot + point(0.0, 15.0), figures(x.to_string()), None);
    }
    for y in plane::ticks((0.0, axes.top), SIZE.1 / axes.top, 40.0) {
        let words = figures(if y < 1e9 { y.to_string() } else { format!("{y:.1e}") });
        let foot = axes.at(axes.first, y);
        scene.line(vec![foot, foot - point(5.0, 0.0)], FINE);
        scene.write(foot - point(9.0 + words.extent().x / 2.0, 0.0), words, None);
    }
    let name = Words::variable(&Notation::new(&view.model.variables).variable(0));
    scene.write(point(SIZE.0 / 2.0, 34.0), name, None);
    scene.write(point(-14.0, -SIZE.1 - 14.0), Words::prose("h⁰").sized(15.0).slanted(), None);
    scene
}

/// The graph of each polynomial that the classes without torsion use.
fn draw_formula(scene: &mut Scene, view: &View, region: &ViewedCone, axes: &Axes) {
    let formula = &view.model.chamber(region.chamber).formula;
    let multiples = (0..formula.period().index()).map(|x| view.class(&[x.into()]));
    let mut pieces: Vec<&Polynomial> = multiples.map(|class| formula.piece(&class)).collect();
    pieces.sort();
    pieces.dedup();
    let is_negative = vector::to_f64(&region.cone.interior_point())[0] < 0.0;
    let end = if is_negative { axes.first } else { axes.last };
    let dashes = OPEN.dashes.filter(|_| region.fill == Fill::Candidate);
    let pen = Pen { dashes, ..pen(BLUE, if pieces.len() == 1 { 1.6 } else { 0.8 }) };
    let meaning = match pieces.len() {
        1 => "the formula",
        ..=MOST_CURVES => "the formula, on each coset",
        _ => "the formula, on some cosets",
    };
    for piece in pieces.into_iter().take(MOST_CURVES) {
        let height = |x: f64| {
            let terms = piece.numerators().iter();
            let term = terms.map(|(monomial, c)| monomial.factors().fold(c.to_f64(), |t, _| t * x));
            term.sum::<f64>() / piece.denominator().to_f64()
        };
        let graph = (0..=80)
            .map(|step| axes.origin() + (end - axes.origin()) * f64::from(step) / 80.0)
            .map(|x| (x, height(x)));
        let graph: Vec<_> = graph.collect();
        for run in graph.split(|(_, y)| !(0.0..=axes.top).contains(y)).filter(|run| run.len() > 1) {
            scene.line(run.iter().map(|&(x, y)| axes.at(x, y)).collect(), pen);
        }
    }
    scene.explain(LegendKey::Line(pen), meaning);
}
