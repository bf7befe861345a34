//! The library's accessors and calls, against the paper's examples.

mod parts;
mod probing;
