//! The parts of a [`Model`](crate::Model), as views that borrow from it.
//!
//! A chamber is named by its [`ChamberId`]. A *form* is paired with the free coordinates of a class
//! by the dot product. What the theory makes of the formulae is [`Marked`] with how far it holds.
//!
//! This is the first example of the paper, a Calabi–Yau threefold with two divisorial walls:
//!
//! ```
//! use moriscope::parts::{Beyond, Mark, WallKind};
//! use moriscope::{Geometry, Int, Rational};
//!
//! let ring = "dimension = 3
//!     cox.generators = [[1, 0], [2, 1], [2, 1], [2, 1], [7, 3], [0, 1]]
//!     cox.relations = [[14, 7]]";
//! let model = Geometry::parse("example-1.toml", ring)?.forward()?;
//!
//! // The movable chamber has a neighbour beyond each facet.
//! let smooth = model.minimal_models().find(|each| each.chamber().exceptional().is_empty()).unwrap();
//! assert!(smooth.chamber().facets().all(|facet| matches!(facet.beyond(), Beyond::Chamber(_))));
//!
//! // D³ = 9a³ + ..., and c2·D = −6a + 56b.
//! let whole = |number: i64| Rational::from(Int::from(number));
//! assert_eq!(smooth.intersection_numbers().value.coefficient(&[3, 0]), whole(9));
//! assert_eq!(smooth.second_chern().unwrap().value.coefficient(&[0, 1]), whole(56));
//!
//! // One wall contracts a divisor to a curve, and the other to a point.
//! let mut images = Vec::new();
//! for wall in model.walls() {
//!     assert_eq!((wall.from(), wall.kind().mark), (smooth.id(), Mark::Interpretation));
//!     if let WallKind::Divisorial { image_dimension, .. } = wall.kind().value {
//!         images.push(image_dimension);
//!     }
//! }
//! images.sort();
//! assert_eq!(images, [0, 1]);
//! # Ok::<(), moriscope::GeometryError>(())
//! ```

mod birational;
mod chamber;
mod formula;
mod mori_data;
mod overview;
mod subtraction;
mod symmetry;
mod wall;

pub use crate::birational::{Cohomology, DivisorImage, Groups, HoleFamily, Holes, RigidDivisor};
pub use crate::model::{Base, Basis, Beyond, ChamberId, FacetBasis, Mark, Marked};
pub use birational::{Contraction, Hull, MinimalModel};
pub use chamber::{Evidence, Face, Facet};
pub use formula::{Character, Coset, Formula, Polynomial};
pub use mori_data::{MoriData, OuterWall};
pub use overview::{K3Lattice, Picture, Suspect};
pub use subtraction::{Subtraction, ZariskiCoefficient};
pub use symmetry::{Generator, LimitRay, Symmetry};
pub use wall::{Flop, Wall, WallKind};
