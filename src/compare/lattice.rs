//! The lattice of a K3 surface against another one, or against chambers that it does not list.

use super::comparer::Comparer;
use super::witness;
use crate::algebra::vector::show_all;
use crate::algebra::{Cone, Hyperbolic, Int, Polynomial, Quasipolynomial, Vector, linear, vector};
use crate::geometry::Claim;
use crate::model::K3Lattice;
use num_integer::Integer;
use num_traits::{Signed, Zero};

impl Comparer<'_> {
    /// The other side's lattice against the model's, or else against the model's formulae.
    pub fn lattices(&mut self) {
        let model = self.model;
        let Some(theirs) = &self.known.lattice else { return };
        let Some(ours) = &model.k3 else {
            for (number, chamber) in (1..).zip(&model.chambers) {
                if let Some(cone) = chamber.certain_cone() {
                    self.values(format!("C{number} formula"), theirs, cone, &chamber.formula);
                }
            }
            return self.open("K3 lattice".into(), "the model has none".into());
        };
        let rows = |lattice: &K3Lattice| show_all(&lattice.form);
        if ours.form != theirs.form {
            let detail =
                format!("the model has rows {}; the other side, {}", rows(ours), rows(theirs));
            let class = around(&ours.ample).find(|class| ours.h0(class) != theirs.h0(class));
            return self.differ("K3 form".into(), detail, class);
        }
        self.agree("K3 form".into(), format!("rows {}", rows(ours)));
        match obstacle(ours.space(), &theirs.ample) {
            None => self.agree("K3 nef cone".into(), "it holds both ample classes".into()),
            class => {
                let detail = "the witness is effective for the model, and negative on the other \
                              side's ample class";
                self.differ("K3 nef cone".into(), detail.into(), class);
            }
        }
    }

    /// A chamber of the other side, where the model has a lattice in place of chambers.
    pub fn claim_on_lattice(&mut self, claim: &Claim, lattice: &K3Lattice) {
        let (space, name) = (lattice.space(), |what: &str| format!("{} {what}", claim.name));
        let group = &self.model.class_group;
        let exceptional = claim.exceptional.as_deref().unwrap_or_default();
        for class in exceptional {
            self.curve(name("exceptional"), space, class);
        }
        if let Some(cone) = &claim.cone {
            // A chamber that holds no ample class, and names no curve, may still contract some.
            let is_nef = obstacle(space, &cone.interior_point()).is_none();
            if claim.exceptional.as_ref().map_or(is_nef, Vec::is_empty) {
                self.nef_cone(name("walls"), space, cone);
            } else {
                self.open(name("walls"), "the model lists no chambers beside the nef cone".into());
            }
            if let Some(formula) = &claim.formula {
                return self.values(name("formula"), lattice, cone, formula);
            }
            if !is_nef {
                return;
            }
        }
        let (Some(volume), []) = (&claim.volume, exceptional) else { return };
        let plain = |form: Polynomial| Quasipolynomial::polynomial(group, form);
        let sides = [
            ("the lattice".to_owned(), &plain(lattice.square())),
            (claim.name.clone(), &plain(volume.clone())),
        ];
        let near = Cone::from_rays(group.rank, around(&lattice.ample));
        if !self.functions_differ(&name("volume"), "D^2", &near, sides) {
            self.agree(name("volume"), "D^2 is the lattice's form".into());
        }
    }

    fn nef_cone(&mut self, name: String, space: Hyperbolic, cone: &Cone) {
        if let Some(ray) = cone.rays().iter().find(|ray| obstacle(space, ray).is_some()) {
            return self.differ(name, "this ray is not nef in the model".into(), Some(ray.clone()));
        }
        // A facet between nef rays is a wall unless nef classes lie just beyond its middle.
        let inside = cone.interior_point();
        let beyond = |normal: &Vector| {
            let middle = cone.middle_of(normal);
            let far = std::iter::successors(Some(Int::ONE), |last| Some(last * Int::from(4)));
            let mut tried =
                far.take(24).map(|far| vector::sub(&vector::scale(&far, &middle), &inside));
            let is_wall =
                !space.square(&middle).is_positive() || is_curve(space, &dual_class(space, normal));
            (!is_wall).then(|| tried.find(|class| obstacle(space, class).is_none()))
        };
        match cone.facets().iter().find_map(beyond) {
            Some(class) => self.differ(name, "the model's nef cone is larger".into(), class),
            None => self.agree(name, format!("the lattice's nef cone: {}", show_all(cone.rays()))),
        }
    }

    /// Whether a lattice gives a formula's values, on enough classes to tell two quadrics apart.
    pub fn values(
        &mut self,
        name: String,
        lattice: &K3Lattice,
        cone: &Cone,
        formula: &Quasipolynomial,
    ) {
        let classes = witness::samples(cone, 2);
        for class in &classes {
            let value = formula.at(class);
            if let Some(h0) = lattice.h0(class).filter(|h0| value != h0.clone().into()) {
                let detail = format!("the lattice gives h0 = {h0}; the formula, {value}");
                return self.differ(name, detail, Some(class.clone()));
            }
        }
        self.agree(name, format!("the lattice gives its values at {} classes", classes.len()));
    }

    /// A class that the other side calls exceptional.
    pub fn curve(&mut self, name: String, space: Hyperbolic, class: &Vector) {
        if is_curve(space, class) {
            self.agree(name, format!("{} is a curve of square -2", vector::show(class)));
        } else {
            self.differ(
                name,
                "it is no curve of square -2 in the model".into(),
                Some(class.clone()),
            );
        }
    }

    /// The effective cone is the dual of the nef cone.
    pub fn effective_cone_of(&mut self, lattice: &K3Lattice) {
        let (known, space, name) = (self.known, lattice.space(), "effective cone".to_owned());
        // Zariski coefficients have the denominators of root lattices of smaller rank.
        let multiple = (1..=space.form.len()).fold(Int::ONE, |all, own| all.lcm(&own.into()));
        let is_outside = |ray: &&Vector| {
            (space.square(ray).is_negative() || !space.degree(ray).is_positive())
                && lattice.h0(&vector::scale(&multiple, ray)).is_some_and(|h0| h0.is_zero())
        };
        let mut forms = known.outer_forms();
        if let Some(class) = forms.find_map(|form| obstacle(space, &dual_class(space, form))) {
            self.differ(name, "only the model's holds the witness".into(), Some(class));
        } else if let Some(ray) = known.rays().find(is_outside) {
            self.differ(name, "only the other side's holds the witness".into(), Some(ray.clone()));
        } else if known.has_all_facets {
            self.agree(name, "it is the dual of the lattice's nef cone".into());
        } else {
            self.open(
                name,
                "the other side has only some bounds, and the lattice obeys those".into(),
            );
        }
    }

    /// A map keeps h0 if it keeps the form and the nef cone.
    pub fn isometry(&mut self, name: String, lattice: &K3Lattice, images: &[Vector]) {
        let space = lattice.space();
        let carried = |class: &[Int]| vector::combination(images.len(), class, images);
        let row = |own: &Vector| images.iter().map(|other| space.product(own, other)).collect();
        let keeps_form = images.iter().map(row).collect::<Vec<Vector>>() == lattice.form;
        if keeps_form && obstacle(space, &carried(&lattice.ample)).is_none() {
            return self.agree(name, "it keeps the form and the nef cone".into());
        }
        let mut near = around(&lattice.ample).chain(lattice.curves.iter().cloned());
        let class = near.find(|class| lattice.h0(class) != lattice.h0(&carried(class)));
        let changed = if keeps_form { "nef cone" } else { "form" };
        self.differ(name, format!("it does not keep the model's {changed}"), class);
    }
}

/// Classes near a ray, which determine any quadric.
fn around(class: &[Int]) -> impl Iterator<Item = Vector> {
    let (rank, centre) = (class.len(), vector::scale(&8.into(), class));
    let pairs = (0..=rank).flat_map(move |last| (0..=last).map(move |first| [first, last]));
    pairs.map(move |axes| {
        let steps = axes.into_iter().filter(|&axis| axis < rank);
        steps.fold(centre.clone(), |sum, axis| vector::add(&sum, &vector::unit(rank, axis)))
    })
}

/// The primitive class whose products are a positive multiple of a form.
fn dual_class(space: Hyperbolic, form: &[Int]) -> Vector {
    let weights = linear::coordinates(space.form, form).expect("the form has no kernel");
    let common = weights.iter().fold(Int::ONE, |all, weight| all.lcm(weight.denom()));
    vector::primitive(weights.iter().map(|weight| (weight * &common).to_integer()).collect())
}

fn is_curve(space: Hyperbolic, class: &Vector) -> bool {
    space.square(class) == Int::from(-2)
        && space.degree(class).is_positive()
        && space.wall_towards(class).as_ref() == Some(class)
}

/// An effective class that is negative on a class other than zero, unless that is nef.
fn obstacle(space: Hyperbolic, class: &[Int]) -> Option<Vector> {
    let (square, degree) = (space.square(class), space.degree(class));
    if degree.is_negative() {
        return Some(space.inner.to_vec());
    }
    if !square.is_negative() {
        return space.wall_towards(class);
    }
    // The mirror image of the ample class, or a point beside it if it lies on the mirror.
    let mut beyond = vector::scale(&-square, space.inner);
    vector::add_multiple(&mut beyond, &(&degree + &degree).max(Int::ONE), class);
    Some(vector::primitive(beyond))
}
