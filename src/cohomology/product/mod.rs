//! Complete intersections in products of projective spaces.

mod groebner;
mod intersection;
mod monomial_ideal;
mod ring;

pub use intersection::Intersection;
pub use ring::{MAX_AMBIENT_DIMENSION, MAX_FACTORS};
