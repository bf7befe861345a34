//! The lattice points of an ellipsoid, by the enumeration of Fincke and Pohst on an LLL basis.

use super::{Int, Vector, linear, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// A positive definite quadratic form, in a reduced basis.
pub struct Ellipsoid {
    basis: Vec<Vector>,
    /// The form is `Σ (triangle[i]·x)² / (minor(i) · minor(i + 1))` in that basis.
    triangle: Vec<Vector>,
}

/// The points `base + t·step` for `t` from `first` to `last`.
pub struct Line<'a> {
    pub base: &'a [Int],
    pub step: &'a [Int],
    pub first: Int,
    pub last: Int,
}

impl Line<'_> {
    pub fn at(&self, steps: &Int) -> Vector {
        let mut point = self.base.to_vec();
        vector::add_multiple(&mut point, steps, self.step);
        point
    }

    pub fn points(&self) -> impl Iterator<Item = Vector> {
        let steps = std::iter::successors(Some(self.first.clone()), |last| Some(last + Int::ONE));
        steps.take_while(|steps| *steps <= self.last).map(|steps| self.at(&steps))
    }
}

/// Whether a symmetric matrix is positive definite.
pub fn is_positive_definite(gram: &[Vector]) -> bool {
    triangle(gram.to_vec()).is_some()
}

/// Bareiss elimination, whose diagonal is the leading minors, if they are all positive.
fn triangle(mut rows: Vec<Vector>) -> Option<Vec<Vector>> {
    let mut previous = Int::ONE;
    for corner in 0..rows.len() {
        let (done, below) = rows.split_at_mut(corner + 1);
        let pivot = Some(&done[corner]).filter(|row| row[corner].is_positive())?;
        for row in below {
            let factor = std::mem::take(&mut row[corner]);
            for (entry, above) in row.iter_mut().zip(pivot).skip(corner + 1) {
                *entry = (&*entry * &pivot[corner] - &factor * above) / &previous;
            }
        }
        previous = pivot[corner].clone();
    }
    Some(rows)
}

impl Ellipsoid {
    /// The form with this matrix, unless it is not positive definite.
    pub fn new(gram: &[Vector]) -> Option<Ellipsoid> {
        let mut form =
            Ellipsoid { basis: linear::identity(gram.len()), triangle: triangle(gram.to_vec())? };
        let mut place = 1;
        while place < gram.len() {
            form.shorten(place);
            if form.is_ordered(place) {
                place += 1;
            } else {
                form.swap(place);
                place = (place - 1).max(1);
            }
        }
        Some(form)
    }

    fn minor(&self, size: usize) -> &Int {
        size.checked_sub(1).map_or(const { &Int::ONE }, |last| &self.triangle[last][last])
    }

    fn shorten(&mut self, place: usize) {
        for earlier in (0..place).rev() {
            let (share, pivot) = (&self.triangle[earlier][place], self.minor(earlier + 1));
            let times = -(share + share + pivot).div_floor(&(pivot + pivot));
            if !times.is_zero() {
                let step = self.basis[earlier].clone();
                vector::add_multiple(&mut self.basis[place], &times, &step);
                for row in &mut self.triangle[..=earlier] {
                    let change = &times * &row[earlier];
                    row[place] += change;
                }
            }
        }
    }

    /// The condition of Lovász.
    fn is_ordered(&self, place: usize) -> bool {
        let share = &self.triangle[place - 1][place];
        let swapped = self.minor(place + 1) * self.minor(place - 1) + share * share;
        swapped * Int::from(4) >= self.minor(place).pow(2) * Int::from(3)
    }

    fn swap(&mut self, place: usize) {
        self.basis.swap(place - 1, place);
        let share = self.triangle[place - 1][place].clone();
        let [before, old, after] = [place - 1, place, place + 1].map(|at| self.minor(at).clone());
        let new = (&after * &before + &share * &share) / &old;
        self.triangle[..place - 1].iter_mut().for_each(|row| row.swap(place - 1, place));
        for later in place + 1..self.basis.len() {
            let lower = self.triangle[place][later].clone();
            let fresh = (&after * &self.triangle[place - 1][later] - &share * &lower) / &old;
            self.triangle[place - 1][later] = (&new * lower + &share * &fresh) / &after;
            self.triangle[place][later] = fresh;
        }
        self.triangle[place - 1][place - 1] = new;
    }

    /// A basis of short vectors.
    pub fn basis(&self) -> &[Vector] {
        &self.basis
    }

    /// The value of the form on the first vector of the basis, which is close to its least.
    pub fn shortest(&self) -> &Int {
        self.minor(1)
    }

    /// Shows all points on which the form is at most `bound`, a line at a time.
    /// Says whether `visit` let it finish.
    pub fn lines(&self, bound: &Int, visit: &mut impl FnMut(Line) -> bool) -> bool {
        let size = self.basis.len();
        self.descend(size - 1, bound, &Int::ZERO, &mut vector::zero(size), visit)
    }

    /// `used` is `minor(level + 1)` times what the coordinates past `level` add to the form.
    fn descend(
        &self,
        level: usize,
        bound: &Int,
        used: &Int,
        weights: &mut Vector,
        visit: &mut impl FnMut(Line) -> bool,
    ) -> bool {
        let (before, pivot) = (self.minor(level), self.minor(level + 1));
        let Some(radius) = (before * (pivot * bound - used)).floor_sqrt() else { return true };
        weights[level] = Int::ZERO;
        let offset = vector::dot(&self.triangle[level][level..], &weights[level..]);
        let first = -(&radius + &offset).div_floor(pivot);
        let last = (&radius - &offset).div_floor(pivot);
        if level == 0 {
            let base = vector::combination(self.basis.len(), weights, &self.basis);
            return first > last || visit(Line { base: &base, step: &self.basis[0], first, last });
        }
        let mut weight = first;
        while weight <= last {
            let used = (before * used + (pivot * &weight + &offset).pow(2)) / pivot;
            weights[level] = weight.clone();
            if !self.descend(level - 1, bound, &used, weights, visit) {
                return false;
            }
            weight += Int::ONE;
        }
        true
    }
}
