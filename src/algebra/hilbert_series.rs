//! A product of factors `(1 − t^degree)^±1`, expanded near the origin. No formula takes part.

use super::{ClassGroup, Cone, Int, Vector, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// The coefficients of a series on a grid that holds every class below some class of a box.
#[derive(Clone)]
pub struct HilbertSeries {
    /// The least value and the number of values of each coordinate, torsion included.
    axes: Vec<(i64, i64)>,
    rank: usize,
    /// In lexicographic order of the classes.
    values: Vec<Int>,
}

impl HilbertSeries {
    /// The series 1, for the classes of a box, unless they need more than `limit` cells.
    ///
    /// All later factors must have their degrees in `cone`, which is pointed and of full dimension.
    pub fn one(
        group: &ClassGroup,
        cone: &Cone,
        bounds: &[(i64, i64)],
        limit: usize,
    ) -> Option<HilbertSeries> {
        let axes = grid(group, cone, bounds)?;
        let size = axes.iter().try_fold(1_usize, |size, axis| size.checked_mul(axis.1 as usize));
        let values = vec![Int::ZERO; size.filter(|&size| size <= limit)?];
        let mut series = HilbertSeries { axes, rank: group.rank, values };
        let origin = series.position(std::iter::repeat(0))?;
        series.values[origin] = Int::ONE;
        Some(series)
    }

    /// The coefficient of a class of the box, or of one below it.
    pub fn at(&self, class: &[i64]) -> Int {
        self.position(class.iter().copied()).map_or(Int::ZERO, |at| self.values[at].clone())
    }

    /// Divides by `1 − t^degree`, whose free part is not zero. It undoes `add_relation`.
    pub fn add_generator(&mut self, degree: &[i64]) {
        self.sweep(degree, true);
    }

    /// Multiplies by `1 − t^degree`, whose free part is not zero.
    pub fn add_relation(&mut self, degree: &[i64]) {
        self.sweep(degree, false);
    }

    fn position(&self, class: impl Iterator<Item = i64>) -> Option<usize> {
        let mut position = 0;
        for (axis, (&(least, length), value)) in self.axes.iter().zip(class).enumerate() {
            let offset = if axis < self.rank { value - least } else { value.rem_euclid(length) };
            position = (0..length).contains(&offset).then(|| position * length + offset)?;
        }
        Some(position as usize)
    }

    fn sweep(&mut self, degree: &[i64], divides: bool) {
        // A quotient reads cells that it has already changed, and a product those that it has not.
        let points_up = degree.iter().find(|&&entry| entry != 0).is_some_and(|&entry| entry > 0);
        let (size, rises) = (self.values.len(), points_up == divides);
        let ends = |&(least, length): &(i64, i64)| match rises {
            true => (least, least + length - 1),
            false => (least + length - 1, least),
        };
        let ends: Vec<(i64, i64)> = self.axes.iter().map(ends).collect();
        let mut class: Vec<i64> = ends.iter().map(|ends| ends.0).collect();
        for count in 0..size {
            let cell = if rises { count } else { size - 1 - count };
            let earlier = self.position(class.iter().zip(degree).map(|(x, step)| x - step));
            if let Some(other) = earlier.map(|at| &self.values[at]).filter(|x| !x.is_zero()) {
                let own = &self.values[cell];
                self.values[cell] = if divides { own + other } else { own - other };
            }
            for (value, &(first, last)) in class.iter_mut().zip(&ends).rev() {
                if *value != last {
                    *value += if rises { 1 } else { -1 };
                    break;
                }
                *value = first;
            }
        }
    }
}

/// The axes of a grid around the classes of a cone that no facet shows to be above the whole box.
fn grid(group: &ClassGroup, cone: &Cone, bounds: &[(i64, i64)]) -> Option<Vec<(i64, i64)>> {
    let rank = group.rank;
    let slab = |normal: &Vector| {
        let most = |(entry, &(low, high)): (&Int, &(i64, i64))| {
            entry * Int::from(if entry.is_negative() { low } else { high })
        };
        let height = normal.iter().zip(bounds).map(most).sum::<Int>().max(Int::ZERO);
        [vector::resized(normal, rank + 1), [vector::neg(normal), vec![height]].concat()]
    };
    // The corners of such a polytope are too many to list in high rank.
    if cone.facets().len() > 64 {
        return None;
    }
    let forms = cone.facets().iter().flat_map(slab).chain([vector::unit(rank + 1, rank)]);
    let polytope = Cone::from_inequalities(rank + 1, forms);
    let free = (0..rank).map(|axis| {
        let values = || polytope.rays().iter().map(|corner| corner[axis].div_floor(&corner[rank]));
        let (least, most) = (values().min()?, values().max()?);
        Some((least.to_i64()?, (most - least + Int::ONE).to_i64()?))
    });
    free.chain(group.torsion.iter().map(|order| Some((0, order.to_i64()?)))).collect()
}
