//! The model that follows from a known geometry: a Cox ring, or the paper's Mori chamber data.

pub mod assemble;
mod cox;
mod forward;
mod mori;
mod stage;
mod symmetries;
