//! Roots in a lattice of signature (1, n), and the chamber that their mirrors cut out.
//!
//! A root has square −2. Those that are positive on a chosen inner point bound its chamber, as
//! the (−2)-curves of a K3 surface bound its nef cone.

use super::{Ellipsoid, Int, Line, Vector, is_positive_definite, linear, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A segment is searched whole if the squared cosh of its length is at most this, else in halves.
const LONGEST_SEGMENT: i64 = 64;

/// A symmetric form, and a point of positive square.
#[derive(Clone, Copy)]
pub struct Hyperbolic<'a> {
    pub form: &'a [Vector],
    pub inner: &'a [Int],
}

impl Hyperbolic<'_> {
    /// The linear form `x ↦ x·class`.
    pub fn dual(&self, class: &[Int]) -> Vector {
        self.form.iter().map(|row| vector::dot(row, class)).collect()
    }

    pub fn product(&self, left: &[Int], right: &[Int]) -> Int {
        self.form.iter().zip(left).map(|(row, weight)| weight * vector::dot(row, right)).sum()
    }

    pub fn square(&self, class: &[Int]) -> Int {
        self.product(class, class)
    }

    pub fn degree(&self, class: &[Int]) -> Int {
        self.product(self.inner, class)
    }

    /// Whether the form is symmetric and even, of signature (1, n), and positive on the point.
    pub fn is_valid(&self) -> bool {
        let rank = self.inner.len();
        self.form.len() == rank
            && self.form.iter().all(|row| row.len() == rank)
            && linear::transpose(self.form, rank) == self.form
            && (0..rank).all(|axis| self.form[axis][axis].is_even())
            && self.square(self.inner).is_positive()
            && is_positive_definite(&self.majorant(self.inner, self.inner))
    }

    /// The form `2 (v·x)(v·y) − (x·y) v²`. It is positive definite, and at most `2 x·y` on the
    /// roots whose mirrors meet the segment from `x` to `y`.
    fn majorant(&self, x: &[Int], y: &[Int]) -> Vec<Vector> {
        let (left, right, product) = (self.dual(x), self.dual(y), self.product(x, y));
        let entry = |i: usize, j: usize| {
            &left[i] * &right[j] + &left[j] * &right[i] - &product * &self.form[i][j]
        };
        (0..x.len()).map(|i| (0..x.len()).map(|j| entry(i, j)).collect()).collect()
    }

    /// The steps along a line at which it holds a root; nothing if it consists of roots.
    fn roots_on(&self, line: &Line) -> Option<Vec<Int>> {
        let (a, b) = (self.square(line.step), self.product(line.base, line.step));
        let c = self.square(line.base) + Int::from(2);
        let fractions = match (a.is_zero(), b.is_zero()) {
            (true, true) => return (!c.is_zero()).then(Vec::new),
            (true, false) => vec![(-c, &b + &b)],
            _ => {
                let discriminant = &b * &b - &a * c;
                let root = discriminant.floor_sqrt().filter(|root| root * root == discriminant);
                let both = root.into_iter().flat_map(|root| [-&root, root]);
                both.map(|root| (root - &b, a.clone())).collect()
            }
        };
        let whole = fractions.into_iter().filter(|(above, below)| above.is_multiple_of(below));
        let steps = whole.map(|(above, below)| above / below);
        Some(steps.filter(|steps| (&line.first..=&line.last).contains(&steps)).collect())
    }

    /// The walls of the chamber up to a degree, by Vinberg's algorithm. There is no answer if
    /// the point lies on a mirror, or if more than `most_lines` lines had to be searched.
    pub fn walls(&self, degree: &Int, mut most_lines: usize) -> Option<Vec<Vector>> {
        let bound = (degree * degree + self.square(self.inner)) * Int::from(2);
        let mut roots: Vec<(Int, Vector)> = Vec::new();
        let ball = Ellipsoid::new(&self.majorant(self.inner, self.inner))?;
        let is_whole = ball.lines(&bound, &mut |line| {
            let found: Vec<Vector> = match self.roots_on(&line) {
                Some(steps) => steps.iter().map(|steps| line.at(steps)).collect(),
                None => line.points().take(most_lines).collect(),
            };
            most_lines = most_lines.saturating_sub(1 + found.len());
            roots.extend(found.into_iter().map(|root| (self.degree(&root), root)));
            most_lines > 0
        });
        roots.retain(|(degree, _)| !degree.is_negative());
        roots.sort();
        if !is_whole || roots.first().is_some_and(|(degree, _)| degree.is_zero()) {
            return None;
        }
        let mut walls: Vec<(Vector, Vector)> = Vec::new();
        for (_, root) in roots {
            if walls.iter().all(|(normal, _)| !vector::dot(normal, &root).is_negative()) {
                walls.push((self.dual(&root), root));
            }
        }
        Some(walls.into_iter().map(|(_, root)| root).collect())
    }

    /// A wall of the chamber that is negative on a class of positive degree.
    ///
    /// If there is none, the class lies in the chamber or else is not effective: it has negative
    /// square, and is orthogonal to a point of the chamber without being a sum of its walls.
    pub fn wall_towards(&self, class: &[Int]) -> Option<Vector> {
        let (square, degree) = (self.square(class), self.degree(class));
        if square.is_positive() {
            return self.first_wall(self.inner, class, class);
        }
        // A wall that is part of an effective class has at most its degree.
        let mut end = vector::scale(&(-square).max(Int::ONE), self.inner);
        vector::add_multiple(&mut end, &degree, class);
        self.first_wall(self.inner, &vector::primitive(end), class)
    }

    /// The first mirror met from `from`, in the chamber, to `to`, on the way to `goal`.
    fn first_wall(&self, from: &[Int], to: &[Int], goal: &[Int]) -> Option<Vector> {
        let (product, near, far) = (self.product(from, to), self.square(from), self.square(to));
        if &product * &product > &near * &far * Int::from(LONGEST_SEGMENT) {
            let mut middle = vector::scale(&far.floor_sqrt()?, from);
            vector::add_multiple(&mut middle, &near.floor_sqrt()?, to);
            let middle = vector::primitive(middle);
            return (self.first_wall(from, &middle, goal))
                .or_else(|| self.first_wall(&middle, to, goal));
        }
        let mut met: Vec<Vector> = Vec::new();
        Ellipsoid::new(&self.majorant(from, to))?.lines(&(&product + &product), &mut |line| {
            // Of the parallel mirrors at a cusp, only the two beside `from` can come first.
            let steps = self.roots_on(&line).unwrap_or_else(|| {
                let beside =
                    -self.product(line.base, from).div_floor(&self.product(line.step, from));
                (-1..=1).map(|shift| &beside + Int::from(shift)).collect()
            });
            met.extend(steps.iter().map(|steps| line.at(steps)).filter(|root| {
                self.degree(root).is_positive()
                    && self.product(root, goal).is_negative()
                    && !self.product(root, to).is_positive()
            }));
            true
        });
        // Of mirrors that are met at once, the root of least degree is no sum of others.
        met.into_iter().min_by_key(|root| {
            let degree = self.degree(root);
            (super::Rational::new(degree.clone(), -self.product(root, goal)), degree, root.clone())
        })
    }
}
