//! Floating-point lengths that do not depend on the basis. They only guide the search.

use nalgebra::DMatrix;

/// The linear map after which a set of vectors has the identity as its second moment.
pub struct Whitening {
    /// Row by row.
    matrix: Vec<f64>,
    size: usize,
}

impl Whitening {
    /// `slack` is the share of the mean moment added in every direction, to round off flat sets.
    pub fn of<V: IntoIterator<Item = f64>>(
        size: usize,
        vectors: impl Iterator<Item = V>,
        slack: f64,
    ) -> Whitening {
        let (mut moment, mut vector, mut count) =
            (vec![0.0; size * size], Vec::with_capacity(size), 0.0f64);
        for entries in vectors {
            vector.clear();
            vector.extend(entries.into_iter().take(size));
            for (row, a) in moment.chunks_exact_mut(size.max(1)).zip(&vector) {
                row.iter_mut().zip(&vector).for_each(|(sum, b)| *sum += a * b);
            }
            count += 1.0;
        }
        let moment = DMatrix::from_vec(size, size, moment) / count.max(1.0);
        let identity = DMatrix::identity(size, size);
        let padded = &moment + &identity * (slack * moment.trace() / size as f64);
        let inverse =
            padded.cholesky().and_then(|factor| factor.l().solve_lower_triangular(&identity));
        Whitening { matrix: inverse.unwrap_or(identity).transpose().as_slice().to_vec(), size }
    }

    /// The whitening of classes' free coordinates.
    pub fn of_classes<'a>(rank: usize, classes: impl Iterator<Item = &'a [i64]>) -> Whitening {
        Whitening::of(rank, classes.map(floats), 1e-14)
    }

    #[inline]
    pub fn apply<'a>(
        &'a self,
        vector: impl Iterator<Item = f64> + Clone + 'a,
    ) -> impl Iterator<Item = f64> + 'a {
        self.matrix
            .chunks_exact(self.size.max(1))
            .map(move |row| row.iter().zip(vector.clone()).map(|(a, b)| a * b).sum())
    }

    #[inline]
    pub fn squared_length(&self, vector: impl Iterator<Item = f64> + Clone) -> f64 {
        self.apply(vector).map(|entry| entry * entry).sum()
    }
}

#[inline]
pub fn floats(class: &[i64]) -> impl Iterator<Item = f64> + Clone + '_ {
    class.iter().map(|&coordinate| coordinate as f64)
}

/// The `count` items with the least keys, in order. Ties go to the lesser item.
pub fn least<T: Ord>(keyed: impl Iterator<Item = (f64, T)>, count: usize) -> Vec<T> {
    let mut keyed: Vec<(f64, T)> = keyed.collect();
    let order = |a: &(f64, T), b: &(f64, T)| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1));
    if count < keyed.len() {
        keyed.select_nth_unstable_by(count, order);
        keyed.truncate(count);
    }
    keyed.sort_unstable_by(order);
    keyed.into_iter().map(|(_, item)| item).collect()
}
