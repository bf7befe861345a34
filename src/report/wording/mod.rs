//! What there is to say of a model. The summary and the report lay out the same sentences.

mod boundary;
mod chamber;
mod data_tables;
mod divisors;
mod doubt;
mod finding;
mod higher;
mod lattice;
mod mori_data;
mod region;
mod ring;
mod subtraction;
mod symmetry;
mod text;
mod writer;

pub use boundary::{face_cone, facet_evidence, familiar, is_outer, wall_counts, wall_type};
pub use chamber::{evidence, family};
pub use data_tables::{DATA_RULE, DataTable, NO_PICTURE};
pub use divisors::{
    describe_holes, divisor_cells, hole_family, image, place_of, toric_names, wall_of,
};
pub use doubt::{doubt, explain};
pub use mori_data::ray_rule;
pub use region::outer_forms;
pub(crate) use text::text;
pub use text::{Fact, Span, Text, class, classes, counted, joined, place, some_of, tally, typeset};
pub use writer::Wording;
