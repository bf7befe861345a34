//! The commands `fit`, `suggest`, `probe` and their companions, run as a user runs them.

mod fit;
mod oracles;
mod package;
mod probe;
mod questions;
mod sandbox;
mod suggest;
mod survey;
mod tutorial;
mod variety;
mod variety_survey;
mod verify;
mod walk;
