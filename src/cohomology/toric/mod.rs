//! Toric varieties and their hypersurfaces.
//!
//! H^i(V, D) has a basis of Laurent monomials of degree D: one for each class in the reduced
//! cohomology H^(i−1) of the part of the fan on the rays with a negative exponent (Cox, Little and
//! Schenck, Toric Varieties, Theorem 9.1.3).

mod ambient;
mod fan;
mod hypersurface;
mod laurent;
mod multiplication;

pub use ambient::Ambient;
pub use fan::{Fan, Rays};
pub use hypersurface::Hypersurface;
pub use laurent::{Exponents, Laurent, MAX_RAYS};
