//! Linear algebra over the integers. A matrix is a list of rows.

use super::{Int, Rational, Vector, vector};
use num_integer::Integer;
use num_traits::{Signed, Zero};

pub fn identity(size: usize) -> Vec<Vector> {
    (0..size).map(|axis| vector::unit(size, axis)).collect()
}

pub fn transpose(rows: &[Vector], width: usize) -> Vec<Vector> {
    (0..width).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}

/// The Hermite basis of the lattice that the rows generate: equal lattices give equal bases.
pub fn hermite(mut rows: Vec<Vector>) -> Vec<Vector> {
    let width = rows.first().map_or(0, Vec::len);
    let mut rank = 0;
    for column in 0..width {
        if !clear_below(&mut rows, rank, column) {
            continue;
        }
        if rows[rank][column].is_negative() {
            rows[rank] = vector::neg(&rows[rank]);
        }
        let (above, rest) = rows.split_at_mut(rank);
        above.iter_mut().for_each(|row| reduce(row, &rest[0], column));
        rank += 1;
    }
    rows.truncate(rank);
    rows
}

/// Euclid's algorithm on one column of `rows[top..]`. Says whether a pivot is left in `top`.
fn clear_below(rows: &mut [Vector], top: usize, column: usize) -> bool {
    loop {
        let nonzero = (top..rows.len()).filter(|&row| !rows[row][column].is_zero());
        let Some(smallest) = nonzero.min_by_key(|&row| rows[row][column].abs()) else {
            return false;
        };
        rows.swap(top, smallest);
        let (head, below) = rows.split_at_mut(top + 1);
        below.iter_mut().for_each(|row| reduce(row, &head[top], column));
        if below.iter().all(|row| row[column].is_zero()) {
            return true;
        }
    }
}

fn reduce(row: &mut [Int], pivot: &[Int], column: usize) {
    let quotient = row[column].div_floor(&pivot[column]);
    if !quotient.is_zero() {
        vector::add_multiple(row, &-quotient, pivot);
    }
}

pub fn rank(rows: &[Vector]) -> usize {
    hermite(rows.to_vec()).len()
}

/// Those of some vectors that the earlier ones do not span.
pub fn independent(vectors: impl IntoIterator<Item = Vector>) -> Vec<Vector> {
    let mut basis = Vec::new();
    for vector in vectors {
        basis.push(vector);
        basis.truncate(rank(&basis));
    }
    basis
}

/// The Hermite basis of all integer vectors of a length on which every form vanishes.
pub fn kernel(forms: &[Vector], length: usize) -> Vec<Vector> {
    let augmented = (0..length).map(|axis| {
        let values = forms.iter().map(|form| form.get(axis).cloned().unwrap_or_default());
        values.chain(vector::unit(length, axis)).collect()
    });
    hermite(augmented.collect())
        .into_iter()
        .filter(|row| vector::is_zero(&row[..forms.len()]))
        .map(|row| row[forms.len()..].to_vec())
        .collect()
}

/// The rational weights that combine independent `vectors` into `target`, if there are any.
pub fn coordinates(vectors: &[Vector], target: &[Int]) -> Option<Vec<Rational>> {
    let mut columns = vectors.to_vec();
    columns.push(vector::neg(target));
    let relations = kernel(&transpose(&columns, target.len()), columns.len());
    let [relation] = relations.as_slice() else { return None };
    let (scale, weights) = relation.split_last().filter(|(scale, _)| !scale.is_zero())?;
    Some(weights.iter().map(|weight| Rational::new(weight.clone(), scale.clone())).collect())
}

/// The inverse of a square matrix, if it has an integer one.
pub fn unimodular_inverse(rows: &[Vector]) -> Option<Vec<Vector>> {
    let size = rows.len();
    let augmented = rows.iter().zip(identity(size)).map(|(row, unit)| [row.clone(), unit].concat());
    let reduced = hermite(augmented.collect());
    let is_identity = reduced.iter().zip(identity(size)).all(|(row, unit)| row[..size] == unit);
    is_identity.then(|| reduced.iter().map(|row| row[size..].to_vec()).collect())
}

/// A basis of `Z^n` in which a sublattice is diagonal.
pub struct SmithForm {
    /// The sublattice is spanned by `orders[i] * basis[i]`; each order divides the next.
    pub orders: Vec<Int>,
    pub basis: Vec<Vector>,
    /// The dual basis.
    pub forms: Vec<Vector>,
}

/// The Smith form of the lattice spanned by independent `rows` of length `width`.
pub fn smith(mut rows: Vec<Vector>, width: usize) -> SmithForm {
    let (mut basis, mut forms) = (identity(width), identity(width));
    let mut corner = 0;
    while corner < rows.len() {
        let entries = (corner..width).filter(|&column| !rows[corner][column].is_zero());
        let Some(smallest) = entries.min_by_key(|&column| rows[corner][column].abs()) else {
            break;
        };
        rows.iter_mut().for_each(|row| row.swap(corner, smallest));
        basis.swap(corner, smallest);
        forms.swap(corner, smallest);
        clear_below(&mut rows, corner, corner);
        let pivot = rows[corner][corner].clone();
        for column in corner + 1..width {
            let quotient = rows[corner][column].div_floor(&pivot);
            rows[corner][column] -= &quotient * &pivot;
            let (form, vector) = (forms[corner].clone(), basis[column].clone());
            vector::add_multiple(&mut forms[column], &-&quotient, &form);
            vector::add_multiple(&mut basis[corner], &quotient, &vector);
        }
        if !vector::is_zero(&rows[corner][corner + 1..]) {
            continue;
        }
        match rows[corner + 1..].iter().find(|row| !vector::content(row).is_multiple_of(&pivot)) {
            Some(row) => {
                rows[corner] = vector::add(&rows[corner], row);
            }
            None => corner += 1,
        }
    }
    let orders = rows.iter().enumerate().map(|(index, row)| row[index].abs()).collect();
    SmithForm { orders, basis, forms }
}
