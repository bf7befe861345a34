//! From rows of cells, or a nested value, to classes and their values. `recognise` is the way in.

mod array;
mod collect;
mod columns;
mod dependent;
mod evidence;
mod forms;
pub mod layout;
mod margins;
mod nested;
pub mod recognise;
pub mod records;
