//! Cones as polygons on the page: what the lattice and the cross-section have in common.

use super::picture::{Pen, Target};
use super::plane::{self, Point, Rectangle, triple};
use super::scene::{Label, LegendKey, Scene};
use super::style::{BOUNDARY, CONIC, Fill, Marker, OPEN, REFERENCE, WALL};
use super::view::View;
use super::words::Words;
use crate::algebra::{Cone, Int, Vector, vector};
use crate::compare::{Comparison, Verdict};
use nalgebra::Matrix3;
use std::collections::BTreeSet;

/// A rectangle of the page, each point of which stands for a point of a view.
pub struct Viewport {
    pub frame: Rectangle,
    /// Takes `(x, y, 1)` on the page to the view's coordinates.
    pub lift: Matrix3<f64>,
}

impl Viewport {
    /// The signed distance on the page from the line on which a form vanishes.
    fn distance(&self, form: &[Int]) -> impl Fn(Point) -> f64 + use<> {
        let line = self.lift.transpose() * triple(form);
        let line = line / line.xy().norm().max(1e-100);
        move |spot| line.dot(&spot.push(1.0))
    }

    /// The part of the frame on which no form is negative.
    pub fn polygon(&self, forms: &[Vector]) -> Vec<Point> {
        self.cut(self.frame.corners(), forms)
    }

    /// The part of a convex polygon on which no form is negative.
    pub fn cut<'a>(
        &self,
        polygon: Vec<Point>,
        forms: impl IntoIterator<Item = &'a Vector>,
    ) -> Vec<Point> {
        let cut =
            |polygon: Vec<Point>, form: &Vector| plane::clipped(&polygon, self.distance(form));
        let mut polygon = forms.into_iter().fold(polygon, cut);
        polygon.dedup_by(|left, right| (*left - *right).norm() < 1e-6);
        polygon
    }

    /// The side of a polygon on which a form vanishes.
    pub fn side(&self, polygon: &[Point], form: &[Int]) -> Option<(Point, Point)> {
        let distance = self.distance(form);
        plane::sides(polygon).find(|&(from, to)| {
            (to - from).norm() > 0.5 && distance(from).abs() + distance(to).abs() < 1e-4
        })
    }

    /// Shades the regions and draws their walls, over those of the other side of a comparison.
    pub fn paint(&self, scene: &mut Scene, view: &View, other: &Overlay) {
        if let Some(forms) = view.unresolved_region() {
            scene.region(&self.polygon(&forms), Fill::Unresolved, None);
        }
        let mut sides: Vec<((Point, Point), Pen)> = Vec::new();
        if let (Some(lattice), Some(cone)) = (view.unlisted_lattice(), view.positive_cone()) {
            let positive = self.polygon(cone.facets());
            let wall = |curve: &Vector| view.restrict(&lattice.space().dual(curve));
            let walls: Vec<Vector> = lattice.curves.iter().map(wall).collect();
            let nef = self.cut(positive.clone(), &walls);
            if let Some(shaded) = view.shaded_cone().filter(|_| nef != positive) {
                scene.region(&self.polygon(shaded.facets()), Fill::Exceptional, None);
            }
            scene.region(&nef, Fill::Movable, None);
            let edges = cone.facets().iter().filter_map(|form| self.side(&positive, form));
            sides.extend(edges.map(|side| (side, CONIC)));
            sides.extend(walls.iter().filter_map(|form| Some((self.side(&nef, form)?, WALL))));
        }
        for (_, _, cone) in &other.chambers {
            let polygon = self.polygon(cone.facets());
            let found = cone.facets().iter().filter_map(|form| self.side(&polygon, form));
            sides.extend(found.map(|side| (side, REFERENCE)));
        }
        for region in &view.regions {
            let polygon = self.polygon(region.cone.facets());
            if region.fill != Fill::Image || plane::thickness(&polygon) > 0.3 {
                scene.region(&polygon, region.fill, Some(region.target(view.model)));
            }
            let found = |(form, pen): &(Vector, Pen)| Some((self.side(&polygon, form)?, *pen));
            sides.extend(region.sides.iter().filter_map(found));
        }
        // Two dashed lines on top of each other would look like a solid one.
        let mut drawn = BTreeSet::new();
        for ((from, to), pen) in sides {
            let mut ends = [from, to].map(|end| [end.x, end.y].map(|x| (x * 8.0).round() as i64));
            ends.sort_unstable();
            if drawn.insert((ends, pen.width.to_bits(), pen.dashes.is_some())) {
                scene.line(vec![from, to], pen);
            }
            explain_side(scene, pen);
        }
    }
}

/// Puts the pen of a facet in the legend, unless it is that of an ordinary wall.
pub fn explain_side(scene: &mut Scene, pen: Pen) {
    let meaning = match pen {
        OPEN => "facet not established",
        BOUNDARY => "boundary of the effective cone",
        CONIC => "classes of square 0",
        REFERENCE => "facet of the other side",
        _ => return,
    };
    scene.explain(LegendKey::Line(pen), meaning);
}

/// The other side of a comparison, in a view's coordinates.
#[derive(Default)]
pub struct Overlay {
    pub chambers: Vec<(String, Verdict, Cone)>,
    /// Classes that show a difference, each with a tip.
    pub witnesses: Vec<(Vector, String)>,
}

impl Overlay {
    pub fn new(view: &View, comparison: &Comparison) -> Overlay {
        let rank = view.model.class_group.rank;
        let mut overlay = Overlay::default();
        for other in &comparison.other_chambers {
            if other.rays.iter().all(|ray| ray.len() == rank) {
                let cone = view.cut(&Cone::from_rays(rank, &other.rays));
                if cone.is_full_dimensional() && overlay.chambers.iter().all(|own| own.2 != cone) {
                    overlay.chambers.push((other.name.clone(), other.verdict, cone));
                }
            }
        }
        for item in comparison.items.iter().filter(|item| item.verdict == Verdict::Differs) {
            let Some(class) = &item.witness else { continue };
            let tip = format!("{} at {}: {}", item.name, vector::show(class), item.detail);
            overlay.witnesses.extend(view.coordinates(class).map(|place| (place, tip)));
        }
        overlay
    }

    pub fn rays(&self) -> Vec<Vector> {
        self.chambers.iter().flat_map(|(.., cone)| cone.rays()).cloned().collect()
    }

    /// The rays that the model lacks, with their names, if they are few.
    pub fn new_rays(&self, view: &View) -> Vec<(Vector, Words)> {
        let mut rays: BTreeSet<Vector> = self.rays().into_iter().collect();
        rays.retain(|ray| !view.regions.iter().any(|region| region.cone.rays().contains(ray)));
        let named = |ray: Vector| {
            let words = Words::class(&view.free_class(&ray)).coloured(REFERENCE.colour);
            (ray, words)
        };
        if rays.len() <= 6 && view.is_whole() {
            rays.into_iter().map(named).collect()
        } else {
            Vec::new()
        }
    }

    /// Marks the witnesses that have a place on the page, and names the chambers.
    pub fn annotate(
        &self,
        scene: &mut Scene,
        viewport: &Viewport,
        place: impl Fn(&[Int]) -> Option<Point>,
    ) {
        for (class, tip) in &self.witnesses {
            if let Some(spot) = place(class).filter(|&spot| viewport.frame.grown(1.0).holds(spot)) {
                scene.mark(
                    spot,
                    Marker::Triangle,
                    "class that shows a difference",
                    Some(tip.clone()),
                );
            }
        }
        for (name, verdict, cone) in &self.chambers {
            let mut words = Words::name(name).coloured(REFERENCE.colour);
            if *verdict != Verdict::Agrees {
                words = words.then(Words::prose(&format!(" {verdict}")));
            }
            let polygon = viewport.polygon(cone.facets());
            if plane::thickness(&polygon) > 1.0 || *verdict == Verdict::Differs {
                name_polygon(scene, &polygon, words, None, viewport.frame.centre());
            }
        }
    }
}

/// Writes in a polygon, or else beside it, on the side away from `centre`.
pub fn name_polygon(
    scene: &mut Scene,
    polygon: &[Point],
    words: Words,
    target: Option<Target>,
    centre: Point,
) {
    if polygon.len() >= 3 && !scene.write_inside(polygon, &words) {
        let anchor = plane::mean(polygon);
        let label = Label::new(anchor, anchor - centre, words.sized(12.0));
        scene.write_near(Label { target, pointing: true, ..label });
    }
}
