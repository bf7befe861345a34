//! Integer vectors: classes, rays and linear forms alike.

use super::Int;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// A class (free coordinates, then torsion residues), a ray or a linear form.
pub type Vector = Vec<Int>;

pub fn from_i64(entries: &[i64]) -> Vector {
    entries.iter().map(|&entry| entry.into()).collect()
}

pub fn to_i64(vector: &[Int]) -> Option<Vec<i64>> {
    vector.iter().map(Int::to_i64).collect()
}

pub fn to_f64(vector: &[Int]) -> Vec<f64> {
    vector.iter().map(Int::to_f64).collect()
}

pub fn zero(length: usize) -> Vector {
    vec![Int::ZERO; length]
}

pub fn unit(length: usize, axis: usize) -> Vector {
    (0..length).map(|index| Int::from(i64::from(index == axis))).collect()
}

/// The vector cut, or filled with zeros, to a length: a ray as a class, or the reverse.
pub fn resized(vector: &[Int], length: usize) -> Vector {
    let mut result = vector.to_vec();
    result.resize(length, Int::ZERO);
    result
}

/// The pairing over the shorter length, so a form on the free coordinates applies to any class.
#[inline]
pub fn dot(left: &[Int], right: &[Int]) -> Int {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// [`dot`] with a class as a table holds it.
#[inline]
pub fn dot_i64(form: &[Int], class: &[i64]) -> Int {
    form.iter().zip(class).map(|(a, &b)| a * Int::from(b)).sum()
}

pub fn add(left: &[Int], right: &[Int]) -> Vector {
    left.iter().zip(right).map(|(a, b)| a + b).collect()
}

pub fn sub(left: &[Int], right: &[Int]) -> Vector {
    left.iter().zip(right).map(|(a, b)| a - b).collect()
}

pub fn neg(vector: &[Int]) -> Vector {
    vector.iter().map(|entry| -entry).collect()
}

pub fn scale(factor: &Int, vector: &[Int]) -> Vector {
    vector.iter().map(|entry| factor * entry).collect()
}

/// `target += factor * step`.
pub fn add_multiple(target: &mut [Int], factor: &Int, step: &[Int]) {
    for (entry, change) in target.iter_mut().zip(step) {
        *entry += factor * change;
    }
}

/// `Σ weights[i] * vectors[i]`, of the given length.
pub fn combination(length: usize, weights: &[Int], vectors: &[Vector]) -> Vector {
    let mut sum = zero(length);
    for (weight, vector) in weights.iter().zip(vectors).filter(|term| !term.0.is_zero()) {
        add_multiple(&mut sum, weight, vector);
    }
    sum
}

pub fn is_zero(vector: &[Int]) -> bool {
    vector.iter().all(Int::is_zero)
}

/// The greatest common divisor of the entries.
pub fn content(vector: &[Int]) -> Int {
    let mut divisor = Int::ZERO;
    for entry in vector {
        divisor = divisor.gcd(entry);
        if divisor.is_one() {
            break;
        }
    }
    divisor
}

/// The shortest integer vector in the same direction.
pub fn primitive(mut vector: Vector) -> Vector {
    let divisor = content(&vector);
    if divisor > Int::ONE {
        vector.iter_mut().for_each(|entry| *entry /= &divisor);
    }
    vector
}

/// The primitive combination of `vector` and `pivot` on which a form vanishes.
/// It keeps the side of `vector` if the form is positive on `pivot`.
pub fn slide(form: &[Int], vector: &[Int], pivot: &[Int]) -> Vector {
    let mut result = scale(&dot(form, pivot), vector);
    add_multiple(&mut result, &-dot(form, vector), pivot);
    primitive(result)
}

/// Of a vector and its negative, the one whose first non-zero entry is positive.
pub fn leading_positive(vector: Vector) -> Vector {
    match vector.iter().find(|entry| !entry.is_zero()) {
        Some(entry) if entry.is_negative() => neg(&vector),
        _ => vector,
    }
}

/// The vector as people write a class: `(2, -1)`.
pub fn show(vector: &[Int]) -> String {
    let entries: Vec<String> = vector.iter().map(Int::to_string).collect();
    format!("({})", entries.join(", "))
}

/// A list of classes as people write it.
pub fn show_all(classes: &[Vector]) -> String {
    let shown: Vec<String> = classes.iter().map(|class| show(class)).collect();
    if shown.is_empty() { "none".to_owned() } else { shown.join(", ") }
}
