//! A change of basis of a class group, applied to classes, cones and formulae.

use crate::algebra::{Automorphism, ClassGroup, Int, Polynomial, Vector, linear, vector};
use crate::table::MAX_COORDINATE;
use num_traits::Signed;

/// An automorphism of a class group, on all its coordinates.
pub struct Change {
    group: ClassGroup,
    pub map: Automorphism,
}

impl Change {
    pub fn identity(group: &ClassGroup) -> Change {
        Change { group: group.clone(), map: Automorphism::identity(group.width()) }
    }

    /// Where only the free coordinates are given, the torsion ones stay as they are.
    pub fn new(group: &ClassGroup, given: &[Vector]) -> Result<Change, String> {
        let (rank, width, size) = (group.rank, group.width(), given.len());
        if ![rank, width].contains(&size) || given.iter().any(|image| image.len() != size) {
            return Err(format!("needs {width} images of {width} coordinates each"));
        }
        if given.iter().flatten().any(|entry| entry.abs() > MAX_COORDINATE.into()) {
            return Err(format!("a coordinate is beyond ±{MAX_COORDINATE}"));
        }
        let mut images = linear::identity(width);
        for (image, given) in images.iter_mut().zip(given) {
            *image = group.reduce(vector::resized(given, width));
        }
        let relations = group.relations();
        let image = |class: &Vector| group.reduce(vector::combination(width, class, &images));
        if !relations.iter().all(|zero| vector::is_zero(&image(zero))) {
            return Err("the image of a torsion generator has the wrong order".into());
        }
        // Row operations that turn the images into the basis turn the basis into the preimages.
        let units = linear::identity(width);
        let rows = images.iter().zip(&units).map(|(image, unit)| [&image[..], unit].concat());
        let zeros = relations.iter().map(|zero| vector::resized(zero, 2 * width));
        let reduced = linear::hermite(rows.chain(zeros).collect());
        if !reduced.iter().zip(&units).all(|(row, unit)| row[..width] == *unit) {
            return Err("the images are not a basis of the class group".into());
        }
        let inverse = reduced[..width].iter().map(|row| row[width..].to_vec()).collect();
        Ok(Change { group: group.clone(), map: Automorphism { images, inverse } })
    }

    pub fn class(&self, class: &[Int]) -> Vector {
        self.group.reduce(vector::combination(self.group.width(), class, &self.map.images))
    }

    pub fn preimage(&self, class: &[Int]) -> Vector {
        self.group.reduce(vector::combination(self.group.width(), class, &self.map.inverse))
    }

    /// The images of the classes, sorted.
    pub fn classes(&self, classes: &[Vector]) -> Vec<Vector> {
        let mut images: Vec<Vector> = classes.iter().map(|class| self.class(class)).collect();
        images.sort();
        images
    }

    pub fn polynomial(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial.on_span(&self.map.inverse[..self.group.rank])
    }

    /// Another automorphism, written in the new basis.
    pub fn conjugate(&self, images: &[Vector]) -> Vec<Vector> {
        let width = self.group.width();
        let moved = |class: &Vector| self.class(&vector::combination(width, class, images));
        self.map.inverse.iter().map(moved).collect()
    }
}
