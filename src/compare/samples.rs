//! The classes on which the values of a model are put to the test.

use super::witness;
use crate::algebra::combinatorics::sum;
use crate::algebra::{Cone, Int, Vector, linear, vector};
use crate::model::{ClearedRay, Model, MoriData};
use std::collections::BTreeSet;

/// Up to this many classes make the box around the origin.
const MOST_IN_BOX: usize = 3000;

/// Classes that test one part of a model, the most telling first.
pub struct Samples {
    pub name: String,
    pub classes: Vec<Vector>,
}

impl Samples {
    /// Each class is also taken with each generator of the torsion added.
    fn new(model: &Model, name: String, classes: impl IntoIterator<Item = Vector>) -> Samples {
        let (group, width) = (&model.class_group, model.class_group.width());
        let twisted = |class: Vector| {
            let class = vector::resized(&class, width);
            let twist = |axis| group.reduce(vector::add(&class, &vector::unit(width, axis)));
            [vec![group.reduce(class.clone())], (group.rank..width).map(twist).collect()].concat()
        };
        // Every model has the value 1 at the origin.
        let mut seen = BTreeSet::from([vector::zero(width)]);
        let classes = classes.into_iter().flat_map(twisted);
        Samples { name, classes: classes.filter(|class| seen.insert(class.clone())).collect() }
    }
}

/// The first multiples of a class. A flop changes no value in the first layer beyond its wall.
fn first_multiples(class: &[Int]) -> [Vector; 3] {
    [1, 2, 3].map(|count| vector::scale(&Int::from(count), class))
}

pub fn multiples(model: &Model, classes: &[Vector]) -> Vec<Samples> {
    let samples = |class: &Vector| Samples::new(model, vector::show(class), first_multiples(class));
    classes.iter().map(samples).collect()
}

pub fn exceptional(model: &Model) -> Vec<Samples> {
    multiples(model, &model.exceptional_classes().into_iter().cloned().collect::<Vec<_>>())
}

/// Classes on and near the rays of Mori chamber data, where a wrong or missed wall shows.
pub fn mori_data(model: &Model) -> Vec<Samples> {
    let near_rays = |mori: &MoriData| {
        let near_ray = |ray: &ClearedRay| {
            let multiples = first_multiples(&ray.class);
            [&multiples[..], &[vector::add(&multiples[2], &mori.data.ample)]].concat()
        };
        Samples::new(model, "its rays".into(), mori.rays.iter().flat_map(near_ray))
    };
    model.leading_data().map(near_rays).into_iter().collect()
}

/// Classes that fix a polynomial on a cone, and those on and near its rays, which a misplaced
/// wall would put in another chamber.
fn in_cone(model: &Model, cone: &Cone) -> Vec<Vector> {
    let middle = vector::primitive(cone.interior_point());
    let near_ray = |ray: &Vector| {
        let multiples = first_multiples(ray);
        [&[vector::add(&multiples[2], &middle)], &multiples[..]].concat()
    };
    let mut classes = vec![middle.clone()];
    classes.extend(cone.rays().iter().flat_map(near_ray));
    classes.extend(witness::samples(cone, model.dimension.unwrap_or(0)));
    classes
}

/// The confirmed chambers, and the inner cones of the candidates.
pub fn chambers(model: &Model) -> Vec<Samples> {
    let certain = (1..).zip(&model.chambers).filter_map(|(number, chamber)| {
        Some(Samples::new(model, format!("C{number}"), in_cone(model, chamber.certain_cone()?)))
    });
    certain.collect()
}

pub fn faces(model: &Model) -> Vec<Samples> {
    let confirmed = (1..).zip(&model.faces).filter(|(_, face)| face.is_confirmed());
    confirmed
        .map(|(number, face)| Samples::new(model, format!("F{number}"), in_cone(model, &face.cone)))
        .collect()
}

/// Classes just beyond each facet of the effective cone, where the model has no sections.
pub fn outside(model: &Model) -> Vec<Samples> {
    let rays: BTreeSet<&Vector> = model.confirmed().flat_map(|(_, own)| own.rays()).collect();
    let beyond = |form: &Vector| {
        let (on, off): (Vec<&Vector>, Vec<&Vector>) =
            rays.iter().partition(|ray| vector::dot(form, ray) == Int::ZERO);
        let inward = off.into_iter().min_by_key(|ray| vector::dot(form, ray))?;
        let middle = sum(form.len(), on);
        let classes =
            [1, 3, 10].map(|far| vector::sub(&vector::scale(&far.into(), &middle), inward));
        Some(Samples::new(model, format!("the facet {}", vector::show(form)), classes))
    };
    model.effective_facets.iter().filter_map(beyond).collect()
}

pub fn small(model: &Model) -> Vec<Samples> {
    vec![Samples::new(model, "every class tried".into(), near_origin(model.class_group.rank))]
}

/// The classes within some steps along the axes, the nearest first.
pub fn near_origin(rank: usize) -> Vec<Vector> {
    let steps: Vec<Vector> =
        linear::identity(rank).into_iter().flat_map(|unit| [vector::neg(&unit), unit]).collect();
    let mut classes = vec![vector::zero(rank)];
    let mut seen = BTreeSet::from([vector::zero(rank)]);
    for next in 0.. {
        let class = classes[next].clone();
        if classes.len() >= MOST_IN_BOX || class.iter().any(|entry| *entry > Int::from(6)) {
            break;
        }
        let around = steps.iter().map(|step| vector::add(&class, step));
        classes.extend(around.filter(|class| seen.insert(class.clone())));
    }
    classes
}
