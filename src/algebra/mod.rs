//! Exact linear algebra, lattices, polynomials and cones. Nothing here knows of varieties.

mod automorphism;
mod brion;
mod chart;
pub mod combinatorics;
mod compiled;
mod cone;
mod ellipsoid;
mod factor;
mod group;
mod hilbert_function;
mod hilbert_series;
mod hyperbolic;
mod int;
mod lattice_points;
#[cfg(test)]
mod laws;
mod lifting;
pub mod linear;
pub mod modular;
mod period;
mod polynomial;
mod quasipolynomial;
mod secondary_fan;
mod sector;
mod simplex;
pub mod vector;

pub use automorphism::{Automorphism, SHORT_WORDS, compose, orbit, transform, words};
pub use chart::Chart;
pub use compiled::{Compiled, Form};
pub use cone::Cone;
pub use ellipsoid::{Ellipsoid, Line, is_positive_definite};
pub use factor::{linear_factors, repeated_linear_factors};
pub use group::{Character, ClassGroup, Quotient};
pub(crate) use hilbert_function::{HilbertError, HilbertFunction, Reach};
pub use hilbert_series::HilbertSeries;
pub use hyperbolic::Hyperbolic;
pub use int::{Int, Rational};
pub use lattice_points::Polytopes;
pub use lifting::lift_solution;
pub use period::Period;
pub(crate) use polynomial::{MAX_DEGREE, MAX_VARIABLES, Monomial, Polynomial};
pub use quasipolynomial::Quasipolynomial;
pub use secondary_fan::{SecondaryFan, Vertices};
pub use sector::{Sector, moebius, ramanujan_sum};
pub use simplex::is_spanned;
pub use vector::Vector;
