//! A model cut down to the subspace that a picture shows.

use super::colour::RED;
use super::picture::{Pen, Target};
use super::plane::{Point, triple};
use super::style::{BOUNDARY, FINE, Fill, OPEN, WALL};
use super::words::Words;
use crate::algebra::{Cone, Int, Vector, linear, vector};
use crate::model::{
    Beyond, Chamber, ChamberId, Facet, FacetBasis, K3Lattice, Model, QuadraticRay, Suspect,
};
use crate::report::notation::{Expr, Notation};
use crate::report::wording::is_outer;
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

/// The most images of chambers under symmetries that are drawn, by the rank of the model.
fn image_limit(rank: usize) -> usize {
    if rank == 2 { 12 } else { 150 }
}

/// A formula longer than this is left to the chamber's section.
const LONGEST_TIP: usize = 600;

/// A subspace, with coordinates of its own.
pub struct View<'a> {
    pub model: &'a Model,
    /// A basis of the subspace's lattice, in the model's free coordinates.
    pub basis: Vec<Vector>,
    /// From back to front.
    pub regions: Vec<ViewedCone>,
}

/// The part of a chamber, or of an image of one, that lies in the view.
pub struct ViewedCone {
    pub chamber: ChamberId,
    pub fill: Fill,
    /// Full-dimensional in the view.
    pub cone: Cone,
    /// Forms that cut it out, each with the pen for its side.
    pub sides: Vec<(Vector, Pen)>,
}

impl<'a> View<'a> {
    pub fn whole(model: &'a Model) -> View<'a> {
        View::new(model, linear::identity(model.class_group.rank))
    }

    /// The view of all classes in the real span of some independent ones.
    pub fn spanned(model: &'a Model, classes: &[Vector]) -> View<'a> {
        let rank = model.class_group.rank;
        let lattice = linear::kernel(&linear::kernel(classes, rank), rank);
        let is_basis = linear::hermite(classes.to_vec()) == lattice;
        View::new(model, if is_basis { classes.to_vec() } else { lattice })
    }

    pub fn new(model: &'a Model, basis: Vec<Vector>) -> View<'a> {
        let mut view = View { model, basis, regions: Vec::new() };
        let listed = model.chambers.iter().enumerate().map(|(index, chamber)| {
            let sides = chamber
                .facets
                .iter()
                .map(|facet| (facet.normal.clone(), side_pen(model, chamber, facet)));
            (ChamberId(index), Fill::of(chamber), sides.collect::<Vec<_>>())
        });
        let images = images(model).into_iter().map(|(source, cone)| {
            (source, Fill::Image, cone.facets().iter().map(|form| (form.clone(), FINE)).collect())
        });
        let inner = model.inner_cones().map(|(id, _, cone)| {
            (id, Fill::Inner, cone.inequalities().map(|form| (form, FINE)).collect())
        });
        let mut all: Vec<_> = listed.chain(images).chain(inner).collect();
        all.sort_by_key(|&(_, fill, _)| fill);
        for (chamber, fill, mut sides) in all {
            sides.iter_mut().for_each(|(form, _)| *form = view.restrict(form));
            sides.retain(|(form, _)| !vector::is_zero(form));
            let cone = Cone::from_inequalities(view.basis.len(), sides.iter().map(|side| &side.0));
            // A view that lies in a wall meets the chambers on both sides in the same cone.
            let is_twin = |other: &ViewedCone| other.cone == cone && other.fill != Fill::Inner;
            if cone.is_full_dimensional() && !view.regions.iter().any(is_twin) {
                // A slice can meet the boundary along a wall that only touches it.
                let outer =
                    model.effective_facets.iter().map(|form| (view.restrict(form), BOUNDARY));
                sides.extend(outer.filter(|(form, _)| {
                    !vector::is_zero(form)
                        && cone.facets().contains(&vector::primitive(form.clone()))
                }));
                view.regions.push(ViewedCone { chamber, fill, cone, sides });
            }
        }
        view.regions.sort_by_key(|region| (std::cmp::Reverse(region.fill), region.chamber));
        view
    }

    pub fn is_whole(&self) -> bool {
        self.basis.len() == self.model.class_group.rank
    }

    /// A form of the model, in the view's coordinates.
    pub fn restrict(&self, form: &[Int]) -> Vector {
        self.basis.iter().map(|class| vector::dot(form, class)).collect()
    }

    /// The part of a cone of the model that lies in the view.
    pub fn cut(&self, cone: &Cone) -> Cone {
        Cone::from_inequalities(self.basis.len(), cone.inequalities().map(|f| self.restrict(&f)))
    }

    /// The free coordinates, in the model, of a point of the view.
    pub fn free_class(&self, coordinates: &[Int]) -> Vector {
        vector::combination(self.model.class_group.rank, coordinates, &self.basis)
    }

    /// The class of a point of the view, with all torsion residues zero.
    pub fn class(&self, coordinates: &[Int]) -> Vector {
        vector::resized(&self.free_class(coordinates), self.model.class_group.width())
    }

    /// The coordinates of a class, if its free part lies in the view.
    pub fn coordinates(&self, class: &[Int]) -> Option<Vector> {
        let weights = linear::coordinates(&self.basis, class.get(..self.model.class_group.rank)?)?;
        Some(weights.iter().map(|weight| weight.to_integer()).collect())
    }

    /// The regions of listed chambers.
    pub fn chambers(&self) -> impl Iterator<Item = &ViewedCone> {
        self.regions.iter().filter(|region| ![Fill::Image, Fill::Inner].contains(&region.fill))
    }

    /// The exceptional classes in the view, each with its coordinates there.
    pub fn exceptional(&self) -> Vec<(&'a Vector, Vector)> {
        let chambers = self.model.chambers.iter();
        let classes: BTreeSet<_> = chambers.flat_map(|chamber| &chamber.exceptional).collect();
        classes.into_iter().filter_map(|class| Some((class, self.coordinates(class)?))).collect()
    }

    pub fn suspects(&self) -> Vec<(&'a Suspect, Vector)> {
        let placed = |row: &'a Suspect| Some((row, self.coordinates(&row.class)?));
        self.model.suspects().iter().filter_map(placed).collect()
    }

    /// The coordinates of the stored rows with sections that no confirmed result explains.
    pub fn unresolved(&self) -> Vec<Vector> {
        let rows = self.model.rows.iter().flat_map(|rows| &rows.unresolved);
        rows.filter_map(|row| self.coordinates(&row.class)).collect()
    }

    /// A pointed cone around what there is to see, with as many of `more` as it can take.
    pub fn extent(&self, more: &[Vector]) -> Cone {
        let rays = self.regions.iter().rev().flat_map(|region| region.cone.rays());
        let mut hull = Cone::from_rays(self.basis.len(), [vector::zero(self.basis.len())]);
        let round = self.shaded_cone();
        for ray in
            rays.chain(round.iter().flat_map(Cone::rays)).chain(more).chain(&self.unresolved())
        {
            if !hull.contains(ray) && !hull.contains(&vector::neg(ray)) {
                hull = Cone::from_rays(self.basis.len(), hull.rays().iter().chain([ray]));
            }
        }
        hull
    }

    /// The forms that bound the region of which nothing is known; none if there is no such region.
    pub fn unresolved_region(&self) -> Option<Vec<Vector>> {
        let heights = self.model.symmetry.iter().map(|group| &group.height);
        let forms = self.model.outer_forms().chain(heights);
        (!self.model.is_closed_off()).then(|| forms.map(|form| self.restrict(form)).collect())
    }

    pub fn unlisted_lattice(&self) -> Option<&'a K3Lattice> {
        self.model.unlisted_lattice()
    }

    /// In a plane, the edges of the classes of positive square on a K3 surface with no chambers.
    fn isotropic_rays(&self) -> Vec<QuadraticRay> {
        let (Some(lattice), [first, second]) = (self.unlisted_lattice(), &self.basis[..]) else {
            return Vec::new();
        };
        let space = lattice.space();
        let mixed = space.product(first, second);
        let radicand = &mixed * &mixed - space.square(first) * space.square(second);
        // The point of the plane that is nearest to the ample class, and one orthogonal to it.
        let mut across = vector::scale(&space.degree(second), first);
        vector::add_multiple(&mut across, &-space.degree(first), second);
        let mut centre = vector::scale(&space.product(&across, second), first);
        vector::add_multiple(&mut centre, &-space.product(&across, first), second);
        let rational = vector::scale(&space.degree(&centre).signum(), &centre);
        let edge = |irrational| QuadraticRay {
            rational: rational.clone(),
            irrational,
            radicand: radicand.clone(),
        };
        if radicand.is_positive() {
            vec![edge(vector::neg(&across)), edge(across)]
        } else {
            Vec::new()
        }
    }

    /// The cone between those edges, to within less than a picture shows.
    pub fn positive_cone(&self) -> Option<Cone> {
        let rounded = |ray: &QuadraticRay| {
            let way = self.direction(ray)?.normalize() * 1e6;
            Some(vector::from_i64(&[way.x.round() as i64, way.y.round() as i64]))
        };
        let rays: Vec<Vector> = self.isotropic_rays().iter().filter_map(rounded).collect();
        (rays.len() == 2).then(|| Cone::from_rays(2, rays))
    }

    /// That cone with the curves of the plane: all of it is effective.
    pub fn shaded_cone(&self) -> Option<Cone> {
        let curves = self.unlisted_lattice()?.curves.iter().filter_map(|own| self.coordinates(own));
        Some(Cone::from_rays(2, self.positive_cone()?.rays().iter().cloned().chain(curves)))
    }

    /// What a caption must say of a slice of a K3 lattice.
    pub fn shading_note(&self) -> &'static str {
        match self.unlisted_lattice() {
            Some(_) if !self.is_whole() => " Big classes of negative square may be left unshaded.",
            _ => "",
        }
    }

    fn direction(&self, ray: &QuadraticRay) -> Option<Point> {
        let way = |class: &Vector| Some(triple(&self.coordinates(class)?).xy());
        Some(way(&ray.rational)? + way(&ray.irrational)? * ray.radicand.to_f64().sqrt())
    }

    /// The rays at which chambers accumulate, roughly as directions, and exactly in words.
    pub fn limit_rays(&self) -> Vec<(Point, Words)> {
        let rays = self.model.symmetry.iter().flat_map(|symmetry| &symmetry.limit_rays);
        let described = |ray: &QuadraticRay| {
            Some((self.direction(ray)?, Words::math(&Expr::quadratic_ray(ray))))
        };
        rays.filter_map(described).collect()
    }

    /// The name of a ray: its coordinates in the model, or the exceptional class on it.
    pub fn ray_name(&self, ray: &[Int]) -> Words {
        let on_ray = |(_, place): &(&Vector, Vector)| vector::primitive(place.clone()) == ray;
        match self.exceptional().into_iter().find(on_ray) {
            Some((class, _)) => {
                Words::symbol("E").then(Words::prose(" = ")).then(Words::class(class)).coloured(RED)
            }
            None => Words::class(&self.free_class(ray)),
        }
    }
}

impl ViewedCone {
    /// The rays that established facets pin down. The others only show how far the rows reach.
    pub fn established_rays(&self) -> impl Iterator<Item = &Vector> {
        self.cone.rays().iter().filter(|ray| {
            let through =
                |(form, pen): &&(Vector, Pen)| *pen != OPEN && vector::dot(form, ray).is_zero();
            let forms: Vec<Vector> =
                self.sides.iter().filter(through).map(|side| side.0.clone()).collect();
            linear::rank(&forms) + 1 >= ray.len()
        })
    }

    pub fn name(&self, model: &Model) -> Words {
        let name = Words::indexed('C', self.chamber.0 + 1).sized(16.0);
        match self.fill {
            Fill::Candidate => name.then(Words::prose("?")),
            _ if model.birational.nef == Some(self.chamber) => name.then(Words::prose(" = Nef")),
            _ => name,
        }
    }

    pub fn target(&self, model: &Model) -> Target {
        match self.fill {
            Fill::Image => Target {
                chamber: Some(self.chamber),
                tip: format!("An image of {} under a symmetry", self.chamber),
            },
            Fill::Inner => {
                let Target { chamber, tip } = chamber_target(model, self.chamber);
                Target { chamber, tip: format!("The inner cone of {tip}") }
            }
            _ => chamber_target(model, self.chamber),
        }
    }
}

/// The link to a chamber's section, with its formula as the tip.
pub fn chamber_target(model: &Model, id: ChamberId) -> Target {
    let chamber = model.chamber(id);
    let formula = Notation::new(&model.variables).formula(&chamber.formula).to_string();
    let mut tip: String = formula.chars().take(LONGEST_TIP).collect();
    if tip.len() < formula.len() {
        tip += " … (click for the rest)";
    }
    let status = if chamber.is_confirmed() { "" } else { " (candidate)" };
    Target { chamber: Some(id), tip: format!("{id}{status}: h⁰ = {tip}") }
}

pub fn suspect_tip(row: &Suspect) -> String {
    let Suspect { class, h0, predicted, .. } = row;
    format!("Suspect: h⁰{} is {h0} in the table, {predicted} by the formula", vector::show(class))
}

fn side_pen(model: &Model, chamber: &Chamber, facet: &Facet) -> Pen {
    match (facet.basis, facet.beyond) {
        (FacetBasis::Open, _) => OPEN,
        _ if is_outer(model, chamber, facet) => BOUNDARY,
        (_, Beyond::Outside) => OPEN,
        _ => WALL,
    }
}

/// The nearest images of the confirmed chambers, each with the chamber that it comes from.
fn images(model: &Model) -> Vec<(ChamberId, Cone)> {
    let (Some(symmetry), rank) = (&model.symmetry, model.class_group.rank) else {
        return Vec::new();
    };
    let mut cones: Vec<_> = model.confirmed().map(|(id, own)| (id, own.cone.clone())).collect();
    let (listed, mut next) = (cones.len(), 0);
    while next < cones.len() && cones.len() < listed + image_limit(rank) {
        for images in symmetry.moves().images() {
            let (source, cone) = &cones[next];
            let rays = cone.rays().iter().map(|ray| vector::combination(rank, ray, images));
            let image = (*source, Cone::from_rays(rank, rays));
            let is_effective = |ray: &Vector| vector::dot(&symmetry.height, ray).is_positive();
            if image.1.rays().iter().all(is_effective) && cones.iter().all(|own| own.1 != image.1) {
                cones.push(image);
            }
        }
        next += 1;
    }
    cones.split_off(listed)
}

/// The sentence of a caption for suspect rows that the picture does not reach.
pub fn hidden_suspects(count: usize) -> String {
    match count {
        0 => String::new(),
        1 => " One suspect row lies outside the picture.".to_owned(),
        _ => format!(" {count} suspect rows lie outside the picture."),
    }
}

pub fn torsion_note(model: &Model) -> &'static str {
    if model.class_group.torsion.is_empty() { "" } else { " The torsion coordinates are 0." }
}
