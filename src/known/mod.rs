//! The model that follows from a known geometry: a Cox ring, or the paper's Mori chamber data.

mod cox;
mod forward;
mod listing;
mod mori;
mod stage;
mod symmetries;
pub use listing::listed;
