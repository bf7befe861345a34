//! The symmetries of a geometry file, which let a few nef cones stand for infinitely many.

use crate::algebra::{
    Adjacency, Automorphism, Cone, Quasipolynomial, Vector, orbit, transform, vector, words,
};
use crate::geometry::{Change, Description, Fault, require};
use crate::model::{Beyond, Generator, Model};

/// The maps of the file, each with its inverse.
pub fn maps(geometry: &Description) -> Result<Vec<Automorphism>, Fault> {
    let inverted = |(at, images): (usize, &Vec<Vector>)| {
        let change = Change::new(&geometry.frame.group, images);
        change
            .map(|change| change.map)
            .map_err(|cause| Fault::new(format!("symmetries[{at}]"), cause))
    };
    geometry.symmetries.iter().enumerate().map(inverted).collect()
}

/// The images of the given nef cones that share a big class with one of them, and so lie beyond
/// its walls or take part in a contraction there.
pub fn adjoining(
    given: &[(&Cone, &Quasipolynomial)],
    maps: &[Automorphism],
    dimension: usize,
) -> Result<Vec<(Cone, Quasipolynomial)>, Fault> {
    let mut images: Vec<(Cone, Quasipolynomial)> = Vec::new();
    let Some((_, first)) = given.first().filter(|_| !maps.is_empty()) else { return Ok(images) };
    let volumes: Vec<_> = given.iter().map(|(_, euler)| euler.volume(dimension)).collect();
    for (word, (cone, euler)) in
        words(maps, first.group()).iter().flat_map(|word| given.iter().map(move |nef| (word, nef)))
    {
        let image = word.cone(cone);
        let adjoins = |((own, _), volume): (&(&Cone, _), &crate::algebra::Polynomial)| {
            let shared = image.rays().iter().filter(|ray| own.contains(ray));
            volume.numerator_at(
                &shared.fold(vector::zero(image.dimension()), |sum, ray| vector::add(&sum, ray)),
            ) > 0.into()
        };
        let mut known =
            given.iter().copied().chain(images.iter().map(|(cone, euler)| (cone, euler)));
        match known.find(|(other, _)| **other == image) {
            Some((_, own)) => {
                let cause = format!(
                    "they carry a model to the nef cone around {} with another Euler characteristic",
                    vector::show(&image.interior_point())
                );
                require(*own == word.formula(euler), "symmetries", cause)?;
            }
            None if given.iter().zip(&volumes).any(adjoins) => {
                images.push((image, word.formula(euler)))
            }
            None => {}
        }
    }
    Ok(images)
}

/// The given exceptional classes, then their nearest images.
pub fn exceptional(geometry: &Description, maps: &[Automorphism]) -> Vec<Vector> {
    let given = geometry.exceptional.iter().flatten().cloned();
    orbit(given, maps, |map, class| map.class(class, &geometry.frame.group))
}

/// Gives a model the group whose generators lay its movable chambers against their unseen facets.
pub fn glue(model: &mut Model, maps: &[Automorphism]) {
    let (group, rank) = (&model.class_group, model.class_group.rank);
    let movable = || model.confirmed().filter(|(_, chamber)| chamber.exceptional.is_empty());
    let adjacency = Adjacency::new(movable().map(|(id, chamber)| (id, &chamber.cone)));
    let inverses: Vec<Automorphism> =
        words(maps, group).iter().map(Automorphism::inverted).collect();
    let mut generators = Vec::<Generator>::new();
    for (beside, chamber) in movable() {
        for facet in chamber.facets.iter().filter(|facet| facet.beyond == Beyond::Unseen) {
            let beyond = adjacency.beyond_after(&chamber.cone, &facet.normal, &inverses);
            let Some((word, source)) = beyond.map(|(back, source)| (back.inverted(), source))
            else {
                continue;
            };
            let word = &word;
            if generators.iter().all(|known| known.map() != word && known.map().inverted() != *word)
            {
                let cut =
                    |rows: &[Vector]| rows[..rank].iter().map(|row| row[..rank].to_vec()).collect();
                generators.push(Generator {
                    free: Automorphism { images: cut(&word.images), inverse: cut(&word.inverse) },
                    with_torsion: (!group.torsion.is_empty()).then(|| word.clone()),
                    reflection: chamber
                        .cone
                        .rays_on(&facet.normal)
                        .iter()
                        .all(|ray| transform(&word.images, ray) == *ray),
                    wall: facet.normal.clone(),
                    witnesses: 0,
                    source,
                    beside,
                });
            }
        }
    }
    model.symmetry = model.group_of(generators, model.confirmed().map(|(id, _)| id).collect());
}
