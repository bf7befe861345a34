//! A cross-section of a view of dimension 3: rays are points, and chambers are polygons.

use super::colour::{BLUE, INK};
use super::picture::Pen;
use super::plane::{self, Point, Rectangle};
use super::projection::Projection;
use super::scene::{Label, LegendKey, Scene};
use super::style::{Fill, Marker, pen};
use super::view::{View, ViewedCone, hidden_suspects, suspect_tip};
use super::viewport::{Overlay, Viewport, name_polygon};
use super::words::Words;
use crate::algebra::{Cone, Int, Vector, vector};
use std::collections::BTreeSet;

/// With more rays than this, only the corners and the exceptional classes are named.
const MOST_NAMED_RAYS: usize = 24;
/// A chamber thinner than this on the page has no room for its name.
const THIN: f64 = 9.0;
const ENLARGED: Pen = Pen { dashes: Some((1.5, 2.0)), ..pen(INK, 1.0) };

/// A view with its place on the page.
pub struct Section<'a> {
    view: &'a View<'a>,
    overlay: &'a Overlay,
    hull: Cone,
    projection: Projection,
    viewport: Viewport,
    /// Labels lean away from here.
    centre: Point,
}

impl<'a> Section<'a> {
    /// The whole section, unless there is nothing to see.
    pub fn new(view: &'a View<'a>, overlay: &'a Overlay) -> Option<Section<'a>> {
        let hull = Some(view.extent(&overlay.rays())).filter(Cone::is_full_dimensional)?;
        let inside = view.chambers().map(|region| &region.cone);
        let inside = inside.filter(|cone| cone.rays().iter().all(|ray| hull.contains(ray)));
        let projection = Projection::choose(&hull, &inside.collect::<Vec<_>>())?;
        let corners: Vec<_> = hull.rays().iter().filter_map(|ray| projection.place(ray)).collect();
        let frame = Rectangle::around(corners.iter().copied()).grown(28.0);
        let viewport = Viewport { frame, lift: projection.inverse()? };
        Some(Section { view, overlay, hull, projection, viewport, centre: plane::mean(&corners) })
    }

    /// A box around the thin chambers that are also short, if they are several and close together.
    pub fn crowd(&self) -> Option<Rectangle> {
        let polygons =
            self.view.chambers().map(|region| self.viewport.polygon(region.cone.facets()));
        let thin: Vec<_> =
            polygons.filter(|own| own.len() > 2 && plane::thickness(own) < THIN).collect();
        // The shorter the chambers that decide the box, the more it can be enlarged.
        [(70.0, 3), (170.0, 2), (70.0, 1)].into_iter().find_map(|(longest, least)| {
            let boxes = thin.iter().map(|own| Rectangle::around(own.iter().copied()));
            let boxes: Vec<_> = boxes.filter(|own| own.size().amax() < longest).collect();
            let room = Rectangle::around(boxes.iter().flat_map(Rectangle::corners));
            let is_needed = boxes.len() >= least && (least > 1 || room.size().amax() < 15.0);
            let room = room.grown(0.25 * room.size().amax());
            (is_needed && (1e-3..270.0).contains(&room.size().amax())).then_some(room)
        })
    }

    /// A part of the section, as large as the whole.
    pub fn enlarged(self, part: Rectangle) -> Option<Section<'a>> {
        let (projection, frame) = self.projection.filling(part);
        let viewport = Viewport { frame, lift: projection.inverse()? };
        Some(Section { projection, viewport, centre: frame.centre(), ..self })
    }

    fn place(&self, class: &[Int]) -> Option<Point> {
        self.projection.place(class).filter(|&spot| self.viewport.frame.holds(spot))
    }

    /// The scene, with a box in place of the labels that an enlargement of `crowd` will have.
    pub fn scene(&self, crowd: Option<Rectangle>) -> Scene {
        let (view, mut scene) = (self.view, Scene::default());
        let is_spared = |spot: Point| crowd.is_some_and(|crowd| crowd.holds(spot));
        self.viewport.paint(&mut scene, view, self.overlay);
        if let Some(crowd) = crowd {
            scene.frame(crowd, ENLARGED);
            scene.explain(
                LegendKey::Framed(Words::prose(""), ENLARGED),
                "enlarged in the next picture",
            );
        }
        let rays = self.mark_rays(&mut scene, is_spared);
        for (row, class) in view.suspects() {
            if let Some(spot) = self.place(&class) {
                scene.mark(spot, Marker::Cross, "suspect row", Some(suspect_tip(row)));
            }
        }
        let polygons = view.chambers().map(|own| (own, self.viewport.polygon(own.cone.facets())));
        let mut polygons: Vec<_> = polygons.collect();
        // Names that fit take their places before the lines of those that do not.
        polygons.retain(|(region, polygon)| {
            !scene.write_inside(polygon, &region.name(view.model))
                && !polygon.iter().all(|&corner| is_spared(corner))
        });
        for (region, polygon) in polygons {
            let target = Some(region.target(view.model));
            name_polygon(&mut scene, &polygon, region.name(view.model), target, self.centre);
        }
        self.overlay.annotate(&mut scene, &self.viewport, |class| self.place(class));
        let own = rays.into_iter().map(|(ray, spot)| (spot, view.ray_name(&ray)));
        let others = self.overlay.new_rays(view).into_iter();
        for (spot, words) in
            own.chain(others.filter_map(|(ray, words)| Some((self.place(&ray)?, words))))
        {
            scene.write_near(Label::new(spot, spot - self.centre, words.sized(12.0)));
        }

        self.bases().into_iter().for_each(|label| scene.write_near(label));
        for spot in view.unresolved().iter().filter_map(|class| self.place(class)) {
            if scene.has_room(spot, Point::repeat(24.0)) {
                scene.mark(spot, Marker::Ring, "direction of unexplained rows", None);
            }
        }
        scene
    }

    /// The sentences that explain the scene.
    pub fn notes(&self) -> String {
        let bases = " B(Y) marks a boundary face whose h⁰ is that of the base Y.";
        let suspects = self.view.suspects();
        let hidden = suspects.iter().filter(|(_, class)| self.place(class).is_none());
        let images = " Only the nearest images under the symmetries are drawn.";
        format!(
            "Rays are points, and the cutting plane is tilted to keep thin chambers visible.{}{}{}",
            if self.bases().is_empty() { "" } else { bases },
            if self.view.regions.iter().any(|own| own.fill == Fill::Image) { images } else { "" },
            hidden_suspects(hidden.count())
        )
    }

    /// Marks the rays, and lists those that deserve a name, the outer ones first.
    fn mark_rays(
        &self,
        scene: &mut Scene,
        is_spared: impl Fn(Point) -> bool,
    ) -> Vec<(Vector, Point)> {
        let view = self.view;
        let exceptional: BTreeSet<Vector> =
            view.exceptional().into_iter().map(|(_, class)| vector::primitive(class)).collect();
        let of_model: BTreeSet<_> = view.model.chambers.iter().flat_map(|own| own.rays()).collect();
        let rays: BTreeSet<_> = view
            .chambers()
            .flat_map(ViewedCone::established_rays)
            .chain(&exceptional)
            .cloned()
            .collect();
        let mut rays: Vec<_> = rays
            .into_iter()
            // In a slice, most corners are only where it happens to cut a wall.
            .filter(|ray| {
                self.hull.rays().contains(ray) || of_model.contains(&view.free_class(ray))
            })
            .filter_map(|ray| {
                self.place(&ray)
                    .filter(|&spot| !(is_spared(spot) && self.hull.contains_strictly(&ray)))
                    .map(|spot| (ray, spot))
            })
            .collect();
        for &(ref ray, spot) in &rays {
            let tip = Some(view.ray_name(ray).text);
            match exceptional.contains(ray) {
                true => scene.mark(spot, Marker::Diamond, "exceptional class", tip),
                false => scene.mark(spot, Marker::Dot, "ray", tip),
            }
        }
        if rays.len() > MOST_NAMED_RAYS {
            rays.retain(|(ray, _)| exceptional.contains(ray) || self.hull.rays().contains(ray));
        }
        rays.sort_by_key(|(ray, _)| self.hull.contains_strictly(ray));
        rays
    }

    /// The base of the fibration, for each side of the effective cone that has a familiar one.
    fn bases(&self) -> Vec<Label> {
        let model = self.view.model;
        let faces = model.faces.iter().zip(&model.birational.faces);
        let faces = faces.filter(|(face, _)| self.view.is_whole() && face.is_confirmed());
        let labels = faces.filter_map(|(face, reading)| {
            let [from, to] = face.cone.rays() else { return None };
            let end = |ray: &Vector| self.place(&self.view.coordinates(ray)?);
            let (from, to, base) = (end(from)?, end(to)?, reading.base.as_ref()?.value);
            let normal = plane::turned(to - from);
            let outwards = normal * normal.dot(&(from - self.centre)).signum();
            let words = Words::symbol("B(").then(Words::base(base)).then(Words::symbol(")"));
            Some(Label::new(from.lerp(&to, 0.5), outwards, words.coloured(BLUE)))
        });
        labels.collect()
    }
}
