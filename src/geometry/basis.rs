//! A change of basis of a class group, applied to classes, cones and formulae.

use crate::algebra::{
    Automorphism, ClassGroup, Cone, Int, Polynomial, Quasipolynomial, Vector, linear, vector,
};
use crate::table::MAX_COORDINATE;
use num_traits::Signed;

/// An automorphism of a class group, as the images of the basis vectors under it and its inverse.
pub struct Change {
    group: ClassGroup,
    pub images: Vec<Vector>,
    inverse: Vec<Vector>,
}

impl From<Change> for Automorphism {
    fn from(Change { images, inverse, .. }: Change) -> Automorphism {
        Automorphism { images, inverse }
    }
}

impl Change {
    pub fn identity(group: &ClassGroup) -> Change {
        let units = linear::identity(group.width());
        Change { group: group.clone(), images: units.clone(), inverse: units }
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
        Ok(Change { group: group.clone(), images, inverse })
    }

    pub fn class(&self, class: &[Int]) -> Vector {
        self.group.reduce(vector::combination(self.group.width(), class, &self.images))
    }

    pub fn preimage(&self, class: &[Int]) -> Vector {
        self.group.reduce(vector::combination(self.group.width(), class, &self.inverse))
    }

    /// The images of the classes, sorted.
    pub fn classes(&self, classes: &[Vector]) -> Vec<Vector> {
        let mut images: Vec<Vector> = classes.iter().map(|class| self.class(class)).collect();
        images.sort();
        images
    }

    pub fn cone(&self, cone: &Cone) -> Cone {
        Cone::from_rays(self.group.rank, self.classes(cone.rays()))
    }

    /// The form that takes on the image of a class the value that this one takes on the class.
    pub fn form(&self, form: &[Int]) -> Vector {
        self.inverse[..self.group.rank].iter().map(|class| vector::dot(form, class)).collect()
    }

    pub fn polynomial(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial.on_span(&self.inverse[..self.group.rank])
    }

    pub fn formula(&self, formula: &Quasipolynomial) -> Quasipolynomial {
        formula.pull_back(&self.group, &self.inverse).expect("an automorphism keeps the index")
    }

    /// Another automorphism, written in the new basis.
    pub fn conjugate(&self, images: &[Vector]) -> Vec<Vector> {
        let width = self.group.width();
        let moved = |class: &Vector| self.class(&vector::combination(width, class, images));
        self.inverse.iter().map(moved).collect()
    }
}
