//! A second route to h0 and h1 in a product of projective spaces, by Gröbner bases.
//!
//! It works on the variety and not on the ambient space, and one basis serves many classes. So it
//! wins where the factors are few and the degrees large, and loses where the factors are many.

mod groebner;
mod intersection;
mod monomial_ideal;
mod ring;

pub use intersection::{Intersection, Product};
