//! Finitely generated abelian groups, their characters and their quotients.

use super::{Int, Vector, linear, vector};
use num_integer::Integer;
use num_traits::One;
use serde::{Deserialize, Serialize};

/// `Z^rank` plus cyclic groups. An element lists its free coordinates, then its residues.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ClassGroup {
    pub rank: usize,
    pub torsion: Vec<Int>,
}

impl ClassGroup {
    pub fn new(rank: usize, torsion: &[u32]) -> ClassGroup {
        ClassGroup { rank, torsion: torsion.iter().map(|&order| order.into()).collect() }
    }

    /// The number of coordinates of an element.
    pub fn width(&self) -> usize {
        self.rank + self.torsion.len()
    }

    /// The element with its residues in `0..n`.
    pub fn reduce(&self, mut class: Vector) -> Vector {
        for (residue, order) in class.iter_mut().skip(self.rank).zip(&self.torsion) {
            *residue = residue.mod_floor(order);
        }
        class
    }

    /// The vectors that generate zero.
    pub fn relations(&self) -> Vec<Vector> {
        let unit = |index: usize| vector::unit(self.width(), self.rank + index);
        self.torsion.iter().enumerate().map(|(i, order)| vector::scale(order, &unit(i))).collect()
    }

    /// The quotient by the subgroup that some elements generate.
    pub fn quotient(&self, generators: &[Vector]) -> Quotient {
        let width = self.width();
        let generators = generators.iter().map(|class| vector::resized(class, width));
        Quotient::of_lattice(generators.chain(self.relations()).collect(), width)
    }
}

/// The homomorphism `class ↦ form · class mod order`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Character {
    pub order: Int,
    pub form: Vector,
}

impl Character {
    /// The character in lowest terms, with coefficients in `0..order`. `order` must be positive.
    pub fn new(form: &[Int], order: &Int) -> Character {
        let common = vector::content(form).gcd(order);
        let order = order / &common;
        Character {
            form: form.iter().map(|entry| (entry / &common).mod_floor(&order)).collect(),
            order,
        }
    }

    /// The residue in `0..order`.
    #[inline]
    pub fn at(&self, class: &[Int]) -> Int {
        vector::dot(&self.form, class).mod_floor(&self.order)
    }

    /// Of the characters with the same kernel, the lexicographically first.
    pub fn canonical(&self) -> Character {
        let order = self.order.to_i64().unwrap_or(1);
        let units = (2..order).filter(|unit| unit.gcd(&order) == 1);
        let multiples =
            units.map(|unit| Character::new(&vector::scale(&unit.into(), &self.form), &self.order));
        multiples.fold(self.clone(), Ord::min)
    }

    /// The character after the homomorphism that sends the basis vectors to `images`.
    pub fn pull_back(&self, images: &[Vector]) -> Character {
        let form: Vector = images.iter().map(|image| vector::dot(&self.form, image)).collect();
        Character::new(&form, &self.order)
    }
}

/// A quotient group with its projection. Equal subgroups give equal values of this type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quotient {
    /// The Hermite basis of the subgroup, torsion relations included.
    pub subgroup: Vec<Vector>,
    /// The free coordinates of the quotient, as forms upstairs.
    pub free: Vec<Vector>,
    /// The torsion coordinates of the quotient.
    pub torsion: Vec<Character>,
    /// For each coordinate of the quotient, an element upstairs that maps to its unit vector.
    pub lifts: Vec<Vector>,
}

impl Quotient {
    /// `Z^width` modulo the lattice that `generators` span.
    pub fn of_lattice(generators: Vec<Vector>, width: usize) -> Quotient {
        let subgroup = linear::hermite(generators);
        let smith = linear::smith(subgroup.clone(), width);
        let killed = smith.orders.len();
        // The Hermite basis of the free coordinates is the one people would write.
        let free = linear::hermite(smith.forms[killed..].to_vec());
        let columns = linear::transpose(&free, width);
        let on_basis = |vector: &Vector| vector::combination(free.len(), vector, &columns);
        let change: Vec<Vector> = smith.basis[killed..].iter().map(on_basis).collect();
        let inverse = linear::unimodular_inverse(&change).expect("two bases of one lattice");
        let mut lifts: Vec<Vector> = inverse
            .iter()
            .map(|row| vector::combination(width, row, &smith.basis[killed..]))
            .collect();
        let mut torsion = Vec::new();
        for (index, order) in smith.orders.iter().enumerate().filter(|(_, order)| !order.is_one()) {
            torsion.push(Character::new(&smith.forms[index], order));
            lifts.push(smith.basis[index].clone());
        }
        Quotient { subgroup, free, torsion, lifts }
    }

    pub fn group(&self) -> ClassGroup {
        let torsion = self.torsion.iter().map(|character| character.order.clone()).collect();
        ClassGroup { rank: self.free.len(), torsion }
    }

    pub fn project(&self, class: &[Int]) -> Vector {
        let free = self.free.iter().map(|form| vector::dot(form, class));
        free.chain(self.torsion.iter().map(|character| character.at(class))).collect()
    }

    /// The projection as the list of images of the basis vectors.
    pub fn images(&self, width: usize) -> Vec<Vector> {
        let forms = || self.free.iter().chain(self.torsion.iter().map(|character| &character.form));
        (0..width).map(|axis| forms().map(|form| form[axis].clone()).collect()).collect()
    }

    /// Whether an element lies in the subgroup.
    pub fn kills(&self, class: &[Int]) -> bool {
        vector::is_zero(&self.project(class))
    }
}
